//! Measures how much of a build could run at once, on a machine with any number of cores.
//!
//! The tasks of each parallel step run one after another and are timed. Each is booked to the thread
//! that would be free first, and the step lasts as long as its busiest thread.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// Their ratio bounds the speed-up. It ignores memory bandwidth, and what it costs threads to meet.
#[derive(Clone, Copy, Debug, Default)]
pub struct WorkAndSpan {
    /// The time of all tasks and serial stretches.
    pub work: Duration,
    /// That of the serial stretches, and of the busiest thread in each parallel step.
    pub span: Duration,
}

struct Meter {
    total: WorkAndSpan,
    since: Instant,
    /// What each thread has done in this step.
    loads: Vec<Duration>,
    is_in_step: bool,
}

thread_local! {
    static METER: RefCell<Option<Meter>> = const { RefCell::new(None) };
}

/// Measures `work`, which calls a builder that was told to use `threads` threads, and starts no pool.
pub fn work_and_span<R>(threads: usize, work: impl FnOnce() -> R) -> (R, WorkAndSpan) {
    let loads = vec![Duration::ZERO; threads.max(1)];
    let since = Instant::now();
    METER.set(Some(Meter { total: WorkAndSpan::default(), since, loads, is_in_step: false }));
    let result = work();
    end_task();
    (result, METER.take().map(|meter| meter.total).unwrap_or_default())
}

/// A time that only goes forward. While a measurement is under way it is the span, so that a builder
/// that times its own steps sees them as its threads would take them.
pub fn clock() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    end_task();
    let span = METER.with_borrow(|meter| meter.as_ref().map(|meter| meter.total.span));
    span.unwrap_or_else(|| START.elapsed())
}

/// Runs the jobs of a parallel step if a measurement is under way, and returns whether it is.
pub(super) fn run_measured(numbers: Range<usize>, job: &(dyn Fn(usize) + Sync)) -> bool {
    end_task();
    let enter = |meter: &mut Meter| std::mem::replace(&mut meter.is_in_step, true);
    let Some(is_nested) = METER.with_borrow_mut(|meter| meter.as_mut().map(enter)) else {
        return false;
    };
    for number in numbers {
        job(number);
        end_task();
    }
    METER.with_borrow_mut(|meter| {
        if let Some(meter) = meter.as_mut().filter(|_| !is_nested) {
            meter.total.span += meter.loads.iter().copied().max().unwrap_or_default();
            meter.loads.fill(Duration::ZERO);
            meter.is_in_step = false;
        }
    });
    true
}

/// Books the time since the last call, to a thread or else as a serial stretch.
pub(super) fn end_task() {
    METER.with_borrow_mut(|meter| {
        let Some(meter) = meter else { return };
        let now = Instant::now();
        let time = now - std::mem::replace(&mut meter.since, now);
        meter.total.work += time;
        match meter.loads.iter_mut().min() {
            Some(least) if meter.is_in_step => *least += time,
            _ => meter.total.span += time,
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::Machine;

    /// A sleep may last longer than asked, so only what follows from its least length is checked.
    #[test]
    fn a_step_counts_for_its_busiest_thread_and_a_serial_stretch_in_full() {
        let nap = Duration::from_millis(2);
        let machine = Machine::new(4).unwrap();
        let (seen, measured) = work_and_span(4, || {
            std::thread::sleep(nap);
            machine.map(0..4, |_| std::thread::sleep(nap));
            let task = |_: &mut (), ()| {
                std::thread::sleep(nap);
                Ok(())
            };
            machine.share_out(vec![(); 8], || (), task).unwrap();
            clock()
        });
        assert!((4 * nap..=measured.span).contains(&seen), "{seen:?} {measured:?}");
        assert!(measured.span >= 4 * nap, "{measured:?}");
        assert!(measured.work >= measured.span + 6 * nap, "{measured:?}");
    }
}

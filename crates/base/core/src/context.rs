use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::kit::stop::unwind_if_stopped;
use crate::{Options, SuffixArray};

/// What a builder has while it runs: its options, and a clock for its phases.
///
/// ```
/// let mut context = suffixlab::Context::timed(Default::default());
/// suffixlab::builder("sais")?.build_in(b"banana", &mut context)?;
/// context.end_phase();
/// assert!(context.phases().count() > 1);
/// # Ok::<(), suffixlab::Error>(())
/// ```
#[derive(Debug)]
pub struct Context {
    options: Options,
    clock: Option<PhaseClock>,
    device_bytes: Option<u64>,
    /// What an LCP builder has prepared.
    pub(crate) prepared: Option<Prepared>,
}

/// A suffix array, with a copy of its text to tell that text from any other.
#[derive(Debug)]
pub(crate) struct Prepared {
    pub(crate) text: Vec<u8>,
    pub(crate) sa: Arc<SuffixArray>,
}

#[derive(Debug)]
struct PhaseClock {
    totals: Vec<(&'static str, Duration)>,
    running: Option<(&'static str, Instant)>,
    /// When each phase started, as far as there is room. A last entry without a name covers the rest.
    starts: Vec<(&'static str, Instant)>,
}

/// When each phase of a timed `context` started, in order.
pub fn phase_starts(context: &Context) -> &[(&'static str, Instant)] {
    context.clock.as_ref().map_or(&[], |clock| &clock.starts)
}

impl Context {
    /// A context that does not time the phases.
    pub fn new(options: Options) -> Self {
        Self { options, clock: None, device_bytes: None, prepared: None }
    }

    /// A context that adds up the time of each phase, over any number of builds.
    pub fn timed(options: Options) -> Self {
        // Reserved now, so that marking a phase does not count toward a builder's memory.
        let (totals, starts) = (Vec::with_capacity(32), Vec::with_capacity(256));
        Self { clock: Some(PhaseClock { totals, running: None, starts }), ..Self::new(options) }
    }

    /// The options of the build.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The most threads that the build may use.
    pub fn threads(&self) -> usize {
        self.options.threads
    }

    /// Ends the running phase and starts the one called `name`.
    ///
    /// If the build has been cancelled, this unwinds to the library's call that started it.
    pub fn phase(&mut self, name: &'static str) {
        unwind_if_stopped();
        self.end_phase();
        if let Some(clock) = &mut self.clock {
            let now = Instant::now();
            clock.running = Some((name, now));
            match clock.starts.capacity() - clock.starts.len() {
                0 => {}
                1 => clock.starts.push(("", now)),
                _ => clock.starts.push((name, now)),
            }
        }
    }

    /// Ends the running phase. The caller of a build does this when the build returns.
    pub fn end_phase(&mut self) {
        let Some(clock) = &mut self.clock else { return };
        let Some((name, start)) = clock.running.take() else { return };
        let elapsed = start.elapsed();
        match clock.totals.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += elapsed,
            None => clock.totals.push((name, elapsed)),
        }
    }

    /// Says that the build has held `bytes` of a GPU's memory at one time.
    pub fn hold_on_device(&mut self, bytes: u64) {
        self.device_bytes = self.device_bytes.max(Some(bytes));
    }

    /// The most memory that a build has held on a GPU, if any used one.
    pub fn peak_device_bytes(&self) -> Option<u64> {
        self.device_bytes
    }

    /// The time of each ended phase, in order of first appearance.
    pub fn phases(&self) -> impl Iterator<Item = (&'static str, Duration)> {
        self.clock.iter().flat_map(|clock| clock.totals.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_phase_adds_up_in_one_entry() {
        let mut context = Context::timed(Options::default());
        for name in ["b", "a", "b"] {
            context.phase(name);
            std::thread::sleep(Duration::from_millis(2));
        }
        context.end_phase();
        let phases: Vec<_> = context.phases().collect();
        assert_eq!(phases.iter().map(|phase| phase.0).collect::<Vec<_>>(), ["b", "a"]);
        assert!(phases[0].1 >= Duration::from_millis(4));
    }
}

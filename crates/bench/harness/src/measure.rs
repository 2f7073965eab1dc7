//! What the measurements of builders and of queries share, so that their rules cannot drift apart.

use std::io::Write;
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};
use suffixlab_core::kit::phase_starts;
use suffixlab_core::{Context, Mismatch};
use suffixlab_results::Status;
use suffixlab_system::processes;

use crate::heap;
use crate::protocol::{EVENT_PREFIX, Event, Failure, Reading, Request, Timing};

/// Short work is repeated until it adds up to this.
pub(crate) const SHORTEST_SAMPLE: Duration = Duration::from_millis(10);

/// The warm-up builds this much of the text: enough to load the code and start the threads.
pub(crate) const WARM_UP_LEN: usize = 1 << 17;

/// Times one sample of `work`, and returns its last output. Freeing an output is not timed.
pub(crate) fn sample<T>(
    mut work: impl FnMut() -> Result<T, Failure>,
) -> Result<(T, Timing), Failure> {
    let mut iterations = 0;
    let mut total = Duration::ZERO;
    loop {
        let start = Instant::now();
        let output = work();
        total += start.elapsed();
        iterations += 1;
        let output = output?;
        if total >= SHORTEST_SAMPLE {
            let total_ns = total.as_nanos() as u64;
            return Ok((
                output,
                Timing { iterations, total_ns, phases: Vec::new(), index_ns: None },
            ));
        }
    }
}

/// Runs one `build` in a timed `context`, and reads the memory that it took.
pub(crate) fn count_memory<T>(
    context: &mut Context,
    build: impl FnOnce(&mut Context) -> T,
) -> (T, Reading) {
    heap::trace::start();
    let (output, peak_heap) = heap::peak_of(|| build(context));
    let heap = heap::trace::finish(phase_starts(context));
    let (peak_device, peak_rss) = (context.peak_device_bytes(), processes::peak_rss());
    (
        output,
        Reading::Memory { peak_heap, peak_device, peak_rss, shape: None, answered: None, heap },
    )
}

/// The nanoseconds of each phase that `context` has timed.
pub(crate) fn phases_of(context: &Context) -> Vec<(String, u64)> {
    context.phases().map(|(name, time)| (name.into(), time.as_nanos() as u64)).collect()
}

/// The hash of an output, which is verified unless one with that hash has been.
pub(crate) fn check(
    request: &Request,
    hash: impl FnOnce(&mut Sha256),
    verify: impl FnOnce() -> Result<(), Mismatch>,
) -> Result<String, Failure> {
    send(&Event::Checking);
    let mut hasher = Sha256::new();
    hash(&mut hasher);
    let sha256 = hex::encode(hasher.finalize());
    if request.verified.as_ref() != Some(&sha256) {
        verify().map_err(|mismatch| Failure::new(Status::Wrong, mismatch))?;
    }
    Ok(sha256)
}

pub(crate) fn send(event: &Event) {
    let json = serde_json::to_string(event).expect("events are plain data");
    // If this fails, the parent is gone and the process is about to exit.
    let _ = writeln!(std::io::stdout(), "\n{EVENT_PREFIX}{json}");
}

pub(crate) fn crashed(cause: impl ToString) -> Failure {
    Failure::new(Status::Crashed, cause)
}

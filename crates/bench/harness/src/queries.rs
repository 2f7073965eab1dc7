//! The child's side of one measurement of a search or motif method.

use std::hint::black_box;
use std::time::Instant;

use sha2::{Digest, Sha256};
use suffixlab_race::{Answers, Method, Patterns, Queries, Ready};
use suffixlab_results::Workload;
use suffixlab_system::processes;

use crate::measure::{check, crashed, sample, send};
use crate::protocol::{Event, Failure, Measurement, Outcome, Reading, Request, Task, Timing};
use crate::{callgrind, heap};

pub(crate) fn serve(
    request: &Request,
    workload: &Workload,
    text: &[u8],
    motif_file: &[u8],
) -> Outcome {
    let method = suffixlab_race::methods().find(|method| method.info.name == request.builder);
    let method = method.ok_or_else(|| crashed("the worker does not know this method"))?;
    let queries = match *workload {
        Workload::Search { patterns, pattern_length, absent, locate } => {
            let draw = if absent { Patterns::absent } else { Patterns::present };
            let patterns = draw(text, patterns, pattern_length)?;
            if locate { Queries::Locate(patterns) } else { Queries::Count(patterns) }
        }
        Workload::Motif { pvalue, .. } => {
            Queries::profiles(&String::from_utf8_lossy(motif_file), pvalue)?
        }
    };
    // The index has the time limit of a build, and the queries then have their own.
    send(&Event::Building);
    let measure = match request.task {
        Task::Memory => measure_memory,
        Task::Time => measure_time,
        Task::Instructions => count_instructions,
    };
    let (index, answers, reading) = measure(method, text, request.k, &queries)?;
    let output_bytes = heap::kept() + index.file_len;
    drop(index);

    let hash =
        |hasher: &mut Sha256| answers.visit_numbers(|number| hasher.update(number.to_le_bytes()));
    let output_sha256 = check(request, hash, || queries.verify(text, &answers))?;
    Ok(Measurement { output_bytes, output_sha256, reading })
}

fn measure_memory(
    method: &Method,
    text: &[u8],
    k: Option<usize>,
    queries: &Queries,
) -> Result<(Ready, Answers, Reading), Failure> {
    let (index, peak_heap) = heap::peak_of(|| method.index(text, k));
    send(&Event::Building);
    let index = index?;
    let answers = index.answer(queries)?;
    let sizes = answers.sizes();
    let answered = Some([sizes.len(), sizes.iter().sum()].map(|count| count as u64));
    Ok((
        index,
        answers,
        Reading::Memory {
            peak_heap,
            peak_device: None,
            peak_rss: processes::peak_rss(),
            heap: Vec::new(),
            shape: None,
            answered,
        },
    ))
}

fn measure_time(
    method: &Method,
    text: &[u8],
    k: Option<usize>,
    queries: &Queries,
) -> Result<(Ready, Answers, Reading), Failure> {
    let start = Instant::now();
    let index = method.index(text, k)?;
    let index_ns = Some(start.elapsed().as_nanos() as u64);
    send(&Event::Building);
    let (answers, timing) = sample(|| Ok(index.answer(black_box(queries))?))?;
    Ok((index, answers, Reading::Time(Timing { index_ns, ..timing })))
}

fn count_instructions(
    method: &Method,
    text: &[u8],
    k: Option<usize>,
    queries: &Queries,
) -> Result<(Ready, Answers, Reading), Failure> {
    let index = method.index(text, k)?;
    send(&Event::Building);
    let mut answers = None;
    callgrind::suffixlab_counted_span(&mut || answers = Some(index.answer(queries)));
    let answers = answers.ok_or_else(|| crashed("the queries did not run"))??;
    Ok((index, answers, Reading::Counted(Default::default())))
}

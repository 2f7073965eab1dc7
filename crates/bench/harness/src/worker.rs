//! The child's side: one measurement of one builder on one text.

use std::hint::black_box;
use std::io::Read;

use sha2::Digest;
use suffixlab_core::{Builder, Context, Options, Output, kit};
use suffixlab_results::Status;
use suffixlab_system::processes;

use crate::measure::{WARM_UP_LEN, check, count_memory, crashed, phases_of, sample, send};
use crate::protocol::{
    Event, Failure, Measurement, Outcome, REQUEST_VARIABLE, Reading, Request, Task, VERSION,
};
use crate::{callgrind, heap};

/// If the harness started this process, makes the measurement and exits. Call it first in `main`.
pub fn serve_if_worker(builders: &[&dyn Builder]) {
    crate::program::serve_if_monitor();
    let Ok(request) = std::env::var(REQUEST_VARIABLE) else { return };
    let outcome = serde_json::from_str(&request)
        .map_err(crashed)
        .and_then(|request| serve(&request, builders));
    send(&Event::Finished(outcome));
    std::process::exit(0);
}

fn serve(request: &Request, builders: &[&dyn Builder]) -> Outcome {
    if request.version > VERSION {
        return Err(crashed("it was built with an older suffixlab than the one that starts it"));
    }
    processes::volunteer_for_oom_kill();
    heap::use_fresh_memory();
    let mut text = kit::zeroed(request.text_len)?;
    let mut motif_file = kit::zeroed(request.motif_file_len)?;
    for part in [&mut text, &mut motif_file] {
        std::io::stdin().read_exact(part).map_err(crashed)?;
    }
    exit_with_parent();
    if let Some(bytes) = request.memory_limit {
        processes::limit_memory(bytes).map_err(crashed)?;
    }
    if let Some(workload) = &request.workload {
        return crate::queries::serve(request, workload, &text, &motif_file);
    }

    let builder = builders.iter().find(|builder| builder.info().name == request.builder);
    let builder =
        *builder.ok_or_else(|| crashed(format!("it has no builder called {}", request.builder)))?;
    let mut options = Options::default().with_threads(request.threads);
    options.k = request.k;
    if request.symbol_bytes > 1 {
        return crate::tokens::serve(request, builder.info(), text, options);
    }
    let (output, mut reading) = match request.task {
        Task::Memory => measure_memory(builder, &text, options)?,
        Task::Time => measure_time(builder, &text, options)?,
        Task::Instructions => count_instructions(builder, &text, options)?,
    };
    let hash = |hasher: &mut sha2::Sha256| output.visit_bytes(&mut |bytes| hasher.update(bytes));
    let output_sha256 = check(request, hash, || output.verify(&text))?;
    if let Reading::Memory { shape, .. } = &mut reading
        && let Some(tree) = output.tree_shape()
    {
        if Some(tree.k) != request.k {
            return Err(Failure::new(
                Status::Wrong,
                format!("the tree is truncated at {}", tree.k),
            ));
        }
        *shape = Some([tree.internal_nodes, tree.master_leaves, tree.height]);
    }
    Ok(Measurement { output_bytes: output.size_bytes() as u64, output_sha256, reading })
}

/// The preparation has the time limit of a build, and the build then has its own.
fn prepare(builder: &dyn Builder, text: &[u8], mut context: Context) -> Result<Context, Failure> {
    send(&Event::Building);
    builder.prepare(text, &mut context)?;
    send(&Event::Building);
    Ok(context)
}

fn measure_memory(
    builder: &dyn Builder,
    text: &[u8],
    options: Options,
) -> Result<(Output, Reading), Failure> {
    let mut context = prepare(builder, text, Context::timed(options))?;
    let (output, reading) = count_memory(&mut context, |context| builder.build_in(text, context));
    Ok((output?, reading))
}

fn count_instructions(
    builder: &dyn Builder,
    text: &[u8],
    options: Options,
) -> Result<(Output, Reading), Failure> {
    // What is done once a process, such as finding the CPU's features, is not the build's.
    drop(builder.build(&text[..text.len().min(64)], &options));
    let mut context = prepare(builder, text, Context::new(options))?;
    let mut output = None;
    callgrind::suffixlab_counted_span(&mut || output = Some(builder.build_in(text, &mut context)));
    Ok((
        output.ok_or_else(|| crashed("the build did not run"))??,
        Reading::Counted(Default::default()),
    ))
}

fn measure_time(
    builder: &dyn Builder,
    text: &[u8],
    options: Options,
) -> Result<(Output, Reading), Failure> {
    send(&Event::Building);
    // A benchmark does not ask for this, but a duel may.
    if let Some(adapter) = builder.info().adapter().filter(|adapter| adapter.is_software) {
        return Err(Failure::new(Status::Unsupported, format!("no time is taken on {adapter}")));
    }
    // A builder may refuse the prefix and still take the text.
    drop(black_box(builder.build(&text[..text.len().min(WARM_UP_LEN)], &options)));

    let mut context = prepare(builder, text, Context::timed(options))?;
    let (output, mut timing) = sample(|| {
        let output = black_box(builder.build_in(black_box(text), &mut context));
        context.end_phase();
        Ok(output?)
    })?;
    timing.phases = phases_of(&context);
    Ok((output, Reading::Time(timing)))
}

/// The parent holds standard input open, so its end means that the parent is gone, however it died.
fn exit_with_parent() {
    let (started, wait) = std::sync::mpsc::sync_channel(1);
    std::thread::spawn(move || {
        let mut stdin = std::io::stdin().lock();
        let _ = started.send(());
        let _ = stdin.read(&mut [0]);
        std::process::exit(1);
    });
    // The thread's own allocations must be over before the heap is counted.
    let _ = wait.recv();
}

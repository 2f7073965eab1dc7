//! What all reports have in common.

use suffixlab_results::stats::{ROUNDS_FOR_95, confidence};
use suffixlab_results::{AdapterRecord, Cell, Command, Results, Run, Span, Status};

use crate::document::{Document, Table};
use crate::format::{counted, exact_size, megabytes, shown, significant, thousands};
use crate::grid::{Grid, label, push_new};

/// Adds the failures and the set-up to `page`.
pub(crate) fn close(page: &mut Document, grid: &Grid) {
    let (run, failures) = (&grid.results.run, failures(grid));
    if !failures.is_empty() {
        page.heading("Cells without a result");
        page.list(failures);
    }
    page.heading("Set-up");
    page.table("set-up", "The machine, the software and the command.", set_up(run));
    page.table("builders", "What was measured.", builders(run));
    page.table(
        "inputs",
        "The inputs, with their lengths n and their numbers of distinct symbols.",
        inputs(run),
    );
    if let Some(table) = measures(run) {
        page.heading("The inputs");
        let caption = "Measures of the inputs. Hk is the empirical entropy of order k, in bits a symbol. r counts the runs of the Burrows-Wheeler transform, and z the \
             Ziv-Lempel factors. δ is the greatest number of distinct substrings of length k, divided by k.";
        page.table("measures", caption, table);
    }
}

/// What a run's labels in LaTeX start with, so that one paper can have several runs.
pub(crate) fn label_of_run(run: &Run) -> String {
    match run.settings.command {
        Command::Bench => run.settings.suite.clone().unwrap_or("bench".into()),
        Command::Thesis => "thesis".into(),
        Command::Sweep => format!("sweep {}", run.inputs.first().map_or("", |input| &input.name)),
    }
}

/// A sentence on what the brackets after a time or a ratio mean, or nothing if there are none.
pub(crate) fn intervals(grid: &Grid) -> String {
    shown(grid.fewest_rounds().and_then(confidence), |chance| {
        format!(" Brackets hold {:.0}% confidence intervals.", (100.0 * chance).floor())
    })
}

/// The same for a plot.
pub(crate) fn whiskers(grid: &Grid) -> String {
    intervals(grid).replace("Brackets hold", "Thin lines span")
}

fn few_rounds(results: &Results) -> Option<String> {
    let rounds = Grid::new(results).fewest_rounds().filter(|&rounds| rounds < ROUNDS_FOR_95)?;
    let gap = match confidence(rounds) {
        Some(chance) => format!(
            "an interval is only their range, with {:.0}% confidence",
            (100.0 * chance).floor()
        ),
        None => "a time has no confidence interval".into(),
    };
    Some(format!(
        "With {} {gap}, so no order of times is certain. --runs 7 gives 95%.",
        counted(rounds, "timed round")
    ))
}

/// The suite's description as an opening sentence, or nothing.
pub(crate) fn about(run: &Run) -> String {
    let description = run.settings.description.trim_end_matches('.');
    if description.is_empty() { String::new() } else { format!("{description}. ") }
}

/// A sentence for each builder that ran on a GPU, or on an imitation of one.
pub(crate) fn adapters(run: &Run) -> Vec<String> {
    let mut lines = Vec::new();
    for builder in &run.builders {
        let Some(AdapterRecord { name, backend, driver, is_software }) = &builder.adapter else {
            continue;
        };
        let remark = if *is_software {
            "That is a software device, which imitates a GPU on the CPU, so it is neither timed nor ranked."
        } else {
            "Its times include the transfers."
        };
        let memory = if builder.command.is_none() {
            " Its bytes a symbol include the device's."
        } else {
            ""
        };
        lines.push(format!(
            "{} ran on {name} ({backend}; {driver}). {remark}{memory}",
            builder.name
        ));
    }
    lines
}

/// Reasons not to take the figures at face value.
pub(crate) fn warnings(results: &Results) -> Vec<String> {
    let (run, software) = (&results.run, &results.run.software);
    let wrong = results.cells.iter().filter(|cell| cell.status == Status::Wrong).count();
    let has_peers = run.builders.iter().any(|builder| builder.version.is_some());
    let checks = [
        (wrong > 0, format!("{} gave a wrong output.", counted(wrong, "cell"))),
        (run.interrupted, "The run was interrupted: only its finished cells are here.".into()),
        (
            software.debug_assertions || software.opt_level != "3",
            "This is not a release build, so its times say little; build with --release.".into(),
        ),
        (
            has_peers && !software.heap_counts_c,
            "On this platform the peak heap leaves out what C libraries allocate themselves."
                .into(),
        ),
    ];
    let general = checks.into_iter().filter_map(|(applies, text)| applies.then_some(text));
    let uncounted = results.cells.iter().filter(|cell| cell.is_uncountable());
    let uncounted =
        uncounted.map(|cell| format!("{} on {} is {}", cell.builder, cell.input, cell.detail));
    general
        .chain(few_rounds(results))
        .chain(unmeasured(results))
        .chain(overruns(&results.cells))
        .chain(uncounted)
        .collect()
}

/// Names what only Linux measures, if the run was made elsewhere.
fn unmeasured(results: &Results) -> Option<String> {
    if results.run.software.target.contains("linux") {
        return None;
    }
    let has_processes = results.cells.iter().any(|cell| cell.span == Span::WholeProcess);
    let more = if has_processes {
        ", peak disk, bytes read and written, and whether a budget was kept"
    } else {
        ""
    };
    Some(format!("Not measured on this system: peak RSS{more}."))
}

/// A line for each cell whose peak RSS passed its budget.
fn overruns(cells: &[Cell]) -> Vec<String> {
    let describe = |cell: &Cell| {
        Some(format!(
            "Over budget: {} on {} had a peak RSS of {} bytes, with a budget of {}.",
            label(&cell.builder, cell.k, None, cell.threads),
            cell.input,
            thousands(cell.peak_rss_bytes?),
            exact_size(cell.memory_budget_bytes?)
        ))
    };
    cells.iter().filter(|cell| cell.is_over_budget()).filter_map(describe).collect()
}

/// A line for each failed cell, and one for each missing input.
pub(crate) fn failures(grid: &Grid) -> Vec<String> {
    let mut lines = Vec::new();
    for (entrant, cell) in grid.inputs.iter().flat_map(|input| grid.row(input)) {
        match cell.status {
            Status::Ok => {}
            Status::Missing => push_new(&mut lines, format!("missing: {}", cell.detail)),
            status => lines.push(format!(
                "{}: {} on {}: {}",
                status.name(),
                entrant.label(),
                cell.input,
                cell.detail
            )),
        }
    }
    lines
}

fn set_up(run: &Run) -> Table {
    let machine = &run.machine;
    let software = &run.software;
    let settings = &run.settings;
    let or_none = |flags: &str| if flags.is_empty() { "none".to_owned() } else { flags.into() };
    let memory_limit =
        shown(settings.memory_limit_bytes, |bytes| format!(", {} a process", megabytes(bytes)));
    let mut table = Table::new(&["item", "value"]);
    if let Some(label) = &run.label {
        table.push(["label".into(), label.clone()]);
    }
    if !settings.command_line.is_empty() {
        table.push(["command".into(), settings.command_in_words()]);
    }
    let hash =
        shown(software.executable_sha256.as_ref(), |hash| format!(", SHA-256 {}", start_of(hash)));
    let libc = shown(software.libc.as_ref(), |libc| format!(", {libc}"));
    for (item, value) in [
        ("started", run.started.clone()),
        (
            "CPU",
            format!(
                "{}, {} logical, vector level {}",
                machine.cpu, machine.logical_cpus, machine.simd
            ),
        ),
        (
            "memory",
            format!(
                "{}, transparent huge pages: {}",
                if machine.memory_bytes == 0 {
                    "not known".into()
                } else {
                    megabytes(machine.memory_bytes)
                },
                machine.huge_pages.as_deref().unwrap_or("unknown")
            ),
        ),
        ("system", format!("{}, {}{libc}", machine.os, software.target)),
        (
            "suffixlab",
            format!(
                "{}, commit {}{hash}",
                software.suffixlab_version,
                software.commit.as_deref().unwrap_or("unknown")
            ),
        ),
        ("compiler", format!("{}, opt-level {}", software.compiler, software.opt_level)),
        (
            "extra flags",
            format!("Rust: {}; C: {}", or_none(&software.flags), or_none(&software.c_flags)),
        ),
        ("limits", format!("{} s a build{memory_limit}", settings.timeout_seconds)),
    ] {
        table.push([item.into(), value]);
    }
    table
}

fn start_of(hash: &str) -> String {
    hash.chars().take(12).collect()
}

fn builders(run: &Run) -> Table {
    let mut table = Table::new(&["builder", "worst case", "method"]);
    for builder in &run.builders {
        let version = shown(builder.version.as_ref(), |version| format!(", version {version}"));
        let command =
            shown(builder.command.as_ref(), |line| format!(", as a whole process: {line}"));
        let hashes: String = builder
            .files_sha256
            .iter()
            .map(|(file, hash)| format!("; {file} has SHA-256 {}", start_of(hash)))
            .collect();
        let row = table.row([
            builder.name.clone(),
            builder.complexity.clone(),
            format!("{}{version}{command}{hashes}", builder.description),
        ]);
        row.swatch = Some((0, crate::plot::Colour(builder.colour)));
    }
    table
}

fn inputs(run: &Run) -> Table {
    let mut table = Table::new(&["input", ">n", ">symbols", "SHA-256 starts", "credit"]);
    for input in &run.inputs {
        table.push([
            input.name.clone(),
            shown(input.n, thousands),
            shown(input.sigma, |sigma| sigma.to_string()),
            shown(input.sha256.as_ref(), |hash| start_of(hash)),
            input
                .credit
                .clone()
                .or_else(|| input.family.as_ref().map(|_| "generated".into()))
                .unwrap_or_default(),
        ]);
    }
    table
}

fn measures(run: &Run) -> Option<Table> {
    let orders = run.inputs.iter().find_map(|input| input.stats.as_ref())?.entropy.len();
    let entropies: Vec<String> = (0..orders).map(|order| format!(">H{order}")).collect();
    let mut titles = vec!["input", ">n", ">σ"];
    titles.extend(entropies.iter().map(String::as_str));
    titles.extend([">mean LCP", ">greatest LCP", ">r", ">z", ">δ"]);
    let mut table = Table::new(&titles);
    for input in &run.inputs {
        let Some(stats) = &input.stats else { continue };
        let mut row = vec![input.name.clone(), thousands(stats.n), thousands(stats.sigma)];
        row.extend(stats.entropy.iter().map(|bits| format!("{bits:.3}")));
        row.extend([
            significant(stats.lcp_mean),
            thousands(stats.lcp_max),
            shown(stats.bwt_runs, thousands),
            shown(stats.lz_factors, thousands),
            shown(stats.delta, significant),
        ]);
        table.push(row);
    }
    Some(table)
}

//! The tables that end a report: the machine, the builders and the inputs.

use suffixlab_results::Run;

use crate::document::{Document, Table};
use crate::format::{megabytes, shown, significant, thousands};

pub(crate) fn add_to(page: &mut Document, run: &Run) {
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

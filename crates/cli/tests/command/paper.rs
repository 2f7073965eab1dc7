//! What a paper needs from a run: its tables and panels as files, and a way to repeat it.

use std::process::Command;

use crate::common::{Sandbox, has_tools, number};

const RUN: &str = "bench --input lambda --builders sais,dc3 --threads 1,2 --runs 3";

#[test]
fn every_table_and_panel_is_a_file_and_latex_takes_them_all() {
    let sandbox = Sandbox::new();
    // Nothing in a name may be a command.
    let odd = r"a_b%c#d&{e}$[f]^~é字";
    sandbox.write(odd, "mississippi".repeat(200));
    let mut bench = sandbox.command(&format!("{RUN} --k 4 --out r --input"));
    assert!(bench.arg(odd).output().unwrap().status.success());
    let page = sandbox.read("r/report.html");
    let sample = sandbox.read("r/for-paper/sample.tex");
    assert_eq!(sample.matches("\\input{table-").count(), page.matches("<table>").count());
    for stem in ["time-lambda", "speed-up-lambda", "heap-sais-on-lambda", "phases-dc3"] {
        let latex = sandbox.read(&format!("r/for-paper/{stem}.tex"));
        assert!(latex.contains(&format!("\\label{{fig:bench-{stem}}}")) && sample.contains(stem));
        assert!(sandbox.read(&format!("r/for-paper/{stem}.svg")).starts_with("<svg"));
    }

    // With three rounds, an interval is their range.
    let samples = sandbox.rows("r/samples.csv");
    let own = samples.iter().filter(|row| row["builder"] == "dc3" && row["input"] == "lambda");
    let mut times: Vec<f64> = own.map(|row| number(row, "ns") / 48_502.0).collect();
    times.sort_by(f64::total_cmp);
    let plotted = sandbox.rows("r/for-paper/time-lambda.csv");
    let row = plotted.iter().find(|row| row["name"] == "dc3").unwrap();
    for (column, time) in ["low", "time, ns per symbol", "high"].into_iter().zip(times) {
        assert!((number(row, column) / time - 1.0).abs() < 1e-4, "{row:?}");
    }
    assert!(page.contains("75% confidence"));

    if has_tools("every_table_and_panel_is_a_file_and_latex_takes_them_all", &["pdflatex"]) {
        let mut latex = Command::new("pdflatex");
        latex.args(["-halt-on-error", "-interaction=nonstopmode", "sample"]);
        let output = latex.current_dir(sandbox.path("r/for-paper")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    }

    sandbox.write("r/for-paper/mine.tex", "");
    sandbox.ok("bench --input lambda --builders sais --runs 1 --out r");
    assert!(sandbox.path("r/for-paper/mine.tex").exists());
    assert!(!sandbox.path("r/for-paper/phases-dc3.tex").exists());
}

#[test]
fn the_heap_against_time_has_the_peak_and_ends_with_the_output() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input random:n=300k --builders dc3,manber-myers --runs 1 --out r");
    let steps = sandbox.rows("r/heap.csv");
    for cell in sandbox.rows("r/summary.csv") {
        let own: Vec<_> = steps.iter().filter(|step| step["builder"] == cell["builder"]).collect();
        let peak = own.iter().map(|step| number(step, "bytes")).fold(0.0, f64::max);
        assert_eq!(peak, number(&cell, "peak_heap_bytes"));
        assert!((number(own[own.len() - 1], "bytes") - 1.2e6).abs() < 5000.0);
        assert!(own.is_sorted_by_key(|step| number(step, "ns") as u64));
        assert!(own.iter().any(|step| ["sort sample", "radix passes"].contains(&&*step["phase"])));
    }
}

#[test]
fn a_rerun_repeats_the_command_and_notices_another_text() {
    let sandbox = Sandbox::new();
    sandbox.write("text", "banana".repeat(50));
    sandbox.ok("bench --out=r --input text --builders sais,dc3 --runs 1");
    assert!(
        sandbox
            .ok("rerun r --out again")
            .contains("2 of 2 cells have the recorded text and output")
    );
    let run: serde_json::Value = serde_json::from_str(&sandbox.read("again/run.json")).unwrap();
    assert_eq!(
        run["settings"]["command_line"],
        serde_json::json!(["bench", "--input", "text", "--builders", "sais,dc3", "--runs", "1"])
    );
    let own = std::fs::read(env!("CARGO_BIN_EXE_suffixlab")).unwrap();
    assert_eq!(run["executable_sha256"], suffixlab::unstable::sha256(&own));

    sandbox.write("text", "bandana".repeat(50));
    let changed = sandbox.run("rerun r --out again");
    assert!(changed.code == Some(1) && changed.text().contains("sais on text: another text"));
    sandbox.assert_refused("rerun r --out r", "the recorded run itself");
}

#[test]
#[cfg(unix)]
fn a_rerun_starts_outside_programs_only_if_told_to() {
    let sandbox = Sandbox::new();
    let script =
        format!("touch ran; exec '{}' build \"$1\" -o \"$2\"\n", env!("CARGO_BIN_EXE_suffixlab"));
    sandbox.write("mine.sh", &script);
    let mut bench =
        sandbox.command("bench --input lambda --builders sais --runs 1 --out r --program");
    assert!(bench.arg("mine=sh mine.sh {input} {output}").output().unwrap().status.success());
    assert!(sandbox.read("r/run.json").contains(&suffixlab::unstable::sha256(script.as_bytes())));
    std::fs::remove_file(sandbox.path("ran")).unwrap();
    sandbox.assert_refused("rerun r", "--with-programs");
    assert!(!sandbox.path("ran").exists());
    sandbox.write("mine.sh", script + "# edited\n");
    assert!(
        sandbox
            .run("rerun r --with-programs")
            .stderr
            .contains("mine.sh, of the program mine, is not the recorded one")
    );
}

//! `bench` and `report` with builders that work.

use crate::common::{Sandbox, finish, number};

#[test]
fn the_summary_follows_from_the_samples() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input lambda --input alice29 --input run:n=0 --builders sais,dc3 --threads 1,2 --runs 3 --out r");
    let (cells, samples) = (sandbox.rows("r/summary.csv"), sandbox.rows("r/samples.csv"));
    // dc3 cannot use threads.
    assert_eq!(cells.len(), 3 * 3);
    for cell in &cells {
        if cell["input"] == "alice29" {
            assert_eq!((&*cell["status"], &*cell["median_ns"]), ("missing", ""));
            assert!(cell["detail"].contains("suffixlab corpus fetch alice29"));
            continue;
        }
        let own = samples.iter().filter(|sample| {
            ["builder", "input", "threads"].iter().all(|key| sample[*key] == cell[*key])
        });
        let mut times: Vec<f64> = own.map(|sample| number(sample, "ns")).collect();
        times.sort_by(f64::total_cmp);
        assert_eq!(
            (&*cell["status"], &*cell["runs"], &*cell["k"], times.len()),
            ("ok", "3", "", 3)
        );
        assert_eq!((number(cell, "min_ns"), number(cell, "median_ns")), (times[0], times[1]));
        assert!(
            (number(cell, "mad_ns") - (times[1] - times[0]).min(times[2] - times[1])).abs() <= 1.0
        );
        assert_eq!(number(cell, "output_bytes"), 4.0 * number(cell, "n"));
        if cell["input"] == "lambda" {
            assert_eq!(cell["sigma"], "4");
            assert!(
                (number(cell, "bytes_per_symbol") - number(cell, "peak_heap_bytes") / 48_502.0)
                    .abs()
                    < 1e-4
            );
            assert!((number(cell, "ns_per_symbol") - times[1] / 48_502.0).abs() < 1e-4);
        } else {
            assert_eq!(cell["ns_per_symbol"], "");
        }
    }
    assert!(samples.iter().all(|sample| number(sample, "total_ns") >= 1e7));
    assert!(sandbox.rows("r/phases.csv").iter().any(|row| row["phase"] == "induce"));
    let run: serde_json::Value = serde_json::from_str(&sandbox.read("r/run.json")).unwrap();
    assert_eq!(run["format_version"], 1);
    assert_eq!(run["inputs"][0]["sha256"], cells[0]["input_sha256"]);
}

#[test]
fn report_renders_the_same_pages_from_the_files_alone() {
    let sandbox = Sandbox::new();
    let table =
        finish(&mut sandbox.command("bench --input - --input pi:n=2k --runs 1 --out r"), b"banana")
            .text();
    assert_eq!(sandbox.ok("report r --out again"), table);
    for file in [
        "report.html",
        "report.md",
        "ranking.svg",
        "time.svg",
        "memory.svg",
        "time-memory.svg",
        "scaling.svg",
        "phases.svg",
    ] {
        assert_eq!(sandbox.read(&format!("r/{file}")), sandbox.read(&format!("again/{file}")));
    }
    let page = sandbox.read("r/report.html");
    assert!(!page.contains("src=") && !page.contains("<link") && !page.contains("NaN"));
}

#[test]
fn results_of_format_version_1_open() {
    let sandbox = Sandbox::new();
    let stored = crate::common::repository("crates/cli/tests/stored/results-v1");
    let finished = finish(sandbox.command("report --out r").arg(stored), b"");
    assert_eq!(finished.code, Some(0), "{}", finished.stderr);
    assert!(
        ["lambda", "sais, 2 threads", "timeout: qsort", "corpus fetch alice29"]
            .iter()
            .all(|part| finished.text().contains(part))
    );
}

#[test]
#[cfg(unix)]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    let name = "=<script>&|_,\x1b[2J";
    sandbox.write(name, "banana");
    let table = sandbox.ok(&format!("bench --input {name} --builders sais --runs 1 --out r"));
    assert_eq!(sandbox.rows("r/summary.csv")[0]["input"], format!("'{name}"));
    assert!(!table.contains('\x1b'));
    for file in ["report.html", "report.md", "time.svg", "phases.svg"] {
        let text = sandbox.read(&format!("r/{file}"));
        assert!(
            text.contains("=&lt;script&gt;&amp;")
                && !text.contains("<script")
                && !text.contains('\x1b'),
            "{file}"
        );
    }
    assert!(sandbox.read("r/report.md").contains("\\|\\_"));
}

#[test]
fn flags_override_a_suite_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "mine.toml",
        "inputs = ['run:n=9', 'run:n=9']\nbuilders = ['qsort']\nruns = 4\nthreads = [2]",
    );
    sandbox.ok("bench --suite mine.toml --runs 2 --out r");
    let cells = sandbox.rows("r/summary.csv");
    assert_eq!(cells.len(), 1);
    assert_eq!(
        ["builder", "runs", "threads"].map(|column| &*cells[0][column]),
        ["qsort", "2", "2"]
    );
}

#[test]
fn bad_settings_are_refused_before_any_measuring() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.fq", "@r\nAC\n");
    for (flags, reason) in [
        ("--suite slow", "neither a file nor a built-in suite"),
        ("--runs 0", "at least 1"),
        ("--threads 1,0", "from 1 to"),
        ("--k 0", "at least 1"),
        ("--timeout NaN", "positive number"),
        ("--builders sais,nope", "no builder is called"),
        ("--input lambda --input bad.fq", "line 1"),
        ("--input random:n=900000G", "too large"),
        ("--out bad.fq", "cannot write"),
    ] {
        sandbox.assert_refused(&format!("bench {flags}"), reason);
    }
    assert!(!sandbox.path("suffixlab-results/summary.csv").exists());
    sandbox.assert_refused("report nowhere", "run.json");
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[cfg_attr(not(feature = "peers"), ignore = "needs the peers")]
fn the_buckets_that_libdivsufsort_allocates_in_c_are_counted() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input lambda --builders divsufsort --runs 1 --out r");
    let beyond_the_array =
        number(&sandbox.rows("r/summary.csv")[0], "peak_heap_bytes") - 4.0 * 48_502.0;
    let buckets = 4.0 * (256.0 + 256.0 * 256.0);
    assert!((buckets..buckets + 65_536.0).contains(&beyond_the_array), "{beyond_the_array}");
}

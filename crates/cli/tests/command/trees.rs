//! `tree`, `sweep` and `thesis`.

use suffixlab_results::Results;

use crate::common::{Sandbox, number, repository};

#[test]
fn tree_prints_its_counts() {
    let sandbox = Sandbox::new();
    let tree: serde_json::Value =
        serde_json::from_str(&sandbox.ok("tree lambda --k 7 --json")).unwrap();
    assert_eq!(
        ["n", "k", "internal_nodes", "master_leaves"].map(|key| tree[key].as_u64().unwrap()),
        [48_502, 7, 5286, 13_994]
    );
    assert!(sandbox.ok("tree lambda --k 7 --builder illi-tst").contains("13,994"));
    assert_eq!(sandbox.ok("build --text banana --emit lcp"), "0\n1\n3\n0\n0\n2\n");
}

#[test]
fn bad_usage_is_refused() {
    let sandbox = Sandbox::new();
    for (line, reason) in [
        ("tree lambda --k 0", "at least 1"),
        ("tree lambda --k 4 --builder sais", "use `suffixlab build`"),
        ("tree run:n=200M --k 4", "at most 134217727"),
        ("build lambda --builder trust-esa", "use `suffixlab tree`"),
        ("sweep lambda --k 0..3", "at least 1"),
        ("sweep lambda --k 9..3", "is empty"),
        ("sweep lambda --k 1..99999999999", "at most 1000"),
        ("sweep lambda --k many", "not a whole number"),
        ("sweep run:n=0", "from 1 to"),
        ("sweep alice29", "corpus fetch alice29"),
        ("thesis --max-n 10", "no text is as short"),
        ("thesis --draws 1", "--draws"),
    ] {
        sandbox.assert_refused(line, reason);
    }
}

#[test]
fn bench_gives_tree_builders_a_cell_for_each_k() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input random:n=2k --builders sais,trust-esa --k 2,5 --runs 1 --out r");
    let cells = sandbox.rows("r/summary.csv");
    assert_eq!(cells.iter().map(|cell| &*cell["k"]).collect::<Vec<_>>(), ["", "2", "5"]);
    assert_eq!((&*cells[1]["status"], &*cells[1]["master_leaves"]), ("ok", "18"));
}

#[test]
fn sweep_finds_where_the_thesiss_model_changes_sides() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok("sweep lambda --k 6..8,12 --runs 1 --out r");
    // At k = 7 the expected counts give (7 × 5286 + 11 × 13994) / 48502 = 3.9, below the ESA's 7.25.
    assert!(text.contains("Between k = 7 and k = 8, illi-tst goes above trust-esa."), "{text}");
    assert_eq!(sandbox.rows("r/summary.csv").len(), 5 * 4 + 1);
    assert!(
        ["memory", "size", "time"]
            .iter()
            .all(|plot| sandbox.read(&format!("r/{plot}.svg")).contains("suffix array"))
    );
    assert_eq!(sandbox.ok("report r"), text);
}

#[test]
fn thesis_gives_every_row_and_marks_those_that_it_lacks() {
    let sandbox = Sandbox::new();
    let text = sandbox.ok("thesis --runs 1 --draws 8 --max-n 100k --out r");
    assert!(
        sandbox
            .read("r/table-4.1.csv")
            .starts_with("input,n,k,published_illi,model_illi,published_esa,model_esa,")
    );
    let rows = sandbox.rows("r/table-4.1.csv");
    assert_eq!(
        [rows.len(), sandbox.rows("r/table-4.2.csv").len(), sandbox.rows("r/table-4.3.csv").len()],
        [64, 6, 30]
    );
    let mut differing = Vec::new();
    for row in &rows {
        let (name, verdict) = (&*row["input"], (&*row["status"], &*row["agrees"]));
        if name == "random-64" || number(row, "n") > 1e5 {
            assert_eq!((verdict, &*row["model_illi"]), (("missing", ""), ""));
        } else if name == "taeniopygia-16" {
            assert_eq!((verdict, &*row["source"]), (("ok", ""), "stand-in"));
        } else if verdict != ("ok", "true") {
            assert!(verdict == ("ok", "false") && !row["likely_cause"].is_empty(), "{row:?}");
            differing.push(format!("{name}/{}", row["k"]));
        }
    }
    assert_eq!(
        differing.join(" "),
        "random-4/15 aaa/4 aaa/7 aaa/10 aaa/15 random-4/4 alphabet/4 alphabet/7 alphabet/10 alphabet/15"
    );
    for row in sandbox.rows("r/table-4.3.csv").iter().filter(|row| row["status"] == "ok") {
        let parts =
            ["ukkonen", "conversion"].map(|part| number(row, &format!("measured_{part}_ns")));
        assert!(
            parts[1] > 0.0 && parts[0] + parts[1] == number(row, "measured_illi_ns"),
            "{row:?}"
        );
    }
    for table in ["4.1", "4.2", "4.3"] {
        assert!(["md", "tex", "html"].iter().all(|format| {
            sandbox.read(&format!("r/table-{table}.{format}")).contains("random")
        }));
    }
    let plot = sandbox.read("r/model.svg");
    assert!(
        ["published", "model", "measured"]
            .iter()
            .all(|what| plot.contains(&format!("illi-tst {what}")))
    );
    assert!(sandbox.read("r/factors.svg").contains("Algorithms 1 to 4"));
    assert_verdicts(&sandbox);
    assert_eq!(sandbox.ok("report r"), text);
}

/// The counts of wrong words are also those of a transcription made apart from this one.
fn assert_verdicts(sandbox: &Sandbox) {
    assert!(sandbox.read("r/report.md").contains("| 9 | 19,683 | 11,111 | 3,349 | 0 |"));
    let claims =
        [sandbox.rows("r/claims-martin.csv"), sandbox.rows("r/claims-pelizzari.csv")].concat();
    for (id, verdict, evidence) in [
        ("theorem-1.5", "holds", "true on all"),
        ("theorem-1.6", "fails", "the shortest being ababcab"),
        ("worked-example", "holds", "2 of 2"),
        ("array-printed", "fails", "the shortest being abaa"),
        ("array-described", "fails", "the shortest being abab"),
        ("array-mended", "holds", "29,523"),
        ("table-1.1", "in-part", "LCP[2] is 5, not 4"),
        ("neither", "holds", "cannot change that"),
        ("alphabets", "not-run", "--max-n left out 2; `suffixlab corpus fetch random-64` gets 1"),
        ("table-4.1-same", "not-run", "--max-n"),
        ("table-4.1-random", "not-run", "--draws"),
        ("illi-sometimes", "not-run", "--runs is 1"),
    ] {
        let claim = claims.iter().find(|claim| claim["id"] == id).unwrap();
        assert!(claim["verdict"] == verdict && claim["evidence"].contains(evidence), "{claim:?}");
    }
    assert!(
        sandbox
            .read("r/report.md")
            .contains("| suffixlab thesis --runs 1 --draws 8 --max-n 100k |")
    );
    assert_agrees_with_the_record(sandbox, "r");
}

/// Each verdict in `folder` is that of the recorded run, or else `not-run`. Returns how many are that.
fn assert_agrees_with_the_record(sandbox: &Sandbox, folder: &str) -> usize {
    if !sandbox.path("recorded").exists() {
        let results = repository("results/thesis");
        assert!(
            sandbox
                .command("report --out recorded")
                .arg(results)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    let mut not_run = 0;
    for file in ["claims-martin.csv", "claims-pelizzari.csv"] {
        let recorded = sandbox.rows(&format!("recorded/{file}"));
        for (claim, recorded) in sandbox.rows(&format!("{folder}/{file}")).iter().zip(recorded) {
            assert_ne!(recorded["verdict"], "not-run", "{recorded:?}");
            assert!(["not-run", &recorded["verdict"]].contains(&&*claim["verdict"]), "{claim:?}");
            not_run += usize::from(claim["verdict"] == "not-run");
        }
    }
    not_run
}

#[test]
fn no_part_of_the_recorded_thesis_run_contradicts_the_whole() {
    let sandbox = Sandbox::new();
    let whole = Results::read(&repository("results/thesis")).unwrap();
    let texts: Vec<&str> = whole.run.inputs.iter().map(|input| &*input.name).collect();
    let mut gaps = Vec::new();
    for (rounds, period) in [(7, 1), (1, 1), (3, 1), (6, 1), (7, 2), (7, 3), (7, 5), (7, 7)] {
        for first in 0..period {
            let kept: Vec<&str> = texts.iter().copied().skip(first).step_by(period).collect();
            let mut part = whole.clone();
            part.samples.retain(|sample| sample.run <= rounds);
            part.cells.retain(|cell| kept.contains(&&*cell.input));
            let evidence = part.run.evidence.as_mut().unwrap();
            evidence.texts.retain(|counts| kept.contains(&&*counts.input));
            evidence.draws.retain(|draws| kept.contains(&&*draws.input));
            std::fs::create_dir_all(sandbox.path("part")).unwrap();
            for (name, contents) in suffixlab_report::render(&part).unwrap().files {
                sandbox.write(&format!("part/{name}"), contents);
            }
            gaps.push(assert_agrees_with_the_record(&sandbox, "part"));
        }
    }
    assert!(gaps[0] == 0 && gaps[1] >= 6 && gaps[4..].iter().all(|&count| count > 0), "{gaps:?}");
}

#[test]
fn a_thesis_run_without_evidence_says_what_it_lacks() {
    let sandbox = Sandbox::new();
    sandbox.ok("bench --input random:sigma=4,n=10k --builders illi-tst,trust-esa,trust-direct --k 4 --runs 1 --out r");
    sandbox.write("r/run.json", sandbox.read("r/run.json").replace("\"bench\"", "\"thesis\""));
    sandbox.ok("report r");
    assert!(sandbox.rows("r/claims-martin.csv").iter().all(|claim| claim["verdict"] == "not-run"));
    assert!(sandbox.rows("r/table-4.1.csv").iter().all(|row| row["agrees"].is_empty()));
    assert!(sandbox.read("r/report.md").contains("| no draws |"));
}

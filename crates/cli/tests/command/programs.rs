//! `bench` with whole processes: the user's programs, and our `build` within budgets.
#![cfg(target_os = "linux")]

use std::process::Command;
use std::time::Duration;

use crate::common::{Finished, Row, Sandbox, finish, number};

/// Writes the right array, in a script whose arguments are the input and the output.
const BUILD: &str = r#""$OURS" build "$1" --format raw --as u32 -o "$2""#;

/// `bench` with these flags, and a program for each name and bash script.
fn racing(sandbox: &Sandbox, flags: &str, scripts: &[(&str, &str)]) -> Command {
    let mut command = sandbox.command(&format!("bench --runs 1 --out r {flags}"));
    command.env("OURS", env!("CARGO_BIN_EXE_suffixlab"));
    for (name, script) in scripts {
        sandbox.write(&format!("{name}.sh"), script);
        command.arg(format!("--program={name}=bash {name}.sh {{input}} {{output}}"));
    }
    command
}

fn race(sandbox: &Sandbox, flags: &str, scripts: &[(&str, &str)]) -> Finished {
    finish(&mut racing(sandbox, flags, scripts), b"")
}

fn cell(sandbox: &Sandbox, name: &str) -> Row {
    sandbox.rows("r/summary.csv").into_iter().find(|row| row["builder"] == name).expect(name)
}

fn is_empty(sandbox: &Sandbox, folder: &str) -> bool {
    sandbox.path(folder).read_dir().unwrap().next().is_none()
}

fn is_running(sandbox: &Sandbox, pid_file: &str) -> bool {
    std::fs::exists(format!("/proc/{}", sandbox.read(pid_file).trim())).unwrap()
}

fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it did not happen within a minute");
}

#[test]
fn a_program_is_verified_and_marked_as_a_whole_process() {
    let sandbox = Sandbox::new();
    let scratch = "it's a \"{output}\" $dir";
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_suffixlab"), sandbox.path("my tool")).unwrap();
    let mut command =
        sandbox.command("bench --input lambda --builders sais --threads 1,2 --runs 2");
    command.args(["--out", "r", "--scratch", scratch]).args([
        "--program=<wide>='./my tool' build {input} --as u64 --threads {threads} --output={output}",
        r"--program=decimal=./my\ tool build {input} -o {output}",
    ]);
    let finished = finish(&mut command, b"");
    assert_eq!(finished.code, Some(0), "{}", finished.stderr);
    assert!(is_empty(&sandbox, scratch));

    let cells = sandbox.rows("r/summary.csv");
    let keys = cells.iter().map(|cell| ["builder", "threads", "span"].map(|key| &*cell[key]));
    assert!(keys.eq([
        ["sais", "1", "in-process"],
        ["sais", "2", "in-process"],
        ["<wide>", "1", "whole-process"],
        ["<wide>", "2", "whole-process"],
        ["decimal", "1", "whole-process"],
    ]));
    for cell in &cells[2..] {
        let columns = ["status", "runs", "peak_heap_bytes", "bytes_per_symbol", "output_sha256"];
        assert_eq!(columns.map(|key| &*cell[key]), ["ok", "2", "", "", &cells[0]["output_sha256"]]);
    }
    assert_eq!(number(&cells[2], "output_bytes"), 8.0 * 48_502.0);
    let samples = sandbox.rows("r/samples.csv");
    assert!(samples.iter().all(|row| (row["builder"] == "sais") == (row["span"] == "in-process")));

    let table = finished.text();
    let (of_builders, of_programs) = table.split_once("Whole processes").unwrap();
    assert!(!of_builders.contains("decimal") && of_programs.contains("Ranking: whole processes"));
    let plot = sandbox.read("r/time.svg");
    let (of_builders, of_programs) = plot.split_once("whole processes").unwrap();
    assert!(!of_builders.contains("decimal") && of_programs.contains("decimal"));
    assert!(
        ["scaling", "process-memory"]
            .iter()
            .all(|plot| sandbox.read(&format!("r/{plot}.svg")).contains("decimal"))
    );
    assert!(sandbox.read("r/process-time-memory.svg").contains("&lt;wide&gt;"));
    assert!(!sandbox.read("r/report.html").contains("<wide>"));
    assert_eq!(sandbox.ok("report r --out again"), table);
    assert!(sandbox.ok("report r r --out trend").contains("decimal (whole process)"));
    assert!(sandbox.ok("compare r r").contains("peak RSS on 3"));
}

#[test]
fn every_way_to_fail_is_a_result() {
    let sandbox = Sandbox::new();
    let right = "echo 5 3 1 0 4 2 > \"$2\"";
    let once = format!("[ -e ran ] || {right}; touch ran");
    let cases = [
        ("spoiler", "echo 5 3 1 0 4 2 > \"$2\"; echo ananas > \"$1\"", "ok", ""),
        ("right", BUILD, "ok", ""),
        ("swapped", "echo 5 1 3 0 4 2 > \"$2\"", "wrong", "out of order"),
        ("short", "echo 5 3 1 0 4 > \"$2\"", "wrong", "5 entries"),
        ("silent", "echo usage >&2", "wrong", "no file at {output}; it said: usage"),
        ("pipe", "mkfifo \"$2\"", "wrong", "no file"),
        ("once", &once, "wrong", "no file"),
        ("exits", &format!("{right}; seq 99999 >&2; exit 2"), "crashed", "99998 99999"),
        ("signal", "kill -SEGV $$", "crashed", "SIGSEGV"),
    ];
    let scripts = cases.map(|(name, script, ..)| (name, script));
    let finished = race(&sandbox, "--text banana --builders in-memory", &scripts);
    assert_eq!(finished.code, Some(1), "{}", finished.stderr);
    for (name, _, status, detail) in cases {
        let cell = cell(&sandbox, name);
        assert!(cell["status"] == status && cell["detail"].contains(detail), "{cell:?}");
        for column in ["median_ns", "peak_rss_bytes", "peak_disk_bytes", "written_bytes"] {
            assert_eq!(cell[column].is_empty(), status != "ok", "{cell:?}");
        }
    }
}

#[test]
fn nothing_outlives_a_timeout_or_the_harness() {
    let sandbox = Sandbox::new();
    let script = "setsid sleep 600 & echo $! > pid.new; echo stuck >&2; mv pid.new pid; wait";
    let flags = "--text banana --builders qsort --scratch s";
    race(&sandbox, &format!("{flags} --timeout 2"), &[("hangs", script)]);
    let cell = cell(&sandbox, "hangs");
    assert!(cell["status"] == "timeout" && cell["detail"].ends_with("stuck"), "{cell:?}");
    assert!(!is_running(&sandbox, "pid"));

    for signal in [libc::SIGTERM, libc::SIGKILL] {
        std::fs::remove_file(sandbox.path("pid")).unwrap();
        let mut harness = racing(&sandbox, flags, &[("hangs", script)]).spawn().unwrap();
        wait_until(|| sandbox.path("pid").exists());
        // SAFETY: no memory is involved, and the process is our own unreaped child.
        unsafe { libc::kill(harness.id() as libc::pid_t, signal) };
        harness.wait().unwrap();
        wait_until(|| !is_running(&sandbox, "pid") && is_empty(&sandbox, "s"));
    }
}

#[test]
fn peak_rss_is_the_programs_and_not_that_of_the_harness() {
    let sandbox = Sandbox::new();
    // The harness holds the long text while it measures on the short one.
    std::fs::File::create(sandbox.path("long")).unwrap().set_len(30_000_000).unwrap();
    sandbox.write("short", "a");
    // Nothing sorts it: the programs give up, and the builder is over the limit.
    let small = "[ $(stat -c %s \"$1\") = 1 ] && echo 0 > \"$2\"";
    let large = format!("{small} && dd if=/dev/zero of=/dev/null bs=40000000 count=1; true");
    let flags = "--input short --input long --builders sais --memory-limit 60M";
    race(&sandbox, flags, &[("small", small), ("large", &large)]);
    let peak = |name| number(&cell(&sandbox, name), "peak_rss_bytes");
    assert!((5e5..1e7).contains(&peak("small")), "{}", peak("small"));
    assert!((4e7..5e7).contains(&peak("large")), "{}", peak("large"));
}

#[test]
fn disk_and_traffic_include_children_and_files_without_a_name() {
    let sandbox = Sandbox::new();
    // Both files are gone by the end. They are held in the first run, which is the one watched.
    let script = r#"
        head -c 2000000 /dev/zero > "$TMPDIR/named"
        (exec 3> unnamed; rm unnamed; head -c 3000000 /dev/zero >&3; [ -e ran ] || sleep 1)
        rm "$TMPDIR/named"; touch ran; echo 0 > "$2""#;
    race(&sandbox, "--text a --builders qsort", &[("spills", script)]);
    let cell = cell(&sandbox, "spills");
    assert_eq!(number(&cell, "written_bytes"), 5_000_002.0);
    for column in ["peak_disk_bytes", "read_bytes"] {
        assert!((5e6..5.5e6).contains(&number(&cell, column)), "{cell:?}");
    }
}

#[test]
fn bad_programs_and_budgets_are_refused_before_the_run() {
    let sandbox = Sandbox::new();
    sandbox.write("plain", "");
    let good = "--program=a=cp {input} {output}";
    for (arguments, reason) in [
        (&["--program=cp {input} {output}"][..], "must have the form"),
        (&["--program=cp {input} --to={output}"], "must have the form"),
        (&["--program==cp {input} {output}"], "no name"),
        (&["--program=a="], "no command"),
        (&["--program=a=cp {input}"], "lack the placeholder {output}"),
        (&["--program=a=cp {output}"], "lack the placeholder {input}"),
        (&["--program=a=cp '{input} {output}"], "unclosed quote"),
        (&["--program=a=cat {input} > {output}"], "no shell"),
        (&["--program=a=./absent {input} {output}"], "./absent does not exist"),
        (&["--program=a=absent-tool {input} {output}"], "does not exist on the PATH"),
        (&["--program=a=./plain {input} {output}"], "not an executable"),
        (&["--program=sais=cp {input} {output}"], "name of a builder"),
        (&["--program=blockwise=cp {input} {output}"], "name of a builder"),
        (&[good, good], "two programs are called a"),
        (&[good, "--scratch=plain"], "scratch folder plain"),
        (&[good, "--suite=search"], "not with query methods"),
        (&["--builders=lcp-kasai-process"], "builds no suffix array"),
        (&["--builders=sias-process"], "did you mean sais"),
        (&["--scratch=s"], "--scratch is for"),
        (&["--builders=blockwise"], "needs budgets"),
        (&["--memory=0"], "at least 1 byte"),
        (&["--memory=50M,lots"], "\"lots\" is not"),
    ] {
        let finished = finish(sandbox.command("bench --text ab --out r").args(arguments), b"");
        assert_eq!(finished.code, Some(2), "{arguments:?}");
        assert!(finished.stderr.contains(reason), "{arguments:?}: {}", finished.stderr);
    }
    assert!(!sandbox.path("r/summary.csv").exists());
}

#[test]
fn each_budget_is_a_cell_beside_the_build_in_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", "inputs = ['lambda']\nmemory = ['64Mi', 50_000_000, '1k', '50M']");
    let table = sandbox.ok("bench --suite mine.toml --runs 1 --scratch s --out r");
    let cells = sandbox.rows("r/summary.csv");
    let columns = ["builder", "memory_budget_bytes", "status", "over_budget_bytes"];
    assert_eq!(
        cells.iter().map(|cell| columns.map(|key| &*cell[key])).collect::<Vec<_>>(),
        [
            ["in-memory", "", "ok", ""],
            ["blockwise", "67108864", "ok", "0"],
            ["blockwise", "50000000", "ok", "0"],
            ["blockwise", "1000", "unsupported", ""],
        ]
    );
    let refusal = sandbox.run("build lambda --memory 1000 --as u32 -o x").stderr;
    let first_words = cells[3]["detail"].split(' ').take(3).collect::<Vec<_>>().join(" ");
    assert!(refusal.contains(&format!("error: {first_words}")) && first_words.len() > 5);
    for cell in &cells[..3] {
        assert_eq!(cell["output_sha256"], cells[0]["output_sha256"]);
        for column in ["peak_disk_bytes", "written_bytes"] {
            assert!(number(cell, column) >= 4.0 * 48_502.0, "{cell:?}");
        }
    }
    assert!(table.contains("× in-memory") && table.contains("blockwise, budget 64Mi"));
    assert_eq!(sandbox.ok("report r --out again"), table);
    assert!(sandbox.ok("compare r r").contains("status on 3 cells"));
    assert!(is_empty(&sandbox, "s"));

    sandbox.ok("bench --suite mine.toml --memory 60M --builders qsort --runs 1 --out r");
    let cells = sandbox.rows("r/summary.csv");
    assert!(cells.iter().map(|cell| &cell["memory_budget_bytes"]).eq(["", "", "60000000"]));
    sandbox.write("mine.toml", "inputs = ['lambda']\nmemory = ['50 megs']");
    sandbox.assert_refused("bench --suite mine.toml", "\"50 megs\" is not");
}

#[test]
fn a_program_that_reports_its_own_time_is_ranked_with_the_builders() {
    let sandbox = Sandbox::new();
    let mut command =
        sandbox.command("bench --text banana --builders sais,dc3-process --runs 3 --out r");
    for (name, report) in [
        ("honest", "version 1\nbuild_ns 7\nphase_ns 5 <sort> all\npeak_heap_bytes 60"),
        ("boastful", "version 1\nbuild_ns 99000000000000"),
    ] {
        sandbox.write(name, report);
        let script = format!(r#"echo 5 3 1 0 4 2 > "$2"; cp {name} "$3""#);
        command
            .arg(format!("--program={name}=sh -c '{script}' sh {{input}} {{output}} {{report}}"));
    }
    let table = finish(&mut command, b"").text();
    let columns = ["builder", "span", "status"];
    let cells = sandbox.rows("r/summary.csv");
    assert_eq!(
        cells.iter().map(|cell| columns.map(|key| &*cell[key])).collect::<Vec<_>>(),
        [
            ["sais", "in-process", "ok"],
            ["dc3-process", "whole-process", "ok"],
            ["honest", "whole-process", "ok"],
            ["honest", "self-reported", "ok"],
            ["boastful", "whole-process", "crashed"],
            ["boastful", "self-reported", "crashed"],
        ]
    );
    assert_eq!(
        ["median_ns", "runs", "bytes_per_symbol"].map(|key| number(&cells[3], key)),
        [7.0, 3.0, 10.0]
    );
    assert!(cells[5]["detail"].contains("the whole process took only"));
    let ranking = table.split("Ranking: ").find(|part| part.starts_with("suffix arrays")).unwrap();
    assert!(
        ["sais", "1?  honest (self-reported)"].iter().all(|name| ranking.contains(name)),
        "{table}"
    );
    for plot in ["ranking", "time", "memory", "time-memory", "scaling", "phases"] {
        assert!(
            sandbox.read(&format!("r/{plot}.svg")).contains("honest (self-reported)"),
            "{plot}"
        );
    }
    assert!(sandbox.read("r/phases.svg").contains("&lt;sort&gt; all"));
    assert_eq!(sandbox.ok("report r --out again"), table);
    assert_eq!(sandbox.run("compare r r").code, Some(1));
}

#[test]
fn by_default_a_program_has_rivals_as_whole_processes() {
    let sandbox = Sandbox::new();
    race(&sandbox, "--text banana", &[("mine", BUILD)]);
    let mut cells = sandbox.rows("r/summary.csv");
    cells.retain(|cell| cell["span"] == "whole-process" && cell["status"] == "ok");
    let all = ["in-memory", "mine", "libsais-process"];
    let expected = if cfg!(feature = "peers") { &all[..] } else { &all[..2] };
    assert_eq!(cells.iter().map(|cell| &*cell["builder"]).collect::<Vec<_>>(), expected);
}

//! `build` and `verify` within a budget: several outputs, parts, kills and refusals.
#![cfg(target_os = "linux")]

use std::fs;
use std::process::Child;
use std::time::Duration;

use crate::common::{Sandbox, finish};

/// Four blocks under the smallest budget.
const TEXT: &str = "mutated:n=2M,copies=3,rate=0.0001";
const ALL_THREE: &str = "--as u40 -o sa --lcp lcp --bwt bwt";

/// The budget that the refusal of a smaller one names, in MB.
pub fn least_budget(sandbox: &Sandbox, line: &str, too_small: u64) -> u64 {
    let finished = sandbox.run(&format!("{line} --memory {too_small}M"));
    assert_eq!(finished.code, Some(2), "{line}: {}", finished.stderr);
    let (_, figure) = finished.stderr.split_once("needs at least ").expect(&finished.stderr);
    figure.trim().trim_end_matches('M').parse().unwrap()
}

fn arrays(sandbox: &Sandbox) -> [Vec<u8>; 3] {
    ["sa", "lcp", "bwt"].map(|name| fs::read(sandbox.path(name)).unwrap())
}

/// From a builder that shares no code with the default, a run for each.
fn right_arrays(sandbox: &Sandbox, input: &str) -> [Vec<u8>; 3] {
    ["sa", "lcp", "bwt"].map(|array| {
        sandbox.run(&format!("build {input} --builder dc3 --as u40 --emit {array}")).stdout
    })
}

fn scratch_files(sandbox: &Sandbox) -> Vec<String> {
    let folders = sandbox.path("scratch").read_dir().into_iter().flatten().flatten();
    let files = folders.flat_map(|folder| folder.path().read_dir().into_iter().flatten().flatten());
    files.map(|file| file.file_name().into_string().unwrap()).collect()
}

/// Waits for the end, and returns the most resident memory seen.
pub fn peak_memory(mut child: Child) -> u64 {
    let status = format!("/proc/{}/status", child.id());
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(2));
        peak = suffixlab_system::memory::number_in(status.as_ref(), "VmHWM:").unwrap_or(peak);
    }
    assert!(child.wait().unwrap().success());
    peak * 1024
}

#[test]
fn one_sort_writes_all_three_arrays() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("build --text banana {ALL_THREE}"));
    let five_bytes = |numbers: [u8; 6]| numbers.map(|number| [number, 0, 0, 0, 0]).concat();
    let bwt = b"\x04\0\0\0\0\0\0\0annbaa".to_vec();
    assert_eq!(
        arrays(&sandbox),
        [five_bytes([5, 3, 1, 0, 4, 2]), five_bytes([0, 1, 3, 0, 0, 2]), bwt]
    );
    assert!(sandbox.ok("verify --text banana sa").starts_with("ok"));
    sandbox.write("empty", "");
    sandbox.ok(&format!("build empty {ALL_THREE}"));
    assert_eq!(arrays(&sandbox), [vec![], vec![], vec![0; 8]]);
}

#[test]
fn lcp_values_can_end_with_their_records() {
    let sandbox = Sandbox::new();
    sandbox.write("three.fa", ">a\nAC\n>b\nAC\n>c\nAC\n");
    sandbox.write("lines", "AC\nAC\nAC");
    assert_eq!(sandbox.ok("build three.fa --emit lcp"), "0\n3\n0\n2\n5\n0\n1\n4\n");
    for line in [
        "three.fa --lcp-stop records",
        "three.fa --lcp-stop records --builder dc3",
        r"lines --lcp-stop \n",
        r"lines --lcp-stop \x0a --part 1/1",
    ] {
        assert_eq!(sandbox.ok(&format!("build {line} --emit lcp")), "0\n0\n0\n2\n2\n0\n1\n1\n");
    }
    sandbox.assert_refused("build lines --emit lcp --lcp-stop records", "has no records");
}

#[test]
fn the_whole_process_keeps_to_its_budget() {
    let sandbox = Sandbox::new();
    let text = "random:n=5M,sigma=256";
    let line = format!("build {text} --memory 40M {ALL_THREE}");
    assert!(
        (20_000_000..40_000_000).contains(&peak_memory(sandbox.command(&line).spawn().unwrap()))
    );
    let line = format!("verify {text} sa --memory 21MiB --scratch scratch");
    assert!(peak_memory(sandbox.command(&line).spawn().unwrap()) < 21 << 20);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 4);

    let mut sa = fs::read(sandbox.path("sa")).unwrap();
    sa[5_000_000..5_000_010].rotate_left(5);
    sandbox.write("sa", sa);
    let finished = sandbox.run(&line);
    assert!(finished.code == Some(1) && finished.text().contains("out of order"));
}

#[test]
fn a_kill_at_any_stage_loses_neither_the_old_output_nor_the_finished_steps() {
    let sandbox = Sandbox::new();
    sandbox.write("sa", "old");
    let budget = least_budget(&sandbox, &format!("build {TEXT}"), 1);
    // Nobody reads the transform, so the merge cannot end.
    let line =
        format!("build {TEXT} --memory {budget}M --scratch scratch --as u40 -o sa --lcp lcp --bwt");
    for sign in
        ["plan", "0-order", "2-order.unfinished", "predecessors.unfinished", "1-lcp", "3-lcp"]
    {
        let mut child = sandbox.command(&format!("{line} -")).spawn().unwrap();
        let is_reached = |name: &String| name.ends_with(sign) || name.ends_with("3-lcp");
        while !scratch_files(&sandbox).iter().any(is_reached) {
            assert!(child.try_wait().unwrap().is_none(), "{sign}");
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().and_then(|()| child.wait()).unwrap();
        assert!(sandbox.read("sa") == "old" && !sandbox.path("lcp").exists());
        assert_eq!(sandbox.path("scratch").read_dir().unwrap().count(), 1);
    }
    let full = sandbox.run(&format!("{line} /dev/full"));
    assert!(
        full.code == Some(2) && full.stderr.contains("the same command resumes"),
        "{}",
        full.stderr
    );
    assert_eq!(sandbox.read("sa"), "old");

    let finished = sandbox.run(&format!("{line} bwt"));
    assert!(finished.stderr.contains("4 of 4 blocks are already sorted"), "{}", finished.stderr);
    assert!(arrays(&sandbox) == right_arrays(&sandbox, TEXT));
    assert_eq!(sandbox.path("scratch").read_dir().unwrap().count(), 0);
}

#[test]
fn parts_join_with_cat_whether_they_share_work_or_not() {
    let sandbox = Sandbox::new();
    let right = right_arrays(&sandbox, "lambda");
    for options in ["", "--scratch scratch", "--builder sais"] {
        let mut joined = [vec![], vec![], vec![]];
        for part in 1..=3 {
            sandbox.ok(&format!("build lambda --part {part}/3 {options} {ALL_THREE}"));
            for (whole, piece) in joined.iter_mut().zip(arrays(&sandbox)) {
                whole.extend(piece);
            }
            let is_kept = options.contains("scratch") && part < 3;
            assert_eq!(!scratch_files(&sandbox).is_empty(), is_kept);
        }
        assert!(joined == right, "{options}");
    }
    let piped = |part: &str, text: &[u8]| {
        finish(&mut sandbox.command(&format!("build - --scratch scratch --part {part}")), text)
            .text()
    };
    assert_eq!([piped("1/2", b"banana"), piped("2/2", b"bandan")], ["5\n3\n1\n", "3\n5\n2\n"]);
}

#[test]
fn a_text_past_the_available_memory_is_built_on_disk_with_a_note() {
    let sandbox = Sandbox::new();
    let finished = sandbox.shell("ulimit -d 30000; suffixlab build fibonacci:n=5M --as u32 -o sa");
    assert!(
        finished.code == Some(0) && finished.stderr.contains("does not fit"),
        "{}",
        finished.stderr
    );
    sandbox.ok("verify fibonacci:n=5M sa");
}

#[test]
fn what_cannot_work_is_refused_with_the_figure_that_would() {
    let sandbox = Sandbox::new();
    // A zstd frame that asks for a window of 32 MiB, and holds one byte.
    sandbox.write("wide.zst", [0x28, 0xb5, 0x2f, 0xfd, 0, 0x78, 9, 0, 0, b'a']);
    for (line, too_small) in
        [("build lambda -o sa", 1), ("verify lambda sa", 1), ("build wide.zst", 30)]
    {
        let budget = least_budget(&sandbox, line, too_small);
        sandbox.ok(&format!("{line} --memory {budget}M"));
        assert_eq!(least_budget(&sandbox, line, budget - 1), budget);
    }
    assert!((200..220).contains(&least_budget(&sandbox, "build random:n=100G", 30)));
    for (line, reason) in [
        ("build random:n=1T --lcp lcp --as u64 -o sa", "too little disk: this needs"),
        ("build random:n=5G --as u32 -o sa", "need --as u40 or u64"),
        ("build lambda --memory lots", "--memory"),
        ("build lambda --memory 1G --builder dc3", "keeps to no budget"),
        ("build lambda --part 0/3", "no part 0 of 3"),
        ("build lambda --part 3", "such as 3/16"),
        ("build lambda -o sa --lcp ./sa", "cannot both be written"),
        ("build lambda --lcp /dev/stdout", "cannot both be written"),
        ("build lambda --lcp -", "cannot both be written"),
        ("build lambda --lcp-stop records", "needs --lcp"),
        ("build lambda --scratch wide.zst", "cannot write wide.zst"),
    ] {
        sandbox.assert_refused(line, reason);
    }
}

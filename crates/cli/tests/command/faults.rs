//! What goes wrong around the program: pipes, disks, kills and memory.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::os::unix::process::CommandExt;

use crate::common::{Finished, Sandbox, finish};

fn run_limited(sandbox: &Sandbox, line: &str, resource: u32, bytes: u64) -> Finished {
    let mut command = sandbox.command(line);
    let limit = libc::rlimit { rlim_cur: bytes, rlim_max: bytes };
    // SAFETY: `setrlimit` is safe to call between fork and exec, and gets a valid `rlimit`.
    unsafe {
        command.pre_exec(move || {
            libc::setrlimit(resource as _, &limit);
            Ok(())
        });
    }
    finish(&mut command, b"")
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    for line in ["build lambda", "lz lambda", "index lambda -o -", "completions zsh"] {
        let mut child = sandbox.command(line).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{line}");
    }
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_earlier_output() {
    let sandbox = Sandbox::new();
    sandbox.assert_refused("build lambda -o /dev/full", "No space left");
    sandbox.write("summary.csv", "old");
    for line in [
        "build lambda -o summary.csv",
        "index lambda -o summary.csv",
        "bench --text ab --builders sais --runs 1 --out .",
    ] {
        let finished = run_limited(&sandbox, line, libc::RLIMIT_FSIZE, 3000);
        assert_eq!(finished.code, Some(2), "{line}");
        assert!(finished.stderr.contains("File too large"), "{}", finished.stderr);
        assert_eq!(
            (sandbox.read("summary.csv"), sandbox.path("").read_dir().unwrap().count()),
            ("old".into(), 1)
        );
    }
}

#[test]
fn a_kill_leaves_the_earlier_output_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("out", "old");
    let mut child = sandbox.command("index - -o out").spawn().unwrap();
    // More than a pipe holds, so the output is open by the time this returns.
    child.stdin.as_mut().unwrap().write_all(&vec![b'a'; 4 << 20]).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(sandbox.read("out"), "old");
    let mut unnamed = std::fs::File::options();
    std::os::unix::fs::OpenOptionsExt::custom_flags(unnamed.write(true), libc::O_TMPFILE);
    let files_left = if unnamed.open(sandbox.path("")).is_ok() { 1 } else { 2 };
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), files_left);
}

#[test]
fn an_input_is_never_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("summary.csv", "banana");
    sandbox.assert_refused("bench --input summary.csv --out .", "also the input");
    let mut command = sandbox.command("build - -o summary.csv");
    let output =
        command.stdin(std::fs::File::open(sandbox.path("summary.csv")).unwrap()).output().unwrap();
    assert_eq!((output.status.code(), sandbox.read("summary.csv")), (Some(2), "banana".into()));
}

#[test]
fn what_does_not_fit_under_a_memory_cap_is_refused_by_name() {
    let sandbox = Sandbox::new();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&vec![b'A'; 4 << 20]).unwrap();
    sandbox.write("large.gz", encoder.finish().unwrap().repeat(100));
    std::fs::File::create(sandbox.path("large")).unwrap().set_len(1 << 32).unwrap();
    sandbox.ok("index --text A -o a.idx");
    for (line, reason) in [
        ("build large --builder sais", "too large"),
        ("index large.gz -o x", "too large"),
        ("build random:n=1G --builder sais", "needs about"),
        ("tree random:n=100M --k 4 --builder trust-esa", "trust-esa needs about 1000 MB"),
        ("count a.idx --patterns large.gz", "larger than the limit"),
        ("scan a.idx large.gz", "out of memory: cannot read large.gz"),
    ] {
        let finished = run_limited(&sandbox, line, libc::RLIMIT_DATA, 200 << 20);
        assert_eq!(finished.code, Some(2), "{line}: {}", finished.stderr);
        assert!(finished.stderr.contains(reason), "{line}: {}", finished.stderr);
    }
}

#[test]
fn a_small_file_that_unpacks_past_the_memory_is_refused() {
    let sandbox = Sandbox::new();
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&[b'A'; 1 << 20]).unwrap();
    sandbox.write("big.gz", encoder.finish().unwrap().repeat(1000));
    // One zstd frame with a window of 128 KiB, and 20,000 blocks that each repeat a byte so often.
    let blocks = [2, 0, 0x10, b'A'].repeat(20_000);
    sandbox.write("big.zst", [&[0x28, 0xb5, 0x2f, 0xfd, 0, 0x38][..], &blocks].concat());
    for name in ["big.gz", "big.zst"] {
        let finished =
            run_limited(&sandbox, &format!("index {name} -o out"), libc::RLIMIT_AS, 200 << 20);
        assert!(
            finished.code == Some(2) && finished.stderr.contains("too large"),
            "{}",
            finished.stderr
        );
    }
}

//! Counts instructions and simulated cache misses, through valgrind's callgrind: of a build, of a
//! batch of queries, or of a whole program.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use suffixlab_core::kit::{Simd, SimdLevel};

use crate::protocol::Counts;

/// How many times longer than usual a build may take.
pub(crate) const SLOWDOWN: u32 = 100;

/// Fixed, since valgrind would otherwise copy this machine's: bytes, ways, and bytes a line.
/// The last level is as much smaller than a real one as the texts that can be counted are.
pub(crate) const CACHE: [&str; 3] = ["--I1=32768,8,64", "--D1=32768,8,64", "--LL=262144,8,64"];

/// Of a worker, only the measured work counts.
pub(crate) const OF_WORKER: &[&str] = &["--toggle-collect=suffixlab_counted_span"];

/// Of a program, all that it starts counts too. A forked child would inherit its parent's counts,
/// so those are written out first.
pub(crate) const OF_PROGRAM: &[&str] = &["--trace-children=yes", "--dump-before=fork"];

pub(crate) fn check_installed() -> Result<()> {
    let runs = Command::new("valgrind")
        .arg("--version")
        .output()
        .is_ok_and(|output| output.status.success());
    ensure!(
        runs,
        "counting instructions needs valgrind, which is not installed (on Debian: apt-get install valgrind)"
    );
    Ok(())
}

/// The vector level of the counted builds: valgrind has no AVX-512.
pub(crate) fn simd_level() -> Result<&'static str> {
    Ok(Simd::selected()?.level().min(SimdLevel::Avx2).name())
}

/// Valgrind's arguments up to the program. The profiles go to `folder`, which must be empty.
pub(crate) fn arguments(scope: &[&str], folder: &Path) -> Vec<OsString> {
    let mut output = b"--callgrind-out-file=".to_vec();
    for &byte in folder.as_os_str().as_encoded_bytes() {
        output.push(byte);
        if byte == b'%' {
            output.push(byte);
        }
    }
    output.extend(b"/%p");
    let common = ["--tool=callgrind", "--quiet", "--vgdb=no", "--cache-sim=yes"];
    let flags = common.iter().chain(&CACHE).chain(scope).map(OsString::from);
    // SAFETY: these are the bytes of an `OsStr`, with ASCII added next to ASCII or at the ends.
    let output = unsafe { OsString::from_encoded_bytes_unchecked(output) };
    flags.chain([output]).collect()
}

/// The sum over the finished profiles in `folder`, unless no instruction was counted.
pub(crate) fn total(folder: &Path) -> Option<Counts> {
    let mut sum = Counts::default();
    for file in folder.read_dir().ok()? {
        let profile = std::fs::read(file.ok()?.path()).ok()?;
        add_profile(&String::from_utf8_lossy(&profile), &mut sum);
    }
    (sum.instructions > 0).then_some(sum)
}

fn add_profile(profile: &str, sum: &mut Counts) {
    let words_after = |label: &str| {
        let line = profile.lines().find_map(|line| line.strip_prefix(label));
        line.unwrap_or_default().split_whitespace()
    };
    // Zeros at the end of the totals are left out.
    for (event, total) in words_after("events:").zip(words_after("totals:")) {
        let total: u64 = total.parse().unwrap_or(0);
        match event {
            "Ir" => sum.instructions += total,
            "D1mr" | "D1mw" => sum.l1_misses += total,
            "DLmr" | "DLmw" => sum.cache_misses += total,
            _ => {}
        }
    }
}

/// Callgrind counts only while this function runs, and finds it by its name.
#[unsafe(no_mangle)]
#[inline(never)]
pub(crate) fn suffixlab_counted_span(work: &mut dyn FnMut()) {
    std::hint::black_box(work)();
    // Not a tail call, which would look like a return.
    std::hint::black_box(());
}

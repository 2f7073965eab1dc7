//! Counts the instructions of a build or of a batch of queries, through valgrind's callgrind.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use suffixlab_core::kit::{Simd, SimdLevel, number_in};

/// How many times longer than usual a build may take.
pub(crate) const SLOWDOWN: u32 = 100;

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

/// The command that runs this program under callgrind, writing to `profile`.
pub(crate) fn command(profile: &Path) -> Result<Command> {
    let mut output = std::ffi::OsString::from("--callgrind-out-file=");
    output.push(profile);
    let mut command = Command::new("valgrind");
    command
        .args(["--tool=callgrind", "--quiet", "--toggle-collect=suffixlab_counted_span"])
        .arg(output);
    command.arg(std::env::current_exe()?).env("SUFFIXLAB_SIMD", simd_level()?);
    Ok(command)
}

/// The count in a finished profile. Zero means that callgrind did not find the function.
pub(crate) fn total(profile: &Path) -> Option<u64> {
    number_in(profile, "totals:")
        .or_else(|| number_in(profile, "summary:"))
        .filter(|&count| count > 0)
}

/// Callgrind counts only while this function runs, and finds it by its name.
#[unsafe(no_mangle)]
#[inline(never)]
pub(crate) fn suffixlab_counted_span(work: &mut dyn FnMut()) {
    std::hint::black_box(work)();
    // Not a tail call, which would look like a return.
    std::hint::black_box(());
}

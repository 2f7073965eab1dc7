//! The machine and the software, as a run records them.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use sha2::{Digest, Sha256};
use suffixlab_core::kit::Simd;
use suffixlab_results::{AdapterRecord, Machine, Software};
use suffixlab_system::processes::{glibc_version, huge_page_policy, own_executable};
use sysinfo::{CpuRefreshKind, System};

fn system_with_memory() -> Option<System> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    (system.total_memory() > 0).then_some(system)
}

pub(crate) fn describe() -> Result<Machine> {
    let mut system = system_with_memory();
    if let Some(system) = &mut system {
        system.refresh_cpu_list(CpuRefreshKind::nothing());
    }
    let cpu = system.as_ref().and_then(|system| system.cpus().first());
    Ok(Machine {
        cpu: cpu.map_or("unknown", |cpu| cpu.brand().trim()).into(),
        logical_cpus: std::thread::available_parallelism().map_or(1, usize::from),
        simd: Simd::selected()?.level().name().into(),
        memory_bytes: system.as_ref().map_or(0, System::total_memory),
        os: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.into()),
        huge_pages: huge_page_policy(),
    })
}

pub(crate) fn adapter_record(adapter: suffixlab_core::Adapter) -> AdapterRecord {
    let suffixlab_core::Adapter { name, backend, driver, is_software, .. } = adapter;
    AdapterRecord { name, backend, driver, is_software }
}

pub(crate) fn software(commit: Option<&str>) -> Software {
    Software {
        suffixlab_version: env!("CARGO_PKG_VERSION").into(),
        commit: commit.map(String::from),
        compiler: env!("SUFFIXLAB_COMPILER").into(),
        target: env!("SUFFIXLAB_TARGET").into(),
        libc: libc_version(),
        opt_level: env!("SUFFIXLAB_OPT_LEVEL").into(),
        debug_assertions: cfg!(debug_assertions),
        flags: env!("SUFFIXLAB_FLAGS").into(),
        c_flags: env!("SUFFIXLAB_C_FLAGS").into(),
        heap_counts_c: crate::heap::COUNTS_C,
        executable_sha256: own_executable().ok().and_then(|path| sha256_of_file(&path)),
    }
}

/// The hash of a regular file, if it can be read. A pipe is left alone, since reading empties it.
pub fn sha256_of_file(path: &Path) -> Option<String> {
    let mut file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    while let len @ 1.. = file.read(&mut buffer).ok()? {
        hasher.update(&buffer[..len]);
    }
    Some(hex::encode(hasher.finalize()))
}

/// Unless it is glibc, the C library is linked in or goes with the system's version.
fn libc_version() -> Option<String> {
    let of_system = || System::long_os_version().ok().map(|system| format!("that of {system}"));
    glibc_version().map(|version| format!("glibc {version}")).or_else(of_system)
}

/// The commit of the Git repository around the working folder, marked if a tracked file differs from it.
pub fn commit_here() -> Option<String> {
    let git = |arguments: &[&str]| {
        let output =
            Command::new("git").arg("--no-optional-locks").args(arguments).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    let commit = git(&["rev-parse", "--short=10", "HEAD"])?;
    let changes = git(&["status", "--porcelain", "--untracked-files=no"]).unwrap_or_default();
    Some(if changes.is_empty() { commit } else { commit + "-modified" })
}

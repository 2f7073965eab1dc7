//! This process and the system under it. Most of this is in Linux's `/proc`, and `None` elsewhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::memory::number_in;

/// Whether [`limit_memory`] can work.
pub const CAN_LIMIT_MEMORY: bool = cfg!(target_os = "linux");

/// A file of the Linux kernel. What another system has under that name means something else.
fn of_linux(path: &str) -> Option<&Path> {
    cfg!(target_os = "linux").then_some(Path::new(path))
}

/// The program that is running, to start it again.
pub fn own_executable() -> std::io::Result<PathBuf> {
    // On Linux this stays the running program even if its file is rebuilt meanwhile.
    match of_linux("/proc/self/exe") {
        Some(running) if running.exists() => Ok(running.into()),
        _ => std::env::current_exe(),
    }
}

/// Caps this process's writable memory. Linux only.
pub fn limit_memory(bytes: u64) -> std::io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        let bytes = bytes as _;
        // SAFETY: the argument is a valid `rlimit`.
        match unsafe {
            libc::setrlimit(libc::RLIMIT_DATA, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes })
        } {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        }
    }
    #[cfg(not(target_os = "linux"))]
    Err(std::io::Error::other(format!("a memory limit ({bytes} bytes) needs Linux")))
}

/// Asks Linux to kill this process first when memory runs out.
pub fn volunteer_for_oom_kill() {
    if let Some(score) = of_linux("/proc/self/oom_score_adj") {
        let _ = fs::write(score, "1000");
    }
}

/// How many processes Linux has killed for want of memory.
pub fn oom_kills() -> Option<u64> {
    number_in(of_linux("/proc/vmstat")?, "oom_kill ")
}

/// The most memory that this process has had resident. `ru_maxrss` can be the parent's instead.
pub fn peak_rss() -> Option<u64> {
    Some(number_in(of_linux("/proc/self/status")?, "VmHWM:")? * 1024)
}

/// When Linux gives huge pages: `always`, `madvise` or `never`.
pub fn huge_page_policy() -> Option<String> {
    let choices =
        fs::read_to_string(of_linux("/sys/kernel/mm/transparent_hugepage/enabled")?).ok()?;
    choices.split(['[', ']']).nth(1).map(String::from)
}

/// The glibc that this process runs with, which need not be the one that it was built with.
pub fn glibc_version() -> Option<String> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: glibc returns a constant string that ends in a zero.
    return Some(
        unsafe { std::ffi::CStr::from_ptr(libc::gnu_get_libc_version()) }.to_string_lossy().into(),
    );
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}

/// Names for the machine, for its present boot, and for the space in which process ids count.
#[cfg(target_os = "linux")]
pub fn whereabouts() -> [Vec<u8>; 3] {
    let contents = |path: &str| fs::read(path).unwrap_or_default();
    let container = fs::read_link("/proc/self/ns/pid").unwrap_or_default();
    [
        ["/proc/sys/kernel/hostname", "/etc/machine-id"].map(contents).concat(),
        contents("/proc/sys/kernel/random/boot_id"),
        container.into_os_string().into_encoded_bytes(),
    ]
}

/// Names for the machine, its boot and its space of process ids. Here the first stands for all.
#[cfg(not(target_os = "linux"))]
pub fn whereabouts() -> [Vec<u8>; 3] {
    std::array::from_fn(|_| sysinfo::System::host_name().unwrap_or_default().into())
}

/// When a running process started, on Linux.
pub fn start_of(id: u64) -> Option<u64> {
    let status = fs::read(of_linux(&format!("/proc/{id}/stat"))?).ok()?;
    let status = String::from_utf8_lossy(&status);
    // After the program's name come its state and, 19 fields later, its start.
    let mut fields = status.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|state| !["Z", "X"].contains(state))?;
    fields.nth(18)?.parse().ok()
}

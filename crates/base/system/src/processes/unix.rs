//! Processes on Linux and macOS. Without Linux's `/proc`, only a child's own group is seen.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

use libc::pid_t;

use super::{Ended, limit_memory};

/// Takes the child out of the terminal's group, so that Ctrl-C is not mistaken for a crash.
pub fn detach(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

/// A [detached](detach) child and whatever it starts.
pub struct Group(pid_t);

impl Group {
    /// That of a child which has just started.
    pub fn of(child: &Child) -> io::Result<Self> {
        Ok(Self(child.id() as pid_t))
    }

    /// Kills them all. Call it before waiting for the child, whose number is then given to another.
    pub fn kill(self) {
        kill(self.0);
    }
}

/// A program whose use of the machine is measured.
pub struct Watched(pid_t);

impl Watched {
    /// Starts `command`, with a cap on its writable memory if one is given.
    pub fn start(command: &mut Command, memory_limit: Option<u64>) -> io::Result<Self> {
        // With a hook the child is really forked, and starts from the few pages that we have written.
        // Without one it would borrow our address space, and its peak RSS would start from all of ours.
        // SAFETY: on Linux the hook makes one system call, and neither allocates nor locks.
        unsafe { command.pre_exec(move || memory_limit.map_or(Ok(()), limit_memory)) };
        Ok(Self(detach(command).spawn()?.id() as pid_t))
    }

    /// A function that returns when the program has ended.
    pub fn waiter(&self) -> io::Result<impl FnOnce() + Send + use<>> {
        let child = self.0;
        Ok(move || wait_for_end(child))
    }

    /// Kills the program if it still runs.
    pub fn finish(self) -> io::Result<Ended> {
        kill(self.0);
        // Reaping adds the child's counts to ours. Its own are closed to all but root once it has ended.
        let before = Traffic::now();
        let (raw_status, peak_rss) = reap(self.0)?;
        let traffic = before.and_then(Traffic::growth);
        Ok(Ended { raw_status, peak_rss: cfg!(target_os = "linux").then_some(peak_rss), traffic })
    }
}

/// The meaning of [`Ended::raw_status`].
pub fn exit_status(raw_status: i32) -> ExitStatus {
    ExitStatus::from_raw(raw_status)
}

/// Makes this process the parent of any descendant that loses its own, so that none gets away.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: no memory is involved.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
    }
}

/// The children of this process, then theirs, and so on.
#[cfg(target_os = "linux")]
pub(super) fn descendants() -> Vec<pid_t> {
    let all = with_parents();
    let mut family = vec![std::process::id() as pid_t];
    let mut next = 0;
    while let Some(&member) = family.get(next) {
        for &(pid, parent) in &all {
            if parent == member && !family.contains(&pid) {
                family.push(pid);
            }
        }
        next += 1;
    }
    family.split_off(1)
}

/// Every process, with its parent.
fn with_parents() -> Vec<(pid_t, pid_t)> {
    let read = |entry: io::Result<std::fs::DirEntry>| {
        let entry = entry.ok()?;
        let pid = entry.file_name().to_str()?.parse().ok()?;
        let stat = std::fs::read(entry.path().join("stat")).ok()?;
        // The name, in brackets, may hold any bytes. The state and the parent follow it.
        let after_name = stat.rsplit(|&byte| byte == b')').next()?;
        let parent = str::from_utf8(after_name).ok()?.split_whitespace().nth(1)?.parse().ok()?;
        Some((pid, parent))
    };
    std::fs::read_dir("/proc").into_iter().flatten().filter_map(read).collect()
}

/// Returns when `child` has ended. It stays unreaped, so its number is not given to another.
fn wait_for_end(child: pid_t) {
    loop {
        // SAFETY: zeros are a valid `siginfo_t`, which the call fills in.
        let outcome = unsafe {
            let mut info = std::mem::zeroed();
            libc::waitid(libc::P_PID, child as _, &mut info, libc::WEXITED | libc::WNOWAIT)
        };
        if outcome == 0 || io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
            return;
        }
    }
}

/// Kills an unreaped child, and the group that it leads, if any.
fn kill(child: pid_t) {
    // SAFETY: no memory is involved. The child is not reaped, so the number is still its own.
    unsafe {
        libc::killpg(child, libc::SIGKILL);
        libc::kill(child, libc::SIGKILL);
    }
}

/// The wait status of `child`, and the peak RSS in bytes of the largest process among it and the
/// descendants that it waited for.
fn reap(child: pid_t) -> io::Result<(i32, u64)> {
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live values of the right types.
    while unsafe { libc::wait4(child, &mut status, 0, &mut usage) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok((status, usage.ru_maxrss as u64 * 1024))
}

/// Kills what the program left running, a generation at a time: the dead leave their children to us.
pub fn kill_orphans() {
    let own = std::process::id() as pid_t;
    loop {
        let mut reaped_any = false;
        for (pid, parent) in with_parents() {
            if parent == own {
                kill(pid);
                reaped_any |= reap(pid).is_ok();
            }
        }
        if !reaped_any {
            return;
        }
    }
}

/// The bytes that this process and its reaped descendants have read and written.
struct Traffic {
    read: u64,
    written: u64,
    /// Asking is a read too, which the next answer includes.
    answer_len: u64,
}

impl Traffic {
    fn now() -> Option<Self> {
        let answer = std::fs::read_to_string("/proc/self/io").ok()?;
        let number =
            |key: &str| answer.lines().find_map(|line| line.strip_prefix(key)?.parse().ok());
        Some(Self {
            read: number("rchar: ")?,
            written: number("wchar: ")?,
            answer_len: answer.len() as u64,
        })
    }

    /// The bytes read and written since.
    fn growth(self) -> Option<[u64; 2]> {
        let now = Self::now()?;
        Some([
            now.read.checked_sub(self.read + self.answer_len)?,
            now.written.checked_sub(self.written)?,
        ])
    }
}

//! Signals.

use std::sync::atomic::AtomicBool;

/// The signals that ask a program to stop, but for those ignored at its start, as under `nohup`.
pub fn requests_to_stop() -> Vec<i32> {
    #[cfg(unix)]
    let signals = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP]
        .into_iter()
        .filter(|&signal| !is_ignored(signal));
    // Ctrl-C and Ctrl-Break, as the C library numbers them.
    #[cfg(windows)]
    let signals = [2, 21].into_iter();
    signals.collect()
}

#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads the old.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Makes a write past the shell's limit on file sizes an error, where it would kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal installs no code of ours.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}

/// Turns an abort into "out of memory" and exit code 2 if `was_refused` is set by then. Windows
/// lets nothing run at an abort, so there Rust's own message stands.
pub fn exit_on_abort_if(was_refused: &'static AtomicBool) {
    #[cfg(unix)]
    {
        static FLAG: std::sync::OnceLock<&AtomicBool> = std::sync::OnceLock::new();
        extern "C" fn on_abort(_: libc::c_int) {
            const MESSAGE: &str = "error: out of memory: the system refused a block\n";
            if FLAG.get().is_some_and(|flag| flag.load(std::sync::atomic::Ordering::Relaxed)) {
                // SAFETY: both calls are allowed in a signal handler, and the message has this length.
                unsafe {
                    libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
                    libc::_exit(2);
                }
            }
        }
        FLAG.get_or_init(|| was_refused);
        let handler = on_abort as extern "C" fn(libc::c_int) as libc::sighandler_t;
        // SAFETY: the handler takes no lock and allocates nothing. If it returns, the abort goes on.
        unsafe { libc::signal(libc::SIGABRT, handler) };
    }
    #[cfg(not(unix))]
    let _ = was_refused;
}

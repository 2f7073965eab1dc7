//! Runs work without the interpreter's lock, and turns every failure into an exception.

use std::any::Any;
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use suffixlab::Error;
use suffixlab::unstable::stoppable;

/// That of a main thread on Linux.
const STACK: usize = 8 << 20;

/// Work on fewer symbols or patterns is over before a user can interrupt it, and is not worth a thread.
const SHORT: usize = 1 << 14;

/// Signals are looked for this often.
const GLANCE: Duration = Duration::from_millis(50);

/// Runs short `work` while other Python threads go on.
pub(crate) fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).map_err(of_panic)?.map_err(exception)
}

/// Runs `work` on `len` symbols or patterns, with up to `threads` threads.
pub(crate) fn on_items<T: Send>(
    py: Python,
    len: usize,
    threads: usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    // A thread keeps its pool. The caller's would wait for it forever in a forked child.
    if len < SHORT && threads <= 1 { detached(py, work) } else { interruptible(py, work) }
}

/// Runs `work` so that Ctrl-C stops it.
pub(crate) fn interruptible<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    watched(py, &|| Ok(()), work)
}

/// The same, and calls `glance` now and then, whose exception stops it too. Python runs signal
/// handlers only on its main thread, so the work gets a thread of its own.
pub(crate) fn watched<T: Send>(
    py: Python,
    glance: &dyn Fn() -> PyResult<()>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let stop = Arc::new(AtomicBool::new(false));
    thread::scope(|scope| {
        let (alive, mut ending) = mpsc::channel::<()>();
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || {
            let _alive = alive;
            stoppable(&stop, work)
        })?;
        let mut interruption = Ok(());
        while interruption.is_ok() {
            let ending = &mut ending;
            if py.detach(move || ending.recv_timeout(GLANCE)) != Err(RecvTimeoutError::Timeout) {
                break;
            }
            interruption = py.check_signals().and_then(|()| glance());
        }
        stop.store(interruption.is_err(), Ordering::Relaxed);
        let outcome = py.detach(|| worker.join());
        interruption?;
        outcome.map_err(of_panic)?.map_err(exception)
    })
}

/// PyO3's own exception for a panic would pass `except Exception`.
fn of_panic(payload: Box<dyn Any + Send>) -> PyErr {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    PyRuntimeError::new_err(format!("a bug in suffixlab: {message}"))
}

pub(crate) fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory(_) => PyMemoryError::new_err(message),
        Error::Invalid(_) | Error::TooLong { .. } | Error::Damaged(_) => {
            PyValueError::new_err(message)
        }
        // Given the code, Python picks the subclass, such as `FileNotFoundError`, and shows the code itself.
        Error::Io { code: Some(code), .. } => {
            let message = message.replace(&format!(" (os error {code})"), "");
            if cfg!(windows) {
                // Its codes are not `errno`'s. Python translates one that comes fourth.
                return PyOSError::new_err((0, message, None::<&str>, code));
            }
            PyOSError::new_err((code, message))
        }
        Error::Io { kind: ErrorKind::StorageFull, .. } => {
            PyOSError::new_err((libc::ENOSPC, message))
        }
        _ => PyRuntimeError::new_err(message),
    }
}

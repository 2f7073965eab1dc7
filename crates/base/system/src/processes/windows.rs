//! Processes on Windows, where a *job* holds a process and whatever it starts. `unix.rs` says more
//! about each item.

use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
use std::os::windows::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::ptr::null;

use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject, TerminateJobObject,
};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, GetCurrentProcess, INFINITE, WaitForSingleObject,
};

use super::{Ended, limit_memory};

/// Takes the child out of the console's group, so that Ctrl-C is not mistaken for a crash.
pub fn detach(command: &mut Command) -> &mut Command {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP)
}

/// A child and whatever it starts. They die with this process at the latest.
pub struct Group(OwnedHandle);

impl Group {
    /// That of a child which has just started.
    pub fn of(child: &Child) -> io::Result<Self> {
        let group = Self::empty()?;
        // This fails for a child that has ended already, and so needs no killing.
        group.admit(child.as_raw_handle());
        Ok(group)
    }

    fn empty() -> io::Result<Self> {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
        // SAFETY: a job needs neither rights nor a name, and a handle that is not null is ours to
        // close. `limits` has the class and the size given.
        unsafe {
            let job = CreateJobObjectW(null(), null());
            if job.is_null() {
                return Err(io::Error::last_os_error());
            }
            let group = Self(OwnedHandle::from_raw_handle(job));
            if SetInformationJobObject(job, class, (&raw const limits).cast(), size) == 0 {
                return Err(io::Error::last_os_error());
            }
            Ok(group)
        }
    }

    fn admit(&self, process: RawHandle) {
        // SAFETY: the job is open, and a bad handle of a process only makes the call fail.
        unsafe { AssignProcessToJobObject(self.0.as_raw_handle(), process) };
    }

    /// Kills them all.
    pub fn kill(self) {
        // SAFETY: the job is open.
        unsafe { TerminateJobObject(self.0.as_raw_handle(), 1) };
    }
}

/// A program whose time is measured.
pub struct Watched {
    child: Child,
    group: Group,
}

impl Watched {
    /// Starts `command`. A memory limit is an error.
    pub fn start(command: &mut Command, memory_limit: Option<u64>) -> io::Result<Self> {
        memory_limit.map_or(Ok(()), limit_memory)?;
        let child = detach(command).spawn()?;
        Ok(Self { group: Group::of(&child)?, child })
    }

    /// A function that returns when the program has ended.
    pub fn waiter(&self) -> io::Result<impl FnOnce() + Send + use<>> {
        let process = self.child.as_handle().try_clone_to_owned()?;
        Ok(move || {
            // SAFETY: the handle is this function's own.
            unsafe { WaitForSingleObject(process.as_raw_handle(), INFINITE) };
        })
    }

    /// Kills the program if it still runs.
    pub fn finish(mut self) -> io::Result<Ended> {
        self.group.kill();
        // It may have exited already.
        let _ = self.child.kill();
        let raw_status = self.child.wait()?.code().ok_or(io::ErrorKind::InvalidData)?;
        Ok(Ended { raw_status, peak_rss: None, traffic: None })
    }
}

/// The meaning of [`Ended::raw_status`].
pub fn exit_status(raw_status: i32) -> ExitStatus {
    ExitStatus::from_raw(raw_status.cast_unsigned())
}

/// Makes every descendant die with this process, even one that starts before its parent has a [`Group`].
pub fn adopt_orphans() {
    if let Ok(group) = Group::empty() {
        // SAFETY: the call has no preconditions.
        group.admit(unsafe { GetCurrentProcess() });
        // Closing the job would kill this process too.
        std::mem::forget(group);
    }
}

/// They die when this process ends.
pub fn kill_orphans() {}

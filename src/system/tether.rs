//! Runs a program that ends, with all that it has started, when we drop it or when our process ends in any way.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

pub struct Tethered {
    child: Child,
    /// The system ends every process of this job when its handle is closed.
    #[cfg(windows)]
    job: Option<std::os::windows::io::OwnedHandle>,
}

impl Tethered {
    /// The program prints nothing, and keeps its temporary files in `scratch`.
    pub fn start(program: &Path, arguments: &[OsString], scratch: &Path) -> io::Result<Tethered> {
        let mut command = command_for(program);
        command.args(arguments).current_dir(scratch).env("TMPDIR", scratch);
        let child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Tethered {
            #[cfg(windows)]
            job: job_holding(&child),
            child,
        })
    }

    /// Gives nothing while the program runs.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }
}

impl Drop for Tethered {
    fn drop(&mut self) {
        #[cfg(windows)]
        if self.job.take().is_none() {
            let _ = self.child.kill();
        }
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}

/// A shell waits for the end of a pipe that only we hold open, and then kills its own group of processes.
#[cfg(unix)]
fn command_for(program: &Path) -> Command {
    const WATCHER: &str = r#"exec 3<&0; (read -r _ <&3; kill -s KILL 0) & "$@" </dev/null 3<&-"#;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", WATCHER, "mpn"]).arg(program);
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}

#[cfg(windows)]
fn command_for(program: &Path) -> Command {
    Command::new(program)
}

#[cfg(windows)]
fn job_holding(child: &Child) -> Option<std::os::windows::io::OwnedHandle> {
    use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
    use std::ptr;

    use windows_sys::Win32::System::JobObjects::{
        AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
        JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation, SetInformationJobObject,
    };

    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
    let (stated, size) = (ptr::from_ref(&limits).cast(), size_of_val(&limits) as u32);
    // SAFETY: The new handle is ours alone, the limits outlive the call, and the child keeps its own handle open.
    unsafe {
        let job = HandleOrNull::from_raw_handle(CreateJobObjectW(ptr::null(), ptr::null()));
        let job = OwnedHandle::try_from(job).ok()?;
        let handle = job.as_raw_handle();
        let holds = SetInformationJobObject(handle, JobObjectExtendedLimitInformation, stated, size) != 0
            && AssignProcessToJobObject(handle, child.as_raw_handle()) != 0;
        holds.then_some(job)
    }
}

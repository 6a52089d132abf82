//! Children that cannot outlive us.

use std::io;
use std::process::{Child, Command};
use std::thread;
use std::time::{Duration, Instant};

/// How long a child gets to finish by itself.
pub(super) const GRACE: Duration = Duration::from_millis(500);

/// Waits until `done`, for at most `time`.
pub(super) fn wait_until(time: Duration, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() && start.elapsed() < time {
        thread::sleep(
            (start.elapsed() / 8).clamp(Duration::from_micros(50), Duration::from_millis(5)),
        );
    }
}

/// A shell that kills its process group when its input closes. That happens however we end, so
/// nothing in the group is left behind, even after an interrupt.
pub(super) struct Group {
    guard: Option<Child>,
    script: &'static str,
}

impl Group {
    pub fn new() -> Self {
        Group { guard: None, script: "read line; kill -s KILL 0" }
    }

    /// One whose members get a second to end what they started. MiniZinc puts its solver in another
    /// group, and stops it only if it is asked to stop itself.
    pub fn gentle() -> Self {
        Group {
            guard: None,
            script: "trap '' TERM; read line; kill -s TERM 0; sleep 1; kill -s KILL 0",
        }
    }

    /// Starts a command in the group.
    #[cfg(unix)]
    pub fn spawn(&mut self, mut command: Command) -> io::Result<Child> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;
        let guard = match self.guard.take() {
            Some(guard) => guard,
            None => {
                let mut guard = Command::new("/bin/sh");
                guard.args(["-c", self.script]).process_group(0);
                guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?
            }
        };
        command.process_group(self.guard.insert(guard).id().cast_signed()).spawn()
    }

    #[cfg(not(unix))]
    pub fn spawn(&mut self, mut command: Command) -> io::Result<Child> {
        command.spawn()
    }

    pub fn kill(&mut self) {
        // Waiting closes its input first.
        _ = self.guard.take().map(|mut guard| guard.wait());
    }

    /// The same without waiting for the end.
    pub fn release(&mut self) {
        if let Some(mut guard) = self.guard.take() {
            drop(guard.stdin.take());
            _ = thread::Builder::new().spawn(move || guard.wait());
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.release();
    }
}

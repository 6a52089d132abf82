//! A place to run one command at a time to its end: a folder for its input, and a process group.

use super::group::{GRACE, Group, wait_until};
use super::log::{Tail, excerpt};
use crate::Fault;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fs, thread};
use tempfile::TempDir;

const LONGEST_OUTPUT: u64 = 64 << 20;

pub(super) struct Bench {
    group: Group,
    folder: TempDir,
    /// How long the last command that ended took.
    pub took: Duration,
}

/// A command that has ended.
pub(super) struct Ended {
    pub status: ExitStatus,
    pub output: String,
    pub errors: String,
}

impl Ended {
    pub fn is_clean(&self) -> bool {
        self.status.success() && !self.output.contains("=====ERROR=====")
    }

    /// Its standard error, or its output if that is all that it wrote.
    pub fn log(&self) -> &str {
        if self.errors.is_empty() { self.output.trim() } else { &self.errors }
    }

    pub fn last_words(&self) -> String {
        match self.log() {
            "" => format!("ended with {}", self.status),
            log => format!("ended with {}, after: {}", self.status, excerpt(log)),
        }
    }
}

fn cannot_start(what: &str) -> impl Fn(io::Error) -> Fault {
    move |error| Fault::CannotStart(format!("{what}: {error}"))
}

impl Bench {
    pub fn new() -> Result<Bench, Fault> {
        let folder = tempfile::Builder::new().prefix("equipoise-").tempdir();
        Ok(Bench {
            group: Group::gentle(),
            took: Duration::ZERO,
            folder: folder.map_err(cannot_start("no temporary folder"))?,
        })
    }

    /// Writes a file, and gives its path.
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf, Fault> {
        let path = self.folder.path().join(name);
        // Replacing a file's content makes some file systems wait for the disk.
        _ = fs::remove_file(&path);
        fs::write(&path, text).map_err(cannot_start("cannot write the model")).map(|()| path)
    }

    pub fn run(&mut self, mut command: Command, time: Duration) -> Result<Ended, Fault> {
        let program = format!("cannot run {}", command.get_program().display());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = self.group.spawn(command).map_err(cannot_start(&program))?;
        let (output, complaints, errors) =
            (child.stdout.take(), child.stderr.take(), Tail::default());
        let ((sender, receiver), seen) = (mpsc::channel(), errors.clone());
        let readers = thread::Builder::new().spawn(move || {
            let mut bytes = Vec::new();
            _ = output.map(|output| output.take(LONGEST_OUTPUT).read_to_end(&mut bytes));
            _ = sender.send(bytes);
        });
        let reader = readers.and_then(|_| {
            thread::Builder::new().spawn(move || complaints.map(|log| seen.follow(log)))
        });
        let reader = reader.map_err(cannot_start("no thread"))?;

        let (start, mut bytes, mut status) = (Instant::now(), None, None);
        while let Some(left) =
            time.checked_sub(start.elapsed()).filter(|_| bytes.is_none() && status.is_none())
        {
            bytes = receiver.recv_timeout(left.min(GRACE)).ok();
            status = child.try_wait().ok().flatten();
        }
        let is_endless = bytes.as_ref().is_some_and(|bytes| bytes.len() as u64 == LONGEST_OUTPUT);
        if !is_endless {
            wait_until(time.saturating_sub(start.elapsed()), || {
                status = child.try_wait().ok().flatten();
                status.is_some()
            });
            wait_until(if status.is_some() { GRACE } else { Duration::ZERO }, || {
                reader.is_finished()
            });
        }
        // What it started may still hold the pipes open.
        if status.is_none() || bytes.is_none() || !reader.is_finished() {
            self.group.release();
            wait_until(2 * GRACE, || !matches!(child.try_wait(), Ok(None)));
            _ = child.kill();
            _ = child.wait();
        }
        if is_endless {
            return Err(Fault::Malformed(format!(
                "more than {} MiB of output",
                LONGEST_OUTPUT >> 20
            )));
        }
        let status =
            status.ok_or_else(|| Fault::Timeout(format!("no answer within {time:.1?}")))?;
        self.took = start.elapsed();
        let bytes = bytes.or_else(|| receiver.recv_timeout(4 * GRACE).ok()).unwrap_or_default();
        let folder = format!("{}{}", self.folder.path().display(), std::path::MAIN_SEPARATOR);
        Ok(Ended {
            status,
            output: String::from_utf8_lossy(&bytes).into(),
            errors: errors.take().replace(&folder, ""),
        })
    }
}

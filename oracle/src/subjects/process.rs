//! A child that is spoken to in lines, and can neither block us, fill us nor outlive us.

use super::group::{GRACE, Group, wait_until};
use super::log::{Tail, excerpt};
use super::shell;
use crate::Fault;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const LONGEST_ANSWER: u64 = 64 << 20;

/// Sends on each line that starts with `{`. The other lines are logs.
fn read_answers(output: impl Read, answers: &SyncSender<Result<String, Fault>>, logs: &Tail) {
    let (mut output, mut line) = (BufReader::new(output), Vec::new());
    while let Ok(1..) = output.by_ref().take(LONGEST_ANSWER).read_until(b'\n', &mut line) {
        let text = line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&line).trim_ascii();
        if line.len() as u64 == LONGEST_ANSWER {
            let cause = format!("a line of more than {} MiB", LONGEST_ANSWER >> 20);
            _ = answers.send(Err(Fault::Malformed(cause)));
            return;
        } else if !text.starts_with(b"{") {
            logs.push(&line);
        } else if answers.send(Ok(String::from_utf8_lossy(text).into_owned())).is_err() {
            return;
        }
        line.clear();
    }
}

pub(super) struct Process {
    child: Child,
    group: Group,
    questions: Option<Sender<String>>,
    /// Never contended: the lock only lets a `Solver` be shared between threads.
    answers: Mutex<Receiver<Result<String, Fault>>>,
    logs: Tail,
    errors: Tail,
    error_reader: JoinHandle<()>,
}

impl Process {
    pub fn start(command: &str) -> io::Result<Process> {
        let (mut group, mut shell) = (Group::new(), shell::command(command));
        let ((input, mut to_child), (from_child, output)) = (io::pipe()?, io::pipe()?);
        let (complaints, error_output) = io::pipe()?;
        let (questions, to_write) = mpsc::channel::<String>();
        let (answered, answers) = mpsc::sync_channel(1);
        let (logs, errors) = (Tail::default(), Tail::default());
        let (seen_logs, seen_errors) = (logs.clone(), errors.clone());
        thread::Builder::new().spawn(move || {
            to_write.iter().try_for_each(|line| to_child.write_all(line.as_bytes()))
        })?;
        thread::Builder::new().spawn(move || read_answers(from_child, &answered, &seen_logs))?;
        let error_reader = thread::Builder::new().spawn(move || seen_errors.follow(complaints))?;
        let answers = Mutex::new(answers);
        shell.stdin(input).stdout(output).stderr(error_output);
        let child = group.spawn(shell)?;
        Ok(Process {
            child,
            group,
            questions: Some(questions),
            answers,
            logs,
            errors,
            error_reader,
        })
    }

    /// Writes a line and reads the answer. After a fault the process is dead.
    pub fn ask(&mut self, line: String, time: Duration) -> Result<String, Fault> {
        let answer = self.exchange(line, time);
        if answer.is_err() {
            self.kill();
        }
        answer
    }

    fn exchange(&mut self, line: String, time: Duration) -> Result<String, Fault> {
        if self.answers().try_recv().is_ok() {
            return Err(Fault::Malformed("more answers than there were cases".into()));
        }
        self.logs.take();
        // If it no longer reads, that shows below as a crash or a hang.
        _ = self.questions.as_ref().map(|questions| questions.send(line + "\n"));
        let (start, mut exited) = (Instant::now(), false);
        while let Some(left) = time.checked_sub(start.elapsed()) {
            match self.answers().recv_timeout(left.min(GRACE)) {
                Ok(answer) => return answer,
                // A process that it started may hold the pipe open after it has gone.
                Err(RecvTimeoutError::Timeout) if !exited => exited = self.status().is_some(),
                Err(_) => return Err(Fault::Crash(self.last_words())),
            }
        }
        Err(match self.logs.take() {
            logs if logs.is_empty() => {
                Fault::Timeout("no answer in time; is the output flushed?".into())
            }
            logs => Fault::Rambled(format!("no JSON object in time, but: {}", excerpt(&logs))),
        })
    }

    fn answers(&mut self) -> &Receiver<Result<String, Fault>> {
        self.answers.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn status(&mut self) -> Option<ExitStatus> {
        self.child.try_wait().ok().flatten()
    }

    /// Whether it ends by itself within this time.
    pub fn exits_within(&mut self, time: Duration) -> bool {
        wait_until(time, || self.status().is_some());
        self.status().is_some()
    }

    fn last_words(&mut self) -> String {
        self.exits_within(GRACE);
        let end = self
            .status()
            .map_or("closed its output".into(), |status| format!("ended with {status}"));
        self.kill();
        wait_until(GRACE, || self.error_reader.is_finished());
        match [self.errors.take(), self.logs.take()].into_iter().find(|text| !text.is_empty()) {
            Some(text) => format!("{end}, after: {}", excerpt(&text)),
            None => end,
        }
    }

    pub fn kill(&mut self) {
        self.group.kill();
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.questions = None;
        self.exits_within(2 * GRACE);
        self.kill();
    }
}

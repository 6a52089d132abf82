//! The running copies of one command, lent to one thread at a time and restarted after a fault.

use super::patience::Patience;
use super::process::Process;
use crate::Fault;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub(super) struct Pool {
    command: String,
    timeout: Duration,
    copies: usize,
    state: Mutex<State>,
    returned: Condvar,
}

#[derive(Default)]
struct State {
    idle: Vec<Process>,
    lent: usize,
    patience: Patience,
    /// Whether it is known to wait for input.
    starts: bool,
}

impl Pool {
    pub fn new(command: &str, timeout: Duration, copies: usize) -> Arc<Pool> {
        let (state, returned) = Default::default();
        Arc::new(Pool { command: command.into(), timeout, copies: copies.max(1), state, returned })
    }

    pub fn with_timeout(&self, timeout: Duration) -> Arc<Pool> {
        Pool::new(&self.command, timeout, self.copies)
    }

    pub fn with_copies(&self, copies: usize) -> Arc<Pool> {
        Pool::new(&self.command, self.timeout, copies)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        super::lock(&self.state)
    }

    pub fn lend(self: &Arc<Self>) -> Loan {
        let state = self.returned.wait_while(self.state(), |state| state.lent >= self.copies);
        let mut state = state.unwrap_or_else(PoisonError::into_inner);
        state.lent += 1;
        Loan { pool: Arc::clone(self), process: state.idle.pop() }
    }

    fn start(&self) -> Result<Process, Fault> {
        Process::start(&self.command).map_err(|error| Fault::CannotStart(error.to_string()))
    }

    /// A command that dies before its first answer cannot start if it also dies with no input.
    fn diagnose(&self, words: String, lived: Duration) -> Fault {
        let known = self.state().starts;
        let wait = self.timeout.min(3 * lived + Duration::from_millis(300));
        if !known && self.start().is_ok_and(|mut process| process.exits_within(wait)) {
            return Fault::CannotStart(format!("`{}` {words}", self.command));
        }
        self.state().starts = true;
        Fault::Crash(words)
    }
}

/// The right to one copy.
pub(super) struct Loan {
    pool: Arc<Pool>,
    process: Option<Process>,
}

impl Loan {
    /// Writes a line, and has `read` make sense of the answer.
    pub fn ask<T>(
        &mut self,
        line: String,
        read: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, Fault> {
        let (pool, start) = (&self.pool, Instant::now());
        let mut process = self.process.take().map_or_else(|| pool.start(), Ok)?;
        let time = pool.state().patience.time(pool.timeout, Duration::from_millis(500));
        let text = process.ask(line, time).map_err(|fault| match fault {
            Fault::Crash(words) => pool.diagnose(words, start.elapsed()),
            Fault::Timeout(_) | Fault::Rambled(_) => {
                pool.state().patience.hung();
                fault
            }
            _ => fault,
        })?;
        let mut state = pool.state();
        state.starts = true;
        state.patience.answered(start.elapsed());
        drop(state);
        match read(&text) {
            Ok(answer) => {
                self.process = Some(process);
                Ok(answer)
            }
            Err(cause) => {
                process.kill();
                Err(Fault::Malformed(format!("{cause}, in: {text:.400}")))
            }
        }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        let mut state = self.pool.state();
        state.idle.extend(self.process.take());
        state.lent -= 1;
        self.pool.returned.notify_one();
    }
}

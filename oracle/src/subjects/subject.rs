//! The propagator under test.

use crate::model::text::printable;
use crate::{Answer, Case};
use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// A propagator under test. Any closure from a [`Case`] to an [`Answer`] is one.
///
/// One that keeps state also writes `narrow`, `push` and `pop`, and dives then catch state that is
/// not restored. A panic is reported as a crash. A subject in this process cannot be interrupted:
/// if it hangs, its case is printed. As a [`Solver`](crate::Solver), it is stopped and the run goes on.
pub trait Subject {
    /// Starts afresh: posts the constraint, on `case.root` first if there is one, and propagates.
    fn post(&mut self, case: &Case) -> Result<Answer, Fault>;

    /// Narrows the current state to `case.domains`, which lie within it, and propagates.
    /// After a failure, only `pop` or `post` follows.
    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.post(case)
    }

    /// Saves the current state.
    fn push(&mut self) {}

    /// Goes back to the state saved last.
    fn pop(&mut self) {}

    /// Hears of cases that are about to be posted, for work that is quicker on many at once.
    fn prepare(&mut self, _cases: &[Case]) {}
}

impl<F: FnMut(&Case) -> Answer> Subject for F {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        Ok(self(case))
    }
}

/// Why a subject gave no answer. Each holds a description.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// It died, or reported an error.
    Crash(String),
    /// It said nothing in the time allowed.
    Timeout(String),
    /// It said something that is no answer.
    Malformed(String),
    /// It said things that are no answer until the time ran out.
    Rambled(String),
    /// It cannot be started, which ends the run.
    CannotStart(String),
    /// It says that it does not have the constraint of this name. That is no finding.
    Lacks(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(self.text()))
    }
}

impl Fault {
    pub(crate) fn text(&self) -> &str {
        let (Fault::Crash(text)
        | Fault::Timeout(text)
        | Fault::Malformed(text)
        | Fault::Rambled(text)
        | Fault::CannotStart(text)
        | Fault::Lacks(text)) = self;
        text
    }
}

impl std::error::Error for Fault {}

thread_local! {
    static INSIDE_SUBJECT: Cell<bool> = const { Cell::new(false) };
    static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Calls a subject. Its panic becomes a crash and is not printed; other panics print as before.
pub(crate) fn guarded<T>(call: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if INSIDE_SUBJECT.get() {
                LAST_PANIC.set(info.to_string().replacen(":\n", ": ", 1));
            } else {
                previous(info);
            }
        }));
    });
    let outer = INSIDE_SUBJECT.replace(true);
    super::watch::cross();
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    super::watch::cross();
    INSIDE_SUBJECT.set(outer);
    result.unwrap_or_else(|_| {
        let message = LAST_PANIC.take();
        Err(Fault::Crash(if message.is_empty() { "panicked".into() } else { message }))
    })
}

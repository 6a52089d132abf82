//! What is under test: a propagator in this process, a command behind the line protocol, or a whole
//! solver behind MiniZinc or FlatZinc.

mod bench;
mod black_box;
mod group;
mod judge;
mod lines;
pub(crate) mod log;
mod minizinc;
mod patience;
mod pool;
mod process;
pub(crate) mod shell;
mod subject;
pub(crate) mod watch;

pub use black_box::BlackBox;
pub use judge::Judge;
pub(crate) use judge::Ruling;
pub use lines::{Reference, Solver};
pub(crate) use subject::guarded;
pub use subject::{Fault, Subject};

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A subject's panic is a finding, so a lock that it poisoned is still used.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

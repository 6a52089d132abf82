//! The `equipoise` command: propagate cases, ask an oracle about them, or check a solver.

mod answer;
mod args;
mod check;
mod constraints;
mod input;
mod report;
mod subject;

use args::{Arguments, Command};
use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why the command ends with exit code 2.
enum Error {
    Said(String),
    /// Whoever read the output has gone, and needs no message.
    Unread,
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Error::Said(message)
    }
}

/// An error in writing the output.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Error::Unread,
            _ => Error::Said(format!("cannot write the output: {error}")),
        }
    }
}

/// Prints a line on standard error, which may be closed.
fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "equipoise: {message}");
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Propagate(arguments) => answer::propagate(&arguments),
        Command::Oracle(arguments) => answer::oracle(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Constraints(arguments) => constraints::list(&arguments),
    };
    result.unwrap_or_else(|error| {
        if let Error::Said(message) = error {
            tell(message);
        }
        ExitCode::from(2)
    })
}

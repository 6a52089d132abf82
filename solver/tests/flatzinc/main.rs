//! `fzn-equipoise` on FlatZinc files: the whole format, searches, missing bounds and known faults.

mod bounds;
mod faults;
mod format;
mod plain;
mod searches;

use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

const COMPLETE: &str = "==========\n";
const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";

#[derive(Debug)]
struct Run {
    code: i32,
    output: String,
    errors: String,
}

/// The time limit only turns a hang into a failure.
fn run(flags: &str, model: &str) -> Run {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("flatzinc-{}-{}", process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, model).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_fzn-equipoise"));
    let done = command.args(["-t", "60000"]).args(flags.split_whitespace()).arg(&path).output();
    fs::remove_file(path).unwrap();
    let (done, text) = (done.unwrap(), |bytes| String::from_utf8(bytes).unwrap());
    Run { code: done.status.code().unwrap(), output: text(done.stdout), errors: text(done.stderr) }
}

/// The output of a run without an error or a warning.
fn solve(flags: &str, model: &str) -> String {
    let run = run(flags, model);
    assert_eq!((run.code, &*run.errors), (0, ""), "{model}");
    run.output
}

impl Run {
    fn is_proof(&self) -> bool {
        self.output.contains(COMPLETE) || self.output.contains(UNSATISFIABLE)
    }

    fn solutions(&self) -> usize {
        self.output.matches("----------\n").count()
    }
}

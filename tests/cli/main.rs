//! The command, run as a user runs it.

mod answers;
#[cfg(unix)]
mod black_boxes;
mod check;
mod manual;
#[cfg(unix)]
mod solvers;

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/cases.jsonl");
const PROGRAM: &str = env!("CARGO_BIN_EXE_equipoise");

#[derive(Debug)]
struct Run {
    code: Option<i32>,
    output: String,
    errors: String,
}

impl Run {
    fn lines(&self) -> Vec<Value> {
        self.output.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.output).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The kinds of the findings in a JSON report.
    fn kinds(&self) -> Vec<String> {
        let report = self.json();
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|f| f["kind"].as_str().unwrap().into())
            .collect()
    }
}

/// An empty directory named after the running test.
fn scratch() -> PathBuf {
    let name = std::thread::current().name().unwrap().replace(':', "-");
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
    _ = std::fs::remove_dir_all(&directory);
    std::fs::create_dir_all(&directory).unwrap();
    directory
}

/// A command that runs in `directory` with `equipoise` on its path.
fn command(program: &str, directory: &Path) -> Command {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = Path::new(PROGRAM)
        .parent()
        .map(PathBuf::from)
        .into_iter()
        .chain(std::env::split_paths(&inherited));
    let mut command = Command::new(program);
    command.current_dir(directory).env("PATH", std::env::join_paths(path).unwrap());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let result = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: result.status.code(), output: text(result.stdout), errors: text(result.stderr) }
}

/// Runs `equipoise` with the words of `arguments`, and then `more` as they are.
fn run_in(directory: &Path, arguments: &str, more: &[&str], input: &str) -> Run {
    finish(
        command(PROGRAM, directory).args(arguments.split_whitespace()).args(more),
        input.as_bytes(),
    )
}

fn run(arguments: &str, more: &[&str], input: &str) -> Run {
    run_in(&scratch(), arguments, more, input)
}

//! Talking to another program, a line at a time.

use super::Input;
use equipoise::Constraint;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

/// A case as the command reads it.
pub fn case_line(constraint: Constraint, input: &Input) -> String {
    let x: Vec<_> =
        input.lo.iter().zip(&input.hi).map(|(lo, hi)| format!("[{lo}, {hi}]")).collect();
    let scale = constraint.scale.map_or(String::new(), |scale| format!("\"scale\": {scale}, "));
    let Input { sum, cost, .. } = input;
    format!(
        "{{\"constraint\": \"{}\", {scale}\"x\": [{}], \"sum\": [{}, {}], \"cost\": [{}, {}]}}\n",
        constraint.measure,
        x.join(", "),
        sum.lo,
        sum.hi,
        cost.lo,
        cost.hi,
    )
}

/// A program that answers a line with a line.
pub struct Peer {
    pub child: Child,
    answers: BufReader<ChildStdout>,
}

impl Peer {
    pub fn start(command: &mut Command) -> Peer {
        let started = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        Peer { answers: BufReader::new(child.stdout.take().unwrap()), child }
    }

    pub fn ask(&mut self, line: &str) -> String {
        self.child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        let mut answer = String::new();
        assert!(self.answers.read_line(&mut answer).unwrap() > 0, "the program gave no answer");
        answer
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        self.child.wait().unwrap();
    }
}

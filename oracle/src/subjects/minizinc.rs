//! A solver that MiniZinc knows, and the short cut past the compiler.
//!
//! Starting the compiler takes some twenty times as long as solving a small model. So many cases are
//! compiled together, and each goes straight to the solver's executable, as does a later case with the
//! same calls and narrower domains. Only a right answer counts that way: any other is asked of
//! `minizinc` itself.

use super::bench::{Bench, Ended};
use super::lock;
use crate::format::compiled::Compiled;
use crate::format::minizinc::Typed;
use crate::format::solutions;
use crate::oracles::listing::flaw;
use crate::{Answer, Budget, Case, Enumerate, Fault};
use serde_json::Value;
use std::collections::VecDeque;
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// So many compiled cases are kept for each core.
const KEPT: usize = 64;
/// The short cut is given up when it has gone wrong so many times in a row.
const MOST_MISSES: u32 = 50;
/// A slower answer is left to `minizinc`.
const SHORT_CUT_TIME: Duration = Duration::from_secs(1);
const ENUMERATION: Budget = Budget::new(20_000_000);

pub(super) struct MiniZinc {
    solver: String,
    /// The standard flags that it takes.
    flags: Vec<String>,
    executable: Option<String>,
    compiled: Mutex<VecDeque<Arc<Compiled>>>,
    misses: AtomicU32,
}

impl MiniZinc {
    pub fn find(solver: &str, bench: &mut Bench) -> Result<MiniZinc, Fault> {
        let mut command = Command::new("minizinc");
        command.args(["--solver-json", solver]);
        let ended = bench
            .run(command, Duration::from_secs(60))
            .map_err(|fault| Fault::CannotStart(fault.to_string()))?;
        let config: Value = serde_json::from_str(&ended.output)
            .ok()
            .filter(|_| ended.is_clean())
            .ok_or_else(|| {
            let first = ended.log().lines().next().unwrap_or_default();
            Fault::CannotStart(format!(
                "MiniZinc has no solver `{solver}` ({first}); see `minizinc --solvers`"
            ))
        })?;
        let flags = config["stdFlags"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let executable =
            config["extraInfo"]["executable"].as_str().or(config["executable"].as_str());
        Ok(MiniZinc {
            solver: solver.into(),
            flags: flags.map(String::from).collect(),
            executable: executable.filter(|_| config["supportsFzn"] != false).map(String::from),
            compiled: Mutex::default(),
            misses: AtomicU32::new(0),
        })
    }

    pub fn takes(&self, flag: &str) -> bool {
        self.flags.iter().any(|known| known == flag)
    }

    /// Runs `minizinc` on a model, as a user does. The solver is a process of its own, so if `minizinc`
    /// dies of a signal, that is the compiler. Those that do, such as 2.6.4, do so in their optimiser.
    pub fn run(
        &self,
        model: &str,
        flags: &[&str],
        bench: &mut Bench,
        time: Duration,
    ) -> Result<Ended, Fault> {
        let file = bench.write("model.mzn", model)?;
        let mut run = |level: Option<&str>| {
            let mut command = Command::new("minizinc");
            command.args(["--solver", &self.solver]).args(flags).args(level).arg(&file);
            bench.run(command, time)
        };
        match run(None)? {
            died if died.status.code().is_none() && self.executable.is_some() => {
                Ok(run(Some("-O0")).ok().filter(Ended::is_clean).unwrap_or(died))
            }
            ended => Ok(ended),
        }
    }

    fn has_short_cut(&self) -> bool {
        self.executable.is_some() && self.misses.load(Relaxed) < MOST_MISSES
    }

    fn find_compiled(&self, case: &Case) -> Option<Arc<Compiled>> {
        lock(&self.compiled).iter().find(|compiled| compiled.serves(case)).cloned()
    }

    /// Compiles cases together, and keeps them. `None` if that fails, or refutes one of several.
    fn compile(&self, cases: &[Typed], bench: &mut Bench, time: Duration) -> Option<()> {
        let flags = ["--compile", "--output-fzn-to-stdout", "--no-output-ozn"];
        let ended =
            self.run(&Compiled::model(cases)?, &flags, bench, time).ok().filter(Ended::is_clean)?;
        let is_refuted = ended.output.contains("bool_eq(false,true)");
        let compiled =
            Compiled::read(cases, &ended.output).filter(|_| cases.len() == 1 || !is_refuted)?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let mut known = lock(&self.compiled);
        compiled.into_iter().for_each(|one| known.push_front(Arc::new(one)));
        known.truncate(KEPT * cores);
        Some(())
    }

    /// Compiles the cases that have a solution. One without could refute the others.
    pub fn prepare(&self, mut cases: Vec<Typed>, bench: &mut Bench, time: Duration) {
        let is_solvable =
            |case| Enumerate.solutions(case, 1, ENUMERATION).is_ok_and(|one| !one.is_empty());
        cases.retain(|typed| self.has_short_cut() && is_solvable(typed.case));
        let mut parts = vec![&cases[..]];
        while let Some(part) = parts.pop() {
            if part.len() > 1 && self.compile(part, bench, time).is_none() {
                parts.extend(<[_; 2]>::from(part.split_at(part.len() / 2)));
            }
        }
    }

    /// The solver's answer by the short cut, if it gives one and that is right.
    pub fn short_cut(
        &self,
        typed: &Typed,
        flags: &[&str],
        bench: &mut Bench,
        time: Duration,
    ) -> Option<Answer> {
        let (executable, case) =
            (self.executable.as_ref().filter(|_| self.has_short_cut())?, typed.case);
        let compiled = self.find_compiled(case).or_else(|| {
            self.compile(std::slice::from_ref(typed), bench, time)?;
            self.find_compiled(case)
        })?;
        let mut solve = || {
            let Some(flat) = compiled.narrowed(typed) else { return Some(Answer::fail()) };
            let mut command = Command::new(executable);
            command.args(flags).arg(bench.write("model.fzn", &flat.text()).ok()?);
            let ended = bench.run(command, time.min(SHORT_CUT_TIME));
            if matches!(ended, Err(Fault::Timeout(_))) {
                // The cause may be an item that it shares with the cases compiled beside it.
                lock(&self.compiled).clear();
            }
            let ended = ended.ok().filter(Ended::is_clean)?;
            solutions::read(&ended.output, case, &compiled.sources).ok()
        };
        let answer = solve();
        if answer.is_some() {
            self.misses.store(0, Relaxed);
        }
        answer.filter(|answer| matches!(flaw(case, answer, ENUMERATION), Ok(None)))
    }

    /// `minizinc` has answered where the short cut did not.
    pub fn missed(&self) {
        self.misses.fetch_add(1, Relaxed);
    }
}

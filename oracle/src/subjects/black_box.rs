//! A whole solver, which is given a model in a file and prints its solutions.

use super::bench::{Bench, Ended};
use super::minizinc::MiniZinc;
use super::patience::Patience;
use super::shell::{self, quoted};
use super::{lock, log};
use crate::format::flatzinc::Flat;
use crate::format::minizinc::Typed;
use crate::{Answer, Call, Case, Fault, Subject, catalogue};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

/// After a hang, an answer is still awaited this long, so that a busy machine causes no finding.
const LEAST_PATIENCE: Duration = Duration::from_secs(2);

/// A solver behind MiniZinc or FlatZinc, as a [`Subject`] for a [`ModelCheck`](crate::ModelCheck).
///
/// Each case is a run of its own. Clones share what they learn, such as which constraints it lacks.
///
/// ```no_run
/// use equipoise_oracle::{BlackBox, ModelCheck, catalogue};
///
/// let solver = BlackBox::flatzinc("fzn-gecode");
/// let check = ModelCheck::new(catalogue::group("builtins").unwrap());
/// for (name, report) in check.run_with(|| solver.clone()) {
///     assert!(report.findings.is_empty(), "{name}: {report}");
/// }
/// ```
#[derive(Clone)]
pub struct BlackBox {
    shared: Arc<Shared>,
    timeout: Duration,
    short_cuts: bool,
}

enum Route {
    FlatZinc(String),
    /// The solver is looked up at the first case.
    MiniZinc(String, OnceLock<Result<MiniZinc, Fault>>),
}

struct Shared {
    route: Route,
    benches: Mutex<Vec<Bench>>,
    patience: Mutex<Patience>,
    /// The constraints, files and flags that it has said it does not have.
    lacking: Mutex<BTreeSet<String>>,
}

fn has_word(line: &str, word: &str) -> bool {
    line.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).any(|found| found == word)
}

impl BlackBox {
    /// A shell command, which is given `-a` or `-f` where they apply and then the path of a
    /// FlatZinc file. A global is sent as `fzn_NAME` and, if it lacks that, as `NAME`.
    pub fn flatzinc(command: &str) -> Self {
        BlackBox::on(Route::FlatZinc(command.trim_end().into()))
    }

    /// A solver's id, or the path of its `.msc` file, for the `minizinc` on the path.
    pub fn minizinc(solver: &str) -> Self {
        BlackBox::on(Route::MiniZinc(solver.into(), OnceLock::new()))
    }

    fn on(route: Route) -> Self {
        let (benches, patience, lacking) = Default::default();
        let shared = Arc::new(Shared { route, benches, patience, lacking });
        BlackBox { shared, timeout: Duration::from_secs(10), short_cuts: true }
    }

    /// The time for one model: ten seconds by default.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        BlackBox { timeout, ..self }
    }

    /// Puts every model through `minizinc` itself. Otherwise cases are compiled together, and once
    /// for all that only narrow their domains, and `minizinc` is asked when that gives a wrong answer.
    #[must_use]
    pub fn without_short_cuts(self) -> Self {
        BlackBox { short_cuts: false, ..self }
    }

    fn lacks(&self, name: &str) -> bool {
        lock(&self.shared.lacking).contains(name)
    }

    fn flags(&self, case: &Case) -> Vec<&'static str> {
        let is_taken = |flag: &&str| match &self.shared.route {
            Route::MiniZinc(_, found) => {
                !matches!(found.get(), Some(Ok(solver)) if !solver.takes(flag))
            }
            Route::FlatZinc(_) => !self.lacks(flag),
        };
        let wanted = [case.goal.is_none().then_some("-a"), case.search.free.then_some("-f")];
        wanted.into_iter().flatten().filter(is_taken).collect()
    }

    /// The first name of a call that the solver is not known to lack, or else the last.
    fn spell(&self, call: &Call) -> String {
        let names = catalogue::entry(&call.definition).map_or(&[][..], |entry| &entry.flatzinc);
        names
            .iter()
            .find(|name| !self.lacks(name))
            .or(names.last())
            .map_or(call.name(), String::as_str)
            .into()
    }

    /// The text that the solver is given for a case, and the extension of its file.
    pub(crate) fn model(&self, case: &Case) -> Option<(String, &'static str)> {
        let typed = Typed::new(case)?;
        Some(match self.shared.route {
            Route::FlatZinc(_) => (Flat::of(&typed, |call| self.spell(call)).text(), "fzn"),
            Route::MiniZinc(..) => (typed.minizinc(), "mzn"),
        })
    }

    /// The line of shell that solves a case's model in this file.
    pub(crate) fn command(&self, case: &Case, file: &str) -> String {
        let start = match &self.shared.route {
            Route::FlatZinc(command) => command.clone(),
            Route::MiniZinc(solver, _) => format!("minizinc --solver {}", quoted(solver)),
        };
        self.flags(case)
            .into_iter()
            .chain([quoted(file).as_str()])
            .fold(start, |line, word| line + " " + word)
    }

    fn through_flatzinc(
        &self,
        typed: &Typed,
        bench: &mut Bench,
        time: Duration,
    ) -> Result<Answer, Fault> {
        let case = typed.case;
        loop {
            let flat = Flat::of(typed, |call| self.spell(call));
            if let Some(name) = flat.names.iter().find(|name| self.lacks(name)) {
                let call = typed.calls.iter().find(|call| self.spell(call) == *name);
                return call.map_or(Ok(Answer::unsupported()), |call| {
                    Err(Fault::Lacks(call.name().into()))
                });
            }
            let file = bench.write("model.fzn", &flat.text())?;
            let line = self.command(case, &file.to_string_lossy());
            let ended = match bench.run(shell::direct(&line), time) {
                // A script without a `#!` line needs the shell after all.
                Err(Fault::CannotStart(_)) => bench.run(shell::command(&line), time),
                ended => ended,
            }?;
            let fault = match answer(&ended, case) {
                Err(_) if matches!(ended.status.code(), Some(126 | 127)) => {
                    Fault::CannotStart(ended.last_words())
                }
                Err(fault) => fault,
                answer => return answer,
            };
            let Some(line) = log::refusal(&ended.errors).or(log::refusal(&ended.output)) else {
                return Err(fault);
            };
            let free = self.flags(case).into_iter().filter(|&flag| flag == "-f");
            let named =
                flat.names.iter().map(String::as_str).chain(free).find(|name| has_word(line, name));
            let only = flat.names.first().filter(|_| flat.names.len() == 1).map(String::as_str);
            match named.or(only.filter(|_| is_about_a_constraint(line))) {
                Some(name) => lock(&self.shared.lacking).insert(name.into()),
                None if is_about_a_constraint(line) => return Ok(Answer::unsupported()),
                None => return Err(fault),
            };
        }
    }

    fn lacking_call<'a>(&self, typed: &'a Typed) -> Option<&'a Call> {
        typed.calls.iter().find(|call| self.lacks(call.name()) || self.lacks(&file(call)))
    }

    fn through_minizinc(
        &self,
        solver: &MiniZinc,
        typed: &Typed,
        bench: &mut Bench,
        time: Duration,
    ) -> Result<Answer, Fault> {
        if let Some(call) = self.lacking_call(typed) {
            return Err(Fault::Lacks(call.name().into()));
        }
        let flags = self.flags(typed.case);
        if let Some(answer) =
            self.short_cuts.then(|| solver.short_cut(typed, &flags, bench, time)).flatten()
        {
            return Ok(answer);
        }
        let ended = solver.run(&typed.minizinc(), &flags, bench, time)?;
        let fault = match answer(&ended, typed.case) {
            Ok(answer) => {
                solver.missed();
                return Ok(answer);
            }
            Err(fault) => fault,
        };
        if let Some(line) =
            ended.errors.lines().find(|line| line.contains("Executable") || line.contains("execvp"))
        {
            return Err(Fault::CannotStart(line.into()));
        }
        let Some(line) = log::refusal(&ended.errors) else { return Err(fault) };
        let first = &typed.calls[0];
        let (lacking, call) = match typed.calls.iter().find(|call| {
            !file(call).is_empty()
                && line.contains(&file(call))
                && line.to_lowercase().contains("cannot open")
        }) {
            Some(call) => (file(call), call),
            None if !is_about_a_constraint(line) => return Err(fault),
            None if typed.calls.iter().all(|call| call.name() == first.name()) => {
                (first.name().into(), first)
            }
            None => return Ok(Answer::unsupported()),
        };
        lock(&self.shared.lacking).insert(lacking);
        Err(Fault::Lacks(call.name().into()))
    }
}

/// The MiniZinc file that has a call's constraint. A builtin's is empty.
fn file(call: &Call) -> String {
    catalogue::includes(&call.definition).into_iter().next().unwrap_or_default()
}

fn is_about_a_constraint(refusal: &str) -> bool {
    let line = refusal.to_lowercase();
    ["constraint", "predicate", "reifi", "builtin"].iter().any(|word| line.contains(word))
}

fn answer(ended: &Ended, case: &Case) -> Result<Answer, Fault> {
    if !ended.is_clean() {
        return Err(Fault::Crash(ended.last_words()));
    }
    Answer::parse_solutions(&ended.output, case).map_err(|error| {
        Fault::Malformed(format!("{}, and it {}", error.cause, ended.last_words()))
    })
}

impl Subject for BlackBox {
    fn prepare(&mut self, cases: &[Case]) {
        let Shared { route: Route::MiniZinc(id, found), benches, patience, .. } = &*self.shared
        else {
            return;
        };
        let idle = lock(benches).pop();
        let Ok(mut bench) = idle.map_or_else(Bench::new, Ok) else { return };
        if let (true, Ok(solver)) =
            (self.short_cuts, found.get_or_init(|| MiniZinc::find(id, &mut bench)))
        {
            let cases = cases
                .iter()
                .filter_map(Typed::new)
                .filter(|typed| self.lacking_call(typed).is_none());
            let time = lock(patience).time(self.timeout, LEAST_PATIENCE);
            solver.prepare(cases.collect(), &mut bench, time);
        }
        lock(benches).push(bench);
    }

    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        let Some(typed) = Typed::new(case) else { return Ok(Answer::unsupported()) };
        let Shared { route, benches, patience, .. } = &*self.shared;
        let idle = lock(benches).pop();
        let mut bench = idle.map_or_else(Bench::new, Ok)?;
        let time = lock(patience).time(self.timeout, LEAST_PATIENCE);
        let result = match route {
            Route::FlatZinc(_) => self.through_flatzinc(&typed, &mut bench, time),
            Route::MiniZinc(id, found) => {
                match found.get_or_init(|| MiniZinc::find(id, &mut bench)) {
                    Ok(solver) => self.through_minizinc(solver, &typed, &mut bench, time),
                    Err(fault) => Err(fault.clone()),
                }
            }
        };
        match result {
            Ok(_) => lock(patience).answered(bench.took),
            Err(Fault::Timeout(_)) => lock(patience).hung(),
            Err(_) => {}
        }
        lock(benches).push(bench);
        result
    }
}

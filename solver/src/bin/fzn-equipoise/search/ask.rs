//! Putting questions to Huub, each within a budget of conflicts.

use super::Run;
use crate::flat::{Model, Refuted, Term};
use crate::lower::{Literal, Lowered, Settings, lower};
use huub::solver::{SearchStrategy, Status, SwitchTrigger, TerminationSignal, Valuation};
use std::cell::Cell;
use std::rc::Rc;

const CONFLICTS_PER_TURN: u64 = 1000;
/// The [effort](Asker::effort) of cutting out and presolving one term of a part.
pub const PREPARATION: u64 = 300;

pub enum Answer {
    /// A value for every variable.
    Solution(Vec<i64>),
    None,
    /// The budget is spent, or the run is to stop.
    Unknown,
}

/// A solver for one model.
pub struct Asker<'a> {
    pub model: &'a Model,
    pub lowered: Lowered,
    run: &'a Run<'a>,
    /// How many more conflicts the present question may take.
    budget: Rc<Cell<u64>>,
    /// The effort of the lowering, and that of one call of a propagator.
    setup: u64,
    call: u64,
}

impl<'a> Asker<'a> {
    pub fn new(model: &'a Model, run: &'a Run, seed: u64) -> Result<Self, Refuted> {
        Asker::steered(model, run, false, seed, |_| {})
    }

    /// `steer` may add branchers, which come before those of the annotation.
    pub fn steered(
        model: &'a Model,
        run: &'a Run,
        restarts: bool,
        seed: u64,
        steer: impl FnOnce(&mut Lowered),
    ) -> Result<Self, Refuted> {
        let settings = Settings { restarts, seed, watch: run.watch.clone() };
        let mut lowered = lower(model, &settings, steer)?;
        let budget = Rc::new(Cell::new(u64::MAX));
        let spent = budget.clone();
        lowered.solver.set_learn_callback(Some(move |_: &mut dyn Iterator<Item = _>| {
            spent.set(spent.get().saturating_sub(1));
        }));
        let (left, is_stopping) = (budget.clone(), run.stop_test());
        lowered.solver.set_terminate_callback(Some(move || {
            if left.get() == 0 || is_stopping() {
                TerminationSignal::Terminate
            } else {
                TerminationSignal::Continue
            }
        }));
        let made = lowered.solver.init_statistics();
        let size = model.size() as u64;
        let tasks = model.constraints.iter().map(|constraint| constraint.kind.starts().len()).max();
        let call = 20
            + (2 * size / made.propagators.max(1) as u64).min(500)
            + 6 * tasks.unwrap_or(0) as u64;
        let setup = 20_000 + 100 * made.bool_decisions as u64 + 100 * size;
        Ok(Asker { model, lowered, run, budget, setup, call })
    }

    /// Looks for a solution within the limit in which `assumed` holds. The conflicts that this takes
    /// are deducted from `budget`.
    pub fn ask(&mut self, assumed: &[Literal], budget: &mut u64) -> Answer {
        if *budget == 0 || self.run.report.is_stopping() {
            return Answer::Unknown;
        }
        self.budget.set(*budget);
        let Lowered { solver, views, within_limit, .. } = &mut self.lowered;
        let mut found: Vec<i64> = Vec::new();
        let question = solver.solve().assuming(within_limit.iter().chain(assumed).copied());
        let status =
            question.on_solution(|s| found.extend(views.iter().map(|view| view.val(s)))).satisfy();
        *budget = self.budget.replace(u64::MAX);
        match status {
            Status::Satisfied => Answer::Solution(self.model.resolve_values(&found)),
            Status::Unsatisfiable => Answer::None,
            _ => Answer::Unknown,
        }
    }

    /// From here on Huub changes between the branchers and its own choice.
    pub fn interleave(&mut self) {
        let turn = SwitchTrigger::Conflicts(CONFLICTS_PER_TURN);
        self.lowered.solver.set_search_strategy(SearchStrategy::Interleaved(turn));
    }

    /// Requires `term <= most` from here on.
    pub fn cap(&mut self, term: Term, most: i128) -> Result<(), Refuted> {
        let within = self.lowered.at_most(term, most);
        self.lowered.solver.add_clause([within]).map_err(|_| Refuted)
    }

    /// Stands in for the time taken so far, so that a run can be repeated. A unit is very
    /// roughly 5 ns.
    pub fn effort(&self) -> u64 {
        let done = self.lowered.solver.solver_statistics();
        let decisions = done.user_search_directives + done.sat_search_directives;
        self.setup
            + 4 * self.call * done.cp_propagator_calls
            + 5000 * done.conflicts
            + 500 * decisions
    }

    /// Adds its work to the statistics, and returns its effort.
    pub fn finish(&self) -> u64 {
        let solver = &self.lowered.solver;
        self.run.count(solver.solver_statistics(), solver.init_statistics().propagators);
        self.effort()
    }

    /// The same, for a solver that lasts to the end of the process: freeing a large one takes time.
    pub fn retire(self) {
        self.finish();
        std::mem::forget(self);
    }
}

//! Asking Huub for solutions, and checking each before it is reported.

use crate::flat::{Comparison, LIMIT, Linear, Model, Objective, Term, Var};
use crate::lower::{Literal, Lowered, Settings, lower};
use crate::presolve::presolve;
use crate::read::Source;
use crate::report::{Report, warn};
use crate::{Options, Stop};
use equipoise_solver::Audit;
use equipoise_solver::direct::Watch;
use huub::solver::{SearchStrategy, Status, SwitchTrigger, TerminationSignal, Valuation};
use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

/// Free search changes between the annotation and Huub's own choice after so many conflicts.
const CONFLICTS_PER_TURN: u64 = 1000;
/// After so many better solutions in a row that each came easily, the demands grow.
const PATIENCE: u32 = 32;
/// An answer came easily if it took at most so many conflicts.
const EASY: u64 = 100;

pub fn search(
    source: &Source,
    model: &Model,
    options: &Options,
    report: &Report,
) -> Result<Status, Stop> {
    let watch = Watch::new(options.check_explanations.then(Audit::new));
    let settings = Settings {
        restarts: options.free_search || !model.has_labelling(),
        seed: options.random_seed.unwrap_or(0) as u64,
        watch: watch.clone(),
    };
    let mut search = Search::new(source, model, lower(model, &settings)?, report, &watch);
    if options.free_search {
        let turn = SwitchTrigger::Conflicts(CONFLICTS_PER_TURN);
        search.lowered.solver.set_search_strategy(SearchStrategy::Interleaved(turn));
    }
    report.statistic("initTime", format!("{:.3}", report.elapsed().as_secs_f64()));
    report.statistic("propagators", search.lowered.solver.init_statistics().propagators);
    report.progress("search starts");
    let start = Instant::now();

    let outcome = match (model.objective, options.num_solutions) {
        (Some(objective), _) => {
            search.optimise(objective, options.all_solutions || options.intermediate)
        }
        (None, Some(count @ 1..)) => search.enumerate(count),
        (None, None) if !options.all_solutions => search.enumerate(1),
        (None, _) => search.enumerate(u64::MAX),
    };

    let totals = search.lowered.solver.solver_statistics();
    report.statistic("solveTime", format!("{:.3}", start.elapsed().as_secs_f64()));
    report.statistic("nodes", totals.user_search_directives + totals.sat_search_directives);
    report.statistic("failures", totals.conflicts);
    report.statistic("restarts", totals.restarts);
    report.statistic("peakDepth", totals.peak_depth);
    report.statistic("propagations", totals.cp_propagator_calls);
    report.statistic("explanationsNotBuilt", watch.not_built());
    if let Some(seen) = watch.audit().map(Audit::report) {
        report.statistic("explanationsValid", seen.valid);
        report.statistic("explanationsUndecided", seen.undecided);
    }
    // Freeing a large solver takes time, and the process is about to end.
    std::mem::forget(search);
    audit_fault(&watch).map_or(outcome, |fault| Err(Stop::Fault(fault)))
}

fn audit_fault(watch: &Watch) -> Option<String> {
    watch.audit()?.report().fault.map(|fault| format!("a wrong explanation: {fault}"))
}

enum Answer {
    /// A value for every variable, which has passed the check.
    Solution(Vec<i64>),
    None,
    /// The budget is spent, or the run is to stop.
    Unknown,
}

struct Search<'a> {
    source: &'a Source,
    model: &'a Model,
    lowered: Lowered,
    report: &'a Report,
    /// How many more conflicts the present question may take.
    budget: Rc<Cell<u64>>,
}

impl<'a> Search<'a> {
    fn new(
        source: &'a Source,
        model: &'a Model,
        mut lowered: Lowered,
        report: &'a Report,
        watch: &Watch,
    ) -> Self {
        let budget = Rc::new(Cell::new(u64::MAX));
        let spent = budget.clone();
        lowered.solver.set_learn_callback(Some(move |_: &mut dyn Iterator<Item = _>| {
            spent.set(spent.get().saturating_sub(1));
        }));
        let (left, watched, watch) = (budget.clone(), report.clone(), watch.clone());
        lowered.solver.set_terminate_callback(Some(move || {
            if left.get() == 0 || watched.is_stopping() || audit_fault(&watch).is_some() {
                TerminationSignal::Terminate
            } else {
                TerminationSignal::Continue
            }
        }));
        Search { source, model, lowered, report, budget }
    }

    /// Looks for a solution within the limit in which `assumed` holds.
    fn ask(&mut self, assumed: &[Literal], budget: u64) -> Result<Answer, Stop> {
        if self.report.is_stopping() {
            return Ok(Answer::Unknown);
        }
        self.budget.set(budget);
        let Lowered { solver, views, within_limit, .. } = &mut self.lowered;
        let mut found: Vec<i64> = Vec::new();
        let question = solver.solve().assuming(within_limit.iter().chain(assumed).copied());
        match question.on_solution(|s| found.extend(views.iter().map(|view| view.val(s)))).satisfy()
        {
            Status::Satisfied => {}
            Status::Unsatisfiable => return Ok(Answer::None),
            _ => return Ok(Answer::Unknown),
        }
        let value = |var: Var| self.model.resolve(var.into()).value(&found) as i64;
        let values: Vec<i64> = self.model.variables().map(value).collect();
        match self.source.model.objection(&values) {
            Some(broken) => {
                Err(Stop::Fault(format!("the search accepted values that break {broken}")))
            }
            None => Ok(Answer::Solution(values)),
        }
    }

    fn show(&self, values: &[i64], at_once: bool) {
        let lines = self.source.outputs.iter().map(|output| output.line(values));
        self.report.solution(lines.collect(), at_once);
    }

    /// Up to `wanted` solutions that differ in what is printed.
    fn enumerate(&mut self, wanted: u64) -> Result<Status, Stop> {
        let terms = self.source.outputs.iter().flat_map(|output| output.terms());
        let mut printed: Vec<Var> =
            terms.filter_map(|term| self.model.resolve(term).var()).collect();
        printed.sort_unstable();
        printed.dedup();
        for found in 0..wanted {
            let values = match self.ask(&[], u64::MAX)? {
                Answer::Solution(values) => values,
                Answer::None => return Ok(self.conclude(found > 0, None)),
                Answer::Unknown => break,
            };
            self.show(&values, true);
            if found + 1 == wanted {
                break;
            }
            let differs =
                |var: &Var| !self.lowered.equals((*var).into(), values[var.index()].into());
            let clause: Vec<Literal> = printed.iter().map(differs).collect();
            if self.lowered.solver.add_clause(clause).is_err() {
                return Ok(Status::Complete);
            }
        }
        Ok(Status::Unknown)
    }

    /// Branch and bound. Where better solutions keep coming at once, as in a wide objective that
    /// improves by 1 each time, it asks for twice the last gain, and so ends in few steps.
    fn optimise(
        &mut self,
        Objective { cost, maximise }: Objective,
        at_once: bool,
    ) -> Result<Status, Stop> {
        let (mut best, mut floor) = (None, self.model.bounds(cost).0.max(-LIMIT));
        let (mut easy, mut stride) = (0, 1);
        loop {
            let target = best.filter(|_| stride > 1).map(|best| best - stride);
            let demand = Vec::from_iter(target.map(|target| self.lowered.at_most(cost, target)));
            let budget = if target.is_some() { EASY } else { u64::MAX };
            match (self.ask(&demand, budget)?, target) {
                (Answer::Solution(values), _) => {
                    let value = cost.value(&values);
                    let objective = if maximise { -value } else { value };
                    self.report.statistic("objective", objective);
                    self.report.progress(format_args!("objective {objective}"));
                    self.show(&values, at_once);
                    easy = if budget - self.budget.get() <= EASY { easy + 1 } else { 0 };
                    stride =
                        if easy > PATIENCE { 2 * best.map_or(1, |best| best - value) } else { 1 };
                    best = Some(value);
                    let better = self.lowered.at_most(cost, value - 1);
                    if self.lowered.solver.add_clause([better]).is_err() {
                        return Ok(Status::Complete);
                    }
                }
                (Answer::None, Some(target)) => floor = target + 1,
                (Answer::None, None) => {
                    return Ok(self.conclude(best.is_some(), best.map(|best| (cost, best))));
                }
                (Answer::Unknown, Some(_)) => (easy, stride) = (0, 1),
                (Answer::Unknown, None) => return Ok(Status::Unknown),
            }
            stride = stride.min(best.map_or(1, |best| (best - floor + 1) / 2));
        }
    }

    /// Nothing is left within the limit. That is a proof only if nothing is left beyond it either.
    fn conclude(&mut self, has_solution: bool, best: Option<(Term, i128)>) -> Status {
        let mut suspects = self.confined(best);
        if suspects.is_empty() && self.lowered.within_limit.is_some() {
            self.budget.set(u64::MAX);
            let Lowered { solver, views, .. } = &mut self.lowered;
            let question = solver.solve().on_solution(|solution| {
                let is_beyond =
                    |var: &Var| i128::from(views[var.index()].val(solution)).abs() > LIMIT;
                suspects.extend(self.model.variables().filter(is_beyond));
            });
            if question.satisfy() == Status::Unknown {
                return Status::Unknown;
            }
        }
        let Some(&suspect) = suspects.first() else {
            return if has_solution { Status::Complete } else { Status::Unsatisfiable };
        };
        let is_suspect =
            |(var, _): &&(Var, String)| self.model.resolve((*var).into()).var() == Some(suspect);
        let name = self
            .source
            .names
            .iter()
            .find(is_suspect)
            .map_or("an intermediate value", |(_, name)| name);
        warn(format!(
            "{name} was assumed to lie within ±2^62, which may have mattered, so nothing is proved. \
             Give it bounds"
        ));
        Status::Unknown
    }

    /// The variables that were held to the limit outright, and could pass it in a better solution.
    fn confined(&self, best: Option<(Term, i128)>) -> Vec<Var> {
        let mut confined = self.lowered.confined.clone();
        if let Some((cost, best)) = best.filter(|_| !confined.is_empty()) {
            let mut better = self.model.clone();
            better.require(Linear::new([(1, cost)], Comparison::AtMost, best - 1));
            let is_possible = presolve(&mut better).is_ok();
            confined
                .retain(|&var| is_possible && better.magnitude(better.resolve(var.into())) > LIMIT);
        }
        confined
    }
}

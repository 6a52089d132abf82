//! What the searches of one run share: the best solution, the bound and the statistics.
//!
//! Every solution passes through here, and is held to the model as it was written.

use crate::flat::{LIMIT, Model, Term};
use crate::read::Source;
use crate::report::Report;
use crate::structure::one_sided::Loose;
use crate::{Options, Stop};
use equipoise_solver::Audit;
use equipoise_solver::direct::{Log, Watch};
use huub::solver::{SolverStatistics, Status};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

pub struct Run<'a> {
    pub source: &'a Source,
    pub model: &'a Model,
    pub loose: Loose,
    pub report: &'a Report,
    pub watch: Watch,
    pub seed: u64,
    /// What is minimised. In a satisfaction problem it is 0, so that any solution is optimal.
    pub cost: Term,
    prints_each: bool,
    start: Instant,
    standing: Mutex<Standing>,
    /// The work of all solvers, and the most propagators that one had.
    work: Mutex<(SolverStatistics, usize)>,
}

#[derive(Clone)]
pub struct Standing {
    /// The cost and the values of the best solution.
    pub best: Option<(i128, Arc<[i64]>)>,
    /// No solution costs less.
    pub floor: i128,
}

impl Standing {
    /// The greatest cost that is still of use.
    pub fn ceiling(&self, run: &Run) -> i128 {
        self.best.as_ref().map_or(run.model.bounds(run.cost).1, |best| best.0 - 1)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Run<'a> {
    pub fn new(
        source: &'a Source,
        model: &'a Model,
        loose: Loose,
        options: &Options,
        report: &'a Report,
    ) -> Self {
        let cost = model.objective.map_or(Term::constant(0), |objective| objective.cost);
        let floor = model.bounds(cost).0;
        let run = Run {
            source,
            model,
            loose,
            report,
            watch: Watch::new(options.check_explanations.then(Audit::new))
                .with_log(options.log.clone()),
            seed: options.random_seed.unwrap_or(0) as u64,
            cost,
            prints_each: options.all_solutions || options.intermediate,
            start: Instant::now(),
            standing: Mutex::new(Standing { best: None, floor }),
            work: Mutex::default(),
        };
        report.statistic("initTime", format!("{:.3}", report.elapsed().as_secs_f64()));
        report.progress("search starts");
        run.publish("objectiveBound", floor);
        run
    }

    pub fn standing(&self) -> Standing {
        lock(&self.standing).clone()
    }

    /// Whether the search is to end, for a callback of Huub's.
    pub fn stop_test(&self) -> impl Fn() -> bool + 'static {
        let (report, watch) = (self.report.clone(), self.watch.clone());
        move || report.is_stopping() || audit_fault(&watch).is_some()
    }

    /// A solution of the prepared model as one of the model as it was written.
    pub fn checked(&self, mut values: Vec<i64>) -> Result<Vec<i64>, Stop> {
        values.truncate(self.model.variables().len());
        self.loose.tighten(&mut values);
        let values = self.model.resolve_values(&values);
        match self.source.model.objection(&values) {
            Some(broken) => {
                Err(Stop::Fault(format!("the search accepted values that break {broken}")))
            }
            None => Ok(values),
        }
    }

    pub fn show(&self, values: &[i64], at_once: bool) {
        let lines = self.source.outputs.iter().map(|output| output.line(values));
        self.report.solution(lines.collect(), at_once);
    }

    /// Reports a solution if it is the best so far, and returns its cost.
    pub fn offer(&self, values: Vec<i64>) -> Result<i128, Stop> {
        let values = self.checked(values)?;
        let cost = self.cost.value(&values);
        let mut standing = lock(&self.standing);
        if cost < standing.floor {
            return Err(Stop::Fault("a solution is better than the bound that was proved".into()));
        }
        if standing.best.as_ref().is_none_or(|best| cost < best.0) {
            self.publish("objective", cost);
            self.show(&values, self.prints_each);
            standing.best = Some((cost, values.into()));
        }
        Ok(cost)
    }

    /// Takes note of a proof that no solution which is better than the best costs less than `floor`.
    pub fn raise_floor(&self, floor: i128) {
        let mut standing = lock(&self.standing);
        let floor = standing.best.as_ref().map_or(floor, |best| floor.min(best.0));
        if floor > standing.floor {
            standing.floor = floor;
            self.publish("objectiveBound", floor);
        }
    }

    /// Gives a cost as a value of the model's objective.
    fn publish(&self, name: &'static str, cost: i128) {
        if let Some(objective) = self.model.objective.filter(|_| cost.abs() <= LIMIT) {
            let value = if objective.maximise { -cost } else { cost };
            self.report.statistic(name, value);
            self.report.progress(format_args!("{name} {value}"));
        }
    }

    pub fn count(&self, work: SolverStatistics, propagators: usize) {
        let (all, most) = &mut *lock(&self.work);
        *all += work;
        *most = propagators.max(*most);
    }

    /// Gives the last statistics. No outcome stands after a wrong explanation.
    pub fn finish(&self, outcome: Result<Status, Stop>) -> Result<Status, Stop> {
        if let (Ok(Status::Complete), Some((cost, _))) = (&outcome, self.standing().best) {
            self.raise_floor(cost);
        }
        let (report, (work, propagators)) = (self.report, &*lock(&self.work));
        report.statistic("propagators", propagators);
        report.statistic("solveTime", format!("{:.3}", self.start.elapsed().as_secs_f64()));
        report.statistic("nodes", work.user_search_directives + work.sat_search_directives);
        report.statistic("failures", work.conflicts);
        report.statistic("restarts", work.restarts);
        report.statistic("peakDepth", work.peak_depth);
        report.statistic("propagations", work.cp_propagator_calls);
        report.statistic("explanationsNotBuilt", self.watch.not_built());
        if let Some(seen) = self.watch.audit().map(Audit::report) {
            report.statistic("explanationsValid", seen.valid);
            report.statistic("explanationsUndecided", seen.undecided);
        }
        if let Some(error) = self.watch.log().and_then(Log::error) {
            return Err(Stop::Input(format!("cannot write the explanations: {error}")));
        }
        audit_fault(&self.watch).map_or(outcome, |fault| Err(Stop::Fault(fault)))
    }
}

fn audit_fault(watch: &Watch) -> Option<String> {
    watch.audit()?.report().fault.map(|fault| format!("a wrong explanation: {fault}"))
}

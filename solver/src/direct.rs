//! Posting a constraint on a Huub solver that has no Huub model, as `fzn-equipoise` does.
//!
//! This is not part of the crate's interface, and may change in any version.

pub use crate::log::Log;

use crate::Audit;
use crate::propagator::Explaining;
use crate::scope::Scope;
use equipoise::{Algorithm, Change, Constraint, Error, Interval, Literal, Propagator, Snapshot};
use huub::actions::PostingActions;
use huub::solver::{Solver, View};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A constraint without its variables.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) propagator: Propagator,
    pub(crate) algorithm: Algorithm,
    /// Sorted, without repeats.
    pub(crate) over: Vec<i64>,
    pub(crate) weights: Option<Vec<i64>>,
}

impl Rule {
    /// `over` is sorted, without repeats.
    pub fn new(
        constraint: Constraint,
        algorithm: Algorithm,
        over: &[i64],
        weights: Option<&[i64]>,
    ) -> Result<Rule, Error> {
        let plain = Propagator::of(constraint, algorithm, over)?;
        let propagator = weights.into_iter().try_fold(plain, Propagator::with_weights)?;
        Ok(Rule { propagator, algorithm, over: over.into(), weights: weights.map(Vec::from) })
    }

    /// The measure of fixed values, as [`Propagator::measure_of`] gives it.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        self.propagator.measure_of(x)
    }

    /// The new bounds that follow from these, or `None` on failure.
    pub fn narrow(
        &mut self,
        x: &[Interval],
        sum: Option<Interval>,
        cost: Interval,
    ) -> Result<Option<Vec<Literal>>, Error> {
        let scope = Scope { x: x.into(), sum: sum.unwrap_or(Interval::fixed(0)), cost };
        let (bounds, mut snapshot) = (scope.by_bounds(|it| (it.lo, it.hi)), Snapshot::new());
        let changes = self.propagator.narrow(&bounds, &mut snapshot)?.narrowed();
        let is_bound = |change: &&Change| !matches!(change, Change::Remove(..));
        Ok(changes.map(|all| all.iter().filter(is_bound).flat_map(|it| it.literals()).collect()))
    }

    /// The bounds must have passed [`narrow`](Rule::narrow). The caller ties `sum` to `x`.
    pub fn post(
        &self,
        solver: &mut Solver,
        x: Vec<View<i64>>,
        sum: Option<View<i64>>,
        cost: View<i64>,
        watch: &Watch,
    ) {
        let scope = Scope { x, sum: sum.unwrap_or(0.into()), cost };
        let propagator = Explaining::new(self, scope, watch, solver);
        solver.add_propagator(Box::new(propagator));
    }
}

/// What is recorded of the explanations. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    audit: Option<Audit>,
    log: Option<Arc<Log>>,
    not_built: Arc<AtomicU64>,
}

impl Watch {
    /// With an audit, every explanation is also checked.
    pub fn new(audit: Option<Audit>) -> Watch {
        Watch { audit, ..Watch::default() }
    }

    /// With a log, every explanation that the search asks for is written to it.
    #[must_use]
    pub fn with_log(self, log: Option<Arc<Log>>) -> Watch {
        Watch { log, ..self }
    }

    /// The log, if there is one.
    pub fn log(&self) -> Option<&Log> {
        self.log.as_deref()
    }

    /// The audit, if there is one.
    pub fn audit(&self) -> Option<&Audit> {
        self.audit.as_ref()
    }

    /// How many explanations could not be built, so that all bounds stood in for them.
    pub fn not_built(&self) -> u64 {
        self.not_built.load(Ordering::Relaxed)
    }

    pub(crate) fn count_not_built(&self) {
        self.not_built.fetch_add(1, Ordering::Relaxed);
    }
}

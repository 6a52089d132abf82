//! Posting a constraint on a Huub solver that has no Huub model, as `fzn-equipoise` does.
//!
//! This is not part of the crate's interface, and may change in any version.

use crate::Audit;
use crate::filter::{Filter, Spec};
use crate::propagator::Explaining;
use crate::store::{Scope, Store};
use equipoise::{Algorithm, Constraint, Error, Interval, Literal};
use huub::actions::PostingActions;
use huub::solver::{Solver, View};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// A constraint without its variables.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) spec: Spec,
    pub(crate) filter: Filter,
}

impl Rule {
    /// `over` is sorted, without repeats.
    pub fn new(
        constraint: Constraint,
        algorithm: Algorithm,
        over: &[i64],
        weights: Option<&[i64]>,
    ) -> Result<Rule, Error> {
        let spec =
            Spec { constraint, algorithm, over: over.into(), weights: weights.map(Vec::from) };
        Ok(Rule { filter: Filter::new(&spec)?, spec })
    }

    /// The prunings at these bounds, or `None` on failure.
    pub fn narrow(
        &mut self,
        x: &[Interval],
        sum: Option<Interval>,
        cost: Interval,
    ) -> Result<Option<Vec<Literal>>, Error> {
        let scope = Scope { x: x.into(), sum: sum.unwrap_or(Interval::fixed(0)), cost };
        let (mut store, mut prunings) = (Store::default(), Vec::new());
        store.read(&scope, |Interval { lo, hi }| (lo, hi));
        self.filter.validate(&store)?;
        Ok(self.filter.narrow(&store, &mut prunings).then_some(prunings))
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
    not_built: Arc<AtomicU64>,
}

impl Watch {
    /// With an audit, every explanation is also checked.
    pub fn new(audit: Option<Audit>) -> Watch {
        Watch { audit, not_built: Arc::default() }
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

//! The algorithms of the papers, for those who compare against them.
//!
//! Each comes with the constraint `sum = Σx`, as in the papers' models, and with an exact check once
//! `x` is fixed. One that needs a fixed mean does nothing more until the sum is fixed. A call is one
//! round, not a fixpoint.

pub(crate) mod balance;
mod decomposition;
mod deviation;
mod gini_chop;
mod linear;
mod relaxation;
mod spread;
mod spread_chop;
mod step;

pub use step::deviation_step;

use super::simd::Survey;
use super::{Filter, Question};
use crate::explain::bounds::{self, DropFirst, push_bounds};
use crate::model::arith::saturate;
use crate::model::store::Store;
use crate::{Algorithm, Bounds, Claim, Constraint, Literal, Op, Relation, Strength, Var};
use gini_chop::GiniChop;
use spread::RationalSpread;

/// The algorithms that the papers have for one measure.
pub(crate) type Papers = fn(Algorithm) -> Option<Method>;

pub(crate) fn deviation(algorithm: Algorithm) -> Option<Method> {
    match algorithm {
        Algorithm::Decomposition => Some(Method::Decomposition),
        Algorithm::Rational => Some(Method::RationalDeviation),
        Algorithm::ConstantBound => Some(Method::ConstantBound),
        _ => None,
    }
}

pub(crate) fn spread(algorithm: Algorithm) -> Option<Method> {
    match algorithm {
        Algorithm::Rational => Some(Method::RationalSpread(RationalSpread::default())),
        Algorithm::Relaxation => Some(Method::Relaxation),
        _ => ek_et_al(algorithm, Chop::Spread, "O(n)"),
    }
}

pub(crate) fn gini(algorithm: Algorithm) -> Option<Method> {
    ek_et_al(algorithm, Chop::Gini(GiniChop::default()), "O(n log n)")
}

fn ek_et_al(algorithm: Algorithm, chop: Chop, check: &'static str) -> Option<Method> {
    match algorithm {
        Algorithm::Chop => Some(Method::Chop { chop, trivial: false }),
        Algorithm::ChopTrivial => Some(Method::Chop { chop, trivial: true }),
        Algorithm::CheckOnly => Some(Method::CheckOnly { complexity: check }),
        _ => None,
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Method {
    Decomposition,
    RationalDeviation,
    ConstantBound,
    RationalSpread(RationalSpread),
    Relaxation,
    /// A `trivial` one is explained by all bounds.
    Chop {
        chop: Chop,
        trivial: bool,
    },
    CheckOnly {
        complexity: &'static str,
    },
}

/// The lower bounds of Ek et al.
#[derive(Clone, Debug)]
pub(crate) enum Chop {
    Spread,
    Gini(GiniChop),
}

impl Chop {
    fn least(&mut self, constraint: &Constraint, store: &Store) -> i128 {
        let scale = constraint.scale_for(store.lo.len());
        match self {
            Chop::Spread => spread_chop::least(store, scale),
            Chop::Gini(gini) => gini.least(store, scale),
        }
    }
}

/// A published algorithm for a numeric measure.
#[derive(Clone, Debug)]
pub(crate) struct Published {
    constraint: Constraint,
    method: Method,
    sorted: Vec<i64>,
}

impl Filter for Published {
    /// Every algorithm relaxes either integrality or the sum, so none can promise an integer support.
    fn claim(&self) -> Claim {
        let (complexity, rational) = match self.method {
            Method::Decomposition | Method::ConstantBound | Method::Relaxation => ("O(n)", false),
            Method::RationalDeviation => ("O(n)", true),
            Method::RationalSpread(_) => ("O(n² + n log w)", true),
            Method::Chop { chop: Chop::Spread, .. } => ("O(n log nw)", false),
            Method::Chop { chop: Chop::Gini(_), .. } => ("O(n log n)", false),
            Method::CheckOnly { complexity } => (complexity, false),
        };
        let exact = rational && self.constraint.relation == Relation::AtMost;
        let fixed_sum = if exact { Strength::BoundsR } else { Strength::Sound };
        Claim { fixed_sum, ..Claim::new(Strength::Sound, complexity) }
    }

    fn narrow(&mut self, store: &mut Store, _: &Survey) -> bool {
        self.run(store)
    }

    /// Ek et al. give explanations. The papers of Schaus et al. have none, so theirs are found by
    /// dropping premises.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let Question { before, conclusion, .. } = why;
        let non_negative = self.constraint.measure.forbids_negatives();
        if linear::explain(before, non_negative, conclusion, premises) {
            return true;
        }
        if matches!(self.method, Method::Chop { .. } | Method::CheckOnly { .. }) {
            self.explain_chop(before, conclusion, trial, premises)
                || self.explain_check(before, conclusion, trial, premises)
        } else {
            let narrow = |store: &mut Store| self.run(store);
            bounds::explain(before, conclusion, DropFirst::X, trial, premises, narrow)
        }
    }
}

impl Published {
    /// `None` under `at_least`, which no paper has.
    pub fn new(constraint: Constraint, method: Method) -> Option<Self> {
        let applies = constraint.relation != Relation::AtLeast;
        applies.then_some(Published { constraint, method, sorted: Vec::new() })
    }

    fn run(&mut self, store: &mut Store) -> bool {
        let constraint = &self.constraint;
        if constraint.measure.forbids_negatives() && !store.forbid_negatives() {
            return false;
        }
        let Some(totals) = store.bound_sum() else { return false };
        let mean_is_free = store.sum.lo < store.sum.hi;
        let summed =
            |consistent: bool, store: &mut Store| consistent.then(|| store.enforce_sum())?;
        let totals = match &mut self.method {
            Method::Chop { chop, .. } if totals.widest > 0 => {
                let least = chop.least(constraint, store);
                store.raise(Var::Cost, least).then(|| store.apply_sum(totals)).flatten()
            }
            Method::Decomposition => {
                summed(decomposition::narrow(constraint.relation, store), store)
            }
            Method::Chop { .. } | Method::CheckOnly { .. } => store.apply_sum(totals),
            _ if mean_is_free => store.apply_sum(totals),
            Method::RationalDeviation => {
                summed(deviation::narrow(constraint.relation, store), store)
            }
            Method::ConstantBound => summed(deviation::constant_bound(store), store),
            Method::RationalSpread(spread) => summed(spread.narrow(constraint, store), store),
            Method::Relaxation => summed(relaxation::narrow(constraint, store), store),
        };
        totals.is_some_and(|totals| totals.widest > 0 || self.check(store))
    }

    /// The definition, on a fixed `x`.
    fn check(&mut self, store: &mut Store) -> bool {
        !store.within_limits() || {
            let measure = self.constraint.evaluate(&store.lo, &mut self.sorted);
            store.raise(Var::Cost, measure)
                && (self.constraint.relation == Relation::AtMost || store.lower(Var::Cost, measure))
        }
    }

    /// Explains what follows from the chop's bound. False, with no premises, for anything else.
    fn explain_chop(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let Method::Chop { chop, trivial } = &mut self.method else { return false };
        let needed = match conclusion {
            None => i128::from(before.cost.hi) + 1,
            Some(Literal { var: Var::Cost, op: Op::Ge, value }) => value.into(),
            Some(_) => return false,
        };
        trial.load(before);
        let negative = self.constraint.measure.forbids_negatives() && !trial.forbid_negatives();
        if negative || trial.bound_sum().is_none_or(|totals| totals.widest == 0) {
            return false;
        }
        let least = chop.least(&self.constraint, trial);
        if least < needed {
            return false;
        }
        match chop {
            _ if *trivial => push_bounds(before.with_cost(i64::MIN, i64::MAX), premises),
            _ if least == 0 => {}
            Chop::Gini(gini) => gini.explain(trial, premises),
            Chop::Spread => spread_chop::explain(trial, before.sum, premises),
        }
        if conclusion.is_none() && least <= i64::MAX.into() {
            premises.push(Var::Cost.at_most(saturate(least - 1)));
        }
        true
    }

    /// Explains the check of a fixed `x` by its values, or by all that fixed them.
    fn explain_check(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let mut used = before;
        if before.lo == before.hi {
            used = used.with_sum(i64::MIN, i64::MAX);
        }
        if conclusion.is_some() {
            used = used.with_cost(i64::MIN, i64::MAX);
        } else if self.constraint.relation == Relation::AtMost {
            used = used.with_cost(i64::MIN, before.cost.hi);
        }
        trial.load(used);
        let implied =
            !self.run(trial) || conclusion.is_some_and(|literal| trial.view().entails(literal));
        if implied {
            push_bounds(used, premises);
        }
        implied
    }
}

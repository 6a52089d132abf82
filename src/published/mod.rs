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
#[cfg(test)]
mod tests;

pub use step::deviation_step;

use crate::arith::saturate;
use crate::bounds::Store;
use crate::numeric::measure::evaluate;
use crate::numeric::minimiser::{DropFirst, Minimiser, push_bounds};
use crate::{Algorithm, Bounds, Claim, Constraint, Literal, Measure, Op, Relation, Strength, Var};
use gini_chop::GiniChop;
use spread::RationalSpread;

/// What [`Published`] promises. Every algorithm relaxes either integrality or the sum, so none can
/// promise an integer support.
pub(crate) fn claim(algorithm: Algorithm, measure: Measure, relation: Relation) -> Option<Claim> {
    use Algorithm::{
        CheckOnly, Chop, ChopTrivial, ConstantBound, Decomposition, Rational, Relaxation,
    };
    let complexity = match (algorithm, measure) {
        _ if relation == Relation::AtLeast => return None,
        (Decomposition | Rational | ConstantBound, Measure::Deviation) => "O(n)",
        (Relaxation | CheckOnly, Measure::Spread) => "O(n)",
        (Rational, Measure::Spread) => "O(n² + n log w)",
        (Chop | ChopTrivial, Measure::Spread) => "O(n log nw)",
        (Chop | ChopTrivial | CheckOnly, Measure::Gini) => "O(n log n)",
        _ => return None,
    };
    let rational = (algorithm, relation) == (Rational, Relation::AtMost);
    let fixed_sum = if rational { Strength::BoundsR } else { Strength::Sound };
    Some(Claim::new(fixed_sum, Strength::Sound, complexity))
}

/// A published algorithm for a numeric measure, under `at_most` or `equal`.
#[derive(Clone, Debug)]
pub(crate) struct Published {
    filters: Filters,
    minimiser: Minimiser,
    trial: Store,
}

#[derive(Clone, Debug)]
struct Filters {
    algorithm: Algorithm,
    spread: RationalSpread,
    gini: GiniChop,
    sorted: Vec<i64>,
}

impl Filters {
    fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        if constraint.measure == Measure::Gini && !store.forbid_negatives() {
            return false;
        }
        let Some(totals) = store.bound_sum() else { return false };
        let totals = match self.algorithm {
            Algorithm::CheckOnly => store.apply_sum(totals),
            Algorithm::Chop | Algorithm::ChopTrivial => {
                if totals.widest > 0 {
                    let least = self.chop(constraint, store);
                    if !store.raise(Var::Cost, least) {
                        return false;
                    }
                }
                store.apply_sum(totals)
            }
            _ => self.filter(constraint, store).then(|| store.enforce_sum()).flatten(),
        };
        totals.is_some_and(|totals| totals.widest > 0 || self.check(constraint, store))
    }

    /// The lower bound of Ek et al.
    fn chop(&mut self, constraint: &Constraint, store: &Store) -> i128 {
        let scale = constraint.scale_for(store.lo.len());
        match constraint.measure {
            Measure::Gini => self.gini.least(store, scale),
            _ => spread_chop::least(store, scale),
        }
    }

    /// The filters of Schaus et al.
    fn filter(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        match (self.algorithm, constraint.measure) {
            (Algorithm::Decomposition, _) => decomposition::narrow(constraint.relation, store),
            _ if store.sum.lo < store.sum.hi => true,
            (Algorithm::ConstantBound, _) => deviation::constant_bound(store),
            (Algorithm::Relaxation, _) => relaxation::narrow(constraint, store),
            (_, Measure::Deviation) => deviation::narrow(constraint.relation, store),
            _ => self.spread.narrow(constraint, store),
        }
    }

    /// The definition, on a fixed `x`.
    fn check(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        !store.within_limits() || {
            let measure = evaluate(constraint, &store.lo, &mut self.sorted);
            store.raise(Var::Cost, measure)
                && (constraint.relation == Relation::AtMost || store.lower(Var::Cost, measure))
        }
    }
}

impl Published {
    pub fn new(algorithm: Algorithm) -> Self {
        let (spread, gini, sorted) = Default::default();
        let filters = Filters { algorithm, spread, gini, sorted };
        Published { filters, minimiser: Minimiser::default(), trial: Store::default() }
    }

    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        self.filters.narrow(constraint, store)
    }

    /// Ek et al. give explanations. The papers of Schaus et al. have none, so theirs are found by
    /// dropping premises.
    pub fn explain(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        if linear::explain(before, constraint.measure == Measure::Gini, conclusion, premises) {
            return true;
        }
        match self.filters.algorithm {
            Algorithm::CheckOnly => self.explain_check(constraint, before, conclusion, premises),
            Algorithm::Chop | Algorithm::ChopTrivial => {
                self.explain_chop(constraint, before, conclusion, premises)
                    || self.explain_check(constraint, before, conclusion, premises)
            }
            _ => {
                let narrow = |store: &mut Store| self.filters.narrow(constraint, store);
                self.minimiser.explain(before, conclusion, DropFirst::X, premises, narrow)
            }
        }
    }

    /// Explains what follows from the chop's bound. False, with no premises, for anything else.
    fn explain_chop(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let needed = match conclusion {
            None => i128::from(before.cost.hi) + 1,
            Some(Literal { var: Var::Cost, op: Op::Ge, value }) => value.into(),
            Some(_) => return false,
        };
        let store = &mut self.trial;
        store.load(before);
        let gini = constraint.measure == Measure::Gini;
        if gini && !store.forbid_negatives() || store.bound_sum().is_none_or(|t| t.widest == 0) {
            return false;
        }
        let least = self.filters.chop(constraint, store);
        if least < needed {
            return false;
        }
        match self.filters.algorithm {
            Algorithm::ChopTrivial => push_bounds(before.with_cost(i64::MIN, i64::MAX), premises),
            _ if least == 0 => {}
            _ if gini => self.filters.gini.explain(store, premises),
            _ => spread_chop::explain(store, before.sum, premises),
        }
        if conclusion.is_none() && least <= i64::MAX.into() {
            premises.push(Var::Cost.at_most(saturate(least - 1)));
        }
        true
    }

    /// Explains the check of a fixed `x` by its values, or by all that fixed them.
    fn explain_check(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let mut used = before;
        if before.lo == before.hi {
            used = used.with_sum(i64::MIN, i64::MAX);
        }
        if conclusion.is_some() {
            used = used.with_cost(i64::MIN, i64::MAX);
        } else if constraint.relation == Relation::AtMost {
            used = used.with_cost(i64::MIN, before.cost.hi);
        }
        self.trial.load(used);
        let implied = !self.filters.narrow(constraint, &mut self.trial)
            || conclusion.is_some_and(|literal| self.trial.view().entails(literal));
        if implied {
            push_bounds(used, premises);
        }
        implied
    }
}

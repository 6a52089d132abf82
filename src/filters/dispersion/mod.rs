//! `deviation`, `spread` and `gini` are at most `cost`: bound-consistent over the integers on `x`,
//! the sum and the cost, whether or not the sum is fixed. Holes in a domain are ignored.
//!
//! The three share their minimisers, so they share the algorithms: [`search`] finds the minimum and
//! [`explain`] the premises. A measure is a small [`Shape`] on top. The bounds of deviation have a
//! closed form, and those of the other two come from the [`sweep`].

mod deviation;
mod explain;
mod gini;
mod profile;
mod search;
mod shape;
mod side;
mod spread;
mod steer;
mod sweep;
mod swept;
#[cfg(test)]
pub(super) mod tests;

use super::paths::Path;
use super::simd::{Isa, Survey};
use super::{Filter, Question, Scope};
pub(crate) use crate::kernels::fills::{Deviation, Gini, Spread};
use crate::kernels::half::Cap;
use crate::model::store::Store;
use crate::{Claim, Constraint, Interval, Literal, Op, Strength, Var};
use explain::Refutation;
use profile::Profile;
use shape::Shape;
use std::marker::PhantomData;

#[derive(Clone, Debug)]
pub(crate) struct Dispersion<S> {
    shape: PhantomData<fn() -> S>,
    constraint: Constraint,
    scope: Scope,
    isa: Isa,
    /// The level of the last minimum. The next search starts there; its result does not depend on it.
    hint: i64,
    profile: Profile,
}

impl<S: Shape> Filter for Dispersion<S> {
    fn claim(&self) -> Claim {
        match self.scope {
            Scope::Cost => Claim::new(Strength::Cost, S::COMPLEXITY[0]),
            Scope::All => Claim::new(Strength::Bounds, S::COMPLEXITY[1]),
        }
    }

    fn wants_best_level(&self, fixed_sum: bool) -> bool {
        S::wants_best_level(fixed_sum)
    }

    fn narrow(&mut self, store: &mut Store, survey: &Survey) -> bool {
        if S::FLOOR.is_some() && survey.span.lo < 0 {
            return store.forbid_negatives()
                && self.narrow(store, &self.isa.survey(&store.lo, &store.hi, None));
        }
        store.sum.lo = store.sum.lo.max(survey.sums.lo);
        store.sum.hi = store.sum.hi.min(survey.sums.hi);
        if store.sum.lo > store.sum.hi {
            return false;
        }
        let shape = self.shape(store);
        let Survey { span, sums, .. } = *survey;
        if self.hint < span.lo || self.hint > span.hi {
            self.hint = store.sum.lo.midpoint(store.sum.hi) / store.lo.len() as i64;
        }
        let best = S::minimum(self.isa, &mut self.profile, store, survey, self.hint);
        self.hint = best.level.value;
        if !store.raise(Var::Cost, best.cost(shape)) {
            return false;
        }
        let width = span.hi - span.lo;
        if self.scope == Scope::Cost || sums.lo == sums.hi {
            return true;
        } else if shape.entailed(width) {
            Path::Entailed.take();
            let by_sum = |any, end| Cap { level: end, any, outside: width, inside: end };
            let (rise, fall) =
                (by_sum(store.sum.hi - sums.lo, span.hi), by_sum(sums.hi - store.sum.lo, span.lo));
            self.isa.cap(&mut store.lo, &mut store.hi, rise, fall);
        } else {
            shape.prune(self.isa, &mut self.profile, store, survey, &best);
        }
        true
    }

    /// Rests on `explanation_by_refutation` in `proofs/Explain.v`.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        trial.load(why.before);
        let assumed = why.conclusion.and_then(Literal::negated);
        let assumed = assumed.filter(|&negation| !why.before.entails(negation));
        assumed.into_iter().for_each(|negation| _ = trial.assume(negation));
        let mut premise = |literal| premises.extend((Some(literal) != assumed).then_some(literal));
        if S::FLOOR.is_some() {
            if let Some(Literal { var: Var::X(_), op: Op::Le, value: ..0 }) = assumed {
                return true;
            }
            if let Some(i) = trial.hi.iter().position(|&hi| hi < 0) {
                premise(Var::X(i).at_most(-1));
                return true;
            }
            trial.forbid_negatives();
        }
        self.profile.update(self.isa, &trial.lo, &trial.hi, S::MOMENT);
        let (shape, profile) = (self.shape(trial), &self.profile);
        let (least, most) = profile.view().sums();
        let sum = trial.sum.lo.clamp(least, most).midpoint(trial.sum.hi.clamp(least, most));
        let places = [profile.view().place(sum.div_euclid(trial.lo.len() as i64)); 2];
        let Some(kept) = Refutation { shape, profile, places }.premises(trial.sum, assumed) else {
            return false;
        };
        if kept.cost {
            premise(Var::Cost.at_most(trial.cost.hi));
        }
        if kept.sum.lo > Interval::ANY.lo {
            premise(Var::Sum.at_least(kept.sum.lo));
        }
        if kept.sum.hi < Interval::ANY.hi {
            premise(Var::Sum.at_most(kept.sum.hi));
        }
        kept.list(profile, assumed, premises);
        true
    }
}

impl<S: Shape> Dispersion<S> {
    pub fn new(constraint: Constraint, scope: Scope) -> Self {
        let (shape, isa, hint, profile) = Default::default();
        Dispersion { shape, constraint, scope, isa, hint, profile }
    }

    #[inline]
    fn shape(&self, store: &Store) -> S {
        let n = store.lo.len();
        S::new(n as i64, self.constraint.scale_for(n), store.cost.hi)
    }
}

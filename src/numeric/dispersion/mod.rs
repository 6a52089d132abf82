//! `deviation`, `spread` and `gini` are at most `cost`: bound-consistent over the integers on `x`,
//! the sum and the cost, whether or not the sum is fixed. Holes in a domain are ignored.
//!
//! The three share their minimisers, so they share the algorithms: [`level`] finds the minimum,
//! [`sweep`] the bounds, [`explain`] the premises. A measure is a small [`Shape`] on top, and some
//! fast paths.

mod deviation;
mod explain;
mod gini;
mod level;
mod profile;
mod shape;
mod side;
mod sort;
mod spread;
mod sweep;
#[cfg(test)]
mod tests;

use super::simd::{Cap, Isa, Survey};
use crate::bounds::Store;
use crate::{Bounds, Constraint, Interval, Literal, Measure, Op, Var};
use deviation::Deviation;
use explain::Refutation;
use gini::Gini;
use profile::Profile;
use shape::{Minimum, Shape};
use spread::Spread;
use sweep::Sweep;

/// The propagator for one of the three measures, always the same one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dispersion {
    isa: Isa,
    cost_only: bool,
    /// The level of the last minimum. The next search starts there; its result does not depend on it.
    hint: i64,
    profile: Profile,
    order: [Vec<i64>; 2],
}

impl Dispersion {
    pub fn new(cost_only: bool) -> Self {
        Dispersion { cost_only, ..Dispersion::default() }
    }

    /// Narrows `store`, of which `survey` tells, and returns whether it has a solution.
    #[inline]
    pub fn narrow(
        &mut self,
        constraint: &Constraint,
        store: &mut Store,
        mut survey: Survey,
    ) -> bool {
        if constraint.measure == Measure::Gini && survey.span.lo < 0 {
            store.lo.iter_mut().for_each(|lo| *lo = (*lo).max(0));
            survey = self.isa.survey(&store.lo, &store.hi);
        }
        store.sum.lo = store.sum.lo.max(survey.sums.lo);
        store.sum.hi = store.sum.hi.min(survey.sums.hi);
        if survey.empty > 0 || store.sum.lo > store.sum.hi {
            return false;
        }
        let (isa, cost_only, fixed_sum) = (self.isa, self.cost_only, store.sum.lo == store.sum.hi);
        let width = survey.span.hi - survey.span.lo;
        match constraint.measure {
            Measure::Deviation => {
                let shape: Deviation = shape(constraint, store);
                let best = deviation::minimum(isa, store, survey.span, self.hint);
                if !self.raise_cost(shape, &best, store) {
                    return false;
                }
                match (cost_only, fixed_sum) {
                    (true, _) => {}
                    (false, true) => deviation::prune_fixed_sum(isa, store, &survey, &best.level),
                    (false, false) => self.prune(shape, best, store, &survey),
                }
            }
            Measure::Spread => {
                let shape: Spread = shape(constraint, store);
                let best = spread::minimum(isa, store, survey.span, self.hint);
                if !self.raise_cost(shape, &best, store) {
                    return false;
                }
                let cuts = fixed_sum && width < spread::CUT_WIDTH && !shape.entailed(width);
                let done = cost_only
                    || cuts
                        && shape.cut::<1>(isa, store, width, self.hint)
                        && shape.cut::<-1>(isa, store, width, self.hint);
                if !done {
                    self.prune(shape, best, store, &survey);
                }
            }
            _ => {
                let shape: Gini = shape(constraint, store);
                let best = gini::minimum(&mut self.profile, store, survey.span, self.hint);
                if !self.raise_cost(shape, &best, store) {
                    return false;
                }
                if !cost_only {
                    self.prune(shape, best, store, &survey);
                }
            }
        }
        true
    }

    /// Returns whether the minimum is within the cost.
    #[inline]
    fn raise_cost(&mut self, shape: impl Shape, best: &Minimum, store: &mut Store) -> bool {
        self.hint = best.level.value;
        match i64::try_from(best.cost(shape)) {
            Ok(least) if least <= store.cost.hi => {
                store.cost.lo = store.cost.lo.max(least);
                true
            }
            _ => false,
        }
    }

    /// Makes `x` and the sum bound-consistent.
    fn prune<S: Shape>(&mut self, shape: S, best: Minimum, store: &mut Store, survey: &Survey) {
        let Survey { span, sums, .. } = *survey;
        let width = span.hi - span.lo;
        if shape.entailed(width) {
            let rise = Cap { any: store.sum.hi - sums.lo, outside: width, inside: span.hi };
            let fall = Cap { any: sums.hi - store.sum.lo, outside: width, inside: span.lo };
            self.isa.cap(&mut store.lo, &mut store.hi, 0, rise, fall);
        } else if sums.lo < sums.hi {
            self.profile.update(&store.lo, &store.hi, S::MOMENT);
            Sweep { shape, profile: &self.profile, best, order: &mut self.order }.run(store);
        }
    }

    /// Adds premises for `conclusion`, a bound that is not yet true of `before`, and returns whether
    /// it follows. `store` is scratch space.
    ///
    /// Rests on `explanation_by_refutation` in `proofs/Explain.v`.
    pub fn explain(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        store: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        store.load(before);
        let assumed =
            conclusion.map(Literal::negated_bound).filter(|&negation| !before.entails(negation));
        if let Some(assumed) = assumed {
            store.assume(assumed);
        }
        let mut premise = |literal| premises.extend((Some(literal) != assumed).then_some(literal));
        if constraint.measure == Measure::Gini {
            if let Some(Literal { var: Var::X(_), op: Op::Le, value: ..0 }) = assumed {
                return true;
            }
            if let Some(i) = store.hi.iter().position(|&hi| hi < 0) {
                premise(Var::X(i).at_most(-1));
                return true;
            }
            store.lo.iter_mut().for_each(|lo| *lo = (*lo).max(0));
        }
        let kept = match constraint.measure {
            Measure::Deviation => self.refute::<Deviation>(constraint, store, assumed),
            Measure::Spread => self.refute::<Spread>(constraint, store, assumed),
            _ => self.refute::<Gini>(constraint, store, assumed),
        };
        let Some(kept) = kept else { return false };
        if kept.cost {
            premise(Var::Cost.at_most(store.cost.hi));
        }
        if kept.sum.lo > Interval::ANY.lo {
            premise(Var::Sum.at_least(kept.sum.lo));
        }
        if kept.sum.hi < Interval::ANY.hi {
            premise(Var::Sum.at_most(kept.sum.hi));
        }
        kept.list(&self.profile, assumed, premises);
        true
    }

    fn refute<S: Shape>(
        &mut self,
        constraint: &Constraint,
        store: &Store,
        assumed: Option<Literal>,
    ) -> Option<explain::Kept> {
        self.profile.update(&store.lo, &store.hi, S::MOMENT);
        let shape: S = shape(constraint, store);
        Refutation { shape, profile: &self.profile, hint: self.hint }.premises(store.sum, assumed)
    }
}

#[inline]
fn shape<S: Shape>(constraint: &Constraint, store: &Store) -> S {
    let n = store.lo.len();
    S::new(n as i64, constraint.scale_for(n), store.cost.hi)
}

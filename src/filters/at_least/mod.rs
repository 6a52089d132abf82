//! The six numeric measures: the measure is at least `cost`.
//!
//! Maximising deviation is NP-hard (Schaus, Deville, Dupont and Régin 2007), so this side is sound
//! rather than bound-consistent. It enforces `sum = Σx` and lowers the cost's upper bound, in
//! O(n log n):
//!
//! - `range` and `max_deviation`: to the exact maximum;
//! - `deviation`, `spread` and `gini`: to a bound from majorisation, and for the first two also to
//!   one from chords, which is never above the papers' bound;
//! - `off_mean`: to a count of the variables that can leave the mean.
//!
//! The cost's lower bound then *trims* off each end of a domain within which that upper bound falls
//! short of it. With one unfixed variable, or two and a fixed sum, every bound is exact.

mod chords;
mod extreme;
pub(crate) mod farthest;
mod line;
mod supports;
mod witness;

use super::simd::Survey;
use super::{Filter, Question, Scope};
use crate::explain::bounds::{self, DropFirst};
use crate::model::arith::{div_ceil, last_where, scaled};
use crate::model::store::{Store, Totals};
use crate::{Bounds, Claim, Constraint, Interval, Literal, Strength, Var};
use chords::Chords;
use extreme::Extreme;
use line::Line;
use supports::{End, Supports};

/// Each end may take a pass over all variables, so trims are made only while the number of variables,
/// times that of the unfixed ones, is at most this.
const MOST_WORK: usize = 64 * 64;
/// With up to this many unfixed variables, every end is tried.
const FEW: usize = 6;
/// A trim takes at least one part in so many of a domain. Smaller ones could follow each other for
/// as many rounds as there are values.
const PARTS: i64 = 16;

/// A measure's own reasoning. Both functions get at least two variables, whose bounds all have a
/// support in `sum = Σx`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Greatest {
    /// An upper bound on the measure at this scale, if there is one that `narrow` does not apply.
    pub bound: fn(&Store, i64, &mut Buffers) -> Option<i128>,
    /// Whatever else it can narrow, in O(n). False is a failure.
    pub narrow: Option<fn(&mut Store, Totals) -> bool>,
    /// Along a line, the measure is quasi-convex but for so many values at either end, within which
    /// it is greatest.
    pub near: usize,
    /// For the cost alone, and for all bounds without the trims.
    pub complexity: [&'static str; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    chords: Chords,
    extreme: Extreme,
}

// Deviation and spread grow without limit, and their arithmetic with them.
pub(crate) const DEVIATION: Greatest = Greatest {
    bound: |store, _, Buffers { chords, extreme }| {
        store.within_limits().then(|| extreme.deviation(store).min(chords.deviation(store)))
    },
    narrow: Some(|store, _| farthest::narrow(store)),
    near: 1,
    complexity: ["O(n log n)", "O(n log nw)"],
};

pub(crate) const SPREAD: Greatest = Greatest {
    bound: |store, scale, Buffers { chords, extreme }| {
        let n = store.lo.len() as i128;
        store
            .within_limits()
            .then(|| scaled(scale, extreme.spread(store).min(chords.spread(store)), n * n))
    },
    narrow: None,
    ..DEVIATION
};

pub(crate) const GINI: Greatest = Greatest {
    bound: |store, scale, buffers| Some(buffers.extreme.gini(store, scale)),
    complexity: ["O(n log n)", "O(n log n log w)"],
    ..SPREAD
};

pub(crate) const RANGE: Greatest = Greatest {
    bound: |_, _, _| None,
    narrow: Some(|store, _| witness::range(store)),
    near: 1,
    complexity: ["O(n)", "O(n log w)"],
};

pub(crate) const MAX_DEVIATION: Greatest =
    Greatest { narrow: Some(witness::max_deviation), ..RANGE };

pub(crate) const OFF_MEAN: Greatest =
    Greatest { narrow: Some(witness::off_mean), near: 3, complexity: ["O(n)", "O(n)"], ..RANGE };

#[derive(Clone, Debug)]
pub(crate) struct AtLeast {
    rules: Rules,
    supports: Supports,
    /// The bounds as they were given, and room to try a trim.
    given: Store,
    trial: Store,
}

/// All but the trims.
#[derive(Clone, Debug)]
struct Rules {
    constraint: Constraint,
    greatest: Greatest,
    scope: Scope,
    buffers: Buffers,
    line: Line,
}

/// What `at_most` found out about the same bounds, under `equal`.
#[derive(Clone, Copy)]
pub(crate) struct Below<'a> {
    /// The least measure.
    pub least: i64,
    /// Its answer. Every assignment outside it is above the cost's upper bound.
    pub answer: Bounds<'a>,
}

impl AtLeast {
    pub fn new(constraint: Constraint, greatest: Greatest, scope: Scope) -> Self {
        let (buffers, line, supports, given, trial) = Default::default();
        AtLeast {
            rules: Rules { constraint, greatest, scope, buffers, line },
            supports,
            given,
            trial,
        }
    }

    /// Narrows any box, one of premises too.
    pub fn run(&mut self, store: &mut Store, below: Option<Below<'_>>) -> bool {
        self.given.load(store.view());
        if self.rules.scope == Scope::Cost {
            let consistent = self.rules.narrow(&mut self.given);
            (store.sum, store.cost) = (self.given.sum, self.given.cost);
            return consistent;
        }
        let Some(totals) = self.rules.prepare(store) else { return false };
        let reaches_top = below.is_some_and(|it| {
            (it.answer.sum, it.answer.lo, it.answer.hi) != (store.sum, &store.lo, &store.hi)
        });
        let is_entailed = store.cost.lo <= below.map_or(0, |it| it.least);
        if is_entailed && reaches_top {
            return true;
        }
        let unfixed = store.lo.iter().zip(&store.hi).filter(|(lo, hi)| lo < hi).count();
        // Bounds that `at_most` is still moving are trimmed in a later round.
        if is_entailed || unfixed * store.lo.len() > MOST_WORK || reaches_top && unfixed > FEW {
            return self.rules.finish(store, totals, !reaches_top);
        }
        let top = std::mem::replace(&mut store.cost.hi, i64::MAX);
        self.rules.finish(store, totals, true)
            && (!store.within_limits()
                || self.is_supported(store, unfixed, totals.widest)
                || self.trim(store))
            && store.lower(Var::Cost, top.into())
    }

    /// Whether every end that is worth a try has an assignment that reaches the cost, whose upper
    /// bound is that of the rules.
    ///
    /// A variable is taken to account for at most twice its share of all widths. One that could not
    /// close the gap between the cost's bounds even so is not tried. None is wider than `widest`.
    fn is_supported(&mut self, store: &Store, unfixed: usize, widest: u64) -> bool {
        let widths = store.lo.iter().zip(&store.hi).map(|(lo, hi)| hi - lo);
        let (Interval { lo: needed, hi: most }, total) = (store.cost, widths.clone().sum::<i64>());
        let gap = if unfixed > FEW { i128::from(most - needed) * i128::from(total) } else { 0 };
        let is_tried = |width: i64| 2 * i128::from(width) * i128::from(most) > gap;
        if !is_tried(widest.min(total as u64) as i64) {
            return true;
        }
        self.supports.ends.clear();
        self.supports.ends.extend(
            widths.map(|width| [if is_tried(width) { End::Untried } else { End::Settled }; 2]),
        );
        self.supports.settle(&self.rules.constraint, store)
    }

    /// Each trim is tried on the bounds as they were given, so that the rules alone explain it.
    fn trim(&mut self, store: &mut Store) -> bool {
        let AtLeast { rules, supports, given, trial } = self;
        supports.ends.iter().enumerate().all(|(i, &[low, high])| {
            let (var, Interval { lo, hi }) = (Var::X(i), Interval::new(store.lo[i], store.hi[i]));
            let mut length = |end: End, piece: &dyn Fn(i64) -> Literal| {
                let mut falls_short = |length| {
                    trial.load(given.view());
                    !trial.assume(piece(length)) || !rules.narrow(trial)
                };
                let shortest = div_ceil(hi - lo + 1, PARTS);
                let trims = end == End::Doubtful && lo < hi && falls_short(shortest);
                if trims { last_where(shortest, hi - lo, falls_short) } else { 0 }
            };
            let least = lo + length(low, &|length| var.at_most(lo + length - 1));
            let most = hi - length(high, &|length| var.at_least(hi - length + 1));
            store.limit(var, least.into(), most.into())
        })
    }
}

impl Rules {
    fn narrow(&mut self, store: &mut Store) -> bool {
        self.prepare(store).is_some_and(|totals| self.finish(store, totals, true))
    }

    /// Gives every bound a support in `sum = Σx`.
    fn prepare(&self, store: &mut Store) -> Option<Totals> {
        let admitted = !self.constraint.measure.forbids_negatives() || store.forbid_negatives();
        admitted.then(|| store.enforce_sum())?
    }

    /// For the cost alone, the end of a line is not searched for, but a fixed `x` is still judged.
    fn finish(&mut self, store: &mut Store, totals: Totals, bounds_cost: bool) -> bool {
        let Rules { constraint, greatest, scope, buffers, line } = self;
        let n = store.lo.len();
        let consistent = n == 1 || {
            let most =
                bounds_cost.then(|| (greatest.bound)(store, constraint.scale_for(n), buffers));
            most.flatten().is_none_or(|most| store.lower(Var::Cost, most))
                && greatest
                    .narrow
                    .is_none_or(|it| it(store, totals) && store.enforce_sum().is_some())
        };
        consistent
            && (n > 1 || store.lower(Var::Cost, 0))
            && (*scope == Scope::Cost && store.lo != store.hi
                || line.narrow(constraint, greatest.near, store))
    }
}

impl Filter for AtLeast {
    fn claim(&self) -> Claim {
        let Rules { greatest, scope, .. } = self.rules;
        Claim::new(Strength::Sound, greatest.complexity[usize::from(scope == Scope::All)])
    }

    fn narrow(&mut self, store: &mut Store, _: &Survey) -> bool {
        self.run(store, None)
    }

    /// The rules refute the negation of a trim. Only a failure by two trims that meet needs more.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let Question { before, conclusion, .. } = why;
        let mut explain = |narrow: &mut dyn FnMut(&mut Store) -> bool| {
            bounds::explain(before, conclusion, DropFirst::X, trial, premises, narrow)
        };
        explain(&mut |store| self.rules.narrow(store))
            || explain(&mut |store| self.run(store, None))
    }
}

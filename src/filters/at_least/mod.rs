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
//! With one unfixed variable, or two and a fixed sum, every bound is exact.

mod chords;
mod extreme;
mod line;
mod witness;

use super::simd::Survey;
use super::{Filter, Question, Scope};
use crate::explain::bounds::{self, DropFirst};
use crate::model::arith::scaled;
use crate::model::store::{Store, Totals};
use crate::{Claim, Constraint, Literal, Strength, Var};
use chords::Chords;
use extreme::Extreme;
use line::Line;

/// A measure's own reasoning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Greatest {
    /// Lowers the cost's upper bound, and may narrow the rest. It gets at least two variables, whose
    /// bounds all have a support in `sum = Σx`, and the scale.
    bound: fn(&mut Store, Totals, i64, &mut Buffers) -> bool,
    /// Along a line, the measure is greatest within so many values of an end.
    near: usize,
    /// For the cost alone, and for all bounds.
    complexity: [&'static str; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Buffers {
    chords: Chords,
    extreme: Extreme,
}

// Deviation and spread grow without limit, and their arithmetic with them.
pub(crate) const DEVIATION: Greatest = Greatest {
    bound: |store, _, _, Buffers { chords, extreme }| {
        !store.within_limits()
            || store.lower(Var::Cost, extreme.deviation(store).min(chords.deviation(store)))
    },
    near: 1,
    complexity: ["O(n log n)", "O(n log nw)"],
};

pub(crate) const SPREAD: Greatest = Greatest {
    bound: |store, _, scale, Buffers { chords, extreme }| {
        !store.within_limits() || {
            let (n, most) =
                (store.lo.len() as i128, extreme.spread(store).min(chords.spread(store)));
            store.lower(Var::Cost, scaled(scale, most, n * n))
        }
    },
    ..DEVIATION
};

pub(crate) const GINI: Greatest = Greatest {
    bound: |store, _, scale, buffers| store.lower(Var::Cost, buffers.extreme.gini(store, scale)),
    near: 1,
    complexity: ["O(n log n)", "O(n log n log w)"],
};

pub(crate) const RANGE: Greatest = Greatest {
    bound: |store, _, _, _| witness::range(store),
    near: 1,
    complexity: ["O(n)", "O(n log w)"],
};

pub(crate) const MAX_DEVIATION: Greatest =
    Greatest { bound: |store, totals, _, _| witness::max_deviation(store, totals), ..RANGE };

pub(crate) const OFF_MEAN: Greatest = Greatest {
    bound: |store, totals, _, _| witness::off_mean(store, totals),
    near: 3,
    complexity: ["O(n)", "O(n)"],
};

#[derive(Clone, Debug)]
pub(crate) struct AtLeast {
    rules: Rules,
    /// The bounds that are narrowed on the way to the cost's, if only that is wanted.
    copy: Store,
}

#[derive(Clone, Debug)]
struct Rules {
    constraint: Constraint,
    greatest: Greatest,
    scope: Scope,
    buffers: Buffers,
    line: Line,
}

impl AtLeast {
    pub fn new(constraint: Constraint, greatest: Greatest, scope: Scope) -> Self {
        let (buffers, line, copy) = Default::default();
        AtLeast { rules: Rules { constraint, greatest, scope, buffers, line }, copy }
    }
}

impl Rules {
    /// For the cost alone, the end of a line is not searched for, but a fixed `x` is still judged.
    fn narrow(&mut self, store: &mut Store) -> bool {
        let Rules { constraint, greatest, scope, buffers, line } = self;
        let (n, scale) = (store.lo.len(), constraint.scale_for(store.lo.len()));
        (!constraint.measure.forbids_negatives() || store.forbid_negatives())
            && store.enforce_sum().is_some_and(|totals| match n {
                1 => store.lower(Var::Cost, 0),
                _ => (greatest.bound)(store, totals, scale, buffers),
            })
            && store.enforce_sum().is_some()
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
        if self.rules.scope == Scope::All {
            return self.rules.narrow(store);
        }
        self.copy.load(store.view());
        let consistent = self.rules.narrow(&mut self.copy);
        (store.sum, store.cost) = (self.copy.sum, self.copy.cost);
        consistent
    }

    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let narrow = |store: &mut Store| self.rules.narrow(store);
        bounds::explain(why.before, why.conclusion, DropFirst::X, trial, premises, narrow)
    }
}

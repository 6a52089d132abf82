//! A lower bound on `gini` that ignores the sum's bounds, by binary chop, in O(n log n).
//!
//! Ek, Schutt, Stuckey and Tack (2022), Algorithm 2. The least Gini coefficient is at a level that
//! is a bound of a variable, and over those levels it falls and then rises, with plateaus.
//!
//! The published explanation takes the upper bounds up to the rightmost best level, and the lower
//! bounds from that level on. It is wrong when the best levels form a plateau. The repair takes the
//! lower bounds from the leftmost best level on, and is the published one if there is only one.

use crate::model::arith::scaled;
use crate::model::store::Store;
use crate::{Literal, Var};
use std::cmp::Ordering;

/// A bound of a variable.
#[derive(Clone, Copy, Debug)]
struct Bound {
    value: i64,
    var: u32,
    upper: bool,
}

impl Bound {
    fn key(&self) -> i64 {
        2 * self.value + i64::from(self.upper)
    }
}

/// The assignment at the level of one bound.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    /// The bound's place in the sorted list.
    at: usize,
    /// How many variables are held below the levels up to the next bound, and how many above.
    below: i64,
    above: i64,
    sum: i64,
    /// The sum of pairwise differences.
    gaps: i128,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct GiniChop {
    /// Sorted. The order is kept between calls, which mostly leaves little to sort.
    bounds: Vec<Bound>,
    /// The rightmost best level of the last call.
    best: Level,
}

impl GiniChop {
    /// The bound on the cost. No value is negative.
    pub fn least(&mut self, store: &Store, scale: i64) -> i128 {
        if store.lo.iter().max() <= store.hi.iter().min() {
            return 0;
        }
        self.sort(store);
        let (mut left, mut right) = (0, self.bounds.len() - 1);
        while left < right {
            let middle = left + (right - left) / 2;
            let mut level = self.level(middle);
            while self.slope(level).is_eq() && level.at > left {
                level = self.previous(level);
            }
            if self.slope(level).is_gt() {
                right = level.at;
            } else {
                left = middle + 1;
            }
        }
        self.best = self.level(right);
        scaled(scale, self.best.gaps, i128::from(self.n()) * i128::from(self.best.sum))
    }

    /// The repaired explanation of the positive bound that [`GiniChop::least`] last gave.
    pub fn explain(&self, store: &Store, premises: &mut Vec<Literal>) {
        let mut first = self.best;
        while first.at > 0 && self.slope(self.previous(first)).is_eq() {
            first = self.previous(first);
        }
        let (leftmost, rightmost) = (self.bounds[first.at].value, self.bounds[self.best.at].value);
        for (i, (&lo, &hi)) in store.lo.iter().zip(&store.hi).enumerate() {
            premises.extend((hi <= rightmost).then(|| Var::X(i).at_most(hi)));
            premises.extend((lo >= leftmost && lo > 0).then(|| Var::X(i).at_least(lo)));
        }
    }

    fn n(&self) -> i64 {
        self.bounds.len() as i64 / 2
    }

    /// Sorts by insertion while that is cheap, and from scratch otherwise.
    fn sort(&mut self, store: &Store) {
        let bounds = &mut self.bounds;
        if bounds.len() != 2 * store.lo.len() {
            let pair = |var| [false, true].map(|upper| Bound { value: 0, var, upper });
            bounds.clear();
            bounds.extend((0..store.lo.len() as u32).flat_map(pair));
        }
        for bound in bounds.iter_mut() {
            bound.value = if bound.upper { &store.hi } else { &store.lo }[bound.var as usize];
        }
        let mut moves = 0;
        for next in 1..bounds.len() {
            let (bound, mut at) = (bounds[next], next);
            while at > 0 && bounds[at - 1].key() > bound.key() {
                bounds[at] = bounds[at - 1];
                at -= 1;
            }
            bounds[at] = bound;
            moves += next - at;
            if moves > 2 * bounds.len() {
                return bounds.sort_unstable_by_key(Bound::key);
            }
        }
    }

    /// The assignment at a bound, in O(n), by the paper's equation 2.
    fn level(&self, at: usize) -> Level {
        let (n, mut level) = (self.n(), Level { at, ..Level::default() });
        for bound in &self.bounds[..=at] {
            let value = bound.value * i64::from(bound.upper);
            level.gaps += i128::from((2 * level.below + 1 - n) * value);
            level.sum += value;
            level.below += i64::from(bound.upper);
        }
        for bound in self.bounds[at + 1..].iter().rev() {
            let value = bound.value * i64::from(!bound.upper);
            level.gaps += i128::from((n - 1 - 2 * level.above) * value);
            level.sum += value;
            level.above += i64::from(!bound.upper);
        }
        self.shift(level, self.bounds[at].value)
    }

    /// The assignment at the bound before, in O(1).
    fn previous(&self, level: Level) -> Level {
        let Bound { value, upper, .. } = self.bounds[level.at];
        let (below, above) = (level.below - i64::from(upper), level.above + i64::from(!upper));
        let at = level.at - 1;
        self.shift(Level { at, below, above, ..level }, self.bounds[at].value - value)
    }

    /// Moves the variables that take the level.
    fn shift(&self, level: Level, by: i64) -> Level {
        let moved = (self.n() - level.below - level.above) * by;
        let gaps = level.gaps + i128::from(moved) * i128::from(level.below - level.above);
        Level { sum: level.sum + moved, gaps, ..level }
    }

    /// How the coefficient at the next bound compares with this one (Lemma 9).
    fn slope(&self, level: Level) -> Ordering {
        let Level { at, below, above, sum, gaps } = level;
        if below + above == self.n() || self.bounds[at].value == self.bounds[at + 1].value {
            return Ordering::Equal;
        }
        (i128::from(below - above) * i128::from(sum)).cmp(&gaps)
    }
}

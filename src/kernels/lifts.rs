//! The closed forms of the sweep: a level with one variable *lifted* above it.
//!
//! The variable's lower bound is `from`, and it is made to take the higher value `to`.

use super::arith::{div_ceil, wide};
use super::fills::{Gini, Spread};
use super::level::Level;

impl Level {
    /// This level, which is below `to`, with the variable lifted.
    #[inline(always)]
    pub fn lifted(&self, from: i64, to: i64) -> Level {
        let above = self.above + i64::from(from <= self.value);
        Level { above, up: self.up + (to - from.max(self.value)), ..*self }
    }
}

impl Spread {
    /// What the squares of the level `plain` gain by the lift.
    #[inline(always)]
    pub fn gain(plain: &Level, from: i64, to: i64) -> i128 {
        let from = from.max(plain.value);
        wide(to - from, to + from - 2 * plain.value)
    }

    /// The least that the excess of the fill of `sum` gains if the lifted variable rises by one, at
    /// the same sum. Another variable falls, from at most one over the level.
    #[inline(always)]
    pub fn least_rise(lifted: &Level, to: i64, sum: i64) -> i64 {
        2 * lifted.n * (to - lifted.value + i64::from(sum == lifted.sum()))
    }
}

/// For a given cost the constraint is linear in the differences and the sum: a unit of the first
/// weighs `scale`, and a unit of the second earns [`Gini::credit`].
impl Gini {
    #[inline(always)]
    pub fn credit(self) -> i64 {
        self.sign * self.too_much * self.n
    }

    /// The least `below − above` at which a higher level costs as much as it earns.
    #[inline]
    pub fn turning_rate(self) -> i64 {
        div_ceil(self.credit(), self.scale)
    }

    /// The pull of a lifted level. Without the lift, `first` is the lowest level that has the turning
    /// rate, and `second` the lowest with one more.
    #[inline(always)]
    pub fn pull_lifted(lifted: &Level, from: i64, first: i64, second: i64) -> i64 {
        (if from > first { first } else { second }) - lifted.value
    }

    /// What the differences of the level `plain` gain by the lift. The variable moves away from all
    /// others, but for those whose lower bounds are still ahead: their total distance from it is
    /// `was_ahead` before, and `ahead` after.
    #[inline(always)]
    pub fn gain(plain: &Level, from: i64, to: i64, was_ahead: i64, ahead: i64) -> i64 {
        (plain.n - 1) * (to - from.max(plain.value)) + 2 * (ahead - was_ahead)
    }

    /// What the differences gain when a variable rises by one, with `higher` of the `n` above it.
    #[inline(always)]
    pub fn slope(n: i64, higher: i64) -> i64 {
        n - 1 - 2 * higher
    }

    /// As [`Spread::least_rise`], with `higher` lower bounds above the lifted variable. Another
    /// variable falls, towards those below it and away from the rest.
    #[inline(always)]
    pub fn least_rise(self, lifted: &Level, higher: i64, sum: i64) -> i64 {
        let raised = sum - lifted.sum();
        let lower = lifted.below + if raised > 0 { lifted.free() - raised } else { 0 };
        self.scale * (Gini::slope(lifted.n, higher) + Gini::slope(lifted.n, lower))
    }
}

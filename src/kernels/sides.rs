//! A level's distances, squares and differences, from prefix sums of one side of the bounds.
//!
//! The *keys* of a side are the upper bounds, or the negated lower bounds, in ascending order.

use super::arith::wide;

/// The first `count` keys of a side. `moment` adds up each key times a weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prefix {
    pub count: i64,
    pub sum: i64,
    pub moment: i128,
}

impl Prefix {
    /// With the next key.
    #[inline(always)]
    pub fn with(self, key: i64, weight: i64) -> Prefix {
        let moment = self.moment + wide(key, weight);
        Prefix { count: self.count + 1, sum: self.sum + key, moment }
    }

    /// The weight of the next of `n` keys, for [`pairs`](Self::pairs).
    #[inline(always)]
    pub fn rank_weight(&self, n: i64) -> i64 {
        n - 1 - 2 * self.count
    }

    /// The total distance from these keys up to `key`.
    #[inline(always)]
    pub fn distance(&self, key: i64) -> i64 {
        self.count * key - self.sum
    }

    /// The same with each distance squared, if each key is its own weight.
    #[inline(always)]
    pub fn squares(&self, key: i64) -> i128 {
        wide(key, self.count * key - 2 * self.sum) + self.moment
    }

    /// What these keys add to the pairwise differences of `n` values, by lying below `key` and not
    /// at it.
    #[inline(always)]
    pub fn pairs(&self, key: i64, n: i64) -> i128 {
        wide(key, self.count * (n - self.count)) - self.moment
    }
}

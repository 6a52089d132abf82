//! Upper bounds from the most unequal list that the bounds allow.
//!
//! The k-th largest value of `x` lies between the k-th largest lower bound and the k-th largest
//! upper bound. Start every rank at its lower bound, and raise the ranks to their upper bounds from
//! the top down until the sum is reached. That list majorises every assignment with the same sum,
//! so it bounds deviation, spread and Gini. When no domain lies strictly inside another, it is
//! itself an assignment, and the bound is exact.
//!
//! While one rank rises, each measure is quasi-convex, so only the ends of each rise matter.

use crate::model::arith::{scaled, sort};
use crate::model::store::Store;

#[derive(Clone, Debug, Default)]
pub(super) struct Extreme {
    lo: Vec<i64>,
    hi: Vec<i64>,
}

impl Extreme {
    /// The bounds of each rank, from the top.
    fn ranks(&mut self, store: &Store) -> impl Iterator<Item = (i128, i128)> + Clone {
        for (sorted, bounds) in [(&mut self.lo, &store.lo), (&mut self.hi, &store.hi)] {
            sorted.clone_from(bounds);
            sort(sorted);
        }
        self.lo.iter().zip(&self.hi).rev().map(|(&lo, &hi)| (lo.into(), hi.into()))
    }

    /// The greatest `measure(sum, Σ term(rank, value))` over the allowed sums.
    fn greatest(
        &mut self,
        store: &Store,
        term: impl Fn(i128, i128) -> i128,
        measure: impl Fn(i128, i128) -> i128,
    ) -> i128 {
        let (least_sum, most_sum) = store.sum_ends();
        let ranks = self.ranks(store).zip(0..);
        let mut sum: i128 = ranks.clone().map(|((lo, _), _)| lo).sum();
        let mut terms: i128 = ranks.clone().map(|((lo, _), rank)| term(rank, lo)).sum();
        let mut most = 0;
        for ((lo, hi), rank) in ranks {
            let (others, other_terms) = (sum - lo, terms - term(rank, lo));
            let (from, to) = (lo.max(least_sum - others), hi.min(most_sum - others));
            if from <= to {
                let at = |value| measure(others + value, other_terms + term(rank, value));
                most = most.max(at(from)).max(at(to));
            }
            (sum, terms) = (others + hi, other_terms + term(rank, hi));
        }
        most
    }

    /// A bound on n·Σx² − S².
    pub fn spread(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i128;
        self.greatest(store, |_, value| value * value, |sum, squares| n * squares - sum * sum)
    }

    /// A bound on the scaled Gini coefficient.
    pub fn gini(&mut self, store: &Store, scale: i64) -> i128 {
        let n = store.lo.len() as i128;
        let gini = |sum, gaps| if sum == 0 { 0 } else { scaled(scale, gaps, n * sum) };
        self.greatest(store, |rank, value| (n - 1 - 2 * rank) * value, gini)
    }

    /// A bound on the deviation, which is twice the greatest Σ (n·x − S) over the top ranks.
    pub fn deviation(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i128;
        let (least_sum, most_sum) = store.sum_ends();
        let (mut top_hi, mut rest_lo) = (0, store.all_ends().map(|(lo, _)| lo).sum::<i128>());
        let mut most = 0;
        for ((lo, hi), count) in self.ranks(store).zip(1..) {
            (top_hi, rest_lo) = (top_hi + hi, rest_lo - lo);
            let top = (most_sum - rest_lo).min(top_hi);
            let rest = rest_lo.max(least_sum - top);
            most = most.max((n - count) * top - count * rest);
        }
        2 * most
    }
}

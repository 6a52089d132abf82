//! Upper bounds from the most unequal list that the bounds allow.
//!
//! The k-th largest value of `x` lies between the k-th largest lower bound and the k-th largest
//! upper bound. Start every rank at its lower bound, and raise the ranks to their upper bounds from
//! the top down until the sum is reached. That list majorises every assignment with the same sum,
//! so it bounds deviation, spread and Gini. When no domain lies strictly inside another, it is
//! itself an assignment, and the bound is exact.
//!
//! While one rank rises, each measure is quasi-convex, so only the ends of each rise matter.

use crate::filters::sort::Sorted;
use crate::kernels::arith::wide;
use crate::model::arith::scaled;
use crate::model::store::Store;

#[derive(Clone, Debug, Default)]
pub(super) struct Extreme {
    lo: Sorted<i64>,
    hi: Sorted<i64>,
}

impl Extreme {
    /// The bounds of each rank, from the top.
    fn ranks(&mut self, store: &Store) -> impl Iterator<Item = (i64, i64)> + Clone {
        for (sorted, bounds) in [(&mut self.lo, &store.lo), (&mut self.hi, &store.hi)] {
            sorted.load(bounds.iter().copied(), |bound| bound);
        }
        self.lo.items.iter().zip(&self.hi.items).rev().map(|(&lo, &hi)| (lo, hi))
    }

    /// The greatest `measure(sum, Σ term(rank, value))` over the allowed sums.
    fn greatest(
        &mut self,
        store: &Store,
        term: impl Fn(i64, i64) -> i128,
        measure: impl Fn(i128, i128) -> i128,
    ) -> i128 {
        let (least_sum, most_sum) = store.sum_ends();
        let ranks = self.ranks(store).zip(0..);
        let mut sum: i128 = ranks.clone().map(|((lo, _), _)| i128::from(lo)).sum();
        let mut terms: i128 = ranks.clone().map(|((lo, _), rank)| term(rank, lo)).sum();
        let mut most = 0;
        for ((lo, hi), rank) in ranks {
            let (others, other_terms) = (sum - i128::from(lo), terms - term(rank, lo));
            (sum, terms) = (others + i128::from(hi), other_terms + term(rank, hi));
            if sum >= least_sum {
                let at =
                    |value: i128| measure(others + value, other_terms + term(rank, value as i64));
                let (from, to) = ((least_sum - others).max(lo.into()), sum.min(most_sum) - others);
                most = most.max(at(from)).max(if from < to { at(to) } else { 0 });
                if sum >= most_sum {
                    break;
                }
            }
        }
        most
    }

    /// A bound on n·Σx² − S².
    pub fn spread(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i128;
        self.greatest(store, |_, value| wide(value, value), |sum, squares| n * squares - sum * sum)
    }

    /// A bound on the scaled Gini coefficient.
    pub fn gini(&mut self, store: &Store, scale: i64) -> i128 {
        let n = store.lo.len() as i64;
        let gini = |sum, gaps| if sum == 0 { 0 } else { scaled(scale, gaps, i128::from(n) * sum) };
        self.greatest(store, |rank, value| wide(n - 1 - 2 * rank, value), gini)
    }

    /// A bound on the deviation, which is twice the greatest Σ (n·x − S) over the top ranks.
    pub fn deviation(&mut self, store: &Store) -> i128 {
        let (n, least_sum, most_sum) = (store.lo.len() as i64, store.sum.lo, store.sum.hi);
        let (mut top_hi, mut rest_lo) = (0, store.lo.iter().sum::<i64>());
        let mut most = 0;
        for ((lo, hi), count) in self.ranks(store).zip(1..) {
            (top_hi, rest_lo) = (top_hi + hi, rest_lo - lo);
            let top = (most_sum - rest_lo).min(top_hi);
            let rest = rest_lo.max(least_sum - top);
            most = most.max(wide(n - count, top) - wide(count, rest));
        }
        2 * most
    }
}

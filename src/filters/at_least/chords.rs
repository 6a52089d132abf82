//! Upper bounds on deviation and spread from chords.
//!
//! A convex term lies under the chord between its variable's bounds. With chords for terms, the
//! maximum at a given sum is a fractional knapsack: raise the variables in order of slope. The
//! papers take the higher end of each chord and ignore the sum, which is never better.

use crate::model::arith::floor_div;
use crate::model::store::Store;

#[derive(Clone, Debug, Default)]
pub(super) struct Chords {
    /// The rise and the width of each unfixed variable's chord.
    slopes: Vec<(i64, i64)>,
}

impl Chords {
    /// A bound on the deviation, which is 2·Σ max(n·x − S, 0).
    pub fn deviation(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i64;
        let sum = store.sum.lo;
        if sum < store.sum.hi {
            // The papers' bound is convex in the sum.
            let (least_sum, most_sum) = store.sum_ends();
            return farthest(store, least_sum).max(farthest(store, most_sum));
        }
        let above = |value: i64| (n * value - sum).max(0);
        let unfixed = store.lo.iter().zip(&store.hi).filter(|(lo, hi)| lo < hi);
        self.slopes.clear();
        self.slopes.reserve(store.lo.len());
        self.slopes.extend(unfixed.map(|(&lo, &hi)| (above(hi) - above(lo), hi - lo)));
        let product = |a: i64, b: i64| i128::from(a) * i128::from(b);
        self.slopes.sort_unstable_by(|a, b| product(b.0, a.1).cmp(&product(a.0, b.1)));

        let mut left = sum - store.lo.iter().sum::<i64>();
        let mut most: i128 = store.lo.iter().map(|&lo| i128::from(above(lo))).sum();
        for &(rise, width) in &self.slopes {
            if left <= width {
                return 2 * (most + floor_div(product(rise, left), width.into()));
            }
            (most, left) = (most + i128::from(rise), left - width);
        }
        2 * most
    }

    /// A bound on n·Σx² − S². The chord of x² has the slope lo + hi, so only that is kept.
    pub fn spread(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i128;
        let (least_sum, most_sum) = store.sum_ends();
        self.slopes.clear();
        self.slopes.extend(store.lo.iter().zip(&store.hi).map(|(&lo, &hi)| (lo + hi, hi - lo)));
        self.slopes.sort_unstable_by(|a, b| b.cmp(a));

        let mut start: i128 = store.all_ends().map(|(lo, _)| lo).sum();
        let mut squares: i128 = store.all_ends().map(|(lo, _)| lo * lo).sum();
        let mut most = 0;
        for &(slope, width) in &self.slopes {
            let (slope, width) = (i128::from(slope), i128::from(width));
            let (from, to) = (start.max(least_sum), most_sum.min(start + width));
            if from <= to {
                // A parabola in the sum, with its top at n·slope / 2.
                let sum = (n * slope / 2).clamp(from, to);
                most = most.max(n * (squares + slope * (sum - start)) - sum * sum);
            }
            (start, squares) = (start + width, squares + slope * width);
        }
        most
    }
}

/// The deviation from `sum` with every variable at its farther bound.
fn farthest(store: &Store, sum: i128) -> i128 {
    let n = store.lo.len() as i128;
    store.all_ends().map(|(lo, hi)| (n * hi - sum).max(sum - n * lo)).sum()
}

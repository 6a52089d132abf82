//! Upper bounds on deviation and spread from chords.
//!
//! A convex term lies under the chord between its variable's bounds. With chords for terms, the
//! maximum at a given sum is a fractional knapsack: raise the variables in order of slope. The
//! papers take the higher end of each chord and ignore the sum, which is never better.

use crate::filters::sort::Sorted;
use crate::kernels::arith::wide;
use crate::model::arith::floor_div;
use crate::model::store::Store;
use std::hint::select_unpredictable;

#[derive(Clone, Debug, Default)]
pub(super) struct Chords {
    /// For deviation, the rise and the width of each chord that is neither flat nor the steepest.
    rises: Vec<(i64, i64)>,
    /// For spread, each chord's slope and its width.
    slopes: Sorted<(i64, i64)>,
}

impl Chords {
    /// A bound on the deviation, which is 2·Σ max(n·x − S, 0).
    pub fn deviation(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i64;
        let sum = store.sum.lo;
        if sum < store.sum.hi {
            // The papers' bound is convex in the sum.
            return farthest(store, sum).max(farthest(store, store.sum.hi));
        }
        let above = |value: i64| (n * value - sum).max(0);
        // Which chords need sorting is hard to predict, so each is written, and then perhaps
        // overwritten.
        self.rises.resize(store.lo.len(), (0, 0));
        let (mut count, mut steepest) = (0, 0);
        for (&lo, &hi) in store.lo.iter().zip(&store.hi) {
            let (rise, width) = (above(hi) - above(lo), hi - lo);
            self.rises[count] = (rise, width);
            count += usize::from((rise > 0) & (rise < n * width));
            steepest += select_unpredictable(rise == n * width, width, 0);
        }
        let rises = &mut self.rises[..count];
        rises.sort_unstable_by(|a, b| wide(b.0, a.1).cmp(&wide(a.0, b.1)));

        let mut left = sum - store.lo.iter().sum::<i64>();
        let mut most: i128 = store.lo.iter().map(|&lo| i128::from(above(lo))).sum();
        (most, left) = (most + wide(n, left.min(steepest)), (left - steepest).max(0));
        for &mut (rise, width) in rises {
            if left <= width {
                return 2 * (most + floor_div(wide(rise, left), width.into()));
            }
            (most, left) = (most + i128::from(rise), left - width);
        }
        2 * most
    }

    /// A bound on n·Σx² − S². The chord of x² has the slope lo + hi, so only that is kept.
    pub fn spread(&mut self, store: &Store) -> i128 {
        let n = store.lo.len() as i128;
        let (least_sum, most_sum) = store.sum_ends();
        let chords = store.lo.iter().zip(&store.hi).map(|(&lo, &hi)| (lo + hi, hi - lo));
        self.slopes.load(chords, |(slope, _)| slope);

        let mut start: i128 = store.all_ends().map(|(lo, _)| lo).sum();
        let mut squares: i128 = store.all_ends().map(|(lo, _)| lo * lo).sum();
        let mut most = 0;
        for &(slope, width) in self.slopes.items.iter().rev() {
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
fn farthest(store: &Store, sum: i64) -> i128 {
    let (n, ends) = (store.lo.len() as i64, store.lo.iter().zip(&store.hi));
    ends.map(|(lo, hi)| i128::from((n * hi - sum).max(sum - n * lo))).sum()
}

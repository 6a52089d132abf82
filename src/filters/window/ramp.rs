//! The least sum of `x` when no value may be below a floor, and its inverses, each in O(log n).

use crate::filters::sort::Sorted;
use crate::model::arith::{ceil_div, floor_div, last_where_cheap};

/// The function floor ↦ Σ max(lo, floor), which is convex and never falls.
#[derive(Clone, Debug, Default)]
pub(super) struct Ramp {
    sorted: Sorted<i64>,
    /// `tails[k]` is the sum of `sorted[k..]`.
    tails: Vec<i128>,
}

impl Ramp {
    pub fn load(&mut self, lo: impl Iterator<Item = i64>) {
        self.sorted.load(lo, |lo| lo);
        self.tails.clear();
        self.tails.resize(self.sorted.items.len() + 1, 0);
        for (k, &lo) in self.sorted.items.iter().enumerate().rev() {
            self.tails[k] = self.tails[k + 1] + i128::from(lo);
        }
    }

    pub fn at(&self, floor: i128) -> i128 {
        let lifted = self.sorted.items.partition_point(|&lo| i128::from(lo) <= floor);
        lifted as i128 * floor + self.tails[lifted]
    }

    /// The highest floor with `extra * floor + at(floor) <= budget`, for `extra >= 0`.
    pub fn highest_within(&self, extra: i128, budget: i128) -> Option<i128> {
        let lifted = self.count_while(|floor, sum| extra * floor + sum <= budget);
        let slope = lifted as i128 + extra;
        (slope > 0).then(|| floor_div(budget - self.tails[lifted], slope))
    }

    /// The lowest floor with `Σ max(lo - floor, 0) <= excess`, for `excess >= 0`.
    pub fn lowest_within(&self, excess: i128) -> i128 {
        let n = self.sorted.items.len() as i128;
        let lifted = self.count_while(|floor, sum| sum - n * floor > excess);
        ceil_div(self.tails[lifted] - excess, n - lifted as i128)
    }

    /// How many of the bounds, from the lowest, pass a test on a floor there and its sum.
    fn count_while(&self, holds: impl Fn(i128, i128) -> bool) -> usize {
        last_where_cheap(0, self.sorted.items.len() as i64, |count| {
            let floor = i128::from(self.sorted.items[count as usize - 1]);
            holds(floor, i128::from(count) * floor + self.tails[count as usize])
        }) as usize
    }
}

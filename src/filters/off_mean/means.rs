//! The integer means on which a given number of variables can sit, in O(n log n).
//!
//! For k variables to equal a mean m, their domains must contain it, and the other n − k must add up
//! to (n − k)·m. Those get lowest if the k have the highest lower bounds, and highest if the k have
//! the lowest upper bounds. While the same domains contain m, both conditions are linear in m, so
//! one scan over the bounds finds all such means.

use crate::filters::sort::Sorted;
use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;
use std::cmp::Reverse;

#[derive(Clone, Debug, Default)]
pub(super) struct Means {
    lows: Pool,
    /// The upper bounds, negated.
    highs: Pool,
}

/// What a scan found.
pub(super) struct Found {
    /// The most variables that can equal the mean.
    pub most: usize,
    /// The first and the last mean that the needed number of variables can equal.
    pub ends: Option<(i128, i128)>,
}

impl Means {
    /// Scans the means in `from..=last`.
    pub fn scan(&mut self, store: &Store, mut from: i128, last: i128, needed: usize) -> Found {
        let n = store.lo.len();
        self.lows.load(store.lo.iter().copied());
        self.highs.load(store.hi.iter().map(|&hi| -hi));
        let (mut entered, mut left, mut found) = (0, 0, Found { most: 0, ends: None });
        while from <= last {
            let entering = (entered < n).then(|| self.lows.sorted.items[n - 1 - entered]);
            let leaving = self.highs.sorted.items.get(left).copied();
            let enters_at = entering.map_or(i128::MAX, |(Reverse(lo), _)| lo.into());
            let leaves_at =
                leaving.map_or(i128::MAX, |(Reverse(negated), _)| 1 - i128::from(negated));
            if let Some((_, var)) = entering.filter(|_| enters_at <= from) {
                self.add(var, 1);
                entered += 1;
            } else if let Some((_, var)) = leaving.filter(|_| leaves_at <= from) {
                self.add(var, -1);
                left += 1;
            } else {
                let to = last.min(enters_at.min(leaves_at) - 1);
                let means =
                    |count| (count <= entered - left).then(|| self.within(from, to, count))?;
                while means(found.most + 1).is_some() {
                    found.most += 1;
                }
                if let Some((first, last)) = means(needed) {
                    found.ends = Some((found.ends.map_or(first, |ends| ends.0), last));
                }
                from = to + 1;
            }
        }
        found
    }

    fn add(&mut self, var: usize, count: i64) {
        self.lows.add(var, count);
        self.highs.add(var, count);
    }

    /// The means in `from..=to` that `count` of the variables in the pools can equal.
    fn within(&self, mut from: i128, mut to: i128, count: usize) -> Option<(i128, i128)> {
        let others = (self.lows.sorted.items.len() - count) as i128;
        if others > 0 {
            from = from.max(ceil_div(self.lows.without_highest(count), others));
            to = to.min(floor_div(-self.highs.without_highest(count), others));
        }
        (from <= to).then_some((from, to))
    }
}

/// One bound of every variable, of which some are in the pool.
#[derive(Clone, Debug, Default)]
struct Pool {
    /// The bounds with their variables, from the highest.
    sorted: Sorted<(Reverse<i64>, usize)>,
    /// Each variable's place in `sorted`.
    places: Vec<usize>,
    /// A Fenwick tree over the places, from 1, of the count and the sum of the bounds in the pool.
    tree: Vec<(i64, i128)>,
    total: i128,
}

impl Pool {
    fn load(&mut self, bounds: impl Iterator<Item = i64>) {
        self.sorted.load(bounds.map(Reverse).zip(0..), |(Reverse(bound), _)| !bound);
        self.places.resize(self.sorted.items.len(), 0);
        self.total = 0;
        for (place, &(Reverse(bound), var)) in self.sorted.items.iter().enumerate() {
            self.places[var] = place;
            self.total += i128::from(bound);
        }
        self.tree.clear();
        self.tree.resize(self.sorted.items.len() + 1, (0, 0));
    }

    /// Puts a variable in the pool, or takes it out for a `count` of −1.
    fn add(&mut self, var: usize, count: i64) {
        let place = self.places[var];
        let (mut node, bound) = (place + 1, i128::from(count * self.sorted.items[place].0.0));
        while let Some(entry) = self.tree.get_mut(node) {
            *entry = (entry.0 + count, entry.1 + bound);
            node += 1 << node.trailing_zeros();
        }
    }

    /// The sum of all bounds but the `count` highest in the pool.
    fn without_highest(&self, count: usize) -> i128 {
        let (mut node, mut wanted, mut sum) = (0, count as i64, self.total);
        for step in (0..=self.tree.len().ilog2()).rev().map(|bit| 1 << bit) {
            if let Some(entry) = self.tree.get(node + step).filter(|entry| entry.0 <= wanted) {
                (node, wanted, sum) = (node + step, wanted - entry.0, sum - entry.1);
            }
        }
        sum
    }
}

//! `off_mean`: at most `cost` variables differ from the mean.
//!
//! Below a cost of n the mean is an integer, and a scan finds the least cost and the first and the
//! last such mean. With one mean left, the variables that exclude it are off it, and the others leave
//! it in order of how far they can go, to make up the sum; that gives the exact bounds of `x`. With
//! several, `x` is narrowed by the sum alone.

mod means;

use super::simd::Survey;
use super::window::{Span, Window};
use super::{Filter, Question, Scope};
use crate::explain::bounds::{self, DropFirst};
use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;
use crate::{Claim, Literal, Strength, Var};
use means::Means;
use std::cmp::Ordering;

#[derive(Clone, Debug)]
pub(crate) struct OffMean {
    scope: Scope,
    range: Window,
    means: Means,
    down: Room,
    up: Room,
}

/// How far `x` can go from the mean in one direction, all variables together.
#[derive(Clone, Debug, Default)]
struct Room {
    /// With only the variables that exclude the mean, then with the best one more, and so on.
    reach: Vec<i128>,
}

impl Room {
    /// Takes each variable's distance in this direction, and whether it can be on the mean.
    fn load(&mut self, distances: impl Iterator<Item = (i128, bool)>) {
        self.reach.clear();
        self.reach.reserve(distances.size_hint().0 + 1);
        self.reach.push(0);
        for (distance, optional) in distances {
            if optional {
                self.reach.push(distance);
            } else {
                self.reach[0] += distance;
            }
        }
        self.reach[1..].sort_unstable_by(|a, b| b.cmp(a));
        for k in 1..self.reach.len() {
            self.reach[k] += self.reach[k - 1];
        }
    }

    /// How many variables must leave the mean for the sum to be within reach.
    fn needed(&self) -> usize {
        self.reach.partition_point(|&reach| reach < 0)
    }

    fn with(&self, leaving: usize) -> i128 {
        self.reach[leaving.min(self.reach.len() - 1)]
    }

    /// The same without one optional variable, which goes as far as `distance`.
    fn with_others(&self, leaving: usize, distance: i128) -> i128 {
        self.with(leaving).min(self.with(leaving + 1) - distance)
    }
}

impl Filter for OffMean {
    fn claim(&self) -> Claim {
        let fixed_sum = if self.scope == Scope::All { Strength::Bounds } else { Strength::Cost };
        Claim { fixed_sum, ..Claim::new(Strength::Cost, "O(n log n)") }
    }

    fn narrow(&mut self, store: &mut Store, _: &Survey) -> bool {
        self.run(store, self.scope)
    }

    /// The cost's bound alone refutes the negation of every pruning.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let narrow = |store: &mut Store| self.run(store, Scope::Cost);
        bounds::explain(why.before, why.conclusion, DropFirst::X, trial, premises, narrow)
    }
}

impl OffMean {
    pub fn new(scope: Scope) -> Self {
        let (means, down, up) = Default::default();
        OffMean { scope, range: Window::new(Span::Range, scope), means, down, up }
    }

    fn run(&mut self, store: &mut Store, scope: Scope) -> bool {
        if store.cost.hi == 0 {
            // Nothing is off the mean exactly when the range is 0.
            return self.range.run(store, scope);
        }
        let Some(totals) = store.bound_sum() else { return false };
        let n = store.lo.len();
        let Ok(allowed) = usize::try_from(store.cost.hi.min(n as i64)) else { return false };
        let size = n as i128;
        let (first, last) =
            (ceil_div(store.sum.lo.into(), size), floor_div(store.sum.hi.into(), size));
        let (least_cost, ends) = match first.cmp(&last) {
            Ordering::Greater => (n, None),
            Ordering::Equal => {
                let off = self.load(store, first) + self.down.needed().max(self.up.needed());
                (off, Some((first, last)))
            }
            Ordering::Less => {
                let found = self.means.scan(store, first, last, n - allowed);
                (n - found.most, found.ends)
            }
        };
        if !store.raise(Var::Cost, least_cost as i128) {
            return false;
        }
        if scope == Scope::Cost {
            return true;
        }
        if let Some((first, last)) = ends.filter(|_| allowed < n) {
            store.limit(Var::Sum, size * first, size * last);
            if first == last {
                let spare = allowed - self.load(store, first);
                self.prune(store, first, spare);
                return true;
            }
        }
        store.apply_sum(totals).is_some()
    }

    /// Measures the room around `mean`, and returns how many variables exclude it.
    fn load(&mut self, store: &Store, mean: i128) -> usize {
        let optional = |lo, hi| lo <= mean && mean <= hi;
        self.down.load(store.all_ends().map(|(lo, hi)| (mean - lo, optional(lo, hi))));
        self.up.load(store.all_ends().map(|(lo, hi)| (hi - mean, optional(lo, hi))));
        store.lo.len() + 1 - self.down.reach.len()
    }

    /// Narrows `x`, when `spare` variables may leave the mean besides those that must.
    fn prune(&self, store: &mut Store, mean: i128, spare: usize) {
        for i in 0..store.lo.len() {
            let (lo, hi) = store.ends(i);
            let (fall, rise) = (mean - lo, hi - mean);
            if fall < 0 || rise < 0 {
                let (down, up) = (self.down.with(spare) - fall, self.up.with(spare) - rise);
                store.limit(Var::X(i), mean - up, mean + down);
                continue;
            }
            // What the others can make up for, when this many of them leave.
            let values = |leaving| {
                let least = mean - self.up.with_others(leaving, rise);
                (least.max(lo), hi.min(mean + self.down.with_others(leaving, fall)))
            };
            let (least, most) = values(spare);
            let on = (least..=most).contains(&mean).then_some((mean, mean));
            let off = spare.checked_sub(1).map(values).filter(|(least, most)| least <= most);
            let hull = on.into_iter().chain(off).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            if let Some((least, most)) = hull {
                store.limit(Var::X(i), least, most);
            }
        }
    }
}

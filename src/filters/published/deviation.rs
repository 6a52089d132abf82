//! `deviation` with a fixed sum, over the rationals, in O(n).
//!
//! Schaus, Deville, Dupont and Régin (2007): the distances above the mean add up to the same as
//! those below it, so each side has half of the cost. Bound-consistent under `at_most` only when the
//! mean is an integer. Distances are n times the paper's.

use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;
use crate::{Relation, Var};

/// The least and the greatest distance above and below the mean, of one variable or of many.
#[derive(Clone, Copy, Default)]
pub(super) struct Distances {
    least_above: i128,
    most_above: i128,
    least_below: i128,
    most_below: i128,
    farthest: i128,
}

impl Distances {
    fn of(store: &Store, i: usize) -> Self {
        let (n, sum, (lo, hi)) = (store.lo.len() as i128, store.sum_ends().0, store.ends(i));
        let (lo, hi) = (n * lo - sum, n * hi - sum);
        Distances {
            least_above: lo.max(0),
            most_above: hi.max(0),
            least_below: (-hi).max(0),
            most_below: (-lo).max(0),
            farthest: hi.max(-lo),
        }
    }

    pub fn total(store: &Store) -> Self {
        let mut total = Distances::default();
        for one in (0..store.lo.len()).map(|i| Distances::of(store, i)) {
            total.least_above += one.least_above;
            total.most_above += one.most_above;
            total.least_below += one.least_below;
            total.most_below += one.most_below;
            total.farthest += one.farthest;
        }
        total
    }

    /// The least deviation (Theorem 4).
    pub fn least(&self) -> i128 {
        2 * self.least_above.max(self.least_below)
    }

    /// Narrows `x` to a deviation of at most `limit`, which is at least the least (Theorem 6).
    pub fn prune(&self, store: &mut Store, limit: i128) -> bool {
        let (n, sum, half) = (store.lo.len() as i128, store.sum_ends().0, limit / 2);
        (0..store.lo.len()).all(|i| {
            let own = Distances::of(store, i);
            let rise =
                half.min(self.most_below - own.most_below) - self.least_above + own.least_above;
            let fall =
                half.min(self.most_above - own.most_above) - self.least_below + own.least_below;
            store.limit(Var::X(i), ceil_div(sum - fall, n), floor_div(sum + rise, n))
        })
    }
}

pub(super) fn narrow(relation: Relation, store: &mut Store) -> bool {
    let total = Distances::total(store);
    // Conditions 3 and 4 of Theorem 2, and the upper bound of section 4.
    let reaches_cost = |store: &mut Store| {
        2 * total.most_above.min(total.most_below) >= store.cost.lo.into()
            && store.lower(Var::Cost, total.farthest)
    };
    store.raise(Var::Cost, total.least())
        && (relation == Relation::AtMost || reaches_cost(store))
        && total.prune(store, store.cost.hi.into())
}

/// The least deviation that the sum allows in any domains, in O(1): Schaus, Deville and Dupont
/// (2007), Theorem 1.
pub(super) fn constant_bound(store: &mut Store) -> bool {
    let n = store.lo.len() as i64;
    let remainder = store.sum.lo.rem_euclid(n);
    store.raise(Var::Cost, (2 * remainder * (n - remainder)).into())
}

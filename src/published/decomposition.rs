//! `deviation` as two sums: `sum = Σx`, and the cost against Σ |n·xᵢ − sum|.
//!
//! Schaus, Deville, Dupont and Régin (2007), section 3. One round of bounds reasoning on the second
//! sum and on its terms, in O(n).

use crate::arith::{ceil_div, floor_div};
use crate::bounds::Store;
use crate::{Relation, Var};

pub(super) fn narrow(relation: Relation, store: &mut Store) -> bool {
    let n = store.lo.len() as i128;
    let (least_sum, most_sum) = store.sum_ends();
    // The bounds of n·x − sum, and the least and the greatest of its absolute value.
    let term = |(lo, hi): (i128, i128)| (n * lo - most_sum, n * hi - least_sum);
    let nearest = |(lo, hi): (i128, i128)| lo.max(-hi).max(0);
    let farthest = |(lo, hi): (i128, i128)| hi.max(-lo);
    let least: i128 = store.all_ends().map(term).map(nearest).sum();
    let most: i128 = store.all_ends().map(term).map(farthest).sum();
    let equal = relation == Relation::Equal;
    if !store.raise(Var::Cost, least) || equal && !store.lower(Var::Cost, most) {
        return false;
    }
    let (spare, surplus) = (i128::from(store.cost.hi) - least, most - i128::from(store.cost.lo));
    (0..store.lo.len()).all(|i| {
        let (lo, hi) = store.ends(i);
        let term = term((lo, hi));
        let (room, needed) = (nearest(term) + spare, farthest(term) - surplus);
        let from = if equal && -term.0 < needed { needed } else { -room };
        let to = if equal && term.1 < needed { -needed } else { room };
        store.limit(Var::X(i), ceil_div(least_sum + from, n), floor_div(most_sum + to, n))
            && store.limit(Var::Sum, n * lo - to, n * hi - from)
    })
}

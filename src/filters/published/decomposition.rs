//! `deviation` as two sums: `sum = Σx`, and the cost against Σ |n·xᵢ − sum|.
//!
//! Schaus, Deville, Dupont and Régin (2007), section 3. One round of bounds reasoning on the second
//! sum, in O(n). As there, `x` is narrowed around a fixed mean: by the cost's upper bound, and
//! under `equal` by its lower bound too (section 5).

use crate::filters::at_least::farthest;
use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;
use crate::{Relation, Var};

/// The least absolute value within these bounds.
fn nearest((lo, hi): (i128, i128)) -> i128 {
    lo.max(-hi).max(0)
}

pub(super) fn narrow(relation: Relation, store: &mut Store) -> bool {
    let n = store.lo.len() as i128;
    let (sum, most_sum) = store.sum_ends();
    // The bounds of n·x − sum.
    let term = |(lo, hi): (i128, i128)| (n * lo - most_sum, n * hi - sum);
    let least: i128 = store.all_ends().map(term).map(nearest).sum();
    let most = match relation {
        Relation::Equal => store.all_ends().map(term).map(|(lo, hi)| hi.max(-lo)).sum(),
        _ => i128::MAX,
    };
    if !store.limit(Var::Cost, least, most) {
        return false;
    }
    if sum < most_sum {
        return true;
    }
    let (cost, terms) = (i128::from(store.cost.hi), || store.all_ends().map(term));
    if creeps(terms(), cost) || creeps(terms().map(|(lo, hi)| (-hi, -lo)), cost) {
        return false;
    }
    (0..store.lo.len()).all(|i| {
        let room = nearest(term(store.ends(i))) + cost - least;
        store.limit(Var::X(i), ceil_div(sum - room, n), floor_div(sum + room, n))
    }) && (relation == Relation::AtMost || farthest::narrow(store) && skip_rounding(store))
}

/// Whether the two sums would fail by pushing a pair of terms apart, a little in every round.
///
/// A term that is not negative uses up cost, which lowers a second term's upper bound, so that
/// `sum = Σx` raises the first again. The loop gains if the other terms need more of the pair than
/// the cost leaves it. Failing at once gives the same fixpoint without stepping through a domain.
fn creeps(terms: impl Iterator<Item = (i128, i128)>, cost: i128) -> bool {
    // The need of all terms, and the least of a possible first term and of any other.
    let (mut total, mut first, mut second) = (0, i128::MAX, i128::MAX);
    for (lo, hi) in terms {
        let mut need = nearest((lo, hi)) - hi;
        total += need;
        if lo >= 0 && need < first {
            std::mem::swap(&mut need, &mut first);
        }
        second = second.min(need);
    }
    first.max(second) < i128::MAX && total - first - second > cost
}

/// Goes at once to where rounding would take a pair of terms, a value in every round. The sum is fixed.
///
/// A term of one sign and a second term must make up what the others leave of the cost, and terms
/// move in steps of n. If nothing that they could add up to is left, the cost's two bounds push
/// them apart until the second is farthest on its other side. Only the two widest can be such a pair.
fn skip_rounding(store: &mut Store) -> bool {
    let (n, sum) = (store.lo.len() as i128, store.sum_ends().0);
    let term = |store: &Store, i| (n * store.ends(i).0 - sum, n * store.ends(i).1 - sum);
    let span = |i| (nearest(term(store, i)), term(store, i).1.max(-term(store, i).0));
    let widest = |except| {
        (0..store.lo.len()).filter(|&i| Some(i) != except).max_by_key(|&i| span(i).1 - span(i).0)
    };
    let Some((a, b)) = widest(None).and_then(|a| Some((a, widest(Some(a))?))) else { return true };
    let rest = (0..store.lo.len()).filter(|&i| i != a && i != b).map(span);
    let cost = (i128::from(store.cost.lo), i128::from(store.cost.hi));
    let (least, most) = rest.fold(cost, |(least, most), (near, far)| (least - far, most - near));
    [(a, b), (b, a)].into_iter().all(|(signed, second)| {
        let sign = match term(store, signed) {
            (0.., _) => 1,
            (_, ..=0) => -1,
            _ => return true,
        };
        let is_left = |side: i128| (-(sign + side) * sum - least).rem_euclid(n) <= most - least;
        let (lo, hi) = term(store, second);
        let (lo, hi) =
            (if is_left(-1) { lo } else { lo.max(-hi) }, if is_left(1) { hi } else { hi.min(-lo) });
        (is_left(-1) || is_left(1))
            && store.limit(Var::X(second), ceil_div(lo + sum, n), floor_div(hi + sum, n))
    })
}

//! `range`, `max_deviation` and `off_mean`, which single variables bear witness to.
//!
//! Each function lowers the cost's upper bound in O(n), and where every remaining witness is
//! needed, makes it one. There are at least two variables, and all bounds have a support in
//! `sum = Σx`, so any one variable can be at its upper bound while any other is at its lower.
//!
//! For x = [0..2, 0..2, 0..20] and a range of at least 15, only x2 can be the top, so x2 ≥ 15. Either
//! of the others can be the bottom, so both stay as they are.

use crate::Var;
use crate::model::arith::ceil_div;
use crate::model::store::Store;
use crate::model::store::Totals;

/// The only item, if there is exactly one.
fn sole<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

pub(super) fn range(store: &mut Store) -> bool {
    (0..2).all(|_| {
        let (least, second) = store
            .all_ends()
            .fold((i128::MAX, i128::MAX), |(a, b), (lo, _)| (a.min(lo), b.min(a.max(lo))));
        let least_other = |lo| if lo == least { second } else { least };
        let ranges = || store.all_ends().map(|(lo, hi)| hi - least_other(lo));
        let needed = i128::from(store.cost.lo);
        let most = ranges().fold(0, i128::max);
        let top = sole(ranges().enumerate().filter(|&(_, range)| range >= needed));
        let feasible = store.lower(Var::Cost, most)
            && top
                .is_none_or(|(i, _)| store.raise(Var::X(i), least_other(store.ends(i).0) + needed));
        store.mirror();
        feasible
    })
}

pub(super) fn max_deviation(store: &mut Store, totals: Totals) -> bool {
    let n = store.lo.len() as i128;
    let (least_sum, most_sum) = store.sum_ends();
    // How far each variable gets above the mean, then how far below.
    let distances = || {
        store.all_ends().flat_map(|(lo, hi)| {
            let above = n * hi - least_sum.max(totals.lo + hi - lo);
            [above, most_sum.min(totals.hi - hi + lo) - n * lo]
        })
    };
    let needed = i128::from(store.cost.lo);
    let most = distances().fold(0, i128::max);
    let witness = sole(distances().enumerate().filter(|&(_, distance)| distance >= needed));
    store.lower(Var::Cost, most)
        && match witness {
            None => true,
            Some((at, _)) if at % 2 == 0 => hold_above(store, at / 2, totals.lo),
            Some((at, _)) => {
                store.mirror();
                let feasible = hold_above(store, at / 2, -totals.hi);
                store.mirror();
                feasible
            }
        }
}

/// Enforces n·x − S ≥ cost for the variable `witness`.
fn hold_above(store: &mut Store, witness: usize, total_lo: i128) -> bool {
    let (n, needed) = (store.lo.len() as i128, i128::from(store.cost.lo));
    let (lo, hi) = store.ends(witness);
    let by_sum = ceil_div(needed + store.sum_ends().0, n);
    let by_others = ceil_div(needed + total_lo - lo, n - 1);
    let rise = (n - 1) * hi - needed - (total_lo - lo);
    store.raise(Var::X(witness), by_sum.max(by_others))
        && store.lower(Var::Sum, n * hi - needed)
        && (0..store.lo.len())
            .all(|i| i == witness || store.lower(Var::X(i), store.ends(i).0 + rise))
}

pub(super) fn off_mean(store: &mut Store, totals: Totals) -> bool {
    let n = store.lo.len() as i128;
    let (sum, most_sum) = store.sum_ends();
    if sum < most_sum || sum % n != 0 {
        return store.lower(Var::Cost, n);
    }
    let mean = sum / n;
    let count =
        |ends| store.all_ends().filter(|&(lo, hi)| (lo == mean, hi == mean) == ends).count();
    let able = n - count((true, true)) as i128;
    // A variable with a bound at the mean leaves it only by taking a unit of the sum's slack.
    let stuck = |ends, slack: i128| (count(ends) as i128 - slack).max(0);
    let most = able - stuck((true, false), sum - totals.lo) - stuck((false, true), totals.hi - sum);
    if !store.lower(Var::Cost, most) {
        return false;
    }
    if able == store.cost.lo.into() {
        for i in 0..store.lo.len() {
            let (lo, hi) = store.ends(i);
            if lo < hi {
                store.limit(Var::X(i), lo + i128::from(lo == mean), hi - i128::from(hi == mean));
            }
        }
    }
    true
}

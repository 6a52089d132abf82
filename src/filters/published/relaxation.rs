//! `spread` with a fixed sum, relaxed to `deviation`, in O(n).
//!
//! Schaus, Deville, Dupont and Régin (2007), Theorem 7, which in our units reads
//! deviation ≤ n·√(n·Σx² − S²). Read the other way, it also bounds the cost.

use super::deviation::Distances;
use super::spread::most_unscaled;
use crate::model::arith::{ceil_div, last_where, scaled};
use crate::model::store::Store;
use crate::{Constraint, MAX_VALUE, Var};

pub(super) fn narrow(constraint: &Constraint, store: &mut Store) -> bool {
    let (n, scale) = (store.lo.len() as i128, constraint.scale_for(store.lo.len()));
    let total = Distances::total(store);
    // Only a box of premises goes past this cap, and a lower deviation is sound.
    let least = total.least().min(2 * n * n * i128::from(MAX_VALUE));
    // ⌈(least / n)²⌉, whose numerator is past `i128`.
    let (whole, part) = (least / n, least % n);
    let unscaled = whole * whole + ceil_div((2 * whole * n + part) * part, n * n);
    store.raise(Var::Cost, scaled(scale, unscaled, n * n))
        && total.prune(store, times_root(n, most_unscaled(store, scale)))
}

/// ⌊n·√square⌋, where n²·square may be past `i128`.
fn times_root(n: i128, square: i128) -> i128 {
    let root = square.isqrt();
    let fits = |part: i128| (2 * n * root + part) * part <= n * n * (square - root * root);
    n * root + i128::from(last_where(0, n as i64 - 1, |part| fits(part.into())))
}

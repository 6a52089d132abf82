//! A lower bound on `spread` with a variable sum, by binary chop, in O(n log nw).
//!
//! Ek, Schutt, Stuckey and Tack (2022), Algorithm 1. For a sum m, put each variable as near to m/n
//! as it goes: the mean squared distance bounds the variance, and is convex in m. The paper leaves
//! the result unset when the sum is fixed. Here the bound is evaluated after the loop, and exactly.

use crate::model::arith::{floor_div, scaled};
use crate::model::store::Store;
use crate::{Interval, Literal, Var};
use std::cmp::Ordering;

/// The sum with the least bound. The sum's bounds are within reach of `x`.
fn best_sum(store: &Store) -> i64 {
    let n = store.lo.len() as i64;
    let (mut left, mut right) = (store.sum.lo, store.sum.hi);
    while left < right {
        let middle = left + (right - left) / 2;
        // The same variables are held at a bound for `middle` and the next sum, so one pass gives
        // the difference between the paper's two evaluations.
        let level = middle.div_euclid(n);
        let (mut count, mut held) = (0, 0);
        for (&lo, &hi) in store.lo.iter().zip(&store.hi) {
            count += i64::from(hi <= level || lo > level);
            held += level.max(lo).min(hi);
        }
        held -= (n - count) * level;
        let rise = i128::from(count) * i128::from(2 * middle + 1);
        match rise.cmp(&(i128::from(2 * n) * i128::from(held))) {
            Ordering::Equal => return middle,
            Ordering::Greater => right = middle,
            Ordering::Less => left = middle + 1,
        }
    }
    left
}

/// The bound on the cost.
pub(super) fn least(store: &Store, scale: i64) -> i128 {
    let (n, sum) = (store.lo.len() as i64, best_sum(store));
    let (level, part) = (sum.div_euclid(n), i128::from(sum.rem_euclid(n)));
    let (mut count, mut distances, mut squares) = (0, 0, 0);
    for (&lo, &hi) in store.lo.iter().zip(&store.hi) {
        let distance = level.max(lo).min(hi) - level;
        count += i64::from(hi <= level || lo > level);
        distances += distance;
        squares += i128::from(distance) * i128::from(distance);
    }
    // n² times the bound is whole + tail / n, and n times that may be past `i128`.
    let n = i128::from(n);
    let (whole, tail) =
        (n * squares - 2 * part * i128::from(distances), i128::from(count) * part * part);
    match whole.checked_mul(n) {
        Some(product) if product < i128::MAX / 2 => scaled(scale, product + tail, n * n * n),
        _ => {
            let quotient = floor_div(whole, n * n);
            let rest = (whole - quotient * n * n) * n + tail;
            i128::from(scale) * quotient + scaled(scale, rest, n * n * n)
        }
    }
}

/// The published explanation: the bounds that keep a variable from the best mean, and a bound of
/// the sum, as `given` before `x` narrowed it, if the best sum is there.
pub(super) fn explain(store: &Store, given: Interval, premises: &mut Vec<Literal>) {
    let (n, sum) = (store.lo.len() as i64, best_sum(store));
    for (i, (&lo, &hi)) in store.lo.iter().zip(&store.hi).enumerate() {
        premises.extend((n * hi < sum).then(|| Var::X(i).at_most(hi)));
        premises.extend((sum < n * lo).then(|| Var::X(i).at_least(lo)));
    }
    premises.extend((sum == given.hi).then(|| Var::Sum.at_most(sum)));
    premises.extend((sum == given.lo).then(|| Var::Sum.at_least(sum)));
}

#[cfg(test)]
mod tests {
    use crate::model::store::Store;
    use crate::{Interval, MAX_VALUE, MAX_VARIABLES};

    #[test]
    fn a_bound_past_i64_is_exact() {
        let mut lo = vec![-MAX_VALUE; MAX_VARIABLES];
        lo[MAX_VARIABLES / 2 + 1..].fill(MAX_VALUE);
        let mut store = Store { hi: lo.clone(), lo, sum: Interval::fixed(0), ..Store::default() };
        store.hi[MAX_VARIABLES / 2 - 1..].fill(MAX_VALUE);
        let n = MAX_VARIABLES as i128;
        assert_eq!(super::least(&store, 1), i128::from(MAX_VALUE).pow(2) / n * (n - 2));
    }
}

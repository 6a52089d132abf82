//! Exact integer arithmetic that the propagators share.

use crate::kernels::arith::middle;
pub(crate) use crate::kernels::arith::{ceil_div, div_ceil, floor_div, saturate, scaled};

/// The last value in `good..=limit` that `holds`, for a predicate that is true at `good` and stays
/// false once it is false. `limit - good` must fit `i64`.
#[inline]
pub(crate) fn last_where(mut good: i64, mut limit: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    while good < limit {
        let middle = middle(good, limit);
        if holds(middle) {
            good = middle;
        } else {
            limit = middle - 1;
        }
    }
    good
}

/// As [`last_where`] without a branch, for a predicate that takes less time than a wrong guess at it.
#[inline]
pub(crate) fn last_where_cheap(mut good: i64, limit: i64, holds: impl Fn(i64) -> bool) -> i64 {
    let mut left = limit - good;
    while left > 0 {
        let step = (left + 1) / 2;
        good = std::hint::select_unpredictable(holds(good + step), good + step, good);
        left -= step;
    }
    good
}

/// The greatest common divisor, and 0 for two zeros.
pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Sorts `values`. A few are inserted without a branch, which is faster than predicting any.
pub(crate) fn sort<T: Copy + Ord>(values: &mut [T]) {
    if values.len() > 24 {
        return values.sort_unstable();
    }
    for end in 1..values.len() {
        let mut carried = values[end];
        for value in &mut values[..end] {
            (*value, carried) = (carried.min(*value), carried.max(*value));
        }
        values[end] = carried;
    }
}

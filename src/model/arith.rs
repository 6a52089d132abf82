//! Exact integer arithmetic that the propagators share.

/// ⌊a / b⌋ for b > 0. Takes the much cheaper 64-bit division when it can.
#[inline]
pub(crate) fn floor_div(a: i128, b: i128) -> i128 {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => a.div_euclid(b).into(),
        _ => a.div_euclid(b),
    }
}

/// ⌈a / b⌉ for b > 0.
#[inline]
pub(crate) fn ceil_div(a: i128, b: i128) -> i128 {
    -floor_div(-a, b)
}

/// ⌊scale · a / b⌋ for a ≥ 0 and b > 0, where scale · a may be past `i128` but scale · b and the
/// result are not.
///
/// Rests on `scaled_formula` in `proofs/Formulas.v`.
#[inline]
pub(crate) fn scaled(scale: i64, a: i128, b: i128) -> i128 {
    let scale = i128::from(scale);
    match i64::try_from(a) {
        Ok(_) => floor_div(scale * a, b),
        Err(_) => scale * (a / b) + scale * (a % b) / b,
    }
}

/// The nearest `i64`.
#[inline]
pub(crate) fn saturate(value: i128) -> i64 {
    i64::try_from(value).unwrap_or(if value < 0 { i64::MIN } else { i64::MAX })
}

/// The last value in `good..=limit` that `holds`, for a predicate that is true at `good` and stays
/// false once it is false. `limit - good` must fit `i64`.
#[inline]
pub(crate) fn last_where(mut good: i64, mut limit: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    while good < limit {
        let middle = limit - (limit - good) / 2;
        if holds(middle) {
            good = middle;
        } else {
            limit = middle - 1;
        }
    }
    good
}

/// ⌈a / b⌉ for b > 0, in 64 bits.
pub(crate) fn div_ceil(a: i64, b: i64) -> i64 {
    -(-a).div_euclid(b)
}

/// The greatest common divisor, and 0 for two zeros.
pub(crate) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Sorts `values`. A few are inserted without a branch, which is faster than predicting any.
pub(crate) fn sort(values: &mut [i64]) {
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

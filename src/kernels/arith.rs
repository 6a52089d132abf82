//! Exact products, quotients and scaling.

/// a · b, which always fits.
#[inline(always)]
pub(crate) fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

#[inline(always)]
fn is_narrow(value: i128) -> bool {
    i128::from(value as i64) == value
}

/// ⌊a / b⌋ for b > 0. Takes the much cheaper 64-bit division when it can.
#[inline]
pub(crate) fn floor_div(a: i128, b: i128) -> i128 {
    if is_narrow(a) && is_narrow(b) {
        i128::from((a as i64).div_euclid(b as i64))
    } else {
        a.div_euclid(b)
    }
}

/// ⌈a / b⌉ for b > 0.
#[inline]
pub(crate) fn ceil_div(a: i128, b: i128) -> i128 {
    -floor_div(-a, b)
}

/// ⌈a / b⌉ for b > 0, in 64 bits.
#[inline]
pub(crate) fn div_ceil(a: i64, b: i64) -> i64 {
    -(-a).div_euclid(b)
}

/// ⌊scale · a / b⌋ for a ≥ 0 and b > 0, where scale · a may be past `i128` but scale · b and the
/// result are not.
#[inline]
pub(crate) fn scaled(scale: i64, a: i128, b: i128) -> i128 {
    let scale = i128::from(scale);
    if is_narrow(a) { floor_div(scale * a, b) } else { scale * (a / b) + scale * (a % b) / b }
}

/// The nearest `i64`.
#[inline]
pub(crate) fn saturate(value: i128) -> i64 {
    value.max(i128::from(i64::MIN)).min(i128::from(i64::MAX)) as i64
}

/// The value halfway from `lo` to `hi`, rounded up.
#[inline(always)]
pub(crate) fn middle(lo: i64, hi: i64) -> i64 {
    hi - (hi - lo) / 2
}

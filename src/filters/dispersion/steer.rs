//! Searching for the last value that fits, steered by estimates. Floats only choose where to probe.

use crate::filters::paths::Path;

/// What a probe found out.
pub(super) enum Verdict {
    /// This value fits, and the next does not.
    Last,
    /// Whether this value fits, and an estimate of the last that does.
    Known { fits: bool, estimate: i64 },
}

/// The last value in `good..=limit` that fits, given that `good` does and that those come first.
/// Once the estimates are slow, every other round is a bisection: O(log w) probes.
#[inline(always)]
pub(super) fn last_fitting(
    mut good: i64,
    limit: i64,
    mut next: i64,
    mut probe: impl FnMut(i64) -> Verdict,
) -> i64 {
    let (mut bad, mut round) = (limit + 1, 0);
    while bad - good > 1 {
        let value = next.max(good + 1).min(bad - 1);
        let Verdict::Known { fits, estimate } = probe(value) else { return value };
        *if fits { &mut good } else { &mut bad } = value;
        round += 1;
        let bisects = round > 6 && round % 2 == 1;
        Path::SweepBisected.take_if(bisects && bad - good > 1);
        next = if bisects { good.midpoint(bad) } else { estimate };
    }
    good
}

/// The greater root of a·d² + 2·b·d + c.
#[inline(always)]
pub(super) fn root(a: f64, b: f64, c: f64) -> f64 {
    let root = (b * b - a * c).max(0.0).sqrt();
    if b > 0.0 { -c / (b + root) } else { (root - b) / a }
}

/// About the floor of `way`, and small enough to add to any value.
#[inline(always)]
pub(super) fn whole(way: f64) -> i64 {
    const FAR: i64 = 1 << 42;
    ((way + FAR as f64) as i64).clamp(0, 2 * FAR) - FAR
}

#[inline(always)]
pub(super) fn float(value: i128) -> f64 {
    // The conversion from 128 bits is a slow routine, and two halves are near enough.
    let (low, carry) = (value as i64, (value >> 63) as i64 & 1);
    ((value >> 64) as i64 + carry) as f64 * (1u128 << 64) as f64 + low as f64
}

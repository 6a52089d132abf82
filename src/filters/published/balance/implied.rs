//! The implied constraints of section 4.1, on bounds, for n variables and m values.
//! The paper's P, Q and B are `most`, `least` and `measure`.

use crate::Interval;
use crate::filters::balance::cardinality::{Counts, narrow};
use crate::model::arith::div_ceil;

/// Constraint 4.5: the measure is not 1 if m divides n, and not 0 otherwise.
///
/// Rests on `implied_4_5` in `proofs/Balance.v`.
pub fn impossible_measure(n: i64, m: i64) -> i64 {
    1 + n / m - div_ceil(n, m)
}

/// Constraints 4.1, m·P − (m − 1)·B ≤ n, and 4.2, m·Q + (m − 1)·B ≥ n.
///
/// Rests on `implied_4_1` and `implied_4_2` in `proofs/Balance.v`.
pub fn averages(counts: &mut Counts, n: i64) -> Option<()> {
    let m = counts.of.len() as i64;
    let Counts { most, least, measure, .. } = counts;
    narrow(most, 0, (n + (m - 1) * measure.hi) / m)?;
    narrow(least, div_ceil(n - (m - 1) * measure.hi, m), n)?;
    if m > 1 {
        narrow(measure, div_ceil((m * most.lo - n).max(n - m * least.hi), m - 1), n)?;
    }
    Some(())
}

/// Constraints 4.3, Σ max(P − B, O) ≤ n ≤ Σ min(P, O), and 4.4, Σ max(Q, O) ≤ n ≤ Σ min(Q + B, O),
/// by shaving the bounds of P and Q as the paper does.
///
/// Rests on `implied_4_3` and `implied_4_4` in `proofs/Balance.v`.
pub fn sums(counts: &mut Counts, n: i64) -> Option<()> {
    let Counts { of, most, least, measure } = counts;
    let too_many = |floor: i64| of.iter().map(|count| count.lo.max(floor)).sum::<i64>() > n;
    let too_few = |cap: i64| of.iter().map(|count| count.hi.min(cap)).sum::<i64>() < n;
    shave(most, too_few, |most| too_many(most - measure.hi))?;
    shave(least, |least| too_few(least + measure.hi), too_many)
}

fn shave(
    bounds: &mut Interval,
    too_low: impl Fn(i64) -> bool,
    too_high: impl Fn(i64) -> bool,
) -> Option<()> {
    bounds.lo = (bounds.lo..=bounds.hi).find(|&value| !too_low(value))?;
    bounds.hi = (bounds.lo..=bounds.hi).rfind(|&value| !too_high(value))?;
    Some(())
}

//! Weights, counted in units of their greatest common divisor.
//!
//! Every load, and so the measure, is a multiple of that unit. The algorithms see only units: shifts
//! of 240, 360 and 480 minutes weigh 2, 3 and 4, and a cost of at most 359 is a measure of at most 2.
//! The flow then cannot split a shift finer than the unit, which would only weaken its bounds.

use crate::Interval;
use crate::model::arith::{div_ceil, gcd};
use crate::model::sets;

#[derive(Clone, Debug)]
pub struct Weights {
    /// At least 1.
    pub unit: i64,
    /// The weight of each variable, in units.
    pub each: Vec<i64>,
    /// Their sum, in units.
    pub total: i64,
}

impl Weights {
    pub fn new(weights: &[i64]) -> Self {
        let unit = weights.iter().map(|weight| weight.unsigned_abs()).fold(0, gcd).max(1) as i64;
        let each: Vec<i64> = weights.iter().map(|weight| weight / unit).collect();
        Weights { unit, total: each.iter().sum(), each }
    }
}

/// Replaces a set of costs, none negative, by its multiples of `unit`, in units.
pub fn to_units(set: &mut Vec<Interval>, unit: i64) {
    for run in set.iter_mut() {
        *run = Interval::new(div_ceil(run.lo, unit), run.hi / unit);
    }
    sets::normalize(set, 0);
}

/// Makes `after` the costs of `before` that `measures`, which are in units, stand for. If they span
/// more than `widest`, the values between two consecutive multiples stay.
pub fn to_costs(
    measures: &[Interval],
    unit: i64,
    widest: i64,
    before: &[Interval],
    after: &mut Vec<Interval>,
) {
    let hull = sets::hull(measures);
    if (hull.hi - hull.lo) * unit <= widest {
        let each = measures.iter().flat_map(|run| run.lo..=run.hi);
        sets::assign(after, each.map(|measure| Interval::fixed(measure * unit)));
    } else {
        let runs = measures.iter().map(|run| Interval::new(run.lo * unit, run.hi * unit));
        sets::assign(after, runs.flat_map(|run| sets::within(before, run)));
    }
}

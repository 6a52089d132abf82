//! The best level of deviation and spread in one step, for a few variables.
//!
//! The step starts at the *last bound*: the highest that is not above the best level. The same
//! variables are free all the way from there.

use super::arith::wide;
use super::interval::Interval;
use super::level::Level;

/// The most variables.
pub(crate) const FEW: i64 = 16;

/// The way from the last bound: that to the mean, kept within the sum's bounds, over one
/// denominator. If no variable is free, the sum does not move and sets no limit.
#[inline(always)]
pub(crate) fn way_to_best(level: &Level, sum: Interval) -> i64 {
    let (held, free) = ((level.below + level.above).max(1), level.free().max(1));
    let wanted = ((level.up - level.down) * free).max((sum.lo - level.sum()) * held);
    let most = if level.free() > 0 { (sum.hi - level.sum()) * held } else { wanted };
    wanted.min(most) / (held * free)
}

/// The level `way` higher, if no bound is passed or reached on the way.
#[inline(always)]
pub(crate) fn moved(level: &Level, way: i64) -> Level {
    let (down, up) = (level.down + way * level.below, level.up - way * level.above);
    Level { value: level.value + way, down, up, ..*level }
}

/// What Σ (xᵢ − level)² gains on that way.
#[inline(always)]
pub(crate) fn added_squares(level: &Level, way: i64) -> i128 {
    wide(way, 2 * (level.down - level.up) + way * (level.below + level.above))
}

//! Levels, their steps, and the way from one to the step that holds the minimum.
//!
//! At a *level* each variable takes the value nearest to it. The *step* of a level leads to the
//! next one, raising the *free* variables by one, one at a time; each assignment on the way is the
//! *fill* of its sum, and has the least measure at that sum. A measure falls and then rises over the
//! levels, and within a step it is least at an end. So the minimum is at an end of one step, cut
//! short by the sum's bounds.
//!
//! For x = [0..2, 1..6, 3..8, 7..9], level 4 is (2, 4, 4, 7): one variable is *below*, by 2, one is
//! *above*, by 3, and two are free. Its step has the sums 17, 18 and 19.

use super::interval::Interval;

/// The variables at one level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub n: i64,
    pub value: i64,
    /// How many variables cannot rise above the level.
    pub below: i64,
    /// Their total distance from it.
    pub down: i64,
    /// How many variables cannot come down to the level.
    pub above: i64,
    /// Their total distance from it.
    pub up: i64,
}

impl Level {
    /// A level of `n` variables, none of which is counted yet.
    #[inline(always)]
    pub fn new(n: i64, value: i64) -> Level {
        Level { n, value, below: 0, down: 0, above: 0, up: 0 }
    }

    /// The same with a variable of these bounds counted.
    #[inline(always)]
    pub fn with(self, lo: i64, hi: i64) -> Level {
        Level {
            below: self.below + i64::from(hi <= self.value),
            down: self.down + (self.value - hi).max(0),
            above: self.above + i64::from(lo > self.value),
            up: self.up + (lo - self.value).max(0),
            ..self
        }
    }

    /// The same step, in the box of −x.
    #[inline]
    pub fn negated(&self) -> Level {
        Level {
            n: self.n,
            value: -self.value - 1,
            below: self.above,
            down: self.up - self.above,
            above: self.below,
            up: self.down + self.below,
        }
    }

    #[inline]
    pub fn free(&self) -> i64 {
        self.n - self.below - self.above
    }

    #[inline]
    pub fn sum(&self) -> i64 {
        self.n * self.value + (self.up - self.down)
    }

    /// The least and the greatest sum on this step that `sum` allows.
    #[inline]
    pub fn ends(&self, sum: Interval) -> Interval {
        Interval::new(self.sum().max(sum.lo), (self.sum() + self.free()).min(sum.hi))
    }

    /// Newton's estimate of the way to the step on which the level overtakes the mean. Deviation
    /// and spread fall until there and rise after it.
    #[inline]
    pub fn pull_to_mean(&self) -> i64 {
        let (off, held) = (self.up - self.down, (self.below + self.above).max(1));
        if 0 <= off && off < held { 0 } else { off.div_euclid(held) }
    }

    /// How far the pull gets within the sum's bounds, if the same variables stay free.
    #[inline(always)]
    fn estimate(&self, pull: i64, sum: Interval) -> i64 {
        let (start, free) = (self.sum(), self.free());
        let wanted = start.saturating_add(pull.saturating_mul(free));
        let allowed = wanted.max(sum.lo).min(sum.hi);
        if allowed == wanted { pull } else { (allowed - start).div_euclid(free.max(1)) }
    }

    /// A pull corrected by the sum's bounds. Zero means that this step holds the minimum; otherwise
    /// the sign is exact and the size an estimate.
    ///
    /// A *pull* is positive if the measure's best level is higher, negative if it is no higher, and
    /// zero if it is at an end of this step.
    #[inline(always)]
    pub fn way(&self, pull: i64, sum: Interval) -> i64 {
        let (start, end) = (self.sum(), self.sum() + self.free());
        let lower = start > sum.hi || (pull < 0 && start > sum.lo);
        let higher = end < sum.lo || (pull > 0 && end < sum.hi);
        if lower || higher {
            let estimate = self.estimate(pull, sum);
            if lower { estimate.min(-1) } else { estimate.max(1) }
        } else {
            0
        }
    }
}

/// How far `level` is from the nearest value within these bounds.
#[inline(always)]
pub(crate) fn distance(lo: i64, hi: i64, level: i64) -> i64 {
    (lo - level).max(level - hi).max(0)
}

//! Levels, fills, and the search for the step that holds the minimum.
//!
//! At a *level* each variable takes the value nearest to it. The *step* of a level leads to the
//! next one, raising the *free* variables by one, one at a time; each assignment on the way is the
//! *fill* of its sum, and has the least measure at that sum. A measure falls and then rises over the
//! levels, and within a step it is least at an end. So the minimum is at an end of one step, cut
//! short by the sum's bounds.
//!
//! For x = [0..2, 1..6, 3..8, 7..9], level 4 is (2, 4, 4, 7): one variable is *below*, by 2, one is
//! *above*, by 3, and two are free. Its step has the sums 17, 18 and 19.

use crate::Interval;
use crate::filters::simd::Isa;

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
    /// One pass over the bounds.
    #[inline]
    pub fn scan(isa: Isa, lo: &[i64], hi: &[i64], value: i64) -> Level {
        let [(below, down), (above, up)] = isa.tails(lo, hi, value);
        Level { n: lo.len() as i64, value, below, down, above, up }
    }

    /// The same step, in the box of −x.
    pub fn negated(&self) -> Level {
        let Level { n, value, below, down, above, up } = *self;
        Level {
            n,
            value: -value - 1,
            below: above,
            down: up - above,
            above: below,
            up: down + below,
        }
    }

    pub fn free(&self) -> i64 {
        self.n - self.below - self.above
    }

    pub fn sum(&self) -> i64 {
        self.n * self.value + (self.up - self.down)
    }

    /// The least and the greatest sum on this step that `sum` allows.
    ///
    /// Rests on `minimum_at_level_or_fill` in `proofs/Levels.v`.
    pub fn ends(&self, sum: Interval) -> [i64; 2] {
        [self.sum().max(sum.lo), (self.sum() + self.free()).min(sum.hi)]
    }

    /// Newton's estimate of the way to the step on which the level overtakes the mean. Deviation
    /// and spread fall until there and rise after it.
    ///
    /// Rests on `pull_is_right` in `proofs/Search.v`.
    #[inline]
    pub fn pull_to_mean(&self) -> i64 {
        let (off, held) = (self.up - self.down, (self.below + self.above).max(1));
        if (0..held).contains(&off) { 0 } else { off.div_euclid(held) }
    }

    /// `pull` corrected by the sum's bounds. Zero means that this step holds the minimum; otherwise
    /// the sign is exact and the size an estimate.
    #[inline(always)]
    fn way(&self, pull: i64, sum: Interval) -> i64 {
        let (start, free) = (self.sum(), self.free());
        let lower = start > sum.hi || (pull < 0 && start > sum.lo);
        let higher = start + free < sum.lo || (pull > 0 && start + free < sum.hi);
        if !lower && !higher {
            return 0;
        }
        let wanted = start.saturating_add(pull.saturating_mul(free));
        let allowed = wanted.clamp(sum.lo, sum.hi);
        let way = if allowed == wanted {
            pull
        } else if free == 0 {
            allowed - start
        } else {
            (allowed - start).div_euclid(free)
        };
        if lower { way.min(-1) } else { way.max(1) }
    }
}

/// The level in `span` whose step holds the minimum among the sums in `sum`, one of which must be
/// within reach. `probe` gives a level and its *pull*: positive if the measure's best level is
/// higher, negative if it is no higher, zero if it is at an end of this step.
///
/// Newton's method, with every other round a bisection once it is slow: O(log w) probes.
///
/// Rests on `levels_fall_then_rise` in `proofs/Slope.v` and on `search_finds_minimum` in
/// `proofs/Search.v`.
#[inline(always)]
pub(super) fn search(
    mut span: Interval,
    hint: i64,
    sum: Interval,
    mut probe: impl FnMut(i64) -> (Level, i64),
) -> Level {
    let mut guess = hint.clamp(span.lo, span.hi);
    let mut round = 0;
    loop {
        let (level, pull) = probe(guess);
        let way = level.way(pull, sum);
        match way.signum() {
            1 => span.lo = guess + 1,
            -1 => span.hi = guess - 1,
            _ => return level,
        }
        if span.lo > span.hi {
            // Two neighbouring steps point at each other: the minimum is the level they share.
            return level;
        }
        round += 1;
        guess += way;
        if guess < span.lo || guess > span.hi || (round > 4 && round % 2 == 1) {
            guess = span.lo.midpoint(span.hi);
        }
    }
}

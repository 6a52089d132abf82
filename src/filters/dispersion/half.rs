//! The closed forms of deviation, from the variables on one side of the mean.
//!
//! The deviations above the mean equal those below it, so one side is half of the cost. Take the
//! level ν just below the mean, with the sum n·ν + r. A variable's *first* unit past that level adds
//! n − r to its side, and each *later* unit adds n. The side needs so many units to make up for the
//! variables that are held below the level, and it takes first units while it can.
//!
//! For x = [0..2, 1..6, 3..8, 7..9] and the sum 18, ν is 4 and r is 2. The side needs 4 units: 2 for
//! x0 and the remainder. Two are forced later units of x3, and the other two are first units, so it
//! costs 2·4 + 2·2 = 12, and the least deviation is 24.

use super::level::Level;
use crate::Interval;
use crate::model::arith::{ceil_div, floor_div, last_where, saturate};

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Half the least deviation at the sum n·ν + `remainder`, for a remainder from 0 to n.
///
/// Rests on `deviation_fill_formula` in `proofs/Formulas.v`.
#[inline]
pub(super) fn least(level: &Level, remainder: i64) -> i128 {
    let (forced, needed) = (level.up - level.above, level.down + remainder);
    let firsts = (needed - forced).max(level.above).min(level.n - level.below);
    wide(level.n - remainder, firsts) + wide(level.n, forced.max(needed - firsts))
}

/// The upper side at the greatest sum that has a solution. A higher mean only helps a variable that
/// rises, so every upper bound is reached with the mean on this level's step.
pub(super) struct Half {
    pub level: Level,
    /// The remainders on this step that the sum's bounds allow, up to the last with a solution.
    pub remainders: Interval,
    /// Half the greatest cost.
    budget: i64,
}

impl Half {
    /// `at` gives any level. Some sum within `sum` has a solution.
    #[inline]
    pub fn highest(n: i64, sum: Interval, budget: i64, at: impl Fn(i64) -> Level) -> Half {
        // The variables held below the mean cost n·down + r·below. Newton's method never passes the
        // last level at which that fits, since it is convex.
        let (mut level, most_down) = (at(sum.hi.div_euclid(n)), budget / n);
        while level.down > most_down {
            level = at(level.value + (most_down - level.down).div_euclid(level.below));
        }
        let mut last = (sum.hi - n * level.value).min(n - 1);
        if level.below * last > budget - n * level.down {
            last = (budget - n * level.down) / level.below;
        }
        let first = (sum.lo - n * level.value).max(0);
        let mut half = Half { level, remainders: Interval::new(first, last), budget };
        let forced = level.up - level.above;
        if !half.affords_trade(last, forced) {
            half.remainders.hi =
                last_where(0, last, |remainder| half.affords_trade(remainder, forced));
        }
        half
    }

    /// Whether the side fits the budget with so many later units, and first units for the rest of
    /// its need. This cost is concave in the remainder, so over a range it is least at an end.
    #[inline]
    fn affords_trade(&self, remainder: i64, later: i64) -> bool {
        let Level { n, down, .. } = self.level;
        wide(n - remainder, down + remainder) + wide(remainder, later) <= self.budget.into()
    }

    /// How many later units fit beyond the forced ones, from −1 to `most`, if `past` variables are
    /// past the level.
    ///
    /// Those variables' own units must fit, which is easiest at the last remainder. So must the
    /// side's whole need, in which a later unit takes the place of a first one and costs r more.
    #[inline]
    pub fn spare(&self, past: i64, most: i64) -> i64 {
        let (Level { n, up, above, .. }, Interval { lo: first, hi: last }) =
            (self.level, self.remainders);
        let forced = up - above;
        let by_own = ((self.budget - (n - last) * past).div_euclid(n) - forced).clamp(-1, most);
        if self.affords_trade(last, forced + by_own) || by_own < 0 {
            return by_own;
        }
        let left = i128::from(self.budget) - wide(n - last, self.level.down + last);
        let at_last = (saturate(floor_div(left, last.into())) - forced).max(-1);
        if first == last {
            return at_last;
        }
        last_where(at_last, by_own, |units| {
            let later = forced + units;
            let least =
                ceil_div(wide(n, past + later) - i128::from(self.budget), past.max(1).into());
            self.affords_trade(saturate(least).max(first), later)
        })
    }
}

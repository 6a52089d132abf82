//! The closed forms for the bounds of deviation, from the variables on one side of the mean.
//!
//! *First* and *later* units are those of [`Deviation::fill`]. The forms give upper bounds, and run
//! on −x for the lower ones.

use super::arith::{div_ceil, wide};
use super::fills::Deviation;
use super::interval::Interval;
use super::level::Level;

impl Deviation {
    /// What one side may cost.
    #[inline]
    pub fn budget(self) -> i64 {
        self.max / 2
    }
}

/// How far the variables may move from one of their bounds, the *near* one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cap {
    /// A variable whose near bound is past this value moves `outside`.
    pub level: i64,
    /// How far any variable may move.
    pub any: i64,
    /// How far such a variable may move.
    pub outside: i64,
    /// The farthest value that the other variables may take.
    pub inside: i64,
}

impl Cap {
    /// The cap on the lower bounds of x, from that on the upper bounds of −x.
    #[inline]
    pub fn negated(self) -> Cap {
        Cap { level: -self.level, inside: -self.inside, ..self }
    }

    /// The new upper bound of a variable.
    #[inline(always)]
    pub fn upper(&self, lo: i64, hi: i64) -> i64 {
        hi.min(lo + self.any).min(if lo > self.level { lo + self.outside } else { self.inside })
    }

    /// The new lower bound of a variable.
    #[inline(always)]
    pub fn lower(&self, lo: i64, hi: i64) -> i64 {
        lo.max(hi - self.any).max(if hi < self.level { hi - self.outside } else { self.inside })
    }
}

/// The upper side at the greatest sum that has a solution. A higher mean only helps a variable that
/// rises, so every upper bound is reached with the mean on this level's step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Half {
    pub level: Level,
    /// The remainders on this step that the sum's bounds allow, up to the last with a solution.
    pub remainders: Interval,
    budget: i64,
}

impl Half {
    /// Whether the variables that are held below `level` cost too much for any mean from there up.
    #[inline]
    pub fn is_too_high(level: &Level, budget: i64) -> bool {
        wide(level.n, level.down) > i128::from(budget)
    }

    /// The next level to try after one that is too high. Their cost is convex, so Newton's method
    /// never passes the last level at which it fits.
    #[inline]
    pub fn lower(level: &Level, budget: i64) -> i64 {
        level.value + (budget / level.n - level.down).div_euclid(level.below)
    }

    /// The side at that last level, with the remainders at which those variables fit: they cost
    /// n·down + r·below. The last that [is affordable](Self::affords) is still to be found.
    #[inline]
    pub fn new(level: Level, sum: Interval, budget: i64) -> Half {
        let (start, left) = (level.n * level.value, budget - level.n * level.down);
        let most = sum.hi - start;
        let last =
            if wide(level.below, most) > i128::from(left) { left / level.below } else { most };
        Half { level, remainders: Interval::new((sum.lo - start).max(0), last), budget }
    }

    /// The later units of the variables that are held above the level.
    #[inline]
    fn forced(&self) -> i64 {
        self.level.up - self.level.above
    }

    /// Whether the side fits the budget with so many later units beyond the forced ones, and first
    /// units for the rest of its need. This cost is concave in the remainder, so over a range it is
    /// least at an end.
    #[inline]
    pub fn affords(&self, remainder: i64, units: i64) -> bool {
        let firsts = wide(self.level.n - remainder, self.level.down + remainder);
        firsts + wide(remainder, self.forced() + units) <= i128::from(self.budget)
    }

    /// The *spare* units are the most later units that fit beyond the forced ones, from −1 to `most`,
    /// if `past` variables are past the level. They are the last of this range that
    /// [fit](Self::fits), or else its first.
    ///
    /// Those variables' own units must fit, which is easiest at the last remainder. So must the
    /// side's whole need, in which a later unit takes the place of a first one and costs r more.
    ///
    /// The last remainder must have a solution, and `past` is at most one more than are above.
    #[inline]
    pub fn spare(&self, past: i64, most: i64) -> Interval {
        let (n, last) = (self.level.n, self.remainders.hi);
        let by_own = ((self.budget - (n - last) * past).div_euclid(n) - self.forced()).min(most);
        if self.affords(last, by_own) {
            Interval::new(by_own, by_own)
        } else {
            let left = self.budget - (n - last) * (self.level.down + last);
            let at_last = left / last - self.forced();
            Interval::new(at_last, if self.remainders.lo == last { at_last } else { by_own })
        }
    }

    /// Whether so many units, from the range of the [spare](Self::spare) ones, fit at the least
    /// remainder at which the variables' own do.
    #[inline]
    pub fn fits(&self, past: i64, units: i64) -> bool {
        let over = self.level.n * (past + self.forced() + units) - self.budget;
        self.affords(div_ceil(over, past.max(1)).max(self.remainders.lo), units)
    }

    #[inline]
    pub fn greatest_sum(&self) -> i64 {
        self.level.n * self.level.value + self.remainders.hi
    }

    /// The bounds of `x`, from the sum of its lower bounds and from the spare units: `outside` if
    /// only the variables above the level are past it, and `inside` if one more is.
    #[inline]
    pub fn cap(&self, least_sum: i64, outside: i64, inside: i64) -> Cap {
        let (level, any) = (self.level.value, self.greatest_sum() - least_sum);
        Cap { level, any, outside, inside: level + 1 + inside }
    }
}

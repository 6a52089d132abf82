//! Any level in O(log n), from the sorted bounds.
//!
//! The assignment at a level depends only on the list of lower bounds and the list of upper bounds,
//! not on how they pair up. A [`View`] uses this to answer for a changed box without a new sort.

use super::side::{Moment, Side};
use crate::Interval;
use crate::filters::simd::Isa;
use crate::kernels::level::Level;
use crate::model::arith::last_where_cheap;

/// The sorted bounds of `x`, of which there is at least one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub lowers: Side,
    pub uppers: Side,
}

impl Profile {
    /// Takes new bounds, ready for any question.
    pub fn update(&mut self, isa: Isa, lo: &[i64], hi: &[i64], moment: Moment) {
        self.sort(isa, lo, hi);
        self.cover(moment);
    }

    /// Makes sorted bounds ready for any question.
    pub fn cover(&mut self, moment: Moment) {
        self.lowers.cover(self.lowers.len(), moment);
        self.uppers.cover(self.uppers.len(), moment);
    }

    /// Takes new bounds, ready only for [`Profile::level`].
    pub fn sort(&mut self, isa: Isa, lo: &[i64], hi: &[i64]) {
        self.lowers.update::<-1>(isa, lo);
        self.uppers.update::<1>(isa, hi);
    }

    /// The level of this value, after which a view can answer about it.
    #[inline]
    pub fn level(&mut self, value: i64, moment: Moment) -> Level {
        let place = self.view().place(value);
        self.uppers.cover(place.below, moment);
        self.lowers.cover(place.above, moment);
        self.view().counted(value, place.below, place.above)
    }

    /// The box as it is.
    #[inline]
    pub fn view(&self) -> View<'_> {
        let (lowers, uppers, n) = (&self.lowers, &self.uppers, self.uppers.len());
        let span = Interval::new(-lowers.key(n - 1), uppers.key(n - 1));
        View { lowers, uppers, span, held_lowers: n, held_uppers: n }
    }
}

/// A box: the profile's, perhaps negated or without some of its bounds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'a> {
    pub lowers: &'a Side,
    pub uppers: &'a Side,
    /// The levels to search.
    pub span: Interval,
    /// Only this many lower bounds hold, the highest.
    pub held_lowers: usize,
    /// Only this many upper bounds hold, the lowest.
    pub held_uppers: usize,
}

/// A level's place among all the bounds, whether or not they hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub value: i64,
    below: usize,
    above: usize,
}

impl View<'_> {
    /// The box of −x.
    pub fn negated(self) -> Self {
        let View { lowers, uppers, span, held_lowers, held_uppers } = self;
        View {
            lowers: uppers,
            uppers: lowers,
            span: span.negated(),
            held_lowers: held_uppers,
            held_uppers: held_lowers,
        }
    }

    /// The level of `value`, to which it moves `place`. That is quick if it is there already.
    #[inline(always)]
    pub fn at(&self, value: i64, place: &mut Place) -> Level {
        if value != place.value {
            *place = self.place(value);
        }
        self.counted(value, place.below.min(self.held_uppers), place.above.min(self.held_lowers))
    }

    /// As [`at`](Self::at) where all bounds hold, and quick if none lies between it and `near`.
    #[inline(always)]
    pub fn at_near(&self, value: i64, near: &Level) -> Level {
        let below = self.uppers.recount(near.below as usize, value);
        self.counted(value, below, self.lowers.recount(near.above as usize, -value - 1))
    }

    #[inline(always)]
    pub fn place(&self, value: i64) -> Place {
        Place { value, below: self.uppers.count(value), above: self.lowers.count(-value - 1) }
    }

    #[inline(always)]
    fn counted(&self, value: i64, below: usize, above: usize) -> Level {
        Level {
            n: self.uppers.len() as i64,
            value,
            below: below as i64,
            down: self.uppers.distance(below, value),
            above: above as i64,
            up: self.lowers.distance(above, -value),
        }
    }

    /// The sums at the two ends of the span, which must enclose all bounds.
    #[inline]
    pub fn sums(&self) -> (i64, i64) {
        let (n, Interval { lo, hi }) = (self.uppers.len() as i64, self.span);
        (
            n * lo + self.lowers.distance(self.held_lowers, -lo),
            n * hi - self.uppers.distance(self.held_uppers, hi),
        )
    }

    /// Σ (xᵢ − level)²
    #[inline(always)]
    pub fn squares(&self, level: &Level) -> i128 {
        self.uppers.squares(level.below as usize, level.value)
            + self.lowers.squares(level.above as usize, -level.value)
    }

    /// Σ_{i<j} |xᵢ − xⱼ|
    #[inline(always)]
    pub fn pairs(&self, level: &Level) -> i128 {
        self.uppers.pairs(level.below as usize, level.value)
            + self.lowers.pairs(level.above as usize, -level.value)
    }

    /// The way from `level` to the nearest bound above it, or to the last one at or below it.
    #[inline(always)]
    pub fn way_to_bound(&self, level: &Level, upwards: bool) -> i64 {
        let (below, above) = (level.below as usize, level.above as usize);
        let upper = |rank: usize| (rank < self.held_uppers).then(|| self.uppers.key(rank));
        let lower = |rank: usize| (rank < self.held_lowers).then(|| -self.lowers.key(rank));
        let Interval { lo, hi } = self.span;
        let bound = match upwards {
            true => upper(below).unwrap_or(hi).min(lower(above.wrapping_sub(1)).unwrap_or(hi)),
            false => upper(below.wrapping_sub(1)).unwrap_or(lo).max(lower(above).unwrap_or(lo)),
        };
        bound - level.value
    }

    /// The lowest level at which `below − above` is at least `rate`, or an end of the span if all
    /// or none are. That difference rises by one at each bound, so this is a search in two lists.
    #[inline]
    pub fn first_with_rate(&self, rate: i64) -> i64 {
        let (lowers, uppers) = (self.held_lowers as i64, self.held_uppers as i64);
        let passed = rate + lowers;
        if passed <= 0 || passed > lowers + uppers {
            return if passed <= 0 { self.span.lo } else { self.span.hi };
        }
        let lower = |nth: i64| -self.lowers.key((lowers - nth) as usize);
        let upper = |nth: i64| self.uppers.key(nth as usize - 1);
        let of_lowers = last_where_cheap((passed - uppers).max(0), passed.min(lowers), |nth| {
            lower(nth) <= upper(passed - nth + 1)
        });
        let last_lower = if of_lowers > 0 { lower(of_lowers) } else { i64::MIN };
        last_lower.max(if of_lowers < passed { upper(passed - of_lowers) } else { i64::MIN })
    }
}

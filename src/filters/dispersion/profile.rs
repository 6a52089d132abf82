//! Any level in O(log n), from the sorted bounds.
//!
//! The assignment at a level depends only on the list of lower bounds and the list of upper bounds,
//! not on how they pair up. A [`View`] uses this to answer for a changed box without a new sort.

use super::level::Level;
use super::side::{Moment, Side};
use crate::Interval;

/// The sorted bounds of `x`, of which there is at least one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub lowers: Side<-1>,
    pub uppers: Side<1>,
}

impl Profile {
    /// Takes new bounds, ready for any question.
    pub fn update(&mut self, lo: &[i64], hi: &[i64], moment: Moment) {
        self.sort(lo, hi);
        self.lowers.cover(lo.len(), moment);
        self.uppers.cover(hi.len(), moment);
    }

    /// Takes new bounds, ready only for [`Profile::level`].
    pub fn sort(&mut self, lo: &[i64], hi: &[i64]) {
        self.lowers.update(lo);
        self.uppers.update(hi);
    }

    /// The level of this value, after which a view without a pin can answer about it.
    #[inline]
    pub fn level(&mut self, value: i64, moment: Moment) -> Level {
        let n = self.uppers.keys.len();
        let (below, above) = (self.uppers.count(n, value), self.lowers.count(n, -value - 1));
        self.uppers.cover(below, moment);
        self.lowers.cover(above, moment);
        self.counted(value, below, above)
    }

    #[inline]
    fn counted(&self, value: i64, below: usize, above: usize) -> Level {
        Level {
            n: self.uppers.keys.len() as i64,
            value,
            below: below as i64,
            down: self.uppers.distance(below, value),
            above: above as i64,
            up: self.lowers.distance(above, -value),
        }
    }

    /// The sums of the lower and of the upper bounds.
    pub fn sums(&self) -> Interval {
        Interval::new(-self.lowers.total(), self.uppers.total())
    }

    /// The box as it is.
    pub fn view(&self) -> View<'_> {
        let n = self.uppers.keys.len();
        let span = Interval::new(-self.lowers.keys[n - 1], self.uppers.keys[n - 1]);
        View { profile: self, span, lowers: n, uppers: n, pin: None }
    }
}

/// A box: the profile's, with some bounds dropped or with one variable fixed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct View<'a> {
    pub profile: &'a Profile,
    /// The levels to search.
    pub span: Interval,
    /// Only this many lower bounds hold, the highest.
    pub lowers: usize,
    /// Only this many upper bounds hold, the lowest.
    pub uppers: usize,
    /// A variable with these bounds takes this value.
    pub pin: Option<(Interval, i64)>,
}

impl View<'_> {
    #[inline(always)]
    pub fn at(&self, value: i64) -> Level {
        let Profile { lowers, uppers } = self.profile;
        let below = uppers.count(self.uppers, value);
        let above = lowers.count(self.lowers, -value - 1);
        let level = self.profile.counted(value, below, above);
        match self.pin {
            Some((bounds, pinned)) => replace(level, bounds, Interval::fixed(pinned)),
            None => level,
        }
    }

    /// The sums at the two ends of the span, which must enclose all bounds. Ignores the pin.
    #[inline]
    pub fn sums(&self) -> (i64, i64) {
        let Profile { lowers, uppers } = self.profile;
        let (n, Interval { lo, hi }) = (uppers.keys.len() as i64, self.span);
        (n * lo + lowers.distance(self.lowers, -lo), n * hi - uppers.distance(self.uppers, hi))
    }

    /// `level` as it is without the pin.
    #[inline(always)]
    fn unpinned(&self, level: &Level) -> Level {
        match self.pin {
            Some((bounds, pinned)) => replace(*level, Interval::fixed(pinned), bounds),
            None => *level,
        }
    }

    /// The pinned variable's value at `level` without the pin, and with it.
    #[inline]
    fn moved(&self, level: &Level) -> Option<(i64, i64)> {
        self.pin.map(|(bounds, pinned)| (level.value.max(bounds.lo).min(bounds.hi), pinned))
    }

    /// Σ (xᵢ − level)²
    #[inline]
    pub fn squares(&self, level: &Level) -> i128 {
        let Level { value, below, above, .. } = self.unpinned(level);
        let square = |x: i64| i128::from(x - value) * i128::from(x - value);
        self.profile.uppers.squares(below as usize, value)
            + self.profile.lowers.squares(above as usize, -value)
            + self.moved(level).map_or(0, |(from, to)| square(to) - square(from))
    }

    /// Σ_{i<j} |xᵢ − xⱼ|
    #[inline(always)]
    pub fn pairs(&self, level: &Level) -> i128 {
        let base = self.unpinned(level);
        let change = self.moved(level).map_or(0, |(from, to)| {
            self.distance(&base, to) - (to - from).abs() - self.distance(&base, from)
        });
        self.profile.uppers.pairs(base.below as usize, base.value)
            + self.profile.lowers.pairs(base.above as usize, -base.value)
            + i128::from(change)
    }

    /// Σ |xᵢ − point|, without the pin.
    #[inline]
    fn distance(&self, base: &Level, point: i64) -> i64 {
        let Profile { lowers, uppers } = self.profile;
        let signed = base.n * point - base.sum();
        match point.cmp(&base.value) {
            std::cmp::Ordering::Equal => base.up + base.down,
            std::cmp::Ordering::Greater => {
                signed + 2 * lowers.distance(lowers.count(base.above as usize, -point), -point)
            }
            std::cmp::Ordering::Less => {
                2 * uppers.distance(uppers.count(base.below as usize, point), point) - signed
            }
        }
    }

    /// The way to the nearest level, upwards or downwards, at which other variables are free.
    #[inline(always)]
    pub fn next_change(&self, level: &Level, upwards: bool) -> i64 {
        let Level { value, below, above, .. } = self.unpinned(level);
        let lowers = &self.profile.lowers.keys[..self.lowers];
        let uppers = &self.profile.uppers.keys[..self.uppers];
        let (below, above) = (below as usize, above as usize);
        let pinned = self.pin.map(|(_, pinned)| pinned).filter(|&at| (at > value) == upwards);
        if upwards {
            let bounds = [uppers.get(below).copied(), lowers[..above].last().map(|l| -l), pinned];
            bounds.into_iter().flatten().fold(self.span.hi + 1, i64::min) - value
        } else {
            let bounds = [uppers[..below].last().copied(), lowers.get(above).map(|l| -l), pinned];
            bounds.into_iter().flatten().fold(self.span.lo, i64::max) - 1 - value
        }
    }
}

/// `level` after one variable's bounds have changed.
#[inline]
fn replace(level: Level, old: Interval, new: Interval) -> Level {
    let at = level.value;
    Level {
        below: level.below - i64::from(old.hi <= at) + i64::from(new.hi <= at),
        down: level.down - (at - old.hi).max(0) + (at - new.hi).max(0),
        above: level.above - i64::from(old.lo > at) + i64::from(new.lo > at),
        up: level.up - (old.lo - at).max(0) + (new.lo - at).max(0),
        ..level
    }
}

//! Sets of integers, with or without holes.

use std::fmt;
use std::ops::RangeInclusive;

/// A set of integers. An end at `i64::MIN` or `i64::MAX` stands for "unbounded".
///
/// ```
/// use equipoise_oracle::Domain;
///
/// let domain = Domain::range(1, 4).minus(&Domain::fixed(2));
/// assert_eq!(domain, Domain::from_values([1, 3, 4]));
/// assert_eq!(domain.to_string(), "{1, 3..4}");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Domain {
    lo: i64,
    hi: i64,
    /// The missing runs: sorted, apart from each other, and strictly between the ends.
    holes: Vec<(i64, i64)>,
}

impl Domain {
    /// Every `i64`.
    pub const ANY: Domain = Domain::range(i64::MIN, i64::MAX);
    /// Every value that `x` may have.
    pub(crate) const WIDEST: Domain = Domain::range(-crate::MAX_VALUE, crate::MAX_VALUE);
    /// No value.
    pub const EMPTY: Domain = Domain::range(1, 0);

    /// `lo..=hi`, which is empty if `lo > hi`.
    pub const fn range(lo: i64, hi: i64) -> Self {
        let (lo, hi) = if lo <= hi { (lo, hi) } else { (1, 0) };
        Domain { lo, hi, holes: Vec::new() }
    }

    /// One value.
    pub const fn fixed(value: i64) -> Self {
        Domain::range(value, value)
    }

    /// These values, in any order and with any repeats.
    pub fn from_values(values: impl IntoIterator<Item = i64>) -> Self {
        Domain::from_ranges(values.into_iter().map(|value| (value, value)))
    }

    /// The union of these inclusive ranges.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        let mut domain = Domain::EMPTY;
        ranges.into_iter().for_each(|(lo, hi)| domain.append(lo, hi));
        domain
    }

    /// Adds a range that starts no lower than any added before.
    fn append(&mut self, lo: i64, hi: i64) {
        if lo > hi {
            return;
        }
        if self.is_empty() {
            (self.lo, self.hi) = (lo, hi);
        } else if lo > self.hi.saturating_add(1) {
            self.holes.push((self.hi + 1, lo - 1));
        }
        self.hi = self.hi.max(hi);
    }

    /// The least value; 1 if there is none.
    #[inline]
    pub const fn lo(&self) -> i64 {
        self.lo
    }

    /// The greatest value; 0 if there is none.
    #[inline]
    pub const fn hi(&self) -> i64 {
        self.hi
    }

    /// Whether it has no value.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.lo > self.hi
    }

    /// Whether it has exactly one value.
    #[inline]
    pub const fn is_fixed(&self) -> bool {
        self.lo == self.hi
    }

    /// Whether a value between its ends is missing.
    #[inline]
    pub const fn has_holes(&self) -> bool {
        !self.holes.is_empty()
    }

    /// How many values it has.
    pub fn size(&self) -> u128 {
        self.ranges().map(|(lo, hi)| u128::from(hi.abs_diff(lo)) + 1).sum()
    }

    /// Whether it has this value.
    #[inline]
    pub fn contains(&self, value: i64) -> bool {
        self.first_from(value) == Some(value)
    }

    /// Its least value that is at least `value`.
    #[inline]
    pub fn first_from(&self, value: i64) -> Option<i64> {
        let value = value.max(self.lo);
        (value <= self.hi).then(|| self.hole_at(value).map_or(value, |(_, end)| end + 1))
    }

    /// Its greatest value that is at most `value`.
    #[inline]
    pub fn last_up_to(&self, value: i64) -> Option<i64> {
        let value = value.min(self.hi);
        (value >= self.lo).then(|| self.hole_at(value).map_or(value, |(start, _)| start - 1))
    }

    #[inline]
    fn hole_at(&self, value: i64) -> Option<(i64, i64)> {
        if self.holes.is_empty() {
            return None;
        }
        let next = self.holes.partition_point(|&(_, end)| end < value);
        self.holes.get(next).copied().filter(|&(start, _)| start <= value)
    }

    /// Its maximal runs of consecutive values, in order, each as `(first, last)`.
    pub fn ranges(&self) -> impl Iterator<Item = (i64, i64)> + '_ {
        let count = if self.is_empty() { 0 } else { self.holes.len() + 1 };
        (0..count).map(|i| {
            let first = if i == 0 { self.lo } else { self.holes[i - 1].1 + 1 };
            (first, self.holes.get(i).map_or(self.hi, |hole| hole.0 - 1))
        })
    }

    /// Its values, in order.
    pub fn values(&self) -> impl Iterator<Item = i64> + '_ {
        self.ranges().flat_map(|(lo, hi)| lo..=hi)
    }

    /// The same with its holes filled.
    #[must_use]
    pub const fn hull(&self) -> Domain {
        Domain::range(self.lo, self.hi)
    }

    /// Its values from `lo` to `hi`.
    #[must_use]
    #[inline]
    pub fn within(&self, lo: i64, hi: i64) -> Domain {
        if self.has_holes() {
            self.intersect(&Domain::range(lo, hi))
        } else {
            Domain::range(self.lo.max(lo), self.hi.min(hi))
        }
    }

    /// The values in both.
    #[must_use]
    pub fn intersect(&self, other: &Domain) -> Domain {
        if !self.has_holes() && !other.has_holes() {
            return Domain::range(self.lo.max(other.lo), self.hi.min(other.hi));
        }
        let (mut left, mut right) = (self.ranges().peekable(), other.ranges().peekable());
        let mut both = Domain::EMPTY;
        while let (Some(&a), Some(&b)) = (left.peek(), right.peek()) {
            both.append(a.0.max(b.0), a.1.min(b.1));
            if a.1 < b.1 {
                left.next();
            } else {
                right.next();
            }
        }
        both
    }

    /// Its values that are not in `other`.
    #[must_use]
    pub fn minus(&self, other: &Domain) -> Domain {
        if other.is_empty() {
            return self.clone();
        }
        let mut outside = Domain::EMPTY;
        if other.lo > self.lo {
            outside.append(i64::MIN, other.lo - 1);
        }
        other.holes.iter().for_each(|&(lo, hi)| outside.append(lo, hi));
        if other.hi < self.hi {
            outside.append(other.hi + 1, i64::MAX);
        }
        self.intersect(&outside)
    }

    /// The values in either.
    #[must_use]
    pub fn union(&self, other: &Domain) -> Domain {
        Domain::from_ranges(self.ranges().chain(other.ranges()))
    }

    /// Whether `other` has all its values.
    pub fn is_subset(&self, other: &Domain) -> bool {
        self.is_empty()
            || (other.lo <= self.lo && self.hi <= other.hi)
                && (!other.has_holes() || self.minus(other).is_empty())
    }
}

impl From<i64> for Domain {
    fn from(value: i64) -> Self {
        Domain::fixed(value)
    }
}

impl From<RangeInclusive<i64>> for Domain {
    fn from(range: RangeInclusive<i64>) -> Self {
        Domain::range(*range.start(), *range.end())
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let braces = self.has_holes() || self.is_empty();
        f.write_str(if braces { "{" } else { "" })?;
        for (i, range) in self.ranges().enumerate() {
            f.write_str(if i > 0 { ", " } else { "" })?;
            match range {
                (lo, hi) if lo == hi => write!(f, "{lo}")?,
                (i64::MIN, i64::MAX) => f.write_str("..")?,
                (i64::MIN, hi) => write!(f, "..{hi}")?,
                (lo, i64::MAX) => write!(f, "{lo}..")?,
                (lo, hi) => write!(f, "{lo}..{hi}")?,
            }
        }
        f.write_str(if braces { "}" } else { "" })
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

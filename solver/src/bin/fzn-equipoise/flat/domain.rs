//! Sets of integers.

use super::{INFINITY, Term};

/// Ranges in order, with gaps between them. One that reaches an end of `i64` goes on for ever.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Domain(Vec<(i64, i64)>);

impl Domain {
    pub fn all() -> Domain {
        Domain::range(i64::MIN, i64::MAX)
    }

    pub fn range(lo: i64, hi: i64) -> Domain {
        Domain(Vec::from_iter((lo <= hi).then_some((lo, hi))))
    }

    /// `lo..=hi`, or more where that is past `i64`.
    pub fn between(lo: i128, hi: i128) -> Domain {
        Domain(Vec::from_iter(shortened((lo, hi))))
    }

    pub fn from_ranges(ranges: impl IntoIterator<Item = (i64, i64)>) -> Domain {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(lo, hi)| lo <= hi).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1.saturating_add(1);
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        Domain(ranges)
    }

    pub fn from_values(values: impl IntoIterator<Item = i64>) -> Domain {
        Domain::from_ranges(values.into_iter().map(|value| (value, value)))
    }

    pub fn ranges(&self) -> &[(i64, i64)] {
        &self.0
    }

    /// The ranges, with ±[`INFINITY`] for a missing end.
    pub fn spans(&self) -> impl Iterator<Item = (i128, i128)> {
        self.0.iter().copied().map(lengthened)
    }

    pub fn values(&self) -> impl Iterator<Item = i64> {
        self.0.iter().flat_map(|&(lo, hi)| lo..=hi)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn size(&self) -> u128 {
        self.0.iter().map(|&(lo, hi)| u128::from(hi.abs_diff(lo)) + 1).sum()
    }

    /// The only value.
    pub fn value(&self) -> Option<i64> {
        if let [(lo, hi)] = self.0[..] { (lo == hi).then_some(lo) } else { None }
    }

    /// The only two values.
    pub fn pair(&self) -> Option<(i64, i64)> {
        let is_pair = self.0.len() <= 2 && self.size() == 2;
        is_pair.then(|| (self.0[0].0, self.0[self.0.len() - 1].1))
    }

    /// The least and the greatest value, or ±[`INFINITY`]. Both are 0 if there is no value.
    pub fn bounds(&self) -> (i128, i128) {
        let ends = self.0.first().zip(self.0.last());
        ends.map_or((0, 0), |(first, last)| lengthened((first.0, last.1)))
    }

    pub fn contains(&self, value: i128) -> bool {
        let place = self.0.partition_point(|&range| lengthened(range).1 < value);
        self.0.get(place).is_some_and(|&range| lengthened(range).0 <= value)
    }

    /// The parts of the ranges that are within `lo..=hi`.
    pub fn within(&self, lo: i64, hi: i64) -> impl Iterator<Item = (i64, i64)> {
        let ranges = self.0[self.0.partition_point(|range| range.1 < lo)..].iter();
        ranges.take_while(move |range| range.0 <= hi).map(move |&(a, b)| (a.max(lo), b.min(hi)))
    }

    pub fn intersection(&self, other: &Domain) -> Domain {
        Domain(other.0.iter().flat_map(|&(lo, hi)| self.within(lo, hi)).collect())
    }

    pub fn meets(&self, other: &Domain) -> bool {
        other.0.iter().any(|&(lo, hi)| self.within(lo, hi).next().is_some())
    }

    pub fn complement(&self) -> Domain {
        let (mut gaps, mut next) = (Vec::new(), Some(i64::MIN));
        for &(lo, hi) in &self.0 {
            gaps.extend(next.filter(|&next| next < lo).map(|next| (next, lo - 1)));
            next = hi.checked_add(1);
        }
        gaps.extend(next.map(|next| (next, i64::MAX)));
        Domain(gaps)
    }

    /// The values of its variable at which `term` is in this set.
    pub fn preimage(&self, term: Term) -> Domain {
        Domain::from_ranges(self.spans().filter_map(|(lo, hi)| shortened(term.preimage(lo, hi))))
    }
}

fn lengthened((lo, hi): (i64, i64)) -> (i128, i128) {
    let (no_start, no_end) = (lo == i64::MIN && lo < hi, hi == i64::MAX && lo < hi);
    (if no_start { -INFINITY } else { lo.into() }, if no_end { INFINITY } else { hi.into() })
}

/// A range that lies past `i64` keeps two values, so as not to be taken for a constant.
fn shortened((lo, hi): (i128, i128)) -> Option<(i64, i64)> {
    let (min, max) = (i128::from(i64::MIN), i128::from(i64::MAX));
    (lo <= hi).then(|| (lo.clamp(min, max - 1) as i64, hi.clamp(min + 1, max) as i64))
}

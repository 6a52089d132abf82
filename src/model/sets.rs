//! Sets of integers as sorted intervals that neither overlap nor touch.

use crate::Interval;

pub fn contains(set: &[Interval], value: i64) -> bool {
    set.get(set.partition_point(|r| r.hi < value)).is_some_and(|r| r.lo <= value)
}

/// The least and the greatest value of a set that is not empty.
pub fn hull(set: &[Interval]) -> Interval {
    Interval::new(set[0].lo, set[set.len() - 1].hi)
}

/// The part of `set` inside `range`.
pub fn within(set: &[Interval], range: Interval) -> impl DoubleEndedIterator<Item = Interval> {
    let set = &set[set.partition_point(|r| r.hi < range.lo)..];
    let count = if range.lo > range.hi { 0 } else { set.partition_point(|r| r.lo <= range.hi) };
    set[..count].iter().map(move |r| Interval::new(r.lo.max(range.lo), r.hi.min(range.hi)))
}

/// The part of `range` outside `set`.
pub fn outside(set: &[Interval], range: Interval) -> impl Iterator<Item = Interval> {
    let mut parts = within(set, range);
    let mut from = Some(range.lo);
    std::iter::from_fn(move || {
        loop {
            let lo = from.take().filter(|&lo| lo <= range.hi)?;
            let Some(part) = parts.next() else { return Some(Interval::new(lo, range.hi)) };
            from = part.hi.checked_add(1);
            if lo < part.lo {
                return Some(Interval::new(lo, part.lo - 1));
            }
        }
    })
}

pub fn intersection(a: &[Interval], b: &[Interval]) -> impl Iterator<Item = Interval> {
    a.iter().flat_map(|&range| within(b, range))
}

pub fn difference(a: &[Interval], b: &[Interval]) -> impl Iterator<Item = Interval> {
    a.iter().flat_map(|&range| outside(b, range))
}

/// Keeps the values from `lo` to `hi`, and tells whether there are any.
pub fn clip(set: &mut Vec<Interval>, lo: i64, hi: i64) -> bool {
    set.retain_mut(|r| {
        *r = Interval::new(r.lo.max(lo), r.hi.min(hi));
        r.lo <= r.hi
    });
    !set.is_empty()
}

/// Removes the values from `lo` to `hi`, and tells whether there were any.
pub fn remove(set: &mut Vec<Interval>, lo: i64, hi: i64) -> bool {
    let (start, end) = (set.partition_point(|r| r.hi < lo), set.partition_point(|r| r.lo <= hi));
    if lo > hi || start >= end {
        return false;
    }
    let met = hull(&set[start..end]);
    set.drain(start..end);
    if met.hi > hi {
        set.insert(start, Interval::new(hi + 1, met.hi));
    }
    if met.lo < lo {
        set.insert(start, Interval::new(met.lo, lo - 1));
    }
    true
}

/// Makes a set of `intervals[from..]`, which come in any order and may overlap or be empty.
pub fn normalize(intervals: &mut Vec<Interval>, from: usize) {
    if intervals.len() > from + 1 {
        intervals[from..].sort_unstable_by_key(|r| r.lo);
    }
    let mut end = from;
    for at in from..intervals.len() {
        let next = intervals[at];
        if next.lo > next.hi {
            continue;
        }
        if end > from && next.lo <= intervals[end - 1].hi.saturating_add(1) {
            intervals[end - 1].hi = intervals[end - 1].hi.max(next.hi);
        } else {
            intervals[end] = next;
            end += 1;
        }
    }
    intervals.truncate(end);
}

/// Replaces `set` by the union of `intervals`.
pub fn assign(set: &mut Vec<Interval>, intervals: impl IntoIterator<Item = Interval>) {
    set.clear();
    set.extend(intervals);
    normalize(set, 0);
}

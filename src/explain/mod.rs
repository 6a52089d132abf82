//! Shortening an explanation by dropping premises, for as long as its conclusion still follows.

pub(crate) mod bounds;

use crate::model::arith::last_where;
use std::ops::Range;

/// The most premises, up to `limit`, that can go from the front of a list. `can_drop` says whether
/// so many can, and then fewer can too. Small counts are likeliest, so they are tried first.
pub(crate) fn most_dropped(limit: usize, mut can_drop: impl FnMut(usize) -> bool) -> usize {
    let mut good = 0;
    while 2 * good < limit && can_drop(2 * good + 1) {
        good = 2 * good + 1;
    }
    last_where(good as i64, limit.min(2 * good) as i64, |count| can_drop(count as usize)) as usize
}

/// Drops the premises at the front of `range` that are needless, and returns how many they were.
/// `can_drop` says whether the conclusion follows from a list without a part of it.
pub(crate) fn drop_front<P>(
    premises: &mut Vec<P>,
    range: Range<usize>,
    mut can_drop: impl FnMut(&[P], Range<usize>) -> bool,
) -> usize {
    let front = |count: usize| range.start..range.start + count;
    let count = most_dropped(range.len(), |count| can_drop(premises, front(count)));
    premises.drain(front(count));
    count
}

/// Drops each premise in `range` that is needless once those before it are settled.
pub(crate) fn drop_needless<P>(
    premises: &mut Vec<P>,
    mut range: Range<usize>,
    mut can_drop: impl FnMut(&[P], Range<usize>) -> bool,
) {
    while range.start < range.end {
        range.end -= drop_front(premises, range.clone(), &mut can_drop);
        range.start += 1;
    }
}

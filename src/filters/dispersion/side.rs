//! One side of the bounds, sorted, with prefix sums, and kept between calls.

use crate::filters::paths::Path;
use crate::filters::simd::Isa;
use crate::filters::sort::sort;
use crate::kernels::sides::Prefix;

/// An *entry* is a key, with the position of its variable in so many low bits.
pub(super) const POSITION_BITS: u32 = crate::MAX_VARIABLES.ilog2() + 1;
/// Up to this many changed bounds are moved into place one by one; more cause a new sort.
const MOVES: usize = 32;
/// Bounds are compared with the last call's in blocks of this many.
const BLOCK: usize = 64;
/// A count is first looked for among this many keys around its guess.
const NEAR: usize = 32;

/// The second prefix sum that a measure needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    None,
    Squares,
    Ranks,
}

/// The upper bounds or the negated lower bounds, as *keys* in ascending
/// order: the bounds that hold the variables farthest from a level come first.
///
/// It is a function of the bounds last given to [`Side::update`], so it cannot go stale.
#[derive(Clone, Debug, Default)]
pub(crate) struct Side {
    /// The bounds, by variable.
    pub bounds: Vec<i64>,
    pub entries: Vec<i64>,
    scratch: Vec<i64>,
    /// Entry k sums the first k keys, for k up to `covered`. The cost's bound reads only a few.
    sums: Vec<i64>,
    moments: Vec<i128>,
    covered: usize,
}

#[inline(always)]
pub(super) fn entry(key: i64, position: usize) -> i64 {
    key << POSITION_BITS | position as i64
}

impl Side {
    /// Sorts `bounds`, each times `SIGN`. The prefix sums are left to [`Side::cover`].
    #[inline]
    pub fn update<const SIGN: i64>(&mut self, isa: Isa, bounds: &[i64]) {
        let unchanged = self.repair::<SIGN>(bounds).unwrap_or_else(|| {
            bounds.clone_into(&mut self.bounds);
            self.entries.clear();
            self.entries
                .extend(bounds.iter().enumerate().map(|(i, &bound)| entry(SIGN * bound, i)));
            sort(isa, &mut self.entries, &mut self.scratch, |entry| entry >> POSITION_BITS);
            self.sums.resize(bounds.len() + 1, 0);
            self.moments.resize(bounds.len() + 1, 0);
            0
        });
        self.covered = self.covered.min(unchanged);
    }

    /// Makes the prefix sums valid for the first `count` keys. `moment` must be the same in every
    /// call.
    #[inline]
    pub fn cover(&mut self, count: usize, moment: Moment) {
        let n = self.len() as i64;
        match moment {
            _ if count <= self.covered => {}
            Moment::None => self.accumulate(count, |_, _| 0),
            Moment::Squares => self.accumulate(count, |key, _| key),
            Moment::Ranks => self.accumulate(count, |_, prefix| prefix.rank_weight(n)),
        }
    }

    /// Moves the few changed bounds into place, and returns the first position that changed.
    fn repair<const SIGN: i64>(&mut self, bounds: &[i64]) -> Option<usize> {
        if self.bounds.len() != bounds.len() {
            return None;
        }
        let mut changed = [0u32; MOVES];
        let changed = &mut changed[..MOVES.min(1 + bounds.len() / 8)];
        let mut count = 0;
        for (block, (new, old)) in bounds.chunks(BLOCK).zip(self.bounds.chunks(BLOCK)).enumerate() {
            if new != old {
                for (offset, _) in new.iter().zip(old).enumerate().filter(|(_, (a, b))| a != b) {
                    *changed.get_mut(count)? = (block * BLOCK + offset) as u32;
                    count += 1;
                }
            }
        }
        Path::Repaired.take_if(count > 0 && count < bounds.len());
        let mut stale = bounds.len();
        for i in changed[..count].iter().map(|&i| i as usize) {
            let (old, new) = (entry(SIGN * self.bounds[i], i), entry(SIGN * bounds[i], i));
            self.bounds[i] = bounds[i];
            let first = self.entries.partition_point(|&entry| entry < old.min(new));
            let end = self.entries.partition_point(|&entry| entry <= old.max(new));
            if new < old {
                self.entries.copy_within(first..end - 1, first + 1);
                self.entries[first] = new;
            } else {
                self.entries.copy_within(first + 1..end, first);
                self.entries[end - 1] = new;
            }
            stale = stale.min(first);
        }
        Some(stale)
    }

    fn accumulate(&mut self, count: usize, weight: impl Fn(i64, &Prefix) -> i64) {
        let from = std::mem::replace(&mut self.covered, count);
        let mut prefix = self.prefix(from);
        let places = self.sums[from + 1..].iter_mut().zip(&mut self.moments[from + 1..]);
        for (&entry, place) in self.entries[from..count].iter().zip(places) {
            let key = entry >> POSITION_BITS;
            prefix = prefix.with(key, weight(key, &prefix));
            (*place.0, *place.1) = (prefix.sum, prefix.moment);
        }
    }

    #[inline(always)]
    fn prefix(&self, count: usize) -> Prefix {
        debug_assert!(count <= self.covered);
        Prefix { count: count as i64, sum: self.sums[count], moment: self.moments[count] }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub fn key(&self, rank: usize) -> i64 {
        self.entries[rank] >> POSITION_BITS
    }

    /// The variable whose key has this rank.
    #[inline(always)]
    pub fn position(&self, rank: usize) -> usize {
        (self.entries[rank] & ((1 << POSITION_BITS) - 1)) as usize
    }

    /// How many keys are at most `key`.
    #[inline]
    pub fn count(&self, key: i64) -> usize {
        let next = entry(key + 1, 0);
        self.entries.partition_point(|&entry| entry < next)
    }

    /// The same, and quick if it is still `guess`, or near it.
    #[inline(always)]
    pub fn recount(&self, guess: usize, key: i64) -> usize {
        let next = entry(key + 1, 0);
        let within = |&entry: &i64| entry < next;
        let is_from = |start: usize, end: usize| {
            self.entries.get(start.wrapping_sub(1)).is_none_or(within)
                && !self.entries.get(end).is_some_and(within)
        };
        if is_from(guess, guess) {
            return guess;
        }
        let start = guess.saturating_sub(NEAR / 2);
        match self.entries[start..].first_chunk::<NEAR>() {
            Some(near) if is_from(start, start + NEAR) => {
                Path::CountNear.take();
                start + near.partition_point(within)
            }
            _ => self.count(key),
        }
    }

    /// The total distance from the first `count` keys to `key`.
    #[inline]
    pub fn distance(&self, count: usize, key: i64) -> i64 {
        debug_assert!(count <= self.covered);
        Prefix { count: count as i64, sum: self.sums[count], moment: 0 }.distance(key)
    }

    /// The same with each distance squared. Needs [`Moment::Squares`].
    #[inline]
    pub fn squares(&self, count: usize, key: i64) -> i128 {
        self.prefix(count).squares(key)
    }

    /// What the first `count` keys add to the sum of pairwise differences, by lying below `key`
    /// and not at it. Needs [`Moment::Ranks`].
    #[inline]
    pub fn pairs(&self, count: usize, key: i64) -> i128 {
        self.prefix(count).pairs(key, self.len() as i64)
    }
}

//! One side of the bounds, sorted, with prefix sums, and kept between calls.

use super::sort::sort;

/// Up to this many changed bounds are moved into place one by one; more cause a new sort.
const MOVES: usize = 32;
/// Bounds are compared with the last call's in blocks of this many.
const BLOCK: usize = 64;

/// The second prefix sum that a measure needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    None,
    Squares,
    Ranks,
}

/// The upper bounds (`SIGN` = 1) or the negated lower bounds (`SIGN` = −1), as *keys* in ascending
/// order: the bounds that hold the variables farthest from a level come first.
///
/// It is a function of the bounds last given to [`Side::update`], so it cannot go stale.
#[derive(Clone, Debug, Default)]
pub(crate) struct Side<const SIGN: i64> {
    /// The bounds, by variable.
    pub bounds: Vec<i64>,
    pub keys: Vec<i64>,
    scratch: Vec<i64>,
    /// Entry k sums the first k keys, for k up to `covered`. The cost's bound reads only a few.
    sums: Vec<i64>,
    moments: Vec<i128>,
    covered: usize,
}

impl<const SIGN: i64> Side<SIGN> {
    /// Sorts `bounds`. The prefix sums are left to [`Side::cover`].
    pub fn update(&mut self, bounds: &[i64]) {
        let unchanged = self.repair(bounds).unwrap_or_else(|| {
            bounds.clone_into(&mut self.bounds);
            self.keys.clear();
            self.keys.extend(bounds.iter().map(|&bound| SIGN * bound));
            sort::<0>(&mut self.keys, &mut self.scratch);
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
        let n = self.keys.len() as i64;
        match moment {
            _ if count <= self.covered => {}
            Moment::None => self.accumulate(count, |_, _| 0),
            Moment::Squares => self.accumulate(count, |key, _| key),
            Moment::Ranks => self.accumulate(count, |_, rank| n - 1 - 2 * rank as i64),
        }
    }

    /// Moves the few changed bounds into place, and returns the first position that changed.
    fn repair(&mut self, bounds: &[i64]) -> Option<usize> {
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
        let mut stale = bounds.len();
        for i in changed[..count].iter().map(|&i| i as usize) {
            let (old, new) = (SIGN * self.bounds[i], SIGN * bounds[i]);
            self.bounds[i] = bounds[i];
            let first = self.keys.partition_point(|&key| key < old.min(new));
            let end = self.keys.partition_point(|&key| key <= old.max(new));
            if new < old {
                self.keys.copy_within(first..end - 1, first + 1);
                self.keys[first] = new;
            } else {
                self.keys.copy_within(first + 1..end, first);
                self.keys[end - 1] = new;
            }
            stale = stale.min(first);
        }
        Some(stale)
    }

    fn accumulate(&mut self, count: usize, weight: impl Fn(i64, usize) -> i64) {
        let from = std::mem::replace(&mut self.covered, count);
        let (mut sum, mut moment) = (self.sums[from], self.moments[from]);
        let entries = self.sums[from + 1..].iter_mut().zip(&mut self.moments[from + 1..]);
        for ((&key, rank), entry) in self.keys[from..count].iter().zip(from..).zip(entries) {
            sum += key;
            moment += i128::from(key) * i128::from(weight(key, rank));
            (*entry.0, *entry.1) = (sum, moment);
        }
    }

    /// The sum of all keys.
    pub fn total(&self) -> i64 {
        self.sums[self.keys.len()]
    }

    /// How many of the first `kept` keys are at most `key`.
    #[inline]
    pub fn count(&self, kept: usize, key: i64) -> usize {
        self.keys[..kept].partition_point(|&other| other <= key)
    }

    /// The total distance from the first `count` keys to `key`.
    #[inline]
    pub fn distance(&self, count: usize, key: i64) -> i64 {
        debug_assert!(count <= self.covered);
        count as i64 * key - self.sums[count]
    }

    /// The same with each distance squared. Needs [`Moment::Squares`].
    #[inline]
    pub fn squares(&self, count: usize, key: i64) -> i128 {
        i128::from(key) * i128::from(count as i64 * key - 2 * self.sums[count])
            + self.moments[count]
    }

    /// What the first `count` keys add to the sum of pairwise differences, by lying below `key`
    /// and not at it. Needs [`Moment::Ranks`].
    #[inline]
    pub fn pairs(&self, count: usize, key: i64) -> i128 {
        let crossing = count as i64 * (self.keys.len() - count) as i64;
        i128::from(key) * i128::from(crossing) - self.moments[count]
    }
}

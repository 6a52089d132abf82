//! A list per variable, all in one allocation.

use crate::Interval;
use std::ops::{Index, Range};

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Lists<T> {
    /// The lists end to end. What lies past the last of `ends` is the list being written.
    pub items: Vec<T>,
    ends: Vec<usize>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { items: Vec::new(), ends: Vec::new() }
    }
}

impl<T: Clone> Clone for Lists<T> {
    fn clone(&self) -> Self {
        Lists { items: self.items.clone(), ends: self.ends.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.items.clone_from(&source.items);
        self.ends.clone_from(&source.ends);
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, index: usize) -> &[T] {
        &self.items[self.start(index)..self.ends[index]]
    }
}

impl<T> Lists<T> {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn clear(&mut self) {
        self.items.clear();
        self.ends.clear();
    }

    /// Where this list starts in `items`.
    pub fn start(&self, index: usize) -> usize {
        if index == 0 { 0 } else { self.ends[index - 1] }
    }

    /// Ends the list being written.
    pub fn close(&mut self) {
        self.ends.push(self.items.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> {
        (0..self.len()).map(|index| &self[index])
    }

    /// Rewrites one list: `write` appends the new one to the vector that it is given.
    pub fn rewrite(&mut self, index: usize, write: impl FnOnce(&mut Vec<T>)) {
        let (start, end, len) = (self.start(index), self.ends[index], self.items.len());
        write(&mut self.items);
        let added = self.items.len() - len;
        self.items[end..].rotate_right(added);
        self.items.drain(start..end);
        self.ends[index..].iter_mut().for_each(|e| *e = *e + added - (end - start));
    }
}

impl<T: Copy> Lists<T> {
    /// Overwrites the lists from `at` on with the lists `range` of `source`.
    pub fn overwrite(&mut self, at: usize, source: &Self, range: Range<usize>) {
        let (after, offset) = (at + range.len(), source.start(range.start));
        let new = &source.items[offset..source.start(range.end)];
        let (start, end, len) = (self.start(at), self.start(after), self.items.len());
        let new_end = start + new.len();
        if new_end != end {
            self.items.extend_from_slice(&new[..new_end.saturating_sub(end)]);
            self.items.copy_within(end..len, new_end);
            self.items.truncate(new_end + len - end);
            self.ends[after..].iter_mut().for_each(|e| *e = *e + new_end - end);
        }
        self.items[start..new_end].copy_from_slice(new);
        for (end, source_end) in self.ends[at..after].iter_mut().zip(&source.ends[range]) {
            *end = source_end - offset + start;
        }
    }
}

impl Lists<Interval> {
    /// A range of lists outside which `self` and `other`, of the same length, are equal.
    pub fn changed(&self, other: &Self) -> Range<usize> {
        let unequal = |a: &Interval, b: &Interval| ((a.lo ^ b.lo) | (a.hi ^ b.hi)) as u64;
        let items = common_prefix(&self.items, &other.items, unequal);
        let ends = common_prefix(&self.ends, &other.ends, |a, b| (a ^ b) as u64);
        let first = self.ends[..ends].partition_point(|&end| end <= items);
        if first == self.len() {
            return first..first;
        }
        let growth = other.items.len().wrapping_sub(self.items.len());
        let moved = |a: &usize, b: &usize| (a.wrapping_add(growth) ^ b) as u64;
        let ends = common_suffix(&self.ends[first..], &other.ends[first..], moved);
        let start = self.start(first);
        let items = common_suffix(&self.items[start..], &other.items[start..], unequal);
        // A list is unchanged if it follows an end that has only moved, among the equal items.
        let from = self.len() - ends;
        let skipped = self.ends[from..].partition_point(|&end| end < self.items.len() - items);
        first..from + skipped + 1
    }
}

/// Items are compared a block at a time without a branch, which the compiler vectorises.
const BLOCK: usize = 32;

fn same<T>(a: &[T], b: &[T], unequal: &impl Fn(&T, &T) -> u64) -> bool {
    a.iter().zip(b).fold(0, |bits, (a, b)| bits | unequal(a, b)) == 0
}

fn common_prefix<T>(a: &[T], b: &[T], unequal: impl Fn(&T, &T) -> u64) -> usize {
    let blocks = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK));
    let done = BLOCK * blocks.take_while(|(a, b)| same(a, b, &unequal)).count();
    done + a[done..].iter().zip(&b[done..]).take_while(|(a, b)| unequal(a, b) == 0).count()
}

fn common_suffix<T>(a: &[T], b: &[T], unequal: impl Fn(&T, &T) -> u64) -> usize {
    let blocks = a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK));
    let done = BLOCK * blocks.take_while(|(a, b)| same(a, b, &unequal)).count();
    let rest = a[..a.len() - done].iter().rev().zip(b[..b.len() - done].iter().rev());
    done + rest.take_while(|(a, b)| unequal(a, b) == 0).count()
}

#[cfg(test)]
mod tests {
    use crate::{Domains, Interval};

    #[test]
    fn the_changed_range_holds_every_change_and_no_more_for_one() {
        for seed in 0..2000 {
            let random = &mut fastrand::Rng::with_seed(seed);
            let (n, top) = (random.usize(1..=80), random.i64(1..=5));
            let values = |random: &mut fastrand::Rng| -> Vec<_> {
                (0..random.u8(1..5)).map(|_| Interval::fixed(random.i64(0..=top))).collect()
            };
            let mut old = Domains::new();
            (0..n).for_each(|_| old.push(values(random)));
            let mut new = old.clone();
            for _ in 0..random.u8(..4) {
                new.set(random.usize(..n), values(random));
            }
            let changes = (0..n).filter(|&i| old.x(i) != new.x(i)).count();
            let range = old.x.changed(&new.x);
            assert!(changes > 1 || range.len() == changes);
            old.x.overwrite(range.start, &new.x, range);
            assert_eq!(old, new);
        }
    }
}

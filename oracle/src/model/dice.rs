//! Random choices that are the same on every platform, or that follow a fuzzer's bytes.

use crate::{Domain, MAX_VALUE};

/// The random choices of a [`Definition`](crate::Definition) that draws a solution.
#[derive(Clone, Debug)]
pub struct Dice<'a> {
    /// Of SplitMix64 (Steele, Lea and Flood 2014), which takes over when the script has run out.
    state: u64,
    pub(crate) script: &'a [u8],
    /// The least and the greatest value that a case may have.
    pub(crate) limits: (i64, i64),
}

impl Dice<'_> {
    /// An independent stream for each seed and index.
    pub(crate) fn new(seed: u64, index: u64) -> Self {
        let mut dice = Dice { state: seed, script: &[], limits: (-MAX_VALUE, MAX_VALUE) };
        dice.state = dice.next() ^ index;
        dice.state = dice.next();
        dice
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    /// One of `0..=most`.
    fn up_to(&mut self, most: u64) -> u64 {
        let count = u128::from(most) + 1;
        let wanted = (64 - most.leading_zeros()).div_ceil(8) as usize;
        match self.script.split_at_checked(wanted) {
            Some((bytes, rest)) => {
                self.script = rest;
                (bytes.iter().fold(0, |number, &byte| number << 8 | u128::from(byte)) % count)
                    as u64
            }
            None => ((u128::from(self.next()) * count) >> 64) as u64,
        }
    }

    /// One of `lo..=hi`, or `lo` if that is empty.
    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        lo.wrapping_add_unsigned(self.up_to(hi.max(lo).abs_diff(lo)))
    }

    /// One of `0..count`, or 0.
    pub fn below(&mut self, count: usize) -> usize {
        self.up_to(count.saturating_sub(1) as u64) as usize
    }

    /// True this many times in a hundred.
    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) + chance >= 100
    }

    /// One of the choices.
    ///
    /// # Panics
    /// If there is none.
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, self.below(i + 1)));
    }

    /// A number from 1 to 10¹², with each number of digits as likely as any other.
    pub(crate) fn magnitude(&mut self) -> i64 {
        let power = 10i64.pow(self.below(12) as u32);
        self.between(power, 10 * power)
    }

    /// A value of a domain that has one.
    pub(crate) fn value(&mut self, domain: &Domain) -> i64 {
        if domain.has_holes() {
            let run = domain.ranges().nth(self.below(domain.ranges().count()));
            return run.map_or(domain.lo(), |(lo, hi)| self.between(lo, hi));
        }
        self.between(domain.lo(), domain.hi())
    }

    /// A value of a narrow domain that has one, each as likely as any other.
    pub(crate) fn nth_value(&mut self, domain: &Domain) -> i64 {
        domain.values().nth(self.below(domain.size() as usize)).unwrap_or(domain.lo())
    }

    /// An assignment, moved towards an allowed sum as far as the domains permit.
    pub(crate) fn assignment(&mut self, x: &[Domain], sum: &Domain) -> Vec<i64> {
        let mut values: Vec<_> = x.iter().map(|domain| self.value(domain)).collect();
        self.move_into(sum, x, &mut values);
        values
    }

    pub(crate) fn move_into(&mut self, sum: &Domain, x: &[Domain], values: &mut [i64]) {
        let mut total: i64 = values.iter().sum();
        let target = nearest(sum, total);
        let start = self.below(x.len());
        for i in (start..x.len()).chain(0..start) {
            let moved = nearest(&x[i], values[i].saturating_add(target.saturating_sub(total)));
            total += moved - values[i];
            values[i] = moved;
        }
    }
}

/// The first value of `domain` from `value` on, or its last.
pub(crate) fn nearest(domain: &Domain, value: i64) -> i64 {
    domain.first_from(value).unwrap_or(domain.hi())
}

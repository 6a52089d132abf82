//! Sorting keys that carry their positions, in linear time when they lie close together.

use crate::filters::paths::Path;
use crate::filters::simd::Isa;
use crate::model::arith;

/// An *entry* is a key, with the position of its variable in so many low bits.
pub(super) const POSITION_BITS: u32 = crate::MAX_VARIABLES.ilog2() + 1;
/// Up to this many, inserting is faster than counting.
const TINY: usize = 8;
const DIGIT_BITS: u32 = 11;
const MOST_DIGITS: u32 = 3;

/// Sorts `entries`, which are in the order of their positions. `scratch` may trade buffers with them.
#[inline]
pub(super) fn sort(isa: Isa, entries: &mut Vec<i64>, scratch: &mut Vec<i64>) {
    scratch.resize(entries.len(), 0);
    if entries.len() <= TINY {
        Path::Inserted.take();
        arith::sort(entries);
    } else if isa.rank_sort(entries, scratch) {
        Path::Ranked.take();
        std::mem::swap(entries, scratch);
    } else {
        by_radix(isa, entries, scratch);
    }
}

fn by_radix(isa: Isa, entries: &mut Vec<i64>, scratch: &mut Vec<i64>) {
    let span = isa.survey(entries, entries).span;
    let base = span.lo >> POSITION_BITS << POSITION_BITS;
    let bits = i64::BITS - ((span.hi - base) >> POSITION_BITS).leading_zeros();
    let digits = bits.div_ceil(DIGIT_BITS.min(entries.len().ilog2() + 2)).max(1);
    if digits > MOST_DIGITS {
        Path::Compared.take();
        return entries.sort_unstable();
    }
    Path::Radix.take();
    let digit_bits = bits.div_ceil(digits);
    let mut places = [0u32; 1 << DIGIT_BITS];
    let places = &mut places[..1 << digit_bits];
    let mask = places.len() - 1;
    for shift in (0..digits).map(|digit| POSITION_BITS + digit * digit_bits) {
        let digit = |entry: i64| ((entry - base) >> shift) as usize & mask;
        let sorted = &mut scratch[..];
        places.fill(0);
        entries.iter().for_each(|&entry| places[digit(entry)] += 1);
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        for &entry in entries.iter() {
            let place = &mut places[digit(entry)];
            sorted[*place as usize] = entry;
            *place += 1;
        }
        std::mem::swap(entries, scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filters::simd::MOST_RANKED;

    #[test]
    fn agrees_with_comparing_at_every_number_of_digits() {
        for (isa, n) in Isa::available().flat_map(|isa| {
            [1, TINY, TINY + 1, 15, 16, 17, MOST_RANKED, MOST_RANKED + 1, 700].map(|n| (isa, n))
        }) {
            for bits in 0..42 {
                let key = |i: i64| (i.wrapping_mul(0x1e37_79b9_7f4a_7c15) >> 20) % (1 << bits) - 5;
                let mut entries: Vec<_> =
                    (0..n as i64).map(|i| key(i) << POSITION_BITS | i).collect();
                let mut expected = entries.clone();
                expected.sort_unstable();
                sort(isa, &mut entries, &mut Vec::new());
                assert_eq!(entries, expected, "{n} keys of {bits} bits");
            }
        }
    }
}

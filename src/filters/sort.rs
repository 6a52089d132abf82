//! Sorting by integer keys, without a branch on any comparison where they are few or lie close
//! together.

use super::paths::Path;
use super::simd::Isa;

/// Up to this many, inserting is faster than counting.
const TINY: usize = 6;
const DIGIT_BITS: u32 = 11;
const MOST_DIGITS: u32 = 3;

/// A list that is sorted as it is loaded.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sorted<T> {
    pub items: Vec<T>,
    scratch: Vec<T>,
    isa: Isa,
}

impl<T: Copy + Ord + Default> Sorted<T> {
    /// See [`sort`].
    #[inline]
    pub fn load(&mut self, items: impl Iterator<Item = T>, key: impl Fn(T) -> i64 + Copy) {
        self.items.clear();
        self.items.extend(items);
        sort(self.isa, &mut self.items, &mut self.scratch, key);
    }
}

/// Sorts `items` by a key that never falls along their own order. Those of one key stay in that
/// order if they are given in it. `scratch` may trade buffers with them.
#[inline]
pub(super) fn sort<T: Copy + Ord + Default>(
    isa: Isa,
    items: &mut Vec<T>,
    scratch: &mut Vec<T>,
    key: impl Fn(T) -> i64 + Copy,
) {
    scratch.resize(items.len(), T::default());
    if items.len() <= TINY {
        Path::Inserted.take();
        crate::model::arith::sort(items);
    } else if isa.rank_sort(items, scratch, key) {
        std::mem::swap(items, scratch);
    } else {
        by_radix(isa, items, scratch, key);
    }
}

fn by_radix<T: Copy + Ord>(
    isa: Isa,
    items: &mut Vec<T>,
    scratch: &mut Vec<T>,
    key: impl Fn(T) -> i64 + Copy,
) {
    let span = isa.span(items, key);
    let bits = u64::BITS - span.hi.abs_diff(span.lo).leading_zeros();
    let digits = bits.div_ceil(DIGIT_BITS.min(items.len().ilog2() + 2)).max(1);
    if digits > MOST_DIGITS {
        Path::Compared.take();
        return items.sort_unstable();
    }
    Path::Radix.take();
    let digit_bits = bits.div_ceil(digits);
    let mut places = [0u32; 1 << DIGIT_BITS];
    let places = &mut places[..1 << digit_bits];
    let mask = places.len() - 1;
    for shift in (0..digits).map(|digit| digit * digit_bits) {
        let digit = |item: T| ((key(item) - span.lo) >> shift) as usize & mask;
        let sorted = &mut scratch[..];
        places.fill(0);
        items.iter().for_each(|&item| places[digit(item)] += 1);
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        for &item in items.iter() {
            let place = &mut places[digit(item)];
            sorted[*place as usize] = item;
            *place += 1;
        }
        std::mem::swap(items, scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filters::simd::MOST_RANKED;

    #[test]
    fn agrees_with_comparing_on_both_sides_of_every_width() {
        let mut random = fastrand::Rng::with_seed(1);
        for (isa, n) in Isa::available().flat_map(|isa| {
            [2, TINY, TINY + 1, 15, 16, 17, MOST_RANKED, MOST_RANKED + 1, 700].map(|n| (isa, n))
        }) {
            for width in (0..64).flat_map(|bits| [(1 << bits) - 1, 1 << bits]).chain([u64::MAX]) {
                let highest = i64::MAX.wrapping_sub_unsigned(width);
                let least = (random.i64(..) >> random.u32(..3)).min(highest);
                let ends = if random.bool() { [width, 0] } else { [0, width] };
                let inner = std::iter::repeat_with(|| random.u64(..=width));
                let keys = ends.into_iter().chain(inner);
                let mut items: Vec<_> =
                    keys.map(|key| least.wrapping_add_unsigned(key)).zip(0..n).collect();
                let mut expected = items.clone();
                expected.sort_unstable();
                sort(isa, &mut items, &mut Vec::new(), |(key, _)| key);
                assert_eq!(items, expected, "{isa:?}: {n} keys over {width}");
            }
        }
    }
}

//! Sorting by integer keys, in linear time when they lie close together.

/// Below this many items, comparing is faster whatever the keys.
const SHORTEST: usize = 96;
const DIGIT_BITS: u32 = 11;
const MOST_DIGITS: u32 = 3;

/// Sorts `items` by `key`: by radix if the keys differ in few digits. `scratch` may trade buffers
/// with `items`, and gets the same capacity.
pub(super) fn sort_by_key<T: Copy>(
    items: &mut Vec<T>,
    scratch: &mut Vec<T>,
    key: impl Fn(&T) -> i64,
) {
    scratch.clear();
    scratch.reserve_exact(items.capacity());
    if items.len() < SHORTEST {
        return items.sort_unstable_by_key(key);
    }
    let keys = items.iter().map(&key);
    let (least, most) = keys.fold((i64::MAX, i64::MIN), |(lo, hi), k| (lo.min(k), hi.max(k)));
    let bits = i64::BITS - (most - least).leading_zeros();
    let digits = bits.div_ceil(DIGIT_BITS.min(items.len().ilog2() + 2)).max(1);
    if digits > MOST_DIGITS {
        return items.sort_unstable_by_key(key);
    }
    let digit_bits = bits.div_ceil(digits);
    scratch.extend_from_slice(items);
    let mut places = [0u32; 1 << DIGIT_BITS];
    let places = &mut places[..1 << digit_bits];
    for shift in (0..digits).map(|digit| digit * digit_bits) {
        let digit = |item: &T| ((key(item) - least) >> shift) as usize & ((1 << digit_bits) - 1);
        places.fill(0);
        items.iter().for_each(|item| places[digit(item)] += 1);
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        for item in items.iter() {
            let place = &mut places[digit(item)];
            scratch[*place as usize] = *item;
            *place += 1;
        }
        std::mem::swap(items, scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_comparing_at_every_number_of_digits() {
        for n in [0, SHORTEST - 1, SHORTEST, 700] {
            for bits in 0..42 {
                let key = |i: i64| (i.wrapping_mul(0x1e37_79b9_7f4a_7c15) >> 20) % (1 << bits) - 5;
                let mut items: Vec<_> = (0..n as i64).map(key).collect();
                let mut expected = items.clone();
                expected.sort_unstable();
                sort_by_key(&mut items, &mut Vec::new(), |&item| item);
                assert_eq!(items, expected, "{n} keys of {bits} bits");
            }
        }
    }
}

//! Sorting by integer keys, in linear time when they lie close together.

/// Up to this many items, an insertion sort without branches is the fastest.
const TINY: usize = 16;
/// Below this many, comparing is faster than radix whatever the keys.
const SHORT: usize = 96;
const DIGIT_BITS: u32 = 11;
const MOST_DIGITS: u32 = 3;

/// Sorts `items` by what is above their lowest `IGNORED` bits: by radix if that differs in few
/// digits. `scratch` may trade buffers with `items`, and gets the same capacity.
#[inline]
pub(super) fn sort<const IGNORED: u32>(items: &mut Vec<i64>, scratch: &mut Vec<i64>) {
    scratch.clear();
    scratch.reserve_exact(items.capacity());
    if items.len() > TINY {
        return sort_many::<IGNORED>(items, scratch);
    }
    for end in 1..items.len() {
        let mut carried = items[end];
        for item in &mut items[..end] {
            (*item, carried) = (carried.min(*item), carried.max(*item));
        }
        items[end] = carried;
    }
}

fn sort_many<const IGNORED: u32>(items: &mut Vec<i64>, scratch: &mut Vec<i64>) {
    if items.len() < SHORT {
        return items.sort_unstable();
    }
    let key = |item: &i64| item >> IGNORED;
    let keys = items.iter().map(key);
    let (least, most) = keys.fold((i64::MAX, i64::MIN), |(lo, hi), k| (lo.min(k), hi.max(k)));
    let bits = i64::BITS - (most - least).leading_zeros();
    let digits = bits.div_ceil(DIGIT_BITS.min(items.len().ilog2() + 2)).max(1);
    if digits > MOST_DIGITS {
        return items.sort_unstable();
    }
    let digit_bits = bits.div_ceil(digits);
    scratch.extend_from_slice(items);
    let mut places = [0u32; 1 << DIGIT_BITS];
    let places = &mut places[..1 << digit_bits];
    for shift in (0..digits).map(|digit| digit * digit_bits) {
        let digit = |item: &i64| ((key(item) - least) >> shift) as usize & ((1 << digit_bits) - 1);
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
        for n in [0, TINY, TINY + 1, SHORT - 1, SHORT, 700] {
            for bits in 0..42 {
                let key = |i: i64| (i.wrapping_mul(0x1e37_79b9_7f4a_7c15) >> 20) % (1 << bits) - 5;
                let mut items: Vec<_> = (0..n as i64).map(key).collect();
                let mut expected = items.clone();
                expected.sort_unstable();
                sort::<0>(&mut items, &mut Vec::new());
                assert_eq!(items, expected, "{n} keys of {bits} bits");
            }
        }
    }
}

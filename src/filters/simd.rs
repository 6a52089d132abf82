//! The instruction sets, and branch-free passes over the two slices of bounds.
//!
//! Each pass is one plain loop, which the compiler vectorises once per instruction set. [`Isa`]
//! picks among the copies at run time.

#[cfg(target_arch = "x86_64")]
use super::few;
use super::paths::Path;
use crate::Interval;
use crate::kernels::cuts::{greatest_height, greatest_term, height, square};
use crate::kernels::half::Cap;
use crate::kernels::level::{Level, distance};

/// The time of [`Isa::rank_sort`] is quadratic.
pub(crate) const MOST_RANKED: usize = 5 * LANES;
const LANES: usize = 16;

/// A set of vector instructions that this CPU has. The field is private so that this stays true.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Isa(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// What one pass learns about the bounds of `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survey {
    /// From the least lower bound to the greatest upper bound.
    pub span: Interval,
    /// The sums of the lower and of the upper bounds; meaningless if `span` is past the limits.
    pub sums: Interval,
    /// How many lower bounds are above their upper bound.
    pub empty: usize,
    /// The level whose step holds the least deviation and spread, and Σ (xᵢ − level)², if they were
    /// asked for and took no search.
    pub best: Option<(Level, i128)>,
}

impl Survey {
    /// Without lanes.
    #[inline(always)]
    pub(super) fn of(lo: &[i64], hi: &[i64]) -> Survey {
        let (mut least, mut most, mut empty) = (i64::MAX, i64::MIN, 0);
        let (mut lo_sum, mut hi_sum) = (0i64, 0i64);
        for (&l, &u) in lo.iter().zip(hi) {
            (least, most) = (least.min(l), most.max(u));
            (lo_sum, hi_sum) = (lo_sum.wrapping_add(l), hi_sum.wrapping_add(u));
            empty += usize::from(l > u);
        }
        let (span, sums) = (Interval::new(least, most), Interval::new(lo_sum, hi_sum));
        Survey { span, sums, empty, best: None }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<R>(pass: impl FnOnce() -> R) -> R {
    pass()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq,avx512vl")]
fn with_avx512<R>(pass: impl FnOnce() -> R) -> R {
    pass()
}

impl Default for Isa {
    /// The widest that this CPU has.
    fn default() -> Self {
        #[cfg(feature = "_paths")]
        if let Some(chosen) = super::paths::ISA.get().and_then(|place| Isa::available().nth(place))
        {
            return chosen;
        }
        Isa::available().last().unwrap_or(Isa(Kind::Portable))
    }
}

impl Isa {
    /// Every set that this CPU has, narrowest first.
    pub fn available() -> impl Iterator<Item = Isa> {
        let kinds = [
            Some(Kind::Portable),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Kind::Avx2),
            #[cfg(target_arch = "x86_64")]
            (is_x86_feature_detected!("avx512f")
                && is_x86_feature_detected!("avx512dq")
                && is_x86_feature_detected!("avx512vl"))
            .then_some(Kind::Avx512),
        ];
        kinds.into_iter().flatten().map(Isa)
    }

    /// Runs a pass. It must be `#[inline(always)]` to be compiled for the set.
    #[inline(always)]
    #[allow(unsafe_code, reason = "calls code compiled for instructions detected at run time")]
    fn run<R>(self, pass: impl FnOnce() -> R) -> R {
        match self.0 {
            Kind::Portable => pass(),
            // SAFETY: only `available` makes this kind, after detecting AVX2.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { with_avx2(pass) },
            // SAFETY: only `available` makes this kind, after detecting all three features.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { with_avx512(pass) },
        }
    }

    /// The one pass that takes bounds not yet known to be within the limits. A `sum` asks for
    /// the [best level](Survey::best) within it.
    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused, reason = "only x86-64 has lanes"))]
    #[allow(unsafe_code, reason = "calls code compiled for instructions detected at run time")]
    pub fn survey(self, lo: &[i64], hi: &[i64], sum: Option<&Interval>) -> Survey {
        match self.0 {
            // SAFETY: as in `run`, and AVX-512 includes AVX2.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 | Kind::Avx512 if lo.len() <= crate::kernels::few::FEW as usize => unsafe {
                few::survey(lo, hi, sum)
            },
            _ => self.survey_many(lo, hi),
        }
    }

    #[inline(never)]
    fn survey_many(self, lo: &[i64], hi: &[i64]) -> Survey {
        self.run(
            #[inline(always)]
            || Survey::of(lo, hi),
        )
    }

    /// The level of this value.
    #[inline]
    pub fn level(self, lo: &[i64], hi: &[i64], value: i64) -> Level {
        self.run(
            #[inline(always)]
            move || {
                let mut level = Level::new(lo.len() as i64, value);
                for (&l, &u) in lo.iter().zip(hi) {
                    level = level.with(l, u);
                }
                level
            },
        )
    }

    /// The sum of the squared distances from `level` to the domains, none of which is past `width`.
    #[inline]
    pub fn squares(self, lo: &[i64], hi: &[i64], level: i64, width: i64) -> i128 {
        let distances = lo.iter().zip(hi).map(move |(&l, &u)| distance(l, u, level));
        if i128::from(width).pow(2) * (lo.len() as i128) < 1 << 63 {
            Path::NarrowSquares.take();
            self.run(
                #[inline(always)]
                || distances.map(square).sum::<i64>(),
            )
            .into()
        } else {
            Path::WideSquares.take();
            distances.map(|d| i128::from(d) * i128::from(d)).sum()
        }
    }

    /// Lowers the upper bounds by `rise` and raises the lower bounds by `fall`, each measured from
    /// the opposite bound as it was.
    #[inline]
    pub fn cap(self, lo: &mut [i64], hi: &mut [i64], rise: Cap, fall: Cap) {
        self.run(
            #[inline(always)]
            move || {
                for (lo, hi) in lo.iter_mut().zip(hi) {
                    (*lo, *hi) = (fall.lower(*lo, *hi), rise.upper(*lo, *hi));
                }
            },
        );
    }

    /// From the least to the greatest key of `items`.
    #[inline]
    pub fn span<T: Copy>(self, items: &[T], key: impl Fn(T) -> i64) -> Interval {
        self.run(
            #[inline(always)]
            move || {
                let (mut least, mut most) = (i64::MAX, i64::MIN);
                for &item in items {
                    (least, most) = (least.min(key(item)), most.max(key(item)));
                }
                Interval::new(least, most)
            },
        )
    }

    /// Sorts up to [`MOST_RANKED`] items into `sorted`, stably, by counting the keys below each.
    /// False, with nothing done, if that would be slow or the keys are too far apart.
    #[inline]
    pub fn rank_sort<T: Copy>(
        self,
        items: &[T],
        sorted: &mut [T],
        key: impl Fn(T) -> i64 + Copy,
    ) -> bool {
        const TIE_BITS: u32 = MOST_RANKED.ilog2() + 1;
        let pays =
            items.len() <= if matches!(self.0, Kind::Portable) { LANES } else { MOST_RANKED };
        pays && self.run(
            #[inline(always)]
            move || {
                // Within these limits, a difference that wraps is still far from 0.
                let base = items.first().map_or(0, |&item| key(item).clamp(-1 << 62, 1 << 62));
                let offset = |item: T| key(item).wrapping_sub(base);
                let distinct = |item: T, i: i64| offset(item) << TIE_BITS | i;
                match items.iter().fold(0, |bits, &item| bits | offset(item) ^ offset(item) >> 63) {
                    bits if bits < 1 << (31 - TIE_BITS) => {
                        Path::NarrowRanks.take();
                        rank_sort(items, sorted, |item, i| distinct(item, i) as i32);
                    }
                    bits if bits < 1 << (63 - TIE_BITS) => {
                        Path::WideRanks.take();
                        rank_sort(items, sorted, distinct);
                    }
                    _ => return false,
                }
                true
            },
        )
    }

    /// With every value multiplied by `SIGN`, and y a value's height over `level`: lowers `far`
    /// until y·(y − 1) is at most `slack` more than at the variable's nearest value to the level.
    /// Returns the longest way from such a nearest value to the new `far`.
    ///
    /// Heights must be below 2²⁵ and `slack` within 0..=2⁵⁰.
    #[inline]
    pub fn cut<const SIGN: i64>(
        self,
        near: &[i64],
        far: &mut [i64],
        level: i64,
        slack: i64,
    ) -> i64 {
        self.run(
            #[inline(always)]
            move || {
                let mut longest = 0;
                for (&near, far) in near.iter().zip(far) {
                    let start = height(SIGN * near, level);
                    let end = pronic_root(greatest_term(start, slack)).min(SIGN * *far - level);
                    *far = SIGN * (level + end);
                    longest = longest.max(end - start);
                }
                longest
            },
        )
    }
}

/// `key` gives an item a different one at each position.
#[inline(always)]
fn rank_sort<T: Copy, K>(items: &[T], sorted: &mut [T], key: impl Fn(T, i64) -> K)
where
    K: Copy + Ord + From<bool> + Into<i64> + std::ops::AddAssign,
{
    let [mut keys, mut ranks] = [[K::from(false); MOST_RANKED]; 2];
    for (i, (place, &item)) in keys[..items.len()].iter_mut().zip(items).enumerate() {
        *place = key(item, i as i64);
    }
    let blocks = keys.as_chunks::<LANES>().0.iter().zip(ranks.as_chunks_mut().0);
    for (&own, ranks) in blocks.take(items.len().div_ceil(LANES)) {
        let mut below = [K::from(false); LANES];
        for other in &keys[..items.len()] {
            // Keeps the compiler from vectorising this loop instead of the inner one.
            std::hint::black_box(());
            for lane in 0..LANES {
                below[lane] += K::from(*other < own[lane]);
            }
        }
        *ranks = below;
    }
    items.iter().zip(&ranks).for_each(|(&item, &rank)| sorted[rank.into() as usize] = item);
}

/// The largest y with y·(y − 1) ≤ z, for z in 0..2⁵².
///
/// The float only proposes: integers then move its proposal to the exact answer. Adding 2⁵² converts
/// between the two without the instructions that AVX2 lacks.
#[inline(always)]
fn pronic_root(z: i64) -> i64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    let float = f64::from_bits(z.cast_unsigned() | SHIFT.to_bits()) - SHIFT;
    let y = (((float + 0.25).sqrt() + SHIFT).to_bits() - SHIFT.to_bits()).cast_signed();
    greatest_height(z, y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_is_exact_on_both_sides_of_every_step() {
        for y in (1..3000).chain((1 << 26) - 3000..1 << 26) {
            assert_eq!(pronic_root(y * (y - 1)), y);
            assert_eq!(pronic_root(y * (y + 1) - 1), y);
        }
    }

    #[test]
    fn squares_are_exact_on_both_sides_of_the_narrow_threshold() {
        for n in [1usize, 2, 17, 100] {
            let threshold = (i64::MAX / n as i64).isqrt();
            for (isa, width) in Isa::available().flat_map(|i| [(i, threshold), (i, threshold + 1)])
            {
                let x = vec![width; n];
                assert_eq!(isa.squares(&x, &x, 0, width), i128::from(width).pow(2) * n as i128);
            }
        }
    }
}

//! A few variables that lie close together, with each bound in a 32-bit lane of AVX2: their survey,
//! and their best level without a search.
//!
//! Every bound is tried as a level at once, which finds the [last bound](crate::kernels::few).

#![allow(unsafe_code, reason = "vector loads, and a vector read lane by lane")]

use super::paths::Path;
use super::simd::Survey;
use crate::kernels::few::{FEW, added_squares, moved, way_to_best};
use crate::kernels::level::Level;
use crate::{Interval, MAX_VALUE};
use std::arch::x86_64::*;

/// Bounds must be less than this above the first lower bound, and no more than this below it. Then
/// a sum of [`FEW`] of them fits a lane.
const REACH: i64 = 1 << 26;

/// Up to `4 * V` variables.
struct Few<const V: usize> {
    /// Four variables each: a lower and then an upper bound, less `base`. Zeros follow the last.
    fours: [__m256i; V],
    n: usize,
    /// [`REACH`] below the first lower bound.
    base: i64,
}

/// Folds the even lanes of a vector and its odd lanes.
macro_rules! fold {
    ($op:ident, $lanes:expr) => {{
        let half = $op(_mm256_castsi256_si128($lanes), _mm256_extracti128_si256::<1>($lanes));
        $op(half, _mm_shuffle_epi32::<0b01_00_11_10>(half))
    }};
}

#[target_feature(enable = "avx2")]
#[inline]
fn first_two(lanes: __m128i) -> (i64, i64) {
    let both = _mm_cvtsi128_si64(lanes);
    (both & 0xffff_ffff, both >> 32)
}

/// All ones in the lanes of those of a vector's variables that are among the first `count`.
#[target_feature(enable = "avx2")]
#[inline]
fn first(count: usize) -> __m256i {
    _mm256_cmpgt_epi32(_mm256_set1_epi32(count as i32), _mm256_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3))
}

/// As [`Isa::survey`](super::simd::Isa::survey).
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn survey(lo: &[i64], hi: &[i64], sum: Option<&Interval>) -> Survey {
    match lo.len() {
        ..=4 => pack::<1>(lo, hi, sum),
        5..=8 => pack::<2>(lo, hi, sum),
        9..=12 => pack::<3>(lo, hi, sum),
        _ => pack::<{ FEW as usize / 4 }>(lo, hi, sum),
    }
}

/// Rests on `one_step_from_last_bound` in `proofs/FewKernel.v`.
#[target_feature(enable = "avx2")]
fn pack<const V: usize>(lo: &[i64], hi: &[i64], sum: Option<&Interval>) -> Survey {
    let n = lo.len();
    if n != hi.len() || n.div_ceil(4) != V || !(-MAX_VALUE..=MAX_VALUE).contains(&lo[0]) {
        return unpacked(lo, hi);
    }
    let (base, zero) = (lo[0] - REACH, _mm256_setzero_si256());
    let (mut fours, mut bits, mut sums) = ([zero; V], zero, zero);
    let (mut least, mut most) = (_mm256_set1_epi32(-1), zero);
    for (at, four) in fours.iter_mut().enumerate() {
        let used = if at + 1 < V { _mm256_set1_epi32(-1) } else { first(n - 4 * at) };
        let [lo, hi] = [lo.as_ptr(), hi.as_ptr()];
        // SAFETY: both slices have `n` values, and only the lanes of those are read.
        let (lo, hi) = unsafe {
            (
                _mm256_maskload_epi64(lo.add(4 * at), used),
                _mm256_maskload_epi64(hi.add(4 * at), used),
            )
        };
        let base = _mm256_and_si256(_mm256_set1_epi64x(base), used);
        let (lo, hi) = (_mm256_sub_epi64(lo, base), _mm256_sub_epi64(hi, base));
        // The width of an empty domain has high bits, as has a bound that is out of reach.
        let width = _mm256_sub_epi64(hi, lo);
        bits = _mm256_or_si256(_mm256_or_si256(bits, width), _mm256_or_si256(lo, hi));
        *four = _mm256_or_si256(lo, _mm256_slli_epi64::<32>(hi));
        sums = _mm256_add_epi32(sums, *four);
        least = _mm256_min_epu32(least, _mm256_blendv_epi8(least, lo, used));
        most = _mm256_max_epi32(most, hi);
    }
    if _mm256_testz_si256(bits, _mm256_set1_epi64x(-2 * REACH)) == 0 {
        return unpacked(lo, hi);
    }
    let (least, most) = (fold!(_mm_min_epu32, least), fold!(_mm_max_epi32, most));
    let (lo_sum, hi_sum) = first_two(fold!(_mm_add_epi32, sums));
    let span = Interval::new(base + first_two(least).0, base + first_two(most).0);
    let sums = Interval::new(n as i64 * base + lo_sum, n as i64 * base + hi_sum);
    let survey = Survey { span, sums, empty: 0, best: None };
    let Some(sum) = sum else { return survey };
    let sum = Interval::new(sum.lo.max(sums.lo), sum.hi.min(sums.hi));
    if sum.lo > sum.hi {
        return survey;
    }
    Path::Lanes.take();
    let few = Few { fours, n, base };
    let (level, squares) = level(&few, last_bound(&few, sum));
    let way = way_to_best(&level, sum);
    Survey {
        best: Some((moved(&level, way), i128::from(squares) + added_squares(&level, way))),
        ..survey
    }
}

#[target_feature(enable = "avx2")]
#[inline(never)]
fn unpacked(lo: &[i64], hi: &[i64]) -> Survey {
    Survey::of(lo, hi)
}

/// The last bound, in every lane. It is the highest whose sum is at most the least of `sum`, or is
/// allowed and has a mean that is not below it.
#[target_feature(enable = "avx2")]
#[inline]
fn last_bound<const V: usize>(Few { fours, n, base }: &Few<V>, sum: Interval) -> __m256i {
    // SAFETY: both types are plain integers of the same size, and a vector is aligned as they need.
    let domains = unsafe { &*std::ptr::from_ref(fours).cast::<[[[i32; 2]; 4]; V]>() };
    let mut sums = [_mm256_setzero_si256(); V];
    for &[lo, hi] in domains.as_flattened().iter().take(*n) {
        let (lo, hi) = (_mm256_set1_epi32(lo), _mm256_set1_epi32(hi));
        for (sum, &levels) in sums.iter_mut().zip(fours) {
            *sum = _mm256_add_epi32(*sum, _mm256_min_epi32(_mm256_max_epi32(levels, lo), hi));
        }
    }
    let spread = |sum: i64| _mm256_set1_epi32((sum - *n as i64 * base) as i32);
    let (least, most, mut last) = (spread(sum.lo), spread(sum.hi), _mm256_setzero_si256());
    for (sum, &levels) in sums.into_iter().zip(fours) {
        let at_mean = _mm256_mullo_epi32(levels, _mm256_set1_epi32(*n as i32));
        let past = _mm256_or_si256(_mm256_cmpgt_epi32(sum, most), _mm256_cmpgt_epi32(at_mean, sum));
        let above = _mm256_and_si256(_mm256_cmpgt_epi32(sum, least), past);
        last = _mm256_max_epi32(last, _mm256_andnot_si256(above, levels));
    }
    last = _mm256_max_epi32(last, _mm256_permute2x128_si256::<1>(last, last));
    last = _mm256_max_epi32(last, _mm256_shuffle_epi32::<0b01_00_11_10>(last));
    _mm256_max_epi32(last, _mm256_shuffle_epi32::<0b10_11_00_01>(last))
}

/// The level of the value that is in every lane of `at`, and its squares.
#[target_feature(enable = "avx2")]
#[inline]
fn level<const V: usize>(&Few { ref fours, n, base }: &Few<V>, at: __m256i) -> (Level, i64) {
    let zero = _mm256_setzero_si256();
    let (mut counts, mut distances, mut squares) = (zero, zero, zero);
    for (index, &four) in fours.iter().enumerate() {
        let used = if index + 1 < V { _mm256_set1_epi32(-1) } else { first(n - 4 * index) };
        // A lower bound holds its variable if it is higher than the level, and an upper one if not.
        let higher = _mm256_cmpgt_epi32(four, at);
        let holds = _mm256_and_si256(_mm256_xor_si256(higher, _mm256_set1_epi64x(-1 << 32)), used);
        let distance = _mm256_and_si256(_mm256_abs_epi32(_mm256_sub_epi32(four, at)), holds);
        counts = _mm256_sub_epi32(counts, holds);
        distances = _mm256_add_epi32(distances, distance);
        let either = _mm256_or_si256(distance, _mm256_srli_epi64::<32>(distance));
        squares = _mm256_add_epi64(squares, _mm256_mul_epu32(either, either));
    }
    let (above, below) = first_two(fold!(_mm_add_epi32, counts));
    let (up, down) = first_two(fold!(_mm_add_epi32, distances));
    let value = base + i64::from(_mm256_cvtsi256_si32(at));
    let level = Level { n: n as i64, value, below, down, above, up };
    (level, _mm_cvtsi128_si64(fold!(_mm_add_epi64, squares)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Measure;
    use crate::filters::dispersion::tests::agrees_with_portable;
    use crate::filters::dispersion::{Deviation, Spread};
    use crate::filters::simd::Isa;
    use crate::model::store::Store;

    /// Compares the lanes with the plain passes, and returns whether they were used.
    fn agree(isa: Isa, lo: &[i64], hi: &[i64], sum: Interval) -> bool {
        let (found, expected) = (isa.survey(lo, hi, Some(&sum)), Survey::of(lo, hi));
        let facts = |it: Survey| (it.span, it.sums, it.empty);
        let case = format!("{isa:?} {lo:?} {hi:?} {sum:?}");
        assert_eq!(facts(found), facts(expected), "{case}");
        let Some((level, squares)) = found.best else { return false };
        assert_eq!(format!("{level:?}"), format!("{:?}", isa.level(lo, hi, level.value)), "{case}");
        assert_eq!(squares, isa.squares(lo, hi, level.value, 2 * REACH), "{case}");
        let sum = Interval::new(sum.lo.max(found.sums.lo), sum.hi.min(found.sums.hi));
        assert_eq!(level.way(level.pull_to_mean(), sum), 0, "{case}");
        assert!((found.span.lo..=found.span.hi).contains(&level.value), "{case}");
        true
    }

    #[test]
    fn few_close_variables_get_the_level_and_the_answer_of_the_search() {
        let mut random = fastrand::Rng::with_seed(5);
        for (isa, n) in
            Isa::available().skip(1).flat_map(|isa| (1..=FEW + 1).map(move |n| (isa, n)))
        {
            for round in 0..1800 {
                let base = [0, -7, 2 * REACH - MAX_VALUE, MAX_VALUE - 2 * REACH][round % 4];
                let mut value = || match round % 5 {
                    0 => random.i64(-2..=2),
                    1 => random.i64(-50..=50),
                    2 => random.i64(-REACH..REACH),
                    3 => [-REACH, REACH - 1][random.usize(..2)],
                    _ => *[-REACH - 1, REACH, 0].get(random.usize(..4 * n as usize)).unwrap_or(&1),
                };
                let ends = (0..n).map(|i| match (i, value()) {
                    (0, end) => (0, end.max(0)),
                    (_, end) => (end, if round % 7 < 2 && i > 1 { end } else { value() }),
                });
                let (lo, hi): (Vec<_>, Vec<_>) =
                    ends.map(|(a, b)| (base + a.min(b), base + a.max(b))).unzip();
                let (least, most) = (lo.iter().sum::<i64>(), hi.iter().sum::<i64>());
                let mut end = || random.i64(least - 1..=most + 1);
                let (a, b) = (end(), end());
                let sums = [Interval::fixed(a), Interval::new(a.min(b), a.max(b)), Interval::ANY];
                let sum = sums[round % 3];
                let close = lo.iter().chain(&hi).all(|it| (-REACH..REACH).contains(&(it - base)));
                let fits = n <= FEW && close && sum.lo <= most && sum.hi >= least;
                assert_eq!(agree(isa, &lo, &hi, sum), fits, "{lo:?} {hi:?} {sum:?}");
                let cost = Interval::new(0, random.i64(0..) >> random.u32(..64));
                let before = Store { lo, hi, sum, cost };
                agrees_with_portable::<Spread>(Measure::Spread, isa, &before);
                agrees_with_portable::<Deviation>(Measure::Deviation, isa, &before);
            }
        }
    }

    #[test]
    fn no_empty_domain_and_no_bound_that_wraps_takes_a_lane() {
        let bad = [(0, 1, 0), (0, 0, 1 << 32), (-1, -1, i64::MAX), (i64::MAX, i64::MIN, i64::MAX)];
        for (isa, n) in Isa::available().flat_map(|isa| (1..=FEW as usize).map(move |n| (isa, n))) {
            for (i, (others, least, most)) in (0..n).flat_map(|i| bad.map(|it| (i, it))) {
                let (mut lo, mut hi) = (vec![others; n], vec![others; n]);
                (lo[i], hi[i]) = (least, most);
                assert!(!agree(isa, &lo, &hi, Interval::ANY));
            }
            assert!(!agree(isa, &vec![0; n], &vec![0; n - 1], Interval::ANY));
            assert!(!agree(isa, &vec![0; n - 1], &vec![0; n], Interval::ANY));
        }
    }
}

//! Packing up to [`LANES`] variables into 32-bit lanes, with instructions that the compiler does not
//! find by itself.

#![allow(unsafe_code, reason = "masked loads, and vectors taken as arrays")]

use super::simd::{LANES, REACH};
use std::arch::x86_64::*;
use std::mem::transmute;

/// The bounds less `base`, and zeros after them. `None` if a domain is empty, or a bound is not in
/// `-REACH..REACH` from `base`.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn lanes(lo: &[i64], hi: &[i64], base: i64) -> Option<[[i32; LANES]; 2]> {
    let (base, mut far) = (_mm256_set1_epi64x(base), _mm256_setzero_si256());
    let mut four = |values: &[i64], at: i64| {
        let places = _mm256_setr_epi64x(at, at + 1, at + 2, at + 3);
        let mask = _mm256_cmpgt_epi64(_mm256_set1_epi64x(values.len() as i64), places);
        // SAFETY: the mask has only lanes within `values`, and no other is read.
        let read =
            unsafe { _mm256_maskload_epi64(values.as_ptr().wrapping_add(at as usize), mask) };
        let lanes = _mm256_and_si256(_mm256_sub_epi64(read, base), mask);
        far = _mm256_or_si256(far, _mm256_add_epi64(lanes, _mm256_set1_epi64x(REACH)));
        _mm256_castsi256_ps(lanes)
    };
    let mut eight = |values: &[i64], at: i64| {
        let halves = _mm256_shuffle_ps::<0b10_00_10_00>(four(values, at), four(values, at + 4));
        _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_castps_si256(halves))
    };
    let (lo, hi) = ([eight(lo, 0), eight(lo, 8)], [eight(hi, 0), eight(hi, 8)]);
    let empty = _mm256_or_si256(_mm256_cmpgt_epi32(lo[0], hi[0]), _mm256_cmpgt_epi32(lo[1], hi[1]));
    let fits = _mm256_testz_si256(_mm256_or_si256(far, empty), _mm256_set1_epi64x(-2 * REACH)) == 1;
    // SAFETY: both types are plain integers.
    fits.then_some(unsafe { transmute::<[[__m256i; 2]; 2], [[i32; LANES]; 2]>([lo, hi]) })
}

/// The least lower bound, the greatest upper bound, and the sum of each kind.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn totals(lanes: [[i32; LANES]; 2]) -> [i32; 4] {
    // SAFETY: both types are plain integers.
    let [lo, hi] = unsafe { transmute::<[[i32; LANES]; 2], [[__m256i; 2]; 2]>(lanes) };
    // Folds two vectors at once, into the first two lanes.
    macro_rules! fold {
        ($op:ident, $a:expr, $b:expr) => {{
            let all = $op(_mm256_unpacklo_epi32($a, $b), _mm256_unpackhi_epi32($a, $b));
            let all = $op(all, _mm256_permute4x64_epi64::<0b11_10>(all));
            let all = $op(all, _mm256_shuffle_epi32::<0b11_10>(all));
            (_mm256_extract_epi32::<0>(all), _mm256_extract_epi32::<1>(all))
        }};
    }
    let negated = _mm256_sub_epi32(_mm256_setzero_si256(), _mm256_max_epi32(hi[0], hi[1]));
    let (least, negated) = fold!(_mm256_min_epi32, _mm256_min_epi32(lo[0], lo[1]), negated);
    let (lo, hi) = (_mm256_add_epi32(lo[0], lo[1]), _mm256_add_epi32(hi[0], hi[1]));
    let (lo_sum, hi_sum) = fold!(_mm256_add_epi32, lo, hi);
    [least, -negated, lo_sum, hi_sum]
}

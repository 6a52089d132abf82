//! A few variables that lie close together, each in a 32-bit lane: their survey, and their best
//! level without a search.
//!
//! Every bound is tried as a level at once. From the highest that is not above the best level, the
//! same variables stay free up to that level, so the [way](Level::way) there is exact.

use super::paths::Path;
use super::simd::{Isa, LANES, Survey};
use crate::kernels::level::Level;
use crate::{Interval, MAX_VALUE};
use std::hint::select_unpredictable;

/// The bounds less `base`, the first lower bound, and then zeros. A sum of all lanes fits one.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(crate) struct Few {
    lo: [i32; LANES],
    hi: [i32; LANES],
    n: usize,
    base: i64,
}

impl Few {
    /// Replaces `survey` by that of these bounds, if no domain is empty and they fit the lanes.
    #[inline(always)]
    pub fn survey(isa: Isa, lo: &[i64], hi: &[i64], survey: &mut Survey) -> bool {
        let (n, base) = (lo.len(), lo.first().copied().unwrap_or(i64::MAX));
        n == hi.len()
            && (-MAX_VALUE..=MAX_VALUE).contains(&base)
            && isa.packed(
                lo,
                hi,
                base,
                #[inline(always)]
                move |[lo, hi], [least, most, lo_sum, hi_sum]| {
                    survey.few = Some(Few { lo, hi, n, base });
                    let from =
                        |base, lo, hi| Interval::new(base + i64::from(lo), base + i64::from(hi));
                    survey.span = from(base, least, most);
                    (survey.sums, survey.empty) = (from(n as i64 * base, lo_sum, hi_sum), 0);
                },
            )
    }

    /// The level whose step holds the least deviation and spread for a `sum` that is within reach,
    /// and Σ (xᵢ − level)².
    ///
    /// Rests on `one_step_from_last_bound` in `proofs/LastBound.v`.
    #[inline(always)]
    pub fn best(&self, isa: Isa, sum: Interval) -> (Level, i128) {
        Path::Lanes.take();
        isa.run(
            #[inline(always)]
            move || {
                let (level, squares) = self.level(self.last_bound(sum));
                let way = level.way(level.pull_to_mean(), sum);
                (level.moved(way), i128::from(squares) + level.added_squares(way))
            },
        )
    }

    /// The highest bound that is not above the best level: its sum is at most the least of `sum`, or
    /// is allowed and has a mean that is not below it.
    #[inline(always)]
    fn last_bound(&self, sum: Interval) -> i32 {
        let (lows, highs, [mut at_lo, mut at_hi]) = (self.lo, self.hi, [[0; LANES]; 2]);
        for (&lo, &hi) in self.lo[..self.n].iter().zip(&self.hi) {
            // Keeps the compiler from vectorising this loop instead of the inner one.
            std::hint::black_box(());
            for lane in 0..LANES {
                at_lo[lane] += lows[lane].max(lo).min(hi);
                at_hi[lane] += highs[lane].max(lo).min(hi);
            }
        }
        let [least, most] = [sum.lo, sum.hi].map(|sum| (sum - self.n as i64 * self.base) as i32);
        let unless_above = |level: i32, sum: i32| {
            let passes = sum <= least || (sum <= most) & (sum >= self.n as i32 * level);
            select_unpredictable(passes, level, i32::MIN)
        };
        let mut last = i32::MIN;
        for lane in 0..LANES {
            let lo = unless_above(lows[lane], at_lo[lane]);
            last = last.max(lo.max(unless_above(highs[lane], at_hi[lane])));
        }
        last
    }

    /// The level of a lane's value, and its squares.
    #[inline(always)]
    fn level(&self, at: i32) -> (Level, i64) {
        // Both counts share a sum, which the compiler would otherwise take bit by bit.
        let (mut counts, mut down, mut up, mut squares) = (0, 0, 0, 0);
        for lane in 0..LANES {
            // All ones where there is no variable.
            let unused = (self.n as i32 - 1 - lane as i32) >> 31;
            let (under, over) = ((at - self.hi[lane]) | unused, (self.lo[lane] - at) | unused);
            counts += select_unpredictable(over > 0, 1 << 8, i32::from(under >= 0));
            (down, up) = (down + under.max(0), up + over.max(0));
            squares += i64::from(under.max(over).max(0)).pow(2);
        }
        let [below, down, above, up] = [counts & 0xff, down, counts >> 8, up].map(i64::from);
        let (n, value) = (self.n as i64, self.base + i64::from(at));
        (Level { n, value, below, down, above, up }, squares)
    }
}

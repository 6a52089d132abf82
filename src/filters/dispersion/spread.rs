//! `spread`: the variance of `x`, scaled and rounded down, is at most `cost`.
//!
//! The cost's bound takes a few passes and no sort. So do the bounds of `x` when the sum is fixed
//! and many variables are free; otherwise they come from the sweep.

use super::level::{Level, search};
use super::profile::{Profile, View};
use super::shape::{Fill, Minimum, Shape};
use super::side::Moment;
use crate::Interval;
use crate::filters::simd::{Isa, Survey};
use crate::model::arith::{floor_div, scaled};
use crate::model::store::Store;

/// The cuts need a span narrower than this.
pub(super) const CUT_WIDTH: i64 = 1 << 24;
/// More cuts than this on one side cost more than the sweep.
const CUTS: i64 = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    n_squared: i64,
    scale: i64,
    /// The greatest n·Σxᵢ² − S² within the cost.
    max: i128,
}

impl Shape for Spread {
    const COMPLEXITY: [&'static str; 2] = ["O(n log w)", "O(n log n log² w)"];
    const MOMENT: Moment = Moment::Squares;

    /// Rests on `spread_max_formula` in `proofs/Formulas.v`.
    #[inline]
    fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        let n_squared = n * n;
        let max = if scale == n_squared {
            max_cost.into()
        } else {
            floor_div((i128::from(max_cost) + 1) * i128::from(n_squared) - 1, scale.into())
        };
        Spread { n_squared, scale, max }
    }

    /// The minimum by passes over the bounds, without a sort.
    #[inline]
    fn minimum(isa: Isa, _: &mut Profile, store: &Store, span: Interval, hint: i64) -> Minimum {
        let level = search(span, hint, store.sum, |value| {
            let level = Level::scan(isa, &store.lo, &store.hi, value);
            (level, level.pull_to_mean())
        });
        let squares = isa.squares(&store.lo, &store.hi, level.value, span.hi - span.lo);
        Minimum { level, ends: fills(&level, squares, level.ends(store.sum)) }
    }

    fn prune_quickly(self, isa: Isa, store: &mut Store, survey: &Survey, level: &Level) -> bool {
        let width = survey.span.hi - survey.span.lo;
        store.sum.lo == store.sum.hi
            && width < CUT_WIDTH
            && !self.entailed(width)
            && self.cut::<1>(isa, store, width, level.value)
            && self.cut::<-1>(isa, store, width, level.value)
    }

    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: [i64; 2]) -> [Fill; 2] {
        fills(level, view.squares(level), sums)
    }

    #[inline(always)]
    fn cost(self, fill: Fill) -> i128 {
        if self.scale == self.n_squared {
            fill.raw
        } else {
            scaled(self.scale, fill.raw, self.n_squared.into())
        }
    }

    fn excess(self, fill: Fill) -> i128 {
        fill.raw - self.max
    }

    fn entailed(self, width: i64) -> bool {
        i128::from(self.n_squared) * i128::from(width).pow(2) / 4 <= self.max
    }
}

/// The fills of two sums on the step of `level`, at which Σ (xᵢ − level)² is `squares`.
///
/// Rests on `spread_fill_formula` in `proofs/Formulas.v`.
#[inline]
fn fills(level: &Level, squares: i128, sums: [i64; 2]) -> [Fill; 2] {
    let fill = |sum: i64| {
        let (raised, offset) = (sum - level.sum(), i128::from(sum - level.n * level.value));
        Fill { sum, raw: i128::from(level.n) * (squares + i128::from(raised)) - offset * offset }
    };
    [fill(sums[0]), fill(sums[1])]
}

impl Spread {
    /// Prunes the upper (`SIGN` = 1) or lower (−1) bounds of `x` by cuts, given a fixed sum, a
    /// solution, and the level of the fill. Returns whether they are now bound-consistent.
    ///
    /// With yᵢ = xᵢ − level, the sum and the cost bound Σ yᵢ·(yᵢ − 1), and each term is least at the
    /// level. What is left over bounds every single term: that is the level's cut. It is exact for
    /// a variable whose move leaves the others on this level's step, so the cuts of the levels
    /// that the others can be pushed through are together exact for all.
    pub fn cut<const SIGN: i64>(self, isa: Isa, store: &mut Store, width: i64, fill: i64) -> bool {
        let sum = store.sum.lo;
        for done in 1..=CUTS {
            let value = fill - SIGN * (done - 1);
            let level = Level::scan(isa, &store.lo, &store.hi, value);
            let squares = isa.squares(&store.lo, &store.hi, value, width + CUTS);
            let (offset, raised) = (i128::from(sum - level.n * value), sum - level.sum());
            let allowed = floor_div(self.max + offset * offset, level.n.into());
            let slack = (allowed - squares - i128::from(raised)).min(1 << 50) as i64;
            let (longest, room) = if SIGN > 0 {
                (isa.cut::<SIGN>(&store.lo, &mut store.hi, value, slack), raised)
            } else {
                (
                    isa.cut::<SIGN>(&store.hi, &mut store.lo, -value - 1, slack),
                    level.free() - raised,
                )
            };
            if longest <= room {
                return true;
            }
            if longest - room > (CUTS - done) * level.free() {
                break;
            }
        }
        false
    }
}

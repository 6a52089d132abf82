//! `gini`: Σ_{i<j} |xᵢ − xⱼ| / (n·S), scaled and rounded down, is at most `cost`.
//!
//! The pairwise differences need ranks, so everything here reads the sorted bounds.

use super::level::{Level, search};
use super::profile::{Profile, View};
use super::shape::{Fill, Minimum, Shape};
use super::side::Moment;
use crate::Interval;
use crate::filters::simd::Isa;
use crate::model::arith::floor_div;
use crate::model::store::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gini {
    n: i64,
    scale: i64,
    /// The least cost that is too much, within 0..=scale: the coefficient is always below 1.
    too_much: i64,
}

impl Shape for Gini {
    const COMPLEXITY: [&'static str; 2] = ["O((n + log w) log n)", "O(n log n log² w)"];
    const MOMENT: Moment = Moment::Ranks;
    const FLOOR: Option<i64> = Some(0);

    fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        Gini { n, scale, too_much: max_cost.clamp(-1, scale - 1) + 1 }
    }

    /// The minimum, summing only the bounds that the search reads.
    #[inline]
    fn minimum(_: Isa, profile: &mut Profile, store: &Store, span: Interval, hint: i64) -> Minimum {
        profile.sort(&store.lo, &store.hi);
        let level = search(span, hint, store.sum, |value| {
            let level = profile.level(value, Gini::MOMENT);
            (
                level,
                if store.sum.lo == store.sum.hi { 0 } else { Gini::pull(&profile.view(), &level) },
            )
        });
        Minimum { level, ends: Gini::fills(&profile.view(), &level, level.ends(store.sum)) }
    }

    /// Over a whole step each unit added to the sum adds `below − above` to the differences, so the
    /// ratio falls when that is less than the ratio itself. The test is meaningful even if no
    /// variable is free, which is what carries the search, and the explanation, across a plateau.
    ///
    /// Rests on `pull_is_right` in `proofs/Search.v`.
    #[inline]
    fn pull(view: &View<'_>, level: &Level) -> i64 {
        let rate = i128::from(level.below - level.above);
        view.next_change(level, rate * i128::from(level.sum()) < view.pairs(level))
    }

    /// Rests on `gini_fill_formula` in `proofs/Formulas.v`.
    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: [i64; 2]) -> [Fill; 2] {
        let pairs = view.pairs(level);
        let fill = |sum: i64| {
            let raised = sum - level.sum();
            let added = raised * (level.below - level.above + level.free() - raised);
            Fill { sum, raw: pairs + i128::from(added) }
        };
        [fill(sums[0]), fill(sums[1])]
    }

    #[inline]
    fn cost(self, fill: Fill) -> i128 {
        floor_div(i128::from(self.scale) * fill.raw, self.denominator(fill))
    }

    #[inline]
    fn excess(self, fill: Fill) -> i128 {
        i128::from(self.scale) * fill.raw - i128::from(self.too_much) * self.denominator(fill) + 1
    }

    fn entailed(self, _width: i64) -> bool {
        self.too_much == self.scale
    }
}

impl Gini {
    /// n·S. All zeros have no differences, so any positive denominator gives them the cost 0.
    fn denominator(self, fill: Fill) -> i128 {
        i128::from(self.n) * i128::from(fill.sum.max(1))
    }
}

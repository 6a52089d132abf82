//! `gini`: Σ_{i<j} |xᵢ − xⱼ| / (n·S), scaled and rounded down, is at most `cost`.
//!
//! The pairwise differences need ranks, so everything here reads the sorted bounds.

use super::level::{Level, search};
use super::profile::{Profile, View};
use super::shape::{Fill, Minimum, Shape};
use super::side::Moment;
use super::steer::{float, root};
use super::sweep;
use super::swept::{Lift, Probe, Swept};
use crate::Interval;
use crate::filters::simd::{Isa, Survey};
use crate::model::arith::{div_ceil, floor_div};
use crate::model::store::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gini {
    n: i64,
    scale: i64,
    /// The least cost that is too much, within 0..=scale: the coefficient is always below 1.
    too_much: i64,
    /// −1 for the measure of −x, whose sums are negative.
    sign: i64,
}

impl Shape for Gini {
    const COMPLEXITY: [&'static str; 2] = ["O((n + log w) log n)", "O(n log n log² w)"];
    const MOMENT: Moment = Moment::Ranks;
    const FLOOR: Option<i64> = Some(0);

    fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        Gini { n, scale, too_much: max_cost.clamp(-1, scale - 1) + 1, sign: 1 }
    }

    /// The minimum, summing only the bounds that the search reads.
    #[inline]
    fn minimum(
        isa: Isa,
        profile: &mut Profile,
        store: &Store,
        span: Interval,
        hint: i64,
    ) -> Minimum {
        profile.sort(isa, &store.lo, &store.hi);
        let level = search(span, hint, store.sum, |value| {
            let level = profile.level(value, Gini::MOMENT);
            (
                level,
                if store.sum.lo == store.sum.hi { 0 } else { Gini::pull(&profile.view(), &level) },
            )
        });
        Minimum { level, ends: Gini::fills(&profile.view(), &level, level.ends(store.sum)) }
    }

    fn prune(self, _: Isa, profile: &mut Profile, store: &mut Store, _: &Survey, best: &Minimum) {
        sweep::prune(self, profile, store, best);
    }

    /// Over a whole step each unit added to the sum adds `below − above` to the differences, so the
    /// ratio falls when that is less than the ratio itself. The test is meaningful even if no
    /// variable is free, which is what carries the search, and the explanation, across a plateau.
    ///
    /// Rests on `pull_is_right` in `proofs/Search.v`.
    #[inline]
    fn pull(view: &View<'_>, level: &Level) -> i64 {
        let (rate, sum, pairs) = (level.below - level.above, level.sum(), view.pairs(level));
        let gap = pairs - i128::from(rate) * i128::from(sum);
        // The best level is where the rate overtakes the ratio, which is mostly a few bounds away.
        let way = match gap.abs() <= 2 * i128::from(sum) {
            true => view.way_to_bound(level, gap > 0) - i64::from(gap <= 0),
            false => {
                view.first_with_rate(((float(pairs) / sum.max(1) as f64) as i64).min(level.n) + 1)
                    - level.value
            }
        };
        if gap > 0 { way.max(1) } else { way.min(-1) }
    }

    /// Rests on `gini_fill_formula` in `proofs/Formulas.v`.
    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: [i64; 2]) -> [Fill; 2] {
        let pairs = view.pairs(level);
        sums.map(|sum| Gini::fill(level, pairs, sum))
    }

    #[inline]
    fn cost(self, fill: Fill) -> i128 {
        floor_div(i128::from(self.scale) * fill.raw, self.denominator(fill))
    }

    #[inline]
    fn excess(self, fill: Fill) -> i128 {
        i128::from(self.scale) * fill.raw
            - i128::from(self.too_much * self.n) * i128::from((self.sign * fill.sum).max(1))
            + 1
    }

    fn entailed(self, _width: i64) -> bool {
        self.too_much == self.scale
    }
}

/// For a given cost the constraint is linear in the differences and the sum: a unit of the first
/// weighs `scale`, and a unit of the second earns [`Gini::credit`].
impl Swept for Gini {
    fn negated(self) -> Self {
        Gini { sign: -self.sign, ..self }
    }

    /// The level from which a higher one costs more than it earns, without and with one more
    /// variable above it.
    fn aims(self, view: &View<'_>) -> [i64; 2] {
        let rate = div_ceil(self.credit(), self.scale);
        [view.first_with_rate(rate), view.first_with_rate(rate + 1)]
    }

    #[inline(always)]
    fn pull_lifted(level: &Level, from: i64, [first, second]: [i64; 2]) -> i64 {
        (if from > first { first } else { second }) - level.value
    }

    #[inline(always)]
    fn moment(view: &View<'_>, level: &Level) -> i128 {
        view.pairs(level)
    }

    /// The variable moves away from all others, but for those whose lower bounds are still ahead.
    #[inline(always)]
    fn gain(view: &View<'_>, plain: &Level, lift: &mut Lift) -> i128 {
        lift.higher = view.lowers.recount(lift.higher, -lift.to - 1);
        let from = lift.from.max(plain.value);
        let was_ahead = view.lowers.distance(lift.rank.min(plain.above as usize), -from);
        let ahead = view.lowers.distance(lift.higher, -lift.to);
        ((plain.n - 1) * (lift.to - from) + 2 * (ahead - was_ahead)).into()
    }

    #[inline(always)]
    fn fill(level: &Level, pairs: i128, sum: i64) -> Fill {
        let raised = sum - level.sum();
        let added = raised * (level.below - level.above + level.free() - raised);
        Fill { sum, raw: pairs + i128::from(added) }
    }

    /// Another variable falls, towards those below it and away from the rest.
    #[inline(always)]
    fn least_rise(self, at: &Probe, sum: i64) -> i128 {
        let (level, raised) = (at.level, sum - at.level.sum());
        let lower = level.below + if raised > 0 { level.free() - raised } else { 0 };
        (self.scale * (slope(at) + level.n - 1 - 2 * lower)).into()
    }

    #[inline(always)]
    fn way_smooth(self, at: &Probe, sum: Option<i64>) -> f64 {
        let (start, rate) = (at.level.sum(), at.level.below - at.level.above);
        let Some(sum) = sum else {
            return self.way_alone(
                at,
                start,
                float(self.excess(Fill { sum: start, raw: at.moment })),
            );
        };
        let excess =
            self.excess(Fill { sum, raw: at.moment + i128::from(sum - start) * i128::from(rate) });
        -float(excess) / (self.scale * (slope(at) - rate)) as f64
    }

    #[inline(always)]
    fn way_in_step(self, at: &Probe, sum: i64, excess: f64) -> f64 {
        let (level, scale) = (at.level, self.scale as f64);
        let linear =
            slope(at) - (level.below - level.above) - level.free() + 2 * (sum - level.sum());
        // Concave: the root is the nearer one.
        root(-scale, scale * linear as f64 / 2.0, excess)
    }

    #[inline(always)]
    fn way_alone(self, at: &Probe, _: i64, excess: f64) -> f64 {
        -excess / (self.scale * slope(at) - self.credit()).max(1) as f64
    }

    #[inline(always)]
    fn way_of_level(self, level: &Level, excess: f64) -> f64 {
        let per_unit = (self.scale * (level.below - level.above) - self.credit()).max(1);
        -excess / (level.free() as f64 * per_unit as f64)
    }
}

/// What the differences gain when the lifted variable rises by one.
#[inline(always)]
fn slope(at: &Probe) -> i64 {
    at.level.n - 1 - 2 * at.lift.higher as i64
}

impl Gini {
    fn credit(self) -> i64 {
        self.sign * self.too_much * self.n
    }

    /// n·S. All zeros have no differences, so any positive denominator gives them the cost 0.
    fn denominator(self, fill: Fill) -> i128 {
        i128::from(self.n) * i128::from(fill.sum.max(1))
    }
}

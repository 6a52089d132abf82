//! `gini`: Σ_{i<j} |xᵢ − xⱼ| / (n·S), scaled and rounded down, is at most `cost`.
//!
//! The pairwise differences need ranks, so everything here reads the sorted bounds.

use super::profile::{Place, Profile, View};
use super::search::search;
use super::shape::{Minimum, Shape};
use super::side::Moment;
use super::steer::{float, root};
use super::sweep;
use super::swept::{Lift, Probe, Swept};
use crate::Interval;
use crate::filters::simd::{Isa, Survey};
use crate::kernels::fills::{Fill, Gini};
use crate::kernels::level::Level;
use crate::model::store::Store;

impl Shape for Gini {
    const COMPLEXITY: [&'static str; 2] = ["O((n + log w) log n)", "O(n log n log² w)"];
    const MOMENT: Moment = Moment::Ranks;
    const FLOOR: Option<i64> = Some(0);

    fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        Gini::new(n, scale, max_cost)
    }

    /// The minimum, summing only the bounds that the search reads.
    #[inline]
    fn minimum(
        isa: Isa,
        profile: &mut Profile,
        store: &Store,
        survey: &Survey,
        hint: i64,
    ) -> Minimum {
        profile.sort(isa, &store.lo, &store.hi);
        let level = search(survey.span, hint, store.sum, |value| {
            let level = profile.level(value, Gini::MOMENT);
            (
                level,
                if store.sum.lo == store.sum.hi {
                    0
                } else {
                    <Gini as Shape>::pull(&profile.view(), &level)
                },
            )
        });
        Minimum { level, ends: fills(&profile.view(), &level, level.ends(store.sum)) }
    }

    fn prune(self, _: Isa, profile: &mut Profile, store: &mut Store, _: &Survey, best: &Minimum) {
        sweep::prune(self, profile, store, best);
    }

    #[inline]
    fn pull(view: &View<'_>, level: &Level) -> i64 {
        let (sum, pairs) = (level.sum(), view.pairs(level));
        let gap = Gini::gap(level, pairs);
        // The best level is where the rate overtakes the ratio, which is mostly a few bounds away.
        let way = match gap.abs() <= 2 * i128::from(sum) {
            true => view.way_to_bound(level, gap > 0) - i64::from(gap <= 0),
            false => {
                view.first_with_rate(((float(pairs) / sum.max(1) as f64) as i64).min(level.n) + 1)
                    - level.value
            }
        };
        Gini::pull(gap, way)
    }

    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: Interval, _: &mut Place) -> [Fill; 2] {
        fills(view, level, sums)
    }

    #[inline]
    fn cost(self, fill: Fill) -> i128 {
        Gini::cost(self, fill)
    }

    #[inline]
    fn excess(self, fill: Fill) -> i128 {
        Gini::excess(self, fill)
    }

    fn entailed(self, _width: i64) -> bool {
        Gini::entailed(self)
    }
}

#[inline]
fn fills(view: &View<'_>, level: &Level, sums: Interval) -> [Fill; 2] {
    let pairs = view.pairs(level);
    [sums.lo, sums.hi].map(|sum| Gini::fill(level, pairs, sum))
}

impl Swept for Gini {
    fn negated(self) -> Self {
        Gini::negated(self)
    }

    /// The level from which a higher one costs more than it earns, without and with one more
    /// variable above it.
    fn aims(self, view: &View<'_>) -> [i64; 2] {
        let rate = self.turning_rate();
        [view.first_with_rate(rate), view.first_with_rate(rate + 1)]
    }

    #[inline(always)]
    fn pull_lifted(level: &Level, from: i64, [first, second]: [i64; 2]) -> i64 {
        Gini::pull_lifted(level, from, first, second)
    }

    #[inline(always)]
    fn moment(view: &View<'_>, level: &Level) -> i128 {
        view.pairs(level)
    }

    #[inline(always)]
    fn gain(view: &View<'_>, plain: &Level, lift: &mut Lift) -> i128 {
        lift.higher = view.lowers.recount(lift.higher, -lift.to - 1);
        let from = lift.from.max(plain.value);
        let was_ahead = view.lowers.distance(lift.rank.min(plain.above as usize), -from);
        let ahead = view.lowers.distance(lift.higher, -lift.to);
        Gini::gain(plain, lift.from, lift.to, was_ahead, ahead).into()
    }

    #[inline(always)]
    fn fill(level: &Level, pairs: i128, sum: i64) -> Fill {
        Gini::fill(level, pairs, sum)
    }

    #[inline(always)]
    fn least_rise(self, at: &Probe, sum: i64) -> i128 {
        Gini::least_rise(self, &at.level, at.lift.higher as i64, sum).into()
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
    Gini::slope(at.level.n, at.lift.higher as i64)
}

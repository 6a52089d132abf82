//! `spread`: the variance of `x`, scaled and rounded down, is at most `cost`.
//!
//! The cost's bound takes a few passes and no sort. So do the bounds of `x` when the sum is fixed
//! and many variables are free; otherwise they come from the sweep.

use super::profile::{Place, Profile, View};
use super::search::search;
use super::shape::{Minimum, Shape};
use super::side::Moment;
use super::steer::{float, root};
use super::sweep;
use super::swept::{Lift, Probe, Swept};
use crate::Interval;
use crate::filters::paths::Path;
use crate::filters::simd::{Isa, Survey};
use crate::kernels::fills::{Fill, Spread};
use crate::kernels::level::Level;
use crate::kernels::limits::{CUT_WIDTH, CUTS};
use crate::model::store::Store;

/// The cuts are tried only if about this many are expected to do.
const FEW_LEVELS: i64 = 4;

impl Shape for Spread {
    const COMPLEXITY: [&'static str; 2] = ["O(n log w)", "O(n log n log² w)"];
    const MOMENT: Moment = Moment::Squares;

    #[inline]
    fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        Spread::new(n, scale, max_cost)
    }

    fn wants_best_level(_: bool) -> bool {
        true
    }

    /// The minimum by passes over the bounds, without a sort.
    #[inline]
    fn minimum(isa: Isa, _: &mut Profile, store: &Store, survey: &Survey, hint: i64) -> Minimum {
        let Some((level, squares)) = survey.best else {
            return search_minimum(isa, store, survey.span, hint);
        };
        Minimum { level, ends: fills(&level, squares, level.ends(store.sum)) }
    }

    #[inline(never)]
    fn prune(
        self,
        isa: Isa,
        profile: &mut Profile,
        store: &mut Store,
        survey: &Survey,
        best: &Minimum,
    ) {
        let (width, level) = (survey.span.hi - survey.span.lo, best.level.value);
        let cuts = store.sum.lo == store.sum.hi && width < CUT_WIDTH && self.moves_few_levels(best);
        if !cuts
            || !self.cut::<1>(isa, store, width, level)
            || !self.cut::<-1>(isa, store, width, level)
        {
            Path::CutsGivenUp.take_if(cuts);
            profile.sort(isa, &store.lo, &store.hi);
            // The cuts may have moved bounds, which leaves the minimum where it is.
            let level = if cuts { profile.level(level, Self::MOMENT) } else { best.level };
            sweep::prune(self, profile, store, &Minimum { level, ..*best });
        }
    }

    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: Interval, _: &mut Place) -> [Fill; 2] {
        fills(level, view.squares(level), sums)
    }

    #[inline(always)]
    fn cost(self, fill: Fill) -> i128 {
        Spread::cost(self, fill)
    }

    fn excess(self, fill: Fill) -> i128 {
        Spread::excess(self, fill)
    }

    fn entailed(self, width: i64) -> bool {
        Spread::entailed(self, width)
    }
}

#[inline(never)]
fn search_minimum(isa: Isa, store: &Store, span: Interval, hint: i64) -> Minimum {
    let level = search(span, hint, store.sum, |value| {
        let level = isa.level(&store.lo, &store.hi, value);
        (level, level.pull_to_mean())
    });
    let squares = isa.squares(&store.lo, &store.hi, level.value, span.hi - span.lo);
    Minimum { level, ends: fills(&level, squares, level.ends(store.sum)) }
}

/// The fills of two sums on the step of `level`, at which Σ (xᵢ − level)² is `squares`.
#[inline]
fn fills(level: &Level, squares: i128, sums: Interval) -> [Fill; 2] {
    [sums.lo, sums.hi].map(|sum| Spread::fill(level, squares, sum))
}

/// With y the lifted variable's height over the level, rising by d adds 2·y·d + d² to the squares.
impl Swept for Spread {
    fn negated(self) -> Self {
        self
    }

    fn aims(self, _: &View<'_>) -> [i64; 2] {
        [0; 2]
    }

    #[inline(always)]
    fn pull_lifted(level: &Level, _: i64, _: [i64; 2]) -> i64 {
        level.pull_to_mean()
    }

    #[inline(always)]
    fn moment(view: &View<'_>, level: &Level) -> i128 {
        view.squares(level)
    }

    #[inline(always)]
    fn gain(_: &View<'_>, plain: &Level, lift: &mut Lift) -> i128 {
        Spread::gain(plain, lift.from, lift.to)
    }

    #[inline(always)]
    fn fill(level: &Level, squares: i128, sum: i64) -> Fill {
        Spread::fill(level, squares, sum)
    }

    #[inline(always)]
    fn least_rise(self, Probe { level, lift, .. }: &Probe, sum: i64) -> i128 {
        Spread::least_rise(level, lift.to, sum).into()
    }

    #[inline(always)]
    fn way_smooth(self, &Probe { level, moment, lift }: &Probe, sum: Option<i64>) -> f64 {
        let (n, free, y) = (level.n as f64, level.free() as f64, (lift.to - level.value) as f64);
        let offset = sum.unwrap_or(level.sum()) - level.n * level.value;
        let excess = float(
            i128::from(level.n) * moment - i128::from(offset) * i128::from(offset) - self.max,
        );
        match sum.map(|sum| (sum - level.sum()) as f64) {
            Some(left) => {
                root(n * (free + 1.0), n * (y * free - left), n * left * left + free * excess)
            }
            None => {
                let (held, offset) = (n - free, offset as f64);
                root(
                    n * (held - 1.0),
                    n * (held * y - offset),
                    held * excess - free * offset * offset,
                )
            }
        }
    }

    #[inline(always)]
    fn way_in_step(self, Probe { level, lift, .. }: &Probe, _: i64, excess: f64) -> f64 {
        let n = level.n as f64;
        root(n, n * ((lift.to - level.value) as f64 - 0.5), excess)
    }

    #[inline(always)]
    fn way_alone(self, Probe { level, lift, .. }: &Probe, sum: i64, excess: f64) -> f64 {
        root((level.n - 1) as f64, (level.n * lift.to - sum) as f64, excess)
    }

    #[inline(always)]
    fn way_of_level(self, level: &Level, excess: f64) -> f64 {
        let free = level.free() as f64;
        root(
            free * (level.below + level.above) as f64,
            free * (level.down - level.up) as f64,
            excess,
        )
    }
}

impl Spread {
    /// Whether the slack lets no variable push the free ones through many levels. A variable that
    /// rises by d from the level adds about n·d² to the cost.
    fn moves_few_levels(self, best: &Minimum) -> bool {
        let farthest = i128::from(FEW_LEVELS * best.level.free());
        -best.excess(self) < i128::from(best.level.n) * farthest * farthest
    }

    /// Prunes the upper (`SIGN` = 1) or lower (−1) bounds of `x` by cuts, given a fixed sum, a
    /// solution, and the level of the fill. Returns whether they are now bound-consistent.
    ///
    /// A level's [cut](crate::kernels::cuts) is exact for a variable whose move leaves the others on
    /// that step, so the cuts of the levels that the others can be pushed through are together exact
    /// for all.
    pub fn cut<const SIGN: i64>(self, isa: Isa, store: &mut Store, width: i64, fill: i64) -> bool {
        let sum = store.sum.lo;
        for done in 1..=CUTS {
            let value = fill - SIGN * (done - 1);
            let level = isa.level(&store.lo, &store.hi, value);
            let squares = isa.squares(&store.lo, &store.hi, value, width + CUTS);
            let (slack, raised) = (self.slack(&level, squares, sum), sum - level.sum());
            let (longest, room) = if SIGN > 0 {
                (isa.cut::<SIGN>(&store.lo, &mut store.hi, value, slack), raised)
            } else {
                (
                    isa.cut::<SIGN>(&store.hi, &mut store.lo, -value - 1, slack),
                    level.free() - raised,
                )
            };
            if longest <= room {
                if done == 1 { Path::OneCut } else { Path::SeveralCuts }.take();
                return true;
            }
            if longest - room > (CUTS - done) * level.free() {
                break;
            }
        }
        false
    }
}

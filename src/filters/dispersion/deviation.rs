//! `deviation`: Σ |n·xᵢ − S| is at most `cost`.
//!
//! Bound-consistent in a few passes, with no sort. With a fixed sum it takes three and no search,
//! as Schaus, Deville and Dupont (2007) do.

use super::profile::{Place, Profile, View};
use super::search::search;
use super::shape::{Minimum, Shape};
use super::side::Moment;
use crate::Interval;
use crate::filters::paths::Path;
use crate::filters::simd::{Isa, Survey};
use crate::kernels::fills::{Deviation, Fill};
use crate::kernels::half::Half;
use crate::kernels::level::Level;
use crate::model::arith::last_where;
use crate::model::store::Store;

impl Shape for Deviation {
    const COMPLEXITY: [&'static str; 2] =
        ["Θ(n) with a fixed sum, else O(n log w)", "Θ(n) with a fixed sum, else O(n log nw)"];
    const MOMENT: Moment = Moment::None;

    fn new(n: i64, _scale: i64, max_cost: i64) -> Self {
        Deviation { n, max: max_cost }
    }

    fn wants_best_level(fixed_sum: bool) -> bool {
        !fixed_sum
    }

    /// The minimum by passes over the bounds, without a sort. With a fixed sum it takes one pass, and
    /// the level in the result is that of the mean.
    #[inline]
    fn minimum(isa: Isa, _: &mut Profile, store: &Store, survey: &Survey, hint: i64) -> Minimum {
        let (sum, at) = (store.sum, |value| isa.level(&store.lo, &store.hi, value));
        let (level, ends) = if sum.lo == sum.hi {
            Path::NoSearch.take();
            (at(sum.lo.div_euclid(store.lo.len() as i64)), sum)
        } else {
            let level = match survey.best {
                Some((level, _)) => level,
                None => search(survey.span, hint, sum, |value| {
                    let level = at(value);
                    (level, level.pull_to_mean())
                }),
            };
            (level, level.ends(sum))
        };
        Minimum { level, ends: fills(&level, ends, at) }
    }

    fn prune(self, isa: Isa, _: &mut Profile, store: &mut Store, survey: &Survey, best: &Minimum) {
        let (n, sum, budget) = (self.n, store.sum, self.budget());
        let at = |value| {
            if value == best.level.value {
                best.level
            } else {
                isa.level(&store.lo, &store.hi, value)
            }
        };
        let upper = highest(n, sum, budget, at);
        let lower = highest(n, sum.negated(), budget, |value| at(-value - 1).negated());
        let width = survey.span.hi - survey.span.lo;
        let cap = |half: &Half, least_sum| {
            let above = half.level.above;
            half.cap(least_sum, spare(half, above, width), spare(half, above + 1, width))
        };
        let (rise, fall) = (cap(&upper, survey.sums.lo), cap(&lower, -survey.sums.hi).negated());
        store.sum = Interval::new(-lower.greatest_sum(), upper.greatest_sum());
        Path::Caps.take();
        isa.cap(&mut store.lo, &mut store.hi, rise, fall);
    }

    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: Interval, mean: &mut Place) -> [Fill; 2] {
        fills(level, sums, |value| view.at(value, mean))
    }

    fn cost(self, fill: Fill) -> i128 {
        fill.raw
    }

    fn excess(self, fill: Fill) -> i128 {
        Deviation::excess(self, fill)
    }

    fn entailed(self, width: i64) -> bool {
        Deviation::entailed(self, width)
    }
}

/// The fills of two sums on the step of `level`; `at` gives other levels.
#[inline(always)]
fn fills(level: &Level, sums: Interval, mut at: impl FnMut(i64) -> Level) -> [Fill; 2] {
    let mut near = *level;
    if !Deviation::is_near(&near, sums.lo) {
        near = at(sums.lo.div_euclid(level.n));
    }
    let first = Deviation::fill(&near, sums.lo);
    if !Deviation::is_near(&near, sums.hi) {
        near = at(sums.hi.div_euclid(level.n));
    }
    [first, if sums.lo == sums.hi { first } else { Deviation::fill(&near, sums.hi) }]
}

/// The upper side at the greatest sum within `sum` that has a solution, of which there is one. `at`
/// gives any level.
#[inline]
fn highest(n: i64, sum: Interval, budget: i64, at: impl Fn(i64) -> Level) -> Half {
    let mut level = at(sum.hi.div_euclid(n));
    while Half::is_too_high(&level, budget) {
        Path::Newton.take();
        level = at(Half::lower(&level, budget));
    }
    let mut half = Half::new(level, sum, budget);
    let last = half.remainders.hi;
    if !half.affords(last, 0) {
        Path::RemainderSearched.take();
        half.remainders.hi = last_where(0, last, |remainder| half.affords(remainder, 0));
    }
    half
}

/// The [spare](Half::spare) units.
#[inline]
fn spare(half: &Half, past: i64, most: i64) -> i64 {
    let Interval { lo, hi } = half.spare(past, most);
    Path::SpareSearched.take_if(lo < hi);
    last_where(lo, hi, |units| half.fits(past, units))
}

//! `deviation`: Σ |n·xᵢ − S| is at most `cost`.
//!
//! With a fixed sum, bound-consistent in three passes and no search, the strength of Schaus,
//! Deville and Dupont (2007). Take the level just below the mean. The deviations above the mean
//! equal those below it, so only one side needs counting, and there a variable's first unit over
//! the level costs less than its later ones.

use super::level::{Level, search};
use super::profile::{Profile, View};
use super::shape::{Fill, Minimum, Shape};
use super::side::Moment;
use crate::Interval;
use crate::filters::simd::{Cap, Isa, Survey};
use crate::model::arith::floor_div;
use crate::model::store::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    n: i64,
    max: i64,
}

impl Shape for Deviation {
    const COMPLEXITY: [&'static str; 2] =
        ["Θ(n) with a fixed sum, else O(n log w)", "Θ(n) with a fixed sum, else O(n log n log² w)"];
    const MOMENT: Moment = Moment::None;

    fn new(n: i64, _scale: i64, max_cost: i64) -> Self {
        Deviation { n, max: max_cost }
    }

    /// The minimum by passes over the bounds, without a sort. With a fixed sum it takes one pass, and
    /// the level in the result is that of the mean.
    #[inline]
    fn minimum(isa: Isa, _: &mut Profile, store: &Store, span: Interval, hint: i64) -> Minimum {
        let (sum, at) = (store.sum, |value| Level::scan(isa, &store.lo, &store.hi, value));
        let (level, ends) = if sum.lo == sum.hi {
            (at(sum.lo.div_euclid(store.lo.len() as i64)), [sum.lo; 2])
        } else {
            let level = search(span, hint, sum, |value| {
                let level = at(value);
                (level, level.pull_to_mean())
            });
            (level, level.ends(sum))
        };
        Minimum { level, ends: fills(&level, ends, at) }
    }

    fn prune_quickly(self, isa: Isa, store: &mut Store, survey: &Survey, level: &Level) -> bool {
        let fixed_sum = store.sum.lo == store.sum.hi;
        if fixed_sum {
            prune_fixed_sum(isa, store, survey, level);
        }
        fixed_sum
    }

    #[inline]
    fn fills(view: &View<'_>, level: &Level, sums: [i64; 2]) -> [Fill; 2] {
        fills(level, sums, |value| view.at(value))
    }

    fn cost(self, fill: Fill) -> i128 {
        fill.raw
    }

    fn excess(self, fill: Fill) -> i128 {
        fill.raw - i128::from(self.max)
    }

    fn entailed(self, width: i64) -> bool {
        i128::from(self.n * self.n) * i128::from(width) / 2 <= self.max.into()
    }
}

/// The variables on one side of the mean, seen from the last level on the other side.
#[derive(Clone, Copy)]
struct Half {
    n: i128,
    /// What a variable's first unit past the level adds to the deviation; later units add n.
    first: i128,
    /// How many variables must be past the level, and how many can be.
    must: i64,
    can: i64,
    /// The later units that the bounds force.
    forced: i64,
    /// The units that this side needs in all, to make up the sum.
    needed: i64,
}

impl Half {
    /// `level` is the last one that is at most the mean.
    fn upper(level: &Level, sum: i64) -> Half {
        let remainder = sum - level.n * level.value;
        Half {
            n: level.n.into(),
            first: (level.n - remainder).into(),
            must: level.above,
            can: level.n - level.below,
            forced: level.up - level.above,
            needed: level.down + remainder,
        }
    }

    fn lower(level: &Level, sum: i64) -> Half {
        let remainder = sum - level.n * level.value;
        Half {
            n: level.n.into(),
            first: remainder.into(),
            must: level.below,
            can: level.n - level.above,
            forced: level.down,
            needed: level.up - level.above + level.n - remainder,
        }
    }

    /// Half the least deviation: the cheap first units are used up before any later one.
    ///
    /// Rests on `deviation_fill_formula` in `proofs/Formulas.v`.
    fn least(self) -> i128 {
        let past = (self.needed - self.forced).max(self.must).min(self.can);
        self.first * i128::from(past) + self.n * i128::from(self.forced.max(self.needed - past))
    }

    /// How many more later units fit in `budget` with `must` variables past the level, up to `most`.
    /// A later unit either takes the place of a first one, or adds to them.
    fn spare(self, must: i64, budget: i128, most: i64) -> i64 {
        let mut units = floor_div(budget - self.first * i128::from(must), self.n);
        if self.first < self.n {
            let left = budget - self.first * i128::from(self.needed);
            units = units.min(floor_div(left, self.n - self.first));
        }
        (units - i128::from(self.forced)).clamp(-1, most.into()) as i64
    }
}

/// The fills of two sums on the step of `level`; `at` gives other levels.
#[inline]
fn fills(level: &Level, sums: [i64; 2], at: impl Fn(i64) -> Level) -> [Fill; 2] {
    let fill = |sum: i64| {
        let near = (0..=level.n).contains(&(sum - level.n * level.value));
        let mean = if near { *level } else { at(sum.div_euclid(level.n)) };
        Fill { sum, raw: 2 * Half::upper(&mean, sum).least() }
    };
    let first = fill(sums[0]);
    [first, if sums[0] == sums[1] { first } else { fill(sums[1]) }]
}

/// Makes `x` bound-consistent, given a fixed sum, a solution, and the level of the mean.
pub(super) fn prune_fixed_sum(isa: Isa, store: &mut Store, survey: &Survey, mean: &Level) {
    let (sum, budget) = (store.sum.lo, i128::from(store.cost.hi / 2));
    let width = survey.span.hi - survey.span.lo;
    let (upper, lower) = (Half::upper(mean, sum), Half::lower(mean, sum));
    let rise = Cap {
        any: sum - survey.sums.lo,
        outside: upper.spare(upper.must, budget, width),
        inside: mean.value + 1 + upper.spare(upper.must + 1, budget, width),
    };
    let fall = Cap {
        any: survey.sums.hi - sum,
        outside: lower.spare(lower.must, budget, width),
        inside: mean.value - lower.spare(lower.must + 1, budget, width),
    };
    isa.cap(&mut store.lo, &mut store.hi, mean.value, rise, fall);
}

//! `deviation`: Σ |n·xᵢ − S| is at most `cost`.
//!
//! Bound-consistent in a few passes, with no sort. With a fixed sum it takes three and no search,
//! as Schaus, Deville and Dupont (2007) do.

use super::half::{self, Half};
use super::level::{Level, search};
use super::profile::{Profile, View};
use super::shape::{Fill, Minimum, Shape};
use super::side::Moment;
use crate::Interval;
use crate::filters::simd::{Cap, Isa, Survey};
use crate::model::store::Store;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    n: i64,
    max: i64,
}

impl Shape for Deviation {
    const COMPLEXITY: [&'static str; 2] =
        ["Θ(n) with a fixed sum, else O(n log w)", "Θ(n) with a fixed sum, else O(n log nw)"];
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

    fn prune(self, isa: Isa, _: &mut Profile, store: &mut Store, survey: &Survey, best: &Minimum) {
        let (n, sum, budget) = (self.n, store.sum, self.max / 2);
        let at = |value| {
            if value == best.level.value {
                best.level
            } else {
                Level::scan(isa, &store.lo, &store.hi, value)
            }
        };
        let upper = Half::highest(n, sum, budget, at);
        let lower = Half::highest(n, sum.negated(), budget, |value| at(-value - 1).negated());
        let width = survey.span.hi - survey.span.lo;
        let reach = |half: &Half, sign: i64, least_sum: i64| {
            let Level { value, above, .. } = half.level;
            let sum = n * value + half.remainders.hi;
            let inside = value + 1 + half.spare(above + 1, width);
            (
                sign * sum,
                Cap {
                    level: sign * value,
                    any: sum - least_sum,
                    outside: half.spare(above, width),
                    inside: sign * inside,
                },
            )
        };
        let (rise, fall);
        ((store.sum.hi, rise), (store.sum.lo, fall)) =
            (reach(&upper, 1, survey.sums.lo), reach(&lower, -1, -survey.sums.hi));
        isa.cap(&mut store.lo, &mut store.hi, rise, fall);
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

/// The fills of two sums on the step of `level`; `at` gives other levels.
#[inline]
fn fills(level: &Level, sums: [i64; 2], at: impl Fn(i64) -> Level) -> [Fill; 2] {
    let fill = |sum: i64| {
        let near = (0..=level.n).contains(&(sum - level.n * level.value));
        let mean = if near { *level } else { at(sum.div_euclid(level.n)) };
        Fill { sum, raw: 2 * half::least(&mean, sum - mean.n * mean.value) }
    };
    let first = fill(sums[0]);
    [first, if sums[0] == sums[1] { first } else { fill(sums[1]) }]
}

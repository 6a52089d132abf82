//! What the shared algorithms need to know about a measure.

use super::profile::{Place, Profile, View};
use super::search::search;
use super::side::Moment;
use crate::Interval;
use crate::filters::simd::{Isa, Survey};
use crate::kernels::fills::Fill;
use crate::kernels::level::Level;
use crate::model::store::Store;

/// A measure for a given number of variables, scale and greatest cost.
pub(crate) trait Shape: Copy + std::fmt::Debug + 'static {
    /// For the cost alone, and for all bounds.
    const COMPLEXITY: [&'static str; 2];
    const MOMENT: Moment;
    /// The least value that the measure admits, if there is one.
    const FLOOR: Option<i64> = None;

    fn new(n: i64, scale: i64, max_cost: i64) -> Self;

    /// Whether [`minimum`](Self::minimum) would use the survey's [best level](Survey::best).
    fn wants_best_level(_fixed_sum: bool) -> bool {
        false
    }

    /// The minimum over `store`, whose sum is within reach, searched for from the level `hint`.
    fn minimum(
        isa: Isa,
        profile: &mut Profile,
        store: &Store,
        survey: &Survey,
        hint: i64,
    ) -> Minimum;

    /// Makes `x` and the sum bound-consistent. `best` is from [`minimum`](Self::minimum), and within
    /// the cost.
    fn prune(
        self,
        isa: Isa,
        profile: &mut Profile,
        store: &mut Store,
        survey: &Survey,
        best: &Minimum,
    );

    /// The [pull](Level::way) of a level.
    #[inline]
    fn pull(_view: &View<'_>, level: &Level) -> i64 {
        level.pull_to_mean()
    }

    /// The fills of both ends of `sums`, on the step of `level`. A measure that reads the level of
    /// their mean moves `mean` there.
    ///
    /// Rests on `fill_minimises` in `proofs/Fill.v`.
    fn fills(view: &View<'_>, level: &Level, sums: Interval, mean: &mut Place) -> [Fill; 2];

    fn cost(self, fill: Fill) -> i128;

    /// Positive exactly when the fill costs too much, and the larger the more it does.
    fn excess(self, fill: Fill) -> i128;

    /// Whether no values within a span of this width can cost too much.
    fn entailed(self, width: i64) -> bool;
}

/// The step that holds the minimum, and its two ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Minimum {
    pub level: Level,
    pub ends: [Fill; 2],
}

impl Minimum {
    /// The minimum over the box of `view` with a sum in `sum`, which must be within its reach. The
    /// search starts at `place`, and moves it to the result. `mean` is for the [fills](Shape::fills).
    #[inline]
    pub fn of<S: Shape>(view: &View<'_>, sum: Interval, [place, mean]: &mut [Place; 2]) -> Minimum {
        let level = search(view.span, place.value, sum, |value| {
            let level = view.at(value, place);
            (level, if sum.lo == sum.hi { 0 } else { S::pull(view, &level) })
        });
        Minimum { level, ends: S::fills(view, &level, level.ends(sum), mean) }
    }

    #[inline]
    pub fn cost(&self, shape: impl Shape) -> i128 {
        let [first, second] = self.ends;
        if first.sum == second.sum {
            shape.cost(first)
        } else {
            shape.cost(first).min(shape.cost(second))
        }
    }

    /// Positive exactly when the box has no solution.
    #[inline]
    pub fn excess(&self, shape: impl Shape) -> i128 {
        shape.excess(self.ends[0]).min(shape.excess(self.ends[1]))
    }
}

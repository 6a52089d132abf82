//! Bound consistency on `x` and the sum, for spread and Gini, with any bounds on the sum.
//!
//! The code finds upper bounds, and runs on −x for the lower ones. A variable's *reach* is the
//! highest value at which the least cost still fits. It depends only on the variable's lower bound
//! and grows with it, so the variables are visited in that order, each search starting where the
//! last ended:
//!
//! ```text
//! x = [0..2, 1..6, 3..8, 7..9], sum 18, spread at most 76; the minimum is (2, 4, 5, 7)
//!
//! x0   cannot pass the level                                              keeps 2
//! x1   at 6, the others fall to (2, 3, 7) and the spread is 68            keeps 6
//! x2   goes on from 6: at 7, the others are (2, 2, 7), and it is 100      ends at 6
//! x3   at 8, the others are (2, 4, 4), and it is 76; at 9 it is 116       ends at 8
//! ```
//!
//! A *probe* is the exact minimum with one variable *lifted* to a value. It starts from the last
//! probe's level, which is mostly still right. While the same variables are free, the reach has a
//! closed form, which says where to probe; most variables take one or two probes.

use super::profile::{Profile, View};
use super::search::search;
use super::shape::Minimum;
use super::steer::{Verdict, float, last_fitting, whole};
use super::swept::{Lift, Probe, Swept};
use crate::Interval;
use crate::filters::paths::Path;
use crate::kernels::level::Level;
use crate::model::arith::last_where;
use crate::model::store::Store;

/// Prunes `store`, which has a solution, and whose bounds `profile` has sorted.
pub(super) fn prune<S: Swept>(shape: S, profile: &mut Profile, store: &mut Store, best: &Minimum) {
    profile.cover(S::MOMENT);
    let (view, sum, level) = (profile.view(), store.sum, best.level);
    let mut rising = Sweep::new(shape, view, level, sum);
    let mut falling = Sweep::new(shape.negated(), view.negated(), level.negated(), sum.negated());
    // All zeros have the cost 0, and support every lower bound.
    let can_fall = S::FLOOR != Some(sum.lo);
    if sum.lo < sum.hi { Path::VariableSweep } else { Path::FixedSweep }.take();
    if sum.lo < sum.hi {
        store.sum = Interval::new(
            if can_fall { -falling.greatest_sum() } else { sum.lo },
            rising.greatest_sum(),
        );
        (rising.sum, falling.sum) = (store.sum, store.sum.negated());
    }
    rising.run::<1>(&mut store.hi);
    if can_fall {
        falling.run::<-1>(&mut store.lo);
    }
}

struct Sweep<'a, S> {
    shape: S,
    view: View<'a>,
    sum: Interval,
    aims: [i64; 2],
    /// The level of the last probe, and its moment, without the lifted variable.
    plain: Level,
    moment: i128,
    /// The bound of the sum that held the last probe back, if one did.
    binding: Option<i64>,
}

impl<'a, S: Swept> Sweep<'a, S> {
    #[inline(always)]
    fn new(shape: S, view: View<'a>, best: Level, sum: Interval) -> Self {
        let aims = if sum.lo < sum.hi { shape.aims(&view) } else { [0; 2] };
        let binding = binding(best.ends(sum), sum);
        Sweep { shape, view, sum, aims, plain: best, moment: S::moment(&view, &best), binding }
    }

    /// The greatest sum of a solution. The supported sums have holes, but the supported levels have
    /// none, and within a step the cost is concave.
    fn greatest_sum(&self) -> i64 {
        let Sweep { shape, view, sum, plain: best, .. } = self;
        let excess = |level: &Level, moment, sum| shape.excess(S::fill(level, moment, sum));
        let estimate = |level: &Level, excess: i128, fits: bool| match level.free() {
            // Nothing changes before the next lower bound.
            0 if fits && level.above > 0 => -view.lowers.key(level.above as usize - 1),
            0 => view.uppers.key((level.below as usize).max(1) - 1) - 1,
            free => {
                let by_sum = (sum.hi - level.sum()) as f64 / free as f64;
                level.value + whole(shape.way_of_level(level, float(excess)).min(by_sum))
            }
        };
        let (mut last, mut moment) = (*best, self.moment);
        if best.sum() + best.free() <= sum.hi {
            let start = estimate(best, excess(best, moment, best.sum()), true);
            last_fitting(
                best.value,
                view.span.hi,
                start,
                #[inline(always)]
                |value| {
                    let level = view.at_near(value, &last);
                    let own = S::moment(view, &level);
                    let excess = excess(&level, own, level.sum());
                    let fits = excess <= 0 && level.sum() <= sum.hi;
                    if fits {
                        (last, moment) = (level, own);
                    }
                    Verdict::Known { fits, estimate: estimate(&level, excess, fits) }
                },
            );
        }
        let (Interval { lo: least, hi: most }, fits) =
            (last.ends(*sum), |sum| excess(&last, moment, sum) <= 0);
        if fits(most) { most } else { last_where(least, most - 1, fits) }
    }

    /// Prunes the upper bounds, which are `far` times `SIGN`.
    ///
    /// Rests on `supports_interval` and `support_carries_over` in `proofs/Supports.v`.
    #[inline(always)]
    fn run<const SIGN: i64>(&mut self, far: &mut [i64]) {
        let (lowers, best) = (self.view.lowers, self.plain);
        let room = self.sum.hi - self.view.sums().0;
        // The variables that are free at the minimum can swap values, so they look as far as any goes.
        let free =
            (best.above as usize..lowers.len()).map(|rank| SIGN * far[lowers.position(rank)]);
        let farthest_free = free.fold(best.value, i64::max);
        // Every variable still to visit has a solution at `reach`, if its domain goes that far.
        let mut reach = best.value;
        // No variable whose lower bound is at most `settled` has one beyond `reach`.
        let mut settled = i64::MIN;
        let mut higher = best.above as usize;
        for rank in (0..lowers.len()).rev() {
            let (from, far) = (-lowers.key(rank), &mut far[lowers.position(rank)]);
            reach = reach.max(from);
            Path::SearchShared.take_if(from <= settled && SIGN * *far > reach);
            if from > settled && SIGN * *far > reach {
                let limit =
                    (from + room).min(if from <= best.value { farthest_free } else { SIGN * *far });
                if limit > reach {
                    let mut lift = Lift { from, rank, to: reach.max(self.plain.value + 1), higher };
                    (reach, settled) = self.reach(&mut lift, reach, limit);
                    higher = lift.higher;
                }
            }
            *far = SIGN * (SIGN * *far).min(reach).min(from + room);
        }
    }

    /// The reach of a variable, from `known` to `limit`, and the highest lower bound that is now
    /// known to go no further.
    #[inline(always)]
    fn reach(&mut self, lift: &mut Lift, known: i64, limit: i64) -> (i64, i64) {
        let (shape, sum, mut settled) = (self.shape, self.sum, i64::MIN);
        let (mut at, mut is_first) = (self.lifted(lift), true);
        let start = lift.to + whole(shape.way_smooth(&at, self.binding));
        let reach = last_fitting(
            known,
            limit,
            start,
            #[inline(always)]
            |to| {
                let assumed = (at.level.below, at.level.above, lift.higher, self.binding);
                lift.to = to;
                at = self.minimum(lift);
                let ends @ Interval { lo: least, hi: most } = at.level.ends(sum);
                let excess = |sum| shape.excess(S::fill(&at.level, at.moment, sum));
                let first = excess(least);
                let second = if least == most { first } else { excess(most) };
                let (excess, rise) = (first.min(second), shape.least_rise(&at, most));
                let fits = excess <= 0;
                let is_last = fits && sum.lo == sum.hi && excess + rise > 0;
                Path::EndedByRise.take_if(is_last);
                if is_last || !fits {
                    // A variable that is free around this step would meet the same minimum.
                    settled = lift.from.max(at.level.value - 1);
                }
                if is_last || fits && to == limit {
                    return Verdict::Last;
                }
                self.binding = binding(ends, sum);
                let way = if std::mem::take(&mut is_first) && excess.abs() <= rise {
                    0
                } else if assumed == (at.level.below, at.level.above, lift.higher, self.binding) {
                    self.way_nearby(&at, [(least, first), (most, second)])
                } else {
                    whole(shape.way_smooth(&at, self.binding))
                };
                Verdict::Known { fits, estimate: to + way }
            },
        );
        (reach, settled)
    }

    /// How far the lifted variable can rise from the better end of its step, each a sum with its excess.
    fn way_nearby(&self, at: &Probe, ends: [(i64, i128); 2]) -> i64 {
        let Sweep { shape, sum, .. } = self;
        let [first, second] = ends.map(|(end, excess)| match end == sum.lo || end == sum.hi {
            true => shape.way_in_step(at, end, float(excess)),
            false => shape.way_alone(at, end, float(excess)).min((sum.hi - end) as f64),
        });
        // Beyond the step, only the smooth form is near.
        let way = first.max(second);
        whole(if way.abs() <= (at.level.n + 1) as f64 {
            way
        } else {
            shape.way_smooth(at, self.binding)
        })
    }

    /// The best step below this lifted variable. A higher one may be better still, but only if this
    /// one is within the cost already.
    ///
    /// Rests on `lifted_search_about_mean` and `lifted_search` in `proofs/LiftedSearch.v`.
    #[inline(always)]
    fn minimum(&mut self, lift: &mut Lift) -> Probe {
        let (sum, span, start) =
            (self.sum, Interval::new(self.view.span.lo, lift.to - 1), self.plain.value);
        search(
            span,
            start,
            sum,
            #[inline(always)]
            |value| {
                if value != self.plain.value {
                    self.plain = self.view.at_near(value, &self.plain);
                }
                let level = self.plain.lifted(lift.from, lift.to);
                (
                    level,
                    if sum.lo == sum.hi { 0 } else { S::pull_lifted(&level, lift.from, self.aims) },
                )
            },
        );
        if self.plain.value != start {
            self.moment = S::moment(&self.view, &self.plain);
        }
        self.lifted(lift)
    }

    #[inline(always)]
    fn lifted(&self, lift: &mut Lift) -> Probe {
        let moment = self.moment + S::gain(&self.view, &self.plain, lift);
        Probe { level: self.plain.lifted(lift.from, lift.to), moment, lift: *lift }
    }
}

/// The bound of `sum` that ends a step early, given the step's `ends`.
#[inline(always)]
fn binding(ends: Interval, sum: Interval) -> Option<i64> {
    (ends.hi == sum.hi).then_some(sum.hi).or((ends.lo == sum.lo).then_some(sum.lo))
}

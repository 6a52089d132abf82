//! `range` and `max_deviation`: at most `cost`, so all of `x` lies in a window from a floor to a
//! ceiling. Bound-consistent over the integers, in O(n log n). Holes in a domain are ignored.
//!
//! Within a window, `x` reaches every sum from Σ max(lo, floor) to Σ min(hi, ceiling), and
//! `max_deviation` also needs n·ceiling − cost ≤ sum ≤ n·floor + cost. Setting each lower limit of
//! the sum against each upper limit leaves an interval of floors, an interval of ceilings and a
//! largest width, and nothing else. Every bound is read from those, so it is exact with any sum.
//!
//! A ceiling of `x` is a floor of −x, so the code speaks of floors only.

mod ramp;

use super::simd::Survey;
use super::{Filter, Question, Scope};
use crate::explain::bounds::{self, DropFirst};
use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;
use crate::{Claim, Literal, Strength, Var};
use ramp::Ramp;

/// The measure that limits the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    Range,
    MaxDeviation,
}

#[derive(Clone, Debug)]
pub(crate) struct Window {
    span: Span,
    scope: Scope,
    ramps: [Ramp; 2],
}

/// The floors of `x`, or of −x.
struct Floors<'a> {
    ramp: &'a Ramp,
    least_sum: i128,
    most_sum: i128,
    /// The highest floor, which does not depend on the cost.
    highest: i128,
}

/// What the cost's upper bound allows.
#[derive(Clone, Copy)]
struct Allowance {
    n: i128,
    /// The largest ceiling − floor.
    width: i128,
    /// The largest sum − n·floor, which only `max_deviation` has.
    excess: Option<i128>,
}

impl Filter for Window {
    fn claim(&self) -> Claim {
        let strength = if self.scope == Scope::All { Strength::Bounds } else { Strength::Cost };
        Claim::new(strength, "O(n log n)")
    }

    fn narrow(&mut self, store: &mut Store, _: &Survey) -> bool {
        self.run(store, self.scope)
    }

    /// The cost's bound alone refutes the negation of every pruning.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let first = if self.span == Span::Range { DropFirst::Sum } else { DropFirst::X };
        let narrow = |store: &mut Store| self.run(store, Scope::Cost);
        bounds::explain(why.before, why.conclusion, first, trial, premises, narrow)
    }
}

impl Window {
    pub fn new(span: Span, scope: Scope) -> Self {
        Window { span, scope, ramps: Default::default() }
    }

    /// Narrows any box, one of premises too.
    pub fn run(&mut self, store: &mut Store, scope: Scope) -> bool {
        if store.bound_sum().is_none() {
            return false;
        }
        let n = store.lo.len() as i128;
        let (least_sum, most_sum) = store.sum_ends();
        let (max_lo, min_hi) = store
            .all_ends()
            .fold((i128::MIN, i128::MAX), |(most, least), (lo, hi)| (most.max(lo), least.min(hi)));
        self.ramps[0].load(store.lo.iter().copied());
        self.ramps[1].load(store.hi.iter().map(|&hi| -hi));
        let low = Floors::new(&self.ramps[0], min_hi, least_sum, most_sum);
        let high = Floors::new(&self.ramps[1], -max_lo, -most_sum, -least_sum);

        let width = -high.highest - low.highest;
        let least_cost = match self.span {
            _ if width <= 0 => 0,
            Span::Range => width,
            Span::MaxDeviation => ceil_div(n * width, 2).max(low.excess(n)).max(high.excess(n)),
        };
        if !store.raise(Var::Cost, least_cost) {
            return false;
        }
        if scope == Scope::All {
            let cost = i128::from(store.cost.hi);
            let allowance = match self.span {
                Span::Range => Allowance { n, width: cost, excess: None },
                Span::MaxDeviation => {
                    Allowance { n, width: floor_div(2 * cost, n), excess: Some(cost) }
                }
            };
            let (up, down) =
                (Reach::new(&low, &high, allowance), Reach::new(&high, &low, allowance));
            store.limit(Var::Sum, up.least_sum, -down.least_sum);
            for i in 0..store.lo.len() {
                let (lo, hi) = store.ends(i);
                store.limit(Var::X(i), -down.greatest(-hi, -lo), up.greatest(lo, hi));
            }
        }
        true
    }
}

impl<'a> Floors<'a> {
    fn new(ramp: &'a Ramp, min_hi: i128, least_sum: i128, most_sum: i128) -> Self {
        let highest = ramp.highest_within(0, most_sum).map_or(min_hi, |floor| floor.min(min_hi));
        Floors { ramp, least_sum, most_sum, highest }
    }

    /// The least sum − n·floor.
    fn excess(&self, n: i128) -> i128 {
        self.least_sum.max(self.ramp.at(self.highest)) - n * self.highest
    }

    /// The lowest floor, given the floors of the negation.
    fn lowest(&self, opposite: &Floors<'_>, allowance: Allowance) -> i128 {
        let by_width = -opposite.highest - allowance.width;
        allowance.excess.map_or(by_width, |excess| {
            let by_sum = ceil_div(self.least_sum - excess, allowance.n);
            by_width.max(by_sum).max(self.ramp.lowest_within(excess))
        })
    }
}

/// How high each variable can go, and how low the sum, in a constraint that has a solution.
struct Reach<'a> {
    floors: &'a Floors<'a>,
    allowance: Allowance,
    lowest_floor: i128,
    highest_ceiling: i128,
    least_sum: i128,
    /// Up to this floor, no variable is held down by the sum's upper bound.
    free_floor: i128,
    /// That floor as a [`Reach::window`].
    free: (i128, i128),
}

impl<'a> Reach<'a> {
    fn new(floors: &'a Floors<'a>, opposite: &Floors<'_>, allowance: Allowance) -> Self {
        let Allowance { n, width, excess } = allowance;
        let lowest_floor = floors.lowest(opposite, allowance);
        let highest_ceiling = -opposite.lowest(floors, allowance);
        let mut least_sum = floors.ramp.at(lowest_floor);
        let mut free_floor =
            floors.ramp.highest_within(0, floors.most_sum - width).unwrap_or(i128::MIN);
        if let Some(excess) = excess {
            least_sum = least_sum.max(-n * opposite.highest - excess);
            free_floor = free_floor.max(floor_div(floors.most_sum - excess, n));
        }
        let free = (0, 0);
        let reach =
            Reach { floors, allowance, lowest_floor, highest_ceiling, least_sum, free_floor, free };
        Reach { free: reach.window(free_floor), ..reach }
    }

    /// The allowed floor that is nearest to this one, and how much of the sum it leaves to share out.
    #[inline]
    fn window(&self, floor: i128) -> (i128, i128) {
        let Floors { ramp, most_sum, highest, .. } = *self.floors;
        let Allowance { n, excess, .. } = self.allowance;
        let floor = floor.clamp(self.lowest_floor, highest);
        let sum = excess.map_or(most_sum, |excess| most_sum.min(n * floor + excess));
        (floor, sum - ramp.at(floor))
    }

    /// The greatest supported value of a variable with these bounds. A higher floor lifts the
    /// window, but leaves less of the sum, so the best floor is where those two limits cross.
    fn greatest(&self, lo: i128, hi: i128) -> i128 {
        let (&Floors { ramp, most_sum, .. }, width) = (self.floors, self.allowance.width);
        let over = |(floor, left): (i128, i128)| (floor + width).min(left + lo.max(floor));
        let cap = hi.min(self.highest_ceiling);
        if cap == lo || over(self.free) >= cap {
            return cap;
        }
        let own = ramp.highest_within(1, most_sum - width + lo);
        let crossing = own.map_or(self.free_floor, |own| own.max(self.free_floor));
        cap.min(over(self.window(crossing)).max(over(self.window(crossing + 1))))
    }
}

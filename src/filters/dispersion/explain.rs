//! Explanations from which no premise can be dropped.
//!
//! To explain a conclusion is to assume its negation and refute the box. The search of a minimum
//! reads only the bounds that hold a variable off the final step, so those alone refute it too.
//!
//! The minimum depends on the bounds only as two sorted lists. So if the weakest bound of a side
//! is needed then all of that side are, and the needless ones are found by searching on how many to
//! keep, in O(log n) minima and without a new sort.

use super::profile::{Place, Profile, View};
use super::shape::{Minimum, Shape};
use super::side::{POSITION_BITS, Side, entry};
use crate::explain::most_dropped;
use crate::kernels::limits::FARTHEST;
use crate::model::arith::last_where_cheap;
use crate::{Interval, Literal, Var};

/// Which premises are kept.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needed {
    /// How many of the highest lower bounds.
    lowers: usize,
    /// How many of the lowest upper bounds.
    uppers: usize,
    /// The sum's bounds, unbounded where dropped.
    pub sum: Interval,
    /// Whether the cost's upper bound is.
    pub cost: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    /// The sum is out of reach.
    NoSum,
    /// The minimum is too high.
    TooCostly,
    /// Neither is shown.
    Stands,
}

/// The refutation of the profile's box.
pub(crate) struct Refutation<'a, S> {
    pub shape: S,
    pub profile: &'a Profile,
    /// The level of the last minimum that was too high, and that of its mean.
    pub places: [Place; 2],
}

impl<S: Shape> Refutation<'_, S> {
    /// The premises that refute the box, or `None` if it has a solution. `assumed` is the negated
    /// conclusion, which costs no premise.
    ///
    /// Rests on `explanation_rule_valid` in `proofs/Explain.v`.
    pub fn premises(&mut self, sum: Interval, assumed: Option<Literal>) -> Option<Needed> {
        let Profile { lowers, uppers } = self.profile;
        let (n, (least, most)) = (lowers.len(), self.profile.view().sums());
        let mut kept = Needed { lowers: n, uppers: n, sum, cost: true };
        if sum.hi < least {
            kept.uppers = 0;
        } else if sum.lo > most {
            kept.lowers = 0;
        } else if self.judge(kept) == Verdict::Stands {
            return None;
        } else {
            // The search may have ended by pointing at the neighbouring step from both sides, so
            // the bounds that hold a variable off either neighbour are kept too.
            kept.lowers = lowers.count(-self.places[0].value);
            kept.uppers = uppers.count(self.places[0].value + 1);
        }

        // A fixed sum is usually a constant of the model, so it is the last premise to go.
        if sum.lo < sum.hi {
            kept = self.drop_sum(kept, assumed);
        }
        kept = self.drop_bounds(kept);
        if sum.lo == sum.hi {
            kept = self.drop_sum(kept, assumed);
        }
        let verdict = self.judge(kept);
        (verdict != Verdict::Stands)
            .then_some(Needed { cost: verdict == Verdict::TooCostly, ..kept })
    }

    fn drop_sum(&mut self, mut kept: Needed, assumed: Option<Literal>) -> Needed {
        let Interval { lo, hi } = kept.sum;
        if lo > i64::MIN && assumed != Some(Var::Sum.at_least(lo)) {
            kept = self.attempt(kept, Needed { sum: Interval::new(i64::MIN, hi), ..kept });
        }
        if hi < i64::MAX && assumed != Some(Var::Sum.at_most(hi)) {
            kept = self.attempt(kept, Needed { sum: Interval::new(kept.sum.lo, i64::MAX), ..kept });
        }
        kept
    }

    fn attempt(&mut self, kept: Needed, fewer: Needed) -> Needed {
        if self.judge(fewer) == Verdict::Stands { kept } else { fewer }
    }

    /// Drops the bounds nearest to the level first, from both sides, since they cost the least;
    /// then what either side can still spare.
    fn drop_bounds(&mut self, kept: Needed) -> Needed {
        let (Profile { lowers, uppers }, level) = (self.profile, self.places[0].value);
        let nearest = |kept: Needed, count: usize| {
            let least = count.saturating_sub(kept.uppers) as i64;
            let of_lowers = last_where_cheap(least, count.min(kept.lowers) as i64, |taken| {
                let last_lower = -lowers.key(kept.lowers - taken as usize);
                let next_upper = uppers.key(kept.uppers - 1 - (count - taken as usize));
                last_lower - level <= level - next_upper
            }) as usize;
            Needed {
                lowers: kept.lowers - of_lowers,
                uppers: kept.uppers + of_lowers - count,
                ..kept
            }
        };
        let all = kept.lowers + kept.uppers;
        let count = self.most_dropped(all, |count| nearest(kept, count));
        // The side of the next bound has just been shown to spare none.
        let (kept, next) = (nearest(kept, count), nearest(kept, all.min(count + 1)));
        let of_uppers = next.lowers < kept.lowers;
        let without = |count| match of_uppers {
            true => Needed { uppers: kept.uppers - count, ..kept },
            false => Needed { lowers: kept.lowers - count, ..kept },
        };
        without(self.most_dropped(if of_uppers { kept.uppers } else { kept.lowers }, without))
    }

    /// The greatest count up to `limit` for which `without` still refutes.
    fn most_dropped(&mut self, limit: usize, without: impl Fn(usize) -> Needed) -> usize {
        most_dropped(limit, |count| self.judge(without(count)) != Verdict::Stands)
    }

    /// Rests on `shortened_explanation_valid` in `proofs/Explain.v`.
    fn judge(&mut self, kept: Needed) -> Verdict {
        let mut view =
            View { held_lowers: kept.lowers, held_uppers: kept.uppers, ..self.profile.view() };
        view.span.lo = S::FLOOR.unwrap_or(view.span.lo);
        // The minimum is within the span, unless the sum drives the unbounded variables out of it.
        let (mut least, mut most) = view.sums();
        if kept.sum.hi < least {
            let free = (self.profile.lowers.len() - kept.lowers) as i64;
            if free == 0 || S::FLOOR.is_some() {
                return Verdict::NoSum;
            }
            let levels = (least.saturating_sub(kept.sum.hi) - 1) / free + 1;
            if levels > FARTHEST + view.span.lo {
                return Verdict::Stands;
            }
            (view.span.lo, least) = (view.span.lo - levels, least - levels * free);
        } else if kept.sum.lo > most {
            let free = (self.profile.uppers.len() - kept.uppers) as i64;
            if free == 0 {
                return Verdict::NoSum;
            }
            let levels = (kept.sum.lo.saturating_sub(most) - 1) / free + 1;
            if levels > FARTHEST - view.span.hi {
                return Verdict::Stands;
            }
            (view.span.hi, most) = (view.span.hi + levels, most + levels * free);
        }
        // Only a premise may stop the search, not the ends of the box: it would stop on a plateau,
        // at a level that says nothing about which bounds matter.
        let sum = Interval::new(kept.sum.lo.max(least - 1), kept.sum.hi.min(most + 1));
        let mut places = self.places;
        if Minimum::of::<S>(&view, sum, &mut places).excess(self.shape) <= 0 {
            return Verdict::Stands;
        }
        self.places = places;
        Verdict::TooCostly
    }
}

impl Needed {
    /// Adds the kept bounds of `x`, but for `assumed`.
    pub fn list(&self, profile: &Profile, assumed: Option<Literal>, premises: &mut Vec<Literal>) {
        let Profile { lowers, uppers } = profile;
        list(lowers, self.lowers, |i| Var::X(i).at_least(lowers.bounds[i]), -1, assumed, premises);
        list(uppers, self.uppers, |i| Var::X(i).at_most(uppers.bounds[i]), 1, assumed, premises);
    }
}

/// Adds a literal for each of the first `kept` keys of `side`, which are its bounds times `sign`.
/// Among equal keys the assumed one goes first.
fn list(
    side: &Side,
    kept: usize,
    literal: impl Fn(usize) -> Literal,
    sign: i64,
    assumed: Option<Literal>,
    premises: &mut Vec<Literal>,
) {
    let Some(mut last) = kept.checked_sub(1).map(|last| side.entries[last]) else { return };
    let own = |i: usize| entry(sign * side.bounds[i], i);
    let assumed = assumed.and_then(|assumed| match assumed.var {
        Var::X(i) if assumed == literal(i) => Some(own(i)),
        _ => None,
    });
    let ties = |assumed: i64| assumed > last && (assumed ^ last) >> POSITION_BITS == 0;
    last -= i64::from(assumed.is_some_and(ties));
    // Which are kept is hard to predict, so they are found a block at a time without a branch.
    premises.reserve(kept);
    for start in (0..side.len()).step_by(64) {
        let block = (start..side.len().min(start + 64)).rev();
        let mut bits = block.fold(0, |bits, i| bits << 1 | u64::from(own(i) <= last));
        while bits != 0 {
            let i = start + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            if Some(own(i)) != assumed {
                premises.push(literal(i));
            }
        }
    }
}

//! `spread` with a fixed sum, over the rationals, in O(n²).
//!
//! Schaus, Deville, Dupont and Régin (2006). The bounds of `x` divide the levels into segments. The
//! least spread is at the level that gives the sum. As one variable rises from there, the level of
//! the others falls through the segments, until the spread reaches its limit.
//!
//! The paper takes a square root in that last segment. A binary search finds the same bound here,
//! since the discriminant is past `i128`.

use crate::model::arith::{ceil_div, floor_div, last_where, scaled};
use crate::model::store::Store;
use crate::{Constraint, MAX_VALUE, Relation, Var};

/// The greatest n·Σx² − S² that the cost allows.
pub(super) fn most_unscaled(store: &Store, scale: i64) -> i128 {
    let n = store.lo.len() as i128;
    floor_div((i128::from(store.cost.hi) + 1) * n * n - 1, scale.into())
}

/// The levels between two neighbouring bounds.
#[derive(Clone, Copy, Debug)]
struct Segment {
    from: i128,
    to: i128,
    /// How many variables take the level.
    free: i128,
    /// The sum of the others, each at its nearer bound, and the sum of their squares.
    held: i128,
    squares: i128,
}

impl Segment {
    /// Adds a variable held at `value`, or takes it away for a `count` of −1.
    fn hold(self, value: i128, count: i128) -> Segment {
        let (held, squares) = (self.held + count * value, self.squares + count * value * value);
        Segment { held, squares, ..self }
    }

    fn without(self, (lo, hi): (i128, i128)) -> Segment {
        if lo >= self.to {
            self.hold(lo, -1)
        } else if hi <= self.from {
            self.hold(hi, -1)
        } else {
            Segment { free: self.free - 1, ..self }
        }
    }

    /// ⌈n·Σx² − S²⌉ when the free variables share what is left of the sum.
    fn unscaled(self, n: i128, sum: i128) -> i128 {
        let (left, free) = (sum - self.held, self.free.max(1));
        let (level, part) = (left / free, left % free);
        n * (self.squares + level * (left + part)) - sum * sum + ceil_div(n * part * part, free)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct RationalSpread {
    /// Every bound, and whether it is an upper one.
    bounds: Vec<(i64, bool)>,
    segments: Vec<Segment>,
    /// The new upper bounds of `x`, then those of −x.
    greatest: Vec<i128>,
}

impl RationalSpread {
    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        let count = store.lo.len();
        let (n, scale, sum) = (count as i128, constraint.scale_for(count), store.sum_ends().0);
        let Some(optimal) = self.divide(store) else { return true };
        if !store.raise(Var::Cost, scaled(scale, self.segments[optimal].unscaled(n, sum), n * n)) {
            return false;
        }
        if !store.within_limits() {
            return true;
        }
        if constraint.relation == Relation::Equal {
            let farther = |(lo, hi)| if n * (lo + hi) >= 2 * sum { hi } else { lo };
            let terms = store.all_ends().map(farther).map(|end: i128| end * (n * end - 2 * sum));
            if !store.lower(Var::Cost, scaled(scale, terms.sum::<i128>() + sum * sum, n * n)) {
                return false;
            }
        }
        self.greatest.clear();
        self.push_greatest(store, optimal, scale);
        store.mirror();
        if let Some(optimal) = self.divide(store) {
            self.push_greatest(store, optimal, scale);
        }
        store.mirror();
        let (most, negated_least) = self.greatest.split_at(count);
        negated_least.iter().enumerate().all(|(i, least)| store.limit(Var::X(i), -least, most[i]))
    }

    /// Divides the levels into segments and finds the one that gives the sum. There is none if all
    /// bounds are equal, or if a box of premises needs a value past the limits.
    fn divide(&mut self, store: &Store) -> Option<usize> {
        self.bounds.clear();
        for (&lo, &hi) in store.lo.iter().zip(&store.hi) {
            if lo > MAX_VALUE || hi < -MAX_VALUE {
                return None;
            }
            self.bounds.extend([(lo.max(-MAX_VALUE), false), (hi.min(MAX_VALUE), true)]);
        }
        self.bounds.sort_unstable();
        let lows = self.bounds.iter().filter(|&&(_, upper)| !upper);
        let empty = Segment { from: 0, to: 0, free: 0, held: 0, squares: 0 };
        let mut segment = lows.fold(empty, |segment, &(lo, _)| segment.hold(lo.into(), 1));
        self.segments.clear();
        self.segments.reserve(self.bounds.len());
        for (&(from, upper), &(to, _)) in self.bounds.iter().zip(&self.bounds[1..]) {
            let (from, to, held) = (from.into(), to.into(), if upper { 1 } else { -1 });
            segment = Segment { from, to, free: segment.free - held, ..segment.hold(from, held) };
            self.segments.extend((from < to).then_some(segment));
        }
        let sum = store.sum_ends().0;
        self.segments
            .iter()
            .position(|s| (s.free * s.from..=s.free * s.to).contains(&(sum - s.held)))
    }

    /// Appends the greatest value of each variable, rounded down: the paper's FindDMax.
    fn push_greatest(&mut self, store: &Store, optimal: usize, scale: i64) {
        let (n, sum) = (store.lo.len() as i128, store.sum_ends().0);
        let limit = most_unscaled(store, scale);
        let Segment { from, free, held, .. } = self.segments[optimal];
        let level = if free > 0 { floor_div(sum - held, free) } else { from };
        self.greatest.extend(store.all_ends().map(|(lo, hi)| {
            let mut reached = level.clamp(lo, hi);
            for others in self.segments[..=optimal].iter().rev().map(|s| s.without((lo, hi))) {
                let fits = |value: i128| others.hold(value, 1).unscaled(n, sum) <= limit;
                let end = hi.min(sum - others.held - others.free * others.from);
                if end > reached && !fits(end) {
                    return last_where(reached as i64, end as i64, |value| fits(value.into()))
                        .into();
                }
                reached = reached.max(end);
                if reached == hi {
                    break;
                }
            }
            reached
        }));
    }
}

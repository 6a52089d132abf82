//! Explains any sound filter, by dropping premises for as long as it still gets the conclusion.
//!
//! A dropped bound is widened to all of `i64`, so the filter must bear such boxes. The lower bounds
//! that matter are mostly the high ones, and the upper bounds the low ones, so each list is sorted
//! and cut by binary search: O(log n) runs of the filter. A short remainder is tried one by one.

use crate::arith::last_where;
use crate::bounds::Store;
use crate::{Bounds, Interval, Literal, Op, Var};
use std::ops::Range;

/// Up to this many premises are tried one by one, at one run of the filter each.
const ONE_BY_ONE: usize = 64;

/// Which premises to do without, where either kind would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DropFirst {
    /// The bounds of `x`: one bound of the sum often stands for many of them.
    X,
    /// The bounds of the sum.
    Sum,
}

/// Scratch space for explaining.
#[derive(Clone, Debug, Default)]
pub(crate) struct Minimiser {
    trial: Store,
}

impl Minimiser {
    /// Fills `premises` with bounds of `before` from which `narrow` gets `conclusion`, or fails on
    /// its negation. False if all of `before` is not enough.
    pub fn explain(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        first: DropFirst,
        premises: &mut Vec<Literal>,
        narrow: impl FnMut(&mut Store) -> bool,
    ) -> bool {
        let n = before.lo.len();
        let mut judge = Judge { trial: &mut self.trial, n, conclusion, refute: true, narrow };
        push_bounds(before, premises);
        if !judge.can_drop(premises, 0..0) {
            judge.refute = false;
            if !judge.can_drop(premises, 0..0) {
                premises.clear();
                return false;
            }
        }
        premises.sort_unstable_by_key(|premise| match (premise.var, premise.op) {
            (Var::X(i), Op::Ge) => (0, premise.value, i),
            (Var::X(i), _) => (1, -premise.value, i),
            _ => (2, premise.value, 0),
        });
        let early = |var| match var {
            Var::X(_) => conclusion.is_some_and(|literal| literal.var == var),
            Var::Sum => first == DropFirst::Sum,
            Var::Cost => true,
        };
        judge.drop_each(premises, early);
        judge.drop_loosest(premises, Op::Ge);
        judge.drop_loosest(premises, Op::Le);
        let short = premises.len() <= ONE_BY_ONE;
        judge.drop_each(premises, |var| !early(var) && (short || var == Var::Sum));
        true
    }
}

/// Appends every bound of `before` that says anything.
pub(crate) fn push_bounds(before: Bounds<'_>, premises: &mut Vec<Literal>) {
    for (var, Interval { lo, hi }) in before.intervals() {
        premises.extend((lo > i64::MIN).then(|| var.at_least(lo)));
        premises.extend((hi < i64::MAX).then(|| var.at_most(hi)));
    }
}

/// Narrows `store` to the negation of a `<=` or `>=` literal. False if no value is left.
pub(crate) fn deny(store: &mut Store, literal: Literal) -> bool {
    match literal.op {
        Op::Ge => store.lower(literal.var, i128::from(literal.value) - 1),
        _ => store.raise(literal.var, i128::from(literal.value) + 1),
    }
}

/// Tells whether a list of premises is enough for the conclusion.
struct Judge<'a, F> {
    trial: &'a mut Store,
    n: usize,
    conclusion: Option<Literal>,
    /// Whether the filter runs on the negated conclusion. That needs fewer premises, but a filter
    /// that is not monotone may then miss what it found on the bounds as they were.
    refute: bool,
    narrow: F,
}

impl<F: FnMut(&mut Store) -> bool> Judge<'_, F> {
    fn can_drop(&mut self, premises: &[Literal], dropped: Range<usize>) -> bool {
        let trial = &mut *self.trial;
        for (bounds, end) in [(&mut trial.lo, -i64::MAX), (&mut trial.hi, i64::MAX)] {
            bounds.clear();
            bounds.resize(self.n, end);
        }
        (trial.sum, trial.cost) = (Interval::ANY, Interval::ANY);
        for &premise in premises[..dropped.start].iter().chain(&premises[dropped.end..]) {
            trial.assume(premise);
        }
        match self.conclusion {
            None => !(self.narrow)(trial),
            Some(literal) if self.refute => !deny(trial, literal) || !(self.narrow)(trial),
            Some(literal) => !(self.narrow)(trial) || trial.view().entails(literal),
        }
    }

    /// Tries the premises on the `chosen` variables one by one.
    fn drop_each(&mut self, premises: &mut Vec<Literal>, chosen: impl Fn(Var) -> bool) {
        let mut at = 0;
        while at < premises.len() {
            if chosen(premises[at].var) && self.can_drop(premises, at..at + 1) {
                premises.remove(at);
            } else {
                at += 1;
            }
        }
    }

    /// Drops as many as it can of the loosest bounds of `x` in one direction.
    fn drop_loosest(&mut self, premises: &mut Vec<Literal>, op: Op) {
        let listed = |premise: &&Literal| matches!(premise.var, Var::X(_)) && premise.op == op;
        let start = premises.iter().take_while(|premise| !listed(premise)).count();
        let count = premises[start..].iter().take_while(listed).count();
        let prefix = |length: i64| start..start + length as usize;
        let length = last_where(0, count as i64, |length| self.can_drop(premises, prefix(length)));
        premises.drain(prefix(length));
    }
}

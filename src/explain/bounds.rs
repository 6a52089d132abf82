//! Explains any sound reasoning on bounds, by running it on boxes that lack some of them.
//!
//! A dropped bound is widened to all of `i64`, so the reasoning must bear such boxes. The lower
//! bounds that matter are mostly the high ones, and the upper bounds the low ones, so each list is
//! sorted and loses its front, in O(log n) runs. A short remainder is tried one by one.

use super::{drop_front, drop_needless};
use crate::model::store::Store;
use crate::{Bounds, Interval, Literal, Op, Var};
use std::ops::Range;

/// Up to this many premises are tried one by one.
const ONE_BY_ONE: usize = 64;

/// Which premises to do without, where either kind would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DropFirst {
    /// The bounds of `x`: one bound of the sum often stands for many of them.
    X,
    /// The bounds of the sum.
    Sum,
}

/// The parts of the list of premises, in the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    /// On the conclusion's variable and the cost, and perhaps on the sum.
    Early,
    Lower,
    Upper,
    Sum,
}

/// Fills the empty `premises` with bounds of `before` from which `narrow` gets `conclusion`, or
/// fails on its negation. False if all of `before` is not enough. `trial` is scratch space.
pub(crate) fn explain(
    before: Bounds<'_>,
    conclusion: Option<Literal>,
    first: DropFirst,
    trial: &mut Store,
    premises: &mut Vec<Literal>,
    mut narrow: impl FnMut(&mut Store) -> bool,
) -> bool {
    // Running on the negated conclusion needs fewer premises, but reasoning that is not monotone may
    // then miss what it found on the bounds as they were.
    let mut follows = |premises: &[Literal], dropped: Range<usize>, refute: bool| {
        for (bounds, end) in [(&mut trial.lo, -i64::MAX), (&mut trial.hi, i64::MAX)] {
            bounds.clear();
            bounds.resize(before.lo.len(), end);
        }
        (trial.sum, trial.cost) = (Interval::ANY, Interval::ANY);
        let negation = conclusion.and_then(Literal::negated).filter(|_| refute);
        let mut assumed = premises[..dropped.start].iter().chain(&premises[dropped.end..]);
        let possible = assumed.all(|&premise| trial.assume(premise))
            && negation.is_none_or(|negation| trial.assume(negation))
            && narrow(trial);
        !possible || conclusion.is_some_and(|literal| trial.view().entails(literal))
    };
    push_bounds(before, premises);
    let Some(refute) = [true, false].into_iter().find(|&refute| follows(premises, 0..0, refute))
    else {
        premises.clear();
        return false;
    };
    let mut can_drop = |premises: &[Literal], dropped| follows(premises, dropped, refute);

    let part = |premise: &Literal| match premise.var {
        Var::X(_) if conclusion.is_some_and(|literal| literal.var == premise.var) => Part::Early,
        Var::X(_) if premise.op == Op::Ge => Part::Lower,
        Var::X(_) => Part::Upper,
        Var::Sum if first == DropFirst::X => Part::Sum,
        Var::Sum | Var::Cost => Part::Early,
    };
    let start = |premises: &[Literal], of| premises.partition_point(|premise| part(premise) < of);
    premises.sort_unstable_by_key(|premise| (part(premise), looseness(premise)));
    let early = 0..start(premises, Part::Lower);
    drop_needless(premises, early, &mut can_drop);
    for (side, next) in [(Part::Lower, Part::Upper), (Part::Upper, Part::Sum)] {
        let side = start(premises, side)..start(premises, next);
        drop_front(premises, side, &mut can_drop);
    }
    let short = premises.len() <= ONE_BY_ONE;
    let rest = start(premises, if short { Part::Lower } else { Part::Sum })..premises.len();
    drop_needless(premises, rest, &mut can_drop);
    premises.sort_unstable_by_key(looseness);
    true
}

/// Orders the lower bounds of `x` from the loosest, then its upper bounds so, then the rest.
fn looseness(premise: &Literal) -> (u8, i64, Var) {
    match (premise.var, premise.op) {
        (Var::X(_), Op::Ge) => (0, premise.value, premise.var),
        (Var::X(_), _) => (1, -premise.value, premise.var),
        (Var::Sum | Var::Cost, _) => (2, premise.value, premise.var),
    }
}

/// Appends every bound of `before` that says anything.
pub(crate) fn push_bounds(before: Bounds<'_>, premises: &mut Vec<Literal>) {
    for (var, Interval { lo, hi }) in before.intervals() {
        premises.extend((lo > i64::MIN).then(|| var.at_least(lo)));
        premises.extend((hi < i64::MAX).then(|| var.at_most(hi)));
    }
}

//! Running a filter on a solver's domains, once or until nothing changes.

use super::Snapshot;
use crate::filters::balance::Balance;
use crate::filters::numeric::Numeric;
use crate::{Change, Error, Interval, Op, Strength, Var, Variables};

/// An algorithm weaker than bound consistency could creep towards its fixpoint. It is called again
/// until it has read about this many bounds, and at least `FEWEST_ROUNDS` times.
const MOST_READ: usize = 1 << 20;
const FEWEST_ROUNDS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    OneRound,
    Fixpoint,
}

/// Whether a filter that promises no fixpoint gets another round after a change.
fn goes_on(rounds: usize, n: usize, all_fixed: impl FnOnce() -> bool) -> bool {
    rounds <= FEWEST_ROUNDS.max(MOST_READ / (n + 2)) || all_fixed()
}

/// The entry of `list` at `index`, which is at most one past its end.
fn entry<T: Default>(list: &mut Vec<T>, index: usize) -> &mut T {
    if list.len() == index {
        list.push(T::default());
    }
    &mut list[index]
}

/// False is a failure.
pub(super) fn numeric(
    filter: &mut Numeric,
    variables: &impl Variables,
    until: Until,
    snapshot: &mut Snapshot,
) -> Result<bool, Error> {
    snapshot.start(true);
    let Snapshot { bounds, rounds, changes, crossed, .. } = snapshot;
    entry(bounds, 0).read(variables, true);
    let claim = (until == Until::Fixpoint).then(|| filter.filter.claim());
    loop {
        let (before, first) = (bounds[*rounds].view(), changes.len());
        let consistent = filter.narrow(&before)?;
        *rounds += 1;
        let Some(after) = consistent.then(|| filter.answer()) else { return Ok(false) };
        after.changes(before).for_each(|literal| {
            let change = if literal.op == Op::Ge { Change::AtLeast } else { Change::AtMost };
            changes.push(change(literal.var, literal.value));
        });
        let Some(claim) = claim.filter(|_| changes.len() > first) else { return Ok(true) };
        let strength = claim.for_sum(before.sum);

        let next = entry(bounds, *rounds);
        next.load(after);
        let mut moved_on = false;
        for change in &changes[first..] {
            let (var, wanted) = (change.var(), after.bounds(change.var()));
            let Some(left) = hull_within(variables, var, wanted) else {
                *crossed = changes
                    .iter()
                    .rfind(|last| last.var() == var)
                    .and_then(|last| last.literals().next());
                return Ok(false);
            };
            moved_on |= left != wanted;
            next.limit(var, left.lo.into(), left.hi.into());
        }
        let again =
            strength != Strength::Bounds && goes_on(*rounds, next.lo.len(), || next.lo == next.hi);
        if !moved_on && !again {
            return Ok(true);
        }
    }
}

/// The least and the greatest value of `var` within `range`.
fn hull_within(variables: &impl Variables, var: Var, range: Interval) -> Option<Interval> {
    let parts = variables.runs(var).map(|r| Interval::new(r.lo.max(range.lo), r.hi.min(range.hi)));
    parts.filter(|r| r.lo <= r.hi).reduce(|a, b| Interval::new(a.lo.min(b.lo), a.hi.max(b.hi)))
}

/// False is a failure.
pub(super) fn balance(
    filter: &mut Balance,
    variables: &impl Variables,
    until: Until,
    snapshot: &mut Snapshot,
) -> Result<bool, Error> {
    snapshot.start(false);
    let Snapshot { domains, rounds, changes, .. } = snapshot;
    entry(domains, 0).read(variables);
    let once = until == Until::OneRound || filter.claim().fixed_sum == Strength::Domain;
    loop {
        let (before, first) = (&domains[*rounds], changes.len());
        let after = filter.narrow(before)?;
        *rounds += 1;
        let Some(after) = after else { return Ok(false) };
        changes.extend(after.changes_by_run(before));
        let all_fixed = || after.x.iter().all(|runs| matches!(runs, [run] if run.lo == run.hi));
        if once || changes.len() == first || !goes_on(*rounds, after.len(), all_fixed) {
            return Ok(true);
        }
        entry(domains, *rounds).clone_from(after);
    }
}

//! From a case that shows a fault to a small one that shows the same kind.

mod calls;
pub(super) mod edit;

pub(super) use calls::keeping;

use super::Check;
use super::one_case::{Depth, TOO_MUCH_TROUBLE, examine};
use crate::generate::aim;
use crate::oracles::backtrack::unbounded;
use crate::{
    Case, Domain, Domains, Finding, Generator, Kind, MAX_VALUE, Relation, Report, Step, Subject,
    Var,
};
use edit::simpler;
use std::sync::Arc;
use std::time::Instant;

/// The work that one finding may take, in examinations of a small case.
const EFFORT: usize = 50_000;

/// What shrinking lowers, most important first.
pub(crate) fn size(case: &Case) -> [u128; 11] {
    let end = |value: i64| {
        if value == i64::MIN || value == i64::MAX {
            0
        } else {
            1 + u128::from(value.unsigned_abs())
        }
    };
    let magnitude =
        |domain: &Domain| domain.ranges().map(|(lo, hi)| end(lo) + end(hi)).sum::<u128>();
    let (x, constraint) = (&case.domains.x, &case.constraint);
    let extras = case.same.len() + constraint.over.len() + usize::from(case.root.is_some());
    let weights = constraint.weights.iter().flatten();
    let literals =
        case.dive.iter().map(|step| if let Step::Narrow(l) = step { end(l.value) } else { 0 });
    let (items, numbers) = calls::size(case);
    [
        constraint.calls().len() as u128,
        x.len() as u128,
        case.dive.len() as u128,
        (extras + usize::from(constraint.weights.is_some())) as u128,
        items,
        x.iter().map(Domain::size).sum(),
        x.iter().map(magnitude).sum(),
        numbers,
        weights.chain(&constraint.scale).chain(&constraint.over).map(|&value| end(value)).sum(),
        magnitude(&case.domains.sum) + magnitude(&case.domains.cost) + literals.sum::<u128>(),
        case.root.iter().flat_map(Domains::iter).map(|(_, domain)| domain.size()).sum(),
    ]
}

/// Where shrinking ends, besides at the smallest case.
pub(super) struct Limits<'a> {
    pub deadline: Option<Instant>,
    /// Whether a finding is known already.
    pub is_known: &'a dyn Fn(&Finding) -> bool,
    /// Whether a case may be tried in the place of another.
    pub may_try: fn(&Case, &Case) -> bool,
}

impl Limits<'_> {
    pub fn until(deadline: Option<Instant>) -> Self {
        Limits { deadline, is_known: &|_| false, may_try: |_, _| true }
    }
}

pub(super) fn shrink<S: Subject>(
    check: &Check,
    finding: Finding,
    make: &impl Fn() -> S,
    Limits { deadline, is_known, may_try }: Limits,
) -> Finding {
    let (kind, count) = (finding.kind, finding.count);
    let is_late = || deadline.is_some_and(|end| Instant::now() >= end);
    if kind == Kind::UnexpectedAnswer || is_known(&finding) || is_late() {
        return finding;
    }
    let (mut effort, mut trouble) = (0, 0);
    // `None` when the effort is spent.
    let mut attempt = |case: &Case| {
        if effort > EFFORT || trouble > 3 * TOO_MUCH_TROUBLE || is_late() {
            return None;
        }
        let mut report = Report::default();
        trouble += examine(
            check,
            &Arc::new(case.clone()),
            Depth::Shrinking(kind),
            &mut report,
            &mut make(),
        );
        effort += 1 + case.domains.x.len().pow(2) / 32 + 100 * report.undecided as usize;
        Some(report.findings.into_iter().find(|found| found.is_like(&finding)))
    };

    let mut best = match attempt(&finding.case) {
        Some(Some(again)) => again,
        Some(None) => return Finding { repeats: kind == Kind::OraclesDisagree, ..finding },
        None => return finding,
    };
    let (mut position, mut improved, mut streak) = (0, false, 0);
    let mut edits = simpler(&best.case);
    'search: while position < edits.len() || improved {
        if position >= edits.len() {
            (position, improved) = (0, false);
            continue;
        }
        for candidate in variants(&check.generator, &best.case, &edits[position]) {
            if !may_try(&candidate, &best.case) {
                continue;
            }
            match attempt(&candidate) {
                None => break 'search,
                Some(Some(found)) if size(&found.case) < size(&best.case) => {
                    (edits, improved) = (simpler(&found.case), true);
                    let has_fewer_calls =
                        found.case.constraint.calls().len() < best.case.constraint.calls().len();
                    best = found;
                    if is_known(&best) {
                        break 'search;
                    }
                    // The edits before this one take longer strides. If only short ones work, the
                    // others get their turn before it crawls on.
                    streak = (streak + 1) % 16;
                    position = match streak {
                        _ if has_fewer_calls => 0,
                        0 => position + 8,
                        _ => position.saturating_sub(2),
                    };
                    continue 'search;
                }
                Some(_) => {}
            }
        }
        position += 1;
    }
    Finding { count, ..best }
}

/// The valid and smaller forms of an edit of `old`: as it is, and with the cost as far from the
/// point of failure as it was.
pub(crate) fn variants(generator: &Generator, old: &Case, edit: &Case) -> Vec<Case> {
    let mut variants = vec![edit.clone()];
    let cost = &old.domains.cost;
    let below = old.constraint.relation == Relation::AtLeast;
    let bound = if below { cost.lo() } else { cost.hi() };
    if edit.domains.cost == *cost
        && old.has(Var::Cost)
        && ![i64::MIN, i64::MAX].contains(&bound)
        && is_valid(edit)
        && let Some(before) = aim(&old.constraint, &old.domains)
        && let Some(after) = aim(&edit.constraint, &edit.domains)
    {
        let slack = bound.saturating_sub(before);
        let in_proportion = i128::from(slack) * i128::from(after) / i128::from(before.max(1));
        for slack in [slack, in_proportion.try_into().unwrap_or(slack), slack.signum()] {
            let bound = after.saturating_add(slack);
            let mut aimed = edit.clone();
            aimed.domains.cost = match below {
                _ if cost.is_fixed() => Domain::fixed(bound),
                true => Domain::range(bound, cost.hi().max(bound)),
                false => Domain::range(cost.lo().min(bound).min(0), bound),
            };
            if !variants.contains(&aimed) {
                variants.push(aimed);
            }
        }
    }
    for case in &mut variants {
        case.root = case.root.take().map(|root| {
            root.map(|var, wide| {
                let both = wide.union(&case.domains[var]);
                if wide.has_holes() { both } else { both.hull() }
            })
        });
    }
    let confined = generator.allows(old);
    variants.retain(|case| {
        is_valid(case)
            && stays_bounded(old, case)
            && size(case) < size(old)
            && (!confined || generator.allows(case))
    });
    variants
}

/// A variable that was declared without bounds has some, or is still computed from others.
fn stays_bounded(old: &Case, new: &Case) -> bool {
    let searched = |case: &Case| {
        let widest =
            case.domains.x.iter().filter(|&domain| domain.size() > MAX_VALUE as u128).count();
        widest - unbounded(case.constraint.calls(), &case.domains.x).len()
    };
    old.constraint.calls().is_empty() || searched(new) <= searched(old)
}

fn is_valid(case: &Case) -> bool {
    let limits = Domain::range(-MAX_VALUE, MAX_VALUE);
    let valid = |domains: &Domains| {
        !domains.any_empty()
            && domains.x.iter().all(|domain| domain.is_subset(&limits))
            && case.same.iter().all(|&(i, j)| domains.x[i] == domains.x[j])
            && case.constraint.calls().iter().all(|call| call.validate(&domains.x, true).is_ok())
    };
    case.constraint.arity().contains(&case.domains.x.len())
        && case.constraint.over.iter().all(|&value| limits.contains(value))
        && valid(&case.domains)
        && case.root.as_ref().is_none_or(valid)
}

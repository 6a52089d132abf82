//! Whether the solutions that a search has listed are right.

use super::enumerate::each_solution;
use crate::{Answer, Budget, Case, Enumerate, Status, Undecided};
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// What is wrong with a list of solutions.
pub(crate) enum Flaw {
    /// It has this assignment, which is no solution.
    False(Vec<i64>),
    /// It lacks this solution.
    Lost(Vec<i64>),
    /// Its best has the objective `claimed`, and `optimum` is the best of all.
    Beaten { claimed: i128, optimum: Vec<i64> },
}

/// The first flaw in the answer of a search. A failure lists nothing.
pub(crate) fn flaw(
    case: &Case,
    answer: &Answer,
    budget: Budget,
) -> Result<Option<Flaw>, Undecided> {
    let Case { constraint, domains, .. } = case;
    let listed = answer.solutions.as_deref().unwrap_or_default();
    if let Some(x) = listed.iter().find(|x| !constraint.is_solution(domains, x)) {
        return Ok(Some(Flaw::False(x.clone())));
    }
    if answer.incomplete && answer.status != Status::Fail {
        return Err(Undecided::Unsupported);
    }
    if let Some(goal) = &case.goal
        && let Some(claimed) = listed.iter().min_by_key(|x| goal.badness(x))
    {
        let optimum =
            Enumerate.optimum(case, budget)?.filter(|x| goal.badness(x) < goal.badness(claimed));
        return Ok(optimum.map(|optimum| Flaw::Beaten { claimed: goal.value(claimed), optimum }));
    }
    let listed: FxHashSet<_> = listed.iter().map(Vec::as_slice).collect();
    each_solution(constraint, domains, budget, |x, _| {
        match listed.contains(x) || !case.respects_same(x) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(Flaw::Lost(x.to_vec())),
        }
    })
}

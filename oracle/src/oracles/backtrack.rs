//! Enumeration for calls. Variables get their values in turn, each call is tested as soon as it has
//! all of them, and a call's result is computed from its other arguments. Nothing is propagated.
//!
//! For `int_times(x0, x1, x2), int_le(x0, x3)` the turns are x0, x1, x2 (computed, then `int_times`
//! is tested) and x3 (then `int_le` is tested). So the width of x2 costs nothing.

use crate::model::call::Evaluator;
use crate::{Arg, Budget, Call, Domain, Undecided};
use std::ops::ControlFlow;

struct Turn {
    var: usize,
    /// The call that computes it, and the position of its result.
    source: Option<(usize, usize)>,
    /// The calls that have all their values after this turn.
    tests: Vec<usize>,
}

pub(crate) struct Plan<'a> {
    calls: &'a [Call],
    /// The calls without a variable.
    constant: Vec<usize>,
    turns: Vec<Turn>,
}

impl<'a> Plan<'a> {
    pub fn new(calls: &'a [Call], n: usize) -> Self {
        // A result that waits for a later call's result is searched for instead: so there is no cycle.
        let mut sources = vec![None; n];
        let mut used = vec![false; n];
        for (index, call) in calls.iter().enumerate() {
            if let Some((position, var)) = call.result().filter(|&(_, var)| !used[var]) {
                sources[var] = Some((index, position));
            }
            call.vars().for_each(|var| used[var] = true);
        }

        let mut plan = Plan { calls, constant: Vec::new(), turns: Vec::with_capacity(n) };
        let mut turn_of = vec![None; n];
        let mut place = |turns: &mut Vec<Turn>, var: usize| {
            *turn_of[var].get_or_insert_with(|| {
                turns.push(Turn { var, source: sources[var], tests: Vec::new() });
                turns.len() - 1
            })
        };
        for (index, call) in calls.iter().enumerate() {
            let (searched, computed): (Vec<_>, Vec<_>) =
                call.vars().partition(|&var| sources[var].is_none());
            let turns = searched.into_iter().chain(computed).map(|var| place(&mut plan.turns, var));
            match turns.max() {
                Some(last) => plan.turns[last].tests.push(index),
                None => plan.constant.push(index),
            }
        }
        (0..n).for_each(|var| _ = place(&mut plan.turns, var));
        plan
    }

    /// The variables that are computed, each after those that it needs.
    pub fn computed(&self) -> impl Iterator<Item = usize> {
        self.turns.iter().filter(|turn| turn.source.is_some()).map(|turn| turn.var)
    }

    /// An upper bound on the work, in the steps of a [`Budget`].
    pub fn steps(&self, x: &[Domain]) -> u128 {
        let size = |arg: &Arg| match arg {
            Arg::Rows(rows) => rows.len(),
            _ => 3 * arg.items().unwrap_or_default().len(),
        };
        let each = 20 + self.calls.iter().flat_map(|call| &call.args).map(size).sum::<usize>();
        let searched = self.turns.iter().filter(|turn| turn.source.is_none());
        searched.fold(each as u128, |steps, turn| steps.saturating_mul(x[turn.var].size()))
    }

    /// Calls `visit` with each solution within the non-empty `domains`, until it breaks.
    pub fn run<T>(
        &self,
        domains: &[Domain],
        budget: Budget,
        mut visit: impl FnMut(&[i64]) -> ControlFlow<T>,
    ) -> Result<Option<T>, Undecided> {
        let mut calls: Vec<_> = self.calls.iter().map(Evaluator::new).collect();
        let mut x = vec![0; domains.len()];
        if !self.constant.iter().all(|&call| calls[call].holds(&x)) {
            return Ok(None);
        }
        // The turn at `depth` takes its first value if it is `fresh`, and otherwise its next.
        let (mut depth, mut fresh) = (0, true);
        for tried in 1u64.. {
            if tried % 65_536 == 0 {
                budget.time_left()?;
            }
            let value = match self.turns.get(depth) {
                None => match visit(&x) {
                    ControlFlow::Break(result) => return Ok(Some(result)),
                    ControlFlow::Continue(()) => None,
                },
                Some(&Turn { var, source: Some((call, position)), .. }) => {
                    let result = fresh.then(|| calls[call].result(position, &x)).flatten();
                    result.filter(|&value| domains[var].contains(value))
                }
                Some(&Turn { var, .. }) if fresh => Some(domains[var].lo()),
                Some(&Turn { var, .. }) => domains[var].first_from(x[var] + 1),
            };
            match value {
                Some(value) => {
                    x[self.turns[depth].var] = value;
                    fresh = self.turns[depth].tests.iter().all(|&call| calls[call].holds(&x));
                    depth += usize::from(fresh);
                }
                None if depth == 0 => break,
                None => (depth, fresh) = (depth - 1, false),
            }
        }
        Ok(None)
    }
}

/// The variables that a model declares without bounds: computed ones that may take any value.
pub(crate) fn unbounded(calls: &[Call], x: &[Domain]) -> Vec<usize> {
    Plan::new(calls, x.len()).computed().filter(|&var| x[var] == Domain::WIDEST).collect()
}

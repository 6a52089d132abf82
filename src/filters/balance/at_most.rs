//! `balance_star` is at most a limit: the two windows of Bessiere et al. (2014), Algorithm 1.
//!
//! Domain-consistent without weights. The evenest assignment has loads from `least` to `most`.
//! Moving one variable takes each of the two at most one further, so a value has a support if and
//! only if it has one in a window as wide as the limit that starts at `least` or just below.

use super::components::Components;
use super::flow::Flow;
use super::graph::{Graph, MAX_CELLS};
use super::rows::{Problem, REST, Surviving, Tally, cells_of};
use crate::Interval;
use crate::filters::paths::Path;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct AtMost {
    upper: Components,
    lower: Components,
    graph: Graph,
    tally: Tally,
}

impl AtMost {
    /// Takes note that these variables have new rows.
    pub fn read(&mut self, problem: Problem<'_>, changed: Range<usize>) {
        if problem.cells.len() <= MAX_CELLS {
            self.graph.read(problem.rows, changed);
        }
    }

    /// Finds the evenest assignment, and returns its least and its greatest load.
    pub fn even_out(&mut self, problem: Problem<'_>, flow: &mut Flow) -> Interval {
        if problem.cells.len() <= MAX_CELLS {
            self.graph.even_out(problem, flow)
        } else {
            flow.even_out(problem)
        }
    }

    /// Removes the values without support. `flow` is evened out to `loads`, within the limit.
    ///
    /// Rests on `two_windows_from_evenest` and `slack_of_two_supports_all` in `proofs/Windows.v`.
    pub fn filter(
        &mut self,
        problem: Problem<'_>,
        flow: &mut Flow,
        loads: Interval,
        limit: i64,
        kept: &mut Surviving,
    ) {
        let AtMost { upper, lower, graph, .. } = self;
        let (assignment, rows) = (&mut flow.assignment, problem.rows);
        let slack = limit - (loads.hi - loads.lo);
        if slack >= 2 {
            Path::AllSupported.take();
            return;
        } else if problem.cells.len() <= MAX_CELLS {
            Path::Bits.take();
            return graph.filter(rows, assignment, loads, slack, kept);
        }
        Path::Components.take();
        upper.find(assignment, rows, |_| Interval::new(loads.lo, loads.hi + slack));
        if upper.is_single() {
            return;
        }
        if slack == 0 {
            kept.retain(rows, |var, cell| upper.verdict(assignment, var, cell));
            return;
        }
        lower.find(assignment, rows, |_| Interval::new(loads.lo - 1, loads.hi));
        if !lower.is_single() {
            kept.retain(rows, |var, cell| match upper.verdict(assignment, var, cell) {
                (true, end) => (true, end),
                (false, end) => {
                    let (stays, lower_end) = lower.verdict(assignment, var, cell);
                    (stays, end.min(lower_end))
                }
            });
        }
    }

    /// What the flow misses by splitting weights: a variable does not go where its whole weight
    /// would be too much, and goes where the others would be too little.
    pub fn filter_whole_weights(
        &mut self,
        problem: Problem<'_>,
        loads: Interval,
        limit: i64,
        kept: &mut Surviving,
    ) {
        let (cells, total) = (problem.cells.len() as i128, i128::from(problem.total));
        // All other loads are within the limit of any one, and they add up to the total.
        let others = (cells - 1) * i128::from(limit);
        let most = (loads.lo + limit).min(((total + others) / cells) as i64);
        let least = (loads.hi - limit).max(-((others - total).div_euclid(cells) as i64));
        self.tally.count(problem);
        let Tally { fixed, possible } = &self.tally;
        let room = fixed.iter().map(|load| most - load);
        let harmless = room.chain(possible.iter().map(|load| load - least)).min().unwrap_or(0);
        let (mut current, mut needed_at) = (None, [None; 2]);
        kept.retain(problem.rows, |var, cell| {
            let weight = problem.weight(var);
            if weight <= harmless || problem.fixed(var).is_some() {
                return (true, REST);
            }
            if current.replace(var) != Some(var) {
                let mut needy =
                    cells_of(&problem.rows[var]).filter(|&c| possible[c] - weight < least);
                needed_at = [needy.next(), needy.next()];
            }
            let free = needed_at.iter().flatten().all(|&needy| needy == cell);
            (free && fixed[cell] + weight <= most, cell + 1)
        });
    }
}

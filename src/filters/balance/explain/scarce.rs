//! Why `balance` exceeds a limit: a crowded set of values, and a scarce set of used ones.
//!
//! If k variables are confined to s values, one of those is taken at least k / s times. If only k
//! variables can take any of s values that are all used, one of those is taken at most k / s times.
//! A value is known to be used by a variable that is fixed to it.

use super::premises::{Premises, Writer};
use crate::filters::balance::flow::Flow;
use crate::filters::balance::rows::{CellSet, Problem, Tally};
use crate::{Interval, Var};

#[derive(Clone, Debug, Default)]
pub struct Scarce {
    tally: Tally,
    flow: Flow,
    /// The cells outside the scarce set, and those of the crowded set.
    sets: [CellSet; 2],
    excluded: Vec<Interval>,
    /// The variables that a set confines, each after the number of literals that say so.
    confined: Vec<(i64, usize)>,
}

impl Scarce {
    /// If two such sets are more than `limit` apart, appends the premises on `x` that say so.
    pub fn explain(
        &mut self,
        problem: Problem<'_>,
        limit: i64,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) -> bool {
        let (rows, cells, n) = (problem.rows, problem.cells.len(), problem.total);
        let Scarce { tally, flow, sets: [plenty, crowded], .. } = self;
        tally.count(problem);
        let is_used = |cell: usize| tally.fixed[cell] > 0;
        let Some(rarest) =
            (0..cells).filter(|&cell| is_used(cell)).min_by_key(|&cell| tally.possible[cell])
        else {
            return false;
        };
        let mut least = tally.possible[rarest];
        plenty.assign(cells, |cell| cell != rarest);
        flow.assignment.restart(problem);
        // Each attempt that fails leaves a scarcer set.
        let is_crowded = |flow: &mut Flow, least: i64| {
            !flow.lower_to(rows, |cell| (least + limit.min(n)) * problem.cells.width(cell))
        };
        while !is_crowded(flow, least) {
            let target = |cell| if is_used(cell) { least } else { 0 };
            if flow.raise_to(rows, target) {
                return false;
            }
            flow.search(rows, |cell, load| load > target(cell));
            plenty.assign(cells, |cell| flow.reached(cell) || !is_used(cell));
            least = (n - flow.reached_load().0) / (cells - plenty.len()) as i64;
        }
        // The loads that cannot come down, and all that they lead to. One such load is enough.
        let too_high =
            |cell: usize| flow.load()[cell] > (least + limit) * problem.cells.width(cell);
        let fullest =
            (0..cells).filter(|&cell| too_high(cell)).max_by_key(|&cell| tally.fixed[cell]);
        flow.search(rows, |cell, _| Some(cell) == fullest);
        crowded.assign(cells, |cell| flow.reached(cell));

        let values: i64 = (0..cells)
            .filter(|&cell| crowded.contains(cell))
            .map(|cell| problem.cells.width(cell))
            .sum();
        let scarce = (cells - plenty.len()) as i64;
        let Scarce { tally, sets: [plenty, crowded], excluded, confined, .. } = self;
        for var in 0..rows.len() {
            let is_witness = |&cell: &usize| !plenty.contains(cell) && tally.fixed[cell] > 0;
            if let Some(cell) = problem.fixed(var).filter(is_witness) {
                tally.fixed[cell] = 0;
                problem.cells.outside(|other| other == cell, excluded);
                writer.exclude(Var::X(var), excluded, premises);
            }
        }
        for (set, count) in
            [(plenty, n - (scarce * (least + 1) - 1)), (crowded, values * (least + limit) + 1)]
        {
            problem.cells.outside(|cell| set.contains(cell), excluded);
            let inside = (0..rows.len()).filter(|&var| set.covers(&rows[var]));
            confined.clear();
            confined.extend(inside.map(|var| (writer.price(Var::X(var), excluded), var)));
            confined.sort_unstable();
            for &(_, var) in &confined[..count.max(0) as usize] {
                writer.exclude(Var::X(var), excluded, premises);
            }
        }
        true
    }
}

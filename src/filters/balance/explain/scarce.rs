//! Why `balance` exceeds a limit: a crowded set of values, and a scarce set of used ones.
//!
//! If k variables are confined to s values, one of those is taken at least k / s times. If only k
//! variables can take any of s values that are all used, one of those is taken at most k / s times.
//! A value is known to be used by a variable that is fixed to it, or that is assumed to take it.

use super::premises::{Premises, Writer};
use crate::filters::balance::flow::Flow;
use crate::filters::balance::rows::{CellSet, Problem, Tally, cells_of, holds};
use crate::model::{arith::div_ceil, sets};
use crate::{Domains, Interval, Var};

const PLENTY: usize = 0;
const CROWDED: usize = 1;

#[derive(Clone, Debug, Default)]
pub struct Scarce {
    tally: Tally,
    flow: Flow,
    /// The cells outside the scarce set, and those of the crowded set.
    sets: [CellSet; 2],
    excluded: Vec<Interval>,
    /// The values that [`Scarce::explain_rare`] has ruled out.
    pub rare: Vec<Interval>,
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
        let Scarce { tally, flow, sets: [plenty, _], .. } = self;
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
        self.explain_crowd(problem, least + limit, writer, premises);

        let Scarce { tally, sets: [plenty, _], excluded, .. } = self;
        for var in 0..rows.len() {
            let is_witness = |&cell: &usize| !plenty.contains(cell) && tally.fixed[cell] > 0;
            if let Some(cell) = problem.fixed(var).filter(is_witness) {
                tally.fixed[cell] = 0;
                problem.cells.outside(|other| other == cell, excluded);
                writer.exclude(Var::X(var), excluded, premises);
            }
        }
        let scarce = (cells - plenty.len()) as i64;
        self.confine(problem, PLENTY, n - (scarce * (least + 1) - 1), writer, premises);
        true
    }

    /// Finds the values of the variable `index` of `trial` that so few variables have that a crowded set is
    /// more than `limit` above them. If there are any, appends the premises on `x` that say so.
    pub fn explain_rare(
        &mut self,
        problem: Problem<'_>,
        limit: i64,
        (trial, index): (&Domains, usize),
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) -> bool {
        let (rows, cells) = (problem.rows, problem.cells);
        let Scarce { tally, flow, rare, excluded, .. } = self;
        tally.count(problem);
        flow.assignment.restart(problem);
        // Each attempt that fails leaves a set of cells whose mean load is the next one to try.
        let mut most = 1;
        while !flow.lower_to(rows, |cell| most * cells.width(cell)) {
            let reached = (0..cells.len()).filter(|&cell| flow.reached(cell));
            most = div_ceil(flow.reached_load().0, reached.map(|cell| cells.width(cell)).sum());
        }
        let is_rare = |cell| tally.possible[cell] < most - limit && holds(&rows[index], cell);
        let counts = cells_of(&rows[index]).filter(|&cell| is_rare(cell));
        let Some(least) = counts.map(|cell| tally.possible[cell]).max() else { return false };
        cells.outside(|cell| !is_rare(cell), rare);
        for var in (0..rows.len()).filter(|&var| var != index) {
            sets::assign(excluded, sets::difference(rare, trial.x(var)));
            writer.exclude(Var::X(var), excluded, premises);
        }
        flow.lower_to(rows, |cell| (least + limit) * cells.width(cell));
        self.explain_crowd(problem, least + limit, writer, premises);
        true
    }

    /// Appends why some value is taken more than `most` times, to which the flow has failed to lower.
    fn explain_crowd(
        &mut self,
        problem: Problem<'_>,
        most: i64,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) {
        let (Scarce { tally, flow, sets: [_, crowded], .. }, cells) = (&mut *self, problem.cells);
        // The loads that cannot come down, and all that they lead to. One such load is enough.
        let too_high =
            (0..cells.len()).filter(|&cell| flow.load()[cell] > most * cells.width(cell));
        let fullest = too_high.max_by_key(|&cell| tally.fixed[cell]);
        flow.search(problem.rows, |cell, _| Some(cell) == fullest);
        crowded.assign(cells.len(), |cell| flow.reached(cell));
        let inside = (0..cells.len()).filter(|&cell| crowded.contains(cell));
        let values: i64 = inside.map(|cell| cells.width(cell)).sum();
        self.confine(problem, CROWDED, values * most + 1, writer, premises);
    }

    /// Confines to one of the sets the `count` variables that take the fewest literals.
    fn confine(
        &mut self,
        problem: Problem<'_>,
        set: usize,
        count: i64,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) {
        let Scarce { sets, excluded, confined, .. } = self;
        let set = &sets[set];
        problem.cells.outside(|cell| set.contains(cell), excluded);
        let inside = (0..problem.rows.len()).filter(|&var| set.covers(&problem.rows[var]));
        confined.clear();
        confined.extend(inside.map(|var| (writer.price(Var::X(var), excluded), var)));
        confined.sort_unstable();
        for &(_, var) in &confined[..count.max(0) as usize] {
            writer.exclude(Var::X(var), excluded, premises);
        }
    }
}

//! `balance` or `balance_star` is at least a limit. Domain-consistent, with weights too, in O(nm).
//!
//! Theorem 3 of Bessiere et al. (2014) runs a flow for every pair of a most and a least used value.
//! None is needed: the gap is widest when all variables that can take the first, the *top*, do so,
//! and all that can avoid the second do so. Under `balance` the second must be used, so it is either
//! the value of a fixed variable, or a *fresh* one, which one variable *opens*.

use super::rows::{CellSet, Problem, REST, Surviving, Tally, accumulate, holds, refill};

#[derive(Clone, Debug, Default)]
pub struct AtLeast {
    pub tally: Tally,
    /// The three cells of least fixed weight, fresh ones aside: enough to pass over any two.
    lightest: Vec<usize>,
    fresh: CellSet,
    /// How many variables have a fresh cell.
    openers: i64,
    /// For each cell, how many of them have it.
    openers_with: Vec<i64>,
    /// For each cell, how many of them have no other fresh cell.
    openers_only: Vec<i64>,
    /// The cells that reach the limit as the top.
    tops: Vec<usize>,
}

/// All that matters about the value that a variable is given, apart from the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    Top,
    /// The cell at this rank of `lightest`.
    Light(usize),
    Fresh,
    Other,
}

/// The values that are not the top.
const KINDS: [Value; 5] =
    [Value::Light(0), Value::Light(1), Value::Light(2), Value::Fresh, Value::Other];

/// A variable that is not fixed, about to be given a value. The default is no variable.
#[derive(Clone, Copy, Debug, Default)]
struct Mover {
    weight: i64,
    has_top: bool,
    fresh_cells: usize,
}

impl AtLeast {
    /// The greatest measure of any assignment.
    pub fn greatest(&mut self, problem: Problem<'_>) -> i64 {
        let cells = problem.cells.len();
        self.tally.count(problem);
        let fixed = &self.tally.fixed;
        self.fresh.assign(cells, |cell| !problem.star && fixed[cell] == 0);
        self.lightest.clear();
        for cell in (0..cells).filter(|&cell| !self.fresh.contains(cell)) {
            let rank = self.lightest.partition_point(|&other| fixed[other] <= fixed[cell]);
            self.lightest.insert(rank, cell);
            self.lightest.truncate(3);
        }
        self.count_openers(problem);
        (0..cells).map(|top| self.gap(top, Mover::default(), Value::Other)).max().unwrap_or(0)
    }

    fn count_openers(&mut self, problem: Problem<'_>) {
        self.openers = 0;
        refill(&mut self.openers_with, problem.cells.len() + 1, 0);
        refill(&mut self.openers_only, problem.cells.len(), 0);
        if problem.star {
            return;
        }
        for row in problem.rows.iter() {
            let Some(first) = self.fresh.first(row) else { continue };
            self.openers += 1;
            self.openers_only[first] += i64::from(self.fresh.count(row) == 1);
            for span in row {
                self.openers_with[span.start] += 1;
                self.openers_with[span.end] -= 1;
            }
        }
        accumulate(&mut self.openers_with);
    }

    /// The widest gap between the load of `top` and another, once `mover` has `value`.
    fn gap(&self, top: usize, mover: Mover, value: Value) -> i64 {
        let lost = if mover.has_top && value != Value::Top { mover.weight } else { 0 };
        let most = self.tally.possible[top] - lost;
        let mut least = if value == Value::Fresh { most.min(1) } else { most };
        for (rank, &cell) in self.lightest.iter().enumerate().filter(|&(_, &cell)| cell != top) {
            let gained = if value == Value::Light(rank) { mover.weight } else { 0 };
            least = least.min(self.tally.fixed[cell] + gained);
        }
        let opens = mover.fresh_cells > usize::from(mover.has_top && self.fresh.contains(top));
        if self.openers - self.openers_with[top] > i64::from(opens && !mover.has_top) {
            least = least.min(1);
        } else if self.openers - self.openers_only[top] > i64::from(opens) {
            // The opener is taken from the top, which costs one more.
            least = least.min(2);
        }
        most - least
    }

    /// Removes the values without support, after [`greatest`](Self::greatest) reached the limit.
    pub fn filter(&mut self, problem: Problem<'_>, limit: i64, kept: &mut Surviving) {
        if limit <= 0 {
            return;
        }
        self.tops.clear();
        for top in 0..problem.cells.len() {
            if self.gap(top, Mover::default(), Value::Other) >= limit {
                self.tops.push(top);
            }
        }
        let (mut current, mut fresh_cells, mut witnesses) = (None, 0, [[None; 2]; KINDS.len()]);
        kept.retain(problem.rows, |var, cell| {
            if problem.fixed(var).is_some() {
                return (true, REST);
            }
            let (row, first) = (&problem.rows[var], current.replace(var) != Some(var));
            if first {
                fresh_cells = self.fresh.count(row);
            }
            let reaches = |top, value| {
                let has_top = holds(row, top);
                self.gap(top, Mover { weight: problem.weight(var), has_top, fresh_cells }, value)
                    >= limit
            };
            if first {
                // Two tops for each kind of value: one of them is not the value itself.
                witnesses = KINDS.map(|kind| {
                    let mut tops = self.tops.iter().copied().filter(|&top| reaches(top, kind));
                    [tops.next(), tops.next()]
                });
                let safe = |top| !holds(row, top) || reaches(top, Value::Top);
                if witnesses.iter().all(|[one, two]| two.is_some() || one.is_some_and(safe)) {
                    return (true, REST);
                }
            }
            let (fresh, other) = (witnesses[3], witnesses[4]);
            let tops = match self.lightest.iter().position(|&light| light == cell) {
                Some(rank) => witnesses[rank],
                None if self.fresh.contains(cell) => fresh,
                None => other,
            };
            if tops.iter().flatten().any(|&top| top != cell) || reaches(cell, Value::Top) {
                (true, cell + 1)
            } else if other[0].is_none() && (fresh_cells == 0 || fresh[0].is_none()) {
                (false, self.next_special(cell))
            } else {
                (false, cell + 1)
            }
        });
    }

    /// The first cell after this one that is a top or among the lightest.
    fn next_special(&self, cell: usize) -> usize {
        let top = self.tops.get(self.tops.partition_point(|&top| top <= cell));
        let light = self.lightest.iter().filter(|&&light| light > cell);
        light.chain(top).copied().min().unwrap_or(REST)
    }
}

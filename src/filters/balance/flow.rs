//! Moving weight between cells along augmenting paths.
//!
//! A cell *leads to* another if a variable that lies on the first has the second in its row. Paths
//! are found by Dinic's blocking flows, whose number does not depend on the weights. Spans are
//! never listed: a search jumps over the cells that it is done with.

use super::assignment::{Assignment, NONE};
use super::rows::{Problem, Rows};
use crate::Interval;
use crate::model::arith::div_ceil;

#[derive(Clone, Debug, Default)]
pub struct Flow {
    pub assignment: Assignment,
    /// The cells that the last search reached, layer by layer.
    queue: Vec<usize>,
    /// Where each layer ends in `queue`.
    layers: Vec<usize>,
    unreached: Remaining,
    /// The positions in `queue` from which a path may still be found.
    alive: Remaining,
    /// For each cell, the first share on it that may still lead to the next layer.
    cursor: Vec<usize>,
    path: Vec<usize>,
}

impl Flow {
    pub fn load(&self) -> &[i64] {
        &self.assignment.load
    }

    /// Makes the greatest load as small and the least as large as they can be, which one assignment
    /// does at once, and returns the two.
    pub fn even_out(&mut self, problem: Problem<'_>) -> Interval {
        let cells = problem.cells.len() as i64;
        // Each attempt that fails leaves a set of cells whose mean load is the next one to try.
        let mut most = div_ceil(problem.total, cells);
        while !self.lower_to(problem.rows, |_| most) {
            let (load, count) = self.reached_load();
            most = div_ceil(load, count);
        }
        let mut least = problem.total / cells;
        while !self.raise_to(problem.rows, |_| least) {
            let (load, count) = self.reached_load();
            least = (problem.total - load) / (cells - count);
        }
        Interval::new(least, most)
    }

    /// Tries to bring every load within its window.
    pub fn fit(&mut self, rows: &Rows, window: impl Fn(usize) -> Interval) -> bool {
        self.lower_to(rows, |cell| window(cell).hi) && self.raise_to(rows, |cell| window(cell).lo)
    }

    /// Tries to bring every load down to its target.
    pub fn lower_to(&mut self, rows: &Rows, target: impl Fn(usize) -> i64) -> bool {
        !self.shift(rows, target).0
    }

    /// Tries to bring every load up to its target.
    pub fn raise_to(&mut self, rows: &Rows, target: impl Fn(usize) -> i64) -> bool {
        !self.shift(rows, target).1
    }

    /// Moves all that it can from cells above their target to cells below theirs, and tells whether
    /// some are still above, and some still below. If both, the last search was from those above.
    fn shift(&mut self, rows: &Rows, target: impl Fn(usize) -> i64) -> (bool, bool) {
        loop {
            let (mut above, mut below) = (false, false);
            for (cell, &load) in self.load().iter().enumerate() {
                above |= load > target(cell);
                below |= load < target(cell);
            }
            if !(above && below) {
                return (above, below);
            }
            self.search(rows, |cell, load| load > target(cell));
            let Some(last) = self.queue.iter().rposition(|&c| self.load()[c] < target(c)) else {
                return (true, true);
            };
            self.layers.truncate(self.layers.partition_point(|&end| end <= last) + 1);
            self.block(rows, &target);
        }
    }

    /// Finds the cells that the sources, picked by cell and load, lead to in any number of steps.
    pub fn search(&mut self, rows: &Rows, source: impl Fn(usize, i64) -> bool) {
        let Flow { assignment, queue, layers, unreached, .. } = self;
        let cells = assignment.load.len();
        unreached.reset(cells);
        layers.clear();
        queue.clear();
        queue.extend((0..cells).filter(|&cell| source(cell, assignment.load[cell])));
        queue.iter().for_each(|&cell| unreached.remove(cell));
        let mut done = 0;
        while done < queue.len() {
            let end = queue.len();
            layers.push(end);
            for at in done..end {
                let mut id = assignment.head[queue[at]];
                while id != NONE && queue.len() < cells {
                    for span in &rows[assignment.shares[id].var] {
                        let mut cell = unreached.first_from(span.start);
                        while cell < span.end {
                            queue.push(cell);
                            unreached.remove(cell);
                            cell = unreached.first_from(cell + 1);
                        }
                    }
                    id = assignment.shares[id].next;
                }
            }
            done = end;
        }
    }

    /// Whether the last search reached a cell.
    pub fn reached(&self, cell: usize) -> bool {
        !self.unreached.contains(cell)
    }

    /// The load and the number of the cells that the last search reached.
    pub fn reached_load(&self) -> (i64, i64) {
        (self.queue.iter().map(|&cell| self.load()[cell]).sum(), self.queue.len() as i64)
    }

    /// Augments along paths that descend the layers, until there is none.
    fn block(&mut self, rows: &Rows, target: &impl Fn(usize) -> i64) {
        for pair in self.layers.windows(2) {
            self.queue[pair[0]..pair[1]].sort_unstable();
        }
        self.alive.reset(self.queue.len());
        self.cursor.clone_from(&self.assignment.head);
        for source in 0..self.layers[0] {
            self.path.clear();
            self.path.push(source);
            while let Some(&at) = self.path.last() {
                let (first, last) = (self.queue[source], self.queue[at]);
                let excess = self.load()[first] - target(first);
                let room = target(last) - self.load()[last];
                if excess == 0 {
                    break;
                } else if room > 0 {
                    self.augment(excess.min(room));
                    self.path.truncate(1);
                } else if let Some(next) = self.advance(rows, last, self.path.len()) {
                    self.path.push(next);
                } else {
                    self.alive.remove(at);
                    self.path.pop();
                }
            }
        }
    }

    /// A live position in `layer` that `cell` leads to, by the share at its cursor.
    fn advance(&mut self, rows: &Rows, cell: usize, layer: usize) -> Option<usize> {
        let (start, end) = (self.layers[layer - 1], *self.layers.get(layer)?);
        while let Some(share) = self.assignment.shares.get(self.cursor[cell]) {
            let mut at = start;
            for span in &rows[share.var] {
                at += self.queue[at..end].partition_point(|&other| other < span.start);
                at = self.alive.first_from(at);
                if at >= end {
                    break;
                } else if self.queue[at] < span.end {
                    return Some(at);
                }
            }
            self.cursor[cell] = share.next;
        }
        None
    }

    /// Moves as much as it can, up to `limit`, along the path.
    fn augment(&mut self, limit: i64) {
        let Flow { assignment, queue, cursor, path, .. } = self;
        let carried = path.windows(2).map(|step| assignment.shares[cursor[queue[step[0]]]].amount);
        let amount = carried.fold(limit, i64::min);
        for step in path.windows(2) {
            let (from, to) = (queue[step[0]], queue[step[1]]);
            let (id, share) = (cursor[from], assignment.shares[cursor[from]]);
            if share.amount == amount {
                cursor[from] = share.next;
            }
            assignment.take(id, amount);
            assignment.add(share.var, to, amount);
        }
    }
}

/// The numbers below some length that were not removed, as a union-find forest.
#[derive(Clone, Debug, Default)]
struct Remaining(Vec<usize>);

impl Remaining {
    fn reset(&mut self, len: usize) {
        self.0.clear();
        self.0.extend(0..len + 1);
    }

    fn contains(&self, at: usize) -> bool {
        self.0[at] == at
    }

    fn remove(&mut self, at: usize) {
        self.0[at] = at + 1;
    }

    /// The first that remains from `at` on, or else the length.
    fn first_from(&mut self, mut at: usize) -> usize {
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }
}

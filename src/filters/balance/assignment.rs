//! An assignment of variables to cells, in which a variable's weight may be split among several.

use super::rows::{Problem, cells_of, holds, refill};
use std::ops::Range;

/// The end of a linked list.
pub const NONE: usize = usize::MAX;

/// How many of its cells a variable looks at to find a lightly loaded one.
const CANDIDATES: usize = 64;

/// The part of a variable's weight that lies on one cell.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub var: usize,
    pub cell: usize,
    pub amount: i64,
    /// The next share on the same cell.
    pub next: usize,
    previous: usize,
    /// The next share of the same variable.
    sibling: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub shares: Vec<Share>,
    /// The first share on each cell.
    pub head: Vec<usize>,
    /// The weight on each cell.
    pub load: Vec<i64>,
    /// As bits, modulo 64, the cells whose variables or their rows changed since this was cleared.
    pub touched: u64,
    /// The first share of each variable.
    first: Vec<usize>,
    unused: Vec<usize>,
}

impl Assignment {
    /// Assigns every variable afresh.
    pub fn restart(&mut self, problem: Problem<'_>) {
        self.shares.clear();
        self.unused.clear();
        self.touched = u64::MAX;
        refill(&mut self.head, problem.cells.len(), NONE);
        refill(&mut self.load, problem.cells.len(), 0);
        refill(&mut self.first, problem.rows.len(), NONE);
        // Fixed variables go first: the others then avoid their cells, and precede them in the lists.
        for var in (0..problem.rows.len()).filter(|&var| problem.weight(var) > 0) {
            if let Some(cell) = problem.fixed(var) {
                self.add(var, cell, problem.weight(var));
            }
        }
        self.repair(problem, 0..problem.rows.len());
    }

    /// Reassigns those of `vars` that are not within their rows. An empty row is left unassigned.
    pub fn repair(&mut self, problem: Problem<'_>, vars: Range<usize>) {
        for var in vars {
            let row = &problem.rows[var];
            if self.first[var] != NONE && self.cells_of(var).all(|cell| holds(row, cell)) {
                self.touched |= self.cells_of(var).fold(0, |bits, cell| bits | 1 << (cell % 64));
                continue;
            }
            while self.first[var] != NONE {
                self.take(self.first[var], self.shares[self.first[var]].amount);
            }
            let lightest = cells_of(row).take(CANDIDATES).min_by_key(|&cell| self.load[cell]);
            if let Some(cell) = lightest.filter(|_| problem.weight(var) > 0) {
                self.add(var, cell, problem.weight(var));
            }
        }
    }

    /// The cells that a variable lies on: none if its weight is 0.
    pub fn cells_of(&self, var: usize) -> impl Iterator<Item = usize> {
        let first = self.shares.get(self.first[var]);
        std::iter::successors(first, |share| self.shares.get(share.sibling)).map(|share| share.cell)
    }

    pub fn add(&mut self, var: usize, cell: usize, amount: i64) {
        self.load[cell] += amount;
        self.touched |= 1 << (cell % 64);
        let mut at = self.first[var];
        while let Some(share) = self.shares.get_mut(at) {
            if share.cell == cell {
                share.amount += amount;
                return;
            }
            at = share.sibling;
        }
        let (next, sibling) = (self.head[cell], self.first[var]);
        let share = Share { var, cell, amount, next, previous: NONE, sibling };
        let id = self.unused.pop().unwrap_or(self.shares.len());
        match self.shares.get_mut(id) {
            Some(slot) => *slot = share,
            None => self.shares.push(share),
        }
        if next != NONE {
            self.shares[next].previous = id;
        }
        (self.head[cell], self.first[var]) = (id, id);
    }

    /// Lessens a share, and unlinks it if nothing is left.
    pub fn take(&mut self, id: usize, amount: i64) {
        self.shares[id].amount -= amount;
        let Share { var, cell, amount: left, next, previous, sibling } = self.shares[id];
        self.load[cell] -= amount;
        self.touched |= 1 << (cell % 64);
        if left > 0 {
            return;
        }
        match previous {
            NONE => self.head[cell] = next,
            _ => self.shares[previous].next = next,
        }
        if next != NONE {
            self.shares[next].previous = previous;
        }
        if self.first[var] == id {
            self.first[var] = sibling;
        } else {
            let mut at = self.first[var];
            while self.shares[at].sibling != id {
                at = self.shares[at].sibling;
            }
            self.shares[at].sibling = sibling;
        }
        self.unused.push(id);
    }
}

//! Domains in terms of cells, which is what the algorithms work on.

use super::cells::Cells;
use crate::model::lists::Lists;

/// The cells from `start` up to `end`, which is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// Adds these cells, if any, to the row that starts at `spans[from]`.
    pub fn append_to(self, spans: &mut Vec<Span>, from: usize) {
        match spans[from..].last_mut() {
            _ if self.start >= self.end => {}
            Some(last) if last.end == self.start => last.end = self.end,
            _ => spans.push(self),
        }
    }
}

/// The *row* of a variable is the cells of its domain: sorted spans that do not touch.
pub type Rows = Lists<Span>;

pub fn holds(row: &[Span], cell: usize) -> bool {
    row.get(row.partition_point(|span| span.end <= cell)).is_some_and(|span| span.start <= cell)
}

pub fn cells_of(row: &[Span]) -> impl Iterator<Item = usize> {
    row.iter().flat_map(|span| span.start..span.end)
}

/// The variables of one call. There is at least one, and no row is empty.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub rows: &'a Rows,
    pub cells: &'a Cells,
    pub weights: Option<&'a [i64]>,
    /// The sum of the weights.
    pub total: i64,
    /// Whether unused values count, as in `balance_star`.
    pub star: bool,
}

impl Problem<'_> {
    pub fn weight(&self, var: usize) -> i64 {
        self.weights.map_or(1, |weights| weights[var])
    }

    /// The cell of a variable that has one value left.
    pub fn fixed(&self, var: usize) -> Option<usize> {
        match self.rows[var] {
            [Span { start, end }] if end == start + 1 && self.cells.width(start) == 1 => {
                Some(start)
            }
            _ => None,
        }
    }
}

/// For each cell, the weight that must take it and the weight that may.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub fixed: Vec<i64>,
    pub possible: Vec<i64>,
}

impl Tally {
    pub fn count(&mut self, problem: Problem<'_>) {
        refill(&mut self.fixed, problem.cells.len(), 0);
        refill(&mut self.possible, problem.cells.len() + 1, 0);
        for (var, row) in problem.rows.iter().enumerate() {
            let weight = problem.weight(var);
            if let Some(cell) = problem.fixed(var) {
                self.fixed[cell] += weight;
            }
            for span in row {
                self.possible[span.start] += weight;
                self.possible[span.end] -= weight;
            }
        }
        self.possible.pop();
        accumulate(&mut self.possible);
    }
}

/// A set of cells that tells in constant time how much of a span it holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CellSet {
    /// How many members lie before each cell, and before the end.
    before: Vec<usize>,
}

impl CellSet {
    pub fn assign(&mut self, cells: usize, member: impl Fn(usize) -> bool) {
        refill(&mut self.before, cells + 1, 0);
        for cell in 0..cells {
            self.before[cell + 1] = self.before[cell] + usize::from(member(cell));
        }
    }

    pub fn len(&self) -> usize {
        self.before.last().copied().unwrap_or(0)
    }

    pub fn contains(&self, cell: usize) -> bool {
        self.before[cell] < self.before[cell + 1]
    }

    /// How many cells of `row` are members.
    pub fn count(&self, row: &[Span]) -> usize {
        row.iter().map(|span| self.before[span.end] - self.before[span.start]).sum()
    }

    pub fn covers(&self, row: &[Span]) -> bool {
        row.iter().all(|s| self.before[s.end] - self.before[s.start] == s.end - s.start)
    }

    /// The first member in `row`.
    pub fn first(&self, row: &[Span]) -> Option<usize> {
        let span = row.iter().find(|span| self.before[span.start] < self.before[span.end])?;
        Some(self.before.partition_point(|&count| count <= self.before[span.start]) - 1)
    }
}

/// What the filters have left of some rows. Nothing is copied until something is removed.
#[derive(Clone, Debug, Default)]
pub struct Surviving {
    rows: Rows,
    spare: Rows,
    narrowed: bool,
}

impl Surviving {
    pub fn reset(&mut self) {
        self.narrowed = false;
    }

    /// The rows, if anything was removed from them.
    pub fn narrowed(&self) -> Option<&Rows> {
        self.narrowed.then_some(&self.rows)
    }

    /// The first variable with nothing left.
    pub fn emptied(&self) -> Option<usize> {
        self.narrowed()?.iter().position(<[Span]>::is_empty)
    }

    /// Filters what is left of `original`, and tells whether anything went.
    ///
    /// `verdict(var, cell)` says whether the cell stays, and names a later cell before which all
    /// verdicts for this variable are the same. It is asked in increasing order.
    pub fn retain(
        &mut self,
        original: &Rows,
        mut verdict: impl FnMut(usize, usize) -> (bool, usize),
    ) -> bool {
        let rows = if self.narrowed { &self.rows } else { original };
        let mut removed = false;
        self.spare.clear();
        for (var, row) in rows.iter().enumerate() {
            let from = self.spare.items.len();
            let (mut stays, mut until) = (true, 0);
            for span in row {
                let mut start = span.start;
                while start < span.end {
                    if start >= until {
                        (stays, until) = verdict(var, start);
                    }
                    let end = until.min(span.end);
                    if stays {
                        Span { start, end }.append_to(&mut self.spare.items, from);
                    }
                    removed |= !stays;
                    start = end;
                }
            }
            self.spare.close();
        }
        if removed {
            // A copy, where a swap would leave two buffers to grow in turn.
            self.rows.clone_from(&self.spare);
            self.narrowed = true;
        }
        removed
    }
}

/// The end of a verdict that holds for the rest of the row.
pub const REST: usize = usize::MAX;

pub fn refill<T: Clone>(vec: &mut Vec<T>, len: usize, value: T) {
    vec.clear();
    vec.resize(len, value);
}

/// Turns differences into the values that they are the differences of.
pub fn accumulate(differences: &mut [i64]) {
    for at in 1..differences.len() {
        differences[at] += differences[at - 1];
    }
}

//! Which values have a support when every load must stay within a window (Régin 1996).
//!
//! Given one assignment within the windows, a variable can move to a cell exactly when that cell is
//! in the same strongly connected component as its own. The graph is that of the cells and one
//! sink, which cells with room lead to, and which leads to cells with weight to spare.
//! The search is Gabow's path-based one, without recursion.

use super::assignment::Assignment;
use super::rows::{REST, Rows, Span, refill};
use crate::Interval;

/// The order of a cell that was not visited, of the sink, and of a cell whose component is known.
const NEW: usize = 0;
const SINK: usize = 1;
const DONE: usize = usize::MAX;

#[derive(Clone, Debug, Default)]
pub struct Components {
    label: Vec<usize>,
    /// For each cell, the first later cell with another label, or `REST`.
    run_end: Vec<usize>,
    order: Orders,
    visited: usize,
    /// The visited cells whose component is not known.
    open: Vec<usize>,
    /// The order of the first member of each tentative component on the path.
    roots: Vec<usize>,
    path: Vec<Step>,
}

/// A cell on the path, and the span of a share on it that is being followed.
#[derive(Clone, Copy, Debug)]
struct Step {
    cell: usize,
    share: usize,
    span: usize,
}

impl Components {
    pub fn find(
        &mut self,
        assignment: &Assignment,
        rows: &Rows,
        window: impl Fn(usize) -> Interval,
    ) {
        let (load, cells) = (&assignment.load, assignment.load.len());
        refill(&mut self.label, cells, 0);
        self.order.reset(cells);
        self.visited = SINK;
        self.roots.push(SINK);
        for cell in (0..cells).filter(|&cell| load[cell] > window(cell).lo) {
            self.explore(assignment, rows, cell, |cell| load[cell] < window(cell).hi);
        }
        self.close();
        for cell in 0..cells {
            self.explore(assignment, rows, cell, |_| false);
            self.close();
        }
        refill(&mut self.run_end, cells, REST);
        for cell in (1..cells).rev() {
            let same = self.label[cell - 1] == self.label[cell];
            self.run_end[cell - 1] = if same { self.run_end[cell] } else { cell };
        }
    }

    /// Whether all cells are in one component, so that every value has a support.
    pub fn is_single(&self) -> bool {
        self.run_end[0] == REST
    }

    /// Whether `var` can move to `cell`, as a verdict for [`Surviving::retain`](super::rows::Surviving).
    pub fn verdict(&self, assignment: &Assignment, var: usize, cell: usize) -> (bool, usize) {
        match assignment.cells_of(var).next() {
            Some(home) => (self.label[home] == self.label[cell], self.run_end[cell]),
            None => (true, REST),
        }
    }

    fn explore(
        &mut self,
        assignment: &Assignment,
        rows: &Rows,
        start: usize,
        leads_to_sink: impl Fn(usize) -> bool,
    ) {
        let mut entering = (self.order.get(start) == NEW).then_some(start);
        loop {
            if let Some(cell) = entering.take() {
                self.visited += 1;
                self.order.set(cell, self.visited);
                self.open.push(cell);
                self.roots.push(self.visited);
                self.path.push(Step { cell, share: assignment.head[cell], span: 0 });
                if leads_to_sink(cell) {
                    self.roots.truncate(1);
                }
            }
            if self.visited == SINK + self.label.len() && self.roots.len() == 1 {
                // Every cell was seen, and all that are open are known to be together.
                self.path.clear();
            }
            let Some(step) = self.path.last_mut() else { return };
            let Some(share) = assignment.shares.get(step.share) else {
                if self.roots.last() == Some(&self.order.get(step.cell)) {
                    self.close();
                }
                self.path.pop();
                continue;
            };
            let row = &rows[share.var];
            let (order, cell) = self.order.least(row[step.span]);
            if order == NEW {
                entering = Some(cell);
                continue;
            }
            while self.roots.last().is_some_and(|&root| root > order) {
                self.roots.pop();
            }
            step.span += 1;
            if step.span == row.len() {
                (step.share, step.span) = (share.next, 0);
            }
        }
    }

    /// Makes the last tentative component, if there is one, final.
    fn close(&mut self) {
        let Some(root) = self.roots.pop() else { return };
        while let Some(cell) = self.open.pop_if(|cell| self.order.get(*cell) >= root) {
            self.label[cell] = root;
            self.order.set(cell, DONE);
        }
    }
}

/// The order in which cells were visited, and the least order within a span.
#[derive(Clone, Debug, Default)]
struct Orders {
    /// A segment tree of orders with their cells. Only the leaves are kept up for few cells.
    tree: Vec<(usize, usize)>,
    cells: usize,
}

impl Orders {
    /// Up to this many cells, a span is scanned.
    const FEW: usize = 64;

    fn reset(&mut self, cells: usize) {
        self.cells = cells;
        refill(&mut self.tree, cells, (NEW, 0));
        self.tree.extend((0..cells).map(|cell| (NEW, cell)));
        if cells > Self::FEW {
            (1..cells).rev().for_each(|node| self.pull(node));
        }
    }

    fn pull(&mut self, node: usize) {
        self.tree[node] = self.tree[2 * node].min(self.tree[2 * node + 1]);
    }

    fn get(&self, cell: usize) -> usize {
        self.tree[self.cells + cell].0
    }

    fn set(&mut self, cell: usize, order: usize) {
        let mut node = self.cells + cell;
        self.tree[node].0 = order;
        while self.cells > Self::FEW && node > 1 {
            node /= 2;
            self.pull(node);
        }
    }

    fn least(&self, span: Span) -> (usize, usize) {
        let (mut lo, mut hi) = (self.cells + span.start, self.cells + span.end);
        let mut least = (DONE, span.start);
        if self.cells <= Self::FEW {
            for &leaf in &self.tree[lo..hi] {
                if leaf.0 == NEW {
                    return leaf;
                }
                least.0 = least.0.min(leaf.0);
            }
            return least;
        }
        while lo < hi {
            if lo % 2 == 1 {
                least = least.min(self.tree[lo]);
            }
            if hi % 2 == 1 {
                least = least.min(self.tree[hi - 1]);
            }
            (lo, hi) = (lo.div_ceil(2), hi / 2);
        }
        least
    }
}

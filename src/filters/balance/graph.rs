//! The graph of cells as machine words: a faster way to the same answers as [`Flow::even_out`] and
//! the two windows of [`at_most`](super::at_most), for up to 64 values.
//!
//! Only the edges of cells whose variables changed are worked out again, and the paths only if an
//! edge changed, so a call after one change does not look at the other variables' rows.

use super::assignment::Assignment;
use super::flow::Flow;
use super::rows::{Problem, REST, Rows, Surviving};
use crate::Interval;
use std::ops::Range;

/// The most cells that a graph can have.
pub const MAX_CELLS: usize = 64;

/// Every `u64` here is a set of cells.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The row of each variable.
    rows: Vec<u64>,
    /// For each cell: itself and where it leads in one step; where it leads in any number of steps;
    /// its strongly connected component; and where the variables on it may go.
    edges: Vec<u64>,
    paths: Vec<u64>,
    component: Vec<u64>,
    allowed: Vec<u64>,
}

impl Graph {
    pub fn read(&mut self, rows: &Rows, changed: Range<usize>) {
        self.rows.resize(rows.len(), 0);
        for var in changed {
            let spans = rows[var].iter().map(|s| u64::MAX >> (64 - (s.end - s.start)) << s.start);
            self.rows[var] = spans.fold(0, |row, span| row | span);
        }
    }

    /// As [`Flow::even_out`], which is called only if there is something to improve.
    pub fn even_out(&mut self, problem: Problem<'_>, flow: &mut Flow) -> Interval {
        let bounds = flow.load().iter().fold((i64::MAX, 0), |(lo, hi), &l| (lo.min(l), hi.max(l)));
        let (least, most) = bounds;
        if most - least > 1 {
            self.refresh(&mut flow.assignment);
            let load = flow.load();
            let light = select(load, |load| load < most - 1);
            let fed = self.reached_from(select(load, |load| load > least + 1));
            let stuck =
                members(select(load, |load| load == most)).any(|c| self.paths[c] & light == 0);
            if !stuck || select(load, |load| load == least) & !fed == 0 {
                return flow.even_out(problem);
            }
        }
        Interval::new(least, most)
    }

    /// Removes the values without support, when the limit is `slack`, 0 or 1, above the least measure.
    pub fn filter(
        &mut self,
        rows: &Rows,
        assignment: &mut Assignment,
        loads: Interval,
        slack: i64,
        kept: &mut Surviving,
    ) {
        self.refresh(assignment);
        let room = select(&assignment.load, |load| load < loads.hi);
        let outside_hall = select(&self.paths, |paths| paths & room != 0);
        let stable = self.reached_from(select(&assignment.load, |load| load > loads.lo));
        // Moving into a Hall set costs one, and so does moving out of an unstable set.
        self.allowed.clear();
        self.allowed.extend(self.component.iter().enumerate().map(|(cell, component)| {
            match slack + i64::from(stable >> cell & 1 == 1) {
                0 => *component,
                1 => component | outside_hall,
                _ => u64::MAX,
            }
        }));
        if self.edges.iter().zip(&self.allowed).all(|(edges, allowed)| edges & !allowed == 0) {
            return;
        }
        kept.retain(rows, |var, cell| match assignment.cells_of(var).next() {
            Some(home) if self.rows[var] & !self.allowed[home] != 0 => {
                (self.allowed[home] >> cell & 1 == 1, cell + 1)
            }
            _ => (true, REST),
        });
    }

    fn reached_from(&self, sources: u64) -> u64 {
        members(sources).fold(0, |reached, cell| reached | self.paths[cell])
    }

    fn refresh(&mut self, assignment: &mut Assignment) {
        let cells = assignment.load.len();
        self.edges.resize(cells, 0);
        let mut changed = false;
        for cell in members(std::mem::take(&mut assignment.touched)).take_while(|&c| c < cells) {
            let (mut edges, mut id) = (1 << cell, assignment.head[cell]);
            while let Some(share) = assignment.shares.get(id) {
                (edges, id) = (edges | self.rows[share.var], share.next);
            }
            changed |= std::mem::replace(&mut self.edges[cell], edges) != edges;
        }
        if !changed {
            return;
        }
        // Warshall's closure.
        self.paths.clone_from(&self.edges);
        for via in 0..cells {
            let onward = self.paths[via];
            self.paths
                .iter_mut()
                .for_each(|paths| *paths |= onward & (*paths >> via & 1).wrapping_neg());
        }
        self.component.clear();
        self.component.resize(cells, 0);
        for cell in 0..cells {
            if self.component[cell] == 0 {
                let component = select(&self.paths, |paths| paths == self.paths[cell]);
                members(component).for_each(|member| self.component[member] = component);
            }
        }
    }
}

/// The cells whose entry passes `test`.
fn select<T: Copy>(entries: &[T], test: impl Fn(T) -> bool) -> u64 {
    entries.iter().rev().fold(0, |set, &entry| set << 1 | u64::from(test(entry)))
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

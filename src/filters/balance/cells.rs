//! Values numbered from 0, so that neither their size nor their spacing matters.
//!
//! A *cell* is a value of `over` for `balance_star`. For `balance` it is a run of integers that no
//! domain tells apart.

use super::rows::Span;
use crate::model::{lists::Lists, sets};
use crate::{Interval, MAX_VARIABLES};

#[derive(Clone, Debug, Default)]
pub struct Cells {
    /// The values of each cell, in increasing order.
    values: Vec<Interval>,
    /// For each cell, the first later cell that a gap parts from it.
    run_end: Vec<usize>,
    /// The only run of values, if the cells are consecutive single values.
    dense: Option<Interval>,
    ends: Vec<i64>,
}

impl Cells {
    /// A cell for each value of the set `over`.
    pub fn of_values(over: &[Interval]) -> Self {
        let mut cells = Cells { dense: (over.len() == 1).then(|| over[0]), ..Cells::default() };
        for run in over {
            cells.values.extend((run.lo..=run.hi).map(Interval::fixed));
            cells.run_end.resize(cells.values.len(), cells.values.len());
        }
        cells
    }

    /// Divides the integers at every end of an interval of `domains`. With `three`, each run gives
    /// its first two values cells of their own, so that three distinct values of it can be named.
    pub fn divide(&mut self, domains: &Lists<Interval>, three: bool) {
        self.ends.clear();
        self.ends.push(i64::MIN);
        for interval in &domains.items {
            self.ends.push(interval.lo);
            self.ends.extend(interval.hi.checked_add(1));
        }
        self.ends.sort_unstable();
        self.ends.dedup();
        self.values.clear();
        for (at, &start) in self.ends.iter().enumerate() {
            let hi = self.ends.get(at + 1).map_or(i64::MAX, |next| next - 1);
            let lo = if three { start.saturating_add(2).min(hi) } else { start };
            self.values.extend((start..lo).map(Interval::fixed));
            self.values.push(Interval::new(lo, hi));
        }
        self.run_end.clear();
        self.run_end.resize(self.values.len(), self.values.len());
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// How many values a cell has, counted no further than makes a difference to any `x`.
    pub fn width(&self, cell: usize) -> i64 {
        let Interval { lo, hi } = self.values[cell];
        hi.saturating_sub(lo).min(MAX_VARIABLES as i64) + 1
    }

    /// Appends the cells of `domain` to `spans`, and tells whether they hold all of its values.
    pub fn encode(&self, domain: &[Interval], spans: &mut Vec<Span>) -> bool {
        let (from, mut whole) = (spans.len(), true);
        for &Interval { lo, hi } in domain {
            let span = if let Some(all) = self.dense {
                whole &= all.lo <= lo && hi <= all.hi;
                let start = lo.clamp(all.lo, all.hi + 1) - all.lo;
                let end = hi.clamp(all.lo - 1, all.hi) + 1 - all.lo;
                Span { start: start as usize, end: end as usize }
            } else {
                let start = self.values.partition_point(|cell| cell.hi < lo);
                let end = self.values.partition_point(|cell| cell.lo <= hi);
                whole &= start < end
                    && end <= self.run_end[start]
                    && (self.values[start].lo, self.values[end - 1].hi) == (lo, hi);
                Span { start, end }
            };
            span.append_to(spans, from);
        }
        whole
    }

    /// Makes `values` the set of the values of all cells that are not `inside`.
    pub fn outside(&self, inside: impl Fn(usize) -> bool, values: &mut Vec<Interval>) {
        sets::assign(
            values,
            (0..self.len()).filter(|&cell| !inside(cell)).map(|cell| self.values[cell]),
        );
    }

    /// Appends the values of `span` to `intervals`.
    pub fn decode(&self, span: Span, intervals: &mut Vec<Interval>) {
        let mut start = span.start;
        while start < span.end {
            let end = self.run_end[start].min(span.end);
            intervals.push(Interval::new(self.values[start].lo, self.values[end - 1].hi));
            start = end;
        }
    }
}

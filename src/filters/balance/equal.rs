//! `balance_star` is one of a set of measures: Theorem 3 of Bessiere et al. (2014), made practical.
//!
//! The theorem tries every measure, every least load, and every pair of a most and a least used
//! value. Two facts save nearly all of that.
//!
//! - Within a window of loads, raising one cell and lowering another do not hinder each other. So
//!   for each least load the possible greatest loads are at most two intervals, found cell by cell.
//! - Moving one variable changes the measure by at most 2, so of two consecutive measures between
//!   the extremes one is reached. Then the filters for `at_most` and `at_least` are all it takes.

use super::components::Components;
use super::flow::Flow;
use super::rows::{Problem, REST, Rows, Surviving, Tally, refill};
use crate::Interval;
use crate::model::arith::div_ceil;
use crate::model::sets;
use std::cmp::Reverse;

/// A problem, with what `at_most` and `at_least` found out about it.
#[derive(Clone, Copy, Debug)]
pub struct Extremes<'a> {
    pub problem: Problem<'a>,
    pub tally: &'a Tally,
    /// The least and the greatest load of the evenest assignment.
    pub loads: Interval,
    /// The least and the greatest measure.
    pub measures: Interval,
}

impl Extremes<'_> {
    /// How far the least load can be below that of the evenest assignment, for these measures.
    pub fn depth(&self, measures: &[Interval]) -> i64 {
        let lowest = self.tally.fixed.iter().copied().min().unwrap_or(0);
        (self.loads.lo - lowest).min(sets::hull(measures).hi - self.measures.lo)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Equal {
    /// The measures that were asked about.
    wanted: Vec<Interval>,
    /// Those of them that have no support so far.
    missing: Vec<Interval>,
    /// The cells by falling possible weight, and by rising fixed weight.
    tops: Vec<usize>,
    bottoms: Vec<usize>,
    rising: Flow,
    falling: Flow,
    components: Components,
    /// The values that have no support so far.
    open: Surviving,
    /// The cells that support no open value as the bottom of the current window.
    spent: Vec<bool>,
}

impl Equal {
    /// Removes the measures that no assignment has; with `any`, only tells whether one has.
    /// `measures` lie between the extremes.
    pub fn narrow_measures(
        &mut self,
        known: Extremes<'_>,
        measures: &mut Vec<Interval>,
        any: bool,
    ) -> bool {
        self.wanted.clone_from(measures);
        self.missing.clone_from(measures);
        let Interval { lo, hi } = known.measures;
        let found =
            sets::remove(&mut self.missing, lo, lo) | sets::remove(&mut self.missing, hi, hi);
        if self.missing.is_empty() || any && (found || has_inner_pair(measures, known)) {
            return true;
        }
        self.prepare(known);
        // The deeper the least load, the more measures it covers, so doubling tends to cover all.
        let deepest = known.depth(&self.missing);
        let doubling = (0..62).map(|power| (1 << power) - 1).take_while(|&depth| depth < deepest);
        let others = (0..deepest).filter(|&depth| depth & (depth + 1) != 0);
        for depth in doubling.chain([deepest]).chain(others) {
            if self.cover(known, known.loads.lo - depth) && any || self.missing.is_empty() {
                return true;
            }
        }
        sets::assign(measures, sets::difference(&self.wanted, &self.missing));
        !measures.is_empty()
    }

    fn prepare(&mut self, known: Extremes<'_>) {
        let Tally { fixed, possible } = known.tally;
        self.tops.clear();
        self.tops.extend(0..fixed.len());
        self.bottoms.clone_from(&self.tops);
        self.tops.sort_unstable_by_key(|&cell| (Reverse(possible[cell]), cell));
        self.bottoms.sort_unstable_by_key(|&cell| (fixed[cell], Reverse(cell)));
        self.rising.assignment.restart(known.problem);
        self.falling.assignment.restart(known.problem);
    }

    /// Bounds on the greatest load when the least is `least`.
    fn greatest_loads(&self, known: Extremes<'_>, least: i64) -> Interval {
        let (total, others) = (known.problem.total, self.tops.len() as i64 - 1);
        Interval::new(
            known.loads.hi.max(div_ceil(total - least, others)),
            known.tally.possible[self.tops[0]].min(total - others * least),
        )
    }

    /// Strikes off the missing measures that have this least load, and tells whether there were any.
    fn cover(&mut self, known: Extremes<'_>, least: i64) -> bool {
        let most = self.greatest_loads(known, least);
        let parts = || sets::within(&self.missing, Interval::new(most.lo - least, most.hi - least));
        let (Some(first), Some(last)) = (parts().next(), parts().next_back()) else { return false };
        let (floor, ceiling) = (least + first.lo, least + last.hi);
        let (top, high) = self.best_top(known, least, ceiling, None);
        let mut low = high + 1;
        for at in 0..self.bottoms.len() {
            let bottom = self.bottoms[at];
            if low <= floor || known.tally.fixed[bottom] > least {
                break;
            } else if bottom != top {
                low = self.room_needed(known, bottom, least, floor).min(low);
            }
        }
        let mut found = sets::remove(&mut self.missing, low - least, high - least);
        // The best top may be the best bottom as well, with the second best as the top.
        if low > floor && known.tally.fixed[top] <= least {
            let lower = self.room_needed(known, top, least, floor);
            if lower < low {
                let (_, high) = self.best_top(known, least, low - 1, Some(top));
                found |= sets::remove(&mut self.missing, lower - least, high - least);
            }
        }
        found
    }

    /// The cell that can rise highest, up to `ceiling`, with no load below `least`, and how high.
    fn best_top(
        &mut self,
        known: Extremes<'_>,
        least: i64,
        ceiling: i64,
        except: Option<usize>,
    ) -> (usize, i64) {
        self.rising.raise_to(known.problem.rows, |_| least);
        let mut best = (0, -1);
        for &top in self.tops.iter().filter(|&&top| Some(top) != except) {
            let aim = known.tally.possible[top].min(ceiling);
            if aim <= best.1 {
                break;
            }
            self.rising.raise_to(known.problem.rows, |cell| if cell == top { aim } else { least });
            let height = self.rising.load()[top].min(aim);
            if height > best.1 {
                best = (top, height);
            }
        }
        best
    }

    /// The lowest cap on the other loads, from `most` up, that lets `bottom` fall to `least`.
    /// Its fixed weight is at most `least`, and `most` is within [`Self::greatest_loads`].
    fn room_needed(
        &mut self,
        known: Extremes<'_>,
        bottom: usize,
        least: i64,
        mut most: i64,
    ) -> i64 {
        let rows = known.problem.rows;
        while !self.falling.lower_to(rows, |cell| if cell == bottom { least } else { most }) {
            let (load, count) = self.falling.reached_load();
            most = div_ceil(load - least, count - 1);
        }
        most
    }

    /// Removes the values that support none of `measures`, which come from
    /// [`narrow_measures`](Self::narrow_measures). `kept` has passed `at_most` and `at_least`.
    pub fn filter(&mut self, known: Extremes<'_>, measures: &[Interval], kept: &mut Surviving) {
        let Interval { lo, hi } = sets::hull(measures);
        let in_one_run = self.wanted.iter().any(|r| r.lo < r.hi && r.lo <= lo && hi <= r.hi);
        let extreme = hi == known.measures.lo || lo == known.measures.hi;
        if in_one_run || extreme || has_inner_pair(&self.wanted, known) {
            return;
        }
        let rows = known.problem.rows;
        self.prepare(known);
        self.open.reset();
        self.open.retain(rows, |var, cell| match kept.narrowed() {
            Some(kept) => membership(kept, var, cell),
            None => (true, REST),
        });
        for measure in measures.iter().flat_map(|r| r.lo..=r.hi) {
            let lowest = (known.loads.hi - measure).max(known.tally.fixed[self.bottoms[0]]);
            // Start halfway, where neither the top nor the bottom is at a stretch.
            let halfway = lowest + (known.loads.lo - lowest) / 2;
            for least in (lowest..=halfway).rev().chain(halfway + 1..=known.loads.lo) {
                let most = self.greatest_loads(known, least);
                let window = Interval::new(least, least + measure);
                if (most.lo..=most.hi).contains(&window.hi) && self.support(known, window) {
                    return;
                }
            }
        }
        let open = self.open.narrowed().unwrap_or(rows);
        kept.retain(rows, |var, cell| {
            let (is_open, end) = membership(open, var, cell);
            (!is_open, end)
        });
    }

    /// Closes the values that have a support whose loads reach both ends of `window`, and tells
    /// whether none is left open.
    fn support(&mut self, known: Extremes<'_>, window: Interval) -> bool {
        let (rows, cells) = (known.problem.rows, self.tops.len());
        refill(&mut self.spent, cells, false);
        for at in 0..cells {
            let top = self.tops[at];
            if known.tally.possible[top] < window.hi {
                break;
            }
            let mut helps = self.helps(rows, window, Some(top), None);
            for at in 0..cells {
                let bottom = self.bottoms[at];
                if !helps || known.tally.fixed[bottom] > window.lo {
                    break;
                } else if bottom == top || self.spent[bottom] {
                    continue;
                }
                if !self.helps(rows, window, Some(top), Some(bottom)) {
                    self.spent[bottom] = !self.helps(rows, window, None, Some(bottom));
                    continue;
                }
                self.open.retain(rows, |var, cell| {
                    let (supported, end) =
                        self.components.verdict(&self.rising.assignment, var, cell);
                    (!supported, end)
                });
                if self.open.narrowed().is_some_and(|open| open.items.is_empty()) {
                    return true;
                }
                helps = self.helps(rows, window, Some(top), None);
            }
        }
        false
    }

    /// Whether an open value has a support in `window` with these cells at its two ends.
    fn helps(
        &mut self,
        rows: &Rows,
        window: Interval,
        top: Option<usize>,
        bottom: Option<usize>,
    ) -> bool {
        let window = |cell| match Some(cell) {
            cell if cell == top => Interval::fixed(window.hi),
            cell if cell == bottom => Interval::fixed(window.lo),
            _ => window,
        };
        if !self.rising.fit(rows, window) {
            return false;
        }
        self.components.find(&self.rising.assignment, rows, window);
        self.open.narrowed().unwrap_or(rows).iter().enumerate().any(|(var, row)| {
            row.iter().any(|span| {
                let mut verdict = (false, span.start);
                while !verdict.0 && verdict.1 < span.end {
                    verdict = self.components.verdict(&self.rising.assignment, var, verdict.1);
                }
                verdict.0
            })
        })
    }
}

/// Whether two consecutive measures lie strictly between the extremes. Every value supports one.
fn has_inner_pair(measures: &[Interval], known: Extremes<'_>) -> bool {
    let inner = Interval::new(known.measures.lo + 1, known.measures.hi - 1);
    sets::within(measures, inner).any(|r| r.lo < r.hi)
}

/// Whether a row holds `cell`, as a verdict for [`Surviving::retain`].
fn membership(rows: &Rows, var: usize, cell: usize) -> (bool, usize) {
    let row = &rows[var];
    match row.get(row.partition_point(|span| span.end <= cell)) {
        Some(span) if span.start <= cell => (true, span.end),
        Some(span) => (false, span.start),
        None => (false, REST),
    }
}

//! The cardinality decomposition (Bessiere et al. 2014, section 4), run to its fixpoint. Sound.
//!
//! A global cardinality constraint ties `x` to a count per value, and the measure is the greatest
//! count minus the least, which under `balance` is the least that is not 0. The cardinality
//! constraint is domain-consistent on `x`; the counts follow from the fixed and the possible
//! variables and from their sum; the rest reasons on bounds.

use super::components::Components;
use super::flow::Flow;
use super::rows::{Problem, Surviving, Tally, refill};
use crate::Interval;
use crate::model::arith::div_ceil;
use crate::model::sets;

/// The variables that the decomposition adds.
#[derive(Clone, Debug)]
pub struct Counts {
    /// For each cell, how often each of its values occurs.
    pub of: Vec<Interval>,
    pub most: Interval,
    pub least: Interval,
    pub measure: Interval,
}

impl Default for Counts {
    fn default() -> Self {
        Counts { of: Vec::new(), most: Interval::ANY, least: Interval::ANY, measure: Interval::ANY }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cardinality {
    counts: Counts,
    previous: Vec<Interval>,
    pub tally: Tally,
    flow: Flow,
    components: Components,
}

/// Narrows `interval` to `lo..=hi`, or gives `None` if nothing is left.
pub fn narrow(interval: &mut Interval, lo: i64, hi: i64) -> Option<()> {
    *interval = Interval::new(interval.lo.max(lo), interval.hi.min(hi));
    (interval.lo <= interval.hi).then_some(())
}

impl Cardinality {
    /// Narrows `measures` and `kept`, with `implied` as one more constraint on the counts.
    /// `None` is a failure.
    pub fn narrow(
        &mut self,
        problem: Problem<'_>,
        measures: &mut Vec<Interval>,
        kept: &mut Surviving,
        implied: impl Fn(&mut Counts) -> Option<()>,
    ) -> Option<()> {
        let Cardinality { counts, previous, tally, flow, components } = self;
        let (n, cells) = (problem.total, problem.cells.len());
        refill(&mut counts.of, cells, Interval::new(0, n));
        (counts.most, counts.least) = if problem.star {
            (Interval::new(div_ceil(n, cells as i64), n), Interval::new(0, n / cells as i64))
        } else {
            (Interval::new(1, n), Interval::new(1, n))
        };
        flow.assignment
            .restart(Problem { rows: kept.narrowed().unwrap_or(problem.rows), ..problem });
        loop {
            let rows = kept.narrowed().unwrap_or(problem.rows);
            tally.count(Problem { rows, ..problem });
            for (cell, count) in counts.of.iter_mut().enumerate() {
                narrow(count, tally.fixed[cell], tally.possible[cell])?;
            }
            loop {
                counts.measure = sets::hull(measures);
                previous.clone_from(&counts.of);
                let before = (counts.most, counts.least, counts.measure);
                counts.add_up(problem)?;
                counts.maximum(problem)?;
                counts.minimum(problem)?;
                counts.difference()?;
                implied(counts)?;
                sets::clip(measures, counts.measure.lo, counts.measure.hi).then_some(())?;
                if before == (counts.most, counts.least, counts.measure) && *previous == counts.of {
                    break;
                }
            }
            let window = |cell: usize| {
                let (count, width) = (counts.of[cell], problem.cells.width(cell));
                Interval::new(count.lo * width, count.hi * width)
            };
            flow.fit(rows, window).then_some(())?;
            components.find(&flow.assignment, rows, window);
            let verdict = |var, cell| components.verdict(&flow.assignment, var, cell);
            if !kept.retain(problem.rows, verdict) {
                return Some(());
            }
        }
    }
}

impl Counts {
    /// The counts add up to the number of variables.
    fn add_up(&mut self, problem: Problem<'_>) -> Option<()> {
        let (mut lo, mut hi) = (0i64, 0i64);
        for (cell, count) in self.of.iter().enumerate() {
            lo = lo.saturating_add(count.lo * problem.cells.width(cell));
            hi = hi.saturating_add(count.hi * problem.cells.width(cell));
        }
        let (room, surplus) = (problem.total - lo, hi - problem.total);
        self.of.iter_mut().try_for_each(|count| narrow(count, count.hi - surplus, count.lo + room))
    }

    fn maximum(&mut self, problem: Problem<'_>) -> Option<()> {
        let lo = self.of.iter().map(|count| count.lo).max()?;
        narrow(&mut self.most, lo, self.of.iter().map(|count| count.hi).max()?)?;
        let most = self.most;
        self.of.iter_mut().try_for_each(|count| narrow(count, 0, most.hi))?;
        match self.only(problem, |count| count.hi >= most.lo) {
            Some(count) => narrow(count, most.lo, most.hi),
            None => Some(()),
        }
    }

    fn minimum(&mut self, problem: Problem<'_>) -> Option<()> {
        // The least count that takes part in the minimum.
        let floor = i64::from(!problem.star);
        let lo = self.of.iter().filter(|c| c.hi >= floor).map(|c| c.lo.max(floor)).min()?;
        let hi = self.of.iter().filter(|c| c.lo >= floor).map(|c| c.hi).min();
        narrow(&mut self.least, lo, hi.unwrap_or(self.most.hi))?;
        let least = self.least;
        for count in &mut self.of {
            if count.lo >= floor {
                narrow(count, least.lo, i64::MAX)?;
            } else if count.hi < least.lo {
                count.hi = 0;
            }
        }
        match self.only(problem, |count| count.hi >= least.lo && count.lo <= least.hi) {
            Some(count) => narrow(count, least.lo, least.hi),
            None => Some(()),
        }
    }

    fn difference(&mut self) -> Option<()> {
        let Counts { most, least, measure, .. } = self;
        narrow(measure, most.lo - least.hi, most.hi - least.lo)?;
        narrow(most, least.lo + measure.lo, least.hi + measure.hi)?;
        narrow(least, most.lo - measure.hi, most.hi - measure.lo)
    }

    /// The count of the one value that passes `test`, if there is exactly one.
    fn only(
        &mut self,
        problem: Problem<'_>,
        test: impl Fn(Interval) -> bool,
    ) -> Option<&mut Interval> {
        let mut passing = self.of.iter_mut().enumerate().filter(|(_, count)| test(**count));
        let (cell, count) = passing.next()?;
        (problem.cells.width(cell) == 1 && passing.next().is_none()).then_some(count)
    }
}

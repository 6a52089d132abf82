//! The six numeric measures: the measure is at least `cost`.
//!
//! Maximising deviation is NP-hard (Schaus, Deville, Dupont and Régin 2007), so this side is sound
//! rather than bound-consistent. It enforces `sum = Σx` and lowers the cost's upper bound, in
//! O(n log n):
//!
//! - `range` and `max_deviation`: to the exact maximum;
//! - `deviation`, `spread` and `gini`: to a bound from majorisation, and for the first two also to
//!   one from chords, which is never above the papers' bound;
//! - `off_mean`: to a count of the variables that can leave the mean.
//!
//! With one unfixed variable, or two and a fixed sum, every bound is exact.

mod chords;
mod extreme;
mod line;
#[cfg(test)]
mod tests;
mod witness;

use super::linear::Totals;
use super::minimiser::{DropFirst, Minimiser};
use crate::arith::scaled;
use crate::bounds::Store;
use crate::{Algorithm, Bounds, Claim, Constraint, Literal, Measure, Strength, Var};
use chords::Chords;
use extreme::Extreme;
use line::Line;

/// What [`Upper`] promises under `at_least`.
pub(crate) fn claim(algorithm: Algorithm, measure: Measure) -> Option<Claim> {
    let complexity = match (algorithm, measure) {
        _ if !measure.is_numeric() => return None,
        (_, Measure::OffMean) => "O(n)",
        (Algorithm::CostOnly, Measure::Range | Measure::MaxDeviation) => "O(n)",
        (Algorithm::CostOnly, _) => "O(n log n)",
        (_, Measure::Range | Measure::MaxDeviation) => "O(n log w)",
        (_, Measure::Gini) => "O(n log n log w)",
        _ => "O(n log nw)",
    };
    Some(Claim::new(Strength::Sound, Strength::Sound, complexity))
}

/// The side `measure >= cost` of the numeric measures.
#[derive(Clone, Debug)]
pub(crate) struct Upper {
    prune: bool,
    /// The bounds that are narrowed on the way to the cost's, unless `prune`.
    copy: Store,
    filters: Filters,
    minimiser: Minimiser,
}

#[derive(Clone, Debug, Default)]
struct Filters {
    chords: Chords,
    extreme: Extreme,
    line: Line,
}

impl Filters {
    /// Without `search`, the end of a line is not searched for, but a fixed `x` is still judged.
    fn narrow(&mut self, constraint: &Constraint, store: &mut Store, search: bool) -> bool {
        (constraint.measure != Measure::Gini || store.forbid_negatives())
            && store.enforce_sum().is_some_and(|totals| self.bound(constraint, store, totals))
            && store.enforce_sum().is_some()
            && (!search && store.lo != store.hi || self.line.narrow(constraint, store))
    }

    /// Each measure's own reasoning, on bounds that all have a support in `sum = Σx`.
    fn bound(&mut self, constraint: &Constraint, store: &mut Store, totals: Totals) -> bool {
        let n = store.lo.len();
        let scale = constraint.scale_for(n);
        let most = match constraint.measure {
            _ if n == 1 => 0,
            Measure::Range => return witness::range(store),
            Measure::MaxDeviation => return witness::max_deviation(store, totals),
            Measure::OffMean => return witness::off_mean(store, totals),
            Measure::Gini => self.extreme.gini(store, scale),
            // The other two grow without limit, and their arithmetic with them.
            _ if !store.within_limits() => return true,
            Measure::Deviation => self.extreme.deviation(store).min(self.chords.deviation(store)),
            _ => {
                let most = self.extreme.spread(store).min(self.chords.spread(store));
                scaled(scale, most, n as i128 * n as i128)
            }
        };
        store.lower(Var::Cost, most)
    }
}

impl Upper {
    pub fn new(algorithm: Algorithm) -> Self {
        let (copy, filters, minimiser) = Default::default();
        Upper { prune: algorithm != Algorithm::CostOnly, copy, filters, minimiser }
    }

    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        if self.prune {
            return self.filters.narrow(constraint, store, true);
        }
        self.copy.load(store.view());
        let consistent = self.filters.narrow(constraint, &mut self.copy, false);
        (store.sum, store.cost) = (self.copy.sum, self.copy.cost);
        consistent
    }

    pub fn explain(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let narrow = |store: &mut Store| self.filters.narrow(constraint, store, self.prune);
        self.minimiser.explain(before, conclusion, DropFirst::X, premises, narrow)
    }
}

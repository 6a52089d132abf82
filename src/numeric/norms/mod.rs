//! `range`, `max_deviation` and `off_mean`: the measure is at most `cost`.
//!
//! In O(n log n). `range` and `max_deviation` are bound-consistent over the integers with any sum.
//! `off_mean` is so with a fixed sum, and otherwise exact on the cost and the sum. Holes in a domain
//! are ignored.

mod means;
mod off_mean;
mod ramp;
#[cfg(test)]
mod tests;
mod window;

use super::minimiser::{DropFirst, Minimiser};
use crate::bounds::Store;
use crate::{Algorithm, Bounds, Claim, Constraint, Literal, Measure, Strength};
use off_mean::OffMean;
use window::{Span, Window};

/// What [`Norms`] promises under `at_most`.
pub(crate) fn claim(algorithm: Algorithm, measure: Measure) -> Option<Claim> {
    let fixed_sum = match algorithm {
        Algorithm::Strongest => Strength::Bounds,
        Algorithm::CostOnly => Strength::Cost,
        _ => return None,
    };
    let variable_sum = match measure {
        Measure::Range | Measure::MaxDeviation => fixed_sum,
        Measure::OffMean => Strength::Cost,
        _ => return None,
    };
    Some(Claim::new(fixed_sum, variable_sum, "O(n log n)"))
}

/// The side `measure <= cost` of `range`, `max_deviation` and `off_mean`.
#[derive(Clone, Debug)]
pub(crate) struct Norms {
    prune: bool,
    filters: Filters,
    minimiser: Minimiser,
}

#[derive(Clone, Debug, Default)]
struct Filters {
    window: Window,
    off_mean: OffMean,
}

impl Filters {
    /// Bounds the cost, and the other variables too if `prune`.
    fn narrow(&mut self, measure: Measure, store: &mut Store, prune: bool) -> bool {
        let Some(totals) = store.bound_sum() else { return false };
        match measure {
            Measure::MaxDeviation => self.window.narrow(Span::MaxDeviation, store, prune),
            Measure::OffMean if store.cost.hi != 0 => self.off_mean.narrow(store, totals, prune),
            // Nothing is off the mean exactly when the range is 0.
            _ => self.window.narrow(Span::Range, store, prune),
        }
    }
}

impl Norms {
    pub fn new(algorithm: Algorithm) -> Self {
        let prune = algorithm != Algorithm::CostOnly;
        Norms { prune, filters: Filters::default(), minimiser: Minimiser::default() }
    }

    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool {
        self.filters.narrow(constraint.measure, store, self.prune)
    }

    /// The cost's bound alone refutes the negation of every pruning.
    pub fn explain(
        &mut self,
        constraint: &Constraint,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let measure = constraint.measure;
        let first = if measure == Measure::Range { DropFirst::Sum } else { DropFirst::X };
        let narrow = |store: &mut Store| self.filters.narrow(measure, store, false);
        self.minimiser.explain(before, conclusion, first, premises, narrow)
    }
}

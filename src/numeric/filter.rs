//! Which code runs for a numeric constraint and an algorithm, and what it claims.

use super::both::Both;
use super::dispersion::Dispersion;
use super::norms::{self, Norms};
use super::simd::Survey;
use super::upper::{self, Upper};
use crate::bounds::Store;
use crate::published::{self, Published};
use crate::{Algorithm, Bounds, Claim, Constraint, Literal, Measure, Relation, Strength};

/// The claim of an algorithm for a numeric measure.
pub(crate) fn claim(algorithm: Algorithm, measure: Measure, relation: Relation) -> Option<Claim> {
    let (strength, complexity) = match (algorithm, measure, relation) {
        (Algorithm::Strongest, Measure::Deviation, Relation::AtMost) => {
            (Strength::Bounds, "Θ(n) with a fixed sum, else O(n log n log² w)")
        }
        (Algorithm::Strongest, Measure::Spread | Measure::Gini, Relation::AtMost) => {
            (Strength::Bounds, "O(n log n log² w)")
        }
        (Algorithm::CostOnly, Measure::Deviation, Relation::AtMost) => {
            (Strength::Cost, "Θ(n) with a fixed sum, else O(n log w)")
        }
        (Algorithm::CostOnly, Measure::Spread, Relation::AtMost) => (Strength::Cost, "O(n log w)"),
        (Algorithm::CostOnly, Measure::Gini, Relation::AtMost) => {
            (Strength::Cost, "O((n + log w) log n)")
        }
        (Algorithm::Strongest | Algorithm::CostOnly, ..) => match relation {
            Relation::AtMost => return norms::claim(algorithm, measure),
            Relation::AtLeast => return upper::claim(algorithm, measure),
            Relation::Equal if measure.is_numeric() => (Strength::Sound, "at_most + at_least"),
            Relation::Equal => return None,
        },
        _ => return published::claim(algorithm, measure, relation),
    };
    Some(Claim::new(strength, strength, complexity))
}

/// A numeric algorithm with its buffers. It takes valid bounds with at least one variable.
#[derive(Clone, Debug)]
pub(crate) enum Filter {
    Dispersion(Box<Dispersion>),
    Norms(Box<Norms>),
    Upper(Box<Upper>),
    Both(Box<Both>),
    Published(Box<Published>),
}

impl Filter {
    /// `algorithm` must have a claim for `constraint`.
    pub fn new(constraint: &Constraint, algorithm: Algorithm) -> Filter {
        let cost_only = algorithm == Algorithm::CostOnly;
        let at_most = || match constraint.measure {
            Measure::Deviation | Measure::Spread | Measure::Gini => {
                Filter::Dispersion(Box::new(Dispersion::new(cost_only)))
            }
            _ => Filter::Norms(Box::new(Norms::new(algorithm))),
        };
        let at_least = || Filter::Upper(Box::new(Upper::new(algorithm)));
        match constraint.relation {
            _ if !cost_only && algorithm != Algorithm::Strongest => {
                Filter::Published(Box::new(Published::new(algorithm)))
            }
            Relation::AtMost => at_most(),
            Relation::Equal => Filter::Both(Box::new(Both::new(at_most(), at_least()))),
            Relation::AtLeast => at_least(),
        }
    }

    /// Narrows `store`, of which `survey` tells. False is a failure.
    #[inline]
    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store, survey: Survey) -> bool {
        match self {
            Filter::Dispersion(filter) => filter.narrow(constraint, store, survey),
            Filter::Norms(filter) => filter.narrow(constraint, store),
            Filter::Upper(filter) => filter.narrow(constraint, store),
            Filter::Published(filter) => filter.narrow(constraint, store),
            Filter::Both(filter) => filter.narrow(constraint, store, survey),
        }
    }

    /// Fills the empty `premises` for the question, and returns whether its conclusion follows.
    pub fn explain(
        &mut self,
        question: &Question<'_>,
        scratch: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        let Question { constraint, before, conclusion, .. } = *question;
        match self {
            Filter::Dispersion(filter) => {
                filter.explain(constraint, before, conclusion, scratch, premises)
            }
            Filter::Norms(filter) => filter.explain(constraint, before, conclusion, premises),
            Filter::Upper(filter) => filter.explain(constraint, before, conclusion, premises),
            Filter::Published(filter) => filter.explain(constraint, before, conclusion, premises),
            Filter::Both(filter) => filter.explain(question, scratch, premises),
        }
    }
}

/// Why does `conclusion` follow from `before`?
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub constraint: &'a Constraint,
    pub before: Bounds<'a>,
    pub survey: Survey,
    /// A bound that is not yet true of `before`, or `None` for a failure.
    pub conclusion: Option<Literal>,
}

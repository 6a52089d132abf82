//! A second face for `balance` and `balance_star`, which answers with whole [`Domains`].
//!
//! It is a thin layer over [`Propagator::of`](crate::Propagator::of), which serves all measures.
//!
//! ```
//! use equipoise::balance::{Domains, Propagator};
//! use equipoise::{Constraint, Interval, Measure, Var};
//!
//! // Four tasks for three workers, whose numbers of tasks differ by at most 1.
//! let mut propagator = Propagator::new(Constraint::new(Measure::BalanceStar), &[1, 2, 3])?;
//! let mut before = Domains::new();
//! before.push_values([1]);
//! before.push_values([1]);
//! before.push_values([1, 2, 3]);
//! before.push_values([1, 2, 3]);
//! before.set_cost([Interval::new(0, 1)]);
//!
//! let after = propagator.propagate(&before)?.narrowed().expect("there is a solution");
//! let changes: Vec<_> = after.changes(&before).collect();
//! assert_eq!(changes, [Var::Cost.at_least(1), Var::X(2).at_least(2), Var::X(3).at_least(2)]);
//!
//! let mut premises = Vec::new();
//! propagator.explain(&before, Some(changes[1]), &mut premises)?;
//! assert_eq!(premises, [Var::X(0).at_most(1), Var::X(1).at_most(1), Var::Cost.at_most(2)]);
//! # Ok::<(), equipoise::Error>(())
//! ```

pub use crate::model::constraint::MAX_WEIGHT;
pub use crate::model::domains::{Domains, MAX_LISTED};

use crate::{Algorithm, Claim, Constraint, Error, Literal, Outcome, Strength};

/// Propagates and explains one `balance` or `balance_star` constraint. Each method is described at
/// [`crate::Propagator`], with its errors.
#[derive(Clone, Debug)]
pub struct Propagator(crate::Propagator);

impl Propagator {
    /// The strongest propagator for `constraint`.
    pub fn new(constraint: Constraint, over: &[i64]) -> Result<Self, Error> {
        Self::with_algorithm(constraint, over, Algorithm::Strongest)
    }

    /// A propagator that runs `algorithm`. A numeric measure is an error.
    pub fn with_algorithm(
        constraint: Constraint,
        over: &[i64],
        algorithm: Algorithm,
    ) -> Result<Self, Error> {
        constraint.validate()?;
        if constraint.measure.is_numeric() {
            return Err(constraint.lacks(algorithm));
        }
        crate::Propagator::of(constraint, algorithm, over).map(Propagator)
    }

    /// The same with a weight for each variable.
    pub fn with_weights(self, weights: &[i64]) -> Result<Self, Error> {
        self.0.with_weights(weights).map(Propagator)
    }

    /// The same with explanations that hold only within `root`.
    #[must_use]
    pub fn with_root(self, root: &Domains) -> Self {
        Propagator(self.0.with_root(root))
    }

    /// What it promises on all domains.
    pub fn claim(&self) -> Claim {
        self.0.claim()
    }

    /// What it promises on these domains.
    pub fn strength(&self, domains: &Domains) -> Strength {
        self.0.strength(domains)
    }

    /// The measure of fixed values, or `None` if one is outside `over`.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        self.0.measure_of(x)
    }

    /// Narrows `domains`.
    pub fn propagate(&mut self, domains: &Domains) -> Result<Outcome<&Domains>, Error> {
        self.0.propagate_domains(domains)
    }

    /// Replaces `premises` by literals that are true of `before` and imply `conclusion`, which is
    /// true of what [`propagate`](Self::propagate) makes of `before`. `None` is a failure.
    pub fn explain(
        &mut self,
        before: &Domains,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        self.0.explain_domains(before, conclusion, premises)
    }
}

//! The balance family (Bessiere et al. 2014): how evenly the variables of `x` use their values.
//!
//! `balance_star` is the most minus the fewest occurrences over a given set of values, and
//! `balance` the same over the values that are used. Domains may have holes and be as wide as the
//! limits allow. `balance` is NP-hard under `at_most` and `equal`, where it is sound, and
//! domain-consistent if there are few values. All the others are domain-consistent.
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

mod assignment;
mod at_least;
mod at_most;
pub(crate) mod cardinality;
mod cells;
mod components;
mod counters;
mod domains;
mod engine;
mod equal;
mod explain;
mod flow;
mod graph;
mod lists;
mod propagator;
pub(crate) mod rows;
pub(crate) mod sets;
#[cfg(test)]
mod tests;
mod weights;

pub use domains::{Domains, MAX_LISTED};
pub use propagator::{MAX_WEIGHT, Propagator};

use crate::{Algorithm, Claim, Measure, Relation, Strength, published};

/// What `algorithm` promises for a constraint of this family, if it applies.
pub(crate) fn claim(algorithm: Algorithm, measure: Measure, relation: Relation) -> Option<Claim> {
    let (strength, complexity) = match (algorithm, measure, relation) {
        _ if measure.is_numeric() => return None,
        (Algorithm::Strongest, _, Relation::AtLeast) => (Strength::Domain, "O(nm log m)"),
        (Algorithm::Strongest, Measure::Balance, _) => (Strength::Sound, "O(n²m²)"),
        (Algorithm::Strongest, _, Relation::AtMost) => (Strength::Domain, "O(n²m)"),
        (Algorithm::Strongest, _, Relation::Equal) => (Strength::Domain, "O(n⁴m²)"),
        _ if published::balance::applies(algorithm, measure) => (Strength::Sound, "O(n²m²)"),
        _ => return None,
    };
    Some(Claim::new(strength, strength, complexity))
}

//! The algorithms, and the strength that each claims.

use crate::{Measure, Relation, numeric};
use std::fmt;

/// Which algorithm a propagator runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The strongest that we have for the constraint.
    #[default]
    Strongest,
    /// The cost's bound alone, for the numeric measures.
    CostOnly,
}

/// How much a propagator prunes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strength {
    /// Keeps every solution, and is exact once `x` is fixed.
    Sound,
    /// Sound, and the cost's lower bound is the exact integer minimum within the bounds.
    Cost,
    /// Every bound has an integer support within the bounds: bounds(Z).
    Bounds,
    /// Every value has a support within the domains.
    Domain,
}

/// What an algorithm promises for a constraint. `equipoise check` holds it to this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The strength when the sum is fixed.
    pub fixed_sum: Strength,
    /// The strength otherwise. The balance family has no sum, and its two strengths are equal.
    pub variable_sum: Strength,
    /// The time of one call, for n variables, m values and a width w between the extreme bounds.
    pub complexity: &'static str,
}

impl Claim {
    pub(crate) const fn new(
        fixed_sum: Strength,
        variable_sum: Strength,
        complexity: &'static str,
    ) -> Self {
        Claim { fixed_sum, variable_sum, complexity }
    }
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] = &[Algorithm::Strongest, Algorithm::CostOnly];

    /// The name that `--algorithm` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Algorithm::Strongest => "strongest",
            Algorithm::CostOnly => "cost",
        }
    }

    /// The algorithm of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Algorithm> {
        Self::ALL.iter().copied().find(|a| a.name().eq_ignore_ascii_case(name))
    }

    /// What it promises for this constraint, or `None` if it does not apply.
    pub fn claim(self, measure: Measure, relation: Relation) -> Option<Claim> {
        numeric::claim(self, measure, relation)
    }
}

impl Strength {
    /// The name that `--claim` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Strength::Sound => "sound",
            Strength::Cost => "cost",
            Strength::Bounds => "bounds",
            Strength::Domain => "domain",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Strength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

//! The algorithms, and the strength that each claims.

use crate::Interval;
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
    /// `deviation` as two sums (Schaus, Deville, Dupont and Régin 2007).
    Decomposition,
    /// The filters over the rationals for a fixed mean: `deviation` in O(n) (Schaus, Deville,
    /// Dupont and Régin 2007) and `spread` in O(n²) (the same authors, 2006).
    Rational,
    /// The least `deviation` that a fixed sum allows in any domains (Schaus, Deville and Dupont
    /// 2007).
    ConstantBound,
    /// `spread` with a fixed mean, relaxed to `deviation` (Schaus, Deville, Dupont and Régin 2007).
    Relaxation,
    /// A lower bound on `spread` or `gini` by binary chop (Ek, Schutt, Stuckey and Tack 2022),
    /// with the published explanations, that of `gini` repaired.
    Chop,
    /// [`Algorithm::Chop`], explained by all bounds.
    ChopTrivial,
    /// `spread` or `gini`, evaluated only once `x` is fixed: the baseline of Ek et al.
    CheckOnly,
    /// `balance` or `balance_star` by a global cardinality constraint (Bessiere et al. 2014).
    Cardinality,
    /// `balance_star` the same way, with that paper's implied constraints 4.1, 4.2 and 4.5.
    Implied,
    /// The same with 4.3 and 4.4 as well.
    ImpliedPlus,
    /// The encodings of its section 4.2 for two values and for a measure of n, and otherwise
    /// [`Implied`](Algorithm::Implied).
    SpecialCases,
}

/// How much a propagator prunes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strength {
    /// Keeps every solution, and fails on a fixed `x` that is none.
    Sound,
    /// Sound, and the cost's lower bound is the exact integer minimum within the bounds.
    Cost,
    /// Once a call changes nothing, every bound has a rational support within the bounds: bounds(R).
    BoundsR,
    /// Every bound has an integer support within the bounds: bounds(Z).
    Bounds,
    /// Every value has a support within the domains.
    Domain,
}

/// What an algorithm promises for a constraint. `equipoise check` holds it to this.
///
/// At every strength, each change is explained, and the answer is exact once `x` is fixed.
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
    /// One strength, whatever the sum.
    pub(crate) const fn new(strength: Strength, complexity: &'static str) -> Self {
        Claim { fixed_sum: strength, variable_sum: strength, complexity }
    }

    pub(crate) const fn for_sum(self, sum: Interval) -> Strength {
        if sum.lo == sum.hi { self.fixed_sum } else { self.variable_sum }
    }
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] = &[
        Algorithm::Strongest,
        Algorithm::CostOnly,
        Algorithm::Decomposition,
        Algorithm::Rational,
        Algorithm::ConstantBound,
        Algorithm::Relaxation,
        Algorithm::Chop,
        Algorithm::ChopTrivial,
        Algorithm::CheckOnly,
        Algorithm::Cardinality,
        Algorithm::Implied,
        Algorithm::ImpliedPlus,
        Algorithm::SpecialCases,
    ];

    /// The name that `--algorithm` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Algorithm::Strongest => "strongest",
            Algorithm::CostOnly => "cost",
            Algorithm::Decomposition => "decomposition",
            Algorithm::Rational => "rational",
            Algorithm::ConstantBound => "constant_bound",
            Algorithm::Relaxation => "relaxation",
            Algorithm::Chop => "chop",
            Algorithm::ChopTrivial => "chop_trivial",
            Algorithm::CheckOnly => "check_only",
            Algorithm::Cardinality => "cardinality",
            Algorithm::Implied => "implied",
            Algorithm::ImpliedPlus => "implied_plus",
            Algorithm::SpecialCases => "special_cases",
        }
    }

    /// The algorithm of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Algorithm> {
        Self::ALL.iter().copied().find(|a| a.name().eq_ignore_ascii_case(name))
    }
}

impl Strength {
    /// The name that `--claim` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Strength::Sound => "sound",
            Strength::Cost => "cost",
            Strength::BoundsR => "bounds_r",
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

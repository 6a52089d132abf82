//! What a constraint says: a measure, a relation to the cost, and a scale.

use crate::Error;
use std::fmt;

/// The most variables that a constraint may have.
pub const MAX_VARIABLES: usize = 1_000_000;
/// The largest magnitude of a value of `x`.
pub const MAX_VALUE: i64 = 1_000_000_000_000;
/// The largest scale.
pub const MAX_SCALE: i64 = 1_000_000_000_000;

/// A measure of how unequal `x` is. Below, n is its length and S its sum.
/// The measure of an empty `x` is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// Σ |n·xᵢ − S|
    Deviation,
    /// ⌊scale · (n·Σxᵢ² − S²) / n²⌋, the variance. The default scale is n².
    Spread,
    /// ⌊scale · Σ_{i<j} |xᵢ − xⱼ| / (n·S)⌋ with every xᵢ ≥ 0, and 0 when S is.
    /// The default scale is 10000.
    Gini,
    /// max |n·xᵢ − S|
    MaxDeviation,
    /// How many i have n·xᵢ ≠ S.
    OffMean,
    /// max x − min x
    Range,
    /// Most minus fewest occurrences, over the values used.
    Balance,
    /// Most minus fewest occurrences, over a given set of values, used or not.
    BalanceStar,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Measure] = &[
        Measure::Deviation,
        Measure::Spread,
        Measure::Gini,
        Measure::MaxDeviation,
        Measure::OffMean,
        Measure::Range,
        Measure::Balance,
        Measure::BalanceStar,
    ];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Measure::Deviation => "deviation",
            Measure::Spread => "spread",
            Measure::Gini => "gini",
            Measure::MaxDeviation => "max_deviation",
            Measure::OffMean => "off_mean",
            Measure::Range => "range",
            Measure::Balance => "balance",
            Measure::BalanceStar => "balance_star",
        }
    }

    /// The measure of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Measure> {
        Self::ALL.iter().copied().find(|m| m.name().eq_ignore_ascii_case(name))
    }

    /// Whether it measures the values themselves, and so has a sum, rather than their occurrences.
    pub const fn is_numeric(self) -> bool {
        !matches!(self, Measure::Balance | Measure::BalanceStar)
    }
}

/// How the measure is tied to the cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Relation {
    /// measure ≤ cost
    #[default]
    AtMost,
    /// measure = cost
    Equal,
    /// measure ≥ cost
    AtLeast,
}

impl Relation {
    /// Every relation.
    pub const ALL: &[Relation] = &[Relation::AtMost, Relation::Equal, Relation::AtLeast];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Relation::AtMost => "at_most",
            Relation::Equal => "equal",
            Relation::AtLeast => "at_least",
        }
    }

    /// The relation of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Relation> {
        Self::ALL.iter().copied().find(|r| r.name().eq_ignore_ascii_case(name))
    }
}

/// A measure tied to a cost.
///
/// ```
/// use equipoise::{Constraint, Measure, Relation};
///
/// let percent = Constraint::new(Measure::Gini).with_relation(Relation::Equal).with_scale(100);
/// assert_eq!(percent.scale, Some(100));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Constraint {
    /// What is measured.
    pub measure: Measure,
    /// How the measure is tied to the cost.
    pub relation: Relation,
    /// The scale of spread or Gini; `None` is the measure's default.
    pub scale: Option<i64>,
}

impl Constraint {
    /// `measure ≤ cost`, at the default scale.
    pub const fn new(measure: Measure) -> Self {
        Constraint { measure, relation: Relation::AtMost, scale: None }
    }

    /// The same under another relation.
    #[must_use]
    pub const fn with_relation(self, relation: Relation) -> Self {
        Constraint { relation, ..self }
    }

    /// The same at another scale. Only spread and Gini have one.
    #[must_use]
    pub const fn with_scale(self, scale: i64) -> Self {
        Constraint { scale: Some(scale), ..self }
    }

    /// The scale in force for `n` variables: 1 for a measure that has none.
    pub(crate) fn scale_for(&self, n: usize) -> i64 {
        self.scale.unwrap_or(match self.measure {
            Measure::Spread => (n as i64 * n as i64).max(1),
            Measure::Gini => 10_000,
            _ => 1,
        })
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        match (self.scale, self.measure) {
            (None, _) | (Some(1..=MAX_SCALE), Measure::Spread | Measure::Gini) => Ok(()),
            (Some(scale), Measure::Spread | Measure::Gini) => Err(Error::ScaleOutOfRange { scale }),
            (Some(_), measure) => Err(Error::NoScale { measure }),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

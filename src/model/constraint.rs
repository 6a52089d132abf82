//! What a constraint says: a measure, a relation to the cost, and a scale.

use crate::kernels::limits::{MAX_SCALE, MOST_VARIABLES};
use crate::{Algorithm, Bounds, Error, Measure};
use std::fmt;

/// The most variables that a constraint may have.
pub const MAX_VARIABLES: usize = MOST_VARIABLES as usize;
/// The largest weight of a variable.
pub const MAX_WEIGHT: i64 = 1_000_000_000_000;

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
    #[inline]
    pub(crate) fn scale_for(&self, n: usize) -> i64 {
        self.scale
            .unwrap_or_else(|| self.measure.default_scale().map_or(1, |scale| scale(n as i64)))
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        match (self.scale, self.measure.default_scale()) {
            (None, _) | (Some(1..=MAX_SCALE), Some(_)) => Ok(()),
            (Some(scale), Some(_)) => Err(Error::ScaleOutOfRange { scale }),
            (Some(_), None) => Err(Error::NoScale { measure: self.measure }),
        }
    }

    /// The error for an algorithm that does not apply.
    pub(crate) fn lacks(&self, algorithm: Algorithm) -> Error {
        Error::Unsupported { algorithm, measure: self.measure, relation: self.relation }
    }

    /// The numeric measure of `x`, which has values that the measure admits and is within the
    /// limits. `sorted` is scratch space.
    pub(crate) fn evaluate(&self, x: &[i64], sorted: &mut Vec<i64>) -> i128 {
        let formula = self.measure.formula().filter(|_| !x.is_empty());
        formula.map_or(0, |formula| formula(x, self.scale_for(x.len()), sorted))
    }

    /// The numeric measure of `x`. `None` if no cost can equal it: it is past `i64`, or it is a Gini
    /// coefficient of negative values.
    ///
    /// ```
    /// use equipoise::{Constraint, Measure};
    ///
    /// assert_eq!(Constraint::new(Measure::Gini).measure_of(&[2, 2, 2, 4]), Ok(Some(1500)));
    /// ```
    ///
    /// # Errors
    /// As [`Propagator::new`](crate::Propagator::new), and if `x` is past the limits.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        self.validate()?;
        if !self.measure.is_numeric() {
            return Err(self.lacks(Algorithm::Strongest));
        }
        Bounds::new(x, x).validate()?;
        if self.measure.forbids_negatives() && x.iter().any(|&value| value < 0) {
            return Ok(None);
        }
        Ok(i64::try_from(self.evaluate(x, &mut Vec::new())).ok())
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

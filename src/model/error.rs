//! What a caller can get wrong. A constraint without a solution is an outcome, not an error.

use super::constraint::MAX_WEIGHT;
use super::domains::MAX_LISTED;
use crate::{
    Algorithm, Interval, Literal, MAX_SCALE, MAX_VALUE, MAX_VARIABLES, Measure, Relation, Var,
};
use std::fmt;

/// Input that a propagator cannot answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// More than [`MAX_VARIABLES`] variables.
    TooManyVariables {
        /// How many there are.
        count: usize,
    },
    /// A value of `x` whose magnitude is past [`MAX_VALUE`].
    ValueOutOfRange {
        /// The variable's position.
        index: usize,
        /// The value.
        value: i64,
    },
    /// A scale outside 1 to [`MAX_SCALE`].
    ScaleOutOfRange {
        /// The scale.
        scale: i64,
    },
    /// A scale for a measure that has none.
    NoScale {
        /// The measure.
        measure: Measure,
    },
    /// A lower bound above its upper bound.
    EmptyDomain {
        /// The variable.
        var: Var,
    },
    /// Two lists with an entry per variable that differ in length.
    LengthMismatch {
        /// The length of the first.
        expected: usize,
        /// The length of the second.
        found: usize,
    },
    /// An algorithm that does not apply to the constraint.
    Unsupported {
        /// The algorithm.
        algorithm: Algorithm,
        /// The constraint's measure.
        measure: Measure,
        /// The constraint's relation.
        relation: Relation,
    },
    /// An explanation was asked for something that the propagator does not deduce from the domains.
    NotImplied {
        /// The conclusion; `None` is a failure.
        conclusion: Option<Literal>,
    },
    /// A value of `over` whose magnitude is past [`MAX_VALUE`].
    OverOutOfRange {
        /// The value.
        value: i64,
    },
    /// A set of values for a measure that has none.
    NoOver {
        /// The measure.
        measure: Measure,
    },
    /// A weight outside 0 to [`MAX_WEIGHT`].
    WeightOutOfRange {
        /// The variable's position.
        index: usize,
        /// The weight.
        weight: i64,
    },
    /// Weights for anything but the strongest algorithm for `balance_star`.
    NoWeights,
    /// An explanation that needs a hole of more than [`MAX_LISTED`] values.
    WideHole {
        /// The variable.
        var: Var,
        /// The values that it lacks.
        hole: Interval,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::TooManyVariables { count } => {
                write!(f, "{count} variables are past the limit of {MAX_VARIABLES}")
            }
            Error::ValueOutOfRange { index, value } => {
                write!(f, "x{index}: the value {value} is past the limit of ±{MAX_VALUE}")
            }
            Error::ScaleOutOfRange { scale } => {
                write!(f, "the scale {scale} is outside the limits of 1 to {MAX_SCALE}")
            }
            Error::NoScale { measure } => write!(f, "{measure} has no scale"),
            Error::EmptyDomain { var } => write!(f, "{var}: the domain is empty"),
            Error::LengthMismatch { expected, found } => {
                write!(f, "expected an entry for each of {expected} variables, found {found}")
            }
            Error::Unsupported { algorithm, measure, relation } => {
                write!(f, "this propagator has no algorithm {algorithm} for {measure} {relation}")
            }
            Error::NotImplied { conclusion: Some(literal) } => {
                write!(f, "the propagator does not deduce {literal} from these domains")
            }
            Error::NotImplied { conclusion: None } => {
                f.write_str("the propagator does not fail on these domains")
            }
            Error::OverOutOfRange { value } => {
                write!(f, "over: the value {value} is past the limit of ±{MAX_VALUE}")
            }
            Error::NoOver { measure } => write!(f, "{measure} has no set of values `over`"),
            Error::WeightOutOfRange { index, weight } => {
                write!(
                    f,
                    "x{index}: the weight {weight} is outside the limits of 0 to {MAX_WEIGHT}"
                )
            }
            Error::NoWeights => f.write_str("only the strongest balance_star has weights"),
            Error::WideHole { var, hole: Interval { lo, hi } } => write!(
                f,
                "{var}: the explanation needs the hole from {lo} to {hi}, which is past the limit \
                 of {MAX_LISTED} values; give root domains that have it"
            ),
        }
    }
}

impl std::error::Error for Error {}

//! Explanations that speak of runs of values, which literals would have to list one by one.

use crate::{Domain, Literal, Var};
use std::fmt;
use std::str::FromStr;

/// A statement about one variable.
///
/// ```
/// use equipoise_oracle::{Fact, Var};
///
/// assert_eq!("x3 != -5..9000".parse(), Ok(Fact::Outside(Var::X(3), -5, 9000)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    /// A comparison with one value.
    Literal(Literal),
    /// The variable is none of the values from the first to the second.
    Outside(Var, i64, i64),
}

/// An [`Explanation`](crate::Explanation) made of facts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WideExplanation {
    /// How many of the answer's other explanations come before it.
    pub at: usize,
    /// The premises.
    pub because: Vec<Fact>,
    /// The conclusion; `None` is a failure.
    pub then: Option<Fact>,
}

impl Fact {
    pub(crate) const fn var(self) -> Var {
        let (Fact::Literal(Literal { var, .. }) | Fact::Outside(var, ..)) = self;
        var
    }

    /// The values of which it is false.
    pub(crate) fn excluded(self) -> Domain {
        match self {
            Fact::Literal(literal) => literal.reject(&Domain::ANY),
            Fact::Outside(_, lo, hi) => Domain::range(lo, hi),
        }
    }
}

impl FromStr for Fact {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((first, last)) = text.split_once("..") else {
            return text.parse().map(Fact::Literal);
        };
        match (first.parse()?, last.trim().parse()) {
            (Literal { var, op: crate::Op::Ne, value }, Ok(last)) if value <= last => {
                Ok(Fact::Outside(var, value, last))
            }
            _ => Err(format!("{text:.60} is no run of values: write it as x0 != 3..9")),
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fact::Literal(literal) => literal.fmt(f),
            Fact::Outside(var, lo, hi) => write!(f, "{var} != {lo}..{hi}"),
        }
    }
}

impl fmt::Display for WideExplanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::answer::write_explanation(f, &self.because, self.then)
    }
}

//! What a propagator says about a case.

use crate::{Domains, Literal, WideExplanation};
use std::fmt;

/// The result of a propagation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The new domains.
    Ok(Domains),
    /// There is no solution.
    Fail,
    /// The propagator does not take this case.
    Unsupported,
}

/// Why a value was removed, or why there is no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// The premises.
    pub because: Vec<Literal>,
    /// What holds in every solution that meets them; `None` says that no solution does.
    pub then: Option<Literal>,
}

/// A propagator's answer.
///
/// ```
/// use equipoise_oracle::{Answer, Domain, Domains};
///
/// assert_eq!(Answer::narrowed(Domains::new([Domain::range(3, 2)])), Answer::fail());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The result.
    pub status: Status,
    /// The explanations, in the order of the changes.
    pub explanations: Vec<Explanation>,
    /// Those that need a run of values, in the same order.
    pub wide_explanations: Vec<WideExplanation>,
    /// From a solver that searches: the `x` of every solution of the case, in any order. If the
    /// case has a goal, some solutions, of which the best is optimal.
    pub solutions: Option<Vec<Vec<i64>>>,
    /// The search gave up, so `solutions` may lack some.
    pub incomplete: bool,
}

impl Answer {
    /// These domains, or a failure if one of them is empty.
    pub fn narrowed(domains: Domains) -> Self {
        let status = if domains.any_empty() { Status::Fail } else { Status::Ok(domains) };
        Answer::of(status)
    }

    pub(crate) const fn of(status: Status) -> Self {
        Answer {
            status,
            explanations: Vec::new(),
            wide_explanations: Vec::new(),
            solutions: None,
            incomplete: false,
        }
    }

    /// There is no solution.
    pub const fn fail() -> Self {
        Answer::of(Status::Fail)
    }

    /// The propagator does not take this case.
    pub const fn unsupported() -> Self {
        Answer::of(Status::Unsupported)
    }

    /// The same with these explanations.
    #[must_use]
    pub fn with_explanations(self, explanations: Vec<Explanation>) -> Self {
        Answer { explanations, ..self }
    }

    /// The same with these explanations besides.
    #[must_use]
    pub fn with_wide_explanations(self, wide_explanations: Vec<WideExplanation>) -> Self {
        Answer { wide_explanations, ..self }
    }

    /// The same with a list of all solutions, which the checker compares with enumeration.
    #[must_use]
    pub fn with_solutions(self, solutions: Vec<Vec<i64>>) -> Self {
        Answer { solutions: Some(solutions), ..self }
    }

    /// The new domains, if the status is `ok`.
    pub const fn domains(&self) -> Option<&Domains> {
        match &self.status {
            Status::Ok(domains) => Some(domains),
            _ => None,
        }
    }
}

/// The new domains, with `None` for a failure.
impl From<Option<Domains>> for Answer {
    fn from(domains: Option<Domains>) -> Self {
        domains.map_or(Answer::fail(), Answer::narrowed)
    }
}

impl Status {
    /// The name in an answer's `status` field.
    pub const fn name(&self) -> &'static str {
        match self {
            Status::Ok(_) => "ok",
            Status::Fail => "fail",
            Status::Unsupported => "unsupported",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Status::Ok(domains) => domains.fmt(f),
            other => f.write_str(other.name()),
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_explanation(f, &self.because, self.then)
    }
}

pub(super) fn write_explanation<T: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    because: &[T],
    then: Option<T>,
) -> fmt::Result {
    let because: Vec<_> = because.iter().map(T::to_string).collect();
    let because = if because.is_empty() { "true".into() } else { because.join(", ") };
    match then {
        Some(then) => write!(f, "{because}  =>  {then}"),
        None => write!(f, "{because}  =>  fail"),
    }
}

//! A question for a propagator.

use crate::{Constraint, Domain, Domains, Explanation, Goal, Literal, Search, Var};
use std::fmt;

/// A constraint with the domains of its variables.
///
/// ```
/// use equipoise_oracle::{Case, Domains, Measure};
///
/// let case = Case::new(Measure::Deviation, Domains::new([-5..=5, -5..=5]).with_sum(1));
/// assert_eq!(case.domains.x[1].hi(), 5);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// A label.
    pub name: Option<String>,
    /// The constraint.
    pub constraint: Constraint,
    /// The domains to propagate.
    pub domains: Domains,
    /// Wider domains to post the constraint on first. Explanations are judged within them.
    pub root: Option<Domains>,
    /// Pairs of positions of `x` that are one variable, and so have equal domains. A propagator
    /// may use this or ignore it.
    pub same: Vec<(usize, usize)>,
    /// What the checker does after the first answer.
    pub dive: Vec<Step>,
    /// What the answer must say.
    pub expect: Option<Box<Expect>>,
    /// For a solver that searches: what to optimise, instead of listing every solution.
    pub goal: Option<Goal>,
    /// For a solver that searches: how to search, which must not change the answer.
    pub search: Search,
    /// On the wire: the pushes and pops that lead here from the previous line of a dive.
    pub(crate) after: Option<Vec<Step>>,
    /// Which ends of the sum and the cost are limits of `i64` written as numbers, not as null.
    pub(crate) written: [[bool; 2]; 2],
}

/// One step of a dive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Save the state.
    Push,
    /// Go back to the state saved last.
    Pop,
    /// Make a literal true. Consecutive literals are applied together, then propagated.
    Narrow(Literal),
}

/// The fields that an answer must have. `None` allows anything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expect {
    /// `ok`, `fail` or `unsupported`.
    pub status: Option<&'static str>,
    /// The domains of `x`.
    pub x: Option<Vec<Domain>>,
    /// The domain of the sum.
    pub sum: Option<Domain>,
    /// The domain of the cost.
    pub cost: Option<Domain>,
    /// The explanations.
    pub explanations: Option<Vec<Explanation>>,
}

impl Case {
    /// A case with nothing but a constraint and domains.
    pub fn new(constraint: impl Into<Constraint>, domains: Domains) -> Self {
        Case {
            name: None,
            constraint: constraint.into(),
            domains,
            root: None,
            same: Vec::new(),
            dive: Vec::new(),
            expect: None,
            goal: None,
            search: Search::default(),
            after: None,
            written: [[false; 2]; 2],
        }
    }

    /// Its variables: those of `x`, then the sum and the cost if the constraint has them.
    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        self.constraint.vars(self.domains.x.len())
    }

    /// Whether the positions that are one variable have one value.
    pub(crate) fn respects_same(&self, x: &[i64]) -> bool {
        self.same.iter().all(|&(i, j)| x[i] == x[j])
    }

    /// Whether `var` is one of its variables.
    pub fn has(&self, var: Var) -> bool {
        match var {
            Var::X(i) => i < self.domains.x.len(),
            Var::Sum => self.constraint.measure.has_sum(),
            Var::Cost => self.constraint.measure.has_cost(),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Step::Push => f.write_str("push"),
            Step::Pop => f.write_str("pop"),
            Step::Narrow(literal) => literal.fmt(f),
        }
    }
}

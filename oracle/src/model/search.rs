//! What a case asks of a solver that searches.

use super::call::linear;
use super::text::joined;
use std::fmt;

/// A linear objective. It prints as `minimize x0-2*x1`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// Otherwise it is minimised.
    pub maximize: bool,
    /// Factors, each with a position of `x`. There is at least one.
    pub terms: Vec<(i64, usize)>,
}

impl Goal {
    /// The objective under an assignment of `x`.
    pub fn value(&self, x: &[i64]) -> i128 {
        self.terms.iter().map(|&(factor, var)| i128::from(factor) * i128::from(x[var])).sum()
    }

    /// Lower for the better of two assignments.
    pub(crate) fn badness(&self, x: &[i64]) -> i128 {
        if self.maximize { -self.value(x) } else { self.value(x) }
    }

    pub(crate) const fn direction(&self) -> &'static str {
        if self.maximize { "maximize" } else { "minimize" }
    }

    pub(crate) fn objective(&self) -> String {
        linear(&self.terms, 0)
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.direction(), self.objective())
    }
}

/// How to search. By default that is left to the solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    /// MiniZinc's names for the choice of a variable and of a value, over all of `x`.
    pub choices: Option<(&'static str, &'static str)>,
    /// Free search, as with the flag `-f`.
    pub free: bool,
}

impl Search {
    pub(crate) const VARIABLES: [&str; 6] =
        ["input_order", "first_fail", "anti_first_fail", "smallest", "largest", "dom_w_deg"];
    pub(crate) const VALUES: [&str; 6] = [
        "indomain_min",
        "indomain_max",
        "indomain_split",
        "indomain_reverse_split",
        "indomain_median",
        "indomain_random",
    ];
}

impl fmt::Display for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let choices = self.choices.iter().flat_map(|&(variables, values)| [variables, values]);
        f.write_str(&joined(choices.chain(self.free.then_some("free")), ", "))
    }
}

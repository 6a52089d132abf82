//! Literals: the premises and conclusions of explanations.

use std::fmt;

/// A variable of a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    /// The variable at this position of `x`, counted from 0.
    X(usize),
    /// The sum of `x`.
    Sum,
    /// The variable that the measure is tied to.
    Cost,
}

/// How a [`Literal`] compares its variable with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    /// `<=`
    Le,
    /// `>=`
    Ge,
    /// `=`
    Eq,
    /// `!=`
    Ne,
}

/// A statement about one variable.
///
/// ```
/// use equipoise::Var;
///
/// assert_eq!(Var::X(3).at_least(4).to_string(), "x3 >= 4");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    /// The variable.
    pub var: Var,
    /// The comparison.
    pub op: Op,
    /// The constant on the right.
    pub value: i64,
}

impl Var {
    const fn literal(self, op: Op, value: i64) -> Literal {
        Literal { var: self, op, value }
    }

    /// `self <= value`
    pub const fn at_most(self, value: i64) -> Literal {
        self.literal(Op::Le, value)
    }

    /// `self >= value`
    pub const fn at_least(self, value: i64) -> Literal {
        self.literal(Op::Ge, value)
    }

    /// `self = value`
    pub const fn equals(self, value: i64) -> Literal {
        self.literal(Op::Eq, value)
    }

    /// `self != value`
    pub const fn differs_from(self, value: i64) -> Literal {
        self.literal(Op::Ne, value)
    }
}

impl Literal {
    /// The negation of a `<=` or `>=` that some `i64` does not meet.
    pub(crate) fn negated_bound(self) -> Literal {
        match self.op {
            Op::Le => self.var.at_least(self.value + 1),
            _ => self.var.at_most(self.value - 1),
        }
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Var::X(index) => write!(f, "x{index}"),
            Var::Sum => f.write_str("sum"),
            Var::Cost => f.write_str("cost"),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let op = match self.op {
            Op::Le => "<=",
            Op::Ge => ">=",
            Op::Eq => "=",
            Op::Ne => "!=",
        };
        write!(f, "{} {op} {}", self.var, self.value)
    }
}

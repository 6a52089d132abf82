//! Statements about one variable: the premises and conclusions of explanations.

use crate::Domain;
use std::fmt;
use std::str::FromStr;

/// A variable of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Var {
    /// The variable at this position of `x`, counted from 0.
    X(usize),
    /// The sum of `x`.
    Sum,
    /// The variable that the measure is tied to.
    Cost,
}

/// A comparison.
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

const SYMBOLS: [(Op, &str); 4] = [(Op::Le, "<="), (Op::Ge, ">="), (Op::Ne, "!="), (Op::Eq, "=")];

/// A variable compared with a constant.
///
/// ```
/// use equipoise_oracle::Var;
///
/// assert_eq!("x3 >= 4".parse(), Ok(Var::X(3).at_least(4)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    /// The variable.
    pub var: Var,
    /// The comparison.
    pub op: Op,
    /// The constant.
    pub value: i64,
}

impl Var {
    /// `self <= value`
    pub const fn at_most(self, value: i64) -> Literal {
        Literal { var: self, op: Op::Le, value }
    }

    /// `self >= value`
    pub const fn at_least(self, value: i64) -> Literal {
        Literal { var: self, op: Op::Ge, value }
    }

    /// `self = value`
    pub const fn equals(self, value: i64) -> Literal {
        Literal { var: self, op: Op::Eq, value }
    }

    /// `self != value`
    pub const fn differs_from(self, value: i64) -> Literal {
        Literal { var: self, op: Op::Ne, value }
    }
}

impl Literal {
    /// The values of `domain` of which it is true.
    #[inline]
    pub fn keep(self, domain: &Domain) -> Domain {
        match self.op {
            Op::Le => domain.within(i64::MIN, self.value),
            Op::Ge => domain.within(self.value, i64::MAX),
            Op::Eq => domain.within(self.value, self.value),
            Op::Ne => domain.minus(&Domain::fixed(self.value)),
        }
    }

    /// The values of `domain` of which it is false.
    pub fn reject(self, domain: &Domain) -> Domain {
        domain.minus(&self.keep(&Domain::ANY))
    }

    /// Whether it is true of every value of `domain`.
    #[inline]
    pub fn is_true_of(self, domain: &Domain) -> bool {
        domain.is_empty()
            || match self.op {
                Op::Le => domain.hi() <= self.value,
                Op::Ge => domain.lo() >= self.value,
                Op::Eq => domain.is_fixed() && domain.lo() == self.value,
                Op::Ne => !domain.contains(self.value),
            }
    }
}

impl FromStr for Literal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = SYMBOLS.iter().find_map(|&(op, symbol)| Some((op, text.split_once(symbol)?)));
        let literal = parts.and_then(|(op, (var, value))| {
            let var = match var.trim().to_ascii_lowercase().as_str() {
                "sum" => Var::Sum,
                "cost" => Var::Cost,
                name => Var::X(name.strip_prefix('x')?.parse().ok()?),
            };
            Some(Literal { var, op, value: value.trim().parse().ok()? })
        });
        literal.ok_or_else(|| {
            format!("{text:.60} is no literal: write x0, sum or cost, then <=, >=, = or !=, then a 64-bit integer")
        })
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Var::X(position) => write!(f, "x{position}"),
            Var::Sum => f.write_str("sum"),
            Var::Cost => f.write_str("cost"),
        }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbol = SYMBOLS.iter().find(|(op, _)| *op == self.op).map_or("", |pair| pair.1);
        write!(f, "{} {symbol} {}", self.var, self.value)
    }
}

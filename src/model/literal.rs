//! Literals, which are the premises of explanations, and the changes that they explain.

use crate::Interval;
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
    /// The literal that is true exactly when this one is false. `None` if this one is never false.
    pub fn negated(self) -> Option<Literal> {
        let Literal { var, op, value } = self;
        Some(match op {
            Op::Le => var.at_least(value.checked_add(1)?),
            Op::Ge => var.at_most(value.checked_sub(1)?),
            Op::Eq => var.differs_from(value),
            Op::Ne => var.equals(value),
        })
    }

    /// The runs of values of which it is false.
    pub(crate) fn excluded(self) -> impl Iterator<Item = Interval> {
        let Literal { op, value, .. } = self;
        let below = value.checked_sub(1).map(|hi| Interval::new(i64::MIN, hi));
        let above = value.checked_add(1).map(|lo| Interval::new(lo, i64::MAX));
        let runs = match op {
            Op::Le => [above, None],
            Op::Ge => [below, None],
            Op::Eq => [below, above],
            Op::Ne => [Some(Interval::fixed(value)), None],
        };
        runs.into_iter().flatten()
    }

    /// Whether it is true of every value within `bounds`.
    pub(crate) fn is_true_of(self, Interval { lo, hi }: Interval) -> bool {
        match self.op {
            Op::Le => hi <= self.value,
            Op::Ge => lo >= self.value,
            Op::Eq => lo == self.value && hi == self.value,
            Op::Ne => self.value < lo || hi < self.value,
        }
    }
}

/// What a propagator does to one domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// The variable is at least this.
    AtLeast(Var, i64),
    /// The variable is at most this.
    AtMost(Var, i64),
    /// The variable has none of these values. Only the balance family removes any between bounds.
    Remove(Var, Interval),
}

impl Change {
    /// The variable that changes.
    pub const fn var(self) -> Var {
        let (Change::AtLeast(var, _) | Change::AtMost(var, _) | Change::Remove(var, _)) = self;
        var
    }

    /// The same as literals: a bound, or a `!=` for each value, however many there are.
    pub fn literals(self) -> impl Iterator<Item = Literal> + Clone {
        let (op, Interval { lo, hi }) = match self {
            Change::AtLeast(_, value) => (Op::Ge, Interval::fixed(value)),
            Change::AtMost(_, value) => (Op::Le, Interval::fixed(value)),
            Change::Remove(_, values) => (Op::Ne, values),
        };
        (lo..=hi).map(move |value| self.var().literal(op, value))
    }

    /// The values that it rules out, if there are any.
    pub(crate) fn excluded(self) -> Option<Interval> {
        match self {
            Change::AtLeast(..) | Change::AtMost(..) => self.literals().next()?.excluded().next(),
            Change::Remove(_, values) => (values.lo <= values.hi).then_some(values),
        }
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Change::Remove(var, Interval { lo, hi }) if lo != hi => {
                write!(f, "{var} != {lo}..{hi}")
            }
            _ => self.literals().try_for_each(|literal| literal.fmt(f)),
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

//! The plain data that crosses the boundary.

use equipoise::{Change, Interval, Literal, Op, Var};
use std::ffi::c_char;

/// How a call ended. A negative one is an error, which `equipoise_message` describes.
pub type EquipoiseStatus = i32;
/// Done.
pub const EQUIPOISE_OK: EquipoiseStatus = 0;
/// The constraint has no solution within the domains.
pub const EQUIPOISE_FAILED: EquipoiseStatus = 1;
/// A null pointer, an unknown name or code, or an argument that the measure does not take.
pub const EQUIPOISE_BAD_ARGUMENT: EquipoiseStatus = -1;
/// A value, a scale, a weight or the number of variables is past its limit.
pub const EQUIPOISE_PAST_LIMIT: EquipoiseStatus = -2;
/// A domain has no value.
pub const EQUIPOISE_EMPTY_DOMAIN: EquipoiseStatus = -3;
/// The algorithm does not apply to the constraint.
pub const EQUIPOISE_UNSUPPORTED: EquipoiseStatus = -4;
/// The propagator does not draw the conclusion that it was asked to explain.
pub const EQUIPOISE_NOT_IMPLIED: EquipoiseStatus = -5;
/// An explanation needs a hole of over 4096 values. Give the propagator a root that has it.
pub const EQUIPOISE_WIDE_HOLE: EquipoiseStatus = -6;
/// A fault of the library. Free the propagator, and please report the message.
pub const EQUIPOISE_INTERNAL: EquipoiseStatus = -7;

/// A position in `x`, counted from 0, or one of the two below.
pub type EquipoiseVar = i64;
/// The sum of `x`.
pub const EQUIPOISE_SUM: EquipoiseVar = -1;
/// The variable that the measure is tied to.
pub const EQUIPOISE_COST: EquipoiseVar = -2;

/// What a fact says of its variable.
pub type EquipoiseOp = i32;
/// It is at least `value`.
pub const EQUIPOISE_AT_LEAST: EquipoiseOp = 0;
/// It is at most `value`.
pub const EQUIPOISE_AT_MOST: EquipoiseOp = 1;
/// It is none of the values from `value` to `last`. Only the balance family says so.
pub const EQUIPOISE_OUTSIDE: EquipoiseOp = 2;
/// It is `value`. Only a premise of the balance family says so.
pub const EQUIPOISE_EQUALS: EquipoiseOp = 3;

/// The integers from `lo` to `hi`. Unbounded is `INT64_MIN` or `INT64_MAX`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct EquipoiseInterval {
    /// The least value.
    pub lo: i64,
    /// The greatest value.
    pub hi: i64,
}

/// A constraint without its variables. A field that is zero or null has its default.
#[repr(C)]
#[derive(Debug)]
pub struct EquipoiseConstraint {
    /// "deviation", "spread", "gini", "max_deviation", "off_mean", "range", "balance" or
    /// "balance_star". It has no default.
    pub measure: *const c_char,
    /// "at_most", the default, "equal" or "at_least".
    pub relation: *const c_char,
    /// "strongest", the default, or another name of docs/constraints.md.
    pub algorithm: *const c_char,
    /// The scale of spread or Gini.
    pub scale: i64,
    /// The values of balance_star.
    pub over: *const i64,
    /// How many those are.
    pub over_count: usize,
    /// For balance_star, how many times each variable counts.
    pub weights: *const i64,
    /// How many those are.
    pub weight_count: usize,
}

/// The domains of a constraint's variables.
#[repr(C)]
#[derive(Debug)]
pub struct EquipoiseDomains {
    /// How many variables `x` has.
    pub count: usize,
    /// Intervals: those of the first variable, then those of the second, and so on.
    pub x: *const EquipoiseInterval,
    /// For each variable, the position in `x` past its last interval. Null means one interval each.
    pub ends: *const usize,
    /// The bounds of the sum, which the balance family ignores.
    pub sum: EquipoiseInterval,
    /// The bounds of the cost.
    pub cost: EquipoiseInterval,
}

/// A statement about one variable: a change, or a premise.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EquipoiseFact {
    /// The variable.
    pub var: EquipoiseVar,
    /// What is said of it.
    pub op: EquipoiseOp,
    /// The constant.
    pub value: i64,
    /// The same, except for a change that is `EQUIPOISE_OUTSIDE`.
    pub last: i64,
}

/// A list that the library owns.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct EquipoiseFacts {
    /// The first of them.
    pub items: *const EquipoiseFact,
    /// How many there are.
    pub count: usize,
}

impl EquipoiseFacts {
    pub(crate) fn of(facts: &[EquipoiseFact]) -> Self {
        EquipoiseFacts { items: facts.as_ptr(), count: facts.len() }
    }
}

impl From<EquipoiseInterval> for Interval {
    fn from(EquipoiseInterval { lo, hi }: EquipoiseInterval) -> Self {
        Interval::new(lo, hi)
    }
}

impl EquipoiseFact {
    fn new(var: Var, op: EquipoiseOp, value: i64, last: i64) -> Self {
        let var = match var {
            Var::X(index) => index as EquipoiseVar,
            Var::Sum => EQUIPOISE_SUM,
            Var::Cost => EQUIPOISE_COST,
        };
        EquipoiseFact { var, op, value, last }
    }

    pub(crate) fn of_change(change: Change) -> Self {
        match change {
            Change::AtLeast(var, value) => Self::new(var, EQUIPOISE_AT_LEAST, value, value),
            Change::AtMost(var, value) => Self::new(var, EQUIPOISE_AT_MOST, value, value),
            Change::Remove(var, run) => Self::new(var, EQUIPOISE_OUTSIDE, run.lo, run.hi),
        }
    }

    pub(crate) fn of_premise(Literal { var, op, value }: Literal) -> Self {
        let op = match op {
            Op::Ge => EQUIPOISE_AT_LEAST,
            Op::Le => EQUIPOISE_AT_MOST,
            Op::Ne => EQUIPOISE_OUTSIDE,
            Op::Eq => EQUIPOISE_EQUALS,
        };
        Self::new(var, op, value, value)
    }

    /// `None` if it is no change.
    pub(crate) fn change(self) -> Option<Change> {
        let var = match self.var {
            EQUIPOISE_SUM => Var::Sum,
            EQUIPOISE_COST => Var::Cost,
            index => Var::X(index.try_into().ok()?),
        };
        match self.op {
            EQUIPOISE_AT_LEAST => Some(Change::AtLeast(var, self.value)),
            EQUIPOISE_AT_MOST => Some(Change::AtMost(var, self.value)),
            EQUIPOISE_OUTSIDE if self.value <= self.last => {
                Some(Change::Remove(var, Interval::new(self.value, self.last)))
            }
            _ => None,
        }
    }
}

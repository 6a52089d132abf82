//! Variables, and the terms that constraints take as arguments.

use super::{ceil_div, floor_div};
use std::ops::{Neg, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(usize);

impl Var {
    pub fn at(index: usize) -> Var {
        Var(index)
    }

    pub fn index(self) -> usize {
        self.0
    }
}

/// `scale * var + offset`, which is a constant if the scale is 0.
///
/// Only a variable with small values is ever scaled or shifted, so none of this overflows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    scale: i64,
    var: Var,
    offset: i64,
}

impl Term {
    pub const TRUE: Term = Term::constant(1);

    pub const fn constant(value: i64) -> Term {
        Term { scale: 0, var: Var(0), offset: value }
    }

    pub fn affine(scale: i64, var: Var, offset: i64) -> Term {
        if scale == 0 { Term::constant(offset) } else { Term { scale, var, offset } }
    }

    pub fn var(self) -> Option<Var> {
        (self.scale != 0).then_some(self.var)
    }

    pub fn fixed(self) -> Option<i64> {
        (self.scale == 0).then_some(self.offset)
    }

    pub fn scale(self) -> i64 {
        self.scale
    }

    pub fn offset(self) -> i64 {
        self.offset
    }

    /// This term with `inner` in the place of its variable.
    pub fn of(self, inner: Term) -> Term {
        Term::affine(self.scale * inner.scale, inner.var, self.scale * inner.offset + self.offset)
    }

    /// The value where the variable is `value`.
    pub fn at(self, value: i128) -> i128 {
        i128::from(self.scale) * value + i128::from(self.offset)
    }

    /// The value in an assignment of all variables.
    pub fn value(self, values: &[i64]) -> i128 {
        self.at(self.var().map_or(0, |var| values[var.index()].into()))
    }

    /// The value of the variable at which the term is `value`.
    pub fn inverse(self, value: i128) -> Option<i128> {
        let (lo, hi) = self.preimage(value, value);
        (lo == hi).then_some(lo)
    }

    /// The values of the variable at which the term is within `lo..=hi`.
    pub fn preimage(self, lo: i128, hi: i128) -> (i128, i128) {
        let (scale, offset) = (i128::from(self.scale), i128::from(self.offset));
        let (first, last) = if scale > 0 { (lo, hi) } else { (hi, lo) };
        (ceil_div(first - offset, scale), floor_div(last - offset, scale))
    }
}

impl From<Var> for Term {
    fn from(var: Var) -> Term {
        Term { scale: 1, var, offset: 0 }
    }
}

impl Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        Term { scale: -self.scale, offset: -self.offset, ..self }
    }
}

/// The negation of a Boolean.
impl Not for Term {
    type Output = Term;

    fn not(self) -> Term {
        Term { scale: -self.scale, offset: 1 - self.offset, ..self }
    }
}

//! The bounds that a numeric propagator reads and answers with.

use crate::{Literal, Op, Var};

/// The integers from `lo` to `hi`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The least value.
    pub lo: i64,
    /// The greatest value.
    pub hi: i64,
}

impl Interval {
    /// Every `i64`: an unbounded sum or cost.
    pub const ANY: Interval = Interval::new(i64::MIN, i64::MAX);

    /// `lo..=hi`
    pub const fn new(lo: i64, hi: i64) -> Self {
        Interval { lo, hi }
    }

    /// One value.
    pub const fn fixed(value: i64) -> Self {
        Interval::new(value, value)
    }
}

/// The bounds of all variables of a numeric constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds<'a> {
    /// The lower bound of each variable of `x`.
    pub lo: &'a [i64],
    /// The upper bound of each variable of `x`.
    pub hi: &'a [i64],
    /// The bounds of the sum of `x`.
    pub sum: Interval,
    /// The bounds of the cost.
    pub cost: Interval,
}

impl<'a> Bounds<'a> {
    /// Bounds on `x`, with the sum and the cost unbounded.
    pub const fn new(lo: &'a [i64], hi: &'a [i64]) -> Self {
        Bounds { lo, hi, sum: Interval::ANY, cost: Interval::ANY }
    }

    /// The same with the sum in `lo..=hi`.
    #[must_use]
    pub const fn with_sum(self, lo: i64, hi: i64) -> Self {
        Bounds { sum: Interval::new(lo, hi), ..self }
    }

    /// The same with the cost in `lo..=hi`.
    #[must_use]
    pub const fn with_cost(self, lo: i64, hi: i64) -> Self {
        Bounds { cost: Interval::new(lo, hi), ..self }
    }

    /// The bounds that are tighter here than in `before`: the cost's, the sum's, then those of `x`.
    ///
    /// ```
    /// use equipoise::{Bounds, Var};
    ///
    /// let (before, after) = (Bounds::new(&[0, 0], &[5, 5]), Bounds::new(&[0, 2], &[5, 5]));
    /// assert!(after.changes(before).eq([Var::X(1).at_least(2)]));
    /// ```
    pub fn changes(self, before: Bounds<'_>) -> impl Iterator<Item = Literal> {
        self.intervals().zip(before.intervals()).flat_map(|((var, new), (_, old))| {
            let raised = (new.lo > old.lo).then(|| var.at_least(new.lo));
            raised.into_iter().chain((new.hi < old.hi).then(|| var.at_most(new.hi)))
        })
    }

    /// Whether `literal` is true of every value within the bounds.
    pub(crate) fn entails(self, literal: Literal) -> bool {
        let Interval { lo, hi } = match literal.var {
            Var::X(i) if i < self.lo.len() => Interval::new(self.lo[i], self.hi[i]),
            Var::X(_) => return false,
            Var::Sum => self.sum,
            Var::Cost => self.cost,
        };
        match literal.op {
            Op::Le => hi <= literal.value,
            Op::Ge => lo >= literal.value,
            Op::Eq => lo == literal.value && hi == literal.value,
            Op::Ne => literal.value < lo || hi < literal.value,
        }
    }

    /// Every variable with its bounds: the cost, the sum, then `x`.
    pub(crate) fn intervals(self) -> impl Iterator<Item = (Var, Interval)> {
        let x = self.lo.iter().zip(self.hi).enumerate();
        let x = x.map(|(i, (&lo, &hi))| (Var::X(i), Interval::new(lo, hi)));
        [(Var::Cost, self.cost), (Var::Sum, self.sum)].into_iter().chain(x)
    }
}

/// What a propagation found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// The new domains, which hold every solution. They may equal the old ones.
    Narrowed(T),
    /// There is no solution.
    Failed,
}

impl<T> Outcome<T> {
    /// The new domains, or `None` after a failure.
    pub fn narrowed(self) -> Option<T> {
        match self {
            Outcome::Narrowed(domains) => Some(domains),
            Outcome::Failed => None,
        }
    }
}

/// Bounds that a propagator owns and narrows. The buffers are reused from call to call.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub lo: Vec<i64>,
    pub hi: Vec<i64>,
    pub sum: Interval,
    pub cost: Interval,
}

impl Default for Store {
    fn default() -> Self {
        Store { lo: Vec::new(), hi: Vec::new(), sum: Interval::ANY, cost: Interval::ANY }
    }
}

impl Store {
    pub fn load(&mut self, bounds: Bounds<'_>) {
        bounds.lo.clone_into(&mut self.lo);
        bounds.hi.clone_into(&mut self.hi);
        (self.sum, self.cost) = (bounds.sum, bounds.cost);
    }

    /// Narrows to `literal`, a bound.
    pub fn assume(&mut self, literal: Literal) {
        let (lo, hi) = match literal.var {
            Var::X(i) => (&mut self.lo[i], &mut self.hi[i]),
            Var::Sum => (&mut self.sum.lo, &mut self.sum.hi),
            Var::Cost => (&mut self.cost.lo, &mut self.cost.hi),
        };
        match literal.op {
            Op::Le => *hi = literal.value.min(*hi),
            _ => *lo = literal.value.max(*lo),
        }
    }

    pub fn view(&self) -> Bounds<'_> {
        Bounds { lo: &self.lo, hi: &self.hi, sum: self.sum, cost: self.cost }
    }
}

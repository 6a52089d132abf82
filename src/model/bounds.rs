//! The bounds that a numeric propagator reads and answers with.

use crate::{Error, Interval, Literal, MAX_VALUE, MAX_VARIABLES, Op, Var, Variables};

impl Interval {
    /// Every `i64`: an unbounded sum or cost.
    pub const ANY: Interval = Interval::new(i64::MIN, i64::MAX);

    /// One value.
    pub const fn fixed(value: i64) -> Self {
        Interval::new(value, value)
    }

    /// Checks that these can be the bounds of `var`.
    pub(crate) fn validate(self, var: Var) -> Result<(), Error> {
        let outside =
            [self.lo, self.hi].into_iter().find(|v| !(-MAX_VALUE..=MAX_VALUE).contains(v));
        match (var, outside) {
            _ if self.lo > self.hi => Err(Error::EmptyDomain { var }),
            (Var::X(index), Some(value)) => Err(Error::ValueOutOfRange { index, value }),
            _ => Ok(()),
        }
    }
}

/// The bounds of all variables of a constraint, in slices that a propagator reads without a copy.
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
        let n = self.lo.len().min(self.hi.len()).min(before.lo.len()).min(before.hi.len());
        let moved = |new: Interval, old: Interval| {
            u64::from(new.lo > old.lo) | u64::from(new.hi < old.hi) << 1
        };
        // Which bounds moved is hard to predict, so they are compared a block at a time without a
        // branch: two bits a variable. The cost and the sum are a block before the first.
        let mut bits = moved(self.cost, before.cost) | moved(self.sum, before.sum) << 2;
        let mut block = 0..0;
        std::iter::from_fn(move || {
            while bits == 0 {
                block = block.end..n.min(block.end + 32);
                if block.is_empty() {
                    return None;
                }
                let new = self.lo[block.clone()].iter().zip(&self.hi[block.clone()]);
                let old = before.lo[block.clone()].iter().zip(&before.hi[block.clone()]);
                bits = new.zip(old).rev().fold(0, |bits, ((&a, &b), (&c, &d))| {
                    bits << 2 | moved(Interval::new(a, b), Interval::new(c, d))
                });
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let (var, Interval { lo, hi }) = match block.start + bit / 2 {
                i if block.end > 0 => (Var::X(i), Interval::new(self.lo[i], self.hi[i])),
                0 => (Var::Cost, self.cost),
                _ => (Var::Sum, self.sum),
            };
            let (op, value) =
                std::hint::select_unpredictable(bit.is_multiple_of(2), (Op::Ge, lo), (Op::Le, hi));
            Some(Literal { var, op, value })
        })
    }

    /// Whether `literal` is true of every value within the bounds.
    pub(crate) fn entails(self, literal: Literal) -> bool {
        self.has(literal.var) && literal.is_true_of(self.bounds(literal.var))
    }

    /// Names the first thing that is wrong, if anything is. The slices are equally long.
    #[cold]
    pub(crate) fn validate(self) -> Result<(), Error> {
        if self.lo.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: self.lo.len() });
        }
        self.intervals().try_for_each(|(var, bounds)| bounds.validate(var))
    }

    pub(crate) fn has(self, var: Var) -> bool {
        !matches!(var, Var::X(i) if i >= self.lo.len())
    }

    /// Every variable with its bounds: the cost, the sum, then `x`.
    pub(crate) fn intervals(self) -> impl Iterator<Item = (Var, Interval)> {
        let x = self.lo.iter().zip(self.hi).enumerate();
        let x = x.map(|(i, (&lo, &hi))| (Var::X(i), Interval::new(lo, hi)));
        [(Var::Cost, self.cost), (Var::Sum, self.sum)].into_iter().chain(x)
    }
}

/// If the slices differ in length, a variable that only one of them has is empty.
impl Variables for Bounds<'_> {
    fn count(&self) -> usize {
        self.lo.len().max(self.hi.len())
    }

    #[inline]
    fn bounds(&self, var: Var) -> Interval {
        match var {
            Var::X(i) => match (self.lo.get(i), self.hi.get(i)) {
                (Some(&lo), Some(&hi)) => Interval::new(lo, hi),
                _ => Interval::new(1, 0),
            },
            Var::Sum => self.sum,
            Var::Cost => self.cost,
        }
    }
}

/// What a propagation found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<T> {
    /// The changes or the new domains, which keep every solution. Nothing need have changed.
    Narrowed(T),
    /// There is no solution.
    Failed,
}

impl<T> Outcome<T> {
    pub(crate) fn of(narrowed: Option<T>) -> Self {
        narrowed.map_or(Outcome::Failed, Outcome::Narrowed)
    }

    /// The new domains, or `None` after a failure.
    pub fn narrowed(self) -> Option<T> {
        match self {
            Outcome::Narrowed(domains) => Some(domains),
            Outcome::Failed => None,
        }
    }
}

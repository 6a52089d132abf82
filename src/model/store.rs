//! Bounds that a filter owns, and narrowing them: one variable at a time, and by the constraint `sum = Σx`.
//!
//! Bounds here may be any `i64`, since a box of premises leaves most variables unbounded.

use crate::{Bounds, Interval, Literal, MAX_VALUE, Op, Var, Variables};

/// The buffers are reused from call to call.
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

/// The sums of all lower and of all upper bounds of `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Totals {
    pub lo: i128,
    pub hi: i128,
    /// The largest `hi - lo` of one variable.
    pub widest: u64,
}

impl Store {
    #[inline]
    pub fn load(&mut self, bounds: Bounds<'_>) {
        bounds.lo.clone_into(&mut self.lo);
        bounds.hi.clone_into(&mut self.hi);
        (self.sum, self.cost) = (bounds.sum, bounds.cost);
    }

    /// Copies the bounds of `x` and of the cost, and those of the sum if it is `summed`.
    pub fn read(&mut self, variables: &impl Variables, summed: bool) {
        let n = variables.count();
        self.lo.resize(n, 0);
        self.hi.resize(n, 0);
        for (i, (lo, hi)) in self.lo.iter_mut().zip(&mut self.hi).enumerate() {
            Interval { lo: *lo, hi: *hi } = variables.bounds(Var::X(i));
        }
        self.sum = if summed { variables.bounds(Var::Sum) } else { Interval::ANY };
        self.cost = variables.bounds(Var::Cost);
    }

    #[inline]
    pub fn view(&self) -> Bounds<'_> {
        Bounds { lo: &self.lo, hi: &self.hi, sum: self.sum, cost: self.cost }
    }

    /// Narrows to `literal`, a bound. False, with nothing changed, if no value would be left.
    pub fn assume(&mut self, Literal { var, op, value }: Literal) -> bool {
        debug_assert!(matches!(op, Op::Le | Op::Ge));
        if op == Op::Le { self.lower(var, value.into()) } else { self.raise(var, value.into()) }
    }

    /// Keeps `var` within `least..=most`. False if no value is left.
    #[inline]
    pub fn limit(&mut self, var: Var, least: i128, most: i128) -> bool {
        let (lo, hi) = match var {
            Var::X(i) => (&mut self.lo[i], &mut self.hi[i]),
            Var::Sum => (&mut self.sum.lo, &mut self.sum.hi),
            Var::Cost => (&mut self.cost.lo, &mut self.cost.hi),
        };
        let (least, most) = (least.max((*lo).into()), most.min((*hi).into()));
        if least <= most {
            // Both lie between the old bounds.
            (*lo, *hi) = (least as i64, most as i64);
        }
        least <= most
    }

    /// Keeps every variable within `bounds`. False if some has no value left.
    pub fn intersect(&mut self, bounds: Bounds<'_>) -> bool {
        let mut consistent = true;
        for ((lo, hi), (&least, &most)) in
            self.lo.iter_mut().zip(&mut self.hi).zip(bounds.lo.iter().zip(bounds.hi))
        {
            (*lo, *hi) = (least.max(*lo), most.min(*hi));
            consistent &= lo <= hi;
        }
        let mut within = |var, Interval { lo, hi }| self.limit(var, lo.into(), hi.into());
        consistent && within(Var::Sum, bounds.sum) && within(Var::Cost, bounds.cost)
    }

    /// Keeps `var` at `least` or above. False if no value is left.
    #[inline]
    pub fn raise(&mut self, var: Var, least: i128) -> bool {
        self.limit(var, least, i128::MAX)
    }

    /// Keeps `var` at `most` or below. False if no value is left.
    #[inline]
    pub fn lower(&mut self, var: Var, most: i128) -> bool {
        self.limit(var, i128::MIN, most)
    }

    /// Removes the negative values of `x`. False if no value is left.
    pub fn forbid_negatives(&mut self) -> bool {
        if self.lo.iter().fold(0, |signs, lo| signs | lo) >= 0 {
            return true;
        }
        self.lo.iter_mut().for_each(|lo| *lo = (*lo).max(0));
        self.hi.iter().all(|&hi| hi >= 0)
    }

    /// The bounds of one variable of `x`.
    #[inline]
    pub fn ends(&self, i: usize) -> (i128, i128) {
        (self.lo[i].into(), self.hi[i].into())
    }

    /// The bounds of each variable of `x`.
    pub fn all_ends(&self) -> impl Iterator<Item = (i128, i128)> {
        self.lo.iter().zip(&self.hi).map(|(&lo, &hi)| (lo.into(), hi.into()))
    }

    /// The bounds of the sum.
    #[inline]
    pub fn sum_ends(&self) -> (i128, i128) {
        (self.sum.lo.into(), self.sum.hi.into())
    }

    /// Whether all of `x` is within the limits, which only a box of premises is not.
    pub fn within_limits(&self) -> bool {
        self.lo.iter().all(|&lo| lo >= -MAX_VALUE) && self.hi.iter().all(|&hi| hi <= MAX_VALUE)
    }

    /// Narrows the sum to what `x` can add up to. `None` if no value is left.
    pub fn bound_sum(&mut self) -> Option<Totals> {
        let mut totals = Totals { lo: 0, hi: 0, widest: 0 };
        for (&lo, &hi) in self.lo.iter().zip(&self.hi) {
            totals.lo += i128::from(lo);
            totals.hi += i128::from(hi);
            totals.widest = totals.widest.max(hi.abs_diff(lo));
        }
        self.limit(Var::Sum, totals.lo, totals.hi).then_some(totals)
    }

    /// Narrows `x` by the sum, given what [`Store::bound_sum`] returned for these bounds, and
    /// returns the new totals. Every bound then has a support in `sum = Σx`.
    pub fn apply_sum(&mut self, totals: Totals) -> Option<Totals> {
        let (least, most) = self.sum_ends();
        let (rise, fall) = (most - totals.lo, totals.hi - least);
        if rise.min(fall) >= totals.widest.into() {
            return Some(totals);
        }
        for i in 0..self.lo.len() {
            let (lo, hi) = self.ends(i);
            self.limit(Var::X(i), hi - fall, lo + rise);
        }
        self.bound_sum()
    }

    /// Makes `sum = Σx` bound-consistent. `None` if it has no solution.
    pub fn enforce_sum(&mut self) -> Option<Totals> {
        let totals = self.bound_sum()?;
        self.apply_sum(totals)
    }

    /// Negates `x` and the sum, so that the code for upper bounds finds lower bounds too.
    pub fn mirror(&mut self) {
        std::mem::swap(&mut self.lo, &mut self.hi);
        self.lo.iter_mut().chain(&mut self.hi).for_each(|bound| *bound = bound.saturating_neg());
        self.sum = Interval::new(self.sum.hi.saturating_neg(), self.sum.lo.saturating_neg());
    }
}

//! The domains, with holes, that a balance propagator reads and answers with.

use super::{lists::Lists, sets};
use crate::{Error, Interval, Literal, MAX_VALUE, MAX_VARIABLES, Var};
use std::{fmt, ops::Range};

/// The widest hole that is ever spelt out as one `!=` literal per value.
pub const MAX_LISTED: i64 = 4096;

/// The domains of `x` and of the cost, each a union of intervals.
///
/// Intervals are given in any order and may overlap; one whose `lo` is above its `hi` holds no
/// value. They are read back sorted and merged. [`clear`](Self::clear) and
/// [`clone_from`](Clone::clone_from) keep the memory.
///
/// ```
/// use equipoise::{Interval, balance::Domains};
///
/// let mut domains = Domains::new();
/// domains.push_values([4, 1, 3]);
/// domains.push([Interval::new(0, 1_000_000_000_000)]);
/// domains.set_cost([Interval::new(0, 2)]);
/// assert_eq!(domains.x(0), [Interval::fixed(1), Interval::new(3, 4)]);
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Domains {
    pub(super) x: Lists<Interval>,
    pub(super) cost: Vec<Interval>,
}

impl Domains {
    /// No variables, and an unbounded cost.
    pub fn new() -> Self {
        Domains { x: Lists::default(), cost: vec![Interval::ANY] }
    }

    /// Goes back to no variables and an unbounded cost.
    pub fn clear(&mut self) {
        self.x.clear();
        self.set_cost([Interval::ANY]);
    }

    /// Appends a variable whose domain is the union of `intervals`.
    pub fn push(&mut self, intervals: impl IntoIterator<Item = Interval>) {
        append(&mut self.x.items, intervals);
        self.x.close();
    }

    /// Appends a variable whose domain is `values`.
    pub fn push_values(&mut self, values: impl IntoIterator<Item = i64>) {
        self.push(values.into_iter().map(Interval::fixed));
    }

    /// Replaces the domain of a variable, moving those after it in memory.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    pub fn set(&mut self, index: usize, intervals: impl IntoIterator<Item = Interval>) {
        self.x.rewrite(index, |items| append(items, intervals));
    }

    /// Replaces the domain of the cost.
    pub fn set_cost(&mut self, intervals: impl IntoIterator<Item = Interval>) {
        sets::assign(&mut self.cost, intervals);
    }

    /// How many variables `x` has.
    pub fn len(&self) -> usize {
        self.x.len()
    }

    /// Whether `x` has no variables.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The domain of a variable.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    pub fn x(&self, index: usize) -> &[Interval] {
        &self.x[index]
    }

    /// The domain of the cost.
    pub fn cost(&self) -> &[Interval] {
        &self.cost
    }

    /// What is gone from `before`, as literals: the cost's, then those of `x`.
    ///
    /// A variable has its new bounds, then one `!=` for each value removed between them. A removed
    /// run of more than [`MAX_LISTED`] values is left out: [`gaps`](Self::gaps) has it.
    ///
    /// ```
    /// use equipoise::{Var, balance::Domains};
    ///
    /// let (mut before, mut after) = (Domains::new(), Domains::new());
    /// before.push_values([1, 2, 3, 4]);
    /// after.push_values([2, 4]);
    /// assert!(after.changes(&before).eq([Var::X(0).at_least(2), Var::X(0).differs_from(3)]));
    /// ```
    pub fn changes<'a>(&'a self, before: &'a Domains) -> impl Iterator<Item = Literal> {
        self.changed(before).flat_map(|(var, new, old)| {
            let (now, then) = (sets::hull(new), sets::hull(old));
            let raised = (now.lo > then.lo).then(|| var.at_least(now.lo));
            let lowered = (now.hi < then.hi).then(|| var.at_most(now.hi));
            let values = gaps(new, old).filter(|&gap| is_listed(gap)).flat_map(|r| r.lo..=r.hi);
            raised.into_iter().chain(lowered).chain(values.map(move |v| var.differs_from(v)))
        })
    }

    /// The runs of values, of any width, that are gone from `before` between the new bounds.
    pub fn gaps<'a>(&'a self, before: &'a Domains) -> impl Iterator<Item = (Var, Interval)> {
        self.changed(before).flat_map(|(var, new, old)| gaps(new, old).map(move |gap| (var, gap)))
    }

    fn changed<'a>(
        &'a self,
        before: &'a Domains,
    ) -> impl Iterator<Item = (Var, &'a [Interval], &'a [Interval])> {
        let x = self.x.iter().zip(before.x.iter()).enumerate();
        std::iter::once((Var::Cost, self.cost(), before.cost()))
            .chain(x.map(|(index, (new, old))| (Var::X(index), new, old)))
            .filter(|(_, new, old)| new != old && !new.is_empty() && !old.is_empty())
    }

    /// The domain of the cost or of a variable of `x`.
    pub(super) fn of(&self, var: Var) -> &[Interval] {
        match var {
            Var::X(index) => self.x(index),
            _ => self.cost(),
        }
    }

    pub(super) fn replace(&mut self, var: Var, intervals: impl IntoIterator<Item = Interval>) {
        match var {
            Var::X(index) => self.set(index, intervals),
            _ => self.set_cost(intervals),
        }
    }

    /// Checks the number of variables, the cost, and the variables in `range`.
    pub(super) fn validate(&self, range: Range<usize>) -> Result<(), Error> {
        if self.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: self.len() });
        }
        if self.cost.is_empty() {
            return Err(Error::EmptyDomain { var: Var::Cost });
        }
        for index in range {
            if self.x(index).is_empty() {
                return Err(Error::EmptyDomain { var: Var::X(index) });
            }
            let Interval { lo, hi } = sets::hull(self.x(index));
            if let Some(value) = [lo, hi].into_iter().find(|&value| !in_range(value)) {
                return Err(Error::ValueOutOfRange { index, value });
            }
        }
        Ok(())
    }
}

pub(super) fn in_range(value: i64) -> bool {
    (-MAX_VALUE..=MAX_VALUE).contains(&value)
}

pub(super) fn is_listed(hole: Interval) -> bool {
    hole.hi.saturating_sub(hole.lo) < MAX_LISTED
}

fn append(items: &mut Vec<Interval>, intervals: impl IntoIterator<Item = Interval>) {
    let from = items.len();
    items.extend(intervals);
    sets::normalize(items, from);
}

fn gaps(new: &[Interval], old: &[Interval]) -> impl Iterator<Item = Interval> {
    new.windows(2).flat_map(|pair| sets::within(old, Interval::new(pair[0].hi + 1, pair[1].lo - 1)))
}

impl Default for Domains {
    fn default() -> Self {
        Domains::new()
    }
}

impl Clone for Domains {
    fn clone(&self) -> Self {
        Domains { x: self.x.clone(), cost: self.cost.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.x.clone_from(&source.x);
        self.cost.clone_from(&source.cost);
    }
}

impl fmt::Debug for Domains {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ranges = |set: &[Interval]| set.iter().map(|r| r.lo..=r.hi).collect::<Vec<_>>();
        let x: Vec<_> = self.x.iter().map(ranges).collect();
        f.debug_struct("Domains").field("x", &x).field("cost", &ranges(&self.cost)).finish()
    }
}

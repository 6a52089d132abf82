//! Domains with holes.

use super::{lists::Lists, sets};
use crate::{Change, Error, Interval, Literal, MAX_VARIABLES, Var, Variables};
use std::{fmt, ops::Range};

/// The widest hole that is ever spelt out as one `!=` literal per value.
pub const MAX_LISTED: i64 = 4096;

/// The domains of `x`, of the sum and of the cost, each a union of intervals.
///
/// Intervals are given in any order and may overlap; one whose `lo` is above its `hi` holds no
/// value. They are read back sorted and merged. [`clear`](Self::clear) and
/// [`clone_from`](Clone::clone_from) keep the memory.
///
/// ```
/// use equipoise::{Domains, Interval};
///
/// let mut domains = Domains::new();
/// domains.push_values([4, 1, 3]);
/// domains.push([Interval::new(0, 1_000_000_000_000)]);
/// domains.set_cost([Interval::new(0, 2)]);
/// assert_eq!(domains.x(0), [Interval::fixed(1), Interval::new(3, 4)]);
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Domains {
    pub(crate) x: Lists<Interval>,
    sum: Vec<Interval>,
    pub(crate) cost: Vec<Interval>,
}

impl Domains {
    /// No variables, and an unbounded sum and cost.
    pub fn new() -> Self {
        Domains { x: Lists::default(), sum: vec![Interval::ANY], cost: vec![Interval::ANY] }
    }

    /// A copy of the domains of `x` and of the cost. The sum is unbounded.
    pub fn without_sum(variables: &impl Variables) -> Self {
        let mut domains = Domains::new();
        domains.read(variables);
        domains
    }

    /// A copy of all domains.
    pub fn with_sum(variables: &impl Variables) -> Self {
        let mut domains = Domains::without_sum(variables);
        domains.replace(Var::Sum, variables.runs(Var::Sum));
        domains
    }

    /// Copies the domains of `x` and of the cost.
    pub(crate) fn read(&mut self, variables: &impl Variables) {
        self.x.clear();
        (0..variables.count()).for_each(|i| self.push(variables.runs(Var::X(i))));
        self.set_cost(variables.runs(Var::Cost));
    }

    /// Goes back to no variables and an unbounded sum and cost.
    pub fn clear(&mut self) {
        self.x.clear();
        self.replace(Var::Sum, [Interval::ANY]);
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

    /// What is gone from `before`, as literals: the cost's, the sum's, then those of `x`.
    ///
    /// A variable has its new bounds, then one `!=` for each value removed between them. A removed
    /// run of more than [`MAX_LISTED`] values is left out: [`gaps`](Self::gaps) has it.
    ///
    /// ```
    /// use equipoise::{Domains, Var};
    ///
    /// let (mut before, mut after) = (Domains::new(), Domains::new());
    /// before.push_values([1, 2, 3, 4]);
    /// after.push_values([2, 4]);
    /// assert!(after.changes(&before).eq([Var::X(0).at_least(2), Var::X(0).differs_from(3)]));
    /// ```
    pub fn changes<'a>(&'a self, before: &'a Domains) -> impl Iterator<Item = Literal> {
        let listed =
            |change: &Change| !matches!(*change, Change::Remove(_, run) if !is_listed(run));
        self.changes_by_run(before).filter(listed).flat_map(Change::literals)
    }

    pub(crate) fn changes_by_run<'a>(
        &'a self,
        before: &'a Domains,
    ) -> impl Iterator<Item = Change> {
        self.changed(before).flat_map(|(var, new, old)| {
            let (now, then) = (sets::hull(new), sets::hull(old));
            let raised = (now.lo > then.lo).then_some(Change::AtLeast(var, now.lo));
            let lowered = (now.hi < then.hi).then_some(Change::AtMost(var, now.hi));
            let removed = gaps(new, old).map(move |gap| Change::Remove(var, gap));
            raised.into_iter().chain(lowered).chain(removed)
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
        [Var::Cost, Var::Sum]
            .map(|var| (var, self.of(var), before.of(var)))
            .into_iter()
            .chain(x.map(|(index, (new, old))| (Var::X(index), new, old)))
            .filter(|(_, new, old)| new != old && !new.is_empty() && !old.is_empty())
    }

    /// The domain of any variable.
    ///
    /// # Panics
    ///
    /// If there is no such variable, as in the three methods below.
    pub fn of(&self, var: Var) -> &[Interval] {
        match var {
            Var::X(index) => self.x(index),
            Var::Sum => &self.sum,
            Var::Cost => &self.cost,
        }
    }

    /// Replaces the domain of any variable.
    pub fn replace(&mut self, var: Var, intervals: impl IntoIterator<Item = Interval>) {
        match var {
            Var::X(index) => self.set(index, intervals),
            Var::Sum => sets::assign(&mut self.sum, intervals),
            Var::Cost => self.set_cost(intervals),
        }
    }

    /// Whether `literal` is true of every value of its variable.
    pub fn entails(&self, literal: Literal) -> bool {
        literal.excluded().all(|run| sets::within(self.of(literal.var), run).next().is_none())
    }

    /// Removes the values of which `literal` is false, and tells whether any are left.
    pub fn assume(&mut self, literal: Literal) -> bool {
        let mut values = self.of(literal.var).to_vec();
        literal.excluded().for_each(|run| _ = sets::remove(&mut values, run.lo, run.hi));
        self.replace(literal.var, values);
        !self.of(literal.var).is_empty()
    }

    /// Checks the number of variables, the cost, and the variables in `range`.
    pub(crate) fn validate(&self, range: Range<usize>) -> Result<(), Error> {
        if self.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: self.len() });
        }
        let mut vars = std::iter::once(Var::Cost).chain(range.map(Var::X));
        vars.try_for_each(|var| self.bounds(var).validate(var))
    }
}

impl Variables for Domains {
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn bounds(&self, var: Var) -> Interval {
        let domain = self.of(var);
        if domain.is_empty() { Interval::new(1, 0) } else { sets::hull(domain) }
    }

    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        self.of(var).iter().copied()
    }
}

pub(crate) fn is_listed(hole: Interval) -> bool {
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
        Domains { x: self.x.clone(), sum: self.sum.clone(), cost: self.cost.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.x.clone_from(&source.x);
        self.sum.clone_from(&source.sum);
        self.cost.clone_from(&source.cost);
    }
}

impl fmt::Debug for Domains {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ranges = |set: &[Interval]| set.iter().map(|r| r.lo..=r.hi).collect::<Vec<_>>();
        let x: Vec<_> = self.x.iter().map(ranges).collect();
        let mut fields = f.debug_struct("Domains");
        fields.field("x", &x);
        if self.sum != [Interval::ANY] {
            fields.field("sum", &ranges(&self.sum));
        }
        fields.field("cost", &ranges(&self.cost)).finish()
    }
}

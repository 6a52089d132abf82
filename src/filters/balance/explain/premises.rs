//! The fewest literals that keep a variable out of a set of values.

use crate::Domains;
use crate::model::{domains::is_listed, sets};
use crate::{Interval, Literal, Op, Var};

#[derive(Clone, Debug, Default)]
pub struct Premises {
    pub literals: Vec<Literal>,
    /// Holes that are too wide to list.
    pub wide: Vec<(Var, Interval)>,
}

impl Premises {
    pub fn clear(&mut self) {
        self.literals.clear();
        self.wide.clear();
    }
}

/// The values for which a conclusion is false. A conclusion is explained as a failure with them.
#[derive(Clone, Copy, Debug)]
pub struct Negation {
    pub var: Var,
    intervals: [Interval; 2],
    len: usize,
}

impl Negation {
    /// The negation of a conclusion that excludes these runs of values, of which there are at most two.
    pub fn of(var: Var, excluded: impl IntoIterator<Item = Interval>) -> Self {
        let mut negation = Negation { var, intervals: [Interval::ANY; 2], len: 0 };
        for part in excluded {
            negation.intervals[negation.len] = part;
            negation.len += 1;
        }
        negation
    }

    pub fn values(&self) -> &[Interval] {
        &self.intervals[..self.len]
    }
}

/// What premises may say, and what they need not.
#[derive(Clone, Copy, Debug)]
pub struct Writer<'a> {
    pub before: &'a Domains,
    pub root: Option<&'a Domains>,
    pub negation: Option<Negation>,
    /// A variable whose value is assumed, as one case of several.
    pub assumed: Option<Var>,
    /// Whether holes in `x` are listed whatever their width, as the values of `over` are.
    pub star: bool,
}

impl Writer<'_> {
    /// The values that a variable could have if there were no premise on it.
    pub fn universe(&self, var: Var) -> impl Iterator<Item = Interval> {
        const ALL: &[Interval] = &[Interval::ANY];
        let assumed = match &self.negation {
            _ if self.assumed == Some(var) => &[],
            Some(negation) if negation.var == var => negation.values(),
            _ => ALL,
        };
        sets::intersection(assumed, self.root.map_or(ALL, |root| root.of(var)))
    }

    /// Passes to `hole` what is excluded between the variable's bounds, and returns the weakest
    /// bounds that exclude the rest.
    fn split(&self, var: Var, excluded: &[Interval], mut hole: impl FnMut(Interval)) -> Interval {
        let (hull, mut bounds) = (sets::hull(self.before.of(var)), Interval::ANY);
        for Interval { lo, hi } in self.universe(var) {
            if lo < hull.lo
                && let Some(last) =
                    sets::within(excluded, Interval::new(lo, hi.min(hull.lo - 1))).next_back()
            {
                bounds.lo = last.hi + 1;
            }
            if hi > hull.hi
                && let Some(first) =
                    sets::within(excluded, Interval::new(lo.max(hull.hi + 1), hi)).next()
            {
                bounds.hi = bounds.hi.min(first.lo - 1);
            }
            if hull.lo < hull.hi {
                let inside = Interval::new(lo.max(hull.lo), hi.min(hull.hi));
                sets::within(excluded, inside).for_each(&mut hole);
            }
        }
        bounds
    }

    /// How many literals [`exclude`](Self::exclude) writes.
    pub fn price(&self, var: Var, excluded: &[Interval]) -> i64 {
        let mut holes = 0;
        let bounds = self.split(var, excluded, |hole| holes += hole.hi - hole.lo + 1);
        holes + bound_literals(var, bounds).count() as i64
    }

    /// Writes premises that keep `var` out of `excluded`, as its domain and the negation do.
    pub fn exclude(&self, var: Var, excluded: &[Interval], premises: &mut Premises) {
        let bounds = self.split(var, excluded, |hole| {
            if is_listed(hole) || self.star && var != Var::Cost {
                premises.literals.extend((hole.lo..=hole.hi).map(|value| var.differs_from(value)));
            } else {
                premises.wide.push((var, hole));
            }
        });
        premises.literals.extend(bound_literals(var, bounds));
    }
}

fn bound_literals(var: Var, Interval { lo, hi }: Interval) -> impl Iterator<Item = Literal> {
    let literals = if lo == hi {
        [Some(var.equals(lo)), None]
    } else {
        [(lo > i64::MIN).then(|| var.at_least(lo)), (hi < i64::MAX).then(|| var.at_most(hi))]
    };
    literals.into_iter().flatten()
}

/// Sorts premises, and drops those that another implies.
pub fn simplify(premises: &mut Vec<Literal>) {
    premises.sort_unstable_by_key(|literal| match literal.op {
        Op::Eq => (literal.var, 0, 0),
        Op::Ge => (literal.var, 1, !literal.value),
        Op::Le => (literal.var, 2, literal.value),
        Op::Ne => (literal.var, 3, literal.value),
    });
    let (mut last, mut known) = (None::<Literal>, Interval::ANY);
    premises.retain(|&literal| {
        let previous = last.replace(literal);
        if previous.is_none_or(|previous| previous.var != literal.var) {
            known = Interval::ANY;
        }
        let (old, value) = (known, literal.value);
        match literal.op {
            Op::Eq => known = Interval::fixed(value),
            Op::Ge => known.lo = known.lo.max(value),
            Op::Le => known.hi = known.hi.min(value),
            Op::Ne => return previous != Some(literal) && (old.lo..=old.hi).contains(&value),
        }
        known != old
    });
}

//! Deriving bounds, and taking out what is decided, before Huub sees a model.
//!
//! This stands in for Huub's own presolve, which has most of its faults. It narrows domains, drops
//! constraints that always hold, and replaces a variable that is a scaled or shifted copy of another.
//! Nothing depends on its reaching a fixpoint, so a constraint is visited a limited number of times.

mod differences;
pub mod dominance;
mod simplify;
mod sums;

use crate::flat::narrow::Bounds;
use crate::flat::{Constraint, Domain, LIMIT, Model, Refuted, Term, Var};
use std::mem::take;

/// How often a constraint is visited, unless one of its variables gets a bound that it lacked.
const MAX_VISITS: u8 = 16;

/// Afterwards every term of `model` is [resolved](Model::resolve).
pub fn presolve(model: &mut Model) -> Result<(), Refuted> {
    if model.variables().any(|var| model.domain(var).is_empty()) {
        return Err(Refuted);
    }
    let mut constraints: Vec<_> = take(&mut model.constraints).into_iter().map(Some).collect();
    let mut presolve = Presolve::new(model, &constraints);
    presolve.run(&mut constraints, (0..presolve.visits.len()).collect())?;
    presolve.resolve_all(&mut constraints);
    sums::compare(&mut presolve, &constraints)?;
    let woken = presolve.wake();
    presolve.run(&mut constraints, woken)?;
    presolve.resolve_all(&mut constraints);
    model.constraints = constraints.into_iter().flatten().collect();
    differences::check(model)?;

    model.resolve_search();
    if let Some(mut objective) = model.objective {
        objective.cost = model.resolve(objective.cost);
        model.objective = Some(objective);
    }
    Ok(())
}

struct Presolve<'a> {
    model: &'a mut Model,
    /// The constraints on each variable.
    watchers: Vec<Vec<usize>>,
    visits: Vec<u8>,
    /// The variables that changed in this round, and whether each got a bound that it lacked.
    changed: Vec<(Var, bool)>,
}

impl<'a> Presolve<'a> {
    fn new(model: &'a mut Model, constraints: &[Option<Constraint>]) -> Self {
        let mut watchers = vec![Vec::new(); model.variables().len()];
        for (index, constraint) in constraints.iter().flatten().enumerate() {
            let resolved = constraint.variables().into_iter().map(|var| model.resolve(var.into()));
            resolved.filter_map(Term::var).for_each(|var| watchers[var.index()].push(index));
        }
        Presolve { model, watchers, visits: vec![0; constraints.len()], changed: Vec::new() }
    }

    /// Visits `due`, and then whatever that wakes.
    fn run(
        &mut self,
        constraints: &mut [Option<Constraint>],
        mut due: Vec<usize>,
    ) -> Result<(), Refuted> {
        while !due.is_empty() {
            for index in due {
                if self.visits[index] < MAX_VISITS
                    && let Some(constraint) = constraints[index].take()
                {
                    self.visits[index] += 1;
                    constraints[index] = self.simplify(constraint)?;
                }
            }
            due = self.wake();
        }
        Ok(())
    }

    fn wake(&mut self) -> Vec<usize> {
        let mut changed = take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        let mut due = Vec::new();
        for (var, is_first_bound) in changed {
            for &index in &self.watchers[var.index()] {
                if is_first_bound {
                    self.visits[index] = self.visits[index].min(MAX_VISITS - 1);
                }
                due.push(index);
            }
        }
        due.sort_unstable();
        due.dedup();
        due
    }

    fn resolve_all(&self, constraints: &mut [Option<Constraint>]) {
        for constraint in constraints.iter_mut().flatten() {
            constraint.map_terms(|term| self.model.resolve(term));
        }
    }

    /// Keeps a resolved term within `set`.
    fn restrict(&mut self, term: Term, set: &Domain) -> Result<(), Refuted> {
        let Some(var) = term.var() else {
            return if set.contains(term.at(0)) { Ok(()) } else { Err(Refuted) };
        };
        let old = self.model.domain(var);
        let new = old.intersection(&set.preimage(term));
        if new.is_empty() {
            return Err(Refuted);
        }
        if new != *old {
            let open_ends =
                |domain: &Domain| (domain.bounds().0 < -LIMIT, domain.bounds().1 > LIMIT);
            self.changed.push((var, open_ends(old) != open_ends(&new)));
            self.model.set_domain(var, new);
        }
        Ok(())
    }

    /// Puts `image`, a term on another variable, in the place of `var`.
    fn replace(&mut self, var: Var, image: Term, other: Var) -> Result<(), Refuted> {
        let domain = self.model.domain(var).clone();
        self.restrict(image, &domain)?;
        self.model.replace(var, image);
        let moved = take(&mut self.watchers[var.index()]);
        self.watchers[other.index()].extend(moved);
        self.changed.push((other, domain.bounds().0 < -LIMIT || domain.bounds().1 > LIMIT));
        Ok(())
    }
}

impl Bounds for Presolve<'_> {
    fn lo(&mut self, var: Var) -> i128 {
        self.model.domain(var).bounds().0
    }

    fn hi(&mut self, var: Var) -> i128 {
        self.model.domain(var).bounds().1
    }

    fn confine(&mut self, var: Var, lo: i128, hi: i128) -> Result<(), Refuted> {
        let (least, most) = self.model.domain(var).bounds();
        if lo <= least && most <= hi {
            return Ok(());
        }
        self.restrict(var.into(), &Domain::between(lo, hi))
    }
}

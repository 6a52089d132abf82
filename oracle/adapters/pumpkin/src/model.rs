//! A case's variables in a Pumpkin solver, and its arguments in Pumpkin's types.

use crate::{Detour, Setup};
use equipoise_oracle::{Arg, Case, Domain, Domains, Term};
use pumpkin_core::Solver;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::variables::{AffineView, DomainId, Literal, TransformableVariable};

/// Pumpkin visits every value between the bounds of a new variable that has holes.
const WIDEST_WITH_HOLES: u128 = 100_000;

pub(crate) type View = AffineView<DomainId>;

/// Its methods give `None` for what Pumpkin does not take, such as a value beyond 32 bits.
pub(crate) struct Model {
    pub solver: Solver,
    pub x: Vec<DomainId>,
    pub setup: Setup,
}

impl Model {
    /// The case's constraints, posted on these domains and not yet propagated.
    pub fn new(case: &Case, domains: &Domains, setup: Setup) -> Option<Model> {
        let solver = Solver::with_options(setup.solver_options());
        let mut model = Model { solver, x: Vec::new(), setup };
        model.x = domains.x.iter().map(|domain| model.variable(domain)).collect::<Option<_>>()?;
        for call in case.constraint.calls() {
            // Pumpkin refuses new variables once it knows that there is no solution.
            if !model.solver.is_inconsistent() {
                model.post(call)?;
            }
        }
        Some(model)
    }

    pub fn takes(&self, detour: Detour) -> bool {
        self.setup.exposed != Some(detour)
    }

    /// A new variable that equals this one.
    pub fn copy(&mut self, of: View) -> DomainId {
        let (lo, hi) = (self.solver.lower_bound(&of), self.solver.upper_bound(&of));
        let (copy, tag) =
            (self.solver.new_bounded_integer(lo, hi), self.solver.new_constraint_tag());
        pumpkin_constraints::binary_equals(copy.into(), of, tag).post(&mut self.solver);
        copy
    }

    pub fn variable(&mut self, domain: &Domain) -> Option<DomainId> {
        let (lo, hi) = (small(domain.lo())?, small(domain.hi())?);
        if !domain.has_holes() {
            return Some(self.solver.new_bounded_integer(lo, hi));
        }
        let values = (domain.hull().size() <= WIDEST_WITH_HOLES).then(|| domain.values())?;
        Some(self.solver.new_sparse_integer(all_small(values)?))
    }

    /// A variable, or a constant as a fixed one.
    pub fn plain(&mut self, term: Term) -> Option<DomainId> {
        match term {
            Term::Constant(value) => self.variable(&Domain::fixed(value)),
            Term::Var(var) => Some(self.x[var]),
            _ => None,
        }
    }

    /// `weight * term`, if all its values fit 32 bits.
    pub fn weighted(&mut self, weight: i32, term: Term) -> Option<View> {
        let (factor, id, offset) = match term {
            Term::View { factor, var, offset } => (small(factor)?, self.x[var], small(offset)?),
            _ => (1, self.plain(term)?, 0),
        };
        let (factor, offset) = (factor.checked_mul(weight)?, offset.checked_mul(weight)?);
        for bound in [self.solver.lower_bound(&id), self.solver.upper_bound(&id)] {
            bound.checked_mul(factor)?.checked_add(offset)?;
        }
        Some(id.scaled(factor).offset(offset))
    }

    pub fn views(&mut self, arg: &Arg) -> Option<Vec<View>> {
        arg.items()?.iter().map(|&term| self.weighted(1, term)).collect()
    }

    pub fn view(&mut self, arg: &Arg) -> Option<View> {
        self.views(arg)?.pop()
    }

    /// The terms of a sum. Pumpkin asserts that no factor is 0, so those terms are left out.
    pub fn sum(&mut self, weights: &Arg, terms: &Arg) -> Option<Vec<View>> {
        let pairs = constants(weights)?.into_iter().zip(terms.items()?);
        let mut pairs: Vec<_> = pairs.filter(|pair| pair.0 != 0).collect();
        if pairs.is_empty() && self.takes(Detour::EmptySum) {
            pairs.push((1, &Term::Constant(0)));
        }
        pairs.into_iter().map(|(weight, &term)| self.weighted(weight, term)).collect()
    }

    /// The weights and the literals of a sum of Booleans.
    pub fn boolean_sum(&mut self, weights: &Arg, terms: &Arg) -> Option<(Vec<i32>, Vec<Literal>)> {
        let mut pairs: Vec<_> =
            constants(weights)?.into_iter().zip(self.literals(terms)?).collect();
        pairs.retain(|pair| pair.0 != 0 || !self.takes(Detour::ZeroWeight));
        if pairs.is_empty() && self.takes(Detour::EmptySum) {
            pairs.push((1, self.solver.get_false_literal()));
        }
        Some(pairs.into_iter().unzip())
    }

    pub fn literals(&mut self, arg: &Arg) -> Option<Vec<Literal>> {
        let literal = |&term: &Term| match term {
            Term::View { var, .. } => Some(!Literal::new(self.x[var])),
            _ => self.plain(term).map(Literal::new),
        };
        arg.items()?.iter().map(literal).collect()
    }
}

pub(crate) fn small(value: i64) -> Option<i32> {
    value.try_into().ok()
}

fn all_small(values: impl Iterator<Item = i64>) -> Option<Vec<i32>> {
    values.map(small).collect()
}

pub(crate) fn constants(arg: &Arg) -> Option<Vec<i32>> {
    let value = |term: &Term| if let Term::Constant(value) = *term { small(value) } else { None };
    arg.items()?.iter().map(value).collect()
}

pub(crate) fn constant(arg: &Arg) -> Option<i32> {
    constants(arg)?.pop()
}

pub(crate) fn rows(arg: &Arg) -> Option<Vec<Vec<i32>>> {
    let Arg::Rows(rows) = arg else { return None };
    rows.iter().map(|row| all_small(row.iter().copied())).collect()
}

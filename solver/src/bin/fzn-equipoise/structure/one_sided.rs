//! Posting `at_most` for a measure that is only minimised or capped.
//!
//! `cost = spread(x)` also has to bound the measure from above, which is slow and seldom prunes. If
//! a lower cost can do no harm, `cost >= spread(x)` has the same solutions for `x`. The cost of each
//! is then put right, with all that is computed from it.

use super::Definitions;
use crate::flat::{Comparison, Constraint, Kind, LIMIT, Measured, Model, Term, Var, When};
use equipoise::{Constraint as Rule, Literal, Op, Relation};
use std::collections::BTreeSet;

/// How long the way from a cost to the objective may be.
const MAX_DEPTH: usize = 8;

/// The variables that a solution of the relaxed model may have wrong, each after its inputs, and the
/// constraints that define them.
#[derive(Clone, Debug, Default)]
pub struct Loose(Vec<(Var, Constraint)>);

impl Loose {
    pub fn tighten(&self, values: &mut [i64]) {
        self.0.iter().for_each(|(var, constraint)| constraint.compute(*var, values));
    }
}

/// The variables in `watched` stay exact throughout the search, and so do those that it branches on.
pub fn relax(model: &mut Model, definitions: &Definitions, watched: &[Var]) -> Loose {
    let exact: BTreeSet<Var> = watched.iter().copied().chain(model.branched_on()).collect();
    let (mut loose, mut relaxed, mut twins) = (BTreeSet::new(), Vec::new(), BTreeSet::new());
    for (index, constraint) in model.constraints.iter().enumerate() {
        let Some(measured) = constraint.measured() else { continue };
        // An algorithm that bounds only one side has the other in a constraint of its own.
        let is_other_side = |&other: &usize| {
            model.constraints[other].measured().is_some_and(|other| {
                other.constraint == measured.constraint.with_relation(Relation::AtLeast)
                    && (&other.x, other.sum, other.cost)
                        == (&measured.x, measured.sum, measured.cost)
                    && (&other.over, &other.weights) == (&measured.over, &measured.weights)
            })
        };
        let uses = measured.cost.var().map_or(&[][..], |cost| definitions.uses(cost));
        let twin = uses.iter().copied().filter(|&other| other != index).find(is_other_side);
        let Measured { constraint: Rule { measure, relation, .. }, algorithm, .. } = *measured;
        let mut walk = Walk { model, definitions, exact: &exact, twin, moved: Vec::new() };
        if (relation == Relation::Equal || (relation == Relation::AtMost && twin.is_some()))
            && algorithm.claim(measure, Relation::AtMost).is_some()
            && definitions.output(index).is_some()
            && measured.cost.scale().abs() == 1
            && walk.may_fall(measured.cost, 0)
        {
            loose.extend(walk.moved.into_iter().map(|var| (definitions.rank(var), var)));
            relaxed.push(index);
            twins.extend(twin);
        }
    }
    let defined = |(_, var)| Some((var, model.constraints[definitions.by(var)?].clone()));
    let loose = Loose(loose.into_iter().filter_map(defined).collect());
    for index in relaxed {
        if let Kind::Measured(measured) = &mut model.constraints[index].kind {
            measured.constraint = measured.constraint.with_relation(Relation::AtMost);
        }
    }
    let mut indices = 0..;
    model.constraints.retain(|_| indices.next().is_none_or(|index| !twins.contains(&index)));
    loose
}

struct Walk<'a> {
    model: &'a Model,
    definitions: &'a Definitions,
    exact: &'a BTreeSet<Var>,
    /// The constraint that goes if the walk succeeds.
    twin: Option<usize>,
    moved: Vec<Var>,
}

impl Walk<'_> {
    /// Whether a solution stays one, and gets no worse, when the definition of `term` lowers it.
    fn may_fall(&mut self, term: Term, depth: usize) -> bool {
        let Walk { model, definitions, .. } = *self;
        let Some(var) = term.var() else { return false };
        let Some(own) = definitions.by(var) else { return false };
        // The variable moves by a multiple of this.
        let step = -i128::from(term.scale().signum());
        let is_worse = |cost: Term| cost.var() == Some(var) && i128::from(cost.scale()) * step > 0;
        if depth > MAX_DEPTH
            || self.exact.contains(&var)
            || model.domain(var).ranges().len() > 1
            || model.magnitude(term) > LIMIT
            || model.objective.is_some_and(|objective| is_worse(objective.cost))
            || !self.has_room(var, own, step)
        {
            return false;
        }
        self.moved.push(var);
        let twin = self.twin.filter(|_| depth == 0);
        definitions.uses(var).iter().filter(|&&index| index != own && Some(index) != twin).all(
            |&index| match (&model.constraints[index], definitions.output(index)) {
                (Constraint { kind: Kind::Linear(row), when }, output) => {
                    let change = row.factor(var) * step;
                    match (row.comparison, when, output) {
                        (Comparison::AtMost, When::Always, _) => change < 0,
                        (Comparison::AtMost, When::If(b), _) => change < 0 && b.var() != Some(var),
                        (Comparison::Equal, When::Always, Some(result)) => {
                            let sign = (change * row.factor(result)).signum();
                            self.may_fall(Term::affine(sign as i64, result, 0), depth + 1)
                        }
                        _ => false,
                    }
                }
                (Constraint { kind: Kind::Max { of, result }, .. }, Some(_)) => {
                    !of.iter().copied().any(is_worse)
                        && result.scale().abs() == 1
                        && self.may_fall(*result, depth + 1)
                }
                _ => false,
            },
        )
    }

    /// Whether the end of the domain towards which `var` moves follows from its definition.
    fn has_room(&self, var: Var, own: usize, step: i128) -> bool {
        let model = self.model;
        let least = |term: Term| model.bounds(term).0;
        match &model.constraints[own].kind {
            Kind::Linear(row) => {
                let sign = row.factor(var) * step;
                // `sign * row`, with `var` at its end and the others at their least, is not short.
                let end = |(factor, x): (i128, Term)| {
                    let (lo, hi) = model.bounds(x);
                    let is_high = (sign * factor > 0) == (x.var() == Some(var));
                    (sign * factor).checked_mul(if is_high { hi } else { lo })
                };
                let total = row.sum().try_fold(0, |sum: i128, term| sum.checked_add(end(term)?));
                total.is_some_and(|total| total >= sign * row.constant)
            }
            Kind::Max { of, result } => of.iter().any(|&x| least(x) >= least(*result)),
            Kind::Measured(measured) => {
                let mut capped = (**measured).clone();
                capped.constraint = capped.constraint.with_relation(Relation::AtMost);
                let is_floor = |&Literal { var, op, value }: &Literal| {
                    var == equipoise::Var::Cost
                        && matches!(op, Op::Ge | Op::Eq)
                        && i128::from(value) >= least(measured.cost)
                };
                let found = capped.prunings_at(model, (0, model.bounds(measured.cost).1));
                least(measured.cost) <= 0 || found.iter().flatten().flatten().any(is_floor)
            }
            _ => false,
        }
    }
}

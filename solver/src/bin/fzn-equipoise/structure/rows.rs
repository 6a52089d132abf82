//! Giving the rows of loads the shape in which they propagate best.

use super::Definitions;
use super::form::MODEST;
use crate::flat::{Comparison, Constraint, Domain, Kind, Linear, Measured, Model, Term, Var, When};
use std::collections::{BTreeSet, HashSet};

/// Writes each row that holds all the loads of a measure in terms of their total, and says whether
/// there was one.
pub fn shorten(model: &mut Model, definitions: &Definitions) -> bool {
    let folded = fold(model, definitions).then(|| Definitions::of(model));
    use_totals(model, folded.as_ref().unwrap_or(definitions)) || folded.is_some()
}

/// Puts the loads in the place of their terms.
///
/// MiniZinc replaces each load in `sum(load)` by its own sum, which gives one row as long as the whole
/// assignment. Such a row is slow to propagate, and hides that it is about the total.
fn fold(model: &mut Model, definitions: &Definitions) -> bool {
    let sum_of_equations = |measured: &Measured| {
        let (mut sum, mut constant, mut own) = (Vec::new(), 0, Vec::new());
        for (x, var) in measured.x.iter().filter_map(|x| Some((x, x.var()?))) {
            let equation =
                definitions.equation(model, var).filter(|(row, _)| is_modest(model, row));
            if let Some((row, sign)) = equation.filter(|_| model.magnitude(*x) <= MODEST) {
                let times = sign * i128::from(x.scale());
                sum.extend(row.sum().map(|(factor, term)| (times * factor, term)));
                constant += times * row.constant;
                own.extend(definitions.by(var));
            }
        }
        let equation = Linear::new(sum, Comparison::Equal, constant);
        let is_input = |var: &Var| measured.x.iter().all(|x| x.var() != Some(*var));
        let key = equation.terms.iter().map(|term| term.1).find(is_input)?;
        Some(Shortcut { equation, key, own })
    };
    let shortcuts = model.measures().filter_map(sum_of_equations).collect();
    apply(model, definitions, shortcuts)
}

/// Puts a measure's total in the place of the sum of its loads.
fn use_totals(model: &mut Model, definitions: &Definitions) -> bool {
    let total = |measured: &Measured| {
        let sum = measured.x.iter().map(|&x| (1, x)).chain([(-1, measured.sum?)]);
        let equation = Linear::new(sum, Comparison::Equal, 0);
        let key = measured.x.iter().find_map(|x| x.var()).filter(|&x| equation.factor(x) != 0)?;
        let is_own =
            |&index: &usize| stated(&model.constraints[index]) == Some(signless(&equation));
        let own = vec![definitions.uses(key).iter().copied().find(is_own)?];
        Some(Shortcut { equation, key, own })
    };
    let shortcuts = model.measures().filter_map(total).collect();
    apply(model, definitions, shortcuts)
}

/// An equation that follows from the constraints `own`, and can take `key` out of a row.
struct Shortcut {
    equation: Linear,
    key: Var,
    own: Vec<usize>,
}

fn apply(model: &mut Model, definitions: &Definitions, mut shortcuts: Vec<Shortcut>) -> bool {
    shortcuts.retain(|shortcut| is_modest(model, &shortcut.equation));
    // What a shortcut follows from stays as it is, or two could cancel each other.
    let kept: HashSet<usize> = shortcuts.iter().flat_map(|s| &s.own).copied().collect();
    let mut changed = false;
    for Shortcut { equation, key, .. } in shortcuts {
        for &index in definitions.uses(key).iter().filter(|index| !kept.contains(index)) {
            let Kind::Linear(row) = &model.constraints[index].kind else { continue };
            if 2 * row.terms.len() < equation.terms.len() || !is_modest(model, row) {
                continue;
            }
            let (up, down) =
                (equation.factor(key).abs(), row.factor(key) * equation.factor(key).signum());
            let terms = row.sum().map(|(factor, term)| (up * factor, term));
            let terms = terms.chain(equation.sum().map(|(factor, term)| (-down * factor, term)));
            let short =
                Linear::new(terms, row.comparison, up * row.constant - down * equation.constant);
            if short.terms.len() < row.terms.len() && is_modest(model, &short) {
                (model.constraints[index].kind, changed) = (short.into(), true);
            }
        }
    }
    changed
}

/// Counts each load in the greatest step that all its terms share, and says whether one had a step.
///
/// `load = 30 * a + 50 * b - 7` becomes `load = 10 * steps - 7` and `steps = 3 * a + 5 * b`. The
/// bounds of the load are then always values that it can have.
pub fn divide(model: &mut Model, definitions: &Definitions) -> bool {
    let loads: BTreeSet<Var> =
        model.measures().flat_map(|m| &m.x).filter_map(|x| x.var()).collect();
    let mut changed = false;
    for (var, index) in loads.into_iter().filter_map(|var| Some((var, definitions.by(var)?))) {
        let equation = definitions.equation(model, var);
        let Some((row, sign)) = equation.filter(|(row, _)| is_modest(model, row)) else { continue };
        let others = || row.sum().filter(|(_, x)| x.var() != Some(var));
        let Linear { terms, .. } = Linear::new(others(), Comparison::Equal, 0);
        let Some(((factor, _), &(reduced, _))) = others().next().zip(terms.first()) else {
            continue;
        };
        let (step, constant) = (factor / reduced, row.constant);
        if step > 1 && terms.len() > 1 {
            let steps = model.variable(Domain::between(-2 * MODEST, 2 * MODEST));
            let sum = terms.into_iter().map(|(factor, var)| (factor, var.into()));
            model.constraints[index].kind =
                Linear::new(sum.chain([(-1, steps)]), Comparison::Equal, 0).into();
            model.require(Linear::new(
                [(sign, var.into()), (step, steps)],
                Comparison::Equal,
                constant,
            ));
            changed = true;
        }
    }
    changed
}

fn is_modest(model: &Model, row: &Linear) -> bool {
    let size = |(factor, x): (i128, Term)| factor.abs().max(model.magnitude(x));
    row.sum().map(size).fold(row.constant.abs(), i128::max) <= MODEST
}

/// The equation that a constraint states, in the form that [`signless`] gives.
fn stated(constraint: &Constraint) -> Option<Linear> {
    let Constraint { kind: Kind::Linear(row), when: When::Always } = constraint else {
        return None;
    };
    (row.comparison == Comparison::Equal).then(|| signless(row))
}

/// The same for an equation and for its negative.
fn signless(row: &Linear) -> Linear {
    row.side(row.terms.first().map_or(1, |term| term.0.signum()), 0)
}

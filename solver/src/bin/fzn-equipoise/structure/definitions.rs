//! Which variables are functions of others, and by which constraint.
//!
//! In `load = 9 * b1 + 7 * b2` and `b1 <-> owner1 = 3`, `load` and `b1` are *defined*, and `owner1`
//! is a *decision*. An equation does not say which way it is meant, so that is a guess. No variable
//! is ever defined by way of itself.

use crate::flat::{Comparison, Constraint, Kind, Linear, Model, Term, Var, When};
use std::collections::HashSet;

pub struct Definitions {
    /// The variables of each constraint, each once.
    scopes: Vec<Vec<Var>>,
    /// The constraints on each variable.
    uses: Vec<Vec<usize>>,
    /// The constraint that defines each variable.
    by: Vec<Option<usize>>,
    /// The variable that each constraint defines.
    outputs: Vec<Option<Var>>,
    /// The defined variables, each after its inputs.
    order: Vec<Var>,
    /// The place of each variable in `order`, from 1, or 0.
    ranks: Vec<usize>,
}

impl Definitions {
    pub fn of(model: &Model) -> Definitions {
        let count = model.variables().len();
        let (mut scopes, mut uses) = (Vec::new(), vec![Vec::new(); count]);
        for (index, constraint) in model.constraints.iter().enumerate() {
            let mut scope = constraint.variables();
            scope.sort_unstable();
            scope.dedup();
            scope.iter().for_each(|var| uses[var.index()].push(index));
            scopes.push(scope);
        }
        let mut definitions = Definitions {
            outputs: vec![None; scopes.len()],
            scopes,
            uses,
            by: vec![None; count],
            order: Vec::new(),
            ranks: vec![0; count],
        };
        definitions.find_results(model);
        definitions.orient_equations(model);
        definitions.sort();
        definitions
    }

    pub fn scope(&self, constraint: usize) -> &[Var] {
        &self.scopes[constraint]
    }

    pub fn uses(&self, var: Var) -> &[usize] {
        &self.uses[var.index()]
    }

    pub fn by(&self, var: Var) -> Option<usize> {
        self.by[var.index()]
    }

    pub fn output(&self, constraint: usize) -> Option<Var> {
        self.outputs[constraint]
    }

    pub fn order(&self) -> &[Var] {
        &self.order
    }

    /// Greater than that of each of its inputs.
    pub fn rank(&self, var: Var) -> usize {
        self.ranks[var.index()]
    }

    pub fn inputs(&self, var: Var) -> impl Iterator<Item = Var> {
        let scope = self.by(var).map_or(&[][..], |constraint| self.scope(constraint));
        scope.iter().copied().filter(move |&other| other != var)
    }

    /// The equation that defines `var`, and the coefficient of `var` in it, which is 1 or -1.
    pub fn equation<'a>(&self, model: &'a Model, var: Var) -> Option<(&'a Linear, i128)> {
        let Constraint { kind: Kind::Linear(linear), when: When::Always } =
            &model.constraints[self.by(var)?]
        else {
            return None;
        };
        Some((linear, linear.factor(var)))
    }

    fn define(&mut self, var: Var, constraint: usize) {
        if self.by(var).is_none() && self.output(constraint).is_none() {
            (self.by[var.index()], self.outputs[constraint]) = (Some(constraint), Some(var));
        }
    }

    fn undefine(&mut self, var: Var) {
        if let Some(constraint) = self.by[var.index()].take() {
            self.outputs[constraint] = None;
        }
    }

    fn find_results(&mut self, model: &Model) {
        // A Boolean that stands for several conditions decides them.
        let mut contested = Vec::new();
        for (index, Constraint { kind, when }) in model.constraints.iter().enumerate() {
            let result = match (when, kind) {
                (When::Iff(truth), _) => *truth,
                (When::If(_), _) => continue,
                (_, Kind::Times { result, .. } | Kind::Max { result, .. }) => *result,
                (_, Kind::Element { result, .. } | Kind::Power { result, .. }) => *result,
                (_, Kind::Table { x, rows }) if x.len() == 2 && is_function(rows) => x[1],
                (_, Kind::Measured(measured)) => measured.cost,
                _ => continue,
            };
            let Some(var) = result.var() else { continue };
            let mut places = 0;
            model.constraints[index].clone().map_terms(|term| {
                places += usize::from(term.var() == Some(var));
                term
            });
            if matches!(when, When::Iff(_)) && self.by(var).is_some() {
                contested.push(var);
            } else if places == 1 {
                self.define(var, index);
            }
        }
        contested.into_iter().for_each(|var| self.undefine(var));
    }

    /// Each rule picks the result of an equation, and the surer rules come first.
    fn orient_equations(&mut self, model: &Model) {
        let equations: Vec<(usize, &Linear)> = (model.constraints.iter().enumerate())
            .filter_map(|(index, constraint)| match constraint {
                Constraint { kind: Kind::Linear(linear), when: When::Always } => {
                    (linear.comparison == Comparison::Equal).then_some((index, linear))
                }
                _ => None,
            })
            .collect();
        let measures = || model.measures();
        let loads: HashSet<Var> = measures().flat_map(|m| &m.x).filter_map(|x| x.var()).collect();
        let sums: HashSet<Var> = measures().filter_map(|m| m.sum.and_then(Term::var)).collect();
        let objective = model.objective.and_then(|objective| objective.cost.var());

        let the_sum = |linear: &Linear| {
            only(linear, |_, var| !loads.contains(&var)).filter(|var| sums.contains(var))
        };
        let the_objective = |linear: &Linear| only(linear, |_, var| Some(var) == objective);
        let the_load = |linear: &Linear| only(linear, |_, var| loads.contains(&var));
        let the_other_side = |linear: &Linear| {
            let alone = [1, -1].map(|sign| only(linear, |factor, _| factor.signum() == sign));
            alone.into_iter().flatten().max_by_key(|&var| model.domain(var).size())
        };
        let the_widest = |linear: &Linear| {
            let widest = linear.terms.iter().map(|&(_, var)| model.domain(var).size()).max()?;
            only(linear, |_, var| model.domain(var).size() > widest / 2)
        };
        type Rule<'a> = &'a dyn Fn(&Linear) -> Option<Var>;
        let rules: [Rule; 5] = [&the_sum, &the_objective, &the_load, &the_other_side, &the_widest];
        for rule in rules {
            for &(index, linear) in &equations {
                if self.output(index).is_none()
                    && let Some(var) = rule(linear).filter(|&var| linear.factor(var).abs() == 1)
                {
                    self.define(var, index);
                }
            }
        }
    }

    /// Orders the definitions depth first, and drops one that closes a cycle.
    fn sort(&mut self) {
        let mut is_seen = vec![false; self.by.len()];
        for start in (0..self.by.len()).map(Var::at) {
            let mut path = vec![(start, 0)];
            while let Some((var, next)) = path.pop() {
                let Some(constraint) = self.by(var).filter(|_| self.rank(var) == 0) else {
                    continue;
                };
                is_seen[var.index()] = true;
                match self.scopes[constraint].get(next).copied() {
                    None => {
                        self.order.push(var);
                        self.ranks[var.index()] = self.order.len();
                    }
                    Some(input) if input == var || self.by(input).is_none() => {
                        path.push((var, next + 1));
                    }
                    Some(input) if is_seen[input.index()] && self.rank(input) == 0 => {
                        self.undefine(var);
                    }
                    Some(input) => path.extend([(var, next + 1), (input, 0)]),
                }
            }
        }
    }
}

/// The variable of the one term that passes `test`.
fn only(linear: &Linear, test: impl Fn(i128, Var) -> bool) -> Option<Var> {
    let mut passing = linear.terms.iter().filter(|&&(factor, var)| test(factor, var));
    passing.next().filter(|_| passing.next().is_none()).map(|&(_, var)| var)
}

/// Whether no two rows of a table of two columns start alike.
fn is_function(rows: &[i64]) -> bool {
    let mut seen = HashSet::new();
    rows.iter().step_by(2).all(|first| seen.insert(first))
}

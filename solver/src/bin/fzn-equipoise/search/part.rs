//! A part of a model: some variables are free, and all others keep their values in a solution.
//!
//! It has only the constraints on the free variables, so a round costs what the part does, however
//! large the model is. Each solution of the part is one of the model, but a part proves nothing.

use super::Run;
use super::ask::{Answer, Asker, PREPARATION};
use crate::flat::{Constraint, Domain, Kind, Linear, Model, Phase, Term, Var, When};
use crate::prepare::make_safe;
use crate::presolve::presolve;
use crate::structure::Structure;
use huub::solver::{SearchStrategy, SwitchTrigger};

pub struct Part {
    pub model: Model,
    /// The variable of the whole model that each of the first variables of `model` stands for.
    pub free: Vec<Var>,
    /// The reverse, counted from 1. A frozen variable has 0.
    places: Vec<u32>,
}

/// What a part frees besides the chosen variables and all that is computed from them.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Nothing,
    /// The variables of their constraints that the items do not settle, and so on.
    Unsettled,
    /// Nothing, but it has the constraints on the schedule, which other parts leave out.
    Schedule,
}

impl Part {
    /// Frees `chosen`, each within its domain.
    pub fn cut(
        structure: &Structure,
        values: &[i64],
        chosen: Vec<(Var, Domain)>,
        reach: Reach,
    ) -> Part {
        let Structure { model: whole, definitions, .. } = structure;
        let mut part =
            Part { model: Model::default(), free: Vec::new(), places: vec![0; values.len()] };
        chosen.into_iter().for_each(|(var, domain)| part.release(var, || domain));
        let (mut is_taken, mut taken) = (vec![false; whole.constraints.len()], Vec::new());
        let mut next = 0;
        while let Some(&var) = part.free.get(next) {
            next += 1;
            for &index in definitions.uses(var) {
                let constraint = &whole.constraints[index];
                let is_left_out = structure.is_put_off[index] && reach != Reach::Schedule;
                if is_taken[index] || is_left_out || !part.can_change(constraint, var, values) {
                    continue;
                }
                is_taken[index] = true;
                taken.push(index);
                let cost = constraint.measured().and_then(|measured| measured.cost.var());
                let mut reached = Vec::from_iter(definitions.output(index).or(cost));
                if reach == Reach::Unsettled {
                    let unsettled = |&var: &Var| !structure.is_settled(var);
                    match &constraint.kind {
                        Kind::Element { index, array, result } => {
                            let places = (1..).zip(array);
                            let entries = places.filter(|&(i, _)| part.allows(*index, i, values));
                            let terms = entries.map(|(_, entry)| entry).chain([index, result]);
                            reached.extend(terms.filter_map(|term| term.var()).filter(unsettled));
                        }
                        _ => {
                            reached.extend(definitions.scope(index).iter().filter(|v| unsettled(v)))
                        }
                    }
                }
                reached.into_iter().for_each(|var| part.release(var, || whole.domain(var).clone()));
            }
        }
        for index in taken {
            let constraint = part.restricted(&whole.constraints[index], values);
            part.model.constraints.push(constraint);
        }
        for phase in &whole.search {
            if let Phase::Label(terms, variable, value) = phase {
                let terms = terms.iter().map(|&x| part.term(x, values));
                let terms: Vec<Term> = terms.filter(|x| x.var().is_some()).collect();
                part.model.search.push(Phase::Label(terms, *variable, *value));
            }
        }
        part
    }

    /// A term of the whole model as one of the part.
    pub fn term(&self, term: Term, values: &[i64]) -> Term {
        match term.var().and_then(|var| self.place(var)) {
            Some(var) => term.of(var.into()),
            None => Term::constant(term.value(values) as i64),
        }
    }

    /// Puts a solution of the part into one of the whole model.
    pub fn paste(&self, solution: &[i64], values: &mut [i64]) {
        self.free.iter().zip(solution).for_each(|(var, &value)| values[var.index()] = value);
    }

    fn place(&self, var: Var) -> Option<Var> {
        self.places[var.index()].checked_sub(1).map(|place| Var::at(place as usize))
    }

    fn release(&mut self, var: Var, domain: impl FnOnce() -> Domain) {
        if self.place(var).is_none() {
            self.model.variable(domain());
            self.free.push(var);
            self.places[var.index()] = self.free.len() as u32;
        }
    }

    fn allows(&self, term: Term, value: i128, values: &[i64]) -> bool {
        self.model.allows(self.term(term, values), value)
    }

    /// False only if `constraint` holds whatever the free variable `var` does, as long as its other
    /// variables are frozen.
    fn can_change(&self, constraint: &Constraint, var: Var, values: &[i64]) -> bool {
        match (&constraint.kind, constraint.when) {
            (Kind::Member(x, set), When::Iff(truth)) if truth.var() != Some(var) => {
                let domain = self.model.domain(self.place(var).unwrap_or(var));
                let is_inside = truth.value(values) == 1;
                domain.size() > 64
                    || domain.values().any(|v| set.contains(x.at(v.into())) != is_inside)
            }
            (Kind::Element { index, array, result }, _) => {
                let place = usize::try_from(index.value(values) - 1).ok();
                let is_used = |entry| [index, entry, result].iter().any(|x| x.var() == Some(var));
                place.and_then(|i| array.get(i)).is_none_or(is_used) || !constraint.holds(values)
            }
            _ => true,
        }
    }

    fn restricted(&self, constraint: &Constraint, values: &[i64]) -> Constraint {
        if let Constraint { kind: Kind::Linear(row), when: When::Always } = constraint {
            let sum = row.sum().map(|(factor, x)| (factor, self.term(x, values)));
            let kind = Linear::new(sum, row.comparison, row.constant).into();
            return Constraint { kind, when: When::Always };
        }
        let mut constraint = constraint.clone();
        constraint.map_terms(|term| self.term(term, values));
        constraint
    }
}

/// A search for any values of some variables that suit all the others.
#[derive(Clone, Copy)]
pub struct Completion<'a> {
    pub run: &'a Run<'a>,
    pub structure: &'a Structure,
    pub budget: u64,
    pub seed: u64,
}

impl Completion<'_> {
    /// `None` if Huub finds none within the budget.
    pub fn fill(
        self,
        variables: &[Var],
        reach: Reach,
        values: &mut [i64],
        effort: &mut u64,
    ) -> Option<()> {
        let Completion { run, structure, mut budget, seed } = self;
        let chosen = variables.iter().map(|&var| (var, structure.model.domain(var).clone()));
        let mut part = Part::cut(structure, values, chosen.collect(), reach);
        let mut model = std::mem::take(&mut part.model);
        *effort += PREPARATION * model.size() as u64;
        presolve(&mut model).ok()?;
        make_safe(&mut model).ok()?;
        let mut asker = Asker::steered(&model, run, true, seed, |_| {}).ok()?;
        // The branchers lead a first descent, and Huub's own choice mends it.
        let turn = SwitchTrigger::Conflicts(10);
        asker.lowered.solver.set_search_strategy(SearchStrategy::Transition(turn));
        let answer = asker.ask(&[], &mut budget);
        *effort += asker.finish();
        let Answer::Solution(solution) = answer else { return None };
        part.paste(&solution, values);
        Some(())
    }
}

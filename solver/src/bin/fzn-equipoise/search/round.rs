//! One round of the search by neighbourhoods: cutting out a [`Part`], and asking Huub about it.
//!
//! Presolve gives the exact bound of the measure with the frozen loads in place. Many rounds end
//! there. The others aim at a cost between that bound and the present one.

use super::Run;
use super::ask::{Answer, Asker, PREPARATION};
use super::neighbourhood::Neighbourhood;
use super::part::{Part, Reach};
use crate::flat::{Comparison, Domain, Kind, LIMIT, Linear, Measured, Model, Phase, Term, Var};
use crate::flat::{Value, ValueChoice, VariableChoice};
use crate::prepare::make_safe;
use crate::presolve::presolve;
use crate::structure::{Group, Structure};
use equipoise::{Algorithm, Constraint, Measure, Relation};
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// A lower cost.
    Lower,
    /// More even loads at no higher cost. A measure such as `range` falls only after several of these.
    Even,
    /// Any solution.
    Shake,
}

/// How Huub is to branch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// The largest item first, to any load.
    ByItem,
    /// One load after another, each taking or leaving at random the items that suit it best.
    ByLoad,
    /// The same, but taking.
    Greedy,
    /// Each decision stays as it is for as long as it can.
    Keep,
    /// As the model says, or by Huub's own choice.
    Own,
}

impl Style {
    pub const ALL: [Style; 5] =
        [Style::ByItem, Style::ByLoad, Style::Greedy, Style::Keep, Style::Own];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Solved,
    Refuted,
    Unknown,
}

pub struct Round<'a> {
    pub run: &'a Run<'a>,
    pub structure: &'a Structure,
    pub cost: Term,
    pub floor: i128,
    pub aim: Aim,
    pub style: Style,
    /// How far from the part's bound to the present cost it aims, in 64ths.
    pub target: i128,
    /// The variables from this one on may not grow.
    pub held: Option<usize>,
    /// Terms that may grow only up to a value.
    pub caps: &'a [(Term, i128)],
    /// How many conflicts it may take.
    pub budget: u64,
    pub seed: u64,
}

impl Round<'_> {
    /// Changes `values` if the outcome is [`Outcome::Solved`].
    pub fn play(&self, near: Neighbourhood, values: &mut [i64], effort: &mut u64) -> Outcome {
        let whole = &self.structure.model;
        let cost = self.cost.var().map(|var| (var, whole.domain(var).clone()));
        let chosen = near.free.iter().cloned().chain(cost).collect();
        let reach = if near.group.is_some() { Reach::Unsettled } else { Reach::Nothing };
        let mut part = Part::cut(self.structure, values, chosen, reach);
        let mut model = std::mem::take(&mut part.model);
        *effort += PREPARATION * model.size() as u64;
        self.label(&mut model, &part, &near, values);
        let Some(goal) = self.demand(&mut model, &part, near.group, values) else {
            return Outcome::Refuted;
        };
        let Ok(mut asker) = Asker::new(&model, self.run, self.seed) else {
            return Outcome::Refuted;
        };
        let (least, mut budget) = (model.bounds(goal).0, self.budget);
        let mut outcome = None;
        let outcome = loop {
            let solution = match asker.ask(&[], &mut budget) {
                Answer::Solution(solution) => solution,
                Answer::None => break outcome.unwrap_or(Outcome::Refuted),
                Answer::Unknown => break outcome.unwrap_or(Outcome::Unknown),
            };
            part.paste(&solution, values);
            outcome = Some(Outcome::Solved);
            let gap = goal.value(&solution) - least;
            if self.aim == Aim::Shake || gap == 0 || asker.cap(goal, least + gap / 4).is_err() {
                break Outcome::Solved;
            }
        };
        *effort += asker.finish();
        outcome
    }

    /// Adds the aim to the part, and prepares it. Returns what is to be low, unless that is refuted.
    fn demand(
        &self,
        model: &mut Model,
        part: &Part,
        group: Option<&Group>,
        values: &[i64],
    ) -> Option<Term> {
        let mut goal = part.term(self.cost, values);
        let most = match self.aim {
            Aim::Lower => self.cost.value(values) - 1,
            Aim::Even => self.cost.value(values),
            Aim::Shake => LIMIT,
        };
        model.require(Kind::Member(goal, Domain::between(self.floor, most)));
        for &var in
            part.free.iter().filter(|var| self.held.is_some_and(|first| var.index() >= first))
        {
            let most = Domain::range(0, values[var.index()]);
            model.require(Kind::Member(part.term(var.into(), values), most));
        }
        for &(term, most) in self.caps {
            let most = Domain::between(-LIMIT, most.max(term.value(values)));
            model.require(Kind::Member(part.term(term, values), most));
        }
        if self.aim == Aim::Even {
            goal = self.unevenness(model, part, group?, values)?;
        }
        presolve(model).ok()?;
        let (least, most) = model.bounds(model.resolve(goal));
        let target = least + (most - least) * self.target / 64;
        if target < most {
            model.require(Kind::Member(goal, Domain::between(least, target)));
            presolve(model).ok()?;
        }
        make_safe(model).ok()?;
        Some(model.resolve(goal))
    }

    /// Adds the spread of a group's loads, which has to be less than it is.
    fn unevenness(
        &self,
        model: &mut Model,
        part: &Part,
        group: &Group,
        values: &[i64],
    ) -> Option<Term> {
        let constraint = Constraint::new(Measure::Spread).with_relation(Relation::AtMost);
        let now: Vec<i64> = group.loads.iter().map(|load| load.term.value(values) as i64).collect();
        let spread = constraint.measure_of(&now).ok()?.filter(|&now| i128::from(now) <= LIMIT)?;
        let x: Vec<Term> = group.loads.iter().map(|load| part.term(load.term, values)).collect();
        let given = self.structure.model.constraints[group.measure].measured()?.sum;
        let sum = given.map_or(Term::constant(now.iter().sum()), |sum| part.term(sum, values));
        model.require(Linear::new(
            x.iter().map(|&x| (1, x)).chain([(-1, sum)]),
            Comparison::Equal,
            0,
        ));
        let cost = model.variable(Domain::range(0, spread - 1));
        let (algorithm, over, sum) = (Algorithm::Strongest, Vec::new(), Some(sum));
        let measured = Measured { constraint, algorithm, x, sum, cost, over, weights: None };
        model.require(Kind::Measured(measured.into()));
        Some(cost)
    }

    /// Puts the style before the part's own search.
    fn label(&self, model: &mut Model, part: &Part, near: &Neighbourhood, values: &[i64]) {
        let mut takes = |var: Var, value: i64| {
            let x = part.term(var.into(), values);
            (x.var().is_some() && model.allows(x, value.into())).then(|| model.equals(x, value))
        };
        let mut free: Vec<Var> = near.free.iter().map(|&(var, _)| var).collect();
        let (terms, value) = match (self.style, near.group) {
            (Style::Own, _) => return,
            (Style::Keep, _) => (
                free.into_iter().filter_map(|var| takes(var, values[var.index()])).collect(),
                Value::Max,
            ),
            (Style::ByLoad | Style::Greedy, Some(group)) => {
                let shares = near.loads.iter().flat_map(|&load| &group.loads[load].shares);
                let value = if self.style == Style::Greedy { Value::Max } else { Value::Random };
                (shares.filter_map(|share| takes(share.item, share.value)).collect(), value)
            }
            (_, group) => {
                let shares = |var: Var| group.map_or(&[][..], |group| group.shares_of(var)).iter();
                free.sort_by_cached_key(|&var| Reverse(shares(var).map(|s| s.amount.abs()).max()));
                (free.into_iter().map(|var| part.term(var.into(), values)).collect(), Value::Random)
            }
        };
        let phase = Phase::Label(terms, VariableChoice::InputOrder, ValueChoice::Assign(value));
        model.search.insert(0, phase);
    }
}

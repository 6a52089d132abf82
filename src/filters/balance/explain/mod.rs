//! Explanations. A conclusion is explained as the failure that follows from its negation.
//!
//! Premises hold for every solution of the constraint, so under `balance` a variable without a
//! premise may take any integer, not only those that some domain has today.

mod counts;
mod hall;
mod premises;
mod scarce;
mod widen;

use super::engine::{Engine, Setting};
use crate::Domains;
use crate::model::{arith::div_ceil, sets};
use crate::{Interval, Relation, Var};
use counts::Counts;
use hall::Hall;
use premises::Writer;
pub use premises::{Negation, Premises};
use scarce::Scarce;
use widen::Widening;

/// The most values of a variable that are refuted one by one.
const MAX_CASES: usize = 256;
/// With so few variables, widening is quick, and shorter than a reason for each value.
const FEW: usize = 32;

/// It has an engine of its own, so that it neither reads nor disturbs the propagator's support.
#[derive(Clone, Debug, Default)]
pub struct Explainer {
    engine: Engine,
    /// The domains with the negation assumed.
    trial: Domains,
    hall: Hall,
    scarce: Scarce,
    counts: Counts,
    widening: Widening,
    values: Vec<Interval>,
    rest: Vec<Interval>,
}

impl Explainer {
    pub fn new(setting: &Setting) -> Self {
        Explainer { engine: Engine::new(setting), ..Explainer::default() }
    }

    pub fn explain(
        &mut self,
        setting: &Setting,
        root: Option<&Domains>,
        before: &Domains,
        negation: Option<Negation>,
        premises: &mut Premises,
    ) -> bool {
        let known = |var| var == Var::Cost || matches!(var, Var::X(index) if index < before.len());
        let writer = Writer { before, root, negation, assumed: None, star: setting.star };
        let refuted = negation.is_none_or(|negation| known(negation.var))
            && self.refute(setting, &writer, premises);
        premises::simplify(&mut premises.literals);
        refuted
    }

    /// Tries the reasons from the cheapest to the most general.
    fn refute(&mut self, setting: &Setting, writer: &Writer<'_>, premises: &mut Premises) -> bool {
        self.trial.clone_from(writer.before);
        if let Some(negation) = &writer.negation {
            let var = negation.var;
            self.trial.replace(var, sets::intersection(writer.before.of(var), negation.values()));
            if self.trial.of(var).is_empty() {
                self.confine(setting, writer, var, premises);
                return true;
            }
        }
        self.engine.forget();
        self.engine.read(setting, &self.trial, 0..self.trial.len());
        if let Some(index) = self.engine.input.stranded() {
            writer.exclude(Var::X(index), &setting.over, premises);
            return true;
        }
        if self.exceeds(setting, writer, premises) || self.falls_short(setting, writer, premises) {
            return true;
        }
        if let Some(Negation { var: Var::X(index), .. }) = writer.negation
            && !setting.star
            && setting.relation != Relation::AtLeast
            && self.trial.len() > FEW
            && self.exceeds_in_each_case(setting, writer, index, premises)
        {
            return true;
        }
        if self.engine.narrow(setting, None, true) {
            if !self.assume_pruned(setting, writer) {
                return false;
            }
        } else if let Some(index) = self.engine.kept.emptied()
            && self.exceeds_in_each_case(setting, writer, index, premises)
        {
            return true;
        }
        self.widening.widen(&mut self.engine, setting, writer, &mut self.trial);
        for var in (0..self.trial.len()).map(Var::X).chain([Var::Cost]) {
            self.confine(setting, writer, var, premises);
        }
        true
    }

    /// Explains by sets of values, if the trial that was read cannot be even enough.
    fn exceeds(&mut self, setting: &Setting, writer: &Writer<'_>, premises: &mut Premises) -> bool {
        if setting.relation == Relation::AtLeast || self.trial.is_empty() {
            return false;
        }
        let (problem, unit) = (self.engine.input.problem(setting), setting.unit());
        let limit = sets::hull(&self.trial.cost).hi.div_euclid(unit);
        let proved = match setting.star {
            true => self.hall.explain(problem, &mut self.engine.flow, limit, writer, premises),
            false if limit < 0 => Some(0),
            false => self.scarce.explain(problem, limit, writer, premises).then(|| limit + 1),
        };
        let Some(proved) = proved else { return false };
        writer.exclude(Var::Cost, &[Interval::new(proved * unit, i64::MAX)], premises);
        true
    }

    /// Explains by counts, if the trial that was read cannot be uneven enough.
    fn falls_short(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) -> bool {
        let (least, unit) = (sets::hull(&self.trial.cost).lo, setting.unit());
        let is_possible = (1..=setting.total(self.trial.len())).contains(&least);
        if setting.relation == Relation::AtMost || !is_possible {
            return false;
        }
        let (problem, limit) = (self.engine.input.problem(setting), div_ceil(least, unit));
        let refuted = self.counts.explain(problem, limit, writer, premises);
        if refuted {
            writer.exclude(Var::Cost, &[Interval::new(i64::MIN, (limit - 1) * unit)], premises);
        }
        refuted
    }

    /// Explains by sets for each value of one variable: one whose weight the flow would split, or
    /// whose values are ruled out by different sets.
    fn exceeds_in_each_case(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        index: usize,
        premises: &mut Premises,
    ) -> bool {
        let (var, mut domain) = (Var::X(index), std::mem::take(&mut self.values));
        self.trial.x(index).clone_into(&mut domain);
        let cases = Writer { assumed: Some(var), ..*writer };
        let refuted = self.each_case(setting, &cases, index, &domain, premises);
        self.trial.set(index, domain.iter().copied());
        self.values = domain;
        if refuted {
            self.confine(setting, writer, var, premises);
        } else {
            premises.clear();
            self.engine.read(setting, &self.trial, index..index + 1);
        }
        refuted
    }

    /// Refutes the values `domain` of a variable: the rare ones at once, then the rest at once, or
    /// else one by one.
    fn each_case(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        index: usize,
        domain: &[Interval],
        premises: &mut Premises,
    ) -> bool {
        let (problem, limit) =
            (self.engine.input.problem(setting), sets::hull(&self.trial.cost).hi);
        let has_rare = !setting.star
            && setting.relation != Relation::AtLeast
            && self.scarce.explain_rare(problem, limit, (&self.trial, index), writer, premises);
        let mut rest = std::mem::take(&mut self.rest);
        let mut refuted = premises.wide.is_empty();
        if has_rare {
            writer.exclude(Var::Cost, &[Interval::new(limit + 1, i64::MAX)], premises);
            sets::assign(&mut rest, sets::difference(domain, &self.scarce.rare));
        } else {
            sets::assign(&mut rest, sets::intersection(domain, &setting.over));
        }
        let mut exceeds_within = |values: &[Interval]| {
            self.trial.set(index, values.iter().copied());
            self.engine.read(setting, &self.trial, index..index + 1);
            self.exceeds(setting, writer, premises)
        };
        if refuted && !rest.is_empty() && !(has_rare && exceeds_within(&rest)) {
            let mut values = rest.iter().flat_map(|run| run.lo..=run.hi);
            refuted = values.clone().nth(MAX_CASES).is_none()
                && values.all(|value| exceeds_within(&[Interval::fixed(value)]));
        }
        self.rest = rest;
        refuted
    }

    /// Makes the trial all that propagation removes from the conclusion's variable, if that covers
    /// the negation. The negation alone can split groups of values, and so put the counter automaton
    /// past its threshold.
    fn assume_pruned(&mut self, setting: &Setting, writer: &Writer<'_>) -> bool {
        let Some(negation) = &writer.negation else { return false };
        let (var, before) = (negation.var, writer.before);
        self.engine.read(setting, before, 0..before.len());
        if !self.engine.narrow(setting, None, false) {
            self.trial.clone_from(before);
            return true;
        }
        let after = self.engine.answer(setting).of(var);
        self.trial.replace(var, sets::difference(before.of(var), after));
        sets::intersection(after, negation.values()).next().is_none()
    }

    /// Writes premises that keep a variable within its domain in the trial, as far as that matters.
    fn confine(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        var: Var,
        premises: &mut Premises,
    ) {
        let domain = self.trial.of(var);
        if var != Var::Cost {
            sets::assign(&mut self.values, sets::difference(&setting.over, domain));
            return writer.exclude(var, &self.values, premises);
        }
        let total = setting.total(self.trial.len());
        let (lo, hi) = (domain.first().map(|r| r.lo), domain.last().map(|r| r.hi));
        let matters = match setting.relation {
            Relation::AtMost => Interval::new(hi.unwrap_or(0).max(0), i64::MAX),
            Relation::Equal => Interval::new(0, total),
            Relation::AtLeast => Interval::new(i64::MIN, lo.unwrap_or(total).min(total)),
        };
        sets::assign(&mut self.values, sets::outside(domain, matters));
        writer.exclude(var, &self.values, premises)
    }
}

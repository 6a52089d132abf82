//! Explanations. A conclusion is explained as the failure that follows from its negation.
//!
//! Premises hold for every solution of the constraint, so under `balance` a variable without a
//! premise may take any integer, not only those that some domain has today.

mod hall;
mod premises;
mod widen;

use super::engine::{Engine, Setting};
use crate::Domains;
use crate::model::sets;
use crate::{Error, Interval, Literal, Relation, Var};
use hall::Hall;
pub use premises::Negation;
use premises::Writer;
use widen::Widening;

/// The most values of a weighted variable that are refuted one by one.
const MAX_CASES: usize = 256;

/// It has an engine of its own, so that it neither reads nor disturbs the propagator's support.
#[derive(Clone, Debug, Default)]
pub struct Explainer {
    engine: Engine,
    /// The domains with the negation assumed.
    trial: Domains,
    hall: Hall,
    widening: Widening,
    values: Vec<Interval>,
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
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        let known = |var| var == Var::Cost || matches!(var, Var::X(index) if index < before.len());
        let writer = Writer { before, root, negation, assumed: None, star: setting.star };
        let refuted = negation.is_none_or(|negation| known(negation.var))
            && self.refute(setting, &writer, premises)?;
        premises::simplify(premises);
        Ok(refuted)
    }

    /// Tries the reasons from the cheapest to the most general.
    fn refute(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        self.trial.clone_from(writer.before);
        if let Some(negation) = &writer.negation {
            let var = negation.var;
            self.trial.replace(var, sets::intersection(writer.before.of(var), negation.values()));
            if self.trial.of(var).is_empty() {
                return self.confine(setting, writer, var, premises).map(|()| true);
            }
        }
        self.engine.forget();
        self.engine.read(setting, &self.trial, 0..self.trial.len());
        if let Some(index) = self.engine.input.stranded() {
            return writer.exclude(Var::X(index), &setting.over, premises).map(|()| true);
        }
        if self.exceeds(setting, writer, premises)? {
            return Ok(true);
        }
        if self.engine.narrow(setting, None, true) {
            if !self.assume_pruned(setting, writer) {
                return Ok(false);
            }
        } else if let Some(index) = self.engine.kept.emptied()
            && self.exceeds_in_each_case(setting, writer, index, premises)?
        {
            return Ok(true);
        }
        self.widening.widen(&mut self.engine, setting, writer, &mut self.trial);
        for var in (0..self.trial.len()).map(Var::X).chain([Var::Cost]) {
            self.confine(setting, writer, var, premises)?;
        }
        Ok(true)
    }

    /// Explains by Hall sets, if the trial that was read cannot be even enough.
    fn exceeds(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        if !setting.star || setting.relation == Relation::AtLeast || self.trial.is_empty() {
            return Ok(false);
        }
        let (problem, unit) = (self.engine.input.problem(setting), setting.unit());
        let limit = sets::hull(&self.trial.cost).hi.div_euclid(unit);
        let proved = self.hall.explain(problem, &mut self.engine.flow, limit, writer, premises)?;
        let Some(proved) = proved else { return Ok(false) };
        writer.exclude(Var::Cost, &[Interval::new(proved * unit, i64::MAX)], premises)?;
        Ok(true)
    }

    /// Explains by Hall sets for each value of one variable, whose weight the flow would split.
    fn exceeds_in_each_case(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        index: usize,
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        let (var, mut domain) = (Var::X(index), std::mem::take(&mut self.values));
        self.trial.x(index).clone_into(&mut domain);
        let cases = Writer { assumed: Some(var), ..*writer };
        let mut refuted = true;
        let values = sets::intersection(&domain, &setting.over).flat_map(|run| run.lo..=run.hi);
        for (case, value) in values.enumerate() {
            self.trial.set(index, [Interval::fixed(value)]);
            self.engine.read(setting, &self.trial, index..index + 1);
            if case == MAX_CASES || !self.exceeds(setting, &cases, premises)? {
                refuted = false;
                break;
            }
        }
        self.trial.set(index, domain.iter().copied());
        self.values = domain;
        if refuted {
            self.confine(setting, writer, var, premises)?;
        } else {
            premises.clear();
        }
        Ok(refuted)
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
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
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

//! The balance family (Bessiere et al. 2014): how evenly the variables of `x` use their values.
//!
//! `balance` is NP-hard under `at_most` and `equal`, where it is sound, and domain-consistent if
//! there are few values. All the others are domain-consistent.

mod assignment;
mod at_least;
mod at_most;
pub(crate) mod cardinality;
mod cells;
mod components;
mod counters;
mod engine;
mod equal;
mod explain;
mod flow;
mod graph;
pub(crate) mod rows;
mod weights;

use crate::model::constraint::MAX_WEIGHT;
use crate::model::sets;
use crate::{
    Bounds, Claim, Domains, Error, Interval, Literal, MAX_VALUE, MAX_VARIABLES, Relation, Strength,
    Var,
};
use cardinality::Cardinality;
use engine::{Engine, Setting};
pub(crate) use explain::Negation;
use explain::{Explainer, Premises};
use rows::{Problem, Surviving};
use std::collections::BTreeMap;
use weights::Weights;

/// Narrows the measures and the rows. `None` is a failure.
type Narrow = fn(Problem<'_>, &mut Cardinality, &mut Vec<Interval>, &mut Surviving) -> Option<()>;

/// A weaker algorithm, to run in place of ours. Our explanations serve it too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decomposition {
    pub narrow: Narrow,
    /// Whether it is domain-consistent on this problem, with these measures.
    pub is_exact: fn(Relation, Problem<'_>, &[Interval]) -> bool,
}

/// The filter of one `balance` or `balance_star` constraint.
#[derive(Clone, Debug)]
pub(crate) struct Balance {
    decomposition: Option<Decomposition>,
    setting: Setting,
    engine: Engine,
    /// Made when the first explanation is asked for.
    explainer: Option<Box<Explainer>>,
    premises: Premises,
}

impl Balance {
    /// `balance_star` over no values if `star`, and otherwise `balance`.
    pub fn new(star: bool, relation: Relation, decomposition: Option<Decomposition>) -> Self {
        let over = if star { Vec::new() } else { vec![Interval::ANY] };
        let setting = Setting { star, relation, over, weights: None };
        Balance {
            decomposition,
            engine: Engine::new(&setting),
            setting,
            explainer: None,
            premises: Premises::default(),
        }
    }

    pub fn claim(&self) -> Claim {
        let Setting { star, relation, .. } = self.setting;
        let exact = if self.setting.weights.is_none() { Strength::Domain } else { Strength::Sound };
        match relation {
            _ if self.decomposition.is_some() => Claim::new(Strength::Sound, "O(n²m²)"),
            Relation::AtLeast => Claim::new(Strength::Domain, "O(nm log m)"),
            _ if !star => Claim::new(Strength::Sound, "O(n²m²)"),
            Relation::AtMost => Claim::new(exact, "O(n²m)"),
            Relation::Equal => Claim::new(exact, "O(n⁴m²)"),
        }
    }

    pub fn is_star(&self) -> bool {
        self.setting.star
    }

    /// Gives `balance_star` its values, before the first call.
    pub fn set_over(&mut self, over: &[i64]) -> Result<(), Error> {
        if let Some(&value) = over.iter().find(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value)) {
            return Err(Error::OverOutOfRange { value });
        }
        sets::assign(&mut self.setting.over, over.iter().copied().map(Interval::fixed));
        self.engine = Engine::new(&self.setting);
        Ok(())
    }

    pub fn set_weights(&mut self, weights: &[i64]) -> Result<(), Error> {
        if !self.setting.star || self.decomposition.is_some() {
            return Err(Error::NoWeights);
        }
        if weights.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: weights.len() });
        }
        if let Some(index) = weights.iter().position(|w| !(0..=MAX_WEIGHT).contains(w)) {
            return Err(Error::WeightOutOfRange { index, weight: weights[index] });
        }
        self.setting.weights = Some(Weights::new(weights));
        self.engine.forget();
        Ok(())
    }

    /// Whether it is domain-consistent on these domains, beyond its claim.
    pub fn is_exact_on(&self, domains: &Domains) -> bool {
        let setting = &self.setting;
        if setting.weights.is_some() || domains.validate(0..domains.len()).is_err() {
            return false;
        }
        let mut engine = Engine::new(setting);
        engine.read(setting, domains, 0..domains.len());
        let problem = engine.input.problem(setting);
        match self.decomposition {
            None => !setting.star && engine.counters.prepare(problem),
            Some(weaker) => (weaker.is_exact)(setting.relation, problem, &engine.measures),
        }
    }

    /// The measure of fixed values, or `None` if one is outside `over`.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        self.check_weights(x.len())?;
        Bounds::new(x, x).validate()?;
        let Setting { star, over, weights, .. } = &self.setting;
        if !x.iter().all(|&value| sets::contains(over, value)) {
            return Ok(None);
        }
        let mut loads = BTreeMap::new();
        if *star {
            loads.extend(over.iter().flat_map(|run| run.lo..=run.hi).map(|value| (value, 0)));
        }
        for (index, &value) in x.iter().enumerate() {
            *loads.entry(value).or_default() += weights.as_ref().map_or(1, |w| w.each[index]);
        }
        let extremes = loads.values().max().zip(loads.values().min());
        Ok(Some(extremes.map_or(0, |(most, least)| (most - least) * self.setting.unit())))
    }

    /// The new domains, or `None` for a failure.
    pub fn narrow(&mut self, domains: &Domains) -> Result<Option<&Domains>, Error> {
        self.check_weights(domains.len())?;
        let changed = self.engine.input.changed(domains);
        domains.validate(changed.clone())?;
        self.engine.read(&self.setting, domains, changed);
        let consistent = self.engine.narrow(&self.setting, self.decomposition, false);
        Ok(consistent.then(|| self.engine.answer(&self.setting)))
    }

    /// Fills the empty `premises`, and returns whether they refute `negation`, or else `before`.
    pub fn explain(
        &mut self,
        root: Option<&Domains>,
        before: &Domains,
        negation: Option<Negation>,
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        self.check_weights(before.len())?;
        before.validate(0..before.len())?;
        let setting = &self.setting;
        let explainer = self.explainer.get_or_insert_with(|| Box::new(Explainer::new(setting)));
        self.premises.clear();
        let refuted = explainer.explain(setting, root, before, negation, &mut self.premises);
        premises.extend_from_slice(&self.premises.literals);
        Ok(refuted)
    }

    /// The holes that the last explanation needs besides its literals.
    pub fn wide_holes(&self) -> &[(Var, Interval)] {
        &self.premises.wide
    }

    fn check_weights(&self, variables: usize) -> Result<(), Error> {
        match &self.setting.weights {
            Some(weights) if weights.each.len() != variables => {
                Err(Error::LengthMismatch { expected: variables, found: weights.each.len() })
            }
            _ => Ok(()),
        }
    }
}

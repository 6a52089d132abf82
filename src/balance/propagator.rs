//! The public face of the balance family.

use super::domains::in_range;
use super::engine::{Engine, Setting};
use super::explain::Explainer;
use super::weights::Weights;
use super::{Domains, sets};
use crate::{
    Algorithm, Claim, Constraint, Error, Interval, Literal, MAX_VARIABLES, Measure, Outcome,
    Relation, Strength, published,
};

/// The largest weight of a variable.
pub const MAX_WEIGHT: i64 = 1_000_000_000_000;

/// Propagates and explains one `balance` or `balance_star` constraint.
///
/// What it keeps between calls is only a hint: any domains may follow any others, and there is
/// nothing to restore on backtracking. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct Propagator {
    algorithm: Algorithm,
    claim: Claim,
    setting: Setting,
    root: Option<Domains>,
    engine: Box<Engine>,
    /// Made when the first explanation is asked for.
    explainer: Option<Box<Explainer>>,
}

impl Propagator {
    /// The strongest propagator for `constraint`.
    ///
    /// `over` lists the values of `balance_star`, in any order, a repeat counting once.
    /// For `balance` it is empty.
    ///
    /// # Errors
    ///
    /// As [`with_algorithm`](Self::with_algorithm).
    pub fn new(constraint: Constraint, over: &[i64]) -> Result<Self, Error> {
        Self::with_algorithm(constraint, over, Algorithm::Strongest)
    }

    /// A propagator that runs `algorithm`.
    ///
    /// # Errors
    ///
    /// If the measure is not of this family, has a scale or does not have the algorithm, or if
    /// `over` has a value past the limit or is given for `balance`.
    pub fn with_algorithm(
        constraint: Constraint,
        over: &[i64],
        algorithm: Algorithm,
    ) -> Result<Self, Error> {
        constraint.validate()?;
        let Constraint { measure, relation, .. } = constraint;
        let unsupported = Error::Unsupported { algorithm, measure, relation };
        let claim = super::claim(algorithm, measure, relation).ok_or(unsupported)?;
        let star = measure == Measure::BalanceStar;
        if !star && !over.is_empty() {
            return Err(Error::NoOver { measure });
        }
        if let Some(&value) = over.iter().find(|&&value| !in_range(value)) {
            return Err(Error::OverOutOfRange { value });
        }
        let mut setting = Setting { star, relation, over: vec![Interval::ANY], weights: None };
        if star {
            sets::assign(&mut setting.over, over.iter().copied().map(Interval::fixed));
        }
        let engine = Box::new(Engine::new(&setting));
        Ok(Propagator { algorithm, claim, setting, root: None, engine, explainer: None })
    }

    /// The same with a weight for each variable: it occurs that many times, all on one value.
    ///
    /// The problem is then NP-hard under `at_most` and `equal`, and the claim is
    /// [`Sound`](Strength::Sound). A second call on the answer may prune more. Weights with a
    /// common factor prune as they would without it.
    ///
    /// ```
    /// use equipoise::balance::{Domains, Propagator};
    /// use equipoise::{Constraint, Interval, Measure};
    ///
    /// let constraint = Constraint::new(Measure::BalanceStar);
    /// let mut propagator = Propagator::new(constraint, &[1, 2])?.with_weights(&[5, 4, 1])?;
    /// let mut domains = Domains::new();
    /// domains.push_values([1]);
    /// domains.push_values([1, 2]);
    /// domains.push_values([1, 2]);
    /// domains.set_cost([Interval::new(0, 2)]);
    /// let after = propagator.propagate(&domains)?.narrowed().unwrap();
    /// assert_eq!(after.x(1), [Interval::fixed(2)]);
    /// # Ok::<(), equipoise::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a weight is outside 0 to [`MAX_WEIGHT`], or there are too many, or this is not the
    /// strongest algorithm for `balance_star`.
    pub fn with_weights(mut self, weights: &[i64]) -> Result<Self, Error> {
        if !self.setting.star || self.algorithm != Algorithm::Strongest {
            return Err(Error::NoWeights);
        }
        if weights.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: weights.len() });
        }
        if let Some(index) = weights.iter().position(|w| !(0..=MAX_WEIGHT).contains(w)) {
            return Err(Error::WeightOutOfRange { index, weight: weights[index] });
        }
        self.setting.weights = Some(Weights::new(weights));
        if self.setting.relation != Relation::AtLeast {
            self.claim = Claim::new(Strength::Sound, Strength::Sound, self.claim.complexity);
        }
        self.engine.forget();
        Ok(self)
    }

    /// The same with explanations that hold only within `root`, and leave out what is true of it.
    ///
    /// A solver passes the domains that it has before search. Propagation is not affected.
    #[must_use]
    pub fn with_root(self, root: &Domains) -> Self {
        Propagator { root: Some(root.clone()), ..self }
    }

    /// What it promises on all domains.
    pub fn claim(&self) -> Claim {
        self.claim
    }

    /// What it promises on these domains, which may be more than [`claim`](Self::claim): `balance`
    /// is domain-consistent when there are few values, and so are some published algorithms in
    /// special cases. This takes about as long as a call from scratch.
    pub fn strength(&self, domains: &Domains) -> Strength {
        let setting = &self.setting;
        if setting.weights.is_some() || domains.validate(0..domains.len()).is_err() {
            return self.claim.fixed_sum;
        }
        let mut engine = Engine::new(setting);
        engine.read(setting, domains, 0..domains.len());
        let problem = engine.input.problem(setting);
        let exact = if self.algorithm == Algorithm::Strongest {
            !setting.star && engine.counters.prepare(problem)
        } else {
            published::balance::is_exact(
                self.algorithm,
                setting.relation,
                problem,
                &engine.measures,
            )
        };
        if exact { Strength::Domain } else { self.claim.fixed_sum }
    }

    /// The measure of fixed values, or `None` if one is outside `over`.
    ///
    /// # Errors
    ///
    /// If `x` is past the limits, or there are weights and it has another length.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        if x.len() > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: x.len() });
        }
        self.check_weights(x.len())?;
        if let Some(index) = x.iter().position(|&value| !in_range(value)) {
            return Err(Error::ValueOutOfRange { index, value: x[index] });
        }
        let Setting { star, over, weights, .. } = &self.setting;
        if !x.iter().all(|&value| sets::contains(over, value)) {
            return Ok(None);
        }
        let mut loads = std::collections::BTreeMap::new();
        if *star {
            loads.extend(over.iter().flat_map(|run| run.lo..=run.hi).map(|value| (value, 0)));
        }
        for (index, &value) in x.iter().enumerate() {
            *loads.entry(value).or_default() += weights.as_ref().map_or(1, |w| w.each[index]);
        }
        let extremes = loads.values().max().zip(loads.values().min());
        Ok(Some(extremes.map_or(0, |(most, least)| (most - least) * self.setting.unit())))
    }

    /// Narrows `domains`.
    ///
    /// # Errors
    ///
    /// If a domain is empty or past the limits, or the number of variables is not that of the weights.
    pub fn propagate(&mut self, domains: &Domains) -> Result<Outcome<&Domains>, Error> {
        self.check_weights(domains.len())?;
        let changed = self.engine.input.changed(domains);
        domains.validate(changed.clone())?;
        self.engine.read(&self.setting, domains, changed);
        Ok(if self.engine.narrow(&self.setting, self.algorithm, false) {
            Outcome::Narrowed(self.engine.answer(&self.setting))
        } else {
            Outcome::Failed
        })
    }

    /// Replaces `premises` by literals that are true of `before` and that, with the constraint,
    /// imply `conclusion`, or a failure if that is `None`.
    ///
    /// It works at any time, for anything that is true of what [`propagate`](Self::propagate) makes
    /// of `before`, and its answer does not depend on earlier calls.
    ///
    /// # Errors
    ///
    /// As `propagate`; [`Error::NotImplied`] if no reason for the conclusion is found; and
    /// [`Error::WideHole`] if the reason rests on a hole that is too wide to list, which cannot be a
    /// hole of the [root](Self::with_root), nor one in `x` under `balance_star`.
    pub fn explain(
        &mut self,
        before: &Domains,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        premises.clear();
        self.check_weights(before.len())?;
        before.validate(0..before.len())?;
        if let Some(root) = self.root.as_ref().filter(|root| root.len() != before.len()) {
            return Err(Error::LengthMismatch { expected: root.len(), found: before.len() });
        }
        let setting = &self.setting;
        let explainer = self.explainer.get_or_insert_with(|| Box::new(Explainer::new(setting)));
        explainer
            .explain(setting, self.root.as_ref(), before, conclusion, premises)
            .inspect_err(|_| premises.clear())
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

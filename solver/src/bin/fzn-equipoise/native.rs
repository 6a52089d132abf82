//! The balancing constraints as FlatZinc predicates. `mznlib/equipoise.mzn` declares them.

use crate::Stop;
use equipoise::{Algorithm, Constraint, Measure, Relation, balance};
use equipoise_solver::{Audit, Balancing, PostError};
use flatzinc_serde::{Argument, Literal};
use huub::model::deserialize::flatzinc::FznIdent;
use huub::model::{Model, View};

/// The most values that `balance_star` may range over.
const MAX_VALUES: usize = 1_000_000;

pub type Term = Literal<FznIdent>;

/// A call of one of our predicates, on variables of type `V`.
#[derive(Clone)]
pub struct Native<V> {
    pub constraint: Constraint,
    pub x: Vec<V>,
    pub sum: Option<V>,
    pub cost: V,
    over: Option<Vec<i64>>,
    weights: Option<Vec<i64>>,
}

/// The measure of a predicate, if it is one of ours.
pub fn measure(predicate: &FznIdent) -> Option<Measure> {
    let FznIdent::Unknown(name) = predicate else { return None };
    Measure::from_name(name.strip_prefix("fzn_equipoise_")?)
}

pub fn array(argument: &Argument<FznIdent>) -> Option<&[Term]> {
    match argument {
        Argument::Array(terms) => Some(terms),
        Argument::ArrayNamed(array) => Some(&array.contents),
        Argument::Literal(_) => None,
    }
}

pub fn constant(term: &Term) -> Option<i64> {
    if let Term::Int(value) = *term { Some(value) } else { None }
}

impl Native<Term> {
    pub fn parse(measure: Measure, arguments: &[Argument<FznIdent>]) -> Result<Self, Stop> {
        Self::try_parse(measure, arguments).ok_or_else(|| {
            let middle = match measure {
                Measure::Spread | Measure::Gini => "scale, sum, ".into(),
                Measure::Balance => String::new(),
                Measure::BalanceStar => format!("a set of at most {MAX_VALUES} values, weights, "),
                _ => "sum, ".into(),
            };
            Stop::Input(format!("fzn_equipoise_{measure} takes x, {middle}-1 or 0 or 1, and cost"))
        })
    }

    fn try_parse(measure: Measure, arguments: &[Argument<FznIdent>]) -> Option<Self> {
        use Argument::Literal as One;
        let [x, middle @ .., One(Term::Int(relation)), One(cost)] = arguments else { return None };
        let relation = match relation {
            -1 => Relation::AtMost,
            0 => Relation::Equal,
            1 => Relation::AtLeast,
            _ => return None,
        };
        let mut constraint = Constraint::new(measure).with_relation(relation);
        let (mut sum, mut over, mut weights) = (None, None, None);
        match (measure, middle) {
            (Measure::Spread | Measure::Gini, [One(Term::Int(scale)), One(total)]) => {
                (constraint, sum) = (constraint.with_scale(*scale), Some(total.clone()));
            }
            (Measure::Balance, []) => {}
            (Measure::BalanceStar, [One(Term::IntSet(set)), given]) => {
                let values: Vec<i64> = set
                    .into_iter()
                    .flat_map(|r| **r.start()..=**r.end())
                    .take(MAX_VALUES + 1)
                    .collect();
                over = Some((values.len() <= MAX_VALUES).then_some(values)?);
                let given: Vec<i64> = array(given)?.iter().map(constant).collect::<Option<_>>()?;
                let plain = given.len() == array(x)?.len() && given.iter().all(|&w| w == 1);
                weights = (!plain).then_some(given);
            }
            (Measure::Spread | Measure::Gini | Measure::Balance | Measure::BalanceStar, _) => {
                return None;
            }
            (_, [One(total)]) => sum = Some(total.clone()),
            _ => return None,
        }
        Some(Native { constraint, x: array(x)?.to_vec(), sum, cost: cost.clone(), over, weights })
    }
}

impl<V> Native<V> {
    pub fn variables(&self) -> impl Iterator<Item = &V> {
        self.x.iter().chain(&self.sum).chain([&self.cost])
    }

    pub fn map<W>(&self, mut f: impl FnMut(&V) -> W) -> Native<W> {
        Native {
            constraint: self.constraint,
            x: self.x.iter().map(&mut f).collect(),
            sum: self.sum.as_ref().map(&mut f),
            cost: f(&self.cost),
            over: self.over.clone(),
            weights: self.weights.clone(),
        }
    }

    /// The relations to post, each with its algorithm, if `algorithm` applies. Most published
    /// algorithms only bound the measure from below, so `equal` gets its other half from ours.
    pub fn parts(&self, algorithm: Algorithm) -> Option<Vec<(Relation, Algorithm)>> {
        let Constraint { measure, relation, .. } = self.constraint;
        let applies = |relation| algorithm.claim(measure, relation).is_some();
        if applies(relation) {
            Some(vec![(relation, algorithm)])
        } else if relation == Relation::Equal && applies(Relation::AtMost) {
            Some(vec![(Relation::AtMost, algorithm), (Relation::AtLeast, Algorithm::Strongest)])
        } else {
            None
        }
    }
}

impl Native<View<i64>> {
    pub fn post(
        &self,
        model: &mut Model,
        algorithm: Algorithm,
        audit: Option<&Audit>,
    ) -> Result<(), Stop> {
        let strongest = || vec![(self.constraint.relation, Algorithm::Strongest)];
        for (relation, algorithm) in self.parts(algorithm).unwrap_or_else(strongest) {
            // The published algorithms know no weights, and repeat each variable instead.
            let repeated = self.weights.as_ref().filter(|_| algorithm != Algorithm::Strongest);
            let x = repeated.map_or_else(|| Ok(self.x.clone()), |w| repeat(&self.x, w))?;
            let constraint = self.constraint.with_relation(relation);
            let mut balancing = Balancing::new(constraint, x, self.cost).with_algorithm(algorithm);
            if let Some(sum) = self.sum {
                balancing = balancing.with_sum(sum);
            }
            if let Some(over) = &self.over {
                balancing = balancing.over(over.iter().copied());
            }
            if let (Some(weights), None) = (&self.weights, repeated) {
                balancing = balancing.with_weights(weights.iter().copied());
            }
            if let Some(audit) = audit {
                balancing = balancing.with_audit(audit);
            }
            balancing.post(model).map_err(|error| match error {
                PostError::Unsatisfiable => Stop::Unsatisfiable,
                PostError::Invalid(equipoise::Error::ValueOutOfRange { index, .. }) => {
                    let (measure, limit) = (constraint.measure, equipoise::MAX_VALUE);
                    let place = index + 1;
                    Stop::Input(format!("{measure}: variable {place} needs bounds within ±{limit}"))
                }
                error => Stop::Input(format!("{}: {error}", constraint.measure)),
            })?;
        }
        Ok(())
    }
}

fn repeat(x: &[View<i64>], weights: &[i64]) -> Result<Vec<View<i64>>, Stop> {
    let limit = equipoise::MAX_VARIABLES;
    let total: i128 = weights.iter().map(|&weight| i128::from(weight)).sum();
    if x.len() != weights.len() || weights.iter().any(|&w| w < 1) || total > limit as i128 {
        return Err(Stop::Input(format!(
            "balance_star: this algorithm needs a positive weight for each variable, \
             and at most {limit} in all"
        )));
    }
    Ok(x.iter().zip(weights).flat_map(|(&x, &w)| std::iter::repeat_n(x, w as usize)).collect())
}

impl Native<i64> {
    /// Whether these values meet the definition, by no propagator's word.
    pub fn holds(&self) -> Result<bool, equipoise::Error> {
        let measure = if self.constraint.measure.is_numeric() {
            self.constraint.measure_of(&self.x)?
        } else {
            let over = self.over.as_deref().unwrap_or_default();
            let plain = balance::Propagator::new(self.constraint, over)?;
            match &self.weights {
                Some(weights) => plain.with_weights(weights)?.measure_of(&self.x)?,
                None => plain.measure_of(&self.x)?,
            }
        };
        let related = match (measure, self.constraint.relation) {
            (Some(measure), Relation::AtMost) => measure <= self.cost,
            (Some(measure), Relation::Equal) => measure == self.cost,
            (Some(measure), Relation::AtLeast) => measure >= self.cost,
            // Either past `i64`, and so above every cost, or not defined.
            (None, relation) => {
                relation == Relation::AtLeast
                    && !matches!(self.constraint.measure, Measure::Gini | Measure::BalanceStar)
            }
        };
        Ok(related && self.sum.is_none_or(|sum| sum == self.x.iter().sum::<i64>()))
    }
}

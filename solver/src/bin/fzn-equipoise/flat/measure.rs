//! The balancing constraints in a flat model.

use super::{INFINITY, LIMIT, Model, Term};
use equipoise::{Algorithm, Constraint, Error, Interval, Literal, Measure, Relation};
use equipoise_solver::direct::Rule;

#[derive(Clone, Debug)]
pub struct Measured {
    pub constraint: Constraint,
    pub algorithm: Algorithm,
    pub x: Vec<Term>,
    /// For a numeric measure. A linear equation of its own ties it to `x`.
    pub sum: Option<Term>,
    pub cost: Term,
    /// The values of `balance_star`, in order.
    pub over: Vec<i64>,
    pub weights: Option<Vec<i64>>,
}

impl Measured {
    pub fn rule(&self) -> Result<Rule, Error> {
        Rule::new(self.constraint, self.algorithm, &self.over, self.weights.as_deref())
    }

    /// What the propagator finds at the bounds of `model`, or `None` if it fails.
    pub fn prunings(&self, model: &Model) -> Result<Option<Vec<Literal>>, Error> {
        self.prunings_at(model, model.bounds(self.cost))
    }

    /// The same with other bounds for the cost.
    pub fn prunings_at(
        &self,
        model: &Model,
        cost: (i128, i128),
    ) -> Result<Option<Vec<Literal>>, Error> {
        let interval = |(lo, hi): (i128, i128)| {
            let [lo, hi] = [lo, hi].map(|end| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64);
            Interval::new(lo, hi)
        };
        let x: Vec<Interval> = self.x.iter().map(|&x| interval(model.bounds(x))).collect();
        self.rule()?.narrow(&x, self.sum.map(|sum| interval(model.bounds(sum))), interval(cost))
    }

    /// Whether these values meet the definition, by no propagator's word.
    pub fn holds(&self, values: &[i64]) -> bool {
        let x: Vec<i64> = self.x.iter().map(|x| x.value(values) as i64).collect();
        let cost = self.cost.value(values);
        let related = match (self.measure_of(&x), self.constraint.relation) {
            (Ok(Some(measure)), Relation::AtMost) => cost >= measure.into(),
            (Ok(Some(measure)), Relation::Equal) => cost == measure.into(),
            (Ok(Some(measure)), Relation::AtLeast) => cost <= measure.into(),
            // Either past `i64`, and so above every cost, or not defined.
            (Ok(None), relation) => {
                relation == Relation::AtLeast
                    && !matches!(self.constraint.measure, Measure::Gini | Measure::BalanceStar)
            }
            (Err(_), _) => false,
        };
        let total: i128 = x.iter().map(|&value| i128::from(value)).sum();
        related && self.sum.is_none_or(|sum| sum.value(values) == total)
    }

    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        self.rule()?.measure_of(x)
    }

    /// A value that the measure never exceeds, or [`INFINITY`].
    pub fn ceiling(&self, model: &Model) -> i128 {
        let ends = self.x.iter().map(|&x| model.bounds(x));
        let (lo, hi) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0));
        let (n, width) = (self.x.len() as i128, hi - lo);
        let scale = self.constraint.scale.map_or(INFINITY, i128::from);
        let weight = |weights: &Vec<i64>| weights.iter().map(|&weight| i128::from(weight)).sum();
        let ceiling = match self.constraint.measure {
            Measure::Deviation => (n * n).saturating_mul(width) / 2,
            Measure::Spread => scale.saturating_mul(width).saturating_mul(width) / 4,
            Measure::Gini => scale,
            Measure::MaxDeviation => n.saturating_mul(width),
            Measure::Range => width,
            Measure::OffMean | Measure::Balance => n,
            Measure::BalanceStar => self.weights.as_ref().map_or(n, weight),
            _ => INFINITY,
        };
        ceiling.min(INFINITY)
    }

    /// The arguments of which the propagator would take [`LIMIT`] for a true bound.
    pub fn confined(&self, model: &Model) -> Vec<Term> {
        let mut open = self.x.clone();
        open.retain(|&x| x.var().is_some() && model.magnitude(x) > LIMIT);
        let cost_is_open = self.cost.var().is_some() && model.bounds(self.cost).1 > LIMIT;
        open.extend((cost_is_open && self.ceiling(model) > LIMIT).then_some(self.cost));
        open
    }

    /// The same constraint under `algorithm`, if that applies. Most published algorithms only bound
    /// the measure from below, so `equal` gets its other half from ours.
    pub fn under(&self, algorithm: Algorithm) -> Result<Option<Vec<Measured>>, String> {
        let Constraint { measure, relation, .. } = self.constraint;
        let applies = |relation| algorithm.claim(measure, relation).is_some();
        let mut parts = if applies(relation) {
            vec![self.clone()]
        } else if relation == Relation::Equal && applies(Relation::AtMost) {
            let part = |relation| self.constraint.with_relation(relation);
            let parts = [Relation::AtMost, Relation::AtLeast].map(part);
            parts.map(|constraint| Measured { constraint, ..self.clone() }).into()
        } else {
            return Ok(None);
        };
        parts[0].algorithm = algorithm;
        if algorithm != Algorithm::Strongest {
            parts[0].repeat_by_weight()?;
        }
        Ok(Some(parts))
    }

    /// The published algorithms know no weights.
    fn repeat_by_weight(&mut self) -> Result<(), String> {
        let Some(weights) = self.weights.take() else { return Ok(()) };
        let limit = equipoise::MAX_VARIABLES;
        let total: i128 = weights.iter().map(|&weight| i128::from(weight)).sum();
        if weights.iter().any(|&weight| weight < 1) || total > limit as i128 {
            return Err(format!(
                "balance_star: this algorithm needs a positive weight for each variable, \
                 and at most {limit} in all"
            ));
        }
        let repeated = |(&x, weight)| std::iter::repeat_n(x, weight as usize);
        self.x = self.x.iter().zip(weights).flat_map(repeated).collect();
        Ok(())
    }
}

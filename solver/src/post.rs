//! Posting a constraint on a Huub model.

use crate::Audit;
use crate::direct::{Rule, Watch};
use crate::presolve::Posted;
use crate::scope::Scope;
use equipoise::{Algorithm, Constraint, Measure, Snapshot};
use huub::actions::{IntInspectionActions, IntPropagationActions, IntSimplificationActions};
use huub::model::expressions::IntLinearExp;
use huub::model::{Model, View};
use std::fmt;

/// A balancing constraint on variables of a Huub model, ready to be posted.
///
/// Any view will do for a variable: a constant, a scaled or shifted one, the same one twice.
///
/// ```
/// use equipoise_solver::{Balancing, Constraint, Measure, huub::model::Model};
///
/// let mut model = Model::default();
/// let period = model.new_int_decisions(5, 1..=3);
/// let gap = model.new_int_decision(0..=1);
/// Balancing::new(Constraint::new(Measure::BalanceStar), period, gap)
///     .over(1..=3)
///     .with_weights([3, 3, 2, 1, 1])
///     .post(&mut model)?;
/// # Ok::<(), equipoise_solver::PostError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a constraint does nothing until it is posted"]
pub struct Balancing {
    constraint: Constraint,
    x: Vec<View<i64>>,
    cost: View<i64>,
    sum: Option<View<i64>>,
    over: Option<Vec<i64>>,
    weights: Option<Vec<i64>>,
    algorithm: Algorithm,
    audit: Option<Audit>,
}

/// Why a constraint was not posted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PostError {
    /// The model has no solution with this constraint, and is of no further use.
    Unsatisfiable,
    /// A value past a limit, or an algorithm that does not apply.
    Invalid(equipoise::Error),
    /// A sum, a set of values or weights for a measure that has none.
    Unexpected {
        /// The measure.
        measure: Measure,
        /// What was given.
        argument: &'static str,
    },
    /// `balance_star` without its set of values.
    MissingValues,
}

impl Balancing {
    /// Ties the measure of `x` to `cost`.
    pub fn new(
        constraint: Constraint,
        x: impl IntoIterator<Item = View<i64>>,
        cost: impl Into<View<i64>>,
    ) -> Self {
        Balancing {
            constraint,
            x: x.into_iter().collect(),
            cost: cost.into(),
            sum: None,
            over: None,
            weights: None,
            algorithm: Algorithm::default(),
            audit: None,
        }
    }

    /// Also requires that `x` adds up to `sum`. Give it whenever the model knows the sum or bounds
    /// it: the propagators prune far more with it.
    pub fn with_sum(self, sum: impl Into<View<i64>>) -> Self {
        Balancing { sum: Some(sum.into()), ..self }
    }

    /// The values of `balance_star`, to which `x` is then restricted.
    pub fn over(self, values: impl IntoIterator<Item = i64>) -> Self {
        Balancing { over: Some(values.into_iter().collect()), ..self }
    }

    /// How many times `balance_star` counts each variable.
    pub fn with_weights(self, weights: impl IntoIterator<Item = i64>) -> Self {
        Balancing { weights: Some(weights.into_iter().collect()), ..self }
    }

    /// Runs another algorithm than the strongest.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Balancing { algorithm, ..self }
    }

    /// Has every pruning and failure in search explained at once, and checked by `audit`.
    pub fn with_audit(self, audit: &Audit) -> Self {
        Balancing { audit: Some(audit.clone()), ..self }
    }

    /// Adds the constraint to `model`, and narrows the model's domains by it.
    pub fn post(self, model: &mut Model) -> Result<(), PostError> {
        self.check_arguments()?;
        let Balancing { constraint, x, cost, sum, over, weights, algorithm, audit } = self;
        let mut over = over.unwrap_or_default();
        over.sort_unstable();
        over.dedup();
        let mut rule = Rule::new(constraint, algorithm, &over, weights.as_deref())?;

        let allowed = over.iter().map(|&value| value..=value).collect();
        for var in &x {
            match constraint.measure {
                Measure::Gini => var.tighten_min(model, 0, []),
                Measure::BalanceStar => var.restrict_domain(model, &allowed, []),
                _ => Ok(()),
            }
            .map_err(|_| PostError::Unsatisfiable)?;
        }

        let mut scope = Scope { x, sum: sum.unwrap_or(0.into()), cost };
        // If these bounds are within the limits, all narrower ones are.
        _ = rule
            .propagator
            .narrow(&scope.by_bounds(|var| var.bounds(model)), &mut Snapshot::new())?;

        if constraint.measure.is_numeric() {
            if sum.is_none() {
                let bounds = scope.x.iter().map(|var| var.bounds(model));
                let (lo, hi) = bounds.fold((0, 0), |sum, (lo, hi)| (sum.0 + lo, sum.1 + hi));
                scope.sum = model.new_int_decision(lo..=hi);
            }
            // The algorithms that bound only the cost leave the sum to these. They are not one
            // equation, because Huub loops on one between two views of the same variable.
            let total = || scope.x.iter().copied().sum::<IntLinearExp>();
            model.linear(total()).le(scope.sum).post().map_err(|_| PostError::Unsatisfiable)?;
            model.linear(total()).ge(scope.sum).post().map_err(|_| PostError::Unsatisfiable)?;
        }
        let posted = Posted { rule, scope, watch: Watch::new(audit) };
        model.post_constraint(posted).map_err(|_| PostError::Unsatisfiable)
    }

    fn check_arguments(&self) -> Result<(), PostError> {
        let measure = self.constraint.measure;
        let star = measure == Measure::BalanceStar;
        let unexpected = |argument| Err(PostError::Unexpected { measure, argument });
        match (self.sum.is_some(), self.over.is_some(), self.weights.is_some()) {
            (true, _, _) if !measure.is_numeric() => unexpected("sum"),
            (_, true, _) if !star => unexpected("set of values"),
            (_, _, true) if !star => unexpected("weights"),
            (_, false, _) if star => Err(PostError::MissingValues),
            _ => Ok(()),
        }
    }
}

impl From<equipoise::Error> for PostError {
    fn from(error: equipoise::Error) -> Self {
        PostError::Invalid(error)
    }
}

impl fmt::Display for PostError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PostError::Unsatisfiable => f.write_str("the model has no solution"),
            PostError::Invalid(error) => error.fmt(f),
            PostError::Unexpected { measure, argument } => {
                write!(f, "{measure} takes no {argument}")
            }
            PostError::MissingValues => f.write_str("balance_star needs its set of values"),
        }
    }
}

impl std::error::Error for PostError {}

//! What a case asks of its variables: a measure tied to a cost, or calls of any definitions.

use super::definition::{Predicate, Shared};
use super::measure::Parameters;
use crate::{Call, Definition, Domain, Domains, Measure, Relation, Term, Var};
use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The most variables that a case may have.
pub const MAX_VARIABLES: usize = 1_000_000;
/// The largest magnitude of a value of `x`, and the largest scale and weight.
pub const MAX_VALUE: i64 = 1_000_000_000_000;

/// What a constraint is besides a measure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Measure,
    /// A test of `x` itself.
    Predicate(Shared),
    /// A definition whose arguments are yet to be drawn.
    Open(Shared),
    /// Calls that must all hold. There is at least one.
    Calls(Arc<[Call]>),
}

/// A constraint, without its variables.
///
/// ```
/// use equipoise_oracle::{Constraint, Measure};
///
/// let gini = Constraint::new(Measure::Gini).with_scale(1000);
/// assert_eq!(gini.measure_of(&[2, 2, 2, 4]), Some(150));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    /// What is measured.
    pub measure: Measure,
    /// How the measure is tied to the cost.
    pub relation: Relation,
    /// The scale of spread or Gini; `None` is the default.
    pub scale: Option<i64>,
    /// The values that `balance_star` counts, as given: in any order, and perhaps repeated.
    pub over: Vec<i64>,
    /// For `balance_star`, how many occurrences each variable counts for; `None` is one each.
    pub weights: Option<Vec<i64>>,
    pub(crate) body: Body,
}

impl Constraint {
    /// `measure ≤ cost`, at the default scale.
    pub const fn new(measure: Measure) -> Self {
        let (relation, body) = (Relation::AtMost, Body::Measure);
        Constraint { measure, relation, scale: None, over: vec![], weights: None, body }
    }

    /// Any constraint on `x`, for these numbers of variables. `holds` is given values up to
    /// ±[`MAX_VALUE`], so a product needs `i128`.
    ///
    /// ```
    /// use equipoise_oracle::Constraint;
    ///
    /// let absolute = Constraint::predicate("absolute", 2..=2, |x| x[0].abs() == x[1]);
    /// assert_eq!(absolute.name(), "absolute");
    /// ```
    pub fn predicate(
        name: &str,
        arity: RangeInclusive<usize>,
        holds: impl Fn(&[i64]) -> bool + Send + Sync + 'static,
    ) -> Self {
        Constraint::of(Body::Predicate(Shared(Arc::new(Predicate::new(name, arity, holds)))))
    }

    /// A constraint of your own, whose arguments are drawn with each case.
    pub fn defined(definition: impl Definition + 'static) -> Self {
        Constraint::of(Body::Open(Shared(Arc::new(definition))))
    }

    pub(crate) fn of(body: Body) -> Self {
        Constraint { body, ..Constraint::new(Measure::Predicate) }
    }

    /// The conjunction of one or more calls.
    pub(crate) fn of_calls(calls: Vec<Call>) -> Self {
        Constraint::of(Body::Calls(calls.into()))
    }

    /// The same under another relation.
    #[must_use]
    pub fn with_relation(self, relation: Relation) -> Self {
        Constraint { relation, ..self }
    }

    /// The same at another scale.
    #[must_use]
    pub fn with_scale(self, scale: i64) -> Self {
        Constraint { scale: Some(scale), ..self }
    }

    /// The same over other values.
    #[must_use]
    pub fn with_over(self, over: impl IntoIterator<Item = i64>) -> Self {
        Constraint { over: over.into_iter().collect(), ..self }
    }

    /// The same with a weight for each variable.
    #[must_use]
    pub fn with_weights(self, weights: impl IntoIterator<Item = i64>) -> Self {
        Constraint { weights: Some(weights.into_iter().collect()), ..self }
    }

    /// The name of its measure or definition; of the first, if it has several calls.
    pub fn name(&self) -> &str {
        self.definition().map_or(self.measure.name(), |definition| definition.name())
    }

    /// Its calls, with their arguments. A measure and a predicate have none.
    pub fn calls(&self) -> &[Call] {
        if let Body::Calls(calls) = &self.body { calls } else { &[] }
    }

    /// Its definition, or that of its first call.
    pub(crate) fn definition(&self) -> Option<&Shared> {
        match &self.body {
            Body::Measure => None,
            Body::Predicate(definition) | Body::Open(definition) => Some(definition),
            Body::Calls(calls) => calls.first().map(|call| &call.definition),
        }
    }

    /// The calls that it makes on `n` variables. Without arguments, it is called on `x` itself.
    /// `None` for a measure, and where `x` does not fit.
    pub(crate) fn calls_on(&self, n: usize) -> Option<Cow<'_, [Call]>> {
        match &self.body {
            Body::Calls(calls) => self.arity().contains(&n).then(|| Cow::Borrowed(&**calls)),
            _ => Some(vec![Call::on_x(self.definition()?, n)?].into()),
        }
    }

    /// Whether a claim of strength has a meaning: it is one constraint, on distinct variables.
    pub(crate) fn is_plain(&self) -> bool {
        match self.calls() {
            [] => true,
            [call] => !call.has_alias() && !call.has_view(),
            _ => false,
        }
    }

    /// Its calls, on other positions of `x`.
    pub(crate) fn renamed(&self, new: impl Fn(usize) -> usize) -> Constraint {
        let mut calls = self.calls().to_vec();
        for term in calls.iter_mut().flat_map(Call::terms_mut) {
            *term = term
                .parts()
                .map_or(*term, |(factor, var, offset)| Term::view(factor, new(var), offset));
        }
        Constraint::of_calls(calls)
    }

    /// Removes the values that a parameter does not allow, such as 2 from a Boolean.
    pub(crate) fn confine(&self, domains: &mut Domains) {
        for (parameter, term) in self.calls().iter().flat_map(Call::terms) {
            if let Some(var) =
                term.var().filter(|&var| term == Term::Var(var) || parameter.is_boolean)
            {
                let (lo, hi) = parameter.allowed(&Default::default());
                domains.x[var] = domains.x[var].within(lo, hi);
            }
        }
    }

    /// How many variables it can have.
    pub fn arity(&self) -> RangeInclusive<usize> {
        match &self.body {
            Body::Predicate(definition) => definition.signature()[0].lengths(),
            _ => {
                self.calls().iter().flat_map(Call::vars).max().map_or(0, |i| i + 1)..=MAX_VARIABLES
            }
        }
    }

    /// Its variables when `x` has `n`: those of `x`, then the sum and the cost if it has them.
    pub fn vars(&self, n: usize) -> impl Iterator<Item = Var> + use<> {
        let (sum, cost) = (self.measure.has_sum(), self.measure.has_cost());
        (0..n).map(Var::X).chain(sum.then_some(Var::Sum)).chain(cost.then_some(Var::Cost))
    }

    /// The measure of `x`, by its definition, for an `x` within the limits. `None` if `x` is no
    /// solution at any cost: a negative value under Gini, a value outside `over`, or a predicate
    /// that is false. A true predicate measures 0.
    pub fn measure_of(&self, x: &[i64]) -> Option<i128> {
        if matches!(self.body, Body::Measure) {
            let (over, weights) = (&self.over[..], self.weights.as_deref());
            return self.measure.of(x, Parameters { scale: self.scale, over, weights });
        }
        self.calls_on(x.len())?.iter().all(|call| call.holds(x)).then_some(0)
    }

    /// The values of the cost that make `x` a solution.
    pub fn costs_of(&self, x: &[i64]) -> Domain {
        match (self.measure_of(x).map(i64::try_from), self.relation) {
            (Some(Ok(measure)), Relation::AtMost) => Domain::range(measure, i64::MAX),
            (Some(Ok(measure)), Relation::Equal) => Domain::fixed(measure),
            (Some(Ok(measure)), Relation::AtLeast) => Domain::range(i64::MIN, measure),
            (Some(Err(_)), Relation::AtLeast) => Domain::ANY,
            _ => Domain::EMPTY,
        }
    }

    /// Whether `x`, with its sum and some cost, is a solution within `domains`.
    pub fn is_solution(&self, domains: &Domains, x: &[i64]) -> bool {
        x.len() == domains.x.len()
            && x.iter().zip(&domains.x).all(|(&value, domain)| domain.contains(value))
            && domains.sum.contains(x.iter().sum())
            && !self.costs_of(x).intersect(&domains.cost).is_empty()
    }
}

impl From<Measure> for Constraint {
    fn from(measure: Measure) -> Self {
        Constraint::new(measure)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        self.calls().iter().skip(1).try_for_each(|call| write!(f, ", {}", call.name()))?;
        if self.relation != Relation::AtMost {
            write!(f, " {}", self.relation)?;
        }
        if let Some(scale) = self.scale {
            write!(f, ", scale {scale}")?;
        }
        if !self.over.is_empty() {
            write!(f, ", over {:?}", self.over)?;
        }
        self.weights.as_ref().map_or(Ok(()), |weights| write!(f, ", weights {weights:?}"))
    }
}

//! What a case asks of its variables: a measure tied to a cost, or any predicate.

use crate::{Domain, Domains, Var, definition};
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The most variables that a case may have.
pub const MAX_VARIABLES: usize = 1_000_000;
/// The largest magnitude of a value of `x`, and the largest scale and weight.
pub const MAX_VALUE: i64 = 1_000_000_000_000;

/// A measure of how unequal `x` is, with n its length and S its sum. An empty `x` measures 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Measure {
    /// Σ |n·xᵢ − S|
    Deviation,
    /// ⌊scale · (n·Σxᵢ² − S²) / n²⌋. The default scale is n².
    Spread,
    /// ⌊scale · Σ_{i<j} |xᵢ − xⱼ| / (n·S)⌋, for xᵢ ≥ 0. The default scale is 10000.
    Gini,
    /// max |n·xᵢ − S|
    MaxDeviation,
    /// How many i have n·xᵢ ≠ S.
    OffMean,
    /// max x − min x
    Range,
    /// Most minus fewest occurrences, over the values used.
    Balance,
    /// Most minus fewest occurrences over the set `over`, which must hold every xᵢ.
    BalanceStar,
    /// No measure, sum or cost: the constraint is a [predicate](Constraint::predicate) on `x`.
    Predicate,
}

impl Measure {
    /// The eight measures that case files can name.
    pub const ALL: &[Measure] = &[
        Measure::Deviation,
        Measure::Spread,
        Measure::Gini,
        Measure::MaxDeviation,
        Measure::OffMean,
        Measure::Range,
        Measure::Balance,
        Measure::BalanceStar,
    ];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Measure::Deviation => "deviation",
            Measure::Spread => "spread",
            Measure::Gini => "gini",
            Measure::MaxDeviation => "max_deviation",
            Measure::OffMean => "off_mean",
            Measure::Range => "range",
            Measure::Balance => "balance",
            Measure::BalanceStar => "balance_star",
            Measure::Predicate => "predicate",
        }
    }

    /// The measure of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Measure> {
        Self::ALL.iter().copied().find(|measure| measure.name().eq_ignore_ascii_case(name))
    }

    /// Whether its constraint has a `sum` variable.
    pub const fn has_sum(self) -> bool {
        !matches!(self, Measure::Balance | Measure::BalanceStar | Measure::Predicate)
    }

    /// Whether its constraint has a `cost` variable.
    pub const fn has_cost(self) -> bool {
        !matches!(self, Measure::Predicate)
    }

    /// Whether it takes a scale.
    pub const fn has_scale(self) -> bool {
        matches!(self, Measure::Spread | Measure::Gini)
    }
}

/// How the measure is tied to the cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// measure ≤ cost
    #[default]
    AtMost,
    /// measure = cost
    Equal,
    /// measure ≥ cost
    AtLeast,
}

impl Relation {
    /// Every relation.
    pub const ALL: &[Relation] = &[Relation::AtMost, Relation::Equal, Relation::AtLeast];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Relation::AtMost => "at_most",
            Relation::Equal => "equal",
            Relation::AtLeast => "at_least",
        }
    }

    /// The relation of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Relation> {
        Self::ALL.iter().copied().find(|relation| relation.name().eq_ignore_ascii_case(name))
    }
}

type Test = dyn Fn(&[i64]) -> bool + Send + Sync;

#[derive(Clone)]
struct Predicate {
    name: Arc<str>,
    arity: RangeInclusive<usize>,
    holds: Arc<Test>,
}

impl PartialEq for Predicate {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.holds, &other.holds)
    }
}

impl Eq for Predicate {}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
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
    predicate: Option<Predicate>,
}

impl Constraint {
    /// `measure ≤ cost`, at the default scale.
    pub const fn new(measure: Measure) -> Self {
        let relation = Relation::AtMost;
        Constraint { measure, relation, scale: None, over: vec![], weights: None, predicate: None }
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
        let predicate = Some(Predicate { name: name.into(), arity, holds: Arc::new(holds) });
        Constraint { predicate, ..Constraint::new(Measure::Predicate) }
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

    /// The name of its measure or predicate.
    pub fn name(&self) -> &str {
        self.predicate.as_ref().map_or(self.measure.name(), |predicate| &predicate.name)
    }

    /// How many variables it can have.
    pub fn arity(&self) -> RangeInclusive<usize> {
        self.predicate.as_ref().map_or(0..=MAX_VARIABLES, |predicate| predicate.arity.clone())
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
        match self.measure {
            Measure::Deviation => Some(definition::deviation(x)),
            Measure::Spread => Some(definition::spread(x, self.scale)),
            Measure::Gini => definition::gini(x, self.scale),
            Measure::MaxDeviation => Some(definition::max_deviation(x)),
            Measure::OffMean => Some(definition::off_mean(x)),
            Measure::Range => Some(definition::range(x)),
            Measure::Balance => Some(definition::balance(x)),
            Measure::BalanceStar => {
                definition::balance_star(x, &self.over, self.weights.as_deref())
            }
            Measure::Predicate => (self.predicate.as_ref()?.holds)(x).then_some(0),
        }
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

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

//! Constraints and listed domains, written briefly.

use equipoise::balance::{Domains, Propagator};
use equipoise::{Algorithm, Constraint, Interval, Measure, Relation};
use equipoise_oracle::{self as oracle, Budget, Domain, Enumerate};

pub struct Random(fastrand::Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Random(fastrand::Rng::with_seed(seed))
    }

    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        self.0.i64(lo..=hi)
    }

    /// One value, an interval or a set, from `lo` to `hi`.
    pub fn domain(&mut self, lo: i64, hi: i64) -> Vec<i64> {
        let (a, b) = (self.between(lo, hi), self.between(lo, hi));
        match self.between(0, 3) {
            0 => vec![a],
            1 => (a.min(b)..=a.max(b)).collect(),
            2 => (lo..=hi).filter(|&v| v == a || v == b).collect(),
            _ => (lo..=hi).filter(|&v| v == a || self.between(0, 1) == 0).collect(),
        }
    }
}

/// Domains with every value listed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    pub x: Vec<Vec<i64>>,
    pub cost: Vec<i64>,
}

impl Listed {
    pub fn new(x: &[&[i64]], cost: &[i64]) -> Self {
        Listed { x: x.iter().map(|values| values.to_vec()).collect(), cost: cost.to_vec() }
    }

    pub fn of(domains: &Domains) -> Self {
        let list = |set: &[Interval]| set.iter().flat_map(|r| r.lo..=r.hi).collect();
        let x = (0..domains.len()).map(|index| list(domains.x(index))).collect();
        Listed { x, cost: list(domains.cost()) }
    }

    pub fn domains(&self) -> Domains {
        let mut domains = Domains::new();
        self.x.iter().for_each(|values| domains.push_values(values.iter().copied()));
        domains.set_cost(self.cost.iter().copied().map(Interval::fixed));
        domains
    }
}

/// Whether `inner` has only values of `outer`, a failure having none.
pub fn is_within(inner: Option<&Listed>, outer: Option<&Listed>) -> bool {
    let subset = |a: &Vec<i64>, b: &Vec<i64>| a.iter().all(|value| b.contains(value));
    inner.is_none_or(|a| {
        outer.is_some_and(|b| {
            subset(&a.cost, &b.cost) && a.x.iter().zip(&b.x).all(|(a, b)| subset(a, b))
        })
    })
}

#[derive(Clone, Debug)]
pub struct Model {
    pub relation: Relation,
    /// `None` is `balance`.
    pub over: Option<Vec<i64>>,
    pub weights: Option<Vec<i64>>,
}

impl Model {
    pub fn star(relation: Relation, over: impl IntoIterator<Item = i64>) -> Self {
        Model { relation, over: Some(over.into_iter().collect()), weights: None }
    }

    pub fn used(relation: Relation) -> Self {
        Model { relation, over: None, weights: None }
    }

    fn constraint(&self) -> Constraint {
        let measure = if self.over.is_some() { Measure::BalanceStar } else { Measure::Balance };
        Constraint::new(measure).with_relation(self.relation)
    }

    pub fn propagator(&self, algorithm: Algorithm) -> Propagator {
        let over = self.over.as_deref().unwrap_or_default();
        let propagator = Propagator::with_algorithm(self.constraint(), over, algorithm).unwrap();
        match &self.weights {
            Some(weights) => propagator.with_weights(weights).unwrap(),
            None => propagator,
        }
    }

    pub fn definition(&self) -> oracle::Constraint {
        let mut definition = oracle::Constraint::from(self.constraint());
        (definition.over, definition.weights) =
            (self.over.clone().unwrap_or_default(), self.weights.clone());
        definition
    }

    /// The values that have a support.
    pub fn tightest(&self, Listed { x, cost }: &Listed) -> Option<Listed> {
        let set = |values: &Vec<i64>| Domain::from_values(values.iter().copied());
        let domains = oracle::Domains::new(x.iter().map(set)).with_cost(set(cost));
        let left = Enumerate.supports(&self.definition(), &domains, Budget::default()).unwrap()?;
        Some(Listed::of(&Domains::without_sum(&left)))
    }
}

pub fn propagate(propagator: &mut Propagator, domains: &Listed) -> Option<Listed> {
    propagator.propagate(&domains.domains()).unwrap().narrowed().map(Listed::of)
}

//! Small random cases, and what enumeration says about them.

use crate::balance::{Domains, Propagator};
use crate::{Algorithm, Constraint, Interval, Literal, Measure, Op, Relation, Var};
use std::collections::BTreeSet;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        lo + ((z ^ (z >> 31)) % (hi - lo + 1) as u64) as i64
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

    pub fn values(&mut self, var: Var) -> &mut Vec<i64> {
        match var {
            Var::X(index) => &mut self.x[index],
            _ => &mut self.cost,
        }
    }

    pub fn assume(&mut self, literal: Literal, truth: bool) {
        self.values(literal.var).retain(|&value| {
            truth
                == match literal.op {
                    Op::Le => value <= literal.value,
                    Op::Ge => value >= literal.value,
                    Op::Eq => value == literal.value,
                    Op::Ne => value != literal.value,
                }
        });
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

    pub fn propagator(&self, algorithm: Algorithm) -> Propagator {
        let measure = if self.over.is_some() { Measure::BalanceStar } else { Measure::Balance };
        let constraint = Constraint::new(measure).with_relation(self.relation);
        let over = self.over.as_deref().unwrap_or_default();
        let propagator = Propagator::with_algorithm(constraint, over, algorithm).unwrap();
        match &self.weights {
            Some(weights) => propagator.with_weights(weights).unwrap(),
            None => propagator,
        }
    }

    pub fn measure(&self, x: &[i64]) -> Option<i64> {
        let values = self.over.as_deref().unwrap_or(x);
        let weight = |index: usize| self.weights.as_ref().map_or(1, |weights| weights[index]);
        let load = |value| (0..x.len()).filter(|&i| x[i] == value).map(weight).sum::<i64>();
        let (least, most) =
            values.iter().map(|&v| load(v)).fold((i64::MAX, 0), |(a, b), l| (a.min(l), b.max(l)));
        x.iter().all(|value| values.contains(value)).then_some((most - least).max(0))
    }

    /// Calls `found` with each solution's `x` and cost.
    pub fn solutions(
        &self,
        domains: &Listed,
        x: &mut Vec<i64>,
        found: &mut impl FnMut(&[i64], i64),
    ) {
        if let Some(values) = domains.x.get(x.len()) {
            // The spare values on either side are interchangeable, so they are used in order.
            for &value in values {
                if value.abs() <= SPARE || x.contains(&(value - value.signum())) {
                    x.push(value);
                    self.solutions(domains, x, found);
                    x.pop();
                }
            }
        } else if let Some(measure) = self.measure(x) {
            let allowed = domains.cost.iter().filter(|&&cost| match self.relation {
                Relation::AtMost => measure <= cost,
                Relation::Equal => measure == cost,
                Relation::AtLeast => measure >= cost,
            });
            allowed.for_each(|&cost| found(x, cost));
        }
    }

    /// The values that have a support.
    pub fn tightest(&self, domains: &Listed) -> Option<Listed> {
        let (mut x, mut costs) = (vec![BTreeSet::new(); domains.x.len()], BTreeSet::new());
        self.solutions(domains, &mut Vec::new(), &mut |values, cost| {
            costs.insert(cost);
            x.iter_mut().zip(values).for_each(|(set, &value)| _ = set.insert(value));
        });
        let x = x.into_iter().map(Vec::from_iter).collect();
        (!costs.is_empty()).then(|| Listed { x, cost: Vec::from_iter(costs) })
    }

    /// Domains that stand for all integers, for a case with `n` variables and values from 0 to `top`.
    pub fn universe(&self, n: usize, top: i64) -> Listed {
        let spare = (SPARE..SPARE + n as i64).flat_map(|value| [value, -value]);
        let values = self.over.clone().unwrap_or_else(|| (0..=top).chain(spare).collect());
        let total = self.weights.as_ref().map_or(n as i64, |weights| weights.iter().sum());
        Listed { x: vec![values; n], cost: (-3..=total + 3).collect() }
    }
}

/// The magnitude from which values stand for those that no case mentions.
const SPARE: i64 = 1000;

pub fn propagate(propagator: &mut Propagator, domains: &Listed) -> Option<Listed> {
    propagator.propagate(&domains.domains()).unwrap().narrowed().map(Listed::of)
}

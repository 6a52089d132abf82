//! Small random models, and their solutions by enumeration against the definitions.

use equipoise_solver::{Algorithm, Constraint, Measure, Relation};
use fastrand::Rng;

/// `factor * variable + offset`; a constant when the factor is 0.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub var: usize,
    pub factor: i64,
    pub offset: i64,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub constraint: Constraint,
    pub algorithm: Algorithm,
    pub x: Vec<Term>,
    pub sum: Option<Term>,
    pub over: Vec<i64>,
    pub weights: Option<Vec<i64>>,
    pub cost: Term,
}

#[derive(Clone, Debug)]
pub struct Puzzle {
    pub domains: Vec<Vec<i64>>,
    pub rules: Vec<Rule>,
    /// Pairs of variables that differ.
    pub unequal: Vec<(usize, usize)>,
    /// Coefficients and the most that they may add up to.
    pub capacity: (Vec<i64>, i64),
}

impl Term {
    const ZERO: Term = Term { var: 0, factor: 0, offset: 0 };

    pub fn value(self, values: &[i64]) -> i64 {
        self.factor * values[self.var] + self.offset
    }

    /// A term that is `target` at `values`.
    fn through(rng: &mut Rng, factors: &[i64], values: &[i64], target: i64) -> Term {
        let (var, factor) = (rng.usize(..values.len()), factors[rng.usize(..factors.len())]);
        Term { var, factor, offset: target - factor * values[var] }
    }
}

fn gap(values: impl Iterator<Item = i64> + Clone) -> i64 {
    values.clone().max().unwrap_or(0) - values.min().unwrap_or(0)
}

impl Rule {
    /// `None` where the measure is not defined or the sum is wrong.
    pub fn measure(&self, values: &[i64]) -> Option<i64> {
        let x: Vec<i64> = self.x.iter().map(|term| term.value(values)).collect();
        let (n, sum) = (x.len() as i64, x.iter().sum::<i64>());
        if self.sum.is_some_and(|term| term.value(values) != sum) {
            return None;
        }
        let off = x.iter().map(|v| (n * v - sum).abs());
        let gaps = x.iter().flat_map(|a| x.iter().map(move |b| (a - b).max(0)));
        let weight = |i: usize| self.weights.as_ref().map_or(1, |weights| weights[i]);
        let count = |v: &i64| (0..x.len()).filter(|&i| x[i] == *v).map(weight).sum::<i64>();
        let scale = |default| self.constraint.scale.unwrap_or(default);
        Some(match self.constraint.measure {
            Measure::Deviation => off.sum(),
            Measure::Spread => scale(n * n) * gaps.map(|d| d * d).sum::<i64>() / (n * n).max(1),
            Measure::Gini if x.iter().any(|&v| v < 0) => return None,
            Measure::Gini => scale(10_000) * gaps.sum::<i64>() / (n * sum).max(1),
            Measure::MaxDeviation => off.max().unwrap_or(0),
            Measure::OffMean => off.filter(|&d| d != 0).count() as i64,
            Measure::Range => gap(x.iter().copied()),
            Measure::Balance => gap(x.iter().map(count)),
            Measure::BalanceStar if !x.iter().all(|v| self.over.contains(v)) => return None,
            Measure::BalanceStar => gap(self.over.iter().map(count)),
            other => panic!("{other} has no definition here"),
        })
    }

    pub fn holds(&self, values: &[i64]) -> bool {
        let cost = self.cost.value(values);
        self.measure(values).is_some_and(|measure| match self.constraint.relation {
            Relation::AtMost => measure <= cost,
            Relation::Equal => measure == cost,
            Relation::AtLeast => measure >= cost,
        })
    }

    /// A rule that `planted` meets, or only just breaks.
    fn random(rng: &mut Rng, row: (Constraint, Algorithm), planted: &[i64]) -> Rule {
        let (mut constraint, algorithm) = row;
        let measure = constraint.measure;
        if matches!(measure, Measure::Spread | Measure::Gini) && rng.bool() {
            constraint = constraint.with_scale([1, 7, 100][rng.usize(..3)]);
        }
        let n = if rng.u8(..10) == 0 { rng.usize(..3) } else { rng.usize(3..=7) };
        let mut x: Vec<Term> = (0..n)
            .map(|i| match rng.u8(..4) {
                0 => {
                    let target = rng.i64(-1..5);
                    Term::through(rng, &[-2, -1, 0, 1, 2, 3], planted, target)
                }
                _ => Term { var: i % planted.len(), factor: 1, offset: 0 },
            })
            .collect();
        if measure == Measure::Gini {
            x.iter_mut().for_each(|term| term.offset -= term.value(planted).min(0));
        }
        let values = x.iter().map(|term| term.value(planted));
        let sum = (measure.is_numeric() && rng.u8(..3) == 0)
            .then(|| Term::through(rng, &[0, 0, 1, -1, 2], planted, values.clone().sum()));
        let over = values.chain((-1..4).filter(|_| rng.u8(..3) > 0)).collect();
        let weighted = measure == Measure::BalanceStar && algorithm == Algorithm::Strongest;
        let weights = (weighted && rng.bool()).then(|| (0..n).map(|_| rng.i64(0..4)).collect());
        let mut rule = Rule { constraint, algorithm, x, sum, over, weights, cost: Term::ZERO };
        let target = rule.measure(planted).expect("the rule was built round these values");
        let (step, miss) = (1 + target / 4, [0, 0, 0, 0, 1, -1][rng.usize(..6)]);
        rule.cost = Term::through(rng, &[0, 0, 1, -1, step], planted, target + miss);
        rule
    }
}

/// Every constraint with every algorithm that applies to it.
pub fn rows() -> Vec<(Constraint, Algorithm)> {
    let mut rows = Vec::new();
    for &measure in Measure::ALL {
        for &relation in Relation::ALL {
            let constraint = Constraint::new(measure).with_relation(relation);
            let applies = |algorithm: &&Algorithm| algorithm.claim(measure, relation).is_some();
            rows.extend(Algorithm::ALL.iter().filter(applies).map(|&a| (constraint, a)));
        }
    }
    rows
}

impl Puzzle {
    /// A model whose first rule is of `row`.
    pub fn random(rng: &mut Rng, row: (Constraint, Algorithm)) -> Puzzle {
        let (count, shift) = (rng.usize(3..=6), [0, 0, 0, -3, 1000][rng.usize(..5)]);
        let domains: Vec<Vec<i64>> = (0..count)
            .map(|_| {
                let lo = shift + rng.i64(-1..=1);
                let hi = lo + rng.i64(1..=9 - count as i64);
                (lo..=hi).filter(|&v| v == lo || rng.u8(..6) > 0).collect()
            })
            .collect();
        let planted: Vec<i64> = domains.iter().map(|d| d[rng.usize(..d.len())]).collect();
        let mut rules = vec![Rule::random(rng, row, &planted)];
        if rng.u8(..3) == 0 {
            let other = rng.choice(rows()).expect("there are rows");
            rules.push(Rule::random(rng, other, &planted));
        }
        let pairs = (0..count).map(|a| (a, rng.usize(..count)));
        let unequal = pairs.filter(|&(a, b)| planted[a] != planted[b]).collect();
        let factors: Vec<i64> = (0..count).map(|_| rng.i64(-3..=3)).collect();
        let most = dot(&factors, &planted) + rng.i64(0..4);
        Puzzle { domains, rules, unequal, capacity: (factors, most) }
    }

    /// In lexicographic order, the assignments that meet all but the first rule's cost.
    pub fn candidates(&self) -> Vec<Vec<i64>> {
        let mut all = vec![vec![]];
        for domain in &self.domains {
            let longer = |start: Vec<i64>| domain.iter().map(move |&v| [&start[..], &[v]].concat());
            all = all.into_iter().flat_map(longer).collect();
        }
        all.retain(|values| {
            self.unequal.iter().all(|&(a, b)| values[a] != values[b])
                && dot(&self.capacity.0, values) <= self.capacity.1
                && self.rules[0].measure(values).is_some()
                && self.rules[1..].iter().all(|rule| rule.holds(values))
        });
        all
    }
}

fn dot(factors: &[i64], values: &[i64]) -> i64 {
    factors.iter().zip(values).map(|(a, b)| a * b).sum()
}

//! One model per measure.
//!
//! Each gives a *numerator*: a linear expression with which the measure rises. Under `at_most` a
//! model may overstate it, which needs no 0/1 columns and admits no other `x`.

use super::model::{Linear, Model};
use crate::model::formulas::scaled;
use crate::{Constraint, Domain, Domains, Measure, Relation, Undecided};
use std::collections::BTreeMap;

/// The model of `least <= measure <= most`, and `x` in terms of its columns.
/// Under spread and Gini the sum must be fixed.
pub(super) fn model(
    constraint: &Constraint,
    domains: &Domains,
    least: i128,
    most: Option<i128>,
) -> Result<(Model, Vec<Linear>), Undecided> {
    let exact = constraint.relation != Relation::AtMost;
    let mut b = Builder { model: Model::default(), domains, exact, x: Vec::new() };
    let (n, sum) = (b.n(), i128::from(domains.sum.lo()));
    let scale = |default| constraint.scale.map_or(default, i128::from);
    let rest = b.mean().unwrap_or_default().1;
    let numerator = match constraint.measure {
        Measure::Deviation => b.deviation(),
        Measure::Spread => b.squares(),
        Measure::Gini => b.differences(),
        Measure::MaxDeviation => b.max_deviation(),
        Measure::OffMean => b.off_mean(),
        Measure::Range => b.range(),
        Measure::Balance => b.balance(),
        Measure::BalanceStar => b.balance_star(constraint),
        Measure::Predicate => return Err(Undecided::Unsupported),
    };
    let measure = |numerator: i128| match constraint.measure {
        Measure::Spread => scaled(scale(n * n), (n * numerator - rest * rest).max(0), n * n),
        Measure::Gini if sum == 0 => 0,
        Measure::Gini => scaled(scale(10_000), numerator, n * sum),
        _ => numerator,
    };
    let Builder { mut model, x, .. } = b;
    model.check_size(&numerator)?;

    // The least numerator that measures at least `target`, by bisection: nothing here is rounded.
    let top = model.bounds(&numerator).1;
    let reaching = |target: i128| {
        let (mut lo, mut hi) = (0, top + 1);
        while lo < hi {
            let middle = (lo + hi) / 2;
            if measure(middle) >= target { hi = middle } else { lo = middle + 1 }
        }
        lo
    };
    // The numerator is an integer, so its limits can be half a unit loose, which keeps a rounding
    // error in the engine from cutting off a solution that meets one exactly.
    if least > 0 {
        model.at_most((2 * reaching(least) - 1).into(), numerator.clone() * 2);
    }
    if let Some(most) = most {
        model.at_most(numerator.clone() * 2, (2 * reaching(most + 1) - 1).into());
    }
    model.guide.get_or_insert(if most.is_some() { numerator } else { -numerator });
    Ok((model, x))
}

struct Builder<'a> {
    model: Model,
    domains: &'a Domains,
    exact: bool,
    x: Vec<Linear>,
}

impl Builder<'_> {
    fn n(&self) -> i128 {
        self.domains.x.len() as i128
    }

    /// Makes `x` of integers, and returns its sum.
    fn integers(&mut self) -> Linear {
        self.x = self.domains.x.iter().map(|domain| self.model.member(domain)).collect();
        let sum = self.model.member(&self.domains.sum);
        self.model.equal(self.x.iter().cloned().sum(), sum.clone());
        sum
    }

    /// Makes `x` of integers, and returns each n·xᵢ − S.
    fn distances(&mut self) -> Vec<Linear> {
        let sum = self.integers();
        self.x.iter().map(|x| x.clone() * self.n() - sum.clone()).collect()
    }

    /// Makes the next variable of `x` of a 0/1 column for each value, and returns those.
    fn flags(&mut self, domain: &Domain) -> (Vec<Linear>, Vec<i128>) {
        let values: Vec<i128> = domain.values().map(i128::from).collect();
        let flags = self.model.one_of(values.len());
        self.x.push(Model::chosen(&flags, values.iter().copied()));
        (flags, values)
    }

    /// The quotient and the remainder of S / n, if the sum is fixed.
    fn mean(&self) -> Option<(i128, i128)> {
        let (sum, n) = (i128::from(self.domains.sum.lo()), self.n().max(1));
        self.domains.sum.is_fixed().then(|| (sum.div_euclid(n), sum.rem_euclid(n)))
    }

    fn abs(&mut self, e: Linear) -> Linear {
        self.model.max(vec![e.clone(), -e], self.exact, false)
    }

    fn greatest(&mut self, options: Vec<Linear>) -> Linear {
        self.model.max(options, self.exact, true)
    }

    fn least(&mut self, options: Vec<Linear>) -> Linear {
        -self.greatest(options.into_iter().map(|e| -e).collect())
    }

    fn deviation(&mut self) -> Linear {
        let terms: Vec<_> = self.distances().into_iter().map(|e| self.abs(e)).collect();
        if let Some((floor, rest)) = self.mean() {
            // The line through the terms at the integers either side of the mean is below the term
            // at every other integer. It cuts off no solution, and spares the engine much branching.
            for (x, term) in self.x.iter().zip(&terms) {
                let secant = (x.clone() - floor) * (self.n() - 2 * rest) + rest;
                self.model.at_most(secant, term.clone());
            }
        }
        terms.into_iter().sum()
    }

    fn max_deviation(&mut self) -> Linear {
        let (sum, n) = (self.integers(), self.n());
        let (greatest, least) = (self.greatest(self.x.clone()), self.least(self.x.clone()));
        if !self.exact && self.mean().is_some() {
            // The lesser of the two sides would otherwise drift through fractions.
            self.model.guide = Some(greatest.clone() - least.clone());
        }
        self.model.max(vec![greatest * n - sum.clone(), sum - least * n], self.exact, false)
    }

    fn off_mean(&mut self) -> Linear {
        let distances = self.distances();
        if self.mean().is_some_and(|(_, rest)| rest != 0) {
            return self.n().into();
        }
        distances.into_iter().map(|e| self.model.non_zero(e)).sum()
    }

    fn range(&mut self) -> Linear {
        self.integers();
        self.greatest(self.x.clone()) - self.least(self.x.clone())
    }

    /// Σ(xᵢ − q)², where S = n·q + r. Then n·Σxᵢ² − S² is n times this, less r².
    fn squares(&mut self) -> Linear {
        let (centre, rest) = self.mean().unwrap_or_default();
        let mut squares = Linear::default();
        for domain in &self.domains.x {
            let (flags, values) = self.flags(domain);
            squares = squares + Model::chosen(&flags, values.iter().map(|v| (v - centre).pow(2)));
        }
        self.model.equal(self.x.iter().cloned().sum(), (centre * self.n() + rest).into());
        squares
    }

    /// Σ_{i<j} |xᵢ − xⱼ|
    fn differences(&mut self) -> Linear {
        self.integers();
        let pairs = (0..self.x.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.map(|(i, j)| self.abs(self.x[i].clone() - self.x[j].clone())).sum()
    }

    /// Makes `x` of 0/1 columns, and returns the weight that falls on each value of some domain.
    fn counts(&mut self, weights: Option<&[i64]>) -> BTreeMap<i128, Linear> {
        let mut counts = BTreeMap::<_, Linear>::new();
        for (i, domain) in self.domains.x.iter().enumerate() {
            let weight = weights.map_or(1, |weights| weights[i].into());
            let (flags, values) = self.flags(domain);
            for (flag, value) in flags.into_iter().zip(values) {
                let count = counts.remove(&value).unwrap_or_default();
                counts.insert(value, count + flag * weight);
            }
        }
        counts
    }

    fn balance(&mut self) -> Linear {
        let counts: Vec<_> = self.counts(None).into_values().collect();
        // An unused value is taken to occur n times, so that it is never the rarest.
        let n = self.n();
        let if_used = counts
            .iter()
            .map(|count| (-self.model.non_zero(count.clone()) + 1) * n + count.clone());
        let if_used = if_used.collect();
        self.greatest(counts) - self.least(if_used)
    }

    fn balance_star(&mut self, constraint: &Constraint) -> Linear {
        let mut counts = self.counts(constraint.weights.as_deref());
        constraint.over.iter().for_each(|&value| _ = counts.entry(value.into()).or_default());
        let counts: Vec<_> = counts.into_values().collect();
        self.greatest(counts.clone()) - self.least(counts)
    }
}

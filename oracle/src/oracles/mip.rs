//! The `mip` and `highs` oracles: an integer linear model of the constraint, on two engines.
//!
//! An engine computes in floats, so it is believed in one thing only: that a model with small
//! integer coefficients has no solution. A witness is rounded and judged by the definition, and
//! no optimum is ever taken on trust: a least cost is a witness and a proof that none is lower.

mod engine;
mod measures;
mod model;

use crate::oracles::candidates::candidate_values;
use crate::{Budget, Constraint, Domain, Domains, Measure, Oracle, Relation, Undecided};
use engine::Engine;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

/// The time limit of one question. It is far above the budget, so that a busy machine does not
/// leave an easy question undecided.
const PATIENCE: RangeInclusive<Duration> = Duration::from_secs(2)..=Duration::from_secs(60);

/// Integer linear programming on microlp, which is written in Rust.
///
/// ```
/// use equipoise_oracle::{Budget, Domains, Measure, Mip, Oracle};
///
/// let domains = Domains::new(vec![0..=1000; 50]).with_sum(1001);
/// let least = Mip.least_cost(&Measure::Deviation.into(), &domains, Budget::default());
/// assert_eq!(least, Ok(Some(98)));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Mip;

/// The models of [`Mip`] on HiGHS. Building it needs CMake, libclang and a C++ compiler.
#[cfg(feature = "highs")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Highs;

impl Oracle for Mip {
    fn name(&self) -> &str {
        "mip"
    }

    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        solve(Engine::Microlp, constraint, domains, budget)
    }
}

#[cfg(feature = "highs")]
impl Oracle for Highs {
    fn name(&self) -> &str {
        "highs"
    }

    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        solve(Engine::Highs, constraint, domains, budget)
    }
}

fn solve(
    engine: Engine,
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
) -> Result<Option<Vec<i64>>, Undecided> {
    let Some(mut part) = candidate_values(constraint, domains, budget)? else { return Ok(None) };
    let (sum, cost) = (part.sum.clone(), part.cost.clone());

    // Spread and Gini are linear only once the sum is known, so each sum has a model of its own.
    // So has each of a few sums under any measure, because such models need far less branching.
    let few = sum.size() <= domains.x.len() as u128;
    let by_sum = matches!(constraint.measure, Measure::Spread | Measure::Gini)
        || (few && constraint.measure.has_sum());
    let measures: Vec<(i128, Option<i128>)> = match constraint.relation {
        Relation::AtMost => vec![(0, Some(cost.hi().into()))],
        Relation::AtLeast => vec![(cost.lo().max(0).into(), None)],
        Relation::Equal => cost.ranges().map(|(lo, hi)| (lo.into(), Some(hi.into()))).collect(),
    };
    let models = if by_sum { sum.size() } else { 1 } * measures.len() as u128;
    budget.allow(models.saturating_mul(engine.steps(constraint, &part, by_sum)))?;

    // No estimate bounds branch and bound, so there is a time limit even without a deadline.
    let patience = Duration::from_nanos(budget.steps().saturating_mul(100));
    let patience = patience.clamp(*PATIENCE.start(), *PATIENCE.end());
    let patience = budget.time_left()?.unwrap_or(Duration::MAX).min(patience);
    let start = Instant::now();

    let sums: Box<dyn Iterator<Item = Domain>> = if by_sum {
        Box::new(sum.values().map(Domain::fixed))
    } else {
        Box::new([sum].into_iter())
    };
    for sum in sums {
        part.sum = sum;
        for &(least, most) in &measures {
            let (model, x) = measures::model(constraint, &part, least, most)?;
            let time = patience.checked_sub(start.elapsed()).ok_or(Undecided::TimedOut)?;
            if let Some(columns) = engine.solve(&model, time)? {
                let x = x.iter().map(|x| x.value(&columns) as i64).collect();
                return rechecked(constraint, domains, x).map(Some);
            }
        }
    }
    Ok(None)
}

fn rechecked(
    constraint: &Constraint,
    domains: &Domains,
    x: Vec<i64>,
) -> Result<Vec<i64>, Undecided> {
    if constraint.is_solution(domains, &x) {
        Ok(x)
    } else {
        Err(Undecided::Failed(format!("its witness {x:?} is no solution")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_witness_that_is_off_by_one_is_not_believed() {
        let (range, domains) = (Measure::Range.into(), Domains::new([0..=5, 3..=5]).with_cost(1));
        assert_eq!(rechecked(&range, &domains, vec![2, 3]), Ok(vec![2, 3]));
        assert!(matches!(rechecked(&range, &domains, vec![1, 3]), Err(Undecided::Failed(_))));
    }
}

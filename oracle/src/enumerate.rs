//! The `enumerate` oracle: every assignment, against the definition.

use crate::{Budget, Constraint, Domain, Domains, Measure, Oracle, Undecided, Var};
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// Tries every assignment of `x`. It is the only oracle for a predicate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Enumerate;

/// The work of trying every assignment, in the steps of a [`Budget`].
pub(crate) fn steps(constraint: &Constraint, domains: &Domains) -> u128 {
    let n = domains.x.len() as u128;
    let each = match constraint.measure {
        Measure::Gini | Measure::Balance => n * n,
        Measure::BalanceStar => n * constraint.over.len() as u128,
        _ => 0,
    };
    domains.x.iter().fold(20 + 3 * n + each, |steps, domain| steps.saturating_mul(domain.size()))
}

/// Calls `visit` with the `x` and the costs of each solution, until it breaks.
pub(crate) fn each_solution<T>(
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
    mut visit: impl FnMut(&[i64], Domain) -> ControlFlow<T>,
) -> Result<Option<T>, Undecided> {
    if domains.any_empty() {
        return Ok(None);
    }
    budget.allow(steps(constraint, domains))?;
    let mut x: Vec<i64> = domains.x.iter().map(Domain::lo).collect();
    for tried in 1u64.. {
        if domains.sum.contains(x.iter().sum()) {
            let costs = constraint.costs_of(&x).intersect(&domains.cost);
            if !costs.is_empty()
                && let ControlFlow::Break(result) = visit(&x, costs)
            {
                return Ok(Some(result));
            }
        }
        if !advance(&mut x, &domains.x) {
            break;
        }
        if tried % 65_536 == 0 {
            budget.time_left()?;
        }
    }
    Ok(None)
}

/// Moves to the next assignment, like an odometer. False after the last.
fn advance(x: &mut [i64], domains: &[Domain]) -> bool {
    for (value, domain) in x.iter_mut().zip(domains) {
        match domain.first_from(*value + 1) {
            Some(next) => {
                *value = next;
                return true;
            }
            None => *value = domain.lo(),
        }
    }
    false
}

impl Enumerate {
    /// The values that are part of some solution, or `None` if there is no solution: domain
    /// consistency, for a numeric measure too.
    pub fn supports(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Domains>, Undecided> {
        // Recording a solution takes a few times as long as finding it.
        let budget = budget.split(8);
        let mut values = vec![FxHashSet::default(); domains.x.len()];
        let (mut sums, mut costs) = (FxHashSet::default(), FxHashSet::default());
        each_solution(constraint, domains, budget, |x, allowed| {
            values.iter_mut().zip(x).for_each(|(seen, &value)| _ = seen.insert(value));
            sums.insert(x.iter().sum());
            costs.insert((allowed.lo(), allowed.hi()));
            ControlFlow::<()>::Continue(())
        })?;
        Ok((!sums.is_empty()).then(|| {
            domains.map(|var, domain| match var {
                Var::X(i) => Domain::from_values(values[i].drain()),
                Var::Sum if constraint.measure.has_sum() => Domain::from_values(sums.drain()),
                Var::Cost if constraint.measure.has_cost() => {
                    Domain::from_ranges(costs.drain()).intersect(domain)
                }
                _ => domain.clone(),
            })
        }))
    }
}

impl Oracle for Enumerate {
    fn name(&self) -> &str {
        "enumerate"
    }

    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        each_solution(constraint, domains, budget, |x, _| ControlFlow::Break(x.to_vec()))
    }

    fn least_cost(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<i64>, Undecided> {
        let mut least: Option<i64> = None;
        each_solution(constraint, domains, budget, |_, costs| {
            least = Some(least.map_or(costs.lo(), |least| least.min(costs.lo())));
            ControlFlow::<()>::Continue(())
        })?;
        Ok(least)
    }

    fn tightest(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Domains>, Undecided> {
        let supports = self.supports(constraint, domains, budget)?;
        if !constraint.measure.has_sum() {
            return Ok(supports);
        }
        Ok(supports.map(|kept| kept.map(|var, kept| domains[var].within(kept.lo(), kept.hi()))))
    }
}

//! The `enumerate` oracle: every assignment, against the definition.

use super::backtrack::Plan;
use crate::{Budget, Case, Constraint, Domain, Domains, Measure, Oracle, Undecided, Var};
use rustc_hash::FxHashSet;
use std::ops::ControlFlow;

/// Tries every assignment of `x`. It is the only oracle for a constraint that is no measure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Enumerate;

/// The work of trying every assignment, in the steps of a [`Budget`].
pub(crate) fn steps(constraint: &Constraint, domains: &Domains) -> u128 {
    if let Some(calls) = constraint.calls_on(domains.x.len()) {
        return Plan::new(&calls, domains.x.len()).steps(&domains.x);
    }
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
    if let Some(calls) = constraint.calls_on(domains.x.len()) {
        let plan = Plan::new(&calls, domains.x.len());
        budget.allow(plan.steps(&domains.x))?;
        return plan.run(&domains.x, budget, |x| visit(x, Domain::ANY));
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
    /// The best solution under the case's goal, or without a goal any; `None` if there is none.
    pub fn optimum(&self, case: &Case, budget: Budget) -> Result<Option<Vec<i64>>, Undecided> {
        let mut best: Option<Vec<i64>> = None;
        each_solution(&case.constraint, &case.domains, budget, |x, _| {
            let is_better =
                |old: &Vec<i64>| case.goal.as_ref().is_some_and(|g| g.badness(x) < g.badness(old));
            if case.respects_same(x) && best.as_ref().is_none_or(is_better) {
                best = Some(x.to_vec());
            }
            if best.is_some() && case.goal.is_none() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })?;
        Ok(best)
    }

    /// The solutions of a case, or the first `most` of them.
    pub fn solutions(
        &self,
        case: &Case,
        most: usize,
        budget: Budget,
    ) -> Result<Vec<Vec<i64>>, Undecided> {
        let mut found = Vec::new();
        each_solution(&case.constraint, &case.domains, budget, |x, _| {
            found.extend((found.len() < most && case.respects_same(x)).then(|| x.to_vec()));
            if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(found)
    }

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

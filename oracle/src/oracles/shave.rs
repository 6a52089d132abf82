//! The `shave` oracle: restrict a variable, and search again by a slow method that knows no levels.
//!
//! Both methods only propose candidates for `x`, among which is a solution of least cost if there
//! is any solution. The definition judges each candidate. There is no float.

mod prefixes;
mod transfers;

use crate::oracles::candidates::candidate_values;
use crate::{Budget, Constraint, Domains, Measure, Oracle, Undecided};
use std::ops::ControlFlow;

/// Dynamic programming over the prefixes of `x`. Where that is too large, the relation is
/// `at_most` and `x` has no holes, it evens out `x` by transfers instead, at any width.
///
/// ```
/// use equipoise_oracle::{Budget, Domains, Measure, Oracle, Shave};
///
/// let domains = Domains::new(vec![0..=1_000_000_000_000; 50]).with_sum(1_000_000_000_001);
/// let least = Shave.least_cost(&Measure::Deviation.into(), &domains, Budget::default());
/// assert_eq!(least, Ok(Some(98)));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Shave;

/// Takes a candidate, and breaks when no more are wanted.
type Visit<'a> = &'a mut dyn FnMut(&[i64]) -> ControlFlow<()>;

fn candidates(
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
    visit: Visit<'_>,
) -> Result<(), Undecided> {
    let Some(domains) = candidate_values(constraint, domains, budget)? else { return Ok(()) };
    let by_prefixes = prefixes::steps(constraint, &domains);
    let by_transfers = transfers::steps(constraint, &domains);
    // Prefixes rest on less mathematics, so they are preferred unless they are slow and far slower.
    let slow = by_prefixes > by_transfers.saturating_mul(10).max(10_000_000);
    if !slow && budget.allow(by_prefixes).is_ok() {
        return prefixes::candidates(constraint, &domains, budget, visit);
    }
    budget.allow(by_transfers)?;
    transfers::candidates(&domains, budget, visit)
}

/// The work of judging one candidate by the definition.
fn judging_steps(constraint: &Constraint, n: u128) -> u128 {
    let comparisons = match constraint.measure {
        Measure::Gini | Measure::Balance => n * n,
        Measure::BalanceStar => n * constraint.over.len() as u128,
        _ => 0,
    };
    50 + 10 * n + comparisons
}

impl Oracle for Shave {
    fn name(&self) -> &str {
        "shave"
    }

    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        let mut solution = None;
        candidates(constraint, domains, budget, &mut |x| {
            if !constraint.is_solution(domains, x) {
                return ControlFlow::Continue(());
            }
            solution = Some(x.to_vec());
            ControlFlow::Break(())
        })?;
        Ok(solution)
    }

    fn least_cost(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<i64>, Undecided> {
        let mut least = None;
        candidates(constraint, domains, budget, &mut |x| {
            if constraint.is_solution(domains, x) {
                let cost = constraint.costs_of(x).intersect(&domains.cost).lo();
                least = Some(least.map_or(cost, |least| cost.min(least)));
            }
            ControlFlow::Continue(())
        })?;
        Ok(least)
    }
}

//! The first step of `shave` and `mip`: leaving out the values that no search needs to try.

use crate::{Budget, Constraint, Domain, Domains, Measure, Relation, Undecided};

/// Narrower domains that have a solution at the same costs, or `None` if there is plainly none.
/// The sum of the result is bounded.
pub(crate) fn candidate_values(
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
) -> Result<Option<Domains>, Undecided> {
    let x: Vec<Domain> = match constraint.measure {
        Measure::Predicate => return Err(Undecided::Unsupported),
        Measure::Gini => domains.x.iter().map(|x| x.within(0, i64::MAX)).collect(),
        Measure::Balance => {
            let runs: u128 = domains.x.iter().map(|x| x.ranges().count() as u128).sum();
            budget.allow(20 * runs * domains.x.len() as u128)?;
            let kept = representatives(&domains.x);
            domains.x.iter().map(|x| x.intersect(&kept)).collect()
        }
        Measure::BalanceStar => {
            budget.allow(5 * constraint.over.len() as u128 * domains.x.len() as u128)?;
            let over = Domain::from_values(constraint.over.iter().copied());
            domains.x.iter().map(|x| x.intersect(&over)).collect()
        }
        Measure::Deviation
        | Measure::Spread
        | Measure::MaxDeviation
        | Measure::OffMean
        | Measure::Range => domains.x.clone(),
    };
    let sum = domains.sum.within(x.iter().map(Domain::lo).sum(), x.iter().map(Domain::hi).sum());
    let cost = match constraint.relation {
        Relation::AtLeast => domains.cost.clone(),
        _ => domains.cost.within(0, i64::MAX),
    };
    Ok(Some(Domains { x, sum, cost }).filter(|kept| !kept.any_empty()))
}

/// Values that lie in exactly the same domains are interchangeable under `balance`, so of each
/// stretch of them it is enough to keep one for each variable that can take it.
pub(crate) fn representatives(x: &[Domain]) -> Domain {
    let mut edges: Vec<i64> =
        x.iter().flat_map(Domain::ranges).flat_map(|(lo, hi)| [lo, hi + 1]).collect();
    edges.sort_unstable();
    edges.dedup();
    Domain::from_ranges(edges.windows(2).map(|stretch| {
        let takers = x.iter().filter(|x| x.contains(stretch[0])).count() as i64;
        (stretch[0], stretch[1].min(stretch[0] + takers) - 1)
    }))
}

/// Every value that some variable can take.
pub(crate) fn all_values(x: &[Domain]) -> Domain {
    Domain::from_ranges(x.iter().flat_map(Domain::ranges))
}

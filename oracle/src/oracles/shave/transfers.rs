//! The most even `x` of each sum, found by moving units from large values to small ones.
//!
//! Such a transfer keeps the sum and never raises deviation, spread, Gini, max deviation or range.
//! Between bounds without holes, an `x` that admits no transfer is majorised by every other of its
//! sum, and so minimises them all.

use super::{Visit, judging_steps};
use crate::{Budget, Constraint, Domain, Domains, Relation, Undecided};

/// The work of [`candidates`], or `u128::MAX` where the method does not apply.
pub(super) fn steps(constraint: &Constraint, domains: &Domains) -> u128 {
    let falls = constraint.measure.is_least_at_levels();
    let holes = domains.x.iter().any(Domain::has_holes);
    if !falls || holes || constraint.relation != Relation::AtMost {
        return u128::MAX;
    }
    let n = domains.x.len() as u128;
    let halvings = u128::from(domains.x.iter().map(Domain::size).max().unwrap_or(1).ilog2()) + 1;
    let fresh_starts = domains.sum.ranges().count() as u128;
    fresh_starts * 4 * n * n * halvings + domains.sum.size() * judging_steps(constraint, n)
}

/// Visits the most even `x` of each sum. Every sum must lie between those of the bounds.
pub(super) fn candidates(
    domains: &Domains,
    budget: Budget,
    visit: Visit<'_>,
) -> Result<(), Undecided> {
    let mut x: Vec<i64> = domains.x.iter().map(Domain::lo).collect();
    for sum in domains.sum.values() {
        budget.time_left()?;
        let mut missing = sum - x.iter().sum::<i64>();
        for (value, domain) in x.iter_mut().zip(&domains.x) {
            let raise = missing.min(domain.hi() - *value);
            (*value, missing) = (*value + raise, missing - raise);
        }
        while transfer(&mut x, &domains.x).is_some() {}
        if visit(&x).is_break() {
            break;
        }
    }
    Ok(())
}

/// Brings the largest value that can fall and the smallest that can rise as close as they can get.
/// `None` if they already are.
fn transfer(x: &mut [i64], domains: &[Domain]) -> Option<()> {
    let rich = (0..x.len()).filter(|&i| x[i] > domains[i].lo()).max_by_key(|&i| x[i])?;
    let poor = (0..x.len()).filter(|&i| x[i] < domains[i].hi()).min_by_key(|&i| x[i])?;
    let room = (x[rich] - domains[rich].lo()).min(domains[poor].hi() - x[poor]);
    let amount = room.min((x[rich] - x[poor]) / 2);
    (amount > 0).then(|| {
        x[rich] -= amount;
        x[poor] += amount;
    })
}

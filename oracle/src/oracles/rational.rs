//! Supports over the reals, for bounds(R) consistency.
//!
//! With a fixed sum the best real assignment puts every variable as near as it can be to one
//! rational level. Multiplied by the level's denominator it is an integer assignment, which the
//! definitions can measure.

use super::levels::{Hull, is_exact};
use crate::model::formulas;
use crate::{Constraint, Domains, Measure, Relation};

/// Past this many variables the multiplied values could overflow the definitions.
const MOST_VARIABLES: usize = 1000;

/// Whether real values within the bounds satisfy the constraint, spread and Gini being rounded down
/// as in their definitions. `None` unless the sum is fixed and a convex measure is at most the cost.
pub(crate) fn is_feasible(constraint: &Constraint, domains: &Domains) -> Option<bool> {
    let n = domains.x.len();
    let convex = is_exact(constraint.measure);
    let at_most = constraint.relation == Relation::AtMost;
    if !(convex && at_most && domains.sum.is_fixed()) || n > MOST_VARIABLES {
        return None;
    }
    let hull = Hull::new(constraint.measure, &domains.x);
    let Some(hull) = hull.filter(|hull| !hull.sums(&domains.sum).is_empty()) else {
        return Some(false);
    };
    let level = hull.level(domains.sum.lo());
    let missing = domains.sum.lo() - hull.at(level).sum::<i64>();
    let pairs = || hull.at(level).zip(hull.at(level + 1));
    let moving = pairs().map(|(here, above)| above - here).sum::<i64>().max(1);
    let x: Vec<_> = pairs().map(|(here, above)| moving * here + missing * (above - here)).collect();

    let (times, cost) = (i128::from(moving), i128::from(domains.cost.hi()));
    Some(match constraint.measure {
        Measure::Gini => constraint.measure_of(&x)? <= cost,
        Measure::Spread => {
            let square = (n * n).max(1) as i128;
            let scale = constraint.scale.map_or(square, i128::from);
            formulas::scaled(scale, formulas::spread(&x, None), square * times * times) <= cost
        }
        _ => constraint.measure_of(&x)? <= cost * times,
    })
}

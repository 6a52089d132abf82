//! The numeric measures of fixed values.

use crate::arith::scaled;
use crate::{Constraint, Measure};

/// The measure of `x`, whose values are within the limits and, for Gini, not negative.
/// `sorted` is scratch space.
///
/// Nothing overflows: `formulas_fit` in `proofs/Limits.v`.
pub(crate) fn evaluate(constraint: &Constraint, x: &[i64], sorted: &mut Vec<i64>) -> i128 {
    let (Some(&least), Some(&most)) = (x.iter().min(), x.iter().max()) else { return 0 };
    let (n, sum) = (x.len() as i128, i128::from(x.iter().sum::<i64>()));
    let scale = constraint.scale_for(x.len());
    let distances = x.iter().map(|&v| (n * i128::from(v) - sum).abs());
    match constraint.measure {
        Measure::Deviation => distances.sum(),
        Measure::MaxDeviation => distances.fold(0, i128::max),
        Measure::OffMean => distances.filter(|&d| d != 0).count() as i128,
        Measure::Range => (most - least).into(),
        Measure::Spread => {
            let squares: i128 = x.iter().map(|&v| i128::from(v) * i128::from(v)).sum();
            scaled(scale, n * squares - sum * sum, n * n)
        }
        Measure::Gini if sum == 0 => 0,
        Measure::Gini => {
            x.clone_into(sorted);
            sorted.sort_unstable();
            let weighted =
                sorted.iter().zip(0..).map(|(&v, rank)| (2 * rank + 1 - n) * i128::from(v));
            scaled(scale, weighted.sum(), n * sum)
        }
        Measure::Balance | Measure::BalanceStar => unreachable!("not a numeric measure"),
    }
}

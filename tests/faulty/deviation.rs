//! `deviation`: once the sum is fixed, bound-consistent under `at_most` and sound under `equal`.

use crate::store::{Outcome, Store, first, unexplained};
use Mutation::*;
use equipoise_oracle::{Case, Check, Claim, Constraint, Measure, Relation, Report, Strength, Var};

mutations! {
    /// The mean is rounded towards zero, not down.
    mean_truncated: MeanTruncated => LostSolution,
    /// `%` gives a negative remainder for a negative sum.
    negative_remainder: NegativeRemainder => LostSolution,
    /// Distances are taken from the rounded mean, and then multiplied by n.
    divides_before_scaling: DividesBeforeScaling => FalseSolution,
    /// n·x is computed in 32 bits.
    product_overflows: ProductOverflows => LostSolution,
    /// The mean of no variables.
    empty_array: EmptyArray => Crash,
    /// The bound over the rationals (Schaus, Deville, Dupont and Régin 2007), sold as bounds(Z).
    rational_bound: RationalBound => Weak,
    /// A value whose least cost is exactly the cost's maximum is removed.
    strict_comparison: StrictComparison => LostSolution,
    /// Deviations are taken to come in steps of min(2r, 2(n − r)), r being the sum modulo n
    /// (Schaus, Deville and Dupont 2007). It first differs from 2·gcd(n, r) at five variables.
    published_step: PublishedStep => LostSolution,
}

fn check(mutation: Mutation) -> Report {
    let relation = if mutation == PublishedStep { Relation::Equal } else { Relation::AtMost };
    check_under(relation, mutation)
}

#[test]
fn unmutated_passes_under_equal() {
    check_under(Relation::Equal, Unmutated).assert_clean();
}

fn check_under(relation: Relation, mutation: Mutation) -> Report {
    let exact = move |case: &Case| relation == Relation::AtMost && case.domains.sum.is_fixed();
    Check::new(Constraint::new(Measure::Deviation).with_relation(relation))
        .claim_by(move |case| {
            Claim::new(if exact(case) { Strength::Bounds } else { Strength::Sound })
        })
        .run(|case: &Case| unexplained(Store::fixpoint(case, |s| round(s, relation, mutation))))
}

fn round(store: &mut Store, relation: Relation, mutation: Mutation) -> Outcome {
    store.bound_sum()?;
    if !store.domains.sum.is_fixed() {
        return Ok(());
    }
    let (hull, sum) = (store.hull(), store.lo(Var::Sum));
    let Some(least) = least_cost(&hull, sum, mutation) else { return store.fail(vec![]) };
    store.at_least(Var::Cost, least, vec![])?;
    if relation == Relation::Equal {
        let above = store.hi(Var::Cost) - least;
        let steps = match store.values() {
            Some(_) => 0,
            None => above - above % step(hull.len() as i128, sum, mutation),
        };
        store.at_most(Var::Cost, least + steps, vec![])?;
    }

    let limit = store.hi(Var::Cost) - i128::from(mutation == StrictComparison);
    for (i, &(lo, hi)) in hull.iter().enumerate() {
        let supported = |part| {
            let mut hull = hull.clone();
            hull[i] = part;
            least_cost(&hull, sum, mutation).is_some_and(|cost| cost <= limit)
        };
        store.at_least(Var::X(i), first(lo, hi, |v| supported((lo, v))), vec![])?;
        store.at_most(Var::X(i), -first(-hi, -lo, |v| supported((-v, hi))), vec![])?;
    }
    Ok(())
}

/// Puts every variable as near as it goes to the mean rounded down, then repairs the sum.
fn least_cost(hull: &[(i128, i128)], sum: i128, mutation: Mutation) -> Option<i128> {
    let n = hull.len() as i128;
    if n == 0 && mutation != EmptyArray {
        return Some(0);
    }
    let (mean, remainder) = match mutation {
        MeanTruncated => (sum / n, sum % n),
        NegativeRemainder => (sum.div_euclid(n), sum % n),
        _ => (sum.div_euclid(n), sum.rem_euclid(n)),
    };
    if sum < hull.iter().map(|b| b.0).sum() || sum > hull.iter().map(|b| b.1).sum() {
        return None;
    }
    if mutation == RationalBound {
        let side = |gap: &dyn Fn(&(i128, i128)) -> i128| hull.iter().map(|b| gap(b).max(0)).sum();
        return Some(2 * i128::max(side(&|b| n * b.0 - sum), side(&|b| sum - n * b.1)));
    }
    let nearest = || hull.iter().map(|&(lo, hi)| mean.clamp(lo, hi));
    let distance = |value: i128| match mutation {
        DividesBeforeScaling => n * (value - mean).abs(),
        ProductOverflows => (i128::from((n * value) as i32) - sum).abs(),
        _ => (n * value - sum).abs(),
    };
    let missing = sum - nearest().sum::<i128>();
    // The first step up from the mean rounded down crosses the mean, and so costs less than n.
    let crossing = hull.iter().filter(|&&(lo, hi)| lo <= mean && mean < hi).count() as i128;
    let saved = 2 * remainder * missing.clamp(0, crossing);
    Some(nearest().map(distance).sum::<i128>() + n * missing.abs() - saved)
}

/// What every difference between two deviations with this sum is a multiple of.
fn step(n: i128, sum: i128, mutation: Mutation) -> i128 {
    let remainder = sum.rem_euclid(n);
    if mutation == PublishedStep && remainder != 0 {
        return 2 * remainder.min(n - remainder);
    }
    2 * (1..=n).filter(|d| n % d == 0 && remainder % d == 0).max().unwrap_or(1)
}

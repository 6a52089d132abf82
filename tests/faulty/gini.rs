//! `gini` under `at_most`: the least coefficient over all levels bounds the cost, with explanations.

use crate::store::{Outcome, Store};
use Mutation::*;
use equipoise_oracle::{Case, Check, Claim, Measure, Report, Strength, Var};
use std::cmp::Ordering;

mutations! {
    /// The explanation keeps the bounds on either side of the highest best level, which is too few
    /// when the best levels form a plateau (Ek, Schutt, Stuckey and Tack 2022, Algorithm 2).
    published_explanation: PublishedExplanation => BadExplanation,
    /// The weights 2i − n − 1 go by position, as if the values were sorted.
    ranks_of_unsorted_values: UnsortedRanks => FalseSolution,
    /// Zeros are dropped, as people with nothing assigned.
    zeros_dropped: ZerosDropped => FalseSolution,
    /// Equal values are merged when sorting.
    ties_merged: TiesMerged => LostSolution,
    /// A sum of zero is divided by.
    all_zeros: AllZeros => Crash,
    /// The coefficient is rounded to the nearest integer, not down.
    rounds_to_nearest: RoundsToNearest => LostSolution,
    /// Only lower bounds are tried as levels.
    upper_bounds_not_tried: UpperBoundsNotTried => LostSolution,
    /// The sum is bounded only while `x` is open.
    sum_unchecked_when_fixed: SumUncheckedWhenFixed => FalseSolution,
}

fn check(mutation: Mutation) -> Report {
    Check::new(Measure::Gini).claim(Claim::new(Strength::Sound).explained()).run(|case: &Case| {
        let scale = case.constraint.scale.unwrap_or(10_000).into();
        Store::fixpoint(case, |store| round(store, scale, mutation))
    })
}

type Fraction = (i128, i128);

fn compare(a: Fraction, b: Fraction) -> Ordering {
    (a.0 * b.1).cmp(&(b.0 * a.1))
}

fn coefficient(mut values: Vec<i128>, mutation: Mutation) -> Fraction {
    if mutation != UnsortedRanks {
        values.sort_unstable();
    }
    match mutation {
        ZerosDropped => values.retain(|&value| value > 0),
        TiesMerged => values.dedup(),
        _ => {}
    }
    let (n, sum) = (values.len() as i128, values.iter().sum::<i128>());
    let differences = (1..).zip(&values).map(|(rank, value)| (2 * rank - n - 1) * value).sum();
    if sum == 0 && mutation != AllZeros { (0, 1) } else { (differences, n * sum) }
}

fn round(store: &mut Store, scale: i128, mutation: Mutation) -> Outcome {
    for var in store.x() {
        store.at_least(var, 0, vec![])?;
    }
    if mutation != SumUncheckedWhenFixed || store.values().is_none() {
        store.bound_sum()?;
    }
    let hull = store.hull();
    let mut levels: Vec<_> = hull.iter().map(|bounds| bounds.0).collect();
    if mutation != UpperBoundsNotTried {
        levels.extend(hull.iter().map(|bounds| bounds.1));
    }
    levels.sort_unstable();
    let at = |level: i128| {
        coefficient(hull.iter().map(|&(lo, hi)| level.clamp(lo, hi)).collect(), mutation)
    };
    let Some(least) = levels.iter().map(|&level| at(level)).min_by(|&a, &b| compare(a, b)) else {
        return store.at_least(Var::Cost, 0, vec![]);
    };
    let bound = match mutation {
        RoundsToNearest => (scale * least.0 + least.1 / 2) / least.1,
        _ => scale * least.0 / least.1,
    };

    levels.retain(|&level| compare(at(level), least).is_eq());
    let highest = levels[levels.len() - 1];
    let lowest = if mutation == PublishedExplanation { highest } else { levels[0] };
    let below = store.x().filter(|&var| store.hi(var) <= highest).map(|var| store.upper(var));
    let above = store.x().filter(|&var| store.lo(var) >= lowest).map(|var| store.lower(var));
    store.at_least(Var::Cost, bound, below.chain(above).collect())
}

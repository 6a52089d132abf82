//! The widest domains and the most variables: nothing overflows, and nothing steps through values.

use crate::{explanations, fixpoint, round, rows};
use equipoise::Algorithm::{Chop, Rational, Relaxation, Strongest};
use equipoise::Measure::{Deviation, Gini, MaxDeviation, OffMean, Range, Spread};
use equipoise::{
    Algorithm, Bounds, Constraint, Interval, MAX_SCALE, MAX_VALUE, MAX_VARIABLES, Measure,
    Propagator, Relation, Var,
};
use equipoise_oracle::{Case, Domain, Domains};
use fastrand::Rng;

const N: i64 = MAX_VARIABLES as i64;

fn floor(measure: Measure) -> i64 {
    if measure == Gini { 0 } else { -MAX_VALUE }
}

/// An `x` anywhere within the limits, and a box of any width around it, with its measure as the cost.
fn planted(random: &mut Rng, constraint: Constraint, n: usize) -> (Case, Vec<i64>) {
    let least = floor(constraint.measure);
    let (centre, [reach, width]) =
        (random.i64(least..=MAX_VALUE), [0; 2].map(|_| 10_i64.pow(random.u32(..=13))));
    let x: Vec<_> =
        (0..n).map(|_| (centre + random.i64(-reach..=reach)).clamp(least, MAX_VALUE)).collect();
    let around = |&v: &i64| {
        (v - random.i64(0..=width)).max(-MAX_VALUE)..=(v + random.i64(0..=width)).min(MAX_VALUE)
    };
    let mut case = Case::new(constraint, Domains::new(x.iter().map(around)));
    let (sum, slack) = (x.iter().sum::<i64>(), if random.bool() { 0 } else { width });
    case.domains.sum = Domain::range(sum - slack, sum + slack);
    case.domains.cost =
        Domain::fixed(case.constraint.measure_of(&x).unwrap().try_into().unwrap_or(i64::MAX));
    (case, x)
}

#[test]
fn a_known_solution_stays_and_all_is_explained() {
    let mut random = Rng::with_seed(11);
    for (algorithm, mut constraint) in rows() {
        for index in 0..150 {
            constraint.scale =
                matches!(constraint.measure, Spread | Gini).then_some([1, MAX_SCALE][index % 2]);
            let (case, x) = planted(&mut random, constraint, [2, 3, 9][index % 3]);
            if case.constraint.is_solution(&case.domains, &x) {
                let kept = round(algorithm, &case)
                    .is_some_and(|left| case.constraint.is_solution(&left, &x));
                assert!(kept, "{algorithm} loses {x:?} in {case}");
            }
            explanations(algorithm, &case);
        }
    }
}

#[test]
fn repeated_calls_do_not_step_through_wide_domains() {
    let mut random = Rng::with_seed(8);
    for (algorithm, constraint) in rows() {
        for index in 0..600 {
            let (mut case, _) = planted(&mut random, constraint, 2 + index % 4);
            let free = Case::new(
                constraint.with_relation(Relation::Equal),
                case.domains.clone().with_cost(Domain::ANY),
            );
            let Some(extremes) = round(Strongest, &free) else { continue };
            let cost = [extremes.cost.lo(), extremes.cost.hi(), case.domains.cost.lo()][index % 3];
            case.domains.cost = Domain::fixed(cost.saturating_add(random.i64(-3..=3)));
            let left = fixpoint(algorithm, &case);
            assert!(crate::within(&left, &Some(case.domains)));
        }
    }
}

/// The cost for a million variables: half at each end of the limits, but for two that span them.
fn largest(algorithm: Algorithm, mut constraint: Constraint, sum: Interval) -> Option<Interval> {
    constraint.scale = matches!(constraint.measure, Spread | Gini).then_some(MAX_SCALE);
    let mut lo = vec![floor(constraint.measure); MAX_VARIABLES];
    lo[MAX_VARIABLES / 2 + 1..].fill(MAX_VALUE);
    let mut hi = lo.clone();
    hi[MAX_VARIABLES / 2 - 1..].fill(MAX_VALUE);
    let mut propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
    let after = propagator.propagate(Bounds::new(&lo, &hi).with_sum(sum.lo, sum.hi));
    after.unwrap().narrowed().map(|after| after.cost)
}

#[test]
fn a_million_variables_have_their_greatest_measure() {
    let greatest = [
        (Range, 2 * MAX_VALUE),
        (MaxDeviation, (N + 2) * MAX_VALUE),
        (OffMean, N),
        (Gini, MAX_SCALE / 2 + MAX_SCALE / N),
        (Deviation, i64::MAX),
        (Spread, i64::MAX),
    ];
    for (measure, most) in greatest {
        let constraint = Constraint::new(measure).with_relation(Relation::AtLeast);
        assert_eq!(
            largest(Strongest, constraint, Interval::ANY),
            Some(Interval::new(i64::MIN, most)),
            "{measure}"
        );
    }
}

#[test]
fn a_million_variables_have_their_least_measure() {
    let least = |algorithm, measure, sum| {
        largest(algorithm, Constraint::new(measure), sum).map(|cost| cost.lo)
    };
    for (measure, cost) in [(Range, 2 * MAX_VALUE), (MaxDeviation, N * MAX_VALUE), (OffMean, N - 2)]
    {
        assert_eq!(least(Strongest, measure, Interval::fixed(0)), Some(cost), "{measure}");
    }
    // The least spread is past `i64`, and the intermediate values are near the end of `i128`.
    for algorithm in [Rational, Relaxation, Chop] {
        assert_eq!(least(algorithm, Spread, Interval::fixed(1)), None, "{algorithm}");
    }
    assert_eq!(least(Chop, Gini, Interval::ANY), Some(MAX_SCALE / 2 - MAX_SCALE / N));
}

#[test]
fn a_million_variables_are_pruned_and_explained() {
    for measure in [Deviation, Spread, Gini] {
        let mut constraint = Constraint::new(measure);
        constraint.scale = (measure != Deviation).then_some(MAX_SCALE);
        let mut lo = vec![floor(measure); MAX_VARIABLES];
        lo[MAX_VARIABLES / 2..].fill(MAX_VALUE);
        let mut hi = lo.clone();
        hi[0] = MAX_VALUE;
        let before = Bounds::new(&lo, &hi)
            .with_cost(i64::MIN, if measure == Gini { MAX_SCALE / 2 - 1 } else { i64::MAX });
        let (mut propagator, mut premises) = (Propagator::new(constraint).unwrap(), Vec::new());
        let conclusion = propagator.propagate(before).unwrap().narrowed().map(|after| {
            assert_eq!(after.cost.lo, MAX_SCALE / 2 - MAX_SCALE / N);
            Var::X(0).at_least(after.lo[0])
        });
        assert_eq!(conclusion, (measure == Gini).then_some(Var::X(0).at_least(1)));
        propagator.explain(before, conclusion, &mut premises).unwrap();
        assert!(premises.len() >= 2);
    }
}

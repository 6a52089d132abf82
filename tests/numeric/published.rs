//! That the published algorithms do what their papers say.

use crate::{case, cases, domains, ends, explanations, fixpoint, round, small, tightest, within};
use equipoise::Algorithm::{
    self, CheckOnly, Chop, ChopTrivial, ConstantBound, Decomposition, Rational, Relaxation,
};
use equipoise::Measure::{self, Deviation, Gini, Spread};
use equipoise::{Bounds, Constraint, Literal, MAX_VALUE, Relation, deviation_step};
use equipoise_oracle::{Budget, Case, Domain, Domains, Enumerate};

fn fixed_sum_cases(measure: Measure) -> impl Iterator<Item = Case> {
    cases(Constraint::new(measure), small(4).fixed_sum(), 2500)
        .filter(|case| case.domains.sum.lo().unsigned_abs() < 1000)
}

#[test]
fn the_rational_deviation_filter_is_bound_consistent_on_an_integer_mean() {
    for case in fixed_sum_cases(Deviation) {
        let rational = round(Rational, &case);
        assert!(within(&rational, &round(Decomposition, &case)), "{case}");
        if case.domains.sum.lo() % case.domains.x.len() as i64 == 0 {
            assert!(within(&rational, &tightest(&case)), "{case}");
        }
    }
}

/// The two sums of the decomposition, a value at a time, for a fixed sum.
fn decomposed(case: &Case) -> Option<Domains> {
    let mut left = case.domains.clone();
    let (n, sum) = (left.x.len() as i128, i128::from(left.sum.lo()));
    let nearest = |(lo, hi): (i128, i128)| (sum.clamp(n * lo, n * hi) - sum).abs();
    loop {
        let least: i128 = ends(&left).map(nearest).sum();
        left.cost = left.cost.within(least as i64, i64::MAX);
        let (below, above) = ends(&left).fold((sum, -sum), |(a, b), (lo, hi)| (a - lo, b + hi));
        (!left.cost.is_empty() && below >= 0 && above >= 0).then_some(())?;
        let farthest = |(lo, hi): (i128, i128)| (n * hi - sum).max(sum - n * lo);
        let most: i128 = ends(&left).map(farthest).sum();
        let equal = case.constraint.relation.name() == "equal";
        left.cost = left.cost.within(i64::MIN, if equal { most as i64 } else { i64::MAX });
        (!left.cost.is_empty()).then_some(())?;
        let (spare, surplus) =
            (i128::from(left.cost.hi()) - least, most - i128::from(left.cost.lo()));
        let unsupported = ends(&left).enumerate().find_map(|(i, (lo, hi))| {
            let fails = |&v: &i128| {
                v - lo > below
                    || hi - v > above
                    || nearest((v, v)) > nearest((lo, hi)) + spare
                    || equal && nearest((v, v)) < farthest((lo, hi)) - surplus
            };
            Some((i, [lo, hi].into_iter().find(fails)?))
        });
        let Some((i, value)) = unsupported else { return Some(left) };
        left.x[i] = left.x[i].minus(&Domain::fixed(value as i64));
        (!left.x[i].is_empty()).then_some(())?;
    }
}

#[test]
fn the_decomposition_has_the_fixpoint_of_its_two_sums() {
    // With x0 far below the mean, x1 and x2 push each other apart by a unit a round.
    let far = MAX_VALUE / 2;
    let (lo, hi) = ([-far, 0, 0], [-far, far, far]);
    let creeping = case(
        Constraint::new(Deviation),
        Bounds::new(&lo, &hi).with_sum(0, 0).with_cost(0, 6 * far - 1),
    );
    assert_eq!(fixpoint(Decomposition, &creeping), None);
    let equal = Constraint::new(Deviation).with_relation(Relation::Equal);
    let equal = cases(equal, small(5).fixed_sum(), 8000)
        .filter(|case| case.domains.sum.lo().unsigned_abs() < 1000);
    for case in fixed_sum_cases(Deviation).chain(equal) {
        assert_eq!(fixpoint(Decomposition, &case), decomposed(&case), "{case}");
    }
}

#[test]
fn the_constant_bound_is_exact_when_every_domain_spans_the_mean() {
    for sum in -9..=9 {
        let case =
            case(Constraint::new(Deviation), Bounds::new(&[-3; 5], &[3; 5]).with_sum(sum, sum));
        assert_eq!(round(ConstantBound, &case).unwrap().cost, tightest(&case).unwrap().cost);
    }
}

/// ⌈n·Σx² − S²⌉ at its least over the rationals, by trying each level with a denominator up to n.
fn least_rational_spread(domains: &Domains) -> Option<i128> {
    let (n, sum) = (domains.x.len() as i128, i128::from(domains.sum.lo()));
    let unit = (1..=n).product::<i128>();
    let (least, most) = (ends(domains).map(|e| e.0).min()?, ends(domains).map(|e| e.1).max()?);
    (least * unit..=most * unit).find_map(|level| {
        let x = || ends(domains).map(|(lo, hi)| level.clamp(lo * unit, hi * unit));
        let scaled = n * x().map(|v| v * v).sum::<i128>() - (sum * unit).pow(2);
        (x().sum::<i128>() == sum * unit).then(|| (scaled + unit * unit - 1) / (unit * unit))
    })
}

#[test]
fn the_rational_spread_filter_keeps_only_values_with_a_rational_support() {
    for case in fixed_sum_cases(Spread) {
        let rational = round(Rational, &case);
        assert!(within(&rational, &round(Relaxation, &case)), "{case}");
        let Some(after) = rational else { continue };
        let squared = (after.x.len() as i128).pow(2);
        let scale = case.constraint.scale.map_or(squared, i128::from);
        let cost = |domains: &Domains| scale * least_rational_spread(domains).unwrap() / squared;
        assert!(cost(&case.domains) <= after.cost.lo().into(), "{case}");
        for (var, left) in after.iter().take(after.x.len()) {
            for value in [left.lo(), left.hi()] {
                assert!(
                    cost(&case.domains.with(var, Domain::fixed(value))) <= after.cost.hi().into(),
                    "{var} = {value} in {case}"
                );
            }
        }
    }
}

#[test]
fn the_spread_chop_finds_the_least_of_the_papers_bound() {
    let mut compared = 0;
    for mut case in cases(Constraint::new(Spread), small(5), 3000) {
        case.domains.cost = Domain::ANY;
        let Some(after) = round(Chop, &case).filter(|left| !left.x.iter().all(Domain::is_fixed))
        else {
            continue;
        };
        let n = after.x.len() as i128;
        let squares = |sum: i128| -> i128 {
            ends(&case.domains).map(|(lo, hi)| (sum.clamp(n * lo, n * hi) - sum).pow(2)).sum()
        };
        let least = after.sum.values().map(|sum| squares(sum.into())).min().unwrap();
        assert_eq!(
            i128::from(after.cost.lo()),
            case.constraint.scale.map_or(n * n, i128::from) * least / n.pow(3),
            "{case}"
        );
        compared += 1;
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn the_gini_chop_is_exact_when_the_sum_is_free() {
    for mut case in cases(Constraint::new(Gini), small(5), 3000) {
        (case.domains.sum, case.domains.cost) = (Domain::ANY, Domain::ANY);
        assert_eq!(
            round(Chop, &case).map(|left| left.cost),
            tightest(&case).map(|left| left.cost),
            "{case}"
        );
    }
}

/// The explanation of the cost's lower bound, as text.
fn reason(algorithm: Algorithm, constraint: Constraint, bounds: Bounds<'_>) -> String {
    let (then, premises) = &explanations(algorithm, &case(constraint, bounds))[0];
    let premises: Vec<_> = premises.iter().map(Literal::to_string).collect();
    format!("{} => {}", premises.join(", "), then.unwrap())
}

#[test]
fn example_6_of_ek_et_al_has_its_published_explanation() {
    let bounds = Bounds::new(&[0, 0, 2, 4], &[0, 4, 3, 6]).with_sum(6, 10).with_cost(0, 400);
    let spread = Constraint::new(Spread).with_scale(100);
    assert_eq!(reason(Chop, spread, bounds), "x0 <= 0, x3 >= 4 => cost >= 200");
    assert_eq!(reason(ChopTrivial, spread, bounds).matches(',').count(), 9);
    assert_eq!(round(CheckOnly, &case(spread, bounds)).unwrap().cost.lo(), 0);
}

#[test]
fn the_repair_adds_the_lower_bound_on_the_plateau() {
    assert_eq!(
        reason(
            Chop,
            Constraint::new(Gini).with_scale(1000),
            Bounds::new(&[1, 1, 3, 4], &[2, 2, 3, 4])
        ),
        "x0 <= 2, x1 <= 2, x2 <= 3, x2 >= 3, x3 <= 4, x3 >= 4 => cost >= 159"
    );
}

#[test]
fn example_4_of_the_deviation_paper_is_filtered_as_printed() {
    let bounds = Bounds::new(&[8, 4, 1, 3], &[10, 7, 5, 4]).with_sum(20, 20).with_cost(0, 28);
    let printed = Bounds::new(&[8, 4, 3, 3], &[8, 5, 5, 4]).with_sum(20, 20).with_cost(24, 28);
    assert_eq!(round(Rational, &case(Constraint::new(Deviation), bounds)), Some(domains(printed)));
}

#[test]
fn the_step_divides_every_deviation() {
    for n in 1..=5 {
        let case = Case::new(Constraint::new(Deviation), Domains::new(vec![-3..=3; n]));
        for x in Enumerate.solutions(&case, usize::MAX, Budget::default()).unwrap() {
            let step = i128::from(deviation_step(n, x.iter().sum()));
            assert_eq!(case.constraint.measure_of(&x).unwrap() % step, 0, "{x:?}");
        }
    }
    assert_eq!((deviation_step(0, i64::MIN), deviation_step(usize::MAX, 0)), (2, i64::MAX));
}

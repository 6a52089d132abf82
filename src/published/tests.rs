use super::*;
use crate::numeric::brute_force::{
    Case, Random, assert_bears_limits, filter, largest_case, within,
};
use crate::{Interval, MAX_SCALE, MAX_VALUE, MAX_VARIABLES, Propagator};

filter!(Published);

fn rows() -> impl Iterator<Item = (Algorithm, Constraint)> {
    let constraints = || {
        Measure::ALL.iter().flat_map(|&measure| {
            Relation::ALL
                .iter()
                .map(move |&relation| Constraint::new(measure).with_relation(relation))
        })
    };
    let pairs = Algorithm::ALL.iter().flat_map(move |&a| constraints().map(move |c| (a, c)));
    pairs.filter(|(algorithm, c)| claim(*algorithm, c.measure, c.relation).is_some())
}

fn run(algorithm: Algorithm, case: &Case) -> Option<Store> {
    case.run(&mut Published::new(algorithm))
}

/// Cases of up to four variables with a fixed sum.
fn fixed_sum_cases(measure: Measure) -> impl Iterator<Item = Case> {
    let mut random = Random(5);
    let cases = (0..6000).map(move |_| random.case(measure, Relation::AtMost, 4));
    cases.filter(|case| case.store.sum.lo == case.store.sum.hi)
}

#[test]
fn every_row_is_sound_and_explained() {
    let mut random = Random(1);
    assert_eq!(rows().count(), 22);
    for (algorithm, Constraint { measure, relation, .. }) in rows() {
        let mut published = Published::new(algorithm);
        for _ in 0..1000 {
            random.case(measure, relation, 5).assert_sound(&mut published);
        }
        let cases = (0..400).map(|_| random.case(measure, relation, 3));
        assert!(cases.map(|case| case.assert_explained(&mut published)).sum::<usize>() > 400);
    }
}

#[test]
fn the_limits_are_borne() {
    for (algorithm, constraint) in rows() {
        assert_bears_limits(&mut Published::new(algorithm), constraint);
    }
    // The least spread here is past `i64`, and the intermediate values are near the end of `i128`.
    let mut case = largest_case(Constraint::new(Measure::Spread).with_scale(MAX_SCALE));
    case.store.sum = Interval::fixed(1);
    for algorithm in [Algorithm::Rational, Algorithm::Relaxation, Algorithm::Chop] {
        assert!(run(algorithm, &case).is_none());
    }
    let n = MAX_VARIABLES as i128;
    case.store.sum = Interval::fixed(0);
    assert_eq!(spread_chop::least(&case.store, 1), i128::from(MAX_VALUE).pow(2) / n * (n - 2));
    let case = largest_case(Constraint::new(Measure::Gini).with_scale(MAX_SCALE));
    let least = MAX_SCALE / 2 - MAX_SCALE / n as i64;
    assert_eq!(run(Algorithm::Chop, &case).unwrap().cost.lo, least);
}

#[test]
fn the_rational_deviation_filter_is_bound_consistent_on_an_integer_mean() {
    for case in fixed_sum_cases(Measure::Deviation) {
        let rational = run(Algorithm::Rational, &case);
        assert!(within(&rational, &run(Algorithm::Decomposition, &case)), "{case:?}");
        if case.store.sum.lo % case.store.lo.len() as i64 == 0 {
            assert!(within(&rational, &case.hull()), "{case:?}");
        }
    }
}

/// The two sums of the decomposition, a value at a time, for a fixed sum.
fn decomposed(mut store: Store) -> Option<Store> {
    let (n, sum) = (store.lo.len() as i128, store.sum_ends().0);
    loop {
        store.enforce_sum()?;
        let nearest = |(lo, hi): (i128, i128)| (sum.clamp(n * lo, n * hi) - sum).abs();
        let least: i128 = store.all_ends().map(nearest).sum();
        store.raise(Var::Cost, least).then_some(())?;
        let spare = i128::from(store.cost.hi) - least;
        let too_far = store.all_ends().enumerate().find_map(|(i, (lo, hi))| {
            let far = |value| i128::from(nearest((value, value)) > nearest((lo, hi)) + spare);
            (far(lo) + far(hi) > 0).then(|| (i, lo + far(lo), hi - far(hi)))
        });
        let Some((i, lo, hi)) = too_far else { return Some(store) };
        store.limit(Var::X(i), lo, hi).then_some(())?;
    }
}

/// The fixpoint of `propagator`, which must take few rounds.
fn fixpoint(propagator: &mut Propagator, case: &Case) -> Option<Store> {
    let mut store = case.store.clone();
    for _ in 0..100 {
        let after = propagator.propagate(store.view()).unwrap().narrowed()?;
        if after == store.view() {
            return Some(store);
        }
        store.load(after);
    }
    panic!("no fixpoint: {case:?}");
}

#[test]
fn the_decomposition_has_the_fixpoint_of_its_two_sums() {
    let deviation = Constraint::new(Measure::Deviation);
    let mut propagator = Propagator::with_algorithm(deviation, Algorithm::Decomposition).unwrap();
    // With x0 far below the mean, x1 and x2 push each other apart by a unit a round.
    let far = MAX_VALUE / 2;
    let (lo, hi) = ([-far, 0, 0], [-far, far, far]);
    let creeping =
        Case::new(deviation, Bounds::new(&lo, &hi).with_sum(0, 0).with_cost(0, 6 * far - 1));
    assert!(fixpoint(&mut propagator, &creeping).is_none());
    for case in fixed_sum_cases(Measure::Deviation) {
        let (ours, plain) = (fixpoint(&mut propagator, &case), decomposed(case.store.clone()));
        assert_eq!(ours.as_ref().map(Store::view), plain.as_ref().map(Store::view), "{case:?}");
    }
}

#[test]
fn repeated_calls_do_not_step_through_wide_domains() {
    let mut random = Random(8);
    let ours = Measure::ALL.iter().filter(|measure| measure.is_numeric()).flat_map(|&measure| {
        let both = [Relation::Equal, Relation::AtLeast];
        both.map(|relation| {
            (Algorithm::Strongest, Constraint::new(measure).with_relation(relation))
        })
    });
    for (algorithm, constraint) in rows().chain(ours) {
        let mut propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
        let mut extremes = Propagator::new(constraint.with_relation(Relation::Equal)).unwrap();
        for round in 0..600 {
            let (mut case, _) = random.large_case(constraint, 2 + round % 4);
            let free = case.store.view().with_cost(i64::MIN, i64::MAX);
            let Some(after) = extremes.propagate(free).unwrap().narrowed() else { continue };
            let cost = [after.cost.lo, after.cost.hi, case.store.cost.lo][round % 3];
            case.store.cost = Interval::fixed(cost.saturating_add(random.between(-3, 3)));
            fixpoint(&mut propagator, &case);
        }
    }
}

#[test]
fn the_constant_bound_is_exact_when_every_domain_spans_the_mean() {
    let (lo, hi) = ([-3; 5], [3; 5]);
    for sum in -9..=9 {
        let case = Case::new(
            Constraint::new(Measure::Deviation),
            Bounds::new(&lo, &hi).with_sum(sum, sum),
        );
        assert_eq!(run(Algorithm::ConstantBound, &case).unwrap().cost, case.hull().unwrap().cost);
    }
}

/// ⌈n·Σx² − S²⌉ at its least over the rationals, by trying each level with a denominator up to n.
fn least_rational_spread(store: &Store) -> Option<i128> {
    let (n, sum) = (store.lo.len() as i128, store.sum_ends().0);
    let unit = (1..=n).product::<i128>();
    let (least, most) = (*store.lo.iter().min()?, *store.hi.iter().max()?);
    (i128::from(least) * unit..=i128::from(most) * unit).find_map(|level| {
        let x = || store.all_ends().map(|(lo, hi)| level.clamp(lo * unit, hi * unit));
        let scaled = n * x().map(|v| v * v).sum::<i128>() - (sum * unit).pow(2);
        (x().sum::<i128>() == sum * unit).then(|| crate::arith::ceil_div(scaled, unit * unit))
    })
}

#[test]
fn the_rational_spread_filter_keeps_only_values_with_a_rational_support() {
    for case in fixed_sum_cases(Measure::Spread) {
        let rational = run(Algorithm::Rational, &case);
        assert!(within(&rational, &run(Algorithm::Relaxation, &case)), "{case:?}");
        let Some(after) = rational else { continue };
        let n = case.store.lo.len();
        let scale = i128::from(case.constraint.scale_for(n));
        let cost = |store: &Store| scale * least_rational_spread(store).unwrap() / (n * n) as i128;
        assert!(cost(&case.store) <= after.cost.lo.into(), "{case:?}");
        for (i, value) in (0..n).flat_map(|i| [(i, after.lo[i]), (i, after.hi[i])]) {
            let mut fixed = case.store.clone();
            (fixed.lo[i], fixed.hi[i]) = (value, value);
            assert!(cost(&fixed) <= after.cost.hi.into(), "x{i} = {value} in {case:?}");
        }
    }
}

#[test]
fn the_spread_chop_finds_the_least_of_the_papers_bound() {
    let mut random = Random(6);
    for _ in 0..3000 {
        let mut case = random.case(Measure::Spread, Relation::AtMost, 5);
        let (store, scale) = (&mut case.store, case.constraint.scale.unwrap_or(100));
        if store.bound_sum().is_some() {
            let (n, (least_sum, most_sum)) = (store.lo.len() as i128, store.sum_ends());
            let squares = |sum: i128| -> i128 {
                store.all_ends().map(|(lo, hi)| (sum.clamp(n * lo, n * hi) - sum).pow(2)).sum()
            };
            let least = (least_sum..=most_sum).map(squares).min().unwrap();
            assert_eq!(spread_chop::least(store, scale), i128::from(scale) * least / n.pow(3));
        }
    }
}

#[test]
fn the_gini_chop_is_exact_and_explained_when_the_sum_is_free() {
    let (mut random, mut published) = (Random(7), Published::new(Algorithm::Chop));
    for round in 0..4000 {
        let mut case = random.case(Measure::Gini, Relation::AtMost, 4 + round % 2);
        (case.store.sum, case.store.cost) = (Interval::ANY, Interval::ANY);
        let (after, hull) = case.assert_sound(&mut published);
        assert_eq!(after.map(|store| store.cost), hull.map(|store| store.cost), "{case:?}");
        if round % 16 == 0 {
            case.assert_explained(&mut published);
        }
    }
}

/// The explanation of the cost's lower bound, as text.
fn reason(algorithm: Algorithm, constraint: Constraint, bounds: Bounds<'_>) -> String {
    let all = Case::new(constraint, bounds).explanations(&mut Published::new(algorithm));
    let (then, premises) = &all[0];
    let premises: Vec<_> = premises.iter().map(Literal::to_string).collect();
    format!("{} => {}", premises.join(", "), then.unwrap())
}

#[test]
fn example_6_of_ek_et_al_has_its_published_explanation() {
    let bounds = Bounds::new(&[0, 0, 2, 4], &[0, 4, 3, 6]).with_sum(6, 10).with_cost(0, 400);
    let spread = Constraint::new(Measure::Spread).with_scale(100);
    assert_eq!(reason(Algorithm::Chop, spread, bounds), "x0 <= 0, x3 >= 4 => cost >= 200");
    assert_eq!(reason(Algorithm::ChopTrivial, spread, bounds).matches(',').count(), 9);
    assert_eq!(run(Algorithm::CheckOnly, &Case::new(spread, bounds)).unwrap().cost.lo, 0);
}

#[test]
fn the_repair_adds_the_lower_bound_on_the_plateau() {
    let bounds = Bounds::new(&[1, 1, 3, 4], &[2, 2, 3, 4]);
    assert_eq!(
        reason(Algorithm::Chop, Constraint::new(Measure::Gini).with_scale(1000), bounds),
        "x0 <= 2, x1 <= 2, x2 <= 3, x2 >= 3, x3 <= 4, x3 >= 4 => cost >= 159"
    );
}

#[test]
fn example_4_of_the_deviation_paper_is_filtered_as_printed() {
    let bounds = Bounds::new(&[8, 4, 1, 3], &[10, 7, 5, 4]).with_sum(20, 20).with_cost(0, 28);
    let after = run(Algorithm::Rational, &Case::new(Constraint::new(Measure::Deviation), bounds));
    let printed = Bounds::new(&[8, 4, 3, 3], &[8, 5, 5, 4]).with_sum(20, 20).with_cost(24, 28);
    assert_eq!(after.unwrap().view(), printed);
}

#[test]
fn the_step_divides_every_deviation() {
    for n in 1..=5 {
        let (lo, hi) = (vec![-3; n], vec![3; n]);
        let case = Case::new(Constraint::new(Measure::Deviation), Bounds::new(&lo, &hi));
        case.solutions(|x, sum, cost| assert_eq!(cost.lo % deviation_step(n, sum), 0, "{x:?}"));
    }
    assert_eq!((deviation_step(0, i64::MIN), deviation_step(usize::MAX, 0)), (2, i64::MAX));
}

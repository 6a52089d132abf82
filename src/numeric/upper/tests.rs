use super::*;
use crate::numeric::brute_force::{
    Case, Random, assert_bears_limits, filter, largest_case, within,
};
use crate::{Interval, MAX_SCALE, MAX_VALUE, MAX_VARIABLES, Relation};

filter!(Upper);

fn constraints() -> impl Iterator<Item = Constraint> {
    let numeric = Measure::ALL.iter().filter(|measure| measure.is_numeric());
    numeric.map(|&measure| Constraint::new(measure).with_relation(Relation::AtLeast))
}

/// The papers' bound for a fixed sum: every variable at its farther end.
fn published_bound(case: &Case) -> Option<i128> {
    let (n, (sum, most_sum)) = (case.store.lo.len() as i128, case.store.sum_ends());
    let distances = case.store.all_ends().map(|(lo, hi)| (n * hi - sum).max(sum - n * lo));
    let scale = i128::from(case.constraint.scale_for(n as usize));
    match case.constraint.measure {
        _ if sum < most_sum => None,
        Measure::Deviation => Some(distances.sum()),
        Measure::Spread => Some(scale * distances.map(|d| d * d).sum::<i128>() / n.pow(3)),
        _ => None,
    }
}

#[test]
fn it_is_sound_and_exact_where_it_says() {
    let (mut random, mut upper) = (Random(1), Upper::new(Algorithm::Strongest));
    for Constraint { measure, .. } in constraints() {
        for _ in 0..4000 {
            let case = random.case(measure, Relation::AtLeast, 5);
            let (after, hull) = case.assert_sound(&mut upper);
            let ends = || case.store.all_ends();
            let fixed_sum = case.store.sum.lo == case.store.sum.hi;
            if ends().filter(|(lo, hi)| lo < hi).count() <= 1 + usize::from(fixed_sum) {
                assert!(within(&after, &hull), "{case:?} gave {after:?}, not {hull:?}");
            }
            let nested = ends().any(|a| ends().any(|b| a.0 < b.0 && b.1 < a.1));
            let most = |store: &Option<Store>| store.as_ref().map(|store| store.cost.hi);
            if matches!(measure, Measure::Range | Measure::MaxDeviation)
                || !nested && measure != Measure::OffMean
            {
                assert_eq!(most(&after), most(&hull), "{case:?}");
            }
            if let (Some(ours), Some(published)) = (most(&after), published_bound(&case)) {
                assert!(i128::from(ours) <= published, "{case:?}");
            }
        }
    }
}

#[test]
fn explanations_hold_on_wider_boxes() {
    let (mut random, mut upper) = (Random(2), Upper::new(Algorithm::Strongest));
    for Constraint { measure, .. } in constraints() {
        let cases = (0..700).map(|_| random.case(measure, Relation::AtLeast, 3));
        assert!(cases.map(|case| case.assert_explained(&mut upper)).sum::<usize>() > 700);
    }
}

#[test]
fn cost_only_is_sound_and_explained_and_leaves_x_alone() {
    let (mut random, mut upper) = (Random(3), Upper::new(Algorithm::CostOnly));
    for Constraint { measure, .. } in constraints() {
        for _ in 0..300 {
            let case = random.case(measure, Relation::AtLeast, 3);
            let (after, _) = case.assert_sound(&mut upper);
            assert!(
                after.is_none_or(|after| after.lo == case.store.lo && after.hi == case.store.hi)
            );
            case.assert_explained(&mut upper);
        }
    }
}

#[test]
fn the_only_witness_is_made_one() {
    let (lo, hi) = ([0, 0, 0, 0], [2, 2, 2, 20]);
    let bounds = Bounds::new(&lo, &hi).with_cost(15, 100);
    let least = |measure| {
        let constraint = Constraint::new(measure).with_relation(Relation::AtLeast);
        Case::new(constraint, bounds).run(&mut Upper::new(Algorithm::Strongest)).unwrap().lo[3]
    };
    assert_eq!(least(Measure::Range), 15);
    let bounds = bounds.with_cost(30, 100);
    let constraint = Constraint::new(Measure::MaxDeviation).with_relation(Relation::AtLeast);
    assert_eq!(
        Case::new(constraint, bounds).run(&mut Upper::new(Algorithm::Strongest)).unwrap().lo[3],
        10
    );
}

#[test]
fn the_limits_are_borne() {
    let (mut upper, n) = (Upper::new(Algorithm::Strongest), MAX_VARIABLES as i64);
    for mut constraint in constraints() {
        assert_bears_limits(&mut upper, constraint);
        let most = match constraint.measure {
            Measure::Range => 2 * MAX_VALUE,
            Measure::MaxDeviation => (n + 2) * MAX_VALUE,
            Measure::OffMean => n,
            Measure::Gini => MAX_SCALE / 2 + MAX_SCALE / n,
            _ => i64::MAX,
        };
        if matches!(constraint.measure, Measure::Spread | Measure::Gini) {
            constraint.scale = Some(MAX_SCALE);
        }
        let after = largest_case(constraint).run(&mut upper).unwrap();
        assert_eq!(after.cost, Interval::new(i64::MIN, most), "{constraint:?}");
    }
}

use super::*;
use crate::numeric::brute_force::{
    Case, Random, assert_bears_limits, filter, largest_case, within,
};
use crate::{MAX_VALUE, MAX_VARIABLES, Relation, Var};

filter!(Norms);

const MEASURES: [Measure; 3] = [Measure::Range, Measure::MaxDeviation, Measure::OffMean];

#[test]
fn each_has_its_claimed_strength() {
    let mut random = Random(1);
    for algorithm in [Algorithm::Strongest, Algorithm::CostOnly] {
        let mut norms = Norms::new(algorithm);
        for measure in MEASURES {
            let claim = claim(algorithm, measure).unwrap();
            for _ in 0..6000 {
                let case = random.case(measure, Relation::AtMost, 5);
                let (after, hull) = case.assert_sound(&mut norms);
                let fixed = case.store.sum.lo == case.store.sum.hi;
                let cost = |store: &Option<Store>| store.as_ref().map(|store| store.cost);
                match if fixed { claim.fixed_sum } else { claim.variable_sum } {
                    Strength::Bounds => assert!(within(&after, &hull), "{case:?}: {after:?}"),
                    Strength::Cost => assert_eq!(cost(&after), cost(&hull), "{case:?}"),
                    other => panic!("claims only {other}"),
                }
                if algorithm == Algorithm::Strongest {
                    assert_eq!(
                        after.map(|store| store.sum),
                        hull.map(|store| store.sum),
                        "{case:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn explanations_hold_on_wider_boxes() {
    let (mut random, mut norms) = (Random(2), Norms::new(Algorithm::Strongest));
    for measure in MEASURES {
        let cases = (0..1000).map(|_| random.case(measure, Relation::AtMost, 3));
        assert!(cases.map(|case| case.assert_explained(&mut norms)).sum::<usize>() > 1000);
    }
}

#[test]
fn explanations_of_a_window_have_no_needless_premise() {
    let (mut random, mut norms) = (Random(3), Norms::new(Algorithm::Strongest));
    for measure in [Measure::Range, Measure::MaxDeviation] {
        for _ in 0..150 {
            let case = random.case(measure, Relation::AtMost, 2);
            for (then, premises) in case.explanations(&mut norms) {
                for at in 0..premises.len() {
                    let fewer = [&premises[..at], &premises[at + 1..]].concat();
                    assert!(!case.implies(&fewer, then, 25), "{premises:?} => {then:?}");
                }
            }
        }
    }
}

#[test]
fn a_range_among_many_variables_has_two_premises() {
    let (lo, hi): (Vec<_>, Vec<_>) = (0..1000).map(|i| (i, i + 500)).unzip();
    let case = Case::new(Constraint::new(Measure::Range), Bounds::new(&lo, &hi));
    let (mut norms, mut premises) = (Norms::new(Algorithm::Strongest), Vec::new());
    let then = Some(Var::Cost.at_least(499));
    assert!(norms.explain(&case.constraint, case.store.view(), then, &mut premises));
    assert_eq!(premises, [Var::X(999).at_least(999), Var::X(0).at_most(500)]);
    premises.clear();
    let too_much = Some(Var::Cost.at_least(500));
    assert!(!norms.explain(&case.constraint, case.store.view(), too_much, &mut premises));
}

#[test]
fn the_limits_are_borne() {
    let (mut norms, n) = (Norms::new(Algorithm::Strongest), MAX_VARIABLES as i64);
    for (measure, least) in MEASURES.into_iter().zip([2 * MAX_VALUE, n * MAX_VALUE, n - 2]) {
        assert_bears_limits(&mut norms, Constraint::new(measure));
        let mut case = largest_case(Constraint::new(measure));
        case.store.sum = crate::Interval::fixed(0);
        assert_eq!(case.run(&mut norms).unwrap().cost.lo, least);
    }
}

//! `range`, `max_deviation` and `off_mean` under `at_most`.

use crate::{cases, explanations, is_refuted, round, small, tightest};
use equipoise::Algorithm::Strongest;
use equipoise::{Bounds, Constraint, Measure, Propagator, Var};
use equipoise_oracle::{Domain, Enumerate};

#[test]
fn off_mean_is_exact_on_a_variable_sum() {
    for case in cases(Constraint::new(Measure::OffMean), small(5), 4000) {
        assert_eq!(
            round(Strongest, &case).map(|left| left.sum),
            tightest(&case).map(|left| left.sum),
            "{case}"
        );
    }
}

#[test]
fn explanations_of_a_window_have_no_needless_premise() {
    for measure in [Measure::Range, Measure::MaxDeviation] {
        for case in cases(Constraint::new(measure), small(2).max_cost(20), 150) {
            for (then, premises) in explanations(Strongest, &case) {
                for at in 0..premises.len() {
                    let fewer = [&premises[..at], &premises[at + 1..]].concat();
                    assert!(
                        is_refuted(&Enumerate, &case, &Domain::range(-60, 60), &fewer, then),
                        "{premises:?} => {then:?} in {case}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_range_among_many_variables_has_two_premises() {
    let (lo, hi): (Vec<_>, Vec<_>) = (0..1000).map(|i| (i, i + 500)).unzip();
    let (mut range, mut premises) =
        (Propagator::new(Constraint::new(Measure::Range)).unwrap(), Vec::new());
    range.explain(Bounds::new(&lo, &hi), Some(Var::Cost.at_least(499)), &mut premises).unwrap();
    assert_eq!(premises, [Var::X(999).at_least(999), Var::X(0).at_most(500)]);
    assert!(
        range.explain(Bounds::new(&lo, &hi), Some(Var::Cost.at_least(500)), &mut premises).is_err()
    );
}

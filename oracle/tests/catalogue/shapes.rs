//! A propagator that is wrong on one shape of case alone is caught at the default settings.

use crate::{found, lenient, named};
use equipoise_oracle::{
    Answer, Case, Check, Constraint, Domain, Generator, Kind, Measure, Relation,
};

#[track_caller]
fn assert_caught(check: Check, shape: impl Fn(&Case) -> bool + Sync) {
    // The other cases are refused, which is quick.
    let report =
        check.run(|case: &Case| if shape(case) { Answer::fail() } else { Answer::unsupported() });
    assert!(found(&report) == [Kind::LostSolution] && report.findings[0].count >= 3, "{report}");
}

fn any(test: fn(&Domain) -> bool) -> impl Fn(&Case) -> bool {
    move |case| case.domains.x.iter().any(test)
}

fn kinds_of_constraint() -> Vec<Constraint> {
    let even = Constraint::predicate("even", 0..=40, |x| x.iter().sum::<i64>() % 2 == 0);
    let measures =
        [Measure::Spread, Measure::OffMean, Measure::Balance, Measure::BalanceStar].into_iter();
    let measures = measures.flat_map(|measure| {
        Relation::ALL.iter().map(move |&r| Constraint::new(measure).with_relation(r))
    });
    measures.chain([even, named("all_different"), named("int_lin_le")]).collect()
}

#[test]
fn a_hole_in_over_255_values() {
    for constraint in kinds_of_constraint() {
        assert_caught(
            Check::new(constraint),
            any(|domain| domain.has_holes() && domain.size() > 255),
        );
    }
}

#[test]
fn widths_of_20_to_300() {
    for constraint in kinds_of_constraint() {
        assert_caught(Check::new(constraint), any(|domain| (160..=250).contains(&domain.size())));
    }
}

#[test]
fn more_than_8_variables() {
    for constraint in kinds_of_constraint().into_iter().filter(|one| !one.measure.has_cost()) {
        assert_caught(Check::new(constraint), |case| case.domains.x.len() > 8);
    }
}

#[test]
fn several_aliased_pairs() {
    assert_caught(Check::new(Measure::Deviation), |case| case.same.len() > 1);
    let report = Check::new(named("sort")).cases(300).run(lenient);
    assert!(report.reached().any(|(name, count)| name == "several_variables_twice" && count > 0));
}

#[test]
fn a_weight_of_0() {
    let check = Check::new(Measure::BalanceStar).generator(Generator::default().with_weights());
    assert_caught(check, |case| {
        case.constraint.weights.iter().flatten().any(|&weight| weight == 0)
    });
}

#[test]
fn wide_domains_in_the_balance_family() {
    for measure in [Measure::Balance, Measure::BalanceStar] {
        assert_caught(Check::new(measure), any(|domain| domain.size() > 100_000));
    }
}

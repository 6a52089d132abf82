//! What `Balancing::post` narrows and what it refuses.

use equipoise::Error;
use equipoise_solver::huub::actions::IntInspectionActions;
use equipoise_solver::huub::model::Model;
use equipoise_solver::huub::solver::{Solver, Status};
use equipoise_solver::{Algorithm, Balancing, Constraint, Measure, PostError, Relation};

fn post(measure: Measure, change: impl Fn(Balancing) -> Balancing) -> Result<(), PostError> {
    let mut model = Model::default();
    let x = model.new_int_decisions(3, 1..=2);
    change(Balancing::new(Constraint::new(measure), x, 0)).post(&mut model)
}

#[test]
fn arguments_that_do_not_fit_the_measure_are_refused() {
    let unexpected = |measure, argument| Err(PostError::Unexpected { measure, argument });
    assert_eq!(post(Measure::Balance, |b| b.with_sum(3)), unexpected(Measure::Balance, "sum"));
    assert_eq!(post(Measure::Gini, |b| b.over([1])), unexpected(Measure::Gini, "set of values"));
    assert_eq!(
        post(Measure::Range, |b| b.with_weights([1])),
        unexpected(Measure::Range, "weights")
    );
    assert_eq!(post(Measure::BalanceStar, |b| b), Err(PostError::MissingValues));
    assert!(matches!(
        post(Measure::BalanceStar, |b| b.over([1, 2]).with_weights([1])),
        Err(PostError::Invalid(Error::LengthMismatch { .. }))
    ));
    assert!(matches!(
        post(Measure::Balance, |b| b.with_algorithm(Algorithm::CostOnly)),
        Err(PostError::Invalid(Error::Unsupported { .. }))
    ));
}

#[test]
fn a_constraint_without_solutions_says_so() {
    assert_eq!(post(Measure::Deviation, |b| b.with_sum(4)), Err(PostError::Unsatisfiable));
    assert_eq!(post(Measure::BalanceStar, |b| b.over([])), Err(PostError::Unsatisfiable));
}

#[test]
fn an_unbounded_variable_is_past_the_limit() {
    let mut model = Model::default();
    let x = model.new_int_decision(i64::MIN..=i64::MAX);
    let posted = Balancing::new(Constraint::new(Measure::Spread), [x, x], 0).post(&mut model);
    assert!(matches!(posted, Err(PostError::Invalid(Error::ValueOutOfRange { index: 0, .. }))));
}

#[test]
fn posting_narrows_the_model() {
    let mut model = Model::default();
    let (x, cost) = (model.new_int_decisions(10, -5..=5), model.new_int_decision(0..=42));
    let deviation = Balancing::new(Constraint::new(Measure::Deviation), x.clone(), cost);
    deviation.with_sum(7).post(&mut model).unwrap();
    assert_eq!((x[0].bounds(&model), cost.bounds(&model)), ((0, 1), (42, 42)));
}

#[test]
fn wide_domains_are_never_listed() {
    for measure in [Measure::Balance, Measure::BalanceStar, Measure::Deviation] {
        let mut model = Model::default();
        let (x, cost) = (model.new_int_decisions(3, 0..=1 << 39), model.new_int_decision(1..=4));
        let constraint = Constraint::new(measure).with_relation(Relation::Equal);
        let mut balancing = Balancing::new(constraint, x, cost);
        if measure == Measure::BalanceStar {
            balancing = balancing.over([0, 1 << 39]);
        }
        balancing.post(&mut model).unwrap();
        let (mut solver, _): (Solver, _) = model.lower().to_solver().unwrap();
        assert_eq!(solver.solve().satisfy(), Status::Satisfied, "{measure}");
    }
}

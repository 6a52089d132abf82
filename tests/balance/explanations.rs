//! That explanations are short. `tests/suite` checks that they are valid.

use crate::model::{Listed, Model, Random};
use equipoise::Relation::{AtLeast, AtMost, Equal};
use equipoise::balance::{Domains, Propagator};
use equipoise::{Algorithm, Error, Interval, Literal, MAX_VALUE, Var};

fn explain(propagator: &mut Propagator, before: &Domains, conclusion: Option<Literal>) -> String {
    let mut premises = Vec::new();
    propagator.explain(before, conclusion, &mut premises).unwrap();
    premises.iter().map(Literal::to_string).collect::<Vec<_>>().join(", ")
}

fn reason(model: &Model, x: &[&[i64]], cost: &[i64], conclusion: Option<Literal>) -> String {
    let before = Listed::new(x, cost).domains();
    explain(&mut model.propagator(Algorithm::Strongest), &before, conclusion)
}

#[test]
fn a_hall_set_names_only_its_variables() {
    let x: &[&[i64]] = &[&[1, 2], &[1, 2], &[2, 3, 4, 5], &[1, 3, 5], &[3, 4]];
    let reason = reason(&Model::star(AtMost, 1..=5), x, &[0], Some(Var::X(2).at_least(3)));
    assert_eq!(reason, "x0 <= 2, x1 <= 2, cost <= 1");
}

#[test]
fn an_unstable_set_names_only_its_values() {
    let x: &[&[i64]] = &[&[1, 3], &[1, 3], &[1, 3], &[1, 3], &[1, 2, 3]];
    let reason = reason(&Model::star(AtMost, 1..=3), x, &[2], Some(Var::X(4).equals(2)));
    assert_eq!(reason, "x0 != 2, x1 != 2, x2 != 2, x3 != 2, cost <= 2");
}

#[test]
fn values_outside_over_are_not_mentioned() {
    let (model, far) = (Model::star(AtMost, [-MAX_VALUE, 0, MAX_VALUE]), MAX_VALUE);
    let x: &[&[i64]] = &[&[-far, far], &[-far, far], &[-far, far]];
    assert_eq!(reason(&model, x, &[1], None), "x0 != 0, x1 != 0, x2 != 0, cost <= 1");
}

#[test]
fn what_counting_alone_shows_has_no_premise() {
    let x: &[&[i64]] = &[&[1], &[1, 2], &[2, 3]];
    let (even, uneven) = (Model::star(Equal, 1..=3), Model::star(AtMost, 1..=4));
    assert_eq!(reason(&even, x, &[0, 1, 2], Some(Var::Cost.differs_from(1))), "");
    assert_eq!(reason(&uneven, x, &[0, 1, 2], Some(Var::Cost.at_least(1))), "");
}

#[test]
fn a_whole_weight_is_explained_by_the_value_that_it_overfills() {
    let model = Model { weights: Some(vec![4, 3, 1, 1, 1, 1, 1]), ..Model::star(AtMost, 1..=3) };
    let all = &[1, 2, 3];
    let x: &[&[i64]] = &[&[2], all, &[1, 3], all, all, all, &[1]];
    assert_eq!(reason(&model, x, &[2], Some(Var::X(1).differs_from(2))), "x0 = 2, cost <= 4");
}

#[test]
fn balance_frees_the_variables_that_do_not_matter() {
    let x: &[&[i64]] = &[&[7, 8], &[1], &[1], &[1], &[2, 3]];
    let conclusion = Some(Var::Cost.at_least(1));
    assert_eq!(reason(&Model::used(AtMost), x, &[0, 1], conclusion), "x2 = 1, x3 = 1, x4 >= 2");
    let x: &[&[i64]] = &[&[1], &[2], &[3], &[1, 2, 3]];
    let reason = reason(&Model::used(AtLeast), x, &[2], None);
    assert_eq!(reason, "x0 <= 1, x1 = 2, x2 >= 3, cost >= 2");
}

#[test]
fn a_wide_hole_must_be_in_the_root() {
    let before = Listed::new(&[&[0], &[MAX_VALUE], &[0, MAX_VALUE]], &[0]).domains();
    let mut propagator = Model::used(AtMost).propagator(Algorithm::Strongest);
    let error = Error::WideHole { var: Var::X(2), hole: Interval::new(1, MAX_VALUE - 1) };
    assert_eq!(propagator.explain(&before, None, &mut Vec::new()), Err(error));
    let root = Listed::new(&[&[0, MAX_VALUE][..]; 3], &[0, 1]).domains();
    let reason = explain(&mut propagator.with_root(&root), &before, None);
    assert_eq!(reason, "x0 <= 999999999999, x1 >= 1, cost <= 0");
}

#[test]
fn earlier_calls_do_not_change_an_explanation() {
    let model = Model::star(AtMost, 0..=4);
    let (mut used, mut explained) = (model.propagator(Algorithm::Strongest), 0);
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let x = (0..10).map(|_| random.domain(0, 4)).collect();
        let before = Listed { x, cost: vec![random.between(0, 2)] }.domains();
        let conclusion =
            used.propagate(&before).unwrap().narrowed().map(|after| after.changes(&before).next());
        if conclusion != Some(None) {
            let fresh =
                explain(&mut model.propagator(Algorithm::Strongest), &before, conclusion.flatten());
            assert_eq!(explain(&mut used, &before, conclusion.flatten()), fresh);
            explained += 1;
        }
    }
    assert!(explained > 100);
}

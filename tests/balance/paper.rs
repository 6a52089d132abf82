//! The examples of Bessiere et al. (2014), and the order of strength of its decompositions.

use crate::model::{Listed, Model, Random, is_within, propagate};
use equipoise::Algorithm::{self, Cardinality, Implied, ImpliedPlus, SpecialCases, Strongest};
use equipoise::Relation::{self, AtMost, Equal};

fn run(model: &Model, algorithm: Algorithm, domains: &Listed) -> Option<Listed> {
    propagate(&mut model.propagator(algorithm), domains)
}

fn example_2() -> Listed {
    Listed::new(&[&[1], &[1], &[1, 2, 3], &[1, 3, 4], &[1, 3, 4]], &[0, 1, 2])
}

#[test]
fn example_1_fails_by_the_decomposition() {
    let domains = Listed::new(&[&[1, 6], &[2, 5], &[3, 4]], &[1]);
    assert_eq!(run(&Model::used(Equal), Cardinality, &domains), None);
}

#[test]
fn example_2_needs_the_implied_constraints() {
    let (model, domains) = (Model::star(AtMost, 1..=4), example_2());
    assert_eq!(run(&model, Cardinality, &domains).unwrap().x, domains.x);
    assert_eq!(run(&model, Implied, &domains), model.tightest(&domains));
}

/// Section 4.1 goes on to fix the third variable to 2, by putting the least cost into constraint
/// 4.2 where the greatest belongs.
#[test]
fn example_2_does_not_fix_its_third_variable() {
    for relation in [AtMost, Equal] {
        let model = Model::star(relation, 1..=4);
        assert_eq!(model.definition().measure_of(&[1, 1, 3, 3, 4]), Some(2));
        assert_eq!(run(&model, Implied, &example_2()).unwrap().x[2], [2, 3]);
    }
}

#[test]
fn example_3_needs_the_flow() {
    let (model, mut domains) = (Model::star(AtMost, 1..=4), example_2());
    domains.x.push(vec![1, 3, 4]);
    assert_eq!(run(&model, ImpliedPlus, &domains).unwrap().x[2], [1, 2, 3]);
    assert_eq!(run(&model, Strongest, &domains).unwrap().x[2], [2, 3]);
}

#[test]
fn example_4_needs_the_stronger_implied_constraints() {
    let (model, free) = (Model::star(Equal, 1..=7), &[4, 5, 6, 7]);
    let domains = Listed::new(&[&[1], &[1], &[2], &[2], &[3], &[3], free, free, free], &[1, 2]);
    assert_eq!(run(&model, Cardinality, &domains).unwrap().cost, [1, 2]);
    assert_eq!(run(&model, Implied, &domains).unwrap().cost, [1, 2]);
    assert_eq!(run(&model, ImpliedPlus, &domains).unwrap().cost, [2]);
}

#[test]
fn constraint_4_5_is_about_the_measure_and_not_the_cost() {
    let domains = Listed::new(&[&[1, 2, 3][..]; 3], &[1]);
    assert_eq!(run(&Model::star(Equal, 1..=3), Implied, &domains), None);
    assert_eq!(run(&Model::star(AtMost, 1..=3), Implied, &domains), Some(domains));
}

#[test]
fn each_decomposition_is_stronger_than_the_one_before() {
    let pairs = [(Cardinality, Implied), (Implied, ImpliedPlus), (Implied, SpecialCases)];
    for (weaker, stronger) in pairs {
        let mut strictly = 0;
        for (seed, &relation) in (0..1500).zip(Relation::ALL.iter().cycle()) {
            let random = &mut Random::new(seed);
            let (n, top) = (random.between(1, 12), random.between(1, 5));
            let x = (0..n).map(|_| random.domain(0, top)).collect();
            let (model, domains) =
                (Model::star(relation, 0..=top), Listed { x, cost: random.domain(0, 5) });
            let (weak, strong) = (run(&model, weaker, &domains), run(&model, stronger, &domains));
            assert!(is_within(strong.as_ref(), weak.as_ref()), "{stronger} {model:?} {domains:?}");
            strictly += usize::from(weak != strong);
        }
        assert!(strictly > 0, "{stronger} never beat {weaker}");
    }
}

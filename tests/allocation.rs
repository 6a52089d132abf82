//! Once warm, the propagators neither propagate nor explain by allocating.

#[path = "../benches/common/mod.rs"]
mod common;

use common::{Input, MEASURES, Sum, constraint, inputs};
use equipoise::{Algorithm, Constraint, Interval, Literal, Measure, Propagator, Var, balance};

/// Propagates, explains the last change, and returns whether there was one.
fn call(propagator: &mut Propagator, input: &Input, premises: &mut Vec<Literal>) -> bool {
    let after = propagator.propagate(input.bounds()).unwrap().narrowed().unwrap();
    let change = after.changes(input.bounds()).last();
    change.is_some() && propagator.explain(input.bounds(), change, premises).is_ok()
}

#[test]
fn calls_on_new_bounds_do_not_allocate_once_warm() {
    for constraint in MEASURES.map(constraint) {
        for algorithm in [Algorithm::Strongest, Algorithm::CostOnly] {
            for (n, sum) in
                [(10, Sum::Fixed), (10, Sum::Variable), (300, Sum::Fixed), (300, Sum::Variable)]
            {
                let inputs = inputs(n, 1000, sum, Some(constraint));
                let mut propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
                let mut premises = Vec::with_capacity(2 * n + 3);
                let mut run = |inputs: &[Input]| {
                    let mut explained = 0;
                    let calls = || {
                        explained = inputs
                            .iter()
                            .filter(|i| call(&mut propagator, i, &mut premises))
                            .count()
                    };
                    (allocation_counter::measure(calls).count_total, explained)
                };
                let (first, later) = (run(&inputs[..4]), run(&inputs[4..]));
                assert!(first.0 > 0 && later.1 > 20, "{constraint:?}: {first:?} {later:?}");
                assert_eq!(later.0, 0, "{constraint:?} {algorithm} with {n} variables");
            }
        }
    }
}

#[test]
fn balance_star_does_not_allocate_on_domains_like_those_it_has_seen() {
    let constraint = Constraint::new(Measure::BalanceStar);
    let mut propagator = balance::Propagator::new(constraint, &[0, 1, 2, 3]).unwrap();
    // The first two variables use up one value, which the others must then leave.
    let crowded = |value| {
        let mut domains = balance::Domains::new();
        (0..2).for_each(|_| domains.push_values([value]));
        (0..6).for_each(|_| domains.push_values(0..4));
        domains.set_cost([Interval::fixed(0)]);
        domains
    };
    let mut premises = Vec::with_capacity(40);
    let allocations = [1, 2, 1, 2].map(crowded).map(|before| {
        let calls = || {
            let after = propagator.propagate(&before).unwrap().narrowed().unwrap();
            let change = after.changes(&before).last();
            assert_eq!(change, Some(Var::X(7).differs_from(before.x(0)[0].lo)));
            propagator.explain(&before, change, &mut premises).unwrap();
        };
        allocation_counter::measure(calls).count_total
    });
    assert!(allocations[0] > 0);
    assert_eq!(allocations[2..], [0, 0]);
}

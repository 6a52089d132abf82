//! Cases beyond enumeration.

use crate::model::{Listed, Model, Random, propagate};
use equipoise::Relation::{self, AtLeast, AtMost, Equal};
use equipoise::balance::Domains;
use equipoise::{Algorithm, Interval, MAX_VALUE, Var};
use std::collections::BTreeSet;

/// Past 64 values, other code finds the components. A value must stay exactly when fixing it does
/// not fail, which takes only the flow.
#[test]
fn many_values_agree_with_shaving() {
    let mut pruned = 0;
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let (m, slack) = (62 + seed as i64 % 6, seed as i64 / 6 % 2);
        // The lower half of the values is a Hall set, with three variables for each value.
        let homes = (0..m).chain(0..m / 2).chain(0..m / 2);
        let x = homes.map(|home| {
            let reach = if random.between(0, 40) == 0 { m } else { 2 };
            let last = if home < m / 2 { m / 2 - 1 } else { m - 1 };
            let mut values = random.domain((home - reach).max(0), (home + reach).min(last));
            values.push(home);
            values
        });
        let mut before = Listed::of(&Listed { x: x.collect(), cost: (0..m).collect() }.domains());
        let model = Model::star(AtMost, 0..m);
        let mut propagator = model.propagator(Algorithm::Strongest);
        before.cost = vec![propagate(&mut propagator, &before).unwrap().cost[0] + slack];
        let after = propagate(&mut propagator, &before).unwrap();
        pruned += usize::from(after != before);
        for (index, values) in before.x.iter().enumerate() {
            let mut fixed = before.domains();
            for value in values {
                fixed.set(index, [Interval::fixed(*value)]);
                let supported = propagator.propagate(&fixed).unwrap().narrowed().is_some();
                assert_eq!(after.x[index].contains(value), supported, "seed {seed}");
            }
        }
    }
    assert!(pruned > 12);
}

/// The measures of all assignments, by way of the counts that they can have.
fn measures(model: &Model, x: &[Vec<i64>], values: usize) -> BTreeSet<i64> {
    let mut states = BTreeSet::from([[0i8; 4]]);
    for domain in x {
        let successors = |counts: [i8; 4]| {
            domain
                .iter()
                .map(move |&v| std::array::from_fn(|at| counts[at] + i8::from(at as i64 == v)))
        };
        states = states.into_iter().flat_map(successors).collect();
    }
    let measure = |counts: [i8; 4]| {
        let counted = counts[..values].iter().filter(|&&count| count > 0 || model.over.is_some());
        i64::from(counted.clone().max().unwrap() - counted.min().unwrap())
    };
    states.into_iter().map(measure).collect()
}

#[test]
fn many_variables_of_few_values_agree_with_counting() {
    let mut pruned = 0;
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let (n, top) = (random.between(10, 24), random.between(1, 3));
        let model = if seed % 3 == 0 { Model::used(Equal) } else { Model::star(Equal, 0..=top) };
        // Few kinds of domain make for more structure, and fewer cases to count.
        let kinds: Vec<_> = (0..random.between(2, 6)).map(|_| random.domain(0, top)).collect();
        let mut pick = || kinds[random.between(0, kinds.len() as i64 - 1) as usize].clone();
        let x: Vec<_> = (0..n).map(|_| pick()).collect();
        let count = |x: &[Vec<i64>]| measures(&model, x, top as usize + 1);
        let mut propagator = model.propagator(Algorithm::Strongest);
        let mut before = Listed { x: x.clone(), cost: (0..=n).collect() };
        let all = propagate(&mut propagator, &before).unwrap().cost;
        assert_eq!(all, Vec::from_iter(count(&x)), "seed {seed}");
        let mut supports = Vec::new();
        for kind in &kinds {
            let Some(index) = x.iter().position(|domain| domain == kind) else { continue };
            for &value in kind {
                let mut fixed = x.clone();
                fixed[index] = vec![value];
                supports.push((index, value, count(&fixed)));
            }
        }
        for &cost in &all {
            before.cost = vec![cost];
            let after = propagate(&mut propagator, &before).unwrap();
            pruned += usize::from(after != before);
            for (index, value, measures) in &supports {
                assert_eq!(
                    after.x[*index].contains(value),
                    measures.contains(&cost),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(pruned > 100);
}

/// The values that no variable is fixed to are too rare, and there are more than could be tried one
/// by one.
#[test]
fn rare_values_are_explained_together() {
    let mut before = Domains::new();
    (0..60).for_each(|i| before.push_values([i % 3]));
    (0..2).for_each(|_| before.push([Interval::new(0, MAX_VALUE)]));
    before.set_cost([Interval::fixed(1)]);
    let (mut propagator, mut premises) =
        (Model::used(AtMost).propagator(Algorithm::Strongest), Vec::new());
    propagator.explain(&before, Some(Var::X(61).at_most(2)), &mut premises).unwrap();
    // Four variables on one value are two more than the last two can be on another.
    let crowd = (0..4).map(|i| Var::X(3 * i + 2).equals(2));
    let others = (0..60).filter(|i| i % 3 < 2 || *i > 11).map(|i| Var::X(i).at_most(2));
    let mut expected: Vec<_> =
        crowd.chain(others).chain([Var::X(61).at_most(MAX_VALUE), Var::Cost.at_most(1)]).collect();
    expected.sort_by_key(|premise| premise.var);
    assert_eq!(premises, expected);
}

/// `balance` is within a limit exactly when `balance_star` is over some set of values.
#[test]
fn reasons_for_several_values_hold_over_every_set_of_values() {
    let (top, mut explained, mut premises) = (6, 0, Vec::new());
    let set = |bits: i64| (0..=top).filter(move |value| bits >> value & 1 == 1);
    let mut stars: Vec<_> = (1..2 << top)
        .map(|bits| Model::star(AtMost, set(bits)).propagator(Algorithm::Strongest))
        .collect();
    for seed in 0..100 {
        let random = &mut Random::new(seed);
        let (n, common, free) =
            (random.between(33, 40), random.between(1, 3), random.between(2, 30));
        let x = (0..n).map(|i| {
            let others = if i < free { random.domain(0, top - 1) } else { vec![] };
            others.into_iter().chain([i % common]).collect()
        });
        let mut before = Listed { x: x.collect(), cost: (0..=n).collect() };
        let mut propagator = Model::used(AtMost).propagator(Algorithm::Strongest);
        let least = propagate(&mut propagator, &before).unwrap().cost[0];
        before.cost = vec![least + random.between(0, 8)];
        let before = before.domains();
        let Some(after) = propagator.propagate(&before).unwrap().narrowed() else { continue };
        for change in Vec::from_iter(after.changes(&before)) {
            propagator.explain(&before, Some(change), &mut premises).unwrap();
            assert!(premises.iter().all(|&premise| before.entails(premise)), "seed {seed}");
            let all = Listed { x: vec![(0..=top).collect(); n as usize], cost: (0..=n).collect() };
            let mut rest = all.domains();
            if premises.iter().copied().chain(change.negated()).all(|it| rest.assume(it)) {
                let mut answers = stars.iter_mut().map(|star| star.propagate(&rest).unwrap());
                assert!(answers.all(|it| it.narrowed().is_none()), "seed {seed}: {change}");
                explained += 1;
            }
        }
    }
    assert!(explained > 300, "{explained}");
}

const MANY: i64 = 100_000;

/// Each variable pushes the next along, so paths are as long as they can be.
#[test]
fn a_long_chain_does_not_overflow_the_stack() {
    let mut before = Domains::new();
    (0..MANY - 1).for_each(|value| before.push([Interval::new(value, value + 1)]));
    before.push_values([0]);
    before.set_cost([Interval::fixed(0)]);
    let mut propagator = Model::star(AtMost, 0..MANY).propagator(Algorithm::Strongest);
    let after = propagator.propagate(&before).unwrap().narrowed().unwrap();
    assert!((0..MANY - 1).all(|value| after.x(value as usize) == [Interval::fixed(value + 1)]));
    let mut premises = Vec::new();
    propagator.explain(&before, Some(Var::X(1).at_least(2)), &mut premises).unwrap();
    assert_eq!(premises.len(), 3);
}

#[test]
fn many_wide_domains_are_not_listed() {
    let mut before = Domains::new();
    (0..MANY).for_each(|_| before.push([Interval::new(0, MAX_VALUE)]));
    for &relation in Relation::ALL {
        let mut propagator = Model::star(relation, 0..MANY).propagator(Algorithm::Strongest);
        let after = propagator.propagate(&before).unwrap().narrowed().unwrap();
        assert_eq!(after.x(0), [Interval::new(0, MANY - 1)]);
        let costs: &[Interval] = match relation {
            AtMost => &[Interval::new(0, i64::MAX)],
            Equal => &[Interval::fixed(0), Interval::new(2, MANY)],
            AtLeast => &[Interval::new(i64::MIN, MANY)],
        };
        assert_eq!(after.cost(), costs);
        let mut propagator = Model::used(relation).propagator(Algorithm::Strongest);
        let after = propagator.propagate(&before).unwrap().narrowed().unwrap();
        assert_eq!(after.x(0), before.x(0));
        assert_eq!(after.cost()[0].hi, if relation == AtMost { i64::MAX } else { MANY - 2 });
    }
}

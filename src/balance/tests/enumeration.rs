//! Every algorithm against enumeration, on random dives.

use super::case::{Listed, Model, Random, is_within, propagate};
use crate::balance::Propagator;
use crate::{Algorithm, Literal, Relation, Strength};

/// The size of the cases of one run, and whether their explanations are checked.
#[derive(Clone, Copy)]
struct Size {
    dives: u64,
    variables: i64,
    top: i64,
    explain: bool,
}

const SMALL: Size = Size { dives: 150, variables: 5, top: 3, explain: true };
const LONG: Size = Size { dives: 150, variables: 10, top: 3, explain: false };
const WIDE: Size = Size { dives: 150, variables: 6, top: 6, explain: false };

#[derive(Clone, Copy, PartialEq)]
enum Family {
    Used,
    Star,
    Weighted,
}

fn draw_model(random: &mut Random, family: Family, relation: Relation, n: i64, top: i64) -> Model {
    if family == Family::Used {
        return Model::used(relation);
    }
    let mut model = match random.between(0, 7) {
        0 => Model::star(relation, (0..random.between(0, 5)).map(|_| random.between(0, top))),
        _ => Model::star(relation, 0..=top),
    };
    if family == Family::Weighted {
        let (heaviest, factor) = (random.between(1, 5), random.between(-2, 3).max(1));
        model.weights = Some((0..n).map(|_| factor * random.between(0, heaviest)).collect());
    }
    model
}

/// Runs dives on one propagator each, with jumps back and to unrelated domains.
fn run(family: Family, algorithm: Algorithm, size: Size) {
    let (mut pruned, mut failed) = (0, 0);
    for (seed, &relation) in (0..size.dives * 3).zip(Relation::ALL.iter().cycle()) {
        let random = &mut Random(seed);
        let (mut n, top) = (random.between(0, size.variables), random.between(1, size.top));
        let model = draw_model(random, family, relation, n, top);
        let mut propagator = model.propagator(algorithm);
        let mut x: Vec<_> = (0..n).map(|_| random.domain(0, top)).collect();
        for _ in 0..5 {
            let mut before = Listed { x: x.clone(), cost: model.universe(x.len(), top).cost };
            // Costs are drawn next to the measures that there are, where pruning happens.
            let exact = Model { relation: Relation::Equal, ..model.clone() }.tightest(&before);
            let near = exact.map_or((0, 1), |all| (all.cost[0], all.cost[all.cost.len() - 1]));
            before.cost = match (relation, random.between(0, 2)) {
                (_, 0) | (Relation::Equal, 1) => random.domain(near.0 - 1, near.1 + 1),
                (Relation::AtMost, _) => random.domain(near.0 - 2, near.0 + 1),
                (Relation::AtLeast, _) => random.domain(near.1 - 1, near.1 + 2),
                (Relation::Equal, _) => vec![random.between(near.0, near.1)],
            };
            let after = check(&model, &mut propagator, &before);
            pruned += u64::from(after.as_ref().is_some_and(|after| after.x != before.x));
            failed += u64::from(after.is_none());
            if size.explain {
                check_explanations(random, &model, &propagator, &before, after.as_ref(), top);
            }
            if n > 0 && random.between(0, 4) > 0 {
                x[random.between(0, n - 1) as usize] = random.domain(0, top);
            } else {
                n = if family == Family::Weighted { n } else { random.between(0, size.variables) };
                x = (0..n).map(|_| random.domain(0, top)).collect();
            }
        }
    }
    assert!(pruned > size.dives / 2 && failed > size.dives / 2, "{pruned} pruned, {failed} failed");
}

fn check(model: &Model, propagator: &mut Propagator, before: &Listed) -> Option<Listed> {
    let (after, tightest) = (propagate(propagator, before), model.tightest(before));
    let context = || format!("{model:?}\n{before:?}\ngot {after:?}\ntightest {tightest:?}");
    assert!(is_within(tightest.as_ref(), after.as_ref()), "unsound: {}", context());
    assert!(is_within(after.as_ref(), Some(before)), "grew: {}", context());
    if propagator.strength(&before.domains()) == Strength::Domain {
        assert!(after == tightest, "weak: {}", context());
    }
    if let Some(after) = &after {
        let mut replayed = before.clone();
        after.domains().changes(&before.domains()).for_each(|change| replayed.assume(change, true));
        assert_eq!(&replayed, after);
        if after.x.iter().all(|values| values.len() == 1) {
            assert!(model.tightest(after).as_ref() == Some(after), "inexact: {}", context());
            let x: Vec<_> = after.x.concat();
            assert_eq!(propagator.measure_of(&x), Ok(model.measure(&x)));
        }
    }
    if let Some(weights) = &model.weights {
        let copies = before.x.iter().zip(weights).flat_map(|(x, &w)| vec![x.clone(); w as usize]);
        let mut plain = Model { weights: None, ..model.clone() }.propagator(Algorithm::Strongest);
        let repeated = propagate(&mut plain, &Listed { x: copies.collect(), ..before.clone() });
        let weighted = after.clone().map(|Listed { x, cost }| {
            let x = x.into_iter().zip(weights).flat_map(|(x, &w)| vec![x; w as usize]).collect();
            Listed { x, cost }
        });
        assert!(is_within(weighted.as_ref(), repeated.as_ref()), "below repeating: {}", context());
    }
    after
}

fn check_explanations(
    random: &mut Random,
    model: &Model,
    propagator: &Propagator,
    before: &Listed,
    after: Option<&Listed>,
    top: i64,
) {
    let (mut propagator, mut universe) = (propagator.clone(), model.universe(before.x.len(), top));
    if random.between(0, 2) == 0 {
        let mut widen = |values: &Vec<i64>| [values.clone(), random.domain(0, top)].concat();
        universe =
            Listed { x: before.x.iter().map(&mut widen).collect(), cost: widen(&before.cost) };
        propagator = propagator.with_root(&universe.domains());
    }
    let mut conclusions: Vec<Option<Literal>> = vec![None];
    if let Some(after) = after {
        let changes: Vec<_> = after.domains().changes(&before.domains()).collect();
        let mut weaker = changes.clone();
        for change in &changes {
            let (old, new) = (
                before.clone().values(change.var).clone(),
                after.clone().values(change.var).clone(),
            );
            weaker
                .extend(old.iter().find(|v| !new.contains(v)).map(|&v| change.var.differs_from(v)));
            weaker.extend((new.len() == 1).then(|| change.var.equals(new[0])));
        }
        conclusions = weaker.into_iter().map(Some).collect();
    }
    let mut premises = Vec::new();
    for conclusion in conclusions {
        let result = propagator.explain(&before.domains(), conclusion, &mut premises);
        let context =
            || format!("{model:?}\n{before:?}\n{premises:?} => {conclusion:?}: {result:?}");
        assert!(result.is_ok(), "{}", context());
        let (mut still, mut allowed) = (before.clone(), universe.clone());
        for &premise in &premises {
            still.assume(premise, true);
            allowed.assume(premise, true);
        }
        assert!(still == *before, "false premise: {}", context());
        conclusion.into_iter().for_each(|literal| allowed.assume(literal, false));
        model.solutions(&allowed, &mut Vec::new(), &mut |x, cost| {
            panic!("{x:?} with cost {cost} breaks {}", context());
        });
    }
}

fn run_all_sizes(family: Family, algorithm: Algorithm) {
    [SMALL, LONG, WIDE].into_iter().for_each(|size| run(family, algorithm, size));
}

#[test]
fn balance_star() {
    run_all_sizes(Family::Star, Algorithm::Strongest);
}

#[test]
fn weighted_balance_star() {
    run_all_sizes(Family::Weighted, Algorithm::Strongest);
}

#[test]
fn balance() {
    run_all_sizes(Family::Used, Algorithm::Strongest);
}

#[test]
fn balance_by_cardinality() {
    run_all_sizes(Family::Used, Algorithm::Cardinality);
}

#[test]
fn balance_star_by_each_decomposition() {
    use Algorithm::{Cardinality, Implied, ImpliedPlus, SpecialCases};
    for algorithm in [Cardinality, Implied, ImpliedPlus, SpecialCases] {
        for size in [SMALL, LONG] {
            run(Family::Star, algorithm, Size { dives: size.dives / 2, ..size });
        }
    }
}

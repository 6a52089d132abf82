//! Weights against repeated variables, and what else is asked of an answer.

use crate::model::{Listed, Model, Random, is_within, propagate};
use equipoise::{Algorithm, Relation};
use equipoise_oracle::{Budget, Domain, Domains, Enumerate, Oracle};

/// A model of each kind in turn, with small domains.
fn drawn() -> impl Iterator<Item = (Model, Listed)> {
    (0..2700).zip(Relation::ALL.iter().cycle()).map(|(seed, &relation)| {
        let random = &mut Random::new(seed);
        let (n, top) = (random.between(0, 4), random.between(1, 3));
        let mut model =
            if seed / 3 % 3 == 0 { Model::used(relation) } else { Model::star(relation, 0..=top) };
        let (heaviest, factor) = (random.between(1, 5), random.between(-2, 3).max(1));
        model.weights = (seed / 3 % 3 == 1)
            .then(|| (0..n).map(|_| factor * random.between(0, heaviest)).collect());
        let total = model.weights.as_ref().map_or(n, |weights| weights.iter().sum());
        let x = (0..n).map(|_| random.domain(0, top)).collect();
        (model, Listed { x, cost: random.domain(-1, total) })
    })
}

#[test]
fn weights_prune_whatever_repeating_does() {
    let mut pruned = 0;
    for (model, before) in drawn() {
        let Some(weights) = &model.weights else { continue };
        let repeat = |Listed { x, cost }| Listed {
            x: x.into_iter().zip(weights).flat_map(|(x, &w)| vec![x; w as usize]).collect(),
            cost,
        };
        let weighted = propagate(&mut model.propagator(Algorithm::Strongest), &before);
        let mut plain = Model { weights: None, ..model.clone() }.propagator(Algorithm::Strongest);
        let repeated = propagate(&mut plain, &repeat(before.clone()));
        pruned += usize::from(weighted.as_ref().is_some_and(|after| after.x != before.x));
        assert!(
            is_within(weighted.map(repeat).as_ref(), repeated.as_ref()),
            "{model:?} {before:?}"
        );
    }
    assert!(pruned > 50, "{pruned}");
}

#[test]
fn the_measure_of_fixed_values_is_the_definition() {
    for (model, Listed { x, .. }) in drawn() {
        let x: Vec<_> = x.iter().map(|values| values[0] + 1).collect();
        let ours = model.propagator(Algorithm::Strongest).measure_of(&x).unwrap();
        assert_eq!(ours.map(i128::from), model.definition().measure_of(&x), "{model:?} {x:?}");
    }
}

#[test]
fn whatever_is_true_of_an_answer_is_explained() {
    let (mut premises, mut explained) = (Vec::new(), 0);
    for (model, before) in drawn() {
        let (mut propagator, before) = (model.propagator(Algorithm::Strongest), before.domains());
        let Some(after) = propagator.propagate(&before).unwrap().narrowed().cloned() else {
            continue;
        };
        let vars = (0..before.len()).map(equipoise::Var::X).chain([equipoise::Var::Cost]);
        let literals =
            vars.flat_map(|var| (0..4).flat_map(move |v| [var.equals(v), var.differs_from(v)]));
        for then in literals.filter(|&literal| after.entails(literal) && !before.entails(literal)) {
            propagator.explain(&before, Some(then), &mut premises).unwrap();
            assert!(premises.iter().all(|&premise| before.entails(premise)));
            // Under `balance`, four values on either side stand for all others.
            let values =
                if model.over.is_some() { Domain::range(0, 3) } else { Domain::range(-4, 7) };
            let mut rest = Domains::new(vec![values; before.len()]);
            premises
                .iter()
                .copied()
                .chain(then.negated())
                .for_each(|literal| rest.apply(literal.into()));
            let solution = Enumerate.solve(&model.definition(), &rest, Budget::default());
            assert!(
                rest.any_empty() || solution == Ok(None),
                "{premises:?} => {then} in {model:?} {before:?}"
            );
            explained += 1;
        }
    }
    assert!(explained > 1000, "{explained}");
}

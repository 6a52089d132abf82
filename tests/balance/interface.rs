//! Domains, limits and errors.

use crate::model::{Listed, Model, Random, propagate};
use equipoise::Relation::{self, AtLeast, AtMost, Equal};
use equipoise::balance::{Domains, MAX_LISTED, MAX_WEIGHT, Propagator};
use equipoise::{Algorithm, Constraint, Error, Interval, MAX_VALUE, Measure, Strength, Var};

const STAR: Constraint = Constraint::new(Measure::BalanceStar);
const EVERYTHING: Interval = Interval::new(-MAX_VALUE, MAX_VALUE);

#[test]
fn a_wide_run_is_a_gap_and_not_literals() {
    let (mut before, mut after) = (Domains::new(), Domains::new());
    before.push([EVERYTHING]);
    after.push_values([0, MAX_LISTED + 1, 2 * MAX_LISTED + 3]);
    assert_eq!(after.changes(&before).count() as i64, 2 + MAX_LISTED);
    let gaps = [Interval::new(1, MAX_LISTED), Interval::new(MAX_LISTED + 2, 2 * MAX_LISTED + 2)];
    assert!(after.gaps(&before).eq(gaps.map(|gap| (Var::X(0), gap))));
}

#[test]
fn wide_domains_are_narrowed_exactly() {
    let mut before = Listed::new(&[&[-MAX_VALUE], &[MAX_VALUE]], &[1]).domains();
    before.push([EVERYTHING]);
    let ends = [Interval::fixed(-MAX_VALUE), Interval::fixed(MAX_VALUE)];
    let over = [-MAX_VALUE, MAX_VALUE];
    for model in [Model::used(AtLeast), Model::used(Equal), Model::star(AtMost, over)] {
        let mut propagator = model.propagator(Algorithm::Strongest);
        assert_eq!(propagator.strength(&before), Strength::Domain);
        assert_eq!(propagator.propagate(&before).unwrap().narrowed().unwrap().x(2), ends);
        assert_eq!(
            propagator.explain(&before, Some(Var::X(2).differs_from(5)), &mut vec![]),
            Ok(())
        );
    }
}

#[test]
fn no_variables_have_measure_0_and_no_values_have_no_solution() {
    for &relation in Relation::ALL {
        for model in
            [Model::used(relation), Model::star(relation, []), Model::star(relation, [1, 1])]
        {
            let domains = Listed::new(&[], &[-1, 0, 1]);
            let mut propagator = model.propagator(Algorithm::Strongest);
            assert_eq!(propagate(&mut propagator, &domains), model.tightest(&domains));
            assert_eq!(propagator.measure_of(&[]), Ok(Some(0)));
        }
        let mut propagator = Model::star(relation, []).propagator(Algorithm::Strongest);
        assert_eq!(propagate(&mut propagator, &Listed::new(&[&[1]], &[0])), None);
        assert_eq!(propagator.measure_of(&[1]), Ok(None));
    }
}

#[test]
fn the_heaviest_weights_take_no_longer() {
    let weights = vec![MAX_WEIGHT, MAX_WEIGHT - 1, MAX_WEIGHT - 1, 1];
    let mut before = Listed::new(&[&[1], &[1, 2], &[1, 2, 3], &[3]], &[]).domains();
    before.set_cost([Interval::new(i64::MIN, MAX_WEIGHT / 2)]);
    for relation in [AtMost, Equal] {
        let model = Model { weights: Some(weights.clone()), ..Model::star(relation, 1..=3) };
        let mut propagator = model.propagator(Algorithm::Strongest);
        let after = propagator.propagate(&before).unwrap().narrowed().unwrap().clone();
        assert_eq!([after.x(1), after.x(2)], [[Interval::fixed(2)], [Interval::fixed(3)]]);
        assert_eq!(
            after.cost()[0],
            Interval::new(1, if relation == Equal { 1 } else { MAX_WEIGHT / 2 })
        );
        for change in after.changes(&before) {
            assert_eq!(propagator.explain(&before, Some(change), &mut Vec::new()), Ok(()));
        }
    }
}

#[test]
fn heavy_weights_have_their_holes_found_near_the_least_measure() {
    let model = Model { weights: Some(vec![MAX_WEIGHT; 4]), ..Model::star(Equal, 1..=2) };
    let before = Listed::new(&[&[1, 2][..]; 4], &[0, 1, 3]);
    let after = propagate(&mut model.propagator(Algorithm::Strongest), &before);
    assert_eq!(after.unwrap().cost, [0]);
}

/// The same prunings of `x`, for the same reasons, and the cost's bounds times the factor.
#[test]
fn a_common_factor_of_the_weights_changes_only_the_unit_of_the_cost() {
    let mut pruned = 0;
    for (seed, &relation) in (0..1500).zip(Relation::ALL.iter().cycle()) {
        let random = &mut Random::new(seed);
        let factor = [2, 120, MAX_WEIGHT / 6][random.between(0, 2) as usize];
        let weights: Vec<_> = [1].into_iter().chain((0..6).map(|_| random.between(0, 6))).collect();
        let x = weights.iter().map(|_| random.domain(1, 3)).collect();
        let mut before = Listed { x, cost: vec![] }.domains();
        let lo = random.between(0, 15);
        let hi = lo + random.between(0, 3);
        let slack = (random.between(0, factor - 1), random.between(0, factor - 1));
        let [plain, scaled] = [(1, (0, 0)), (factor, slack)].map(|(unit, (below, above))| {
            let weights = Some(weights.iter().map(|weight| weight * unit).collect());
            let model = Model { weights, ..Model::star(relation, 1..=3) };
            let mut propagator = model.propagator(Algorithm::Strongest);
            before.set_cost([match relation {
                AtMost => Interval::new(i64::MIN, hi * unit + above),
                Equal => Interval::new(lo * unit - below, hi * unit + above),
                AtLeast => Interval::new(lo * unit - below, i64::MAX),
            }]);
            let after = propagator.propagate(&before).unwrap().narrowed().cloned()?;
            let cost = equipoise::Variables::bounds(&after, Var::Cost);
            let bounds = match relation {
                AtMost => [cost.lo, 0],
                Equal => [cost.lo, cost.hi],
                AtLeast => [0, cost.hi],
            };
            let mut reasons = Vec::new();
            for change in after.changes(&before).filter(|change| change.var != Var::Cost) {
                let mut premises = Vec::new();
                propagator.explain(&before, Some(change), &mut premises).unwrap();
                premises.retain(|premise| premise.var != Var::Cost);
                reasons.push((change, premises));
            }
            Some((bounds.map(|bound| bound * (factor / unit)), reasons))
        });
        pruned += usize::from(plain.as_ref().is_some_and(|(_, reasons)| !reasons.is_empty()));
        assert_eq!(plain, scaled, "seed {seed}");
    }
    assert!(pruned > 200, "{pruned}");
}

#[test]
fn the_counter_threshold_is_as_documented() {
    let propagator = Model::used(Equal).propagator(Algorithm::Strongest);
    for (values, most) in [(2, 512), (3, 114), (4, 47), (5, 28), (6, 20), (8, 13), (10, 10)] {
        for (unfixed, strength) in [(most, Strength::Domain), (most + 1, Strength::Sound)] {
            let mut domains = Domains::new();
            (0..values).for_each(|value| domains.push_values([value]));
            (0..unfixed).for_each(|_| domains.push_values(0..values));
            assert_eq!(propagator.strength(&domains), strength, "{unfixed} of {values}");
        }
    }
}

#[test]
fn bad_settings_are_errors() {
    let (balance, past) = (Constraint::new(Measure::Balance), MAX_VALUE + 1);
    let error = |result: Result<Propagator, Error>| result.unwrap_err();
    assert_eq!(error(Propagator::new(balance, &[1])), Error::NoOver { measure: Measure::Balance });
    assert_eq!(error(Propagator::new(STAR, &[past])), Error::OverOutOfRange { value: past });
    assert!(matches!(error(Propagator::new(STAR.with_scale(2), &[])), Error::NoScale { .. }));
    let numeric = Propagator::new(Constraint::new(Measure::Gini), &[]);
    for result in [numeric, Propagator::with_algorithm(balance, &[], Algorithm::Implied)] {
        assert!(matches!(error(result), Error::Unsupported { .. }));
    }
    assert_eq!(error(Propagator::new(balance, &[]).unwrap().with_weights(&[1])), Error::NoWeights);
    let negative = Propagator::new(STAR, &[1]).unwrap().with_weights(&[1, -1]);
    assert_eq!(error(negative), Error::WeightOutOfRange { index: 1, weight: -1 });
}

#[test]
fn bad_domains_are_errors_that_leave_the_propagator_usable() {
    let mut propagator = Propagator::new(STAR, &[1, 2]).unwrap().with_weights(&[1, 1]).unwrap();
    let good = Listed::new(&[&[1], &[1, 2]], &[0]);
    let past = Error::ValueOutOfRange { index: 1, value: i64::MIN };
    for (bad, error) in [
        (Listed::new(&[&[1], &[]], &[0]), Error::EmptyDomain { var: Var::X(1) }),
        (Listed::new(&[&[1], &[1]], &[]), Error::EmptyDomain { var: Var::Cost }),
        (Listed::new(&[&[1], &[i64::MIN, 1]], &[0]), past),
        (Listed::new(&[&[1]], &[0]), Error::LengthMismatch { expected: 1, found: 2 }),
    ] {
        assert_eq!(propagator.propagate(&bad.domains()), Err(error.clone()));
        assert_eq!(propagator.explain(&bad.domains(), None, &mut Vec::new()), Err(error));
        assert_eq!(propagate(&mut propagator, &good), Some(Listed::new(&[&[1], &[2]], &[0])));
    }
    let wrong =
        [Var::X(1).at_most(1), Var::X(2).at_most(1), Var::Sum.at_least(0), Var::Cost.at_least(1)];
    for conclusion in wrong.map(Some).into_iter().chain([None]) {
        let result = propagator.explain(&good.domains(), conclusion, &mut Vec::new());
        assert_eq!(result, Err(Error::NotImplied { conclusion }));
    }
}

#[test]
fn a_propagator_can_move_to_another_thread() {
    let mut propagator = Propagator::new(STAR, &[1, 2]).unwrap();
    let thread =
        std::thread::spawn(move || propagate(&mut propagator, &Listed::new(&[&[1]], &[0])));
    assert_eq!(thread.join().unwrap(), None);
}

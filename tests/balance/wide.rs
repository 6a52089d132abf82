//! Explanations at scale, and of holes that are too wide to list.

use equipoise::checker::{Ours, claim};
use equipoise::{
    Algorithm, Constraint, Domains, Interval, Measure, Propagator, Relation, Snapshot, Var,
    Variables,
};
use equipoise_oracle::{self as oracle, Answer, Case, Check, Domain, Explanation, Fact, Kind};

const CASES: [&str; 4] = [
    r#"{"constraint": "balance", "x": [-5369, 0, {"set": [-5369, 0]}], "cost": 0}"#,
    r#"{"constraint": "balance", "x": [0, 1000000000000, {"set": [0, 1000000000000]}], "cost": 0}"#,
    r#"{"constraint": "balance", "relation": "at_least", "x": [0, 99999, [0, 99999]], "cost": 1}"#,
    r#"{"constraint": "balance_star", "over": [0, 99999], "x": [[0, 99999], [0, 99999]]}"#,
];

fn kinds(case: &Case, answer: &Answer) -> Vec<Kind> {
    let check =
        Check::new(case.constraint.clone()).claim_by(|case| claim(Algorithm::Strongest, case));
    let mut ours = Ours::new(Algorithm::Strongest, true);
    let mut subject =
        |asked: &Case| if asked == case { answer.clone() } else { ours.answer(asked).unwrap() };
    check.check_one(case, &mut subject).iter().map(|finding| finding.kind).collect()
}

#[test]
fn every_change_is_explained_and_the_written_answer_is_the_same() {
    for (index, text) in CASES.into_iter().enumerate() {
        let (case, mut ours, mut line) =
            (text.parse().unwrap(), Ours::new(Algorithm::Strongest, true), Vec::new());
        let answer = ours.answer(&case).unwrap();
        assert_eq!(kinds(&case, &answer), [], "{case}");
        assert_eq!(answer.wide_explanations.is_empty(), index == 0, "{case}");
        ours.write(&case, &mut line).unwrap();
        let line = String::from_utf8(line).unwrap();
        assert_eq!(line, format!("{}\n", answer.to_json(&case)));
        assert_eq!(Answer::parse(&line, &case).unwrap(), answer);
    }
}

#[test]
fn the_checker_objects_to_a_wide_explanation_that_is_missing_invalid_or_untrue() {
    let case: Case = CASES[1].parse().unwrap();
    let answer = Ours::new(Algorithm::Strongest, true).answer(&case).unwrap();
    assert_eq!(
        kinds(&case, &answer.clone().with_wide_explanations(vec![])),
        [Kind::MissingExplanation]
    );
    for (lo, hi) in [(2, 999_999_999_999), (0, 999_999_999_999)] {
        let mut wrong = answer.clone();
        *wrong.wide_explanations[0].because.last_mut().unwrap() =
            Fact::Outside(Var::X(2).into(), lo, hi);
        assert_eq!(kinds(&case, &wrong), [Kind::BadExplanation], "{lo}..{hi}");
    }
}

/// On many variables, where only counts and sets can make an explanation short. The propagator
/// judges them, as the oracles do those of the same code on few variables.
#[test]
fn large_constraints_are_explained_by_a_part_of_their_domains() {
    let (n, m, mut random) = (600, 60, fastrand::Rng::with_seed(1));
    let mut before = Domains::new();
    for i in 0..n {
        let (a, b) = (random.i64(0..m), random.i64(0..m));
        before.push([if i % 3 == 0 {
            Interval::fixed(a * a / m)
        } else {
            Interval::new(a.min(b), a.max(b))
        }]);
    }
    for (measure, relation) in [
        (Measure::Balance, Relation::AtMost),
        (Measure::Balance, Relation::AtLeast),
        (Measure::BalanceStar, Relation::AtLeast),
    ] {
        let over = Vec::from_iter((0..m).filter(|_| measure == Measure::BalanceStar));
        let mut propagator = Propagator::of(
            Constraint::new(measure).with_relation(relation),
            Algorithm::Strongest,
            &over,
        )
        .unwrap();
        let (mut snapshot, mut premises) = (Snapshot::new(), Vec::new());
        let mut is_consistent = |propagator: &mut Propagator, domains: &Domains| {
            propagator.narrow(domains, &mut snapshot).unwrap().narrowed().is_some()
        };
        let mut tight = before.clone();
        let mut costs =
            (0..n).map(|cost| if relation == Relation::AtMost { cost } else { n - cost });
        assert!(costs.any(|cost| {
            tight.set_cost([Interval::fixed(cost)]);
            is_consistent(&mut propagator, &tight)
        }));
        let mut kept = Snapshot::new();
        let changes = propagator.narrow(&tight, &mut kept).unwrap().narrowed().unwrap().to_vec();
        assert!(changes.len() > 5, "{measure} {relation}");
        for &change in changes.iter().take(20) {
            propagator.why(&kept, Some(change), &mut premises).unwrap();
            assert!(premises.iter().all(|&premise| tight.entails(premise)));
            assert!(
                premises.len() < n as usize * 3 / 2,
                "{measure} {relation}: {}",
                premises.len()
            );
            let mut rest = Domains::new();
            (0..tight.count()).for_each(|_| rest.push([Interval::new(-n, n)]));
            let negation = change.literals().next().unwrap().negated();
            let possible =
                premises.iter().copied().chain(negation).all(|literal| rest.assume(literal));
            assert!(
                !possible || !is_consistent(&mut propagator, &rest),
                "{measure} {relation}: {change}"
            );
        }
    }
}

/// On over 32 variables the answer gives one variable's reason for another too. Few kinds of domain
/// make many such pairs, and `balance_star` judges them exactly.
#[test]
fn a_reason_that_is_given_for_several_variables_holds_for_each() {
    let (mut random, mut explained) = (fastrand::Rng::with_seed(2), 0);
    let (n, over) = (40, [0, 1, 2, 3, 4, 5]);
    for relation in [Relation::AtMost, Relation::AtLeast].repeat(40) {
        let constraint = Constraint::new(Measure::BalanceStar).with_relation(relation);
        let mut exact = Propagator::of(constraint, Algorithm::Strongest, &over).unwrap();
        let mut narrows = |domains: &Domains| {
            exact.narrow(domains, &mut Snapshot::new()).unwrap().narrowed().is_some()
        };
        let kinds = [0; 7].map(|_| [random.i64(0..6), random.i64(0..6)]);
        let x = Vec::from_iter(
            (0..n).map(|_| kinds[random.usize(..7)]).map(|[a, b]| [a.min(b), a.max(b)]),
        );
        let mut ours = Ours::new(Algorithm::Strongest, true);
        let costs = (0..=n).map(|cost| if relation == Relation::AtMost { cost } else { n - cost });
        let cases = costs.map(|cost| {
            let text = format!(
                r#"{{"constraint": "balance_star", "relation": "{relation}", "over": {over:?}, "x": {x:?}, "cost": {cost}}}"#
            );
            text.parse::<Case>().unwrap()
        });
        let mut answers = cases.map(|case| (ours.answer(&case).unwrap(), case));
        let (answer, case) = answers.find(|(answer, _)| answer.domains().is_some()).unwrap();
        for Explanation { because, then } in &answer.explanations {
            assert!(because.iter().all(|&premise| case.domains.entails(premise)), "{case}");
            let mut rest = oracle::Domains::new(vec![Domain::range(0, 5); n as usize]);
            because.iter().for_each(|&premise| rest.apply(premise));
            let then = then.unwrap();
            let rest = rest.with(then.var, then.reject(&rest[then.var]));
            assert!(rest.any_empty() || !narrows(&Domains::without_sum(&rest)), "{case}: {then}");
            explained += 1;
        }
    }
    assert!(explained > 1000, "{explained}");
}

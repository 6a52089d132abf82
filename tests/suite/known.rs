//! Cases that are kept: the worked examples, and those that once showed a fault.

use crate::row::{Row, check_into};
use equipoise::checker::{self, Ours};
use equipoise::{Algorithm, Measure};
use equipoise_oracle::{Answer, Budget, Case, Check, Reader, Report, Undecided, oracles};

fn read(text: &str) -> Vec<Case> {
    let cases: Vec<_> = Reader::new(text.as_bytes()).map(|case| case.unwrap().1).collect();
    assert_eq!(cases.len(), text.lines().count());
    cases
}

fn examples() -> Vec<Case> {
    read(include_str!("../data/cases.jsonl"))
}

#[test]
fn the_default_propagators_give_the_expected_answers() {
    let cases = examples();
    assert!(cases.iter().all(|case| case.expect.is_some()));
    let check = Check::new(cases[0].constraint.clone())
        .claim_by(|case| checker::claim(Algorithm::Strongest, case));
    let report = check.replay(&cases, || Ours::new(Algorithm::Strongest, true));
    report.assert_passed();
    assert_eq!(report.checked(), cases.len() as u64);
}

#[test]
fn every_algorithm_keeps_its_claim_on_them() {
    let mut cases = examples();
    cases.iter_mut().for_each(|case| case.expect = None);
    for row in Measure::ALL.iter().flat_map(|&measure| Row::all(measure)) {
        let (check, wanted) = (row.check(), row.constraint());
        let mut total = Report::default();
        for case in cases.iter().filter(|case| case.constraint.measure == wanted.measure) {
            let mut case = case.clone();
            case.constraint.relation = wanted.relation;
            check_into(&mut total, row, &check, &case, &mut row.explaining());
        }
        assert_eq!(total.checked(), total.cases, "{row}: {total}");
    }
}

#[test]
fn every_oracle_gives_the_expected_answers() {
    for oracle in oracles().iter().filter(|oracle| oracle.name() != "levels") {
        for case in examples() {
            let tightest = match oracle.tightest(&case.constraint, &case.domains, Budget::default())
            {
                Err(Undecided::TooLarge) if oracle.name() == "enumerate" => continue,
                other => other.unwrap_or_else(|why| panic!("{}: {why}\n{case}", oracle.name())),
            };
            let expect = case.expect.as_ref().unwrap();
            let answer = Answer::from(tightest);
            let met = expect.status == Some(answer.status.name())
                && answer.domains().is_none_or(|left| {
                    expect.x.as_ref().is_none_or(|x| *x == left.x)
                        && expect.sum.as_ref().is_none_or(|sum| *sum == left.sum)
                        && expect.cost.as_ref().is_none_or(|cost| *cost == left.cost)
                });
            assert!(met, "{} answers {}\n{case}", oracle.name(), answer.status);
        }
    }
}

/// The shift that moves `x` to zero takes `over` past the limit, so it must not be tried.
#[test]
fn a_related_case_keeps_over_within_the_limits() {
    let x = ["-1000000000000"; 19].join(", ");
    let over = "[-1000000000000, 7, 2147483648]";
    let cases = read(&format!(
        r#"{{"constraint": "balance_star", "relation": "equal", "over": {over}, "x": [{x}], "cost": 19}}"#
    ));
    let check = Check::new(cases[0].constraint.clone())
        .claim_by(|case| checker::claim(Algorithm::Strongest, case));
    let findings = check.check_one(&cases[0], &mut Ours::new(Algorithm::Strongest, true));
    assert!(findings.is_empty(), "{}", findings[0]);
}

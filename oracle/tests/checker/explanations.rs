//! Explanations: in order, valid far beyond the case, complete when claimed, and their figures.

use crate::{case, found, kinds, kinds_with, less, propagate_less};
use equipoise_oracle::Kind::*;
use equipoise_oracle::{Answer, Case, Check, Claim, Explanation, Generator, Measure, Report, Var};

/// An answer with these domains and these explanations, each written as `premise, … => conclusion`.
fn explained(domains: &str, explanations: &[&str]) -> String {
    let one = |text: &&str| {
        let (because, then) = text.split_once("=>").unwrap();
        let because: Vec<_> = because.split(',').map(str::trim).filter(|p| !p.is_empty()).collect();
        let then = if then.trim() == "fail" { "null".into() } else { format!("{:?}", then.trim()) };
        format!(r#"{{"because": {because:?}, "then": {then}}}"#)
    };
    let list: Vec<_> = explanations.iter().map(one).collect();
    format!(r#"{{{domains}, "explanations": [{}]}}"#, list.join(", "))
}

fn replay(json: &str, answer: &str) -> Report {
    let case = case(json);
    let answer = Answer::parse(answer, &case).unwrap();
    let subject =
        |asked: &Case| if *asked == case { answer.clone() } else { Answer::unsupported() };
    Check::new(Measure::Range).replay(std::slice::from_ref(&case), || subject)
}

const GINI: &str = r#"{"constraint": "gini", "scale": 1000, "x": [[1, 2], [1, 2], 3, 4]}"#;
const GINI_ANSWER: &str = r#""status": "ok", "x": [[1, 2], [1, 2], 3, 4], "cost": [159, null]"#;

#[test]
fn the_published_gini_explanation_is_refuted_outside_the_case() {
    let published = explained(GINI_ANSWER, &["x0 <= 2, x1 <= 2, x2 <= 3, x3 = 4 => cost >= 159"]);
    assert_eq!(
        replay(GINI, &published).findings[0].to_string(),
        "bad explanation: gini, scale 1000
  case       x = [1..2, 1..2, 3, 4]
  solver     x0 <= 2, x1 <= 2, x2 <= 3, x3 = 4  =>  cost >= 159
  but        x = (2, 2, 2, 4) has cost 150"
    );
    let repaired = explained(GINI_ANSWER, &["x0 <= 2, x1 <= 2, x2 >= 3, x3 >= 4 => cost >= 159"]);
    assert_eq!(kinds("explained", GINI, &repaired), []);
}

#[test]
fn a_root_narrows_where_an_explanation_must_hold() {
    let answer = explained(GINI_ANSWER, &["x0 <= 2, x1 <= 2 => cost >= 159"]);
    let rooted =
        |x2| GINI.replace('}', &format!(r#", "root": {{"x": [[0, 9], [0, 9], {x2}, [4, 9]]}}}}"#));
    assert_eq!(kinds("sound", &rooted("[3, 9]"), &answer), []);
    assert_eq!(kinds("sound", &rooted("[2, 9]"), &answer), [BadExplanation]);
}

#[test]
fn a_counterexample_is_found_however_far_away() {
    // Only a variance near the limits reaches this cost.
    let far = r#"{"constraint": "spread", "relation": "at_least", "x": [0, 1]}"#;
    let answer =
        explained(r#""status": "ok", "x": [0, 1]"#, &["x0 = 0 => cost <= 1000000000000000"]);
    assert_eq!(kinds("sound", far, &answer), [BadExplanation]);
    let confined = Check::new(Measure::Spread).generator(Generator::default().values(-1000..=1000));
    assert_eq!(kinds_with(confined, &case(far), &answer), []);

    // Here x1 and x2 must both be at exactly a billion.
    let level = r#"{"constraint": "deviation", "x": [1000000000, 0, 0]}"#;
    let answer =
        explained(r#""status": "ok", "x": [1000000000, 0, 0]"#, &["x0 >= 1000000000 => cost >= 1"]);
    assert_eq!(kinds("sound", level, &answer), [BadExplanation]);

    // And here on a value that the case does not mention.
    let unused = r#"{"constraint": "balance", "relation": "at_least", "x": [1, 1, 1]}"#;
    let answer =
        explained(r#""status": "ok", "x": [1, 1, 1]"#, &["x0 = 1, x1 = 1, x2 >= 1 => cost <= 0"]);
    assert_eq!(kinds("sound", unused, &answer), [BadExplanation]);
}

const CHAIN: &str = r#"{"constraint": "range", "x": [5, [0, 9]], "cost": [0, 1]}"#;
const CHAIN_ANSWER: &str = r#""status": "ok", "x": [5, [4, 9]], "sum": [9, null]"#;
const FIRST: &str = "x0 >= 5, cost <= 1 => x1 >= 4";
const SECOND: &str = "x0 >= 5, x1 >= 4 => sum >= 9";

#[test]
fn premises_must_be_true_when_they_are_used() {
    let judge = |claim, list| kinds(claim, CHAIN, &explained(CHAIN_ANSWER, list));
    assert_eq!(judge("explained", &[FIRST, SECOND]), []);
    for claim in ["sound", "explained"] {
        assert_eq!(judge(claim, &[SECOND, FIRST]), [BadExplanation]);
        assert_eq!(judge(claim, &["x1 >= 4 => x1 >= 4"]), [BadExplanation]);
        assert_eq!(judge(claim, &["x0 >= 5, cost <= 0 => x1 >= 4"]), [BadExplanation]);
        assert_eq!(judge(claim, &["x2 >= 5 => x1 >= 4"]), [Malformed]);
    }
}

#[test]
fn a_gap_is_a_fault_only_when_every_change_is_claimed_to_be_explained() {
    let judge = |claim, list| kinds(claim, CHAIN, &explained(CHAIN_ANSWER, list));
    for partial in [&[][..], &[FIRST], &[SECOND]] {
        assert_eq!(judge("sound", partial), []);
    }
    assert_eq!(judge("explained", &[]), [MissingExplanation]);
    assert_eq!(judge("explained", &[FIRST]), [MissingExplanation]);

    let failing = r#"{"constraint": "range", "x": [0, 5], "cost": [0, 4]}"#;
    let judge = |list| kinds("explained", failing, &explained(r#""status": "fail""#, list));
    assert_eq!(judge(&["x0 <= 0, x1 >= 5, cost <= 4 => fail"]), []);
    assert_eq!(judge(&["x0 <= 0, x1 >= 5 => cost >= 5"]), []);
    assert_eq!(judge(&["x0 <= 0, x1 >= 5 => fail"]), [BadExplanation]);
    assert_eq!(judge(&[]), [MissingExplanation]);
}

#[test]
fn needless_premises_and_undecided_explanations_are_counted() {
    let padded = explained(CHAIN_ANSWER, &["x0 >= 5, x0 <= 5, x1 <= 9, cost <= 1 => x1 >= 4"]);
    let report = replay(CHAIN, &padded);
    assert!(report.is_clean());
    assert_eq!((report.premises, report.premises_tested, report.premises_needless), (4, 4, 2));
    assert_eq!(report.explanations_undecided, 0);

    let unbounded = r#"{"constraint": "off_mean", "x": [0, 1, 2]}"#;
    let report = replay(
        unbounded,
        &explained(r#""status": "ok", "x": [0, 1, 2]"#, &["x0 <= 0, x2 >= 2 => cost >= 1"]),
    );
    assert_eq!((report.explanations, report.explanations_undecided), (1, 1));
}

#[test]
fn explanations_of_a_predicate_are_checked() {
    let explaining = |slip: i64| {
        move |case: &Case| {
            let (lo, hi) = (case.domains.x[0].lo(), case.domains.x[1].hi());
            let step = |because, then| Explanation { because: vec![because], then: Some(then) };
            Answer::narrowed(propagate_less(&case.domains)).with_explanations(vec![
                step(Var::X(1).at_most(hi + slip), Var::X(0).at_most(hi - 1)),
                step(Var::X(0).at_least(lo), Var::X(1).at_least(lo + 1)),
            ])
        }
    };
    let check = Check::new(less()).claim(Claim::default().explained()).cases(200);
    check.run(explaining(0)).assert_clean();
    assert_eq!(found(&check.run(explaining(1))), [BadExplanation]);
}

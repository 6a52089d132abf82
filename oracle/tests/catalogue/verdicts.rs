//! Subjects that give no wrong answer because they give almost none.

use crate::{found, is_fixed, lenient, named, tightest};
use equipoise_oracle::{
    Answer, Case, Check, Constraint, Explanation, Fault, Kind, Measure, Report, Subject, Var,
    Verdict,
};

#[track_caller]
fn assert_inconclusive(report: &Report, reason: &str) {
    let verdict = report.verdict();
    assert!(matches!(&verdict, Verdict::Inconclusive(why) if why.contains(reason)), "{verdict}");
    assert!(report.to_string().contains(&verdict.to_string()));
}

fn check() -> Check {
    Check::new(Measure::Range).cases(400)
}

#[test]
fn a_sound_propagator_passes() {
    check().run(lenient).assert_passed();
}

#[test]
#[should_panic(expected = "cases are unsupported")]
fn answering_only_empty_cases_is_no_pass() {
    let report =
        check().run(
            |case: &Case| {
                if case.domains.x.is_empty() { tightest(case) } else { Answer::unsupported() }
            },
        );
    assert!(report.is_clean());
    report.assert_passed();
}

#[test]
fn refusing_fixed_cases_is_no_pass() {
    let shy = |case: &Case| {
        if is_fixed(case) { Answer::unsupported() } else { Answer::narrowed(case.domains.clone()) }
    };
    assert_inconclusive(&check().run(shy), "no fixed assignment");
}

struct Shallow;

impl Subject for Shallow {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        Ok(lenient(case))
    }

    fn narrow(&mut self, _: &Case) -> Result<Answer, Fault> {
        Ok(Answer::unsupported())
    }
}

#[test]
fn refusing_dives_is_no_pass() {
    assert_inconclusive(&check().run_with(|| Shallow), "dive steps are unsupported");
}

#[test]
fn always_failing_is_no_pass() {
    let rows = [[317, 905, -422, 11], [-650, 48, 771, 203]];
    let table = Constraint::predicate("table", 4..=4, move |x| rows.iter().any(|row| row == x));
    assert_inconclusive(&Check::new(table).run(|_: &Case| Answer::fail()), "have a solution");
    assert_eq!(
        found(&Check::new(named("table")).cases(20).run(|_: &Case| Answer::fail())),
        [Kind::LostSolution]
    );
}

#[test]
fn explanations_that_nothing_can_judge_are_no_pass() {
    // It is wrong only where x1 is one value that no search comes near.
    let almost = Constraint::predicate("almost", 2..=2, |x| x[0] <= 100 || x[1] == 987_654_321);
    let explaining = |case: &Case| {
        lenient(case).with_explanations(vec![Explanation {
            because: vec![],
            then: Some(Var::X(0).at_most(100)),
        }])
    };
    assert_inconclusive(
        &Check::new(almost).cases(60).run(explaining),
        "explanations are undecided",
    );
}

#[test]
fn one_case_at_a_time_shows_what_was_undecided() {
    let never = Constraint::predicate("never", 40..=40, |_| false);
    let case = Case::new(never.clone(), equipoise_oracle::Domains::new(vec![0..=9; 40]));
    let report = Check::new(never).report_one(&case, &mut |_: &Case| Answer::fail());
    assert_inconclusive(&report, "1 undecided");
}

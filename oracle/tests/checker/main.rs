//! The kit itself: that each check objects when it must, and only then.

mod answers;
mod explanations;
mod format;
mod generator;
mod runs;
mod sets;

use equipoise_oracle::{
    Answer, Budget, Case, Check, Constraint, Domains, Enumerate, Kind, Oracle, Report, Var,
};

fn case(json: &str) -> Case {
    json.parse().unwrap_or_else(|error| panic!("{json}: {error}"))
}

/// The kinds of fault that `check` finds in one answer.
fn kinds_with(check: Check, case: &Case, answer: &str) -> Vec<Kind> {
    let answer = Answer::parse(answer, case).unwrap_or_else(|error| panic!("{answer}: {error}"));
    let findings = check.check_one(case, &mut |asked: &Case| {
        if asked == case { answer.clone() } else { Answer::unsupported() }
    });
    findings.iter().map(|finding| finding.kind).collect()
}

fn kinds(claim: &str, json: &str, answer: &str) -> Vec<Kind> {
    let case = case(json);
    let claim: equipoise_oracle::Claim = claim.parse().unwrap();
    kinds_with(Check::new(case.constraint.clone()).claim(claim), &case, answer)
}

fn found(report: &Report) -> Vec<Kind> {
    report.findings.iter().map(|finding| finding.kind).collect()
}

/// The tightest answer, for cases that are quickly enumerated.
fn tightest(case: &Case) -> Answer {
    let answer = Enumerate.tightest(&case.constraint, &case.domains, Budget::new(8_000_000));
    answer.map_or(Answer::unsupported(), Answer::from)
}

fn less() -> Constraint {
    Constraint::predicate("less", 2..=2, |x| x[0] < x[1])
}

/// A domain-consistent propagator of [`less`].
fn propagate_less(before: &Domains) -> Domains {
    let mut domains = before.clone();
    domains.apply(Var::X(0).at_most(before.x[1].hi() - 1));
    domains.apply(Var::X(1).at_least(before.x[0].lo() + 1));
    domains
}

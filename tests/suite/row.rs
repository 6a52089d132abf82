//! A row of `Algorithm::claim`, and the settings that all suites share.

use equipoise::checker::{self, Ours};
use equipoise::{Algorithm, Measure, Relation};
use equipoise_oracle::{Case, Check, Constraint, Domains, Generator, Report, Status, Subject};
use std::{env, fmt};

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a setting is a whole number"))
}

pub fn seed() -> u64 {
    setting("EQUIPOISE_SEED", 0)
}

pub fn effort() -> u64 {
    setting("EQUIPOISE_EFFORT", 1).max(1)
}

#[derive(Clone, Copy)]
pub struct Row {
    pub measure: Measure,
    pub relation: Relation,
    pub algorithm: Algorithm,
}

impl Row {
    /// Every relation and algorithm that has a claim for this measure.
    pub fn all(measure: Measure) -> impl Iterator<Item = Row> {
        Relation::ALL.iter().flat_map(move |&relation| {
            assert!(Algorithm::Strongest.claim(measure, relation).is_some());
            let rows =
                Algorithm::ALL.iter().map(move |&algorithm| Row { measure, relation, algorithm });
            rows.filter(move |row| row.algorithm.claim(measure, relation).is_some())
        })
    }

    pub fn is_strongest(self) -> bool {
        self.algorithm == Algorithm::Strongest
    }

    /// How many cases to draw: the default algorithm gets four times the others' number.
    pub fn cases(self, usual: u64) -> u64 {
        usual * effort() * if self.is_strongest() { 4 } else { 1 }
    }

    pub fn constraint(self) -> Constraint {
        equipoise::Constraint::new(self.measure).with_relation(self.relation).into()
    }

    pub fn generator(self) -> Generator {
        let generator = Generator::default();
        if self.is_strongest() { generator.with_weights() } else { generator }
    }

    /// Holds the row to all that it claims. The test harness already uses every core.
    pub fn check(self) -> Check {
        Check::new(self.constraint())
            .claim_by(move |case| checker::claim(self.algorithm, case))
            .generator(self.generator())
            .seed(seed())
            .threads(1)
    }

    /// A propagator that explains all that it does.
    pub fn explaining(self) -> Ours {
        Ours::new(self.algorithm, true)
    }

    pub fn silent(self) -> Ours {
        Ours::new(self.algorithm, false)
    }
}

/// Panics at a finding, and otherwise adds the case's figures to `total`.
#[track_caller]
pub fn check_into(
    total: &mut Report,
    row: Row,
    check: &Check,
    case: &Case,
    subject: &mut impl Subject,
) {
    let report = check.report_one(case, subject);
    if let Some(finding) = report.findings.first() {
        panic!("{row}: {finding}\n{case}");
    }
    total.merge(report);
}

/// An undecided case has no findings either, so at least 90% of the cases must have been decided.
#[track_caller]
pub fn assert_decided(row: Row, total: &Report) {
    assert!(total.cases > 0 && 10 * total.checked() >= 9 * total.cases, "{row}: {total}");
}

/// What a subject leaves of a case: `None` is a failure.
pub fn outcome(subject: &mut impl Subject, case: &Case) -> Option<Domains> {
    match subject.post(case).map(|answer| answer.status) {
        Ok(Status::Ok(domains)) => Some(domains),
        Ok(Status::Fail) => None,
        other => panic!("{other:?}\n{case}"),
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}, algorithm {}", self.measure, self.relation, self.algorithm)
    }
}

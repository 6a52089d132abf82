//! Our propagators, held to their claims on cases that the fuzzer chooses.

use arbitrary::{Result, Unstructured};
use equipoise::checker::{self, Ours};
use equipoise::{Algorithm, Constraint, Measure, Relation};
use equipoise_oracle::{Case, Check, Generator, Report};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Checks one algorithm of `measure`, under one relation, on one case.
pub fn propagators(measure: Measure, bytes: &[u8]) {
    let Ok((algorithm, generator, case)) = draw(measure, &mut Unstructured::new(bytes)) else {
        return;
    };
    let check = Check::new(case.constraint.clone())
        .generator(generator)
        .claim_by(move |case| checker::claim(algorithm, case))
        .without_slow_oracles();
    let report = check.report_one(&case, &mut Ours::new(algorithm, true));
    if let Some(finding) = report.findings.first() {
        panic!("algorithm {algorithm}: {finding}\n{case}");
    }
    assert_mostly_decided(&report);
}

/// An undecided case has no findings either. A fuzzer seeks out the odd, so half must be decided.
pub fn assert_mostly_decided(report: &Report) {
    static CASES: AtomicU64 = AtomicU64::new(0);
    static CHECKED: AtomicU64 = AtomicU64::new(0);
    let cases = CASES.fetch_add(1, Relaxed) + 1;
    let checked = CHECKED.fetch_add(report.checked(), Relaxed) + report.checked();
    assert!(cases < 500 || 2 * checked > cases, "only {checked} of {cases} cases were decided");
}

fn draw(measure: Measure, bytes: &mut Unstructured<'_>) -> Result<(Algorithm, Generator, Case)> {
    let relation = *bytes.choose(Relation::ALL)?;
    let mut algorithms = Algorithm::ALL.to_vec();
    algorithms.retain(|algorithm| algorithm.claim(measure, relation).is_some());
    let algorithm =
        if bytes.arbitrary()? { *bytes.choose(&algorithms)? } else { Algorithm::Strongest };

    let mut generator = Generator::default().variables(0..=24);
    if algorithm == Algorithm::Strongest {
        generator = generator.with_weights();
    }
    if bytes.arbitrary()? {
        generator = generator.with_root();
    }
    let constraint = Constraint::new(measure).with_relation(relation).into();
    let case = generator.arbitrary(&constraint, bytes)?;
    Ok((algorithm, generator, case))
}

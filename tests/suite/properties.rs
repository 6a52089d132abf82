//! Two proptest suites, each instantiated for every row: claimed strength, and explanations.

use crate::row::{Row, assert_decided, seed};
use equipoise::Measure;
use equipoise_oracle::{Case, Check, Claim, Generator, Report, Subject, strategy};
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestError, TestRunner};
use std::cell::RefCell;

/// Fails with a shrunk case if the checker objects to a subject. One subject answers all cases,
/// so whatever it keeps from one is there for the next.
fn holds(row: Row, check: Check, generator: Generator, cases: u64, subject: impl Subject) {
    let config = Config {
        cases: cases as u32,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        max_shrink_iters: 20_000,
        ..Config::default()
    };
    let (check, subject) = (check.generator(generator.clone()), RefCell::new(subject));
    let total = RefCell::new(Report::default());
    let property = |case: Case| {
        let report = check.report_one(&case, &mut *subject.borrow_mut());
        if let Some(finding) = report.findings.first() {
            return Err(TestCaseError::fail(finding.to_string()));
        }
        total.borrow_mut().merge(report);
        Ok(())
    };
    match TestRunner::new(config).run(&strategy::cases(row.constraint(), generator), property) {
        Ok(()) => assert_decided(row, &total.borrow()),
        Err(TestError::Fail(finding, case)) => panic!("{row}: {finding}\n{case}"),
        Err(other) => panic!("{row}: {other}"),
    }
}

mod strength {
    use super::*;

    fn is_as_claimed(measure: Measure) {
        for row in Row::all(measure) {
            let check = row.check();
            let (any, fixed) = (row.generator(), row.generator().fixed_sum());
            holds(row, check.clone(), any, row.cases(150), row.explaining());
            holds(row, check, fixed, row.cases(50), row.explaining());
        }
    }

    for_each_measure!(is_as_claimed);
}

mod explanations {
    use super::*;

    fn are_valid_and_complete(measure: Measure) {
        for row in Row::all(measure) {
            // Close values give ties and plateaus, and within a root every premise can be judged.
            let check = row.check().claim(Claim::default().explained());
            let close = row.generator().values(-4..=6).large(0.0);
            holds(row, check.clone(), close.clone(), row.cases(100), row.explaining());
            holds(row, check, close.with_root(), row.cases(100), row.explaining());
        }
    }

    for_each_measure!(are_valid_and_complete);
}

#[test]
#[should_panic(expected = "weak")]
fn a_weaker_algorithm_does_not_pass_for_the_strongest() {
    let mut rows = Row::all(Measure::Spread);
    let (strongest, weaker) = (rows.next().unwrap(), rows.next().unwrap());
    holds(strongest, strongest.check(), strongest.generator(), 200, weaker.explaining());
}

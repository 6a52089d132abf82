//! Whole runs: shrinking, threads, shards, crashes and saved findings.

use crate::{found, less, propagate_less, tightest};
use equipoise_oracle::Kind::*;
use equipoise_oracle::{Answer, Case, Check, Domain, Generator, Measure, Reader, Report, Var};

/// Raises the cost's bound by one too many when the sum is negative and not a multiple of n.
fn rounding(case: &Case) -> Answer {
    let (n, sum) = (case.domains.x.len() as i64, &case.domains.sum);
    let answer = tightest(case);
    let Some(mut domains) = answer.domains().cloned() else { return answer };
    if n > 0 && sum.is_fixed() && sum.lo() % n < 0 {
        domains.apply(Var::Cost.at_least(domains.cost.lo().saturating_add(1)));
    }
    Answer::narrowed(domains)
}

#[test]
fn a_finding_is_shrunk_to_its_cause() {
    let check = Check::new(Measure::Deviation).generator(Generator::default().variables(0..=8));
    let report = check.cases(500).run(rounding);
    let [finding] = &report.findings[..] else { panic!("{report}") };
    let mut x = finding.witness.clone().unwrap().x;
    x.sort_unstable();
    assert_eq!((finding.kind, x), (LostSolution, vec![-1, 0]));
    assert!(finding.count > 10 && finding.case.domains.x.iter().all(Domain::is_fixed));
}

#[test]
fn a_large_case_is_shrunk_to_the_size_that_its_fault_needs() {
    let fails_from_twelve = |case: &Case| match case.domains.x.len() {
        ..12 => tightest(case),
        _ => Answer::fail(),
    };
    let check = Check::new(Measure::Spread).generator(Generator::default().variables(12..=50));
    let domains = check.cases(4).run(fails_from_twelve).findings.remove(0).case.domains;
    assert_eq!(domains.x, vec![Domain::fixed(0); 12]);
}

#[test]
fn shrinking_stays_within_the_settings() {
    let generator = Generator::default().values(5..=90).fixed_sum().max_cost(1000).with_root();
    let report = Check::new(Measure::Range).generator(generator).cases(100).run(|case: &Case| {
        let within = case.domains.x.iter().all(|domain| domain.is_subset(&Domain::range(5, 90)));
        assert!(within && case.domains.sum.is_fixed() && case.domains.cost.hi() <= 1000);
        assert!(case.root.is_some());
        if case.domains.x.len() > 1 { Answer::fail() } else { tightest(case) }
    });
    assert_eq!(found(&report), [LostSolution]);
    assert_eq!(report.findings[0].case.domains.x, [5.into(), 5.into()]);
}

fn panics_on_zero(case: &Case) -> Answer {
    assert!(!case.domains.x[0].contains(0), "zero \u{1b}[31m");
    Answer::narrowed(propagate_less(&case.domains))
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let check = Check::new(Measure::Deviation).cases(400);
    assert_eq!(check.clone().threads(1).run(rounding), check.clone().threads(5).run(rounding));
    assert_ne!(check.run(rounding), check.clone().seed(1).run(rounding));

    let check = Check::new(less());
    let on = |threads| check.clone().threads(threads).run(panics_on_zero);
    assert!(on(1).stopped);
    assert_eq!(on(1), on(7));
}

#[test]
fn shards_add_up_to_the_run() {
    let check =
        Check::new(Measure::Balance).generator(Generator::default().variables(0..=8)).cases(200);
    let mut sum = Report::default();
    (1..=3).for_each(|number| sum.merge(check.clone().shard(number, 3).run(tightest)));
    assert_eq!(sum, check.run(tightest));
}

#[test]
fn a_panic_is_a_crash_whose_text_is_harmless() {
    let report = Check::new(less()).cases(100).run(panics_on_zero);
    assert_eq!(found(&report), [Crash]);
    let text = report.to_string();
    assert!(text.contains(r"zero \u{1b}[31m") && text.contains("runs.rs"), "{text}");
}

#[test]
#[should_panic(expected = "nothing was checked")]
fn a_run_that_checks_nothing_is_not_clean() {
    Check::new(less()).cases(10).run(|_: &Case| Answer::unsupported()).assert_clean();
}

#[test]
fn a_saved_finding_replays_and_overwrites_nothing() {
    let directory = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("saved-findings");
    _ = std::fs::remove_dir_all(&directory);
    let check = Check::new(less()).cases(50);
    let first = check.run(|_: &Case| Answer::fail()).findings.remove(0);
    let second = check.run(panics_on_zero).findings.remove(0);
    let names = [&first, &second, &first].map(|finding| finding.save(&directory).unwrap());
    assert_eq!(
        names,
        ["less-1.json", "less-2.json", "less-1.json"].map(|name| directory.join(name))
    );

    let text = std::fs::read(&names[0]).unwrap();
    let (_, case) = Reader::new(&text[..]).with_predicate(less()).next().unwrap().unwrap();
    assert_eq!(found(&check.replay(&[case], || |_: &Case| Answer::fail())), [LostSolution]);
}

#[cfg(feature = "proptest")]
#[test]
fn the_proptest_strategy_shrinks() {
    use proptest::test_runner::{TestCaseError, TestError, TestRunner};
    let cases = equipoise_oracle::strategy::cases(Measure::Range, Generator::default());
    let result = TestRunner::deterministic().run(&cases, |case| match case.domains.x.len() {
        ..3 => Ok(()),
        _ => Err(TestCaseError::fail("three variables")),
    });
    let Err(TestError::Fail(_, case)) = result else { panic!("{result:?}") };
    assert_eq!(case.domains.x, vec![Domain::fixed(0); 3]);
}

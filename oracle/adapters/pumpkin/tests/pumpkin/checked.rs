//! A short, seeded run of every row, and a run for each fault in which the kit must find it.

use equipoise_oracle::Kind::{BadExplanation, Crash, FalseSolution, LostSolution, Weak};
use equipoise_oracle::{Case, Check, Kind, Strength, Verdict};
use equipoise_pumpkin::{Detour, Effort, Mode, Propagation, Row, Setup, remove_confirmed};
use pumpkin_core::options::ConflictResolverType;
use pumpkin_propagators::cumulative::time_table::CumulativeExplanationType;

/// The rows of `cumulative` get a tenth of the cases, each with a seed of its own. A row that is
/// inconclusive after so few must pass on ten times as many.
fn assert_rows_pass(mode: Mode, cases: u64) {
    for (seed, row) in (0..).zip(Row::all()).filter(|(_, row)| row.mode == mode) {
        let is_one_of_many = row.name.contains("cumulative") && mode != Mode::Large;
        let cases = if is_one_of_many { cases / 10 } else { cases };
        let run = |cases| {
            let mut report = row.run(Effort::Cases(cases), seed);
            remove_confirmed(&row, &mut report);
            report
        };
        let mut report = run(cases);
        if matches!(report.verdict(), Verdict::Inconclusive(_)) {
            report = run(10 * cases);
        }
        assert!(report.verdict() == Verdict::Passed, "{row}\n{report}");
    }
}

#[test]
fn propagation_has_no_other_fault() {
    assert_rows_pass(Mode::Propagate, 400);
}

#[test]
fn propagation_of_large_values_has_no_other_fault() {
    assert_rows_pass(Mode::Large, 200);
}

#[test]
fn search_has_no_other_fault() {
    assert_rows_pass(Mode::Search, 60);
}

#[track_caller]
fn assert_finds(row: &Row, kind: Kind) {
    let findings = |seed| row.run(Effort::Cases(250), seed).findings;
    assert!((0..200).flat_map(findings).any(|finding| finding.kind == kind), "{row}: no {kind}");
}

#[test]
fn each_detour_avoids_a_fault() {
    let faults = [
        (Detour::EmptySum, "int_lin_le", Crash),
        (Detour::ZeroWeight, "bool_lin_le", Crash),
        (Detour::ZeroDuration, "cumulative", LostSolution),
        (Detour::NoUsage, "cumulative", Crash),
        (Detour::NegativeTime, "packed_cumulative", FalseSolution),
        (Detour::SharedProfile, "packed_cumulative", BadExplanation),
        (Detour::SharedStart, "disjunctive_strict", LostSolution),
        (Detour::SharedCube, "hypercube_linear", LostSolution),
        (Detour::DecidedCube, "hypercube_linear", Crash),
    ];
    for (detour, name, kind) in faults {
        let mut row = Row::new(Mode::Propagate, name);
        row.setup.exposed = Some(detour);
        // Pointwise explanations share no profile, and can hang on a duration of 0.
        row.setup.cumulative.propagator_options.explanation_type =
            CumulativeExplanationType::BigStep;
        assert_finds(&row, kind);
    }
}

/// Random dives seldom take these steps. The campaign found the fault in a search.
#[test]
fn an_empty_time_table_forgets_what_was_decided() {
    let text = r#"{"constraint": "cumulative_imp", "args": [["x0", "x1"], [1, 1], [1, 1], 1, "x2"],
        "x": [[0, 2], [0, 2], [0, 1]],
        "dive": ["push", "x2 = 1", "pop", "x0 = 1", "x1 = 1", "push", "x2 = 0", "pop", "x2 = 1"]}"#;
    let case: Case = text.parse().unwrap();
    let found = |exposed| {
        let mut subject = Propagation::new(Setup { exposed, ..Setup::default() });
        let findings = Check::new(case.constraint.clone()).check_one(&case, &mut subject);
        findings.iter().map(|finding| finding.kind).collect::<Vec<_>>()
    };
    assert_eq!(found(Some(Detour::EmptyTimeTable)), [FalseSolution]);
    assert_eq!(found(None), []);
}

#[test]
fn overflow_is_found() {
    for name in ["int_div", "int_lin_le", "int_abs", "array_int_maximum"] {
        assert_finds(&Row::new(Mode::Extreme, name), LostSolution);
    }
}

#[test]
fn panics_in_search_are_found() {
    assert_finds(&Row::new(Mode::Search, "int_times"), Crash);
    let setup = Setup { learning: ConflictResolverType::AllDecision, ..Setup::default() };
    assert_finds(&Row { setup, ..Row::new(Mode::Search, "int_plus") }, Crash);
}

#[test]
fn absolute_value_is_weaker_than_bounds_consistency() {
    assert_finds(&Row { strength: Strength::Bounds, ..Row::new(Mode::Propagate, "int_abs") }, Weak);
}

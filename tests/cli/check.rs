//! `check` on our own propagators, and its reports.

use crate::{CASES, run, run_in, scratch};
use equipoise::{Algorithm, Measure, Relation};
use serde_json::Value;

#[test]
fn every_row_with_a_claim_is_checked_and_clean() {
    let result = run("check --cases 40 --max-vars 6 --json", &[], "");
    let report = result.json();
    let mut rows = report["rows"].as_array().unwrap().iter();
    for algorithm in Algorithm::ALL {
        for &measure in Measure::ALL {
            for &relation in
                Relation::ALL.iter().filter(|&&r| algorithm.claim(measure, r).is_some())
            {
                let row = rows.next().unwrap();
                let labels = ["propagator", "constraint", "relation"].map(|label| &row[label]);
                assert_eq!(labels, [algorithm.name(), measure.name(), relation.name()]);
                assert!(row["unsupported"] == 0 && row["explanations"] != 0, "{row}");
            }
        }
    }
    assert_eq!((result.code, result.kinds()), (Some(0), vec![]));
}

#[test]
fn the_known_cases_pass_and_end_with_a_table() {
    let result = run("check", &[CASES], "");
    let heading: Vec<_> = result.output.lines().next().unwrap().split_whitespace().collect();
    assert!(
        ["cases", "pruned", "failed", "explanations", "oracles"]
            .iter()
            .all(|h| heading.contains(h))
    );
    let count = std::fs::read_to_string(CASES).unwrap().lines().count();
    assert!(
        result.output.ends_with(&format!("no findings in {count} checked cases\n")),
        "{result:?}"
    );
    assert_eq!(result.code, Some(0));
}

#[test]
fn a_wrong_expectation_is_a_finding_and_bad_input_an_error() {
    let wrong = r#"{"constraint": "range", "x": [0, 3], "expect": {"status": "fail"}}"#;
    let result = run("check - --json", &[], wrong);
    assert_eq!((result.code, result.kinds()), (Some(1), vec!["unexpected_answer".into()]));
    let result = run("check - --json", &[], &format!("{wrong}\n{{}}"));
    assert!(
        result.code == Some(2) && result.errors.contains("line 2") && result.json()["cases"] == 1
    );
}

const TOO_WEAK: &str =
    "check --algorithm cost --claim bounds --constraint gini --relation at_most --cases 300";

#[test]
fn a_finding_is_saved_and_its_replay_line_shows_it_again() {
    let directory = scratch();
    let result = run_in(&directory, TOO_WEAK, &[], "");
    assert!(result.code == Some(1) && result.output.starts_with("weak: gini"), "{result:?}");
    let replay = result
        .output
        .lines()
        .find_map(|line| line.strip_prefix("  replay     equipoise "))
        .unwrap();
    assert_eq!(replay, "check findings/gini-1.json --algorithm cost --claim bounds");
    assert_eq!(run_in(&directory, replay, &["--json"], "").kinds(), ["weak"]);
    assert_eq!(std::fs::read_dir(directory.join("findings")).unwrap().count(), 1);
}

#[test]
fn a_finding_that_cannot_be_saved_is_still_reported() {
    let result = run(TOO_WEAK, &["--findings", CASES], "");
    assert!(
        result.code == Some(1)
            && result.output.contains("as JSON")
            && result.errors.contains("cannot save")
    );
}

#[test]
fn threads_and_shards_do_not_change_the_result() {
    let report = |more: &[&str]| run(&format!("{TOO_WEAK} --json --no-save"), more, "").json();
    let whole = report(&["--jobs", "1"]);
    assert_eq!(whole, report(&["--jobs", "3"]));
    assert_ne!(whole["pruned"], report(&["--seed", "9"])["pruned"]);
    let pruned = |report: &Value| report["pruned"].as_u64().unwrap();
    for shards in [["0/2", "1/2"], ["1/2", "2/2"]] {
        assert_eq!(
            shards.iter().map(|shard| pruned(&report(&["--shard", shard]))).sum::<u64>(),
            pruned(&whole)
        );
    }
}

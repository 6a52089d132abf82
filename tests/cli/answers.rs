//! `propagate` and `oracle`.

use crate::{CASES, PROGRAM, command, run, scratch};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};

const SPREAD: &str = r#"{"constraint": "spread", "scale": 100, "x": [0, [0, 4], [2, 3], [4, 6]], "sum": [6, 10], "cost": [0, 400]}"#;
const ANSWER: &str = "{\"status\": \"ok\", \"x\": [[0, 0], [0, 4], [2, 3], [4, 5]], \"sum\": [6, 10], \"cost\": [200, 400]}\n";

#[test]
fn the_known_cases_get_their_expected_answers() {
    let text = std::fs::read_to_string(CASES).unwrap();
    for arguments in ["propagate", "propagate --explain", "oracle --with Shave"] {
        let answers = run(arguments, &[CASES], "");
        assert_eq!(
            (answers.code, answers.lines().len()),
            (Some(0), text.lines().count()),
            "{answers:?}"
        );
        for (line, answer) in text.lines().zip(answers.lines()) {
            let case: Value = serde_json::from_str(line).unwrap();
            for (field, expected) in case["expect"].as_object().unwrap() {
                assert_eq!(answer[field], *expected, "{arguments}: {line}");
            }
        }
    }
}

#[test]
fn each_case_is_answered_before_the_next_is_read() {
    for arguments in [&["propagate"][..], &["oracle", "--with", "enumerate"]] {
        let mut child = command(PROGRAM, &scratch()).args(arguments).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap());
        for _ in 0..2 {
            writeln!(child.stdin.as_ref().unwrap(), "{SPREAD}").unwrap();
            let mut line = String::new();
            answers.read_line(&mut line).unwrap();
            assert_eq!(line, ANSWER);
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn bad_input_ends_the_run_after_the_earlier_answers() {
    let result =
        run("propagate", &[], &format!("{SPREAD}\n\n{}\n{SPREAD}", SPREAD.replace("400", "0.5")));
    assert_eq!((result.code, result.output.as_str()), (Some(2), ANSWER));
    assert_eq!(result.errors, "equipoise: line 3: cost: 0.5 is a fraction, not an integer\n");
}

#[test]
fn bounds_are_moved_past_holes_until_nothing_changes() {
    let case = r#"{"constraint": "range", "x": [{"set": [0, 4, 9]}, [2, 9], {"set": [0, 2, 8, 9]}], "cost": 1}"#;
    let answer = run("propagate --explain", &[], case).json();
    assert_eq!(answer["x"], json!([[9, 9], [8, 9], [8, 9]]));

    let in_one_hole = r#"{"constraint": "range", "x": [{"set": [0, 9]}, 4], "cost": 1}"#;
    let answer = run("propagate --explain", &[], in_one_hole).json();
    let last = answer["explanations"].as_array().unwrap().last().unwrap();
    assert_eq!((&answer["status"], &last["then"]), (&json!("fail"), &Value::Null));
}

#[test]
fn an_algorithm_that_does_not_apply_answers_unsupported() {
    let result = run("propagate --algorithm Cardinality", &[], SPREAD);
    assert_eq!((result.code, result.json()), (Some(0), json!({"status": "unsupported"})));
}

#[test]
fn an_oracle_given_too_much_says_so_and_goes_on() {
    let huge =
        json!({"constraint": "spread", "relation": "equal", "x": vec![[0, 1_000_000_000]; 60]});
    for oracle in ["enumerate", "shave", "mip"] {
        let result = run("oracle --with", &[oracle], &format!("{huge}\n{SPREAD}"));
        assert_eq!(
            (result.code, result.output),
            (Some(2), format!("{{\"status\": \"unsupported\"}}\n{ANSWER}"))
        );
        assert!(
            result.errors.contains("line 1") && result.errors.contains("too large"),
            "{}",
            result.errors
        );
    }
}

#[test]
fn every_value_shows_the_holes_in_the_sums() {
    let case = r#"{"constraint": "range", "x": [[0, 2], [0, 2]], "cost": 0}"#;
    assert_eq!(run("oracle --with enumerate", &[], case).json()["sum"], json!([0, 4]));
    assert_eq!(
        run("oracle --with enumerate --every-value", &[], case).json()["sum"],
        json!({"set": [0, 2, 4]})
    );
}

#[test]
fn a_million_variables_are_propagated() {
    let x = "[0, 1000000000000], ".repeat(999_999);
    let case = format!(r#"{{"constraint": "deviation", "x": [{x}7], "sum": 7000000, "cost": 0}}"#);
    assert_eq!(run("propagate", &[], &case).output.matches("[7, 7]").count(), 1_000_000);
}

#[test]
fn bad_usage_names_its_cause() {
    for (arguments, cause) in [
        ("propagate --algorithm fastest", "strongest"),
        ("propagate missing.json", "cannot read missing.json"),
        ("propagate .", "is a directory"),
        ("oracle", "--with"),
        ("oracle --with guess", "the oracles are enumerate"),
        ("check --constraint variance", "balance_star"),
        ("check --claim tight", "bounds_d"),
        ("check --claim bounds,domain", "choose one"),
        ("check --shard 3/2", "I at most N"),
        ("check --timeout 0", "positive"),
        ("check --min-value -1 --max-value -2", "--min-value -1 is above"),
        ("check --junit missing/report.xml", "cannot write missing/report.xml"),
        ("check --cases 0", "nothing was checked"),
        ("check --algorithm chop --constraint balance", "nothing was checked"),
        ("check -", "nothing was checked"),
    ] {
        let result = run(arguments, &[], "");
        assert!(result.code == Some(2) && result.errors.contains(cause), "{arguments}: {result:?}");
    }
}

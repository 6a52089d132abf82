//! Replays the papers' errors in docs/findings.md, through the command.

use equipoise::deviation_step;
use equipoise_oracle::{Answer, Case, Reader};
use std::fs::{self, File};
use std::io::BufReader;
use std::process::Command;

const FOLDER: &str = "tests/data/findings";

/// What the command prints for a case file, having ended without a finding or an error.
fn run(arguments: &str, file: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_equipoise"));
    let output = command.args(arguments.split(' ')).arg(super::path(FOLDER).join(file));
    let output = output.output().unwrap();
    assert!(output.status.success(), "{arguments} {file}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn answers(arguments: &str, file: &str) -> Vec<Answer> {
    let reader = Reader::new(BufReader::new(File::open(super::path(FOLDER).join(file)).unwrap()));
    let cases: Vec<Case> = reader.map(|case| case.unwrap().1).collect();
    let text = run(arguments, file);
    text.lines().zip(&cases).map(|(line, case)| Answer::parse(line, case).unwrap()).collect()
}

/// The cost's lower bound in each answer, or `None` for a failure.
fn least_costs(arguments: &str, file: &str) -> Vec<Option<i64>> {
    answers(arguments, file).iter().map(|answer| Some(answer.domains()?.cost.lo())).collect()
}

#[test]
fn every_case_file_is_cited_and_meets_its_expectations() {
    let page = fs::read_to_string(super::path("docs/findings.md")).unwrap();
    let entries = fs::read_dir(super::path(FOLDER)).unwrap();
    let files: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
    assert!(!files.is_empty());
    for file in files.iter().map(|file| file.to_str().unwrap()) {
        assert!(page.contains(&format!("{FOLDER}/{file}")), "{file} is not in docs/findings.md");
        run("check", file);
    }
}

#[test]
fn the_published_gini_explanation_allows_a_lower_cost() {
    let file = "gini-explanation.jsonl";
    assert_eq!(least_costs("oracle --with enumerate", file), [Some(159), Some(150)]);
    let repaired = &answers("propagate --explain --algorithm chop", file)[0].explanations[0];
    assert!(repaired.because.iter().any(|premise| premise.to_string() == "x2 >= 3"));
    run("check --algorithm chop", file);
}

#[test]
fn the_spread_chop_has_a_bound_for_a_fixed_sum() {
    let answers = answers("propagate --explain --algorithm chop", "spread-chop.jsonl");
    let first = |answer: &Answer| answer.explanations[0].then.unwrap().to_string();
    let bounds: Vec<_> = answers.iter().map(first).collect();
    assert_eq!(bounds, ["cost >= 2046875", "cost >= 2031250"]);
}

#[test]
fn the_published_step_skips_a_better_solution() {
    let costs = least_costs("oracle --with enumerate", "deviation-step.jsonl");
    assert_eq!(costs, [Some(18), Some(18 - deviation_step(5, 2)), None]);
}

#[test]
fn the_rational_spread_filter_misses_a_failure() {
    let file = "spread-rational.jsonl";
    assert_eq!(least_costs("oracle --with enumerate", file), [None]);
    let printed = run("propagate --algorithm rational", file);
    assert!(printed.contains("[[0, 1], [0, 1], [0, 1], [0, 1]]"), "{printed}");
}

#[test]
fn the_implied_constraints_do_not_fix_the_third_variable() {
    for arguments in ["oracle --with enumerate", "propagate --algorithm implied"] {
        let answer = &answers(arguments, "balance-implied.jsonl")[0];
        assert!(answer.domains().unwrap().x[2].contains(3), "{arguments}");
    }
}

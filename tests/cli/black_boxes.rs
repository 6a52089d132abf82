//! `check --flatzinc` on shell scripts, and the verdicts and files of `check`.

use crate::{CASES, Run, command, finish, run, run_in, scratch};
use std::fs;
use std::path::Path;

const UNSATISFIABLE: &str = "echo =====UNSATISFIABLE=====";

/// Checks a script as a FlatZinc solver.
fn flatzinc(directory: &Path, script: &str, flags: &str) -> Run {
    fs::write(directory.join("solver.sh"), script).unwrap();
    run_in(directory, &format!("check {flags} --flatzinc"), &["sh solver.sh"], "")
}

fn last_line(result: &Run) -> &str {
    result.output.lines().last().unwrap_or_default()
}

#[test]
fn a_finding_is_a_small_model_with_its_answer_and_command() {
    let directory = scratch();
    let result =
        flatzinc(&directory, UNSATISFIABLE, "--constraint int_le --cases 5 --jobs 1 --json");
    assert!(
        result.code == Some(1) && result.kinds().iter().all(|kind| kind == "lost_solution"),
        "{result:?}"
    );
    let finding = &result.json()["findings"][0];
    let model =
        fs::read_to_string(directory.join(finding["model_file"].as_str().unwrap())).unwrap();
    assert!(finding["model"] == model && model.lines().count() <= 7, "{model}");
    assert!(
        model.starts_with("% expect: solutions ") && model.contains("constraint int_le("),
        "{model}"
    );

    let shell = |line: &str| finish(command("sh", &directory).args(["-c", line]), b"");
    let shown = model.lines().find_map(|line| line.strip_prefix("% run: ")).unwrap();
    assert_eq!(shown, "sh solver.sh -a findings/int_le-1.fzn");
    assert!(shell(shown).output.contains("UNSATISFIABLE"));
    assert_eq!(shell(finding["replay"].as_str().unwrap()).code, Some(1));
}

#[test]
fn hangs_crashes_errors_and_nonsense_are_findings() {
    let trace = "echo 'Error: out of tokens' >&2; for i in $(seq 200); do echo '  at some.frame(File:1)' >&2; done; exit 1";
    for (script, kind, words) in [
        ("exec sleep 300", "timeout", "no answer within"),
        ("kill -s SEGV $$", "crash", "ended with"),
        ("echo =====ERROR=====", "crash", "ERROR"),
        (trace, "crash", "Error: out of tokens"),
        ("echo hello", "malformed", "neither a solution nor a verdict"),
    ] {
        let timeout = if kind == "timeout" { 0.1 } else { 60.0 };
        let result = flatzinc(
            &scratch(),
            script,
            &format!("--constraint bool_not --cases 1 --json --timeout {timeout}"),
        );
        assert!(
            result.code == Some(1) && result.kinds() == [kind] && result.output.contains(words),
            "{script}: {result:?}"
        );
    }
}

#[test]
fn a_solver_that_hangs_is_asked_to_stop_what_it_started() {
    let directory = scratch();
    let script = "trap 'echo asked > stopped; exit' TERM; sleep 300 & wait";
    let result =
        flatzinc(&directory, script, "--constraint bool_not --cases 1 --timeout 0.2 --json");
    assert!(result.kinds() == ["timeout"] && directory.join("stopped").exists(), "{result:?}");
}

#[test]
fn a_solver_that_cannot_start_is_an_error() {
    let result = run("check --cases 5 --flatzinc ./missing", &[], "");
    assert!(result.code == Some(2) && result.errors.contains("cannot start"), "{result:?}");
    let result = finish(
        command(crate::PROGRAM, &scratch()).args(["check", "--minizinc", "gecode"]).env("PATH", ""),
        b"",
    );
    assert!(result.code == Some(2) && result.errors.contains("cannot run minizinc"), "{result:?}");
}

#[test]
fn a_lacking_constraint_is_asked_once_under_each_name() {
    let directory = scratch();
    let script = r#"for last; do :; done
        name=$(grep -o '[a-z_]*all_different[a-z_]*' "$last" | head -n 1)
        echo "$name" >> asked; echo "Error: Registry: Constraint $name not found" >&2; exit 1"#;
    let result = flatzinc(&directory, script, "--constraint all_different --jobs 1 --json");
    assert!(result.code == Some(2) && result.kinds().is_empty(), "{result:?}");
    assert_eq!(
        fs::read_to_string(directory.join("asked")).unwrap(),
        "fzn_all_different_int\nall_different_int\nall_different\n"
    );
}

#[test]
fn only_builtins_are_sent_unless_others_are_named() {
    let directory = scratch();
    let script = r#"for last; do :; done; cat "$last" >> sent; echo =====UNKNOWN====="#;
    let result = flatzinc(&directory, script, "--cases 150");
    assert!(result.code == Some(2) && result.errors.contains("undecided"), "{result:?}");
    let listed = run_in(&directory, "constraints --json", &[], "").json();
    let builtins: Vec<_> = listed
        .as_array()
        .unwrap()
        .iter()
        .filter(|one| one["group"] == "builtins")
        .map(|one| &one["name"])
        .collect();
    let sent = fs::read_to_string(directory.join("sent")).unwrap();
    let names: Vec<_> = sent
        .lines()
        .filter_map(|line| line.strip_prefix("constraint ")?.split('(').next())
        .collect();
    assert!(
        names.len() > 150
            && names.iter().all(|name| builtins.iter().any(|builtin| builtin == name))
    );
}

const ORACLE: &str = "equipoise oracle --with enumerate";

#[test]
fn the_catalogue_works_over_the_line_protocol() {
    let flags = "check --constraint regular,int_lin_le_reif --cases 150 --claim domain --dives --root --strict --solver";
    let result = run(flags, &[ORACLE], "");
    assert!(
        result.code == Some(0) && last_line(&result) == "no findings in 300 checked cases",
        "{result:?}"
    );

    let directory = scratch();
    run_in(&directory, "check --cases 1 --solver", &["tee sent | equipoise propagate"], "");
    assert!(!fs::read_to_string(directory.join("sent")).unwrap().contains("args"));
}

#[test]
fn refusing_named_constraints_is_inconclusive_in_every_report() {
    let directory = scratch();
    let flags =
        "check --constraint range,int_le,table --relation at_most --cases 100 --junit report.xml";
    let check = |more: &str| {
        run_in(&directory, &format!("{flags} {more} --solver"), &["equipoise propagate"], "")
    };
    let plain = check("");
    assert!(
        plain.code == Some(0)
            && last_line(&plain).starts_with("inconclusive: int_le: nothing was checked"),
        "{plain:?}"
    );
    let strict = check("--strict --json");
    let verdicts: Vec<_> = strict.json()["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row["verdict"].clone())
        .collect();
    assert!(strict.code == Some(2) && strict.json()["verdict"] == "inconclusive", "{strict:?}");
    assert_eq!(verdicts, ["passed", "inconclusive", "inconclusive"]);
    let xml = fs::read_to_string(directory.join("report.xml")).unwrap();
    assert_eq!(xml.matches(r#"<skipped message="inconclusive: "#).count(), 2, "{xml}");
}

#[test]
fn a_time_limit_ends_a_run_that_has_no_number_of_cases() {
    let result =
        run("check --constraint range --time 0.3 --json --solver", &["equipoise propagate"], "");
    let rows = result.json()["rows"].as_array().unwrap().clone();
    assert!(
        result.code == Some(0)
            && rows.iter().all(|row| row["cases"] != 0 && row["stopped"] == false),
        "{result:?}"
    );
}

#[test]
fn a_report_overwrites_no_input_and_no_old_report_on_an_error() {
    let directory = scratch();
    let cases = fs::read_to_string(CASES).unwrap();
    fs::write(directory.join("kept"), &cases).unwrap();
    fs::hard_link(directory.join("kept"), directory.join("link")).unwrap();
    for arguments in [
        "kept --junit ./kept",
        "kept --junit link",
        "--min-vars 9 --max-vars 2 --junit kept",
        "missing --junit kept",
    ] {
        assert_eq!(
            run_in(&directory, &format!("check {arguments}"), &[], "").code,
            Some(2),
            "{arguments}"
        );
        assert_eq!(fs::read_to_string(directory.join("kept")).unwrap(), cases, "{arguments}");
    }
}

#[test]
fn a_replay_line_has_its_flags_and_no_control_character() {
    let directory = scratch();
    let solver = "while read case; do\n\techo '{\"status\": \"fail\"}' # 100% \\ \u{1b}[2J\ndone";
    let flags = "check --constraint range --relation equal --cases 9 --min-vars 2 --no-repeats --json --reference-only --oracle";
    let refuses = r#"while read case; do echo '{"status": "unsupported"}'; done"#;
    let result = run_in(&directory, flags, &[refuses, "--solver", solver], "");
    let replay = result.json()["findings"][0]["replay"].as_str().unwrap().to_owned();
    assert!(
        !replay.contains(char::is_control)
            && ["--min-vars 2", "--reference-only"].iter().all(|flag| replay.contains(flag)),
        "{replay}"
    );
    let again = finish(command("sh", &directory).args(["-c", &format!("{replay} --json")]), b"");
    assert_eq!(again.json()["findings"][0]["replay"], replay);
}

//! `check` on other programs, well behaved or not. The programs are shell scripts.

use crate::{PROGRAM, Run, command, finish, run, run_in, scratch};
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

const RANGE: &str = "check --constraint range --relation at_most --max-vars 6 --json";

fn check(directory: &Path, flags: &str, solver: &str) -> Run {
    run_in(directory, &format!("{RANGE} {flags} --solver"), &[solver], "")
}

#[test]
fn our_command_passes_as_an_outside_solver_that_is_started_once() {
    let directory = scratch();
    let solver =
        "echo started >> starts; echo 'a log line'; echo noise >&2; equipoise propagate --explain";
    let result = check(
        &directory,
        "--claim bounds,explained,idempotent,monotonic,symmetric --cases 200",
        solver,
    );
    assert!(result.code == Some(0) && result.json()["explanations"] != 0, "{result:?}");
    assert_eq!(fs::read_to_string(directory.join("starts")).unwrap(), "started\n");
}

#[test]
fn fields_that_change_the_question_are_sent_only_on_request() {
    let directory = scratch();
    let sent = |flags: &str| {
        let arguments =
            format!("check --constraint balance_star --cases 100 --max-vars 5 {flags} --solver");
        assert_eq!(
            run_in(&directory, &arguments, &["tee sent | equipoise propagate --explain"], "").code,
            Some(0)
        );
        let text = fs::read_to_string(directory.join("sent")).unwrap();
        ["\"weights\"", "\"root\"", "\"after\": [\"pop\"", "\"dive\""]
            .map(|field| text.contains(field))
    };
    assert_eq!(sent(""), [false; 4]);
    assert_eq!(sent("--weights --root --dives"), [true, true, true, false]);

    let weighted = r#"{"constraint": "balance_star", "x": [1], "over": [1], "weights": [2]}"#;
    assert_eq!(
        run("check - --json --solver", &["equipoise propagate"], weighted).json()["unsupported"],
        1
    );
}

#[test]
fn a_finding_has_its_case_answer_and_witness() {
    let result =
        check(&scratch(), "--cases 20", r#"while read case; do echo '{"status": "fail"}'; done"#);
    let finding = &result.json()["findings"][0];
    assert_eq!((result.code, result.kinds()), (Some(1), vec!["lost_solution".into()]));
    assert!(
        finding["case"]["x"] == finding["witness"]["x"] && finding["answer"]["status"] == "fail",
        "{finding}"
    );
}

const EMPTY: &str = r#"{"constraint": "range", "x": []}"#;

#[test]
fn a_solver_that_misbehaves_is_reported_and_leaves_nothing_running() {
    for (solver, timeout, kind) in [
        ("read case; exit 3", 60.0, "crash"),
        ("read case; kill -s TERM $$", 60.0, "crash"),
        (r#"while read case; do echo '{"status": 1}'; done"#, 60.0, "malformed"),
        ("read case; yes >&2", 0.7, "timeout"),
        ("read case; yes", 0.7, "malformed"),
    ] {
        let directory = scratch();
        let solver = format!("sleep 300 > /dev/null 2>&1 & echo $! >> pids; {solver}");
        let arguments = format!("check - --json --timeout {timeout} --solver");
        let result = run_in(&directory, &arguments, &[&solver], EMPTY);
        assert!(result.code == Some(1) && result.kinds() == [kind], "{solver}: {result:?}");
        assert!(result.output.len() < 10_000);
        assert_all_end(&directory.join("pids"));
    }
}

#[test]
fn a_solver_that_always_hangs_ends_the_run_early() {
    let report = run("check --json --timeout 0.05 --solver", &["sleep 300"], "").json();
    assert!(report["stopped"] == true && report["cases"] == 3, "{report}");
}

fn assert_all_end(pids: &Path) {
    let is_running = |pid: &str| {
        let probe = finish(command("sh", Path::new(".")).args(["-c", "kill -0 $0", pid]), b"");
        // A dead process exists until it is reaped, which in a container may be never.
        let is_dead =
            fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|s| s.contains(") Z"));
        probe.code == Some(0) && !is_dead
    };
    let (pids, start) = (fs::read_to_string(pids).unwrap(), Instant::now());
    while pids.lines().any(is_running) {
        assert!(start.elapsed() < Duration::from_secs(20), "one of {pids:?} is still running");
    }
}

#[test]
fn an_endless_line_is_cut_off() {
    let result = run("check - --json --timeout 60 --solver", &["read case; cat /dev/zero"], EMPTY);
    assert!(result.kinds() == ["malformed"] && result.output.contains("64 MiB"), "{result:?}");
}

#[test]
fn killing_the_check_ends_the_solver() {
    let directory = scratch();
    let solver = "echo $$ > new; mv new pids; exec sleep 300";
    let mut child =
        command(PROGRAM, &directory).args(["check", "--solver", solver]).spawn().unwrap();
    while !directory.join("pids").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_all_end(&directory.join("pids"));
}

#[test]
fn a_solver_is_restarted_after_a_crash_and_the_case_is_shrunk() {
    let solver = r#"while read case; do
        case "$case" in *set*) exit 9;; esac
        echo "$case" | equipoise propagate
    done"#;
    let report = check(&scratch(), "--cases 40", solver).json();
    assert!(
        report["cases"] == 40 && report["pruned"] != 0 && report["findings"][0]["kind"] == "crash",
        "{report}"
    );
    assert!(report["findings"][0]["case"]["x"].as_array().unwrap().len() <= 1, "{report}");
}

#[test]
fn a_run_that_proves_nothing_exits_with_2() {
    let refuses = r#"while read case; do echo '{"status": "unsupported"}'; done"#;
    for (flag, program, cause) in [
        ("--solver", "./missing", "cannot start"),
        ("--solver", "echo no licence >&2; exit 1", "no licence"),
        ("--solver", refuses, "nothing was checked"),
        ("--oracle", refuses, "--oracle decided no case"),
        ("--oracle", "./missing", "broke down"),
        ("--stronger-than", refuses, "--stronger-than answered no case"),
    ] {
        let result = run(&format!("{RANGE} --cases 5 {flag}"), &[program], "");
        assert!(result.code == Some(2) && result.errors.contains(cause), "{program}: {result:?}");
    }
}

#[test]
fn an_outside_oracle_is_compared_with_ours() {
    let flags = format!("{RANGE} --algorithm strongest --cases 60 --no-holes --oracle");
    let agreed = run(&flags, &["equipoise propagate --algorithm cost"], "");
    assert!(agreed.code == Some(0) && agreed.json()["oracles"]["reference"] == 60, "{agreed:?}");
    let wrong = run(
        &flags,
        &[r#"while read case; do echo '{"status": "ok", "cost": [0, null]}'; done"#],
        "",
    );
    assert_eq!(wrong.kinds(), ["oracles_disagree"]);
}

#[test]
fn a_solver_is_compared_with_another() {
    let compare = |ours: &str, other: &str| {
        run(
            &format!("{RANGE} --cases 60 --algorithm {ours} --stronger-than"),
            &[&format!("equipoise propagate --algorithm {other}")],
            "",
        )
        .kinds()
    };
    assert_eq!(
        (compare("strongest", "cost"), compare("cost", "strongest")),
        (vec![], vec!["weak".into()])
    );
}

#[test]
fn a_solvers_text_stays_text_in_every_report() {
    let directory = scratch();
    let solver = r#"read case; printf '</failure>]]>&"\033[2J\001\377\n2 findings' >&2; exit 1"#;
    let arguments =
        "check --constraint range --relation equal --cases 1 --junit report.xml --solver";
    let text = run_in(&directory, arguments, &[solver], "").output;
    assert!(text.contains("</failure>]]>&\"\\u{1b}[2J\\u{1}\u{FFFD}\\n2 findings"), "{text}");
    let xml = fs::read_to_string(directory.join("report.xml")).unwrap();
    assert!(
        xml.contains(r#"tests="1" failures="1""#) && xml.contains("&#60;/failure&#62;]]&#62;&#38;"),
        "{xml}"
    );
    assert_eq!(xml.matches("</failure>").count(), 1);
    assert!(!(text + &xml).contains(['\u{1b}', '\u{1}']));
    assert_eq!(check(&directory, "--cases 1", solver).kinds(), ["crash"]);
}

//! A subject that hangs in this process gets its case printed. The test starts itself to see that.

use equipoise_oracle::{Answer, Case, Check, Measure};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Duration;

const CASE: &str = r#"{"constraint": "range", "x": [[3, 4]]}"#;

#[test]
fn the_case_of_a_hang_is_printed() {
    if std::env::var_os("EQUIPOISE_HANG").is_some() {
        let mut hangs = |_: &Case| {
            std::thread::sleep(Duration::from_secs(60));
            Answer::unsupported()
        };
        let check = Check::new(Measure::Range).patience(Duration::from_millis(1));
        check.check_one(&CASE.parse().unwrap(), &mut hangs);
        return;
    }
    let mut itself = Command::new(std::env::current_exe().unwrap());
    let mut child = itself
        .env("EQUIPOISE_HANG", "1")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let lines: Vec<_> =
        BufReader::new(child.stderr.take().unwrap()).lines().take(2).map(Result::unwrap).collect();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(lines[0].contains("no answer within") && lines[1] == CASE, "{lines:?}");
}

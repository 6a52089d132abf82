//! Each FlatZinc model in `tests/faults` gets the answer of its first line.

use crate::run;
use std::fs;
use std::path::Path;

#[test]
fn every_model_gets_its_answer() {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/faults")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "fzn"));
    assert!(!paths.is_empty());
    for path in paths {
        let model = fs::read_to_string(&path).unwrap();
        let line = |head| model.lines().find_map(|line| line.strip_prefix(head));
        let (kind, wanted) = line("% expect: ").unwrap().split_once(' ').unwrap();
        let all = if kind == "solutions" { "-a" } else { "" };
        let run = run(&format!("-s {all} {}", line("% flags: ").unwrap_or_default()), &model);
        let is_right = match kind {
            "solutions" => run.is_proof() && run.solutions() == wanted.parse().unwrap(),
            "optimum" => run.is_proof() && run.output.contains(&format!(" objective={wanted}\n")),
            "prints" => run.output.contains(wanted),
            _ => (kind, wanted) == ("no", "proof") && !run.is_proof(),
        };
        assert!(is_right && run.code == 0, "{path:?}: {run:?}");
    }
}

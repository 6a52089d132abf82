//! The readers never panic, name a line that exists, and read back what is written.

use equipoise::Algorithm;
use equipoise::checker::Ours;
use equipoise_oracle::{
    Answer, Budget, Case, Check, Enumerate, MAX_VALUE, ReadError, Reader, Subject,
};
use std::io::BufReader;

fn assert_helpful(error: &ReadError, bytes: &[u8]) {
    let lines = 1 + bytes.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
    assert!((1..=lines).contains(&error.line) && !error.cause.is_empty(), "{error}");
}

/// Reads the bytes as a case file. Every case that is accepted must also get an answer.
pub fn case_reader(bytes: &[u8]) {
    let items: Vec<_> = Reader::new(bytes).collect();
    let trickled: Vec<_> = Reader::new(BufReader::with_capacity(1, bytes)).collect();
    assert_eq!(items, trickled, "the result depends on how the bytes arrive");
    for item in items {
        let case = match item {
            Ok((_, case)) => case,
            Err(error) => return assert_helpful(&error, bytes),
        };
        let mut ends = case.domains.x.iter().flat_map(|x| [x.lo(), x.hi()]);
        assert!(ends.all(|end| (-MAX_VALUE..=MAX_VALUE).contains(&end)), "{case}");
        assert!(!case.domains.any_empty(), "{case}");
        assert_eq!(case.to_string().parse().as_ref(), Ok(&case), "{case}");
        if !case.constraint.calls().is_empty() {
            let solution = Enumerate.optimum(&case, Budget::new(100_000));
            assert!(
                solution.iter().flatten().all(|x| case.constraint.is_solution(&case.domains, x)),
                "{case}"
            );
            assert_eq!(case.to_minizinc().is_some(), case.same.is_empty(), "{case}");
        }
        if let Err(fault) = Ours::new(Algorithm::Strongest, false).post(&case) {
            panic!("{fault}\n{case}");
        }
    }
}

const CASES: [&str; 4] = [
    r#"{"constraint": "spread", "x": [0, [0, 4], [2, 3]], "sum": [2, 6], "cost": [0, 20]}"#,
    r#"{"constraint": "gini", "relation": "equal", "x": [[-1, 2], {"set": [1, 3]}, 4]}"#,
    r#"{"constraint": "balance_star", "x": [1, [1, 3], {"set": [1, 3]}], "over": [1, 2, 3]}"#,
    r#"{"constraint": "range", "x": []}"#,
];

/// Reads all but the first byte as an answer to the case that the first byte picks. The checker
/// must get through judging any answer that is accepted, whatever it says.
pub fn answer_reader(bytes: &[u8]) {
    let Some((&pick, bytes)) = bytes.split_first() else { return };
    let case: Case = CASES[usize::from(pick) % CASES.len()].parse().unwrap();
    let answer = match Answer::parse(&String::from_utf8_lossy(bytes), &case) {
        Ok(answer) => answer,
        Err(error) => return assert_helpful(&error, bytes),
    };
    let written = answer.to_json(&case).to_string();
    assert_eq!(Answer::parse(&written, &case).as_ref(), Ok(&answer), "{written}");

    judge(&case, &answer);
}

const MODELS: [&str; 2] = [
    r#"{"constraint": "int_le_reif", "args": ["x0", 1, "x1"], "x": [[0, 2], [0, 1]]}"#,
    r#"{"constraint": "int_times", "args": ["x0", "x0", "x1"], "x": [[-2, 2], [0, 9]], "maximize": "x1-2*x0"}"#,
];

/// The same for what a MiniZinc or FlatZinc solver prints.
pub fn solutions_reader(bytes: &[u8]) {
    let Some((&pick, bytes)) = bytes.split_first() else { return };
    let case: Case = MODELS[usize::from(pick) % MODELS.len()].parse().unwrap();
    match Answer::parse_solutions(&String::from_utf8_lossy(bytes), &case) {
        Ok(answer) => judge(&case, &answer),
        Err(error) => assert_helpful(&error, bytes),
    }
}

/// Reads the bytes as what MiniZinc compiled, and as a solver's log.
pub fn compiled_reader(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    for model in MODELS {
        let flatzinc = equipoise_oracle::fuzzing::narrowed(&text, &model.parse().unwrap());
        assert!(
            flatzinc.is_none_or(|flatzinc| flatzinc.ends_with(";\n") && flatzinc.contains("solve"))
        );
    }
    assert!(equipoise_oracle::fuzzing::excerpt(&text).len() <= 1000);
}

fn judge(case: &Case, answer: &Answer) {
    let check = Check::new(case.constraint.clone()).without_slow_oracles();
    for finding in check.check_one(case, &mut |_: &Case| answer.clone()) {
        assert!(!finding.to_json().to_string().contains('\n'), "{finding}");
        assert!(!finding.to_string().is_empty());
    }
}

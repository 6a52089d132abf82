//! Holds every definition of the catalogue to MiniZinc's own evaluation of the same call on constants.
//!
//! The true calls of a definition go into one model, which must have a solution. So do the negations
//! of the false ones; where MiniZinc cannot negate a call, each false one is a model of its own.

use equipoise_oracle::{Case, Constraint, Generator, catalogue};
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

const LIBRARY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../solver/mznlib");

/// Whether the constraints hold, or MiniZinc's error.
fn evaluate(includes: &str, constraints: &[String]) -> Result<bool, String> {
    let mut minizinc = Command::new("minizinc");
    minizinc.args(["--solver", "gecode", "-G", "std", "-I", LIBRARY, "--input-from-stdin"]);
    minizinc.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = minizinc.spawn().expect("this test needs minizinc on the path");
    let items: String = constraints.iter().map(|call| format!("constraint {call};\n")).collect();
    write!(child.stdin.take().unwrap(), "{includes}\n{items}solve satisfy;\n").unwrap();
    let output = child.wait_with_output().unwrap();
    match String::from_utf8_lossy(&output.stdout) {
        text if text.contains("----------") => Ok(true),
        text if text.contains("UNSATISFIABLE") => Ok(false),
        _ => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

/// The calls on which MiniZinc 2.6.4 contradicts its own documentation: it has 0 for −1 to a negative
/// power, and no `seq_precede_chain` of negative values alone.
fn is_disputed(case: &Case) -> bool {
    let first = |position: usize| {
        case.constraint.calls()[0].args[position]
            .items()
            .unwrap()
            .iter()
            .map(|term| term.value(&[]))
    };
    match case.constraint.name() {
        name if name.starts_with("int_pow") => first(0).eq([-1]) && first(1).all(|power| power < 0),
        name if name.starts_with("seq_precede_chain") => first(0).all(|value| value < 0),
        _ => false,
    }
}

/// Calls on constants: the true ones, and the false ones.
fn calls(constraint: &Constraint) -> (Vec<Case>, Vec<Case>) {
    let names = constraint.signature().iter().map(|parameter| parameter.name());
    let generator = Generator::default().values(-50..=50).variables(0..=5).with_constants(names);
    let all = (0..1500)
        .map(|index| generator.case(constraint, 0, index))
        .filter(|case| !is_disputed(case));
    let (mut holding, mut broken): (Vec<_>, Vec<_>) =
        all.partition(|case| case.constraint.measure_of(&[]).is_some());
    holding.truncate(60);
    broken.truncate(60);
    assert!(
        holding.len() >= 20 && broken.len() >= 5,
        "{}: {} true, {} false",
        constraint.name(),
        holding.len(),
        broken.len()
    );
    (holding, broken)
}

fn expression(case: &Case) -> String {
    // A model may name the builtin, which MiniZinc would not evaluate.
    if matches!(case.constraint.name(), "int_pow" | "int_pow_fixed") {
        let value = |i: usize| case.constraint.calls()[0].args[i].items().unwrap()[0].value(&[]);
        return format!("pow({}, {}) = {}", value(0), value(1), value(2));
    }
    let model = case.to_minizinc().unwrap();
    model
        .lines()
        .find_map(|line| line.strip_prefix("constraint ")?.strip_suffix(';'))
        .unwrap()
        .into()
}

/// A builtin by its FlatZinc name, and not as an operator.
fn by_name(case: &Case) -> String {
    let json: Value = serde_json::from_str(&case.to_string()).unwrap();
    let text = |arg: &Value| {
        arg.get("set")
            .map_or(arg.to_string(), |set| set.to_string().replace('[', "{").replace(']', "}"))
    };
    let args: Vec<_> = json["args"].as_array().unwrap().iter().map(text).collect();
    format!("{}({})", case.constraint.name(), args.join(", "))
}

/// The first of the constraints that is false, or the error.
fn all_hold(includes: &str, constraints: &[String]) -> Result<(), String> {
    if evaluate(includes, constraints)? {
        return Ok(());
    }
    let wrong =
        constraints.iter().find(|&one| evaluate(includes, std::slice::from_ref(one)) != Ok(true));
    Err(format!("MiniZinc says that this is false: {wrong:?}"))
}

fn none_holds(includes: &str, constraints: impl Iterator<Item = String>) -> Result<(), String> {
    for constraint in constraints {
        if evaluate(includes, std::slice::from_ref(&constraint))? {
            return Err(format!("MiniZinc says that this is true: {constraint}"));
        }
    }
    Ok(())
}

fn compare(constraint: &Constraint, is_builtin: bool) -> Result<(), String> {
    let (name, (holding, broken)) = (constraint.name(), calls(constraint));
    let model = holding[0].to_minizinc().unwrap();
    let includes = &model.lines().filter(|line| line.starts_with("include")).collect::<String>();
    let negations: Vec<_> =
        broken.iter().map(|case| format!("not ({})", expression(case))).collect();
    let both: Vec<_> = holding.iter().map(expression).chain(negations).collect();
    match all_hold(includes, &both) {
        // MiniZinc cannot reify it. Its reified forms are built as those of every other.
        Err(error)
            if error.contains(" supported")
                && (name.ends_with("_reif") || name.ends_with("_imp")) =>
        {
            return Ok(());
        }
        Err(error) if error.contains(" supported") => {
            all_hold(includes, &both[..holding.len()])?;
            none_holds(includes, broken.iter().take(25).map(expression))?;
        }
        result => result?,
    }
    // MiniZinc declares no half-reified builtin, and leaves `int_pow` to Gecode 6.2, which lacks it.
    if is_builtin && !name.ends_with("_imp") && name != "int_pow" {
        all_hold("", &holding.iter().map(by_name).collect::<Vec<_>>())?;
        none_holds("", broken.iter().take(2).map(by_name))?;
    }
    Ok(())
}

#[test]
fn every_definition_is_as_minizinc_evaluates_it() {
    let (all, builtins) = (catalogue::group("all").unwrap(), catalogue::group("builtins").unwrap());
    let part = |first: usize| -> Vec<String> {
        let wrong = |one: &Constraint| {
            compare(one, builtins.contains(one)).err().map(|why| format!("{}: {why}", one.name()))
        };
        all.iter().skip(first).step_by(2).filter_map(wrong).collect()
    };
    let wrong = std::thread::scope(|scope| {
        let other = scope.spawn(|| part(1));
        [part(0), other.join().unwrap()].concat()
    });
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn what_is_disputed_is_still_wrong_in_minizinc() {
    assert_eq!(evaluate("", &["pow(-1, -2) = 1".into()]), Ok(false));
    assert_eq!(
        evaluate(r#"include "seq_precede_chain.mzn";"#, &["seq_precede_chain([-1])".into()]),
        Ok(false)
    );
}

#[test]
fn a_wrong_definition_would_be_seen() {
    assert!(
        all_hold("", &["-7 div 2 = -3".into(), "-7 div 2 = -4".into()])
            .is_err_and(|why| why.contains("-4"))
    );
    assert!(none_holds("", ["-7 mod 2 = -1".into()].into_iter()).is_err());
}

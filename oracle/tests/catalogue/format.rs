//! Calls as JSON and as MiniZinc, and a solver's output.

use crate::{case, tightest};
use equipoise_oracle::{Answer, Case};

#[test]
fn a_call_is_read_with_its_aliases_views_and_constants() {
    for (json, left) in [
        (
            r#"{"constraint": "cumulative", "x": [[0, 3], [0, 1], [0, 1]], "args": [["x0", "x1"], [2, 3], [1, 1], "x2"]}"#,
            "x = [3, 0, 1]",
        ),
        (
            r#"{"constraints": [{"constraint": "int_abs", "args": ["x0", "x1"]}, {"constraint": "int_lin_eq", "args": [[1, 2], ["x0", "x1"], 3]}], "x": [[-3, 3], [0, 3]], "minimize": "x0"}"#,
            "x = [{-3, 1}, {1, 3}]",
        ),
        (
            r#"{"constraint": "int_times", "args": ["x0", "X0", " 2 * x1 + 1"], "x": [[0, 4], [0, 9]]}"#,
            "x = [{1, 3}, {0, 4}]",
        ),
        (
            r#"{"constraint": "bool_xor", "args": ["x0", "1 - x1", true], "x": [[0, 1], 1]}"#,
            "x = [1, 1]",
        ),
        (r#"{"constraint": "bool_xor", "args": ["x0", 1], "x": [[0, 1]]}"#, "x = [0]"),
        (
            r#"{"constraint": "All_Different", "x": [[1, 2], [1, 2], [1, 3]]}"#,
            "x = [1..2, 1..2, 3]",
        ),
        (
            r#"{"constraint": "set_in_reif", "args": ["x0", {"set": []}, "x1"], "x": [5, [0, 1]]}"#,
            "x = [5, 0]",
        ),
        (
            r#"{"constraint": "array_int_element", "args": ["x0", [4, 7], "x1"], "x": [[-1, 9], [5, 9]]}"#,
            "x = [2, 7]",
        ),
    ] {
        assert_eq!(tightest(&case(json)).status.to_string(), left);
    }
}

#[test]
fn a_wrong_call_is_refused_with_its_cause() {
    let call = |name: &str, args: &str| {
        format!(r#"{{"constraint": "{name}", "x": [[0, 1], [0, 5]], "args": {args}}}"#)
    };
    let more = |fields: &str| call("int_le", &format!("[1, 2], {fields}"));
    for (json, cause) in [
        (call("alldifferent", "[]"), "is it all_different?"),
        (call("int_le", "[1]"), "int_le takes (var int: a, var int: b), not 1 arguments"),
        (call("int_le", r#"["x2", 1]"#), "`a`: the case has no variable x2"),
        (call("int_le", r#"["x0+x1", 1]"#), "expected one variable"),
        (call("int_le", r#"["y", 1]"#), "expected a linear expression"),
        (call("int_le", r#"["9999999*x0", 1]"#), "past the limit"),
        (call("int_le", "[true, 1]"), "expected an integer, or a variable"),
        (call("bool_eq", r#"["x0", "x1"]"#), "`b` is Boolean, and x1 is not within 0..1"),
        (call("bool_eq", "[2, 1]"), "`a` has 2, which is outside 0..1"),
        (call("int_lin_eq", r#"[[1], ["x0", "x1"], 0]"#), "`x` has a list of 2 where 1 are needed"),
        (call("int_lin_eq", r#"[["x0"], ["x1"], 0]"#), "`factors`: expected an integer"),
        (call("table", r#"[["x0", "x1"], [[1, 2], [3]]]"#), "`rows` has a list of 1 where 2"),
        (
            call("regular", r#"[["x0"], 1, 1, [[2]], 1, {"set": [1]}]"#),
            "`transitions` has 2, which is outside 0..1",
        ),
        (call("regular", r#"[["x0"], 2, 1, [[1]], 1, {"set": [1]}]"#), "`states` has 2"),
        (call("value_precede_chain", r#"[[1, 1], ["x0"]]"#), "`chain` has a value twice"),
        (call("spread", "[]"), "spread has no `args`"),
        (more(r#""cost": 3"#), "int_le has no `cost`"),
        (more(r#""annotation": "value""#), "one of domain, bounds"),
        (more(r#""minimize": "x0", "maximize": "x1""#), "not both"),
        (more(r#""minimize": "x0+1""#), "no constant"),
        (
            more(r#""search": {"variables": "best", "values": "indomain_min"}"#),
            "one of input_order",
        ),
        (r#"{"constraint": "table", "x": [1]}"#.into(), "`args` is missing: table takes"),
        (r#"{"constraints": [], "x": []}"#.into(), "`constraints` is empty"),
        (r#"{"constraints": [{"constraint": "gini"}], "x": []}"#.into(), "write gini_at_most"),
    ] {
        let error = json.parse::<Case>().expect_err(&json);
        assert!(error.cause.contains(cause), "{json}: {error}");
    }
}

#[test]
fn a_model_is_written_as_a_modeller_would() {
    let model = case(
        r#"{"constraints": [
            {"constraint": "int_lin_le_imp", "args": [[1, -1, -3], ["x0", "x1", "2*x2-1"], 4, "-x1+1"]},
            {"constraint": "among", "args": ["x3", ["x0", 2], {"set": [1]}], "annotation": "domain"}],
        "x": [{"set": [1, 3]}, 1, [0, 2], [0, 2]], "maximize": "x0-2*x2",
        "search": {"variables": "smallest", "values": "indomain_max"}}"#,
    );
    assert_eq!(
        model.to_minizinc().unwrap(),
        r#"include "among.mzn";
var {1, 3}: x0;
var bool: x1; constraint x1 = true;
var 0..2: x2;
var 0..2: x3;
constraint (not x1) -> (x0 - bool2int(x1) - 3 * (2*x2-1) <= 4);
constraint (among(x3, [x0, 2], 1..1)) :: domain;
solve :: seq_search([int_search([x0, x2, x3], smallest, indomain_max, complete), bool_search([x1], input_order, indomain_max, complete)]) maximize x0-2*x2;
"#
    );
}

#[test]
fn a_solvers_output_is_read_strictly() {
    let case = case(r#"{"constraint": "bool2int", "x": [[0, 1], [0, 1]]}"#);
    let read = |text: &str| Answer::parse_solutions(text, &case);
    let one = "% a comment\r\nx1 = 1; x0 = true;\r\n_objective = 4;\r\n----------\r\n";
    let answer = read(&format!("{one}==========\r\n%%%mzn-stat: nodes=1")).unwrap();
    assert!(answer.solutions == Some(vec![vec![1, 1]]) && !answer.incomplete);
    assert!(read(one).unwrap().incomplete && read("=====UNKNOWN=====").unwrap().incomplete);
    assert_eq!(read("=====UNSATISFIABLE====="), Ok(Answer::fail()));
    for (text, cause) in [
        ("", "neither a solution nor a verdict"),
        ("x0 = true;\n----------", "no value for x1"),
        ("x0 = true;\nx1 = 0..1;\n----------", "no integer"),
        ("==========", "without a solution"),
        (&format!("{one}=====UNSATISFIABLE====="), "follows a solution"),
    ] {
        assert!(read(text).unwrap_err().cause.contains(cause), "{text}");
    }
}

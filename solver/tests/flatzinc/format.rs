//! The FlatZinc format, as text and as JSON.

use crate::{COMPLETE, run, solve};

#[test]
fn parameters_of_every_type() {
    let model = "predicate unused(array [int] of var int: x, set of int: s);
        int: n = 0x10; bool: yes = true; set of int: odd = {1, 3, 5}; float: pi = 3.14e0;
        array [1..2] of int: factors = [n, -0o1]; array [1..1] of set of int: sets = [1..2];
        var 0..9: x :: output_var; /* a comment */ var int: 'y z' :: output_var = 47;
        array [1..0] of var bool: none :: output_array([1..0]) = [];
        constraint int_lin_eq(factors, [x, 'y z'], 1) :: \"named\";
        constraint set_in_reif(x, odd, yes) :: mzn_path(\"a\\\\\");
        solve satisfy;";
    let expected = "x = 3;\n'y z' = 47;\nnone = array1d(1..0, []);\n----------\n";
    assert_eq!(solve("-a", model), format!("{expected}{COMPLETE}"));
}

#[test]
fn json_with_values_sets_and_annotations() {
    let model = r#"{
        "variables": {
            "a": {"type": "int", "domain": [[1, 9]], "rhs": "x"},
            "b": {"type": "bool", "rhs": true},
            "x": {"type": "int", "domain": [[0, 2], [7, 20]], "introduced": true}
        },
        "arrays": {"all": {"a": ["a", "x", 4]}},
        "constraints": [{"id": "set_in_imp", "args": ["x", {"set": [[2, 8]]}, "b"], "ann": ["domain"]}],
        "output": ["all", "b"],
        "solve": {"method": "satisfy", "ann": [
            {"id": "mzn_path", "args": [{"string": "x"}]},
            {"id": "seq_search", "args": [[
                {"id": "int_search", "args": ["all", "input_order", "indomain_max", "complete"]}]]}]},
        "version": "1.0"}"#;
    assert_eq!(solve("", model), "all = [8, 8, 4];\nb = true;\n----------\n");
}

#[test]
fn the_standard_flags_are_accepted() {
    let model = "var 1..3: x :: output_var; solve maximize x;";
    let run = run("-r -7 -p 4 -v", model);
    assert_eq!((run.code, run.output), (0, format!("x = 3;\n----------\n{COMPLETE}")));
    assert!(run.errors.contains("objective 3"));
    assert!(solve("-s", model).contains("explanationsNotBuilt=0\n"));
}

#[test]
fn an_error_names_its_place() {
    let call =
        |call: &str| format!("var 1..3: x; var bool: b;\nconstraint {call};\nsolve satisfy;");
    let json = |rest: &str| format!(r#"{{"variables": {{"x": {{"type": "int"}}}}, {rest}}}"#);
    for (model, cause) in [
        (call("int_le(x,b)"), "line 2: argument 2 of int_le is no integer"),
        (call("int_le_reif(x,x)"), "line 2: int_le_reif must have 3 arguments, not 2"),
        (call("bool_and()"), "line 2: bool_and must have 3 arguments, not 0"),
        (call("int_lin_le([1],[x,x],1)"), "line 2: int_lin_le: its arrays differ in length"),
        (call("int_lin_le([x],[x],1)"), "argument 1 of int_lin_le is no array of fixed integers"),
        (call("int_le(x,99999999999999999999)"), "line 2: 99999999999999999999 is past the limit"),
        (call("huub_table_int([x,x],[1,2,3])"), "its last row is not full"),
        (call("huub_regular([x],1,2,[1,2],1,{1})"), "its transitions do not fit"),
        (call("huub_diffn_k_int([x],[x],0)"), "do not fit its number of dimensions"),
        (call("float_le(1.0,2.0)"), "float_le: floats and sets are not supported"),
        ("var bool: b;\nvar bool: b;".into(), "line 2: `b` is declared twice"),
        ("array [1..2] of int: a = [1];".into(), "line 1: the entries of `a` do not fill"),
        ("var bool: b = 3;".into(), "line 1: the value of `b` is of another type"),
        ("var bool: b :: f(\"é".into(), "line 1: a statement without `;`"),
        ("var bool: b;".into(), "there is no solve item"),
        (
            json(r#""constraints": [{"id": "int_le", "args": ["x", "y"]}]"#),
            "constraint 1: `y` is not",
        ),
        (json(r#""solve": {"method": "minimize"}"#), "solve: a value is expected"),
        (json("["), "line 1 column"),
    ] {
        let run = run("", &model);
        assert!(run.code == 2 && run.errors.contains(cause), "{cause}: {run:?}");
    }
}

//! Variables that are wide or have no bounds: what is proved, and what is not claimed.

use crate::{COMPLETE, UNSATISFIABLE, run, solve};

const LIMIT: i64 = 1 << 62;

/// Declares x, which is printed, y and z without bounds, and a digit d.
fn model(constraints: &str, goal: &str) -> String {
    let constraints: String =
        constraints.split(';').map(|c| format!("constraint {c};\n")).collect();
    format!(
        "var int: x :: output_var; var int: y; var int: z; var 0..9: d;\n{constraints}solve {goal};"
    )
}

#[test]
fn an_optimum_that_no_assumed_bound_touches_is_proved() {
    for (constraints, goal, x) in [
        ("int_le(d,x)", "minimize x", 0),
        (&format!("int_le(x,{LIMIT})"), "maximize x", LIMIT),
        (&format!("int_le(-{LIMIT},x)"), "minimize x", -LIMIT),
        ("int_lin_le([3,-1],[x,d],1000000000000000000)", "maximize x", 333_333_333_333_333_336),
        ("int_times(x,x,y); int_le(y,1000000000000000000)", "minimize x", -1_000_000_000),
        ("int_pow(3,x,y); int_le(y,1000000000000000000)", "maximize x", 37),
        ("int_abs(y,x); int_le(y,-7)", "minimize x", 7),
        ("int_max(y,z,x); int_le(5000000000,y)", "minimize x", 5_000_000_000),
        ("int_div(x,7,d); int_mod(x,5,3)", "maximize x", 68),
        ("int_mod(y,10,x)", "maximize x", 9),
        ("int_lt(d,z); int_lt(z,y); int_lt(y,x)", "minimize x", 3),
        ("array_var_int_element(d,[y,z],x); int_le(4,y); int_le(6,z)", "minimize x", 4),
        ("huub_all_different_int([x,y,0]); int_le(0,x); int_le(x,y)", "minimize x", 1),
        ("huub_cumulative([x,0],[5,5],[2,2],3); int_le(0,x)", "minimize x", 5),
        ("fzn_equipoise_range([d,20],y,-1,x)", "minimize x", 11),
    ] {
        let expected = format!("x = {x};\n----------\n{COMPLETE}");
        assert_eq!(solve("", &model(constraints, goal)), expected, "{constraints}");
    }
}

#[test]
fn a_refutation_that_no_assumed_bound_touches_is_proved() {
    for constraints in [
        "int_lt(x,y); int_lt(y,x)",
        "int_lt(x,y); int_lt(y,z); int_le(z,x); int_le(0,x)",
        "int_lt(x,y); int_lt(y,z); int_le(z,x)",
        "int_lin_eq([2,4],[x,y],7)",
        "int_times(x,x,-1)",
        "int_le(d,x); set_in(y,1..2); set_in(z,1..2); set_in(d,1..2); huub_all_different_int([y,z,d])",
    ] {
        assert_eq!(solve("", &model(constraints, "satisfy")), UNSATISFIABLE, "{constraints}");
    }
}

#[test]
fn nothing_is_claimed_where_an_assumed_bound_may_matter() {
    for (constraints, goal, solutions) in [
        ("int_le(x,d)", "minimize x", 1),
        ("int_lin_eq([8,-1],[x,y],0); int_le(0,x)", "maximize x", 1),
        (&format!("int_lt({LIMIT},x)"), "satisfy", 0),
        (&format!("int_lin_eq([8,-1],[x,y],0); int_le({LIMIT},x)"), "satisfy", 0),
        (&format!("int_times(x,x,y); int_le({LIMIT},x)"), "satisfy", 0),
        ("int_pow(10,y,x); int_le(30,y)", "satisfy", 0),
        ("set_in(x,{5000000000000000000,6000000000000000000})", "satisfy", 0),
        ("fzn_equipoise_spread([0,1000000000000],4,y,-1,x)", "satisfy", 0),
    ] {
        let run = run("", &model(constraints, goal));
        assert!(!run.is_proof() && run.errors.contains("warning: "), "{constraints}: {run:?}");
        assert_eq!((run.code, run.solutions()), (0, solutions), "{constraints}: {run:?}");
    }
}

#[test]
fn a_cost_that_could_pass_the_limit_is_proved_once_it_is_small() {
    let constraints = "set_in(y,0..1000000000000); fzn_equipoise_spread([y,5],4,z,-1,x)";
    assert_eq!(
        solve("", &model(constraints, "minimize x")),
        format!("x = 0;\n----------\n{COMPLETE}")
    );
}

#[test]
fn a_free_variable_starts_near_zero() {
    assert_eq!(solve("", &model("int_le(x,y)", "satisfy")), "x = 0;\n----------\n");
}

#[test]
fn stated_bounds_up_to_the_limit_do_not_overflow() {
    let model = format!(
        "var -{LIMIT}..{LIMIT}: x :: output_var; var {{-{LIMIT},{LIMIT}}}: y; var -{LIMIT}..{LIMIT}: z;
        constraint int_lin_eq([3,-2,1],[x,y,z],1); constraint int_ne(x,y); solve maximize x;"
    );
    assert_eq!(solve("", &model), format!("x = {};\n----------\n{COMPLETE}", LIMIT - 1));
}

#[test]
fn a_wide_variable_is_not_tried_value_by_value() {
    let model = "var 0..1000000000000: x :: output_var; var 0..1000000000000: y;
        constraint huub_array_int_maximum(900000000000,[x,y]); constraint int_lt(y,x); solve satisfy;";
    assert_eq!(solve("-a", model), format!("x = 900000000000;\n----------\n{COMPLETE}"));
}

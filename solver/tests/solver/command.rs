//! `fzn-equipoise` keeps to the conventions of a FlatZinc solver.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process};

const SPLIT: &str = "% three shares of 7
predicate fzn_equipoise_deviation(array [int] of var int: x,var int: S,int: r,var int: c);
var 0..7: a;
var 0..7: b;
var 0..7: c;
var 0..99: cost:: output_var;
array [1..3] of var int: x:: output_array([0..0,1..3]) = [a,b,c];
constraint fzn_equipoise_deviation(x,7,0,cost);
";
const DOWN: &str = "solve :: int_search(x,input_order,indomain_max,complete)";

fn scratch() -> PathBuf {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("fzn-{}-{}", process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_fzn-equipoise"))
}

/// The exit code, the output and the errors.
fn run(flags: &str, model: &str) -> (i32, String, String) {
    let path = scratch();
    fs::write(&path, model).unwrap();
    let output = command().args(flags.split_whitespace()).arg(&path).output().unwrap();
    fs::remove_file(path).unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn solve(flags: &str, model: &str) -> String {
    let (code, output, errors) = run(flags, model);
    assert_eq!((code, &*errors), (0, ""));
    output
}

fn count(output: &str) -> usize {
    output.matches("----------\n").count()
}

/// 30 pigeons in 29 holes and perhaps one more: easy to solve, and hard to prove optimal.
fn pigeons() -> String {
    let mut model = String::from("var 0..1: out:: output_var;\n");
    (0..30).for_each(|i| model += &format!("var 0..29: p{i};\n"));
    for i in 0..30 {
        model += &format!("constraint int_lin_le([1,-1],[p{i},out],28);\n");
        (0..i).for_each(|j| model += &format!("constraint int_ne(p{i},p{j});\n"));
    }
    model + "solve :: int_search([out],input_order,indomain_max,complete) minimize out;"
}

#[test]
fn one_solution_follows_the_annotation() {
    let expected = "cost = 28;\nx = array2d(0..0, 1..3, [7, 0, 0]);\n----------\n";
    assert_eq!(solve("", &format!("{SPLIT}{DOWN} satisfy;")), expected);
    let split = DOWN.replace("indomain_max", "indomain_reverse_split");
    assert_eq!(solve("", &format!("{SPLIT}{split} satisfy;")), expected);
}

#[test]
fn all_or_some_solutions() {
    let model = format!("{SPLIT}solve satisfy;");
    let (all, some) = (solve("-a", &model), solve("-n 5", &model));
    assert_eq!((count(&all), all.ends_with("==========\n")), (36, true));
    assert_eq!((count(&some), some.ends_with("----------\n")), (5, true));
}

#[test]
fn only_the_optimum_unless_more_is_asked_for() {
    let model = format!("{SPLIT}{DOWN} minimize cost;");
    for flags in ["", "-f", "-a", "-i", "-t 0", "--algorithm COST", "--check-explanations"] {
        let output = solve(flags, &model);
        assert_eq!(count(&output) > 1, matches!(flags, "-a" | "-i"), "{flags}");
        assert!(output.contains("cost = 4;") && output.ends_with("==========\n"), "{output}");
    }
    assert!(solve("", &format!("{SPLIT}solve maximize cost;")).starts_with("cost = 28;"));
}

#[test]
fn statistics() {
    let output = solve("-s --check-explanations", &format!("{SPLIT}{DOWN} minimize cost;"));
    for line in ["objective=4", "explanationsUndecided=0", "solveTime=", "failures="] {
        assert!(output.contains(&format!("\n%%%mzn-stat: {line}")), "{output}");
    }
    assert!(output.ends_with("%%%mzn-stat-end\n") && !output.contains("explanationsValid=0"));
}

#[test]
fn no_solution() {
    for model in [
        format!("{SPLIT}constraint int_le(cost,3);\nsolve satisfy;"),
        "var 1..0: x; solve satisfy;".into(),
        "var {0,2,3}: a; var {0,2,4}: b; var 0..1: c; var {1,3}: d; var 0..4: lo; var 0..4: hi;
         constraint int_lin_le([-1,2],[d,c],-2); constraint huub_array_int_minimum(lo,[b,c,d]);
         constraint huub_array_int_maximum(hi,[a,b,c]); constraint int_lin_eq([1,-1],[hi,lo],1);
         solve satisfy;"
            .into(),
        "var 0..1: a; var 0..1: b; var 0..1: c; var 0..1: d;
         constraint int_lin_eq([2,2,2,2],[a,b,c,d],3); solve satisfy;"
            .into(),
        "var 1..2: x; var 3..4: y = x; solve satisfy;".into(),
    ] {
        assert_eq!(solve("", &model), "=====UNSATISFIABLE=====\n");
    }
}

#[test]
fn a_sum_that_is_stated_apart_is_used() {
    let model = SPLIT
        .replace("(x,7,", "(x,s,")
        .replace("var 0..7: a;", "var 0..7: a; var 0..21: s;")
        + "constraint int_lin_eq([-1,-1,-1],[c,a,b],-7);\nconstraint int_le(cost,3);\nsolve satisfy;";
    let output = solve("-s", &model);
    assert!(output.starts_with("=====UNSAT") && !output.contains("nodes"), "{output}");
}

#[test]
fn declarations_with_values_and_a_constant_objective() {
    let model = "\u{feff}var 1..5: x :: output_var :: mzn_path(\"a;=\\\"\") = 3;\r\n\
                 var bool: b :: output_var = true; solve minimize 2;";
    assert_eq!(solve("", model), "x = 3;\nb = true;\n----------\n==========\n");
}

#[test]
fn all_different_sees_a_variable_that_is_fixed_across_a_hole() {
    let model = "var 1..4: a :: output_var; var {2,4}: b; var {1,3,5}: c;
        var 4..6: d; var 4..5: e; var 5..6: f;
        constraint huub_all_different_int([a,b,c,d,e,f]); solve satisfy;";
    let output = solve("-a", model);
    assert!(count(&output) == 2 && !output.contains("a = 2"), "{output}");
}

#[test]
fn a_global_on_variables_that_are_fixed_before_search_is_checked() {
    let model =
        "var {1,4}: a; var {1,3}: b; var {0,1,2,4}: c; constraint int_lin_le([-1,2],[c,b],-2);
        constraint huub_disjunctive_strict([a,b,c],[2,1,1]); solve satisfy;";
    assert_eq!(solve("", model), "=====UNSATISFIABLE=====\n");
}

#[test]
fn unbounded_and_wide_variables() {
    for kind in ["int", "-1000000000000..1000000000000"] {
        let model = format!(
            "var 21..30: x :: output_var; var {kind}: q; var {kind}: half;
            constraint int_div(x,7,q); constraint int_div(x,2,half);
            constraint int_lin_eq([1,-7],[x,q],3) :: defines_var(x); solve satisfy;"
        );
        assert_eq!(solve("-a", &model), "x = 24;\n----------\n==========\n");
    }
}

#[test]
fn disjunctive_on_wide_domains_with_holes() {
    let model = "var 0..2000: a; var 300..2500: b; var 100..3000: c; var 100..3500: d;
        var 0..20000: t :: output_var;
        constraint set_in_reif(a,401..1999,false); constraint set_in_reif(b,601..2499,false);
        constraint set_in_reif(c,701..2999,false); constraint set_in_reif(d,701..3499,false);
        constraint huub_disjunctive_strict([a,b,c,d],[200,400,500,500]);
        constraint int_lin_eq([1,1,1,1,-1],[a,b,c,d,t],0);
        solve :: int_search([b,c,a,d],input_order,indomain_min,complete) minimize t;";
    assert_eq!(solve("", model), "t = 3400;\n----------\n==========\n");

    let wide = "var 0..9000000: a; var 0..9000000: b; constraint int_ne(a,5);
        constraint huub_disjunctive_strict([a,b],[1,1]); solve satisfy;";
    assert!(run("", wide).2.contains("warning: a domain of 9000000 values has a hole"));
}

#[test]
fn json() {
    let model = r#"{"variables": {"x": {"type": "int", "domain": [[2, 5]]}}, "arrays": {},
        "constraints": [{"id": "fzn_equipoise_balance", "args": [["x", 4, 4], 0, 0]}],
        "output": ["x"], "solve": {"method": "satisfy"}, "version": "1.0"}"#;
    assert_eq!(solve("-a", model), "x = 4;\n----------\n==========\n");
}

#[test]
fn the_time_limit_keeps_the_best_so_far() {
    let unknown = pigeons().replace("var 0..1: out", "var 0..0: out");
    assert_eq!(solve("-t 200", &unknown), "=====UNKNOWN=====\n");
    // A slow machine may need longer for the first solution.
    let outputs = [400, 4000, 40_000].into_iter().map(|ms| solve(&format!("-t {ms}"), &pigeons()));
    let best = { outputs }.find(|output| !output.contains("UNKNOWN"));
    assert_eq!(best.as_deref(), Some("out = 1;\n----------\n"));
}

#[cfg(unix)]
#[test]
fn a_signal_ends_the_search_in_good_order() {
    for signal in ["INT", "TERM"] {
        let path = scratch();
        fs::write(&path, pigeons()).unwrap();
        let mut child = command().arg("-is").arg(&path).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        output.read_line(&mut text).unwrap();
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        output.read_to_string(&mut text).unwrap();
        assert!(child.wait().unwrap().success());
        assert!(text.starts_with("out = 1;\n----------\n%%%mzn-stat: solutions=1\n"), "{text}");
        fs::remove_file(path).unwrap();
    }
}

#[test]
fn bad_input_gets_its_cause() {
    let gini = |arguments| format!("var int: x; constraint fzn_equipoise_gini({arguments});");
    for (flags, model, cause) in [
        ("", "var 0.0..1.0: f;".into(), "f: floats and sets are not supported"),
        ("", "var set of 1..3: s;".into(), "s: floats and sets are not supported"),
        ("", "var 1..2: x; constraint frob(x);".into(), "unknown predicate frob"),
        (
            "",
            "var 1..2: x;\n\nvar 1..: y;\nvar bool: z;".into(),
            "line 3: cannot read `var 1..: y`",
        ),
        ("", "constraint int_le(1,y);".into(), "`y`"),
        ("", "constraint int_le(1);".into(), "must have 2 arguments"),
        ("", "solve :: ".to_owned() + &"f(".repeat(100_000), "nested brackets"),
        ("", gini("[x],100,x,0,0"), "gini: variable 1 needs bounds"),
        ("", gini("[1],0,1,0,0"), "the scale 0 is outside"),
        ("", gini("[1],1,0,0"), "takes x, scale, sum"),
        ("", gini("[true],1,1,0,0"), "no integer"),
        ("--algorithm cardinality", gini("[1],1,1,0,0"), "applies to none"),
        ("--algorithm best", String::new(), "possible values: strongest"),
    ] {
        let (code, _, errors) = run(flags, &(model + "solve satisfy;"));
        assert!(code == 2 && errors.contains(cause), "{cause}: {code} {errors}");
    }
}

#[test]
fn install_writes_the_whole_library() {
    let directory = scratch();
    assert!(command().arg("--install").arg(&directory).output().unwrap().status.success());
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("mznlib");
    let native = fs::read_dir(source.join("native")).unwrap();
    let files = native.map(|file| Path::new("native").join(file.unwrap().file_name()));
    for file in files.chain(["equipoise.mzn".into()]) {
        let installed = fs::read(directory.join("equipoise").join(&file));
        assert_eq!(installed.ok(), fs::read(source.join(&file)).ok(), "{file:?}");
    }
    let configuration = fs::read_to_string(directory.join("equipoise.msc")).unwrap();
    assert!(configuration.contains(&format!("\"version\": \"{}\"", env!("CARGO_PKG_VERSION"))));
    fs::remove_dir_all(directory).unwrap();
}

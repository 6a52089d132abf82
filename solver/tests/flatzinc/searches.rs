//! A search annotation is followed, or a warning says what is done instead.

use crate::{run, solve};

/// The printed values, in the order in which they are found.
fn order(flags: &str, model: &str) -> Vec<i64> {
    let output = solve(&format!("-a {flags}"), model);
    let values = output.lines().filter_map(|line| line.split_once(" = ")?.1.strip_suffix(';'));
    values.map(|value| value.parse().unwrap()).collect()
}

/// Labels x, which has been made a view of `-x` if `mirrored`.
fn labelled(choice: &str, mirrored: bool) -> String {
    let mirror = "constraint int_plus(x,y,0); constraint int_ne(y,z); constraint int_lt(y,z);";
    format!(
        "var {{1,2,3,8,20}}: x :: output_var; var int: y; var 0..1: z; {}
        solve :: int_search([x],input_order,{choice},complete) satisfy;",
        if mirrored { mirror } else { "" }
    )
}

#[test]
fn value_choices() {
    for (choice, first) in [
        ("indomain_min", &[1, 2, 3, 8, 20][..]),
        ("indomain_split", &[1, 2, 3, 8, 20]),
        ("outdomain_max", &[1, 2, 3, 8, 20]),
        ("indomain_max", &[20, 8, 3, 2, 1]),
        ("indomain_reverse_split", &[20, 8, 3, 2, 1]),
        ("outdomain_min", &[20, 8, 3, 2, 1]),
        ("indomain_median", &[3, 2, 8, 1, 20]),
        ("indomain_middle", &[8, 3, 2]),
    ] {
        for mirrored in [false, true] {
            let found = order("", &labelled(choice, mirrored));
            assert!(found.len() == 5 && found.starts_with(first), "{choice} {mirrored}: {found:?}");
        }
    }
}

#[test]
fn a_random_choice_follows_its_seed() {
    let model = labelled("indomain_random", false);
    let orders: Vec<_> = (0..6).map(|seed| order(&format!("-r {seed}"), &model)).collect();
    assert!(orders.iter().all(|order| order.len() == 5));
    assert!(orders.iter().any(|order| *order != orders[0]));
    assert_eq!(order("-r 3", &model), orders[3]);
}

/// Only the variable that is labelled first gets its greatest value.
#[test]
fn variable_choices() {
    let domains = ["3..6", "{2,9}", "1..7", "{0,1,2}", "{8,9,10}", "{1,10,11}"];
    let tops = [6, 9, 7, 2, 10, 11];
    for (choice, count, first) in [
        ("input_order", 6, 0),
        ("first_fail", 6, 1),
        ("anti_first_fail", 6, 2),
        ("smallest", 6, 3),
        ("largest", 5, 4),
        ("max_regret", 6, 5),
    ] {
        let (mut model, mut names, mut tests) = (String::new(), Vec::new(), Vec::new());
        for (i, (domain, top)) in domains.iter().zip(tops).take(count).enumerate() {
            model += &format!("var {domain}: x{i} :: output_var; var bool: b{i};\n");
            model += &format!("constraint int_eq_reif(x{i},{top},b{i});\n");
            tests
                .iter()
                .for_each(|b| model += &format!("constraint bool_clause([],[{b},b{i}]);\n"));
            names.push(format!("x{i}"));
            tests.push(format!("b{i}"));
        }
        model += &format!(
            "solve :: int_search([{}],{choice},indomain_max,complete) satisfy;",
            names.join(",")
        );
        let output = solve("", &model);
        assert!(output.contains(&format!("x{first} = {};", tops[first])), "{choice}: {output}");
    }
}

#[test]
fn a_warm_start_comes_first_and_loses_nothing() {
    let model = "var 0..999: x :: output_var; var 0..9: y; var bool: b; constraint int_le(997,x);
        solve :: warm_start_array([warm_start([y],[77]), warm_start([b],[true]), warm_start([x],[998])])
        satisfy;";
    let found = order("", model);
    assert_eq!((found[0], found.len()), (998, 3));
}

#[test]
fn what_is_not_followed_is_warned_of() {
    for (annotation, warning) in [
        ("int_search([x],dom_w_deg,indomain_min,complete)", "dom_w_deg is taken as first_fail"),
        ("int_search([x],smallest,indomain_interval,complete)", "is taken as indomain_split"),
        ("restart_luby(10)", "restart_luby is ignored"),
        ("seq_search([relax_and_reconstruct([x],80)])", "relax_and_reconstruct is ignored"),
    ] {
        let run = run("-a", &format!("var 1..3: x :: output_var; solve :: {annotation} satisfy;"));
        assert!(run.errors.contains(warning) && run.solutions() == 3 && run.is_proof(), "{run:?}");
    }
}

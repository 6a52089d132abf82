//! Every entry is drawn well, enumerated right, and catches a wrong propagator.

use crate::{BUDGET, case, found, named, tightest};
use equipoise_oracle::Kind::*;
use equipoise_oracle::{
    Answer, Case, Check, Claim, Constraint, Definition, Enumerate, Explanation, Generator, Length,
    Parameter, Reader, Strength, Term, Values, Var, catalogue,
};

fn all() -> Vec<Constraint> {
    catalogue::group("all").unwrap()
}

#[test]
fn each_name_has_its_reified_forms() {
    let names = "int_abs int_div int_eq int_le int_lin_eq int_lin_le int_lin_ne int_lt int_max int_min int_mod int_ne \
        int_plus int_pow int_times set_in array_int_element array_var_int_element array_int_maximum array_int_minimum \
        array_bool_and array_bool_or array_bool_xor array_bool_element array_var_bool_element bool2int bool_and \
        bool_clause bool_eq bool_le bool_lin_eq bool_lin_le bool_lt bool_not bool_or bool_xor all_different \
        alldifferent_except_0 all_equal among arg_max arg_min bin_packing_load circuit subcircuit count cumulative \
        diffn diffn_nonstrict disjunctive disjunctive_strict global_cardinality global_cardinality_closed \
        global_cardinality_low_up global_cardinality_low_up_closed increasing strictly_increasing inverse lex_less \
        lex_lesseq member nvalue regular seq_precede_chain sort table value_precede_chain gini_at_most";
    for name in names.split_whitespace() {
        for ending in ["", "_reif", "_imp"] {
            assert_eq!(named(&format!("{name}{ending}")).name(), format!("{name}{ending}"));
        }
    }
}

#[test]
fn most_cases_have_a_solution_and_all_read_back() {
    let generator = Generator::default().with_views().with_root();
    for constraint in all() {
        let mut solvable = 0;
        for index in 0..60 {
            let drawn = generator.case(&constraint, 1, index);
            assert_eq!(case(&drawn.to_string()), drawn);
            solvable += usize::from(Enumerate.optimum(&drawn, BUDGET).unwrap().is_some());
        }
        assert!(solvable >= 40, "{}: {solvable} of 60", constraint.name());
    }
}

/// Every assignment, with no call tested early and no result computed.
fn by_brute_force(case: &Case) -> Vec<Vec<i64>> {
    let longer = |all: Vec<Vec<i64>>, domain: &equipoise_oracle::Domain| {
        all.iter()
            .flat_map(|x| domain.values().map(move |value| [&x[..], &[value]].concat()))
            .collect()
    };
    let mut all: Vec<_> = case.domains.x.iter().fold(vec![vec![]], longer);
    all.retain(|x| case.constraint.is_solution(&case.domains, x));
    all
}

#[test]
fn enumeration_finds_exactly_the_solutions() {
    let check = equipoise_oracle::ModelCheck::new(all()).cases(1500).threads(1);
    let compared = std::sync::atomic::AtomicU32::new(0);
    let rows = check.run_with(|| {
        |case: &Case| {
            let size = case
                .domains
                .x
                .iter()
                .fold(1u128, |size, domain| size.saturating_mul(domain.size()));
            if size <= 1000 {
                let mut listed = Enumerate.solutions(case, usize::MAX, BUDGET).unwrap();
                listed.sort();
                assert_eq!(listed, by_brute_force(case));
                compared.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            }
            assert_eq!(crate::case(&case.to_string()), *case);
            crate::models::right(case)
        }
    });
    rows.iter().for_each(|(name, report)| assert!(report.findings.is_empty(), "{name}: {report}"));
    assert!(compared.into_inner() > 500);
}

#[test]
fn the_tightest_answer_passes_and_a_wrong_one_is_caught() {
    let claim = Claim::new(Strength::Domain).idempotent().symmetric();
    for constraint in all()
        .into_iter()
        .filter(|one| !one.name().ends_with("_imp") && !one.name().ends_with("_reif"))
    {
        let check =
            Check::new(constraint.clone()).generator(Generator::default().broad(0.0)).threads(1);
        check.clone().claim(claim).cases(80).run(tightest).assert_passed();
        let failing = check.clone().cases(10).run(|_: &Case| Answer::fail());
        assert_eq!(found(&failing), [LostSolution], "{}", constraint.name());
        let accepting = check.cases(400).run(|case: &Case| Answer::narrowed(case.domains.clone()));
        assert_eq!(found(&accepting), [FalseSolution], "{}", constraint.name());
    }
}

#[test]
fn parameters_are_shrunk_with_the_case() {
    // It forgets the last row of a table that has several.
    let forgetful = |case: &Case| {
        let mut json: serde_json::Value = serde_json::from_str(&case.to_string()).unwrap();
        let rows = json["args"][1].as_array_mut().unwrap();
        rows.truncate(rows.len().max(2) - 1);
        tightest(&crate::case(&json.to_string()))
    };
    let report = Check::new(named("table")).cases(100).run(forgetful);
    let call = report.findings[0].case.constraint.calls()[0].to_string();
    assert!(
        found(&report) == [LostSolution] && call.len() <= "table([-1], [[-1], [-1]])".len(),
        "{report}"
    );
}

#[test]
fn strength_is_demanded_only_of_distinct_variables() {
    let kinds = |json: &str| {
        let (case, check) = (case(json), Check::new(named("int_lt")).claim(Strength::Domain));
        check.check_one(&case, &mut |case: &Case| Answer::narrowed(case.domains.clone())).len()
    };
    assert_eq!(
        kinds(r#"{"constraint": "int_lt", "args": ["x0", "x1"], "x": [[0, 2], [0, 2]]}"#),
        1
    );
    assert_eq!(kinds(r#"{"constraint": "int_lt", "args": ["x0", "x0"], "x": [[0, 2]]}"#), 0);
}

#[test]
fn explanations_and_dives_are_judged() {
    let explaining = |slip: i64| {
        move |case: &Case| {
            let args: Vec<_> =
                case.constraint.calls()[0].args.iter().map(|arg| arg.items().unwrap()[0]).collect();
            let [Term::Var(a), Term::Var(b)] = args[..] else { return tightest(case) };
            let most = case.domains.x[b].hi();
            let because = vec![Var::X(b).at_most(most + slip)];
            tightest(case).with_explanations(vec![Explanation {
                because,
                then: Some(Var::X(a).at_most(most)),
            }])
        }
    };
    let check = Check::new(named("int_le")).generator(Generator::default().with_root()).cases(500);
    let report = check.run(explaining(0));
    report.assert_passed();
    assert!(report.dive_steps > 0 && report.explanations > 100, "{report}");
    assert_eq!(found(&check.run(explaining(1))), [BadExplanation]);
}

/// At most `most` of the Booleans are true.
struct AtMost([Parameter; 2]);

impl Definition for AtMost {
    fn name(&self) -> &str {
        "few"
    }

    fn signature(&self) -> &[Parameter] {
        &self.0
    }

    fn holds(&self, args: &Values) -> bool {
        args.list(0).iter().sum::<i64>() <= args.int(1)
    }
}

#[test]
fn a_users_definition_is_drawn_saved_and_read() {
    let signature = [
        Parameter::var("b").boolean().list(Length::new('n')),
        Parameter::constant("most").within(0..=3),
    ];
    let few = Constraint::defined(AtMost(signature));
    let check = Check::new(few.clone()).cases(300);
    check.run(tightest).assert_passed();
    let finding =
        check.run(|case: &Case| Answer::narrowed(case.domains.clone())).findings.remove(0);
    let text = finding.case.to_string();
    assert_eq!(text, r#"{"constraint": "few", "args": [[true], 0], "x": []}"#);
    assert_eq!(
        Reader::new(text.as_bytes()).with_predicate(few).next().unwrap().unwrap().1,
        finding.case
    );
}

#[test]
fn settings_are_kept() {
    let generator = Generator::default()
        .values(2..=30)
        .without_holes()
        .without_repeats()
        .with_constants(["duration"]);
    for index in 0..300 {
        let case = generator.case(&named("disjunctive"), 2, index);
        let args = &case.constraint.calls()[0].args;
        let vars: Vec<_> = args[0].items().unwrap().iter().filter_map(|term| term.var()).collect();
        assert!(vars.iter().copied().eq(0..case.domains.x.len()), "{case}");
        assert!(
            case.domains.x.iter().all(|x| !x.has_holes() && 2 <= x.lo() && x.hi() <= 30),
            "{case}"
        );
    }
}

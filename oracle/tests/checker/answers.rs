//! Soundness, strength, and the relations between answers.

use crate::{case, found, kinds, less, propagate_less, tightest};
use equipoise_oracle::Kind::*;
use equipoise_oracle::{
    Answer, Budget, Case, Check, Claim, Constraint, Domain, Domains, Enumerate, Fault, Generator,
    Measure, Oracle, Relation, Strength, Subject, Undecided, Var,
};

const PAIR: &str = r#"{"constraint": "deviation", "x": [[-5, 5], [-5, 5]], "sum": 1}"#;

#[test]
fn a_lost_value_of_any_variable_is_found() {
    let right = r#"{"status": "ok", "x": [[-4, 5], [-4, 5]], "cost": [2, null]}"#;
    assert_eq!(kinds("bounds", PAIR, right), []);
    for wrong in [
        r#"{"status": "fail"}"#,
        r#"{"status": "ok", "x": [[-3, 5], [-4, 5]]}"#,
        r#"{"status": "ok", "x": [[-4, 5], [-4, 4]]}"#,
        r#"{"status": "ok", "x": [{"ranges": [[-4, 1], [3, 5]]}, [-4, 5]]}"#,
        r#"{"status": "ok", "x": [[-4, 5], [-4, 5]], "cost": [3, null]}"#,
        r#"{"status": "ok", "x": [[-4, 5], [-4, 5]], "cost": [2, 1000]}"#,
    ] {
        assert_eq!(kinds("sound", PAIR, wrong), [LostSolution], "{wrong}");
    }
    let free_sum = r#"{"constraint": "range", "x": [[0, 1], [0, 1]]}"#;
    let wrong = r#"{"status": "ok", "x": [[0, 1], [0, 1]], "sum": [0, 1]}"#;
    assert_eq!(kinds("sound", free_sum, wrong), [LostSolution]);
}

#[test]
fn a_domain_that_grows_is_nonsense() {
    let holed = r#"{"constraint": "range", "x": [{"set": [0, 2, 4]}]}"#;
    for (claim, x, expected) in [
        ("sound", "[0, 5]", &[Malformed][..]),
        ("sound", r#"{"set": [0, 1, 2, 4]}"#, &[Malformed]),
        ("domain", "[0, 4]", &[Malformed]),
        ("sound", "[0, 4]", &[]),
    ] {
        assert_eq!(kinds(claim, holed, &format!(r#"{{"status": "ok", "x": [{x}]}}"#)), expected);
    }
}

#[test]
fn a_fixed_non_solution_must_fail() {
    let accepted = r#"{"status": "ok", "x": [3, -4]}"#;
    for (rest, expected) in [
        (r#""constraint": "spread", "cost": [0, 49]"#, &[][..]),
        (r#""constraint": "spread", "cost": [0, 48]"#, &[FalseSolution]),
        (r#""constraint": "spread", "sum": 0"#, &[FalseSolution]),
        (r#""constraint": "gini""#, &[FalseSolution]),
        (r#""constraint": "balance_star", "over": [3]"#, &[FalseSolution]),
    ] {
        assert_eq!(kinds("sound", &format!(r#"{{{rest}, "x": [3, -4]}}"#), accepted), expected);
    }
    let open = r#"{"constraint": "spread", "x": [3, -4], "sum": -1}"#;
    assert_eq!(kinds("exact_when_fixed", open, accepted), [Weak]);
}

#[test]
fn fixing_x_to_a_non_solution_is_a_fault_only_if_a_second_call_accepts_it() {
    let case = Case::new(less(), Domains::new([1..=2, 1..=1]));
    let fix = |case: &Case| Answer::narrowed(case.domains.with(Var::X(0), 1.into()));
    let mut late =
        |case: &Case| if case.domains.x[0].is_fixed() { Answer::fail() } else { fix(case) };
    assert_eq!(Check::new(less()).check_one(&case, &mut late), []);
    let findings = Check::new(less()).check_one(&case, &mut { fix });
    assert_eq!(
        (findings[0].kind, &findings[0].case.domains),
        (FalseSolution, &Domains::new([1, 1]))
    );
}

/// Each case is a fixpoint of the first strengths and not of the others.
#[test]
fn each_strength_is_told_from_its_neighbours() {
    for (fields, meets, misses) in [
        (
            r#""constraint": "deviation", "x": [[0, 1], [0, 1]], "sum": 1, "cost": [0, 2]"#,
            "sound bounds_r",
            "cost bounds",
        ),
        (
            r#""constraint": "deviation", "x": [[0, 2], [0, 2]], "sum": 2, "cost": [0, 3]"#,
            "cost",
            "bounds_r bounds",
        ),
        (
            r#""constraint": "spread", "x": [[0, 1], [0, 1], [0, 1]], "sum": 1, "cost": 1"#,
            "sound",
            "bounds_r",
        ),
        (
            r#""constraint": "spread", "x": [[0, 1], [0, 1], [0, 1], [0, 1]], "sum": 2, "cost": 2"#,
            "bounds_r",
            "cost bounds",
        ),
        (
            r#""constraint": "spread", "x": [[0, 1], [0, 1], [0, 1], [0, 1]], "sum": 2, "cost": 3, "scale": 15"#,
            "bounds_r domain",
            "",
        ),
        (
            r#""constraint": "range", "x": [{"set": [0, 2]}, {"set": [0, 2]}], "sum": 2, "cost": [0, 2]"#,
            "bounds range",
            "bounds_d domain",
        ),
        (
            r#""constraint": "range", "relation": "equal", "x": [[0, 2], 1], "sum": [1, 3], "cost": 1"#,
            "bounds bounds_d",
            "range domain",
        ),
        (
            r#""constraint": "range", "relation": "at_least", "x": [[0, 2], 1], "cost": [0, 2]"#,
            "sound",
            "cost",
        ),
    ] {
        let json = format!("{{{fields}}}");
        let unchanged = Answer::narrowed(case(&json).domains).to_json(&case(&json)).to_string();
        for claim in meets.split_whitespace() {
            assert_eq!(kinds(claim, &json, &unchanged), [], "{claim} on {json}");
        }
        for claim in misses.split_whitespace() {
            assert_eq!(kinds(claim, &json, &unchanged), [Weak], "{claim} on {json}");
        }
    }
}

#[test]
fn the_tightest_answer_meets_every_claim() {
    for &measure in Measure::ALL {
        for &relation in Relation::ALL {
            let strength = if measure.has_sum() { Strength::BoundsD } else { Strength::Domain };
            let claim =
                Claim::new(strength).exact_when_fixed().idempotent().monotonic().symmetric();
            let check = Check::new(Constraint::new(measure).with_relation(relation));
            let generator = Generator::default().variables(0..=6).with_weights();
            check.claim(claim).generator(generator).cases(150).run(tightest).assert_clean();
        }
    }
    for measure in
        [Measure::Deviation, Measure::Spread, Measure::Gini, Measure::MaxDeviation, Measure::Range]
    {
        let check =
            Check::new(measure).generator(Generator::default().fixed_sum().variables(0..=6));
        let report = check.claim(Strength::BoundsR).cases(500).run(tightest);
        assert!(report.is_clean() && report.undecided == 0, "{report}");
    }
}

#[test]
fn a_list_of_solutions_must_be_exact() {
    let json = r#"{"constraint": "range", "x": [[0, 1], [0, 1]], "cost": 0}"#;
    let listing =
        |list| format!(r#"{{"status": "ok", "x": [[0, 1], [0, 1]], "solutions": {list}}}"#);
    assert_eq!(kinds("sound", json, &listing("[[1, 1], [0, 0]]")), []);
    assert_eq!(kinds("sound", json, &listing("[[1, 1]]")), [LostSolution]);
    assert_eq!(kinds("sound", json, &listing("[[1, 1], [0, 0], [0, 1]]")), [FalseSolution]);
}

#[test]
fn a_repeated_variable_may_be_used_or_ignored() {
    let json = r#"{"constraint": "range", "x": [[0, 1], [0, 1]], "sum": 1, "same": [[0, 1]]}"#;
    assert_eq!(kinds("bounds", json, r#"{"status": "fail"}"#), []);
    assert_eq!(
        kinds("bounds", json, r#"{"status": "ok", "x": [[0, 1], [0, 1]], "cost": [1, null]}"#),
        []
    );
    let even = json.replace(r#""sum": 1"#, r#""sum": 2"#);
    assert_eq!(kinds("sound", &even, r#"{"status": "fail"}"#), [LostSolution]);
}

#[test]
fn an_expectation_is_compared_field_by_field() {
    let json = PAIR.replace('}', r#", "expect": {"status": "ok", "cost": [2, null]}}"#);
    let answer =
        |cost| format!(r#"{{"status": "ok", "x": [[-5, 5], [-5, 5]], "cost": [{cost}, null]}}"#);
    assert_eq!(kinds("sound", &json, &answer(2)), []);
    assert_eq!(kinds("sound", &json, &answer(1)), [UnexpectedAnswer]);
}

/// Sound, and exact once both are fixed, but it prunes only when `prunes` says so.
fn lazy(prunes: impl Fn(&Domains) -> bool) -> impl Fn(&Case) -> Answer {
    move |Case { domains, .. }| {
        let fixed = domains.x.iter().all(Domain::is_fixed);
        Answer::narrowed(if fixed || prunes(domains) {
            propagate_less(domains)
        } else {
            domains.clone()
        })
    }
}

#[test]
fn promises_beyond_strength_are_checked_when_claimed() {
    let sound = Claim::default();
    let one_value_a_call = |case: &Case| {
        let (before, after) = (&case.domains, propagate_less(&case.domains));
        let x0 = before.x[0].within(i64::MIN, after.x[0].hi().max(before.x[0].hi() - 1));
        Answer::narrowed(if after.any_empty() { after } else { before.with(Var::X(0), x0) })
    };
    let when_wide = lazy(|domains| domains.x[0].size() > 3);
    let sum_parity = |case: &Case| {
        if case.domains.x.first().is_some_and(|d| d.lo() % 2 != 0 && !d.is_fixed()) {
            Answer::narrowed(case.domains.clone())
        } else {
            tightest(case)
        }
    };
    let (less, range) = (Check::new(less()).cases(300), Check::new(Measure::Range).cases(300));
    less.run(one_value_a_call).assert_clean();
    less.run(&when_wide).assert_clean();
    range.run(sum_parity).assert_clean();
    assert_eq!(
        found(&less.clone().claim(sound.idempotent()).run(one_value_a_call)),
        [NotIdempotent]
    );
    assert_eq!(found(&less.claim(sound.monotonic()).run(&when_wide)), [NotMonotonic]);
    assert_eq!(found(&range.claim(sound.symmetric()).run(sum_parity)), [NotSymmetric]);
}

#[test]
fn one_propagator_is_held_to_another() {
    let check = Check::new(less()).cases(200);
    let stronger = check.clone().at_least_as_strong_as(lazy(|_| false)).run(lazy(|_| true));
    assert!(stronger.is_clean() && stronger.compared == 200);
    assert_eq!(found(&check.at_least_as_strong_as(lazy(|_| true)).run(lazy(|_| false))), [Weak]);
}

/// Keeps a flag that a failure sets, and that `pop` may forget to clear.
struct Sticky {
    failed: bool,
    restores: bool,
}

impl Subject for Sticky {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.failed = false;
        self.narrow(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let domains = propagate_less(&case.domains);
        self.failed |= domains.any_empty();
        Ok(Answer::from((!self.failed).then_some(domains)))
    }

    fn pop(&mut self) {
        self.failed &= !self.restores;
    }
}

#[test]
fn dives_catch_state_that_outlives_a_failure() {
    let check = Check::new(less()).claim(Strength::Domain).cases(5000);
    let clean = check.run_with(|| Sticky { failed: false, restores: true });
    assert!(clean.is_clean() && clean.dive_failures > 0, "{clean}");
    let report = check.run_with(|| Sticky { failed: false, restores: false });
    assert_eq!(found(&report), [LostSolution]);
    assert!((4..=5).contains(&report.findings[0].case.dive.len()), "{report}");
}

/// Is one too high about every least cost.
struct OffByOne;

impl Oracle for OffByOne {
    fn name(&self) -> &str {
        "off by one"
    }

    fn solve(
        &self,
        c: &Constraint,
        d: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        Enumerate.solve(c, d, budget)
    }

    fn least_cost(
        &self,
        c: &Constraint,
        d: &Domains,
        budget: Budget,
    ) -> Result<Option<i64>, Undecided> {
        Ok(Enumerate.least_cost(c, d, budget)?.map(|least| least.saturating_add(1)))
    }
}

#[test]
fn oracles_that_disagree_are_a_finding() {
    let report = Check::new(Measure::Spread).cases(50).reference(OffByOne).run(tightest);
    assert_eq!(found(&report), [OraclesDisagree]);
}

#[test]
fn a_large_case_is_judged_without_enumeration() {
    let domains = Domains::new(vec![0..=9; 50]).with_sum(25);
    let case = Case::new(Measure::Spread, domains);
    let raising = |least| {
        move |case: &Case| Answer::narrowed(case.domains.clone().with_cost(least..=i64::MAX))
    };
    let check = Check::new(Measure::Spread).claim(Strength::Cost);
    let exact = check.replay(std::slice::from_ref(&case), || raising(625));
    assert!(exact.is_clean() && exact.oracles.contains_key("shave"), "{exact:?}");
    assert_eq!(check.check_one(&case, &mut raising(626))[0].kind, LostSolution);
    assert_eq!(check.check_one(&case, &mut raising(624))[0].kind, Weak);
}

#[test]
fn wide_domains_of_a_predicate_are_judged_by_a_known_solution() {
    let overflowing = |case: &Case| match case.domains.x[0].size() {
        ..50_000 => Answer::narrowed(propagate_less(&case.domains)),
        _ => Answer::fail(),
    };
    let check = Check::new(less()).cases(300);
    check.run(overflowing).assert_clean();
    let report = check.generator(Generator::default().with_wide_domains()).run(overflowing);
    assert_eq!(found(&report), [LostSolution]);
    assert_eq!(report.findings[0].case.domains.x[0].size(), 50_000);
}

#[test]
fn a_case_beyond_every_oracle_has_not_passed() {
    let parity = Constraint::predicate("never", 40..=40, |_| false);
    let case = Case::new(parity.clone(), Domains::new(vec![0..=9; 40]));
    let unchanged = |case: &Case| Answer::narrowed(case.domains.clone());
    let cases = [case];
    let check = Check::new(parity);
    for report in
        [check.replay(&cases, || unchanged), check.replay(&cases, || |_: &Case| Answer::fail())]
    {
        assert_eq!((report.undecided, report.checked(), report.is_clean()), (1, 0, false));
    }
}

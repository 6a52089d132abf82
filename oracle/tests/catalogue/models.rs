//! Whole solvers with faults, in this process.

use crate::{BUDGET, named};
use equipoise_oracle::Kind::*;
use equipoise_oracle::{
    Annotation, Answer, Case, Enumerate, Fault, Finding, Kind, ModelCheck, Report, Subject, Term,
    Verdict,
};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

fn listing(case: &Case, solutions: Vec<Vec<i64>>) -> Answer {
    if solutions.is_empty() {
        Answer::fail()
    } else {
        Answer::narrowed(case.domains.clone()).with_solutions(solutions)
    }
}

pub fn right(case: &Case) -> Answer {
    listing(
        case,
        match case.goal {
            Some(_) => Vec::from_iter(Enumerate.optimum(case, BUDGET).unwrap()),
            None => Enumerate.solutions(case, usize::MAX, BUDGET).unwrap(),
        },
    )
}

fn check() -> ModelCheck {
    ModelCheck::new(["int_lin_eq", "int_times", "bool_clause", "all_different"].map(named))
        .cases(400)
}

fn findings(solver: impl Fn(&Case) -> Answer + Sync) -> Vec<Finding> {
    check().run_with(|| &solver).into_iter().flat_map(|(_, report)| report.findings).collect()
}

fn groups(findings: &[Finding]) -> Vec<(Kind, String)> {
    let mut groups: Vec<_> = findings
        .iter()
        .map(|finding| (finding.kind, finding.case.constraint.to_string()))
        .collect();
    // A wrong answer that needs no edge may first be seen with one.
    groups.dedup_by(|a, b| a == b && a.0 != Crash);
    groups
}

fn has(case: &Case, name: &str) -> usize {
    case.constraint.calls().iter().filter(|call| call.name() == name).count()
}

#[test]
fn a_right_solver_passes_on_every_kind_of_model() {
    let seen = [const { AtomicU32::new(0) }; 9];
    let solver = |case: &Case| {
        let calls = case.constraint.calls();
        let mut terms =
            calls.iter().flat_map(|call| &call.args).flat_map(|arg| arg.items().unwrap());
        let kinds = [
            calls.len() == 1,
            calls.len() == 5,
            terms.any(|term| matches!(term, Term::View { .. })),
            calls.iter().any(|call| call.annotation == Some(Annotation::Domain)),
            case.goal.as_ref().is_some_and(|goal| goal.maximize),
            case.goal.as_ref().is_some_and(|goal| !goal.maximize),
            case.search.free,
            case.search.choices.is_some(),
            case.to_minizinc().unwrap().contains("var int"),
        ];
        seen.iter().zip(kinds).for_each(|(count, is)| _ = count.fetch_add(is.into(), Relaxed));
        let answer = right(case);
        assert!(answer.solutions.iter().all(|listed| listed.len() <= 400), "{case}");
        answer
    };
    for (_, report) in check().cases(800).run_with(|| &solver) {
        report.assert_passed();
    }
    assert!(seen.iter().all(|count| count.load(Relaxed) > 0), "{seen:?}");
}

#[test]
fn a_wrong_optimum_is_found_in_either_direction() {
    for maximize in [false, true] {
        let first = |case: &Case| match &case.goal {
            Some(goal) if goal.maximize == maximize && has(case, "all_different") > 0 => {
                listing(case, Enumerate.solutions(case, 2, BUDGET).unwrap())
            }
            _ => right(case),
        };
        let found = findings(first);
        assert!(found.iter().all(|finding| finding.kind == WrongOptimum));
        let is_small =
            |case: &Case| case.constraint.calls().len() == 1 && case.domains.x.len() <= 2;
        assert!(
            found.iter().any(|finding| is_small(&finding.case) && finding.count > 1),
            "{found:?}"
        );
    }
}

#[test]
fn one_fault_hides_no_other() {
    let faulty = |case: &Case| {
        let first = case.constraint.calls().iter().find(|call| call.name() == "int_times");
        let operand =
            first.and_then(|call| call.args[0].items()?[0].var()).map(|var| &case.domains.x[var]);
        assert!(operand.is_none_or(|domain| domain.lo() >= 0), "a negative operand");
        assert!(operand.is_none_or(|domain| !domain.has_holes()), "a hole");
        if has(case, "int_lin_eq") >= 2 { Answer::fail() } else { right(case) }
    };
    let found = groups(&findings(faulty));
    let count =
        |kind, calls: &str| found.iter().filter(|&group| *group == (kind, calls.into())).count();
    assert_eq!(
        (count(LostSolution, "int_lin_eq, int_lin_eq"), count(Crash, "int_times")),
        (1, 2),
        "{found:?}"
    );
}

#[test]
fn shrinking_does_not_slip_into_another_fault() {
    let is_empty = |case: &Case| {
        let least = |term: &Term| {
            term.var().map_or_else(|| term.value(&[]), |var| case.domains.x[var].lo())
        };
        case.constraint
            .calls()
            .iter()
            .any(|call| call.args[1].items().unwrap().iter().any(|term| least(term) == 0))
    };
    let is_early = |case: &Case| case.domains.x.iter().any(|domain| domain.hi() < -1);
    let faulty =
        |case: &Case| if is_empty(case) || is_early(case) { Answer::fail() } else { right(case) };
    let (_, report) =
        ModelCheck::new([named("disjunctive")]).cases(300).run_with(|| faulty).remove(0);
    let faults: Vec<_> = report
        .findings
        .iter()
        .map(|found| (is_empty(&found.case), is_early(&found.case)))
        .collect();
    assert!(faults.contains(&(true, false)) && faults.contains(&(false, true)), "{report}");
}

/// It says that it has no `int_times`, and counts how often it is asked.
struct WithoutProducts<'a>(&'a AtomicU32);

impl Subject for WithoutProducts<'_> {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        if has(case, "int_times") == 0 {
            return Ok(right(case));
        }
        self.0.fetch_add(1, Relaxed);
        Err(Fault::Lacks("int_times".into()))
    }
}

#[test]
fn a_lacking_constraint_is_not_asked_again() {
    let asked = AtomicU32::new(0);
    for (name, report) in check().threads(1).run_with(|| WithoutProducts(&asked)) {
        assert_eq!(report.is_lacking(), name == "int_times");
        assert_eq!(report.verdict() == Verdict::Passed, name != "int_times", "{report}");
    }
    assert_eq!(asked.into_inner(), 1);
}

#[test]
fn a_search_that_gives_up_has_not_passed() {
    let giving_up = |case: &Case| {
        let mut answer = Answer::narrowed(case.domains.clone()).with_solutions(vec![]);
        answer.incomplete = true;
        answer
    };
    let mut total = Report::default();
    check()
        .cases(40)
        .run_with(|| giving_up)
        .into_iter()
        .for_each(|(_, report)| total.merge(report));
    assert!(total.undecided > 30 && total.verdict() != Verdict::Passed, "{total}");
}

#[test]
fn the_seed_decides_the_models_whatever_the_threads() {
    let run = |check: ModelCheck| check.cases(120).family(4).run_with(|| right);
    assert_eq!(run(check().threads(1)), run(check().threads(3)));
    assert_ne!(run(check()), run(check().seed(1)));
}

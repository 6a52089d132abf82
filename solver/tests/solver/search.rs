//! With learning on, the solutions and the optimum are those of enumeration.
//!
//! In a debug build Huub also asks for every explanation, and asserts that its literals are true
//! at that place on the trail. `EQUIPOISE_MODELS` sets how many models each test draws.

use crate::puzzle::{Puzzle, Term, rows};
use equipoise_solver::huub::model::{Model, View, expressions::IntLinearExp};
use equipoise_solver::huub::solver::branchers::{DecisionSelection, DomainSelection, IntBrancher};
use equipoise_solver::huub::solver::{self, Solver, Status, Valuation};
use equipoise_solver::{Audit, Balancing, Measure, PostError, Relation};
use fastrand::Rng;
use std::num::NonZero;

/// Above every measure of the puzzles.
const MOST: i64 = 1 << 40;

struct Search {
    solver: Solver,
    vars: Vec<solver::View<i64>>,
    cost: solver::View<i64>,
}

/// `None` if the puzzle is refuted before search. With `free_cost`, the first rule's cost is a
/// variable of its own.
fn build(puzzle: &Puzzle, free_cost: bool, audit: &Audit, rng: &mut Rng) -> Option<Search> {
    let mut model = Model::default();
    let set = |domain: &Vec<i64>| equipoise_solver::huub::Set::from_sorted_elements(domain.clone());
    let vars: Vec<_> = puzzle.domains.iter().map(|d| model.new_int_decision(set(d))).collect();
    let view = |model: &mut Model, Term { var, factor, offset }| -> View<i64> {
        let Some(factor) = NonZero::new(factor) else { return offset.into() };
        let scaled = vars[var].bounding_mul(model, factor.get()).unwrap();
        scaled.bounding_add(model, offset).unwrap()
    };
    let own = model.new_int_decision(if free_cost { -1..=MOST } else { 0..=0 });
    for (index, rule) in puzzle.rules.iter().enumerate() {
        let x: Vec<_> = rule.x.iter().map(|&term| view(&mut model, term)).collect();
        let cost = if free_cost && index == 0 { own } else { view(&mut model, rule.cost) };
        let mut balancing = Balancing::new(rule.constraint, x, cost).with_algorithm(rule.algorithm);
        if let Some(sum) = rule.sum {
            balancing = balancing.with_sum(view(&mut model, sum));
        }
        if rule.constraint.measure == Measure::BalanceStar {
            balancing = balancing.over(rule.over.clone());
        }
        if let Some(weights) = &rule.weights {
            balancing = balancing.with_weights(weights.clone());
        }
        if rng.bool() {
            balancing = balancing.with_audit(audit);
        }
        match balancing.post(&mut model) {
            Err(PostError::Unsatisfiable) => return None,
            posted => posted.unwrap(),
        }
    }
    for &(a, b) in &puzzle.unequal {
        model.linear(vars[a]).ne(vars[b]).post().ok()?;
    }
    let terms = puzzle.capacity.0.iter().enumerate();
    let terms = terms.map(|(var, &factor)| view(&mut model, Term { var, factor, offset: 0 }));
    let used: IntLinearExp = terms.sum();
    model.linear(used).le(puzzle.capacity.1).post().ok()?;

    // Literals that are made during search, as for wide domains, or all at the start.
    let lowerer = model.lower().int_eager_limit(if rng.bool() { 0 } else { 255 });
    let (mut solver, map): (Solver, _) =
        lowerer.reason_eager(true).restart(rng.bool()).to_solver().ok()?;
    let vars: Vec<_> = vars.iter().map(|&var| map.get(&mut solver, var)).collect();
    let mut order = vars.clone();
    rng.shuffle(&mut order);
    use DomainSelection::*;
    let choices = [IndomainMin, IndomainMax, OutdomainMin, OutdomainMax];
    if let Some(&choice) = choices.get(rng.usize(..5)) {
        IntBrancher::new_in(&mut solver, order, DecisionSelection::InputOrder, choice);
    }
    let cost = map.get(&mut solver, own);
    Some(Search { solver, vars, cost })
}

/// Runs `check` on puzzles of every row in turn. It returns whether the puzzle had a solution.
fn on_puzzles(first_seed: u64, check: impl Fn(&Puzzle, &Audit, &mut Rng) -> bool) {
    let count = std::env::var("EQUIPOISE_MODELS").map_or(2000, |text| text.parse().unwrap());
    let (audit, mut solvable) = (Audit::new(), 0);
    for (seed, row) in (first_seed..first_seed + count).zip(rows().into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let puzzle = Puzzle::random(&mut rng, row);
        solvable += u64::from(check(&puzzle, &audit, &mut rng));
        assert_eq!(audit.report().fault, None, "seed {seed}: {puzzle:?}");
    }
    let report = audit.report();
    println!("{count} models, {solvable} with a solution, {report:?}");
    assert!(solvable > count / 2 && report.valid > count, "the puzzles are too easy");
    assert!(report.undecided * 100 < report.valid);
}

#[test]
fn the_solutions_are_those_of_enumeration() {
    on_puzzles(0, |puzzle, audit, rng| {
        let mut expected = puzzle.candidates();
        expected.retain(|values| puzzle.rules[0].holds(values));
        let mut found = Vec::new();
        if let Some(Search { mut solver, vars, .. }) = build(puzzle, false, audit, rng) {
            let search = solver.solve().all_solutions(vars.clone());
            let status = search.collect_solutions_in(vars, &mut found).satisfy();
            assert!(matches!(status, Status::Complete | Status::Unsatisfiable));
        }
        found.sort();
        assert_eq!(found, expected, "{puzzle:?}");
        !found.is_empty()
    });
}

#[test]
fn the_optimum_is_that_of_enumeration() {
    on_puzzles(1 << 32, |puzzle, audit, rng| {
        let (rule, candidates) = (&puzzle.rules[0], puzzle.candidates());
        let relation = rule.constraint.relation;
        let maximise = relation == Relation::AtLeast || (relation == Relation::Equal && rng.bool());
        let measures = candidates.iter().filter_map(|values| rule.measure(values));
        let expected = if maximise { measures.max() } else { measures.min() };

        let found =
            build(puzzle, true, audit, rng).and_then(|Search { mut solver, vars, cost }| {
                // Left to itself, Huub improves a free cost by one at a time.
                let end = if maximise {
                    DomainSelection::IndomainMax
                } else {
                    DomainSelection::IndomainMin
                };
                IntBrancher::new_in(&mut solver, vars.clone(), DecisionSelection::FirstFail, end);
                IntBrancher::new_in(&mut solver, vec![cost], DecisionSelection::InputOrder, end);
                let search =
                    solver.solve().bind_using_clauses(rng.bool()).on_solution(|solution| {
                        let values: Vec<i64> = vars.iter().map(|var| var.val(solution)).collect();
                        let mut rule = rule.clone();
                        rule.cost = Term { var: 0, factor: 0, offset: cost.val(solution) };
                        assert!(candidates.contains(&values) && rule.holds(&values), "{puzzle:?}");
                    });
                let (status, best) =
                    if maximise { search.maximize(cost) } else { search.minimize(cost) };
                assert!(matches!(status, Status::Complete | Status::Unsatisfiable));
                best
            });
        assert_eq!(found, expected, "maximise: {maximise}, {puzzle:?}");
        found.is_some()
    });
}

//! Each finding as a model for Pumpkin's `Solver`. A test here fails once its bug has gone.

use crate::plain::Plain;
use pumpkin_conflict_resolvers::resolvers::{AnalysisMode, ResolutionResolver};
use pumpkin_constraints::{
    absolute, all_different, boolean_less_than_or_equals, cumulative, cumulative_with_options,
    disjunctive_strict, division, less_than_or_equals, maximum, not_equals, plus, times,
};
use pumpkin_core::options::{ConflictResolverType, SolverOptions};
use pumpkin_core::predicate;
use pumpkin_core::propagators::hypercube_linear::{
    Hypercube, HypercubeLinearConstructor, LinearInequality,
};
use pumpkin_core::variables::{Literal, TransformableVariable};
use pumpkin_propagators::cumulative::options::{CumulativeOptions, CumulativePropagationMethod};
use pumpkin_propagators::cumulative::time_table::CumulativeExplanationType;
use pumpkin_propagators::disjunctive::ArgDisjunctiveTask;
use std::num::NonZero;

#[test]
fn cumulative_accepts_an_overload_after_a_start_at_minus_one() {
    let from = |time| {
        let model = Plain::on([(time, time), (time + 1, time + 1)]);
        model.post(|s, tag| cumulative(s, [2, 1], [1, 3], 3, tag)).solutions()
    };
    assert!(from(0).is_empty() && from(-3).is_empty());
    assert_eq!(from(-1), [[-1, 0]]);
}

#[test]
#[should_panic(expected = "If the heap is empty when extracting the final nogood")]
fn cumulative_per_point_panics_on_a_sequence_of_profiles_around_time_0() {
    let (explanation, method) =
        (CumulativeExplanationType::BigStep, CumulativePropagationMethod::TimeTablePerPoint);
    let options = CumulativeOptions::new(false, explanation, true, method, false);
    let model = Plain::on([(2, 8), (0, 0), (-5, -4), (-1, 1)]);
    model.post(|s, t| cumulative_with_options(s, [2, 3, 3, 2], [1; 4], 1, options, t)).solutions();
}

#[test]
fn cumulative_counts_a_task_of_duration_0() {
    assert_eq!(Plain::on([(0, 0)]).post(|s, tag| cumulative(s, [0], [1], 0, tag)).bounds(), None);
}

#[test]
fn cumulative_loses_solutions_by_sharing_the_explanation_of_a_profile() {
    let solutions = |explanation_type| {
        let mut options = CumulativeOptions::default();
        options.propagator_options.explanation_type = explanation_type;
        let (durations, usages) = ([1, 1, 2, 2, 2], [1, 2, 2, 2, 3]);
        let model = Plain::on([(1, 4), (0, 0), (0, 3), (0, 3), (1, 3)]);
        model.post(|s, t| cumulative_with_options(s, durations, usages, 4, options, t)).solutions()
    };
    assert_eq!(solutions(CumulativeExplanationType::Pointwise).len(), 10);
    assert_eq!(solutions(CumulativeExplanationType::BigStep).len(), 2);
    assert_eq!(solutions(CumulativeExplanationType::Naive).len(), 2);
}

#[test]
fn half_reified_cumulative_accepts_an_overload_after_a_backtrack() {
    let overloads = |incremental_backtracking| {
        let mut options = CumulativeOptions::default();
        options.propagator_options.incremental_backtracking = incremental_backtracking;
        let model = Plain::on([(1, 3), (0, 2), (1, 3), (0, 1)]);
        let model = model
            .imply(|[a, b, ..], t| cumulative_with_options([a, b], [1, 1], [1, 1], 1, options, t));
        let mut solutions = model.solutions_with(ResolutionResolver::default());
        solutions.retain(|&[a, b, _, r]| a == b && r == 1);
        solutions
    };
    assert!(overloads(true).is_empty());
    assert_eq!(overloads(false), [[2, 2, 3, 1]]);
}

#[test]
fn disjunctive_is_infeasible_if_two_tasks_share_a_variable() {
    let solutions = |domain| {
        let model = Plain::on([(4, 4), (0, 0), domain]).post(|[.., x], t| not_equals([x], 1, t));
        let model = model.post(|[a, b, x], tag| {
            let tasks = [(a.into(), 1), (b.into(), 1), (x.into(), 0), (x.scaled(-1).offset(6), 1)];
            let task =
                |(start_time, processing_time)| ArgDisjunctiveTask { start_time, processing_time };
            disjunctive_strict(tasks.map(task), tag)
        });
        model.solutions()
    };
    assert_eq!(solutions((0, 0)), [[4, 0, 0]]);
    assert!(solutions((0, 2)).is_empty());
}

/// `lo <= x <= hi` implies `weight * x <= bound`.
fn hypercube(domain: (i32, i32), [lo, hi]: [i32; 2], weight: i32, bound: i32) -> Vec<[i32; 1]> {
    let model = Plain::on([domain]).post(|[x], constraint_tag| HypercubeLinearConstructor {
        hypercube: Hypercube::new([predicate![x >= lo], predicate![x <= hi]]).unwrap(),
        linear: LinearInequality::new([(NonZero::new(weight).unwrap(), x)], bound).unwrap(),
        constraint_tag,
    });
    model.solutions()
}

#[test]
fn hypercube_linear_enforces_its_inequality_outside_the_cube() {
    assert_eq!(hypercube((1, 3), [1, 1], -1, -3), [[3]], "x = 2 is a solution too");
}

#[test]
#[should_panic(expected = "Expected provided index to exist")]
fn hypercube_linear_panics_on_a_predicate_outside_the_domain() {
    hypercube((0, 0), [2, 3], 1, -1);
}

fn divided(domains: [(i32, i32); 3]) -> Option<[(i32, i32); 3]> {
    Plain::on(domains).post(|[a, b, c], tag| division(a, b, c, tag)).bounds()
}

#[test]
fn division_is_infeasible_on_domains_of_50_000_values() {
    let within = |most| [(0, most), (1, most), (0, most)];
    assert_eq!(divided(within(46_340)), Some(within(46_340)));
    assert_eq!(divided(within(46_341)), None);
    assert_eq!(divided(within(50_000)), None);
}

#[test]
fn division_accepts_a_wrong_quotient_of_the_least_integer() {
    assert!(divided([(i32::MIN, i32::MIN), (-1, -1), (0, 0)]).is_some());
}

#[test]
#[should_panic(expected = "attempt to divide with overflow")]
fn division_by_the_least_integer_panics() {
    divided([(1, 1), (i32::MIN, i32::MIN), (-1, -1)]);
}

#[test]
fn a_linear_inequality_that_always_holds_is_infeasible() {
    let domains = [(-1_000_000_000, 0); 2];
    let at_most = |limit| Plain::on(domains).post(|x, t| less_than_or_equals(x, limit, t)).bounds();
    assert_eq!(at_most(1_000_000_000), Some(domains));
    assert_eq!(at_most(1_200_000_000), None);
}

#[test]
#[should_panic(expected = "attempt to divide with overflow")]
fn a_linear_inequality_panics_if_a_bound_wraps_to_the_least_integer() {
    let model = Plain::on([(0, 0), (-2_147_483_646, -2_147_483_646)]);
    model.post(|[x, y], tag| less_than_or_equals([x.scaled(-1), y.scaled(1)], 2, tag)).bounds();
}

#[test]
fn absolute_value_is_infeasible_if_a_domain_holds_the_least_integer() {
    let from = |least| Plain::on([(least, 0), (5, 5)]).post(|[x, y], t| absolute(x, y, t)).bounds();
    assert_eq!(from(i32::MIN + 1), Some([(-5, -5), (5, 5)]));
    assert_eq!(from(i32::MIN), None);
}

#[test]
fn a_bound_on_a_shifted_view_wraps() {
    let up_to = |most| {
        let model = Plain::on([(0, 9), (0, most)]);
        model.post(|[x, y], tag| maximum([x.offset(-2)], y, tag)).bounds()
    };
    assert_eq!(up_to(i32::MAX - 2), Some([(2, 9), (0, 7)]));
    assert_eq!(up_to(i32::MAX - 1), None);
}

#[test]
#[should_panic(expected = "did not register for any events")]
fn an_empty_linear_inequality_panics() {
    Plain::on([]).post(|x, tag| less_than_or_equals(x, 2, tag));
}

#[test]
#[should_panic(expected = "did not register for any events")]
fn an_empty_linear_disequality_panics() {
    Plain::on([]).post(|x, tag| not_equals(x, 2, tag));
}

#[test]
#[should_panic(expected = "did not register for any events")]
fn cumulative_panics_if_no_task_uses_anything() {
    Plain::on([(0, 1)]).post(|s, tag| cumulative(s, [1], [0], 1, tag));
}

#[test]
#[should_panic(expected = "attempt to divide by zero")]
fn a_boolean_of_weight_0_panics() {
    let model = Plain::on([(0, 1); 2]);
    model.post(|x, tag| boolean_less_than_or_equals([0, 1], x.map(Literal::new), 0, tag)).bounds();
}

#[test]
#[should_panic(expected = "entered unreachable code")]
fn a_product_panics_if_a_hole_makes_a_factor_0() {
    let model = Plain::on([(0, 2), (-1, 2), (-1, -1)]).post(|[a, ..], tag| not_equals([a], 1, tag));
    model.post(|[a, b, c], tag| times(a, b, c, tag)).solutions();
}

fn learning(analysis_mode: ConflictResolverType, domains: [(i32, i32); 3]) -> Plain<3> {
    Plain::with_options(SolverOptions { analysis_mode, ..SolverOptions::default() }, domains)
}

fn add_by_learning_decisions(domains: [(i32, i32); 3]) {
    let model = learning(ConflictResolverType::AllDecision, domains);
    let resolver = ResolutionResolver::new(AnalysisMode::AllDecision, false, true);
    model.post(|[a, b, c], tag| plus(a, b, c, tag)).solutions_with(resolver);
}

#[test]
#[should_panic(expected = "num_current_checkpoint() == 1")]
fn learning_decisions_panics() {
    add_by_learning_decisions([(-1, 0), (2, 3), (2, 2)]);
}

#[test]
#[should_panic(expected = "get_heap_value(new_predicate, context)")]
fn learning_decisions_panics_while_minimising() {
    add_by_learning_decisions([(1, 3), (-1, 3), (-1, 4)]);
}

#[test]
#[should_panic(expected = "exceptions.len() > 1")]
fn extended_propagation_of_a_learned_clause_panics() {
    let model = learning(ConflictResolverType::BoundsExtendedCPIP, [(0, 5), (1, 8), (-1, 5)]);
    let resolver = ResolutionResolver::new(AnalysisMode::BoundsCPIP, false, true);
    model.post(all_different).solutions_with(resolver);
}

#[test]
fn absolute_value_keeps_a_bound_without_support() {
    let domains = [(-1, 2), (2, 2)];
    assert_eq!(Plain::on(domains).post(|[x, y], tag| absolute(x, y, tag)).bounds(), Some(domains));
}

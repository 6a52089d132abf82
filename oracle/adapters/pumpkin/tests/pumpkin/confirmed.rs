//! Each finding as a model for Pumpkin's `Solver`. A test here fails once its bug has gone.

use pumpkin_constraints::{absolute, division, less_than_or_equals, not_equals};
use pumpkin_core::Solver;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::results::CSPSolverExecutionFlag;
use pumpkin_core::variables::{DomainId, TransformableVariable};

/// The bounds after posting and propagating, or `None` if the model is called infeasible.
fn propagated<const N: usize, C: Constraint>(
    domains: [(i32, i32); N],
    constraint: impl Fn([DomainId; N], ConstraintTag) -> C,
) -> Option<[(i32, i32); N]> {
    let mut solver = Solver::default();
    let x = domains.map(|(lo, hi)| solver.new_bounded_integer(lo, hi));
    let tag = solver.new_constraint_tag();
    solver.add_constraint(constraint(x, tag)).post();
    let infeasible = matches!(solver.propagate_to_fixpoint(), CSPSolverExecutionFlag::Infeasible);
    (!infeasible).then(|| x.map(|x| (solver.lower_bound(&x), solver.upper_bound(&x))))
}

fn divided(domains: [(i32, i32); 3]) -> Option<[(i32, i32); 3]> {
    propagated(domains, |[a, b, c], tag| division(a, b, c, tag))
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
    let at_most = |limit| propagated(domains, |x, tag| less_than_or_equals(x, limit, tag));
    assert_eq!(at_most(1_000_000_000), Some(domains));
    assert_eq!(at_most(1_200_000_000), None);
}

#[test]
#[should_panic(expected = "attempt to divide with overflow")]
fn a_linear_inequality_panics_if_a_bound_wraps_to_the_least_integer() {
    let domains = [(0, 0), (-2_147_483_646, -2_147_483_646)];
    propagated(domains, |[x, y], tag| less_than_or_equals([x.scaled(-1), y.scaled(1)], 2, tag));
}

#[test]
#[should_panic(expected = "did not register for any events")]
fn an_empty_linear_inequality_panics() {
    propagated([], |x, tag| less_than_or_equals(x, 2, tag));
}

#[test]
#[should_panic(expected = "did not register for any events")]
fn an_empty_linear_disequality_panics() {
    propagated([], |x, tag| not_equals(x, 2, tag));
}

#[test]
fn absolute_value_is_infeasible_if_a_domain_holds_the_least_integer() {
    let from = |least| propagated([(least, 0), (5, 5)], |[x, y], tag| absolute(x, y, tag));
    assert_eq!(from(i32::MIN + 1), Some([(-5, -5), (5, 5)]));
    assert_eq!(from(i32::MIN), None);
}

#[test]
fn absolute_value_keeps_a_bound_without_support() {
    let domains = [(-1, 2), (2, 2)];
    assert_eq!(propagated(domains, |[x, y], tag| absolute(x, y, tag)), Some(domains));
}

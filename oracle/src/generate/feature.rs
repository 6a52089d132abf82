//! The situations that a run should reach, so that a report can say how often it did.

use super::SMALL;
use crate::{Call, Case, Domain, MAX_VALUE};

/// A case, and how far its cost's upper bound is above the least measure, if that is known.
type Test = fn(&Case, Option<i128>) -> bool;

fn any(case: &Case, test: impl Fn(&Domain) -> bool) -> bool {
    case.domains.x.iter().any(test)
}

/// Whether two of the first few domains pass a test.
fn any_two(case: &Case, test: impl Fn(&Domain, &Domain) -> bool) -> bool {
    let x = &case.domains.x[..case.domains.x.len().min(2 * SMALL)];
    (0..x.len()).any(|j| x[..j].iter().any(|earlier| test(earlier, &x[j])))
}

fn is_narrow(domain: &Domain) -> bool {
    domain.hi() - domain.lo() < 100
}

/// How many places have a variable that the same constraint has in an earlier place.
fn aliases(case: &Case) -> usize {
    let repeats = |call: &Call| {
        call.vars().count() - Domain::from_values(call.vars().map(|var| var as i64)).size() as usize
    };
    case.same.len() + case.constraint.calls().iter().map(repeats).sum::<usize>()
}

/// The number of variables and their sum, if there are some and it is fixed.
fn mean(case: &Case) -> Option<(i64, i64)> {
    let (n, sum) = (case.domains.x.len() as i64, &case.domains.sum);
    (n > 0 && sum.is_fixed()).then_some((n, sum.lo()))
}

pub(crate) const FEATURES: [(&str, Test); 28] = [
    ("no_variables", |case, _| case.domains.x.is_empty()),
    ("one_variable", |case, _| case.domains.x.len() == 1),
    ("six_or_more_variables", |case, _| case.domains.x.len() >= 6),
    ("nine_or_more_variables", |case, _| case.domains.x.len() > SMALL),
    ("fifty_or_more_variables", |case, _| case.domains.x.len() >= 50),
    ("all_fixed", |case, _| !case.domains.x.is_empty() && !any(case, |d| !d.is_fixed())),
    ("equal_domains", |case, _| any_two(case, |a, b| a == b)),
    ("ties", |case, _| any_two(case, |a, b| a != b && (a.lo() == b.lo() || a.hi() == b.hi()))),
    ("fixed_sum", |case, _| case.domains.sum.is_fixed()),
    ("negative_mean", |case, _| mean(case).is_some_and(|(_, sum)| sum < 0)),
    ("fractional_mean", |case, _| mean(case).is_some_and(|(n, sum)| sum % n != 0)),
    ("holes", |case, _| case.domains.has_holes()),
    ("zero", |case, _| any(case, |d| d.contains(0))),
    ("same_variable_twice", |case, _| aliases(case) > 0),
    ("several_variables_twice", |case, _| aliases(case) > 1),
    ("widths_of_20_to_300", |case, _| any(case, |d| (20..=300).contains(&d.size()))),
    ("hole_in_over_255_values", |case, _| any(case, |d| d.has_holes() && d.size() > 255)),
    ("over_4096_values", |case, _| any(case, |d| d.size() > 4096)),
    ("wide_domains", |case, _| any(case, |d| !is_narrow(d) && d.size() >= 100)),
    ("large_offset", |case, _| any(case, |d| is_narrow(d) && d.lo().abs() >= 1_000_000)),
    ("around_2_to_the_31", |case, _| any(case, |d| d.lo().abs().abs_diff(1 << 31) < 16)),
    ("at_the_limits", |case, _| any(case, |d| d.lo() == -MAX_VALUE || d.hi() == MAX_VALUE)),
    ("cost_one_below_minimum", |_, slack| slack == Some(-1)),
    ("cost_at_minimum", |_, slack| slack == Some(0)),
    ("cost_one_above_minimum", |_, slack| slack == Some(1)),
    ("weights", |case, _| case.constraint.weights.is_some()),
    ("root", |case, _| case.root.is_some()),
    ("dives", |case, _| !case.dive.is_empty()),
];

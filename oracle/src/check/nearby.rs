//! A search for a solution in domains that are beyond the oracles. It can refute, and never prove.

use crate::model::dice::{Dice, nearest};
use crate::oracles::enumerate::{each_solution, steps};
use crate::{Budget, Case, Constraint, Domain, Domains, MAX_VALUE, Undecided, Var};
use std::ops::ControlFlow;

const WINDOW_STEPS: u64 = 150_000;
const SAMPLES: usize = 48;

/// The first solution that is `wanted`.
pub(super) fn enumerate(
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
    wanted: impl Fn(&[i64]) -> bool,
) -> Result<Option<Vec<i64>>, Undecided> {
    each_solution(constraint, domains, budget, |x, _| match wanted(x) {
        true => ControlFlow::Break(x.to_vec()),
        false => ControlFlow::Continue(()),
    })
}

/// The part of `domains` in which `x` is within `margin` of `centre`, or of the closest it can be.
fn window(domains: &Domains, centre: &Domains, margin: i64) -> Domains {
    domains.map(|var, domain| {
        if !matches!(var, Var::X(_)) {
            return domain.clone();
        }
        let closest = nearest(domain, centre[var].lo());
        let runs = centre[var].ranges().chain([(closest, closest)]);
        Domain::from_ranges(runs.map(|(lo, hi)| (lo - margin, hi + margin))).intersect(domain)
    })
}

/// A solution within `domains` that is close to the case, and so easy to read.
pub(super) fn close_to_case(case: &Case, domains: &Domains) -> Option<Vec<i64>> {
    [0, 1, 2, 4, 8].into_iter().find_map(|margin| {
        let (window, budget) = (window(domains, &case.domains, margin), Budget::new(WINDOW_STEPS));
        enumerate(&case.constraint, &window, budget, |x| case.respects_same(x)).ok()?
    })
}

/// A `wanted` solution within `domains`: from the widest margin around `centre` that can be
/// enumerated, from the ends of the domains, or from samples at every distance between.
pub(super) fn around(
    constraint: &Constraint,
    domains: &Domains,
    centre: &Domains,
    wanted: impl Fn(&[i64]) -> bool,
) -> Option<Vec<i64>> {
    let point = domains.map(|_, domain| Domain::fixed(domain.lo()));
    if domains.any_empty() || steps(constraint, &point) > WINDOW_STEPS.into() {
        return None;
    }
    let budget = Budget::new(WINDOW_STEPS);
    let mut windows =
        [30, 12, 6, 3, 2, 1, 0].into_iter().map(|margin| window(domains, centre, margin));
    let near = windows.find_map(|window| enumerate(constraint, &window, budget, &wanted).ok());
    let at_the_ends = || {
        let ends = |d: &Domain| Domain::from_values([d.lo(), nearest(d, 0), d.hi()]);
        let corners = Domains { x: domains.x.iter().map(ends).collect(), ..domains.clone() };
        enumerate(constraint, &corners, budget, &wanted).ok()?
    };
    if let Some(x) = near.flatten().or_else(at_the_ends) {
        return Some(x);
    }

    let mut dice = Dice::new(0, 0);
    let mut x = vec![0; domains.x.len()];
    for _ in 0..SAMPLES {
        let reach = dice.pick(&[0, 1, 3, 10, 100, 10_000, 2 * MAX_VALUE]);
        let shared = dice.between(-reach, reach);
        for (i, domain) in domains.x.iter().enumerate() {
            let own = dice.value(&centre.x[i]);
            x[i] = nearest(
                domain,
                match dice.below(6) {
                    0 | 1 => own + dice.between(-reach, reach),
                    2 => own + shared,
                    3 if i > 0 => x[dice.below(i)],
                    _ => own + dice.pick(&[-reach, reach]),
                },
            );
        }
        dice.move_into(&domains.sum, &domains.x, &mut x);
        if wanted(&x) && constraint.is_solution(domains, &x) {
            return Some(x);
        }
    }
    None
}

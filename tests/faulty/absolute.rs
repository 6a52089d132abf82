//! |x₀| = x₁, given as a predicate: domain-consistent.

use Mutation::*;
use equipoise_oracle::{Answer, Case, Check, Claim, Constraint, Domain, Domains, Report, Strength};

mutations! {
    /// The cases are x₀ > 0 and x₀ < 0.
    value_zero_ignored: ZeroIgnored => LostSolution,
    /// The holes of x₁ do not reach x₀.
    holes_ignored: HolesIgnored => Weak,
    /// x₁ is set to the magnitudes of x₀, not cut down to them.
    domain_overwritten: Overwritten => Malformed,
    /// A fast path for intervals is exact, and the path for holes only moves bounds.
    fast_path_is_stronger: FastPathIsStronger => NotMonotonic,
}

fn check(mutation: Mutation) -> Report {
    let strength = if mutation == FastPathIsStronger { Strength::Sound } else { Strength::Domain };
    Check::new(Constraint::predicate("absolute", 2..=2, |x| x[0].abs() == x[1]))
        .claim(Claim::new(strength).monotonic())
        .run(|case: &Case| propagate(&case.domains.x[0], &case.domains.x[1], mutation))
}

fn negated(domain: &Domain) -> Domain {
    Domain::from_ranges(domain.ranges().map(|(lo, hi)| (-hi, -lo)))
}

fn propagate(signed: &Domain, absolute: &Domain, mutation: Mutation) -> Answer {
    let least = i64::from(mutation == ZeroIgnored);
    let magnitudes = signed.union(&negated(signed)).within(least, i64::MAX);
    let kept = absolute.intersect(&magnitudes);
    let source = if mutation == HolesIgnored {
        absolute.hull().intersect(&magnitudes)
    } else {
        kept.clone()
    };
    let mut roots = signed.intersect(&source.union(&negated(&source)));
    if mutation == FastPathIsStronger && signed.has_holes() {
        roots = signed.intersect(&roots.hull());
    }
    Answer::narrowed(Domains::new([roots, if mutation == Overwritten { magnitudes } else { kept }]))
}

use equipoise_oracle::{Answer, Case, Check, Constraint, Report, Strength, Var};

/// The propagator under test, of `x1 <= 2 * x0`.
fn propagate(case: &Case) -> Answer {
    let mut domains = case.domains.clone();
    domains.apply(Var::X(0).at_least((domains.x[1].lo() + 1) / 2));
    domains.apply(Var::X(1).at_most(2 * domains.x[0].hi()));
    Answer::narrowed(domains)
}

pub fn check() -> Report {
    let constraint = Constraint::predicate("at_most_twice", 2..=2, |x| x[1] <= 2 * x[0]);
    Check::new(constraint).claim(Strength::Bounds).run(propagate)
}

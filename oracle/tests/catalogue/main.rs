//! The catalogue, whole models, and what a pass means.

mod definitions;
mod format;
mod models;
mod shapes;
mod verdicts;

use equipoise_oracle::{Answer, Budget, Case, Constraint, Domain, Enumerate, Kind, Oracle, Report};

const BUDGET: Budget = Budget::new(400_000_000);

fn case(json: &str) -> Case {
    json.parse().unwrap_or_else(|error| panic!("{json}: {error}"))
}

fn named(name: &str) -> Constraint {
    Constraint::named(name).unwrap_or_else(|| panic!("{name} is not in the catalogue"))
}

fn is_fixed(case: &Case) -> bool {
    case.domains.x.iter().all(Domain::is_fixed)
}

fn tightest(case: &Case) -> Answer {
    let answer = Enumerate.tightest(&case.constraint, &case.domains, BUDGET);
    answer.map_or(Answer::unsupported(), Answer::from)
}

/// It prunes nothing, and judges fixed assignments.
fn lenient(case: &Case) -> Answer {
    if is_fixed(case) { tightest(case) } else { Answer::narrowed(case.domains.clone()) }
}

fn found(report: &Report) -> Vec<Kind> {
    report.findings.iter().map(|finding| finding.kind).collect()
}

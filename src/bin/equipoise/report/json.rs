//! The report for a program.

use super::Outcome;
use equipoise_oracle::{Relation, Report, Verdict};
use serde_json::Value;
use std::fmt::Display;

fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn fields<'a>(fields: impl IntoIterator<Item = (&'a str, impl Display)>) -> String {
    joined(fields.into_iter().map(|(name, value)| format!("{}: {value}", Value::from(name))))
}

fn figures(report: &Report, verdict: &Verdict) -> String {
    let counts = fields([
        ("cases", report.cases),
        ("checked", report.checked()),
        ("unsupported", report.unsupported),
        ("undecided", report.undecided),
        ("pruned", report.pruned),
        ("failed", report.failed),
        ("solvable", report.solvable),
        ("fixed", report.fixed),
        ("dive_steps", report.dive_steps),
        ("dive_failures", report.dive_failures),
        ("dive_refusals", report.dive_refusals),
        ("compared", report.compared),
        ("explanations", report.explanations),
        ("explanations_undecided", report.explanations_undecided),
        ("premises", report.premises),
        ("premises_tested", report.premises_tested),
        ("premises_needless", report.premises_needless),
    ]);
    let oracles = fields(report.oracles.iter().map(|(name, cases)| (name.as_str(), cases)));
    let reason =
        if let Verdict::Inconclusive(reason) = verdict { Some(reason.as_str()) } else { None };
    let verdict = fields([("verdict", Value::from(verdict.name())), ("reason", reason.into())]);
    format!(r#"{counts}, "oracles": {{{oracles}}}, "stopped": {}, {verdict}"#, report.stopped)
}

pub fn report(outcome: &Outcome, seed: u64) -> String {
    let Outcome { rows, total } = outcome;
    let findings = rows.iter().flat_map(|row| {
        row.findings().map(|(finding, saved)| {
            let own = finding.to_json().to_string();
            let more = [
                ("propagator", Some(row.subject)),
                ("file", saved.file.as_deref()),
                ("replay", saved.replay.as_deref()),
                ("model", saved.model.as_deref()),
                ("model_file", saved.model_file.as_deref()),
            ];
            let more = fields(more.map(|(name, text)| (name, Value::from(text))));
            format!("{}, {more}}}", own.strip_suffix('}').unwrap_or(&own))
        })
    });
    let table = rows.iter().map(|row| {
        let labels = [
            ("propagator", Some(row.subject)),
            ("constraint", Some(row.constraint.as_str())),
            ("relation", row.relation.map(Relation::name)),
        ];
        format!(
            "{{{}, {}}}",
            fields(labels.map(|(name, text)| (name, Value::from(text)))),
            figures(&row.report, &row.report.verdict())
        )
    });
    let rest = fields([
        ("seed", seed.to_string()),
        ("error", Value::from(total.error.as_deref()).to_string()),
        ("findings", format!("[{}]", joined(findings))),
        ("reached", format!("{{{}}}", fields(total.reached()))),
        ("rows", format!("[{}]", joined(table))),
    ]);
    format!("{{{}, {rest}}}", figures(total, &outcome.verdict()))
}

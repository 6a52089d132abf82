//! The report for a program.

use super::Row;
use equipoise_oracle::Report;
use serde_json::Value;
use std::fmt::Display;

fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn fields<'a>(fields: impl IntoIterator<Item = (&'a str, impl Display)>) -> String {
    joined(fields.into_iter().map(|(name, value)| format!("{}: {value}", Value::from(name))))
}

fn figures(report: &Report) -> String {
    let counts = fields([
        ("cases", report.cases),
        ("checked", report.checked()),
        ("unsupported", report.unsupported),
        ("undecided", report.undecided),
        ("pruned", report.pruned),
        ("failed", report.failed),
        ("dive_steps", report.dive_steps),
        ("dive_failures", report.dive_failures),
        ("compared", report.compared),
        ("explanations", report.explanations),
        ("explanations_undecided", report.explanations_undecided),
        ("premises", report.premises),
        ("premises_tested", report.premises_tested),
        ("premises_needless", report.premises_needless),
    ]);
    let oracles = fields(report.oracles.iter().map(|(name, cases)| (name.as_str(), cases)));
    format!(r#"{counts}, "oracles": {{{oracles}}}, "stopped": {}"#, report.stopped)
}

pub fn report(rows: &[Row], total: &Report, seed: u64) -> String {
    let findings = rows.iter().flat_map(|row| {
        row.findings().map(|(finding, saved)| {
            let own = finding.to_json().to_string();
            let more = [
                ("propagator", Some(row.subject)),
                ("file", saved.map(|saved| saved.file.as_str())),
                ("replay", saved.map(|saved| saved.replay.as_str())),
            ];
            let more = fields(more.map(|(name, text)| (name, Value::from(text))));
            format!("{}, {more}}}", own.strip_suffix('}').unwrap_or(&own))
        })
    });
    let table = rows.iter().map(|row| {
        let labels = [
            ("propagator", row.subject),
            ("constraint", row.measure.name()),
            ("relation", row.relation.name()),
        ];
        format!(
            "{{{}, {}}}",
            fields(labels.map(|(name, text)| (name, Value::from(text)))),
            figures(&row.report)
        )
    });
    let rest = fields([
        ("seed", seed.to_string()),
        ("error", Value::from(total.error.as_deref()).to_string()),
        ("findings", format!("[{}]", joined(findings))),
        ("reached", format!("{{{}}}", fields(total.reached()))),
        ("rows", format!("[{}]", joined(table))),
    ]);
    format!("{{{}, {rest}}}", figures(total))
}

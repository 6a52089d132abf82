//! The report for a person.

use super::Row;
use equipoise_oracle::Report;
use std::fmt::{self, Display, Formatter, from_fn};

const WIDTH: usize = 100;

pub fn findings(row: &Row) -> impl Display {
    from_fn(move |f| {
        for (finding, saved) in row.findings() {
            writeln!(f, "{finding}")?;
            if finding.count > 1 {
                writeln!(f, "  seen in    {} cases", finding.count)?;
            }
            match saved {
                Some(saved) => writeln!(f, "  replay     {}\n", saved.replay)?,
                None => writeln!(f, "  as JSON    {}\n", finding.case)?,
            }
        }
        Ok(())
    })
}

const HEADINGS: [&str; 11] = [
    "propagator",
    "constraint",
    "relation",
    "cases",
    "pruned",
    "failed",
    "unsupported",
    "undecided",
    "explanations",
    "findings",
    "oracles",
];

fn cells(labels: [&str; 3], report: &Report) -> Vec<String> {
    let Report { cases, pruned, failed, unsupported, undecided, explanations, .. } = *report;
    let figures =
        [cases, pruned, failed, unsupported, undecided, explanations, report.findings.len() as u64];
    let oracles = report.oracles.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
    labels
        .map(String::from)
        .into_iter()
        .chain(figures.map(|n| n.to_string()))
        .chain([oracles])
        .collect()
}

fn table(f: &mut Formatter<'_>, rows: &[Row], total: &Report) -> fmt::Result {
    let supported = rows.iter().filter(|row| row.report.unsupported < row.report.cases);
    let mut lines = vec![HEADINGS.map(String::from).to_vec()];
    lines.extend(
        supported
            .map(|row| cells([row.subject, row.measure.name(), row.relation.name()], &row.report)),
    );
    lines.push(cells(["total", "", ""], total));
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    for line in &lines {
        let padded = line.iter().enumerate().map(|(column, cell)| match column {
            3..10 => format!("{cell:>0$}", width(column)),
            _ => format!("{cell:<0$}", width(column)),
        });
        writeln!(f, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

/// A labelled list, folded to the width.
fn paragraph(
    f: &mut Formatter<'_>,
    label: &str,
    items: impl IntoIterator<Item = String>,
) -> fmt::Result {
    let mut line = String::new();
    let mut label = label;
    for item in items {
        if !line.is_empty() && 16 + line.len() + item.len() >= WIDTH {
            writeln!(f, "{:<14}{},", std::mem::take(&mut label), std::mem::take(&mut line))?;
        }
        line += if line.is_empty() { "" } else { ", " };
        line += &item;
    }
    if line.is_empty() { Ok(()) } else { writeln!(f, "{label:<14}{line}") }
}

pub fn summary(rows: &[Row], total: &Report) -> impl Display {
    from_fn(move |f| {
        table(f, rows, total)?;
        writeln!(f)?;
        let refused = rows.iter().filter(|row| row.report.unsupported == row.report.cases);
        paragraph(
            f,
            "unsupported",
            refused.map(|row| format!("{} {}", row.measure, row.relation)),
        )?;
        let reached =
            total.reached().map(|(name, count)| format!("{} {count}", name.replace('_', " ")));
        paragraph(f, "reached", reached)?;
        paragraph(
            f,
            "decided by",
            total.oracles.iter().map(|(name, cases)| format!("{name} in {cases} cases")),
        )?;
        if total.dive_steps > 0 {
            paragraph(
                f,
                "dives",
                [format!("{} steps", total.dive_steps), format!("{} failed", total.dive_failures)],
            )?;
        }
        if total.explanations > 0 {
            let length = total.premises as f64 / total.explanations as f64;
            let figures = [
                format!("{} checked", total.explanations),
                format!("{} of them searched but undecided", total.explanations_undecided),
                format!("{length:.2} premises each"),
                format!(
                    "{} of {} sampled premises needless",
                    total.premises_needless, total.premises_tested
                ),
            ];
            paragraph(f, "explanations", figures)?;
        }
        if total.stopped {
            writeln!(f, "stopped early, after repeated crashes, hangs or nonsense")?;
        }
        match total.findings.len() {
            0 => writeln!(f, "no findings in {} checked cases", total.checked()),
            1 => writeln!(f, "1 finding"),
            count => writeln!(f, "{count} findings"),
        }
    })
}

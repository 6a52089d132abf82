//! The report for a person.

use super::{Outcome, Row, Saved};
use equipoise_oracle::{Finding, Relation, Report, Verdict};
use std::fmt::{self, Display, Formatter, from_fn};

const WIDTH: usize = 100;

/// As in `1 finding` and `2 findings`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub fn finding(finding: &Finding, saved: &Saved) -> impl Display {
    from_fn(move |f| {
        match &saved.model {
            Some(model) => {
                writeln!(f, "{}: {}", finding.kind, finding.case.constraint)?;
                model.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
            }
            None => writeln!(f, "{finding}")?,
        }
        if finding.count > 1 {
            writeln!(f, "  seen in    {} cases", finding.count)?;
        }
        match &saved.replay {
            Some(replay) => writeln!(f, "  replay     {replay}\n"),
            None => writeln!(f, "  as JSON    {}\n", finding.case),
        }
    })
}

pub fn findings(row: &Row) -> impl Display {
    from_fn(move |f| row.findings().try_for_each(|(found, saved)| finding(found, saved).fmt(f)))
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

/// The columns that say nothing of a whole solver.
const OF_PROPAGATORS: [&str; 5] = ["propagator", "relation", "pruned", "explanations", "oracles"];

/// Models have hundreds of rows, so their table has only those with findings.
fn table(f: &mut Formatter<'_>, Outcome { rows, total }: &Outcome, of_models: bool) -> fmt::Result {
    let is_shown = |row: &&Row| {
        if of_models {
            !row.report.findings.is_empty()
        } else {
            row.report.unsupported < row.report.cases
        }
    };
    let mut lines = vec![HEADINGS.map(String::from).to_vec()];
    lines.extend(rows.iter().filter(is_shown).map(|row| {
        cells([row.subject, &row.constraint, row.relation.map_or("", Relation::name)], &row.report)
    }));
    lines.push(cells(if of_models { ["", "total", ""] } else { ["total", "", ""] }, total));
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    for line in &lines {
        let cells = line
            .iter()
            .enumerate()
            .filter(|&(column, _)| !of_models || !OF_PROPAGATORS.contains(&HEADINGS[column]));
        let padded = cells.map(|(column, cell)| match column {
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

/// The names of rows. A reified form that follows its plain one is shortened to its ending.
fn names<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<String> {
    let (mut names, mut plain) = (Vec::<String>::new(), String::new());
    for label in rows.map(Row::label) {
        let ending =
            ["_reif", "_imp"].into_iter().find(|ending| label.strip_suffix(ending) == Some(&plain));
        match (ending, names.last_mut()) {
            (Some(ending), Some(last)) => *last += &format!("/{ending}"),
            _ => {
                plain = label.trim_end_matches("_reif").into();
                names.push(label);
            }
        }
    }
    names
}

pub fn summary(outcome: &Outcome, of_models: bool) -> impl Display {
    let Outcome { rows, total } = outcome;
    from_fn(move |f| {
        table(f, outcome, of_models)?;
        writeln!(f)?;
        paragraph(f, "unsupported", names(rows.iter().filter(|row| row.report.is_lacking())))?;
        let unreached =
            || rows.iter().filter(|row| row.report.cases == 0 && !row.report.is_lacking());
        match unreached().count() {
            ..=20 => paragraph(f, "not reached", names(unreached()))?,
            count => paragraph(
                f,
                "not reached",
                [format!("{count} of {} constraints: give it more time", rows.len())],
            )?,
        }
        for row in rows.iter().filter(|row| !row.report.is_lacking()) {
            row.doubt().iter().try_for_each(|reason| {
                paragraph(f, "inconclusive", [format!("{} {}: {reason}", row.subject, row.label())])
            })?;
        }
        let reached = total.reached().filter(|&(_, count)| !of_models || count > 0);
        let reached = reached.map(|(name, count)| format!("{} {count}", name.replace('_', " ")));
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
        match outcome.verdict() {
            Verdict::Failed => writeln!(f, "{}", counted(total.findings.len(), "finding")),
            Verdict::Passed => writeln!(f, "no findings in {} checked cases", total.checked()),
            doubt => writeln!(f, "{doubt} ({} cases checked)", total.checked()),
        }
    })
}

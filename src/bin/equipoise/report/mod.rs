//! The result of `check`, as text, JSON or JUnit XML.

pub mod json;
mod junit;
pub mod text;

use equipoise_oracle::{Finding, Relation, Report, Verdict};

pub use junit::JUnit;

/// The run of one subject on one constraint.
pub struct Row {
    /// The name of our algorithm, or `solver`.
    pub subject: &'static str,
    pub constraint: String,
    /// That of a measure.
    pub relation: Option<Relation>,
    pub report: Report,
    /// For each finding, where it is.
    pub saved: Vec<Saved>,
    /// Whether the run is inconclusive if this row is.
    pub counts: bool,
}

#[derive(Clone, Default)]
pub struct Saved {
    pub file: Option<String>,
    pub replay: Option<String>,
    /// The finding as MiniZinc or FlatZinc, and its file.
    pub model: Option<String>,
    pub model_file: Option<String>,
}

impl Row {
    fn findings(&self) -> impl Iterator<Item = (&Finding, &Saved)> {
        self.report.findings.iter().zip(&self.saved)
    }

    fn label(&self) -> String {
        self.relation
            .map_or(self.constraint.clone(), |relation| format!("{} {relation}", self.constraint))
    }

    /// Why it makes the run inconclusive, if it does.
    fn doubt(&self) -> Option<String> {
        match self.report.verdict() {
            Verdict::Inconclusive(reason) if self.counts => Some(reason),
            _ => None,
        }
    }
}

/// All rows, and their sum.
pub struct Outcome {
    rows: Vec<Row>,
    pub total: Report,
}

fn sum<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Report {
    let mut total = Report::default();
    rows.into_iter().for_each(|row| total.merge(row.report.clone()));
    total
}

impl Outcome {
    pub fn new(rows: Vec<Row>) -> Self {
        Outcome { total: sum(&rows), rows }
    }

    /// The rows that are too short for a verdict of their own get one together.
    pub fn verdict(&self) -> Verdict {
        if !self.total.findings.is_empty() || self.total.error.is_some() {
            return self.total.verdict();
        }
        let doubts: Vec<_> =
            self.rows.iter().filter_map(|row| Some((row.label(), row.doubt()?))).collect();
        match &doubts[..] {
            [] => sum(self.rows.iter().filter(|row| !row.report.is_lacking())).verdict(),
            [(label, reason)] => Verdict::Inconclusive(format!("{label}: {reason}")),
            [(label, reason), more @ ..] => Verdict::Inconclusive(format!(
                "{label}: {reason}; and {} more",
                text::counted(more.len(), "row")
            )),
        }
    }
}

//! The result of `check`, as text, JSON or JUnit XML.

pub mod json;
mod junit;
pub mod text;

use equipoise_oracle::{Finding, Measure, Relation, Report};

pub use junit::JUnit;

/// The run of one propagator on one measure under one relation.
pub struct Row {
    /// The name of our algorithm, or `solver`.
    pub subject: &'static str,
    pub measure: Measure,
    pub relation: Relation,
    pub report: Report,
    /// For each finding, where its case is.
    pub saved: Vec<Option<Saved>>,
}

pub struct Saved {
    pub file: String,
    pub replay: String,
}

impl Row {
    fn findings(&self) -> impl Iterator<Item = (&Finding, Option<&Saved>)> {
        self.report.findings.iter().zip(self.saved.iter().map(Option::as_ref))
    }
}

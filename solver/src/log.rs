//! Writing out the explanations that a search uses, for the proved judge.

use crate::direct::Rule;
use equipoise::{Change, Domains, Interval, Literal, Measure, Var};
use std::fs::File;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// A file with two lines of JSON for each explanation: a case whose domains and root are those
/// before search, and an answer that leaves them as they are and has that explanation.
#[derive(Debug)]
pub struct Log(Mutex<io::Result<File>>);

impl Log {
    /// A log in this file.
    pub fn new(file: File) -> Log {
        Log(Mutex::new(Ok(file)))
    }

    /// Why the log is not whole, if it is not.
    pub fn error(&self) -> Option<String> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .as_ref()
            .err()
            .map(io::Error::to_string)
    }

    /// `head` is from [`head`]. Each entry is one write, so a search may be stopped at any time.
    pub(crate) fn add(&self, head: &str, premises: &[Literal], conclusion: Option<Change>) {
        let because = listed(premises.iter().map(|premise| format!(r#""{premise}""#)));
        let then = conclusion.map_or("null".into(), |change| format!(r#""{change}""#));
        let entry =
            format!("{head}{}\n", format_args!(r#"[{{"because": {because}, "then": {then}}}]}}"#));
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(error) =
            file.as_mut().ok().and_then(|file| file.write_all(entry.as_bytes()).err())
        {
            *file = Err(error);
        }
    }
}

/// The part of an entry that is the same for all explanations of one constraint.
pub(crate) fn head(rule: &Rule, root: &Domains) -> String {
    let constraint = rule.propagator.constraint();
    let domain = |var| {
        let pair = |Interval { lo, hi }: &Interval| format!("[{lo}, {hi}]");
        format!(r#"{{"ranges": {}}}"#, listed(root.of(var).iter().map(pair)))
    };
    let mut domains = format!(
        r#""x": {}, "cost": {}"#,
        listed((0..root.len()).map(Var::X).map(domain)),
        domain(Var::Cost)
    );
    let mut fields =
        format!(r#""constraint": "{}", "relation": "{}""#, constraint.measure, constraint.relation);
    domains.extend(
        constraint.measure.is_numeric().then(|| format!(r#", "sum": {}"#, domain(Var::Sum))),
    );
    fields.extend(constraint.scale.map(|scale| format!(r#", "scale": {scale}"#)));
    fields.extend(
        (constraint.measure == Measure::BalanceStar)
            .then(|| format!(r#", "over": {:?}"#, rule.over)),
    );
    fields.extend(rule.weights.as_ref().map(|weights| format!(r#", "weights": {weights:?}"#)));
    let case = format!(r#"{{{fields}, {domains}, "root": {{{domains}}}}}"#);
    format!("{case}\n{}", format_args!(r#"{{"status": "ok", {domains}, "explanations": "#))
}

fn listed(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

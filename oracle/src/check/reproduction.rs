//! A finding as a model to paste into a bug report.

use crate::model::text::printable;
use crate::subjects::shell::quoted;
use crate::{BlackBox, Budget, Case, Enumerate, Finding};
use std::io;
use std::path::{Path, PathBuf};

const MOST_COUNTED: usize = 1_000_000;

/// The right answer, as `solutions 3`, `optimum -2` or `unsatisfiable`.
fn expected(case: &Case) -> Option<String> {
    let budget = Budget::new(1_000_000_000);
    let Some(best) = Enumerate.optimum(case, budget).ok()? else {
        return Some("unsatisfiable".into());
    };
    match &case.goal {
        Some(goal) => Some(format!("optimum {}", goal.value(&best))),
        None => {
            let count = Enumerate.solutions(case, MOST_COUNTED, budget).ok()?.len();
            (count < MOST_COUNTED).then(|| format!("solutions {count}"))
        }
    }
}

impl BlackBox {
    /// The model of a finding as it would stand in a file of this name, if it has one. Its comments
    /// give the right answer, the solver's, and the command that shows the fault.
    pub fn reproduction(&self, finding: &Finding, stem: &str) -> Option<String> {
        let (model, extension) = self.model(&finding.case)?;
        let command = self.command(&finding.case, &format!("{stem}.{extension}"));
        let comments = [
            ("expect", expected(&finding.case)),
            ("solver", Some(printable(&finding.said))),
            ("but", finding.but.as_deref().map(printable)),
            (
                "run",
                Some(if command.contains(char::is_control) {
                    format!("sh -c {}", quoted(&command))
                } else {
                    command
                }),
            ),
        ];
        let comments = comments
            .into_iter()
            .filter_map(|(label, text)| Some(format!("% {label}: {}\n", text?)));
        Some(comments.chain([model]).collect())
    }

    /// Writes the [`reproduction`](Self::reproduction) to the first free file `NAME-1.mzn` or
    /// `NAME-1.fzn`, … of `directory`, and gives its path. No file is overwritten.
    pub fn save(&self, finding: &Finding, directory: impl AsRef<Path>) -> io::Result<PathBuf> {
        let (_, extension) =
            self.model(&finding.case).ok_or(io::Error::other("the case is no model"))?;
        let text = |path: &Path| {
            self.reproduction(finding, &path.with_extension("").to_string_lossy())
                .unwrap_or_default()
        };
        finding.write(directory.as_ref(), extension, text)
    }
}

//! Whether a run without findings means anything.

use super::Report;
use std::fmt;

/// A run needs one solvable case in so many, or it could not show that a solution is lost.
const SOLVABLE_ONE_IN: u64 = 50;

/// The outcome of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing was found, by a run that could have found it.
    Passed,
    /// Nothing was found, and this is why that says little.
    Inconclusive(String),
    /// There are findings.
    Failed,
}

impl Verdict {
    /// The name in JSON reports.
    pub const fn name(&self) -> &'static str {
        match self {
            Verdict::Passed => "passed",
            Verdict::Inconclusive(_) => "inconclusive",
            Verdict::Failed => "failed",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        if let Verdict::Inconclusive(reason) = self { write!(f, ": {reason}") } else { Ok(()) }
    }
}

impl Report {
    /// A run is inconclusive if more than half of its cases are unsupported, or of the others
    /// undecided, or of its dive steps refused, or of its explanations undecided. So is one on drawn
    /// cases of which under 2% have a solution, or in which no fixed assignment was judged.
    ///
    /// ```
    /// use equipoise_oracle::{Answer, Case, Check, Constraint, Verdict};
    ///
    /// let never = Constraint::predicate("never", 1..=3, |_| false);
    /// let report = Check::new(never).cases(100).run(|_: &Case| Answer::fail());
    /// assert_eq!(report.verdict(), Verdict::Inconclusive("only 0 of 100 cases have a solution".into()));
    /// ```
    pub fn verdict(&self) -> Verdict {
        if !self.findings.is_empty() {
            return Verdict::Failed;
        }
        self.error.clone().or_else(|| self.doubt()).map_or(Verdict::Passed, Verdict::Inconclusive)
    }

    /// Panics with the report unless its [verdict](Self::verdict) is that it passed.
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.verdict() == Verdict::Passed, "\n{self}");
    }

    /// Whether the subject has none of this constraint: it said so, or refused every case.
    pub fn is_lacking(&self) -> bool {
        self.lacking.is_some() || self.cases > 0 && self.unsupported == self.cases
    }

    pub(super) fn doubt(&self) -> Option<String> {
        let Report { cases, unsupported, undecided, solvable, dive_refusals, explanations, .. } =
            *self;
        let (supported, open) = (cases - unsupported, self.explanations_undecided);
        let steps = self.dive_steps + dive_refusals;
        Some(if self.checked() == 0 {
            format!(
                "nothing was checked: of {cases} cases, {unsupported} are unsupported and {undecided} undecided"
            )
        } else if self.lacking.is_some() {
            "the solver says that it lacks the constraint".into()
        } else if 2 * unsupported > cases {
            format!("{unsupported} of {cases} cases are unsupported")
        } else if 2 * undecided > supported {
            format!("{undecided} of {supported} cases are undecided")
        } else if 2 * dive_refusals > steps {
            format!("{dive_refusals} of {steps} dive steps are unsupported")
        } else if 2 * open > explanations {
            format!(
                "{open} of {explanations} explanations are undecided; a root, or a narrower one, would bound them"
            )
        } else if !self.given && SOLVABLE_ONE_IN * solvable < supported {
            format!("only {solvable} of {supported} cases have a solution")
        } else if !self.given && self.fixed == 0 {
            "no fixed assignment was judged".into()
        } else {
            return None;
        })
    }
}

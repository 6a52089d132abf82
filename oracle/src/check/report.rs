//! What a run checked, and what it found.

use crate::generate::feature::FEATURES;
use crate::{Case, Finding};
use std::collections::BTreeMap;
use std::fmt;

/// The figures and findings of a run. They do not depend on the number of threads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "a report says nothing until it is read: call `assert_passed`"]
pub struct Report {
    /// The cases put to the propagator.
    pub cases: u64,
    /// Those that it does not take.
    pub unsupported: u64,
    /// Those on which some question was beyond every oracle. They have not passed.
    pub undecided: u64,
    /// Those in which it removed a value.
    pub pruned: u64,
    /// Those in which it failed.
    pub failed: u64,
    /// Those that are known to have a solution.
    pub solvable: u64,
    /// The cases and dive steps in which it judged a fixed `x`, or listed solutions.
    pub fixed: u64,
    /// The propagations inside dives.
    pub dive_steps: u64,
    /// Those of them that failed.
    pub dive_failures: u64,
    /// The dives that ended because it answered a step `unsupported`.
    pub dive_refusals: u64,
    /// The cases on which it was compared with another propagator.
    pub compared: u64,
    /// The explanations that it gave.
    pub explanations: u64,
    /// Those that no oracle could decide, and a search around the case did not refute.
    pub explanations_undecided: u64,
    /// The premises of all explanations.
    pub premises: u64,
    /// The premises, in a sample of the explanations, that were tested for being needed.
    pub premises_tested: u64,
    /// Those that could be dropped, one after another, with the explanation still valid.
    pub premises_needless: u64,
    /// For each oracle, the cases in which it decided a question.
    pub oracles: BTreeMap<String, u64>,
    /// The faults, shrunk: one of each kind and message for generated cases, and up to 20 for given ones.
    pub findings: Vec<Finding>,
    /// Whether the run ended early because the propagator kept crashing or hanging.
    pub stopped: bool,
    /// Why the run could not go on, such as a solver that cannot start.
    pub error: Option<String>,
    /// A constraint that the subject has said it does not have.
    pub(crate) lacking: Option<String>,
    /// Whether the cases were given, and not drawn.
    pub(super) given: bool,
    pub(super) reached: [u64; FEATURES.len()],
}

impl Report {
    /// The cases that were supported and decided.
    pub const fn checked(&self) -> u64 {
        self.cases - self.unsupported - self.undecided
    }

    /// How many cases had each situation that a run should reach, such as `holes`.
    pub fn reached(&self) -> impl Iterator<Item = (&'static str, u64)> {
        FEATURES.iter().map(|feature| feature.0).zip(self.reached)
    }

    /// Whether something was checked, and nothing was found. That is less than to
    /// [pass](Self::verdict).
    pub const fn is_clean(&self) -> bool {
        self.findings.is_empty() && self.error.is_none() && self.checked() > 0
    }

    /// Panics with the report unless it [is clean](Self::is_clean).
    #[track_caller]
    pub fn assert_clean(&self) {
        assert!(self.is_clean(), "\n{self}");
    }

    /// Adds the figures and findings of another run.
    pub fn merge(&mut self, other: Report) {
        self.cases += other.cases;
        self.unsupported += other.unsupported;
        self.undecided += other.undecided;
        self.pruned += other.pruned;
        self.failed += other.failed;
        self.solvable += other.solvable;
        self.fixed += other.fixed;
        self.dive_refusals += other.dive_refusals;
        self.dive_steps += other.dive_steps;
        self.dive_failures += other.dive_failures;
        self.compared += other.compared;
        self.explanations += other.explanations;
        self.explanations_undecided += other.explanations_undecided;
        self.premises += other.premises;
        self.premises_tested += other.premises_tested;
        self.premises_needless += other.premises_needless;
        for (name, cases) in other.oracles {
            *self.oracles.entry(name).or_default() += cases;
        }
        self.findings.extend(other.findings);
        self.lacking = self.lacking.take().or(other.lacking);
        self.given |= other.given;
        self.stopped |= other.stopped;
        self.error = self.error.take().or(other.error);
        self.reached.iter_mut().zip(other.reached).for_each(|(total, more)| *total += more);
    }

    pub(crate) fn count_features(&mut self, case: &Case, slack: Option<i128>) {
        for (total, (_, test)) in self.reached.iter_mut().zip(&FEATURES) {
            *total += u64::from(test(case, slack));
        }
    }

    pub(crate) fn count_oracle(&mut self, name: &str) {
        match self.oracles.get_mut(name) {
            Some(cases) => *cases += 1,
            None => _ = self.oracles.insert(name.into(), 1),
        }
    }
}

/// The findings, each with its case as JSON, and then the figures.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "{finding}\n  as JSON    {}\n", finding.case)?;
        }
        self.error.iter().try_for_each(|error| writeln!(f, "error: {error}"))?;
        if self.stopped && self.error.is_none() {
            writeln!(f, "stopped early, after repeated crashes, hangs or nonsense")?;
        }
        if let Some(doubt) = self.doubt().filter(|_| self.findings.is_empty()) {
            writeln!(f, "inconclusive: {doubt}")?;
        }
        let Report { cases, pruned, failed, unsupported, undecided, explanations, .. } = self;
        write!(
            f,
            "{cases} cases: {pruned} pruned, {failed} failed, {unsupported} unsupported, \
             {undecided} undecided; {explanations} explanations, {} undecided",
            self.explanations_undecided
        )
    }
}

//! The checker: it puts cases to a propagator and holds the answers to the oracles.

mod answer;
mod explanation;
mod finding;
mod groups;
mod metamorphic;
mod models;
mod nearby;
mod one_case;
mod questions;
mod report;
mod reproduction;
mod run;
mod shrink;
#[cfg(feature = "proptest")]
pub mod strategy;
mod verdict;

pub use finding::{Finding, Kind, Witness};
pub use models::ModelCheck;
pub use report::Report;
pub use verdict::Verdict;

use crate::model::dice::Dice;
use crate::{Answer, Case, Claim, Constraint, Generator, Oracle, Subject};
use one_case::{Depth, examine};
use std::sync::Arc;
use std::time::Duration;

const USUAL_CASES: u64 = 2000;

type Shared<T> = Arc<dyn Fn(&Case) -> T + Send + Sync>;

/// A test of a propagator, set up with the methods below and then [run](Check::run).
///
/// ```
/// use equipoise_oracle::{Answer, Case, Check, Constraint, Strength, Var};
///
/// let less = Constraint::predicate("less", 2..=2, |x| x[0] < x[1]);
/// let report = Check::new(less).claim(Strength::Domain).run(|case: &Case| {
///     let mut domains = case.domains.clone();
///     domains.apply(Var::X(0).at_most(case.domains.x[1].hi() - 1));
///     domains.apply(Var::X(1).at_least(case.domains.x[0].lo() + 1));
///     Answer::narrowed(domains)
/// });
/// report.assert_clean();
/// ```
#[derive(Clone)]
pub struct Check {
    constraint: Constraint,
    claim: Shared<Claim>,
    generator: Generator,
    cases: Option<u64>,
    time: Option<Duration>,
    patience: Duration,
    seed: u64,
    shard: (u64, u64),
    threads: Option<usize>,
    rival: Option<Shared<Answer>>,
    references: Vec<Arc<dyn Oracle>>,
    judge: Option<crate::Judge>,
    slow_oracles: bool,
    progress: Option<Arc<dyn Fn(u64) + Send + Sync>>,
}

impl Check {
    /// A test of soundness on 2000 cases of this constraint, with seed 0, on all cores.
    pub fn new(constraint: impl Into<Constraint>) -> Self {
        Check {
            constraint: constraint.into(),
            claim: Arc::new(|_| Claim::default()),
            generator: Generator::default(),
            cases: None,
            time: None,
            patience: Duration::from_secs(10),
            seed: 0,
            shard: (0, 1),
            threads: None,
            rival: None,
            references: Vec::new(),
            judge: None,
            slow_oracles: true,
            progress: None,
        }
    }

    /// What the propagator promises: a [`Strength`](crate::Strength) or a [`Claim`].
    #[must_use]
    pub fn claim(self, claim: impl Into<Claim>) -> Self {
        let claim = claim.into();
        self.claim_by(move |_| claim)
    }

    /// A promise that depends on the case, for example on whether its sum is fixed.
    #[must_use]
    pub fn claim_by(self, claim: impl Fn(&Case) -> Claim + Send + Sync + 'static) -> Self {
        Check { claim: Arc::new(claim), ..self }
    }

    /// Which cases to draw.
    #[must_use]
    pub fn generator(self, generator: Generator) -> Self {
        Check { generator, ..self }
    }

    /// How many cases to draw, in all shards together.
    #[must_use]
    pub fn cases(self, cases: u64) -> Self {
        Check { cases: Some(cases), ..self }
    }

    /// Draws cases for this long, or until there have been as many as were asked for. Shrinking
    /// takes up to ten seconds more, or a tenth of the time.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Check { time: Some(time), ..self }
    }

    /// How long one call of the subject may take until its case is printed on standard error: ten
    /// seconds by default.
    #[must_use]
    pub fn patience(self, patience: Duration) -> Self {
        Check { patience, ..self }
    }

    /// The seed, which decides every case.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Check { seed, ..self }
    }

    /// Takes only every `count`-th case. Shards may be numbered from 0 or from 1.
    #[must_use]
    pub fn shard(self, number: u64, count: u64) -> Self {
        let count = count.max(1);
        Check { shard: (number % count, count), ..self }
    }

    /// How many threads to use.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Check { threads: Some(threads.max(1)), ..self }
    }

    /// Also demands that the propagator prune whatever this one does.
    #[must_use]
    pub fn at_least_as_strong_as(
        self,
        other: impl Fn(&Case) -> Answer + Send + Sync + 'static,
    ) -> Self {
        Check { rival: Some(Arc::new(other)), ..self }
    }

    /// Adds an oracle that is asked for the least cost of every case and of every explanation's
    /// counterexamples, and is compared with the built-in ones. If it breaks, the run ends.
    #[must_use]
    pub fn reference(mut self, oracle: impl Oracle + 'static) -> Self {
        self.references.push(Arc::new(oracle));
        self
    }

    /// Also puts every answer to this judge, unless the case repeats a variable. The report counts
    /// its rulings under the oracle `judge`.
    #[must_use]
    pub fn judge(self, judge: crate::Judge) -> Self {
        Check { judge: Some(judge), ..self }
    }

    /// Leaves out shaving and MIP, so that large cases go to `levels` and the references alone.
    #[must_use]
    pub fn without_slow_oracles(self) -> Self {
        Check { slow_oracles: false, ..self }
    }

    /// Calls `done` from time to time with the number of cases finished since its last call.
    #[must_use]
    pub fn progress(self, done: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Check { progress: Some(Arc::new(done)), ..self }
    }

    /// Checks a propagator that keeps no state, on generated cases.
    pub fn run(&self, propagate: impl Fn(&Case) -> Answer + Sync) -> Report {
        self.run_with(|| &propagate)
    }

    /// Checks a propagator on generated cases. `make` is called at least every 64 cases, after a
    /// crash, and for each attempt at shrinking.
    pub fn run_with<S: Subject>(&self, make: impl Fn() -> S + Sync) -> Report {
        let name = self.constraint.name().bytes().chain(self.constraint.relation.name().bytes());
        let salt = name.fold(0u64, |salt, byte| salt.wrapping_mul(131).wrapping_add(byte.into()));
        let draw = |index| {
            let mut dice = Dice::new(self.seed ^ salt, index);
            let (case, slack) = self.generator.draw(&self.constraint, &mut dice);
            (case, slack, Depth::Sampled(index))
        };
        let cases = self.cases.unwrap_or(if self.time.is_some() { u64::MAX } else { USUAL_CASES });
        run::run(self, cases, &draw, 1, &make)
    }

    /// Checks a propagator on these cases, whatever their constraints.
    pub fn replay<S: Subject>(&self, cases: &[Case], make: impl Fn() -> S + Sync) -> Report {
        let draw = |index| (cases[index as usize].clone(), None, Depth::Full);
        Report { given: true, ..run::run(self, cases.len() as u64, &draw, 20, &make) }
    }

    /// Checks one case on this thread and shrinks nothing, for a fuzzer or a property test. A case
    /// that is unsupported or undecided has no findings either: [`report_one`](Self::report_one)
    /// tells them apart.
    ///
    /// # Panics
    /// If the subject cannot start, or a reference breaks.
    pub fn check_one(&self, case: &Case, subject: &mut impl Subject) -> Vec<Finding> {
        self.report_one(case, subject).findings
    }

    /// The same with its figures. [Merged](Report::merge), such reports have a [`Verdict`].
    ///
    /// # Panics
    /// If the subject cannot start, or a reference breaks.
    pub fn report_one(&self, case: &Case, subject: &mut impl Subject) -> Report {
        let mut report = Report::default();
        examine(self, &Arc::new(case.clone()), Depth::Sampled(1), &mut report, subject);
        assert!(report.error.is_none(), "{report}");
        report
    }
}

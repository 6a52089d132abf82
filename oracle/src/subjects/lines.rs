//! Other programs, as the propagator under test or as an oracle: a case a line in, an answer a line out.

use super::pool::{Loan, Pool};
use crate::format::{Question, partial_answer};
use crate::{
    Answer, Budget, Case, Constraint, Domain, Domains, Fault, Oracle, Step, Subject, Undecided,
};
use std::sync::Arc;
use std::time::Duration;

/// A shell command that answers cases, as a [`Subject`].
///
/// It is started at the first case and again after a crash, a hang or nonsense. Lines of output
/// that do not start with `{` are skipped as logs. Clones share the running command, which ends with
/// the last of them, together with every process of its group.
///
/// ```
/// use equipoise_oracle::{Check, Kind, Measure, Solver};
///
/// let solver = Solver::new(r#"while read case; do echo '{"status": "fail"}'; done"#);
/// let report = Check::new(Measure::Range).cases(20).run_with(|| solver.clone());
/// assert_eq!(report.findings[0].kind, Kind::LostSolution);
/// ```
pub struct Solver {
    pool: Arc<Pool>,
    dives: bool,
    /// The copy that holds the state of the current dive.
    loan: Option<Loan>,
    /// The pushes and pops that it has not been told of yet.
    pending: Vec<Step>,
}

impl Solver {
    /// One copy of this command, with ten seconds for each answer.
    pub fn new(command: &str) -> Self {
        Solver::on(Pool::new(command, Duration::from_secs(10), 1), false)
    }

    fn on(pool: Arc<Pool>, dives: bool) -> Self {
        Solver { pool, dives, loan: None, pending: Vec::new() }
    }

    /// The same with another time for each answer, which includes starting for the first.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Solver::on(self.pool.with_timeout(timeout), self.dives)
    }

    /// The same with up to this many copies running at once.
    #[must_use]
    pub fn copies(self, copies: usize) -> Self {
        Solver::on(self.pool.with_copies(copies), self.dives)
    }

    /// Tells the command of pushes and pops, in the field `after`. Otherwise the steps of a dive
    /// reach it as unrelated cases.
    #[must_use]
    pub fn with_dives(self) -> Self {
        Solver::on(self.pool, true)
    }

    fn ask(&mut self, case: &Case, after: Option<Vec<Step>>, keep: bool) -> Result<Answer, Fault> {
        let sent = Case { expect: None, dive: Vec::new(), after, ..case.clone() };
        let mut loan = self.loan.take().unwrap_or_else(|| self.pool.lend());
        let answer =
            loan.ask(sent.to_string(), |text| Answer::parse(text, case).map_err(|e| e.cause))?;
        self.loan = (keep && self.dives).then_some(loan);
        Ok(answer)
    }
}

impl Clone for Solver {
    fn clone(&self) -> Self {
        Solver::on(Arc::clone(&self.pool), self.dives)
    }
}

impl Subject for Solver {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.pending.clear();
        self.ask(case, None, !case.dive.is_empty())
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let after = std::mem::take(&mut self.pending);
        self.ask(case, self.loan.is_some().then_some(after), self.loan.is_some())
    }

    fn push(&mut self) {
        self.pending.push(Step::Push);
    }

    fn pop(&mut self) {
        self.pending.push(Step::Pop);
    }
}

/// A shell command as an [`Oracle`] named `reference`, for [`Check::reference`](crate::Check::reference).
///
/// It is sent cases without holes. It answers `fail` exactly when there is no solution, and
/// otherwise `ok` with a `cost` whose lower bound is the least cost of any solution.
#[derive(Clone)]
pub struct Reference(Arc<Pool>);

impl Reference {
    /// This command, with a copy for each thread that asks and this long for each answer.
    pub fn new(command: &str, timeout: Duration) -> Self {
        Reference(Pool::new(command, timeout, usize::MAX))
    }
}

impl Oracle for Reference {
    fn name(&self) -> &str {
        "reference"
    }

    fn least_cost(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        _: Budget,
    ) -> Result<Option<i64>, Undecided> {
        if domains.any_empty() {
            return Ok(None);
        }
        if domains.has_holes() || constraint.weights.is_some() || !constraint.measure.has_cost() {
            return Err(Undecided::Unsupported);
        }
        let question = Question(&Case::new(constraint.clone(), domains.clone())).to_string();
        let answer = self.0.lend().ask(question, |text| {
            let answer = partial_answer(text).map_err(|error| error.cause)?;
            match (answer.status, answer.cost) {
                (Some("ok"), Some(cost)) => Ok(Ok(Some(cost.lo()))),
                (Some("fail"), _) => Ok(Ok(None)),
                (Some("unsupported"), _) => Ok(Err(Undecided::Unsupported)),
                _ => Err("the field `status` or `cost` is missing".into()),
            }
        });
        answer.unwrap_or_else(|fault| match fault {
            Fault::Timeout(_) => Err(Undecided::TimedOut),
            _ => Err(Undecided::Failed(fault.to_string())),
        })
    }

    /// The command gives no witness, so one is found by halving each domain in turn.
    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        if self.least_cost(constraint, domains, budget)?.is_none() {
            return Ok(None);
        }
        let mut domains = domains.clone();
        for i in 0..domains.x.len() {
            while !domains.x[i].is_fixed() {
                budget.time_left()?;
                let (lo, hi) = (domains.x[i].lo(), domains.x[i].hi());
                let middle = lo + (hi - lo) / 2;
                domains.x[i] = Domain::range(lo, middle);
                if self.least_cost(constraint, &domains, budget)?.is_none() {
                    domains.x[i] = Domain::range(middle + 1, hi);
                }
            }
        }
        Ok(Some(domains.x.iter().map(Domain::lo).collect()))
    }
}

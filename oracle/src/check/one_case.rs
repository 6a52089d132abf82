//! One case, from the first call of the propagator to the end of its dive.

use super::Check;
use super::answer::is_fixed;
use super::questions::{Decision, Oracles, Question};
use crate::generate::SMALL;
use crate::subjects::{guarded, log, watch};
use crate::{Answer, Case, Domains, Fault, Finding, Kind, Report, Status, Step, Subject};
use std::sync::Arc;

/// A run ends when its trouble adds up to this: a hundred crashes, or three hangs.
pub(super) const TOO_MUCH_TROUBLE: u32 = 100;
pub(super) const HANG: u32 = 34;

/// How closely to examine a case.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// The costly extras are done for some indices only.
    Sampled(u64),
    /// Everything.
    Full,
    /// Only what can show a fault of this kind.
    Shrinking(Kind),
}

/// The examination cannot go on; the reason is in the report.
pub(super) struct Stop;

/// What a propagation left: the domains, or `None` after a failure.
pub(super) type Outcome = Option<Domains>;

pub(super) struct CaseCheck<'a> {
    pub check: &'a Check,
    pub case: &'a Case,
    pub depth: Depth,
    pub report: &'a mut Report,
    pub oracles: Oracles<'a>,
    /// Where in a dive, or on which derived case, the propagator now is.
    pub place: Option<String>,
    earlier_findings: usize,
    trouble: u32,
}

/// Examines the subject on a case, adds to the report, and gives how much trouble the subject caused.
pub(super) fn examine(
    check: &Check,
    case: &Arc<Case>,
    depth: Depth,
    report: &mut Report,
    subject: &mut dyn Subject,
) -> u32 {
    watch::begin(case, check.patience);
    report.cases += 1;
    let oracles = Oracles::new(check, case, matches!(depth, Depth::Shrinking(_)));
    let earlier_findings = report.findings.len();
    let mut checking = CaseCheck {
        check,
        case,
        depth,
        report,
        oracles,
        place: None,
        earlier_findings,
        trouble: 0,
    };
    _ = checking.examine(subject);
    checking.report.undecided += u64::from(checking.oracles.open > 0 && !checking.has_findings());
    checking.oracles.count_into(checking.report);
    checking.report.findings.extend(checking.oracles.disagreement);
    if let Some(error) = checking.oracles.broken {
        checking.report.error = Some(error);
        return TOO_MUCH_TROUBLE;
    }
    checking.trouble
}

impl CaseCheck<'_> {
    /// Whether this case is in the sample of one in `period`.
    pub fn samples(&self, period: u64) -> bool {
        match self.depth {
            Depth::Sampled(index) => index % period == 0,
            Depth::Full => true,
            Depth::Shrinking(_) => false,
        }
    }

    /// Whether a fault of one of these kinds is of interest.
    pub fn seeks(&self, kinds: &[Kind]) -> bool {
        !matches!(self.depth, Depth::Shrinking(kind) if !kinds.contains(&kind))
    }

    fn has_findings(&self) -> bool {
        self.report.findings.len() > self.earlier_findings
    }

    pub fn object(&mut self, finding: Finding, answer: Option<&Answer>) {
        let (case, place) = (self.case.clone(), self.place.clone());
        self.report.findings.push(Finding { case, place, answer: answer.cloned(), ..finding });
    }

    /// Calls the subject, and makes a finding of its fault.
    pub fn call(&mut self, call: impl FnOnce() -> Result<Answer, Fault>) -> Result<Answer, Stop> {
        guarded(call).or_else(|fault| {
            let (kind, trouble) = match fault {
                Fault::Crash(_) => (Kind::Crash, 1),
                Fault::Timeout(_) => (Kind::Timeout, HANG),
                Fault::Malformed(_) => (Kind::Malformed, 1),
                Fault::Rambled(_) => (Kind::Malformed, HANG),
                Fault::CannotStart(_) => {
                    self.report.error = Some(format!("the solver cannot start: {fault}"));
                    (self.trouble, self.oracles.open) = (TOO_MUCH_TROUBLE, 1);
                    return Err(Stop);
                }
                Fault::Lacks(name) => {
                    self.report.lacking = Some(name);
                    return Ok(Answer::unsupported());
                }
            };
            self.trouble = trouble;
            let gist = if kind == Kind::Crash { log::gist(fault.text()) } else { String::new() };
            self.object(Finding { gist, ..Finding::new(kind, self.case, &fault) }, None);
            Err(Stop)
        })
    }

    fn tell(&mut self, call: impl FnOnce()) -> Result<(), Stop> {
        let told = self.call(|| {
            call();
            Ok(Answer::unsupported())
        });
        told.map(drop)
    }

    fn examine(&mut self, subject: &mut dyn Subject) -> Result<(), Stop> {
        let case = self.case;
        let answer = self.call(|| subject.post(case))?;
        if answer.status == Status::Unsupported {
            self.report.unsupported += 1;
            return Ok(());
        }
        self.count_fixed(case, &answer);
        let outcome = self.judge(case, &answer)?;
        self.report.failed += u64::from(outcome.is_none());
        self.report.pruned += u64::from(outcome.as_ref().is_some_and(|left| *left != case.domains));
        self.expectation(&answer, &outcome);
        self.second_opinions();
        self.count_solvable(&outcome);
        if self.has_findings() {
            return Ok(());
        }
        if let Some(domains) = outcome.as_ref().filter(|_| !case.dive.is_empty()) {
            self.dive(subject, domains.clone())?;
        }
        self.metamorphic(subject, &answer, &outcome)
    }

    /// A search's list of solutions is a verdict on every fixed assignment.
    fn count_fixed(&mut self, case: &Case, answer: &Answer) {
        let is_assignment = is_fixed(&case.domains) && !case.domains.x.is_empty();
        self.report.fixed += u64::from(is_assignment || answer.solutions.is_some());
    }

    fn count_solvable(&mut self, outcome: &Outcome) {
        let is_sought = outcome.is_some() && !matches!(self.depth, Depth::Shrinking(_));
        let is_solvable = self.oracles.has_seen_a_solution
            || is_sought && self.oracles.finds_a_solution_quickly();
        self.report.solvable += u64::from(is_solvable);
    }

    fn second_opinions(&mut self) {
        let Case { constraint, domains, .. } = self.case;
        if !self.seeks(&[Kind::OraclesDisagree]) {
            return;
        }
        self.oracles.ask_references(constraint, domains);
        let large = domains.x.len() > SMALL;
        if large || self.samples(256) || matches!(self.depth, Depth::Shrinking(_)) {
            self.oracles.cross_check(constraint, domains);
        }
        // An answer that says nothing is sound, but on a case beyond the oracles it has not passed.
        if !self.oracles.was_consulted()
            && let Decision::Open = self.oracles.decide(constraint, domains, Question::Case)
        {
            self.oracles.open += 1;
        }
    }

    fn expectation(&mut self, answer: &Answer, outcome: &Outcome) {
        let Some(expect) = &self.case.expect else { return };
        let status = if outcome.is_some() { "ok" } else { "fail" };
        let left = outcome.as_ref();
        let met = expect.status.is_none_or(|expected| expected == status)
            && expect.x.as_ref().is_none_or(|x| left.is_some_and(|left| left.x == *x))
            && expect.sum.as_ref().is_none_or(|sum| left.is_some_and(|left| left.sum == *sum))
            && expect.cost.as_ref().is_none_or(|cost| left.is_some_and(|left| left.cost == *cost))
            && expect.explanations.as_ref().is_none_or(|all| *all == answer.explanations);
        if !met {
            let finding = Finding::new(Kind::UnexpectedAnswer, self.case, &answer.status);
            self.object(finding.but(format_args!("the case expects {expect}")), Some(answer));
        }
    }

    /// The case on other domains, as a fresh question.
    pub fn variant(&self, domains: Domains) -> Case {
        let same = self.case.same.iter().copied().filter(|&(i, j)| domains.x[i] == domains.x[j]);
        let (same, root) = (same.collect(), self.case.root.clone());
        Case { root, same, ..Case::new(self.case.constraint.clone(), domains) }
    }

    /// Follows the case's dive from the first answer. A literal that would empty a domain is
    /// skipped, and after a failure so is everything up to the next pop that undoes it.
    fn dive(&mut self, subject: &mut dyn Subject, first: Domains) -> Result<(), Stop> {
        let case = self.case;
        let mut root = case.root.clone().unwrap_or_else(|| case.domains.clone());
        let mut state = Some(first);
        let (mut saved, mut done): (Vec<Outcome>, _) = (Vec::new(), 0);
        for steps in case.dive.chunk_by(|a, b| matches!((a, b), (Step::Narrow(_), Step::Narrow(_))))
        {
            done += steps.len();
            let mut restored = false;
            match (steps[0], &state) {
                (Step::Push, _) => {
                    if state.is_some() {
                        self.tell(|| subject.push())?;
                    }
                    saved.push(state.clone());
                }
                (Step::Pop, _) => {
                    let Some(earlier) = saved.pop() else { break };
                    restored = earlier.is_some();
                    state = earlier;
                }
                (Step::Narrow(_), None) => {}
                (Step::Narrow(_), Some(current)) => {
                    let Some(domains) = decide(case, current, steps) else { continue };
                    if saved.is_empty() && case.root.is_none() {
                        root = domains.clone();
                    }
                    self.place = Some(format!("after step {done}, on {domains}"));
                    let step = Case { root: Some(root.clone()), ..self.variant(domains) };
                    let answer = self.call(|| subject.narrow(&step))?;
                    if answer.status == Status::Unsupported {
                        self.report.dive_refusals += 1;
                        break;
                    }
                    self.count_fixed(&step, &answer);
                    state = self.judge(&step, &answer)?;
                    self.report.dive_steps += 1;
                    self.report.dive_failures += u64::from(state.is_none());
                    if self.has_findings() {
                        return Err(Stop);
                    }
                }
            }
            if restored {
                self.tell(|| subject.pop())?;
            }
        }
        self.place = None;
        Ok(())
    }
}

/// Gives each pair of positions that are one variable the values that both have.
pub(super) fn join(case: &Case, domains: &mut Domains) {
    while let Some(&(i, j)) = case.same.iter().find(|&&(i, j)| domains.x[i] != domains.x[j]) {
        domains.x[i] = domains.x[i].intersect(&domains.x[j]);
        domains.x[j] = domains.x[i].clone();
    }
}

/// The domains after a group of literals, or `None` if they change nothing.
fn decide(case: &Case, current: &Domains, steps: &[Step]) -> Option<Domains> {
    let mut domains = current.clone();
    for step in steps {
        if let Step::Narrow(literal) = step
            && !literal.keep(&domains[literal.var]).is_empty()
        {
            domains.apply(*literal);
        }
    }
    join(case, &mut domains);
    (domains != *current && !domains.any_empty()).then_some(domains)
}

//! Which oracle is asked what, and what happens when two disagree.

use super::{Check, probe};
use crate::generate::SMALL;
use crate::{
    Budget, Case, Constraint, Domains, Enumerate, Finding, Kind, Levels, Oracle, Relation, Report,
    Shave, Undecided, Witness, enumerate, oracles,
};
use std::time::Duration;

/// Up to this many steps, enumeration is the quickest way.
const QUICK_ENUMERATION: u128 = 60_000;
/// The steps for a question about a case, and for one about an explanation.
pub(super) const CASE_STEPS: u64 = 20_000_000;
pub(super) const EXPLANATION_STEPS: u64 = 1_000_000;
const BACKSTOP: Duration = Duration::from_secs(20);
/// So many questions of a large case go to shaving and MIP before `levels`, which is far quicker.
const SLOW_FIRST: u32 = 4;
/// After so many open questions, a case is given up.
const MOST_OPEN: u32 = 8;

pub(super) enum Verdict {
    Solution(Vec<i64>),
    NoSolution,
    Open,
}

/// The oracles, as consulted about one case.
pub(super) struct Panel<'a> {
    check: &'a Check,
    /// Those that decided something, and the last of them.
    consulted: Vec<&'a dyn Oracle>,
    last: &'a dyn Oracle,
    slow_first: u32,
    /// The questions about the answer that nobody could decide.
    pub open: u32,
    pub disagreement: Option<Finding>,
    pub broken: Option<String>,
}

impl<'a> Panel<'a> {
    pub fn new(check: &'a Check, hurried: bool) -> Self {
        let slow_first = if hurried { 0 } else { SLOW_FIRST };
        let (consulted, disagreement, broken) = (Vec::new(), None, None);
        Panel { check, consulted, last: &Enumerate, slow_first, open: 0, disagreement, broken }
    }

    pub fn was_consulted(&self) -> bool {
        !self.consulted.is_empty()
    }

    pub fn has_given_up(&self) -> bool {
        self.open >= MOST_OPEN
    }

    pub fn count_into(&self, report: &mut Report) {
        self.consulted.iter().for_each(|oracle| report.count_oracle(oracle.name()));
    }

    fn slow(&self) -> impl Iterator<Item = &'a dyn Oracle> + use<'a> {
        let wanted = self.check.slow_oracles;
        let fast = |name: &str| name == Enumerate.name() || name == Levels.name();
        oracles()
            .iter()
            .copied()
            .filter(move |oracle| wanted && !fast(oracle.name()))
            .map(|o| o as _)
    }

    fn references(&self) -> impl Iterator<Item = &'a dyn Oracle> + use<'a> {
        self.check.references.iter().map(|oracle| &**oracle as _)
    }

    fn note<T>(&mut self, oracle: &'a dyn Oracle, result: Result<T, Undecided>) -> Option<T> {
        match &result {
            Ok(_) => {
                self.last = oracle;
                if !self.consulted.iter().any(|known| known.name() == oracle.name()) {
                    self.consulted.push(oracle);
                }
            }
            Err(Undecided::Failed(cause))
                if self.references().any(|r| r.name() == oracle.name()) =>
            {
                self.broken = Some(format!("the oracle `{}` broke down: {cause}", oracle.name()));
            }
            Err(_) => {}
        }
        result.ok()
    }

    /// One oracle's verdict, with its witness checked against the definition.
    fn put(
        &mut self,
        oracle: &'a dyn Oracle,
        c: &Constraint,
        d: &Domains,
        budget: Budget,
    ) -> Option<Verdict> {
        let Some(x) = self.note(oracle, oracle.solve(c, d, budget))? else {
            return Some(Verdict::NoSolution);
        };
        if c.is_solution(d, &x) {
            return Some(Verdict::Solution(x));
        }
        let said = format!("{} finds the solution {x:?}", oracle.name());
        let finding = Finding::new(Kind::OraclesDisagree, &Case::new(c.clone(), d.clone()), said);
        self.disagreement.get_or_insert(finding.but("by the definition it is none"));
        None
    }

    /// The first verdict of the oracles, the quickest first.
    pub fn decide(&mut self, c: &Constraint, d: &Domains, steps: u64) -> Verdict {
        let budget = Budget::new(steps);
        let about_case = steps == CASE_STEPS;
        let quick = if about_case || !c.measure.has_sum() { QUICK_ENUMERATION } else { 500 };
        if enumerate::steps(c, d) <= quick
            && let Some(verdict) = self.put(&Enumerate, c, d, budget)
        {
            return verdict;
        }
        let slow_first = about_case && self.slow_first > 0 && d.x.len() > SMALL;
        self.slow_first -= u32::from(slow_first);
        if !slow_first && let Some(verdict) = self.put(&Levels, c, d, Budget::new(CASE_STEPS)) {
            return verdict;
        }
        let budget = budget.with_time(BACKSTOP);
        let enumeration: &[&dyn Oracle] = &[&Enumerate];
        let levels: &[&dyn Oracle] = if slow_first { &[&Levels] } else { &[] };
        // The values that an explanation leaves free are interchangeable under the balance measures,
        // which branch and bound pays for dearly.
        let slow = self
            .slow()
            .filter(|oracle| about_case || c.measure.has_sum() || oracle.name() == Shave.name());
        let rest = enumeration.iter().copied().chain(slow).chain(levels.iter().copied());
        let mut rest = rest.chain(self.references());
        rest.find_map(|oracle| self.put(oracle, c, d, budget)).unwrap_or(Verdict::Open)
    }

    /// Like `decide`, for the solutions in which the case's repeated variables are equal. If that
    /// is beyond the oracles, a solution is still looked for around the case's domains.
    pub fn find(&mut self, case: &Case, d: &Domains, steps: u64) -> Verdict {
        let c = &case.constraint;
        let agrees = |x: &[i64]| case.respects_same(x);
        let verdict = match self.decide(c, d, steps) {
            Verdict::Solution(x) if !agrees(&x) => {
                match probe::enumerate(c, d, Budget::new(steps), agrees) {
                    Ok(found) => found.map_or(Verdict::NoSolution, Verdict::Solution),
                    Err(_) => Verdict::Open,
                }
            }
            verdict => verdict,
        };
        match verdict {
            Verdict::Open => {
                probe::around(c, d, &case.domains, agrees).map_or(verdict, Verdict::Solution)
            }
            verdict => verdict,
        }
    }

    /// Asks the other oracles whether they too find a solution or none. False if one does not.
    fn others_agree(
        &mut self,
        c: &Constraint,
        d: &Domains,
        first: &str,
        exists: bool,
        all: bool,
    ) -> bool {
        let fast: [&dyn Oracle; 2] = [&Enumerate, &Levels];
        let budget = Budget::new(CASE_STEPS).with_time(BACKSTOP);
        let others = fast.into_iter().chain(self.slow().filter(|_| all));
        for other in others.filter(|other| other.name() != first) {
            let case = || Case::new(c.clone(), d.clone());
            let says = |what| {
                Finding::new(Kind::OraclesDisagree, &case(), format!("{first} finds {what}"))
            };
            let finding = match self.put(other, c, d, budget) {
                Some(Verdict::Solution(x)) if !exists => {
                    says("no solution").refuted_by(Witness::new(c, d, x))
                }
                Some(Verdict::NoSolution) if exists => {
                    says("a solution").but(format_args!("{} finds none", other.name()))
                }
                Some(_) if !all => return true,
                _ => continue,
            };
            self.disagreement.get_or_insert(finding);
            return false;
        }
        true
    }

    /// Whether the last verdict, that `d` has no solution, stands. A witness can be checked, but a
    /// finding that rests on there being none needs a second opinion, unless it was enumerated.
    pub fn confirms_none(&mut self, c: &Constraint, d: &Domains) -> bool {
        let first = self.last.name();
        first == Enumerate.name() || self.others_agree(c, d, first, false, true)
    }

    /// Compares the least cost according to `oracle` with the other oracles' verdicts on either
    /// side of it, and gives whether there is a solution.
    fn compare(
        &mut self,
        oracle: &'a dyn Oracle,
        c: &Constraint,
        d: &Domains,
        all: bool,
    ) -> Option<bool> {
        let budget = Budget::new(CASE_STEPS).with_time(BACKSTOP);
        let least = self.note(oracle, oracle.least_cost(c, d, budget))?;
        let up_to = |most| d.clone().with_cost(d.cost.within(i64::MIN, most));
        let name = oracle.name();
        match least {
            None => self.others_agree(c, d, name, false, all),
            Some(least) if c.relation == Relation::AtLeast || least <= d.cost.lo() => {
                self.others_agree(c, &up_to(least), name, true, all)
            }
            Some(least) => {
                self.others_agree(c, &up_to(least), name, true, all)
                    && self.others_agree(c, &up_to(least - 1), name, false, all)
            }
        };
        Some(least.is_some())
    }

    /// Holds the built-in oracles to one another on this case.
    pub fn cross_check(&mut self, c: &Constraint, d: &Domains) {
        if self.compare(&Enumerate, c, d, true).is_none() {
            self.compare(&Levels, c, d, true);
        }
    }

    /// Holds the references to the built-in oracles on these domains.
    pub fn ask_references(&mut self, c: &Constraint, d: &Domains) {
        for reference in self.references().filter(|_| !d.any_empty()) {
            self.compare(reference, c, d, false);
        }
    }
}

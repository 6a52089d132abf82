//! Which oracle is asked what, and what happens when two disagree.

use super::{Check, nearby};
use crate::generate::SMALL;
use crate::oracles::enumerate;
use crate::{
    Budget, Case, Constraint, Domains, Enumerate, Finding, Kind, Levels, Mip, Oracle, Relation,
    Report, Shave, Undecided, Witness,
};
use std::time::Duration;

/// Up to this many steps, enumeration is the quickest way.
const QUICK_ENUMERATION: u128 = 60_000;
/// The steps for a question about a case, and for one about an explanation.
pub(super) const CASE_STEPS: u64 = 20_000_000;
const EXPLANATION_STEPS: u64 = 1_000_000;
const BACKSTOP: Duration = Duration::from_secs(20);
/// So many questions of a large case go to shaving and MIP before `levels`, which is far quicker.
const SLOW_FIRST: u32 = 4;
/// After so many open questions, a case is given up.
const MOST_OPEN: u32 = 8;

/// What the oracles are asked about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    /// A part of the case's domains.
    Case,
    /// The counterexamples of an explanation, in which most variables are unbounded.
    Explanation,
}

impl Question {
    fn steps(self) -> u64 {
        match self {
            Question::Case => CASE_STEPS,
            Question::Explanation => EXPLANATION_STEPS,
        }
    }
}

/// A built-in way to decide a question.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    Enumeration,
    Levels,
    Shaving,
    Mip,
}

impl Method {
    const FAST: &[Method] = &[Method::Enumeration, Method::Levels];
    const ALL: &[Method] = &[Method::Enumeration, Method::Levels, Method::Shaving, Method::Mip];

    fn oracles(self) -> &'static [&'static dyn Oracle] {
        match self {
            Method::Enumeration => &[&Enumerate],
            Method::Levels => &[&Levels],
            Method::Shaving => &[&Shave],
            Method::Mip => &[
                &Mip,
                #[cfg(feature = "highs")]
                &crate::Highs,
            ],
        }
    }
}

pub(super) enum Decision {
    Solution(Vec<i64>),
    NoSolution,
    Open,
}

/// The oracles, as consulted about one case.
pub(super) struct Oracles<'a> {
    check: &'a Check,
    case: &'a Case,
    /// Those that decided something, and the last of them.
    consulted: Vec<&'a dyn Oracle>,
    last: &'a dyn Oracle,
    slow_first: u32,
    /// The questions about the answer that nobody could decide.
    pub open: u32,
    /// Whether one of them has found a solution of the case itself.
    pub has_seen_a_solution: bool,
    pub disagreement: Option<Finding>,
    pub broken: Option<String>,
}

impl<'a> Oracles<'a> {
    pub fn new(check: &'a Check, case: &'a Case, hurried: bool) -> Self {
        let slow_first = if hurried { 0 } else { SLOW_FIRST };
        let (consulted, disagreement, broken) = (Vec::new(), None, None);
        let (last, open, has_seen_a_solution) = (&Enumerate, 0, false);
        Oracles {
            check,
            case,
            consulted,
            last,
            slow_first,
            open,
            has_seen_a_solution,
            disagreement,
            broken,
        }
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

    /// The oracles of these methods, but for the slow ones if the check leaves those out.
    fn oracles(
        &self,
        methods: &'static [Method],
    ) -> impl Iterator<Item = (Method, &'a dyn Oracle)> + use<'a> {
        let slow = self.check.slow_oracles;
        let wanted = methods.iter().filter(move |method| slow || Method::FAST.contains(method));
        wanted.flat_map(|&method| method.oracles().iter().map(move |&oracle| (method, oracle as _)))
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

    /// One oracle's decision, with its witness checked against the definition.
    fn put(
        &mut self,
        oracle: &'a dyn Oracle,
        c: &Constraint,
        d: &Domains,
        budget: Budget,
    ) -> Option<Decision> {
        let Some(x) = self.note(oracle, oracle.solve(c, d, budget))? else {
            return Some(Decision::NoSolution);
        };
        if c.is_solution(d, &x) {
            let Case { constraint, domains, .. } = self.case;
            self.has_seen_a_solution =
                self.has_seen_a_solution || constraint.is_solution(domains, &x);
            return Some(Decision::Solution(x));
        }
        let said = format!("{} finds the solution {x:?}", oracle.name());
        let finding = Finding::new(Kind::OraclesDisagree, &Case::new(c.clone(), d.clone()), said);
        self.disagreement.get_or_insert(finding.but("by the definition it is none"));
        None
    }

    /// The methods for a question, the quickest first.
    fn order(&mut self, question: Question, c: &Constraint, d: &Domains) -> &'static [Method] {
        use Method::{Enumeration, Levels, Mip, Shaving};
        let (steps, is_numeric) = (enumerate::steps(c, d), c.measure.has_sum());
        match question {
            Question::Case if steps <= QUICK_ENUMERATION => Method::ALL,
            Question::Case if self.slow_first > 0 && d.x.len() > SMALL => {
                self.slow_first -= 1;
                &[Enumeration, Shaving, Mip, Levels]
            }
            // Shaving keeps a few of the values that the balance measures cannot tell apart.
            Question::Case if !is_numeric && d.x.iter().any(|x| x.size() > 1000) => {
                &[Shaving, Enumeration, Mip]
            }
            Question::Explanation if is_numeric && steps <= 500 => Method::ALL,
            // The values that an explanation leaves free are interchangeable under the balance
            // measures, which branch and bound pays for dearly.
            Question::Explanation if !is_numeric => &[Enumeration, Shaving],
            Question::Case | Question::Explanation => &[Levels, Enumeration, Shaving, Mip],
        }
    }

    /// The first decision of the oracles.
    pub fn decide(&mut self, c: &Constraint, d: &Domains, question: Question) -> Decision {
        let budget = Budget::new(question.steps());
        let order = self.order(question, c, d);
        let built_in = self.oracles(order).map(|(method, oracle)| match method {
            Method::Enumeration => (oracle, budget),
            Method::Levels => (oracle, Budget::new(CASE_STEPS)),
            Method::Shaving | Method::Mip => (oracle, budget.with_time(BACKSTOP)),
        });
        let mut all =
            built_in.chain(self.references().map(|oracle| (oracle, budget.with_time(BACKSTOP))));
        all.find_map(|(oracle, budget)| self.put(oracle, c, d, budget)).unwrap_or(Decision::Open)
    }

    /// Whether the case has a solution that is found at little cost.
    pub fn finds_a_solution_quickly(&self) -> bool {
        let Case { constraint, domains, .. } = self.case;
        let budget = Budget::new(CASE_STEPS);
        let found = [&Levels as &dyn Oracle, &Enumerate]
            .iter()
            .find_map(|oracle| oracle.solve(constraint, domains, budget).ok());
        found.unwrap_or_else(|| nearby::around(constraint, domains, domains, |_| true)).is_some()
    }

    /// Like `decide`, for the solutions in which the case's repeated variables are equal. If that
    /// is beyond the oracles, a solution is still looked for around the case's domains.
    pub fn find(&mut self, case: &Case, d: &Domains, question: Question) -> Decision {
        let c = &case.constraint;
        let agrees = |x: &[i64]| case.respects_same(x);
        let decision = match self.decide(c, d, question) {
            Decision::Solution(x) if !agrees(&x) => {
                match nearby::enumerate(c, d, Budget::new(question.steps()), agrees) {
                    Ok(found) => found.map_or(Decision::NoSolution, Decision::Solution),
                    Err(_) => Decision::Open,
                }
            }
            decision => decision,
        };
        match decision {
            Decision::Open => {
                nearby::around(c, d, &case.domains, agrees).map_or(decision, Decision::Solution)
            }
            decision => decision,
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
        let budget = Budget::new(CASE_STEPS).with_time(BACKSTOP);
        let others =
            self.oracles(if all { Method::ALL } else { Method::FAST }).map(|(_, oracle)| oracle);
        for other in others.filter(|other| other.name() != first) {
            let case = || Case::new(c.clone(), d.clone());
            let says = |what| {
                Finding::new(Kind::OraclesDisagree, &case(), format!("{first} finds {what}"))
            };
            let finding = match self.put(other, c, d, budget) {
                Some(Decision::Solution(x)) if !exists => {
                    says("no solution").refuted_by(Witness::new(c, d, x))
                }
                Some(Decision::NoSolution) if exists => {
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

    /// Whether the last decision, that `d` has no solution, stands. A witness can be checked, but a
    /// finding that rests on there being none needs a second opinion, unless it was enumerated.
    pub fn confirms_none(&mut self, c: &Constraint, d: &Domains) -> bool {
        let first = self.last.name();
        first == Enumerate.name() || self.others_agree(c, d, first, false, true)
    }

    /// Compares the least cost according to `oracle` with the other oracles' decisions on either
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

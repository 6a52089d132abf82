//! Checking explanations during search.

use crate::direct::Rule;
use crate::propagator::VALID;
use equipoise::{
    Algorithm, Change, Domains, Error, Interval, Literal, Propagator, Snapshot, Var, Variables,
};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// How many boxes one check may look at.
const MAX_BOXES: usize = 2000;

/// Checks explanations against the exact bound, for the constraints that are posted
/// [with it](crate::Balancing::with_audit).
///
/// An explanation is valid when no solution within the domains at the start of search meets its
/// premises and breaks its conclusion. The strongest propagator decides that in one call where its
/// bound is exact; elsewhere the box is halved until it does. Clones share one report.
#[derive(Clone, Debug, Default)]
pub struct Audit(Arc<Mutex<AuditReport>>);

/// What an [`Audit`] has seen.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AuditReport {
    /// How many explanations were shown to be valid.
    pub valid: u64,
    /// How many were too hard to decide.
    pub undecided: u64,
    /// The first that was wrong, in words. No answer of the search can be trusted after it.
    pub fault: Option<String>,
}

impl Audit {
    /// An audit that has seen nothing.
    pub fn new() -> Self {
        Audit::default()
    }

    /// What it has seen so far.
    pub fn report(&self) -> AuditReport {
        self.lock().clone()
    }

    fn lock(&self) -> MutexGuard<'_, AuditReport> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn of(&self, rule: &Rule, root: &Domains) -> Auditor {
        let (constraint, algorithm) = (rule.propagator.constraint(), rule.algorithm);
        // Only the strongest takes weights.
        let strongest = match algorithm {
            Algorithm::Strongest => Ok(rule.propagator.clone()),
            _ => Propagator::of(constraint, Algorithm::Strongest, &rule.over),
        };
        Auditor {
            audit: self.clone(),
            name: format!("{} {} ({algorithm})", constraint.measure, constraint.relation),
            strongest: strongest.expect("the strongest applies wherever another does"),
            root: root.clone(),
        }
    }
}

/// An audit's share in one constraint.
#[derive(Clone, Debug)]
pub(crate) struct Auditor {
    audit: Audit,
    name: String,
    strongest: Propagator,
    root: Domains,
}

enum Verdict {
    Valid,
    Undecided,
    Wrong(String),
}

impl Auditor {
    pub fn check(
        &mut self,
        before: &impl Variables,
        premises: Result<&[Literal], Error>,
        conclusion: Option<Change>,
    ) {
        let before = &Domains::with_sum(before);
        let conclusion = conclusion.and_then(|change| change.literals().next());
        let verdict = match premises {
            Ok(premises) => self.judge(before, premises, conclusion),
            Err(ref error) => Verdict::Wrong(error.to_string()),
        };
        let mut report = self.audit.lock();
        match verdict {
            Verdict::Valid => report.valid += 1,
            Verdict::Undecided => report.undecided += 1,
            Verdict::Wrong(why) => {
                let then = conclusion.map_or("failure".into(), |literal| literal.to_string());
                let because = joined(premises.unwrap_or_default().iter().copied());
                let name = &self.name;
                let fault = || format!("{name} on {before:?}: {because} => {then}, but {why}");
                report.fault.get_or_insert_with(fault);
            }
        }
    }

    fn judge(&mut self, before: &Domains, premises: &[Literal], then: Option<Literal>) -> Verdict {
        if let Some(premise) = premises.iter().find(|&&premise| !before.entails(premise)) {
            return Verdict::Wrong(format!("{premise} does not hold"));
        }
        let mut domains = self.root.clone();
        let mut assumed = premises.iter().copied().chain(then.and_then(Literal::negated));
        let mut open =
            Vec::from_iter(assumed.all(|literal| domains.assume(literal)).then_some(domains));
        let mut snapshot = Snapshot::new();
        for _ in 0..MAX_BOXES {
            let Some(mut domains) = open.pop() else { return Verdict::Valid };
            let Some(changes) =
                self.strongest.narrow(&domains, &mut snapshot).expect(VALID).narrowed()
            else {
                continue;
            };
            let x = (0..domains.len()).map(Var::X);
            let mut vars =
                x.clone().chain([Var::Sum, Var::Cost]).map(|var| (var, domains.bounds(var)));
            let Some((var, Interval { lo, hi })) = vars.find(|(_, bounds)| bounds.lo < bounds.hi)
            else {
                let x: Vec<_> = x.map(|var| domains.bounds(var).lo).collect();
                let cost = domains.bounds(Var::Cost).lo;
                return Verdict::Wrong(format!("x = {x:?} with cost {cost} is a solution"));
            };
            let mut bounds = changes.iter().filter(|change| !matches!(change, Change::Remove(..)));
            if bounds.all(|change| change.literals().all(|literal| domains.assume(literal))) {
                let middle = lo + (hi.abs_diff(lo) / 2) as i64;
                for half in [var.at_least(middle + 1), var.at_most(middle)] {
                    let mut domains = domains.clone();
                    open.extend(domains.assume(half).then_some(domains));
                }
            }
        }
        Verdict::Undecided
    }
}

fn joined(literals: impl Iterator<Item = Literal>) -> String {
    literals.map(|literal| literal.to_string()).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use equipoise::{Bounds, Constraint, Measure, Var::X};

    /// The report on one explanation of Gini ≥ 0.159 for x = [1..2, 1..2, 3, 4].
    fn report(premises: &[Literal]) -> AuditReport {
        let constraint = Constraint::new(Measure::Gini).with_scale(1000);
        let rule = Rule::new(constraint, Algorithm::CostOnly, &[], None).unwrap();
        let root = Domains::with_sum(&Bounds::new(&[1; 4], &[4; 4]));
        let (before, audit) = (Bounds::new(&[1, 1, 3, 4], &[2, 2, 3, 4]), Audit::new());
        audit.of(&rule, &root).check(&before, Ok(premises), Some(Change::AtLeast(Var::Cost, 159)));
        audit.report()
    }

    #[test]
    fn accepts_a_valid_explanation() {
        let report = report(&[X(0).at_most(2), X(1).at_most(2), X(2).at_least(3), X(3).equals(4)]);
        assert_eq!(report, AuditReport { valid: 1, undecided: 0, fault: None });
    }

    #[test]
    fn objects_to_a_missing_premise() {
        let report = report(&[X(0).at_most(2), X(1).at_most(2), X(2).at_most(3), X(3).equals(4)]);
        assert!(report.fault.unwrap().contains("x = [2, 2, 2, 4] with cost 150 is a solution"));
    }

    #[test]
    fn objects_to_a_false_premise() {
        let report = report(&[X(0).at_most(1), X(1).at_most(1), X(3).equals(4)]);
        assert!(report.fault.unwrap().contains("x0 <= 1 does not hold"));
    }
}

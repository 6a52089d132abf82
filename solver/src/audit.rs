//! Checking explanations during search.

use crate::filter::{Filter, Spec, Values};
use crate::store::Store;
use equipoise::{Algorithm, Error, Interval, Literal, Op};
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

    pub(crate) fn of(&self, spec: &Spec, root: &Store, values: &[Values]) -> Auditor {
        let strongest = Spec { algorithm: Algorithm::Strongest, ..spec.clone() };
        let filter = Filter::new(&strongest).expect("the strongest applies wherever another does");
        let Spec { constraint, algorithm, .. } = spec;
        Auditor {
            audit: self.clone(),
            name: format!("{} {} ({algorithm})", constraint.measure, constraint.relation),
            filter: filter.rooted(root, values),
            root: root.clone(),
            values: values.to_vec(),
        }
    }
}

/// An audit's share in one constraint.
#[derive(Clone, Debug)]
pub(crate) struct Auditor {
    audit: Audit,
    name: String,
    filter: Filter,
    root: Store,
    values: Vec<Values>,
}

enum Verdict {
    Valid,
    Undecided,
    Wrong(String),
}

impl Auditor {
    pub fn check(
        &mut self,
        before: &Store,
        premises: Result<&[Literal], Error>,
        conclusion: Option<Literal>,
    ) {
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
                let (name, domains) = (&self.name, joined(before.literals()));
                let fault = || format!("{name} on {domains}: {because} => {then}, but {why}");
                report.fault.get_or_insert_with(fault);
            }
        }
    }

    fn judge(&mut self, before: &Store, premises: &[Literal], then: Option<Literal>) -> Verdict {
        if let Some(premise) = premises.iter().find(|&&premise| !before.entails(premise)) {
            return Verdict::Wrong(format!("{premise} does not hold"));
        }
        let mut store = self.root.clone();
        let mut assumed = premises.iter().copied().chain(then.map(negation));
        let mut open = Vec::from_iter(assumed.all(|l| store.assume(l)).then_some(store));
        let mut prunings = Vec::new();
        for _ in 0..MAX_BOXES {
            let Some(mut store) = open.pop() else { return Verdict::Valid };
            if !self.filter.narrow(&store, &mut prunings) {
                continue;
            }
            let Some(var) = store.vars().find(|&var| store.get(var).lo < store.get(var).hi) else {
                let listed = |(values, x): (&Values, _)| values.iter().all(|v| v.contains(x));
                if !self.values.iter().zip(&store.lo).all(listed) {
                    continue;
                }
                let (x, cost) = (store.lo, store.cost.lo);
                return Verdict::Wrong(format!("x = {x:?} with cost {cost} is a solution"));
            };
            let Interval { lo, hi } = store.get(var);
            let middle = lo + (hi.abs_diff(lo) / 2) as i64;
            if prunings.iter().all(|&pruning| store.assume(pruning)) {
                for half in [var.at_least(middle + 1), var.at_most(middle)] {
                    let mut store = store.clone();
                    open.extend(store.assume(half).then_some(store));
                }
            }
        }
        Verdict::Undecided
    }
}

/// The negation of a pruning, which never is a bound at the end of `i64`.
fn negation(Literal { var, op, value }: Literal) -> Literal {
    match op {
        Op::Le => var.at_least(value + 1),
        Op::Ge => var.at_most(value - 1),
        Op::Eq => var.differs_from(value),
        Op::Ne => var.equals(value),
    }
}

fn joined(literals: impl Iterator<Item = Literal>) -> String {
    literals.map(|literal| literal.to_string()).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use equipoise::{Constraint, Measure, Var, Var::X};

    /// The report on one explanation of Gini ≥ 0.159 for x = [1..2, 1..2, 3, 4].
    fn report(premises: &[Literal]) -> AuditReport {
        let constraint = Constraint::new(Measure::Gini).with_scale(1000);
        let spec = Spec { constraint, algorithm: Algorithm::CostOnly, over: vec![], weights: None };
        let root = Store { lo: vec![1; 4], hi: vec![4; 4], ..Store::default() };
        let before = Store { lo: vec![1, 1, 3, 4], hi: vec![2, 2, 3, 4], ..Store::default() };
        let audit = Audit::new();
        audit.of(&spec, &root, &[]).check(&before, Ok(premises), Some(Var::Cost.at_least(159)));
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

//! Our own propagators as a subject of the checker.

use super::convert;
use super::oracle::{Answer, Case, Constraint, Domains, Explanation, Fault, Subject};
use crate::model::domains::is_listed;
use crate::{Algorithm, Change, Error, Interval, Literal, Propagator, Snapshot};

/// Answers cases with one algorithm. A propagator is kept while the constraint stays the same.
#[derive(Debug)]
pub struct Ours {
    algorithm: Algorithm,
    explain: bool,
    posted: Option<Posted>,
    snapshot: Snapshot,
    failed: bool,
}

#[derive(Debug)]
struct Posted {
    constraint: Constraint,
    root: Option<Domains>,
    propagator: Propagator,
}

impl Ours {
    /// With `explain`, each answer explains its changes in order.
    pub fn new(algorithm: Algorithm, explain: bool) -> Self {
        Ours { algorithm, explain, posted: None, snapshot: Snapshot::new(), failed: false }
    }

    /// Propagates to the fixpoint.
    ///
    /// # Errors
    /// If the case is past the limits. Any other error is a fault of the library.
    pub fn answer(&mut self, case: &Case) -> Result<Answer, Error> {
        let answer = self.propagate(case)?;
        if !self.explain {
            return Ok(answer);
        }
        Ok(answer.with_explanations(self.explanations().collect::<Result<_, _>>()?))
    }

    fn propagate(&mut self, case: &Case) -> Result<Answer, Error> {
        // The explanations of a numeric measure hold everywhere, and are given whole.
        let root = case.root.as_ref().filter(|_| !case.constraint.measure.has_sum());
        let is_posted = |it: &Posted| it.constraint == case.constraint && it.root.as_ref() == root;
        if !self.posted.as_ref().is_some_and(is_posted) {
            self.posted = convert::propagator(self.algorithm, case)?.map(|propagator| Posted {
                constraint: case.constraint.clone(),
                root: root.cloned(),
                propagator: root.into_iter().fold(propagator, Propagator::with_root),
            });
        }
        let Some(Posted { propagator, .. }) = &mut self.posted else {
            return Ok(Answer::unsupported());
        };
        let changes = propagator.narrow_to_fixpoint(&case.domains, &mut self.snapshot)?.narrowed();
        self.failed = changes.is_none();
        Ok(changes.map(|changes| convert::changed(&case.domains, changes)).into())
    }

    /// The explanations of the last answer, each made when it is asked for.
    fn explanations(&mut self) -> impl Iterator<Item = Result<Explanation, Error>> {
        let (posted, snapshot, failed) = (&mut self.posted, &self.snapshot, self.failed);
        let conclusions =
            snapshot.changes().iter().flat_map(|&change| one_by_one(change)).map(Some);
        let mut premises = Vec::new();
        conclusions.chain(failed.then_some(None)).filter_map(move |conclusion| {
            match posted.as_mut()?.propagator.why(snapshot, conclusion, &mut premises) {
                // No list of literals can state such a hole.
                Err(Error::WideHole { .. }) => None,
                explained => Some(explained.map(|()| Explanation {
                    because: premises.iter().copied().map(Literal::into).collect(),
                    then: conclusion.and_then(|change| change.literals().next()).map(Literal::into),
                })),
            }
        })
    }
}

/// A change as changes of one literal each, unless those are too many to list.
fn one_by_one(change: Change) -> impl Iterator<Item = Change> {
    let listed = !matches!(change, Change::Remove(_, run) if !is_listed(run));
    change.literals().take_while(move |_| listed).map(move |literal| match change {
        Change::Remove(var, _) => Change::Remove(var, Interval::fixed(literal.value)),
        bound => bound,
    })
}

impl Subject for Ours {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.answer(case).map_err(|error| Fault::Crash(error.to_string()))
    }
}

//! Our own propagators as a subject of the checker.

use super::convert;
use super::oracle::{
    Answer, Case, Constraint, Domains, Explanation, Fact, Fault, Subject, WideExplanation,
};
use super::symmetry::Reasons;
use crate::model::domains::is_listed;
use crate::{Algorithm, Change, Error, Interval, Literal, Propagator, Snapshot};
use std::io::{self, Write};

/// An explanation lists the values of its wide holes, unless they are more than this together.
const MOST_LISTED: usize = 1 << 14;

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
        let (answer, mut all) = (self.propagate(case)?, Vec::new());
        let wide = self.explain(case, |explanation| {
            all.push(explanation);
            Ok::<(), Error>(())
        })?;
        Ok(answer.with_explanations(all).with_wide_explanations(wide))
    }

    /// Writes the [`answer`](Self::answer) as a line of JSON, each explanation as it is made.
    ///
    /// # Errors
    /// Those of `output`, and those of `answer` inside [`io::ErrorKind::InvalidInput`].
    pub fn write(&mut self, case: &Case, output: &mut impl Write) -> io::Result<()> {
        let answer = self.propagate(case)?;
        let mut writer = answer.start_json(case, output)?;
        let wide = self.explain(case, |explanation| writer.add(&explanation))?;
        writer.finish(&wide)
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

    /// Gives the explanations of the last answer to `each`, and returns those that literals cannot state.
    fn explain<E: From<Error>>(
        &mut self,
        case: &Case,
        mut each: impl FnMut(Explanation) -> Result<(), E>,
    ) -> Result<Vec<WideExplanation>, E> {
        let (mut premises, mut wide, mut at) = (Vec::new(), Vec::new(), 0);
        let Some(Posted { propagator, .. }) = self.posted.as_mut().filter(|_| self.explain) else {
            return Ok(wide);
        };
        let mut reasons = Reasons::new(case);
        let changes = self.snapshot.changes().iter().flat_map(|&change| one_by_one(change));
        for conclusion in changes.map(Some).chain(self.failed.then_some(None)) {
            let mut holes = &[][..];
            if !conclusion.is_some_and(|change| reasons.recall(change, &mut premises)) {
                holes = propagator.why_with_holes(&self.snapshot, conclusion, &mut premises)?;
                if let (Some(change), []) = (conclusion, holes) {
                    reasons.keep(change, &premises);
                }
            }
            let holes = holes.iter().map(|&(var, run)| Change::Remove(var, run));
            let because = premises.iter().copied().map(Literal::into);
            let listed = holes.clone().flat_map(Change::literals).map(Literal::into);
            let then = conclusion.map(fact);
            if matches!(then, Some(Fact::Outside(..))) || listed.clone().nth(MOST_LISTED).is_some()
            {
                let because = because.map(Fact::Literal).chain(holes.map(fact)).collect();
                wide.push(WideExplanation { at, because, then });
            } else {
                let then =
                    conclusion.and_then(|change| change.literals().next()).map(Literal::into);
                each(Explanation { because: because.chain(listed).collect(), then })?;
                at += 1;
            }
        }
        Ok(wide)
    }
}

/// A change as changes of one literal each, unless those are too many to list.
fn one_by_one(change: Change) -> impl Iterator<Item = Change> {
    let run = match change {
        Change::Remove(_, run) if is_listed(run) => Some(run),
        _ => None,
    };
    let values = run.into_iter().flat_map(|run| run.lo..=run.hi);
    values
        .map(move |value| Change::Remove(change.var(), Interval::fixed(value)))
        .chain(run.is_none().then_some(change))
}

fn fact(change: Change) -> Fact {
    match change {
        Change::AtLeast(var, value) => Fact::Literal(var.at_least(value).into()),
        Change::AtMost(var, value) => Fact::Literal(var.at_most(value).into()),
        Change::Remove(var, run) if run.lo == run.hi => {
            Fact::Literal(var.differs_from(run.lo).into())
        }
        Change::Remove(var, run) => Fact::Outside(var.into(), run.lo, run.hi),
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        io::Error::new(io::ErrorKind::InvalidInput, error)
    }
}

impl Subject for Ours {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.answer(case).map_err(|error| Fault::Crash(error.to_string()))
    }
}

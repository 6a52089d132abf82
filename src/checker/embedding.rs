//! Any solver that holds one of our propagators, as a subject of the checker.

use super::oracle::{self, Answer, Case, Check, Explanation, Fault, Generator, Report, Subject};
use super::{convert, unexplained_claim};
use crate::balance::MAX_LISTED;
use crate::{Algorithm, Constraint, Domains, Literal, Measure, Propagator, Var, Variables};

/// A solver with one of our propagators in it, as the checker drives it. As [`Variables`], it gives
/// its present domains.
pub trait Embedding: Variables {
    /// Whether [`explanations`](Self::explanations) covers every change and every failure.
    const EXPLAINS: bool;

    /// A solver with variables of the domains `root`, and `propagator` on them.
    fn new(propagator: Propagator, root: &Domains) -> Self;

    /// Narrows the variables to `domains`, as a decision would, and propagates to the fixpoint.
    /// False is a failure, after which only [`pop`](Self::pop) follows.
    fn propagate(&mut self, domains: &Domains) -> bool;

    /// Saves the present state.
    fn push(&mut self);

    /// Goes back to the state saved last.
    fn pop(&mut self);

    /// The premises and the conclusion of each change that the last propagation made, in order.
    /// The conclusion `None` is its failure.
    fn explanations(&mut self) -> Vec<(Vec<Literal>, Option<Literal>)> {
        Vec::new()
    }
}

/// Holds the solver `E` to all that the strongest propagator claims for `constraint`, on generated
/// cases and dives. [`Embedded::check`] gives the same run with its settings open.
pub fn check<E: Embedding>(constraint: Constraint) -> Report {
    Embedded::<E>::check(constraint).run_with(Embedded::<E>::default)
}

/// An [`Embedding`] of the strongest propagators, as a [`Subject`].
#[derive(Debug)]
pub struct Embedded<E>(Option<E>);

impl<E> Default for Embedded<E> {
    fn default() -> Self {
        Embedded(None)
    }
}

impl<E: Embedding> Embedded<E> {
    /// The run that [`check`] makes.
    pub fn check(constraint: Constraint) -> Check {
        let explains = E::EXPLAINS;
        let generator = Generator::default().with_root().with_weights();
        Check::new(constraint).generator(generator).claim_by(move |case| {
            let claim = unexplained_claim(Algorithm::Strongest, case);
            if explains && !has_wide_domain(case) { claim.explained() } else { claim }
        })
    }
}

impl<E: Embedding> Subject for Embedded<E> {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        let propagator = convert::propagator(Algorithm::Strongest, case);
        let root = Domains::with_sum(case.root.as_ref().unwrap_or(&case.domains));
        let propagator = propagator.map_err(|error| Fault::Crash(error.to_string()))?;
        // Without a root, the checker holds explanations to all values.
        let rooted = |it: Propagator| if case.root.is_some() { it.with_root(&root) } else { it };
        self.0 = propagator.map(|propagator| E::new(rooted(propagator), &root));
        self.narrow(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let Some(solver) = &mut self.0 else { return Ok(Answer::unsupported()) };
        let consistent = solver.propagate(&Domains::with_sum(&case.domains));
        let left = consistent.then(|| {
            let domain = |var| convert::domain(solver.runs(var));
            let x = oracle::Domains::new((0..solver.count()).map(|i| domain(Var::X(i))));
            let x = if case.has(oracle::Var::Sum) { x.with_sum(domain(Var::Sum)) } else { x };
            x.with_cost(domain(Var::Cost))
        });
        let explanations = solver.explanations().into_iter().map(|(because, then)| Explanation {
            because: because.into_iter().map(Literal::into).collect(),
            then: then.map(Literal::into),
        });
        Ok(Answer::from(left).with_explanations(explanations.collect()))
    }

    fn push(&mut self) {
        self.0.iter_mut().for_each(E::push);
    }

    fn pop(&mut self) {
        self.0.iter_mut().for_each(E::pop);
    }
}

/// Literals name the values of a hole one by one, so a wide hole goes unexplained.
fn has_wide_domain(case: &Case) -> bool {
    let is_wide = |domain: &oracle::Domain| match Measure::from_name(case.constraint.measure.name())
    {
        Some(Measure::Balance) => domain.hi() - domain.lo() > MAX_LISTED,
        Some(Measure::BalanceStar) => domain.size() > MAX_LISTED as u128,
        _ => false,
    };
    case.domains.x.iter().any(is_wide)
}

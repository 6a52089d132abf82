//! The one propagator, for every measure.

mod rounds;
mod snapshot;

pub use snapshot::Snapshot;

use crate::filters::balance::{Balance, Negation};
use crate::model::store::Store;
use crate::registry::{self, Family};
use crate::{
    Algorithm, Bounds, Change, Claim, Constraint, Domains, Error, Interval, Literal, Outcome,
    Strength, Var, Variables,
};
use rounds::Until;
use snapshot::Round;

/// Propagates and explains one constraint, on any of the measures.
///
/// What it keeps between calls only makes it faster: any domains may follow any others. Once warm,
/// calls do not allocate.
///
/// ```
/// use equipoise::{Bounds, Change, Constraint, Measure, Propagator, Snapshot, Var};
///
/// let mut spread = Propagator::new(Constraint::new(Measure::Spread).with_scale(100))?;
/// let bounds = Bounds::new(&[0, 0, 2, 4], &[0, 4, 3, 6]).with_sum(6, 10).with_cost(0, 400);
///
/// let mut snapshot = Snapshot::new();
/// let changes = spread.narrow(&bounds, &mut snapshot)?.narrowed().expect("there is a solution");
/// assert_eq!(changes, [Change::AtLeast(Var::Cost, 200), Change::AtMost(Var::X(3), 5)]);
///
/// let mut premises = Vec::new();
/// spread.why(&snapshot, Some(snapshot.changes()[0]), &mut premises)?;
/// assert_eq!(premises, [Var::X(3).at_least(4), Var::X(0).at_most(0)]);
/// # Ok::<(), equipoise::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Propagator {
    constraint: Constraint,
    family: Family,
    root: Option<Domains>,
    /// The answer of the balance family to [`Bounds`].
    hull: Store,
}

impl Propagator {
    /// The propagator that runs `algorithm`, for any measure.
    ///
    /// `over` lists the values of `balance_star`, in any order, a repeat counting once. For the
    /// other measures it is empty.
    ///
    /// # Errors
    /// If the algorithm does not apply to the constraint, or the scale or `over` is past its limits
    /// or not the measure's to have.
    pub fn of(constraint: Constraint, algorithm: Algorithm, over: &[i64]) -> Result<Self, Error> {
        constraint.validate()?;
        let mut family =
            registry::filter(constraint, algorithm).ok_or(constraint.lacks(algorithm))?;
        match &mut family {
            Family::Balance(balance) if balance.is_star() => balance.set_over(over)?,
            _ if over.is_empty() => {}
            _ => return Err(Error::NoOver { measure: constraint.measure }),
        }
        Ok(Propagator { constraint, family, root: None, hull: Store::default() })
    }

    /// Short for the strongest propagator of a numeric measure.
    ///
    /// # Errors
    /// As [`of`](Self::of), and if the measure is not numeric.
    pub fn new(constraint: Constraint) -> Result<Self, Error> {
        Self::with_algorithm(constraint, Algorithm::Strongest)
    }

    /// Short for the propagator of a numeric measure that runs `algorithm`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_algorithm(constraint: Constraint, algorithm: Algorithm) -> Result<Self, Error> {
        let propagator = Self::of(constraint, algorithm, &[])?;
        if constraint.measure.is_numeric() {
            Ok(propagator)
        } else {
            Err(constraint.lacks(algorithm))
        }
    }

    /// The same with a weight for each variable: it occurs that many times, all on one value.
    ///
    /// The problem is then NP-hard under `at_most` and `equal`, and the claim is
    /// [`Sound`](Strength::Sound). Weights with a common factor prune as they would without it.
    ///
    /// # Errors
    /// If a weight is outside 0 to [`MAX_WEIGHT`](crate::MAX_WEIGHT), or there are too many, or this
    /// is not the strongest algorithm for `balance_star`.
    pub fn with_weights(mut self, weights: &[i64]) -> Result<Self, Error> {
        let Family::Balance(balance) = &mut self.family else { return Err(Error::NoWeights) };
        balance.set_weights(weights)?;
        Ok(self)
    }

    /// The same with explanations that hold only within `root`, and leave out what is true of it.
    ///
    /// A solver passes the domains that it has before search. Propagation is not affected.
    #[must_use]
    pub fn with_root(self, root: &impl Variables) -> Self {
        let copy = if self.constraint.measure.is_numeric() {
            Domains::with_sum
        } else {
            Domains::without_sum
        };
        Propagator { root: Some(copy(root)), ..self }
    }

    /// The constraint that it propagates.
    pub fn constraint(&self) -> Constraint {
        self.constraint
    }

    /// What it promises on all domains.
    pub fn claim(&self) -> Claim {
        self.family.claim()
    }

    /// What it promises on these domains, which may be more than its [`claim`](Self::claim):
    /// `balance` is domain-consistent when there are few values, and so are some published
    /// algorithms in special cases. In that family this takes about as long as a call from scratch.
    pub fn strength(&self, variables: &impl Variables) -> Strength {
        match &self.family {
            Family::Numeric(_) => self.claim().for_sum(variables.bounds(Var::Sum)),
            Family::Balance(it) if it.is_exact_on(&Domains::without_sum(variables)) => {
                Strength::Domain
            }
            Family::Balance(_) => self.claim().fixed_sum,
        }
    }

    /// The measure of fixed values. `None` if no cost can equal it: it is past `i64`, or a value is
    /// negative under Gini or outside `over`.
    ///
    /// # Errors
    /// If `x` is past the limits, or there are weights and it has another length.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        match &self.family {
            Family::Numeric(_) => self.constraint.measure_of(x),
            Family::Balance(balance) => balance.measure_of(x),
        }
    }

    /// Runs one round on `variables`, and gives the changes or finds that there is no solution.
    /// No change rests on another, so they may be applied in any order.
    ///
    /// At the strengths `Bounds` and `Domain` one round reaches the fixpoint, unless a new bound
    /// falls into a hole. At any other, call again after a change.
    ///
    /// # Errors
    /// If a domain is empty or past the limits, or the number of variables is not that of the weights.
    pub fn narrow<'s>(
        &mut self,
        variables: &impl Variables,
        snapshot: &'s mut Snapshot,
    ) -> Result<Outcome<&'s [Change]>, Error> {
        self.run(variables, Until::OneRound, snapshot)
    }

    /// Runs rounds until nothing changes, moving each new bound past the holes of `variables`.
    ///
    /// A change, and a failure too, may rest on the changes before it. An algorithm that promises no
    /// fixpoint is stopped once it has had 16 rounds and has read a million bounds.
    ///
    /// # Errors
    /// As [`narrow`](Self::narrow).
    pub fn narrow_to_fixpoint<'s>(
        &mut self,
        variables: &impl Variables,
        snapshot: &'s mut Snapshot,
    ) -> Result<Outcome<&'s [Change]>, Error> {
        self.run(variables, Until::Fixpoint, snapshot)
    }

    fn run<'s>(
        &mut self,
        variables: &impl Variables,
        until: Until,
        snapshot: &'s mut Snapshot,
    ) -> Result<Outcome<&'s [Change]>, Error> {
        let consistent = match &mut self.family {
            Family::Numeric(numeric) => rounds::numeric(numeric, variables, until, snapshot)?,
            Family::Balance(balance) => rounds::balance(balance, variables, until, snapshot)?,
        };
        Ok(Outcome::of(consistent.then_some(snapshot.changes())))
    }

    /// Replaces `premises` by literals that imply `conclusion` in every solution of the constraint,
    /// and that were true when the call of `snapshot` drew it. `None` asks why that call failed.
    ///
    /// The conclusion is one of the changes, or a weaker one, which may need fewer premises. It can
    /// be asked for at any later time, and the answer does not depend on earlier calls.
    ///
    /// # Errors
    /// [`Error::NotImplied`] if the propagator cannot derive the conclusion. [`Error::WideHole`] if
    /// the reason rests on a hole that is too wide to list, which cannot be a hole of the
    /// [root](Self::with_root), nor one in `x` under `balance_star`.
    pub fn why(
        &mut self,
        snapshot: &Snapshot,
        conclusion: Option<Change>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        let holes = self.why_with_holes(snapshot, conclusion, premises);
        listed(holes, premises)
    }

    /// The same, but it returns the holes that are too wide to list.
    pub(crate) fn why_with_holes(
        &mut self,
        snapshot: &Snapshot,
        conclusion: Option<Change>,
        premises: &mut Vec<Literal>,
    ) -> Result<Holes<'_>, Error> {
        let literal = conclusion.and_then(|change| change.literals().next());
        if let (None, Some(last)) = (conclusion, snapshot.crossed) {
            premises.clear();
            premises.extend([last].into_iter().chain(last.negated()));
            return Ok(&[]);
        }
        match snapshot.round_of(conclusion) {
            _ if snapshot.rounds == 0 => Err(Error::NotImplied { conclusion: literal }),
            Round::Bounds(before) => self.explain(before, literal, premises).map(|()| &[][..]),
            Round::Domains(before) => {
                let negation =
                    conclusion.map(|change| Negation::of(change.var(), change.excluded()));
                self.refute(before, negation, literal, premises)
            }
        }
    }

    /// One round on bounds, without a copy of them: gives the new bounds instead of a list.
    ///
    /// # Errors
    /// As [`narrow`](Self::narrow), and if the slices differ in length.
    #[inline]
    pub fn propagate(&mut self, bounds: Bounds<'_>) -> Result<Outcome<Bounds<'_>>, Error> {
        match &mut self.family {
            Family::Numeric(numeric) => match numeric.narrow(&bounds)? {
                true => Ok(Outcome::Narrowed(numeric.answer())),
                false => Ok(Outcome::Failed),
            },
            Family::Balance(balance) => balance_on_bounds(balance, &bounds, &mut self.hull),
        }
    }

    /// As [`why`](Self::why), for a solver that has kept the bounds `before` a call of
    /// [`propagate`](Self::propagate). Under a numeric measure the conclusion is a `<=` or a `>=`.
    ///
    /// # Errors
    /// As `propagate` and `why`.
    pub fn explain(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        let Family::Numeric(numeric) = &mut self.family else {
            return self.explain_domains(&Domains::without_sum(&before), conclusion, premises);
        };
        premises.clear();
        check_root(self.root.as_ref(), before.lo.len())?;
        if !numeric.explain(before, conclusion, premises)? {
            return Err(Error::NotImplied { conclusion });
        }
        if let Some(root) = &self.root {
            premises.retain(|&premise| !premise.is_true_of(root.bounds(premise.var)));
        }
        Ok(())
    }

    pub(crate) fn propagate_domains(
        &mut self,
        domains: &Domains,
    ) -> Result<Outcome<&Domains>, Error> {
        match &mut self.family {
            Family::Numeric(_) => Err(self.constraint.lacks(Algorithm::Strongest)),
            Family::Balance(balance) => balance.narrow(domains).map(Outcome::of),
        }
    }

    pub(crate) fn explain_domains(
        &mut self,
        before: &Domains,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        let negation = conclusion.map(|literal| Negation::of(literal.var, literal.excluded()));
        let holes = self.refute(before, negation, conclusion, premises);
        listed(holes, premises)
    }

    /// Explains in the balance family. An error names `conclusion`.
    fn refute(
        &mut self,
        before: &Domains,
        negation: Option<Negation>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<Holes<'_>, Error> {
        premises.clear();
        check_root(self.root.as_ref(), before.len())?;
        let Family::Balance(balance) = &mut self.family else {
            return Err(Error::NotImplied { conclusion });
        };
        let refuted = balance.explain(self.root.as_ref(), before, negation, premises)?;
        refuted.then(|| balance.wide_holes()).ok_or(Error::NotImplied { conclusion })
    }
}

/// The balance family's answer to bounds, which it leaves in `hull`.
fn balance_on_bounds<'a>(
    balance: &mut Balance,
    bounds: &Bounds<'_>,
    hull: &'a mut Store,
) -> Result<Outcome<Bounds<'a>>, Error> {
    let Some(after) = balance.narrow(&Domains::without_sum(bounds))? else {
        return Ok(Outcome::Failed);
    };
    hull.read(after, false);
    Ok(Outcome::Narrowed(hull.view().with_sum(bounds.sum.lo, bounds.sum.hi)))
}

type Holes<'a> = &'a [(Var, Interval)];

/// Makes an error of any hole that `premises` do not list, and empties them after an error.
fn listed(holes: Result<Holes<'_>, Error>, premises: &mut Vec<Literal>) -> Result<(), Error> {
    let wide = |holes: Holes<'_>| {
        holes.first().map_or(Ok(()), |&(var, hole)| Err(Error::WideHole { var, hole }))
    };
    holes.and_then(wide).inspect_err(|_| premises.clear())
}

fn check_root(root: Option<&Domains>, found: usize) -> Result<(), Error> {
    match root.map(Domains::len) {
        Some(expected) if expected != found => Err(Error::LengthMismatch { expected, found }),
        _ => Ok(()),
    }
}

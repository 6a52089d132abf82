//! The propagator of the numeric measures: checks its input, then hands it to an algorithm.

use crate::bounds::Store;
use crate::numeric::simd::{Isa, Survey};
use crate::numeric::{Filter, Question, measure};
use crate::{
    Algorithm, Bounds, Claim, Constraint, Error, Interval, Literal, MAX_VALUE, MAX_VARIABLES,
    Measure, Op, Outcome, Relation, Var,
};

/// Propagates and explains a constraint on a numeric measure.
///
/// It reads plain bounds and keeps nothing that backtracking could make wrong, so a solver has no
/// state to trail. Calls on similar bounds are faster, and once warm they do not allocate.
///
/// ```
/// use equipoise::{Bounds, Constraint, Measure, Propagator, Var};
///
/// let mut spread = Propagator::new(Constraint::new(Measure::Spread).with_scale(100))?;
/// let before = Bounds::new(&[0, 0, 2, 4], &[0, 4, 3, 6]).with_sum(6, 10).with_cost(0, 400);
///
/// let after = spread.propagate(before)?.narrowed().expect("there is a solution");
/// let changes: Vec<_> = after.changes(before).collect();
/// assert_eq!(changes, [Var::Cost.at_least(200), Var::X(3).at_most(5)]);
///
/// let mut premises = Vec::new();
/// spread.explain(before, Some(changes[0]), &mut premises)?;
/// assert_eq!(premises, [Var::X(3).at_least(4), Var::X(0).at_most(0)]);
/// # Ok::<(), equipoise::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Propagator {
    constraint: Constraint,
    claim: Claim,
    isa: Isa,
    store: Store,
    filter: Filter,
}

impl Propagator {
    /// The strongest propagator for `constraint`.
    ///
    /// # Errors
    /// If the scale is past its limits or not the measure's to have, or the measure is not numeric.
    pub fn new(constraint: Constraint) -> Result<Self, Error> {
        Self::with_algorithm(constraint, Algorithm::Strongest)
    }

    /// The propagator that runs `algorithm`.
    ///
    /// # Errors
    /// As [`Propagator::new`], and if the algorithm does not apply to the constraint.
    pub fn with_algorithm(constraint: Constraint, algorithm: Algorithm) -> Result<Self, Error> {
        constraint.validate()?;
        let Constraint { measure, relation, .. } = constraint;
        let claim = algorithm.claim(measure, relation).filter(|_| measure.is_numeric());
        Ok(Propagator {
            constraint,
            claim: claim.ok_or(Error::Unsupported { algorithm, measure, relation })?,
            isa: Isa::default(),
            store: Store::default(),
            filter: Filter::new(&constraint, algorithm),
        })
    }

    /// What this propagator promises.
    pub fn claim(&self) -> Claim {
        self.claim
    }

    /// Narrows `bounds`, or finds that they hold no solution.
    ///
    /// A result of [`Strength::Bounds`](crate::Strength::Bounds) is a fixpoint. After a weaker one,
    /// or after moving a bound past a hole, call again if `x` or the sum has changed.
    ///
    /// # Errors
    /// If `bounds` is past the limits, has an empty interval, or has slices of different lengths.
    pub fn propagate(&mut self, bounds: Bounds<'_>) -> Result<Outcome<Bounds<'_>>, Error> {
        let survey = self.validate(bounds)?;
        self.store.load(bounds);
        let consistent = if bounds.lo.is_empty() {
            self.facts_when_empty().for_each(|fact| self.store.assume(fact));
            self.store.view().intervals().all(|(_, bounds)| bounds.lo <= bounds.hi)
        } else {
            self.filter.narrow(&self.constraint, &mut self.store, survey)
        };
        Ok(if consistent { Outcome::Narrowed(self.store.view()) } else { Outcome::Failed })
    }

    /// Replaces `premises` by bounds that are true of `before` and that imply `conclusion` in every
    /// solution of the constraint. `None` asks why there is no solution.
    ///
    /// The conclusion is a `<=` or `>=` that [`propagate`](Self::propagate) deduces from `before`, or
    /// a weaker one, which may need fewer premises. It can be asked for at any later time.
    ///
    /// # Errors
    /// As [`propagate`](Self::propagate), and [`Error::NotImplied`] if the propagator cannot derive
    /// the conclusion.
    pub fn explain(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        premises.clear();
        let survey = self.validate(before)?;
        let explained = match conclusion {
            Some(Literal { op: Op::Eq | Op::Ne, .. }) => false,
            Some(Literal { var: Var::X(i), .. }) if i >= before.lo.len() => false,
            Some(literal) if before.entails(literal) => {
                premises.push(literal);
                true
            }
            _ if before.lo.is_empty() => self.explain_empty(before, conclusion, premises),
            _ => {
                let question =
                    Question { constraint: &self.constraint, before, survey, conclusion };
                self.filter.explain(&question, &mut self.store, premises)
            }
        };
        if explained { Ok(()) } else { Err(Error::NotImplied { conclusion }) }
    }

    /// Without variables, the sum and the measure are 0.
    fn facts_when_empty(&self) -> impl Iterator<Item = Literal> + use<> {
        let relation = self.constraint.relation;
        let cost = [
            (relation != Relation::AtLeast).then_some(Var::Cost.at_least(0)),
            (relation != Relation::AtMost).then_some(Var::Cost.at_most(0)),
        ];
        [Var::Sum.at_least(0), Var::Sum.at_most(0)].into_iter().chain(cost.into_iter().flatten())
    }

    fn explain_empty(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> bool {
        self.store.load(Bounds::new(&[], &[]));
        self.facts_when_empty().for_each(|fact| self.store.assume(fact));
        if conclusion.is_some_and(|literal| self.store.view().entails(literal)) {
            return true;
        }
        premises.extend(
            self.facts_when_empty().map(Literal::negated_bound).find(|&l| before.entails(l)),
        );
        !premises.is_empty()
    }

    #[inline(always)]
    fn validate(&self, bounds: Bounds<'_>) -> Result<Survey, Error> {
        let Bounds { lo, hi, sum, cost } = bounds;
        if lo.len() != hi.len() {
            return Err(Error::LengthMismatch { expected: lo.len(), found: hi.len() });
        }
        let survey = self.isa.survey(lo, hi);
        let within = -MAX_VALUE <= survey.span.lo && survey.span.hi <= MAX_VALUE;
        let empty = survey.empty > 0 || sum.lo > sum.hi || cost.lo > cost.hi;
        if empty || !within || lo.len() > MAX_VARIABLES {
            diagnose(bounds)?;
        }
        Ok(survey)
    }
}

/// Names the first thing that is wrong with `bounds`.
#[cold]
fn diagnose(bounds: Bounds<'_>) -> Result<(), Error> {
    if bounds.lo.len() > MAX_VARIABLES {
        return Err(Error::TooManyVariables { count: bounds.lo.len() });
    }
    for (var, Interval { lo, hi }) in bounds.intervals() {
        if lo > hi {
            return Err(Error::EmptyDomain { var });
        }
        let outside = [lo, hi].into_iter().find(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value));
        if let (Var::X(index), Some(value)) = (var, outside) {
            return Err(Error::ValueOutOfRange { index, value });
        }
    }
    Ok(())
}

impl Constraint {
    /// The numeric measure of `x`. `None` if no cost can equal it: it is past `i64`, or it is a Gini
    /// coefficient of negative values.
    ///
    /// ```
    /// use equipoise::{Constraint, Measure};
    ///
    /// assert_eq!(Constraint::new(Measure::Gini).measure_of(&[2, 2, 2, 4]), Ok(Some(1500)));
    /// ```
    ///
    /// # Errors
    /// As [`Propagator::new`], and if `x` is past the limits.
    pub fn measure_of(&self, x: &[i64]) -> Result<Option<i64>, Error> {
        let Constraint { measure, relation, .. } = *self;
        self.validate()?;
        if !measure.is_numeric() {
            return Err(Error::Unsupported { algorithm: Algorithm::Strongest, measure, relation });
        }
        diagnose(Bounds::new(x, x))?;
        if measure == Measure::Gini && x.iter().any(|&value| value < 0) {
            return Ok(None);
        }
        Ok(i64::try_from(measure::evaluate(self, x, &mut Vec::new())).ok())
    }
}

//! What all filters of the numeric measures need first: valid input, and at least one variable.

use super::simd::{Isa, Survey};
use super::{Filter, Question};
use crate::model::store::Store;
use crate::{Bounds, Error, Literal, MAX_VALUE, MAX_VARIABLES, Op, Relation, Var};

#[derive(Clone, Debug)]
pub(crate) struct Numeric {
    relation: Relation,
    isa: Isa,
    store: Store,
    /// Of the filter, with a variable sum and with a fixed one.
    wants_best_level: [bool; 2],
    pub filter: Box<dyn Filter>,
}

impl Numeric {
    pub fn new(relation: Relation, filter: Box<dyn Filter>) -> Self {
        let wants_best_level = [false, true].map(|fixed| filter.wants_best_level(fixed));
        Numeric { relation, isa: Isa::default(), store: Store::default(), wants_best_level, filter }
    }

    /// False is a failure.
    pub fn narrow(&mut self, bounds: &Bounds<'_>) -> Result<bool, Error> {
        // Found this early, the level's long chain of operations runs beside the checks and the copy.
        let sum = self.wants_best_level[usize::from(bounds.sum.lo == bounds.sum.hi)]
            .then_some(&bounds.sum);
        let survey = self.isa.survey(bounds.lo, bounds.hi, sum);
        validate(bounds, &survey)?;
        self.store.load(*bounds);
        Ok(if bounds.lo.is_empty() {
            self.facts_when_empty().all(|fact| self.store.assume(fact))
        } else {
            self.filter.narrow(&mut self.store, &survey)
        })
    }

    /// The bounds that [`narrow`](Self::narrow) has just left.
    #[inline]
    pub fn answer(&self) -> Bounds<'_> {
        self.store.view()
    }

    /// Fills the empty `premises`, and returns whether the conclusion follows.
    pub fn explain(
        &mut self,
        before: Bounds<'_>,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<bool, Error> {
        let survey = &self.isa.survey(before.lo, before.hi, None);
        validate(&before, survey)?;
        Ok(match conclusion {
            Some(Literal { op: Op::Eq | Op::Ne, .. }) => false,
            Some(literal) if !before.has(literal.var) => false,
            Some(literal) if before.entails(literal) => {
                premises.push(literal);
                true
            }
            _ if before.lo.is_empty() => self.explain_empty(before, conclusion, premises),
            _ => self.filter.explain(
                Question { before, survey, conclusion },
                &mut self.store,
                premises,
            ),
        })
    }

    /// Without variables, the sum and the measure are 0.
    fn facts_when_empty(&self) -> impl Iterator<Item = Literal> + use<> {
        let cost = [
            (self.relation != Relation::AtLeast).then_some(Var::Cost.at_least(0)),
            (self.relation != Relation::AtMost).then_some(Var::Cost.at_most(0)),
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
        self.facts_when_empty().for_each(|fact| _ = self.store.assume(fact));
        if conclusion.is_some_and(|literal| self.store.view().entails(literal)) {
            return true;
        }
        let mut negations = self.facts_when_empty().filter_map(Literal::negated);
        premises.extend(negations.find(|&negation| before.entails(negation)));
        !premises.is_empty()
    }
}

#[inline(always)]
fn validate(bounds: &Bounds<'_>, survey: &Survey) -> Result<(), Error> {
    let Bounds { lo, hi, sum, cost } = *bounds;
    if lo.len() != hi.len() {
        return Err(Error::LengthMismatch { expected: lo.len(), found: hi.len() });
    }
    let within = -MAX_VALUE <= survey.span.lo && survey.span.hi <= MAX_VALUE;
    let empty = survey.empty > 0 || sum.lo > sum.hi || cost.lo > cost.hi;
    if empty || !within || lo.len() > MAX_VARIABLES { bounds.validate() } else { Ok(()) }
}

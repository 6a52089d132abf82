//! Which filter serves a measure, a relation and an algorithm. Only this file knows them all.

use crate::filters::at_least::{self, AtLeast, Greatest};
use crate::filters::balance::{Balance, Decomposition};
use crate::filters::dispersion::{Deviation, Dispersion, Gini, Spread};
use crate::filters::equal::Equal;
use crate::filters::numeric::Numeric;
use crate::filters::off_mean::OffMean;
use crate::filters::published::{self, Papers, Published};
use crate::filters::window::{Span, Window};
use crate::filters::{Filter, Scope};
use crate::{Algorithm, Claim, Constraint, Measure, Relation};

/// A filter, by what it reads.
#[derive(Clone, Debug)]
pub(crate) enum Family {
    Numeric(Numeric),
    Balance(Box<Balance>),
}

/// The filter, or `None` if the algorithm does not apply.
#[rustfmt::skip]
pub(crate) fn filter(constraint: Constraint, algorithm: Algorithm) -> Option<Family> {
    let (c, of, none) = (constraint, Request { constraint, algorithm }, |_| None);
    match constraint.measure {
        //                                  at_most                                   at_least                 published
        Measure::Deviation    => of.numeric(|s| Dispersion::<Deviation>::new(c, s),  at_least::DEVIATION,     published::deviation),
        Measure::Spread       => of.numeric(|s| Dispersion::<Spread>::new(c, s),     at_least::SPREAD,        published::spread),
        Measure::Gini         => of.numeric(|s| Dispersion::<Gini>::new(c, s),       at_least::GINI,          published::gini),
        Measure::MaxDeviation => of.numeric(|s| Window::new(Span::MaxDeviation, s),  at_least::MAX_DEVIATION, none),
        Measure::OffMean      => of.numeric(OffMean::new,                            at_least::OFF_MEAN,      none),
        Measure::Range        => of.numeric(|s| Window::new(Span::Range, s),         at_least::RANGE,         none),
        Measure::Balance      => of.balance(false, published::balance::used),
        Measure::BalanceStar  => of.balance(true, published::balance::star),
    }
}

struct Request {
    constraint: Constraint,
    algorithm: Algorithm,
}

impl Request {
    fn numeric<F: Filter + 'static>(
        &self,
        at_most: impl Fn(Scope) -> F,
        greatest: Greatest,
        papers: Papers,
    ) -> Option<Family> {
        let Request { constraint, algorithm } = *self;
        let at_least = |scope| AtLeast::new(constraint, greatest, scope);
        let ours = |scope| -> Box<dyn Filter> {
            match constraint.relation {
                Relation::AtMost => Box::new(at_most(scope)),
                Relation::Equal => Box::new(Equal::new(Box::new(at_most(scope)), at_least(scope))),
                Relation::AtLeast => Box::new(at_least(scope)),
            }
        };
        let filter = match algorithm {
            Algorithm::Strongest => ours(Scope::All),
            Algorithm::CostOnly => ours(Scope::Cost),
            _ => Box::new(Published::new(constraint, papers(algorithm)?)?),
        };
        Some(Family::Numeric(Numeric::new(constraint.relation, filter)))
    }

    fn balance(
        &self,
        star: bool,
        papers: fn(Algorithm) -> Option<Decomposition>,
    ) -> Option<Family> {
        let ours = self.algorithm == Algorithm::Strongest;
        let weaker = if ours { None } else { Some(papers(self.algorithm)?) };
        Some(Family::Balance(Box::new(Balance::new(star, self.constraint.relation, weaker))))
    }
}

impl Family {
    pub fn claim(&self) -> Claim {
        match self {
            Family::Numeric(numeric) => numeric.filter.claim(),
            Family::Balance(balance) => balance.claim(),
        }
    }
}

impl Algorithm {
    /// What it promises for this constraint, or `None` if it does not apply.
    pub fn claim(self, measure: Measure, relation: Relation) -> Option<Claim> {
        filter(Constraint::new(measure).with_relation(relation), self).map(|family| family.claim())
    }
}

//! Between the types of the propagators and those of the oracles, which share none.

use crate::{
    Algorithm, Change, Constraint, Error, Interval, Literal, Measure, Op, Propagator, Relation,
    Strength, Var, Variables,
};
use equipoise_oracle::{self as oracle, Case, Domain};

impl From<Var> for oracle::Var {
    fn from(var: Var) -> Self {
        match var {
            Var::X(i) => oracle::Var::X(i),
            Var::Sum => oracle::Var::Sum,
            Var::Cost => oracle::Var::Cost,
        }
    }
}

impl From<Literal> for oracle::Literal {
    fn from(Literal { var, op, value }: Literal) -> Self {
        let op = match op {
            Op::Le => oracle::Op::Le,
            Op::Ge => oracle::Op::Ge,
            Op::Eq => oracle::Op::Eq,
            Op::Ne => oracle::Op::Ne,
        };
        oracle::Literal { var: var.into(), op, value }
    }
}

impl From<Strength> for oracle::Strength {
    fn from(strength: Strength) -> Self {
        match strength {
            Strength::Sound => oracle::Strength::Sound,
            Strength::Cost => oracle::Strength::Cost,
            Strength::BoundsR => oracle::Strength::BoundsR,
            Strength::Bounds => oracle::Strength::Bounds,
            Strength::Domain => oracle::Strength::Domain,
        }
    }
}

impl From<Constraint> for oracle::Constraint {
    fn from(Constraint { measure, relation, scale }: Constraint) -> Self {
        let measure =
            oracle::Measure::from_name(measure.name()).expect("the oracles have every measure");
        let relation = oracle::Relation::from_name(relation.name()).expect("and every relation");
        let mut constraint = oracle::Constraint::new(measure).with_relation(relation);
        constraint.scale = scale;
        constraint
    }
}

impl Variables for oracle::Domains {
    fn count(&self) -> usize {
        self.x.len()
    }

    fn bounds(&self, var: Var) -> Interval {
        let domain = &self[var.into()];
        Interval::new(domain.lo(), domain.hi())
    }

    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        self[var.into()].ranges().map(|(lo, hi)| Interval::new(lo, hi))
    }
}

pub(super) fn domain(runs: impl Iterator<Item = Interval>) -> Domain {
    Domain::from_ranges(runs.map(|run| (run.lo, run.hi)))
}

/// `domains` after `changes`.
pub(super) fn changed(domains: &oracle::Domains, changes: &[Change]) -> oracle::Domains {
    let mut domains = domains.clone();
    for own in changes.chunk_by(|a, b| a.var() == b.var()) {
        let values = &mut domains[own[0].var().into()];
        *values = values.minus(&domain(own.iter().filter_map(|change| change.excluded())));
    }
    domains
}

/// The propagator for a case, or `None` if the algorithm does not apply to it.
pub(super) fn propagator(algorithm: Algorithm, case: &Case) -> Result<Option<Propagator>, Error> {
    let theirs = &case.constraint;
    let named =
        Measure::from_name(theirs.measure.name()).zip(Relation::from_name(theirs.relation.name()));
    let Some((measure, relation)) = named else { return Ok(None) };
    let plain = Propagator::of(
        Constraint { measure, relation, scale: theirs.scale },
        algorithm,
        &theirs.over,
    );
    let weighted = plain.and_then(|plain| match &theirs.weights {
        Some(weights) => plain.with_weights(weights),
        None => Ok(plain),
    });
    match weighted {
        Err(Error::Unsupported { .. } | Error::NoWeights) => Ok(None),
        other => other.map(Some),
    }
}

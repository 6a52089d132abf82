//! Our own propagators as a subject of the checker, driven as a solver would drive them.
//!
//! This file needs nothing but the two libraries, so tests and fuzz targets include it by its path.

use equipoise::{self as fast, Algorithm, Bounds, Interval, balance};
use equipoise_oracle::{
    Answer, Case, Claim, Constraint, Domain, Domains, Explanation, Fault, Literal, Measure, Op,
    Strength, Subject, Var,
};

/// An algorithm weaker than bound consistency can creep towards its fixpoint one value at a time.
/// It is called again until it has read about this many bounds, and at least `FEWEST_ROUNDS` times.
const MOST_READ: usize = 1 << 20;
const FEWEST_ROUNDS: usize = 16;

/// Answers cases with one algorithm. A propagator is kept while the constraint stays the same.
pub struct Ours {
    algorithm: Algorithm,
    explain: bool,
    kept: Option<Kept>,
    premises: Vec<fast::Literal>,
}

struct Kept {
    constraint: Constraint,
    root: Option<Domains>,
    propagator: Propagator,
}

enum Propagator {
    Numeric { propagator: Box<fast::Propagator>, lo: Vec<i64>, hi: Vec<i64> },
    Balance { propagator: Box<balance::Propagator>, before: balance::Domains },
}

fn translate(constraint: &Constraint) -> Option<fast::Constraint> {
    let mut translated =
        fast::Constraint::new(fast::Measure::from_name(constraint.measure.name())?);
    translated.relation = fast::Relation::from_name(constraint.relation.name())?;
    translated.scale = constraint.scale;
    Some(translated)
}

fn runs(domain: &Domain) -> impl Iterator<Item = Interval> {
    domain.ranges().map(|(lo, hi)| Interval::new(lo, hi))
}

fn load(domains: &Domains, into: &mut balance::Domains) {
    into.clear();
    domains.x.iter().for_each(|domain| into.push(runs(domain)));
    into.set_cost(runs(&domains.cost));
}

fn literal(literal: fast::Literal) -> Literal {
    let var = match literal.var {
        fast::Var::X(i) => Var::X(i),
        fast::Var::Sum => Var::Sum,
        fast::Var::Cost => Var::Cost,
    };
    let op = match literal.op {
        fast::Op::Le => Op::Le,
        fast::Op::Ge => Op::Ge,
        fast::Op::Eq => Op::Eq,
        fast::Op::Ne => Op::Ne,
    };
    Literal { var, op, value: literal.value }
}

impl Propagator {
    /// `None` if the algorithm does not apply to the case.
    fn new(algorithm: Algorithm, case: &Case) -> Result<Option<Self>, fast::Error> {
        let applies = |c: &fast::Constraint| algorithm.claim(c.measure, c.relation).is_some();
        let Some(constraint) = translate(&case.constraint).filter(applies) else { return Ok(None) };
        if constraint.measure.is_numeric() {
            let propagator = Box::new(fast::Propagator::with_algorithm(constraint, algorithm)?);
            return Ok(Some(Propagator::Numeric { propagator, lo: Vec::new(), hi: Vec::new() }));
        }
        let mut propagator =
            balance::Propagator::with_algorithm(constraint, &case.constraint.over, algorithm)?;
        if let Some(weights) = &case.constraint.weights {
            propagator = match propagator.with_weights(weights) {
                Err(fast::Error::NoWeights) => return Ok(None),
                weighted => weighted?,
            };
        }
        let mut before = balance::Domains::new();
        if let Some(root) = &case.root {
            load(root, &mut before);
            propagator = propagator.with_root(&before);
        }
        Ok(Some(Propagator::Balance { propagator: Box::new(propagator), before }))
    }

    /// Propagates once and narrows `domains`. `None` is a failure. With `conclusions`, it also
    /// lists what [`explain`](Self::explain) can now be asked about.
    fn narrow(
        &mut self,
        domains: &mut Domains,
        conclusions: Option<&mut Vec<fast::Literal>>,
    ) -> Result<Option<Round>, fast::Error> {
        let mut round = Round::Settled;
        match self {
            Propagator::Numeric { propagator, lo, hi } => {
                lo.splice(.., domains.x.iter().map(Domain::lo));
                hi.splice(.., domains.x.iter().map(Domain::hi));
                let before = bounds(lo, hi, &domains.sum, &domains.cost);
                let claim = propagator.claim();
                let strength =
                    if domains.sum.is_fixed() { claim.fixed_sum } else { claim.variable_sum };
                let Some(after) = propagator.propagate(before)?.narrowed() else { return Ok(None) };
                for change in after.changes(before).map(literal) {
                    domains.apply(change);
                    if !domains[change.var].contains(change.value) {
                        round = Round::Snapped;
                    } else if strength != fast::Strength::Bounds && round == Round::Settled {
                        round = Round::Changed;
                    }
                }
                conclusions.into_iter().for_each(|list| list.extend(after.changes(before)));
            }
            Propagator::Balance { propagator, before } => {
                load(domains, before);
                let exact = propagator.claim().fixed_sum == fast::Strength::Domain;
                let Some(after) = propagator.propagate(before)?.narrowed() else { return Ok(None) };
                let domain =
                    |runs: &[Interval]| Domain::from_ranges(runs.iter().map(|r| (r.lo, r.hi)));
                for i in (0..after.len()).filter(|&i| after.x(i) != before.x(i)) {
                    domains.x[i] = domain(after.x(i));
                }
                domains.cost = domain(after.cost());
                if !exact && after != before {
                    round = Round::Changed;
                }
                conclusions.into_iter().for_each(|list| list.extend(after.changes(before)));
            }
        }
        Ok(Some(round))
    }

    /// Explains from the domains of the last round, in which the sum and the cost were these.
    fn explain(
        &mut self,
        (sum, cost): &(Domain, Domain),
        conclusion: Option<fast::Literal>,
        premises: &mut Vec<fast::Literal>,
    ) -> Result<(), fast::Error> {
        match self {
            Propagator::Numeric { propagator, lo, hi } => {
                propagator.explain(bounds(lo, hi, sum, cost), conclusion, premises)
            }
            Propagator::Balance { propagator, before } => {
                propagator.explain(before, conclusion, premises)
            }
        }
    }
}

fn bounds<'a>(lo: &'a [i64], hi: &'a [i64], sum: &Domain, cost: &Domain) -> Bounds<'a> {
    Bounds::new(lo, hi).with_sum(sum.lo(), sum.hi()).with_cost(cost.lo(), cost.hi())
}

/// Whether another call could prune more.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    Settled,
    /// Something changed, and the algorithm promises no fixpoint.
    Changed,
    /// A bound fell into a hole and moved past it.
    Snapped,
}

impl Ours {
    /// With `explain`, each answer explains its changes in order.
    pub fn new(algorithm: Algorithm, explain: bool) -> Self {
        Ours { algorithm, explain, kept: None, premises: Vec::new() }
    }

    /// Propagates to the fixpoint. An error is a case past the limits, or a fault of the library.
    pub fn answer(&mut self, case: &Case) -> Result<Answer, fast::Error> {
        let root = case.root.as_ref().filter(|_| !case.constraint.measure.has_sum());
        if !self
            .kept
            .as_ref()
            .is_some_and(|k| k.constraint == case.constraint && k.root.as_ref() == root)
        {
            let (constraint, root) = (case.constraint.clone(), root.cloned());
            let propagator = Propagator::new(self.algorithm, case)?;
            self.kept = propagator.map(|propagator| Kept { constraint, root, propagator });
        }
        let Some(Kept { propagator, .. }) = &mut self.kept else {
            return Ok(Answer::unsupported());
        };

        let (mut domains, mut explanations, mut conclusions) =
            (case.domains.clone(), Vec::new(), Vec::new());
        let mut rounds_left = FEWEST_ROUNDS.max(MOST_READ / (domains.x.len() + 2));
        loop {
            let before = (domains.sum.hull(), domains.cost.hull());
            let round =
                propagator.narrow(&mut domains, self.explain.then_some(&mut conclusions))?;
            let failure = (self.explain && round.is_none()).then_some(None);
            for conclusion in conclusions.drain(..).map(Some).chain(failure) {
                match propagator.explain(&before, conclusion, &mut self.premises) {
                    // No list of literals can state such a hole.
                    Err(fast::Error::WideHole { .. }) => continue,
                    explained => explained?,
                }
                let because = self.premises.iter().copied().map(literal).collect();
                explanations.push(Explanation { because, then: conclusion.map(literal) });
            }
            let answer = match round {
                None => Answer::fail(),
                _ if domains.any_empty() => {
                    explanations
                        .extend(self.explain.then(|| wipe_out(&domains, &explanations)).flatten());
                    Answer::fail()
                }
                Some(Round::Snapped) => continue,
                Some(Round::Changed)
                    if rounds_left > 0 || domains.x.iter().all(Domain::is_fixed) =>
                {
                    rounds_left = rounds_left.saturating_sub(1);
                    continue;
                }
                Some(_) => Answer::narrowed(domains),
            };
            return Ok(answer.with_explanations(explanations));
        }
    }
}

/// The failure of a variable whose two new bounds fell into one hole: one of them, and its opposite.
fn wipe_out(domains: &Domains, explanations: &[Explanation]) -> Option<Explanation> {
    let mut conclusions = explanations.iter().rev().filter_map(|explanation| explanation.then);
    let last = conclusions.find(|conclusion| domains[conclusion.var].is_empty())?;
    let opposite = match last.op {
        Op::Le => last.var.at_least(last.value + 1),
        _ => last.var.at_most(last.value - 1),
    };
    Some(Explanation { because: vec![last, opposite], then: None })
}

impl Subject for Ours {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.answer(case).map_err(|error| Fault::Crash(error.to_string()))
    }
}

/// What [`Ours`] promises on this case when it explains.
pub fn claim(algorithm: Algorithm, case: &Case) -> Claim {
    let Case { constraint, domains, .. } = case;
    let stated = if constraint.measure.has_sum() {
        let claim = translate(constraint).and_then(|c| algorithm.claim(c.measure, c.relation));
        claim.map(|claim| if domains.sum.is_fixed() { claim.fixed_sum } else { claim.variable_sum })
    } else if let Ok(Some(Propagator::Balance { propagator, mut before })) =
        Propagator::new(algorithm, case)
    {
        load(domains, &mut before);
        Some(propagator.strength(&before))
    } else {
        None
    };
    let strength = match stated {
        Some(fast::Strength::Cost) => Strength::Cost,
        Some(fast::Strength::BoundsR) => Strength::BoundsR,
        Some(fast::Strength::Bounds) => Strength::Bounds,
        Some(fast::Strength::Domain) => Strength::Domain,
        _ => Strength::Sound,
    };
    let mut claim = Claim::new(strength).exact_when_fixed();
    if matches!(strength, Strength::Bounds | Strength::Domain) {
        claim = claim.idempotent();
    }

    // Literals name the values of a hole one by one, so a wide hole goes unexplained.
    let is_wide = |domain: &Domain| match constraint.measure {
        Measure::Balance => domain.hi() - domain.lo() > balance::MAX_LISTED,
        Measure::BalanceStar => domain.size() > balance::MAX_LISTED as u128,
        _ => false,
    };
    if domains.x.iter().any(is_wide) { claim } else { claim.explained() }
}

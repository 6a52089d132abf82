//! Whether the domains of one answer are well formed, sound and as tight as claimed.

use super::one_case::{CaseCheck, Outcome, Stop, join};
use super::questions::{CASE_STEPS, Decision, Question};
use crate::model::text::assignment;
use crate::oracles::listing::{Flaw, flaw};
use crate::oracles::{rational, representatives, supported_by};
use crate::subjects::Ruling;
use crate::{
    Answer, Budget, Case, Constraint, Domain, Domains, Finding, Kind, Measure, Relation, Status,
    Strength, Var, Witness,
};

use rustc_hash::FxHashSet;

/// The most solutions that are collected to support the values of one answer.
const MOST_SUPPORTS: usize = 2000;

/// The domains that an answer leaves of the case's, or why it is nonsense.
///
/// An interval for a domain with holes is read as its bounds, unless the `strength` is about values.
pub(super) fn outcome(case: &Case, answer: &Answer, strength: Strength) -> Result<Outcome, String> {
    let literals = answer.explanations.iter().flat_map(|e| e.because.iter().chain(&e.then));
    let facts = answer.wide_explanations.iter().flat_map(|e| e.because.iter().chain(&e.then));
    let mut named = literals.map(|literal| literal.var).chain(facts.map(|fact| fact.var()));
    if let Some(stray) = named.find(|&var| !case.has(var)) {
        return Err(format!("an explanation names {stray}, which the case does not have"));
    }
    let Status::Ok(left) = &answer.status else { return Ok(None) };
    if left.x.len() != case.domains.x.len() {
        return Err(format!("the case has {} variables", case.domains.x.len()));
    }
    let by_value = matches!(strength, Strength::Range | Strength::Domain);
    for var in case.vars() {
        let (old, new) = (&case.domains[var], &left[var]);
        let allowed = if by_value || new.has_holes() { old } else { &old.hull() };
        if !new.is_subset(allowed) {
            return Err(format!("the domain of {var} grew from {old} to {new}"));
        }
    }
    let left = case
        .domains
        .map(|var, old| if case.has(var) { old.intersect(&left[var]) } else { old.clone() });
    Ok((!left.any_empty()).then_some(left))
}

pub(super) fn is_fixed(domains: &Domains) -> bool {
    domains.x.iter().all(Domain::is_fixed)
}

fn ends(domain: &Domain) -> impl Iterator<Item = i64> + use<> {
    [domain.lo(), domain.hi()].into_iter().take(if domain.is_fixed() { 1 } else { 2 })
}

impl CaseCheck<'_> {
    /// Judges the answer to `case`, which is the examined case or a step of its dive.
    pub fn judge(&mut self, case: &Case, answer: &Answer) -> Result<Outcome, Stop> {
        let mut claim = (self.check.claim)(case);
        if !case.constraint.is_plain() {
            claim.strength = Strength::Sound;
        }
        let finding = |kind| Finding::new(kind, case, &answer.status);
        let outcome = outcome(case, answer, claim.strength).map_err(|reason| {
            self.object(finding(Kind::Malformed).but(reason), Some(answer));
            Stop
        })?;
        if self.seeks(&[
            Kind::LostSolution,
            Kind::FalseSolution,
            Kind::WrongOptimum,
            Kind::Weak,
            Kind::OraclesDisagree,
        ]) {
            let mut fault = self
                .lost_solution(case, &outcome)
                .map(|w| finding(Kind::LostSolution).refuted_by(w));
            fault = fault.or_else(|| self.listing(case, answer));
            if let (None, Some(left), false) = (&fault, &outcome, answer.incomplete) {
                let exact = claim.exact_when_fixed && is_fixed(&case.domains);
                let weak = |reason, claimed| {
                    finding(Kind::Weak).but(format!("{reason}, against the claim `{claimed}`"))
                };
                let constraint = &case.constraint;
                fault = (self
                    .false_solution(case, left)
                    .map(|why| finding(Kind::FalseSolution).but(why)))
                .or_else(|| {
                    self.weakness(constraint, left, claim.strength)
                        .map(|why| weak(why, claim.strength.name()))
                })
                .or_else(|| {
                    exact
                        .then(|| self.weakness(constraint, left, Strength::Bounds))?
                        .map(|why| weak(why, "exact_when_fixed"))
                });
            }
            fault.into_iter().for_each(|fault| self.object(fault, Some(answer)));
        }
        if self.seeks(&[Kind::BadExplanation, Kind::MissingExplanation, Kind::OraclesDisagree])
            && let Some(fault) = self.explanations(case, answer, &outcome, claim.explained)
        {
            self.object(fault, Some(answer));
        }
        self.put_to_judge(case, answer);
        Ok(outcome)
    }

    fn put_to_judge(&mut self, case: &Case, answer: &Answer) {
        let is_asked = case.same.is_empty() && self.seeks(&[Kind::Rejected]);
        let Some(judge) = self.check.judge.as_ref().filter(|_| is_asked) else { return };
        match judge.rule(case, answer) {
            Ok(Ruling::None) => return,
            Ok(Ruling::Accepted) => {}
            Ok(Ruling::Rejected(reason)) => self.object(
                Finding::new(Kind::Rejected, case, &answer.status).but(reason),
                Some(answer),
            ),
            Err(fault) => {
                return self.oracles.broken = Some(format!("the judge broke down: {fault}"));
            }
        }
        self.report.count_oracle("judge");
    }

    /// A solution of the case that the answer has lost. Each variable's removed values are tried
    /// in turn, with the variables before it already narrowed.
    fn lost_solution(&mut self, case: &Case, outcome: &Outcome) -> Option<Witness> {
        let Some(left) = outcome else { return self.solution(case, &case.domains) };
        let mut domains = case.domains.clone();
        for var in case.vars().filter(|&var| left[var] != case.domains[var]) {
            let removed = case.domains[var].minus(&left[var]);
            // The two sides go separately, since more oracles can take a domain without holes.
            for side in
                [removed.within(i64::MIN, left[var].lo()), removed.within(left[var].lo(), i64::MAX)]
            {
                domains[var] = side;
                if let Some(witness) = self.solution(case, &domains) {
                    return Some(witness);
                }
            }
            domains[var] = left[var].clone();
        }
        None
    }

    fn solution(&mut self, case: &Case, domains: &Domains) -> Option<Witness> {
        if self.oracles.has_given_up() || domains.any_empty() {
            return None;
        }
        let mut joined;
        let domains = if case.same.is_empty() {
            domains
        } else {
            joined = domains.clone();
            join(case, &mut joined);
            &joined
        };
        match self.oracles.find(case, domains, Question::Case) {
            Decision::Solution(x) => return Some(Witness::new(&case.constraint, domains, x)),
            Decision::NoSolution => {}
            Decision::Open => self.oracles.open += 1,
        }
        None
    }

    /// What is wrong with the solutions that a search lists.
    fn listing(&mut self, case: &Case, answer: &Answer) -> Option<Finding> {
        let Case { constraint, domains, .. } = case;
        self.oracles.open += u32::from(answer.incomplete);
        let listed = answer.solutions.as_ref()?.iter().collect::<FxHashSet<_>>().len();
        let found = flaw(case, answer, Budget::new(CASE_STEPS));
        self.oracles.open += u32::from(found.is_err());
        Some(match found.ok()?? {
            Flaw::False(x) => {
                let broken = constraint
                    .calls()
                    .iter()
                    .find(|call| x.len() == domains.x.len() && !call.holds(&x));
                let but = broken
                    .map_or("that is no solution".into(), |call| format!("that breaks {call}"));
                let finding =
                    Finding::new(Kind::FalseSolution, case, format!("lists {}", assignment(&x)));
                Finding { witness: Some(Witness { x, sum: None, cost: None }), ..finding.but(but) }
            }
            Flaw::Lost(x) => Finding::new(
                Kind::LostSolution,
                case,
                format!("lists {listed} solution{}", if listed == 1 { "" } else { "s" }),
            )
            .refuted_by(Witness::new(constraint, domains, x)),
            Flaw::Beaten { claimed, optimum } => {
                let but = format!(
                    "{} has the objective {}",
                    assignment(&optimum),
                    case.goal.as_ref()?.value(&optimum)
                );
                let finding =
                    Finding::new(Kind::WrongOptimum, case, format!("proves the optimum {claimed}"));
                finding.refuted_by(Witness::new(constraint, domains, optimum)).but(but)
            }
        })
    }

    /// Why the fixed `x` of an accepted case is no solution, if it is none.
    pub fn false_solution(&mut self, case: &Case, left: &Domains) -> Option<String> {
        let constraint = &case.constraint;
        if !is_fixed(&case.domains) || self.support(constraint, left).is_ok() {
            return None;
        }
        let x: Vec<_> = left.x.iter().map(Domain::lo).collect();
        let (sum, values) = (x.iter().sum(), assignment(&x));
        Some(match constraint.measure_of(&x) {
            None => format!("{values} is no solution"),
            Some(_) if !left.sum.contains(sum) => format!("{values} has sum {sum}"),
            Some(measure) => format!("{values} measures {measure}"),
        })
    }

    /// A solution within `domains`, `None` if that is undecided, or an error if there surely is none.
    pub fn support(
        &mut self,
        constraint: &Constraint,
        domains: &Domains,
    ) -> Result<Option<Vec<i64>>, ()> {
        if self.oracles.has_given_up() {
            return Ok(None);
        }
        match self.oracles.decide(constraint, domains, Question::Case) {
            Decision::Solution(x) => Ok(Some(x)),
            Decision::NoSolution if self.oracles.confirms_none(constraint, domains) => Err(()),
            _ => {
                self.oracles.open += 1;
                Ok(None)
            }
        }
    }

    /// What `left` holds that a propagator of this strength would have removed.
    fn weakness(
        &mut self,
        constraint: &Constraint,
        left: &Domains,
        strength: Strength,
    ) -> Option<String> {
        let hull = || left.map(|_, domain| domain.hull());
        let (var, values) = match strength {
            Strength::Sound => return None,
            Strength::Cost if !constraint.measure.has_cost() => return None,
            Strength::Cost => self.weak_cost(constraint, hull())?,
            Strength::BoundsR => self.weak_real_bound(constraint, hull())?,
            Strength::Bounds => self.unsupported(constraint, left, hull(), false)?,
            Strength::BoundsD => self.unsupported(constraint, left, left.clone(), false)?,
            Strength::Range => self.unsupported(constraint, left, hull(), true)?,
            Strength::Domain => self.unsupported(constraint, left, left.clone(), true)?,
        };
        Some(match values.lo() {
            i64::MIN | i64::MAX if values.is_fixed() => {
                format!("{var} is left unbounded")
            }
            _ => format!("{var} = {values} has no support"),
        })
    }

    fn weak_cost(&mut self, constraint: &Constraint, hull: Domains) -> Option<(Var, Domain)> {
        let (relation, bound) = match constraint.relation {
            Relation::AtLeast => (Relation::AtLeast, Domain::fixed(hull.cost.hi())),
            _ => (Relation::AtMost, Domain::fixed(hull.cost.lo())),
        };
        let one_side = constraint.clone().with_relation(relation);
        let unsupported = self.support(&one_side, &hull.with_cost(bound.clone())).is_err();
        unsupported.then_some((Var::Cost, bound))
    }

    fn weak_real_bound(&mut self, constraint: &Constraint, hull: Domains) -> Option<(Var, Domain)> {
        for var in constraint.vars(hull.x.len()) {
            for end in ends(&hull[var]).map(Domain::fixed) {
                match rational::is_feasible(constraint, &hull.with(var, end.clone())) {
                    Some(true) => {}
                    Some(false) => return Some((var, end)),
                    None => {
                        self.oracles.open += 1;
                        return None;
                    }
                }
            }
        }
        None
    }

    /// A bound of `left`, or with `every_value` any values, that no solution `within` supports.
    fn unsupported(
        &mut self,
        constraint: &Constraint,
        left: &Domains,
        mut within: Domains,
        every_value: bool,
    ) -> Option<(Var, Domain)> {
        let mut supports: Vec<Vec<i64>> = Vec::new();
        for var in constraint.vars(left.x.len()) {
            let whole = within[var].clone();
            let bounds = ends(&left[var]).map(Domain::fixed);
            let values = || match (constraint.measure, var) {
                (Measure::Balance, Var::X(_)) => {
                    left[var].intersect(&representatives(&[&within.x[..], &left.x].concat()))
                }
                _ => left[var].clone(),
            };
            let values = every_value.then(values);
            for mut wanted in bounds.chain(values) {
                let mut used = 0;
                while !wanted.is_empty() {
                    if used == supports.len() {
                        within[var] = wanted.clone();
                        match self.support(constraint, &within) {
                            Err(()) => return Some((var, wanted)),
                            Ok(Some(x)) if used < MOST_SUPPORTS => supports.push(x),
                            Ok(undecided) => {
                                self.oracles.open += u32::from(undecided.is_some());
                                break;
                            }
                        }
                    }
                    wanted = wanted.minus(&supported_by(constraint, &supports[used], var));
                    used += 1;
                }
            }
            within[var] = whole;
        }
        None
    }
}

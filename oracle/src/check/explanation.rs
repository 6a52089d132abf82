//! Whether explanations are in order, valid and complete, and how many premises they could spare.

use super::nearby;
use super::one_case::{CaseCheck, Outcome, join};
use super::questions::{Decision, Question};
use crate::generate::SMALL;
use crate::oracles::representatives;
use crate::{
    Answer, Case, Constraint, Domain, Domains, Explanation, Finding, Kind, Literal, MAX_VALUE,
    Measure, Op, Relation, WideExplanation, Witness,
};

/// One case in so many has its premises tested for being needed.
const NEEDLESS_PERIOD: u64 = 32;

impl CaseCheck<'_> {
    /// The first fault in the answer's explanations. If they claim to be `complete`, every change
    /// must have one.
    pub fn explanations(
        &mut self,
        case: &Case,
        answer: &Answer,
        outcome: &Outcome,
        complete: bool,
    ) -> Option<Finding> {
        if answer.explanations.is_empty() && answer.wide_explanations.is_empty() && !complete {
            return None;
        }
        let universe = self.universe(case);
        let (mut known, mut failed) = (case.domains.clone(), false);
        let mut wide = answer.wide_explanations.iter().peekable();
        for i in 0..=answer.explanations.len() {
            let next = answer.explanations.get(i);
            while let Some(explanation) = wide.next_if(|it| it.at <= i || next.is_none()) {
                if let Some(finding) =
                    self.wide_explanation(case, &universe, &mut known, explanation)
                {
                    return Some(finding);
                }
                failed |= explanation.then.is_none();
            }
            let Some(explanation) = next else { break };
            self.report.explanations += 1;
            self.report.premises += explanation.because.len() as u64;
            let finding = || Finding::new(Kind::BadExplanation, case, explanation);
            let excused = |premise| {
                !complete && may_be_unexplained(premise, &known, outcome, &answer.explanations[i..])
            };
            if let Some(premise) =
                explanation.because.iter().find(|&&p| !known.entails(p) && !excused(p))
            {
                let (var, domain) = (premise.var, &known[premise.var]);
                return Some(
                    finding().but(format_args!("{premise} is not yet true: {var} = {domain}")),
                );
            }

            let refuting = counterexamples(case, &universe, &explanation.because, explanation.then);
            self.oracles.ask_references(&case.constraint, &refuting);
            match self.refute(case, refuting.clone()) {
                Decision::Solution(x) => {
                    let x = nearby::close_to_case(case, &refuting).unwrap_or(x);
                    return Some(finding().refuted_by(Witness::new(
                        &case.constraint,
                        &refuting,
                        x,
                    )));
                }
                Decision::NoSolution => self.count_needless(case, &universe, explanation),
                Decision::Open => self.report.explanations_undecided += 1,
            }
            explanation.then.into_iter().for_each(|conclusion| known.apply(conclusion));
            join(case, &mut known);
            failed |= explanation.then.is_none();
        }

        let missing = match outcome {
            _ if !complete || failed || known.any_empty() => return None,
            None => "the failure".into(),
            Some(left) => {
                let var = case.vars().find(|&var| !known[var].is_subset(&left[var]))?;
                format!("the removal of {} from {var}", known[var].minus(&left[var]))
            }
        };
        let finding = Finding::new(Kind::MissingExplanation, case, &answer.status);
        Some(finding.but(format_args!("nothing explains {missing}")))
    }

    /// The fault in an explanation whose premises must all be `known`, which then gets its conclusion.
    fn wide_explanation(
        &mut self,
        case: &Case,
        universe: &Domains,
        known: &mut Domains,
        explanation: &WideExplanation,
    ) -> Option<Finding> {
        self.report.explanations += 1;
        self.report.premises += explanation.because.len() as u64;
        let (finding, mut refuting) =
            (|| Finding::new(Kind::BadExplanation, case, explanation), universe.clone());
        for premise in &explanation.because {
            let (var, excluded) = (premise.var(), premise.excluded());
            if !known[var].intersect(&excluded).is_empty() {
                return Some(
                    finding()
                        .but(format_args!("{premise} is not yet true: {var} = {}", known[var])),
                );
            }
            refuting[var] = refuting[var].minus(&excluded);
        }
        if let Some((var, excluded)) = explanation.then.map(|then| (then.var(), then.excluded())) {
            (refuting[var], known[var]) =
                (refuting[var].intersect(&excluded), known[var].minus(&excluded));
        }
        join(case, &mut refuting);
        join(case, known);
        match self.refute(case, refuting.clone()) {
            Decision::Solution(x) => {
                return Some(finding().refuted_by(Witness::new(&case.constraint, &refuting, x)));
            }
            Decision::NoSolution => {}
            Decision::Open => self.report.explanations_undecided += 1,
        }
        None
    }

    /// Where explanations must hold: the root, or else every value that cases may have.
    fn universe(&self, case: &Case) -> Domains {
        case.root.clone().unwrap_or_else(|| {
            let values = &self.check.generator.values;
            let wide = |d: &Domain| Domain::range(d.lo().min(values.lo()), d.hi().max(values.hi()));
            Domains::new(case.domains.x.iter().map(wide))
        })
    }

    fn refute(&mut self, case: &Case, mut domains: Domains) -> Decision {
        reduce(&case.constraint, &mut domains);
        join(case, &mut domains);
        if domains.any_empty() {
            return Decision::NoSolution;
        }
        self.oracles.find(case, &domains, Question::Explanation)
    }

    fn count_needless(&mut self, case: &Case, universe: &Domains, explanation: &Explanation) {
        if !self.samples(NEEDLESS_PERIOD) || case.domains.x.len() > SMALL {
            return;
        }
        let mut kept = explanation.because.clone();
        for i in (0..kept.len().min(8 * SMALL)).rev() {
            let premise = kept.remove(i);
            let decision =
                self.refute(case, counterexamples(case, universe, &kept, explanation.then));
            self.report.premises_tested += u64::from(!matches!(decision, Decision::Open));
            match decision {
                Decision::NoSolution => self.report.premises_needless += 1,
                _ => kept.insert(i, premise),
            }
        }
    }
}

/// Whether a premise that is not known to be true could rest on a change that has no explanation:
/// it does not contradict the answer, and is not the very thing that is concluded from here on.
fn may_be_unexplained(
    premise: Literal,
    known: &Domains,
    outcome: &Outcome,
    rest: &[Explanation],
) -> bool {
    let domain = &known[premise.var];
    let concluded = rest.iter().filter_map(|explanation| explanation.then).any(|later| {
        let (by_premise, by_later) = (premise.keep(domain), later.keep(domain));
        let part_of_equality = premise.op == Op::Eq && later.value == premise.value;
        later.var == premise.var
            && by_later != *domain
            && (by_later == by_premise || part_of_equality)
    });
    let possible = match outcome {
        Some(left) => left.entails(premise),
        None => !premise.keep(domain).is_empty(),
    };
    possible && !concluded
}

/// The domains whose solutions meet the premises and break the conclusion.
fn counterexamples(
    case: &Case,
    universe: &Domains,
    because: &[Literal],
    then: Option<Literal>,
) -> Domains {
    let mut domains = universe.clone();
    because.iter().for_each(|&premise| domains.apply(premise));
    if let Some(conclusion) = then {
        domains[conclusion.var] = conclusion.reject(&domains[conclusion.var]);
    }
    join(case, &mut domains);
    domains
}

/// Makes the domains smaller, keeping a solution if there is one.
fn reduce(constraint: &Constraint, domains: &mut Domains) {
    if constraint.measure.has_cost() && constraint.relation != Relation::AtLeast {
        domains.cost = domains.cost.within(0, i64::MAX);
    }
    constraint.confine(domains);
    let x = &mut domains.x;
    match constraint.measure {
        Measure::Predicate => {}
        Measure::Balance => {
            let kept = representatives(x);
            x.iter_mut().for_each(|domain| *domain = domain.intersect(&kept));
        }
        Measure::BalanceStar => {
            let over = Domain::from_values(constraint.over.iter().copied());
            x.iter_mut().for_each(|domain| *domain = domain.intersect(&over));
        }
        measure => {
            if measure == Measure::Gini {
                x.iter_mut().for_each(|domain| *domain = domain.within(0, MAX_VALUE));
            }
            // No value can be further from its other bound than the sum has room for.
            let rise = domains.sum.hi().saturating_sub(x.iter().map(Domain::lo).sum());
            let fall = domains.sum.lo().saturating_sub(x.iter().map(Domain::hi).sum());
            for domain in x {
                *domain = domain
                    .within(domain.hi().saturating_add(fall), domain.lo().saturating_add(rise));
            }
        }
    }
}

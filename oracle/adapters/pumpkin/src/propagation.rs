//! Pumpkin's propagation engine as a [`Subject`], with its explanations and its backtracking.

use crate::Setup;
use crate::model::Model;
use equipoise_oracle::{
    Answer, Case, Domain, Domains, Explanation, Fault, Literal, Op, Subject, Var,
};
use pumpkin_core::predicates::{Predicate, PredicateType};
use pumpkin_core::propagation::ReadDomains;
use pumpkin_core::state::{Conflict, CurrentNogood, State};
use pumpkin_core::variables::DomainId;
use std::collections::HashSet;

const OPS: [(Op, PredicateType); 4] = [
    (Op::Ge, PredicateType::LowerBound),
    (Op::Le, PredicateType::UpperBound),
    (Op::Eq, PredicateType::Equal),
    (Op::Ne, PredicateType::NotEqual),
];

/// Posts a case on its root, decides its domains one level down, and propagates without search.
pub struct Propagation {
    setup: Setup,
    state: State,
    x: Vec<DomainId>,
    root: Vec<Domain>,
}

impl Propagation {
    /// The engine under these options.
    pub fn new(setup: Setup) -> Self {
        Propagation { setup, state: State::default(), x: Vec::new(), root: Vec::new() }
    }

    fn holes(&mut self, id: DomainId) -> Vec<i64> {
        self.state.get_domains().get_holes(&id).map(i64::from).collect()
    }

    fn domain(&mut self, id: DomainId) -> Domain {
        let (lo, hi) = (self.state.lower_bound(id), self.state.upper_bound(id));
        Domain::range(lo.into(), hi.into()).minus(&Domain::from_values(self.holes(id)))
    }

    /// `None` for a variable that the case lacks: a constant, or the choice of a table's row.
    fn literal(&self, predicate: Predicate) -> Option<Literal> {
        let var = Var::X(self.x.iter().position(|&id| id == predicate.get_domain())?);
        let (op, _) = OPS.into_iter().find(|op| op.1 == predicate.get_predicate_type())?;
        Some(Literal { var, op, value: predicate.get_right_hand_side().into() })
    }

    /// A premise on a variable that the case lacks is replaced by its own reason.
    fn premises(&mut self, mut reason: Vec<Predicate>) -> Vec<Literal> {
        let (mut premises, mut seen) = (Vec::new(), HashSet::new());
        while let Some(premise) = reason.pop() {
            match self.literal(premise) {
                _ if !seen.insert(premise) => {}
                Some(literal) => premises.push(literal),
                None => reason.extend(self.reason(premise)),
            }
        }
        premises
    }

    fn reason(&mut self, predicate: Predicate) -> Vec<Predicate> {
        let mut reason = Vec::new();
        self.state.get_propagation_reason(predicate, &mut reason, CurrentNogood::empty());
        reason
    }

    /// Values in `lo..=hi`, among them each at which a bound of the variable has been.
    fn stops(&self, id: DomainId, lo: i64, hi: i64) -> Vec<i64> {
        let since = |value| {
            [PredicateType::LowerBound, PredicateType::UpperBound]
                .map(|kind| self.state.trail_position(predicate(id, kind, value)))
        };
        if hi - lo <= 1 || since(lo) == since(hi) {
            return vec![lo, hi];
        }
        let middle = lo.midpoint(hi);
        [self.stops(id, lo, middle), self.stops(id, middle, hi)].concat()
    }

    /// What was propagated beyond `known`, in order. The trail itself is private, so this asks
    /// about every predicate that could be on it.
    fn trail(&mut self, known: &Domains) -> Vec<Predicate> {
        let mut trail = Vec::new();
        for (id, domain) in self.x.clone().into_iter().zip(self.root.clone()) {
            let values = [self.stops(id, domain.lo(), domain.hi()), self.holes(id)].concat();
            let candidates = values.into_iter().flat_map(|v| OPS.map(|op| predicate(id, op.1, v)));
            trail.extend(candidates.filter(|&candidate| {
                self.literal(candidate).is_some_and(|literal| !known.entails(literal))
                    && self.state.is_on_trail(candidate)
            }));
        }
        trail.sort_by_key(|&predicate| self.state.trail_position(predicate));
        trail.dedup();
        trail
    }

    /// Posts what `domains` lack as decisions. False if propagation has already ruled one out.
    fn decide(&mut self, domains: &Domains) -> bool {
        self.x.iter().zip(&domains.x).all(|(&id, domain)| {
            let holes = domain.hull().minus(domain);
            let bounds = [
                (PredicateType::LowerBound, domain.lo()),
                (PredicateType::UpperBound, domain.hi()),
            ];
            let gaps = holes.values().map(|value| (PredicateType::NotEqual, value));
            bounds.into_iter().chain(gaps).all(|(kind, value)| {
                let decision = predicate(id, kind, value);
                self.state.truth_value(decision) != Some(false) && self.state.post(decision).is_ok()
            })
        })
    }

    /// Reads the outcome of a propagation, and every reason behind it.
    fn answer(&mut self, known: &Domains, outcome: Result<(), Option<Conflict>>) -> Answer {
        let (mut explanations, mut left) = (Vec::new(), known.clone());
        for predicate in self.trail(known) {
            let reason = self.reason(predicate);
            let (because, then) = (self.premises(reason), self.literal(predicate));
            explanations.push(Explanation { because, then });
            then.into_iter().for_each(|conclusion| left.apply(conclusion));
            // What was propagated at the root can contradict the case.
            if left.any_empty() {
                return Answer::fail().with_explanations(explanations);
            }
        }
        let reason = match outcome {
            Ok(()) => {
                let left = Domains::new(self.x.clone().into_iter().map(|id| self.domain(id)));
                return Answer::narrowed(left).with_explanations(explanations);
            }
            Err(None) => return Answer::fail().with_explanations(explanations),
            Err(Some(Conflict::Propagator(conflict))) => conflict.conjunction.into_iter().collect(),
            Err(Some(Conflict::EmptyDomain(conflict))) => {
                let mut reason = vec![!conflict.trigger_predicate];
                conflict.get_reason(&mut self.state, &mut reason, CurrentNogood::empty());
                reason
            }
        };
        explanations.push(Explanation { because: self.premises(reason), then: None });
        Answer::fail().with_explanations(explanations)
    }

    fn propagate(&mut self) -> Result<(), Option<Conflict>> {
        self.state.propagate_to_fixed_point().map_err(Some)
    }
}

impl Subject for Propagation {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        let root = case.root.as_ref().unwrap_or(&case.domains);
        let Some(Model { mut solver, x, .. }) = Model::new(case, root, self.setup) else {
            return Ok(Answer::unsupported());
        };
        if solver.is_inconsistent() {
            let at_the_root = Explanation { because: Vec::new(), then: None };
            return Ok(Answer::fail().with_explanations(vec![at_the_root]));
        }
        let mut brancher = solver.default_brancher();
        #[expect(deprecated, reason = "Pumpkin keeps this way to a solver's state for tests")]
        let context = solver.conflict_analysis_context(&mut brancher);
        (self.state, self.x, self.root) = (context.get_state().clone(), x, root.x.clone());
        if let failure @ Err(_) = self.propagate() {
            return Ok(self.answer(&case.domains, failure));
        }
        self.push();
        self.narrow(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let outcome = if self.decide(&case.domains) { self.propagate() } else { Err(None) };
        Ok(self.answer(&case.domains, outcome))
    }

    fn push(&mut self) {
        self.state.new_checkpoint();
    }

    fn pop(&mut self) {
        self.state.restore_to(self.state.get_checkpoint() - 1);
    }
}

fn predicate(id: DomainId, kind: PredicateType, value: i64) -> Predicate {
    Predicate::new(id, kind, value.try_into().expect("the root fits 32 bits"))
}

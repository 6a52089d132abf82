//! Any Pumpkin propagator as a [`Subject`], with its explanations and its backtracking.

use equipoise_oracle::{
    Answer, Case, Domain, Domains, Explanation, Fault, Literal, Op, Subject, Var,
};
use pumpkin_core::predicates::{Predicate, PredicateType};
use pumpkin_core::state::{Conflict, CurrentNogood, State};
use pumpkin_core::variables::DomainId;

const OPS: [(Op, PredicateType); 4] = [
    (Op::Ge, PredicateType::LowerBound),
    (Op::Le, PredicateType::UpperBound),
    (Op::Eq, PredicateType::Equal),
    (Op::Ne, PredicateType::NotEqual),
];

/// A domain wider than this is read by its bounds, not value by value.
const NARROW: u128 = 1000;

/// Adds a propagator on these variables, or returns `false` if it does not take them.
pub type Post = fn(&mut State, &[DomainId]) -> bool;

/// Pumpkin's propagation engine with one propagator in it. Values must fit `i32`.
pub struct Pumpkin {
    post: Post,
    state: State,
    x: Vec<DomainId>,
}

impl Pumpkin {
    /// The engine for the propagator that `post` adds.
    pub fn new(post: Post) -> Self {
        Pumpkin { post, state: State::default(), x: Vec::new() }
    }

    fn variable(&mut self, domain: &Domain) -> DomainId {
        if domain.has_holes() {
            self.state.new_sparse_variable(domain.values().map(to_i32).collect(), None)
        } else {
            self.state.new_interval_variable(to_i32(domain.lo()), to_i32(domain.hi()), None)
        }
    }

    fn domain(&self, id: DomainId) -> Domain {
        let hull =
            Domain::range(self.state.lower_bound(id).into(), self.state.upper_bound(id).into());
        if hull.size() > NARROW {
            return hull;
        }
        Domain::from_values(hull.values().filter(|&value| self.state.contains(id, to_i32(value))))
    }

    /// The same statement about every position that holds the variable.
    fn literals(&self, predicate: Predicate) -> impl Iterator<Item = Literal> + '_ {
        let ops = OPS.into_iter().filter(move |op| op.1 == predicate.get_predicate_type());
        let value = predicate.get_right_hand_side().into();
        ops.flat_map(move |(op, _)| {
            let positions = (0..self.x.len()).filter(move |&i| self.x[i] == predicate.get_domain());
            positions.map(move |i| Literal { var: Var::X(i), op, value })
        })
    }

    fn premises(&self, reason: &[Predicate]) -> Vec<Literal> {
        reason.iter().flat_map(|&premise| self.literals(premise)).collect()
    }

    /// Values in `lo..=hi`, among them each at which a bound of the variable has been.
    fn stops(&self, id: DomainId, lo: i64, hi: i64) -> Vec<i64> {
        let since = |value| {
            [PredicateType::LowerBound, PredicateType::UpperBound]
                .map(|kind| self.state.trail_position(Predicate::new(id, kind, to_i32(value))))
        };
        if Domain::range(lo, hi).size() <= NARROW {
            (lo..=hi).collect()
        } else if since(lo) == since(hi) {
            vec![lo, hi]
        } else {
            let middle = lo.midpoint(hi);
            [self.stops(id, lo, middle), self.stops(id, middle, hi)].concat()
        }
    }

    /// What was propagated since `before`, in order. The trail itself is private, so this asks
    /// about every predicate that could be on it.
    fn trail(&self, before: &Domains) -> Vec<Predicate> {
        let mut trail = Vec::new();
        for (&id, domain) in self.x.iter().zip(&before.x) {
            let values = self.stops(id, domain.lo(), domain.hi());
            for (value, (_, kind)) in values.into_iter().flat_map(|v| OPS.map(|op| (v, op))) {
                let predicate = Predicate::new(id, kind, to_i32(value));
                let is_new = self.literals(predicate).any(|literal| !before.entails(literal));
                if is_new && self.state.is_on_trail(predicate) {
                    trail.push(predicate);
                }
            }
        }
        trail.sort_by_key(|&predicate| self.state.trail_position(predicate));
        trail.dedup();
        trail
    }

    fn propagate(&mut self, before: &Domains) -> Answer {
        let result = self.state.propagate_to_fixed_point();
        let mut explanations = Vec::new();
        for predicate in self.trail(before) {
            let mut reason = Vec::new();
            self.state.get_propagation_reason(predicate, &mut reason, CurrentNogood::empty());
            let because = self.premises(&reason);
            let explain = |then| Explanation { because: because.clone(), then: Some(then) };
            explanations.extend(self.literals(predicate).map(explain));
        }
        let Err(conflict) = result else {
            let after = Domains::new(self.x.iter().map(|&id| self.domain(id)));
            return Answer::narrowed(after).with_explanations(explanations);
        };
        let reason: Vec<_> = match conflict {
            Conflict::Propagator(conflict) => conflict.conjunction.into_iter().collect(),
            Conflict::EmptyDomain(conflict) => {
                let mut reason = vec![!conflict.trigger_predicate];
                conflict.get_reason(&mut self.state, &mut reason, CurrentNogood::empty());
                reason
            }
        };
        explanations.push(Explanation { because: self.premises(&reason), then: None });
        Answer::fail().with_explanations(explanations)
    }
}

impl Subject for Pumpkin {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.state = State::default();
        self.x = case.domains.x.iter().map(|domain| self.variable(domain)).collect();
        for &(first, second) in &case.same {
            self.x[second] = self.x[first];
        }
        let posted = (self.post)(&mut self.state, &self.x);
        Ok(if posted { self.propagate(&case.domains) } else { Answer::unsupported() })
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        for (&id, domain) in self.x.iter().zip(&case.domains.x) {
            let holes = domain.hull().minus(domain);
            let bounds = [
                (PredicateType::LowerBound, domain.lo()),
                (PredicateType::UpperBound, domain.hi()),
            ];
            let gaps = holes.values().map(|value| (PredicateType::NotEqual, value));
            for (kind, value) in bounds.into_iter().chain(gaps) {
                let decision = Predicate::new(id, kind, to_i32(value));
                self.state.post(decision).expect("a dive stays within the current domains");
            }
        }
        Ok(self.propagate(&case.domains))
    }

    fn push(&mut self) {
        self.state.new_checkpoint();
    }

    fn pop(&mut self) {
        self.state.restore_to(self.state.get_checkpoint() - 1);
    }
}

fn to_i32(value: i64) -> i32 {
    value.try_into().expect("the generator keeps values within 32 bits")
}

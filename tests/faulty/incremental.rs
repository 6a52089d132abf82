//! x₀ ≥ x₁ + … + xₙ, given as a predicate, with state that backtracking has to restore.
//! Every mutant is right on a fresh case, so only a dive can catch it.

use Mutation::*;
use equipoise_oracle::{Answer, Case, Check, Constraint, Fault, Report, Strength, Subject};

mutations! {
    /// The running sum is saved, but not the bounds that it was last updated from.
    bounds_not_restored: BoundsNotRestored => Weak,
    /// The running sum is not restored.
    sum_not_restored: SumNotRestored => LostSolution,
    /// Once entailed, the propagator stays switched off.
    entailment_not_restored: EntailmentNotRestored => Weak,
    /// A conflict returns before the buffer of pending changes is cleared.
    stale_after_a_conflict: StaleAfterConflict => LostSolution,
}

fn check(mutation: Mutation) -> Report {
    Check::new(Constraint::predicate("capacity", 1..=7, |x| x[0] >= x[1..].iter().sum()))
        .claim(Strength::Domain)
        .run_with(|| Capacity { mutation, state: State::default(), saved: vec![], pending: 0 })
}

#[derive(Clone, Default)]
struct State {
    /// The lower bound of each load when it was last seen.
    seen: Vec<i64>,
    /// The sum of `seen`.
    least: i64,
    entailed: bool,
}

struct Capacity {
    mutation: Mutation,
    state: State,
    saved: Vec<State>,
    /// How far the lower bounds have risen in this call.
    pending: i64,
}

impl Subject for Capacity {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.state = State { seen: vec![0; case.domains.x.len() - 1], least: 0, entailed: false };
        (self.saved, self.pending) = (Vec::new(), 0);
        self.narrow(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let (mut domains, state) = (case.domains.clone(), &mut self.state);
        if state.entailed {
            return Ok(Answer::narrowed(domains));
        }
        let (capacity, loads) = domains.x.split_first_mut().expect("the arity starts at 1");
        for (seen, load) in state.seen.iter_mut().zip(&*loads) {
            self.pending += load.lo() - std::mem::replace(seen, load.lo());
        }
        state.least += self.pending;
        let slack = capacity.hi() - state.least;
        if slack >= 0 || self.mutation != StaleAfterConflict {
            self.pending = 0;
        }
        if slack < 0 {
            return Ok(Answer::fail());
        }
        *capacity = capacity.within(state.least, i64::MAX);
        loads.iter_mut().for_each(|load| *load = load.within(i64::MIN, load.lo() + slack));
        state.entailed = capacity.lo() >= loads.iter().map(|load| load.hi()).sum();
        Ok(Answer::narrowed(domains))
    }

    fn push(&mut self) {
        self.saved.push(self.state.clone());
    }

    fn pop(&mut self) {
        let saved = self.saved.pop().expect("a pop follows a push");
        let left = std::mem::replace(&mut self.state, saved);
        match self.mutation {
            BoundsNotRestored => self.state.seen = left.seen,
            SumNotRestored => self.state.least = left.least,
            EntailmentNotRestored => self.state.entailed = left.entailed,
            _ => {}
        }
    }
}

//! One face for the numeric propagators and those of the balance family.

use crate::store::Store;
use equipoise::balance::{self, Domains};
use equipoise::{Algorithm, Constraint, Error, Interval, Literal, Outcome, Propagator, Var};

/// A constraint without its variables.
#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub constraint: Constraint,
    pub algorithm: Algorithm,
    /// Sorted, without repeats.
    pub over: Vec<i64>,
    pub weights: Option<Vec<i64>>,
}

/// The values that a variable of `x` has before search; `None` where only its bounds are followed.
pub(crate) type Values = Option<Vec<i64>>;

#[derive(Clone, Debug)]
pub(crate) enum Filter {
    Numeric(Box<Propagator>),
    Balance { propagator: Box<balance::Propagator>, values: Vec<Values>, domains: Domains },
}

impl Filter {
    pub fn new(spec: &Spec) -> Result<Filter, Error> {
        let Spec { constraint, algorithm, ref over, ref weights } = *spec;
        if constraint.measure.is_numeric() {
            return Ok(Filter::Numeric(Propagator::with_algorithm(constraint, algorithm)?.into()));
        }
        let mut propagator = balance::Propagator::with_algorithm(constraint, over, algorithm)?;
        if let Some(weights) = weights {
            propagator = propagator.with_weights(weights)?;
        }
        let propagator = Box::new(propagator);
        Ok(Filter::Balance { propagator, values: Vec::new(), domains: Domains::new() })
    }

    /// The same for a search that starts from `root`, of which explanations need say nothing.
    pub fn rooted(self, root: &Store, values: &[Values]) -> Filter {
        let Filter::Balance { propagator, mut domains, .. } = self else { return self };
        load(&mut domains, root, values);
        let propagator = Box::new(propagator.with_root(&domains));
        Filter::Balance { propagator, values: values.to_vec(), domains }
    }

    /// Replaces `prunings` with those of `store`. False on failure.
    pub fn narrow(&mut self, store: &Store, prunings: &mut Vec<Literal>) -> bool {
        prunings.clear();
        let outcome = match self {
            Filter::Numeric(propagator) => {
                let before = store.bounds();
                narrowed(propagator.propagate(before)).map(|a| prunings.extend(a.changes(before)))
            }
            Filter::Balance { propagator, values, domains } => {
                load(domains, store, values);
                narrowed(propagator.propagate(domains)).map(|after| {
                    // Holes in the cost are not followed, and weights can leave thousands.
                    let cost = after.cost();
                    let (lo, hi) = (cost[0].lo, cost[cost.len() - 1].hi);
                    prunings.extend((lo > store.cost.lo).then(|| Var::Cost.at_least(lo)));
                    prunings.extend((hi < store.cost.hi).then(|| Var::Cost.at_most(hi)));
                    domains.set_cost(cost.iter().copied());
                    prunings.extend(after.changes(domains));
                })
            }
        };
        outcome.is_some()
    }

    pub fn explain(
        &mut self,
        store: &Store,
        conclusion: Option<Literal>,
        premises: &mut Vec<Literal>,
    ) -> Result<(), Error> {
        match self {
            Filter::Numeric(propagator) => propagator.explain(store.bounds(), conclusion, premises),
            Filter::Balance { propagator, values, domains } => {
                load(domains, store, values);
                propagator.explain(domains, conclusion, premises)
            }
        }
    }

    /// Whether `store` is within the limits. Every narrower store then is.
    pub fn validate(&mut self, store: &Store) -> Result<(), Error> {
        match self {
            Filter::Numeric(propagator) => propagator.propagate(store.bounds()).map(drop),
            Filter::Balance { propagator, values, domains } => {
                load(domains, store, values);
                propagator.propagate(domains).map(drop)
            }
        }
    }
}

fn narrowed<T>(answer: Result<Outcome<T>, Error>) -> Option<T> {
    answer.expect("the domains were validated when the constraint was posted").narrowed()
}

fn load(domains: &mut Domains, store: &Store, values: &[Values]) {
    domains.clear();
    for index in 0..store.lo.len() {
        let var = Var::X(index);
        match values.get(index) {
            Some(Some(values)) => {
                let Interval { lo, hi } = store.get(var);
                // The bounds stand in any case, so that no domain is empty.
                let inner = values.iter().copied().filter(|&v| lo < v && v < hi);
                let mut holes = store.holes_of(var).peekable();
                let inner = inner.filter(|&value| {
                    while holes.next_if(|&hole| hole < value).is_some() {}
                    holes.peek() != Some(&value)
                });
                domains.push_values([lo].into_iter().chain(inner).chain((lo < hi).then_some(hi)));
            }
            _ => {
                domains.push([store.get(var)]);
            }
        }
    }
    domains.set_cost([store.cost]);
}

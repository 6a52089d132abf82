//! `balance_star` under `at_most`: the cost is bounded by counting sure and possible occurrences.

use Mutation::*;
use equipoise_oracle::{Answer, Case, Check, Domain, Measure, Report, Var};

mutations! {
    /// Zero stands for "not fixed yet", so its occurrences are never counted as sure.
    value_zero_ignored: ZeroIgnored => FalseSolution,
    /// A value given twice in `over` counts as two values.
    repeated_value: RepeatedValue => LostSolution,
    /// Values that nothing can take are left out, as they are in `balance`.
    unused_values_ignored: UnusedIgnored => FalseSolution,
    /// `x` is kept within the bounds of `over`, not within the set.
    over_read_as_an_interval: OverAsInterval => FalseSolution,
    /// "The balance is not 1 when the values divide the variables" (Bessiere et al. 2014,
    /// constraint 4.5) is applied to a cost that only bounds the balance.
    implied_constraint_on_the_cost: ImpliedOnCost => LostSolution,
}

fn check(mutation: Mutation) -> Report {
    Check::new(Measure::BalanceStar).run(|case: &Case| propagate(case, mutation))
}

fn propagate(case: &Case, mutation: Mutation) -> Answer {
    let (mut domains, mut over) = (case.domains.clone(), case.constraint.over.clone());
    let mut allowed = Domain::from_values(over.iter().copied());
    if mutation != RepeatedValue {
        over = allowed.values().collect();
    }
    if mutation == OverAsInterval {
        allowed = allowed.hull();
    }
    domains.x.iter_mut().for_each(|domain| *domain = domain.intersect(&allowed));

    let count = |holds: &dyn Fn(&Domain) -> bool| domains.x.iter().filter(|d| holds(d)).count();
    let sure = over.iter().filter(|&&value| value != 0 || mutation != ZeroIgnored);
    let most = sure.map(|&value| count(&|domain| *domain == Domain::fixed(value))).max();
    let possible = over.iter().map(|&value| count(&|domain| domain.contains(value)));
    let fewest = possible.filter(|&count| count > 0 || mutation != UnusedIgnored).min();
    let least = most.unwrap_or(0).saturating_sub(fewest.unwrap_or(0));
    domains.apply(Var::Cost.at_least(least as i64));

    if !domains.x.len().is_multiple_of(over.len()) {
        domains.apply(Var::Cost.at_least(1));
    } else if mutation == ImpliedOnCost {
        domains.apply(Var::Cost.differs_from(1));
    }
    Answer::narrowed(domains)
}

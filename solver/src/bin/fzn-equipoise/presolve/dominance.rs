//! Dropping solutions that differ from another only in a variable that could as well move one way.

use crate::flat::{Comparison, Constraint, Domain, Kind, LIMIT, Model, Term, Var, When, ceil_div};
use equipoise::Relation;

/// Turns `b -> x in set` into `b <-> x in set` where nothing else is the worse for a true `b`. That
/// loses solutions, but none that differ in the `printed` variables. Says whether there was one.
///
/// MiniZinc writes `count(x, 3) >= 2` with Booleans that only imply `x[i] = 3`. That hides that the
/// count depends on `x` alone, and gives the search a needless choice.
pub fn complete_halves(model: &mut Model, printed: &[Var]) -> bool {
    // For each variable, whether rising can do harm, and whether falling can.
    let mut harms = vec![[false; 2]; model.variables().len()];
    let mut note = |term: Term, rising: bool, falling: bool| {
        if let Some(var) = term.var() {
            let [up, down] = &mut harms[var.index()];
            let (a, b) = if term.scale() > 0 { (rising, falling) } else { (falling, rising) };
            (*up, *down) = (*up || a, *down || b);
        }
    };
    let mut halves = Vec::new();
    for (index, Constraint { kind, when }) in model.constraints.iter().enumerate() {
        match (kind, *when) {
            (Kind::Member(..), When::If(condition)) => halves.push((index, condition)),
            (_, When::If(condition)) => note(condition, true, false),
            (_, When::Iff(condition)) => note(condition, true, true),
            (_, When::Always) => {}
        }
        match (kind, when) {
            (Kind::Any(x), When::Always | When::If(_)) => {
                x.iter().for_each(|&x| note(x, false, true))
            }
            (Kind::Linear(row), When::Always | When::If(_))
                if row.comparison == Comparison::AtMost =>
            {
                row.sum().for_each(|(factor, x)| note(x, factor > 0, factor < 0));
            }
            _ => kind.clone().map_terms(|term| {
                note(term, true, true);
                term
            }),
        }
    }
    let objective = model.objective.and_then(|objective| objective.cost.var());
    for var in printed.iter().copied().chain(objective).chain(model.branched_on()) {
        note(var.into(), true, true);
    }
    let mut conditions = vec![0; harms.len()];
    halves.iter().filter_map(|half| half.1.var()).for_each(|var| conditions[var.index()] += 1);
    halves.retain(|(_, b)| {
        b.var().is_some_and(|var| {
            conditions[var.index()] == 1 && !harms[var.index()][usize::from(b.scale() < 0)]
        })
    });
    halves.iter().for_each(|&(index, b)| model.constraints[index].when = When::Iff(b));
    !halves.is_empty()
}

/// Bounds an objective that only has to be at least this and that, by the most that those can be.
pub fn cap_objective(model: &mut Model) -> Option<()> {
    let cost = model.objective?.cost;
    let var =
        cost.var().filter(|&var| model.is_open(var) && model.domain(var).ranges().len() == 1)?;
    let mut most = Some(model.bounds(cost).0).filter(|least| least.abs() < LIMIT)? + 1;
    for constraint in model.constraints.iter().filter(|c| c.variables().contains(&var)) {
        let needed = match &constraint.kind {
            Kind::Linear(row)
                if row.comparison == Comparison::AtMost
                    && !matches!(constraint.when, When::Iff(_)) =>
            {
                let factor = row.factor(var) * i128::from(cost.scale());
                let mut others = row.sum().filter(|(_, x)| x.var() != Some(var));
                let rest = others.try_fold(-row.constant, |sum, (a, x)| {
                    let (lo, hi) = model.bounds(x);
                    (model.magnitude(x) <= LIMIT).then(|| sum + (a * lo).max(a * hi))
                });
                if factor < 0 { ceil_div(rest?, -factor) } else { most }
            }
            Kind::Measured(measured)
                if measured.constraint.relation == Relation::AtMost
                    && measured.cost == cost
                    && measured.x.iter().chain(&measured.sum).all(|x| x.var() != Some(var)) =>
            {
                measured.ceiling(model)
            }
            _ => return None,
        };
        most = most.max(needed);
    }
    let within = Domain::between(-LIMIT, most).preimage(cost);
    (most <= LIMIT && cost.offset() == 0 && cost.scale().abs() == 1)
        .then(|| model.set_domain(var, model.domain(var).intersection(&within)))
}

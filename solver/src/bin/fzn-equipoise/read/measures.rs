//! The balancing constraints as FlatZinc predicates. `mznlib/equipoise.mzn` declares them.

use super::Type::Int;
use super::arguments::Arguments;
use crate::flat::{Comparison, Kind, Linear, Measured, Model};
use equipoise::{Algorithm, Constraint, Measure, Relation};

/// The most values that `balance_star` may range over.
const MAX_VALUES: u128 = 1_000_000;

/// The measure of a predicate, if it is one of ours.
pub fn named(predicate: &str) -> Option<Measure> {
    Measure::from_name(predicate.strip_prefix("fzn_equipoise_")?)
}

pub fn post(model: &mut Model, measure: Measure, arguments: Arguments) -> Result<(), String> {
    let middle: &[&str] = match measure {
        Measure::Spread | Measure::Gini => &["scale, ", "sum, "],
        Measure::Balance => &[],
        Measure::BalanceStar => &["a set of at most 1000000 values, ", "weights, "],
        _ => &["sum, "],
    };
    let usage = || format!("{} takes x, {}-1 or 0 or 1, and cost", arguments.name, middle.concat());
    let last = middle.len() + 2;
    let relation = match arguments.count(last + 1).and_then(|all| all.constant(last - 1)) {
        Ok(-1) => Relation::AtMost,
        Ok(0) => Relation::Equal,
        Ok(1) => Relation::AtLeast,
        _ => return Err(usage()),
    };
    let mut measured = Measured {
        constraint: Constraint::new(measure).with_relation(relation),
        algorithm: Algorithm::Strongest,
        x: arguments.terms(0, Int)?,
        sum: measure.is_numeric().then(|| arguments.term(last - 2, Int)).transpose()?,
        cost: arguments.term(last, Int)?,
        over: Vec::new(),
        weights: None,
    };
    if matches!(measure, Measure::Spread | Measure::Gini) {
        measured.constraint = measured.constraint.with_scale(arguments.constant(1)?);
    }
    if measure == Measure::BalanceStar {
        let (over, weights) = (arguments.set(1)?, arguments.constants(2)?);
        if over.size() > MAX_VALUES {
            return Err(usage());
        }
        arguments.demand(weights.len() == measured.x.len(), "its arrays differ in length")?;
        measured.over = over.values().collect();
        measured.weights = weights.iter().any(|&weight| weight != 1).then_some(weights);
    }
    measured.rule().map_err(|error| format!("{measure}: {error}"))?;

    if let Some(sum) = measured.sum {
        let terms = measured.x.iter().map(|&x| (1, x)).chain([(-1, sum)]);
        model.require(Linear::new(terms, Comparison::Equal, 0));
    }
    model.require(Kind::Measured(measured.into()));
    Ok(())
}

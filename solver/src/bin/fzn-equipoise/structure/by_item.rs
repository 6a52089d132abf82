//! Bounding a total by what each item adds, wherever it goes.
//!
//! Say that goods are worth more to some people than to others, and that the total has a floor. The
//! loads' upper bounds count a good once for each person who could have it, and so tell little. The
//! row `total <= the worth of good 1 to its owner + ...` counts it once.
//!
//! In a fair solution the loads are near each other, which is dear for those to whom everything is
//! worth little. A second such row, in which their loads weigh more, shows that. Any weights give a
//! true row. They are adjusted until giving each item to its highest weighted bid is about even.

use super::{Atom, Definitions, Form};
use crate::flat::{Comparison, Domain, Kind, Linear, Measured, Model, Term, Var};
use std::collections::BTreeMap;

/// The greatest weight in a row, and the weight that each load starts with.
const HEAVIEST: i128 = 32;
const UNIT: i128 = 1 << 20;
/// The weights are adjusted so many times, or until so many terms have been read.
const STEPS: usize = 200;
const MAX_WORK: usize = 2_000_000;

/// Adds the rows for a measure whose sum has a floor, or with `sign` -1 a ceiling.
pub fn add(
    model: &mut Model,
    definitions: &Definitions,
    measured: &Measured,
    sign: i128,
) -> Option<()> {
    let expand = |sum: Vec<(i128, Term)>| definitions.expand(model, sum, |_| false);
    let forms: Option<Vec<Form>> = measured.x.iter().map(|&x| expand(vec![(sign, x)])).collect();
    let weights = even_weights(model, &forms?);
    let weighted = || weights.iter().zip(&measured.x).map(|(weight, &x)| (sign * weight, x));
    let is_uneven = weights.iter().any(|&weight| 8 * weight < 7 * HEAVIEST);
    let second = expand(weighted().collect()).filter(|_| is_uneven);
    let total = vec![(sign, measured.sum?)];
    let first = expand(total.clone())?;
    add_row(model, total, &first)?;
    second.and_then(|form| add_row(model, weighted().collect(), &form));
    Some(())
}

/// Requires that `sum` is at most its form. `None` if no item has a choice of amounts.
fn add_row(model: &mut Model, mut sum: Vec<(i128, Term)>, form: &Form) -> Option<()> {
    let mut amounts: BTreeMap<Var, BTreeMap<i64, i64>> = BTreeMap::new();
    for &(atom, factor) in &form.terms {
        match atom {
            Atom::Value(var) => sum.push((-factor, var.into())),
            Atom::Takes(var, value) => {
                amounts.entry(var).or_default().insert(value, factor as i64);
            }
        }
    }
    let is_listed = |(&var, own): (&Var, &BTreeMap<_, _>)| {
        model.domain(var).size() <= 16 + 2 * own.len() as u128
    };
    if !amounts.iter().all(is_listed) || amounts.values().all(|own| own.len() < 2) {
        return None;
    }
    for (var, own) in amounts {
        let row = |value| [value, own.get(&value).copied().unwrap_or(0)];
        let rows: Vec<[i64; 2]> = model.domain(var).values().map(row).collect();
        let amount = model.variable(Domain::from_values(rows.iter().map(|row| row[1])));
        model.require(Kind::Table { x: vec![var.into(), amount], rows: rows.concat().into() });
        sum.push((-1, amount));
    }
    model.require(Linear::new(sum, Comparison::AtMost, form.constant));
    Some(())
}

/// Weights up to [`HEAVIEST`] under which the greatest weighted mean of `loads` is low.
pub fn even_weights(model: &Model, loads: &[Form]) -> Vec<i128> {
    // For each item and value, what it adds to which load.
    let mut items: BTreeMap<Var, BTreeMap<i128, Vec<(usize, i128)>>> = BTreeMap::new();
    for (load, form) in loads.iter().enumerate() {
        for &(atom, factor) in &form.terms {
            let mut offer = |var, value, amount| {
                items.entry(var).or_default().entry(value).or_default().push((load, amount));
            };
            match (atom, atom.bounds(model)) {
                (Atom::Takes(var, value), _) => offer(var, value.into(), factor),
                (Atom::Value(var), (lo, hi)) => {
                    [lo, hi].into_iter().for_each(|v| offer(var, v, factor * v))
                }
            }
        }
    }
    let items: Vec<Vec<_>> = items.into_values().map(|bids| bids.into_values().collect()).collect();
    let length: usize = loads.iter().map(|form| form.terms.len()).sum();
    let (n, mut weights) = (loads.len() as i128, vec![UNIT; loads.len()]);
    let mut best = (i128::MAX, weights.clone());
    for step in 0..STEPS.min(MAX_WORK / length.max(1)) as i128 {
        let mut level: Vec<i128> = loads.iter().map(|form| form.constant).collect();
        for bids in &items {
            let worth =
                |bid: &&Vec<(usize, i128)>| bid.iter().map(|&(l, a)| weights[l] * a).sum::<i128>();
            bids.iter().max_by_key(worth).into_iter().flatten().for_each(|&(l, a)| level[l] += a);
        }
        let weighted: i128 = weights.iter().zip(&level).map(|(weight, level)| weight * level).sum();
        best = best.min((weighted / weights.iter().sum::<i128>(), weights.clone()));
        let mean = level.iter().sum::<i128>() / n;
        let scale =
            level.iter().map(|level| (level - mean).abs()).fold(mean.abs().max(1), i128::max);
        for (weight, level) in weights.iter_mut().zip(level) {
            *weight = (*weight + *weight * (mean - level) / scale / (3 + step))
                .clamp(UNIT >> 6, UNIT << 2);
        }
    }
    let most = best.1.iter().copied().max().unwrap_or(UNIT);
    best.1.iter().map(|weight| (HEAVIEST * weight + most / 2) / most).collect()
}

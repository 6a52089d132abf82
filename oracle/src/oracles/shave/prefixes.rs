//! Dynamic programming over the prefixes of `x`.
//!
//! A prefix is summed up by its partial sum, a *memory* and a *total*, chosen so that the measure
//! of any completion depends on nothing else, and never falls as the total grows. Of the prefixes
//! with the same partial sum and memory, `at_most` therefore needs only the least total, `at_least`
//! the greatest, and `equal` one of each total.

use super::{Visit, judging_steps};
use crate::oracles::candidates::all_values;
use crate::{Budget, Constraint, Domain, Domains, Measure, Relation, Undecided};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::ControlFlow;

/// The most prefixes that may be held at once, whatever the budget: some hundreds of megabytes.
const MAX_PREFIXES: u128 = 4_000_000;

/// Visits one `x` for each way of summing up the whole of it.
pub(super) fn candidates(
    constraint: &Constraint,
    domains: &Domains,
    budget: Budget,
    visit: Visit<'_>,
) -> Result<(), Undecided> {
    let n = domains.x.len() as i128;
    let sums: Box<dyn Iterator<Item = Domain>> = if needs_mean(constraint.measure) {
        Box::new(domains.sum.values().map(Domain::fixed))
    } else {
        Box::new([domains.sum.clone()].into_iter())
    };
    for sum in sums {
        let off = |value: i64| (n * i128::from(value) - i128::from(sum.lo())).abs();
        let square = |value: i64| i128::from(value) * i128::from(value);
        let weight = |i: usize| constraint.weights.as_ref().map_or(1, |weights| weights[i]);
        let mut table = Table { constraint, x: &domains.x, sum: &sum, budget, visit };
        let flow = match constraint.measure {
            Measure::Deviation => table.fill((), 0, |_, t, _, v| ((), t + off(v))),
            Measure::MaxDeviation => table.fill((), 0, |_, t, _, v| ((), t.max(off(v)))),
            Measure::OffMean => table.fill((), 0, |_, t, _, v| ((), t + off(v).signum())),
            Measure::Spread => table.fill((), 0, |_, t, _, v| ((), t + square(v))),
            Measure::Range => table.fill(i64::MAX, i128::MIN, |&least, greatest, _, v| {
                (least.min(v), greatest.max(v.into()))
            }),
            // Gini and the balance family depend only on how often each value is taken.
            _ => table.fill(vec![], 0, |tally, _, i, v| (counted(tally, v, weight(i)), 0)),
        };
        if flow?.is_break() {
            break;
        }
    }
    Ok(())
}

/// Whether the totals depend on the whole sum, so that each sum needs a table of its own.
fn needs_mean(measure: Measure) -> bool {
    matches!(measure, Measure::Deviation | Measure::MaxDeviation | Measure::OffMean)
}

/// A sorted list of values and their counts, with `value` counted `weight` times more.
fn counted(tally: &[(i64, i64)], value: i64, weight: i64) -> Vec<(i64, i64)> {
    let mut tally = tally.to_vec();
    match tally.binary_search_by_key(&value, |&(value, _)| value) {
        Ok(at) => tally[at].1 += weight,
        Err(at) => tally.insert(at, (value, weight)),
    }
    tally
}

struct Table<'a> {
    constraint: &'a Constraint,
    x: &'a [Domain],
    sum: &'a Domain,
    budget: Budget,
    visit: Visit<'a>,
}

/// A prefix: its total, its last value, and where the rest of it is in the layer before.
#[derive(Clone, Copy)]
struct Prefix {
    total: i128,
    last: i64,
    rest: usize,
}

impl Table<'_> {
    /// Starts from the empty prefix's memory and total. `extend` takes those of a prefix, and the
    /// position and value of the next variable.
    fn fill<M: Eq + Hash>(
        &mut self,
        memory: M,
        total: i128,
        extend: impl Fn(&M, i128, usize, i64) -> (M, i128),
    ) -> Result<ControlFlow<()>, Undecided> {
        let Constraint { relation, measure, .. } = *self.constraint;
        let mut layers = vec![vec![Prefix { total, last: 0, rest: 0 }]];
        let mut keys = vec![(0, memory, None)];
        for (i, (lo, hi)) in partial_sums(self.x, self.sum).into_iter().enumerate() {
            self.budget.time_left()?;
            let mut next = FxHashMap::default();
            for (rest, (sum, memory, _)) in keys.iter().enumerate() {
                let values = &self.x[i];
                let values =
                    if measure.has_sum() { &values.within(lo - sum, hi - sum) } else { values };
                for last in values.values() {
                    let (memory, total) = extend(memory, layers[i][rest].total, i, last);
                    let sum = if measure.has_sum() { sum + last } else { 0 };
                    let key = (sum, memory, (relation == Relation::Equal).then_some(total));
                    let kept = next.entry(key).or_insert(Prefix { total, last, rest });
                    if (total < kept.total && relation == Relation::AtMost)
                        || (total > kept.total && relation == Relation::AtLeast)
                    {
                        *kept = Prefix { total, last, rest };
                    }
                }
            }
            let layer;
            (keys, layer) = next.into_iter().unzip();
            layers.push(layer);
        }
        let mut x = vec![0; self.x.len()];
        Ok((0..keys.len()).try_for_each(|mut at| {
            for (value, layer) in x.iter_mut().zip(&layers[1..]).rev() {
                (*value, at) = (layer[at].last, layer[at].rest);
            }
            (self.visit)(&x)
        }))
    }
}

/// For each variable, the bounds of the partial sum up to it from which `sum` is within reach.
fn partial_sums(x: &[Domain], sum: &Domain) -> Vec<(i64, i64)> {
    let (all_lo, all_hi): (i64, i64) =
        (x.iter().map(Domain::lo).sum(), x.iter().map(Domain::hi).sum());
    let (mut lo, mut hi) = (0, 0);
    let bounds = x.iter().map(|domain| {
        (lo, hi) = (lo + domain.lo(), hi + domain.hi());
        (lo.max(sum.lo() - (all_hi - hi)), hi.min(sum.hi() - (all_lo - lo)))
    });
    bounds.collect()
}

/// An upper estimate of the work of [`candidates`]. No answer depends on it, only refusals.
pub(super) fn steps(constraint: &Constraint, domains: &Domains) -> u128 {
    let (n, values) = (domains.x.len() as u128, all_values(&domains.x));
    let (distinct, width) = (values.size(), values.hull().size());
    let (memories, totals) = match constraint.measure {
        Measure::Deviation => (Some(1), n * n * width),
        Measure::MaxDeviation => (Some(1), 2 * distinct),
        Measure::OffMean => (Some(1), n + 1),
        Measure::Spread => (Some(1), n * width * width),
        Measure::Range => (Some(distinct), distinct),
        _ => (None, 1),
    };
    let totals = if constraint.relation == Relation::Equal { totals } else { 1 };
    let (mut layer, mut held, mut extensions, mut multisets) = (1u128, 0, 0u128, 1u128);
    for ((i, domain), (lo, hi)) in (1..).zip(&domains.x).zip(partial_sums(&domains.x, &domains.sum))
    {
        let sums = u128::from(hi.abs_diff(lo)) + 1;
        let tried = layer
            * if constraint.measure.has_sum() { domain.size().min(sums) } else { domain.size() };
        multisets = multisets.saturating_mul(distinct + i - 1) / i;
        layer = tried.min(match memories {
            Some(memories) => (sums * memories).saturating_mul(totals),
            None if constraint.weights.is_none() => multisets,
            None => tried,
        });
        (held, extensions) = (held + layer, extensions + tried);
        if held > MAX_PREFIXES {
            return u128::MAX;
        }
    }
    let each = if memories.is_some() { 20 } else { 150 + 10 * n.min(distinct) };
    let tables = if needs_mean(constraint.measure) { domains.sum.size() } else { 1 };
    tables.saturating_mul(200 * n + extensions * each + layer * judging_steps(constraint, n))
}

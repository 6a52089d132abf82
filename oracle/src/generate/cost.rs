//! The domains of the sum and the cost, drawn next to the values at which pruning starts.

use super::Generator;
use crate::model::dice::{Dice, nearest};
use crate::oracles::enumerate::each_solution;
use crate::oracles::levels;
use crate::{Budget, Case, Constraint, Domain, Domains, Relation};
use std::ops::ControlFlow;

const ENUMERATION: Budget = Budget::new(500_000);

pub(super) fn sum(generator: &Generator, x: &[Domain], dice: &mut Dice) -> Domain {
    let (least, most) =
        (x.iter().map(Domain::lo).sum::<i64>(), x.iter().map(Domain::hi).sum::<i64>());
    let reached: i64 = x.iter().map(|domain| dice.value(domain)).sum();
    if generator.fixed_sum || dice.percent(50) {
        return Domain::fixed(match dice.below(50) {
            0..40 => reached,
            40..48 => dice.between(least, most),
            48 => least - 1,
            _ => most + 1,
        });
    }
    let (lo, hi) = (dice.between(least - 1, reached), dice.between(reached, most + 1));
    let (none_below, none_above) = match generator.costs == Domain::ANY {
        true => (i64::MIN, i64::MAX),
        false => (least - 1, most + 1),
    };
    match dice.below(10) {
        0..3 => Domain::range(none_below, none_above),
        3 => Domain::range(none_below, hi),
        4 => Domain::range(lo, none_above),
        5 => Domain::range(reached, reached + 1),
        6 => with_hole(generator, Domain::range(lo, hi), dice),
        _ => Domain::range(lo, hi),
    }
}

fn with_hole(generator: &Generator, domain: Domain, dice: &mut Dice) -> Domain {
    if !generator.holes || !(3..=200).contains(&domain.size()) {
        return domain;
    }
    let start = dice.between(domain.lo() + 1, domain.hi() - 1);
    domain.minus(&Domain::range(start, dice.between(start, domain.hi() - 1)))
}

/// The least and the greatest measure at any cost, by enumeration; `Err` if the case is too large.
fn extremes(constraint: &Constraint, domains: &Domains) -> Result<Option<(i64, i64)>, ()> {
    let equal = constraint.clone().with_relation(Relation::Equal);
    let mut found: Option<(i64, i64)> = None;
    let free = Domains { cost: Domain::ANY, ..domains.clone() };
    let enumerated = each_solution(&equal, &free, ENUMERATION, |_, measure| {
        let (least, most) = found.unwrap_or((i64::MAX, 0));
        found = Some((least.min(measure.lo()), most.max(measure.lo())));
        ControlFlow::<()>::Continue(())
    });
    enumerated.map(|_| found).map_err(|_| ())
}

/// The most even measure that levels find, which for some measures is not the least.
fn evenest(constraint: &Constraint, domains: &Domains) -> Option<i64> {
    let applies = constraint.measure.has_sum() && domains.x.len() <= Generator::MOST_VARIABLES;
    applies.then(|| levels::evenest(constraint, domains))??.0.try_into().ok()
}

/// The cost at which the case turns from failing to not, or a value near it.
pub(crate) fn aim(constraint: &Constraint, domains: &Domains) -> Option<i64> {
    match extremes(constraint, domains) {
        Ok(found) if constraint.relation == Relation::AtLeast => found.map(|(_, most)| most),
        Ok(found) => found.map(|(least, _)| least),
        Err(()) => evenest(constraint, domains),
    }
}

/// The cost's domain, and how far its upper bound is above the least measure, if that is known.
pub(super) fn cost(generator: &Generator, case: &Case, dice: &mut Dice) -> (Domain, Option<i128>) {
    let Case { constraint, domains, .. } = case;
    let mut sample = || {
        let measure = constraint.measure_of(&dice.assignment(&domains.x, &domains.sum));
        i64::try_from(measure.unwrap_or(0)).unwrap_or(i64::MAX)
    };
    let samples = [sample(), sample()];
    let (low, high) = (samples[0].min(samples[1]), samples[0].max(samples[1]));
    let (minimum, least, most) = match extremes(constraint, domains) {
        Ok(Some((least, most))) => (Some(least), least, most),
        Ok(None) => (None, low, high),
        Err(()) => {
            let even = evenest(constraint, domains);
            let exact = levels::is_exact(constraint.measure) && !domains.has_holes();
            (even.filter(|_| exact), even.unwrap_or(low / 2), high)
        }
    };

    // The edge is the end of the measure's range on the side that the relation bounds.
    let from_above = match constraint.relation {
        Relation::AtMost => true,
        Relation::Equal => dice.percent(60),
        Relation::AtLeast => false,
    };
    let (edge, inward) = if from_above { (least, 1) } else { (most, -1) };
    let near = match dice.below(100) {
        0..20 => edge,
        20..32 => edge.saturating_add(inward),
        32..42 => edge.saturating_sub(inward),
        42..62 => samples[0].saturating_add(dice.pick(&[0, 0, -1, 1])),
        62..80 => edge + (samples[0] - edge) / dice.pick(&[2, 3, 5, 10, 100]),
        80..90 => dice.between(least, most),
        _ if from_above => i64::MAX,
        _ => i64::MIN,
    };
    let open = near == i64::MIN || near == i64::MAX;
    let far = match (dice.below(10), from_above) {
        (0, _) if !open => near,
        (1..4, _) if !open && constraint.relation == Relation::Equal => near,
        (4, _) => samples[1],
        (5 | 6, true) => i64::MIN,
        (_, true) => near.min(0),
        (5 | 6, false) => i64::MAX,
        (_, false) => most.max(near).saturating_add(dice.between(0, 3)),
    };
    let [near, far] = [near, far].map(|value| nearest(&generator.costs, value));
    let mut cost = Domain::range(near.min(far), near.max(far));
    if dice.percent(if constraint.relation == Relation::Equal { 25 } else { 5 }) {
        cost = with_hole(generator, cost, dice);
    }
    let slack = minimum.map(|minimum| i128::from(cost.hi()) - i128::from(minimum));
    (cost, slack)
}

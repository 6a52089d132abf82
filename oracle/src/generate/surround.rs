//! Domains around a planted solution, small enough to enumerate.

use super::Generator;
use super::calls::{Draft, Planted};
use super::shape::broad;
use crate::model::call::Evaluator;
use crate::model::dice::Dice;
use crate::oracles::backtrack::Plan;
use crate::{Call, Domain};

/// How the domains of one case are made.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Fixed,
    /// One or two variables are not fixed, which is when a weak constraint prunes.
    NearlyFixed,
    /// Neighbours of the planted value.
    Window,
    /// So many percent of the usual values, so that the variables compete for them.
    Crowded(usize),
}

impl Style {
    /// The percentage of cases whose planted solution is spoiled first.
    pub fn spoiled(self) -> usize {
        if matches!(self, Style::Fixed | Style::NearlyFixed) { 60 } else { 12 }
    }

    pub fn any(draft: &Draft, dice: &mut Dice) -> Style {
        match dice.below(100) {
            0..8 => Style::Fixed,
            8..18 => Style::NearlyFixed,
            18..25 => Style::Window,
            25..70 if !draft.is_crowded => Style::Window,
            _ => Style::Crowded(dice.pick(&[50, 75, 100])),
        }
    }
}

/// The largest size that so many variables can all have within `room` assignments.
fn even_share(room: i64, variables: usize) -> i64 {
    let fits =
        |size: &i64| size.checked_pow(variables.max(1) as u32).is_some_and(|all| all <= room);
    (2..=14).take_while(fits).last().unwrap_or(2)
}

fn window(generator: &Generator, var: &Planted, size: i64, dice: &mut Dice) -> Domain {
    let gaps = if generator.holes && size > 1 && dice.percent(30) { dice.between(1, 3) } else { 0 };
    let width = size + gaps;
    let lo = (var.value - dice.between(0, width - 1)).max(var.allowed.lo());
    let lo = lo.min(var.allowed.hi() - width + 1);
    thinned(generator, var.allowed.within(lo, lo + width - 1), var.value, size, dice)
}

/// At most `size` values of a narrow domain, with `kept` among them.
pub(super) fn thinned(
    generator: &Generator,
    mut domain: Domain,
    kept: i64,
    size: i64,
    dice: &mut Dice,
) -> Domain {
    while domain.size() > size.max(1) as u128 {
        let others = domain.minus(&Domain::fixed(kept));
        let ends = [domain.lo(), domain.hi()];
        let end =
            ends[if ends.contains(&kept) { usize::from(ends[0] == kept) } else { dice.below(2) }];
        let gone = if generator.holes { dice.nth_value(&others) } else { end };
        domain = domain.minus(&Domain::fixed(gone));
    }
    domain
}

fn crowded(
    generator: &Generator,
    var: &Planted,
    percent: usize,
    most: i64,
    dice: &mut Dice,
) -> Domain {
    // Now and then an index reaches one past its list.
    let stray = i64::from(dice.percent(8));
    let (lo, hi) = (var.usual.0.min(var.value) - stray, var.usual.1.max(var.value) + stray);
    let all = var.allowed.within(lo.max(var.value - 20), hi.min(var.value + 20));
    let size = 1 + (1..all.size()).filter(|_| dice.percent(percent)).count() as i64;
    thinned(generator, all, var.value, size.min(most), dice)
}

/// A domain for each variable of the draft, with about `room` assignments in all.
pub(super) fn domains(
    generator: &Generator,
    draft: &Draft,
    style: Style,
    mut room: i64,
    dice: &mut Dice,
) -> Vec<Domain> {
    let vars = &draft.vars;
    let mut x: Vec<_> = vars.iter().map(|var| Domain::fixed(var.value)).collect();
    if style == Style::Fixed {
        return x;
    }
    let computed: Vec<_> = Plan::new(&draft.calls, vars.len()).computed().collect();
    let mut order: Vec<_> = (0..vars.len()).filter(|var| !computed.contains(var)).collect();
    dice.shuffle(&mut order);
    if style == Style::NearlyFixed {
        order.truncate(1 + dice.below(2));
    }
    let wide = order.iter().position(|&var| vars[var].allowed.size() > 20);
    if let Some(position) = wide.filter(|_| generator.draws_broad(dice)) {
        let var = order.remove(position);
        x[var] = broad(&vars[var].allowed, vars[var].value, generator.holes, dice);
        room = (4 * room / x[var].size() as i64).max(12);
    }
    let widest = dice.pick(&[2, 3, 4, 4, 6, 9, 14]);
    for (done, &i) in order.iter().enumerate() {
        let most = (even_share(room, order.len() - done) + 1).min(room);
        x[i] = match style {
            _ if dice.percent(6) => continue,
            Style::Crowded(percent) => crowded(generator, &vars[i], percent, most, dice),
            _ => window(generator, &vars[i], dice.between(2, widest).min(most), dice),
        };
        room /= x[i].size() as i64;
    }
    for &i in &computed {
        let reached = reach(&draft.calls, &x, i, dice)
            .filter(|(lo, hi)| vars[i].allowed.contains(*lo) && vars[i].allowed.contains(*hi));
        let (lo, hi) =
            reached.map_or((0, 0), |(lo, hi)| (lo.min(vars[i].value), hi.max(vars[i].value)));
        x[i] = match dice.below(10) {
            _ if reached.is_none() => window(generator, &vars[i], dice.between(1, 9), dice),
            0..4 => window(generator, &vars[i], dice.between(1, 9), dice),
            4 | 5 => {
                Domain::range(dice.between(lo, vars[i].value), dice.between(vars[i].value, hi))
            }
            _ => vars[i].allowed.within(lo - dice.between(0, 2), hi + dice.between(0, 2)),
        };
    }
    x
}

/// The least and the greatest value of a computed variable, in a sample of the others' values.
pub(super) fn reach(
    calls: &[Call],
    x: &[Domain],
    var: usize,
    dice: &mut Dice,
) -> Option<(i64, i64)> {
    let (call, position) = calls.iter().find_map(|call| {
        call.result().filter(|result| result.1 == var).map(|(position, _)| (call, position))
    })?;
    let mut evaluator = Evaluator::new(call);
    let mut sample = |_| {
        let corner = |domain: &Domain| {
            let inside = dice.value(domain);
            dice.pick(&[domain.lo(), domain.hi(), inside])
        };
        evaluator.result(position, &x.iter().map(corner).collect::<Vec<_>>())
    };
    let values = Domain::from_values((0..24).filter_map(&mut sample));
    (!values.is_empty()).then(|| (values.lo(), values.hi()))
}

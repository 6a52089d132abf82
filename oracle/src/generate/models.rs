//! Whole models for a solver that searches: up to five calls, annotations, and perhaps a goal.

use super::calls::Draft;
use super::surround::{self, Style, reach, thinned};
use super::{Generator, SMALL};
use crate::model::definition::Shared;
use crate::model::dice::Dice;
use crate::oracles::backtrack::Plan;
use crate::oracles::enumerate::each_solution;
use crate::{
    Annotation, Budget, Call, Case, Constraint, Domain, Domains, Enumerate, Goal, Search, catalogue,
};
use std::ops::ControlFlow;

/// A model with more solutions than this is optimised, since listing them takes the solver long.
const MOST_LISTED: usize = 400;
const ENUMERATION: Budget = Budget::new(20_000_000);

/// Definitions, each drawn in proportion to its weight.
pub(crate) struct Deck(Vec<(usize, Shared)>);

impl Deck {
    pub fn new(definitions: impl IntoIterator<Item = Shared>) -> Self {
        let mut total = 0;
        let stacked = |definition: Shared| {
            total += catalogue::entry(&definition).map_or(32, |entry| entry.weight);
            (total, definition)
        };
        Deck(definitions.into_iter().map(stacked).collect())
    }

    pub fn draw(&self, dice: &mut Dice) -> Option<&Shared> {
        let point = dice.below(self.0.last()?.0);
        self.0.iter().find(|card| point < card.0).map(|card| &card.1)
    }
}

/// What a model's calls are drawn from.
pub(crate) struct Decks {
    pub all: Deck,
    /// Most constraints of real models are builtins, so those are the likeliest company.
    pub builtins: Deck,
}

impl Generator {
    /// A model whose first call is of `lead`. One that is `plain` has no other, and has a solution.
    pub(crate) fn model(
        &self,
        lead: &Shared,
        decks: &Decks,
        plain: bool,
        dice: &mut Dice,
    ) -> Option<Case> {
        dice.limits = (self.values.lo(), self.values.hi());
        let others = if plain { 0 } else { dice.pick(&[0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4]) };
        let sizes: &[usize] =
            if others == 0 { &[1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7] } else { &[2, 2, 3, 3, 3, 4, 5] };
        let size = if dice.percent(2) { SMALL + dice.below(SMALL) } else { dice.pick(sizes) };
        let mut draft =
            Draft::new(self, size.clamp(self.variables.0.min(50), self.variables.1), dice);
        if !draft.add(lead, dice) {
            return None;
        }
        for _ in 0..others {
            let next = match dice.below(10) {
                0..3 => None,
                3..7 => decks.builtins.draw(dice),
                _ => decks.all.draw(dice),
            };
            draft.add(next.unwrap_or(lead), dice);
        }
        let (style, room) = (Style::any(&draft, dice), dice.pick(&[300, 5000, 20_000, 40_000]));
        if !plain && dice.percent(style.spoiled()) {
            draft.spoil(dice);
        }
        let x = surround::domains(self, &draft, style, room, dice);
        for call in &mut draft.calls {
            let strength = dice.pick(&[
                Annotation::Domain,
                Annotation::Domain,
                Annotation::Domain,
                Annotation::Bounds,
            ]);
            call.annotation = dice.percent(55).then_some(strength);
        }
        let mut case = Case::new(Constraint::of_calls(draft.calls), Domains::new(x));
        if dice.percent(10) {
            self.leave_unbounded(&mut case, dice);
        }
        ask(&mut case, dice);
        Some(case)
    }

    /// Takes the bounds from a computed variable, if all that it can be is among the values.
    fn leave_unbounded(&self, case: &mut Case, dice: &mut Dice) {
        let (calls, x) = (case.constraint.calls(), &case.domains.x);
        let is_free = |var: &usize| {
            let mut terms =
                calls.iter().flat_map(Call::terms).filter(|(_, term)| term.var() == Some(*var));
            terms.all(|(parameter, _)| {
                parameter.allowed(&Default::default()) == (i64::MIN, i64::MAX)
            })
        };
        let Some(var) = Plan::new(calls, x.len()).computed().filter(is_free).last() else { return };
        if reach(calls, x, var, dice)
            .is_some_and(|(lo, hi)| self.allows_value(lo) && self.allows_value(hi))
        {
            let wide = case.domains.with(crate::Var::X(var), Domain::WIDEST);
            let strays = each_solution(&case.constraint, &wide, ENUMERATION, |x, _| {
                if self.allows_value(x[var]) {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            if strays == Ok(None) {
                case.domains = wide;
            }
        }
    }

    /// So many models with the calls of `root`, on parts of its domains and with other goals. Only
    /// conflicts make a solver learn, so there are five times as many if most assignments fail.
    pub(crate) fn relatives(&self, root: &Case, count: usize, dice: &mut Dice) -> Vec<Case> {
        let x = &root.domains.x;
        if count == 0 {
            return Vec::new();
        }
        let computed: Vec<_> = Plan::new(root.constraint.calls(), x.len()).computed().collect();
        let searched = (0..x.len()).filter(|var| !computed.contains(var));
        let assignments =
            searched.fold(1usize, |all, var| all.saturating_mul(x[var].size() as usize));
        let known = Enumerate.solutions(root, 20_000, ENUMERATION).unwrap_or_default();
        let is_hard = assignments >= 500 && (1..assignments / 8).contains(&known.len());
        let count = if is_hard { 5 * count } else { count.min(assignments / 2) };
        let relative = |_| {
            let planted = match known.is_empty() || dice.percent(10) {
                true => x.iter().map(|domain| dice.value(domain)).collect(),
                false => known[dice.below(known.len())].clone(),
            };
            let percent = dice.pick(&[30, 50, 70, 80, 90]);
            let part = |(domain, kept): (&Domain, i64)| match domain.size() {
                _ if *domain == Domain::WIDEST => domain.clone(),
                size @ ..=40 => {
                    let size = 1 + (1..size).filter(|_| dice.percent(percent)).count();
                    thinned(self, domain.clone(), kept, size as i64, dice)
                }
                _ if dice.percent(50) => domain.clone(),
                _ => {
                    domain.within(dice.between(domain.lo(), kept), dice.between(kept, domain.hi()))
                }
            };
            let mut case =
                Case::new(root.constraint.clone(), Domains::new(x.iter().zip(planted).map(part)));
            ask(&mut case, dice);
            case
        };
        (0..count).map(relative).collect()
    }
}

/// Whether a solver may be asked for all solutions: they are known to be few.
pub(crate) fn can_be_listed(case: &Case) -> bool {
    Enumerate
        .solutions(case, MOST_LISTED + 1, ENUMERATION)
        .is_ok_and(|all| all.len() <= MOST_LISTED)
}

/// Draws what to ask of the solver, and how it is to search.
fn ask(case: &mut Case, dice: &mut Dice) {
    let n = case.domains.x.len();
    if n == 0 {
        return;
    }
    if dice.percent(45) || !can_be_listed(case) {
        let mut terms = match dice.below(10) {
            0 | 1 => vec![(1, n - 1)],
            2 => vec![(1, dice.below(n))],
            _ => (0..n).map(|var| (dice.between(-3, 3), var)).collect(),
        };
        terms.retain(|term| term.0 != 0);
        let terms = if terms.is_empty() { vec![(1, 0)] } else { terms };
        case.goal = Some(Goal { maximize: dice.percent(50), terms });
    }
    let choices =
        dice.percent(30).then(|| (dice.pick(&Search::VARIABLES), dice.pick(&Search::VALUES)));
    case.search = Search { choices, free: dice.percent(25) };
}

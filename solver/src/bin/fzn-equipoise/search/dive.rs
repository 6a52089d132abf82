//! A brancher that deals out the items fairly.
//!
//! The least load takes the item that suits it best. It passes over one that would take a sum further
//! out of its bounds, and once it has its share of the total, one that nobody has to take. Each item
//! that is left then gets the value that does the least harm.
//!
//! It keeps its own account of the sums, and does not correct that after a conflict: Huub sees to the
//! constraints, and this only to a good guess.

use crate::flat::{Term, Var};
use crate::lower::{Literal, Lowered};
use crate::structure::{Atom, Share, Structure};
use fastrand::Rng;
use huub::actions::{
    BrancherInitActions, ConstructionActions, DecisionActions, IntDecisionActions,
    IntInspectionActions, ReasoningContext, Trailed,
};
use huub::solver::branchers::{Brancher, Directive};
use huub::solver::{IntLitMeaning, View};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

/// A sum of shares, which should end within `lo..=hi`.
#[derive(Clone, Debug)]
pub struct Tally {
    shares: Vec<Share>,
    lo: i128,
    hi: i128,
    /// What it costs to miss by 1.
    weight: i128,
}

impl Tally {
    /// `None` unless `var` is made of shares and a constant alone.
    pub fn new(
        structure: &Structure,
        var: Var,
        (lo, hi): (i128, i128),
        weight: i128,
    ) -> Option<Tally> {
        let (shares, base) = shares_and_base(structure, var.into())?;
        Some(Tally { shares, lo: lo - base, hi: hi - base, weight })
    }
}

fn shares_and_base(structure: &Structure, term: Term) -> Option<(Vec<Share>, i128)> {
    let form = structure.definitions.expand(&structure.model, [(1, term)], |_| false)?;
    let (shares, rest) = structure.shares(&form, 0);
    let least = |&(atom, factor): &(Atom, i128)| match (atom, atom.bounds(&structure.model)) {
        (Atom::Value(_), (lo, hi)) => (factor * lo).min(factor * hi),
        (Atom::Takes(..), _) => 0,
    };
    rest.is_empty().then(|| (shares, form.constant + form.terms.iter().map(least).sum::<i128>()))
}

#[derive(Clone, Debug)]
struct Load {
    /// What it can still take, the best last.
    offers: Vec<(usize, i64)>,
    /// What it has, less its even share of the least total.
    excess: i128,
}

#[derive(Clone, Debug, Default)]
struct Effects {
    loads: Vec<(usize, i128)>,
    tallies: Vec<(usize, i128)>,
}

#[derive(Clone, Debug)]
struct Item {
    var: Var,
    /// The values that count somewhere, and one that does not, if there is one.
    values: BTreeMap<i64, Effects>,
    is_dealt: bool,
    /// Whether it can go to no load.
    is_optional: bool,
}

#[derive(Clone, Debug)]
pub struct Dive {
    /// The largest first.
    items: Vec<Item>,
    loads: Vec<Load>,
    /// The loads that may take more, the least first.
    hungry: BinaryHeap<(Reverse<i128>, usize)>,
    /// Each tally's sum, bounds and weight.
    tallies: Vec<(i128, i128, i128, i128)>,
    /// The items before this one are dealt.
    next: usize,
    /// Whether what is left over is used to make up the tallies that fall short.
    makes_up: bool,
}

impl Dive {
    pub fn new(structure: &Structure, tallies: &[Tally], appetite: i128, mut rng: Rng) -> Dive {
        let model = &structure.model;
        let all = || structure.groups.iter().flat_map(|group| &group.loads);
        let mut shares: Vec<&Share> = all().flat_map(|load| &load.shares).collect();
        rng.shuffle(&mut shares);
        shares.sort_by_key(|share| -share.amount.abs());
        let (mut items, mut numbers) = (Vec::new(), HashMap::new());
        for share in shares {
            numbers.entry(share.item).or_insert_with(|| {
                items.push(Item {
                    var: share.item,
                    values: BTreeMap::new(),
                    is_dealt: false,
                    is_optional: false,
                });
                items.len() - 1
            });
        }

        let mut loads = Vec::new();
        for group in &structure.groups {
            let least = |term: Term| model.bounds(term).0;
            let sum = model.constraints[group.measure].measured().and_then(|measured| measured.sum);
            let level = sum.map(|sum| least(sum) * appetite / 100 / group.loads.len() as i128);
            for load in &group.loads {
                let mut offers = Vec::new();
                for share in &load.shares {
                    let item = numbers[&share.item];
                    let effects = items[item].values.entry(share.value).or_default();
                    effects.loads.push((loads.len(), share.amount));
                    offers.extend((share.amount > 0).then_some((share.amount, item, share.value)));
                }
                // Among equal amounts, no two loads want the same first.
                offers.chunk_by_mut(|a, b| a.0 == b.0).for_each(|alike| rng.shuffle(alike));
                let base = shares_and_base(structure, load.term).map_or(least(load.term), |s| s.1);
                let (lo, hi) = model.bounds(load.term);
                let wanted = level.unwrap_or(hi).max(if lo > base {
                    lo * appetite / 100
                } else {
                    i128::MIN
                });
                let offers =
                    offers.into_iter().rev().map(|(_, item, value)| (item, value)).collect();
                loads.push(Load { offers, excess: base - wanted });
            }
        }
        for (number, tally) in tallies.iter().enumerate() {
            for share in &tally.shares {
                if let Some(&item) = numbers.get(&share.item) {
                    let effects = items[item].values.entry(share.value).or_default();
                    effects.tallies.push((number, share.amount));
                }
            }
        }
        for item in &mut items {
            if let Some(idle) =
                model.domain(item.var).values().find(|v| !item.values.contains_key(v))
            {
                item.values.insert(idle, Effects::default());
            }
            item.is_optional = item.values.values().any(|effects| effects.loads.is_empty());
        }
        Dive {
            hungry: loads.iter().enumerate().map(|(i, load)| (Reverse(load.excess), i)).collect(),
            tallies: tallies.iter().map(|tally| (0, tally.lo, tally.hi, tally.weight)).collect(),
            items,
            loads,
            next: 0,
            makes_up: appetite == 100,
        }
    }

    /// How much further out of their bounds the tallies get. With `net`, less what others gain.
    fn harm(&self, effects: &Effects, net: bool) -> i128 {
        let harm = |&(tally, amount): &(usize, i128)| {
            let (sum, lo, hi, weight) = self.tallies[tally];
            let miss = |sum: i128| (sum - hi).max(lo - sum).max(0);
            weight * (miss(sum + amount) - miss(sum))
        };
        effects.tallies.iter().map(harm).map(|harm| if net { harm } else { harm.max(0) }).sum()
    }

    /// The next item with its value, among those that are `possible`.
    fn deal(&mut self, possible: impl Fn(Var, i64) -> bool) -> Option<(Var, i64)> {
        while let Some((Reverse(excess), number)) = self.hungry.pop() {
            if excess != self.loads[number].excess {
                continue;
            }
            while let Some((item, value)) = self.loads[number].offers.pop() {
                let Item { var, values, is_dealt, is_optional } = &self.items[item];
                let is_wanted = !is_dealt && (excess < 0 || !is_optional);
                if is_wanted && possible(*var, value) && self.harm(&values[&value], false) == 0 {
                    return Some(self.give(item, value));
                }
            }
        }
        while let Some(item) = self.items.get(self.next) {
            self.next += 1;
            let badness = |(_, effects): &(&i64, &Effects)| {
                let excess = |&(load, amount): &(usize, i128)| {
                    amount * (2 * self.loads[load].excess + amount)
                };
                (self.harm(effects, self.makes_up), effects.loads.iter().map(excess).sum::<i128>())
            };
            let values =
                item.values.iter().filter(|&(&v, _)| !item.is_dealt && possible(item.var, v));
            if let Some((&value, _)) = values.min_by_key(badness) {
                return Some(self.give(self.next - 1, value));
            }
        }
        None
    }

    fn give(&mut self, item: usize, value: i64) -> (Var, i64) {
        let item = &mut self.items[item];
        item.is_dealt = true;
        let Effects { loads, tallies } = &item.values[&value];
        tallies.iter().for_each(|&(tally, amount)| self.tallies[tally].0 += amount);
        for &(load, amount) in loads {
            self.loads[load].excess += amount;
            self.hungry.push((Reverse(self.loads[load].excess), load));
        }
        (item.var, value)
    }

    pub fn steer(self, lowered: &mut Lowered) {
        let Lowered { solver, views, .. } = lowered;
        self.items.iter().for_each(|item| solver.ensure_decidable::<i64>(views[item.var.index()]));
        let (views, done) = (views.clone(), solver.new_trailed(0));
        solver.push_brancher(Box::new(Diving { dive: self, views, dealt: Vec::new(), done }));
    }
}

#[derive(Clone, Debug)]
struct Diving {
    dive: Dive,
    views: Vec<View<i64>>,
    /// All that was dealt. After a conflict it is tried again from `done` on.
    dealt: Vec<(Var, i64)>,
    done: Trailed<usize>,
}

impl<C> Brancher<C> for Diving
where
    C: DecisionActions + ReasoningContext<Atom = Literal>,
    View<i64>: IntDecisionActions<C>,
{
    fn decide(&mut self, context: &mut C) -> Directive {
        for done in context.trailed(self.done).. {
            let possible = |var: Var, value| self.views[var.index()].in_domain(context, value);
            if done == self.dealt.len() {
                let Some(next) = self.dive.deal(possible) else { break };
                self.dealt.push(next);
            }
            let (var, value) = self.dealt[done];
            let view = self.views[var.index()];
            if possible(var, value) && view.val(context).is_none() {
                let (lo, hi) = view.bounds(context);
                let meaning = match value {
                    _ if value == lo => IntLitMeaning::Less(lo + 1),
                    _ if value == hi => IntLitMeaning::GreaterEq(hi),
                    _ => IntLitMeaning::Eq(value),
                };
                context.set_trailed(self.done, done);
                return Directive::Select(view.lit(context, meaning));
            }
        }
        Directive::Exhausted
    }
}

//! Choosing the variables to free.
//!
//! A walk down from the objective finds something to blame for its value: a measure, or a decision.
//! From there, either a few loads are chosen, high and low, and their items may move among them; or
//! decisions are gathered along the constraints.

use crate::flat::{Constraint, Domain, Kind, Term, Var, When};
use crate::structure::{Group, Share, Structure};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

pub struct Chooser<'a, 'b> {
    pub structure: &'a Structure,
    /// The present solution. It is as it was after each call.
    pub values: &'b mut [i64],
    pub rng: &'b mut Rng,
}

/// Where the walk from the objective ends.
enum Blame {
    Measure(usize),
    Decision(Var),
}

pub struct Neighbourhood<'a> {
    /// The decisions that may change, and to what.
    pub free: Vec<(Var, Domain)>,
    /// If they are the items of some loads, those and their group.
    pub loads: Vec<usize>,
    pub group: Option<&'a Group>,
    /// Whether more could have been freed.
    pub is_full: bool,
}

impl Neighbourhood<'_> {
    /// Makes the first load take an item of the last, if one can go there.
    pub fn force_a_move(&mut self, values: &[i64]) {
        let (Some(group), [first, .., last]) = (self.group, &self.loads[..]) else { return };
        for (item, domain) in &mut self.free {
            let fits = |share: &&Share| share.load == *first && domain.contains(share.value.into());
            if group.homes(*item, values[item.index()]).any(|load| load == *last)
                && let Some(share) = group.shares_of(*item).iter().find(fits)
            {
                *domain = Domain::range(share.value, share.value);
                return;
            }
        }
    }
}

impl<'a> Chooser<'a, '_> {
    /// `count` loads, with at most `most` items that could go to other loads.
    pub fn loads(&mut self, cost: Term, count: usize, most: usize) -> Neighbourhood<'a> {
        let groups = &self.structure.groups;
        let (group, first) = match self.blame(cost) {
            Some(Blame::Measure(index)) => (groups.iter().find(|g| g.measure == index), None),
            Some(Blame::Decision(item)) => {
                let group = groups.iter().find(|group| !group.shares_of(item).is_empty());
                let home = |group: &Group| {
                    let any = group.shares_of(item).first().map(|share| share.load);
                    group.homes(item, self.values[item.index()]).next().or(any)
                };
                (group, group.and_then(home))
            }
            None => (None, None),
        };
        let group = group.unwrap_or_else(|| &groups[self.rng.usize(..groups.len())]);
        let level: Vec<i128> =
            group.loads.iter().map(|load| load.term.value(self.values)).collect();
        let (n, total) = (level.len() as i128, level.iter().sum::<i128>());
        let excess = |load: usize| n * level[load] - total;

        let (mut chosen, mut last) = (Vec::from_iter(first), 0);
        // After so many loads, it goes on from one that need have nothing to do with them.
        let mut jump = [1, count - 1, self.rng.usize(1..count), count, count][self.rng.usize(..5)];
        while chosen.len() < count.min(level.len()) {
            let mut rivals = Vec::new();
            if chosen.len() == jump {
                (last, jump) = (jump, count);
            } else if !chosen.is_empty() {
                rivals = self.partners(group, &chosen[last..]);
            }
            rivals.retain(|load| !chosen.contains(load));
            if rivals.is_empty() {
                rivals.extend((0..level.len()).filter(|load| !chosen.contains(load)));
            }
            // The best of a sample: the furthest from the mean, on the side that evens out the others.
            let surplus: i128 = chosen.iter().map(|&load| excess(load)).sum();
            let merit = |&load: &usize| match surplus {
                0 => excess(load).abs(),
                _ => -surplus.signum() * excess(load),
            };
            let sample = 1 << self.rng.u32(0..=(2 * rivals.len()).ilog2());
            let sample = (0..sample).map(|_| rivals[self.rng.usize(..rivals.len())]);
            chosen.extend(sample.max_by_key(merit));
        }
        let [mut free, own] = self.items(group, &chosen);
        let is_full = free.len() > most;
        self.rng.shuffle(&mut free);
        free.truncate(most);
        free.extend(own);
        self.rng.shuffle(&mut free);
        Neighbourhood { free, loads: chosen, group: Some(group), is_full }
    }

    /// The loads to which an item of one of `loads` can go, as far as its own constraints tell.
    fn partners(&mut self, group: &Group, loads: &[usize]) -> Vec<usize> {
        let Structure { model, definitions, .. } = self.structure;
        let shares = &group.loads[loads[self.rng.usize(..loads.len())]].shares;
        let held = shares.iter().filter(|share| self.values[share.item.index()] == share.value);
        let Some(held) = self.rng.choice(held.collect::<Vec<_>>()) else { return Vec::new() };
        let rules =
            definitions.uses(held.item).iter().filter(|&&i| definitions.output(i).is_none());
        let rules: Vec<&Constraint> = rules.map(|&index| &model.constraints[index]).collect();
        let is_quick = |rule: &&&Constraint| match &rule.kind {
            Kind::Element { .. } => true,
            Kind::Linear(row) => row.terms.len() == 2,
            _ => false,
        };
        let mut partners = Vec::new();
        for share in group.shares_of(held.item) {
            self.values[held.item.index()] = share.value;
            if rules.iter().filter(is_quick).all(|rule| rule.holds(self.values)) {
                partners.push(share.load);
            }
        }
        self.values[held.item.index()] = held.value;
        partners
    }

    /// The items of the `chosen` loads, each with the values that leave the other loads alone:
    /// those that can go from load to load, and those that count for one load only.
    fn items(&self, group: &Group, chosen: &[usize]) -> [Vec<(Var, Domain)>; 2] {
        let model = &self.structure.model;
        let loads = || chosen.iter().map(|&load| &group.loads[load]);
        let mut others: BTreeSet<Var> = loads().flat_map(|load| &load.others).copied().collect();
        let is_inside = |item, value| group.homes(item, value).all(|load| chosen.contains(&load));
        let mut moving = BTreeMap::new();
        let mut own = Vec::new();
        for share in loads().flat_map(|load| &load.shares) {
            let (item, value) = (share.item, self.values[share.item.index()]);
            if group.homes(item, value).nth(1).is_some() {
                others.insert(item);
            } else if group.shares_of(item).len() == 1 {
                own.push((item, model.domain(item).clone()));
            } else if is_inside(item, value) {
                moving.entry(item).or_insert_with(|| {
                    let outside =
                        group.shares_of(item).iter().filter(|s| !chosen.contains(&s.load));
                    let outside = Domain::from_values(outside.map(|share| share.value));
                    model.domain(item).intersection(&outside.complement())
                });
            }
        }
        moving.extend(others.into_iter().map(|item| (item, model.domain(item).clone())));
        [moving.into_iter().filter(|(_, domain)| domain.size() > 1).collect(), own]
    }

    /// Up to `count` decisions, which are near each other or anywhere.
    pub fn decisions(&mut self, cost: Term, count: usize, all: &[Var]) -> Neighbourhood<'a> {
        let Structure { model, definitions, .. } = self.structure;
        let mut next = match self.blame(cost) {
            Some(Blame::Decision(var)) => Some(var),
            Some(Blame::Measure(index)) => self.decision_of(index),
            None => None,
        };
        let (mut chosen, mut seen) = (Vec::new(), BTreeSet::new());
        let jumps = [2, 30, 100][self.rng.usize(..3)];
        for _ in 0..8 * count {
            chosen
                .extend(next.or_else(|| self.rng.choice(all).copied()).filter(|&v| seen.insert(v)));
            if chosen.len() >= count.min(all.len()) {
                break;
            }
            let from = self.rng.choice(&chosen).filter(|_| self.rng.u32(..100) >= jumps);
            let mut through = from.and_then(|&from| self.rng.choice(definitions.uses(from)));
            // Up from a condition to where it is used.
            if let Some(var) = through.and_then(|&index| definitions.output(index)) {
                through = self.rng.choice(definitions.uses(var));
            }
            next = through.and_then(|&index| self.decision_of(index));
        }
        let is_full = chosen.len() < all.len();
        let free = chosen.into_iter().map(|var| (var, model.domain(var).clone())).collect();
        Neighbourhood { free, loads: Vec::new(), group: None, is_full }
    }

    /// Any decision behind a variable of a constraint.
    fn decision_of(&mut self, constraint: usize) -> Option<Var> {
        let definitions = &self.structure.definitions;
        let mut var = *self.rng.choice(definitions.scope(constraint))?;
        while let Some(scope) = definitions.by(var).map(|index| definitions.scope(index)) {
            var = *self.rng.choice(scope).filter(|_| scope.len() > 1)?;
        }
        Some(var)
    }

    /// Follows the definitions down from `term`, to inputs that keep it from being lower.
    fn blame(&mut self, mut term: Term) -> Option<Blame> {
        let Structure { model, definitions, .. } = self.structure;
        loop {
            let var = term.var()?;
            let bounds = |&&index: &&usize| {
                model.constraints[index].measured().is_some_and(|m| m.cost.var() == Some(var))
            };
            let measures: Vec<_> = definitions.uses(var).iter().filter(bounds).collect();
            if let Some(&index) = self.rng.choice(measures) {
                return Some(Blame::Measure(index));
            }
            let Some(index) = definitions.by(var) else { return Some(Blame::Decision(var)) };
            let falls = i128::from(term.scale().signum());
            let inputs: Vec<(Term, i128)> = match &model.constraints[index] {
                Constraint { kind: Kind::Linear(row), when: When::Always } => {
                    let sign = -falls * row.factor(var);
                    let input = |&(factor, input): &(i128, Var)| {
                        let term = Term::affine((sign * factor).signum() as i64, input, 0);
                        let room = term.value(self.values) - model.bounds(term).0;
                        (input != var).then_some((term, room.saturating_mul(factor.abs())))
                    };
                    row.terms.iter().filter_map(input).collect()
                }
                Constraint { kind: Kind::Max { of, result }, .. } => {
                    let is_most = |x: &&Term| x.value(self.values) == result.value(self.values);
                    of.iter().filter(is_most).map(|&x| (x, x.var().is_some().into())).collect()
                }
                _ => definitions.inputs(var).map(|input| (input.into(), 1)).collect(),
            };
            let total = inputs.iter().map(|input| input.1).fold(0, i128::saturating_add);
            let mut point = self.rng.i128(0..total.max(1));
            let is_hit = |&(_, weight): &(Term, i128)| {
                point = point.saturating_sub(weight);
                point < 0
            };
            term = inputs.into_iter().find(is_hit)?.0;
        }
    }
}

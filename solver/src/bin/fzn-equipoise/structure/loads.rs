//! The loads of each measure, and the decisions that make them up.
//!
//! An *item* is a decision on which a load depends, such as the owner of a task. Most add an amount
//! to one load for each of their values.

use super::by_item::even_weights;
use super::{Atom, Definitions, Form};
use crate::flat::{Comparison, Constraint, Domain, Linear, Model, Term, Var};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A measure of the balance family gets counts if that takes no more Booleans than this.
const MAX_COUNTED: u128 = 200_000;

pub struct Structure {
    pub model: Model,
    pub definitions: Definitions,
    pub groups: Vec<Group>,
    /// The variables of a schedule that the items leave open, and that the cost does not depend on.
    /// Placing them takes long, so it is put off until the items look good.
    pub schedule: Vec<Var>,
    /// Whether each constraint is on one of those.
    pub is_put_off: Vec<bool>,
    /// Whether the items alone decide it.
    is_settled: Vec<bool>,
}

/// The loads that one measure compares.
pub struct Group {
    /// The index of the measure's constraint.
    pub measure: usize,
    pub loads: Vec<Load>,
    /// What each item can add, in the order of its values.
    shares: HashMap<Var, Vec<Share>>,
}

pub struct Load {
    pub term: Term,
    /// Those that suit it best first, and of those the greatest.
    pub shares: Vec<Share>,
    /// The items that count in some other way.
    pub others: Vec<Var>,
}

/// If `item` has `value`, it adds `amount` to `load`.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    pub item: Var,
    pub value: i64,
    pub load: usize,
    pub amount: i128,
}

impl Group {
    pub fn shares_of(&self, item: Var) -> &[Share] {
        self.shares.get(&item).map_or(&[], Vec::as_slice)
    }

    /// The loads to which `item` adds if it has `value`.
    pub fn homes(&self, item: Var, value: i64) -> impl Iterator<Item = usize> {
        let shares = self.shares_of(item);
        let from = &shares[shares.partition_point(|share| share.value < value)..];
        from.iter().take_while(move |share| share.value == value).map(|share| share.load)
    }
}

/// Gives the values of each balance measure a count, and returns the loads of every measure by the
/// index of its constraint. All that is added is defined by what was there.
pub fn add_counts(model: &mut Model) -> Vec<(usize, Vec<Term>)> {
    let mut all = Vec::new();
    for index in 0..model.constraints.len() {
        let Some(measured) = model.constraints[index].measured().cloned() else { continue };
        if measured.sum.is_some() {
            all.push((index, measured.x));
            continue;
        }
        let size = |x: &Term| x.var().map_or(1, |var| model.domain(var).size());
        if measured.x.iter().map(size).fold(0, u128::saturating_add) > MAX_COUNTED {
            continue;
        }
        let mut counts: BTreeMap<i128, Vec<(i128, Term)>> = BTreeMap::new();
        for (place, &x) in measured.x.iter().enumerate() {
            let weight = measured.weights.as_ref().map_or(1, |weights| weights[place].into());
            let Some(var) = x.var() else {
                counts.entry(x.at(0)).or_default().push((weight, Term::TRUE));
                continue;
            };
            for value in model.domain(var).clone().values() {
                let takes = model.equals(var.into(), value);
                counts.entry(x.at(value.into())).or_default().push((weight, takes));
            }
        }
        let count = |mut sum: Vec<(i128, Term)>| {
            let count = model.variable(Domain::between(0, sum.iter().map(|term| term.0).sum()));
            sum.push((-1, count));
            model.require(Linear::new(sum, Comparison::Equal, 0));
            count
        };
        all.push((index, counts.into_values().map(count).collect()));
    }
    all
}

impl Structure {
    pub fn new(model: Model, loads: &[(usize, Vec<Term>)]) -> Structure {
        let count = model.variables().len();
        let mut structure = Structure {
            definitions: Definitions::of(&model),
            model,
            groups: Vec::new(),
            schedule: Vec::new(),
            is_put_off: Vec::new(),
            is_settled: vec![false; count],
        };
        for (measure, terms) in loads.iter().filter(|(_, terms)| terms.len() > 1) {
            let group = structure.group(*measure, terms);
            let others = group.loads.iter().flat_map(|load| &load.others);
            group
                .shares
                .keys()
                .chain(others)
                .for_each(|var| structure.is_settled[var.index()] = true);
            structure.groups.push(group);
        }
        let Structure { definitions, is_settled, .. } = &mut structure;
        for &var in definitions.order() {
            is_settled[var.index()] =
                definitions.inputs(var).all(|input| is_settled[input.index()]);
        }
        (structure.schedule, structure.is_put_off) = structure.find_schedule();
        structure
    }

    fn find_schedule(&self) -> (Vec<Var>, Vec<bool>) {
        let Structure { model, definitions, .. } = self;
        let starts = model.constraints.iter().flat_map(|constraint| constraint.kind.starts());
        let mut waiting: Vec<Var> = starts.filter_map(|start| start.var()).collect();
        let (mut schedule, mut is_on) = (BTreeSet::new(), vec![false; model.constraints.len()]);
        while let Some(var) = waiting.pop() {
            if !self.is_settled(var) && schedule.insert(var) {
                for &index in definitions.uses(var) {
                    if !std::mem::replace(&mut is_on[index], true) {
                        waiting.extend(definitions.scope(index));
                    }
                }
            }
        }
        let cost = model.objective.and_then(|objective| objective.cost.var());
        if self.groups.is_empty() || cost.is_some_and(|cost| schedule.contains(&cost)) {
            return (Vec::new(), vec![false; is_on.len()]);
        }
        (schedule.into_iter().collect(), is_on)
    }

    pub fn is_settled(&self, var: Var) -> bool {
        self.is_settled[var.index()]
    }

    /// The loads of each group, as [`Structure::new`] takes them.
    pub fn loads(&self) -> Vec<(usize, Vec<Term>)> {
        let terms = |group: &Group| group.loads.iter().map(|load| load.term).collect();
        self.groups.iter().map(|group| (group.measure, terms(group))).collect()
    }

    /// Gives values to the variables that [`add_counts`] added after those of `values`.
    pub fn extend(&self, mut values: Vec<i64>) -> Vec<i64> {
        let known = values.len();
        values.resize(self.model.variables().len(), 0);
        let added = self.model.constraints.iter().enumerate().filter_map(|(index, constraint)| {
            Some((constraint, *self.definitions.scope(index).last()?))
        });
        for (constraint, var) in added.filter(|(_, var)| var.index() >= known) {
            Constraint::compute(constraint, var, &mut values);
        }
        values
    }

    fn group(&self, measure: usize, terms: &[Term]) -> Group {
        // What most loads have in common, such as a total, tells them no further apart.
        let mut takers: HashMap<Var, usize> = HashMap::new();
        for var in terms.iter().filter_map(|term| term.var()) {
            self.definitions.inputs(var).for_each(|input| *takers.entry(input).or_default() += 1);
        }
        let is_common = |var: Var| {
            self.definitions.by(var).is_some()
                && takers.get(&var).is_some_and(|&count| count > 2.max(terms.len() / 2))
        };
        let mut group = Group { measure, loads: Vec::new(), shares: HashMap::new() };
        for (load, &term) in terms.iter().enumerate() {
            let form = self.definitions.expand(&self.model, [(1, term)], is_common);
            let (mut shares, mut rest) = match &form {
                Some(form) => self.shares(form, load),
                None => (Vec::new(), Vec::from_iter(term.var())),
            };
            rest.retain(|&var| !is_common(var));
            shares.sort_by_key(|share| -share.amount.abs());
            shares
                .iter()
                .for_each(|&share| group.shares.entry(share.item).or_default().push(share));
            group.loads.push(Load { term, shares, others: self.decisions_behind(rest) });
        }
        group.shares.values_mut().for_each(|shares| shares.sort_by_key(|share| share.value));
        self.sort_by_price(&mut group).or_else(|| self.sort_by_advantage(&mut group));
        group
    }

    /// Where the objective minds who gets an item, each load gets first those that cost least extra there.
    fn sort_by_price(&self, group: &mut Group) -> Option<()> {
        let form =
            self.definitions.expand(&self.model, [(1, self.model.objective?.cost)], |_| false)?;
        let prices = self.shares(&form, 0).0.into_iter().map(|s| ((s.item, s.value), s.amount));
        let prices: HashMap<(Var, i64), i128> = prices.collect();
        let price = |item, value| prices.get(&(item, value)).copied().unwrap_or(0);
        let least = |(&item, shares): (&Var, &Vec<Share>)| {
            let values = self.model.domain(item).values().take(shares.len() + 1);
            Some((item, values.map(|value| price(item, value)).min()?))
        };
        let least: HashMap<Var, i128> = group.shares.iter().filter_map(least).collect();
        let extra = |share: &Share| price(share.item, share.value) - least[&share.item];
        group.shares.values().flatten().find(|share| extra(share) != 0)?;
        group.loads.iter_mut().for_each(|load| load.shares.sort_by_cached_key(extra));
        Some(())
    }

    /// Where an item adds more to some loads than to others, each load gets first the items for which
    /// its [weighted](even_weights) bid is nearest the highest. Under a ceiling on the total, less is more.
    fn sort_by_advantage(&self, group: &mut Group) -> Option<()> {
        let amounts =
            |shares: &Vec<Share>| shares.iter().map(|share| share.amount).collect::<Vec<_>>();
        group
            .shares
            .values()
            .find(|shares| amounts(shares).windows(2).any(|two| two[0] != two[1]))?;
        let sum = self.model.constraints[group.measure].measured()?.sum?;
        let expand = |sum| self.definitions.expand(&self.model, [sum], |_| false);
        let base: Option<i128> =
            group.loads.iter().map(|load| Some(expand((1, load.term))?.constant)).sum();
        let least: i128 = group.shares.values().filter_map(|s| amounts(s).into_iter().min()).sum();
        let sign = if self.model.bounds(sum).0 > base? + least { 1 } else { -1 };
        let forms: Option<Vec<Form>> =
            group.loads.iter().map(|load| expand((sign, load.term))).collect();
        let weights = even_weights(&self.model, &forms?);
        let bid = |share: &Share| sign * weights[share.load] * share.amount;
        let highest =
            |(&item, shares): (&Var, &Vec<Share>)| Some((item, shares.iter().map(bid).max()?));
        let highest: HashMap<Var, i128> = group.shares.iter().filter_map(highest).collect();
        for load in &mut group.loads {
            load.shares.sort_by_key(|share| highest[&share.item] - bid(share));
        }
        Some(())
    }

    /// The terms of `form` that are shares of a decision, and the variables of the rest.
    pub fn shares(&self, form: &Form, load: usize) -> (Vec<Share>, Vec<Var>) {
        let (mut shares, mut rest) = (Vec::new(), Vec::new());
        for &(atom, factor) in &form.terms {
            let (Atom::Value(item) | Atom::Takes(item, _)) = atom;
            match (atom, self.model.domain(item).pair()) {
                _ if self.definitions.by(item).is_some() => rest.push(item),
                (Atom::Takes(_, value), _) => {
                    shares.push(Share { item, value, load, amount: factor })
                }
                (Atom::Value(_), Some((lo, hi))) => {
                    let value = if factor > 0 { hi } else { lo };
                    shares.push(Share {
                        item,
                        value,
                        load,
                        amount: factor.abs() * i128::from(hi - lo),
                    });
                }
                (Atom::Value(_), None) => rest.push(item),
            }
        }
        (shares, rest)
    }

    fn decisions_behind(&self, mut waiting: Vec<Var>) -> Vec<Var> {
        let mut seen = BTreeSet::new();
        while let Some(var) = waiting.pop() {
            if seen.insert(var) {
                waiting.extend(self.definitions.inputs(var));
            }
        }
        seen.into_iter().filter(|&var| self.definitions.by(var).is_none()).collect()
    }
}

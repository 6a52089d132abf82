//! The eight measures as the predicates of `equipoise.mzn`, such as
//! `spread_at_most(x, scale, total, cost)`, so that they can stand in a model with others.

use super::entry::Group;
use super::{Entry, N};
use crate::{Constraint, Dice, MAX_VALUE, Measure, Parameter as P, Relation, Values};

/// Sets are listed to be counted, so one of more values than this makes no call.
const MOST_COUNTED: u128 = 1_000_000;

/// The arguments are `x`, then a scale or `over` if the measure takes one, then in the `long` form
/// the total or the weights, and last the cost.
#[derive(Clone, Copy)]
struct Form {
    measure: Measure,
    long: bool,
}

impl Form {
    fn has_total(self) -> bool {
        self.long && self.measure.has_sum()
    }

    fn parameters(self) -> Vec<P> {
        let starred = self.measure == Measure::BalanceStar;
        let weights = P::constant("weight").list(N).within(0..=MAX_VALUE).usually(0..=4);
        let optional = [
            self.measure.has_scale().then(|| P::constant("scale").within(1..=MAX_VALUE)),
            starred.then(|| P::set("over")),
            (starred && self.long).then_some(weights),
            self.has_total().then(|| P::var("total")),
        ];
        [P::var("x").list(N)].into_iter().chain(optional.into_iter().flatten()).collect()
    }

    /// The measure, if `x` has one and adds up to the total. The cost is at position `last`.
    fn value(self, a: &Values, last: usize) -> Option<i128> {
        let (x, mut constraint) = (a.list(0), Constraint::new(self.measure));
        constraint.scale = self.measure.has_scale().then(|| a.int(1));
        if self.measure == Measure::BalanceStar {
            constraint.over =
                Some(a.set(1)).filter(|over| over.size() <= MOST_COUNTED)?.values().collect();
            constraint.weights = self.long.then(|| a.list(2).to_vec());
        }
        let valid = x.iter().all(|value| value.abs() <= MAX_VALUE)
            && (!self.has_total() || x.iter().sum::<i64>() == a.int(last - 1));
        valid.then(|| constraint.measure_of(x))?
    }

    /// Makes `x` valid, and sets all that follows but the cost.
    fn draw(self, a: &mut Values, last: usize, dice: &mut Dice<'_>) {
        for i in 0..a.list(0).len() {
            if self.measure == Measure::Gini {
                a.list_mut(0)[i] = a.list(0)[i].abs();
            } else if self.measure == Measure::BalanceStar {
                a.insert(1, a.list(0)[i]);
            }
        }
        if self.measure.has_scale() {
            a.set_int(1, dice.pick(&[1, 4, 10, 10, 100, (a.list(0).len() as i64).pow(2)]));
        }
        if self.has_total() {
            a.set_int(last - 1, a.list(0).iter().sum());
        }
    }

    fn entry(self, relation: Relation) -> Entry {
        let mut signature = self.parameters();
        let last = signature.len();
        let exact = move |a: &Values| i64::try_from(self.value(a, last)?).ok();
        let (cost, slack, test): (_, _, fn(&i128, &i128) -> bool) = match relation {
            Relation::AtMost => (P::var("cost"), 1, i128::le),
            Relation::Equal => (P::result("cost", exact), 0, i128::eq),
            Relation::AtLeast => (P::var("cost"), -1, i128::ge),
        };
        signature.push(cost);
        let name = format!("{}_{relation}", self.measure);
        let holds = move |a: &Values| {
            self.value(a, last).is_some_and(|value| test(&value, &a.int(last).into()))
        };
        let entry = Entry::global(&name, &name, signature, holds).including(&["equipoise"]);
        entry.of_group(Group::Measure).weighing(6).drawn(move |a, dice| {
            self.draw(a, last, dice);
            a.set_int(last, exact(a).unwrap_or(0).saturating_add(slack * dice.pick(&[0, 0, 1, 3])));
        })
    }
}

pub(super) fn entries() -> Vec<Entry> {
    let forms =
        Measure::ALL.iter().flat_map(|&measure| [false, true].map(|long| Form { measure, long }));
    let forms = forms.filter(|form| !form.long || form.measure != Measure::Balance);
    forms.flat_map(|form| Relation::ALL.iter().map(move |&relation| form.entry(relation))).collect()
}

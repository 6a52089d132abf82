//! Seeded small cases and their solutions, for the unit tests of the filters.

use super::measure::evaluate;
use crate::bounds::Store;
use crate::{
    Bounds, Constraint, Interval, Literal, MAX_SCALE, MAX_VALUE, Measure, Op, Relation, Var,
};

/// What the tests ask of a filter.
pub(crate) trait Filter {
    fn narrow(&mut self, constraint: &Constraint, store: &mut Store) -> bool;
    fn explain(&mut self, case: &Case, then: Option<Literal>, premises: &mut Vec<Literal>) -> bool;
}

/// Implements [`Filter`] by a type's own methods.
macro_rules! filter {
    ($type:ty) => {
        impl $crate::numeric::brute_force::Filter for $type {
            fn narrow(
                &mut self,
                what: &$crate::Constraint,
                store: &mut $crate::bounds::Store,
            ) -> bool {
                <$type>::narrow(self, what, store)
            }
            fn explain(
                &mut self,
                case: &$crate::numeric::brute_force::Case,
                then: Option<$crate::Literal>,
                premises: &mut Vec<$crate::Literal>,
            ) -> bool {
                <$type>::explain(self, &case.constraint, case.store.view(), then, premises)
            }
        }
    };
}
pub(crate) use filter;

/// A linear congruential generator.
pub(crate) struct Random(pub u64);

impl Random {
    pub fn between(&mut self, lo: i64, hi: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        lo + ((u128::from(self.0) * u128::from(hi.abs_diff(lo) + 1)) >> 64) as i64
    }

    fn one_in(&mut self, count: i64) -> bool {
        self.between(1, count) == 1
    }

    /// A case of up to `most` variables, with the cost's bounds next to the measure of some `x`.
    pub fn case(&mut self, measure: Measure, relation: Relation, most: i64) -> Case {
        let mut constraint = Constraint::new(measure).with_relation(relation);
        if matches!(measure, Measure::Spread | Measure::Gini) && self.one_in(2) {
            constraint.scale = Some([1, 7, 100, MAX_SCALE][self.between(0, 3) as usize]);
        }
        let centre = match self.between(0, 9) {
            0 => MAX_VALUE - 8,
            1 if measure != Measure::Gini => 3 - MAX_VALUE,
            _ => 2 * i64::from(measure == Measure::Gini),
        };
        let (mut store, widest) = (Store::default(), self.between(1, 6));
        for _ in 0..self.between(1, most) {
            let lo = centre + self.between(-3, 2);
            store.lo.push(lo);
            store.hi.push(lo + self.between(0, widest));
        }
        let (least, most) = (store.lo.iter().sum::<i64>() - 1, store.hi.iter().sum::<i64>() + 1);
        let (a, b) = (self.between(least, most), self.between(least, most));
        store.sum = match self.between(0, 4) {
            0 => Interval::ANY,
            1 | 2 => Interval::fixed((a + b) / 2),
            _ => Interval::new(a.min(b), a.max(b)),
        };
        let mut case = Case { constraint, store };
        let mut measures = Vec::new();
        case.solutions(|_, _, cost| {
            measures.push(if relation == Relation::AtLeast { cost.hi } else { cost.lo });
        });
        measures.sort_unstable();
        measures.dedup();
        if !measures.is_empty() {
            let last = measures.len() as i64 - 1;
            let mut near = || measures[self.between(0, last) as usize] + self.between(-1, 1);
            let (a, b, c) = (near(), near(), near());
            case.store.cost = match relation {
                _ if self.one_in(8) => Interval::ANY,
                Relation::AtMost => Interval::new(-2, a.min(b).min(c)),
                Relation::Equal => Interval::new(a.min(b), a.max(b).min(a.min(b).max(c))),
                Relation::AtLeast => Interval::new(a.max(b).max(c), i64::MAX),
            };
        }
        case
    }

    /// A case with values all over the limits, and one of its solutions. The cost is tight.
    pub fn large_case(&mut self, constraint: Constraint, n: usize) -> (Case, Vec<i64>) {
        let least = if constraint.measure == Measure::Gini { 0 } else { -MAX_VALUE };
        let (centre, reach) =
            (self.between(least, MAX_VALUE), 10_i64.pow(self.between(0, 13) as u32));
        let (mut store, mut x) = (Store::default(), Vec::new());
        let width = 10_i64.pow(self.between(0, 13) as u32);
        for _ in 0..n {
            let value = (centre + self.between(-reach, reach)).clamp(least, MAX_VALUE);
            store.lo.push((value - self.between(0, width)).max(-MAX_VALUE));
            store.hi.push((value + self.between(0, width)).min(MAX_VALUE));
            x.push(value);
        }
        let (sum, slack) = (x.iter().sum::<i64>(), if self.one_in(2) { 0 } else { width });
        store.sum = Interval::new(sum - slack, sum + slack);
        let measure = evaluate(&constraint, &x, &mut Vec::new());
        store.cost = Interval::fixed(crate::arith::saturate(measure));
        if measure > i64::MAX.into() && constraint.relation != Relation::AtLeast {
            x.clear();
        }
        (Case { constraint, store }, x)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub constraint: Constraint,
    pub store: Store,
}

impl Case {
    pub fn new(constraint: Constraint, bounds: Bounds<'_>) -> Self {
        let mut store = Store::default();
        store.load(bounds);
        Case { constraint, store }
    }

    /// Visits each `x` that is in a solution, with its sum and its costs.
    pub fn solutions(&self, mut visit: impl FnMut(&[i64], i64, Interval)) {
        let Store { lo, hi, sum, cost } = &self.store;
        let (mut x, mut sorted) = (lo.clone(), Vec::new());
        loop {
            let total = x.iter().sum();
            let signs = self.constraint.measure != Measure::Gini || x.iter().all(|&v| v >= 0);
            if signs && (sum.lo..=sum.hi).contains(&total) {
                let measure = evaluate(&self.constraint, &x, &mut sorted) as i64;
                let costs = match self.constraint.relation {
                    Relation::AtMost => Interval::new(cost.lo.max(measure), cost.hi),
                    Relation::Equal => Interval::new(cost.lo.max(measure), cost.hi.min(measure)),
                    Relation::AtLeast => Interval::new(cost.lo, cost.hi.min(measure)),
                };
                if costs.lo <= costs.hi {
                    visit(&x, total, costs);
                }
            }
            let Some(i) = (0..x.len()).find(|&i| x[i] < hi[i]) else { return };
            x[i] += 1;
            x[..i].copy_from_slice(&lo[..i]);
        }
    }

    /// The tightest bounds, or `None` without a solution.
    pub fn hull(&self) -> Option<Store> {
        let mut hull: Option<Store> = None;
        self.solutions(|x, sum, cost| {
            let first =
                || Store { lo: x.to_vec(), hi: x.to_vec(), sum: Interval::fixed(sum), cost };
            let hull = hull.get_or_insert_with(first);
            for (i, &value) in x.iter().enumerate() {
                (hull.lo[i], hull.hi[i]) = (hull.lo[i].min(value), hull.hi[i].max(value));
            }
            hull.sum = Interval::new(hull.sum.lo.min(sum), hull.sum.hi.max(sum));
            hull.cost = Interval::new(hull.cost.lo.min(cost.lo), hull.cost.hi.max(cost.hi));
        });
        hull
    }

    pub fn run(&self, filter: &mut impl Filter) -> Option<Store> {
        let mut store = self.store.clone();
        filter.narrow(&self.constraint, &mut store).then_some(store)
    }

    /// Checks that the answer only narrows, keeps every solution and is exact if it fixes `x`.
    /// Returns it, and the tightest answer.
    pub fn assert_sound(&self, filter: &mut impl Filter) -> (Option<Store>, Option<Store>) {
        let (after, hull) = (self.run(filter), self.hull());
        assert!(within(&hull, &after), "lost a solution: {self:?} gave {after:?}, not {hull:?}");
        assert!(within(&after, &Some(self.store.clone())), "grew: {self:?} gave {after:?}");
        if after.as_ref().is_some_and(|after| after.lo == after.hi) {
            assert!(within(&after, &hull), "inexact: {self:?} gave {after:?}, not {hull:?}");
        }
        (after, hull)
    }

    /// Every conclusion with its explanation, whose premises are checked to be true.
    pub fn explanations(&self, filter: &mut impl Filter) -> Vec<(Option<Literal>, Vec<Literal>)> {
        let conclusions = match self.run(filter) {
            None => vec![None],
            Some(after) => after.view().changes(self.store.view()).map(Some).collect(),
        };
        let explain = |then| {
            let mut premises = Vec::new();
            assert!(filter.explain(self, then, &mut premises), "unexplained: {then:?} in {self:?}");
            for &premise in &premises {
                assert!(self.store.view().entails(premise), "false premise {premise} in {self:?}");
            }
            (then, premises)
        };
        conclusions.into_iter().map(explain).collect()
    }

    /// Whether the premises imply the conclusion when `x` may go `margin` past all its bounds.
    pub fn implies(&self, premises: &[Literal], then: Option<Literal>, margin: i64) -> bool {
        let Store { lo, hi, .. } = &self.store;
        let least = vec![lo.iter().min().unwrap() - margin; lo.len()];
        let most = vec![hi.iter().max().unwrap() + margin; lo.len()];
        let mut wide = Case::new(self.constraint, Bounds::new(&least, &most));
        let store = &mut wide.store;
        let possible = premises.iter().all(|premise| match premise.op {
            Op::Ge => store.raise(premise.var, premise.value.into()),
            _ => store.lower(premise.var, premise.value.into()),
        }) && then.is_none_or(|literal| super::minimiser::deny(store, literal));
        !possible || wide.hull().is_none()
    }

    /// Checks each explanation on a wider box, and returns how many there were.
    pub fn assert_explained(&self, filter: &mut impl Filter) -> usize {
        let explanations = self.explanations(filter);
        for (then, premises) in &explanations {
            assert!(self.implies(premises, *then, 3), "{premises:?} => {then:?} in {self:?}");
        }
        explanations.len()
    }
}

/// Whether one answer is at least as tight as another.
pub(crate) fn within(inner: &Option<Store>, outer: &Option<Store>) -> bool {
    match (inner, outer) {
        (Some(inner), Some(outer)) => outer.view().changes(inner.view()).next().is_none(),
        _ => inner.is_none(),
    }
}

/// Runs cases at the limits: nothing overflows, a known solution stays, and all is explained.
pub(crate) fn assert_bears_limits(filter: &mut impl Filter, constraint: Constraint) {
    let mut random = Random(11);
    for round in 0..150 {
        let mut constraint = constraint;
        if matches!(constraint.measure, Measure::Spread | Measure::Gini) {
            constraint.scale = Some([1, MAX_SCALE][round % 2]);
        }
        let (case, x) = random.large_case(constraint, [2, 3, 9][round % 3]);
        if !x.is_empty() {
            let mut after = case.run(filter).unwrap_or_else(|| panic!("{case:?} has {x:?}"));
            let mut keeps = |var, value: i64| after.limit(var, value.into(), value.into());
            let kept = x.iter().enumerate().all(|(i, &value)| keeps(Var::X(i), value));
            assert!(kept && keeps(Var::Sum, x.iter().sum()), "{case:?} has {x:?}");
        }
        case.explanations(filter);
    }
}

/// A million variables: half at each end of the limits, but for two that span them.
pub(crate) fn largest_case(constraint: Constraint) -> Case {
    let least = if constraint.measure == Measure::Gini { 0 } else { -MAX_VALUE };
    let mut lo = vec![least; crate::MAX_VARIABLES];
    lo[crate::MAX_VARIABLES / 2 + 1..].fill(MAX_VALUE);
    let mut hi = lo.clone();
    hi[crate::MAX_VARIABLES / 2 - 1..].fill(MAX_VALUE);
    Case::new(constraint, Bounds::new(&lo, &hi))
}

//! The fast paths against the general one, on every instruction set, and the explanations against
//! the propagator itself. The oracles check the general path from outside, in `tests/`.

use super::*;
use crate::numeric::measure::evaluate;
use crate::{MAX_SCALE, MAX_VALUE, MAX_VARIABLES};

const MEASURES: [Measure; 3] = [Measure::Deviation, Measure::Spread, Measure::Gini];

struct Random(u64);

impl Random {
    fn within(&mut self, lo: i64, hi: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        lo + ((u128::from(self.0) * (hi - lo + 1) as u128) >> 64) as i64
    }

    /// A box with a solution or nearly so: the cost is drawn around the minimum.
    fn case(&mut self, measure: Measure, n: i64, width: i64) -> (Constraint, Store) {
        let mut constraint = Constraint::new(measure);
        if measure != Measure::Deviation && self.within(0, 1) == 0 {
            constraint.scale = Some([1, 7, 1000, MAX_SCALE][self.within(0, 3) as usize]);
        }
        let bases = [0, 0, 1, -width / 2, MAX_VALUE - width, -MAX_VALUE];
        let base = bases[self.within(0, if measure == Measure::Gini { 4 } else { 5 }) as usize];
        let mut store = Store::default();
        for _ in 0..n {
            let (a, b) = (self.within(base, base + width), self.within(base, base + width));
            store.lo.push(a.min(b));
            store.hi.push(if self.within(0, 5) == 0 { a.min(b) } else { a.max(b) });
        }
        let (least, most) = (store.lo.iter().sum::<i64>() - 1, store.hi.iter().sum::<i64>() + 1);
        let (a, b) = (self.within(least, most), self.within(least, most));
        store.sum = match self.within(0, 4) {
            0 => Interval::ANY,
            1 | 2 => Interval::fixed(a),
            _ => Interval::new(a.min(b), a.max(b)),
        };
        if let Some(after) = narrow(&mut Dispersion::new(true), &constraint, &store) {
            let spare = (after.cost.lo >> self.within(0, 12)) + self.within(0, 4 * n);
            store.cost.hi = after.cost.lo.saturating_add(self.within(-1, spare.min(1 << 62)));
        }
        (constraint, store)
    }
}

fn narrow(filter: &mut Dispersion, constraint: &Constraint, before: &Store) -> Option<Store> {
    let mut store = before.clone();
    let survey = filter.isa.survey(&store.lo, &store.hi);
    filter.narrow(constraint, &mut store, survey).then_some(store)
}

/// Whether the box has a solution once `literals` are assumed, by a fresh cost-only propagator.
fn solvable(constraint: &Constraint, within: &Store, literals: &[Literal]) -> bool {
    let mut store = within.clone();
    literals.iter().for_each(|&literal| store.assume(literal));
    store.view().intervals().all(|(_, bounds)| bounds.lo <= bounds.hi)
        && narrow(&mut Dispersion::new(true), constraint, &store).is_some()
}

#[test]
fn the_minimum_is_that_of_enumeration() {
    let mut random = Random(1);
    for measure in MEASURES {
        let mut filter = Dispersion::new(true);
        for round in 0..4000 {
            let (constraint, mut store) = random.case(measure, 1 + round % 5, 6);
            store.cost = Interval::ANY;
            let (mut x, mut least) = (store.lo.clone(), None::<i128>);
            loop {
                let legal = measure != Measure::Gini || x.iter().all(|&v| v >= 0);
                if legal && (store.sum.lo..=store.sum.hi).contains(&x.iter().sum()) {
                    let cost = evaluate(&constraint, &x, &mut Vec::new());
                    least = Some(least.map_or(cost, |least| least.min(cost)));
                }
                let Some(i) = (0..x.len()).find(|&i| x[i] < store.hi[i]) else { break };
                x[i] += 1;
                x[..i].copy_from_slice(&store.lo[..i]);
            }
            let found = narrow(&mut filter, &constraint, &store).map(|s| i128::from(s.cost.lo));
            assert_eq!(found, least, "{constraint:?} {store:?}");
        }
    }
}

#[test]
fn every_bound_is_the_last_with_a_solution_on_every_path() {
    let cut = spread::CUT_WIDTH;
    let sizes = [
        (3, 5),
        (6, 9),
        (17, 4),
        (40, 30),
        (70, 300),
        (5, MAX_VALUE),
        (20, cut - 1),
        (20, 2 * cut),
    ];
    for (isa, measure) in Isa::available().flat_map(|isa| MEASURES.map(|m| (isa, m))) {
        let (mut random, mut pruned) = (Random(2), 0);
        let mut filter = Dispersion { isa, ..Dispersion::new(false) };
        for (n, width) in sizes {
            for _ in 0..1 + 3000 / (n * i64::isqrt(n)) {
                let (constraint, before) = random.case(measure, n, width);
                let context = format!("{isa:?} {constraint:?} {before:?}");
                let after = narrow(&mut filter, &constraint, &before);
                assert_eq!(after.is_some(), solvable(&constraint, &before, &[]), "{context}");
                let Some(after) = after else { continue };
                pruned += after.view().changes(before.view()).count();
                for (var, Interval { lo, hi }) in after.view().intervals().skip(1) {
                    let has = |literal| solvable(&constraint, &before, &[literal]);
                    assert!(has(var.at_least(hi)) && has(var.at_most(lo)), "weak: {var} {context}");
                    let beyond = has(var.at_least(hi + 1)) || has(var.at_most(lo - 1));
                    assert!(!beyond, "unsound: {var} {context}");
                }
            }
        }
        assert!(pruned > 1000, "{measure}: only {pruned} prunings");
    }
}

#[test]
fn the_cuts_agree_with_the_sweep_on_both_sides_of_their_width() {
    for isa in Isa::available() {
        for width in [spread::CUT_WIDTH - 1, spread::CUT_WIDTH] {
            let mut before = Store { lo: vec![0; 40], hi: vec![width; 40], ..Store::default() };
            (before.lo[0], before.hi[1]) = (width - 200, 200);
            before.sum = Interval::fixed(20 * width + 7);
            let constraint = Constraint::new(Measure::Spread);
            let least = narrow(&mut Dispersion::new(true), &constraint, &before).unwrap().cost.lo;
            before.cost.hi = least + 100_000;
            let mut filter = Dispersion { isa, ..Dispersion::new(false) };
            let after = narrow(&mut filter, &constraint, &before).unwrap();
            assert_eq!(filter.profile.uppers.keys.is_empty(), width < spread::CUT_WIDTH);
            for (var, Interval { lo, hi }) in after.view().intervals().skip(2) {
                let has = |literal| solvable(&constraint, &before, &[literal]);
                assert!(has(var.at_least(hi)) && !has(var.at_least(hi + 1)));
                assert!(has(var.at_most(lo)) && !has(var.at_most(lo - 1)));
            }
        }
    }
}

#[test]
fn kept_order_follows_small_changes() {
    let mut random = Random(3);
    let (constraint, mut store) = random.case(Measure::Gini, 200, 50);
    (store.sum, store.cost) = (Interval::ANY, Interval::ANY);
    let (mut kept, base) = (Dispersion::new(true), store.lo[0].max(60) - 60);
    for round in 0..400 {
        for _ in 0..round % 30 {
            let (i, lo) = (random.within(0, 199) as usize, random.within(base, base + 30));
            (store.lo[i], store.hi[i]) = (lo, random.within(lo, base + 50));
        }
        let mut fresh = Dispersion::new(true);
        let costs = [&mut kept, &mut fresh].map(|f| narrow(f, &constraint, &store).map(|s| s.cost));
        assert_eq!(costs[0], costs[1]);
        assert_eq!(kept.profile.lowers.keys, fresh.profile.lowers.keys);
        assert_eq!(kept.profile.uppers.keys, fresh.profile.uppers.keys);
    }
}

#[test]
fn explanations_are_valid_and_no_premise_can_be_dropped() {
    for measure in MEASURES {
        let (mut random, mut filter, mut explained) = (Random(4), Dispersion::new(false), 0);
        for round in 0..2500 {
            let (n, width) =
                [(1, 4), (2, 4), (3, 3), (4, 5), (6, 4), (9, 40), (4, MAX_VALUE)][round % 7];
            let (constraint, before) = random.case(measure, n, width);
            let conclusions: Vec<_> = match narrow(&mut filter, &constraint, &before) {
                Some(after) => after.view().changes(before.view()).map(Some).collect(),
                None => vec![None],
            };
            let mut everything = Store::default();
            everything
                .load(Bounds::new(&vec![-MAX_VALUE; n as usize], &vec![MAX_VALUE; n as usize]));
            // Near the limits a premise can be needless only because of them.
            let inner = before.lo.iter().chain(&before.hi).all(|v| v.abs() < 1000);
            for conclusion in conclusions {
                let (mut premises, mut scratch) = (Vec::new(), Store::default());
                let done = filter.explain(
                    &constraint,
                    before.view(),
                    conclusion,
                    &mut scratch,
                    &mut premises,
                );
                let context = format!("{constraint:?} {before:?} {conclusion:?} {premises:?}");
                assert!(done && premises.iter().all(|&p| before.view().entails(p)), "{context}");
                let count = premises.len();
                premises.extend(conclusion.map(Literal::negated_bound));
                assert!(!solvable(&constraint, &everything, &premises), "invalid: {context}");
                for i in (0..count).filter(|_| inner) {
                    let mut fewer = premises.clone();
                    let dropped = fewer.remove(i);
                    assert!(solvable(&constraint, &everything, &fewer), "{dropped}: {context}");
                }
                explained += 1;
            }
        }
        assert!(explained > 5000, "{measure}: only {explained} explanations");
    }
}

#[test]
fn nothing_overflows_with_everything_at_its_limit() {
    let n = MAX_VARIABLES;
    for measure in MEASURES {
        let floor = if measure == Measure::Gini { 0 } else { -MAX_VALUE };
        let scale = (measure != Measure::Deviation).then_some(MAX_SCALE);
        let constraint = Constraint { scale, ..Constraint::new(measure) };
        let mut store = Store { lo: vec![floor; n], hi: vec![floor; n], ..Store::default() };
        store.lo[n / 2..].fill(MAX_VALUE);
        store.hi[n / 2..].fill(MAX_VALUE);
        store.hi[0] = MAX_VALUE;
        store.cost.hi = if measure == Measure::Gini { MAX_SCALE / 2 - 1 } else { i64::MAX };
        let mut filter = Dispersion::new(false);
        let after = narrow(&mut filter, &constraint, &store);
        let conclusion = after.map(|after| {
            let mut x = store.lo.clone();
            x[0] = MAX_VALUE;
            assert_eq!(i128::from(after.cost.lo), evaluate(&constraint, &x, &mut Vec::new()));
            Var::X(0).at_least(after.lo[0])
        });
        assert_eq!(conclusion, (measure == Measure::Gini).then_some(Var::X(0).at_least(1)));
        let mut premises = Vec::new();
        assert!(filter.explain(
            &constraint,
            store.view(),
            conclusion,
            &mut Store::default(),
            &mut premises
        ));
        assert!(premises.len() >= 2);
    }
}

//! The oracles against one another. With the feature `highs`, HiGHS is one of them.

use equipoise_oracle::{
    Budget, Constraint, Domain, Domains, Enumerate, Levels, MAX_VALUE, Measure, Mip, Oracle,
    Relation, Shave, Undecided,
};
use std::time::Duration;

/// A linear congruential generator, so that these cases owe nothing to the kit's own.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, lo: i64, hi: i64) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        lo + ((self.0 >> 20) % (hi - lo + 1) as u64) as i64
    }

    fn one_in(&mut self, n: i64) -> bool {
        self.roll(1, n) == 1
    }

    fn domain(&mut self, lo: i64, hi: i64, holes: bool) -> Domain {
        let (a, b) = (self.roll(lo, hi), self.roll(lo, hi));
        let (a, b) = (a.min(b), a.max(b));
        if holes {
            Domain::from_values((a..=b).filter(|&v| v == a || self.one_in(2)))
        } else {
            Domain::range(a, b)
        }
    }

    fn point(&mut self, x: &[Domain]) -> Vec<i64> {
        x.iter().map(|x| x.first_from(self.roll(x.lo(), x.hi())).unwrap()).collect()
    }

    /// A case within `offset..=offset + 6`, whose sum and cost lie near those of some assignment.
    fn small(
        &mut self,
        measure: Measure,
        relation: Relation,
        offset: i64,
    ) -> (Constraint, Domains) {
        let (n, holes) = (self.roll(0, 5), self.one_in(2));
        let mut domains = Domains::new((0..n).map(|_| self.domain(offset, offset + 6, holes)));
        let mut constraint = Constraint::new(measure).with_relation(relation);
        if measure.has_scale() && self.one_in(2) {
            constraint.scale = Some([1, 7, 100, MAX_VALUE][self.roll(0, 3) as usize]);
        }
        let x = self.point(&domains.x);
        if measure == Measure::BalanceStar {
            let extra: Vec<_> = (0..self.roll(0, 4)).map(|_| offset + self.roll(0, 6)).collect();
            constraint.over = x.iter().copied().filter(|_| !self.one_in(8)).chain(extra).collect();
            constraint.weights = self.one_in(2).then(|| (0..n).map(|_| self.roll(0, 5)).collect());
        }
        let (sum, cost) = (x.iter().sum::<i64>(), constraint.measure_of(&x).unwrap_or(1) as i64);
        if measure.has_sum() && !self.one_in(3) {
            let reach = self.roll(0, 1) * 4;
            domains.sum = self.domain(sum - reach, sum + reach, holes);
        }
        if !self.one_in(5) {
            let reach = self.roll(0, 6);
            domains.cost = self.domain(cost - reach, cost + reach, holes);
        }
        (constraint, domains)
    }

    /// 50 intervals in `offset..=offset + width`, and a fixed sum near the middle of its range.
    fn fifty(&mut self, offset: i64, width: i64) -> Domains {
        let domains = Domains::new((0..50).map(|_| self.domain(offset, offset + width, false)));
        let sum: i64 = self.point(&domains.x).iter().sum();
        domains.with_sum(sum)
    }
}

fn budget() -> Budget {
    Budget::new(u64::MAX).with_time(Duration::from_secs(120))
}

/// The oracles that solve models.
fn engines() -> &'static [&'static dyn Oracle] {
    &[
        &Mip,
        #[cfg(feature = "highs")]
        &equipoise_oracle::Highs,
    ]
}

/// On every row, `oracle` decides each small case as enumeration does.
fn agrees_with_enumeration(oracle: &dyn Oracle, cases: usize) {
    let offsets = [0, -3, 0, -9, (1 << 31) - 3, MAX_VALUE - 6, -MAX_VALUE];
    let (mut failed, mut pruned, mut all) = (0, 0, 0);
    for (&measure, seed) in Measure::ALL.iter().zip(1..) {
        let mut dice = Dice(seed);
        for &relation in Relation::ALL {
            for &offset in offsets.iter().cycle().take(cases) {
                let (c, d) = dice.small(measure, relation, offset);
                let tightest = Enumerate.tightest(&c, &d, budget()).unwrap();
                let least = tightest.as_ref().map(|tightest| tightest.cost.lo());
                assert_eq!(oracle.least_cost(&c, &d, budget()), Ok(least), "{c}: {d}");
                assert_eq!(oracle.tightest(&c, &d, budget()), Ok(tightest.clone()), "{c}: {d}");
                failed += usize::from(tightest.is_none());
                pruned += usize::from(tightest.is_some_and(|tightest| tightest.x != d.x));
                all += 1;
            }
        }
    }
    assert!(failed > all / 10 && pruned > all / 10, "{failed} failed, {pruned} pruned of {all}");
}

#[test]
fn shave_agrees_with_enumeration() {
    agrees_with_enumeration(&Shave, 500);
}

#[test]
fn mip_agrees_with_enumeration() {
    agrees_with_enumeration(&Mip, 70);
}

#[cfg(feature = "highs")]
#[test]
fn highs_agrees_with_enumeration() {
    agrees_with_enumeration(&equipoise_oracle::Highs, 28);
}

const FALLING: [Measure; 5] =
    [Measure::Deviation, Measure::Spread, Measure::Gini, Measure::MaxDeviation, Measure::Range];

#[test]
fn transfers_agree_with_prefixes() {
    // Enough for the transfers, and too little for a table of prefixes.
    let (mut dice, scant) = (Dice(9), Budget::new(6000));
    for measure in FALLING {
        for round in 0..100 {
            let mut d = Domains::new((0..6).map(|_| dice.domain(0, 12, false)));
            let sum: i64 = dice.point(&d.x).iter().sum();
            d.sum = dice.domain(sum - round % 8, sum + round % 8, false);
            let c = measure.into();
            let least = Shave.least_cost(&c, &d, budget()).unwrap();
            assert_eq!(Shave.least_cost(&c, &d, scant), Ok(least), "{c}: {d}");
        }
    }
}

#[test]
fn levels_agree_with_shave() {
    let mut dice = Dice(13);
    for measure in [Measure::Deviation, Measure::Spread, Measure::Gini, Measure::Range] {
        for (offset, width) in [(0, 5), (0, 100), (MAX_VALUE - 40, 40), (0, MAX_VALUE)] {
            for reach in [0, 3, 60, 1000] {
                let (c, mut d) = (measure.into(), dice.fifty(offset, width));
                d.sum = Domain::range(d.sum.lo() - reach, d.sum.hi() + reach);
                let least = Shave.least_cost(&c, &d, Budget::default()).unwrap();
                assert_eq!(Levels.least_cost(&c, &d, budget()), Ok(least), "{c}: {d}");
            }
        }
    }
}

/// Each engine finds a solution at the extreme cost that `shave` gives, and none beyond it.
fn agree_on_the_extreme_cost(c: &Constraint, d: &Domains) {
    let found = |oracle: &dyn Oracle, cost: i64| {
        let answer = oracle.solve(c, &d.clone().with_cost(cost), budget());
        answer.unwrap_or_else(|why| panic!("{}: {why}: {c}: {d}", oracle.name())).is_some()
    };
    let (extreme, beyond) = if c.relation == Relation::AtMost {
        let least = Shave.least_cost(c, d, budget()).unwrap().unwrap();
        (least, least - 1)
    } else {
        let x = Shave.solve(c, d, budget()).unwrap().unwrap();
        let mut most = c.costs_of(&x).hi();
        while let Some(x) = Shave.solve(c, &d.clone().with_cost(most + 1), budget()).unwrap() {
            most = c.costs_of(&x).hi();
        }
        (most, most + 1)
    };
    for &engine in engines() {
        assert!(found(engine, extreme) && !found(engine, beyond), "{}: {c}: {d}", engine.name());
    }
}

#[test]
fn fifty_narrow_variables_at_any_offset() {
    let mut dice = Dice(10);
    for measure in [
        Measure::Deviation,
        Measure::Spread,
        Measure::MaxDeviation,
        Measure::OffMean,
        Measure::Range,
    ] {
        for offset in [-4, MAX_VALUE - 8] {
            for relation in [Relation::AtMost, Relation::AtLeast] {
                let c = Constraint::new(measure).with_relation(relation);
                agree_on_the_extreme_cost(&c, &dice.fifty(offset, 8));
            }
        }
    }
}

#[test]
fn fifty_wide_variables() {
    let mut dice = Dice(11);
    for measure in [Measure::Deviation, Measure::MaxDeviation, Measure::Range] {
        for width in [1000, 10_000, 100_000] {
            agree_on_the_extreme_cost(&measure.into(), &dice.fifty(-width / 2, width));
        }
    }
}

#[test]
fn rounding_errors_lose_no_solution_in_the_widest_models() {
    let (mut dice, c, mut decided) = (Dice(14), Measure::Deviation.into(), 0);
    for _ in 0..3000 {
        let d = Domains::new((0..6).map(|_| dice.domain(0, 1_000_000, false)));
        let d = d.clone().with_sum(dice.point(&d.x).iter().sum::<i64>());
        let least = Shave.least_cost(&c, &d, budget()).unwrap().unwrap();
        let d = d.with_cost(least);
        match Mip.solve(&c, &d, budget()) {
            Ok(Some(_)) => decided += 1,
            other => assert_eq!(other, Err(Undecided::TooLarge), "{d}"),
        }
    }
    assert!(decided > 1000, "{decided}");
}

#[test]
fn fifty_variables_of_the_balance_family() {
    let mut dice = Dice(12);
    let star = Constraint::new(Measure::BalanceStar).with_over(0..=3);
    for c in [Measure::Balance.into(), star] {
        for relation in [Relation::AtMost, Relation::AtLeast] {
            let d = Domains::new((0..50).map(|_| dice.domain(0, 3, true)));
            agree_on_the_extreme_cost(&c.clone().with_relation(relation), &d);
        }
    }
}

#[test]
fn shave_bounds_variables_as_wide_as_the_limits() {
    // With a sum of 0 and the others at -1, the first is 9 and the deviation 10·(9 + 9).
    let d = Domains::new(vec![-MAX_VALUE..=MAX_VALUE; 10]).with_sum(0).with_cost(0..=180);
    let tightest = Shave.tightest(&Measure::Deviation.into(), &d, Budget::default());
    assert_eq!(tightest, Ok(Some(Domains { x: vec![Domain::range(-9, 9); 10], ..d })));
}

#[test]
fn balance_has_as_many_values_as_it_needs_in_a_wide_domain() {
    let c = Constraint::new(Measure::Balance).with_relation(Relation::Equal);
    let d = Domains::new([0..=0, 5..=MAX_VALUE, 5..=MAX_VALUE, 5..=MAX_VALUE]);
    for oracle in engines().iter().chain(&[&Shave as &dyn Oracle]) {
        let costs = (0..4).map(|cost| oracle.solve(&c, &d.clone().with_cost(cost), budget()));
        let found: Vec<_> = costs.map(|answer| answer.unwrap().is_some()).collect();
        assert_eq!(found, [true, true, true, false], "{}", oracle.name());
    }
}

#[test]
fn too_much_is_refused_before_any_search() {
    let d = Domains::new((0..2000).map(|i| i..=MAX_VALUE - i));
    for oracle in engines().iter().chain(&[&Enumerate as &dyn Oracle, &Shave]) {
        for &measure in Measure::ALL {
            for &relation in Relation::ALL {
                let c = Constraint::new(measure).with_relation(relation).with_over(0..4000);
                // A search that had begun would end as a time-out.
                let answer =
                    oracle.tightest(&c, &d, Budget::default().with_time(Duration::from_secs(20)));
                assert_eq!(answer, Err(Undecided::TooLarge), "{}: {measure}", oracle.name());
            }
        }
    }
}

#[test]
fn numbers_too_large_for_floats_are_refused() {
    let d = Domains::new([0..=MAX_VALUE, 0..=MAX_VALUE]).with_sum(MAX_VALUE - 1).with_cost(2);
    for engine in engines() {
        assert_eq!(
            engine.solve(&Measure::Deviation.into(), &d, budget()),
            Err(Undecided::TooLarge)
        );
    }
}

#[test]
fn a_time_out_is_undecided() {
    // Gini is the weakest model: no engine proves this minimum by branching in a moment.
    let d = Domains::new(vec![0..=9; 24]).with_sum(108);
    let c = Measure::Gini.into();
    let least = Shave.least_cost(&c, &d, budget()).unwrap().unwrap();
    let d = d.with_cost(least - 1);
    let brief = || Budget::new(u64::MAX).with_time(Duration::from_millis(30));
    for engine in engines() {
        assert_eq!(engine.solve(&c, &d, brief()), Err(Undecided::TimedOut), "{}", engine.name());
    }
    let passed = brief();
    while passed.time_left().is_ok() {}
    assert_eq!(Shave.solve(&c, &d, passed), Err(Undecided::TimedOut));
}

#[test]
fn a_predicate_is_left_to_enumeration() {
    let (c, d) = (Constraint::predicate("any", 1..=1, |_| true), Domains::new([0..=1]));
    assert_eq!(Shave.solve(&c, &d, budget()), Err(Undecided::Unsupported));
    assert_eq!(Mip.solve(&c, &d, budget()), Err(Undecided::Unsupported));
}

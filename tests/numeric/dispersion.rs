//! Deviation, spread and Gini under `at_most`, on more variables than enumeration can take.

use crate::{boxes, cases, explanations, is_refuted, round};
use equipoise::Algorithm::{CostOnly, Strongest};
use equipoise::{Constraint, MAX_VALUE, Measure};
use equipoise_oracle::{Budget, Case, Domain, Domains, Levels, Oracle};
use fastrand::Rng;

const MEASURES: [Measure; 3] = [Measure::Deviation, Measure::Spread, Measure::Gini];

/// Generated boxes whose cost ends a little above its minimum, where most bounds move.
fn tight(measure: Measure, n: usize, width: i64, count: u64) -> impl Iterator<Item = Case> {
    let bases = [
        0,
        1,
        -width / 2,
        MAX_VALUE - width,
        if measure == Measure::Gini { 0 } else { -MAX_VALUE },
    ];
    let mut random = Rng::with_seed(n as u64);
    let drawn = move |base: i64| {
        cases(
            Constraint::new(measure),
            boxes(n).variables(n..=n).values(base..=base + width).broad(50.0),
            count / 5 + 1,
        )
    };
    bases.into_iter().flat_map(drawn).map(move |mut case| {
        case.domains.cost = Domain::ANY;
        if let Some(least) = round(CostOnly, &case).map(|left| left.cost.lo()) {
            let spare = (least >> random.u8(..13)).saturating_add(random.i64(0..=4 * n as i64));
            case.domains.cost =
                Domain::range(i64::MIN, least.saturating_add(random.i64(-1..=spare)));
        }
        case
    })
}

#[test]
fn every_bound_is_the_last_with_a_solution() {
    let sizes = [
        (3, 5),
        (6, 9),
        (12, 40),
        (17, 4),
        (16, 200),
        (40, 30),
        (70, 300),
        (5, MAX_VALUE),
        (20, 1 << 23),
        (20, 1 << 26),
    ];
    for measure in MEASURES {
        let mut pruned = 0;
        for case in
            sizes.into_iter().flat_map(|(n, width)| tight(measure, n, width, 8000 / (n * n) as u64))
        {
            let solves = |domains: &Domains| {
                !domains.any_empty()
                    && Levels.solve(&case.constraint, domains, Budget::default()).unwrap().is_some()
            };
            let after = round(Strongest, &case);
            assert_eq!(after.is_some(), solves(&case.domains), "{case}");
            for (var, left) in after.iter().flat_map(Domains::iter) {
                let before = &case.domains[var];
                let has = |values| solves(&case.domains.with(var, values));
                assert!(
                    has(Domain::fixed(left.lo())) && has(Domain::fixed(left.hi())),
                    "weak: {var} in {case}"
                );
                let beyond = before.minus(left);
                assert!(
                    !beyond.ranges().any(|(lo, hi)| has(Domain::range(lo, hi))),
                    "unsound: {var} in {case}"
                );
                pruned += usize::from(left != before);
            }
        }
        assert!(pruned > 2000, "{measure}: only {pruned} prunings");
    }
}

#[test]
fn explanations_are_valid_and_no_premise_can_be_dropped() {
    let everything = Domain::range(-MAX_VALUE, MAX_VALUE);
    for measure in MEASURES {
        let mut explained = 0;
        for (n, width) in [(1, 4), (2, 4), (3, 3), (4, 5), (6, 4), (9, 40), (4, MAX_VALUE)] {
            for case in tight(measure, n, width, 300) {
                // Near the limits a premise can be needless only because of them.
                let inner =
                    crate::ends(&case.domains).all(|(lo, hi)| lo.abs().max(hi.abs()) < 1000);
                for (then, premises) in explanations(Strongest, &case) {
                    assert!(
                        !is_refuted(&Levels, &case, &everything, &premises, then),
                        "{premises:?} => {then:?} in {case}"
                    );
                    for at in (0..premises.len()).filter(|_| inner) {
                        let fewer = [&premises[..at], &premises[at + 1..]].concat();
                        assert!(
                            is_refuted(&Levels, &case, &everything, &fewer, then),
                            "{} of {then:?} in {case}",
                            premises[at]
                        );
                    }
                    explained += 1;
                }
            }
        }
        assert!(explained > 3000, "{measure}: only {explained} explanations");
    }
}

//! Domains against bit sets, and the definitions at the limits.

use equipoise_oracle::{Constraint, Domain, MAX_VALUE, Measure, Relation};

#[test]
fn domains_behave_as_sets_wherever_they_lie() {
    for first in [-3, i64::MIN, i64::MAX - 5] {
        let members = |bits: u8| (0..6).filter(move |i| bits >> i & 1 == 1).map(move |i| first + i);
        let set = |bits| Domain::from_values(members(bits).rev());
        for a in 0..64 {
            assert!(set(a).values().eq(members(a)));
            assert_eq!(set(a).size(), a.count_ones().into());
            for value in members(63) {
                assert_eq!(set(a).first_from(value), members(a).find(|&v| v >= value));
                assert_eq!(set(a).last_up_to(value), members(a).rfind(|&v| v <= value));
            }
            for b in 0..64 {
                assert_eq!(set(a).intersect(&set(b)), set(a & b));
                assert_eq!(set(a).union(&set(b)), set(a | b));
                assert_eq!(set(a).minus(&set(b)), set(a & !b));
                assert_eq!(set(a).is_subset(&set(b)), a & !b == 0);
            }
        }
    }
}

#[test]
fn measures_are_exact_at_the_limits() {
    let x: Vec<_> =
        (0..1_000_000).map(|i| if i % 2 == 0 { MAX_VALUE } else { -MAX_VALUE }).collect();
    let spread = Constraint::new(Measure::Spread);
    assert_eq!(spread.measure_of(&x), Some(10i128.pow(36)));
    assert_eq!(
        spread.clone().with_scale(MAX_VALUE - 1).measure_of(&x),
        Some(10i128.pow(36) - 10i128.pow(24))
    );
    assert_eq!(Constraint::new(Measure::Deviation).measure_of(&x), Some(10i128.pow(24)));
    assert_eq!(spread.costs_of(&x), Domain::EMPTY);
    assert_eq!(spread.with_relation(Relation::AtLeast).costs_of(&x), Domain::ANY);
}

#[test]
fn occurrences_are_counted_by_weight() {
    let star = Constraint::new(Measure::BalanceStar).with_over([1, 2, 2, 3]);
    assert_eq!(star.measure_of(&[1, 2, 2]), Some(2));
    assert_eq!(star.with_weights([5, 1, 1]).measure_of(&[1, 2, 2]), Some(5));
}

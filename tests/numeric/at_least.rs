//! Where `at_least` is exact, and how near it comes elsewhere.

use crate::{case, cases, ends, fixpoint, measures, round, small, tightest, within};
use equipoise::Algorithm::{CostOnly, Decomposition, Strongest};
use equipoise::{Bounds, Constraint, MAX_VALUE, Measure, Relation};
use equipoise_oracle::{Case, Domain, Domains};

fn at_least(measure: Measure) -> Constraint {
    Constraint::new(measure).with_relation(Relation::AtLeast)
}

/// The papers' bound for a fixed sum: every variable at its farther end.
fn published_bound(measure: Measure, case: &Case) -> Option<i128> {
    let (n, sum) = (case.domains.x.len() as i128, i128::from(case.domains.sum.lo()));
    let distances = ends(&case.domains).map(|(lo, hi)| (n * hi - sum).max(sum - n * lo));
    let scale = case.constraint.scale.map_or(n * n, i128::from);
    match measure {
        _ if !case.domains.sum.is_fixed() => None,
        Measure::Deviation => Some(distances.sum()),
        Measure::Spread => Some(scale * distances.map(|d| d * d).sum::<i128>() / n.pow(3)),
        _ => None,
    }
}

#[test]
fn it_is_exact_where_it_says() {
    for measure in measures() {
        for case in cases(at_least(measure), small(5), 3000) {
            let (after, tightest) = (round(Strongest, &case), tightest(&case));
            assert!(within(&tightest, &after), "{case}");
            let ends = ends(&case.domains);
            if ends.clone().filter(|(lo, hi)| lo < hi).count()
                <= 1 + usize::from(case.domains.sum.is_fixed())
            {
                assert_eq!(after, tightest, "{case}");
            }
            let nested = ends.clone().any(|a| ends.clone().any(|b| a.0 < b.0 && b.1 < a.1));
            let most = |left: &Option<Domains>| left.as_ref().map(|left| left.cost.hi());
            if matches!(measure, Measure::Range | Measure::MaxDeviation)
                || !nested && measure != Measure::OffMean
            {
                assert_eq!(most(&after), most(&tightest), "{case}");
            }
            if let Some(ours) = most(&after) {
                assert!(
                    published_bound(measure, &case).is_none_or(|theirs| theirs >= ours.into()),
                    "{case}"
                );
            }
        }
    }
}

#[test]
fn the_cost_alone_leaves_x_alone() {
    for case in measures().flat_map(|measure| cases(at_least(measure), small(3), 300)) {
        assert!(round(CostOnly, &case).is_none_or(|after| after.x == case.domains.x), "{case}");
    }
}

#[test]
fn the_only_witness_is_made_one() {
    let bounds = Bounds::new(&[0, 0, 0, 0], &[2, 2, 2, 20]);
    let least = |measure, cost| {
        round(Strongest, &case(at_least(measure), bounds.with_cost(cost, 100))).unwrap().x[3].lo()
    };
    assert_eq!((least(Measure::Range, 15), least(Measure::MaxDeviation, 30)), (15, 10));
}

#[test]
fn the_lower_bound_of_the_cost_finds_the_only_solution() {
    let bounds = Bounds::new(&[1, 0, 0, 1, 1, 0, 0], &[2, 1, 0, 1, 3, 2, 0])
        .with_sum(6, 6)
        .with_cost(48, i64::MAX);
    let case = case(Constraint::new(Measure::Deviation).with_relation(Relation::Equal), bounds);
    assert_eq!(fixpoint(Strongest, &case).unwrap().x, [2, 0, 0, 1, 3, 0, 0].map(Domain::fixed));
}

/// With `--nocapture`, it prints the shares of docs/constraints.md.
#[test]
fn the_bounds_of_x_are_rarely_weaker_than_enumeration() {
    for relation in [Relation::AtLeast, Relation::Equal] {
        let (mut all_weaker, mut all) = (0, 0);
        for measure in measures() {
            let (mut weaker, mut solvable) = (0, 0);
            for case in cases(Constraint::new(measure).with_relation(relation), small(5), 2000) {
                let Some(tightest) = tightest(&case) else { continue };
                weaker += usize::from(fixpoint(Strongest, &case).unwrap().x != tightest.x);
                solvable += 1;
            }
            println!(
                "{measure} {relation}: {:.1}% of {solvable}",
                100.0 * weaker as f64 / solvable as f64
            );
            (all_weaker, all) = (all_weaker + weaker, all + solvable);
        }
        assert!(20 * all_weaker <= all, "{relation}: {all_weaker} of {all}");
    }
}

#[test]
fn a_cost_that_no_assignment_has_is_not_stepped_towards() {
    // The spread of two variables is a square, and these deviations are linear and even.
    let wide = MAX_VALUE / 10;
    for (measure, lo, hi, cost) in [
        (Measure::Spread, &[0, 0][..], &[wide, wide][..], 5),
        (Measure::Deviation, &[0, 0], &[wide, wide], 5),
        (Measure::Deviation, &[0, 0, -wide], &[wide, wide, -wide], 6 * wide + 1),
    ] {
        let bounds = Bounds::new(lo, hi).with_cost(cost, cost);
        for bounds in [bounds, bounds.with_sum(0, 0)] {
            let case = case(Constraint::new(measure).with_relation(Relation::Equal), bounds);
            let other = (measure == Measure::Deviation).then(|| fixpoint(Decomposition, &case));
            let ours = fixpoint(Strongest, &case);
            assert!(other.is_none_or(|other| within(&ours, &other)), "{case}");
        }
    }
}

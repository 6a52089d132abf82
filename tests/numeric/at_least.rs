//! Where `at_least` is exact, and how near it comes elsewhere.

use crate::{case, cases, ends, measures, round, small, tightest, within};
use equipoise::Algorithm::{CostOnly, Strongest};
use equipoise::{Bounds, Constraint, Measure, Relation};
use equipoise_oracle::{Case, Domains};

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

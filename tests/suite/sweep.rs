//! Every tiny box, with every sum and every cost at which the answer can change.

use crate::row::{Row, check_into, effort};
use equipoise::Measure;
use equipoise_oracle::{Case, Constraint, Domain, Domains, Relation, Report};
use std::collections::BTreeSet;

/// Every list of `n` of these items.
fn lists<T: Clone>(items: &[T], n: usize) -> Vec<Vec<T>> {
    (0..n).fold(vec![vec![]], |lists, _| {
        let longer = |list: &Vec<T>| {
            items
                .iter()
                .map(|item| [&list[..], std::slice::from_ref(item)].concat())
                .collect::<Vec<_>>()
        };
        lists.iter().flat_map(longer).collect()
    })
}

fn intervals(lo: i64, hi: i64) -> Vec<Domain> {
    (lo..=hi).flat_map(|a| (a..=hi).map(move |b| Domain::range(a, b))).collect()
}

/// Costs at each measure that the box reaches, just beyond the extreme one, and unbounded.
fn costs(constraint: &Constraint, domains: &Domains, points: &[Vec<i64>]) -> Vec<Domain> {
    let inside = points.iter().filter(|x| constraint.is_solution(domains, x));
    let measures: BTreeSet<_> = inside.map(|x| constraint.measure_of(x).unwrap() as i64).collect();
    let beyond = match constraint.relation {
        Relation::AtLeast => measures.last().map(|most| most + 1),
        _ => measures.first().map(|least| least - 1),
    };
    let bounded = measures.into_iter().chain(beyond).map(|cost| match constraint.relation {
        Relation::AtMost => Domain::range(-1, cost),
        Relation::Equal => Domain::fixed(cost),
        Relation::AtLeast => Domain::range(cost, i64::MAX),
    });
    bounded.chain([Domain::ANY]).collect()
}

/// Checks all cases of `n` variables within `lo..=hi`, and gives their number.
fn sweep(row: Row, n: usize, lo: i64, hi: i64) -> usize {
    let values: Vec<i64> = (lo..=hi).collect();
    let mut constraint = row.constraint();
    if row.measure == Measure::BalanceStar {
        constraint.over.clone_from(&values);
    }
    let subset = |bits: u32| Domain::from_values((lo..=hi).filter(|v| bits >> (v - lo) & 1 == 1));
    let choices = if row.measure.is_numeric() {
        intervals(lo, hi)
    } else {
        (1..1 << values.len()).map(subset).collect()
    };
    let (check, mut subject, points) = (row.check(), row.explaining(), lists(&values, n));
    let mut total = Report::default();
    for x in lists(&choices, n) {
        let (least, most) = (x.iter().map(Domain::lo).sum(), x.iter().map(Domain::hi).sum());
        let sums = match row.measure.is_numeric() {
            true if effort() > 1 && row.is_strongest() && n <= 3 => intervals(least, most),
            true => (least..=most).map(Domain::fixed).collect(),
            false => vec![],
        };
        for sum in sums.into_iter().chain([Domain::ANY]) {
            let domains = Domains::new(x.clone()).with_sum(sum);
            for cost in costs(&constraint, &domains, &points) {
                let case = Case::new(constraint.clone(), domains.clone().with_cost(cost));
                check_into(&mut total, row, &check, &case, &mut subject);
            }
        }
    }
    assert_eq!(total.checked(), total.cases, "{row}: {total}");
    total.cases as usize
}

fn tiny_boxes(measure: Measure) {
    let lo = if measure == Measure::Gini { 0 } else { -1 };
    for row in Row::all(measure) {
        let most = match (effort(), measure.is_numeric()) {
            (1, true) if !row.is_strongest() => 2,
            (2.., false) => 4,
            _ => 3,
        };
        for n in 0..=most {
            assert!(sweep(row, n, lo, lo + 2) > 6usize.pow(n as u32));
        }
    }
}

for_each_measure!(tiny_boxes);

//! The measures, each written as its formula. Within the limits nothing here overflows.

fn count_and_sum(x: &[i64]) -> (i128, i128) {
    (x.len() as i128, wide(x).sum())
}

fn wide(x: &[i64]) -> impl Iterator<Item = i128> + Clone {
    x.iter().map(|&v| i128::from(v))
}

fn most_minus_least(values: impl Iterator<Item = i128>) -> i128 {
    let (least, most) = values.fold((i128::MAX, i128::MIN), |(l, m), v| (l.min(v), m.max(v)));
    if least <= most { most - least } else { 0 }
}

/// ⌊scale · numerator / denominator⌋, and 0 for 0 / 0.
pub(crate) fn scaled(scale: i128, numerator: i128, denominator: i128) -> i128 {
    match scale.checked_mul(numerator) {
        Some(0) => 0,
        Some(product) => product / denominator,
        None => scale * (numerator / denominator) + scale * (numerator % denominator) / denominator,
    }
}

pub(crate) fn deviation(x: &[i64]) -> i128 {
    let (n, sum) = count_and_sum(x);
    wide(x).map(|v| (n * v - sum).abs()).sum()
}

pub(crate) fn spread(x: &[i64], scale: Option<i64>) -> i128 {
    let (n, sum) = count_and_sum(x);
    let numerator = n * wide(x).map(|v| v * v).sum::<i128>() - sum * sum;
    scale.map_or(numerator, |scale| scaled(scale.into(), numerator, n * n))
}

pub(crate) fn gini(x: &[i64], scale: Option<i64>) -> Option<i128> {
    let (n, sum) = count_and_sum(x);
    let to_earlier = |j: usize| x[..j].iter().map(|v| (v - x[j]).abs()).sum::<i64>();
    let differences = (0..x.len()).map(|j| i128::from(to_earlier(j))).sum();
    x.iter().all(|&v| v >= 0).then(|| scaled(scale.unwrap_or(10_000).into(), differences, n * sum))
}

pub(crate) fn max_deviation(x: &[i64]) -> i128 {
    let (n, sum) = count_and_sum(x);
    wide(x).map(|v| (n * v - sum).abs()).max().unwrap_or(0)
}

pub(crate) fn off_mean(x: &[i64]) -> i128 {
    let (n, sum) = count_and_sum(x);
    wide(x).filter(|v| n * v != sum).count() as i128
}

pub(crate) fn range(x: &[i64]) -> i128 {
    most_minus_least(wide(x))
}

fn occurrences(value: i64, x: &[i64], weights: Option<&[i64]>) -> i128 {
    let positions = (0..x.len()).filter(|&i| x[i] == value);
    positions.map(|i| weights.map_or(1, |weights| weights[i])).sum::<i64>().into()
}

pub(crate) fn balance(x: &[i64]) -> i128 {
    most_minus_least(x.iter().map(|&value| occurrences(value, x, None)))
}

pub(crate) fn balance_star(x: &[i64], over: &[i64], weights: Option<&[i64]>) -> Option<i128> {
    let counts = over.iter().map(|&value| occurrences(value, x, weights));
    x.iter().all(|value| over.contains(value)).then(|| most_minus_least(counts))
}

//! The numeric measures of fixed values.

use super::arith::{scaled, sort};
use crate::kernels::arith::wide;

/// The measure of `x`, which is not empty, given the scale and room to sort.
pub(crate) type Formula = fn(&[i64], i64, &mut Vec<i64>) -> i128;

fn count_and_sum(x: &[i64]) -> (i128, i128) {
    (x.len() as i128, x.iter().sum::<i64>().into())
}

/// Each |n·xᵢ − S|.
fn distances(x: &[i64]) -> impl Iterator<Item = i128> {
    let (n, sum) = count_and_sum(x);
    x.iter().map(move |&v| (n * i128::from(v) - sum).abs())
}

pub(super) fn deviation(x: &[i64], _: i64, _: &mut Vec<i64>) -> i128 {
    distances(x).sum()
}

pub(super) fn spread(x: &[i64], scale: i64, _: &mut Vec<i64>) -> i128 {
    let (n, sum) = count_and_sum(x);
    let squares: i128 = x.iter().map(|&v| i128::from(v) * i128::from(v)).sum();
    scaled(scale, n * squares - sum * sum, n * n)
}

pub(super) fn gini(x: &[i64], scale: i64, sorted: &mut Vec<i64>) -> i128 {
    let (n, sum) = count_and_sum(x);
    x.clone_into(sorted);
    sort(sorted);
    let weighted = sorted.iter().zip(0..).map(|(&v, rank)| wide(2 * rank + 1 - n as i64, v));
    scaled(scale, weighted.sum(), n * sum.max(1))
}

pub(super) fn max_deviation(x: &[i64], _: i64, _: &mut Vec<i64>) -> i128 {
    distances(x).fold(0, i128::max)
}

pub(super) fn off_mean(x: &[i64], _: i64, _: &mut Vec<i64>) -> i128 {
    distances(x).filter(|&distance| distance != 0).count() as i128
}

pub(super) fn range(x: &[i64], _: i64, _: &mut Vec<i64>) -> i128 {
    x.iter().max().zip(x.iter().min()).map_or(0, |(most, least)| (most - least).into())
}

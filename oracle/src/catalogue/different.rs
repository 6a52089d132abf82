//! All different, and all equal.

use super::{Entry, N};
use crate::{Dice, Parameter as P};

/// Whether no value but `except` is there twice.
pub(super) fn are_different(x: &[i64], except: Option<i64>) -> bool {
    (0..x.len()).all(|i| Some(x[i]) == except || !x[..i].contains(&x[i]))
}

/// Gives each repeat the first free value from the least one on, so that the values stay crowded.
fn separate(x: &mut [i64], except: Option<i64>, dice: &mut Dice<'_>) {
    let least = x.iter().copied().min().unwrap_or(0);
    for i in 0..x.len() {
        if Some(x[i]) != except && x[..i].contains(&x[i]) {
            x[i] = (least..).find(|value| !x.contains(value)).unwrap_or(least);
        }
    }
    dice.shuffle(x);
}

pub(super) fn entries() -> Vec<Entry> {
    let x = || [P::var("x").list(N)];
    let with_zero = [P::var("x").list(N).index_or_zero(N)];
    vec![
        Entry::global("all_different", "all_different_int", x(), |a| {
            are_different(a.list(0), None)
        })
        .drawn(|a, dice| separate(a.list_mut(0), None, dice))
        .weighing(96),
        Entry::global("alldifferent_except_0", "alldifferent_except_0", with_zero, |a| {
            are_different(a.list(0), Some(0))
        })
        .drawn(|a, dice| separate(a.list_mut(0), Some(0), dice)),
        Entry::global("all_equal", "all_equal_int", x(), |a| a.list(0).is_sorted_by(|a, b| a == b))
            .drawn(|a, _| {
                let first = a.list(0).first().copied().unwrap_or(0);
                a.list_mut(0).fill(first);
            })
            .weighing(12),
    ]
}

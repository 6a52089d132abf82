//! Lists in order: sorted, lexicographic, and by the first occurrence of each value.

use super::{Entry, M, N};
use crate::{Dice, Parameter as P, Values};

/// Each item is above the one before by at least `gap`, or below it if `sign` is negative.
fn monotone(name: &str, sign: i64, gap: i64) -> Entry {
    let holds =
        move |a: &Values| a.list(0).windows(2).all(|pair| sign * (pair[1] - pair[0]) >= gap);
    let entry = Entry::global(name, &format!("{name}_int"), [P::var("x").list(N)], holds);
    entry.weighing(8).drawn(move |a, _| {
        let x = a.list_mut(0);
        x.sort_unstable_by_key(|value| sign * value);
        (1..x.len()).for_each(|i| x[i] = sign * (sign * x[i]).max(sign * x[i - 1] + gap));
    })
}

/// A list that is a proper prefix of the other is less.
fn lexicographic(name: &str, test: fn(&[i64], &[i64]) -> bool) -> Entry {
    let signature = [P::var("x").list(N), P::var("y").list(M)];
    let entry =
        Entry::global(name, &format!("{name}_int"), signature, move |a| test(a.list(0), a.list(1)));
    entry.drawn(move |a, dice| {
        let shorter = a.list(0).len().min(a.list(1).len());
        let shared = dice.below(shorter + 1);
        (0..shared).for_each(|i| a.list_mut(1)[i] = a.list(0)[i]);
        if !test(a.list(0), a.list(1)) {
            let i = shared.min(shorter - 1);
            a.list_mut(1)[i] = a.list(0)[i] + 1;
        }
    })
}

/// Whether no value of a chain first occurs before the one in front of it. `rank` gives a value's
/// place in the chain, from 1, and 0 or less for a value outside it.
fn precedes(x: &[i64], rank: impl Fn(i64) -> i64) -> bool {
    let step =
        |reached: i64, &value| (rank(value) <= reached + 1).then(|| reached.max(rank(value)));
    x.iter().try_fold(0, step).is_some()
}

fn rank_in(chain: &[i64], value: i64) -> i64 {
    chain.iter().position(|&link| link == value).map_or(0, |i| i as i64 + 1)
}

fn draw_sequence(a: &mut Values, _: &mut Dice<'_>) {
    let mut reached = 0;
    for value in a.list_mut(0) {
        *value = (reached + 1).min(*value);
        reached = reached.max(*value);
    }
}

fn draw_chain(a: &mut Values, dice: &mut Dice<'_>) {
    let (chain, mut reached) = (a.list(0).to_vec(), 0);
    for value in a.list_mut(1) {
        if rank_in(&chain, *value) > reached + 1 || dice.percent(50) {
            *value = chain[(reached as usize).min(chain.len() - 1)];
        }
        reached = reached.max(rank_in(&chain, *value));
    }
}

fn sorted(x: &[i64]) -> Vec<i64> {
    let mut copy = x.to_vec();
    copy.sort_unstable();
    copy
}

pub(super) fn entries() -> Vec<Entry> {
    let x = || P::var("x").list(N);
    let chain = [P::constant("chain").list(M).distinct(), x()];
    vec![
        monotone("increasing", 1, 0),
        monotone("strictly_increasing", 1, 1),
        monotone("decreasing", -1, 0),
        monotone("strictly_decreasing", -1, 1),
        lexicographic("lex_less", |x, y| x < y),
        lexicographic("lex_lesseq", |x, y| x <= y),
        Entry::global("sort", "sort", [x(), P::var("y").list(N)], |a| {
            a.list(1).is_sorted() && sorted(a.list(0)) == a.list(1)
        })
        .drawn(|a, _| {
            let y = sorted(a.list(0));
            a.list_mut(1).copy_from_slice(&y);
        }),
        Entry::global("seq_precede_chain", "seq_precede_chain_int", [x().usually(-1..=4)], |a| {
            precedes(a.list(0), |value| value)
        })
        .drawn(draw_sequence),
        Entry::global("value_precede_chain", "value_precede_chain_int", chain, |a| {
            precedes(a.list(1), |value| rank_in(a.list(0), value))
        })
        .drawn(draw_chain),
    ]
}

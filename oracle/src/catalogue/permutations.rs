//! Lists that are permutations of their own indices, from 1.

use super::different::are_different;
use super::{Entry, N};
use crate::{Dice, Parameter as P, Values};

fn is_permutation(x: &[i64]) -> bool {
    x.iter().all(|value| (1..=x.len() as i64).contains(value)) && are_different(x, None)
}

/// Whether the indices that do not point at themselves form one cycle, or there are none.
fn is_subcircuit(next: &[i64]) -> bool {
    let moves = |&i: &i64| next[i as usize - 1] != i;
    let moving = || (1..=next.len() as i64).filter(moves);
    let cycle = |start| {
        let walk = std::iter::successors(Some(start), |&i| Some(next[i as usize - 1]));
        1 + walk.skip(1).take_while(|&i| i != start).count()
    };
    is_permutation(next) && moving().next().is_none_or(|start| cycle(start) == moving().count())
}

fn is_circuit(next: &[i64]) -> bool {
    is_subcircuit(next) && (1..).zip(next).all(|(i, &successor)| successor != i)
}

fn shuffled(n: usize, dice: &mut Dice<'_>) -> Vec<usize> {
    let mut order: Vec<_> = (0..n).collect();
    dice.shuffle(&mut order);
    order
}

/// One cycle through `length` of the indices.
fn draw_cycle(next: &mut [i64], length: usize, dice: &mut Dice<'_>) {
    let order = shuffled(next.len(), dice);
    for (k, &i) in order.iter().enumerate() {
        next[i] = 1 + if k < length { order[(k + 1) % length] } else { i } as i64;
    }
}

fn are_inverse(a: &Values) -> bool {
    let (f, g) = (a.list(0), a.list(1));
    is_permutation(f) && (1..).zip(f).all(|(i, &j)| g[j as usize - 1] == i)
}

pub(super) fn entries() -> Vec<Entry> {
    let indices = |name, length| P::var(name).list(length).index(length);
    vec![
        // Solvers do not agree on whether one node is a circuit, so that is not drawn.
        Entry::global("circuit", "circuit", [indices("next", N.drawn_from(2))], |a| {
            is_circuit(a.list(0))
        })
        .drawn(|a, dice| {
            let next = a.list_mut(0);
            draw_cycle(next, next.len(), dice);
        }),
        Entry::global("subcircuit", "subcircuit", [indices("next", N)], |a| {
            is_subcircuit(a.list(0))
        })
        .drawn(|a, dice| {
            let length = dice.below(a.list(0).len() + 1);
            draw_cycle(a.list_mut(0), length, dice);
        }),
        Entry::global("inverse", "inverse", [indices("f", N), indices("g", N)], are_inverse).drawn(
            |a, dice| {
                for (i, j) in shuffled(a.list(0).len(), dice).into_iter().enumerate() {
                    a.list_mut(0)[i] = j as i64 + 1;
                    a.list_mut(1)[j] = i as i64 + 1;
                }
            },
        ),
    ]
}

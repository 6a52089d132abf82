//! FlatZinc's builtins on Booleans.

use super::{Entry, M, N};
use crate::{Dice, Length, Parameter as P, Values};

fn binary(name: &str, operator: &str, test: fn(bool, bool) -> bool) -> Entry {
    let signature = [P::var("a").boolean(), P::var("b").boolean()];
    let holds = move |a: &Values| test(a.is_true(0), a.is_true(1));
    Entry::builtin(name, &format!("{{0}} {operator} {{1}}"), signature, holds).drawn(
        move |a, dice| {
            let solutions: Vec<i64> =
                (0..4).filter(|bits| test(bits / 2 == 1, bits % 2 == 1)).collect();
            let bits = dice.pick(&solutions);
            a.set_int(0, bits / 2);
            a.set_int(1, bits % 2);
        },
    )
}

fn booleans(name: &'static str, length: Length) -> P {
    P::var(name).boolean().list(length.or_empty())
}

/// Leaves one literal true, or half of the time also those that are true already. The first
/// argument has the positive literals, and a second the negative ones.
fn draw_clause(a: &mut Values, lists: usize, dice: &mut Dice<'_>) {
    let literals: Vec<_> =
        (0..lists).flat_map(|list| (0..a.list(list).len()).map(move |i| (list, i))).collect();
    let (chosen, alone) = (dice.below(literals.len()), dice.percent(50));
    for (k, (list, i)) in literals.into_iter().enumerate().filter(|&(k, _)| alone || k == chosen) {
        a.list_mut(list)[i] = i64::from((k == chosen) == (list == 0));
    }
}

pub(super) fn entries() -> Vec<Entry> {
    let clause = [booleans("positive", N), booleans("negative", M)];
    let is_odd = |a: &Values| a.list(0).iter().sum::<i64>() % 2 == 1;
    let number = P::result("x", |a| Some(a.int(0))).usually(0..=1);
    vec![
        Entry::function("bool2int", "bool2int({0}) = {1}", [P::var("b").boolean(), number]),
        binary("bool_eq", "=", |a, b| a == b).with_reif(),
        binary("bool_le", "<=", |a, b| !a || b).with_reif(),
        binary("bool_lt", "<", |a, b| !a && b).with_reif(),
        binary("bool_not", "!=", |a, b| a != b),
        binary("bool_and", "/\\", |a, b| a && b).only_reified(),
        binary("bool_or", "\\/", |a, b| a || b).only_reified(),
        binary("bool_xor", "xor", |a, b| a != b).only_reified(),
        binary("bool_xor", "xor", |a, b| a != b),
        Entry::builtin("array_bool_and", "forall({0})", [booleans("b", N)], |a| {
            !a.list(0).contains(&0)
        })
        .drawn(|a, _| a.list_mut(0).fill(1))
        .only_reified(),
        Entry::builtin("array_bool_or", "exists({0})", [booleans("b", N)], |a| {
            a.list(0).contains(&1)
        })
        .drawn(|a, dice| draw_clause(a, 1, dice))
        .only_reified(),
        Entry::builtin("array_bool_xor", "xorall({0})", [booleans("b", N)], is_odd),
        Entry::builtin("bool_clause", "clause({0}, {1})", clause, |a| {
            a.list(0).contains(&1) || a.list(1).contains(&0)
        })
        .drawn(|a, dice| draw_clause(a, 2, dice))
        .with_reif()
        .weighing(16),
    ]
}

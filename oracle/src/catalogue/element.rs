//! One item of a list: that at an index, the greatest or the least. Indices count from 1.

use super::{Entry, N};
use crate::{Parameter as P, Values};

fn item(a: &Values) -> Option<i64> {
    a.list(1).get(usize::try_from(a.int(0)).ok()?.checked_sub(1)?).copied()
}

fn element(name: &str, items: P) -> Entry {
    let result =
        if items.is_boolean { P::result("y", item).boolean() } else { P::result("y", item) };
    // MiniZinc reads a Boolean outside its list as false, and does not fail.
    let minizinc = if items.is_boolean {
        "{0} in index_set({1}) /\\ {1}[{0}] = {2}"
    } else {
        "{1}[{0}] = {2}"
    };
    Entry::function(name, minizinc, [P::var("i").index(N), items.list(N), result]).weighing(16)
}

fn extreme(name: &str, minizinc: &str, of: fn(&[i64]) -> Option<&i64>) -> Entry {
    let result = P::result("m", move |a| of(a.list(1)).copied());
    Entry::function(name, minizinc, [result, P::var("x").list(N)]).weighing(16)
}

/// The first index of the extreme.
fn position(name: &str, predicate: &str, of: fn(&[i64]) -> Option<&i64>) -> Entry {
    let index = move |a: &Values| {
        let extreme = of(a.list(0))?;
        a.list(0).iter().position(|value| value == extreme).map(|i| i as i64 + 1)
    };
    let signature = [P::var("x").list(N), P::result("i", index).index(N)];
    Entry::global_function(name, &format!("{predicate}_int"), signature).called(predicate)
}

pub(super) fn entries() -> Vec<Entry> {
    vec![
        element("array_int_element", P::constant("x")),
        element("array_bool_element", P::constant("x").boolean()),
        element("array_var_int_element", P::var("x")),
        element("array_var_bool_element", P::var("x").boolean()),
        element("array_var_int_element_nonshifted", P::var("x")).weighing(2),
        element("array_var_bool_element_nonshifted", P::var("x").boolean()).weighing(2),
        extreme("array_int_maximum", "{0} = max({1})", |x| x.iter().max()),
        extreme("array_int_minimum", "{0} = min({1})", |x| x.iter().min()),
        position("arg_max", "maximum_arg", |x| x.iter().max()),
        // The library of MiniZinc 2.6.4 has one of its functions in the other file.
        position("arg_min", "minimum_arg", |x| x.iter().min()).including(&["arg_min", "arg_max"]),
    ]
}

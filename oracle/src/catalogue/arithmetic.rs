//! FlatZinc's builtins on two or three integers. Division truncates.

use super::Entry;
use crate::Parameter;
use Parameter as P;

/// The weight of an operation with special cases at 0 and on each side of it: that of a global.
const PARTIAL: usize = 48;

/// `a` to the power `b`. For a negative `b` that is 1 divided by the power, so none for `a` = 0.
fn power(a: i64, b: i64) -> Option<i64> {
    match a {
        0 if b < 0 => None,
        0 | 1 => Some(if b == 0 { 1 } else { a }),
        -1 => Some(if b % 2 == 0 { 1 } else { -1 }),
        _ if b < 0 => Some(0),
        _ => a.checked_pow(b.try_into().ok()?),
    }
}

fn operation(name: &str, minizinc: &str, apply: fn(i64, i64) -> Option<i64>) -> Entry {
    let result = P::result("c", move |a| apply(a.int(0), a.int(1)));
    Entry::function(name, minizinc, [P::var("a"), P::var("b"), result]).weighing(16)
}

fn exponentiation(name: &str, exponent: Parameter) -> Entry {
    let result = P::result("c", |a| power(a.int(0), a.int(1)));
    let signature = [P::var("a").usually(-3..=3), exponent.usually(-2..=4), result];
    Entry::function(name, "pow({0}, {1}) = {2}", signature).weighing(PARTIAL)
}

fn comparison(name: &str, symbol: &str, test: fn(&i64, &i64) -> bool) -> Entry {
    let minizinc = format!("{{0}} {symbol} {{1}}");
    Entry::builtin(name, &minizinc, [P::var("a"), P::var("b")], move |a| test(&a.int(0), &a.int(1)))
        .with_reif()
}

pub(super) fn entries() -> Vec<Entry> {
    let magnitude = P::result("b", |a| a.int(0).checked_abs());
    let member = [P::var("x"), P::set("set")];
    vec![
        comparison("int_eq", "=", i64::eq),
        comparison("int_ne", "!=", i64::ne),
        comparison("int_le", "<=", i64::le),
        comparison("int_lt", "<", i64::lt),
        Entry::function("int_abs", "abs({0}) = {1}", [P::var("a"), magnitude]).weighing(16),
        operation("int_plus", "{0} + {1} = {2}", i64::checked_add),
        operation("int_times", "{0} * {1} = {2}", i64::checked_mul),
        operation("int_div", "{0} div {1} = {2}", i64::checked_div).weighing(PARTIAL),
        operation("int_mod", "{0} mod {1} = {2}", i64::checked_rem).weighing(PARTIAL),
        operation("int_min", "min({0}, {1}) = {2}", |a, b| Some(a.min(b))),
        operation("int_max", "max({0}, {1}) = {2}", |a, b| Some(a.max(b))),
        exponentiation("int_pow", P::var("b")),
        exponentiation("int_pow_fixed", P::constant("b")),
        Entry::builtin("set_in", "{0} in {1}", member, |a| a.set(1).contains(a.int(0)))
            .drawn(|a, _| a.insert(1, a.int(0)))
            .with_reif(),
    ]
}

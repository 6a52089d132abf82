//! A scalar product compared with a constant.

use super::{Entry, N};
use crate::{Dice, Parameter as P, Values};

fn product(a: &Values) -> i128 {
    a.list(0).iter().zip(a.list(1)).map(|(&factor, &x)| i128::from(factor) * i128::from(x)).sum()
}

/// Sets the right side to the product plus one of `gaps`. The factors often have a common divisor.
fn draw(a: &mut Values, dice: &mut Dice<'_>, gaps: &[i64]) {
    let common = dice.pick(&[1, 1, 1, 1, 1, 1, 2, 3, 10]);
    let units = dice.percent(30);
    for factor in a.list_mut(0) {
        let unit = units || dice.percent(25);
        *factor = common * if unit { dice.pick(&[1, 1, -1]) } else { *factor };
    }
    a.set_int(2, i64::try_from(product(a)).unwrap_or(0).saturating_add(dice.pick(gaps)));
}

fn linear(name: &str, symbol: &str, [x, c]: [P; 2], test: fn(&i128, &i128) -> bool) -> Entry {
    let signature =
        [P::constant("factors").usually(-5..=7).list(N.or_empty()), x.list(N.or_empty()), c];
    let gaps: Vec<i64> =
        [0, 0, 1, -1, 2, 5].into_iter().filter(|&gap| test(&0, &gap.into())).collect();
    let holds = move |a: &Values| test(&product(a), &a.int(2).into());
    Entry::builtin(name, &format!("{{0*1}} {symbol} {{2}}"), signature, holds)
        .drawn(move |a, dice| draw(a, dice, &gaps))
}

pub(super) fn entries() -> Vec<Entry> {
    let (x, b, c) = (P::var("x"), P::var("b").boolean(), P::constant("c"));
    let sum = P::result("c", |a| product(a).try_into().ok());
    vec![
        linear("int_lin_eq", "=", [x.clone(), c.clone()], i128::eq).with_reif().weighing(96),
        linear("int_lin_le", "<=", [x.clone(), c.clone()], i128::le).with_reif().weighing(32),
        linear("int_lin_ne", "!=", [x, c.clone()], i128::ne).with_reif().weighing(16),
        linear("bool_lin_eq", "=", [b.clone(), sum], i128::eq).weighing(16),
        linear("bool_lin_le", "<=", [b, c], i128::le).weighing(16),
    ]
}

//! Constraints given by a table: of their solutions, or of an automaton's transitions.

use super::{Entry, N};
use crate::{Dice, Length, Parameter as P, Values};

const ROWS: Length = Length::new('r');
const STATES: Length = Length::new('q').within(1..=crate::MAX_VARIABLES);
const SYMBOLS: Length = Length::new('s').within(1..=crate::MAX_VARIABLES);

/// The state after all of `x`, unless the automaton falls into state 0 or reads no symbol.
fn last_state(a: &Values) -> Option<i64> {
    a.list(0).iter().try_fold(a.int(4), |state, &symbol| {
        let next =
            *a.rows(3)[state as usize - 1].get(usize::try_from(symbol).ok()?.checked_sub(1)?)?;
        (next != 0).then_some(next)
    })
}

/// Opens the transitions that `x` takes, and accepts where it ends.
fn draw_accepted(a: &mut Values, dice: &mut Dice<'_>) {
    let (states, mut state) = (a.int(1), a.int(4));
    for i in 0..a.list(0).len() {
        let symbol = a.list(0)[i].clamp(1, a.int(2));
        a.list_mut(0)[i] = symbol;
        let next = &mut a.rows_mut(3)[state as usize - 1][symbol as usize - 1];
        if *next == 0 {
            *next = dice.between(1, states);
        }
        state = *next;
    }
    a.insert(5, state);
}

pub(super) fn entries() -> Vec<Entry> {
    let table = [P::var("x").list(N), P::constant("rows").rows(ROWS, N)];
    let automaton = [
        P::var("x").list(N).index(SYMBOLS),
        P::constant("states").length(STATES),
        P::constant("symbols").length(SYMBOLS),
        P::constant("transitions").rows(STATES, SYMBOLS).index_or_zero(STATES),
        P::constant("start").index(STATES),
        P::set("accepting").index(STATES),
    ];
    vec![
        Entry::global("table", "table_int", table, |a| {
            a.rows(1).iter().any(|row| row == a.list(0))
        })
        .drawn(|a, dice| {
            let row = a.rows(1)[dice.below(a.rows(1).len())].clone();
            a.list_mut(0).copy_from_slice(&row);
        })
        .weighing(48),
        Entry::global("regular", "regular", automaton, |a| {
            last_state(a).is_some_and(|state| a.set(5).contains(state))
        })
        .drawn(draw_accepted)
        .weighing(48),
    ]
}

//! How often values occur.

use super::{Entry, M, N};
use crate::{Dice, Domain, Parameter as P, Values};

fn count(x: &[i64], test: impl Fn(i64) -> bool) -> i64 {
    x.iter().filter(|&&value| test(value)).count() as i64
}

/// `global_cardinality(x, cover, …)`: the count of each covered value is from its item in the
/// argument at `least` to that at `most`. If `closed`, `x` takes no other value.
fn cardinality(name: &str, counts: &[P], closed: bool) -> Entry {
    let (least, most) = (2, 1 + counts.len());
    let given = [P::var("x").list(N), P::constant("cover").list(M).distinct()];
    let counts = counts.iter().map(|count| count.clone().list(M));
    let occurrences = |a: &Values, j: usize| count(a.list(0), |value| value == a.list(1)[j]);
    let holds = move |a: &Values| {
        (0..a.list(1).len())
            .all(|j| (a.list(least)[j]..=a.list(most)[j]).contains(&occurrences(a, j)))
            && (!closed || a.list(0).iter().all(|value| a.list(1).contains(value)))
    };
    let draw = move |a: &mut Values, dice: &mut Dice<'_>| {
        for i in 0..a.list(0).len() {
            if closed || dice.percent(50) {
                a.list_mut(0)[i] = dice.pick(a.list(1));
            }
        }
        for j in 0..a.list(1).len() {
            let (found, slack) = (occurrences(a, j), i64::from(least != most));
            a.list_mut(least)[j] = (found - dice.between(0, slack)).max(0);
            a.list_mut(most)[j] = found + dice.between(0, 2 * slack);
        }
    };
    Entry::global(name, name, given.into_iter().chain(counts).collect::<Vec<_>>(), holds)
        .drawn(draw)
}

pub(super) fn entries() -> Vec<Entry> {
    let x = || P::var("x").list(N);
    let number =
        |name, of: fn(&Values) -> i64| P::result(name, move |a| Some(of(a))).index_or_zero(N);
    let in_set = number("count", |a| count(a.list(1), |value| a.set(2).contains(value)));
    let equal = number("count", |a| count(a.list(0), |value| value == a.int(1)));
    let distinct =
        number("count", |a| Domain::from_values(a.list(1).iter().copied()).size() as i64);
    let exactly = [P::var("counts").index_or_zero(N)];
    let between = [P::constant("least").usually(0..=2), P::constant("most").usually(0..=3)];
    vec![
        Entry::global_function("among", "among", [in_set, x(), P::set("values")]),
        Entry::global_function("count", "count_eq", [x(), P::var("y"), equal]),
        Entry::global_function("nvalue", "nvalue", [distinct, x()]),
        Entry::global("member", "member_int", [x(), P::var("y")], |a| {
            a.list(0).contains(&a.int(1))
        })
        .drawn(|a, dice| a.set_int(1, dice.pick(a.list(0))))
        .weighing(16),
        cardinality("global_cardinality", &exactly, false),
        cardinality("global_cardinality_closed", &exactly, true),
        cardinality("global_cardinality_low_up", &between, false),
        cardinality("global_cardinality_low_up_closed", &between, true),
    ]
}

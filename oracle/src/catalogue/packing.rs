//! Tasks, rectangles and items that share room.

use super::{Entry, M, N};
use crate::{Dice, Parameter as P, Values};

fn sizes(name: &'static str) -> P {
    P::var(name).list(N).at_least(0).usually(0..=3)
}

/// The highest usage, which is reached at the start of some task.
fn peak(a: &Values) -> i128 {
    let (start, duration, usage) = (a.list(0), a.list(1), a.list(2));
    let at = |time: i64| {
        let running =
            (0..start.len()).filter(|&i| start[i] <= time && time < start[i] + duration[i]);
        running.map(|i| i128::from(usage[i])).sum()
    };
    start.iter().map(|&time| at(time)).max().unwrap_or(0)
}

/// Half of the time, tasks are delayed in turn until they fit under a capacity that is just enough for
/// each. Otherwise the capacity is what the random starts need.
fn draw_schedule(a: &mut Values, dice: &mut Dice<'_>) {
    if dice.percent(50) {
        let usage = a.list(2).to_vec();
        let capacity = usage.iter().copied().max().unwrap_or(0) + dice.between(0, 2);
        a.list_mut(2).fill(0);
        for (i, &used) in usage.iter().enumerate() {
            a.list_mut(2)[i] = used;
            while peak(a) > capacity.into() {
                a.list_mut(0)[i] += 1;
            }
        }
    }
    a.set_int(3, peak(a) as i64 + dice.pick(&[0, 0, 0, 1]));
}

/// Whether boxes `i` and `j` are apart in one of `d` dimensions. The first `d` arguments are the
/// origins, and the next `d` the sizes. Unless `strict`, a box with a size of 0 may lie anywhere.
fn are_apart(a: &Values, d: usize, strict: bool, i: usize, j: usize) -> bool {
    (0..d).any(|k| {
        let (origin, size) = (a.list(k), a.list(d + k));
        origin[i] + size[i] <= origin[j]
            || origin[j] + size[j] <= origin[i]
            || !strict && (size[i] == 0 || size[j] == 0)
    })
}

fn no_overlap(name: &str, signature: impl Into<Vec<P>>, strict: bool) -> Entry {
    let signature = signature.into();
    let d = signature.len() / 2;
    let clash = move |a: &Values, j: usize| (0..j).find(|&i| !are_apart(a, d, strict, i, j));
    // Each box is pushed until it just touches the last one that was in its way.
    let draw = move |a: &mut Values, dice: &mut Dice<'_>| {
        for j in 0..a.list(0).len() {
            while let Some(i) = clash(a, j) {
                let k = dice.below(d);
                a.list_mut(k)[j] = a.list(k)[i] + a.list(d + k)[i];
            }
        }
    };
    Entry::global(name, name, signature, move |a| {
        (0..a.list(0).len()).all(|j| clash(a, j).is_none())
    })
    .drawn(draw)
}

fn load_of(a: &Values, bin: usize) -> i128 {
    let inside = a.list(1).iter().zip(a.list(2)).filter(|&(&chosen, _)| chosen == bin as i64 + 1);
    inside.map(|(_, &weight)| i128::from(weight)).sum()
}

fn loads_are_right(a: &Values) -> bool {
    let (load, bin) = (a.list(0), a.list(1));
    bin.iter().all(|chosen| (1..=load.len() as i64).contains(chosen))
        && (0..load.len()).all(|bin| load_of(a, bin) == load[bin].into())
}

pub(super) fn entries() -> Vec<Entry> {
    let places = |name| P::var(name).list(N);
    let tasks = || [places("start"), sizes("duration")];
    let rectangles = || [places("x"), places("y"), sizes("width"), sizes("height")];
    let resource =
        [places("start"), sizes("duration"), sizes("usage"), P::var("capacity").at_least(0)];
    let weights = P::constant("weight").list(N).at_least(0).usually(0..=4);
    let bins = [P::var("load").list(M), P::var("bin").list(N).index(M), weights];
    vec![
        Entry::global("cumulative", "cumulative", resource, |a| peak(a) <= a.int(3).into())
            .drawn(draw_schedule)
            .weighing(96),
        no_overlap("disjunctive", tasks(), false).weighing(48),
        no_overlap("disjunctive_strict", tasks(), true).weighing(48),
        no_overlap("diffn", rectangles(), true).weighing(48),
        no_overlap("diffn_nonstrict", rectangles(), false).weighing(48),
        Entry::global("bin_packing_load", "bin_packing_load", bins, loads_are_right).drawn(
            |a, _| (0..a.list(0).len()).for_each(|bin| a.list_mut(0)[bin] = load_of(a, bin) as i64),
        ),
    ]
}

//! A call over one pass that adds up the bounds: the general case, then the fast paths at n = 1000.

mod common;

use common::general::{Row, SHAPES, SIZES};
use common::{Call, Input, ROTATION, Sum, after_one_change, constraint, inputs, race, rotating};
use equipoise::Algorithm::{CostOnly, Strongest};
use equipoise::Measure::{Deviation, Gini, Spread};
use equipoise::{Measure, Propagator};
use std::hint::black_box;
use std::time::Duration;

const N: usize = 1000;
const WIDTH: i64 = 1000;

type Pass = fn(&Input) -> (i64, i64);

#[inline(always)]
fn add_up(input: &Input) -> (i64, i64) {
    input.lo.iter().zip(&input.hi).fold((0, 0), |(lo, hi), (l, u)| (lo + l, hi + u))
}

/// `add_up` with the instructions that the propagators choose, and their name.
#[allow(unsafe_code, reason = "calls code compiled for instructions detected at run time")]
fn floor_pass() -> (Pass, &'static str) {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl")]
        fn avx512(input: &Input) -> (i64, i64) {
            add_up(input)
        }
        #[target_feature(enable = "avx2")]
        fn avx2(input: &Input) -> (i64, i64) {
            add_up(input)
        }
        if is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
        {
            // SAFETY: the features were just detected.
            return (|input| unsafe { avx512(input) }, "AVX-512");
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the feature was just detected.
            return (|input| unsafe { avx2(input) }, "AVX2");
        }
    }
    (add_up, "portable")
}

fn floor(n: usize) -> Call {
    let (inputs, pass, mut turn) = (inputs(n, WIDTH, Sum::Fixed, None), floor_pass().0, 0);
    Box::new(move || {
        turn = (turn + 1) % ROTATION;
        black_box(pass(black_box(&inputs[turn])));
    })
}

fn all_bounds(measure: Measure, sum: Sum) -> Call {
    let inputs = inputs(N, WIDTH, sum, Some(constraint(measure)));
    let mut propagator = Propagator::new(constraint(measure)).unwrap();
    let moved = inputs.iter().map(|input| {
        let after = propagator.propagate(input.bounds()).unwrap().narrowed().unwrap();
        after.changes(input.bounds()).count()
    });
    let moved = moved.min().unwrap();
    assert!(moved > N / 4, "{measure}: the cost is too loose, only {moved} bounds move");
    rotating(constraint(measure), Strongest, inputs)
}

fn general_case() {
    for (n, row) in SIZES.into_iter().flat_map(|n| Row::all().into_iter().map(move |row| (n, row)))
    {
        let shapes = SHAPES.map(|shape| general_call!(equipoise, row, n, shape));
        let mut calls: Vec<_> = [floor(n)].into_iter().chain(shapes).collect();
        let times = race(&mut calls, Duration::from_millis(100));
        for ((shape, ..), time) in SHAPES.iter().zip(&times[1..]) {
            println!("ratio {}_{shape}_{n} {:.1} ({time:.0} ns)", row.name(), time / times[0]);
        }
    }
}

fn main() {
    general_case();
    let loose = || inputs(N, WIDTH, Sum::Variable, None);
    let (names, mut calls): (Vec<_>, Vec<_>) = [
        ("floor", floor(N)),
        ("deviation_bounds", all_bounds(Deviation, Sum::Fixed)),
        ("spread_cost", rotating(constraint(Spread), CostOnly, loose())),
        ("spread_bounds", all_bounds(Spread, Sum::Fixed)),
        ("gini_cost_cold", rotating(constraint(Gini), CostOnly, loose())),
        ("gini_cost_warm", after_one_change(constraint(Gini), CostOnly, loose())),
        ("deviation_cost", rotating(constraint(Deviation), CostOnly, loose())),
        ("gini_bounds", all_bounds(Gini, Sum::Fixed)),
        ("deviation_bounds_variable_sum", all_bounds(Deviation, Sum::Variable)),
        ("spread_bounds_variable_sum", all_bounds(Spread, Sum::Variable)),
        ("gini_bounds_variable_sum", all_bounds(Gini, Sum::Variable)),
    ]
    .into_iter()
    .unzip();
    let times = race(&mut calls, Duration::from_secs(6));
    println!("floor {:.0} ns ({})", times[0], floor_pass().1);
    for (name, time) in names.iter().zip(&times).skip(1) {
        println!("ratio {name} {:.1}", time / times[0]);
    }
}

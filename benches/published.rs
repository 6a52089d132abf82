//! Our cost bound and its explanation beside the binary chops of Ek et al. (2022), in our own tree.

mod common;

use common::{Call, Input, ROTATION, Sum, after_one_change, explaining, inputs, race, rotating};
use equipoise::Algorithm::{Chop, CostOnly};
use equipoise::{Constraint, Measure};
use fastrand::Rng;
use std::hint::black_box;
use std::time::Duration;

const WIDTH: i64 = 1000;

fn main() {
    println!("Each figure is the published algorithm's over ours, so above 1 is in our favour.");
    for measure in [Measure::Spread, Measure::Gini] {
        let constraint = Constraint::new(measure);
        for n in [10, 100, 1000] {
            let inputs = || inputs(n, WIDTH, Sum::Variable, None);
            let explain = |algorithm| -> Call {
                let mut call = explaining(constraint, algorithm, Chop, inputs());
                Box::new(move || _ = black_box(call()))
            };
            let mut random = Rng::with_seed(3);
            let many: Vec<_> =
                (0..1000).map(|_| Input::random(&mut random, n, WIDTH, Sum::Variable)).collect();
            let mut calls = Vec::new();
            for algorithm in [Chop, CostOnly] {
                // Too many for the branch predictor to learn, and few enough to stay in the cache.
                calls.push(rotating(
                    constraint,
                    algorithm,
                    many[..(10_000 / n).max(ROTATION)].to_vec(),
                ));
                calls.push(rotating(constraint, algorithm, inputs()));
                calls.push(after_one_change(constraint, algorithm, inputs()));
                calls.push(explain(algorithm));
            }
            let times = race(&mut calls, Duration::from_secs(1));
            for (i, name) in ["unlearnt", "cold", "warm", "explain"].into_iter().enumerate() {
                let (theirs, ours) = (times[i], times[i + 4]);
                println!(
                    "ratio {measure}_{name}_{n} {:.1} ({theirs:.0} ns, {ours:.0} ns)",
                    theirs / ours
                );
            }

            let [theirs, ours] = [Chop, CostOnly].map(|algorithm| {
                let mut call = explaining(constraint, algorithm, Chop, many.clone());
                many.iter().map(|_| call()).sum::<usize>() as f64 / many.len() as f64
            });
            println!("ratio {measure}_premises_{n} {:.3} ({theirs:.2}, {ours:.2})", theirs / ours);
        }
    }
}

//! Every kind of call at every size, for tuning: `benches/tuning/run propagators FILTER`.

#[path = "../common/mod.rs"]
mod common;

use common::{
    Input, MEASURES, Sum, after_one_change, constraint, dives, explaining, inputs, rotating,
};
use criterion::{Bencher, BenchmarkId, Criterion, criterion_group, criterion_main};
use equipoise::Algorithm::{CostOnly, Strongest};
use equipoise::Propagator;
use fastrand::Rng;
use std::hint::black_box;
use std::time::Duration;

const SIZES: [usize; 4] = [10, 100, 1000, 100_000];
const WIDTH: i64 = 1000;

/// A benchmark whose inputs are made only if it is not filtered out, and only once.
fn lazily<C: FnMut() -> R, R>(mut make: impl FnMut() -> C) -> impl FnMut(&mut Bencher<'_>) {
    let mut call = None;
    move |bencher| bencher.iter(call.get_or_insert_with(&mut make))
}

fn calls(criterion: &mut Criterion) {
    for measure in MEASURES {
        let (mut group, constraint) =
            (criterion.benchmark_group(measure.name()), constraint(measure));
        for n in SIZES {
            for (sum, kind) in [(Sum::Fixed, "fixed_sum"), (Sum::Variable, "variable_sum")] {
                let id = |call: &str| BenchmarkId::new(format!("{call}/{kind}"), n);
                let (loose, tight) =
                    (|| inputs(n, WIDTH, sum, None), || inputs(n, WIDTH, sum, Some(constraint)));
                group
                    .bench_function(id("cost"), lazily(|| rotating(constraint, CostOnly, loose())));
                group.bench_function(
                    id("cost_warm"),
                    lazily(|| after_one_change(constraint, CostOnly, loose())),
                );
                group.bench_function(
                    id("bounds"),
                    lazily(|| rotating(constraint, Strongest, tight())),
                );
                group.bench_function(
                    id("explain"),
                    lazily(|| explaining(constraint, Strongest, CostOnly, loose())),
                );
                let replay = || {
                    let mut root = Input::random(&mut Rng::with_seed(5), n, WIDTH, sum);
                    root.tighten(constraint);
                    let calls = dives(constraint, &root, (4_000_000 / n).min(2000));
                    let (mut propagator, mut turn) = (Propagator::new(constraint).unwrap(), 0);
                    move || {
                        turn = (turn + 1) % calls.len();
                        black_box(&propagator.propagate(calls[turn].bounds()));
                    }
                };
                group.bench_function(id("dive"), lazily(replay));
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .sample_size(20)
        .nresamples(2000);
    targets = calls
}
criterion_main!(benches);

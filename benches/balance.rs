//! `balance_star` under `at_most`: how many times faster a call is after one change than from scratch.
//!
//! The cost is at its minimum. A dive of n steps removes one value, or fixes one variable, at each
//! step, and goes on from the answer. Each step is given to a propagator that saw the step before,
//! and to one that has its buffers but has just been called on no variables. A step's time is the
//! least of several rounds.

use equipoise::balance::{Domains, Propagator};
use equipoise::{Constraint, Interval, Measure};
use fastrand::Rng;
use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 7;

/// Draws the domain of a variable, given its position and the number of values.
type Shape = fn(&mut Rng, i64, i64) -> Vec<i64>;

/// Each value with probability one half.
fn holes(random: &mut Rng, index: i64, m: i64) -> Vec<i64> {
    (0..m).filter(|&value| value == index % m || random.i64(0..2) == 0).collect()
}

/// An interval.
fn intervals(random: &mut Rng, index: i64, m: i64) -> Vec<i64> {
    let value = index % m;
    (random.i64(0..value + 1)..=value + random.i64(0..m - value)).collect()
}

/// As `holes`, within one of five teams of values, each of which is a Hall set.
fn teams(random: &mut Rng, index: i64, m: i64) -> Vec<i64> {
    let team = |value| value * 5 / m;
    holes(random, index, m).into_iter().filter(|&value| team(value) == team(index % m)).collect()
}

/// As `teams`, but the first team has twice the variables of the last.
fn uneven(random: &mut Rng, index: i64, m: i64) -> Vec<i64> {
    let moved = index % m >= m * 4 / 5 && index / m % 3 == 0;
    teams(random, if moved { index % (m / 5) } else { index }, m)
}

fn timed(propagator: &mut Propagator, domains: &Domains) -> (Duration, Option<Domains>) {
    let start = Instant::now();
    let after = black_box(propagator.propagate(black_box(domains)));
    (start.elapsed(), after.expect("the domains are valid").narrowed().cloned())
}

/// The mean time of a step in seconds, from scratch and after the step before.
fn dive(shape: Shape, n: i64, m: i64) -> (f64, f64) {
    let over: Vec<i64> = (0..m).collect();
    let new = || Propagator::new(Constraint::new(Measure::BalanceStar), &over).expect("valid");
    let (mut cold, mut warm) = (new(), new());
    let mut times = vec![(Duration::MAX, Duration::MAX); n as usize];
    for _ in 0..ROUNDS {
        let random = &mut Rng::with_seed(1);
        let mut domains = Domains::new();
        (0..n).for_each(|index| domains.push_values(shape(random, index, m)));
        let least = timed(&mut warm, &domains).1.expect("the cost is unbounded").cost()[0].lo;
        domains.set_cost([Interval::fixed(least)]);
        domains = timed(&mut warm, &domains).1.expect("the least cost has a support");
        for (step, time) in times.iter_mut().enumerate() {
            let index = random.i64(0..n) as usize;
            let mut values: Vec<i64> = domains.x(index).iter().flat_map(|r| r.lo..=r.hi).collect();
            let value = values.swap_remove(random.i64(0..values.len() as i64) as usize);
            if values.is_empty() {
                continue;
            } else if step % 2 == 0 {
                values = vec![value];
            }
            domains.set(index, values.into_iter().map(Interval::fixed));
            let (kept, after) = timed(&mut warm, &domains);
            timed(&mut cold, &Domains::new());
            let (scratch, same) = timed(&mut cold, &domains);
            assert_eq!(after, same);
            *time = (time.0.min(scratch), time.1.min(kept));
            domains = after.expect("every value had a support");
        }
    }
    times.retain(|time| time.0 != Duration::MAX);
    let (scratch, kept): (Vec<Duration>, Vec<Duration>) = times.into_iter().unzip();
    let mean =
        |times: Vec<Duration>| times.iter().sum::<Duration>().as_secs_f64() / times.len() as f64;
    (mean(scratch), mean(kept))
}

fn main() {
    let workloads: [(&str, Shape, i64, i64); 5] = [
        ("balance_star_warm", holes, 1000, 50),
        ("balance_star_warm_intervals", intervals, 1000, 50),
        ("balance_star_warm_teams", teams, 1000, 50),
        ("balance_star_warm_uneven", uneven, 1000, 50),
        ("balance_star_warm_small", holes, 20, 8),
    ];
    for (name, shape, n, m) in workloads {
        let (scratch, warm) = dive(shape, n, m);
        println!("ratio {name} {:.1}", scratch / warm);
        eprintln!("  {:.2} µs from scratch, {:.2} µs after one change", scratch * 1e6, warm * 1e6);
    }
}

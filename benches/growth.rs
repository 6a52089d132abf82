//! Time and memory against n, in the library and through the command. Linux only, since the
//! command's memory is read from `/proc`. `benches/plot.py` draws the `time` lines.

mod common;

use common::peer::{Peer, case_line};
use common::{Input, MEASURES, ROTATION, Sum, constraint};
use equipoise::{Constraint, Propagator};
use fastrand::Rng;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

const SIZES: [usize; 6] = [10, 100, 1000, 10_000, 100_000, 1_000_000];

/// Nanoseconds per input, in the fastest of `rounds` rounds over all of them.
fn fastest<T>(inputs: &[T], rounds: usize, mut call: impl FnMut(&T)) -> f64 {
    let round = |_| {
        let start = Instant::now();
        inputs.iter().for_each(&mut call);
        start.elapsed().as_nanos() as f64 / inputs.len() as f64
    };
    (0..rounds).map(round).fold(f64::INFINITY, f64::min)
}

/// The time of a call and the propagator's bytes.
fn library(constraint: Constraint, inputs: &[Input]) -> [f64; 2] {
    let mut propagator = Propagator::new(constraint).unwrap();
    let mut call = |input: &Input| _ = black_box(&propagator.propagate(input.bounds()));
    let memory = allocation_counter::measure(|| inputs.iter().for_each(&mut call));
    [fastest(inputs, 5, call), memory.bytes_max as f64]
}

/// The time of a case and the process's peak resident bytes.
fn command(constraint: Constraint, inputs: &[Input]) -> [f64; 2] {
    let mut peer = Peer::start(Command::new(env!("CARGO_BIN_EXE_equipoise")).arg("propagate"));
    let lines: Vec<_> = inputs.iter().map(|input| case_line(constraint, input)).collect();
    let time = fastest(&lines, 2, |line| assert!(peer.ask(line).contains("\"ok\"")));
    let status = std::fs::read_to_string(format!("/proc/{}/status", peer.child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    [time, 1024.0 * peak.trim_end_matches("kB").trim().parse::<f64>().unwrap()]
}

fn main() {
    for measure in MEASURES {
        for (sum, kind) in [(Sum::Fixed, "fixed_sum"), (Sum::Variable, "variable_sum")] {
            // A small scale keeps the spread of a million variables within a cost.
            let spread = Constraint::new(measure).with_scale(1_000_000_000);
            let constraint =
                if measure == equipoise::Measure::Spread { spread } else { constraint(measure) };
            let (mut last, mut worst) = (None::<Vec<f64>>, [0.0f64; 4]);
            for n in SIZES {
                let mut random = Rng::with_seed(n as u64);
                let input = |_| {
                    let mut input = Input::random(&mut random, n, 1000, sum);
                    input.tighten(constraint);
                    input
                };
                let inputs: Vec<_> = (0..ROTATION.min(2_000_000 / n)).map(input).collect();
                let figures = [library(constraint, &inputs), command(constraint, &inputs)].concat();
                let [time, bytes, command_time, command_bytes] = figures[..] else {
                    unreachable!()
                };
                println!(
                    "time {measure} {kind} {n} {time:.0} ns, {bytes} bytes; command {command_time:.0} ns, {:.0} MB",
                    command_bytes / 1e6
                );
                for ((worst, now), last) in
                    worst.iter_mut().zip(&figures).zip(last.iter().flatten())
                {
                    *worst = worst.max(now / last);
                }
                last = Some(figures);
            }
            for (name, worst) in
                ["time", "memory", "command_time", "command_memory"].iter().zip(worst)
            {
                println!("ratio {measure}_{kind}_{name} {worst:.1}");
            }
        }
    }
}

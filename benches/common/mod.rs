//! Seeded workloads and a timer, shared by the benchmarks.

#![allow(dead_code, reason = "each benchmark uses a part")]

pub mod general;
pub mod peer;

use equipoise::{Algorithm, Bounds, Constraint, Interval, Measure, Propagator, Var};
use fastrand::Rng;
use std::hint::black_box;
use std::time::{Duration, Instant};

pub const MEASURES: [Measure; 3] = [Measure::Deviation, Measure::Spread, Measure::Gini];
/// How many different inputs take turns, so that neither the branch predictor nor kept state
/// learns one of them.
pub const ROTATION: usize = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Sum {
    /// Halfway between the sums of the bounds.
    Fixed,
    /// The middle half of the way between them.
    Variable,
}

#[derive(Clone)]
pub struct Input {
    pub lo: Vec<i64>,
    pub hi: Vec<i64>,
    pub sum: Interval,
    pub cost: Interval,
}

impl Input {
    /// Both bounds uniform in `1..=width`, and no limit on the cost.
    pub fn random(random: &mut Rng, n: usize, width: i64, sum: Sum) -> Input {
        let pairs = (0..n).map(|_| (random.i64(1..=width), random.i64(1..=width)));
        let (lo, hi): (Vec<_>, Vec<_>) = pairs.map(|(a, b)| (a.min(b), a.max(b))).unzip();
        let (least, most) = (lo.iter().sum::<i64>(), hi.iter().sum::<i64>());
        let margin = if sum == Sum::Fixed { 0 } else { (most - least) / 4 };
        let sum = Interval::new(least.midpoint(most) - margin, least.midpoint(most) + margin);
        Input { lo, hi, sum, cost: Interval::new(0, i64::MAX) }
    }

    pub fn bounds(&self) -> Bounds<'_> {
        let bounds = Bounds::new(&self.lo, &self.hi);
        bounds.with_sum(self.sum.lo, self.sum.hi).with_cost(self.cost.lo, self.cost.hi)
    }

    pub fn least_cost(&self, constraint: Constraint) -> i64 {
        let mut exact = Propagator::with_algorithm(constraint, Algorithm::CostOnly).unwrap();
        exact.propagate(self.bounds()).unwrap().narrowed().expect("a solution").cost.lo
    }

    /// Limits the cost to its least value with the widest variable in the top quarter of its domain.
    /// Hundreds of bounds in a thousand variables then move.
    pub fn tighten(&mut self, constraint: Constraint) {
        let widest = (0..self.lo.len()).max_by_key(|&i| self.hi[i] - self.lo[i]).unwrap();
        let mut moved = self.clone();
        moved.lo[widest] = self.hi[widest] - (self.hi[widest] - self.lo[widest]) / 4;
        moved.sum.hi = moved.sum.hi.max(moved.lo.iter().sum());
        self.cost.hi = moved.least_cost(constraint);
    }
}

/// Gini's scale is raised so that one variable's move shows in the cost at any n.
pub fn constraint(measure: Measure) -> Constraint {
    let constraint = Constraint::new(measure);
    if measure == Measure::Gini { constraint.with_scale(1_000_000_000_000) } else { constraint }
}

/// A rotation of inputs; with `tight`, their cost is limited for that constraint.
pub fn inputs(n: usize, width: i64, sum: Sum, tight: Option<Constraint>) -> Vec<Input> {
    let mut random = Rng::with_seed(n as u64);
    let mut inputs: Vec<_> =
        (0..ROTATION).map(|_| Input::random(&mut random, n, width, sum)).collect();
    if let Some(constraint) = tight {
        inputs.iter_mut().for_each(|input| input.tighten(constraint));
    }
    inputs
}

/// Something to time. Each call takes the next input.
pub type Call = Box<dyn FnMut()>;

/// Calls one propagator on the inputs in turn, so that each call starts from scratch.
pub fn rotating(constraint: Constraint, algorithm: Algorithm, inputs: Vec<Input>) -> Call {
    let mut propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
    let mut turn = 0;
    Box::new(move || {
        turn = if turn + 1 == inputs.len() { 0 } else { turn + 1 };
        black_box(&propagator.propagate(black_box(inputs[turn].bounds())));
    })
}

/// A propagator per input, called in turn, each time after one bound of its input has changed.
pub fn after_one_change(constraint: Constraint, algorithm: Algorithm, inputs: Vec<Input>) -> Call {
    let propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
    let mut states: Vec<_> =
        inputs.into_iter().map(|i| (propagator.clone(), i.clone(), i)).collect();
    for (propagator, now, _) in &mut states {
        black_box(&propagator.propagate(now.bounds()));
    }
    let (mut random, mut turn) = (Rng::with_seed(7), 0);
    Box::new(move || {
        turn = (turn + 1) % ROTATION;
        let (propagator, now, root) = &mut states[turn];
        let i = random.usize(..now.lo.len());
        if random.bool() {
            now.lo[i] = random.i64(root.lo[i]..=now.hi[i].min(root.lo[i].midpoint(root.hi[i])));
        } else {
            now.hi[i] = random.i64(now.lo[i].max(root.lo[i].midpoint(root.hi[i]))..=root.hi[i]);
        }
        black_box(&propagator.propagate(black_box(now.bounds())));
    })
}

/// Nanoseconds per call of each. They take turns for `duration`, in batches of whole rotations and
/// at least a quarter of a millisecond, and each is given its lower-quartile batch, so that other
/// load on the machine neither counts nor falls on one alone.
pub fn race(calls: &mut [Call], duration: Duration) -> Vec<f64> {
    let batch = |call: &mut Call, size: usize| {
        let start = Instant::now();
        (0..size).for_each(|_| call());
        start.elapsed().as_nanos() as f64 / size as f64
    };
    let size = |call: &mut Call| {
        batch(call, ROTATION);
        ROTATION * (1 + (250_000.0 / (batch(call, ROTATION) * ROTATION as f64)) as usize)
    };
    let sizes: Vec<_> = calls.iter_mut().map(size).collect();
    let (start, mut samples) = (Instant::now(), vec![Vec::new(); calls.len()]);
    while start.elapsed() < duration || samples[0].len() < 4 {
        for ((call, &size), samples) in calls.iter_mut().zip(&sizes).zip(&mut samples) {
            // The others have emptied the caches.
            batch(call, if size > ROTATION { ROTATION } else { 1 });
            samples.push(batch(call, size));
        }
    }
    let quartile = |mut samples: Vec<f64>| {
        samples.sort_by(f64::total_cmp);
        samples[samples.len() / 4]
    };
    samples.into_iter().map(quartile).collect()
}

/// The first `length` calls of dives from `root`: propagate, halve a domain at random, and start
/// again after a failure or a solution.
pub fn dives(constraint: Constraint, root: &Input, length: usize) -> Vec<Input> {
    let mut propagator = Propagator::new(constraint).unwrap();
    let (mut random, mut calls, mut now) = (Rng::with_seed(11), Vec::new(), root.clone());
    while calls.len() < length {
        calls.push(now.clone());
        let after = propagator.propagate(now.bounds()).unwrap().narrowed();
        let Some(after) = after.filter(|after| after.lo != after.hi) else {
            now = root.clone();
            continue;
        };
        now = Input { lo: after.lo.into(), hi: after.hi.into(), sum: after.sum, cost: after.cost };
        let open: Vec<_> = (0..now.lo.len()).filter(|&i| now.lo[i] < now.hi[i]).collect();
        let i = open[random.usize(..open.len())];
        let middle = (now.lo[i] + now.hi[i]).div_euclid(2);
        if random.bool() { now.hi[i] = middle } else { now.lo[i] = middle + 1 }
    }
    calls
}

/// Explains, for each input in turn, the bound that `reference` gives the cost.
pub fn explaining(
    constraint: Constraint,
    algorithm: Algorithm,
    reference: Algorithm,
    inputs: Vec<Input>,
) -> impl FnMut() -> usize {
    let mut propagator = Propagator::with_algorithm(constraint, reference).unwrap();
    let mut bound =
        |input: &Input| propagator.propagate(input.bounds()).unwrap().narrowed().unwrap().cost.lo;
    let conclusions: Vec<_> = inputs.iter().map(|input| Var::Cost.at_least(bound(input))).collect();
    let mut propagator = Propagator::with_algorithm(constraint, algorithm).unwrap();
    let (mut premises, mut turn) = (Vec::new(), 0);
    move || {
        turn = (turn + 1) % inputs.len();
        propagator.explain(inputs[turn].bounds(), Some(conclusions[turn]), &mut premises).unwrap();
        premises.len()
    }
}

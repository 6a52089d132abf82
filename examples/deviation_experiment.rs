//! Repeats the experiment in section 8 of Schaus, Deville, Dupont and Régin (2007), and adds the
//! bound-consistent propagator.
//!
//! ```text
//! cargo run --release --example deviation_experiment
//! ```
//!
//! Each instance has 50 variables, whose bounds are two uniform integers in -50..=50, and a mean of
//! 0.5. Each algorithm runs to its fixpoint. As in the paper, the share of values pruned is averaged
//! over the instances on which the rational filter does not fail; a failure there prunes them all.

use equipoise::{Algorithm, Bounds, Constraint, Error, Measure, Propagator};

const INSTANCES: usize = 20_000;
const VARIABLES: i64 = 50;
const SUM: i64 = VARIABLES / 2;

fn main() -> Result<(), Error> {
    let mut random = fastrand::Rng::with_seed(2007);
    let instances: Vec<Instance> = (0..INSTANCES).map(|_| Instance::draw(&mut random)).collect();
    let of = |algorithm| Propagator::with_algorithm(Constraint::new(Measure::Deviation), algorithm);
    let mut propagators =
        [of(Algorithm::Decomposition)?, of(Algorithm::Rational)?, of(Algorithm::Strongest)?];

    println!("{:7}  {:^35}  {:^35}", "", "failures", "values pruned");
    println!("maximum{0}{0}", "  decomposition   rational  strongest");
    for maximum in (200..=1000).step_by(100) {
        let (mut failures, mut pruned) = ([0; 3], [0.0; 3]);
        for instance in &instances {
            let mut left = [None; 3];
            for (left, propagator) in left.iter_mut().zip(&mut propagators) {
                // The paper's deviation is in units of the mean, and ours is n times that.
                *left = instance.fixpoint(propagator, VARIABLES * maximum)?.map(|i| i.values());
            }
            for k in 0..3 {
                failures[k] += usize::from(left[k].is_none());
                if left[1].is_some() {
                    pruned[k] += 1.0 - left[k].unwrap_or(0) as f64 / instance.values() as f64;
                }
            }
        }
        let [a, b, c] = failures;
        let [p, q, r] = pruned.map(|share| match INSTANCES - b {
            0 => "-".to_string(),
            consistent => format!("{:.1}%", 100.0 * share / consistent as f64),
        });
        println!("{maximum:7}  {a:13}  {b:9}  {c:9}  {p:>13}  {q:>9}  {r:>9}");
    }
    Ok(())
}

#[derive(Clone)]
struct Instance {
    lo: Vec<i64>,
    hi: Vec<i64>,
}

impl Instance {
    fn draw(random: &mut fastrand::Rng) -> Self {
        let pairs = (0..VARIABLES).map(|_| (random.i64(-50..=50), random.i64(-50..=50)));
        let (lo, hi) = pairs.map(|(a, b)| (a.min(b), a.max(b))).unzip();
        Instance { lo, hi }
    }

    /// How many values the domains have in all.
    fn values(&self) -> i64 {
        self.lo.iter().zip(&self.hi).map(|(lo, hi)| hi - lo + 1).sum()
    }

    /// The domains once `propagator` changes them no more, or `None` if it fails.
    fn fixpoint(&self, propagator: &mut Propagator, cost: i64) -> Result<Option<Self>, Error> {
        let mut now = self.clone();
        loop {
            let before = Bounds::new(&now.lo, &now.hi).with_sum(SUM, SUM).with_cost(0, cost);
            let Some(after) = propagator.propagate(before)?.narrowed() else { return Ok(None) };
            if (after.lo, after.hi) == (before.lo, before.hi) {
                return Ok(Some(now));
            }
            now.lo.copy_from_slice(after.lo);
            now.hi.copy_from_slice(after.hi);
        }
    }
}

//! Sharing time between choices, by what each has gained for its effort of late.
//!
//! A choice's share of the time is in proportion to the root of its gains per effort, so none is
//! ever given up.

use fastrand::Rng;

/// How much of its past a choice keeps at each of its turns.
const MEMORY: f64 = 0.97;
/// The gains that a choice is given the benefit of.
const HOPE: f64 = 0.3;

pub struct Bandit<T> {
    arms: Vec<Arm<T>>,
    last: usize,
}

struct Arm<T> {
    choice: T,
    turns: f64,
    gains: f64,
    effort: f64,
}

impl<T> Bandit<T> {
    /// There is at least one choice.
    pub fn new(choices: impl IntoIterator<Item = T>) -> Self {
        let arm = |choice| Arm { choice, turns: 0.0, gains: 0.0, effort: 0.0 };
        Bandit { arms: choices.into_iter().map(arm).collect(), last: 0 }
    }

    pub fn draw(&mut self, rng: &mut Rng) -> &mut T {
        let (turns, effort) =
            self.arms.iter().fold((1.0, 1.0), |sum, arm| (sum.0 + arm.turns, sum.1 + arm.effort));
        // Each starts as if it had had one usual turn.
        let weight = |arm: &Arm<T>| {
            let effort = arm.effort + effort / turns;
            ((arm.gains + HOPE) / effort).sqrt() * (arm.turns + 1.0) / effort
        };
        let mut point = rng.f64() * self.arms.iter().map(weight).sum::<f64>();
        let is_hit = |arm| {
            point -= weight(arm);
            point < 0.0
        };
        self.last = self.arms.iter().position(is_hit).unwrap_or(0);
        &mut self.arms[self.last].choice
    }

    /// Says what came of the last choice, and returns that.
    pub fn credit(&mut self, gain: f64, effort: u64) -> &mut T {
        let arm = &mut self.arms[self.last];
        arm.turns = MEMORY * arm.turns + 1.0;
        arm.gains = MEMORY * arm.gains + gain;
        arm.effort = MEMORY * arm.effort + effort as f64;
        &mut arm.choice
    }
}

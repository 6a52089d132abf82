//! Placing the tasks that the items leave open, once the items look good.
//!
//! Choosing which jobs run takes a fraction of a millisecond, and scheduling them a hundred times
//! that. So rounds leave [the schedule](Structure::schedule) out, and it is made after a batch of them.

use super::Run;
use super::part::{Completion, Reach};
use crate::flat::Term;
use crate::structure::{Group, Structure};
use fastrand::Rng;

const BUDGET: u64 = 100;
const LONGEST_BATCH: u32 = 1000;

pub struct Scheduler {
    is_repair: bool,
    /// How many rounds a batch has, and how many of them have passed.
    batch: u32,
    passed: u32,
    caps: Vec<(Term, i128)>,
}

impl Scheduler {
    pub fn new(is_repair: bool) -> Scheduler {
        Scheduler { is_repair, batch: 8, passed: 0, caps: Vec::new() }
    }

    /// How far each total may grow in this batch. A schedule is likelier to be found for less work.
    pub fn caps(&self) -> &[(Term, i128)] {
        &self.caps
    }

    /// Counts a round.
    pub fn is_due(&mut self) -> bool {
        self.passed += 1;
        self.passed > self.batch
    }

    /// Makes `values` a solution, if it can, and starts the next batch. `best` is a solution.
    pub fn place(
        &mut self,
        run: &Run,
        structure: &Structure,
        values: &mut [i64],
        best: &[i64],
        rng: &mut Rng,
        effort: &mut u64,
    ) -> bool {
        let completion = Completion { run, structure, budget: BUDGET, seed: rng.u64(..) };
        let fits = completion.fill(&structure.schedule, Reach::Schedule, values, effort).is_some();
        self.batch = if fits { LONGEST_BATCH.min(2 * self.batch) } else { self.batch.div_ceil(2) };
        self.passed = 0;
        self.draw_caps(structure, if fits { values } else { best }, rng);
        fits
    }

    /// Chooses new caps, around the totals of a solution.
    pub fn draw_caps(&mut self, structure: &Structure, solution: &[i64], rng: &mut Rng) {
        let cap = |group: &Group| {
            let total = structure.model.constraints[group.measure].measured()?.sum?;
            let step = group.loads.iter().flat_map(|l| &l.shares).map(|s| s.amount.abs()).max()?;
            let (least, now) = (structure.model.bounds(total).0, total.value(solution));
            // A repair has to add work, and so may every load at once, to stay even.
            let range = match (self.is_repair, rng.u8(..4)) {
                (true, _) => now + step..=now + 3 * step,
                (false, 0) => now..=now + step * group.loads.len() as i128,
                (false, _) => least..=now + step,
            };
            Some((total, rng.i128(range)))
        };
        self.caps = structure.groups.iter().filter_map(cap).collect();
    }
}

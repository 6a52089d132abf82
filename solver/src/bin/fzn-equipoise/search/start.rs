//! A fair first solution, also where the side constraints are tight.
//!
//! A [`Dive`] deals out the items of the [`Elastic`] model. Rounds of repair then lower the
//! violations, until there are none.

use super::Run;
use super::ask::{Answer, Asker};
use super::dive::Dive;
use super::elastic::Elastic;
use super::improve::{Improver, Step};
use super::part::{Completion, Reach};
use crate::structure::Structure;
use fastrand::Rng;

/// After so many rounds of repair, the search of the whole model gets its turns.
const PATIENCE: u64 = 40;
const FIRST_BUDGET: u64 = 1000;
const MAX_BUDGET: u64 = 20_000;

pub struct Start<'a> {
    run: &'a Run<'a>,
    strict: &'a Structure,
    elastic: &'a Elastic,
    repair: Option<Improver<'a>>,
    rounds: u64,
    /// How many conflicts the next dive may take.
    budget: u64,
    /// How much of its share a load is to take, in percent. Less work is easier to schedule.
    appetite: i128,
    rng: Rng,
}

impl<'a> Start<'a> {
    pub fn new(run: &'a Run, strict: &'a Structure, elastic: &'a Elastic, rng: Rng) -> Self {
        let budget = FIRST_BUDGET;
        Start { run, strict, elastic, repair: None, rounds: 0, budget, appetite: 100, rng }
    }

    /// A dive, or a round of repair. Its record is a solution of the model.
    pub fn step(&mut self) -> Step {
        let Elastic { structure, total, violations, .. } = self.elastic;
        let mut step = if let Some(repair) = &mut self.repair {
            self.rounds += 1;
            Step { is_stuck: self.rounds > PATIENCE, ..repair.step(0) }
        } else {
            let mut effort = 10_000;
            let record = self.dive(&mut effort);
            self.budget = MAX_BUDGET.min(self.budget + self.budget / 2);
            let (run, rng) = (self.run, self.rng.fork());
            let repair = |values| Improver::new(run, structure, values, Some(*violations), rng);
            self.repair = record.clone().map(repair);
            Step { is_stuck: record.is_none(), record, effort }
        };
        if let Some(values) = step.record.take_if(|values| total.value(values) > 0) {
            self.run.report.progress(format_args!("violation {}", total.value(&values)));
        }
        step
    }

    fn dive(&mut self, effort: &mut u64) -> Option<Vec<i64>> {
        let Elastic { structure, core, late, tallies, .. } = self.elastic;
        let (run, budget, seed) = (self.run, self.budget, self.rng.u64(..));
        let dive = Dive::new(self.strict, tallies, self.appetite, self.rng.fork());
        let mut asker = Asker::steered(core, run, false, seed, |huub| dive.steer(huub)).ok()?;
        let answer = asker.ask(&[], &mut { budget });
        *effort += asker.finish();
        let Answer::Solution(mut values) = answer else { return None };
        values.resize(structure.model.variables().len(), 0);
        let completion = Completion { run, structure, budget, seed };
        completion.fill(late, Reach::Nothing, &mut values, effort)?;
        if !structure.schedule.is_empty() {
            self.appetite = self.appetite * 3 / 4;
            let completion = Completion { budget: budget / 10, ..completion };
            completion.fill(&structure.schedule, Reach::Schedule, &mut values, effort)?;
        }
        Some(values)
    }
}

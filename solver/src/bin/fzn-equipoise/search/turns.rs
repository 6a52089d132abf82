//! Sharing the time between the searches, on each thread.
//!
//! Time is measured as [effort](super::ask::Asker::effort), and not by a clock, so that one thread
//! with one seed always does the same.

use super::bisect::Bisection;
use super::elastic::Elastic;
use super::improve::{Improver, Step};
use super::run::{Run, Standing};
use super::start::Start;
use crate::Stop;
use crate::structure::{Structure, add_counts};
use fastrand::Rng;
use huub::solver::Status;

/// More threads than this would only use up memory.
const MAX_THREADS: usize = 256;
/// A model with so many terms is lowered in some milliseconds.
const SMALL: usize = 10_000;
/// An annotation is tried first, for about half a second.
const HEAD_START: i64 = 100_000_000;
/// After this much effort without a better solution, some ten seconds, a proof comes first.
const LONG_WAIT: u64 = 2_000_000_000;

pub fn take(run: &Run, threads: usize, is_annotated: bool) -> Result<Status, Stop> {
    let mut model = run.model.clone();
    let loads = add_counts(&mut model);
    let structure = Structure::new(model, &loads);
    let elastic = Elastic::of(&structure);
    let work = |mut rng: Rng| {
        let mut worker = Worker {
            run,
            structure: &structure,
            is_annotated,
            start: elastic.as_ref().map(|elastic| Start::new(run, &structure, elastic, rng.fork())),
            improver: None,
            bisection: Bisection::new(run, &structure, is_annotated, rng.u64(..)),
            credit: if is_annotated { HEAD_START } else { 0 },
            waited: 0,
            rng,
        };
        let outcome = worker.work();
        run.report.stop();
        worker.bisection.retire();
        outcome
    };
    let mut seeds = Rng::with_seed(run.seed);
    std::thread::scope(|scope| {
        let own = seeds.fork();
        let spawn = |_| {
            let rng = seeds.fork();
            std::thread::Builder::new().spawn_scoped(scope, || work(rng)).ok()
        };
        let others: Vec<_> = (1..threads.min(MAX_THREADS)).map_while(spawn).collect();
        let outcome = work(own);
        others.into_iter().filter_map(|other| other.join().ok()).fold(outcome, Result::and)
    })?;
    // Freeing these takes time, and the process is about to end.
    std::mem::forget((structure, elastic));
    let standing = run.standing();
    Ok(match standing.best {
        _ if standing.floor <= standing.ceiling(run) => Status::Unknown,
        None => Status::Unsatisfiable,
        Some(_) if run.model.objective.is_some() => Status::Complete,
        Some(_) => Status::Satisfied,
    })
}

struct Worker<'a> {
    run: &'a Run<'a>,
    structure: &'a Structure,
    is_annotated: bool,
    start: Option<Start<'a>>,
    improver: Option<Improver<'a>>,
    bisection: Bisection<'a>,
    /// The effort that the bisection may still spend.
    credit: i64,
    /// The effort of the other searches since their last better solution.
    waited: u64,
    rng: Rng,
}

impl Worker<'_> {
    fn work(&mut self) -> Result<(), Stop> {
        let (run, is_stopping) = (self.run, self.run.stop_test());
        loop {
            let standing = run.standing();
            if is_stopping() || standing.floor > standing.ceiling(run) {
                return Ok(());
            }
            let Some(Step { record, effort, is_stuck }) = self.step(&standing) else {
                let before = self.bisection.effort();
                let is_answered = self.bisection.turn()?;
                let effort = (self.bisection.effort() - before) as i64;
                self.credit -= if is_answered { effort / 4 } else { effort };
                continue;
            };
            self.waited = if record.is_some() { 0 } else { self.waited + effort };
            self.credit +=
                if is_stuck { (effort * self.quarters(&standing) / 4) as i64 } else { 0 };
            if let Some(values) = record {
                run.offer(values)?;
            }
        }
    }

    /// `None` if it is the bisection's turn.
    fn step(&mut self, standing: &Standing) -> Option<Step> {
        let Worker { run, structure, .. } = *self;
        if self.credit > 0 {
            return None;
        }
        let Some((cost, values)) = &standing.best else {
            return self.start.as_mut().map(Start::step);
        };
        // The bound is often within easy reach, and in a small model it costs little to ask.
        if self.improver.is_none() && self.bisection.is_new() && run.model.size() <= SMALL {
            return None;
        }
        let best = || structure.extend(values.to_vec());
        let first = || Improver::new(run, structure, best(), None, self.rng.fork());
        let improver = self.improver.get_or_insert_with(first);
        if *cost < improver.record() {
            improver.adopt(best());
        }
        Some(improver.step(standing.floor))
    }

    /// How many quarters of a fruitless round's effort the bisection gets.
    fn quarters(&self, standing: &Standing) -> u64 {
        let first_floor = self.run.model.bounds(self.run.cost).0;
        let is_near = 3 * (standing.floor - first_floor) > standing.ceiling(self.run) - first_floor;
        if self.is_annotated || is_near || self.waited > LONG_WAIT {
            12
        } else if self.bisection.is_fresh() || self.structure.groups.is_empty() {
            4
        } else {
            1
        }
    }
}

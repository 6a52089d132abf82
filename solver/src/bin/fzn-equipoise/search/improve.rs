//! Improving a solution, one [`Round`] after another.
//!
//! Which kind of round comes next depends on what has gained of late. An *episode* lasts while rounds
//! gain. The next starts again from the best solution, or from a shaken copy of it.

use super::Run;
use super::bandit::Bandit;
use super::neighbourhood::Chooser;
use super::round::{Aim, Outcome, Round, Style};
use super::schedule::Scheduler;
use crate::flat::{Term, Var};
use crate::structure::{Group, Structure};
use equipoise::Measure;
use fastrand::Rng;

/// The conflicts of a usual round, and of a long one.
const SHORT: u64 = 100;
const LONG: u64 = 1000;
/// How far from a part's bound to the present cost a round may aim, in 64ths.
const TARGETS: [i128; 5] = [0, 1, 8, 32, 64];

#[derive(Clone, Copy)]
struct Move {
    /// How many loads are freed. Without any, decisions are.
    loads: Option<usize>,
    /// How many items or decisions. It grows while rounds are refuted, and shrinks while they run out
    /// of conflicts.
    size: f64,
    aim: Aim,
    budget: u64,
}

/// What a step came to.
pub struct Step {
    /// A solution that is better than all before.
    pub record: Option<Vec<i64>>,
    pub effort: u64,
    /// Whether there has been no record for a while.
    pub is_stuck: bool,
}

pub struct Improver<'a> {
    run: &'a Run<'a>,
    structure: &'a Structure,
    cost: Term,
    /// In a repair, the variables from this one on are the violations.
    violations: Option<usize>,
    decisions: Vec<Var>,
    values: Vec<i64>,
    /// The last of the best solutions that it has seen.
    best: Vec<i64>,
    moves: Bandit<Move>,
    styles: Bandit<Style>,
    targets: Bandit<i128>,
    /// Whether an episode starts with a shake.
    shakes: Bandit<bool>,
    /// The least cost before this episode, and the effort of the episode.
    episode: (i128, u64),
    /// After so many rounds without a gain, an episode ends.
    patience: usize,
    /// The rounds without a gain, and those without a record.
    idle: usize,
    stale: usize,
    scheduler: Scheduler,
    rng: Rng,
}

fn moves(structure: &Structure, cost: Term) -> Vec<Move> {
    let groups = &structure.groups;
    let widest = groups.iter().map(|group| group.loads.len()).max().unwrap_or(0);
    let is_the_spread = |group: &Group| {
        let measured = structure.model.constraints[group.measure].measured();
        measured.is_some_and(|m| m.cost == cost && m.constraint.measure == Measure::Spread)
    };
    let mut moves = vec![Move { loads: None, size: 12.0, aim: Aim::Lower, budget: SHORT }];
    for count in [2, 3, 4, 6, 9].into_iter().filter(|&count| count <= widest + 1) {
        let usual = Move { loads: Some(count), size: (6 + 3 * count) as f64, ..moves[0] };
        moves.push(usual);
        if (3..=6).contains(&count) {
            moves.push(Move { size: (6 * count) as f64, budget: LONG, ..usual });
        }
        if count <= 3 && !groups.iter().all(is_the_spread) {
            moves.push(Move { aim: Aim::Even, ..usual });
        }
    }
    moves
}

impl<'a> Improver<'a> {
    pub fn new(
        run: &'a Run,
        structure: &'a Structure,
        values: Vec<i64>,
        violations: Option<usize>,
        rng: Rng,
    ) -> Self {
        let Structure { model, definitions, groups, schedule, .. } = structure;
        let cost = model.objective.map_or(run.cost, |objective| objective.cost);
        let is_decision = |&var: &Var| {
            definitions.by(var).is_none()
                && model.domain(var).size() > 1
                && schedule.binary_search(&var).is_err()
        };
        Improver {
            run,
            structure,
            cost,
            violations,
            decisions: model.variables().filter(is_decision).collect(),
            episode: (cost.value(&values), 0),
            best: values.clone(),
            values,
            moves: Bandit::new(moves(structure, cost)),
            styles: Bandit::new(Style::ALL),
            targets: Bandit::new(TARGETS),
            shakes: Bandit::new([false, true]),
            patience: 10 + groups.iter().map(|group| group.loads.len()).sum::<usize>() / 2,
            idle: 0,
            stale: 0,
            scheduler: Scheduler::new(violations.is_some()),
            rng,
        }
    }

    /// The least cost that it has seen.
    pub fn record(&self) -> i128 {
        self.cost.value(&self.best)
    }

    /// Goes on from a better solution that was found elsewhere.
    pub fn adopt(&mut self, values: Vec<i64>) {
        (self.best, self.values, self.idle) = (values.clone(), values, 0);
    }

    /// One round. No solution costs less than `floor`.
    pub fn step(&mut self, floor: i128) -> Step {
        let mut effort = 10_000 + self.values.len() as u64;
        if self.idle < self.patience {
            self.descend(floor, &mut effort);
        } else {
            self.start_episode(floor, &mut effort);
        }
        let (cost, least) = (self.cost.value(&self.values), self.record());
        let is_solution = self.structure.schedule.is_empty()
            || (cost < least && self.schedule(cost <= floor, &mut effort));
        if is_solution && cost <= least {
            self.best.clone_from(&self.values);
        }
        let record = (is_solution && cost < least).then(|| self.values.clone());
        self.stale = if record.is_some() { 0 } else { self.stale + 1 };
        self.episode.1 += effort;
        Step { record, effort, is_stuck: self.stale > self.patience }
    }

    fn descend(&mut self, floor: i128, effort: &mut u64) {
        let rng = &mut self.rng;
        let (taken, style, target) =
            (*self.moves.draw(rng), *self.styles.draw(rng), *self.targets.draw(rng));
        let (outcome, is_full) = self.round(taken, style, target, floor, effort);
        let (gain, growth) = match (outcome, taken.aim) {
            (Outcome::Solved, Aim::Lower) => (1.0, 1.0),
            (Outcome::Solved, _) => (0.5, 1.0),
            (Outcome::Refuted, _) => (0.0, if is_full { 1.05 } else { 1.0 }),
            (Outcome::Unknown, _) => (0.0, 0.95),
        };
        self.idle = if gain == 1.0 { 0 } else { self.idle + usize::from(gain == 0.0) };
        let most = self.decisions.len().max(3) as f64;
        self.moves.credit(gain, *effort).size = (taken.size * growth).clamp(3.0, most);
        self.styles.credit(gain, *effort);
        self.targets.credit(gain, *effort);
    }

    /// Whether the items have been given a schedule. They are given up if they have none.
    fn schedule(&mut self, is_optimal: bool, effort: &mut u64) -> bool {
        if !(self.scheduler.is_due() || is_optimal || self.idle >= self.patience) {
            return false;
        }
        let Improver { run, structure, values, best, rng, .. } = self;
        let fits = self.scheduler.place(run, structure, values, best, rng, effort);
        if !fits {
            values.clone_from(best);
            self.idle += 4;
        }
        fits
    }

    fn start_episode(&mut self, floor: i128, effort: &mut u64) {
        let (before, spent) = self.episode;
        self.shakes.credit(f64::from(self.record() < before), spent);
        (self.episode, self.idle) = ((self.record(), 0), 0);
        if !self.structure.schedule.is_empty() {
            self.scheduler.draw_caps(self.structure, &self.best, &mut self.rng);
        }
        let shakes = *self.shakes.draw(&mut self.rng);
        // Some shakes go on from where the last episode ended, though that is worse.
        if !shakes || self.rng.u8(..10) >= 3 {
            self.values.clone_from(&self.best);
        }
        for _ in 0..if shakes { 10 } else { 0 } {
            let count = self.rng.usize(2..=9);
            let loads = (!self.structure.groups.is_empty()).then_some(count);
            let shake = Move { loads, size: (3 * count) as f64, aim: Aim::Shake, budget: SHORT };
            let is_gentle = loads.is_some() && self.rng.u8(..4) > 0;
            let style = if is_gentle { Style::Keep } else { Style::ByItem };
            if self.round(shake, style, 64, floor, effort).0 == Outcome::Solved {
                break;
            }
        }
    }

    /// Also says whether the move's size kept something out of the part.
    fn round(
        &mut self,
        Move { loads, size, aim, budget }: Move,
        style: Style,
        target: i128,
        floor: i128,
        effort: &mut u64,
    ) -> (Outcome, bool) {
        let Improver { run, structure, cost, violations, .. } = *self;
        let mut chooser = Chooser { structure, values: &mut self.values, rng: &mut self.rng };
        let mut near = match loads {
            Some(count) => chooser.loads(cost, count, size as usize),
            None => chooser.decisions(cost, size as usize, &self.decisions),
        };
        if aim == Aim::Shake {
            near.force_a_move(&self.values);
        }
        // A round is quicker if no violation may grow, but some must be traded for others.
        let held = violations.filter(|_| aim != Aim::Shake && self.rng.u8(..4) > 0);
        let (is_full, caps, seed) = (near.is_full, self.scheduler.caps(), self.rng.u64(..));
        let round =
            Round { run, structure, cost, floor, aim, style, target, held, caps, budget, seed };
        let outcome = round.play(near, &mut self.values, effort);
        if outcome == Outcome::Solved && violations.is_none() {
            run.loose.tighten(&mut self.values);
        }
        (outcome, is_full)
    }
}

//! The search of the whole model, which finds better solutions and raises the bound.
//!
//! It asks for a cost somewhere between the bound and the best. An answer either way moves one of
//! them, and it then asks for half of what is left. Without an answer, it goes round other targets
//! with a growing budget. What Huub learns on one question serves the next.

use super::Run;
use super::ask::{Answer, Asker};
use crate::Stop;
use crate::lower::Lowered;
use crate::structure::{Share, Structure};
use huub::solver::SearchStrategy;
use huub::solver::branchers::{BoolBrancher, DecisionSelection, DomainSelection};

/// Where the targets lie, in eighths of the way from the bound to just below the best.
const TARGETS: [i128; 5] = [4, 8, 8, 0, 8];
/// An answer came easily if it took at most so many conflicts.
const EASY: u64 = 50;
const FIRST_BUDGET: u64 = 200;
const MAX_BUDGET: u64 = 3000;

pub struct Bisection<'a> {
    run: &'a Run<'a>,
    structure: &'a Structure,
    is_annotated: bool,
    seed: u64,
    /// Made on the first turn, which a large model may never need.
    asker: Option<Asker<'a>>,
    unanswered: usize,
    /// Whether a refutation since the last solution was hard.
    is_near: bool,
    is_new: bool,
    budget: u64,
}

impl<'a> Bisection<'a> {
    pub fn new(run: &'a Run, structure: &'a Structure, is_annotated: bool, seed: u64) -> Self {
        Bisection {
            run,
            structure,
            is_annotated,
            seed,
            asker: None,
            unanswered: 0,
            is_near: false,
            is_new: true,
            budget: if is_annotated { MAX_BUDGET } else { FIRST_BUDGET },
        }
    }

    pub fn effort(&self) -> u64 {
        self.asker.as_ref().map_or(0, Asker::effort)
    }

    /// Whether it has yet to ask for a better solution.
    pub fn is_new(&self) -> bool {
        self.is_new
    }

    /// Whether it has had an answer within its last round of targets.
    pub fn is_fresh(&self) -> bool {
        self.unanswered < TARGETS.len()
    }

    /// Asks one question, and says whether it was answered.
    pub fn turn(&mut self) -> Result<bool, Stop> {
        let (run, standing) = (self.run, self.run.standing());
        let (floor, ceiling) = (standing.floor, standing.ceiling(run));
        if self.asker.is_none() {
            let steer = |lowered: &mut _| self.fill_loads_in_turn(lowered);
            self.asker = Asker::steered(run.model, run, true, self.seed, steer).ok();
            self.asker.iter_mut().filter(|_| self.is_annotated).for_each(Asker::interleave);
        }
        let is_open = |asker: &mut Asker| {
            asker.cap(run.cost, ceiling).and_then(|()| asker.cap(-run.cost, -floor)).is_ok()
        };
        let Some(asker) = self.asker.as_mut().and_then(|a| is_open(a).then_some(a)) else {
            run.raise_floor(ceiling + 1);
            return Ok(true);
        };
        if !self.is_annotated {
            // The branchers are the better at finding a solution, and Huub's own choice at refuting.
            let lap = self.unanswered / TARGETS.len();
            let is_steered = if self.is_new { lap.is_multiple_of(2) } else { lap % 3 == 2 };
            let strategy = if is_steered { SearchStrategy::Branchers } else { SearchStrategy::Sat };
            asker.lowered.solver.set_search_strategy(strategy);
        }
        let eighths = match standing.best {
            None => 8,
            Some(_) if std::mem::take(&mut self.is_new) && !self.is_annotated => 0,
            Some(_) => TARGETS[self.unanswered % TARGETS.len()],
        };
        let target = floor + (ceiling - floor) * eighths / 8;
        let demand = (target < ceiling).then(|| asker.lowered.at_most(run.cost, target));
        let mut left = self.budget;
        match asker.ask(demand.as_slice(), &mut left) {
            Answer::Solution(values) => {
                run.offer(values)?;
                (self.unanswered, self.is_near) = (0, false);
            }
            Answer::None => {
                run.raise_floor(target + 1);
                // Near the optimum, a refutation takes nearly as long as the whole proof, so that is
                // asked for next.
                self.is_near |= left < self.budget - EASY;
                self.unanswered = self.is_near.into();
            }
            Answer::Unknown => {
                self.unanswered += 1;
                self.budget = MAX_BUDGET.min(self.budget + self.budget / 4);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Branches on one load after another, each taking the items that suit it best first.
    fn fill_loads_in_turn(&self, lowered: &mut Lowered) {
        if self.is_annotated {
            return;
        }
        let loads = self.structure.groups.iter().flat_map(|group| &group.loads);
        let takes = |share: &Share| lowered.equals(share.item.into(), share.value.into());
        let literals = loads.flat_map(|load| &load.shares).map(takes).collect();
        let (order, value) = (DecisionSelection::InputOrder, DomainSelection::IndomainMax);
        BoolBrancher::new_in(&mut lowered.solver, literals, order, value);
    }

    pub fn retire(self) {
        self.asker.into_iter().for_each(Asker::retire);
    }
}

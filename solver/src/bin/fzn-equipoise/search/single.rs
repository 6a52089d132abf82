//! One search of the whole model: as the annotation says, for all solutions, or where a variable has
//! no bounds.

use super::Run;
use super::ask::{Answer, Asker};
use crate::Stop;
use crate::flat::{Comparison, LIMIT, Linear, Refuted, Term, Var};
use crate::lower::{Literal, Lowered};
use crate::presolve::presolve;
use crate::report::warn;
use huub::solver::{Status, Valuation};

/// After so many better solutions in a row that each came easily, the demands grow.
const PATIENCE: u32 = 32;
/// An answer came easily if it took at most so many conflicts.
const EASY: u64 = 100;

pub struct Single<'a> {
    asker: Asker<'a>,
    run: &'a Run<'a>,
}

impl<'a> Single<'a> {
    pub fn new(run: &'a Run, is_free: bool) -> Result<Self, Refuted> {
        let mut asker = Asker::steered(run.model, run, is_free, run.seed, |_| {})?;
        if is_free && run.model.has_labelling() {
            asker.interleave();
        }
        Ok(Single { asker, run })
    }

    pub fn retire(self) {
        self.asker.retire();
    }

    /// Up to `wanted` solutions that differ in what is printed.
    pub fn enumerate(&mut self, wanted: u64) -> Result<Status, Stop> {
        let printed = self.run.source.printed(self.asker.model);
        for found in 0..wanted {
            let values = match self.asker.ask(&[], &mut { u64::MAX }) {
                Answer::Solution(values) => self.run.checked(values)?,
                Answer::None => return Ok(self.conclude(found > 0, None)),
                Answer::Unknown => break,
            };
            self.run.show(&values, true);
            if found + 1 == wanted {
                break;
            }
            let differs =
                |var: &Var| !self.asker.lowered.equals((*var).into(), values[var.index()].into());
            let clause: Vec<Literal> = printed.iter().map(differs).collect();
            if self.asker.lowered.solver.add_clause(clause).is_err() {
                return Ok(Status::Complete);
            }
        }
        Ok(Status::Unknown)
    }

    /// Branch and bound. Where better solutions keep coming at once, as in a wide objective that
    /// improves by 1 each time, it asks for twice the last gain, and so ends in few steps.
    pub fn optimise(&mut self, cost: Term) -> Result<Status, Stop> {
        let (mut best, mut floor) = (None, self.asker.model.bounds(cost).0.max(-LIMIT));
        let (mut easy, mut stride) = (0, 1);
        loop {
            let target = best.filter(|_| stride > 1).map(|best| best - stride);
            let demand = target.map(|target| self.asker.lowered.at_most(cost, target));
            let budget = if target.is_some() { EASY } else { u64::MAX };
            let mut left = budget;
            match (self.asker.ask(demand.as_slice(), &mut left), target) {
                (Answer::Solution(values), _) => {
                    let value = self.run.offer(values)?;
                    easy = if budget - left <= EASY { easy + 1 } else { 0 };
                    stride =
                        if easy > PATIENCE { 2 * best.map_or(1, |best| best - value) } else { 1 };
                    best = Some(value);
                    if self.asker.cap(cost, value - 1).is_err() {
                        return Ok(Status::Complete);
                    }
                }
                (Answer::None, Some(target)) => floor = target + 1,
                (Answer::None, None) => {
                    return Ok(self.conclude(best.is_some(), best.map(|best| (cost, best))));
                }
                (Answer::Unknown, Some(_)) => (easy, stride) = (0, 1),
                (Answer::Unknown, None) => return Ok(Status::Unknown),
            }
            stride = stride.min(best.map_or(1, |best| (best - floor + 1) / 2));
        }
    }

    /// Nothing is left within the limit. That is a proof only if nothing is left beyond it either.
    fn conclude(&mut self, has_solution: bool, best: Option<(Term, i128)>) -> Status {
        let mut suspects = self.confined(best);
        if suspects.is_empty() && self.asker.lowered.within_limit.is_some() {
            let Lowered { solver, views, .. } = &mut self.asker.lowered;
            let question = solver.solve().on_solution(|solution| {
                let is_beyond =
                    |var: &Var| i128::from(views[var.index()].val(solution)).abs() > LIMIT;
                suspects.extend(self.asker.model.variables().filter(is_beyond));
            });
            if question.satisfy() == Status::Unknown {
                return Status::Unknown;
            }
        }
        let Some(&suspect) = suspects.first() else {
            return if has_solution { Status::Complete } else { Status::Unsatisfiable };
        };
        let is_suspect = |(var, _): &&(Var, String)| {
            self.asker.model.resolve((*var).into()).var() == Some(suspect)
        };
        let name = self
            .run
            .source
            .names
            .iter()
            .find(is_suspect)
            .map_or("an intermediate value", |(_, name)| name);
        warn(format!(
            "{name} was assumed to lie within ±2^62, which may have mattered, so nothing is proved. \
             Give it bounds"
        ));
        Status::Unknown
    }

    /// The variables that were held to the limit outright, and could pass it in a better solution.
    fn confined(&self, best: Option<(Term, i128)>) -> Vec<Var> {
        let mut confined = self.asker.lowered.confined.clone();
        if let Some((cost, best)) = best.filter(|_| !confined.is_empty()) {
            let mut better = self.asker.model.clone();
            better.require(Linear::new([(1, cost)], Comparison::AtMost, best - 1));
            let is_possible = presolve(&mut better).is_ok();
            confined
                .retain(|&var| is_possible && better.magnitude(better.resolve(var.into())) > LIMIT);
        }
        confined
    }
}

//! Explaining any failure: widen the domains for as long as the propagator still fails.
//!
//! What remains of them is the explanation. Whole variables are freed first, then the bounds and
//! holes of the others, one by one. A budget bounds the work; what it leaves untried stays a premise.

use super::premises::Writer;
use crate::balance::engine::{Engine, Setting};
use crate::balance::{Domains, domains::is_listed, sets};
use crate::{Interval, Var};

/// The work that one explanation may take, in intervals and cells read.
const BUDGET: u64 = 1 << 22;
/// The work of one state of the counter automaton.
const STATE: u64 = 16;
/// How much more an interval costs under `balance`, which cuts its cells anew in every call.
const RECUT: usize = 4;
/// So many attempts are made whatever they cost.
const ATTEMPTS: u64 = 8;

#[derive(Clone, Debug, Default)]
pub struct Relaxer {
    /// The domains with every variable free, and as they were before variables were freed.
    free: Domains,
    tight: Domains,
    gaps: Vec<Interval>,
    saved: Vec<Interval>,
    spent: u64,
}

impl Relaxer {
    /// Widens `trial`, on which `engine` fails, so that it still does.
    pub fn relax(
        &mut self,
        engine: &mut Engine,
        setting: &Setting,
        writer: &Writer<'_>,
        trial: &mut Domains,
    ) {
        self.spent = 0;
        let variables = (0..trial.len()).map(Var::X);
        // A hole too wide to list goes first, before freeing others makes it necessary.
        if !setting.star {
            for var in variables.clone() {
                self.fill_gaps(engine, setting, writer, trial, var, |hole| {
                    hole.lo > i64::MIN && hole.hi < i64::MAX && !is_listed(hole)
                });
            }
        }
        self.fill_gaps(engine, setting, writer, trial, Var::Cost, |hole| {
            hole.lo > i64::MIN && hole.hi < i64::MAX
        });
        self.free_variables(engine, setting, writer, trial);
        for var in std::iter::once(Var::Cost).chain(variables) {
            self.fill_gaps(engine, setting, writer, trial, var, |_| true);
        }
    }

    fn fails(&mut self, engine: &mut Engine, setting: &Setting, trial: &Domains) -> bool {
        let states = engine.counters.work;
        let fails = engine.refutes(setting, trial);
        let size = trial.x.items.len() + engine.input.problem(setting).cells.len();
        let size = if setting.star { size } else { RECUT * size };
        self.spent +=
            (size as u64 + STATE * (engine.counters.work - states)).min(BUDGET / ATTEMPTS);
        fails
    }

    /// Frees blocks of variables, doubling the block after a success and halving it otherwise.
    fn free_variables(
        &mut self,
        engine: &mut Engine,
        setting: &Setting,
        writer: &Writer<'_>,
        trial: &mut Domains,
    ) {
        self.tight.clone_from(trial);
        self.free.clear();
        for index in 0..trial.len() {
            self.free.push(writer.universe(Var::X(index)).chain(trial.x(index).iter().copied()));
        }
        let (mut start, mut block) = (0, 1);
        if trial.len() > 2 {
            trial.x.clone_from(&self.free.x);
            if self.fails(engine, setting, trial) {
                return;
            }
            trial.x.clone_from(&self.tight.x);
        }
        while start < trial.len() && self.spent < BUDGET {
            let vars = start..trial.len().min(start + block);
            if self.free.x(start) == self.tight.x(start) {
                start += 1;
                continue;
            }
            trial.x.overwrite(start, &self.free.x, vars.clone());
            if self.fails(engine, setting, trial) {
                (start, block) = (vars.end, 2 * block);
            } else {
                trial.x.overwrite(start, &self.tight.x, vars.clone());
                start += usize::from(vars.len() == 1);
                block = vars.len().div_ceil(2);
            }
        }
    }

    /// Tries to fill each gap of a domain that `pick` chooses: a hole, or what lies past a bound.
    fn fill_gaps(
        &mut self,
        engine: &mut Engine,
        setting: &Setting,
        writer: &Writer<'_>,
        trial: &mut Domains,
        var: Var,
        pick: impl Fn(Interval) -> bool,
    ) {
        self.gaps.clear();
        self.gaps.extend(sets::outside(trial.of(var), Interval::ANY).filter(|&gap| pick(gap)));
        // Holes first: they take a literal for each value.
        self.gaps.sort_unstable_by_key(|gap| (gap.lo == i64::MIN || gap.hi == i64::MAX, gap.lo));
        let measures = [Interval::new(0, i64::MAX)];
        let relevant = if var == Var::Cost { &measures[..] } else { &setting.over };
        for at in 0..self.gaps.len() {
            if self.spent >= BUDGET {
                return;
            }
            let gap = self.gaps[at];
            let added = || {
                let parts = writer.universe(var);
                parts.map(move |r| Interval::new(r.lo.max(gap.lo), r.hi.min(gap.hi)))
            };
            if added().all(|part| sets::within(relevant, part).next().is_none()) {
                continue;
            }
            trial.of(var).clone_into(&mut self.saved);
            trial.replace(var, self.saved.iter().copied().chain(added()));
            if !self.fails(engine, setting, trial) {
                trial.replace(var, self.saved.iter().copied());
            }
        }
    }
}

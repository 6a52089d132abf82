//! Explaining any failure: widen the domains for as long as the propagator still fails.
//!
//! A premise is a *gap* of a domain: a hole, or what lies past a bound. Whole variables are freed
//! first, then single gaps. A budget bounds the work; what it leaves untried stays a premise.

use super::premises::Writer;
use crate::explain::drop_needless;
use crate::filters::balance::engine::{Engine, Setting};
use crate::model::{domains::is_listed, sets};
use crate::{Domains, Interval, Var};
use std::ops::Range;

/// The work that one explanation may take, in intervals and cells read.
const BUDGET: u64 = 1 << 18;
/// The work of one state of the counter automaton.
const STATE: u64 = 16;
/// How much more an interval costs under `balance`, which makes its cells anew in every call.
const REDIVIDED: usize = 4;
/// So many attempts are made whatever they cost.
const ATTEMPTS: u64 = 8;

/// Values that a variable could have but for a premise. `ANY` stands for all of those.
type Gap = (Var, Interval);

#[derive(Clone, Debug, Default)]
pub struct Widening {
    /// The gaps that are being tried, in the order of their variables, and all that there were.
    needed: Vec<Gap>,
    all: Vec<Gap>,
    /// The domains before any of those gaps was filled.
    tight: Domains,
}

impl Widening {
    /// Widens `trial`, on which `engine` fails, so that it still does.
    pub fn widen(
        &mut self,
        engine: &mut Engine,
        setting: &Setting,
        writer: &Writer<'_>,
        trial: &mut Domains,
    ) {
        let is_hole = |gap: Interval| gap.lo > i64::MIN && gap.hi < i64::MAX;
        let rounds: [Option<&dyn Fn(Var, Interval) -> bool>; 5] = [
            // A hole too wide to list goes first, before freeing others makes it necessary.
            Some(&|var, gap| {
                is_hole(gap) && (var == Var::Cost || !setting.star && !is_listed(gap))
            }),
            None,
            Some(&|var, _| var == Var::Cost),
            // Holes before bounds: they take a literal for each value.
            Some(&|var, gap| var != Var::Cost && is_hole(gap)),
            Some(&|var, gap| var != Var::Cost && !is_hole(gap)),
        ];
        let mut spent = 0;
        for pick in rounds {
            self.list(setting, writer, trial, pick);
            let Widening { needed, all, tight } = self;
            drop_needless(needed, 0..all.len(), |needed, dropped| {
                spent < BUDGET && {
                    fill(tight, all, needed, dropped, writer, trial);
                    let states = engine.counters.work;
                    let fails = engine.refutes(setting, trial);
                    let size = trial.x.items.len() + engine.input.problem(setting).cells.len();
                    let size = if setting.star { size } else { REDIVIDED * size } as u64;
                    spent +=
                        (size + STATE * (engine.counters.work - states)).min(BUDGET / ATTEMPTS);
                    fails
                }
            });
            fill(tight, all, needed, 0..0, writer, trial);
        }
    }

    /// Lists the gaps that `pick` chooses, or else whole variables, if filling them would matter.
    fn list(
        &mut self,
        setting: &Setting,
        writer: &Writer<'_>,
        trial: &Domains,
        pick: Option<&dyn Fn(Var, Interval) -> bool>,
    ) {
        self.tight.clone_from(trial);
        self.all.clear();
        for var in (0..trial.len()).map(Var::X).chain([Var::Cost]) {
            let measures = [Interval::new(0, i64::MAX)];
            let relevant = if var == Var::Cost { &measures[..] } else { &setting.over };
            let mut gaps = sets::outside(trial.of(var), Interval::ANY).filter(|&gap| {
                allowed(writer, (var, gap))
                    .any(|part| sets::within(relevant, part).next().is_some())
            });
            match pick {
                Some(pick) => {
                    self.all.extend(gaps.filter(|&gap| pick(var, gap)).map(|gap| (var, gap)))
                }
                None => self
                    .all
                    .extend(gaps.next().filter(|_| var != Var::Cost).map(|_| (var, Interval::ANY))),
            }
        }
        self.needed.clone_from(&self.all);
    }
}

/// The parts of a gap that the root and the negated conclusion leave.
fn allowed(writer: &Writer<'_>, (var, gap): Gap) -> impl Iterator<Item = Interval> {
    writer.universe(var).map(move |run| Interval::new(run.lo.max(gap.lo), run.hi.min(gap.hi)))
}

/// Makes `trial` the domains `tight` with `all` gaps filled, but for those `needed` and not `dropped`.
fn fill(
    tight: &Domains,
    mut all: &[Gap],
    needed: &[Gap],
    dropped: Range<usize>,
    writer: &Writer<'_>,
    trial: &mut Domains,
) {
    let mut kept = needed[..dropped.start].iter().chain(&needed[dropped.end..]).peekable();
    trial.clear();
    for var in (0..tight.len()).map(Var::X).chain([Var::Cost]) {
        let own;
        (own, all) = all.split_at(all.iter().take_while(|gap| gap.0 == var).count());
        let filled = own.iter().filter(|gap| kept.next_if_eq(gap).is_none());
        let values =
            tight.of(var).iter().copied().chain(filled.flat_map(|&gap| allowed(writer, gap)));
        if var == Var::Cost { trial.set_cost(values) } else { trial.push(values) }
    }
}

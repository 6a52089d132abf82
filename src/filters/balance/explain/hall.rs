//! Why `balance_star` exceeds a limit: a Hall set and an unstable set.
//!
//! If weight k is confined to a set of s values, one of them has a load of at least k / s. If weight
//! k is confined to the outside of a set of s values, one of them has at most (total − k) / s. An
//! explanation confines just enough variables for the two loads to differ by more than the limit.
//! Often one set does both: what is confined to it is kept from the rest.

use super::premises::{Premises, Writer};
use crate::filters::balance::flow::Flow;
use crate::filters::balance::rows::{CellSet, Problem};
use crate::model::arith::div_ceil;
use crate::{Interval, Var};

/// How many of the fullest cells are tried as the seed of a small Hall set.
const SEEDS: usize = 4;
/// How many passes over the variables a small unstable set may take to close.
const PASSES: usize = 16;

/// The sets that variables may be confined to: a small and the largest Hall set, and the outsides
/// of a small and of the largest unstable set.
const HALL: usize = 0;
const WIDE_HALL: usize = 1;
const STABLE: usize = 2;
const NARROW_STABLE: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Hall {
    sets: [CellSet; 4],
    /// The values outside each set.
    outside: [Vec<Interval>; 4],
    unstable: Vec<bool>,
    plan: Vec<Confined>,
    best: Vec<Confined>,
}

#[derive(Clone, Copy, Debug)]
struct Confined {
    var: usize,
    set: usize,
    /// How many literals say so.
    price: i64,
}

impl Hall {
    /// If the evenest assignment exceeds `limit`, appends the premises on `x` that say why, and
    /// returns the measure that they prove.
    ///
    /// Without weights, rests on `sets_bound_balance` in `proofs/Windows.v`.
    pub fn explain(
        &mut self,
        problem: Problem<'_>,
        flow: &mut Flow,
        limit: i64,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) -> Option<i64> {
        let mut proved = i64::from(problem.total % problem.cells.len() as i64 != 0);
        if proved <= limit {
            let loads = flow.even_out(problem);
            if loads.hi - loads.lo <= limit {
                return None;
            }
            self.find_hall_sets(problem, flow, loads.hi);
            self.find_unstable_sets(problem, flow, loads.lo);
            proved = self.choose(problem, limit, writer);
            for confined in &self.best {
                writer.exclude(Var::X(confined.var), &self.outside[confined.set], premises);
            }
        }
        Some(proved)
    }

    /// A cell that cannot fall below `most` leads only to cells with at least `most - 1`.
    fn find_hall_sets(&mut self, problem: Problem<'_>, flow: &mut Flow, most: i64) {
        let cells = problem.cells.len();
        flow.lower_to(problem.rows, |_| most - 1);
        self.sets[WIDE_HALL].assign(cells, |cell| flow.reached(cell));
        self.sets[HALL].assign(cells, |cell| flow.reached(cell));
        let mut from = 0;
        for _ in 0..SEEDS {
            let seed = (from..cells).find(|&cell| flow.load()[cell] == most);
            let Some(seed) = seed.filter(|_| self.sets[HALL].len() > 1) else { break };
            flow.search(problem.rows, |cell, _| cell == seed);
            if flow.reached_load().1 < self.sets[HALL].len() as i64 {
                self.sets[HALL].assign(cells, |cell| flow.reached(cell));
            }
            from = seed + 1;
        }
    }

    /// Only cells with at most `least + 1` lead to a cell that cannot rise above `least`.
    fn find_unstable_sets(&mut self, problem: Problem<'_>, flow: &mut Flow, least: i64) {
        let cells = problem.cells.len();
        flow.raise_to(problem.rows, |_| least + 1);
        self.sets[NARROW_STABLE].assign(cells, |cell| flow.reached(cell));
        let seed = flow.load().iter().position(|&load| load == least);
        self.unstable.clear();
        self.unstable.extend((0..cells).map(|cell| Some(cell) == seed));
        for _ in 0..PASSES {
            self.sets[STABLE].assign(cells, |cell| !self.unstable[cell]);
            let mut grown = false;
            for (var, row) in problem.rows.iter().enumerate() {
                if !self.sets[STABLE].covers(row) {
                    for cell in flow.assignment.cells_of(var) {
                        grown |= !std::mem::replace(&mut self.unstable[cell], true);
                    }
                }
            }
            if !grown {
                return;
            }
        }
        self.sets[STABLE].assign(cells, |cell| flow.reached(cell));
    }

    /// Leaves the cheapest plan in `best`, and returns the measure that it proves.
    fn choose(&mut self, problem: Problem<'_>, limit: i64, writer: &Writer<'_>) -> i64 {
        for (set, outside) in self.sets.iter().zip(&mut self.outside) {
            problem.cells.outside(|cell| set.contains(cell), outside);
        }
        let mut best = (i64::MAX, 0);
        // Each set alone, then the pair that always suffices.
        for (inner, outer) in (0..self.sets.len()).map(|set| (set, set)).chain([(HALL, STABLE)]) {
            let tried = if inner == outer {
                self.sets[..inner].contains(&self.sets[inner])
            } else {
                self.sets[inner] == self.sets[outer]
            };
            if !tried && let Some(proved) = self.make_plan(problem, inner, outer, limit, writer) {
                let price = self.plan.iter().map(|confined| confined.price).sum();
                if price < best.0 {
                    best = (price, proved);
                    self.best.clone_from(&self.plan);
                }
            }
        }
        best.1
    }

    /// Confines variables to `inner`, to raise the greatest load, and to `outer`, which contains it,
    /// to lower the least. Returns the measure proved, if it is above the limit.
    fn make_plan(
        &mut self,
        problem: Problem<'_>,
        inner: usize,
        outer: usize,
        limit: i64,
        writer: &Writer<'_>,
    ) -> Option<i64> {
        let Hall { sets, outside, plan, .. } = self;
        let (crowded, starved) = (sets[inner].len(), problem.cells.len() - sets[outer].len());
        let proved = |in_inner: i64, in_outer: i64| {
            div_ceil(in_inner, crowded as i64) - (problem.total - in_outer) / starved as i64
        };
        let (mut in_inner, mut in_outer) = (0, 0);
        plan.clear();
        for (var, row) in problem.rows.iter().enumerate() {
            let weight = problem.weight(var);
            if weight > 0 && sets[outer].covers(row) {
                let set = if inner != outer && sets[inner].covers(row) { inner } else { outer };
                plan.push(Confined { var, set, price: 0 });
                in_inner += if set == inner { weight } else { 0 };
                in_outer += weight;
            }
        }
        if proved(in_inner, in_outer) <= limit {
            return None;
        }
        for confined in plan.iter_mut() {
            confined.price = writer.price(Var::X(confined.var), &outside[confined.set]);
        }
        // Release first the variables that take the most literals for their weight.
        let product =
            |a: &Confined, b: &Confined| i128::from(a.price) * i128::from(problem.weight(b.var));
        plan.sort_unstable_by(|a, b| product(b, a).cmp(&product(a, b)).then(b.var.cmp(&a.var)));
        plan.retain(|confined| {
            let weight = problem.weight(confined.var);
            let without =
                (in_inner - if confined.set == inner { weight } else { 0 }, in_outer - weight);
            let needed = confined.price == 0 || proved(without.0, without.1) <= limit;
            if !needed {
                (in_inner, in_outer) = without;
            }
            needed
        });
        Some(proved(in_inner, in_outer))
    }
}

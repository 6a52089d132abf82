//! Why `balance` or `balance_star` is short of a limit, from the counts of `at_least`.
//!
//! No value can be taken by more than a *cap*, and none that counts by fewer than a *floor*, and the
//! two are less than the limit apart. The floor rests on that many fixed variables on each value, or
//! on nothing if it is the least that any has. Domains are widened while the cap and the floor hold.

use super::premises::{Premises, Writer};
use crate::filters::balance::rows::{Problem, Span, Tally};
use crate::model::sets;
use crate::{Interval, Var};

#[derive(Clone, Debug, Default)]
pub struct Counts {
    tally: Tally,
    /// For each cell, how much more weight may be let have it.
    room: Vec<i64>,
    /// The variables that keep some premise.
    held: Vec<usize>,
    excluded: Vec<Interval>,
}

impl Counts {
    /// If counting shows that the measure is below `limit`, appends the premises on `x` that say why.
    pub fn explain(
        &mut self,
        problem: Problem<'_>,
        limit: i64,
        writer: &Writer<'_>,
        premises: &mut Premises,
    ) -> bool {
        let Counts { tally, room, held, excluded } = self;
        tally.count(problem);
        let (Tally { fixed, possible }, cells) = (&mut *tally, problem.cells.len());
        let most = possible.iter().copied().max().unwrap_or(0);
        // The floor that holds without premises, and the lowest that will do.
        let given = i64::from(!problem.star);
        let floor = (most - limit + 1).max(given);
        // Under `balance`, a value below the floor does not count if no variable can take it.
        let is_short = |cell: usize| floor > given && fixed[cell] < floor;
        if (0..cells).any(|cell| is_short(cell) && (problem.star || possible[cell] > 0)) {
            return false;
        }
        room.clear();
        room.extend(
            (0..cells)
                .map(|cell| if is_short(cell) { 0 } else { floor + limit - 1 - possible[cell] }),
        );

        held.clear();
        for (var, row) in problem.rows.iter().enumerate() {
            let (weight, cell) =
                (problem.weight(var), problem.fixed(var).filter(|_| floor > given));
            if cell.is_some_and(|cell| fixed[cell] - weight < floor) {
                exclude(problem, var, gaps(row, cells), writer, excluded, premises);
                continue;
            }
            cell.into_iter().for_each(|cell| fixed[cell] -= weight);
            if gaps(row, cells).all(|gap| has_room(room, gap, weight)) {
                gaps(row, cells).for_each(|gap| take(room, gap, weight));
            } else {
                held.push(var);
            }
        }
        for &var in held.iter() {
            let weight = problem.weight(var);
            let needed = gaps(&problem.rows[var], cells).filter(|&gap| {
                let fits = has_room(room, gap, weight);
                take(room, gap, if fits { weight } else { return true });
                false
            });
            exclude(problem, var, needed, writer, excluded, premises);
        }
        true
    }
}

/// The spans of cells that a row lacks.
fn gaps(row: &[Span], cells: usize) -> impl Iterator<Item = Span> {
    let starts = [0].into_iter().chain(row.iter().map(|span| span.end));
    let ends = row.iter().map(|span| span.start).chain([cells]);
    starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| Span { start, end })
}

fn has_room(room: &[i64], gap: Span, weight: i64) -> bool {
    room[gap.start..gap.end].iter().all(|&room| room >= weight)
}

fn take(room: &mut [i64], gap: Span, weight: i64) {
    room[gap.start..gap.end].iter_mut().for_each(|room| *room -= weight);
}

fn exclude(
    problem: Problem<'_>,
    var: usize,
    gaps: impl Iterator<Item = Span>,
    writer: &Writer<'_>,
    excluded: &mut Vec<Interval>,
    premises: &mut Premises,
) {
    excluded.clear();
    gaps.for_each(|gap| problem.cells.decode(gap, excluded));
    sets::normalize(excluded, 0);
    writer.exclude(Var::X(var), excluded, premises)
}

//! The constraints that do not reach Huub as they are, each with the fault that this avoids.
//!
//! docs/findings.md has a model for each fault. When Huub mends one, its rewrite can go.

use crate::flat::{
    Automaton, Boxes, Comparison, Constraint, Division, Domain, Kind, Linear, Model,
};
use crate::flat::{Tasks, Term, When};
use std::collections::HashSet;
use std::mem::take;
use std::sync::Arc;

/// Huub's propagators add and subtract in 64 bits unchecked, so they get no value past this.
pub const TAME: i128 = 1 << 40;
/// With more tasks than this, `disjunctive` on variable durations gets no Boolean for each pair.
const MAX_ORDERED: usize = 100;
/// How many times as long as another a task of Huub's `cumulative` may be.
const MAX_STEPS: i128 = 10_000;

/// Rewrites a presolved model, and says whether anything changed.
pub fn rewrite(model: &mut Model) -> bool {
    let mut changed = false;
    for constraint in take(&mut model.constraints) {
        let before = model.constraints.len();
        let stays = rewrite_one(model, &constraint.kind);
        changed |= !stays || model.constraints.len() > before;
        model.constraints.extend(stays.then_some(constraint));
    }
    changed
}

/// Posts what stands in for `kind`, and says whether `kind` stays too.
fn rewrite_one(model: &mut Model, kind: &Kind) -> bool {
    let is_tame = is_tame(model, kind);
    match kind {
        // Huub's `abs` can be posted only through its presolve.
        &Kind::Abs { of, result } => absolute(model, of, result),
        // Huub's `div` overflows, and it has no `mod`.
        &Kind::Division(division) => divide(model, division),
        // Huub's `regular` is part of its FlatZinc reader, and needs two variables.
        Kind::Regular(x, automaton) => unroll(model, x, automaton),
        // Huub's `disjunctive` takes fixed positive durations.
        Kind::NoOverlap(Boxes { dimensions: 1, sizes, .. })
            if is_tame && sizes.len() > 2 && sizes.iter().all(|size| size.fixed() > Some(0)) =>
        {
            return true;
        }
        // Huub's `diffn` is wrong when a size is 0 or a variable.
        Kind::NoOverlap(boxes) => separate_boxes(model, boxes, is_tame),
        // Huub's chains have not been shown right without its presolve.
        Kind::SeqPrecede(x) => chain_in_sequence(model, x),
        Kind::ValuePrecede { values, x } => chain_of_values(model, values, x),
        // These two would overflow.
        Kind::AllDifferent { x, .. } if !is_tame => differ_in_pairs(model, x),
        Kind::Cumulative(tasks) if !is_tame => limit_at_starts(model, tasks),
        // Huub moves a task past a long one in steps of its own duration, each with a literal.
        Kind::Cumulative(tasks) if !are_alike(model, &tasks.durations) => {
            limit_at_starts(model, tasks)
        }
        _ => return true,
    }
    false
}

/// Whether the arguments are small enough for Huub's arithmetic.
pub fn is_tame(model: &Model, kind: &Kind) -> bool {
    let mut most = 0;
    kind.clone().map_terms(|term| {
        most = most.max(model.magnitude(term));
        term
    });
    most <= TAME
}

/// Whether no duration can be very many times another.
fn are_alike(model: &Model, durations: &[Term]) -> bool {
    let spans = durations.iter().map(|&duration| model.bounds(duration)).filter(|span| span.1 > 0);
    let (shortest, longest) =
        spans.fold((TAME, 0), |(lo, hi), span| (lo.min(span.0), hi.max(span.1)));
    longest <= MAX_STEPS * shortest.max(1)
}

/// Gives a variable that stands twice in one of Huub's globals a copy. They keep bounds that they
/// have read while they prune, which their own prunings must not have moved.
///
/// This comes last, because presolve would undo it.
pub fn copy_repeats(model: &mut Model) {
    for Constraint { mut kind, when } in take(&mut model.constraints) {
        if matches!(
            kind,
            Kind::AllDifferent { .. }
                | Kind::Cumulative(_)
                | Kind::NoOverlap(_)
                | Kind::Element { .. }
        ) && is_tame(model, &kind)
        {
            let mut seen = HashSet::new();
            kind.map_terms(|term| match term.var() {
                Some(var) if !seen.insert(var) => {
                    let copy = model.variable(model.domain(var).clone());
                    model.require(Linear::equation(var.into(), copy));
                    term.of(copy)
                }
                _ => term,
            });
        }
        // Huub asserts that a pruning in search has a reason, which those of `cumulative` can lack.
        // All name the capacity's upper bound, so that is made a bound that has moved.
        if let Kind::Cumulative(Tasks { capacity, .. }) = &mut kind {
            let (lo, hi) = model.bounds(*capacity);
            let copy = model.variable(Domain::between(lo, hi + 1));
            model.require(Linear::equation(std::mem::replace(capacity, copy), copy));
        }
        model.post(kind, when);
    }
}

/// `a - b <= gap`
fn gap(a: Term, b: Term, gap: i128) -> Linear {
    Linear::difference(a, b, Comparison::AtMost, gap)
}

fn at_least(model: &mut Model, x: Term, value: i64) -> Term {
    model.reify(Kind::Member(x, Domain::range(value, i64::MAX)))
}

fn absolute(model: &mut Model, of: Term, result: Term) {
    model.require(Kind::Max { of: vec![of, -of], result });
    let is_positive = at_least(model, of, 0);
    model.post(gap(result, of, 0), When::If(is_positive));
    model.post(gap(result, -of, 0), When::If(!is_positive));
}

/// dividend = divisor * quotient + remainder, where the remainder is smaller than the divisor and
/// has the sign of the dividend.
fn divide(model: &mut Model, Division { dividend, divisor, quotient, remainder }: Division) {
    if let Some(divisor) = divisor.fixed() {
        let sum = [(divisor.into(), quotient), (1, remainder), (-1, dividend)];
        model.require(Linear::new(sum, Comparison::Equal, 0));
    } else {
        let (lo, hi) = model.bounds(dividend);
        let product = model.variable(Domain::between(lo.min(0), hi.max(0)));
        model.require(Kind::Times { factors: [divisor, quotient], result: product });
        model.require(Linear::new(
            [(1, product), (1, remainder), (-1, dividend)],
            Comparison::Equal,
            0,
        ));
    }
    let is_positive = at_least(model, divisor, 1);
    for signed in [remainder, -remainder] {
        model.post(gap(signed, divisor, -1), When::If(is_positive));
        model.post(gap(signed, -divisor, -1), When::If(!is_positive));
    }
    let is_positive = at_least(model, dividend, 0);
    model.post(Kind::Member(remainder, Domain::range(0, i64::MAX)), When::If(is_positive));
    model.post(Kind::Member(remainder, Domain::range(i64::MIN, 0)), When::If(!is_positive));
}

/// A variable for the state after each symbol, and a table for each step.
fn unroll(model: &mut Model, x: &[Term], automaton: &Automaton) {
    let states = (1..).zip(automaton.next.chunks(automaton.symbols));
    let steps =
        states.flat_map(|(state, row)| (1..).zip(row).map(move |(s, &next)| [state, s, next]));
    let rows: Arc<[i64]> = steps.flatten().collect();
    let live = Domain::range(1, (automaton.next.len() / automaton.symbols) as i64);
    let mut state = Term::constant(automaton.start);
    for &symbol in x {
        let next = model.variable(live.clone());
        model.require(Kind::Table { x: vec![state, symbol, next], rows: rows.clone() });
        state = next;
    }
    model.require(Kind::Member(state, automaton.accepting.intersection(&live)));
}

/// A clause for each two boxes.
fn separate_boxes(model: &mut Model, boxes: &Boxes, is_tame: bool) {
    let Boxes { dimensions, corners, sizes, strict } = boxes;
    let is_solid = |&size: &Term| model.bounds(size).0 > 0;
    let are_tasks = *dimensions == 1 && sizes.iter().all(is_solid);
    if are_tasks && is_tame && corners.len() > MAX_ORDERED && are_alike(model, sizes) {
        let (starts, durations, one) = (corners.clone(), sizes.clone(), Term::constant(1));
        let usages = vec![one; starts.len()];
        model.require(Kind::Cumulative(Tasks { starts, durations, usages, capacity: one }));
        return;
    }

    let before = |i: usize, j: usize| {
        Linear::new([(1, corners[i]), (1, sizes[i]), (-1, corners[j])], Comparison::AtMost, 0)
    };
    let flat = sizes.iter().filter(|_| !strict);
    let is_flat: Vec<Term> = flat.map(|&size| model.equals(size, 0)).collect();
    for i in (0..corners.len()).step_by(*dimensions) {
        for j in (0..i).step_by(*dimensions) {
            let sides =
                (0..*dimensions).flat_map(|axis| [(i + axis, j + axis), (j + axis, i + axis)]);
            if sides.clone().any(|(i, j)| before(i, j).truth(model) == Some(true)) {
                continue;
            }
            if are_tasks {
                let is_first = model.boolean();
                model.post(before(i, j), When::If(is_first));
                model.post(before(j, i), When::If(!is_first));
            } else {
                let mut ways: Vec<Term> =
                    sides.clone().map(|(i, j)| model.reify(before(i, j))).collect();
                ways.extend(sides.filter_map(|(i, _)| is_flat.get(i)));
                model.require(Kind::Any(ways));
            }
        }
    }
}

/// `reached[v]` says that a value above `v` has come.
fn chain_in_sequence(model: &mut Model, x: &[Term]) {
    let mut reached: Vec<Term> = Vec::new();
    for &x in x {
        let top = model.bounds(x).1.clamp(0, reached.len() as i128 + 1) as usize;
        model.require(Kind::Member(x, Domain::range(i64::MIN, top as i64)));
        for value in (0..top).rev() {
            let is_above = at_least(model, x, value as i64 + 1);
            if value > 0 {
                model.require(Kind::Any(vec![!is_above, reached[value - 1]]));
            }
            match reached.get_mut(value) {
                Some(earlier) => *earlier = model.reify(Kind::Any(vec![*earlier, is_above])),
                None => reached.push(is_above),
            }
        }
    }
}

fn chain_of_values(model: &mut Model, values: &[i64], x: &[Term]) {
    for pair in values.windows(2) {
        let mut has_come = !Term::TRUE;
        for &x in x {
            let [is_first, is_second] = [pair[0], pair[1]].map(|value| model.equals(x, value));
            model.require(Kind::Any(vec![!is_second, has_come]));
            has_come = model.reify(Kind::Any(vec![has_come, is_first]));
        }
    }
}

fn differ_in_pairs(model: &mut Model, x: &[Term]) {
    for (i, &a) in x.iter().enumerate() {
        for &b in &x[..i] {
            model.require(Linear::difference(a, b, Comparison::Unequal, 0));
        }
    }
}

/// The tasks that run at the start of any task fit the capacity.
fn limit_at_starts(model: &mut Model, Tasks { starts, durations, usages, capacity }: &Tasks) {
    for &time in starts {
        let mut used = vec![(-1, *capacity)];
        for ((&start, &duration), &usage) in starts.iter().zip(durations).zip(usages) {
            let is_later = model.reify(gap(time, start, -1));
            let ended = Linear::new([(1, start), (1, duration), (-1, time)], Comparison::AtMost, 0);
            let has_ended = model.reify(ended);
            let runs = !model.reify(Kind::Any(vec![is_later, has_ended]));
            let share = model.variable(Domain::between(0, model.bounds(usage).1));
            model.require(Kind::Times { factors: [runs, usage], result: share });
            used.push((1, share));
        }
        model.require(Linear::new(used, Comparison::AtMost, 0));
    }
}

//! One visit to one constraint.

use super::Presolve;
use crate::flat::narrow::{Bounds, narrow};
use crate::flat::{Boxes, Refuted, Term, Var, When};
use crate::flat::{Comparison, Constraint, Domain, INFINITY, Kind, LIMIT, Linear, Measured};
use equipoise::{Interval, Literal, Measure, Op, Relation};

/// A variable is replaced by a scaled or shifted term only if both have values within this.
const SMALL: i128 = 1 << 20;

/// What is left of a constraint after a step.
enum Left {
    Nothing,
    Same,
    /// Another way to say it, to be visited at once.
    Simpler(Kind),
}

impl Presolve<'_> {
    /// `None` if the domains and the replaced variables say all that `constraint` said.
    pub fn simplify(&mut self, mut constraint: Constraint) -> Result<Option<Constraint>, Refuted> {
        loop {
            constraint.map_terms(|term| self.model.resolve(term));
            let Constraint { kind, when } = &mut constraint;
            match *when {
                When::If(b) | When::Iff(b) if b.fixed() == Some(1) => *when = When::Always,
                When::If(b) if b.fixed() == Some(0) => return Ok(None),
                When::Iff(b) if b.fixed() == Some(0) => {
                    (*kind, *when) = (kind.negated(), When::Always)
                }
                _ => {}
            }
            if let Some(member) = as_member(kind) {
                *kind = member;
            }
            let left = match (self.truth(kind), *when) {
                (Some(true), When::Always | When::If(_)) => Left::Nothing,
                (Some(false), When::Always) => return Err(Refuted),
                (Some(truth), When::If(b) | When::Iff(b)) => {
                    self.keep(b, (truth.into(), truth.into()))?;
                    Left::Nothing
                }
                (None, When::Always) => self.enforce(kind)?,
                (None, When::If(_)) => Left::Same,
                (None, When::Iff(b)) => self.as_equation(kind, b),
            };
            match left {
                Left::Nothing => return Ok(None),
                Left::Same => return Ok(Some(constraint)),
                Left::Simpler(kind) => constraint = Constraint { kind, when: When::Always },
            }
        }
    }

    /// Whether it holds, if that is plain. Booleans that are decided are taken out on the way.
    fn truth(&self, kind: &mut Kind) -> Option<bool> {
        match kind {
            Kind::Linear(linear) => linear.truth(self.model),
            Kind::Member(x, set) => {
                let Some(var) = x.var() else { return Some(set.contains(x.at(0))) };
                if *x != var.into() {
                    (*x, *set) = (var.into(), set.preimage(*x));
                }
                let domain = self.model.domain(var);
                let (inside, outside) = (domain.meets(set), domain.meets(&set.complement()));
                (inside != outside).then_some(inside)
            }
            Kind::Any(x) => {
                x.retain(|x| x.fixed() != Some(0));
                if x.contains(&Term::TRUE) { Some(true) } else { x.is_empty().then_some(false) }
            }
            Kind::Odd(x) => {
                let flips = x.iter().filter(|&&x| x == Term::TRUE).count() % 2 == 1;
                x.retain(|x| x.var().is_some());
                let Some(first) = x.first_mut() else { return Some(flips) };
                *first = if flips { !*first } else { *first };
                None
            }
            _ => None,
        }
    }

    /// `b <-> kind` as an equation, where `kind` is on one variable with two values.
    fn as_equation(&self, kind: &Kind, b: Term) -> Left {
        match kind {
            Kind::Any(x) | Kind::Odd(x) if x.len() == 1 => {
                Left::Simpler(Linear::equation(x[0], b).into())
            }
            Kind::Member(x, set) if self.model.magnitude(*x) <= SMALL => {
                let pair = x.var().and_then(|var| self.model.domain(var).pair());
                let Some((lo, hi)) = pair.map(|(lo, hi)| (i128::from(lo), i128::from(hi))) else {
                    return Left::Same;
                };
                let is_high = if set.contains(hi) { b } else { !b };
                Left::Simpler(
                    Linear::new([(1, *x), (lo - hi, is_high)], Comparison::Equal, lo).into(),
                )
            }
            _ => Left::Same,
        }
    }

    fn enforce(&mut self, kind: &mut Kind) -> Result<Left, Refuted> {
        narrow(kind, self)?;
        let simpler = |linear: Linear| Ok(Left::Simpler(linear.into()));
        match kind {
            Kind::Linear(linear) => return self.substitute(linear),
            Kind::Member(x, set) => return self.restrict(*x, set).map(|()| Left::Nothing),
            Kind::Any(x) | Kind::Odd(x) if x.len() == 1 => {
                return simpler(Linear::equation(x[0], Term::TRUE));
            }
            Kind::Odd(x) if x.len() == 2 => return simpler(Linear::equation(x[0], !x[1])),
            Kind::Abs { of, result } => match self.span(*of) {
                (0.., _) => return simpler(Linear::equation(*of, *result)),
                (_, ..=0) => return simpler(Linear::equation(-*of, *result)),
                _ => {}
            },
            Kind::Times { factors: [a, b], result } => {
                let known = a.fixed().map(|a| (a, *b)).or(b.fixed().map(|b| (b, *a)));
                if let Some((factor, x)) = known {
                    let sum = [(factor.into(), x), (-1, *result)];
                    return simpler(Linear::new(sum, Comparison::Equal, 0));
                }
            }
            Kind::Division(division) => {
                self.restrict(division.divisor, &Domain::range(0, 0).complement())?;
            }
            Kind::Max { of, result } => {
                let least = self.span(*result).0;
                of.retain(|&x| self.model.bounds(x).1 >= least);
                match of[..] {
                    [] => return Err(Refuted),
                    [x] => return simpler(Linear::equation(x, *result)),
                    _ => {}
                }
            }
            Kind::Element { index, array, result } => {
                if let Some(place) = index.fixed() {
                    return simpler(Linear::equation(array[place as usize - 1], *result));
                }
                let values: Option<Vec<i64>> = array.iter().map(|x| x.fixed()).collect();
                if let Some(values) = values {
                    let rows =
                        (1..).zip(values).flat_map(|(place, value)| [place, value]).collect();
                    return Ok(Left::Simpler(Kind::Table { x: vec![*index, *result], rows }));
                }
            }
            Kind::AllDifferent { x, .. } => return self.remove_taken(x),
            Kind::Table { x, rows } => return self.support(x, rows),
            Kind::Regular(x, automaton) => {
                x.iter().try_for_each(|&x| self.keep(x, (1, automaton.symbols as i128)))?;
            }
            Kind::Cumulative(tasks) => {
                let amounts = tasks.durations.iter().chain(&tasks.usages).chain([&tasks.capacity]);
                amounts.into_iter().try_for_each(|&x| self.keep(x, (0, INFINITY)))?;
                for (&duration, &usage) in tasks.durations.iter().zip(&tasks.usages) {
                    let most = self.span(tasks.capacity).1;
                    if self.span(duration).0 > 0 {
                        self.keep(usage, (0, most))?;
                    } else if self.span(usage).0 > most {
                        self.keep(duration, (0, 0))?;
                    }
                }
            }
            Kind::SeqPrecede(x) => {
                let mut most = 0;
                for &x in &*x {
                    self.keep(x, (-INFINITY, most + 1))?;
                    most = most.max(self.span(x).1);
                }
            }
            Kind::Measured(measured) => self.measure(measured)?,
            Kind::NoOverlap(boxes) if boxes.dimensions == 1 => return Ok(self.remove_apart(boxes)),
            Kind::Any(_)
            | Kind::Odd(_)
            | Kind::Power { .. }
            | Kind::NoOverlap(_)
            | Kind::ValuePrecede { .. } => {}
        }
        Ok(Left::Same)
    }

    /// Uses an equation on two variables to replace one of them.
    fn substitute(&mut self, linear: &Linear) -> Result<Left, Refuted> {
        let (&[mut first, mut second], Comparison::Equal) = (&linear.terms[..], linear.comparison)
        else {
            return Ok(Left::Same);
        };
        let cost = |(factor, var): (i128, Var)| (factor.abs(), self.watchers[var.index()].len());
        if cost(second) <= cost(first) {
            (first, second) = (second, first);
        }
        let ((sign, var), (factor, other)) = (first, second);
        let is_small = |var: Var| self.model.magnitude(var.into()) <= SMALL;
        let is_copy = factor.abs() == 1 && linear.constant == 0;
        let is_fixed = |var| self.model.domain(var).value().is_some();
        let fits = is_small(var) && is_small(other) && factor.abs() <= 2 * SMALL;
        if sign.abs() != 1 || is_fixed(var) || is_fixed(other) || !(is_copy || fits) {
            return Ok(Left::Same);
        }
        let image = Term::affine((-sign * factor) as i64, other, (sign * linear.constant) as i64);
        self.replace(var, image, other).map(|()| Left::Nothing)
    }

    /// Takes the fixed values of an `all_different` out of it, and out of the other domains.
    fn remove_taken(&mut self, x: &mut Vec<Term>) -> Result<Left, Refuted> {
        if x.iter().collect::<std::collections::HashSet<_>>().len() < x.len() {
            return Err(Refuted);
        }
        let taken = Domain::from_values(x.iter().filter_map(|x| x.fixed()));
        x.retain(|x| x.var().is_some());
        if !taken.is_empty() {
            let free = taken.complement();
            x.iter().try_for_each(|&x| self.restrict(x, &free))?;
        }
        Ok(if x.len() < 2 { Left::Nothing } else { Left::Same })
    }

    /// Takes the tasks that cannot meet any other out of a `disjunctive`.
    fn remove_apart(&self, Boxes { corners, sizes, .. }: &mut Boxes) -> Left {
        let window = |task: usize| {
            let (first, last) = self.model.bounds(corners[task]);
            (first, last + self.model.bounds(sizes[task]).1.max(0), task)
        };
        let mut windows: Vec<_> = (0..corners.len()).map(window).collect();
        windows.sort_unstable();
        let (mut latest, mut meets) = (i128::MIN, vec![true; corners.len()]);
        for (place, &(start, end, task)) in windows.iter().enumerate() {
            let next = windows.get(place + 1).map_or(i128::MAX, |next| next.0);
            let is_bounded = -LIMIT <= start && end <= LIMIT;
            meets[task] = !is_bounded || start < latest || next < end;
            latest = latest.max(end);
        }
        for terms in [&mut *corners, sizes] {
            let mut meets = meets.iter();
            terms.retain(|_| meets.next() == Some(&true));
        }
        if corners.len() < 2 { Left::Nothing } else { Left::Same }
    }

    /// Keeps each term of a table to the values that it has in a row that is still possible.
    fn support(&mut self, x: &[Term], rows: &[i64]) -> Result<Left, Refuted> {
        let allowed = |(&x, &value): (&Term, &i64)| self.model.allows(x, value.into());
        let rows: Vec<_> =
            rows.chunks(x.len()).filter(|row| x.iter().zip(*row).all(allowed)).collect();
        for (column, &x) in x.iter().enumerate() {
            self.restrict(x, &Domain::from_values(rows.iter().map(|row| row[column])))?;
        }
        let free = x.iter().filter(|x| x.var().is_some()).count();
        Ok(if free < 2 { Left::Nothing } else { Left::Same })
    }

    fn measure(&mut self, measured: &Measured) -> Result<(), Refuted> {
        match measured.constraint.measure {
            Measure::Gini => measured.x.iter().try_for_each(|&x| self.keep(x, (0, INFINITY)))?,
            Measure::BalanceStar => {
                let over = Domain::from_values(measured.over.iter().copied());
                measured.x.iter().try_for_each(|&x| self.restrict(x, &over))?;
            }
            _ => {}
        }
        let relation = measured.constraint.relation;
        let least = if relation == Relation::AtLeast { -INFINITY } else { 0 };
        let most =
            if relation == Relation::AtMost { INFINITY } else { measured.ceiling(self.model) };
        self.keep(measured.cost, (least, most))?;
        if !measured.confined(self.model).is_empty() {
            return Ok(());
        }

        let sum = measured.sum.unwrap_or(Term::constant(0));
        // Values past the propagator's limits are reported later, if they are still there.
        let Ok(outcome) = measured.prunings(self.model) else { return Ok(()) };
        for Literal { var, op, value } in outcome.ok_or(Refuted)? {
            let term = match var {
                equipoise::Var::X(index) => measured.x[index],
                equipoise::Var::Sum => sum,
                equipoise::Var::Cost => measured.cost,
            };
            let Interval { lo, hi } = match op {
                Op::Le => Interval::new(i64::MIN, value),
                Op::Ge => Interval::new(value, i64::MAX),
                Op::Eq => Interval::fixed(value),
                Op::Ne => continue,
            };
            self.restrict(term, &Domain::range(lo, hi))?;
        }
        Ok(())
    }
}

/// A linear constraint on one variable as a set of its values.
fn as_member(kind: &Kind) -> Option<Kind> {
    let Kind::Linear(Linear { terms, comparison, constant }) = kind else { return None };
    let (&[(sign, var)], true) = (&terms[..], constant.abs() <= LIMIT) else { return None };
    let value = (sign * constant) as i64;
    let set = match comparison {
        Comparison::AtMost if sign > 0 => Domain::range(i64::MIN, value),
        Comparison::AtMost => Domain::range(value, i64::MAX),
        Comparison::Equal => Domain::range(value, value),
        Comparison::Unequal => Domain::range(value, value).complement(),
    };
    Some(Kind::Member(var.into(), set))
}

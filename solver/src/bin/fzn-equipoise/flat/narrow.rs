//! The bounds that an arithmetic constraint implies, in 128 bits and with missing bounds allowed.
//!
//! Presolve derives bounds with this. Search uses it where Huub's own arithmetic could overflow,
//! and gives the bounds that were read as the reason, so a rule should read no more than it needs.

use super::definition::power;
use super::{
    Comparison, Division, INFINITY, Kind, Linear, Refuted, Term, Var, ceil_div, floor_div,
};

type Narrowed = Result<(), Refuted>;
type Span = (i128, i128);

pub trait Bounds {
    fn lo(&mut self, var: Var) -> i128;
    fn hi(&mut self, var: Var) -> i128;
    /// Keeps `var` within `lo..=hi`, where either may be of any size.
    fn confine(&mut self, var: Var, lo: i128, hi: i128) -> Narrowed;

    fn span(&mut self, term: Term) -> Span {
        let (lo, hi) = term.var().map_or((0, 0), |var| (self.lo(var), self.hi(var)));
        let (a, b) = (term.at(lo), term.at(hi));
        (a.min(b), a.max(b))
    }

    fn magnitude(&mut self, term: Term) -> i128 {
        let (lo, hi) = self.span(term);
        hi.max(-lo)
    }

    fn keep(&mut self, term: Term, (lo, hi): Span) -> Narrowed {
        match term.var() {
            Some(var) => {
                let (lo, hi) = term.preimage(lo, hi);
                self.confine(var, lo, hi)
            }
            None if (lo..=hi).contains(&term.at(0)) => Ok(()),
            None => Err(Refuted),
        }
    }
}

pub fn narrow(kind: &Kind, bounds: &mut impl Bounds) -> Narrowed {
    match *kind {
        Kind::Linear(ref linear) => match linear.comparison {
            Comparison::AtMost => at_most(linear, 1, bounds),
            Comparison::Equal => {
                at_most(linear, 1, bounds).and_then(|()| at_most(linear, -1, bounds))
            }
            Comparison::Unequal => Ok(()),
        },
        Kind::Abs { of, result } => {
            let (least, most) = magnitudes(bounds.span(of));
            bounds.keep(result, (least, most))?;
            let most = bounds.span(result).1;
            bounds.keep(of, (-most, most))
        }
        Kind::Times { factors: [a, b], result } if a == b => {
            raise(a, Term::constant(2), result, bounds)?;
            divide(result, a, a, bounds)
        }
        Kind::Times { factors: [a, b], result } => {
            let product = corners(bounds.span(a), bounds.span(b), times, times);
            bounds.keep(result, product)?;
            divide(result, a, b, bounds)?;
            divide(result, b, a, bounds)
        }
        Kind::Division(division) => share(division, bounds),
        Kind::Power { base, exponent, result } => raise(base, exponent, result, bounds),
        Kind::Max { ref of, result } => greatest(of, result, bounds),
        Kind::Element { index, ref array, result } => select(index, array, result, bounds),
        Kind::Member(..)
        | Kind::Any(_)
        | Kind::Odd(_)
        | Kind::AllDifferent { .. }
        | Kind::Table { .. }
        | Kind::Regular(..)
        | Kind::Cumulative(_)
        | Kind::NoOverlap(_)
        | Kind::SeqPrecede(_)
        | Kind::ValuePrecede { .. }
        | Kind::Measured(_) => Ok(()),
    }
}

/// A bound stays infinite when something of 64 bits is added to it.
fn is_finite(bound: i128) -> bool {
    bound.abs() < INFINITY / 2
}

fn times(a: i128, b: i128) -> i128 {
    a.saturating_mul(b).clamp(-INFINITY, INFINITY)
}

/// The least and the greatest magnitude within a span.
fn magnitudes((lo, hi): Span) -> Span {
    (lo.max(-hi).max(0), hi.max(-lo))
}

/// The least of `low` and the greatest of `high` at the corners of a box.
fn corners(a: Span, b: Span, low: fn(i128, i128) -> i128, high: fn(i128, i128) -> i128) -> Span {
    let corners = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)];
    hull(corners.map(|(a, b)| (low(a, b), high(a, b))))
}

fn hull(spans: impl IntoIterator<Item = Span>) -> Span {
    spans.into_iter().fold((INFINITY, -INFINITY), |a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// The negative and the positive part of a span, where it has them.
fn without_zero((lo, hi): Span) -> impl Iterator<Item = Span> {
    [(lo, hi.min(-1)), (lo.max(1), hi)].into_iter().filter(|(lo, hi)| lo <= hi)
}

fn quotient(a: i128, b: i128, rounded: fn(i128, i128) -> i128) -> i128 {
    if is_finite(a) { rounded(a, b) } else { a * b.signum() }
}

/// `sign * sum <= sign * constant`.
fn at_most<B: Bounds>(linear: &Linear, sign: i128, bounds: &mut B) -> Narrowed {
    let least = |bounds: &mut B, factor: i128, var| {
        let end = if factor > 0 { bounds.lo(var) } else { bounds.hi(var) };
        is_finite(end).then(|| factor * end)
    };
    let (mut slack, mut unbounded) = (sign * linear.constant, 0);
    for &(factor, var) in &linear.terms {
        match least(bounds, sign * factor, var) {
            Some(least) => slack -= least,
            None => unbounded += 1,
        }
    }
    if unbounded == 0 && slack < 0 {
        return Err(Refuted);
    }
    for &(factor, var) in &linear.terms {
        let factor = sign * factor;
        let room = match (least(bounds, factor, var), unbounded) {
            (Some(least), 0) => slack + least,
            (None, 1) => slack,
            _ => continue,
        };
        let end = if factor > 0 { floor_div(room, factor) } else { ceil_div(room, factor) };
        let end = end.clamp(-INFINITY, INFINITY);
        let (lo, hi) = if factor > 0 { (-INFINITY, end) } else { (end, INFINITY) };
        bounds.confine(var, lo, hi)?;
    }
    Ok(())
}

/// Bounds `other` by `product = factor * other`.
fn divide(product: Term, factor: Term, other: Term, bounds: &mut impl Bounds) -> Narrowed {
    let (product, factor) = (bounds.span(product), bounds.span(factor));
    if magnitudes(product).0 == 0 && magnitudes(factor).0 == 0 {
        return Ok(());
    }
    let part = |part| {
        corners(product, part, |a, b| quotient(a, b, ceil_div), |a, b| quotient(a, b, floor_div))
    };
    match hull(without_zero(factor).map(part)) {
        (lo, hi) if lo > hi => Err(Refuted),
        span => bounds.keep(other, span),
    }
}

fn share(division: Division, bounds: &mut impl Bounds) -> Narrowed {
    let (dividend, divisor) = (bounds.span(division.dividend), bounds.span(division.divisor));
    if divisor == (0, 0) {
        return Err(Refuted);
    }
    let towards_zero = |a, b| quotient(a, b, |a, b| a / b);
    let part = |part| corners(dividend, part, towards_zero, towards_zero);
    bounds.keep(division.quotient, hull(without_zero(divisor).map(part)))?;
    let most = magnitudes(divisor).1 - 1;
    bounds.keep(division.remainder, (dividend.0.clamp(-most, 0), dividend.1.clamp(0, most)))?;
    let product = corners(bounds.span(division.quotient), divisor, times, times);
    let remainder = bounds.span(division.remainder);
    bounds.keep(division.dividend, (product.0 + remainder.0, product.1 + remainder.1))
}

fn raise(base: Term, exponent: Term, result: Term, bounds: &mut impl Bounds) -> Narrowed {
    let ((lo, hi), (first, last)) = (bounds.span(base), bounds.span(exponent));
    let (least, most) = magnitudes((lo, hi));
    let of = |base, exponent| power(base, exponent).ok_or(Refuted);
    let is_monotone = first == last && (lo == hi || first == 0 || (first > 0 && first % 2 == 1));
    let is_constant = (lo, hi) == (1, 1) || (most == 0 && (first > 0 || last < 0));
    let span = if is_monotone || is_constant || (least > 1 && last < 0) {
        (of(lo, first)?, of(hi, first)?)
    } else {
        let top = of(most.max(1), last.max(0))?;
        let is_signed = lo < 0 && !(first == last && first % 2 == 0);
        let bottom = if least > 0 && first >= 0 { of(least, first)? } else { 0 };
        (if is_signed { -top } else { bottom }, top)
    };
    bounds.keep(result, span)?;

    let reach = bounds.magnitude(result).max(1);
    if is_finite(reach) && first > 0 {
        let mut root = 0;
        for bit in (0..64).rev().map(|place| 1_i128 << place) {
            root += if of(root + bit, first)? <= reach { bit } else { 0 };
        }
        bounds.keep(base, (-root, root))?;
    }
    if is_finite(reach) && least > 1 {
        bounds.keep(exponent, (-INFINITY, reach.ilog(least).into()))?;
    }
    Ok(())
}

fn greatest(of: &[Term], result: Term, bounds: &mut impl Bounds) -> Narrowed {
    let spans: Vec<Span> = of.iter().map(|&x| bounds.span(x)).collect();
    let most = spans.iter().copied().reduce(|a, b| (a.0.max(b.0), a.1.max(b.1)));
    bounds.keep(result, most.ok_or(Refuted)?)?;
    let (lo, hi) = bounds.span(result);
    let is_alone = spans.iter().filter(|span| span.1 >= lo).count() == 1;
    for (&x, span) in of.iter().zip(spans) {
        bounds.keep(x, (if is_alone && span.1 >= lo { lo } else { -INFINITY }, hi))?;
    }
    Ok(())
}

fn select(index: Term, array: &[Term], result: Term, bounds: &mut impl Bounds) -> Narrowed {
    let ((first, last), (lo, hi)) = (bounds.span(index), bounds.span(result));
    let places = first.max(1)..=last.min(array.len() as i128);
    let spans = places.map(|place| (place, bounds.span(array[place as usize - 1])));
    let candidates: Vec<_> = spans.filter(|(_, span)| span.0 <= hi && lo <= span.1).collect();
    let ((first, _), (last, _)) = candidates.first().zip(candidates.last()).ok_or(Refuted)?;
    bounds.keep(index, (*first, *last))?;
    bounds.keep(result, hull(candidates.iter().map(|&(_, span)| span)))?;
    if first == last { bounds.keep(array[*first as usize - 1], (lo, hi)) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use fastrand::Rng;

    /// Bounds around a solution, which must never be cut off.
    struct Around {
        solution: Vec<i64>,
        spans: Vec<Span>,
        prunings: usize,
    }

    impl Bounds for Around {
        fn lo(&mut self, var: Var) -> i128 {
            self.spans[var.index()].0
        }

        fn hi(&mut self, var: Var) -> i128 {
            self.spans[var.index()].1
        }

        fn confine(&mut self, var: Var, lo: i128, hi: i128) -> Narrowed {
            let (least, most) = self.spans[var.index()];
            self.prunings += usize::from(is_finite(lo) && lo > least || is_finite(hi) && hi < most);
            if (lo..=hi).contains(&self.solution[var.index()].into()) {
                Ok(())
            } else {
                Err(Refuted)
            }
        }
    }

    #[test]
    fn no_solution_is_lost_whatever_bounds_are_missing() {
        let [a, b, c, d] = [0, 1, 2, 3].map(|index| Term::from(Var::at(index)));
        let (mut rng, mut prunings) = (Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let mut value = || rng.i64(-4..=4) << [0, 0, 0, 28][rng.usize(..4)];
            let (x, y) = (value(), value());
            let raised = power(x.into(), y.into()).and_then(|z| i64::try_from(z).ok());
            let division = Division { dividend: a, divisor: b, quotient: c, remainder: d };
            let (kind, result) = match rng.usize(..8) {
                0 => (Kind::Abs { of: a, result: c }, Some(x.abs())),
                1 => (Kind::Times { factors: [a, -b], result: c }, Some(-x * y)),
                2 => (Kind::Times { factors: [a, a], result: c }, Some(x * x)),
                3 => (Kind::Division(division), x.checked_div(y)),
                4 => (Kind::Power { base: a, exponent: b, result: c }, raised),
                5 => (Kind::Max { of: vec![a, -b], result: c }, Some(x.max(-y))),
                6 => (
                    Kind::Element { index: b, array: vec![a, b], result: c },
                    Some(x).filter(|_| y == 1),
                ),
                _ => (
                    Linear::new([(3, a), (-2, b), (-1, c)], Comparison::Equal, 1).into(),
                    Some(3 * x - 2 * y - 1),
                ),
            };
            let Some(result) = result else { continue };
            let solution = vec![x, y, result, x.checked_rem(y).unwrap_or(0)];
            assert!(kind.holds(&solution));
            let mut end = |value: i128, sign: i128| match rng.usize(..5) {
                0 => sign * INFINITY,
                choice => value + sign * [0, 1, 5, 1 << 61][choice - 1],
            };
            let spans = solution.iter().map(|&v| (end(v.into(), -1), end(v.into(), 1))).collect();
            let mut around = Around { solution, spans, prunings: 0 };
            assert_eq!(
                narrow(&kind, &mut around),
                Ok(()),
                "{kind:?} {:?} {:?}",
                around.solution,
                around.spans
            );
            prunings += around.prunings;
        }
        assert!(prunings > 10_000);
    }
}

//! The domains of `x`: where they lie, how wide they are, and their holes.

use super::dice::{Dice, nearest};
use super::{Generator, SMALL};
use crate::{Constraint, Domain, MAX_VALUE, Measure, Relation, levels};

pub(super) fn variables(
    generator: &Generator,
    constraint: &mut Constraint,
    n: usize,
    dice: &mut Dice,
) -> Vec<Domain> {
    let holes = generator.holes && dice.percent(if constraint.measure.has_sum() { 15 } else { 50 });
    let mut values = generator.values.clone();
    if constraint.measure == Measure::Gini && values.hi() >= 0 && dice.percent(95) {
        values = values.within(0, MAX_VALUE);
    }
    let (all_fixed, room) = (dice.percent(8), dice.pick(&[24, 48, 48, 96, 96, 192, 192, 768]));
    let mut shape = Shape { values, holes, all_fixed, room, n };
    let mut x = match constraint.measure {
        Measure::Balance | Measure::BalanceStar => shape.occurrences(constraint, dice),
        Measure::Predicate => {
            let x = shape.solution(constraint, dice);
            if generator.wide && dice.percent(10) {
                shape.reaching_from(&x, dice)
            } else {
                shape.near(&x, dice)
            }
        }
        _ => shape.numeric(constraint, dice),
    };
    if n >= 2 && dice.percent(15) {
        let narrow = x.iter().filter(|d| all_fixed || !d.is_fixed()).min_by_key(|d| d.size());
        let model = narrow.unwrap_or(&x[0]).clone();
        let copies = if n <= 4 || model.size() <= 2 { dice.pick(&[1, 2, n]) } else { 1 };
        let start = dice.below(n);
        (0..copies).for_each(|i| x[(start + i) % n] = model.clone());
    }
    // The first domains drawn took most of the room.
    if constraint.measure != Measure::Predicate {
        (1..n).for_each(|i| x.swap(i, dice.below(i + 1)));
    }
    x
}

struct Shape {
    values: Domain,
    holes: bool,
    all_fixed: bool,
    /// How many more times the number of assignments of a small case may grow.
    room: i64,
    n: usize,
}

impl Shape {
    /// Where the values lie: mostly near zero, else at a power of two or a limit.
    fn offset(&self, dice: &mut Dice) -> i64 {
        let sign = dice.pick(&[1, -1]);
        let far = match dice.below(100) {
            0..55 => 0,
            55..75 => dice.between(1, 12),
            75..82 => dice.magnitude(),
            82..88 => 1 << 31,
            88..90 => (1 << 31) / self.n.max(1) as i64,
            90..92 => dice.pick(&[1 << 15, 46_341, 1 << 24, 1 << 32, 3_037_000_500]),
            _ => MAX_VALUE,
        };
        nearest(&self.values, if self.values.lo() >= 0 { far } else { sign * far })
    }

    /// How many values the next domain has, of at most `most`.
    fn size(&mut self, most: i64, dice: &mut Dice) -> i64 {
        if self.all_fixed || dice.percent(12) {
            return 1;
        }
        if self.n > SMALL {
            return dice.between(1, most);
        }
        let size = dice.between(2, most).min(most).min(self.room);
        self.room /= size;
        size
    }

    /// A domain of about `size` values that holds the allowed value nearest to `value`.
    fn around(&self, value: i64, size: i64, dice: &mut Dice) -> Domain {
        let value = nearest(&self.values, value);
        let gaps = if self.holes && (2..50).contains(&size) { dice.between(0, 2) } else { 0 };
        let lo = value - dice.between(0, size + gaps - 1);
        let mut domain = self.values.within(lo, lo + size + gaps - 1);
        for _ in 0..gaps {
            let gap = dice.between(domain.lo() + 1, domain.hi() - 1);
            if gap != value {
                domain = domain.minus(&Domain::fixed(gap));
            }
        }
        domain
    }

    fn numeric(&mut self, constraint: &Constraint, dice: &mut Dice) -> Vec<Domain> {
        let large = self.n > SMALL;
        // Domains of any width are drawn only where an oracle can judge them.
        let any_width =
            constraint.relation == Relation::AtMost && levels::is_exact(constraint.measure);
        if any_width && !self.all_fixed && dice.percent(if large { 40 } else { 3 }) {
            self.holes = false;
            let (offset, any) = (self.offset(dice), dice.magnitude());
            let reach = dice.pick(&[30, 1000, any, any, 2 * MAX_VALUE]);
            let wide = |_| {
                let value = offset + dice.between(-reach, reach);
                self.around(value, dice.between(1, reach), dice)
            };
            return (0..self.n).map(wide).collect();
        }
        self.holes &= !large;
        let offsets = [self.offset(dice), self.offset(dice)];
        let apart = !large && dice.percent(12);
        let scatter = dice.pick(&[0, 1, 2, 2, 3, 3, 4, 6]);
        let widest = if self.n <= 3 { dice.pick(&[3, 4, 6, 12]) } else { dice.between(2, 4) };
        let positions = 0..self.n;
        let narrow = |_| {
            let offset = if apart { dice.pick(&offsets) } else { offsets[0] };
            let (lo, hi) = (offset - scatter, offset + scatter);
            let inward = (self.values.lo() - lo).max(0) - (hi - self.values.hi()).max(0);
            let size = self.size(widest, dice);
            self.around(dice.between(lo, hi) + inward, size, dice)
        };
        positions.map(narrow).collect()
    }

    /// Subsets of a few values, which need not be neighbours.
    fn occurrences(&mut self, constraint: &mut Constraint, dice: &mut Dice) -> Vec<Domain> {
        let count = dice.pick(&[2, 3, 3, 3, 4, 4, 5, 1]);
        let mut palette = self.around(self.offset(dice), count, dice);
        if self.holes && dice.percent(15) {
            palette = Domain::from_values((0..count).map(|_| self.offset(dice)));
        }
        let given = Domain::from_values(constraint.over.iter().copied()).intersect(&self.values);
        if !given.is_empty() {
            palette = given;
        }
        let palette: Vec<_> = palette.values().collect();
        if constraint.measure == Measure::BalanceStar && constraint.over.is_empty() {
            constraint.over = self.over(&palette, dice);
        }
        let positions = 0..self.n;
        let subset = |_| {
            let size = self.size(palette.len() as i64, dice) as usize;
            if self.holes {
                let mut values = palette.clone();
                return Domain::from_values(
                    (0..size).map(|_| values.swap_remove(dice.below(values.len()))),
                );
            }
            let first = palette[dice.below(palette.len() - size + 1)];
            self.values.within(first, first + size as i64 - 1)
        };
        let mut x: Vec<_> = positions.map(subset).collect();
        // Many values that no other variable can take, or that `over` lacks.
        if (1..=3).contains(&self.n) && !self.all_fixed && dice.percent(6) {
            for (domain, most) in x.iter_mut().zip([150, 12]) {
                *domain = self.around(domain.lo(), dice.between(4, most), dice);
            }
        }
        x
    }

    fn over(&self, palette: &[i64], dice: &mut Dice) -> Vec<i64> {
        let mut over = palette.to_vec();
        match dice.below(20) {
            11..14 if over.len() > 2 => _ = over.remove(over.len() / 2),
            14 | 15 => over.push(dice.pick(palette)),
            16 | 17 => over.push(nearest(&self.values, dice.pick(palette) + dice.pick(&[-7, 7]))),
            18 => _ = over.remove(dice.below(over.len())),
            19 => over.reverse(),
            _ => {}
        }
        over
    }

    /// An assignment that solves the predicate, if one of the usual ways of computing a variable
    /// from the others gives one.
    fn solution(&self, constraint: &Constraint, dice: &mut Dice) -> Vec<i64> {
        let (offset, reach) = (self.offset(dice), dice.pick(&[1, 2, 3, 5, 9]));
        let near = |_| dice.pick(&[offset, offset, 0]) + dice.between(-reach, reach);
        let mut x: Vec<_> = (0..self.n).map(near).map(|v| nearest(&self.values, v)).collect();
        for _ in 0..if self.n > 0 && dice.percent(70) { 24 } else { 0 } {
            if constraint.measure_of(&x).is_some() {
                break;
            }
            let (i, a, b) = (dice.below(self.n), dice.pick(&x), dice.pick(&x));
            let rest = x.iter().sum::<i64>() - x[i];
            let quotient = a.checked_div(b).unwrap_or(0);
            let value =
                dice.pick(&[a, -a, a + b, a - b, a.saturating_mul(b), quotient, rest, -rest]);
            let old = std::mem::replace(&mut x[i], nearest(&self.values, value));
            if constraint.measure_of(&x).is_none() {
                x[i] = old;
            }
        }
        x
    }

    /// Wide domains, each with one end at its value of `x`.
    fn reaching_from(&self, x: &[i64], dice: &mut Dice) -> Vec<Domain> {
        let width = dice.magnitude();
        let from = |&value: &i64| {
            let end = value + dice.pick(&[width, width, -width, 0]);
            self.values.within(value.min(end), value.max(end))
        };
        x.iter().map(from).collect()
    }

    fn near(&mut self, x: &[i64], dice: &mut Dice) -> Vec<Domain> {
        self.room *= 2;
        let widest = if self.n <= 3 { dice.pick(&[3, 5, 8, 14]) } else { dice.between(2, 4) };
        let (mut domains, start) = (vec![Domain::EMPTY; self.n], dice.below(self.n));
        for i in (start..self.n).chain(0..start) {
            let size = self.size(widest, dice);
            domains[i] = self.around(x[i], size, dice);
        }
        domains
    }
}

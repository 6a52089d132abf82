//! The domains of `x`: where they lie, how wide they are, and their holes.

use super::{Generator, SMALL};
use crate::model::dice::{Dice, nearest};
use crate::oracles::levels;
use crate::{Arg, Constraint, Domain, MAX_VALUE, Measure, Relation, Values};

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
    let all_fixed = dice.percent(8);
    let is_broad = !all_fixed && (1..=SMALL).contains(&n) && generator.draws_broad(dice);
    let room = if is_broad {
        dice.pick(&[2, 6, 12, 24])
    } else {
        dice.pick(&[24, 48, 48, 96, 96, 192, 192, 768])
    };
    // Only enumeration can judge a predicate, however many variables it has.
    let is_cramped = n <= SMALL || constraint.measure == Measure::Predicate;
    let mut shape = Shape { values, holes, all_fixed, room, is_cramped, n };
    let mut x = match constraint.measure {
        Measure::Balance | Measure::BalanceStar => shape.occurrences(constraint, dice),
        Measure::Predicate => {
            let x = shape.solution(constraint, dice);
            if generator.wide && dice.percent(10) {
                let width = dice.magnitude();
                x.iter().map(|&value| reaching(&shape.values, value, width, dice)).collect()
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
    if is_broad && x.iter().all(|domain| domain.size() < 20) {
        shape.broaden(&mut x, constraint.measure, generator.holes, dice);
    }
    // The first domains drawn took most of the room.
    if constraint.measure != Measure::Predicate {
        (1..n).for_each(|i| x.swap(i, dice.below(i + 1)));
    }
    x
}

/// Where the values lie: mostly near zero, else at a power of two or a limit.
pub(super) fn offset(values: &Domain, n: usize, dice: &mut Dice) -> i64 {
    let sign = dice.pick(&[1, -1]);
    let far = match dice.below(100) {
        0..55 => 0,
        55..75 => dice.between(1, 12),
        75..82 => dice.magnitude(),
        82..88 => 1 << 31,
        88..90 => (1 << 31) / n.max(1) as i64,
        90..92 => dice.pick(&[1 << 15, 46_341, 1 << 24, 1 << 32, 3_037_000_500]),
        _ => MAX_VALUE,
    };
    nearest(values, if values.lo() >= 0 { far } else { sign * far })
}

/// A domain that holds `value`: of 20 to 300 values, or of over 255 with a hole, which is often next
/// to a bound. Solvers change their representation at such sizes.
pub(super) fn broad(allowed: &Domain, value: i64, holes: bool, dice: &mut Dice) -> Domain {
    let holed = holes && dice.percent(40);
    let width = if holed { dice.between(262, 700) } else { dice.between(20, 300) };
    let inside = dice.between(0, width - 1);
    let lo = (value - dice.pick(&[0, width - 1, inside, inside]))
        .min(allowed.hi() - width + 1)
        .max(allowed.lo());
    let domain = allowed.within(lo, lo + width - 1);
    let gap = dice.between(0, 4);
    let anywhere = dice.between(domain.lo() + 1, domain.hi() - 1 - gap);
    let start = dice.pick(&[domain.lo() + 1, domain.hi() - 1 - gap, value + 1, anywhere, anywhere]);
    let hole = Domain::range(start, start + gap).within(domain.lo() + 1, domain.hi() - 1);
    if holed { domain.minus(&hole.minus(&Domain::fixed(value))) } else { domain }
}

/// A domain of up to `width` values more, with one end at `value`.
pub(super) fn reaching(allowed: &Domain, value: i64, width: i64, dice: &mut Dice) -> Domain {
    let end = value + dice.pick(&[width, width, -width, 0]);
    allowed.within(value.min(end), value.max(end))
}

struct Shape {
    values: Domain,
    holes: bool,
    all_fixed: bool,
    /// How many more times the number of assignments may grow, if the case `is_cramped`.
    room: i64,
    is_cramped: bool,
    n: usize,
}

impl Shape {
    fn offset(&self, dice: &mut Dice) -> i64 {
        offset(&self.values, self.n, dice)
    }

    /// How many values the next domain has, of at most `most`.
    fn size(&mut self, most: i64, dice: &mut Dice) -> i64 {
        if self.all_fixed || dice.percent(12) {
            return 1;
        }
        if !self.is_cramped {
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

    /// Makes one domain broad, and a second if that can still be enumerated. The balance family has
    /// an oracle for any width, so there any number of domains may be of any width.
    fn broaden(&self, x: &mut [Domain], measure: Measure, holes: bool, dice: &mut Dice) {
        if matches!(measure, Measure::Balance | Measure::BalanceStar) && dice.percent(40) {
            let width = dice.magnitude().max(5000);
            let count = 1 + dice.below(x.len().min(3));
            for domain in &mut x[..count] {
                let below = dice.pick(&[0, width / 2, width]);
                *domain = self.values.within(domain.lo() - below, domain.hi() + width - below);
            }
            return;
        }
        for most in [u128::MAX, 20_000] {
            let i = dice.below(x.len());
            let domain = broad(&self.values, x[i].lo(), holes, dice);
            if x.iter().map(Domain::size).product::<u128>() / x[i].size() * domain.size() <= most {
                x[i] = domain;
            }
        }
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

    /// An assignment that solves the predicate, if its definition draws one.
    fn solution(&self, constraint: &Constraint, dice: &mut Dice) -> Vec<i64> {
        let (offset, reach) = (self.offset(dice), dice.pick(&[1, 2, 3, 5, 9]));
        let near = |_| dice.pick(&[offset, offset, 0]) + dice.between(-reach, reach);
        let x = (0..self.n).map(near).map(|v| nearest(&self.values, v)).collect();
        let mut values = Values(vec![Arg::List(x)]);
        if let Some(definition) = constraint.definition().filter(|_| dice.percent(70)) {
            definition.draw(&mut values, dice);
        }
        values.list(0).to_vec()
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

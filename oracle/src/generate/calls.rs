//! Calls of any definitions, drawn solution first.
//!
//! For `inverse` with n = 2: random values fit the signature, say f = (2, 2) and g = (1, 2). The
//! definition turns them into a solution, f = g = (2, 1). Each value then becomes a constant, a new
//! variable, or a variable or view that already has it: `inverse([x0, x1], [x0, 1])` with the
//! planted solution x = (2, 1). `surround` draws the domains last.

use super::{Generator, SMALL};
use crate::model::definition::Shared;
use crate::model::dice::{Dice, nearest};
use crate::model::signature::{Lengths, Shape};
use crate::{Arg, Call, Domain, MAX_VALUE, Parameter, Term, Values};

/// A variable, before it has a domain.
pub(super) struct Planted {
    /// Its value in the planted solution.
    pub value: i64,
    /// What its parameters permit.
    pub allowed: Domain,
    /// Where the other values of its kind lie.
    pub usual: (i64, i64),
    pub is_boolean: bool,
}

pub(super) struct Draft<'a> {
    generator: &'a Generator,
    /// How long the lists mostly are.
    size: usize,
    /// Where values lie that no parameter says anything about.
    palette: (i64, i64),
    /// Whether the palette has about as many values as a list has items.
    pub is_crowded: bool,
    pub vars: Vec<Planted>,
    pub calls: Vec<Call>,
}

/// The choices that hold for all terms of one call, in percent.
#[derive(Clone, Copy)]
struct Habits {
    shared: usize,
    aliased: usize,
    viewed: usize,
}

impl<'a> Draft<'a> {
    pub fn new(generator: &'a Generator, size: usize, dice: &mut Dice) -> Self {
        let n = size.min(SMALL) as i64;
        let is_crowded = dice.percent(38);
        let (lo, hi) = match dice.below(7) {
            _ if is_crowded => (1, n + dice.between(0, 1).max(2 - n)),
            0 | 1 => (0, dice.pick(&[1, 1, 2, 3, 5, 9])),
            2..5 => (-dice.between(1, 4), dice.between(0, 4)),
            5 => (-dice.between(2, 6), -1),
            _ => (0, dice.pick(&[12, 20, 40])),
        };
        let offset =
            if dice.percent(80) { 0 } else { super::shape::offset(&generator.values, size, dice) };
        let values = &generator.values;
        let inward = (values.lo() - lo - offset).max(0) - (hi + offset - values.hi()).max(0);
        let palette =
            (nearest(values, lo + offset + inward), nearest(values, hi + offset + inward));
        Draft { generator, size, palette, is_crowded, vars: Vec::new(), calls: Vec::new() }
    }

    /// Adds a call that the planted solution satisfies, if the definition can draw one within the
    /// generator's values. False if it cannot even fit its signature there.
    pub fn add(&mut self, definition: &Shared, dice: &mut Dice) -> bool {
        let generator = self.generator;
        let habits = Habits {
            shared: if self.vars.is_empty() { 0 } else { dice.pick(&[40, 70, 100, 100]) },
            aliased: if generator.repeats && dice.percent(15) { dice.pick(&[25, 60]) } else { 0 },
            viewed: if generator.views && dice.percent(20) { dice.pick(&[20, 50]) } else { 0 },
        };
        let signature = definition.signature();
        for attempt in 0..20 {
            // A product or a scaled measure of far values is out of range, so later tries are near 0.
            let palette = if attempt < 4 { self.palette } else { self.near_zero() };
            let lengths = self.lengths(signature, attempt, dice);
            let mut values = self.random(signature, &lengths, palette, habits.shared, dice);
            if !is_valid(definition, &values) {
                continue;
            }
            definition.draw(&mut values, dice);
            if is_valid(definition, &values)
                && self.is_in_range(&values)
                && (attempt > 12 || definition.holds(&values))
            {
                self.bind(definition, &values, palette, habits, dice);
                return true;
            }
        }
        false
    }

    fn near_zero(&self) -> (i64, i64) {
        (nearest(&self.generator.values, 0), nearest(&self.generator.values, 3))
    }

    /// Constants may be a little outside a narrow range of values, as a length or a factor is.
    fn is_in_range(&self, values: &Values) -> bool {
        let range = &self.generator.values;
        let mut all = values.0.iter().filter_map(Arg::items).flatten();
        all.all(|&value| value.abs() <= 100 || range.contains(value))
    }

    fn lengths(&self, signature: &[Parameter], attempt: usize, dice: &mut Dice) -> Lengths {
        let mut lengths = Lengths::default();
        for length in signature.iter().flat_map(Parameter::dimensions) {
            if lengths.get(length).is_none() {
                let wanted = match dice.below(20) {
                    0 => 0,
                    _ if lengths.0.is_empty() => self.size >> (attempt / 8),
                    1..8 => self.size.min(SMALL),
                    8..10 => 1 + dice.below(9),
                    _ => 1 + dice.below(4),
                };
                lengths.0.push((length, wanted.max(length.shortest()).min(length.most)));
            }
        }
        lengths
    }

    /// Values that fit the signature. So many percent of the variables' are those of earlier calls.
    fn random(
        &self,
        signature: &[Parameter],
        lengths: &Lengths,
        palette: (i64, i64),
        shared: usize,
        dice: &mut Dice,
    ) -> Values {
        let mut unused: Vec<_> = self.vars.iter().collect();
        dice.shuffle(&mut unused);
        let mut arg = |parameter: &Parameter| {
            let (lo, hi) = span(parameter, lengths, palette);
            let count = |length| lengths.get(length).unwrap_or(0);
            let mut value = |dice: &mut Dice| {
                let fits = |var: &&Planted| match parameter.usual(lengths) {
                    Some(_) => (lo..=hi).contains(&var.value),
                    None => var.value >= parameter.allowed(lengths).0,
                };
                let earlier = unused
                    .iter()
                    .position(fits)
                    .filter(|_| parameter.is_var && dice.percent(shared));
                earlier.map_or_else(|| dice.between(lo, hi), |i| unused.remove(i).value)
            };
            match parameter.shape {
                // A list has a 0 often enough. Single arguments seldom would, and rarely two at once.
                Shape::One if (lo..=hi).contains(&0) && dice.percent(15) => Arg::One(0),
                Shape::One => Arg::One(value(dice)),
                Shape::List(length) if parameter.is_distinct => {
                    let first = lo.saturating_sub(1).max(parameter.allowed(lengths).0);
                    let mut all: Vec<_> = (first..)
                        .take(count(length).max(hi.abs_diff(lo).min(50) as usize + 2))
                        .collect();
                    dice.shuffle(&mut all);
                    all.truncate(count(length));
                    if dice.percent(50) {
                        all.sort_unstable();
                    }
                    Arg::List(all)
                }
                Shape::List(length) => Arg::List((0..count(length)).map(|_| value(dice)).collect()),
                Shape::Rows(rows, columns) => {
                    let row = |_| (0..count(columns)).map(|_| value(dice)).collect();
                    Arg::Rows((0..count(rows)).map(row).collect())
                }
                Shape::Set => {
                    let (a, b) = (value(dice), value(dice));
                    Arg::Set(match dice.below(10) {
                        0 => Domain::EMPTY,
                        1..4 => Domain::range(a.min(b), a.max(b)),
                        _ => Domain::from_values((0..dice.between(1, 4)).map(|_| value(dice))),
                    })
                }
            }
        };
        Values(signature.iter().map(&mut arg).collect())
    }

    fn bind(
        &mut self,
        definition: &Shared,
        values: &Values,
        palette: (i64, i64),
        habits: Habits,
        dice: &mut Dice,
    ) {
        let signature = definition.signature();
        let lengths = Lengths::of(signature, &values.0);
        // The first variables are the unknowns. Later ones, such as durations, are often data.
        let (mut used, mut args) = (Vec::new(), Vec::new());
        for (parameter, arg) in signature.iter().zip(&values.0) {
            let is_data = !used.is_empty() && parameter.function.is_none() && dice.percent(25);
            let is_wanted = self.generator.constants.iter().any(|name| name == parameter.name);
            let constants = if !parameter.is_var || is_data || is_wanted {
                100
            } else {
                dice.pick(&[0, 0, 0, 0, 25])
            };
            args.push(arg.map(|&value| {
                if dice.percent(constants)
                    || !self.generator.values.contains(value) && !parameter.is_boolean
                {
                    return Term::Constant(value);
                }
                let usual = span(parameter, &lengths, palette);
                let term = self.term(parameter, value, usual, &used, habits, dice);
                used.extend(term.var());
                term
            }));
        }
        self.calls.push(Call { definition: definition.clone(), args, annotation: None });
    }

    /// A term with this value in the planted solution. The call has `used` some variables already.
    fn term(
        &mut self,
        parameter: &Parameter,
        value: i64,
        usual: (i64, i64),
        used: &[usize],
        habits: Habits,
        dice: &mut Dice,
    ) -> Term {
        let (lo, hi) = parameter.allowed(&Lengths::default());
        let reuse = dice.percent(habits.aliased);
        let may_take = |var: &usize| if used.contains(var) { reuse } else { habits.shared > 0 };
        let takeable: Vec<usize> = (0..self.vars.len()).filter(may_take).collect();

        // A view could leave the range of a parameter, so only a negation stands where there is one.
        let is_free = (lo, hi) == (i64::MIN, i64::MAX);
        if dice.percent(habits.viewed) && (is_free || parameter.is_boolean) {
            let suits = |var: &&usize| {
                is_free || self.vars[**var].is_boolean && self.vars[**var].value != value
            };
            let earlier: Vec<usize> = takeable.iter().filter(suits).copied().collect();
            let factor = if is_free { dice.pick(&[1, 1, -1, -1, 2, 2, -2, 3]) } else { -1 };
            let var = match earlier.is_empty() || dice.percent(30) {
                true if is_free => {
                    let own = nearest(&self.generator.values, value / factor + dice.between(-2, 2));
                    self.plant(own, (own - 2, own + 2), parameter)
                }
                true => self.plant(1 - value, usual, parameter),
                false => dice.pick(&earlier),
            };
            let offset = value - factor * self.vars[var].value;
            if offset.abs() <= MAX_VALUE {
                return Term::view(factor, var, offset);
            }
        }

        let equal: Vec<usize> =
            takeable.into_iter().filter(|&var| self.vars[var].value == value).collect();
        if equal.is_empty() || !reuse && !dice.percent(habits.shared) {
            return Term::Var(self.plant(value, usual, parameter));
        }
        let var = dice.pick(&equal);
        self.vars[var].allowed = self.vars[var].allowed.within(lo, hi);
        self.vars[var].is_boolean |= parameter.is_boolean;
        Term::Var(var)
    }

    fn plant(&mut self, value: i64, usual: (i64, i64), parameter: &Parameter) -> usize {
        let ((lo, hi), is_boolean) = (parameter.allowed(&Lengths::default()), parameter.is_boolean);
        let allowed =
            if is_boolean { Domain::range(0, 1) } else { self.generator.values.within(lo, hi) };
        self.vars.push(Planted { value, allowed, usual, is_boolean });
        self.vars.len() - 1
    }

    /// Takes small steps from the planted solution until it just fails to be one, or gives up.
    pub fn spoil(&mut self, dice: &mut Dice) {
        let (values, calls) = (self.planted(), self.calls.clone());
        for attempt in 0..24 {
            if attempt % 4 == 0 {
                self.vars.iter_mut().zip(&values).for_each(|(var, &value)| var.value = value);
                self.calls.clone_from(&calls);
            }
            self.step(dice);
            if !self.calls.iter().all(|call| call.holds(&self.planted())) {
                return;
            }
        }
    }

    fn planted(&self) -> Vec<i64> {
        self.vars.iter().map(|var| var.value).collect()
    }

    /// Moves one planted value or one constant by 1.
    fn step(&mut self, dice: &mut Dice) {
        let by = dice.pick(&[1, -1]);
        if !self.vars.is_empty() && dice.percent(70) {
            let i = dice.below(self.vars.len());
            let var = &mut self.vars[i];
            let moved =
                [var.value + by, var.value - by].into_iter().find(|&v| var.allowed.contains(v));
            var.value = moved.unwrap_or(var.value);
            return;
        }
        let index = dice.below(self.calls.len());
        let mut call = self.calls[index].clone();
        let mut constants: Vec<_> = call.terms_mut().filter(|term| term.var().is_none()).collect();
        if let Some(term) = constants.len().checked_sub(1).map(|last| dice.below(last + 1)) {
            *constants[term] = Term::Constant(constants[term].value(&[]) + by);
        }
        let x: Vec<_> = self.vars.iter().map(|var| Domain::fixed(var.value)).collect();
        if call.validate(&x, true).is_ok() {
            self.calls[index] = call;
        }
    }
}

/// Where the values of a parameter are drawn.
fn span(parameter: &Parameter, lengths: &Lengths, palette: (i64, i64)) -> (i64, i64) {
    let (least, most) = parameter.allowed(lengths);
    let (lo, hi) = parameter.usual(lengths).unwrap_or(palette);
    let lo = lo.max(least).min(most);
    (lo, hi.max(lo.saturating_add(i64::from(hi < least) * 3)).min(most))
}

fn is_valid(definition: &Shared, values: &Values) -> bool {
    let args = values.0.iter().map(|arg| arg.map(|&value| Term::Constant(value))).collect();
    Call { definition: definition.clone(), args, annotation: None }.validate(&[], true).is_ok()
}

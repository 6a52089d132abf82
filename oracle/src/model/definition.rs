//! The trait behind every constraint: a signature, a test, and a way to draw a solution.

use super::dice::Dice;
use crate::{Arg, Domain, Length, Parameter};
use std::fmt;
use std::ops::{Deref, RangeInclusive};
use std::sync::Arc;

/// A constraint as the checker knows it. The [catalogue](crate::catalogue) is made of these, and
/// [`Constraint::defined`](crate::Constraint::defined) takes yours.
///
/// ```
/// use equipoise_oracle::{Constraint, Definition, Dice, Generator, Length, Parameter, Values};
///
/// /// No two neighbours are more than `gap` apart.
/// struct Smooth([Parameter; 2]);
///
/// impl Definition for Smooth {
///     fn name(&self) -> &str {
///         "smooth"
///     }
///
///     fn signature(&self) -> &[Parameter] {
///         &self.0
///     }
///
///     fn holds(&self, args: &Values) -> bool {
///         args.list(0).windows(2).all(|pair| (pair[0] - pair[1]).abs() <= args.int(1))
///     }
///
///     fn draw(&self, args: &mut Values, dice: &mut Dice<'_>) {
///         let (gap, x) = (args.int(1), args.list_mut(0));
///         (1..x.len()).for_each(|i| x[i] = x[i - 1] + dice.between(-gap, gap));
///     }
/// }
///
/// let x = Parameter::var("x").list(Length::new('n'));
/// let smooth = Constraint::defined(Smooth([x, Parameter::constant("gap").at_least(0)]));
/// let case = Generator::default().case(&smooth, 1, 0);
/// assert_eq!(case.constraint.calls()[0].args.len(), 2);
/// ```
pub trait Definition: Send + Sync {
    /// Its name in cases and reports.
    fn name(&self) -> &str;

    /// Its parameters, in order.
    fn signature(&self) -> &[Parameter];

    /// Whether these values are a solution. They fit the signature. They reach ±10¹², and
    /// ±2·10¹⁸ through a view, so a product needs `i128`.
    fn holds(&self, args: &Values) -> bool;

    /// Turns random values that fit the signature into a solution, keeping the lengths. Cases are
    /// drawn around it. By default a [result](Parameter::result) is computed; otherwise one
    /// variable at a time is tried at a sum, difference, product or quotient of the others.
    fn draw(&self, args: &mut Values, dice: &mut Dice<'_>) {
        repair(self, args, dice);
    }
}

/// The default of [`Definition::draw`].
pub(crate) fn repair<D: Definition + ?Sized>(definition: &D, args: &mut Values, dice: &mut Dice) {
    let mut places = Vec::new();
    for (position, parameter) in definition.signature().iter().enumerate() {
        if let Some(value) = parameter.function.as_ref().and_then(|function| function(args)) {
            args.set_int(position, value);
        } else if parameter.is_var {
            let allowed = parameter.allowed(&Default::default());
            places.extend((0..args.list(position).len()).map(|item| (position, item, allowed)));
        }
    }
    for _ in 0..if places.is_empty() { 0 } else { 24 } {
        if definition.holds(args) {
            return;
        }
        let x: Vec<i64> =
            places.iter().map(|&(position, item, _)| args.list(position)[item]).collect();
        let (i, a, b) = (dice.below(x.len()), dice.pick(&x), dice.pick(&x));
        let rest = x.iter().sum::<i64>() - x[i];
        let (product, quotient) = (a.saturating_mul(b), a.checked_div(b).unwrap_or(0));
        let value = dice.pick(&[a, -a, a + b, a - b, product, quotient, rest, -rest, a + 1, a - 1]);
        let (position, item, (lo, hi)) = places[i];
        args.list_mut(position)[item] = value.clamp(dice.limits.0, dice.limits.1).max(lo).min(hi);
        if !definition.holds(args) {
            args.list_mut(position)[item] = x[i];
        }
    }
}

/// A value for each parameter of a signature, by position. A Boolean is 0 or 1.
///
/// Each method panics if the parameter at that position has another shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Values(pub(crate) Vec<Arg<i64>>);

#[track_caller]
fn misread(position: usize, shape: &str) -> ! {
    panic!("argument {position} of the signature is no {shape}")
}

impl Values {
    /// An integer.
    #[inline]
    pub fn int(&self, position: usize) -> i64 {
        if let Arg::One(value) = self.0[position] { value } else { misread(position, "integer") }
    }

    /// A Boolean.
    #[inline]
    pub fn is_true(&self, position: usize) -> bool {
        self.int(position) == 1
    }

    /// A list. An integer is a list of one.
    #[inline]
    pub fn list(&self, position: usize) -> &[i64] {
        self.0[position].items().unwrap_or_else(|| misread(position, "list"))
    }

    /// The rows of a table.
    pub fn rows(&self, position: usize) -> &[Vec<i64>] {
        if let Arg::Rows(rows) = &self.0[position] { rows } else { misread(position, "table") }
    }

    /// A set.
    pub fn set(&self, position: usize) -> &Domain {
        if let Arg::Set(set) = &self.0[position] { set } else { misread(position, "set") }
    }

    /// Changes an integer or a Boolean.
    pub fn set_int(&mut self, position: usize, value: i64) {
        self.0[position] = Arg::One(value);
    }

    /// A list, to change.
    pub fn list_mut(&mut self, position: usize) -> &mut [i64] {
        self.0[position].items_mut().unwrap_or_else(|| misread(position, "list"))
    }

    /// The rows of a table, to change.
    pub fn rows_mut(&mut self, position: usize) -> &mut [Vec<i64>] {
        if let Arg::Rows(rows) = &mut self.0[position] { rows } else { misread(position, "table") }
    }

    /// Adds a value to a set.
    pub fn insert(&mut self, position: usize, value: i64) {
        self.0[position] = Arg::Set(self.set(position).union(&Domain::fixed(value)));
    }
}

/// A definition that is equal only to itself.
#[derive(Clone)]
pub(crate) struct Shared(pub Arc<dyn Definition>);

impl Deref for Shared {
    type Target = dyn Definition;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl PartialEq for Shared {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Shared {}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A closure on one list of variables.
pub(super) struct Predicate<F> {
    name: String,
    signature: [Parameter; 1],
    holds: F,
}

impl<F> Predicate<F> {
    pub fn new(name: &str, arity: RangeInclusive<usize>, holds: F) -> Self {
        let signature = [Parameter::var("x").list(Length::new('n').or_empty().within(arity))];
        Predicate { name: name.into(), signature, holds }
    }
}

impl<F: Fn(&[i64]) -> bool + Send + Sync> Definition for Predicate<F> {
    fn name(&self) -> &str {
        &self.name
    }

    fn signature(&self) -> &[Parameter] {
        &self.signature
    }

    fn holds(&self, args: &Values) -> bool {
        (self.holds)(args.list(0))
    }
}

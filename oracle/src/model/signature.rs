//! The parameters of a definition: their shapes, types and ranges.

use crate::{Arg, MAX_VALUE, MAX_VARIABLES, Values};
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The length of a list. Lists whose lengths have one name are equally long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    pub(crate) name: char,
    pub(crate) least: usize,
    pub(crate) most: usize,
    shortest_drawn: usize,
}

impl Length {
    /// Any length. Drawn lists have at least one item.
    pub const fn new(name: char) -> Self {
        Length { name, least: 0, most: MAX_VARIABLES, shortest_drawn: 1 }
    }

    /// Empty lists are drawn too.
    #[must_use]
    pub const fn or_empty(self) -> Self {
        self.drawn_from(0)
    }

    pub(crate) const fn drawn_from(self, shortest_drawn: usize) -> Self {
        Length { shortest_drawn, ..self }
    }

    /// Only these lengths make a call.
    #[must_use]
    pub const fn within(self, lengths: RangeInclusive<usize>) -> Self {
        Length { least: *lengths.start(), most: *lengths.end(), ..self }
    }

    /// The shortest list that is drawn, or that shrinking may leave.
    pub(crate) fn shortest(self) -> usize {
        self.least.max(self.shortest_drawn).min(self.most)
    }
}

/// The value of each named length in one call.
#[derive(Clone, Default)]
pub(crate) struct Lengths(pub Vec<(Length, usize)>);

impl Lengths {
    pub fn get(&self, length: Length) -> Option<usize> {
        self.0.iter().find(|(known, _)| known.name == length.name).map(|&(_, value)| value)
    }

    /// Those that the arguments have; for each name, that of its first list.
    pub fn of<T>(signature: &[Parameter], args: &[Arg<T>]) -> Self {
        Lengths(signature.iter().zip(args).flat_map(|(p, arg)| p.lengths_of(arg)).collect())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    One,
    List(Length),
    Rows(Length, Length),
    Set,
}

#[derive(Clone, Copy, Debug)]
enum Range {
    Any,
    /// Other values are allowed, and seldom drawn.
    Usually(i64, i64),
    /// From this value to the length. A variable may stray outside, and the call is then false.
    UpTo(i64, Length),
    /// Exactly the length.
    Equals(Length),
}

type Function = dyn Fn(&Values) -> Option<i64> + Send + Sync;

/// One parameter of a [`Definition`](crate::Definition).
///
/// ```
/// use equipoise_oracle::{Length, Parameter};
///
/// let durations = Parameter::var("duration").list(Length::new('n')).at_least(0);
/// assert_eq!(durations.to_string(), "array[n] of var 0..: duration");
/// ```
#[derive(Clone)]
pub struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) shape: Shape,
    pub(crate) is_var: bool,
    pub(crate) is_boolean: bool,
    pub(crate) is_distinct: bool,
    pub(crate) function: Option<Arc<Function>>,
    /// No other value is part of a solution.
    limits: (i64, i64),
    range: Range,
}

impl Parameter {
    /// An integer variable. A constant may stand for it.
    pub const fn var(name: &'static str) -> Self {
        let (shape, limits, range) = (Shape::One, (i64::MIN, i64::MAX), Range::Any);
        let (is_var, is_boolean, is_distinct) = (true, false, false);
        Parameter { name, shape, is_var, is_boolean, is_distinct, function: None, limits, range }
    }

    /// An integer constant.
    pub fn constant(name: &'static str) -> Self {
        Parameter { is_var: false, ..Parameter::var(name) }
    }

    /// A constant set of integers.
    pub fn set(name: &'static str) -> Self {
        Parameter { shape: Shape::Set, ..Parameter::constant(name) }
    }

    /// An integer variable that the other arguments determine, or `None` where they have no
    /// solution. It is computed and not searched for, so it may have a domain of any width.
    pub fn result(
        name: &'static str,
        function: impl Fn(&Values) -> Option<i64> + Send + Sync + 'static,
    ) -> Self {
        Parameter { function: Some(Arc::new(function)), ..Parameter::var(name) }
    }

    /// A Boolean, which is 0 or 1.
    #[must_use]
    pub fn boolean(self) -> Self {
        Parameter { is_boolean: true, ..self.within(0..=1) }
    }

    /// A list of them.
    #[must_use]
    pub fn list(self, length: Length) -> Self {
        Parameter { shape: Shape::List(length), function: None, ..self }
    }

    /// A table of constants.
    #[must_use]
    pub fn rows(self, rows: Length, columns: Length) -> Self {
        Parameter { shape: Shape::Rows(rows, columns), is_var: false, function: None, ..self }
    }

    /// Only these values are drawn, and no other is part of a solution.
    #[must_use]
    pub fn within(self, values: RangeInclusive<i64>) -> Self {
        Parameter { limits: values.into_inner(), ..self }
    }

    /// Only values from this one on.
    #[must_use]
    pub fn at_least(self, least: i64) -> Self {
        self.within(least..=i64::MAX)
    }

    /// Values are drawn in and next to this range.
    #[must_use]
    pub fn usually(self, values: RangeInclusive<i64>) -> Self {
        Parameter { range: Range::Usually(*values.start(), *values.end()), ..self }
    }

    /// An index of the lists of this length, from 1. A variable's domain may reach outside them.
    #[must_use]
    pub fn index(self, of: Length) -> Self {
        Parameter { range: Range::UpTo(1, of), ..self }
    }

    /// An index, or 0.
    #[must_use]
    pub fn index_or_zero(self, of: Length) -> Self {
        Parameter { range: Range::UpTo(0, of), ..self }
    }

    /// A constant that states this length.
    #[must_use]
    pub fn length(self, of: Length) -> Self {
        Parameter { range: Range::Equals(of), is_var: false, ..self }
    }

    /// A list of constants without a repeat.
    #[must_use]
    pub fn distinct(self) -> Self {
        Parameter { is_distinct: true, is_var: false, ..self }
    }

    /// Its name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// A value as it is written: a Boolean as `true` or `false`.
    pub(crate) fn constant_text(&self, value: i64) -> String {
        if self.is_boolean { (value == 1).to_string() } else { value.to_string() }
    }

    pub(crate) fn without_function(self) -> Self {
        Parameter { function: None, ..self }
    }

    /// The lengths that a list may have.
    pub(crate) fn lengths(&self) -> RangeInclusive<usize> {
        if let Shape::List(length) = self.shape { length.least..=length.most } else { 1..=1 }
    }

    /// The named lengths of its shape.
    pub(crate) fn dimensions(&self) -> Vec<Length> {
        match self.shape {
            Shape::One | Shape::Set => vec![],
            Shape::List(length) => vec![length],
            Shape::Rows(rows, columns) => vec![rows, columns],
        }
    }

    /// Each length that this argument shows; a table shows its width once for each row.
    pub(crate) fn lengths_of<T>(&self, arg: &Arg<T>) -> Vec<(Length, usize)> {
        match (self.shape, arg) {
            (Shape::List(length), Arg::List(items)) => vec![(length, items.len())],
            (Shape::Rows(height, width), Arg::Rows(rows)) => {
                let widths = rows.iter().map(|row| (width, row.len()));
                [(height, rows.len())].into_iter().chain(widths).collect()
            }
            _ => vec![],
        }
    }

    /// The length that it is an index of, or states.
    pub(crate) fn refers_to(&self) -> Option<Length> {
        if let Range::UpTo(_, of) | Range::Equals(of) = self.range { Some(of) } else { None }
    }

    /// The values that it may be given. Those of a variable depend on no length.
    pub(crate) fn allowed(&self, lengths: &Lengths) -> (i64, i64) {
        let (lo, hi) = match self.range {
            Range::UpTo(..) | Range::Equals(_) if !self.is_var => {
                self.usual(lengths).unwrap_or((1, 0))
            }
            _ => self.limits,
        };
        if self.is_var { (lo, hi) } else { (lo.max(-MAX_VALUE), hi.min(MAX_VALUE)) }
    }

    /// Where its values are drawn, if that is not up to the generator.
    pub(crate) fn usual(&self, lengths: &Lengths) -> Option<(i64, i64)> {
        let value = |length| lengths.get(length).unwrap_or(0) as i64;
        match self.range {
            Range::Any => Some(self.limits).filter(|&(lo, hi)| hi.abs_diff(lo) < 100),
            Range::Usually(lo, hi) => Some((lo, hi)),
            Range::UpTo(first, of) => Some((first, value(of))),
            Range::Equals(of) => Some((value(of), value(of))),
        }
    }
}

/// As MiniZinc would declare it, with a letter for each length.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shape {
            Shape::One => {}
            Shape::List(length) => write!(f, "array[{}] of ", length.name)?,
            Shape::Rows(rows, columns) => write!(f, "array[{}, {}] of ", rows.name, columns.name)?,
            Shape::Set => f.write_str("set of ")?,
        }
        f.write_str(if self.is_var { "var " } else { "" })?;
        match self.range {
            _ if self.is_boolean => f.write_str("bool")?,
            Range::Any | Range::Usually(..) => match self.limits {
                (i64::MIN, i64::MAX) => f.write_str("int")?,
                (lo, hi) => crate::Domain::range(lo, hi).fmt(f)?,
            },
            Range::UpTo(first, of) => write!(f, "{first}..{}", of.name)?,
            Range::Equals(of) => write!(f, "{{{}}}", of.name)?,
        }
        write!(f, ": {}", self.name)
    }
}

impl fmt::Debug for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

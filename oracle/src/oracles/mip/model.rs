//! Integer linear models, held exactly.
//!
//! Every column runs from 0, and offsets stay in the constants of expressions, where they cancel.
//! So narrow domains give small numbers however far from zero they lie.

use crate::{Domain, Undecided};
use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

/// The largest coefficient. An engine takes 10⁻⁶ for 0, and so much of this is well short of 1.
const MAX_COEFFICIENT: i128 = 250_000;
/// The most that one term may vary, which keeps rounding errors below an engine's tolerances.
const MAX_TERM: i128 = 10_000_000;

/// A constant plus multiples of columns.
#[derive(Clone, Debug, Default)]
pub(super) struct Linear {
    pub constant: i128,
    pub terms: BTreeMap<usize, i128>,
}

/// An unknown from 0 to `most`.
pub(super) struct Column {
    pub most: i128,
    pub integer: bool,
}

/// Columns, and what must hold of them.
#[derive(Default)]
pub(super) struct Model {
    pub columns: Vec<Column>,
    /// Expressions that must be at least 0.
    pub non_negative: Vec<Linear>,
    /// Expressions that must be 0.
    pub zero: Vec<Linear>,
    /// What the engine should try to make small. It only guides the search.
    pub guide: Option<Linear>,
    /// Whether the bounds of the columns already rule out a row.
    pub impossible: bool,
}

impl Model {
    fn unknown(&mut self, lo: i128, hi: i128, integer: bool) -> Linear {
        let mut unknown = Linear::from(lo);
        if lo < hi {
            unknown.terms.insert(self.columns.len(), 1);
            self.columns.push(Column { most: hi - lo, integer });
        }
        unknown
    }

    /// A new integer from `lo` to `hi`.
    pub fn integer(&mut self, lo: i128, hi: i128) -> Linear {
        self.unknown(lo, hi, true)
    }

    /// The least and the greatest value of an expression.
    pub fn bounds(&self, e: &Linear) -> (i128, i128) {
        let reach = e.terms.iter().map(|(&column, factor)| factor * self.columns[column].most);
        reach.fold((e.constant, e.constant), |(lo, hi), r| (lo + r.min(0), hi + r.max(0)))
    }

    /// Refuses an expression whose numbers are too large to be trusted to floats.
    pub fn check_size(&self, e: &Linear) -> Result<(), Undecided> {
        let small = |(&column, factor): (&usize, &i128)| {
            factor.abs() <= MAX_COEFFICIENT && factor.abs() * self.columns[column].most <= MAX_TERM
        };
        if e.terms.iter().all(small) { Ok(()) } else { Err(Undecided::TooLarge) }
    }

    /// Requires `left <= right`.
    pub fn at_most(&mut self, left: Linear, right: Linear) {
        let slack = right - left;
        let (lo, hi) = self.bounds(&slack);
        self.impossible |= hi < 0;
        if lo < 0 {
            self.non_negative.push(slack);
        }
    }

    /// Requires `left == right`.
    pub fn equal(&mut self, left: Linear, right: Linear) {
        let difference = right - left;
        let (lo, hi) = self.bounds(&difference);
        self.impossible |= lo > 0 || hi < 0;
        if lo < hi {
            self.zero.push(difference);
        }
    }

    /// New 0/1 integers, exactly one of which is 1.
    pub fn one_of(&mut self, count: usize) -> Vec<Linear> {
        let flags: Vec<_> = (0..count).map(|_| self.integer((count == 1).into(), 1)).collect();
        self.equal(flags.iter().cloned().sum(), 1.into());
        flags
    }

    /// `values[k]`, for the one `k` whose flag is 1.
    pub fn chosen(flags: &[Linear], values: impl Iterator<Item = i128> + Clone) -> Linear {
        let base = values.clone().min().unwrap_or(0);
        flags.iter().zip(values).map(|(flag, v)| flag.clone() * (v - base)).sum::<Linear>() + base
    }

    /// A new integer in a domain, which may have holes.
    pub fn member(&mut self, domain: &Domain) -> Linear {
        let value = self.integer(domain.lo().into(), domain.hi().into());
        let runs: Vec<(i128, i128)> = domain.ranges().map(|(a, b)| (a.into(), b.into())).collect();
        let flags = self.one_of(runs.len());
        self.at_most(Model::chosen(&flags, runs.iter().map(|run| run.0)), value.clone());
        self.at_most(value.clone(), Model::chosen(&flags, runs.iter().map(|run| run.1)));
        value
    }

    /// The greatest of some expressions if `exact`, and otherwise anything at least as great.
    /// Declaring it `integer` changes no solution, only what the engine branches on.
    pub fn max(&mut self, mut options: Vec<Linear>, exact: bool, integer: bool) -> Linear {
        let lo = options.iter().map(|e| self.bounds(e).0).max().unwrap_or(0);
        let hi = options.iter().map(|e| self.bounds(e).1).max().unwrap_or(0);
        options.retain(|e| self.bounds(e).1 >= lo);
        if options.len() <= 1 {
            return options.pop().unwrap_or_default();
        }
        let max = self.unknown(lo, hi, integer);
        for e in &options {
            self.at_most(e.clone(), max.clone());
        }
        if exact {
            for (flag, e) in self.one_of(options.len()).into_iter().zip(options) {
                let excess = max.clone() - e;
                let most = self.bounds(&excess).1;
                self.at_most(excess, (-flag + 1) * most);
            }
        }
        max
    }

    /// 1 if the integer `e` is not 0, and 0 if it is.
    pub fn non_zero(&mut self, e: Linear) -> Linear {
        let (lo, hi) = self.bounds(&e);
        if lo > 0 || hi < 0 {
            return 1.into();
        }
        let sign = self.one_of(3);
        self.at_most(Model::chosen(&sign, [lo, 0, 1].into_iter()), e.clone());
        self.at_most(e, Model::chosen(&sign, [-1, 0, hi].into_iter()));
        -sign[1].clone() + 1
    }
}

impl Linear {
    /// Its value when the columns have these values.
    pub fn value(&self, columns: &[i128]) -> i128 {
        self.constant + self.terms.iter().map(|(&i, factor)| factor * columns[i]).sum::<i128>()
    }
}

impl From<i128> for Linear {
    fn from(constant: i128) -> Self {
        Linear { constant, terms: BTreeMap::new() }
    }
}

impl<T: Into<Linear>> Add<T> for Linear {
    type Output = Linear;

    fn add(mut self, other: T) -> Linear {
        let other = other.into();
        self.constant += other.constant;
        for (column, factor) in other.terms {
            *self.terms.entry(column).or_default() += factor;
        }
        self
    }
}

impl Mul<i128> for Linear {
    type Output = Linear;

    fn mul(mut self, by: i128) -> Linear {
        self.constant *= by;
        self.terms.values_mut().for_each(|factor| *factor *= by);
        self
    }
}

impl Neg for Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        self * -1
    }
}

impl<T: Into<Linear>> Sub<T> for Linear {
    type Output = Linear;

    fn sub(self, other: T) -> Linear {
        self.add(-other.into())
    }
}

impl Sum for Linear {
    fn sum<I: Iterator<Item = Linear>>(terms: I) -> Linear {
        terms.fold(Linear::default(), Add::add)
    }
}

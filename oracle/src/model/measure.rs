//! The eight measures, a row each, and how a measure is tied to its cost.

use super::formulas::{
    balance, balance_star, deviation, gini, max_deviation, off_mean, range, spread,
};
use std::fmt;

/// A measure of how unequal `x` is, with n its length and S its sum. An empty `x` measures 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Measure {
    /// Σ |n·xᵢ − S|
    Deviation,
    /// ⌊scale · (n·Σxᵢ² − S²) / n²⌋. The default scale is n².
    Spread,
    /// ⌊scale · Σ_{i<j} |xᵢ − xⱼ| / (n·S)⌋, for xᵢ ≥ 0. The default scale is 10000.
    Gini,
    /// max |n·xᵢ − S|
    MaxDeviation,
    /// How many i have n·xᵢ ≠ S.
    OffMean,
    /// max x − min x
    Range,
    /// Most minus fewest occurrences, over the values used.
    Balance,
    /// Most minus fewest occurrences over the set `over`, which must hold every xᵢ.
    BalanceStar,
    /// No measure, sum or cost: the constraint has a [`Definition`](crate::Definition) of its own.
    Predicate,
}

/// What a measure may take besides `x`.
#[derive(Clone, Copy)]
pub(super) struct Parameters<'a> {
    pub scale: Option<i64>,
    pub over: &'a [i64],
    pub weights: Option<&'a [i64]>,
}

type Formula = fn(&[i64], Parameters<'_>) -> Option<i128>;

struct Row {
    name: &'static str,
    has_sum: bool,
    has_scale: bool,
    is_least_at_levels: bool,
    formula: Formula,
}

impl Measure {
    /// The eight measures that case files can name.
    pub const ALL: &[Measure] = &[
        Measure::Deviation,
        Measure::Spread,
        Measure::Gini,
        Measure::MaxDeviation,
        Measure::OffMean,
        Measure::Range,
        Measure::Balance,
        Measure::BalanceStar,
    ];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        self.row().name
    }

    /// The measure of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Measure> {
        Self::ALL.iter().copied().find(|measure| measure.name().eq_ignore_ascii_case(name))
    }

    /// Whether its constraint has a `sum` variable.
    pub const fn has_sum(self) -> bool {
        self.row().has_sum
    }

    /// Whether its constraint has a `cost` variable.
    pub const fn has_cost(self) -> bool {
        !matches!(self, Measure::Predicate)
    }

    /// Whether it takes a scale.
    pub const fn has_scale(self) -> bool {
        self.row().has_scale
    }

    /// Whether moving a unit from a larger value to a smaller one never raises it, and `Levels`
    /// knows where among the sums it is least. Oracles that rest on that leave any other alone.
    pub(crate) const fn is_least_at_levels(self) -> bool {
        self.row().is_least_at_levels
    }

    /// Whether it is known to stay the same when `x` is shifted or negated.
    pub(crate) const fn survives_motion(self) -> bool {
        use Measure::{Balance, BalanceStar, Deviation, MaxDeviation, OffMean, Range, Spread};
        matches!(self, Deviation | Spread | MaxDeviation | OffMean | Range | Balance | BalanceStar)
    }

    /// The measure of `x`, or `None` if `x` has none.
    #[inline]
    pub(super) fn of(self, x: &[i64], parameters: Parameters<'_>) -> Option<i128> {
        (self.row().formula)(x, parameters)
    }

    const fn row(self) -> Row {
        const fn numeric(name: &'static str, formula: Formula) -> Row {
            Row { name, has_sum: true, has_scale: false, is_least_at_levels: false, formula }
        }
        const fn levelled(name: &'static str, formula: Formula) -> Row {
            Row { is_least_at_levels: true, ..numeric(name, formula) }
        }
        const fn scaled(name: &'static str, formula: Formula) -> Row {
            Row { has_scale: true, ..levelled(name, formula) }
        }
        const fn other(name: &'static str, formula: Formula) -> Row {
            Row { name, has_sum: false, has_scale: false, is_least_at_levels: false, formula }
        }
        match self {
            Measure::Deviation => levelled("deviation", |x, _| Some(deviation(x))),
            Measure::Spread => scaled("spread", |x, p| Some(spread(x, p.scale))),
            Measure::Gini => scaled("gini", |x, p| gini(x, p.scale)),
            Measure::MaxDeviation => levelled("max_deviation", |x, _| Some(max_deviation(x))),
            Measure::OffMean => numeric("off_mean", |x, _| Some(off_mean(x))),
            Measure::Range => levelled("range", |x, _| Some(range(x))),
            Measure::Balance => other("balance", |x, _| Some(balance(x))),
            Measure::BalanceStar => {
                other("balance_star", |x, p| balance_star(x, p.over, p.weights))
            }
            Measure::Predicate => other("predicate", |_, _| None),
        }
    }
}

/// How the measure is tied to the cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// measure ≤ cost
    #[default]
    AtMost,
    /// measure = cost
    Equal,
    /// measure ≥ cost
    AtLeast,
}

impl Relation {
    /// Every relation.
    pub const ALL: &[Relation] = &[Relation::AtMost, Relation::Equal, Relation::AtLeast];

    /// The name in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Relation::AtMost => "at_most",
            Relation::Equal => "equal",
            Relation::AtLeast => "at_least",
        }
    }

    /// The relation of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Relation> {
        Self::ALL.iter().copied().find(|relation| relation.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

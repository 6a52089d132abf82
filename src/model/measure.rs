//! The measures, a row each.

use super::formulas::{self, Formula};
use std::fmt;

/// What sets a measure apart, besides its filters.
struct Row {
    /// `None` in the balance family, whose measure needs more than `x`.
    formula: Option<Formula>,
    /// For so many variables, if the measure has a scale.
    default_scale: Option<fn(i64) -> i64>,
    forbids_negatives: bool,
}

const COUNTED: Row = Row { formula: None, default_scale: None, forbids_negatives: false };

const fn numeric(formula: Formula) -> Row {
    Row { formula: Some(formula), ..COUNTED }
}

const fn scaled(formula: Formula, default_scale: fn(i64) -> i64) -> Row {
    Row { default_scale: Some(default_scale), ..numeric(formula) }
}

macro_rules! measures {
    ($($(#[$doc:meta])* $variant:ident $name:literal $row:expr;)*) => {
        /// A measure of how unequal `x` is. Below, n is its length and S its sum.
        /// The measure of an empty `x` is 0.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Measure {
            $($(#[$doc])* $variant,)*
        }

        impl Measure {
            /// Every measure.
            pub const ALL: &[Measure] = &[$(Measure::$variant),*];

            /// The name in case files.
            pub const fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            const fn row(self) -> &'static Row {
                const ROWS: &[Row] = &[$($row),*];
                &ROWS[self as usize]
            }
        }
    };
}

measures! {
    /// Σ |n·xᵢ − S|
    Deviation "deviation" numeric(formulas::deviation);
    /// ⌊scale · (n·Σxᵢ² − S²) / n²⌋, the variance. The default scale is n².
    Spread "spread" scaled(formulas::spread, |n| (n * n).max(1));
    /// ⌊scale · Σ_{i<j} |xᵢ − xⱼ| / (n·S)⌋ with every xᵢ ≥ 0, and 0 when S is.
    /// The default scale is 10000.
    Gini "gini" Row { forbids_negatives: true, ..scaled(formulas::gini, |_| 10_000) };
    /// max |n·xᵢ − S|
    MaxDeviation "max_deviation" numeric(formulas::max_deviation);
    /// How many i have n·xᵢ ≠ S.
    OffMean "off_mean" numeric(formulas::off_mean);
    /// max x − min x
    Range "range" numeric(formulas::range);
    /// Most minus fewest occurrences, over the values used.
    Balance "balance" COUNTED;
    /// Most minus fewest occurrences, over a given set of values, used or not.
    BalanceStar "balance_star" COUNTED;
}

impl Measure {
    /// The measure of this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Measure> {
        Self::ALL.iter().copied().find(|m| m.name().eq_ignore_ascii_case(name))
    }

    /// Whether it measures the values themselves, and so has a sum, rather than their occurrences.
    pub const fn is_numeric(self) -> bool {
        self.formula().is_some()
    }

    pub(crate) const fn formula(self) -> Option<Formula> {
        self.row().formula
    }

    pub(crate) const fn default_scale(self) -> Option<fn(i64) -> i64> {
        self.row().default_scale
    }

    pub(crate) const fn forbids_negatives(self) -> bool {
        self.row().forbids_negatives
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

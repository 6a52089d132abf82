#![doc = include_str!("../README.md")]

mod answer;
mod case;
mod check;
mod claim;
mod constraint;
mod definition;
mod domain;
mod domains;
mod enumerate;
mod finding;
mod format;
mod generate;
mod levels;
mod literal;
mod mip;
mod oracle;
mod outside;
mod real;
mod report;
mod shave;
#[cfg(feature = "proptest")]
pub mod strategy;
mod subject;
mod usable;

pub use answer::{Answer, Explanation, Status};
pub use case::{Case, Expect, Step};
pub use check::Check;
pub use claim::{Claim, Strength};
pub use constraint::{Constraint, MAX_VALUE, MAX_VARIABLES, Measure, Relation};
pub use domain::Domain;
pub use domains::Domains;
pub use enumerate::Enumerate;
pub use finding::{Finding, Kind, Witness};
pub use format::{ReadError, Reader};
pub use generate::Generator;
pub use levels::Levels;
pub use literal::{Literal, Op, Var};
#[cfg(feature = "highs")]
pub use mip::Highs;
pub use mip::Mip;
pub use oracle::{Budget, Oracle, Undecided};
pub use outside::{Reference, Solver};
pub use report::Report;
pub use shave::Shave;
pub use subject::{Fault, Subject};

/// The built-in oracles.
pub fn oracles() -> &'static [&'static dyn Oracle] {
    &[
        &Enumerate,
        &Shave,
        &Mip,
        #[cfg(feature = "highs")]
        &Highs,
        &Levels,
    ]
}

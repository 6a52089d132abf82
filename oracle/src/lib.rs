//! Slow, independent oracles and a checker for constraint propagators.

mod answer;
mod case;
mod constraint;
mod definition;
mod domain;
mod domains;
mod enumerate;
mod format;
mod literal;
mod mip;
mod oracle;
mod shave;
mod usable;

pub use answer::{Answer, Explanation, Status};
pub use case::{Case, Expect, Step};
pub use constraint::{Constraint, MAX_VALUE, MAX_VARIABLES, Measure, Relation};
pub use domain::Domain;
pub use domains::Domains;
pub use enumerate::Enumerate;
pub use format::{ReadError, Reader};
pub use literal::{Literal, Op, Var};
#[cfg(feature = "highs")]
pub use mip::Highs;
pub use mip::Mip;
pub use oracle::{Budget, Oracle, Undecided};
pub use shave::Shave;

/// The built-in oracles, in the order in which the checker asks them.
pub fn oracles() -> &'static [&'static dyn Oracle] {
    &[
        &Enumerate,
        &Shave,
        &Mip,
        #[cfg(feature = "highs")]
        &Highs,
    ]
}

//! Slow and sure ways to find a solution.

pub(crate) mod backtrack;
mod candidates;
pub(crate) mod enumerate;
pub(crate) mod levels;
pub(crate) mod listing;
mod mip;
mod oracle;
pub(crate) mod rational;
mod shave;

pub(crate) use candidates::representatives;
pub use enumerate::Enumerate;
pub use levels::Levels;
#[cfg(feature = "highs")]
pub use mip::Highs;
pub use mip::Mip;
pub(crate) use oracle::supported_by;
pub use oracle::{Budget, Oracle, Undecided};
pub use shave::Shave;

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

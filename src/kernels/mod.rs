//! The scalar arithmetic of deviation, spread and Gini, which Coq proves right as it is written here.
//!
//! `proofs/check` translates the files that `proofs/translated.txt` lists, so they keep to the small
//! subset of Rust that proofs/README.md describes, and use nothing outside this folder. The loops
//! around them are in `filters/`.

pub(crate) mod arith;
pub(crate) mod cuts;
#[cfg(target_arch = "x86_64")]
pub(crate) mod few;
pub(crate) mod fills;
pub(crate) mod half;
pub(crate) mod interval;
pub(crate) mod level;
pub(crate) mod lifts;
pub(crate) mod limits;
pub(crate) mod search;
pub(crate) mod sides;

//! The propagators of the numeric measures.

mod both;
#[cfg(test)]
pub(crate) mod brute_force;
mod dispersion;
mod filter;
mod linear;
pub(crate) mod measure;
pub(crate) mod minimiser;
mod norms;
pub(crate) mod simd;
mod upper;

pub(crate) use filter::{Filter, Question, claim};

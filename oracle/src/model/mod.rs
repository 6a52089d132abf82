//! What is asked and what is answered: domains, constraints, cases and claims.

pub mod answer;
pub mod call;
pub mod case;
pub mod claim;
pub mod constraint;
pub mod definition;
pub mod dice;
pub mod domain;
pub mod domains;
pub mod formulas;
pub mod literal;
pub mod measure;
pub mod search;
pub mod signature;
pub mod text;
pub(crate) mod wide;

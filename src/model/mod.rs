//! What the propagators speak of: constraints, domains, literals and errors.

pub(crate) mod algorithm;
pub(crate) mod arith;
pub(crate) mod bounds;
pub(crate) mod constraint;
pub(crate) mod domains;
pub(crate) mod error;
pub(crate) mod formulas;
pub(crate) mod lists;
pub(crate) mod literal;
pub(crate) mod measure;
pub(crate) mod sets;
pub(crate) mod store;
pub(crate) mod variables;

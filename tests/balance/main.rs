//! What the balance family promises beyond its claims, to which `tests/suite` holds it.

mod explanations;
mod interface;
mod large;
mod model;
mod paper;
mod weights;
mod wide;

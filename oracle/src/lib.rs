//! Slow, independent oracles and a checker for constraint propagators.

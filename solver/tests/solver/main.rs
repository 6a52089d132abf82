//! The constraints in search, the posting API, and the FlatZinc command.

mod command;
mod posting;
mod puzzle;
mod search;

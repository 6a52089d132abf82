//! The parsers that have no public way in, for the fuzz targets. No part of the interface.

use crate::Case;
use crate::format::compiled::Compiled;
use crate::format::minizinc::Typed;
use crate::subjects::log;

/// The FlatZinc of a case, given what MiniZinc compiled.
pub fn narrowed(compiled: &str, case: &Case) -> Option<String> {
    let typed = [Typed::new(case)?];
    Some(Compiled::read(&typed, compiled)?[0].narrowed(&typed[0])?.text())
}

/// What is kept of a solver's log.
pub fn excerpt(text: &str) -> String {
    _ = (log::gist(text), log::refusal(text));
    log::excerpt(text)
}

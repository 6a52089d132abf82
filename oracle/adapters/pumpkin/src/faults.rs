//! The confirmed faults, kept from hiding others: most are avoided, and the rest recognised.

use crate::{Mode, Row};
use equipoise_oracle::{Finding, Kind, Report};
use pumpkin_core::options::ConflictResolverType::{AllDecision, BoundsExtendedCPIP, ExtendedCPIP};

/// A fault that the adapter avoids, unless a [`Setup`](crate::Setup) exposes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detour {
    /// A sum without terms gets the term 0.
    EmptySum,
    /// Booleans of weight 0 are left out of a sum.
    ZeroWeight,
    /// Tasks of duration 0 are left out of `cumulative`.
    ZeroDuration,
    /// A `cumulative` in which no task uses anything is not posted.
    NoUsage,
    /// Where negative times upset the time-table, all times are shifted until none is.
    NegativeTime,
    /// Where tasks share the explanation of a profile, each is split into tasks of usage 1.
    SharedProfile,
    /// A half-reified `cumulative` gets a fixed last task, so that its time-table is never empty.
    EmptyTimeTable,
    /// Each task of `disjunctive_strict` gets a variable of its own.
    SharedStart,
    /// The inequality of `hypercube_linear` gets other variables than the cube.
    SharedCube,
    /// Predicates that the declared domains decide are left out of a cube.
    DecidedCube,
}

fn is_confirmed(row: &Row, finding: &Finding) -> bool {
    let panics_in = |file| finding.kind == Kind::Crash && finding.to_string().contains(file);
    let can_overflow = ["int_div", "int_lin_"].iter().any(|name| row.name.starts_with(name));
    row.mode == Mode::Large && can_overflow
        || panics_in("shared.rs:56:")
        || match row.setup.learning {
            AllDecision => {
                panics_in("working_nogood.rs:290:") || panics_in("working_nogood.rs:670:")
            }
            ExtendedCPIP | BoundsExtendedCPIP => panics_in("nogood_propagator.rs:838:"),
            _ => false,
        }
}

/// Takes the findings of faults that have no detour out of a row's report, and counts their cases.
pub fn remove_confirmed(row: &Row, report: &mut Report) -> u64 {
    let confirmed = report.findings.extract_if(.., |finding| is_confirmed(row, finding));
    confirmed.map(|finding| finding.count).sum()
}

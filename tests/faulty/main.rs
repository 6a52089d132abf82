//! Faulty propagators, which the kit must catch with its default settings.
//!
//! Each module has one correct propagator and a list of mutations, each a line or two of the kind
//! that papers and solvers really get wrong. The correct one must pass, and every mutant must give
//! a finding of the expected kind, shrunk to a few variables. To see the findings:
//! `cargo test --test faulty -- --show-output`.

/// Declares a module's `Mutation`, with a test for each and one for the unmutated propagator.
/// The module defines `fn check(Mutation) -> Report`.
macro_rules! mutations {
    ($($(#[$doc:meta])* $test:ident: $name:ident => $kind:ident,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum Mutation {
            Unmutated,
            $($(#[$doc])* $name,)*
        }

        #[test]
        fn unmutated_passes() {
            let report = check(Mutation::Unmutated);
            report.assert_clean();
            assert!(10 * report.checked() >= 9 * report.cases && report.fixed > 0, "{report}");
        }

        $(#[test]
        fn $test() {
            crate::assert_caught(&check(Mutation::$name), equipoise_oracle::Kind::$kind);
        })*
    };
}

mod absolute;
mod balance;
mod deviation;
mod gini;
mod incremental;
mod linear;
mod spread;
mod store;

use equipoise_oracle::{Kind, Report};

const MOST_VARIABLES: usize = 5;

#[track_caller]
fn assert_caught(report: &Report, kind: Kind) {
    let of_kind = report.findings.iter().filter(|finding| finding.kind == kind);
    let Some(smallest) = of_kind.min_by_key(|finding| finding.case.domains.x.len()) else {
        panic!("no finding of kind {kind:?}:\n{report}");
    };
    println!("{smallest}");
    let variables = smallest.case.domains.x.len();
    assert!(variables <= MOST_VARIABLES, "shrunk only to {variables} variables");
}

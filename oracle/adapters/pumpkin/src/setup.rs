//! The options of Pumpkin that change how it propagates, explains or learns.

use crate::Detour;
use pumpkin_core::options::{ConflictResolverType, SolverOptions};
use pumpkin_propagators::cumulative::options::{CumulativeOptions, CumulativePropagationMethod};
use pumpkin_propagators::cumulative::time_table::CumulativeExplanationType;
use std::fmt;

/// One choice of options. The default is that of Pumpkin's library.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setup {
    /// For each `cumulative`.
    pub cumulative: CumulativeOptions,
    /// How conflicts are analysed. The two CPIP kinds also propagate clauses in another way.
    pub learning: ConflictResolverType,
    /// Whether learned clauses are minimised recursively, in place of iteratively.
    pub is_recursive: bool,
    /// A confirmed fault that is not to be avoided.
    pub exposed: Option<Detour>,
}

impl Setup {
    /// The 144 combinations of the options of `cumulative`.
    pub fn of_cumulative() -> Vec<Setup> {
        use CumulativeExplanationType::{BigStep, Naive, Pointwise};
        use CumulativePropagationMethod as Method;
        let methods = [
            Method::TimeTablePerPoint,
            Method::TimeTablePerPointIncremental,
            Method::TimeTablePerPointIncrementalSynchronised,
            Method::TimeTableOverInterval,
            Method::TimeTableOverIntervalIncremental,
            Method::TimeTableOverIntervalIncrementalSynchronised,
        ];
        let mut setups = Vec::new();
        for method in methods {
            for explanation in [Naive, BigStep, Pointwise] {
                for flags in 0..8 {
                    let [holes, sequence, incremental] = [1, 2, 4].map(|bit| flags & bit != 0);
                    let cumulative =
                        CumulativeOptions::new(holes, explanation, sequence, method, incremental);
                    setups.push(Setup { cumulative, ..Setup::default() });
                }
            }
        }
        setups
    }

    /// Unit propagation of clauses, and extended propagation.
    pub fn of_clauses() -> Vec<Setup> {
        let kinds = [ConflictResolverType::OneUIP, ConflictResolverType::ExtendedCPIP];
        kinds.map(|learning| Setup { learning, ..Setup::default() }).into()
    }

    /// Each way to analyse a conflict.
    pub fn of_search() -> Vec<Setup> {
        use ConflictResolverType as Type;
        let setup = |learning, is_recursive| Setup { learning, is_recursive, ..Setup::default() };
        let kinds = [Type::OneUIP, Type::AllDecision, Type::ExtendedCPIP, Type::BoundsExtendedCPIP];
        let learning = kinds.into_iter().flat_map(|kind| [setup(kind, false), setup(kind, true)]);
        learning.chain([setup(Type::NoLearning, false)]).collect()
    }

    /// A time-table over intervals takes −1 for no time. One per point sorts negative times last,
    /// which matters to a sequence of profiles.
    pub(crate) fn minds_negative_times(self) -> bool {
        format!("{:?}", self.cumulative.propagation_method).contains("OverInterval")
            || self.cumulative.propagator_options.generate_sequence
    }

    /// Whether a profile of the time-table is explained once for all the tasks that it moves.
    pub(crate) fn shares_explanations(self) -> bool {
        let options = self.cumulative.propagator_options;
        !options.generate_sequence
            && !matches!(options.explanation_type, CumulativeExplanationType::Pointwise)
    }

    pub(crate) fn solver_options(self) -> SolverOptions {
        SolverOptions { analysis_mode: self.learning, memory_preallocated: 0, ..Default::default() }
    }
}

/// Pumpkin's names for the options, such as `OneUIP TimeTablePerPoint Naive holes`.
impl fmt::Display for Setup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (method, options) =
            (self.cumulative.propagation_method, self.cumulative.propagator_options);
        write!(f, "{:?} {method:?} {:?}", self.learning, options.explanation_type)?;
        let flags = [
            (self.is_recursive, "recursive"),
            (options.allow_holes_in_domain, "holes"),
            (options.generate_sequence, "sequence"),
            (options.incremental_backtracking, "backtracking"),
        ];
        flags.iter().filter(|flag| flag.0).try_for_each(|(_, name)| write!(f, " {name}"))
    }
}

//! Turning a Huub model into a solver, with the options that the propagators need.

use huub::lower::{Lowerer, LoweringError, LoweringMap};
use huub::model::Model;
use huub::solver::Solver;

/// Lowers a model as [`Model::lower`] does, and always with `reason_eager(true)`.
///
/// Huub 100.1 turns that option of CaDiCaL off by default. Conflict analysis then runs off the start
/// of the trail when every reason that it asks for turns out to hold at the root, which is a failed
/// assertion in a debug build and unchecked in a release build. With the option on, explanations are
/// still built only for the prunings that led to a conflict.
///
/// ```
/// use equipoise_solver::Lowering;
/// use equipoise_solver::huub::{model::Model, solver::Status};
///
/// let mut model = Model::default();
/// let x = model.new_int_decision(3..=9);
/// let (mut solver, map) = Lowering::new().restart(true).to_solver(&mut model)?;
/// let x = map.get(&mut solver, x);
/// assert_eq!(solver.solve().maximize(x), (Status::Complete, Some(9)));
/// # Ok::<(), equipoise_solver::huub::lower::LoweringError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "nothing is lowered until `to_solver` is called"]
pub struct Lowering {
    restart: bool,
    int_eager_limit: usize,
}

impl Default for Lowering {
    fn default() -> Self {
        Lowering {
            restart: Lowerer::DEFAULT_RESTART,
            int_eager_limit: Lowerer::DEFAULT_INT_EAGER_LIMIT,
        }
    }
}

impl Lowering {
    /// With Huub's defaults for the other options.
    pub fn new() -> Self {
        Lowering::default()
    }

    /// Whether the search restarts. By default it does not.
    pub fn restart(self, restart: bool) -> Self {
        Lowering { restart, ..self }
    }

    /// Up to how many values a variable has its bound literals from the start. By default 255.
    pub fn int_eager_limit(self, int_eager_limit: usize) -> Self {
        Lowering { int_eager_limit, ..self }
    }

    /// The solver, and the map from the model's variables to its own. An error means that the model
    /// has no solution.
    pub fn to_solver(self, model: &mut Model) -> Result<(Solver, LoweringMap), LoweringError> {
        let lowerer = model.lower().reason_eager(true);
        lowerer.restart(self.restart).int_eager_limit(self.int_eager_limit).to_solver()
    }
}

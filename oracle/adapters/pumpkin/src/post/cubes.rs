//! Conjunctions of predicates, and the linear inequality that one implies.

use crate::Detour;
use crate::model::{Model, constant, constants};
use equipoise_oracle::Arg;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::predicate;
use pumpkin_core::predicates::Predicate;
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::propagation::ReadDomains;
use pumpkin_core::propagators::hypercube_linear::{
    Hypercube, HypercubeLinearConstructor, LinearInequality,
};
use std::num::NonZero;

impl Model {
    /// The predicates that open the arguments of `nogood` and `hypercube_linear`.
    pub(super) fn cube(&mut self, args: &[Arg]) -> Option<Vec<Predicate>> {
        let x = self.views(&args[0])?;
        let (indices, ops) = (constants(&args[1])?, constants(&args[2])?);
        let predicate = |((index, op), value): ((i32, i32), i32)| {
            let x = x[index as usize - 1];
            match op {
                0 => predicate![x >= value],
                1 => predicate![x <= value],
                2 => predicate![x == value],
                _ => predicate![x != value],
            }
        };
        Some(indices.into_iter().zip(ops).zip(constants(&args[3])?).map(predicate).collect())
    }

    /// An empty cube and an inequality that always holds cannot be built, and constrain nothing.
    pub(super) fn hypercube_linear(
        &mut self,
        args: &[Arg],
        constraint_tag: ConstraintTag,
    ) -> Option<()> {
        let mut x: Vec<_> =
            args[0].items()?.iter().map(|&x| self.plain(x)).collect::<Option<_>>()?;
        if self.takes(Detour::SharedCube) {
            x.iter_mut().for_each(|x| *x = self.copy((*x).into()));
        }
        // Each term must fit 32 bits, as in any other sum.
        self.sum(&args[4], &args[0])?;
        let terms = constants(&args[4])?.into_iter().zip(x);
        let terms = terms.filter_map(|(weight, x)| Some((NonZero::new(weight)?, x)));
        let linear = LinearInequality::new(terms, constant(&args[5])?);
        let (Ok(mut hypercube), Some(linear)) = (Hypercube::new(self.cube(args)?), linear) else {
            return Some(());
        };
        if self.takes(Detour::DecidedCube) {
            let root = self.solver.get_solution_reference();
            if hypercube.iter_predicates().any(|p| root.evaluate_predicate(p) == Some(false)) {
                return Some(());
            }
            let open =
                hypercube.iter_predicates().filter(|&p| root.evaluate_predicate(p).is_none());
            hypercube = Hypercube::new(open).ok()?;
        }
        HypercubeLinearConstructor { hypercube, linear, constraint_tag }.post(&mut self.solver);
        Some(())
    }
}

//! The algorithms. The registry says which of them serves a constraint.

pub(crate) mod at_least;
pub(crate) mod balance;
pub(crate) mod dispersion;
pub(crate) mod equal;
#[cfg(target_arch = "x86_64")]
mod few;
pub(crate) mod numeric;
pub(crate) mod off_mean;
pub mod paths;
pub(crate) mod published;
mod simd;
mod sort;
pub(crate) mod window;

use crate::model::store::Store;
use crate::{Bounds, Claim, Literal};
use simd::Survey;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// An algorithm for one constraint on a numeric measure, with its buffers. It is given valid bounds
/// of at least one variable.
pub(crate) trait Filter:
    Duplicate + Debug + Send + Sync + UnwindSafe + RefUnwindSafe
{
    fn claim(&self) -> Claim;

    /// Whether [`narrow`](Self::narrow) would use the survey's [best level](Survey::best).
    fn wants_best_level(&self, _fixed_sum: bool) -> bool {
        false
    }

    /// Narrows `store`, of which `survey` tells. False is a failure.
    fn narrow(&mut self, store: &mut Store, survey: &Survey) -> bool;

    /// Fills the empty `premises`, and returns whether the conclusion follows. `trial` is scratch
    /// space.
    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool;
}

/// Why does `conclusion` follow from `before`?
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub before: Bounds<'a>,
    pub survey: &'a Survey,
    /// A bound that is not yet true of `before`, or `None` for a failure.
    pub conclusion: Option<Literal>,
}

/// What a filter narrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The cost, and the sum by what `x` can add up to.
    Cost,
    All,
}

/// `Clone` for a boxed filter.
pub(crate) trait Duplicate {
    fn duplicate(&self) -> Box<dyn Filter>;
}

impl<F: Filter + Clone + 'static> Duplicate for F {
    fn duplicate(&self) -> Box<dyn Filter> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Filter> {
    fn clone(&self) -> Self {
        (**self).duplicate()
    }
}

//! The propagators under the checker of [`equipoise_oracle`]: on their own as [`Ours`], or in any
//! solver that implements [`Embedding`]. `docs/library.md` shows a whole one.
//!
//! With this module, our variables, literals, strengths and constraints convert to the oracles' by
//! [`From`], and the oracles' domains are [`Variables`](crate::Variables).

mod convert;
mod embedding;
mod ours;
mod symmetry;

pub use embedding::{Embedded, Embedding, check};
pub use equipoise_oracle as oracle;
pub use ours::Ours;

use crate::{Algorithm, Strength};
use oracle::{Case, Claim};

/// What [`Ours`] promises on this case when it explains.
pub fn claim(algorithm: Algorithm, case: &Case) -> Claim {
    unexplained_claim(algorithm, case).explained()
}

/// What a solver can promise on this case, if it runs `algorithm` to its fixpoint.
fn unexplained_claim(algorithm: Algorithm, case: &Case) -> Claim {
    let propagator = convert::propagator(algorithm, case).ok().flatten();
    let strength = propagator.map_or(Strength::Sound, |it| it.strength(&case.domains));
    let claim = Claim::new(strength.into()).exact_when_fixed();
    if matches!(strength, Strength::Bounds | Strength::Domain) { claim.idempotent() } else { claim }
}

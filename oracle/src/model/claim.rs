//! What a propagator promises beyond being sound.

use std::fmt;
use std::str::FromStr;

/// How much a propagator prunes. A support is a solution in which the variable has the value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strength {
    /// It keeps every solution, and fails on a fixed `x` that is none.
    #[default]
    Sound,
    /// The cost's lower bound is at least the least measure within the bounds. Under `at_least`,
    /// its upper bound is at most the greatest.
    Cost,
    /// Bounds(R): every bound has a real support within the bounds. This is decided for a fixed
    /// sum under `at_most`, for the numeric measures other than `off_mean`.
    BoundsR,
    /// Bounds(Z): every bound has an integer support within the bounds.
    Bounds,
    /// Bounds(D): every bound has a support within the domains.
    BoundsD,
    /// Every value has an integer support within the bounds.
    Range,
    /// Every value has a support within the domains.
    Domain,
}

const STRENGTHS: [Strength; 7] = [
    Strength::Sound,
    Strength::Cost,
    Strength::BoundsR,
    Strength::Bounds,
    Strength::BoundsD,
    Strength::Range,
    Strength::Domain,
];

impl Strength {
    /// The name that `--claim` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Strength::Sound => "sound",
            Strength::Cost => "cost",
            Strength::BoundsR => "bounds_r",
            Strength::Bounds => "bounds",
            Strength::BoundsD => "bounds_d",
            Strength::Range => "range",
            Strength::Domain => "domain",
        }
    }
}

/// A strength, and any further promises.
///
/// ```
/// use equipoise_oracle::{Claim, Strength};
///
/// assert_eq!("bounds,explained".parse(), Ok(Claim::new(Strength::Bounds).explained()));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    pub(crate) strength: Strength,
    pub(crate) exact_when_fixed: bool,
    pub(crate) explained: bool,
    pub(crate) idempotent: bool,
    pub(crate) monotonic: bool,
    pub(crate) symmetric: bool,
}

impl Claim {
    /// This strength, and nothing more.
    pub fn new(strength: Strength) -> Self {
        Claim { strength, ..Claim::default() }
    }

    /// Once `x` is fixed, the sum and the cost keep supported bounds only.
    #[must_use]
    pub const fn exact_when_fixed(self) -> Self {
        Claim { exact_when_fixed: true, ..self }
    }

    /// Every change and every failure is explained. Explanations that are given are checked anyway.
    #[must_use]
    pub const fn explained(self) -> Self {
        Claim { explained: true, ..self }
    }

    /// Propagating an answer again changes nothing.
    #[must_use]
    pub const fn idempotent(self) -> Self {
        Claim { idempotent: true, ..self }
    }

    /// Narrower domains never give a wider answer.
    #[must_use]
    pub const fn monotonic(self) -> Self {
        Claim { monotonic: true, ..self }
    }

    /// Permuting, shifting or negating a case does the same to its answer, where the constraint
    /// allows it. A predicate is only permuted.
    #[must_use]
    pub const fn symmetric(self) -> Self {
        Claim { symmetric: true, ..self }
    }

    fn promises(&mut self) -> [(&'static str, &mut bool); 5] {
        [
            ("exact_when_fixed", &mut self.exact_when_fixed),
            ("explained", &mut self.explained),
            ("idempotent", &mut self.idempotent),
            ("monotonic", &mut self.monotonic),
            ("symmetric", &mut self.symmetric),
        ]
    }
}

impl From<Strength> for Claim {
    fn from(strength: Strength) -> Self {
        Claim::new(strength)
    }
}

/// Names with commas between them, of which at most one is a strength.
impl FromStr for Claim {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut claim, mut strength) = (Claim::default(), None);
        for word in text.split(',') {
            let name = word.trim().to_ascii_lowercase().replace(['-', '('], "_").replace(')', "");
            let name = if name == "bounds_z" { "bounds" } else { &name };
            if let Some(named) = STRENGTHS.into_iter().find(|strength| strength.name() == name) {
                if let Some(earlier) = strength.replace(named) {
                    return Err(format!("{earlier} and {named} are both strengths: choose one"));
                }
            } else if let Some((_, promise)) = claim.promises().into_iter().find(|p| p.0 == name) {
                *promise = true;
            } else {
                let strengths = STRENGTHS.map(Strength::name).join(", ");
                let promises = claim.promises().map(|(name, _)| name).join(", ");
                return Err(format!(
                    "unknown claim `{word}`: give one of {strengths}, and any of {promises}"
                ));
            }
        }
        Ok(Claim { strength: strength.unwrap_or_default(), ..claim })
    }
}

impl fmt::Display for Strength {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.strength.name())?;
        let mut claim = *self;
        claim.promises().iter().filter(|p| *p.1).try_for_each(|(name, _)| write!(f, ",{name}"))
    }
}

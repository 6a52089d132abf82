//! A domain for each variable of a constraint.

use crate::{Domain, Literal, Var};
use std::fmt;
use std::ops::{Index, IndexMut};

/// The domains of `x`, `sum` and `cost`. A variable that the constraint lacks is [`Domain::ANY`].
///
/// ```
/// use equipoise_oracle::{Domains, Var};
///
/// let mut domains = Domains::new([0..=4, 2..=3]).with_sum(5);
/// domains.apply(Var::X(0).at_least(2));
/// assert_eq!(domains.to_string(), "x = [2..4, 2..3], sum = 5");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Domains {
    /// The variables that are measured.
    pub x: Vec<Domain>,
    /// Their sum.
    pub sum: Domain,
    /// The variable that the measure is tied to.
    pub cost: Domain,
}

impl Domains {
    /// These domains for `x`, with the sum and the cost unbounded.
    pub fn new<D: Into<Domain>>(x: impl IntoIterator<Item = D>) -> Self {
        Domains { x: x.into_iter().map(Into::into).collect(), sum: Domain::ANY, cost: Domain::ANY }
    }

    /// The same with another domain for the sum.
    #[must_use]
    pub fn with_sum(self, sum: impl Into<Domain>) -> Self {
        Domains { sum: sum.into(), ..self }
    }

    /// The same with another domain for the cost.
    #[must_use]
    pub fn with_cost(self, cost: impl Into<Domain>) -> Self {
        Domains { cost: cost.into(), ..self }
    }

    /// A copy in which `var` has another domain.
    #[must_use]
    pub fn with(&self, var: Var, domain: Domain) -> Self {
        let mut copy = self.clone();
        copy[var] = domain;
        copy
    }

    /// Every domain: those of `x`, then the sum's and the cost's.
    pub fn iter(&self) -> impl Iterator<Item = (Var, &Domain)> {
        let x = self.x.iter().enumerate().map(|(i, domain)| (Var::X(i), domain));
        x.chain([(Var::Sum, &self.sum), (Var::Cost, &self.cost)])
    }

    /// A copy with each domain replaced.
    #[must_use]
    pub fn map(&self, mut new: impl FnMut(Var, &Domain) -> Domain) -> Self {
        let x = self.x.iter().enumerate().map(|(i, domain)| new(Var::X(i), domain)).collect();
        Domains { x, sum: new(Var::Sum, &self.sum), cost: new(Var::Cost, &self.cost) }
    }

    /// Whether some variable has no value.
    pub fn any_empty(&self) -> bool {
        self.x.iter().any(Domain::is_empty) || self.sum.is_empty() || self.cost.is_empty()
    }

    /// Whether some domain has a hole.
    pub fn has_holes(&self) -> bool {
        self.x.iter().any(Domain::has_holes) || self.sum.has_holes() || self.cost.has_holes()
    }

    /// Removes the values of which `literal` is false.
    #[inline]
    pub fn apply(&mut self, literal: Literal) {
        self[literal.var] = literal.keep(&self[literal.var]);
    }

    /// Whether `literal` is true of every value of its variable.
    #[inline]
    pub fn entails(&self, literal: Literal) -> bool {
        literal.is_true_of(&self[literal.var])
    }
}

impl Index<Var> for Domains {
    type Output = Domain;

    #[inline]
    fn index(&self, var: Var) -> &Domain {
        match var {
            Var::X(i) => &self.x[i],
            Var::Sum => &self.sum,
            Var::Cost => &self.cost,
        }
    }
}

impl IndexMut<Var> for Domains {
    #[inline]
    fn index_mut(&mut self, var: Var) -> &mut Domain {
        match var {
            Var::X(i) => &mut self.x[i],
            Var::Sum => &mut self.sum,
            Var::Cost => &mut self.cost,
        }
    }
}

impl fmt::Display for Domains {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x = {:?}", self.x)?;
        for var in [Var::Sum, Var::Cost] {
            if self[var] != Domain::ANY {
                write!(f, ", {var} = {}", self[var])?;
            }
        }
        Ok(())
    }
}

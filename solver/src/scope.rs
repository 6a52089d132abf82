//! One constraint's variables.

use equipoise::{Interval, Var, Variables};

/// The variables of one constraint, as a Huub model or solver knows them.
#[derive(Clone, Debug)]
pub(crate) struct Scope<V> {
    pub x: Vec<V>,
    /// The constant 0 for the balance family.
    pub sum: V,
    pub cost: V,
}

impl<V: Copy> Scope<V> {
    pub fn get(&self, var: Var) -> V {
        match var {
            Var::X(index) => self.x[index],
            Var::Sum => self.sum,
            Var::Cost => self.cost,
        }
    }

    pub fn all(&self) -> impl Iterator<Item = V> {
        self.x.iter().copied().chain([self.sum, self.cost])
    }

    pub fn map<W>(&self, mut f: impl FnMut(V) -> W) -> Scope<W> {
        Scope { x: self.x.iter().map(|&v| f(v)).collect(), sum: f(self.sum), cost: f(self.cost) }
    }

    /// The variables as a propagator reads them, by their bounds alone.
    pub fn by_bounds<F: Fn(V) -> (i64, i64)>(&self, bounds: F) -> ByBounds<'_, V, F> {
        ByBounds { scope: self, bounds }
    }
}

pub(crate) struct ByBounds<'a, V, F> {
    scope: &'a Scope<V>,
    bounds: F,
}

impl<V: Copy, F: Fn(V) -> (i64, i64)> Variables for ByBounds<'_, V, F> {
    fn count(&self) -> usize {
        self.scope.x.len()
    }

    fn bounds(&self, var: Var) -> Interval {
        let (lo, hi) = (self.bounds)(self.scope.get(var));
        Interval::new(lo, hi)
    }
}

//! A copy of the domains of one constraint's variables.

use equipoise::{Bounds, Interval, Literal, Op, Var};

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
}

/// Bounds, and values removed from between them.
#[derive(Clone, Debug)]
pub(crate) struct Store {
    pub lo: Vec<i64>,
    pub hi: Vec<i64>,
    pub sum: Interval,
    pub cost: Interval,
    /// Sorted.
    pub holes: Vec<(Var, i64)>,
}

impl Default for Store {
    fn default() -> Self {
        Store { lo: vec![], hi: vec![], sum: Interval::ANY, cost: Interval::ANY, holes: vec![] }
    }
}

impl Store {
    /// Copies the bounds of `scope`, and forgets all holes.
    pub fn read<V: Copy>(&mut self, scope: &Scope<V>, bounds: impl Fn(V) -> (i64, i64)) {
        self.lo.clear();
        self.hi.clear();
        self.holes.clear();
        for (lo, hi) in scope.x.iter().map(|&v| bounds(v)) {
            self.lo.push(lo);
            self.hi.push(hi);
        }
        [self.sum, self.cost] =
            [scope.sum, scope.cost].map(bounds).map(|(lo, hi)| Interval::new(lo, hi));
    }

    pub fn bounds(&self) -> Bounds<'_> {
        Bounds::new(&self.lo, &self.hi)
            .with_sum(self.sum.lo, self.sum.hi)
            .with_cost(self.cost.lo, self.cost.hi)
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.lo.len()).map(Var::X).chain([Var::Sum, Var::Cost])
    }

    pub fn get(&self, var: Var) -> Interval {
        match var {
            Var::X(index) => Interval::new(self.lo[index], self.hi[index]),
            Var::Sum => self.sum,
            Var::Cost => self.cost,
        }
    }

    pub fn holes_of(&self, var: Var) -> impl Iterator<Item = i64> {
        let first = self.holes.partition_point(|&(v, _)| v < var);
        self.holes[first..].iter().take_while(move |&&(v, _)| v == var).map(|&(_, value)| value)
    }

    /// Literals that say all that is stored.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let bounds = self.vars().flat_map(|var| {
            let Interval { lo, hi } = self.get(var);
            [var.at_least(lo), var.at_most(hi)]
        });
        bounds.chain(self.holes.iter().map(|&(var, value)| var.differs_from(value)))
    }

    pub fn entails(&self, Literal { var, op, value }: Literal) -> bool {
        let Interval { lo, hi } = self.get(var);
        match op {
            Op::Le => hi <= value,
            Op::Ge => lo >= value,
            Op::Eq => lo == value && hi == value,
            Op::Ne => value < lo || value > hi || self.holes.binary_search(&(var, value)).is_ok(),
        }
    }

    /// Makes `literal` true. False if that empties its variable.
    pub fn assume(&mut self, Literal { var, op, value }: Literal) -> bool {
        let Interval { mut lo, mut hi } = self.get(var);
        match op {
            Op::Le => hi = hi.min(value),
            Op::Ge => lo = lo.max(value),
            Op::Eq => (lo, hi) = (lo.max(value), hi.min(value)),
            Op::Ne => {
                if let Err(place) = self.holes.binary_search(&(var, value)) {
                    self.holes.insert(place, (var, value));
                }
            }
        }
        let is_hole = |value| self.holes.binary_search(&(var, value)).is_ok();
        while lo < hi && is_hole(lo) {
            lo += 1;
        }
        while lo < hi && is_hole(hi) {
            hi -= 1;
        }
        if lo > hi || is_hole(lo) {
            return false;
        }
        match var {
            Var::X(index) => (self.lo[index], self.hi[index]) = (lo, hi),
            Var::Sum => self.sum = Interval::new(lo, hi),
            Var::Cost => self.cost = Interval::new(lo, hi),
        }
        true
    }
}

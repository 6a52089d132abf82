//! Domains that record why they shrink, and the parts that several propagators need.

use equipoise_oracle::{Answer, Case, Domains, Explanation, Literal, Var};

pub struct Failed;
pub type Outcome = Result<(), Failed>;

pub struct Store {
    pub domains: Domains,
    pub explanations: Vec<Explanation>,
}

impl Store {
    pub fn new(case: &Case) -> Self {
        Store { domains: case.domains.clone(), explanations: Vec::new() }
    }

    /// Repeats `round` until it changes nothing.
    pub fn fixpoint(case: &Case, round: impl Fn(&mut Store) -> Outcome) -> Answer {
        let mut store = Store::new(case);
        loop {
            let changes = store.explanations.len();
            let outcome = round(&mut store);
            if outcome.is_err() || store.explanations.len() == changes {
                return store.answer(outcome);
            }
        }
    }

    pub fn answer(self, outcome: Outcome) -> Answer {
        Answer::from(outcome.ok().map(|()| self.domains)).with_explanations(self.explanations)
    }

    pub fn n(&self) -> usize {
        self.domains.x.len()
    }

    pub fn x(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.n()).map(Var::X)
    }

    pub fn lo(&self, var: Var) -> i128 {
        self.domains[var].lo().into()
    }

    pub fn hi(&self, var: Var) -> i128 {
        self.domains[var].hi().into()
    }

    pub fn lower(&self, var: Var) -> Literal {
        var.at_least(self.domains[var].lo())
    }

    pub fn upper(&self, var: Var) -> Literal {
        var.at_most(self.domains[var].hi())
    }

    /// The bounds of `x`.
    pub fn hull(&self) -> Vec<(i128, i128)> {
        self.x().map(|var| (self.lo(var), self.hi(var))).collect()
    }

    /// The values of `x`, if it is fixed.
    pub fn values(&self) -> Option<Vec<i128>> {
        self.hull().into_iter().map(|(lo, hi)| (lo == hi).then_some(lo)).collect()
    }

    /// Both bounds of each of `vars`.
    pub fn bounds(&self, vars: impl Iterator<Item = Var>) -> Vec<Literal> {
        vars.flat_map(|var| [self.lower(var), self.upper(var)]).collect()
    }

    pub fn fail(&mut self, because: Vec<Literal>) -> Outcome {
        self.explanations.push(Explanation { because, then: None });
        Err(Failed)
    }

    pub fn at_least(&mut self, var: Var, value: i128, mut because: Vec<Literal>) -> Outcome {
        if value > self.hi(var) {
            because.push(self.upper(var));
            return self.fail(because);
        }
        if value > self.lo(var) {
            self.set(var.at_least(value as i64), because);
        }
        Ok(())
    }

    pub fn at_most(&mut self, var: Var, value: i128, mut because: Vec<Literal>) -> Outcome {
        if value < self.lo(var) {
            because.push(self.lower(var));
            return self.fail(because);
        }
        if value < self.hi(var) {
            self.set(var.at_most(value as i64), because);
        }
        Ok(())
    }

    fn set(&mut self, literal: Literal, because: Vec<Literal>) {
        self.domains.apply(literal);
        self.explanations.push(Explanation { because, then: Some(literal) });
    }

    /// Keeps the sum between the sums of the bounds of `x`.
    pub fn bound_sum(&mut self) -> Outcome {
        let (least, most) = self.hull().iter().fold((0, 0), |(l, m), (lo, hi)| (l + lo, m + hi));
        self.at_least(Var::Sum, least, self.x().map(|var| self.lower(var)).collect())?;
        self.at_most(Var::Sum, most, self.x().map(|var| self.upper(var)).collect())
    }
}

/// The least value in `lo..=hi` at which `holds`, which is false and then true; `hi` if none.
pub fn first(mut lo: i128, mut hi: i128, holds: impl Fn(i128) -> bool) -> i128 {
    while lo < hi {
        let middle = (lo + hi).div_euclid(2);
        if holds(middle) { hi = middle } else { lo = middle + 1 }
    }
    lo
}

/// The same answer from a solver that does not learn.
pub fn unexplained(answer: Answer) -> Answer {
    answer.with_explanations(Vec::new())
}

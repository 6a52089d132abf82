use equipoise_oracle::{Answer, Case, Check, Constraint, Fault, Report, Subject, Var};

/// `x0 < x1`, which stops running once it is sure to hold.
#[derive(Default)]
struct Less {
    entailed: bool,
    trail: Vec<bool>,
}

impl Subject for Less {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        *self = Less::default();
        self.narrow(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        let mut domains = case.domains.clone();
        if !self.entailed {
            domains.apply(Var::X(0).at_most(case.domains.x[1].hi() - 1));
            domains.apply(Var::X(1).at_least(case.domains.x[0].lo() + 1));
            self.entailed = domains.x[0].hi() < domains.x[1].lo();
        }
        Ok(Answer::narrowed(domains))
    }

    fn push(&mut self) {
        self.trail.push(self.entailed);
    }

    fn pop(&mut self) {
        self.entailed = self.trail.pop().expect("a push came first");
    }
}

pub fn check() -> Report {
    Check::new(Constraint::predicate("less", 2..=2, |x| x[0] < x[1])).run_with(Less::default)
}

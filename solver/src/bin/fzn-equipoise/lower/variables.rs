//! Creating Huub's variables, and choosing which of their literals exist from the start.
//!
//! Two faults shape this. Where literals are made during search, Huub leaves a bound next to a hole
//! out of its explanations, so such a variable gets no holes: clauses exclude them instead. And Huub
//! forgets what a literal of that kind means if a listed variable is created after it, so all
//! variables come first.

use super::halving::Halving;
use super::{BEYOND, Lowered};
use crate::flat::{Domain, Kind, LIMIT, Model, Term, When};
use huub::actions::PostingActions;
use huub::solver::{LiteralStrategy, View};

/// A variable with at most so many values has its bound literals from the start.
pub const MAX_LISTED: u128 = 255;

impl Lowered {
    /// Says of each constraint whether it only defines a Boolean, which is then a literal of another
    /// variable and needs nothing more.
    pub(super) fn create_variables(&mut self, model: &Model) -> Vec<bool> {
        let mut definitions = vec![None; model.variables().len()];
        let mut is_defining = vec![false; model.constraints.len()];
        for (index, constraint) in model.constraints.iter().enumerate() {
            if let (Kind::Member(x, set), When::Iff(truth)) = (&constraint.kind, constraint.when)
                && let (Some(var), Some(test)) = (truth.var(), Test::of(model, *x, set))
                && definitions[var.index()].is_none()
            {
                (definitions[var.index()], is_defining[index]) = (Some((truth, test)), true);
            }
        }

        let (by_value, mut unlisted) = (wanted_by_value(model), Vec::new());
        for var in model.variables() {
            let domain = clipped(model.domain(var));
            let (lo, hi) = domain.bounds();
            let (size, by_value) = (domain.size(), by_value[var.index()]);
            let is_sparse = size <= 4 * domain.ranges().len() as u128;
            // Huub makes a pair a scaled Boolean, whose scale must fit.
            let is_listed =
                (size <= MAX_LISTED || is_sparse || by_value) && (size != 2 || hi - lo <= LIMIT);
            let view = if definitions[var.index()].is_some() {
                0.into()
            } else if is_listed {
                self.new_variable(&domain, true, by_value)
            } else {
                unlisted.push(var);
                self.new_variable(&Domain::between(lo, hi), false, false)
            };
            self.views.push(view);
            self.initial.push((lo, hi));
        }

        for var in unlisted {
            self.solver.add_propagator(Box::new(Halving::new(self.views[var.index()])));
            for pair in clipped(model.domain(var)).ranges().windows(2) {
                let below = self.at_most(var.into(), pair[0].1.into());
                let above = self.at_least(var.into(), pair[1].0.into());
                self.clause([below, above]);
            }
        }
        for (index, (truth, test)) in
            definitions.into_iter().enumerate().filter_map(|(i, d)| Some((i, d?)))
        {
            let literal = match test {
                Test::AtLeast(x, value) => self.at_least(x, value),
                Test::Equals(x, value) => self.equals(x, value),
                Test::Differs(x, value) => !self.equals(x, value),
            };
            // `truth` is 0 or 1 on both values of its variable, so its scale is 1 or -1.
            let is_high = if truth.scale() > 0 { literal } else { !literal };
            self.views[index] = View::<i64>::from(is_high) + self.initial[index].0 as i64;
        }
        self.assume_limit(model);
        is_defining
    }

    fn new_variable(&mut self, domain: &Domain, listed: bool, by_value: bool) -> View<i64> {
        let strategy = |eager| if eager { LiteralStrategy::Eager } else { LiteralStrategy::Lazy };
        let set = huub::Set::from_sorted_ranges(domain.ranges().iter().map(|&(lo, hi)| lo..=hi));
        let variable = self.solver.new_int_decision(set);
        variable.order_literals(strategy(listed)).direct_literals(strategy(by_value)).view()
    }

    fn assume_limit(&mut self, model: &Model) {
        for var in model.variables().filter(|&var| model.is_open(var)) {
            let assumed = self.within_limit.unwrap_or_else(|| self.fresh());
            self.within_limit = Some(assumed);
            for side in [Term::from(var), -Term::from(var)] {
                let within = self.at_most(side, LIMIT);
                self.clause([!assumed, within]);
            }
        }
    }
}

/// A domain with [`BEYOND`] for all that is past the limit. A constant stays as it is.
pub fn clipped(domain: &Domain) -> Domain {
    if domain.value().is_some() {
        return domain.clone();
    }
    let clip = |end: i128| end.clamp(-BEYOND, BEYOND) as i64;
    Domain::from_ranges(domain.spans().map(|(lo, hi)| (clip(lo), clip(hi))))
}

/// A condition on one variable for which Huub has a literal.
#[derive(Clone, Copy)]
enum Test {
    AtLeast(Term, i128),
    Equals(Term, i128),
    Differs(Term, i128),
}

impl Test {
    /// Never on a variable with two values, so that no definition rests on another.
    fn of(model: &Model, x: Term, set: &Domain) -> Option<Test> {
        let var = x.var().filter(|&var| model.domain(var).pair().is_none())?;
        let (lo, hi) = model.domain(var).bounds();
        let inside = set.preimage(x).intersection(&Domain::between(lo, hi));
        let (x, spans) = (Term::from(var), inside.spans().take(3).collect::<Vec<_>>());
        match spans[..] {
            [(first, last)] if last == hi => Some(Test::AtLeast(x, first)),
            [(first, last)] if first == lo => Some(Test::AtLeast(-x, -last)),
            [(first, last)] if first == last => Some(Test::Equals(x, first)),
            [(first, before), (after, last)] if (first, last, after) == (lo, hi, before + 2) => {
                Some(Test::Differs(x, before + 1))
            }
            _ => None,
        }
    }
}

/// Whether each variable is to have a literal for every value from the start.
fn wanted_by_value(model: &Model) -> Vec<bool> {
    let mut wanted = vec![false; model.variables().len()];
    let mut want = |terms: &[Term], most: usize| {
        for var in terms.iter().filter_map(|term| term.var()) {
            wanted[var.index()] |= model.domain(var).size() <= most as u128;
        }
    };
    for constraint in &model.constraints {
        match &constraint.kind {
            Kind::Table { x, rows } => want(x, rows.len() / x.len()),
            Kind::Element { index, array, .. } => want(&[*index], array.len()),
            Kind::AllDifferent { x, .. } => want(x, x.len() + x.len() / 4),
            _ => {}
        }
    }
    wanted
}

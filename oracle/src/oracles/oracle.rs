//! What an oracle is: a slow and sure way to find a solution, and all that follows from one.

use crate::{Constraint, Domain, Domains, Measure, Var};
use std::fmt;
use std::time::{Duration, Instant};

/// How much work one question to an oracle may take.
///
/// The steps are what normally decides, so that a run repeats exactly: an oracle estimates its
/// work first, and refuses at once if that is more. The deadline is a backstop.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    steps: u64,
    deadline: Option<Instant>,
}

impl Budget {
    /// So many steps, each of about a nanosecond, and no deadline.
    pub const fn new(steps: u64) -> Self {
        Budget { steps, deadline: None }
    }

    /// The same with a deadline this long from now.
    #[must_use]
    pub fn with_time(self, time: Duration) -> Self {
        Budget { deadline: Instant::now().checked_add(time), ..self }
    }

    /// The budget of each of `parts` questions that share this one.
    #[must_use]
    pub fn split(self, parts: usize) -> Self {
        Budget { steps: self.steps / parts.max(1) as u64, ..self }
    }

    pub(crate) const fn steps(self) -> u64 {
        self.steps
    }

    /// Agrees to work of so many steps, or refuses it as too large.
    pub fn allow(self, steps: u128) -> Result<(), Undecided> {
        if steps <= self.steps.into() { Ok(()) } else { Err(Undecided::TooLarge) }
    }

    /// The time left, if there is a deadline; an error once it has passed.
    pub fn time_left(self) -> Result<Option<Duration>, Undecided> {
        let left = |end: Instant| end.checked_duration_since(Instant::now());
        self.deadline.map(|end| left(end).ok_or(Undecided::TimedOut)).transpose()
    }
}

/// Some ten seconds of steps, and no deadline.
impl Default for Budget {
    fn default() -> Self {
        Budget::new(10_000_000_000)
    }
}

/// Why an oracle has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// The work would be past the budget.
    TooLarge,
    /// The deadline passed.
    TimedOut,
    /// The oracle has no method for this constraint.
    Unsupported,
    /// Its engine broke down, or gave a witness that is no solution.
    Failed(String),
}

impl fmt::Display for Undecided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Undecided::TooLarge => "the case is too large for it",
            Undecided::TimedOut => "it ran out of time",
            Undecided::Unsupported => "it has no method for this case",
            Undecided::Failed(cause) => cause,
        })
    }
}

impl std::error::Error for Undecided {}

/// A decision procedure for constraints. Only [`solve`](Oracle::solve) has to be written.
///
/// Domains may be empty or have holes. Those of `x` are within the limits.
///
/// ```
/// use equipoise_oracle::{Budget, Domains, Enumerate, Measure, Oracle};
///
/// let domains = Domains::new([-5..=5, -5..=5]).with_sum(1);
/// let least = Enumerate.least_cost(&Measure::Deviation.into(), &domains, Budget::default());
/// assert_eq!(least, Ok(Some(2)));
/// ```
pub trait Oracle: Send + Sync {
    /// Its name in reports.
    fn name(&self) -> &str;

    /// The `x` of any solution within `domains`, or `None` if there is none.
    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided>;

    /// The least value of the cost in any solution, or `None` if there is no solution.
    fn least_cost(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<i64>, Undecided> {
        let mut search = Search { oracle: self, constraint, domains, budget, found: Vec::new() };
        search.extreme(Var::Cost, End::Least)
    }

    /// The tightest answer, or `None` for a failure. Under a numeric measure each domain is cut to
    /// its least and greatest supported values. Otherwise every unsupported value goes.
    fn tightest(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Domains>, Undecided> {
        // A solution supports one value of each variable, so the widest takes that many questions.
        let widest = domains.x.iter().map(Domain::size).max().unwrap_or(0);
        let values = match constraint.measure {
            measure if measure.has_sum() => 0,
            Measure::BalanceStar => widest.min(constraint.over.len() as u128),
            _ => widest,
        };
        let questions = values + 2 * domains.x.len() as u128 + 4;
        let budget = budget.split(questions.try_into().unwrap_or(usize::MAX));
        let Some(first) = self.solve(constraint, domains, budget)? else { return Ok(None) };
        let mut search = Search { oracle: self, constraint, domains, budget, found: vec![first] };
        let mut tightest = domains.clone();
        for var in constraint.vars(domains.x.len()) {
            tightest[var] = if constraint.measure.has_sum() {
                let (lo, hi) = (search.extreme(var, End::Least)?, search.extreme(var, End::Most)?);
                lo.zip(hi).map_or(Domain::EMPTY, |(lo, hi)| domains[var].within(lo, hi))
            } else {
                search.supported(var)?
            };
        }
        Ok(Some(tightest))
    }
}

/// The values of `var` that the solution `x` supports, whatever the domain of the cost.
pub(crate) fn supported_by(constraint: &Constraint, x: &[i64], var: Var) -> Domain {
    match var {
        Var::X(i) => Domain::fixed(x[i]),
        Var::Sum => Domain::fixed(x.iter().sum()),
        Var::Cost => constraint.costs_of(x),
    }
}

#[derive(Clone, Copy)]
enum End {
    Least,
    Most,
}

/// Questions about supports, put as calls of `solve`.
struct Search<'a, O: ?Sized> {
    oracle: &'a O,
    constraint: &'a Constraint,
    domains: &'a Domains,
    budget: Budget,
    found: Vec<Vec<i64>>,
}

impl<O: Oracle + ?Sized> Search<'_, O> {
    /// Some supported values of `var`, at least one of them in `among`; `None` if it has none.
    fn some_of(&mut self, var: Var, among: Domain) -> Result<Option<Domain>, Undecided> {
        if among.is_empty() {
            return Ok(None);
        }
        let support =
            |x: &Vec<i64>| supported_by(self.constraint, x, var).intersect(&self.domains[var]);
        if let Some(known) = self.found.iter().map(support).find(|s| s.minus(&among) != *s) {
            return Ok(Some(known));
        }
        self.budget.time_left()?;
        let narrowed = self.domains.with(var, among);
        let Some(x) = self.oracle.solve(self.constraint, &narrowed, self.budget)? else {
            return Ok(None);
        };
        if !self.constraint.is_solution(&narrowed, &x) {
            return Err(Undecided::Failed(format!("its witness {x:?} is no solution")));
        }
        let values = support(&x);
        self.found.push(x);
        Ok(Some(values))
    }

    /// The least or greatest supported value. Asks in turn for the end itself, for anything better
    /// than the best so far, and for the better half.
    fn extreme(&mut self, var: Var, end: End) -> Result<Option<i64>, Undecided> {
        let (mut open, mut best) = (self.domains[var].clone(), None);
        for round in 0.. {
            if open.is_empty() {
                break;
            }
            let middle = (i128::from(open.lo()) + i128::from(open.hi())).div_euclid(2) as i64;
            let asked = match end {
                _ if round % 2 == 1 || open.is_fixed() => open.clone(),
                End::Least if round == 0 => Domain::fixed(open.lo()),
                End::Most if round == 0 => Domain::fixed(open.hi()),
                End::Least => open.within(i64::MIN, middle),
                End::Most => open.within(middle + 1, i64::MAX),
            };
            let found = self.some_of(var, asked.clone())?;
            let (value, settled) = match (found, end) {
                (None, _) => (best, asked),
                (Some(s), End::Least) => (Some(s.lo()), Domain::range(s.lo(), i64::MAX)),
                (Some(s), End::Most) => (Some(s.hi()), Domain::range(i64::MIN, s.hi())),
            };
            (best, open) = (value, open.minus(&settled));
        }
        Ok(best)
    }

    fn supported(&mut self, var: Var) -> Result<Domain, Undecided> {
        let mut open = self.domains[var].clone();
        while let Some(values) = self.some_of(var, open.clone())? {
            open = open.minus(&values);
        }
        Ok(self.domains[var].minus(&open))
    }
}

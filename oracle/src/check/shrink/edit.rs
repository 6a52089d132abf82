//! The ways in which a case can be made simpler.

use super::size;
use crate::check::one_case::join;
use crate::generate::SMALL;
use crate::{Case, Domain, Generator, Step, Var};

/// `value`, its half, its quarter and so on, in fewer steps for a large case.
pub(super) fn fractions(value: i64, case: &Case) -> impl Iterator<Item = i64> + use<> {
    let count = if case.domains.x.len() <= SMALL { 64 } else { 2 };
    std::iter::successors(Some(value), |part| Some(part / 2))
        .take_while(|&part| part != 0)
        .take(count)
}

/// The domain with its bounded ends mapped by an increasing function.
fn mapped(domain: &Domain, map: impl Fn(i64) -> i64) -> Domain {
    let end = |value| if value == i64::MIN || value == i64::MAX { value } else { map(value) };
    Domain::from_ranges(domain.ranges().map(|(lo, hi)| (end(lo), end(hi))))
}

/// Maps the values of one variable, in the domains, the root and the dive.
pub(super) fn map_var(case: &mut Case, var: Var, map: impl Fn(i64) -> i64) {
    for domains in [&mut case.domains].into_iter().chain(&mut case.root) {
        domains[var] = mapped(&domains[var], &map);
    }
    for step in &mut case.dive {
        if let Step::Narrow(literal) = step
            && literal.var == var
        {
            literal.value = map(literal.value);
        }
    }
}

/// Maps the values of some variables of `x`, and keeps the sum about as far along its range.
fn map_values(
    case: &mut Case,
    positions: std::ops::Range<usize>,
    divisor: i64,
    map: impl Fn(i64) -> i64,
) {
    let least = |case: &Case| case.domains.x.iter().map(Domain::lo).sum::<i64>();
    let before = least(case);
    if positions.len() == case.domains.x.len() {
        case.constraint.over.iter_mut().for_each(|value| *value = map(*value));
    }
    positions.for_each(|i| map_var(case, Var::X(i), &map));
    let after = least(case);
    map_var(case, Var::Sum, |sum| (sum.saturating_sub(before) / divisor).saturating_add(after));
}

/// Removes variables, and from the sum what `value` says that each of them had.
pub(super) fn remove(
    case: &mut Case,
    gone: std::ops::Range<usize>,
    value: impl Fn(&Domain) -> i64,
) {
    let taken: i64 = case.domains.x[gone.clone()].iter().map(value).sum();
    map_var(case, Var::Sum, |sum| sum.saturating_sub(taken));
    [&mut case.domains].into_iter().chain(&mut case.root).for_each(|d| _ = d.x.drain(gone.clone()));
    case.constraint.weights.iter_mut().for_each(|weights| _ = weights.drain(gone.clone()));
    let moved =
        |i: usize| (!gone.contains(&i)).then(|| if i < gone.start { i } else { i - gone.len() });
    if !case.constraint.calls().is_empty() {
        case.constraint = case.constraint.renamed(|i| moved(i).unwrap_or(i));
    }
    if let Some(goal) = &mut case.goal {
        goal.terms.retain_mut(|(_, i)| moved(*i).map(|new| *i = new).is_some());
    }
    case.goal.take_if(|goal| goal.terms.is_empty());
    case.same = case.same.iter().filter_map(|&(i, j)| moved(i).zip(moved(j))).collect();
    case.dive.retain_mut(|step| match step {
        Step::Narrow(crate::Literal { var: Var::X(i), .. }) => {
            moved(*i).map(|new| *i = new).is_some()
        }
        _ => true,
    });
}

/// Removes steps of the dive, and the pops that are left without a push.
fn remove_steps(case: &mut Case, gone: impl Fn(usize) -> bool) {
    let (mut position, mut depth) = (0, 0);
    case.dive.retain(|step| {
        position += 1;
        let kept = !gone(position - 1) && (*step != Step::Pop || depth > 0);
        depth += i32::from(kept && *step == Step::Push) - i32::from(kept && *step == Step::Pop);
        kept
    });
}

/// Collects edited copies of a case.
pub(super) struct Edits<'a> {
    pub case: &'a Case,
    list: Vec<Case>,
}

impl Edits<'_> {
    pub fn add(&mut self, edit: impl FnOnce(&mut Case)) {
        let mut copy =
            Case { name: None, expect: None, written: Default::default(), ..self.case.clone() };
        edit(&mut copy);
        // An attempt may take a run of a solver, so none is made twice.
        let is_new = || self.case.constraint.calls().is_empty() || !self.list.contains(&copy);
        if size(&copy) < size(self.case) && is_new() {
            self.list.push(copy);
        }
    }

    fn set(&mut self, var: Var, domain: Domain) {
        let case = self.case;
        self.add(|copy| {
            copy.domains[var] = domain;
            join(case, &mut copy.domains);
        });
    }

    fn no_variables(&mut self) {
        self.add(|case| {
            remove(case, 0..case.domains.x.len(), Domain::lo);
            (case.domains.cost, case.constraint.scale, case.dive) = (Domain::ANY, None, Vec::new());
            case.domains.sum = if case.domains.sum.is_fixed() { 0.into() } else { Domain::ANY };
        });
    }

    fn fewer_fields(&mut self) {
        self.add(|case| case.dive.clear());
        self.add(|case| case.root = None);
        self.add(|case| case.same.clear());
        self.add(|case| case.constraint.weights = None);
    }

    fn fewer_variables(&mut self) {
        let (case, n) = (self.case, self.case.domains.x.len());
        let shortest = if n > Generator::MOST_VARIABLES { n / 4 } else { (n / 64).max(1) };
        for length in std::iter::successors(Some(n), |l| Some(l / 2)).take_while(|&l| l >= shortest)
        {
            for gone in (0..n).step_by(length).map(|start| start..n.min(start + length)) {
                self.add(|case| remove(case, gone.clone(), |d| d.lo().midpoint(d.hi())));
                if case.domains.sum != Domain::ANY
                    && case.domains.x[gone.clone()].iter().any(|d| !d.is_fixed())
                {
                    self.add(|case| remove(case, gone.clone(), Domain::lo));
                    self.add(|case| remove(case, gone.clone(), Domain::hi));
                }
            }
        }
    }

    fn shorter_dive(&mut self) {
        let case = self.case;
        for (i, step) in case.dive.iter().enumerate().take(200) {
            self.add(|case| remove_steps(case, |at| at >= i));
            self.add(|case| remove_steps(case, |at| at <= i));
            self.add(|case| remove_steps(case, |at| at == i));
            self.add(|case| remove_steps(case, |at| at == i || at == i + 1));
            if let Step::Narrow(literal) = *step {
                self.add(|case| {
                    case.domains.apply(literal);
                    remove_steps(case, |at| at == i);
                });
            }
        }
    }

    fn fewer_counted_values(&mut self) {
        (0..self.case.constraint.over.len().min(200))
            .for_each(|i| self.add(|case| _ = case.constraint.over.remove(i)));
    }

    fn all_values(&mut self) {
        let (case, n) = (self.case, self.case.domains.x.len());
        let nearest_zero =
            case.domains.x.iter().map(|d| 0.clamp(d.lo(), d.hi())).min_by_key(|v| v.abs());
        let middle =
            case.domains.x.iter().map(|d| d.lo().midpoint(d.hi())).sum::<i64>() / n.max(1) as i64;
        for shift in fractions(nearest_zero.unwrap_or(0), case).chain([middle, 1, -1]) {
            self.add(|case| map_values(case, 0..n, 1, |value| value.saturating_sub(shift)));
        }
        for divisor in [1_000_000, 1000, 10, 2] {
            self.add(|case| map_values(case, 0..n, divisor, |value| value.div_euclid(divisor)));
        }
        let ends = case.domains.x.iter().flat_map(Domain::ranges).flat_map(|(lo, hi)| [lo, hi]);
        let ends: Vec<_> =
            Domain::from_values(ends.chain(case.constraint.over.clone())).values().collect();
        self.add(|case| {
            map_values(case, 0..n, 1, |value| ends.partition_point(|&end| end < value) as i64)
        });
    }

    fn variable(&mut self, i: usize) {
        let (case, var) = (self.case, Var::X(i));
        let domain = &case.domains.x[i];
        if *domain == Domain::WIDEST && !case.constraint.calls().is_empty() {
            [10, 100, 10_000]
                .into_iter()
                .for_each(|most| self.set(var, Domain::range(-most, most)));
            return;
        }
        for cut in fractions(domain.hi() - domain.lo(), case) {
            self.set(var, domain.within(domain.lo(), domain.hi() - cut));
            self.set(var, domain.within(domain.lo() + cut, domain.hi()));
        }
        if domain.size() <= 10 {
            domain
                .values()
                .skip(1)
                .filter(|&value| value < domain.hi())
                .for_each(|value| self.set(var, value.into()));
        }
        for shift in fractions(domain.lo().midpoint(domain.hi()), case) {
            self.add(|case| map_values(case, i..i + 1, 1, |value| value.saturating_sub(shift)));
        }
        let weight = case.constraint.weights.as_ref().map_or(1, |weights| weights[i]);
        for less in fractions((weight - 1).max(0), case) {
            self.add(|case| {
                case.constraint.weights.iter_mut().for_each(|weights| weights[i] -= less)
            });
        }
    }

    fn sum_or_cost(&mut self, var: Var) {
        let domain = &self.case.domains[var];
        let (lo, hi) = (domain.lo(), domain.hi());
        for (lo, hi) in [(i64::MIN, i64::MAX), (i64::MIN, hi), (lo, i64::MAX), (lo, hi)] {
            self.set(var, Domain::range(lo, hi));
        }
        for end in [lo, hi].into_iter().filter(|end| ![i64::MIN, i64::MAX].contains(end)) {
            for less in fractions(end, self.case) {
                self.set(
                    var,
                    mapped(domain, |value| if value == end { end - less } else { value }),
                );
            }
        }
    }
}

/// Edits of a case that make it simpler, the boldest first. They need not be valid.
pub(crate) fn simpler(case: &Case) -> Vec<Case> {
    let mut edits = Edits { case, list: Vec::new() };
    let has_calls = !case.constraint.calls().is_empty();
    if has_calls {
        edits.fewer_calls();
        edits.fewer_fields();
        edits.plainer_search();
        edits.shorter_lists();
        edits.shorter_dive();
        edits.nearer_to_zero();
    } else {
        edits.no_variables();
        edits.fewer_fields();
        edits.plainer_search();
        edits.fewer_variables();
        edits.shorter_dive();
        edits.fewer_counted_values();
        edits.all_values();
    }
    for scale in [None, Some(1), Some(10), Some(100), Some(1000)]
        .into_iter()
        .filter(|_| case.constraint.scale.is_some())
    {
        edits.add(|case| case.constraint.scale = scale);
    }
    if case.domains.x.len() <= 200 {
        (0..case.domains.x.len()).for_each(|i| edits.variable(i));
        for var in case.vars() {
            edits.add(|copy| {
                copy.root.iter_mut().for_each(|root| root[var] = case.domains[var].clone())
            });
        }
    }
    edits.plainer_arguments();
    case.constraint.vars(0).for_each(|var| edits.sum_or_cost(var));
    edits.list
}

//! The ways in which calls, and what is asked of a search, can be made simpler.

use super::edit::{Edits, fractions, remove};
use crate::generate::models::can_be_listed;
use crate::model::signature::{Lengths, Shape};
use crate::oracles::backtrack::unbounded;
use crate::{Arg, Call, Case, Constraint, Domain, Length, Term};

/// Lists longer than this are only halved.
const MOST_ITEMS: usize = 40;

fn edit_calls(case: &mut Case, edit: impl FnOnce(&mut Vec<Call>)) {
    let mut calls = case.constraint.calls().to_vec();
    edit(&mut calls);
    case.constraint = Constraint::of_calls(calls);
}

/// Removes the variables that no call has.
fn tidy(case: &mut Case) {
    tidy_but(case, &[]);
}

fn tidy_but(case: &mut Case, spared: &[usize]) {
    let mut used = vec![false; case.domains.x.len()];
    spared.iter().for_each(|&var| used[var] = true);
    case.constraint.calls().iter().flat_map(Call::vars).for_each(|var| used[var] = true);
    for var in (0..used.len()).rev().filter(|&var| !used[var]) {
        remove(case, var..var + 1, |_| 0);
    }
}

/// The case with some of its calls, and with their variables. An unbounded variable that is no
/// longer computed is put near 0.
pub(in crate::check) fn keeping(case: &Case, keep: impl Fn(usize) -> bool) -> Case {
    keeping_with(case, keep, &[])
}

fn keeping_with(case: &Case, keep: impl Fn(usize) -> bool, spared: &[usize]) -> Case {
    let mut case = case.clone();
    let before = unbounded(case.constraint.calls(), &case.domains.x);
    edit_calls(&mut case, |calls| {
        *calls = (0..calls.len()).filter(|&i| keep(i)).map(|i| calls[i].clone()).collect()
    });
    let after = unbounded(case.constraint.calls(), &case.domains.x);
    before
        .into_iter()
        .filter(|var| !after.contains(var))
        .for_each(|var| case.domains.x[var] = Domain::range(-2, 2));
    tidy_but(&mut case, spared);
    case
}

/// Removes the items at these positions from every list of this length.
fn shorten(call: &mut Call, length: Length, gone: &std::ops::Range<usize>) {
    let definition = call.definition.clone();
    let Some(old) = Lengths::of(definition.signature(), &call.args).get(length) else { return };
    for (parameter, arg) in definition.signature().iter().zip(&mut call.args) {
        match (parameter.shape, &mut *arg) {
            (Shape::List(of), Arg::List(items)) if of.name == length.name => {
                _ = items.drain(gone.clone())
            }
            (Shape::Rows(height, width), Arg::Rows(rows)) => {
                if width.name == length.name {
                    rows.iter_mut().for_each(|row| _ = row.drain(gone.clone()));
                }
                if height.name == length.name {
                    rows.drain(gone.clone());
                }
            }
            _ => {}
        }
        // Constants that count in these lists follow them.
        if !parameter.is_var && parameter.refers_to().is_some_and(|of| of.name == length.name) {
            let moved = |value: i64| renumbered(value, gone).min((old - gone.len()) as i64);
            match arg {
                Arg::Rows(rows) => {
                    rows.iter_mut().flatten().for_each(|value| *value = moved(*value))
                }
                Arg::Set(set) => {
                    *set = Domain::from_ranges(set.ranges().map(|(lo, hi)| (moved(lo), moved(hi))))
                }
                _ => *arg = arg.map(|term| Term::Constant(moved(term.value(&[])))),
            }
        }
    }
}

/// An index from 1, once the items at these positions from 0 have gone.
fn renumbered(index: i64, gone: &std::ops::Range<usize>) -> i64 {
    index - (index - 1 - gone.start as i64).clamp(0, gone.len() as i64)
}

impl Edits<'_> {
    fn call(&mut self, index: usize, edit: impl FnOnce(&mut Call)) {
        self.add(|case| {
            edit_calls(case, |calls| edit(&mut calls[index]));
            tidy(case);
        });
    }

    /// Fewer calls, and less that is asked of the search.
    pub(super) fn fewer_calls(&mut self) {
        let (case, calls) = (self.case, self.case.constraint.calls());
        // A call may be needed only because it has the objective's variables.
        let in_goal: Vec<_> =
            case.goal.iter().flat_map(|goal| &goal.terms).map(|term| term.1).collect();
        for spared in [&[], &in_goal[..]] {
            let each =
                |fewest| (0..calls.len().min(MOST_ITEMS)).filter(move |_| calls.len() >= fewest);
            each(2).for_each(|kept| {
                self.add(|copy| *copy = keeping_with(case, |i| i == kept, spared))
            });
            each(3).for_each(|gone| {
                self.add(|copy| *copy = keeping_with(case, |i| i != gone, spared))
            });
        }
        (0..calls.len().min(MOST_ITEMS))
            .for_each(|index| self.call(index, |call| call.annotation = None));
        self.add(tidy);
    }

    pub(super) fn plainer_search(&mut self) {
        self.add(|case| case.search.choices = None);
        self.add(|case| case.search.free = false);
        // A long list of solutions could pass for a hang.
        if self.case.goal.is_some() && can_be_listed(self.case) {
            self.add(|case| case.goal = None);
        }
        let terms = self.case.goal.as_ref().map_or(0, |goal| goal.terms.len());
        for i in 0..terms.min(MOST_ITEMS) {
            self.add(|case| case.goal.iter_mut().for_each(|goal| goal.terms = vec![goal.terms[i]]));
            self.add(|case| {
                case.goal.iter_mut().filter(|_| terms > 1).for_each(|goal| _ = goal.terms.remove(i))
            });
            self.add(|case| {
                case.goal.iter_mut().for_each(|goal| goal.terms[i].0 = goal.terms[i].0.signum())
            });
        }
    }

    pub(super) fn shorter_lists(&mut self) {
        for (index, call) in self.case.constraint.calls().iter().enumerate().take(MOST_ITEMS) {
            let mut lengths = Lengths::of(call.definition.signature(), &call.args).0;
            lengths.sort_by_key(|(length, _)| length.name);
            lengths.dedup_by_key(|(length, _)| length.name);
            for (length, count) in lengths {
                let halves = [0..count / 2, count / 2..count].into_iter().filter(|_| count > 5);
                for gone in
                    halves.chain((0..count).filter(|_| count <= MOST_ITEMS).map(|i| i..i + 1))
                {
                    self.call(index, |call| shorten(call, length, &gone));
                    self.shorten_with_indices(index, length, &gone);
                }
            }
        }
    }

    /// The same, and the variables that are indices of the list follow it.
    fn shorten_with_indices(
        &mut self,
        index: usize,
        length: Length,
        gone: &std::ops::Range<usize>,
    ) {
        let terms = self.case.constraint.calls()[index].terms();
        let indices = terms.filter(|(parameter, _)| {
            parameter.is_var && parameter.refers_to().is_some_and(|of| of.name == length.name)
        });
        let mut vars: Vec<_> = indices.filter_map(|(_, term)| term.var()).collect();
        vars.sort_unstable();
        vars.dedup();
        if !vars.is_empty() {
            self.add(|case| {
                vars.iter().for_each(|&var| {
                    super::edit::map_var(case, crate::Var::X(var), |value| renumbered(value, gone))
                });
                edit_calls(case, |calls| shorten(&mut calls[index], length, gone));
                tidy(case);
            });
        }
    }

    /// Views become variables, fixed variables constants, and constants smaller.
    pub(super) fn plainer_arguments(&mut self) {
        let case = self.case;
        for (index, call) in case.constraint.calls().iter().enumerate().take(MOST_ITEMS) {
            for (place, (_, term)) in call.terms().enumerate().take(4 * MOST_ITEMS) {
                let plainer: Vec<Term> = match term.parts() {
                    None => fractions(term.value(&[]), case)
                        .take(4)
                        .map(|less| Term::Constant(term.value(&[]) - less))
                        .chain([Term::Constant(1)])
                        .collect(),
                    Some((factor, var, offset)) => {
                        let fixed = case.domains.x[var]
                            .is_fixed()
                            .then(|| Term::Constant(term.bounds(&case.domains.x).0));
                        fixed
                            .into_iter()
                            .chain([
                                Term::Var(var),
                                Term::view(factor, var, offset / 2),
                                Term::view(factor.signum(), var, offset),
                            ])
                            .collect()
                    }
                };
                for new in plainer.into_iter().filter(|&new| new != term) {
                    self.call(index, |call| {
                        call.terms_mut().nth(place).into_iter().for_each(|term| *term = new)
                    });
                }
                if matches!(term, Term::View { .. }) {
                    self.absorb(index, place, term);
                }
            }
            for (position, arg) in call.args.iter().enumerate() {
                let Arg::Set(set) = arg else { continue };
                let half = set.lo().midpoint(set.hi());
                let parts = [set.within(set.lo(), half), set.within(half + 1, set.hi())];
                for smaller in parts
                    .into_iter()
                    .chain(set.values().take(MOST_ITEMS).map(|value| set.minus(&value.into())))
                {
                    self.call(index, |call| call.args[position] = Arg::Set(smaller));
                }
            }
        }
    }

    /// Gives a view's variable the view's values, so that it can stand in its place.
    fn absorb(&mut self, index: usize, place: usize, view: Term) {
        let Some((factor, var, offset)) = view.parts() else { return };
        let domain = &self.case.domains.x[var];
        if domain.size() <= 1000 && self.case.root.is_none() {
            let image = domain.values().map(|value| factor * value + offset);
            let image = Domain::from_values(image);
            self.add(|case| {
                edit_calls(case, |calls| {
                    calls[index]
                        .terms_mut()
                        .nth(place)
                        .into_iter()
                        .for_each(|term| *term = Term::Var(var))
                });
                case.domains.x[var] = image;
            });
        }
    }

    /// Moves the variables and the constants that are far from 0 towards it, all by one amount.
    pub(super) fn nearer_to_zero(&mut self) {
        let case = self.case;
        let far = |value: i64| value.abs() > 9;
        let nearest = case
            .domains
            .x
            .iter()
            .map(|d| 0.clamp(d.lo(), d.hi()))
            .filter(|&v| far(v))
            .min_by_key(|v| v.abs());
        for shift in nearest.into_iter().flat_map(|value| [value - value.signum(), value / 2]) {
            let moved = |value: i64| if far(value) { value - shift } else { value };
            self.add(|copy| {
                for var in (0..case.domains.x.len())
                    .filter(|&var| far(0.clamp(case.domains.x[var].lo(), case.domains.x[var].hi())))
                {
                    super::edit::map_var(copy, crate::Var::X(var), |value| value - shift);
                }
                edit_calls(copy, |calls| {
                    for arg in calls.iter_mut().flat_map(|call| &mut call.args) {
                        match arg {
                            Arg::Rows(rows) => {
                                rows.iter_mut().flatten().for_each(|value| *value = moved(*value))
                            }
                            Arg::Set(set) => {
                                *set = Domain::from_ranges(
                                    set.ranges().map(|(lo, hi)| (moved(lo), moved(hi))),
                                )
                            }
                            _ => {
                                *arg = arg.map(|&term| {
                                    if let Term::Constant(value) = term {
                                        Term::Constant(moved(value))
                                    } else {
                                        term
                                    }
                                })
                            }
                        }
                    }
                });
            });
        }
    }
}

/// How much there is to read in the calls and the search: their items, and their numbers.
pub(super) fn size(case: &Case) -> (u128, u128) {
    let (mut items, mut numbers) = (0, 0);
    let magnitude = |value: i64| u128::from(value.unsigned_abs());
    for call in case.constraint.calls() {
        items += u128::from(call.annotation.is_some());
        for arg in &call.args {
            match arg {
                Arg::Rows(rows) => rows
                    .iter()
                    .flatten()
                    .for_each(|&value| (items, numbers) = (items + 1, numbers + magnitude(value))),
                Arg::Set(set) => {
                    numbers += set.size()
                        + set.ranges().map(|(lo, hi)| magnitude(lo) + magnitude(hi)).sum::<u128>()
                }
                _ => {}
            }
        }
        for (_, term) in call.terms() {
            let (factor, _, offset) = term.parts().unwrap_or_else(|| (0, 0, term.value(&[])));
            items += 1
                + u128::from(term.var().is_some())
                + u128::from(matches!(term, Term::View { .. }));
            numbers += magnitude(factor) + magnitude(offset);
        }
    }
    let terms = case.goal.iter().flat_map(|goal| &goal.terms);
    items += terms.clone().count() as u128
        + u128::from(case.search.free)
        + u128::from(case.search.choices.is_some());
    (items, numbers + terms.map(|term| magnitude(term.0)).sum::<u128>())
}

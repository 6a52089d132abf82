//! Working out what the loads of a measure add up to.
//!
//! The loads' sum is written out as a [`Form`], and multiples of the model's other rows are taken
//! from it. Tasks of 9 and 7 minutes for two people give
//!
//! ```text
//! 9 [a = 1] + 9 [a = 2] + 7 [b = 1] + 7 [b = 2]
//! ```
//!
//! Less 9 times the row `[a = 1] + [a = 2] = 1` and 7 times that of `b`, nothing is left but 16.
//! Where something is left, its bounds are bounds of the total. Any multiples give true bounds, so
//! they are chosen greedily, a row at a time.

use super::form::MODEST;
use super::{Atom, Definitions, Form, by_item};
use crate::flat::{Comparison, Constraint, Domain, Kind, LIMIT, Model, Term, Var, When, floor_div};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// How often the rows are gone through.
const PASSES: usize = 3;
/// So many of the longest other sums may be totals too, such as that of `share_distance`.
const OTHER_SUMS: usize = 3;
/// The rows may be so many times as long as the model.
const GROWTH: usize = 8;
/// No further total is held against all rows once that has taken so many terms.
const MAX_WORK: usize = 2_000_000;

/// Narrows the variables that are totals, and says whether any changed.
pub fn narrow(model: &mut Model, definitions: &Definitions) -> bool {
    let with_form =
        |total: Var| Some((total, definitions.expand(model, [(1, total.into())], |_| false)?));
    let forms: Vec<_> = totals(model, definitions).into_iter().filter_map(with_form).collect();
    let (mut rows, mut work) = (None, 0);
    let (mut narrowed, mut binding) = (Vec::<(Var, Domain)>::new(), Vec::new());
    for &(total, ref form) in &forms {
        // An assignment needs only the rows of its variables, which are quick to list.
        let (mut least, mut most) = Rows::default().with_values(model, [form]).bounds(model, form);
        if least < most && work < MAX_WORK {
            let all = || {
                Rows::of_model(model, definitions).with_values(model, forms.iter().map(|t| &t.1))
            };
            let rows = rows.get_or_insert_with(all);
            let (lo, hi) = rows.bounds(model, form);
            (least, most, work) = (least.max(lo), most.min(hi), work + rows.length);
        }
        let domain = model.domain(total).intersection(&Domain::between(least, most));
        let (lo, hi) = domain.bounds();
        let price = if lo < hi { price(model, definitions, total).unwrap_or(0) } else { 0 };
        binding.extend(
            [(least < lo || price < 0, 1), (hi < most || price > 0, -1)]
                .map(|(is, sign)| is.then_some((total, sign))),
        );
        narrowed.extend((domain != *model.domain(total)).then_some((total, domain)));
    }
    // An empty domain is left to presolve.
    binding.retain(|_| narrowed.iter().all(|(_, domain)| !domain.is_empty()));
    let mut changed = !narrowed.is_empty();
    narrowed.into_iter().for_each(|(total, domain)| model.set_domain(total, domain));
    for (total, sign) in binding.into_iter().flatten() {
        let measures =
            definitions.uses(total).iter().filter_map(|&i| model.constraints[i].measured());
        let measured =
            measures.into_iter().find(|m| m.sum.and_then(Term::var) == Some(total)).cloned();
        if let Some((measured, sum)) = measured.as_ref().and_then(|m| Some((m, m.sum?))) {
            let sign = sign * i128::from(sum.scale().signum());
            changed |= by_item::add(model, definitions, measured, sign).is_some();
        }
    }
    changed
}

/// What a rise of `total` by 1 adds to the objective, if that is a sum with `total` in it.
fn price(model: &Model, definitions: &Definitions, total: Var) -> Option<i128> {
    let form = definitions.expand(model, [(1, model.objective?.cost)], |var| var == total)?;
    form.terms.iter().find(|term| term.0 == Atom::Value(total)).map(|term| term.1)
}

fn totals(model: &Model, definitions: &Definitions) -> BTreeSet<Var> {
    let length = |var: Var| definitions.equation(model, var).map(|(sum, _)| sum.terms.len());
    let mut sums: Vec<_> =
        definitions.order().iter().filter_map(|&var| Some((length(var)?, var))).collect();
    sums.sort_unstable();
    // A total is longer than its parts.
    let usual = sums.get(sums.len().saturating_sub(1) / 2).map_or(0, |sum| sum.0);
    let longest = sums.iter().rev().take(OTHER_SUMS).filter(|sum| 2 * sum.0 > 3 * usual);
    model
        .measures()
        .filter_map(|measured| measured.sum?.var())
        .chain(longest.map(|sum| sum.1))
        .collect()
}

/// `lo <= terms <= hi` in every solution. The terms name atoms by their numbers.
struct Row {
    terms: Vec<(usize, i128)>,
    lo: Option<i128>,
    hi: Option<i128>,
}

#[derive(Default)]
struct Rows {
    numbers: HashMap<Atom, usize>,
    atoms: Vec<Atom>,
    rows: Vec<Row>,
    length: usize,
}

impl Rows {
    fn add(&mut self, Form { terms, constant }: Form, lo: Option<i128>, hi: Option<i128>) {
        let terms: Vec<_> = terms.into_iter().map(|(atom, a)| (self.number(atom), a)).collect();
        let [lo, hi] = [lo, hi].map(|end| Some(end? - constant).filter(|end| end.abs() <= LIMIT));
        self.length += terms.len();
        self.rows.push(Row { terms, lo, hi });
    }

    fn number(&mut self, atom: Atom) -> usize {
        *self.numbers.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        })
    }

    /// Adds that a variable takes only one of the values that have an atom, here or in `forms`.
    fn with_values<'a>(mut self, model: &Model, forms: impl IntoIterator<Item = &'a Form>) -> Rows {
        let mut choices: BTreeMap<Var, Vec<(usize, i128)>> = BTreeMap::new();
        for &(atom, _) in forms.into_iter().flat_map(|form| &form.terms) {
            self.number(atom);
        }
        for (number, &atom) in self.atoms.iter().enumerate() {
            if let Atom::Takes(var, _) = atom {
                choices.entry(var).or_default().push((number, 1));
            }
        }
        for (var, terms) in choices {
            let lo = (terms.len() as u128 == model.domain(var).size()).then_some(1);
            self.length += terms.len();
            self.rows.push(Row { terms, lo, hi: Some(1) });
        }
        self
    }

    fn of_model(model: &Model, definitions: &Definitions) -> Rows {
        let indices = 0..model.constraints.len();
        let room = GROWTH * indices.map(|index| definitions.scope(index).len()).sum::<usize>();
        let mut rows = Rows::default();
        for (index, Constraint { kind, when }) in model.constraints.iter().enumerate() {
            let (sum, lo, hi): (Vec<(i128, Term)>, _, _) = match (kind, definitions.output(index)) {
                _ if *when != When::Always || rows.length > room => continue,
                (Kind::Linear(_), Some(var)) => {
                    let (lo, hi) = model.bounds(var.into());
                    (vec![(1, var.into())], Some(lo), Some(hi))
                }
                (Kind::Linear(linear), None) if linear.comparison != Comparison::Unequal => {
                    let lo = (linear.comparison == Comparison::Equal).then_some(linear.constant);
                    (linear.sum().collect(), lo, Some(linear.constant))
                }
                (Kind::Any(x), _) => (x.iter().map(|&x| (1, x)).collect(), Some(1), None),
                (Kind::AllDifferent { x, .. }, _) => {
                    rows.add_different(model, x, room);
                    continue;
                }
                _ => continue,
            };
            if let Some(form) = definitions.expand(model, sum, |_| false) {
                rows.add(form, lo, hi);
            }
        }
        rows
    }

    /// Each value is taken once at most, and once at least if there are no more values than terms.
    fn add_different(&mut self, model: &Model, x: &[Term], room: usize) {
        let size = |x: &Term| x.var().map_or(u128::MAX, |var| model.domain(var).size());
        if x.iter().map(size).fold(0, u128::saturating_add) > room as u128 {
            return;
        }
        let mut takers: BTreeMap<i128, Form> = BTreeMap::new();
        for (term, var) in x.iter().filter_map(|&term| Some((term, term.var()?))) {
            for value in model.domain(var).values() {
                let form = takers.entry(term.at(value.into())).or_default();
                form.terms.push((Atom::Takes(var, value), 1));
            }
        }
        let least = (takers.len() <= x.len()).then_some(1);
        let is_repeated = |form: &Form| {
            form.terms.iter().map(|term| term.0).collect::<BTreeSet<_>>().len() < form.terms.len()
        };
        for form in takers.into_values().filter(|form| !is_repeated(form)) {
            self.add(form, least, Some(1));
        }
    }

    fn bounds(&mut self, model: &Model, form: &Form) -> (i128, i128) {
        let terms: Vec<_> = form.terms.iter().map(|&(atom, a)| (self.number(atom), a)).collect();
        let spans: Vec<_> = self.atoms.iter().map(|atom| atom.bounds(model)).collect();
        let [least, most] = [-1, 1].map(|sign| {
            let mut rest = Rest { factors: vec![0; spans.len()], constant: 0, spans: &spans };
            terms.iter().for_each(|&(atom, a)| rest.factors[atom] = sign * a);
            form.constant + sign * rest.ceiling(&self.rows)
        });
        (least, most)
    }
}

/// A sum that is never below the one that it started as.
struct Rest<'a> {
    factors: Vec<i128>,
    constant: i128,
    spans: &'a [(i128, i128)],
}

impl Rest<'_> {
    fn ceiling(&mut self, rows: &[Row]) -> i128 {
        // Equations that cancel whole come first, as the others could spoil that.
        let equations = || rows.iter().filter(|row| row.lo == row.hi);
        for row in equations() {
            let Some(&(first, a)) = row.terms.first() else { continue };
            let times = self.factors[first] / a;
            if row.terms.iter().all(|&(atom, a)| self.factors[atom] == times * a) {
                self.lower_by(row);
            }
        }
        for _ in 0..PASSES {
            equations().for_each(|row| self.lower_by(row));
        }
        for _ in 0..PASSES {
            rows.iter().for_each(|row| self.lower_by(row));
        }
        let most = |(&factor, &(lo, hi)): (&i128, &(i128, i128))| (factor * lo).max(factor * hi);
        self.constant + self.factors.iter().zip(self.spans).map(most).sum::<i128>()
    }

    /// Takes away the multiple of a side of `row` that lowers the ceiling most. The ceiling is convex
    /// in the multiple, and its slope changes where a coefficient changes its sign.
    fn lower_by(&mut self, row: &Row) {
        for (sign, limit) in [(1, row.hi), (-1, row.lo.map(|lo| -lo))] {
            let Some(limit) = limit else { continue };
            let (mut slope, mut turns) = (limit, Vec::new());
            for (atom, a) in row.terms.iter().map(|&(atom, a)| (atom, sign * a)) {
                let (factor, (lo, hi)) = (self.factors[atom], self.spans[atom]);
                let is_at_top = if factor == 0 { a < 0 } else { factor > 0 };
                slope -= a * if is_at_top { hi } else { lo };
                if factor.signum() == a.signum() {
                    turns.push((floor_div(factor, a), a.abs() * (hi - lo)));
                }
            }
            turns.sort_unstable();
            let mut times = 0;
            for (turn, change) in turns {
                if slope < 0 {
                    (times, slope) = (turn, slope + change);
                }
            }
            let after = |&(atom, a): &(usize, i128)| self.factors[atom] - times * sign * a;
            let constant = self.constant + times * limit;
            if constant.abs() <= LIMIT && row.terms.iter().all(|term| after(term).abs() <= MODEST) {
                row.terms.iter().for_each(|&(atom, a)| self.factors[atom] -= times * sign * a);
                self.constant = constant;
            }
        }
    }
}

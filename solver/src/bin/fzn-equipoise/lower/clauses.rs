//! The constraints that become clauses.

use super::{Literal, Lowered};
use crate::flat::{Domain, INFINITY, Model, Term};
use std::collections::BTreeMap;

impl Lowered {
    /// A clause for each gap of the set.
    pub(super) fn member(&mut self, model: &Model, x: Term, set: &Domain, guard: Literal) {
        let Some(var) = x.var() else { return self.clause([!guard, set.contains(x.at(0)).into()]) };
        let (x, set) = (Term::from(var), set.preimage(x));
        let (least, most) = model.bounds(x);
        for (lo, hi) in set.complement().intersection(&Domain::between(least, most)).spans() {
            if lo == hi {
                let equals = self.equals(x, lo);
                self.clause([!guard, !equals]);
            } else {
                let below = (lo > -INFINITY).then(|| self.at_most(x, lo - 1));
                let above = (hi < INFINITY).then(|| self.at_least(x, hi + 1));
                self.clause([!guard].into_iter().chain(below).chain(above));
            }
        }
    }

    pub(super) fn any(&mut self, x: &[Term], guard: Literal) {
        let literals: Vec<Literal> = x.iter().map(|&x| self.is_true(x)).collect();
        self.clause(literals.into_iter().chain([!guard]));
    }

    /// The last two are replaced by their parity, until two are left.
    pub(super) fn odd(&mut self, x: &[Term], guard: Literal) {
        let mut literals: Vec<Literal> = x.iter().map(|&x| self.is_true(x)).collect();
        literals.resize(literals.len().max(3), false.into());
        while let [.., _, _, a, b] = literals[..] {
            let parity = self.fresh();
            self.odd_of_three([a, b, !parity], true.into());
            literals.truncate(literals.len() - 2);
            literals.push(parity);
        }
        self.odd_of_three([literals[0], literals[1], literals[2]], guard);
    }

    fn odd_of_three(&mut self, [a, b, c]: [Literal; 3], guard: Literal) {
        for [a, b, c] in [[a, b, c], [a, !b, !c], [!a, b, !c], [!a, !b, c]] {
            self.clause([!guard, a, b, c]);
        }
    }

    /// Each value needs a row that has it, and a row fixes its values. With two columns the value
    /// in the other column stands for the row.
    pub(super) fn table(&mut self, model: &Model, x: &[Term], rows: &[i64]) {
        let mut supports = vec![BTreeMap::<i128, Vec<Literal>>::new(); x.len()];
        let allowed = |(&x, &value): (&Term, &i64)| model.allows(x, value.into());
        for row in rows.chunks(x.len()).filter(|row| x.iter().zip(*row).all(allowed)) {
            let cells = x.iter().zip(row).map(|(&x, &value)| self.equals(x, value.into()));
            let mut witnesses: Vec<Literal> = cells.collect();
            if x.len() == 2 {
                witnesses.reverse();
            } else {
                let chosen = self.fresh();
                for cell in &mut witnesses {
                    self.clause([!chosen, std::mem::replace(cell, chosen)]);
                }
            }
            for ((column, &value), witness) in supports.iter_mut().zip(row).zip(witnesses) {
                column.entry(value.into()).or_default().push(witness);
            }
        }
        for (&x, column) in x.iter().zip(supports) {
            let supported = Domain::from_values(column.keys().map(|&value| value as i64));
            self.member(model, x, &supported, true.into());
            for (value, witnesses) in column {
                let equals = self.equals(x, value);
                self.clause(witnesses.into_iter().chain([!equals]));
            }
        }
    }

    /// `result = array[index]` on Booleans.
    pub(super) fn select_boolean(
        &mut self,
        model: &Model,
        index: Term,
        array: &[Term],
        result: Term,
    ) {
        self.member(model, index, &Domain::range(1, array.len() as i64), true.into());
        let result = self.is_true(result);
        let mut entries = Vec::new();
        for (place, &entry) in (1..).zip(array).filter(|&(place, _)| model.allows(index, place)) {
            let (chosen, entry) = (self.equals(index, place), self.is_true(entry));
            self.clause([!chosen, !entry, result]);
            self.clause([!chosen, entry, !result]);
            entries.push(entry);
        }
        self.clause(entries.iter().map(|&entry| !entry).chain([result]));
        self.clause(entries.into_iter().chain([!result]));
    }
}

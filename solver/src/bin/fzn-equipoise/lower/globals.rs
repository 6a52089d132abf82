//! The propagators of Huub that are used, and on what. Anything else goes to [`Guarded`].
//!
//! [`Guarded`]: super::guarded::Guarded

use super::variables::MAX_LISTED;
use super::{Literal, Lowered};
use crate::flat::{Boxes, Kind, LIMIT, Measured, Model, Tasks, Term};
use crate::rewrite::is_tame;
use equipoise_solver::direct::Watch;
use huub::constraints::cumulative::CumulativeTimeTable;
use huub::constraints::disjunctive::DisjunctivePropagator;
use huub::constraints::int_array_element::IntArrayElementBounds;
use huub::constraints::int_array_minimum::IntArrayMinimumBounds;
use huub::constraints::int_linear::IntLinearLessEqBounds;
use huub::constraints::int_mul::IntMulBounds;
use huub::constraints::int_unique::IntUniqueBounds;
use huub::solver::View;
use std::collections::BTreeMap;

impl Lowered {
    pub(super) fn global(&mut self, model: &Model, kind: &Kind) {
        let within = |&x: &Term, lo, hi| lo <= model.bounds(x).0 && model.bounds(x).1 <= hi;
        match kind {
            _ if !is_tame(model, kind) => self.guarded(kind, true.into()),
            &Kind::Times { factors: [a, b], result }
                if model.magnitude(a) * model.magnitude(b) <= LIMIT / 2 =>
            {
                let [a, b, result] = [a, b, result].map(|x| self.view(x));
                IntMulBounds::post(&mut self.solver, a, b, result);
            }
            Kind::Max { of, result } if !of.is_empty() => {
                let (of, result) =
                    (of.iter().map(|&x| self.view(-x)).collect(), self.view(-*result));
                IntArrayMinimumBounds::post(&mut self.solver, of, result);
            }
            Kind::Element { index, array, result }
                if array.iter().chain([result]).all(|x| within(x, 0, 1)) =>
            {
                self.select_boolean(model, *index, array, *result);
            }
            // Huub's reads the array at the index before it restricts the index.
            Kind::Element { index, array, result } if within(index, 1, array.len() as i128) => {
                let (array, index, result) =
                    (self.all(array), self.view(*index), self.view(*result));
                IntArrayElementBounds::post(&mut self.solver, array, index + -1, result)
                    .expect("the index is within the array");
            }
            // Huub's domain propagator gives wrong explanations, and its value propagator prunes
            // variables that are fixed, which its engine asserts against.
            Kind::AllDifferent { x, by_value } if x.len() > 1 => {
                if *by_value {
                    self.share_values(model, x);
                }
                let x = self.all(x);
                IntUniqueBounds::post(&mut self.solver, x);
            }
            Kind::Cumulative(tasks) => self.cumulative(model, tasks),
            Kind::NoOverlap(boxes) => self.disjunctive(boxes),
            _ => self.guarded(kind, true.into()),
        }
    }

    /// Each value goes to one term at most, and to one at least if there are no more values than
    /// terms. A term with very many values is left out.
    fn share_values(&mut self, model: &Model, x: &[Term]) {
        let (mut takers, mut count) = (BTreeMap::<i128, Vec<Literal>>::new(), 0);
        for (&term, domain) in x.iter().filter_map(|term| Some((term, model.domain(term.var()?)))) {
            if domain.size() <= MAX_LISTED.max(x.len() as u128) {
                count += 1;
                for value in domain.values().map(|value| term.at(value.into())) {
                    takers.entry(value).or_default().push(self.equals(term, value));
                }
            }
        }
        let is_tight = takers.len() <= count;
        for literals in takers.into_values() {
            if literals.len() > 1 {
                IntLinearLessEqBounds::<_, _>::post(
                    &mut self.solver,
                    literals.iter().map(|&l| l.into()),
                    1,
                );
            }
            if is_tight {
                self.clause(literals);
            }
        }
    }

    /// Edge finding, forwards and backwards. The rewrite has left only fixed positive durations.
    fn disjunctive(&mut self, Boxes { corners, sizes, .. }: &Boxes) {
        let durations: Vec<i64> = sizes.iter().map(|duration| duration.offset()).collect();
        let starts = self.all(corners);
        let mirrored = starts.iter().zip(&durations).map(|(&start, &d)| -start + -d).collect();
        for starts in [starts, mirrored] {
            DisjunctivePropagator::post(
                &mut self.solver,
                starts,
                durations.clone(),
                true,
                false,
                false,
            );
        }
    }

    /// Huub rounds the middle of a negative period out of the period, so time is made to start at 0.
    fn cumulative(&mut self, model: &Model, tasks: &Tasks) {
        let earliest = tasks.starts.iter().map(|&start| model.bounds(start).0).min().unwrap_or(0);
        let starts =
            tasks.starts.iter().map(|&start| self.view(start) + -earliest as i64).collect();
        let (durations, usages) = (self.all(&tasks.durations), self.all(&tasks.usages));
        let capacity = self.view(tasks.capacity);
        CumulativeTimeTable::post(&mut self.solver, starts, durations, usages, capacity);
    }

    pub(super) fn measured(&mut self, model: &Model, measured: &Measured, watch: &Watch) {
        self.confined.extend(measured.confined(model).into_iter().filter_map(Term::var));
        let (x, cost) = (self.all(&measured.x), self.view(measured.cost));
        let sum = measured.sum.map(|sum| self.view(sum));
        let rule = measured.rule().expect("the constraint was checked when it was read");
        rule.post(&mut self.solver, x, sum, cost, watch);
    }

    fn all(&self, terms: &[Term]) -> Vec<View<i64>> {
        terms.iter().map(|&term| self.view(term)).collect()
    }
}

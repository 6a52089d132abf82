//! Each constraint by its name in the catalogue, as a call of Pumpkin's library.

mod cubes;
mod scheduling;

use crate::model::{Model, constant, rows};
use equipoise_oracle::{Arg, Call};
use pumpkin_constraints as pumpkin;
use pumpkin_core::constraints::{Constraint, NegatableConstraint};
use pumpkin_core::predicate;
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::variables::{Literal, TransformableVariable};

#[derive(Clone, Copy)]
enum Form {
    Plain,
    Implied(Literal),
    Reified(Literal),
}

impl Model {
    pub fn post(&mut self, call: &Call) -> Option<()> {
        let name = call.name().trim_end_matches("_imp").trim_end_matches("_reif");
        let (a, tag) = (&call.args[..], self.solver.new_constraint_tag());
        let mut last = || self.literals(a.last()?)?.pop();
        let form = match &call.name()[name.len()..] {
            "_imp" => Form::Implied(last()?),
            "" if !name.starts_with("array_bool") => Form::Plain,
            _ => Form::Reified(last()?),
        };
        // Short for `let c = pumpkin::f(args, tag); self.how(form, c)`.
        macro_rules! post {
            ($how:ident, $f:ident($($arg:expr),*)) => {{
                let constraint = pumpkin::$f($($arg,)* tag);
                self.$how(form, constraint)
            }};
        }
        macro_rules! var {
            ($position:literal) => {
                self.view(&a[$position])?
            };
        }
        match name {
            "int_abs" => post!(one_way, absolute(var!(0), var!(1))),
            "int_plus" => post!(one_way, plus(var!(0), var!(1), var!(2))),
            "int_times" => post!(one_way, times(var!(0), var!(1), var!(2))),
            "int_div" => self.division(form, a, tag),
            "array_int_maximum" => post!(one_way, maximum(self.views(&a[1])?, var!(0))),
            "array_int_minimum" => post!(one_way, minimum(self.views(&a[1])?, var!(0))),
            "int_eq" => post!(both_ways, binary_equals(var!(0), var!(1))),
            "int_ne" => post!(both_ways, binary_not_equals(var!(0), var!(1))),
            "int_le" => post!(both_ways, binary_less_than_or_equals(var!(0), var!(1))),
            "int_lt" => post!(both_ways, binary_less_than(var!(0), var!(1))),
            "int_lin_eq" => post!(both_ways, equals(self.sum(&a[0], &a[1])?, constant(&a[2])?)),
            "int_lin_ne" => post!(both_ways, not_equals(self.sum(&a[0], &a[1])?, constant(&a[2])?)),
            "int_lin_le" => {
                post!(both_ways, less_than_or_equals(self.sum(&a[0], &a[1])?, constant(&a[2])?))
            }
            "bool_lin_eq" => {
                let (weights, x) = self.boolean_sum(&a[0], &a[1])?;
                post!(one_way, boolean_equals(weights, x, self.plain(a[2].items()?[0])?))
            }
            "bool_lin_le" => {
                let (weights, x) = self.boolean_sum(&a[0], &a[1])?;
                post!(one_way, boolean_less_than_or_equals(weights, x, constant(&a[2])?))
            }
            "bool_clause" => {
                let negated = self.literals(&a[1])?.into_iter().map(|literal| !literal).collect();
                post!(both_ways, clause([self.literals(&a[0])?, negated].concat()))
            }
            "array_bool_and" => post!(both_ways, conjunction(self.literals(&a[0])?)),
            "array_bool_or" => post!(both_ways, clause(self.literals(&a[0])?)),
            "array_int_element" | "array_var_int_element" => {
                post!(one_way, element(var!(0).offset(-1), self.views(&a[1])?, var!(2)))
            }
            "all_different" => post!(one_way, all_different(self.views(&a[0])?)),
            "table" => post!(both_ways, table(self.views(&a[0])?, rows(&a[1])?)),
            "negative_table" => post!(both_ways, negative_table(self.views(&a[0])?, rows(&a[1])?)),
            "cumulative" | "packed_cumulative" => self.cumulative(form, a, tag),
            "disjunctive_strict" => self.disjunctive(form, a, tag),
            "nogood" => {
                let clause = self.cube(a)?.into_iter().map(|predicate| !predicate);
                self.solver.add_clause(clause, tag);
                Some(())
            }
            "hypercube_linear" => self.hypercube_linear(a, tag),
            _ => None,
        }
    }

    fn one_way(&mut self, form: Form, constraint: impl Constraint) -> Option<()> {
        match form {
            Form::Plain => constraint.post(&mut self.solver),
            Form::Implied(literal) => constraint.implied_by(&mut self.solver, literal),
            Form::Reified(_) => return None,
        }
        Some(())
    }

    fn both_ways(&mut self, form: Form, constraint: impl NegatableConstraint) -> Option<()> {
        let Form::Reified(literal) = form else { return self.one_way(form, constraint) };
        constraint.reify(&mut self.solver, literal);
        Some(())
    }

    /// Pumpkin documents that the denominator's domain must not hold 0. Under an implication 0 is
    /// still a value, so another variable stands in while the literal is true.
    fn division(&mut self, form: Form, args: &[Arg], tag: ConstraintTag) -> Option<()> {
        let (a, mut b, c) = (self.view(&args[0])?, self.view(&args[1])?, self.view(&args[2])?);
        if self.solver.contains(&b, 0) {
            if let Form::Implied(literal) = form {
                let (lo, hi) = (self.solver.lower_bound(&b), self.solver.upper_bound(&b));
                let stand_in = self.solver.new_bounded_integer(lo, hi.max(1)).into();
                pumpkin::binary_equals(stand_in, b, tag).implied_by(&mut self.solver, literal);
                b = stand_in;
            }
            self.solver.add_clause([predicate![b != 0]], tag);
            if self.solver.propagate_to_fixpoint().is_infeasible() {
                return Some(());
            }
        }
        self.one_way(form, pumpkin::division(a, b, c, tag))
    }
}

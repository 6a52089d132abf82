//! What each FlatZinc predicate means: the standard builtins, and the globals of `mznlib/native`.

use super::Type::{Bool, Int};
use super::arguments::Arguments;
use super::{Expr, Reader, measures, unsupported};
use crate::flat::Comparison::{AtMost, Equal, Unequal};
use crate::flat::{
    Automaton, Boxes, Comparison, Division, Domain, Kind, Linear, Model, Tasks, Term, When,
};

/// What the last argument of a call is to the rest.
type Reification = fn(Term) -> When;

impl Reader {
    pub(super) fn constraint(
        &mut self,
        name: &str,
        all: &[Expr],
        annotations: &[Expr],
    ) -> Result<(), String> {
        let (model, arguments) = (&mut self.source.model, Arguments { name, all, extra: 0 });
        if let Some(measure) = measures::named(name) {
            return measures::post(model, measure, arguments);
        }
        let plain = name.strip_prefix("huub_").or(name.strip_prefix("fzn_")).unwrap_or(name);
        let (stem, when): (_, Option<Reification>) = match plain.rsplit_once('_') {
            Some((stem, "reif")) => (stem, Some(When::Iff)),
            Some((stem, "imp")) => (stem, Some(When::If)),
            // These end in their truth value as they are.
            _ if matches!(plain, "bool_and" | "bool_or" | "array_bool_and" | "array_bool_or") => {
                (plain, Some(When::Iff))
            }
            _ => (plain, (plain == "bool_xor" && all.len() != 2).then_some(When::Iff)),
        };
        let with_truth = Arguments { extra: when.is_some().into(), ..arguments };
        if let Some(kind) = condition(model, stem, with_truth)? {
            let truth = |when: Reification| arguments.term(all.len() - 1, Bool).map(when);
            model.post(kind, when.map_or(Ok(When::Always), truth)?);
            return Ok(());
        }
        let asks =
            |name| annotations.iter().any(|annotation| annotation.arguments_of(name).is_some());
        let by_value = ["domain", "domain_propagation", "value_propagation"].into_iter().any(asks);
        let kind = match function(model, plain, arguments)? {
            Some(kind) => Some(kind),
            None => global(model, plain, arguments, by_value)?,
        };
        model.require(kind.ok_or_else(|| {
            let is_other_type = name.split('_').any(|word| word == "float" || word == "set");
            if is_other_type { unsupported(name) } else { format!("unknown predicate {name}") }
        })?);
        Ok(())
    }
}

/// The predicates that also have the forms `_reif` and `_imp`.
fn condition(model: &Model, name: &str, arguments: Arguments) -> Result<Option<Kind>, String> {
    let compare = |kind, comparison, gap| {
        arguments.scalars(kind).map(|[a, b]| Kind::from(Linear::difference(a, b, comparison, gap)))
    };
    let all = |x: &[Term]| {
        Kind::from(Linear::new(x.iter().map(|&x| (-1, x)), AtMost, -(x.len() as i128)))
    };
    Ok(Some(match name {
        "int_eq" => compare(Int, Equal, 0)?,
        "int_ne" => compare(Int, Unequal, 0)?,
        "int_le" => compare(Int, AtMost, 0)?,
        "int_lt" => compare(Int, AtMost, -1)?,
        "int_ge" => compare(Int, AtMost, -1)?.negated(),
        "int_gt" => compare(Int, AtMost, 0)?.negated(),
        "int_lin_eq" => weighted(model, arguments, Int, Equal)?,
        "int_lin_ne" => weighted(model, arguments, Int, Unequal)?,
        "int_lin_le" => weighted(model, arguments, Int, AtMost)?,
        "bool_lin_eq" => weighted(model, arguments, Bool, Equal)?,
        "bool_lin_ne" => weighted(model, arguments, Bool, Unequal)?,
        "bool_lin_le" => weighted(model, arguments, Bool, AtMost)?,
        "int_plus" => {
            let [a, b, sum] = arguments.scalars(Int)?;
            Linear::new([(1, a), (1, b), (-1, sum)], Equal, 0).into()
        }
        "bool2int" => {
            Linear::equation(arguments.count(2)?.term(0, Bool)?, arguments.term(1, Int)?).into()
        }
        "set_in" => Kind::Member(arguments.count(2)?.term(0, Int)?, arguments.set(1)?),
        "bool_eq" => arguments.scalars(Bool).map(|[a, b]| Kind::Odd(vec![a, !b]))?,
        "bool_ne" | "bool_not" | "bool_xor" => Kind::Odd(arguments.scalars::<2>(Bool)?.into()),
        "bool_le" => compare(Bool, AtMost, 0)?,
        "bool_lt" => compare(Bool, AtMost, -1)?,
        "bool_and" => all(&arguments.scalars::<2>(Bool)?),
        "bool_or" => Kind::Any(arguments.scalars::<2>(Bool)?.into()),
        "array_bool_and" => all(&arguments.count(1)?.terms(0, Bool)?),
        "array_bool_or" => Kind::Any(arguments.count(1)?.terms(0, Bool)?),
        "array_bool_xor" => Kind::Odd(arguments.count(1)?.terms(0, Bool)?),
        "bool_clause" => {
            let (positive, negative) =
                (arguments.count(2)?.terms(0, Bool)?, arguments.terms(1, Bool)?);
            Kind::Any(positive.into_iter().chain(negative.into_iter().map(|x| !x)).collect())
        }
        _ => return Ok(None),
    }))
}

fn weighted(
    model: &Model,
    arguments: Arguments,
    kind: super::Type,
    comparison: Comparison,
) -> Result<Kind, String> {
    let (factors, x) = (arguments.count(3)?.constants(0)?, arguments.terms(1, kind)?);
    arguments.demand(factors.len() == x.len(), "its arrays differ in length")?;
    let sum = || factors.iter().map(|&factor| i128::from(factor)).zip(x.iter().copied());
    // Presolve may shift a small variable by up to 2^42, and bound an open one anywhere in `i64`.
    let size =
        |(factor, x): (i128, Term)| factor.abs() * model.magnitude(x).clamp(1 << 43, 1 << 63);
    let size = sum().map(size).fold(0, i128::saturating_add);
    arguments.demand(size <= 1 << 126, "its terms can add up to more than 2^126")?;
    Ok(Linear::new(sum().chain([(-1, arguments.term(2, Int)?)]), comparison, 0).into())
}

/// The standard predicates that define one argument by the others.
fn function(model: &mut Model, name: &str, arguments: Arguments) -> Result<Option<Kind>, String> {
    let element = |kind| -> Result<Kind, String> {
        let (index, array) = (arguments.count(3)?.term(0, Int)?, arguments.terms(1, kind)?);
        Ok(Kind::Element { index, array, result: arguments.term(2, kind)? })
    };
    let least = |of: &[Term], result: Term| Kind::Max {
        of: of.iter().map(|&x| -x).collect(),
        result: -result,
    };
    Ok(Some(match name {
        "int_abs" => arguments.scalars(Int).map(|[of, result]| Kind::Abs { of, result })?,
        "int_times" => {
            arguments.scalars(Int).map(|[a, b, result]| Kind::Times { factors: [a, b], result })?
        }
        "int_div" | "int_mod" => {
            let ([dividend, divisor, result], other) =
                (arguments.scalars(Int)?, model.variable(Domain::all()));
            let (quotient, remainder) =
                if name == "int_div" { (result, other) } else { (other, result) };
            Kind::Division(Division { dividend, divisor, quotient, remainder })
        }
        "int_pow" | "int_pow_fixed" => {
            let [base, exponent, result] = arguments.scalars(Int)?;
            Kind::Power { base, exponent, result }
        }
        "int_max" => {
            arguments.scalars(Int).map(|[a, b, result]| Kind::Max { of: vec![a, b], result })?
        }
        "int_min" => arguments.scalars(Int).map(|[a, b, result]| least(&[a, b], result))?,
        "array_int_maximum" => {
            Kind::Max { result: arguments.count(2)?.term(0, Int)?, of: arguments.terms(1, Int)? }
        }
        "array_int_minimum" => least(&arguments.count(2)?.terms(1, Int)?, arguments.term(0, Int)?),
        "array_int_element" | "array_var_int_element" | "array_var_int_element_nonshifted" => {
            element(Int)?
        }
        "array_bool_element" | "array_var_bool_element" | "array_var_bool_element_nonshifted" => {
            element(Bool)?
        }
        _ => return Ok(None),
    }))
}

fn global(
    model: &mut Model,
    name: &str,
    arguments: Arguments,
    by_value: bool,
) -> Result<Option<Kind>, String> {
    let strict = !name.contains("nonstrict");
    Ok(Some(match name {
        "all_different_int" => {
            Kind::AllDifferent { x: arguments.count(1)?.terms(0, Int)?, by_value }
        }
        "table_int" => {
            let (x, rows) = (arguments.count(2)?.terms(0, Int)?, arguments.constants(1)?);
            arguments.demand(rows.len().is_multiple_of(x.len()), "its last row is not full")?;
            if x.is_empty() {
                Kind::Any(vec![Term::TRUE])
            } else {
                Kind::Table { x, rows: rows.into() }
            }
        }
        "regular" => {
            let (states, symbols) = (arguments.count(6)?.constant(1)?, arguments.constant(2)?);
            let (next, start) = (arguments.constants(3)?, arguments.constant(4)?);
            let is_full = symbols > 0 && states.checked_mul(symbols) == Some(next.len() as i64);
            let has_states =
                (1..=states).contains(&start) && next.iter().all(|q| (0..=states).contains(q));
            arguments.demand(
                is_full && has_states,
                "its transitions do not fit its states and symbols",
            )?;
            let automaton =
                Automaton { symbols: symbols as usize, next, start, accepting: arguments.set(5)? };
            Kind::Regular(arguments.terms(0, Int)?, automaton.into())
        }
        "cumulative" => {
            let [starts, durations, usages] = arguments.count(4)?.columns()?;
            Kind::Cumulative(Tasks { starts, durations, usages, capacity: arguments.term(3, Int)? })
        }
        "disjunctive" | "disjunctive_strict" => {
            let [corners, sizes] = arguments.count(2)?.columns()?;
            sizes
                .iter()
                .for_each(|&size| model.require(Kind::Member(size, Domain::range(0, i64::MAX))));
            Kind::NoOverlap(Boxes { dimensions: 1, corners, sizes, strict: name != "disjunctive" })
        }
        "diffn" | "diffn_int" | "diffn_nonstrict" | "diffn_nonstrict_int" => {
            let [x, y, widths, heights] = arguments.count(4)?.columns()?;
            let pairs =
                |a: Vec<Term>, b| a.into_iter().zip(b).flat_map(<[Term; 2]>::from).collect();
            Kind::NoOverlap(Boxes {
                dimensions: 2,
                corners: pairs(x, y),
                sizes: pairs(widths, heights),
                strict,
            })
        }
        "diffn_k_int" | "diffn_k_nonstrict_int" => {
            let [corners, sizes] = arguments.count(3)?.columns()?;
            let dimensions = usize::try_from(arguments.constant(2)?).unwrap_or(0);
            let fits = dimensions > 0 && corners.len().is_multiple_of(dimensions);
            arguments.demand(fits, "its arrays do not fit its number of dimensions")?;
            Kind::NoOverlap(Boxes { dimensions, corners, sizes, strict })
        }
        "seq_precede_chain_int" => Kind::SeqPrecede(arguments.count(1)?.terms(0, Int)?),
        "value_precede_chain_int" => Kind::ValuePrecede {
            values: arguments.count(2)?.constants(0)?,
            x: arguments.terms(1, Int)?,
        },
        _ => return Ok(None),
    }))
}

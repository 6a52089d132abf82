//! Keeping a model clear of what Huub 100.1 lacks or gets wrong.

use crate::Stop;
use crate::native::{self, Native, Term};
use flatzinc_serde::{Annotation, AnnotationArgument, AnnotationLiteral};
use flatzinc_serde::{Argument, Constraint, FlatZinc, Type};
use huub::actions::{IntInspectionActions, IntPropagationActions};
use huub::lower::Lowerer;
use huub::model::deserialize::flatzinc::FznIdent;
use huub::model::{Model, View};
use std::panic::PanicHookInfo;

/// The range of a variable declared without one. Huub's own, all of `i64`, overflows its arithmetic.
const UNBOUNDED: i64 = 1 << 48;
/// The same for the cost of a balancing constraint, which can be far larger than any value.
const UNBOUNDED_COST: i64 = 1 << 62;
/// A domain that is too wide to list.
const WIDE: u64 = 1 << 20;
/// Each takes a few hundred bytes.
const MAX_ADDED_LITERALS: u64 = 2_000_000;

pub fn rewrite(fzn: &mut FlatZinc<FznIdent>, natives: &[Native<Term>]) {
    let calls = std::mem::take(&mut fzn.constraints);
    for var in fzn.variables.iter().filter(|var| var.ty == Type::Int(None)) {
        let is_this = |term: &Term| matches!(term, Term::Variable(other) if other.name == var.name);
        let is_cost = natives.iter().any(|native| is_this(&native.cost));
        let limit = if is_cost { UNBOUNDED_COST } else { UNBOUNDED };
        let terms = [Term::Variable(var.clone()), Term::IntSet((-limit..=limit).into())];
        let args = terms.map(Argument::Literal).into();
        fzn.constraints.push(Constraint { id: "set_in".into(), args, defines: None, ann: vec![] });
    }
    for mut call in calls {
        equality_as_linear(&mut call);
        let other_half = halve_wide_equation(&mut call);
        fzn.constraints.extend([call].into_iter().chain(other_half));
    }
    fzn.solve.ann.iter_mut().for_each(nearest_value_choice);
}

/// Huub makes a view of `y = 7 * x`, and lists every value of `x` to do so. Two inequalities say the
/// same: `call` becomes one, and the other is returned.
fn halve_wide_equation(call: &mut Constraint<FznIdent>) -> Option<Constraint<FznIdent>> {
    let is_wide = |term: &Term| match term {
        Term::Variable(var) => match &var.ty {
            Type::Int(Some(domain)) => {
                let ends = domain.lower_bound().zip(domain.upper_bound());
                ends.is_some_and(|(lo, hi)| hi.abs_diff(*lo) > WIDE)
            }
            ty => *ty == Type::Int(None),
        },
        _ => false,
    };
    let [factors, terms, Argument::Literal(total)] = &call.args[..] else { return None };
    if call.id != "int_lin_eq".into() || !native::array(terms)?.iter().any(is_wide) {
        return None;
    }
    let negated = |term| native::constant(term)?.checked_neg().map(Term::Int);
    let factors = native::array(factors)?.iter().map(negated).collect::<Option<_>>()?;
    let args = vec![Argument::Array(factors), terms.clone(), Argument::Literal(negated(total)?)];
    (call.id, call.defines) = ("int_lin_le".into(), None);
    Some(Constraint { args, ..call.clone() })
}

/// Huub panics on `int_eq` between disjoint domains, and finds the same views in a linear equation.
fn equality_as_linear(call: &mut Constraint<FznIdent>) {
    if let [Argument::Literal(a), Argument::Literal(b)] = &call.args[..]
        && call.id == "int_eq".into()
    {
        let factors = Argument::Array(vec![Term::Int(1), Term::Int(-1)]);
        let terms = Argument::Array(vec![a.clone(), b.clone()]);
        call.args = vec![factors, terms, Argument::Literal(Term::Int(0))];
        (call.id, call.defines) = ("int_lin_eq".into(), None);
    }
}

/// Huub takes every value choice that it lacks for `indomain_min`, even one that goes downwards.
fn nearest_value_choice(annotation: &mut Annotation<FznIdent>) {
    match annotation {
        Annotation::Atom(id) if *id == "indomain_reverse_split".into() => {
            *id = "indomain_max".into();
        }
        Annotation::Atom(_) => {}
        Annotation::Call(call) => {
            let literals = call.args.iter_mut().flat_map(|argument| match argument {
                AnnotationArgument::Array(literals) => &mut literals[..],
                AnnotationArgument::Literal(literal) => std::slice::from_mut(literal),
                AnnotationArgument::ArrayNamed(_) => &mut [],
            });
            for literal in literals {
                if let AnnotationLiteral::Annotation(inner) = literal {
                    nearest_value_choice(inner);
                }
            }
        }
    }
}

/// Propagates to a fixpoint at which every constraint knows which variables are fixed.
///
/// When a bound moves over a hole and leaves one value, Huub does not announce that the variable is
/// fixed, and `all_different` then lets another variable take the same value.
pub fn settle(model: &mut Model, mut open: Vec<View<i64>>) -> Result<(), Stop> {
    loop {
        model.propagate().map_err(|_| Stop::Unsatisfiable)?;
        let is_fixed = |var: &mut View<i64>| var.min(model) == var.max(model);
        let fixed: Vec<_> = open.extract_if(.., is_fixed).collect();
        if fixed.is_empty() {
            return Ok(());
        }
        for var in fixed {
            var.fix(model, var.min(model), []).map_err(|_| Stop::Unsatisfiable)?;
        }
    }
}

/// The variables of which Huub's explanations need all literals from the start, if they have holes.
///
/// Where literals are made during search, these two constraints leave out of an explanation an upper
/// bound that is next to a hole, and so prove wrong optima.
pub fn fragile(fzn: &FlatZinc<FznIdent>) -> impl Iterator<Item = &Term> {
    let calls = fzn.constraints.iter().filter(|call| {
        let on_domains = call.ann.contains(&Annotation::Atom("domain".into()));
        call.id == "huub_disjunctive_strict".into()
            || (on_domains && call.id == "huub_all_different_int".into())
    });
    calls.filter_map(|call| native::array(call.args.first()?)).flatten()
}

/// Up to how many values any of `integers` is to have all its literals from the start.
pub fn eager_limit(model: &Model, integers: &[View<i64>], fragile: &[View<i64>]) -> usize {
    let size_with_holes = |var: &View<i64>| {
        let domain = var.domain(model);
        let sizes = (&domain).into_iter().map(|range| range.end().abs_diff(**range.start()) + 1);
        (&domain).into_iter().nth(1).map(|_| sizes.sum())
    };
    let usual = Lowerer::DEFAULT_INT_EAGER_LIMIT;
    let needed = fragile.iter().filter_map(size_with_holes).fold(usual as u64, u64::max);
    let widths = integers.iter().map(|var| var.max(model).abs_diff(var.min(model)));
    let added = widths.filter(|&width| width >= usual as u64).map(|width| width.min(needed));
    if needed == usual as u64 || added.fold(0, u64::saturating_add) <= MAX_ADDED_LITERALS {
        return needed as usize;
    }
    eprintln!(
        "fzn-equipoise: warning: a domain of {needed} values has a hole, with which Huub can lose \
         solutions. Declare it as an interval, and exclude the hole with `x < a \\/ x > b`"
    );
    usual
}

/// Whether this is a panic of Huub 100.1.0 on finding that the model has no solution: a sum of
/// Booleans has none, or no variable is left that could be a minimum.
pub fn is_refutation(panic: &PanicHookInfo<'_>) -> bool {
    const PLACES: [(&str, u32); 3] =
        [("int_linear.rs", 566), ("int_array_minimum.rs", 56), ("int_array_minimum.rs", 119)];
    panic.location().is_some_and(|at| {
        at.file().contains("huub-100.1.0")
            && PLACES.iter().any(|&(file, line)| at.file().ends_with(file) && at.line() == line)
    })
}

//! From parsed FlatZinc to a Huub solver. Huub posts every constraint but ours.

use crate::builtin::Builtin;
use crate::native::{self, Native, Term};
use crate::source::Source;
use crate::{Options, Stop, adapt};
use equipoise_solver::Audit;
use flatzinc_serde::{Argument, Constraint, FlatZinc, NamedRef, Type};
use huub::actions::{BoolInspectionActions, IntInspectionActions};
use huub::model::deserialize::flatzinc::{FlatZincError, FznIdent, HuubFlatZinc};
use huub::model::deserialize::{AnyView, Goal};
use huub::solver::{self, SearchStrategy, Solver, SwitchTrigger, View};
use std::collections::HashMap;

/// Free search changes between the annotation and Huub's own choice after so many conflicts.
const CONFLICTS_PER_TURN: u64 = 1000;

pub struct Problem {
    pub solver: Solver,
    /// The objective, and whether it is to be maximised.
    pub objective: Option<(View<i64>, bool)>,
    pub outputs: Vec<Output>,
    pub natives: Vec<Native<View<i64>>>,
    pub builtins: Vec<Builtin<solver::AnyView>>,
    pub audit: Option<Audit>,
}

/// A line of a solution: the values, separated by commas, between two texts.
pub struct Output {
    pub head: String,
    pub values: Vec<solver::AnyView>,
    pub tail: &'static str,
}

pub fn load(source: Source, options: &Options) -> Result<Problem, Stop> {
    let Source { mut fzn, index_sets } = source;
    let natives = take_natives(&mut fzn)?;
    check(&fzn)?;
    let algorithm = options.algorithm.unwrap_or_default();
    if !natives.is_empty() && natives.iter().all(|native| native.parts(algorithm).is_none()) {
        let cause = format!("the algorithm {algorithm} applies to none of the constraints");
        return Err(Stop::Input(cause));
    }

    // Huub makes no variable that it neither constrains nor prints.
    let printed = fzn.output.clone();
    for term in natives.iter().flat_map(Native::variables) {
        match term {
            Term::Int(_) => {}
            Term::Variable(var) if var.ty != Type::Bool => fzn.output.push(var.clone().into()),
            _ => return Err(Stop::Input(format!("a balancing constraint on {term}, no integer"))),
        }
    }
    adapt::rewrite(&mut fzn, &natives);

    let (mut model, meta) = fzn.lower().to_model().map_err(|error| match error {
        FlatZincError::ReformulationError(_) => Stop::Unsatisfiable,
        FlatZincError::InvalidArgumentType { expected, .. } => {
            Stop::Input(format!("a constraint or annotation lacks an argument: {expected}"))
        }
        error => Stop::Input(error.to_string()),
    })?;
    let view = |term: &Term| match *term {
        Term::Variable(ref var) => meta.names.get(&var.cloned_key()).cloned(),
        Term::Int(value) => Some(AnyView::Int(value.into())),
        Term::Bool(value) => Some(AnyView::Bool(value.into())),
        _ => None,
    };
    let integer = |term: &Term| match view(term) {
        Some(AnyView::Int(view)) => view,
        _ => unreachable!("the arguments are integers, and Huub was asked to print them"),
    };

    // The other constraints may give bounds to variables that were declared without.
    model.propagate().map_err(|_| Stop::Unsatisfiable)?;
    let audit = options.check_explanations.then(Audit::new);
    let natives: Vec<_> = natives.iter().map(|native| native.map(integer)).collect();
    for native in &natives {
        native.post(&mut model, algorithm, audit.as_ref())?;
    }

    let integers = fzn.variables.iter().filter_map(|var| match meta.names.get(&var.cloned_key()) {
        Some(&AnyView::Int(view)) => Some(view),
        _ => None,
    });
    let integers: Vec<_> = integers.collect();
    adapt::settle(&mut model, integers.clone())?;
    let fragile: Vec<_> = adapt::fragile(&fzn).map(integer).collect();
    let eager_limit = adapt::eager_limit(&model, &integers, &fragile);

    let annotated = !fzn.solve.ann.is_empty();
    // See the library's documentation for `reason_eager`.
    let lowerer = model.lower().reason_eager(true).int_eager_limit(eager_limit);
    let lowered = lowerer.restart(options.free_search || !annotated).to_solver();
    let (mut solver, map): (Solver, _) = lowered.map_err(|_| Stop::Unsatisfiable)?;
    if let Some(branching) = &meta.branching {
        branching.to_solver(&mut solver, &map);
    }
    if options.free_search {
        let turn = SwitchTrigger::Conflicts(CONFLICTS_PER_TURN);
        solver.set_search_strategy(SearchStrategy::Interleaved(turn));
    }

    let builtin = |call| Builtin::new(call, |term| Some(map.get_any(&mut solver, view(term)?)));
    let builtins: Vec<_> = fzn.constraints.iter().filter_map(builtin).collect();
    // Huub never runs a propagator whose variables were all fixed before search.
    let fixed = |view: &solver::AnyView| match view {
        solver::AnyView::Int(view) => view.val(&solver),
        solver::AnyView::Bool(view) => view.val(&solver).map(i64::from),
    };
    if builtins.iter().any(|builtin| builtin.is_broken(fixed)) {
        return Err(Stop::Unsatisfiable);
    }

    let mut outputs = Vec::new();
    for item in &printed {
        let (head, terms, tail) = layout(item, &index_sets);
        let values = terms.iter().map(|term| Some(map.get_any(&mut solver, view(term)?)));
        let values = values.collect::<Option<_>>().ok_or_else(|| unsupported(item.name()))?;
        outputs.push(Output { head, values, tail });
    }
    let objective = match meta.goal {
        Some(Goal::Minimize(view)) => Some((map.get(&mut solver, view), false)),
        Some(Goal::Maximize(view)) => Some((map.get(&mut solver, view), true)),
        _ => None,
    };
    let natives = natives.iter().map(|n| n.map(|&view| map.get(&mut solver, view))).collect();
    Ok(Problem { solver, objective, outputs, natives, builtins, audit })
}

fn take_natives(fzn: &mut FlatZinc<FznIdent>) -> Result<Vec<Native<Term>>, Stop> {
    let mut natives = Vec::new();
    for call in std::mem::take(&mut fzn.constraints) {
        match native::measure(&call.id) {
            Some(measure) => natives.push(Native::parse(measure, &call.args)?),
            None => fzn.constraints.push(call),
        }
    }
    for native in natives.iter().filter(|native| matches!(native.sum, Some(Term::Variable(_)))) {
        let stated = fzn.constraints.iter().find_map(|call| stated_sum(call, &native.x));
        if let (Some(total), Some(sum)) = (stated, &native.sum) {
            let args = vec![Argument::Literal(sum.clone()), Argument::Literal(Term::Int(total))];
            fzn.constraints.push(Constraint {
                id: "int_eq".into(),
                args,
                defines: None,
                ann: vec![],
            });
        }
    }
    Ok(natives)
}

/// The sum of `x`, if `call` says what it is. A model often does, apart from the measure.
fn stated_sum(call: &Constraint<FznIdent>, x: &[Term]) -> Option<i64> {
    fn names(terms: &[Term]) -> Vec<&str> {
        let mut names: Vec<&str> = (terms.iter())
            .filter_map(|term| if let Term::Variable(var) = term { Some(&*var.name) } else { None })
            .collect();
        names.sort_unstable();
        names
    }
    let [factors, terms, Argument::Literal(Term::Int(total))] = &call.args[..] else { return None };
    let (factors, terms) = (native::array(factors)?, native::array(terms)?);
    let sign = native::constant(factors.first()?).filter(|sign| matches!(sign, -1 | 1))?;
    let same = terms.len() <= x.len()
        && factors.len() == terms.len()
        && call.id == "int_lin_eq".into()
        && factors.iter().all(|factor| native::constant(factor) == Some(sign))
        && terms.iter().all(|term| matches!(term, Term::Variable(_)))
        && names(terms) == names(x);
    let total = total.checked_mul(sign).filter(|_| same)?;
    x.iter().filter_map(native::constant).try_fold(total, i64::checked_add)
}

fn check(fzn: &FlatZinc<FznIdent>) -> Result<(), Stop> {
    for var in &fzn.variables {
        if matches!(var.ty, Type::Float(_) | Type::IntSet(_)) {
            return Err(unsupported(&format!("var {}: {}", var.ty, var.name)));
        }
    }
    if let Some(call) = fzn.constraints.iter().find(|c| matches!(c.id, FznIdent::Unknown(_))) {
        return Err(Stop::Input(format!("unknown predicate {}", call.id)));
    }
    let empty = |ty: &Type| matches!(ty, Type::Int(Some(domain)) if domain.is_empty());
    if fzn.variables.iter().any(|var| empty(&var.ty)) { Err(Stop::Unsatisfiable) } else { Ok(()) }
}

fn unsupported(what: &str) -> Stop {
    Stop::Input(format!("{what}: floats and sets are not supported, only integers and Booleans"))
}

fn layout(
    item: &NamedRef<FznIdent>,
    index_sets: &HashMap<String, Vec<String>>,
) -> (String, Vec<Term>, &'static str) {
    let name = item.name();
    match (item, index_sets.get(name)) {
        (NamedRef::Variable(var), _) => {
            (format!("{name} = "), vec![Term::Variable(var.clone())], ";")
        }
        (NamedRef::Array(array), Some(sets)) => {
            let head = format!("{name} = array{}d({}, [", sets.len(), sets.join(", "));
            (head, array.contents.clone(), "]);")
        }
        (NamedRef::Array(array), None) => (format!("{name} = ["), array.contents.clone(), "];"),
    }
}

//! Reading calls, with their arguments, and what a case asks of a search.

use super::json::{Node, Others, Parsed};
use super::read::{self, MAX_ITEMS, optional, required};
use crate::model::call::MAX_FACTOR;
use crate::model::signature::Shape;
use crate::model::text::joined;
use crate::{
    Annotation, Arg, Call, Constraint, Domain, Goal, MAX_VALUE, MAX_VARIABLES, Parameter, Search,
    Term,
};

/// The field `constraints`.
pub(super) fn several(
    node: Node<'_>,
    x: &[Domain],
    predicates: &[Constraint],
) -> Parsed<Constraint> {
    let calls = node.list(MAX_VARIABLES, "constraints", |_, item| {
        let [name, args, annotation] =
            item.fields(["constraint", "args", "annotation"], Others::Refused)?;
        let overloads = read::constraint(required("constraint", name, item)?, predicates)?;
        call(item, &overloads, args, annotation, x)
    });
    match calls.map_err(|problem| problem.of("constraints"))? {
        calls if calls.is_empty() => Err(node.problem("`constraints` is empty")),
        calls => Ok(Constraint::of_calls(calls)),
    }
}

/// The call, in `object`, of the overload that has this many arguments. Without `args` it is on `x`.
pub(super) fn call(
    object: Node<'_>,
    overloads: &[Constraint],
    args: Option<Node<'_>>,
    annotation: Option<Node<'_>>,
    x: &[Domain],
) -> Parsed<Call> {
    let name = overloads[0].name();
    let mut definitions = overloads.iter().filter_map(Constraint::definition).peekable();
    if definitions.peek().is_none() {
        return Err(object.problem(format!(
            "among `constraints`, write {name}_at_most, {name}_equal or {name}_at_least"
        )));
    }
    let takes = || {
        let lists = overloads.iter().map(|one| format!("({})", joined(one.signature(), ", ")));
        format!("{name} takes {}", joined(lists, " or "))
    };
    let nodes = optional("args", args, |args| args.list(100, "arguments", |_, node| Ok(node)))?;
    let mut call = match &nodes {
        None => definitions
            .find_map(|definition| Call::on_x(definition, x.len()))
            .ok_or_else(|| object.problem(format!("the field `args` is missing: {}", takes())))?,
        Some(nodes) => {
            let definition = definitions.find(|one| one.signature().len() == nodes.len());
            let wrong = || {
                args.unwrap_or(object).problem(format!(
                    "{}, not {} arguments",
                    takes(),
                    nodes.len()
                ))
            };
            let definition = definition.ok_or_else(wrong)?.clone();
            let read = definition.signature().iter().zip(nodes).map(|(parameter, &node)| {
                arg(parameter, node, x.len())
                    .map_err(|problem| problem.of(format_args!("{name}: `{}`", parameter.name)))
            });
            Call { args: read.collect::<Parsed<_>>()?, definition, annotation: None }
        }
    };
    call.validate(x, false).map_err(|(position, cause)| {
        nodes.map_or(object, |nodes| nodes[position]).problem(format!("{name}: {cause}"))
    })?;
    call.annotation =
        optional("annotation", annotation, |node| one_of(node, &Annotation::ALL, |a| a.name()))?;
    Ok(call)
}

fn one_of<T: Copy>(node: Node<'_>, all: &[T], name: impl Fn(&T) -> &'static str) -> Parsed<T> {
    let text = node.string()?;
    let found = all.iter().find(|item| name(item).eq_ignore_ascii_case(&text));
    found
        .copied()
        .ok_or_else(|| node.expected(&format!("one of {}", joined(all.iter().map(name), ", "))))
}

fn arg(parameter: &Parameter, node: Node<'_>, n: usize) -> Parsed<Arg> {
    Ok(match parameter.shape {
        Shape::One => Arg::One(term(parameter, node, n)?),
        Shape::List(_) => {
            Arg::List(node.list(MAX_VARIABLES, "items", |_, item| term(parameter, item, n))?)
        }
        Shape::Rows(..) => Arg::Rows(node.list(MAX_ITEMS, "rows", |_, row| {
            row.list(MAX_VARIABLES, "columns", |_, value| read::value(value))
        })?),
        Shape::Set => {
            let values = node.fields(["set"], Others::Refused).ok().and_then(|[values]| values);
            Arg::Set(match values {
                Some(values) => {
                    Domain::from_values(values.list(MAX_ITEMS, "values", |_, v| read::value(v))?)
                }
                None => read::domain(node, read::value, false)?,
            })
        }
    })
}

fn term(parameter: &Parameter, node: Node<'_>, n: usize) -> Parsed<Term> {
    if node.is_number() {
        return read::value(node).map(Term::Constant);
    }
    if let Some(truth) = node.boolean().ok().filter(|_| parameter.is_boolean) {
        return Ok(Term::Constant(truth.into()));
    }
    if !parameter.is_var || !node.is_string() {
        let constant = if parameter.is_boolean { "true or false" } else { "an integer" };
        return Err(node.expected(&if parameter.is_var {
            format!(r#"{constant}, or a variable such as "x0""#)
        } else {
            constant.into()
        }));
    }
    match linear(node, n)? {
        (terms, offset) if terms.len() == 1 => Ok(Term::view(terms[0].0, terms[0].1, offset)),
        _ => Err(node.expected(r#"one variable, as in "x0" or "2*x0+1""#)),
    }
}

/// The terms and the constant of a text such as `2*x0 - x1 + 3`, on `n` variables.
fn linear(node: Node<'_>, n: usize) -> Parsed<(Vec<(i64, usize)>, i64)> {
    let text = node.string()?.to_ascii_lowercase().replace('-', "+-");
    let unreadable = || node.expected(r#"a linear expression such as "x0" or "2*x0-x1""#);
    let within = |text: &str, most: i64| match text.trim().parse::<i64>() {
        Ok(number) if (0..=most).contains(&number) => Ok(number),
        Ok(_) => {
            Err(node.problem(format!("{} in {node} is past the limit of {most}", text.trim())))
        }
        Err(_) => Err(unreadable()),
    };
    let (mut terms, mut constant) = (Vec::new(), None);
    for part in text.trim().strip_prefix('+').unwrap_or(&text).split('+') {
        let (sign, part) = part.strip_prefix('-').map_or((1, part), |rest| (-1, rest));
        let (factor, rest) = part.split_once('*').unwrap_or(("1", part));
        match rest.trim().strip_prefix('x') {
            Some(position) => {
                let var = position.parse().map_err(|_| unreadable())?;
                if var >= n {
                    return Err(node.problem(format!("the case has no variable x{var}")));
                }
                terms.push((sign * within(factor, MAX_FACTOR)?, var));
            }
            None if constant.replace(sign * within(part, MAX_VALUE)?).is_none() => {}
            None => return Err(unreadable()),
        }
    }
    Ok((terms, constant.unwrap_or(0)))
}

pub(super) fn goal(
    minimize: Option<Node<'_>>,
    maximize: Option<Node<'_>>,
    n: usize,
) -> Parsed<Option<Goal>> {
    if let Some((_, both)) = minimize.zip(maximize) {
        return Err(both.problem("give `minimize` or `maximize`, not both"));
    }
    optional(
        if maximize.is_some() { "maximize" } else { "minimize" },
        minimize.or(maximize),
        |node| match linear(node, n)? {
            (terms, 0) if !terms.is_empty() => Ok(Goal { maximize: maximize.is_some(), terms }),
            _ => Err(node.expected("variables and no constant")),
        },
    )
}

/// The field `search`.
pub(super) fn choices(node: Node<'_>) -> Parsed<(&'static str, &'static str)> {
    let [variables, values] = node.fields(["variables", "values"], Others::Refused)?;
    let variables =
        one_of(required("variables", variables, node)?, &Search::VARIABLES, |name| name)?;
    Ok((variables, one_of(required("values", values, node)?, &Search::VALUES, |name| name)?))
}

//! The fields of cases and answers, and what each may hold.

use super::calls;
use super::json::{Node, Others, Parsed};
use crate::model::constraint::Body;
use crate::model::text::joined;
use crate::{
    Answer, Case, Constraint, Domain, Domains, Expect, Explanation, Literal, MAX_VALUE,
    MAX_VARIABLES, Measure, Relation, Status, Step, Var, catalogue,
};

/// The most items in any list but `x`.
pub(super) const MAX_ITEMS: usize = 10_000_000;

pub(super) fn optional<'a, T>(
    name: &str,
    node: Option<Node<'a>>,
    read: impl FnOnce(Node<'a>) -> Parsed<T>,
) -> Parsed<Option<T>> {
    node.map(read).transpose().map_err(|problem| problem.of(name))
}

pub(super) fn required<'a>(
    name: &str,
    node: Option<Node<'a>>,
    object: Node<'_>,
) -> Parsed<Node<'a>> {
    node.ok_or_else(|| object.problem(format!("the field `{name}` is missing")))
}

pub(super) fn case(node: Node<'_>, predicates: &[Constraint]) -> Parsed<Case> {
    #[rustfmt::skip]
    let names = ["constraint", "relation", "scale", "over", "weights", "x", "sum", "cost", "name", "expect", "root", "same", "dive", "after", "args", "annotation", "constraints", "minimize", "maximize", "search", "free"];
    #[rustfmt::skip]
    let [kind, relation, scale, over, weights, x, sum, cost, name, expect, root, same, dive, after, args, annotation, several, minimize, maximize, search, free] =
        node.fields(names, Others::Refused)?;

    let mut given = None;
    let mut constraint = match (kind, several) {
        (Some(_), Some(both)) => {
            return Err(both.problem("give `constraint` or `constraints`, not both"));
        }
        (None, Some(several)) => {
            let x = given.insert(variables(required("x", x, node)?, value)?);
            calls::several(several, x, predicates)?
        }
        (kind, None) => match constraint(required("constraint", kind, node)?, predicates)? {
            open if open.len() > 1 || matches!(open[0].body, Body::Open(_)) => {
                let x = given.insert(variables(required("x", x, node)?, value)?);
                Constraint::of_calls(vec![calls::call(node, &open, args, annotation, x)?])
            }
            mut one => one.remove(0),
        },
    };
    let is_one_call = kind.is_some() && !constraint.calls().is_empty();
    let measure = constraint.measure;
    let starred = measure == Measure::BalanceStar;
    let applies = [
        ("relation", relation, measure.has_cost()),
        ("scale", scale, measure.has_scale()),
        ("over", over, starred),
        ("weights", weights, starred),
        ("sum", sum, measure.has_sum()),
        ("cost", cost, measure.has_cost()),
        ("args", args, is_one_call),
        ("annotation", annotation, is_one_call),
    ];
    if let Some((field, Some(value), _)) = applies.iter().find(|(_, n, ok)| n.is_some() && !ok) {
        let name = if several.is_some() { "a case with `constraints`" } else { constraint.name() };
        return Err(value.problem(format!("{name} has no `{field}`")));
    }
    constraint.relation = relation.map(self::relation).transpose()?.unwrap_or_default();
    constraint.scale = optional("scale", scale, |node| at_least(1, node))?;
    if starred {
        let values = required("over", over, node)?.list(MAX_ITEMS, "values", |_, v| value(v));
        constraint.over = values.map_err(|problem| problem.of("over"))?;
    }

    let x = required("x", x, node)?;
    let mut case =
        Case::new(constraint, domains(given.map_or_else(|| variables(x, value), Ok)?, sum, cost)?);
    let n = case.domains.x.len();
    if !case.constraint.arity().contains(&n) {
        return Err(x.problem(format!("{} cannot have {n} variables", case.constraint.name())));
    }
    case.constraint.weights = optional("weights", weights, |node| {
        one_each(node, n, node.list(MAX_VARIABLES, "weights", |_, weight| at_least(0, weight))?)
    })?;
    case.written =
        [written_limits(sum, &case.domains.sum), written_limits(cost, &case.domains.cost)];
    case.name = optional("name", name, Node::string)?;
    case.expect = optional("expect", expect, |node| partial(node, Others::Refused).map(Box::new))?;
    case.root = optional("root", root, |node| self::root(node, &case))?;
    case.same = optional("same", same, |node| self::same(node, &case))?.unwrap_or_default();
    case.dive = optional("dive", dive, |node| self::dive(node, &case))?.unwrap_or_default();
    case.goal = calls::goal(minimize, maximize, n)?;
    case.search.choices = optional("search", search, calls::choices)?;
    case.search.free = optional("free", free, Node::boolean)?.unwrap_or_default();
    case.after = optional("after", after, |node| steps(node, &case))?;
    Ok(case)
}

/// The constraints of a name: one, or several that differ in their number of arguments.
pub(super) fn constraint(node: Node<'_>, predicates: &[Constraint]) -> Parsed<Vec<Constraint>> {
    let name = node.string().map_err(|problem| problem.of("constraint"))?;
    let predicate = predicates.iter().find(|known| known.name().eq_ignore_ascii_case(&name));
    let one = predicate.cloned().or(Measure::from_name(&name).map(Constraint::new));
    Some(one.map_or_else(|| catalogue::overloads(&name), |one| vec![one])).filter(|all| !all.is_empty()).ok_or_else(|| {
        let guess = catalogue::similar(&name).map(|name| format!(" (is it {name}?)")).unwrap_or_default();
        let measures = joined(Measure::ALL, ", ");
        node.problem(format!(
            "unknown constraint {node}{guess}; the constraints are {measures}, and those that `equipoise constraints` lists"
        ))
    })
}

fn relation(node: Node<'_>) -> Parsed<Relation> {
    node.string().ok().and_then(|name| Relation::from_name(&name)).ok_or_else(|| {
        node.problem(format!("unknown relation {node}; the relations are at_most, equal, at_least"))
    })
}

/// A value of `x`.
pub(super) fn value(node: Node<'_>) -> Parsed<i64> {
    match node.wide_integer() {
        Ok(value) if value.unsigned_abs() <= MAX_VALUE as u128 => Ok(value as i64),
        Ok(_) => Err(node.problem(format!("{node} is past the limit of ±10^12 ({MAX_VALUE})"))),
        Err(_) if node.is_null() => Err(node.problem("only sum and cost may be unbounded (null)")),
        Err(problem) => Err(problem),
    }
}

/// A scale or a weight.
fn at_least(least: i64, node: Node<'_>) -> Parsed<i64> {
    match i64::try_from(node.wide_integer()?) {
        Ok(value) if (least..=MAX_VALUE).contains(&value) => Ok(value),
        _ => {
            Err(node
                .problem(format!("{node} is outside the limits of {least} to 10^12 ({MAX_VALUE})")))
        }
    }
}

fn one_each<T>(node: Node<'_>, n: usize, items: Vec<T>) -> Parsed<Vec<T>> {
    match items.len() {
        found if found == n => Ok(items),
        found => {
            Err(node.problem(format!("expected one for each of {n} variables, found {found}")))
        }
    }
}

/// Reads a number within some limits.
pub(super) type Number = fn(Node<'_>) -> Parsed<i64>;

fn interval(node: Node<'_>, number: Number, open: bool) -> Parsed<(i64, i64)> {
    let (lo, hi) = node.pair().ok_or_else(|| node.expected("an interval [lo, hi]"))?;
    let end = |end: Node<'_>, none| if open && end.is_null() { Ok(none) } else { number(end) };
    match (end(lo, i64::MIN)?, end(hi, i64::MAX)?) {
        (lo, hi) if lo <= hi => Ok((lo, hi)),
        (lo, hi) => Err(node.problem(format!("the interval [{lo}, {hi}] is reversed, so empty"))),
    }
}

/// A domain whose values `number` reads, and whose ends may be `null` if it is `open`.
pub(super) fn domain(node: Node<'_>, number: Number, open: bool) -> Parsed<Domain> {
    if node.is_array() {
        return interval(node, number, open).map(|(lo, hi)| Domain::range(lo, hi));
    }
    if node.is_number() {
        return number(node).map(Domain::fixed);
    }
    if !node.is_object() {
        return Err(node.expected(r#"an integer, [lo, hi] or {"set": [...]}"#));
    }
    let domain = match node.fields(["set", "ranges"], Others::Refused)? {
        [Some(set), None] => Domain::from_values(set.list(MAX_ITEMS, "values", |_, v| number(v))?),
        [None, Some(runs)] => {
            Domain::from_ranges(runs.list(MAX_ITEMS, "ranges", |_, r| interval(r, number, open))?)
        }
        _ => return Err(node.expected("either `set` or `ranges`")),
    };
    if domain.is_empty() { Err(node.problem("the set is empty")) } else { Ok(domain) }
}

fn variables(node: Node<'_>, number: Number) -> Parsed<Vec<Domain>> {
    if !node.is_array() {
        return Err(node.expected("an array of domains").of("x"));
    }
    node.list(MAX_VARIABLES, "variables (10^6)", |i, item| {
        domain(item, number, false).map_err(|problem| problem.of(Var::X(i)))
    })
}

fn sum_or_cost(name: &str, node: Option<Node<'_>>) -> Parsed<Option<Domain>> {
    optional(name, node, |node| domain(node, |number| number.integer(), true))
}

fn domains(x: Vec<Domain>, sum: Option<Node<'_>>, cost: Option<Node<'_>>) -> Parsed<Domains> {
    let sum = sum_or_cost("sum", sum)?.unwrap_or(Domain::ANY);
    Ok(Domains { x, sum, cost: sum_or_cost("cost", cost)?.unwrap_or(Domain::ANY) })
}

/// Which ends of a domain are limits of `i64` that were written as numbers.
fn written_limits(node: Option<Node<'_>>, domain: &Domain) -> [bool; 2] {
    let is_set = |node: Node<'_>| matches!(node.fields(["set"], Others::Ignored), Ok([Some(_)]));
    let [lo, hi] = node.map_or([false; 2], |node| match node.pair() {
        Some((lo, hi)) => [!lo.is_null(), !hi.is_null()],
        None => [node.is_number() || is_set(node); 2],
    });
    [lo && domain.lo() == i64::MIN, hi && domain.hi() == i64::MAX]
}

fn root(node: Node<'_>, case: &Case) -> Parsed<Domains> {
    let [x, sum, cost] = node.fields(["x", "sum", "cost"], Others::Refused)?;
    let x = match x {
        Some(x) => one_each(x, case.domains.x.len(), variables(x, value)?)?,
        None => case.domains.x.clone(),
    };
    let root = domains(x, sum, cost)?;
    let invalid =
        case.constraint.calls().iter().find_map(|call| call.validate(&root.x, false).err());
    if let Some((_, cause)) = invalid {
        return Err(node.problem(cause));
    }
    match case.domains.iter().find(|&(var, domain)| !domain.is_subset(&root[var])) {
        Some((var, _)) if !case.has(var) => {
            Err(node.problem(format!("{} has no `{var}`", case.constraint.name())))
        }
        Some((var, domain)) => Err(node.problem(format!(
            "{var} must be at least as wide as in the case, but {} does not hold {domain}",
            root[var]
        ))),
        None => Ok(root),
    }
}

fn same(node: Node<'_>, case: &Case) -> Parsed<Vec<(usize, usize)>> {
    let position = |node: Node<'_>| {
        let position = usize::try_from(node.integer()?).ok().filter(|&i| case.has(Var::X(i)));
        position.ok_or_else(|| node.expected("a position of x, counted from 0"))
    };
    node.list(MAX_VARIABLES, "pairs", |_, pair| {
        let (i, j) = pair.pair().ok_or_else(|| pair.expected("a pair of positions"))?;
        let (i, j) = (position(i)?, position(j)?);
        if [&case.domains].into_iter().chain(&case.root).any(|d| d.x[i] != d.x[j]) {
            return Err(pair.problem(format!("x{i} and x{j} have different domains")));
        }
        Ok((i, j))
    })
}

fn literal(node: Node<'_>) -> Parsed<Literal> {
    node.string()?.parse().map_err(|cause: String| node.problem(cause))
}

fn steps(node: Node<'_>, case: &Case) -> Parsed<Vec<Step>> {
    node.list(MAX_ITEMS, "steps", |_, step| match step.string()?.to_ascii_lowercase().as_str() {
        "push" => Ok(Step::Push),
        "pop" => Ok(Step::Pop),
        _ => match literal(step)? {
            literal if case.has(literal.var) => Ok(Step::Narrow(literal)),
            literal => Err(step.problem(format!("the case has no variable {}", literal.var))),
        },
    })
}

fn dive(node: Node<'_>, case: &Case) -> Parsed<Vec<Step>> {
    let steps = steps(node, case)?;
    let depth = steps.iter().try_fold(0usize, |depth, step| match step {
        Step::Push => Some(depth + 1),
        Step::Pop => depth.checked_sub(1),
        Step::Narrow(_) => Some(depth),
    });
    depth.map(|_| steps).ok_or_else(|| node.problem("a pop has no push before it"))
}

fn explanation(node: Node<'_>, others: Others) -> Parsed<Explanation> {
    let [because, then] = node.fields(["because", "then"], others)?;
    let because = required("because", because, node)?;
    let because = because.list(MAX_ITEMS, "premises", |_, premise| literal(premise))?;
    Ok(Explanation { because, then: then.map(literal).transpose()? })
}

fn wide_explanation(node: Node<'_>) -> Parsed<crate::WideExplanation> {
    let [at, because, then] = node.fields(["at", "because", "then"], Others::Ignored)?;
    let at = required("at", at, node)?;
    let at = at.integer()?.try_into().map_err(|_| at.expected("a count"))?;
    let fact = |node: Node<'_>| node.string()?.parse().map_err(|cause: String| node.problem(cause));
    let because =
        required("because", because, node)?
            .list(MAX_ITEMS, "premises", |_, premise| fact(premise))?;
    Ok(crate::WideExplanation { at, because, then: then.map(fact).transpose()? })
}

fn status(node: Node<'_>) -> Parsed<&'static str> {
    let name = node.string()?;
    let known = ["ok", "fail", "unsupported"].into_iter().find(|s| s.eq_ignore_ascii_case(&name));
    known.ok_or_else(|| node.expected("ok, fail or unsupported"))
}

/// The fields of an answer, any of which may be missing.
fn partial(node: Node<'_>, others: Others) -> Parsed<Expect> {
    let [state, x, sum, cost, explanations] =
        node.fields(["status", "x", "sum", "cost", "explanations"], others)?;
    let status = optional("status", state, status)?;
    let explanations = optional("explanations", explanations, |node| {
        node.list(MAX_ITEMS, "explanations", |_, item| explanation(item, others))
    })?;
    if others == Others::Ignored && status != Some("ok") {
        return Ok(Expect { status, explanations, ..Expect::default() });
    }
    let x = x.map(|x| variables(x, |number| number.integer())).transpose()?;
    let (sum, cost) = (sum_or_cost("sum", sum)?, sum_or_cost("cost", cost)?);
    Ok(Expect { status, x, sum, cost, explanations })
}

/// Whatever fields of an answer `text` has.
pub(crate) fn partial_answer(text: &str) -> Result<Expect, super::ReadError> {
    let fields = Node::parse(text).and_then(|node| partial(node, Others::Ignored));
    fields.map_err(|problem| problem.locate(text, 1))
}

pub(super) fn answer(node: Node<'_>, case: &Case) -> Parsed<Answer> {
    let Expect { status, x, sum, cost, explanations } = partial(node, Others::Ignored)?;
    let status = match status {
        None => return Err(node.problem("the field `status` is missing")),
        Some("fail") => Status::Fail,
        Some("unsupported") => Status::Unsupported,
        Some(_) => {
            let x = x.ok_or_else(|| node.problem("the field `x` is missing"))?;
            let x = one_each(node, case.domains.x.len(), x).map_err(|problem| problem.of("x"))?;
            let or_unchanged = |var, domain: Option<Domain>| {
                domain.filter(|_| case.has(var)).unwrap_or_else(|| case.domains[var].clone())
            };
            let (sum, cost) = (or_unchanged(Var::Sum, sum), or_unchanged(Var::Cost, cost));
            Status::Ok(Domains { x, sum, cost })
        }
    };
    let [solutions, complete] = node.fields(["solutions", "complete"], Others::Ignored)?;
    let incomplete = complete.is_some_and(|node| matches!(node.boolean(), Ok(false)));
    let solutions = optional("solutions", solutions, |node| {
        node.list(MAX_ITEMS, "solutions", |_, x| {
            one_each(x, case.domains.x.len(), x.list(MAX_VARIABLES, "values", |_, v| v.integer())?)
        })
    })?;
    let [wide] = node.fields(["wide_explanations"], Others::Ignored)?;
    let wide = optional("wide_explanations", wide, |node| {
        node.list(MAX_ITEMS, "explanations", |_, item| wide_explanation(item))
    })?;
    let (explanations, wide_explanations) =
        (explanations.unwrap_or_default(), wide.unwrap_or_default());
    Ok(Answer { status, explanations, wide_explanations, solutions, incomplete })
}

//! Cases and answers as one line of JSON each.

use crate::{
    Answer, Arg, Call, Case, Domain, Domains, Expect, Explanation, Relation, Term, Var,
    WideExplanation,
};
use std::fmt::{self, Display, Formatter, from_fn};
use std::io::{self, Write};

/// A domain with holes is written value by value, unless it has a run longer than this.
const LONGEST_LISTED_RUN: u64 = 10_000;

/// Text as a JSON string.
pub(crate) struct Quoted<T>(pub T);

impl<T: Display> Display for Quoted<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        serde_json::Value::String(self.0.to_string()).fmt(f)
    }
}

/// The items that a function gives, as a JSON array.
pub(crate) struct Listed<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Display>> Display for Listed<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (i, item) in self.0().into_iter().enumerate() {
            write!(f, "{}{item}", if i > 0 { ", " } else { "" })?;
        }
        f.write_str("]")
    }
}

/// `[lo, hi]`, with `null` for an end at the limit unless that end is `written`.
fn interval((lo, hi): (i64, i64), written: [bool; 2]) -> impl Display {
    from_fn(move |f| match (lo == i64::MIN && !written[0], hi == i64::MAX && !written[1]) {
        (false, false) => write!(f, "[{lo}, {hi}]"),
        (false, true) => write!(f, "[{lo}, null]"),
        (true, false) => write!(f, "[null, {hi}]"),
        (true, true) => f.write_str("[null, null]"),
    })
}

fn domain(domain: &Domain, written: [bool; 2]) -> impl Display {
    from_fn(move |f| match domain.has_holes() {
        true => listed(domain, written).fmt(f),
        false => interval((domain.lo(), domain.hi()), written).fmt(f),
    })
}

/// A `set`, or `ranges` where that would be long.
fn listed(domain: &Domain, written: [bool; 2]) -> impl Display {
    from_fn(move |f| {
        if domain.ranges().all(|(lo, hi)| hi.abs_diff(lo) < LONGEST_LISTED_RUN) {
            write!(f, r#"{{"set": {}}}"#, Listed(|| domain.values()))
        } else {
            let ranges = Listed(|| domain.ranges().map(|range| interval(range, written)));
            write!(f, r#"{{"ranges": {ranges}}}"#)
        }
    })
}

fn variables(x: &[Domain]) -> impl Display {
    Listed(move || x.iter().map(|values| domain(values, [true; 2])))
}

/// The fields `x`, `sum` and `cost`. One that is unbounded is left out unless `all` are wanted.
fn fields(case: &Case, domains: &Domains, all: bool) -> impl Display {
    from_fn(move |f| {
        write!(f, r#""x": {}"#, variables(&domains.x))?;
        for (var, written) in [Var::Sum, Var::Cost].into_iter().zip(case.written) {
            if case.has(var) && (all || domains[var] != Domain::ANY || written != [false; 2]) {
                write!(f, r#", "{var}": {}"#, domain(&domains[var], written))?;
            }
        }
        Ok(())
    })
}

/// The fields `because` and `then`. Neither a literal nor a fact has a character to escape.
fn reason<T: Display + Copy>(because: &[T], then: Option<T>) -> impl Display {
    let quoted = |item: T| from_fn(move |f| write!(f, r#""{item}""#));
    from_fn(move |f| {
        write!(f, r#""because": {}, "then": "#, Listed(|| because.iter().copied().map(quoted)))?;
        match then {
            Some(then) => quoted(then).fmt(f),
            None => f.write_str("null"),
        }
    })
}

fn explanation(it: &Explanation) -> impl Display {
    from_fn(|f| write!(f, "{{{}}}", reason(&it.because, it.then)))
}

fn explanations(explanations: &[Explanation]) -> impl Display {
    Listed(move || explanations.iter().map(explanation))
}

/// The field `wide_explanations` after a comma, unless there are none.
fn wide_field(all: &[WideExplanation]) -> impl Display {
    let each =
        || all.iter().map(|it| format!(r#"{{"at": {}, {}}}"#, it.at, reason(&it.because, it.then)));
    from_fn(move |f| {
        if all.is_empty() {
            Ok(())
        } else {
            write!(f, r#", "wide_explanations": {}"#, Listed(each))
        }
    })
}

/// The fields `constraint`, `args` and `annotation`.
fn call(call: &Call) -> impl Display {
    let arg = |(parameter, arg): (&crate::Parameter, &Arg)| {
        let term = |term: &Term| match *term {
            Term::Constant(value) => parameter.constant_text(value),
            _ => format!(r#""{term}""#),
        };
        match arg {
            Arg::One(one) => term(one),
            Arg::List(terms) => Listed(|| terms.iter().map(term)).to_string(),
            Arg::Rows(rows) => format!("{rows:?}"),
            Arg::Set(set) => listed(set, [true; 2]).to_string(),
        }
    };
    from_fn(move |f| {
        let args = Listed(|| call.parameters().map(arg));
        write!(f, r#""constraint": {}, "args": {args}"#, Quoted(call.name()))?;
        call.annotation.iter().try_for_each(|a| write!(f, r#", "annotation": "{}""#, a.name()))
    })
}

fn constraint(case: &Case) -> impl Display {
    let constraint = &case.constraint;
    from_fn(move |f| {
        match constraint.calls() {
            [] => write!(f, r#""constraint": {}"#, Quoted(constraint.name()))?,
            [one] => call(one).fmt(f)?,
            calls => {
                let objects = Listed(|| calls.iter().map(|one| format!("{{{}}}", call(one))));
                write!(f, r#""constraints": {objects}"#)?;
            }
        }
        if constraint.relation != Relation::AtMost {
            write!(f, r#", "relation": "{}""#, constraint.relation)?;
        }
        if let Some(scale) = constraint.scale {
            write!(f, r#", "scale": {scale}"#)?;
        }
        if constraint.measure == crate::Measure::BalanceStar {
            write!(f, r#", "over": {:?}"#, constraint.over)?;
        }
        constraint
            .weights
            .as_ref()
            .map_or(Ok(()), |weights| write!(f, r#", "weights": {weights:?}"#))
    })
}

/// A case for an outside oracle: the constraint and all its domains, and nothing else.
pub(crate) struct Question<'a>(pub &'a Case);

impl Display for Question<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}, {}}}", constraint(self.0), fields(self.0, &self.0.domains, true))
    }
}

/// One line of JSON, which reads back as the same case.
impl Display for Case {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        if let Some(name) = &self.name {
            write!(f, r#""name": {}, "#, Quoted(name))?;
        }
        write!(f, "{}, {}", constraint(self), fields(self, &self.domains, false))?;
        if let Some(root) = &self.root {
            write!(f, r#", "root": {{{}}}"#, fields(self, root, false))?;
        }
        if !self.same.is_empty() {
            let pairs = Listed(|| self.same.iter().map(|(i, j)| format!("[{i}, {j}]")));
            write!(f, r#", "same": {pairs}"#)?;
        }
        if !self.dive.is_empty() {
            write!(f, r#", "dive": {}"#, Listed(|| self.dive.iter().map(Quoted)))?;
        }
        if let Some(goal) = &self.goal {
            write!(f, r#", "{}": "{}""#, goal.direction(), goal.objective())?;
        }
        if let Some((variables, values)) = self.search.choices {
            write!(f, r#", "search": {{"variables": "{variables}", "values": "{values}"}}"#)?;
        }
        f.write_str(if self.search.free { r#", "free": true"# } else { "" })?;
        if let Some(after) = &self.after {
            write!(f, r#", "after": {}"#, Listed(|| after.iter().map(Quoted)))?;
        }
        if let Some(expect) = &self.expect {
            write!(f, r#", "expect": {expect}"#)?;
        }
        f.write_str("}")
    }
}

/// A JSON object.
impl Display for Expect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let open = |values| domain(values, [false; 2]);
        let fields = [
            self.status.map(|status| format!(r#""status": "{status}""#)),
            self.x.as_ref().map(|x| format!(r#""x": {}"#, variables(x))),
            self.sum.as_ref().map(|sum| format!(r#""sum": {}"#, open(sum))),
            self.cost.as_ref().map(|cost| format!(r#""cost": {}"#, open(cost))),
            self.explanations.as_ref().map(|e| format!(r#""explanations": {}"#, explanations(e))),
        ];
        write!(f, "{{{}}}", fields.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

impl Answer {
    /// The answer to `case`, as one line of JSON without its line end.
    pub fn to_json(&self, case: &Case) -> impl Display {
        from_fn(move |f| {
            self.head(case).fmt(f)?;
            if !self.explanations.is_empty() {
                write!(f, r#", "explanations": {}"#, explanations(&self.explanations))?;
            }
            wide_field(&self.wide_explanations).fmt(f)?;
            if let Some(solutions) = &self.solutions {
                write!(f, r#", "solutions": {solutions:?}"#)?;
            }
            f.write_str(if self.incomplete { r#", "complete": false"# } else { "" })?;
            f.write_str("}")
        })
    }

    /// Writes the status and the domains, for explanations to follow as they are made.
    pub fn start_json<W: Write>(&self, case: &Case, mut output: W) -> io::Result<AnswerWriter<W>> {
        write!(output, "{}", self.head(case))?;
        Ok(AnswerWriter { output, has_explanations: false })
    }

    fn head(&self, case: &Case) -> impl Display {
        from_fn(move |f| {
            write!(f, r#"{{"status": "{}""#, self.status.name())?;
            self.domains().map_or(Ok(()), |domains| write!(f, ", {}", fields(case, domains, true)))
        })
    }
}

/// An answer that [`Answer::start_json`] has begun to write.
#[derive(Debug)]
#[must_use = "the line is not ended until `finish`"]
pub struct AnswerWriter<W> {
    output: W,
    has_explanations: bool,
}

impl<W: Write> AnswerWriter<W> {
    /// Writes the next explanation.
    pub fn add(&mut self, next: &Explanation) -> io::Result<()> {
        let is_later = std::mem::replace(&mut self.has_explanations, true);
        let before = if is_later { ", " } else { r#", "explanations": ["# };
        write!(self.output, "{before}{}", explanation(next))
    }

    /// Writes these, and ends the line.
    pub fn finish(mut self, wide: &[WideExplanation]) -> io::Result<()> {
        let close = if self.has_explanations { "]" } else { "" };
        writeln!(self.output, "{close}{}}}", wide_field(wide))
    }
}

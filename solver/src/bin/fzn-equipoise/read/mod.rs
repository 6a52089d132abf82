//! Reading FlatZinc, as text or as JSON, into a flat model.

mod annotations;
mod arguments;
mod json;
mod measures;
mod predicates;
mod text;

use crate::flat::{Domain, Kind, Linear, Model, Objective, Term, Var};
use std::collections::HashMap;
use std::rc::Rc;

/// A model as it was written.
#[derive(Default)]
pub struct Source {
    pub model: Model,
    pub outputs: Vec<Output>,
    /// The variables that have a name.
    pub names: Vec<(Var, String)>,
    pub warnings: Vec<String>,
}

/// A line of a solution: the values, separated by commas, between two texts.
pub struct Output {
    head: String,
    values: Vec<(Term, Type)>,
    tail: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
}

#[derive(Clone, Debug)]
enum Expr {
    Scalar(Term, Type),
    Set(Rc<Domain>),
    Array(Rc<[Expr]>),
    /// An annotation, with or without arguments.
    Call(Rc<str>, Rc<[Expr]>),
    Float,
    Text,
}

pub fn read(text: &str) -> Result<Source, String> {
    let text = text.trim_start_matches('\u{feff}');
    let mut reader = Reader::default();
    if text.trim_start().starts_with('{') {
        json::read(text, &mut reader)?;
    } else {
        text::read(text, &mut reader)?;
    }
    Ok(reader.source)
}

impl Output {
    pub fn line(&self, values: &[i64]) -> String {
        let shown = self.values.iter().map(|&(term, kind)| match kind {
            Type::Int => term.value(values).to_string(),
            Type::Bool => (term.value(values) == 1).to_string(),
        });
        format!("{}{}{}\n", self.head, shown.collect::<Vec<_>>().join(", "), self.tail)
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.values.iter().map(|&(term, _)| term)
    }
}

impl Expr {
    fn integer(value: i64) -> Result<Expr, String> {
        match value {
            i64::MIN => Err(format!("{value} is past the limit of ±{}", i64::MAX)),
            _ => Ok(Expr::Scalar(Term::constant(value), Type::Int)),
        }
    }

    fn boolean(value: bool) -> Expr {
        Expr::Scalar(Term::constant(value.into()), Type::Bool)
    }

    /// The arguments, if this is the annotation `name`.
    fn arguments_of(&self, name: &str) -> Option<&[Expr]> {
        if let Expr::Call(own, arguments) = self {
            (**own == *name).then_some(arguments)
        } else {
            None
        }
    }
}

/// What the two formats share: the names so far, and what each kind of item means.
#[derive(Default)]
struct Reader {
    source: Source,
    scope: HashMap<String, Expr>,
}

fn unsupported(what: &str) -> String {
    format!("{what}: floats and sets are not supported, only integers and Booleans")
}

impl Reader {
    /// In an annotation, a name that was not declared is another annotation.
    fn look_up(&self, name: &str, in_annotation: bool) -> Result<Expr, String> {
        match self.scope.get(name) {
            Some(expr) => Ok(expr.clone()),
            None if in_annotation => Ok(Expr::Call(name.into(), [].into())),
            None => Err(format!("`{name}` is not declared")),
        }
    }

    fn define(&mut self, name: &str, value: Expr) -> Result<(), String> {
        match self.scope.insert(name.into(), value) {
            Some(_) => Err(format!("`{name}` is declared twice")),
            None => Ok(()),
        }
    }

    fn variable(&mut self, name: &str, kind: Type, domain: Option<Domain>) -> Expr {
        let full = || if kind == Type::Bool { Domain::range(0, 1) } else { Domain::all() };
        let term = self.source.model.variable(domain.unwrap_or_else(full));
        self.source.names.extend(term.var().map(|var| (var, name.into())));
        Expr::Scalar(term, kind)
    }

    /// A variable that is declared with a value.
    fn assign(&mut self, name: &str, variable: &Expr, value: &Expr) -> Result<(), String> {
        match (variable, value) {
            (&Expr::Scalar(a, kind), &Expr::Scalar(b, other)) if kind == other => {
                self.source.model.require(Linear::equation(a, b));
                Ok(())
            }
            _ => Err(format!("the value of `{name}` is of another type")),
        }
    }

    /// Holds the entries of an array to the type that it is declared with.
    fn restrict(
        &mut self,
        name: &str,
        entries: &[Expr],
        kind: Type,
        domain: Option<&Domain>,
    ) -> Result<(), String> {
        for entry in entries {
            match (entry, domain) {
                (&Expr::Scalar(term, own), Some(domain)) if own == kind => {
                    self.source.model.require(Kind::Member(term, domain.clone()));
                }
                (&Expr::Scalar(_, own), None) if own == kind => {}
                _ => return Err(format!("an entry of `{name}` is of another type")),
            }
        }
        Ok(())
    }

    /// Prints `name` in each solution. An array has the index sets of its `output_array`, if any.
    fn output(&mut self, name: &str, annotations: &[Expr]) -> Result<(), String> {
        let sets =
            annotations.iter().find_map(|annotation| annotation.arguments_of("output_array"));
        let (head, entries, tail) = match (self.look_up(name, false)?, sets) {
            (Expr::Array(entries), Some([Expr::Array(sets)])) => {
                let show = |set: &Expr| match set {
                    Expr::Set(set) if set.is_empty() => Some("1..0".into()),
                    Expr::Set(set) => Some(format!("{}..{}", set.bounds().0, set.bounds().1)),
                    _ => None,
                };
                let sets: Option<Vec<String>> = sets.iter().map(show).collect();
                let sets =
                    sets.ok_or_else(|| format!("the index sets of `{name}` are no ranges"))?;
                (format!("{name} = array{}d({}, [", sets.len(), sets.join(", ")), entries, "]);")
            }
            (Expr::Array(entries), _) => (format!("{name} = ["), entries, "];"),
            (scalar, _) => (format!("{name} = "), [scalar].into(), ";"),
        };
        let value = |entry: &Expr| match *entry {
            Expr::Scalar(term, kind) => Ok((term, kind)),
            _ => Err(unsupported(name)),
        };
        let values = entries.iter().map(value).collect::<Result<_, _>>()?;
        self.source.outputs.push(Output { head, values, tail });
        Ok(())
    }

    /// `goal` is the objective, and whether it is maximised.
    fn solve(&mut self, goal: Option<(Expr, bool)>, annotations: &[Expr]) -> Result<(), String> {
        self.source.model.objective = match goal {
            Some((Expr::Scalar(term, _), maximise)) => {
                Some(Objective { cost: if maximise { -term } else { term }, maximise })
            }
            Some(_) => return Err(unsupported("the objective")),
            None => None,
        };
        annotations.iter().for_each(|annotation| self.search(annotation));
        Ok(())
    }

    fn warn(&mut self, warning: String) {
        if !self.source.warnings.contains(&warning) {
            self.source.warnings.push(warning);
        }
    }
}

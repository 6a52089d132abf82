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

impl Source {
    /// The variables of a prepared model that are printed.
    pub fn printed(&self, model: &Model) -> Vec<Var> {
        let terms = self.outputs.iter().flat_map(|output| output.terms());
        let mut printed: Vec<Var> = terms.filter_map(|term| model.resolve(term).var()).collect();
        printed.sort_unstable();
        printed.dedup();
        printed
    }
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

#[cfg(test)]
mod tests {
    use crate::lower::{Settings, lower};
    use crate::prepare::prepare;
    use fastrand::Rng;

    const TEXT: &str = "int : n = 2 ; var 0 .. 9 : x :: output_var ; var int : y ; var { 1 , 5 } : z = x ;
        var bool : b ; array [ 1 .. 2 ] of var 0 .. 7 : a :: output_array ( [ 1 .. 2 ] ) = [ x , y ] ;
        constraint int_lin_le_reif ( [ 3 , -2 ] , a , n , b ) ; constraint int_pow ( x , 2 , y ) ;
        constraint huub_cumulative ( a , [ 1 , n ] , [ z , 1 ] , 6 ) ; constraint int_mod ( y , 3 , x ) ;
        constraint huub_regular ( a , 1 , 2 , [ 1 , 1 ] , 1 , { 1 } ) ;
        constraint fzn_equipoise_spread ( [ x , 3 ] , 4 , 4 , -1 , 90 ) ;
        solve :: int_search ( a , smallest , indomain_min , complete ) maximize y ;";
    const JSON: &str = r#"{ "variables" : { "x" : { "type" : "int" , "domain" : [ [ 1 , 9 ] ] , "rhs" : 3 } } ,
        "arrays" : { "a" : { "a" : [ "x" , 2 ] } } , "output" : [ "a" ] ,
        "constraints" : [ { "id" : "set_in" , "args" : [ "x" , { "set" : [ [ 2 , 4 ] ] } ] } ] ,
        "solve" : { "method" : "minimize" , "objective" : "x" } }"#;
    const ODD: [&str; 9] = [
        "",
        "0",
        "-1",
        "9223372036854775807",
        "-9223372036854775807",
        "4611686018427387904",
        "1.5",
        "é",
        "'",
    ];

    #[test]
    fn a_damaged_file_is_refused_or_lowered_without_a_panic() {
        let (mut rng, mut lowered, mut refused) = (Rng::with_seed(1), 0, 0);
        for file in [TEXT, JSON].into_iter().cycle().take(20_000) {
            let mut words: Vec<&str> = file.split_whitespace().collect();
            for _ in 0..rng.usize(1..=2) {
                let (place, other) = (rng.usize(..words.len()), rng.usize(..words.len()));
                words[place] = if rng.bool() { words[other] } else { ODD[rng.usize(..ODD.len())] };
            }
            match super::read(&words.join(" ")).map(|source| prepare(&source, None)) {
                Ok(Ok(model)) => {
                    lowered += usize::from(lower(&model, &Settings::default(), |_| {}).is_ok())
                }
                Ok(Err(_)) => {}
                Err(_) => refused += 1,
            }
        }
        assert!(lowered > 200 && refused > 200, "{lowered} lowered, {refused} refused");
    }
}

//! FlatZinc that MiniZinc compiled, cut into the models that it was made of, and made to fit narrower ones.
//!
//! Several cases are compiled as one model, side by side. An annotation lists their variables, so the
//! output tells what has become of each. They share no variable, so following the variables from
//! constraint to constraint finds each case's items again.

use super::flatzinc::{Flat, Source};
use super::minizinc::{Typed, set};
use crate::{Case, Constraint, Domain, Domains};
use std::collections::HashMap;
use std::fmt::Write;

/// What MiniZinc made of the calls of a case. It serves every case with those calls and domains
/// that are no wider, since the compiler keeps all solutions.
pub(crate) struct Compiled {
    case: Case,
    declarations: Vec<Declaration>,
    constraints: String,
    pub sources: Vec<Source>,
}

enum Declaration {
    /// Of one of the case's variables, with the domain that the compiler left it.
    Own {
        name: String,
        is_boolean: bool,
        domain: Domain,
    },
    Other(String),
}

/// The annotation through which the compiler tells what has become of each variable.
const LISTED: &str = "equipoise_listed";

fn domain(text: &str) -> Option<Domain> {
    let range = |text: &str| {
        let (lo, hi) = text.split_once("..").unwrap_or((text, text));
        lo.trim().parse().ok().zip(hi.trim().parse().ok())
    };
    Some(match text {
        "int" => Domain::ANY,
        "bool" => Domain::range(0, 1),
        _ => Domain::from_ranges(
            text.trim_matches(['{', '}']).split(',').map(range).collect::<Option<Vec<_>>>()?,
        ),
    })
}

/// The items of the list at the start of `text`, which may be the name of an array, and the rest.
fn list<'a>(text: &'a str, flatzinc: &'a str) -> Option<(Vec<&'a str>, &'a str)> {
    let (literal, rest) = match text.strip_prefix('[') {
        Some(inside) => inside.split_once(']')?,
        None => {
            let (name, rest) = text.split_at(text.find([',', ')'])?);
            let declares = |line: &&str| {
                line.starts_with("array")
                    && line.split([' ', ':']).take(12).any(|word| word == name)
            };
            (flatzinc.lines().find(declares)?.rsplit_once("= [")?.1.split_once(']')?.0, rest)
        }
    };
    let items = literal.split(',').map(str::trim).filter(|item| !item.is_empty());
    Some((items.collect(), rest.trim_start_matches([',', ' '])))
}

/// The lines of a FlatZinc file, and which of them belong together.
struct Items<'a> {
    lines: Vec<&'a str>,
    /// The line that declares each name.
    declared: HashMap<&'a str, usize>,
    /// For each line, the earlier ones whose names it uses.
    uses: Vec<Vec<usize>>,
    /// For each variable and constraint, an earlier line of its component, or itself.
    parent: Vec<Option<usize>>,
}

impl<'a> Items<'a> {
    fn new(flatzinc: &'a str) -> Self {
        let lines: Vec<_> = flatzinc.lines().filter(|line| !line.starts_with("solve")).collect();
        let mut items = Items {
            lines: lines.clone(),
            declared: HashMap::new(),
            uses: Vec::new(),
            parent: Vec::new(),
        };
        for (index, line) in lines.into_iter().enumerate() {
            let is_predicate = line.starts_with("predicate");
            let words =
                line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|_| !is_predicate);
            let uses: Vec<usize> =
                words.filter_map(|word| items.declared.get(word).copied()).collect();
            // An array links its variables only where a constraint uses it.
            let mut roots = Vec::new();
            if line.starts_with("var ") || line.starts_with("constraint") {
                let within =
                    uses.iter().flat_map(|&used| items.uses[used].iter().copied().chain([used]));
                roots.extend(within.filter_map(|used| items.root(used)).chain([index]));
            }
            let first = roots.iter().copied().min();
            items.parent.push(first);
            roots.into_iter().for_each(|root| items.parent[root] = first);
            items.uses.push(uses);
            if !is_predicate && !line.starts_with("constraint") {
                items.declared.extend(declaration(line).map(|(_, name)| (name, index)));
            }
        }
        items
    }

    fn root(&self, mut line: usize) -> Option<usize> {
        while self.parent[line]? != line {
            line = self.parent[line]?;
        }
        Some(line)
    }

    /// The components that these variables are in.
    fn roots(&self, sources: &[Source]) -> Vec<usize> {
        let root = |source: &Source| match source {
            Source::Name(name) => self.root(*self.declared.get(name.as_str())?),
            Source::Constant(_) => None,
        };
        sources.iter().filter_map(root).collect()
    }

    /// The predicates, the components that are not among `others`, and the constants that they use.
    fn without(&self, others: &[usize]) -> impl Iterator<Item = &'a str> {
        let is_kept = |line| {
            self.root(line)
                .map_or(self.lines[line].starts_with("predicate"), |root| !others.contains(&root))
        };
        let mut kept: Vec<bool> = (0..self.lines.len()).map(is_kept).collect();
        for line in (0..kept.len()).rev() {
            if kept[line] {
                self.uses[line].iter().for_each(|&used| kept[used] = true);
            }
        }
        self.lines.iter().zip(kept).filter_map(|(&line, kept)| kept.then_some(line))
    }
}

/// The type and the name in a declaration.
fn declaration(line: &str) -> Option<(&str, &str)> {
    let (kind, rest) = line.split_once(": ")?;
    Some((kind, rest.split([':', ';', ' ']).next()?))
}

/// Cases side by side.
fn merged(cases: &[Typed]) -> Case {
    let (mut calls, mut x) = (Vec::new(), Vec::new());
    for typed in cases {
        calls.extend_from_slice(
            Constraint::of_calls(typed.calls.to_vec()).renamed(|var| var + x.len()).calls(),
        );
        x.extend_from_slice(&typed.case.domains.x);
    }
    Case::new(Constraint::of_calls(calls), Domains::new(x))
}

impl Compiled {
    /// The model to compile for one or more cases.
    pub fn model(cases: &[Typed]) -> Option<String> {
        let case = merged(cases);
        let typed = Typed::new(&case)?;
        let [ints, booleans] = typed.names().map(|names| names.join(", "));
        Some(format!(
            "{}annotation {LISTED}(array[int] of var int: ints, array[int] of var bool: booleans);\n\
             solve :: {LISTED}([{ints}], [{booleans}]) satisfy;\n",
            typed.constraints()
        ))
    }

    /// Reads the compiler's output for [`model`](Self::model). `None` if anything is unexpected.
    pub fn read(cases: &[Typed], flatzinc: &str) -> Option<Vec<Compiled>> {
        let (ints, rest) = list(flatzinc.rsplit_once(LISTED)?.1.strip_prefix('(')?, flatzinc)?;
        let mut lists = [ints.into_iter(), list(rest, flatzinc)?.0.into_iter()];
        let mut source = |&boolean: &bool| {
            let item = lists[usize::from(boolean)].next()?;
            Some(super::solutions::value(item).map_or(Source::Name(item.into()), Source::Constant))
        };
        let sources = cases.iter().map(|typed| typed.booleans.iter().map(&mut source).collect());
        let sources: Vec<Vec<Source>> = sources.collect::<Option<_>>()?;
        let items = Items::new(flatzinc);
        let all = items.roots(&sources.concat());
        let part = |(typed, sources): (&Typed, Vec<Source>)| {
            let own = items.roots(&sources);
            let others: Vec<_> = all.iter().copied().filter(|root| !own.contains(root)).collect();
            Compiled::of(typed.case, sources, items.without(&others))
        };
        cases.iter().zip(sources).map(part).collect()
    }

    fn of<'a>(
        case: &Case,
        sources: Vec<Source>,
        lines: impl Iterator<Item = &'a str>,
    ) -> Option<Compiled> {
        let (mut declarations, mut constraints) = (Vec::new(), String::new());
        for line in lines {
            if line.starts_with("constraint") {
                constraints.extend([line, "\n"]);
                continue;
            }
            let variable = line.strip_prefix("var ").and_then(declaration);
            let own = variable.filter(|&(_, name)| sources.contains(&Source::Name(name.into())));
            declarations.push(match own {
                Some(_) if line.contains('=') => return None,
                Some((kind, name)) => Declaration::Own {
                    name: name.into(),
                    is_boolean: kind == "bool",
                    domain: domain(kind)?,
                },
                None => Declaration::Other(line.into()),
            });
        }
        Some(Compiled { case: case.clone(), declarations, constraints, sources })
    }

    pub fn serves(&self, case: &Case) -> bool {
        let (theirs, ours) = (&case.domains.x, &self.case.domains.x);
        let fits = |(narrow, wide): (&Domain, &Domain)| {
            narrow == wide || narrow.is_subset(wide) && *wide != Domain::WIDEST
        };
        case.constraint == self.case.constraint
            && theirs.len() == ours.len()
            && theirs.iter().zip(ours).all(fits)
    }

    /// The FlatZinc of a case that it serves, or `None` if the compiler has removed every value that
    /// the case has for some variable.
    pub fn narrowed(&self, typed: &Typed) -> Option<Flat> {
        let mut wanted: HashMap<&str, Domain> = HashMap::new();
        for (source, domain) in self.sources.iter().zip(&typed.case.domains.x) {
            match source {
                Source::Constant(value) if !domain.contains(*value) => return None,
                Source::Constant(_) => {}
                Source::Name(name) => {
                    let known = wanted.entry(name).or_insert(Domain::ANY);
                    *known = known.intersect(domain);
                }
            }
        }
        let mut flat = Flat::default();
        flat.constraints.clone_from(&self.constraints);
        for declaration in &self.declarations {
            let (name, is_boolean, domain) = match declaration {
                Declaration::Own { name, is_boolean, domain } => {
                    (name, is_boolean, wanted[name.as_str()].intersect(domain))
                }
                Declaration::Other(line) => {
                    flat.declarations.extend([line, "\n"]);
                    continue;
                }
            };
            let (kind, value) = match is_boolean {
                _ if domain.is_empty() => return None,
                true if domain.is_fixed() => ("bool".into(), format!(" = {}", domain.lo() == 1)),
                true => ("bool".into(), String::new()),
                false if domain == Domain::WIDEST => ("int".into(), String::new()),
                false => (set(&domain), String::new()),
            };
            _ = writeln!(flat.declarations, "var {kind}: {name} :: output_var{value};");
        }
        flat.solve(typed, &self.sources);
        Some(flat)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_case_gets_its_own_items_and_its_own_domains() {
        let case = |json: &str| json.parse::<Case>().unwrap();
        let cases = [
            case(
                r#"{"constraint": "int_lin_le", "args": [[1, 1], ["x0", "x1"], 3], "x": [[0, 9], 1]}"#,
            ),
            case(r#"{"constraint": "all_different", "x": [[1, 3], [1, 3]]}"#),
        ];
        let flatzinc = "array [1..1] of int: C = [1];
var 0..2: x0:: output_var;
var 1..3: x2:: output_var;
var 1..3: x3:: output_var;
array [1..2] of var int: A ::var_is_introduced = [x2,x3];
array [1..4] of var int: L ::var_is_introduced = [x0,1,x2,x3];
constraint int_lin_le(C,[x0],2);
constraint different(A);
solve :: equipoise_listed(L,[]) satisfy;
";
        let parts =
            Compiled::read(&cases.each_ref().map(|case| Typed::new(case).unwrap()), flatzinc)
                .unwrap();
        let narrowed = |part: usize, x0: Domain| {
            let mut case = cases[part].clone();
            case.domains.x[0] = x0;
            assert!(parts[part].serves(&case) && !parts[1 - part].serves(&case));
            parts[part].narrowed(&Typed::new(&case).unwrap()).map(|flat| flat.text())
        };
        assert_eq!(
            narrowed(0, Domain::range(1, 5)).unwrap(),
            "array [1..1] of int: C = [1];\nvar 1..2: x0 :: output_var;\nconstraint int_lin_le(C,[x0],2);\nsolve satisfy;\n"
        );
        assert_eq!(narrowed(0, Domain::range(3, 5)), None);
        let second = narrowed(1, Domain::from_values([1, 3])).unwrap();
        assert!(
            second.starts_with("var {1, 3}: x2")
                && second.contains("different(A)")
                && !second.contains("x0"),
            "{second}"
        );
    }
}

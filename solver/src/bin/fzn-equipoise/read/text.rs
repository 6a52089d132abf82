//! FlatZinc as text. Items may come in any order, so long as a name is declared before it is used.

use super::{Expr, Reader, Type, unsupported};
use crate::flat::Domain;

/// Expressions are read by recursion.
const MAX_NESTING: usize = 100;

enum Problem {
    Syntax,
    Meaning(String),
}

impl From<String> for Problem {
    fn from(cause: String) -> Problem {
        Problem::Meaning(cause)
    }
}

type Parsed<T> = Result<T, Problem>;

pub fn read(text: &str, reader: &mut Reader) -> Result<(), String> {
    let mut parser = Parser { rest: text, reader, depth: 0, is_solved: false };
    while !parser.skip().is_empty() {
        let item = parser.rest;
        parser.item().map_err(|problem| {
            let line = 1 + text[..text.len() - item.len()].matches('\n').count();
            let cause = match (problem, item.split_once(';')) {
                (Problem::Meaning(cause), _) => cause,
                (Problem::Syntax, None) => "a statement without `;`".into(),
                (Problem::Syntax, Some((item, _))) => {
                    let plain = |c: char| if c.is_control() { ' ' } else { c };
                    let start: String = item.chars().take(60).map(plain).collect();
                    format!("cannot read `{start}` as FlatZinc here")
                }
            };
            format!("line {line}: {cause}")
        })?;
    }
    if parser.is_solved { Ok(()) } else { Err("there is no solve item".into()) }
}

struct Parser<'a> {
    rest: &'a str,
    reader: &'a mut Reader,
    depth: usize,
    is_solved: bool,
}

impl<'a> Parser<'a> {
    fn item(&mut self) -> Parsed<()> {
        if self.keyword("predicate") {
            while !self.skip().is_empty() && !self.rest.starts_with(';') {
                self.take(self.rest.chars().next().map_or(0, char::len_utf8));
            }
        } else if self.keyword("constraint") {
            let name = self.name()?;
            self.expect("(")?;
            let arguments = self.list(")", false)?;
            let annotations = self.annotations()?;
            self.reader.constraint(name, &arguments, &annotations)?;
        } else if self.keyword("solve") && !std::mem::replace(&mut self.is_solved, true) {
            let annotations = self.annotations()?;
            let goal = match self.name()? {
                "satisfy" => None,
                "minimize" => Some((self.expr(false)?, false)),
                "maximize" => Some((self.expr(false)?, true)),
                _ => return Err(Problem::Syntax),
            };
            self.reader.solve(goal, &annotations)?;
        } else {
            self.declaration()?;
        }
        self.expect(";")
    }

    fn declaration(&mut self) -> Parsed<()> {
        let length = if self.keyword("array") { Some(self.array_length()?) } else { None };
        let is_variable = self.keyword("var");
        let declared = self.scalar_type()?;
        self.expect(":")?;
        let name = self.name()?;
        let annotations = self.annotations()?;
        let value = if self.symbol("=") { Some(self.expr(false)?) } else { None };

        let value = match (declared, length, value) {
            (None, ..) if is_variable => return Err(unsupported(name).into()),
            (Some((kind, domain)), None, value) if is_variable => {
                let variable = self.reader.variable(name, kind, domain);
                value.map_or(Ok(()), |value| self.reader.assign(name, &variable, &value))?;
                variable
            }
            (declared, Some(length), Some(Expr::Array(entries))) => {
                if length.is_some_and(|length| length != entries.len() as u128) {
                    return Err(format!("the entries of `{name}` do not fill its index set").into());
                }
                if let Some((kind, domain)) = declared {
                    self.reader.restrict(name, &entries, kind, domain.as_ref())?;
                }
                Expr::Array(entries)
            }
            (Some((kind, domain)), None, Some(value)) => {
                self.reader.restrict(name, std::slice::from_ref(&value), kind, domain.as_ref())?;
                value
            }
            (None, None, Some(value)) => value,
            _ => return Err(format!("`{name}` needs a value of its type").into()),
        };
        self.reader.define(name, value)?;
        let asks =
            |a: &Expr| a.arguments_of("output_var").or(a.arguments_of("output_array")).is_some();
        if annotations.iter().any(asks) {
            self.reader.output(name, &annotations)?;
        }
        Ok(())
    }

    /// Reads `[1..n] of`.
    fn array_length(&mut self) -> Parsed<Option<u128>> {
        self.expect("[")?;
        let length = match (!self.keyword("int")).then(|| self.expr(false)).transpose()? {
            Some(Expr::Set(set)) => Some(set.size()),
            Some(_) => return Err(Problem::Syntax),
            None => None,
        };
        self.expect("]")?;
        if self.keyword("of") { Ok(length) } else { Err(Problem::Syntax) }
    }

    /// `None` for floats and sets.
    fn scalar_type(&mut self) -> Parsed<Option<(Type, Option<Domain>)>> {
        let is_set = self.keyword("set") && self.keyword("of");
        let declared = if self.keyword("int") {
            Some((Type::Int, None))
        } else if self.keyword("bool") {
            Some((Type::Bool, None))
        } else if self.keyword("float") {
            None
        } else {
            match self.expr(true)? {
                Expr::Set(set) => Some((Type::Int, Some(Domain::clone(&set)))),
                Expr::Float => None,
                _ => return Err(Problem::Syntax),
            }
        };
        Ok(declared.filter(|_| !is_set))
    }

    fn annotations(&mut self) -> Parsed<Vec<Expr>> {
        let mut annotations = Vec::new();
        while self.symbol("::") {
            if self.rest.trim_start().starts_with('"') {
                self.expr(true)?;
                continue;
            }
            let name = self.name()?;
            let arguments = if self.symbol("(") { self.list(")", true)? } else { Vec::new() };
            annotations.push(Expr::Call(name.into(), arguments.into()));
        }
        Ok(annotations)
    }

    /// Reads expressions up to and with the closing bracket `end`.
    fn list(&mut self, end: &str, in_annotation: bool) -> Parsed<Vec<Expr>> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(format!("more than {MAX_NESTING} nested brackets").into());
        }
        let mut entries = Vec::new();
        while !self.symbol(end) {
            entries.push(self.expr(in_annotation)?);
            if !self.symbol(",") {
                self.expect(end)?;
                break;
            }
        }
        self.depth -= 1;
        Ok(entries)
    }

    fn expr(&mut self, in_annotation: bool) -> Parsed<Expr> {
        if self.symbol("[") {
            return Ok(Expr::Array(self.list("]", in_annotation)?.into()));
        }
        if self.symbol("{") {
            let entries = self.list("}", false)?;
            if entries.iter().any(|entry| matches!(entry, Expr::Float)) {
                return Ok(Expr::Float);
            }
            let values: Option<Vec<i64>> = entries.iter().map(Expr::constant).collect();
            return Ok(Expr::Set(Domain::from_values(values.ok_or(Problem::Syntax)?).into()));
        }
        if self.symbol("\"") {
            let mut is_escaped = false;
            let end = self.rest.find(|c| {
                let is_end = c == '"' && !is_escaped;
                is_escaped = c == '\\' && !is_escaped;
                is_end
            });
            self.take(end.ok_or(Problem::Syntax)? + 1);
            return Ok(Expr::Text);
        }
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+') {
            let first = self.number()?;
            let last = if self.symbol("..") { Some(self.number()?) } else { None };
            return Ok(match (first, last) {
                (Some(value), None) => Expr::integer(value)?,
                (Some(lo), Some(Some(hi))) => Expr::Set(Domain::range(lo, hi).into()),
                _ => Expr::Float,
            });
        }
        match self.name()? {
            "true" => Ok(Expr::boolean(true)),
            "false" => Ok(Expr::boolean(false)),
            name if in_annotation && self.symbol("(") => {
                Ok(Expr::Call(name.into(), self.list(")", true)?.into()))
            }
            name => Ok(self.reader.look_up(name, in_annotation)?),
        }
    }

    /// `None` for a float. An infinity is an end of `i64`.
    fn number(&mut self) -> Parsed<Option<i64>> {
        let is_negative = !self.symbol("+") && self.symbol("-");
        if self.keyword("infinity") {
            return Ok(Some(if is_negative { i64::MIN } else { i64::MAX }));
        }
        let radix = if self.symbol("0x") {
            16
        } else if self.symbol("0o") {
            8
        } else {
            10
        };
        let digits = self.take_while(|c| c.is_digit(radix));
        if digits.is_empty() {
            return Err(Problem::Syntax);
        }
        let has_fraction = self.rest.starts_with('.') && !self.rest.starts_with("..");
        if has_fraction {
            self.take(1);
            self.take_while(|c| c.is_ascii_digit());
        }
        let has_exponent = self.rest.starts_with(['e', 'E']);
        if has_exponent {
            self.take(1);
            self.take_while(|c| c.is_ascii_digit() || c == '-' || c == '+');
        }
        if has_fraction || has_exponent {
            return Ok(None);
        }
        let value = i128::from_str_radix(digits, radix).map(|v| if is_negative { -v } else { v });
        let value = value.ok().and_then(|value| i64::try_from(value).ok());
        Ok(Some(value.ok_or_else(|| format!("{digits} is past the limit of ±{}", i64::MAX))?))
    }

    fn name(&mut self) -> Parsed<&'a str> {
        if self.skip().starts_with('\'') {
            let end = self.rest[1..].find('\'').ok_or(Problem::Syntax)?;
            return Ok(self.take(end + 2));
        }
        let name = self.take_while(is_in_name);
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        if is_name { Ok(name) } else { Err(Problem::Syntax) }
    }

    fn keyword(&mut self, word: &str) -> bool {
        let after = self.skip().strip_prefix(word);
        after
            .filter(|after| !after.starts_with(is_in_name))
            .inspect(|after| self.rest = after)
            .is_some()
    }

    fn symbol(&mut self, symbol: &str) -> bool {
        self.skip().strip_prefix(symbol).inspect(|after| self.rest = after).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.symbol(symbol) { Ok(()) } else { Err(Problem::Syntax) }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// Skips spaces and comments.
    fn skip(&mut self) -> &'a str {
        loop {
            self.rest = self.rest.trim_start();
            let end = match self.rest.as_bytes() {
                [b'%', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                _ => return self.rest,
            };
            self.rest = self.rest.split_once(end).map_or("", |(_, after)| after);
        }
    }
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

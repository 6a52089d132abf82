//! Reading a FlatZinc file.
//!
//! The parser drops the index sets of output arrays, reports no line, and rejects a variable that
//! is declared with a value. A pass over the statements makes up for that.

use crate::Stop;
use flatzinc_serde::{FlatZinc, FznParseError};
use huub::model::deserialize::flatzinc::FznIdent;
use std::collections::HashMap;
use std::io::Cursor;
use std::path::Path;

/// The parser recurses on brackets.
const MAX_NESTING: usize = 100;

pub struct Source {
    pub fzn: FlatZinc<FznIdent>,
    /// The index sets of each output array, as written.
    pub index_sets: HashMap<String, Vec<String>>,
}

struct Statement {
    line: usize,
    text: String,
}

pub fn read(path: &Path) -> Result<Source, Stop> {
    let text = std::fs::read_to_string(path).map_err(|error| Stop::Input(error.to_string()))?;
    let text = text.trim_start_matches('\u{feff}');
    if text.trim_start().starts_with('{') {
        let fzn = serde_json::from_str(text).map_err(|error| Stop::Input(error.to_string()))?;
        return Ok(Source { fzn, index_sets: HashMap::new() });
    }
    let statements = split(text)?;
    let index_sets = statements.iter().filter_map(|s| output_array(&s.text)).collect();
    Ok(Source { fzn: parse(&restate(statements))?, index_sets })
}

/// The statements, without comments and semicolons. Strings, which only name things, are emptied.
fn split(text: &str) -> Result<Vec<Statement>, Stop> {
    let mut statements = Vec::new();
    let mut current = Statement { line: 1, text: String::new() };
    let (mut line, mut depth) = (1, 0_usize);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if current.text.is_empty() {
            current.line = line;
        }
        line += usize::from(c == '\n');
        match c {
            '%' => while chars.next_if(|&c| c != '\n').is_some() {},
            '"' => {
                while let Some(c) = chars.next_if(|&c| c != '\n').filter(|&c| c != '"') {
                    chars.next_if(|_| c == '\\');
                }
                current.text.push_str("\"_\"");
            }
            ';' => {
                statements.push(Statement { text: std::mem::take(&mut current.text), ..current });
                depth = 0;
            }
            _ if c.is_whitespace() => {
                current.text.extend((!current.text.is_empty()).then_some(' '))
            }
            _ => {
                depth += usize::from(matches!(c, '(' | '['));
                depth = depth.saturating_sub(usize::from(matches!(c, ')' | ']')));
                if depth > MAX_NESTING {
                    let cause = format!("line {line}: more than {MAX_NESTING} nested brackets");
                    return Err(Stop::Input(cause));
                }
                current.text.push(c);
            }
        }
    }
    if !current.text.is_empty() {
        return Err(Stop::Input(format!("line {}: a statement without `;`", current.line)));
    }
    Ok(statements)
}

/// The type and the name in a declaration.
fn declared(text: &str) -> Option<(&str, &str)> {
    let (kind, rest) = text.split_once(':')?;
    Some((kind, rest.trim_start().split([' ', ':', '=']).next()?))
}

fn output_array(text: &str) -> Option<(String, Vec<String>)> {
    let (_, name) = declared(text.strip_prefix("array")?)?;
    let (_, annotation) = text.split_once("::")?.1.split_once("output_array")?;
    let (sets, _) = annotation.split_once('[')?.1.split_once(']')?;
    Some((name.to_owned(), sets.split(',').map(|set| set.trim().to_owned()).collect()))
}

/// The same model in the part of the language that the parser reads.
fn restate(statements: Vec<Statement>) -> Vec<Statement> {
    let (mut restated, mut equalities) = (Vec::new(), Vec::new());
    for Statement { line, mut text } in statements {
        if text.starts_with("predicate ") {
            continue;
        }
        if text.starts_with("var ")
            && let Some((declaration, value)) = text.split_once('=')
            && let Some((kind, name)) = declared(declaration)
        {
            let equal = if kind.contains("bool") { "bool_eq" } else { "int_eq" };
            let equality = format!("constraint {equal}({name},{})", value.trim());
            equalities.push(Statement { line, text: equality });
            text.truncate(declaration.len());
        }
        if text.starts_with("solve") {
            restated.append(&mut equalities);
            // An objective that is a constant gets a name.
            if let Some((goal, last)) = text.trim_end().rsplit_once(' ')
                && let Ok(value) = last.parse::<i64>()
            {
                let name = "X_INTRODUCED_OBJECTIVE_";
                restated
                    .insert(0, Statement { line, text: format!("var {value}..{value}: {name}") });
                text = format!("{goal} {name}");
            }
        }
        restated.push(Statement { line, text });
    }
    restated
}

fn parse(statements: &[Statement]) -> Result<FlatZinc<FznIdent>, Stop> {
    let text: String = statements.iter().flat_map(|s| [&s.text, ";"]).collect();
    let mut input = Cursor::new(&text);
    FlatZinc::from_fzn(&mut input).map_err(|error| {
        let read = &text.as_bytes()[..input.position() as usize];
        let last = read.iter().filter(|&&byte| byte == b';').count().saturating_sub(1);
        Stop::Input(match (&error, statements.get(last)) {
            (FznParseError::SyntaxError(_), Some(Statement { line, text })) => {
                let start: String = text.chars().take(60).collect();
                format!("line {line}: cannot read `{start}` as FlatZinc here")
            }
            _ => error.to_string(),
        })
    })
}

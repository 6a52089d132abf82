//! JSON values as slices of their text, so that numbers are read exactly, an error knows its line,
//! and a million variables need no tree.

use super::ReadError;
use crate::model::text::printable;
use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::fmt;

pub(super) type Parsed<T> = Result<T, Problem>;

/// What is wrong, and the address in the text where.
pub(super) struct Problem {
    address: usize,
    cause: String,
}

impl Problem {
    /// The same, said of a field or a variable.
    pub fn of(self, what: impl fmt::Display) -> Problem {
        Problem { cause: format!("{what}: {}", self.cause), ..self }
    }

    pub fn locate(self, text: &str, first_line: usize) -> ReadError {
        let before = text.bytes().take(self.address.saturating_sub(text.as_ptr().addr()));
        let line = first_line + before.filter(|&byte| byte == b'\n').count();
        let mut cause = self.cause;
        if line > first_line {
            cause += &format!(" (in the case that starts on line {first_line})");
        }
        ReadError { line, cause }
    }
}

/// The text of one valid JSON value.
#[derive(Clone, Copy)]
pub(super) struct Node<'a>(&'a str);

impl<'a> Node<'a> {
    pub fn parse(text: &'a str) -> Parsed<Self> {
        serde_json::from_str::<&RawValue>(text).map(|raw| Node(raw.get())).map_err(|error| {
            let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(text);
            let rest = &line[line.floor_char_boundary(error.column().saturating_sub(1))..];
            Node(line).problem(format!(
                "invalid JSON: {}, at `{}`",
                without_place(&error),
                Node(rest)
            ))
        })
    }

    pub fn problem(self, cause: impl Into<String>) -> Problem {
        Problem { address: self.0.as_ptr().addr(), cause: cause.into() }
    }

    pub fn expected(self, what: &str) -> Problem {
        self.problem(format!("expected {what}, found {self}"))
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub fn is_array(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_number(self) -> bool {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    pub fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub fn boolean(self) -> Parsed<bool> {
        self.0.parse().map_err(|_| self.expected("true or false"))
    }

    pub fn string(self) -> Parsed<String> {
        serde_json::from_str(self.0).map_err(|_| self.expected("a string"))
    }

    pub fn integer(self) -> Parsed<i64> {
        let past = |_| self.problem(format!("{self} is past the limit of 64-bit integers"));
        self.wide_integer()?.try_into().map_err(past)
    }

    /// An integer, however it is written: `400`, `400.0` or `4e2`. One past `i128` is `i128::MAX`.
    pub fn wide_integer(self) -> Parsed<i128> {
        if !self.is_number() {
            return Err(self.expected("an integer"));
        }
        if let Ok(plain) = self.0.parse() {
            return Ok(plain);
        }
        let (mantissa, exponent) = self.0.split_once(['e', 'E']).unwrap_or((self.0, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = [whole, fraction].concat();
        let digits = all_digits.trim_end_matches('0');
        if matches!(digits, "" | "-") {
            return Ok(0);
        }
        let huge = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
        let exponent = i64::from(exponent.parse().unwrap_or(huge));
        let zeros = exponent + whole.len() as i64 - digits.len() as i64;
        if zeros < 0 {
            return Err(self.problem(format!("{self} is a fraction, not an integer")));
        }
        let power = u32::try_from(zeros).ok().and_then(|zeros| 10i128.checked_pow(zeros));
        let value = power.and_then(|power| power.checked_mul(digits.parse().ok()?));
        Ok(value.unwrap_or(i128::MAX))
    }

    /// Reads each item of an array of at most `limit`, which are called `what` if there are more.
    pub fn list<T>(
        self,
        limit: usize,
        what: &str,
        mut read: impl FnMut(usize, Node<'a>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if !self.is_array() {
            return Err(self.expected("an array"));
        }
        let mut items = Vec::new();
        self.walk(&mut |_, item| {
            if items.len() == limit {
                return Err(item.problem(format!("past the limit of {limit} {what}")));
            }
            items.push(read(items.len(), item)?);
            Ok(())
        })?;
        Ok(items)
    }

    /// The two items of an array of two.
    pub fn pair(self) -> Option<(Node<'a>, Node<'a>)> {
        let (first, second): (&RawValue, &RawValue) = serde_json::from_str(self.0).ok()?;
        Some((Node(first.get()), Node(second.get())))
    }

    /// The fields of these names, in any letter case. One that is `null` counts as absent.
    pub fn fields<const N: usize>(
        self,
        names: [&str; N],
        others: Others,
    ) -> Parsed<[Option<Node<'a>>; N]> {
        if !self.is_object() {
            return Err(self.expected("an object"));
        }
        let mut fields = [None; N];
        self.walk(&mut |key, value| match names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(key))
        {
            Some(i) if fields[i].replace(value).is_some() => {
                Err(value.problem(format!("the field `{}` is given twice", names[i])))
            }
            None if others == Others::Refused => Err(value.problem(format!(
                "unknown field `{:.40}`; the fields are {}",
                key.escape_debug().to_string(),
                names.join(", ")
            ))),
            _ => Ok(()),
        })?;
        Ok(fields.map(|field| field.filter(|value: &Node<'_>| !value.is_null())))
    }

    fn walk(self, visit: &mut Visit<'_, 'a>) -> Parsed<()> {
        let mut problem = None;
        let walker = Walker { visit, problem: &mut problem };
        let walked = serde_json::Deserializer::from_str(self.0).deserialize_any(walker);
        walked.map_err(|error| problem.unwrap_or_else(|| self.problem(without_place(&error))))
    }
}

/// What becomes of unknown fields.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Others {
    Refused,
    Ignored,
}

fn without_place(error: &serde_json::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause).to_owned()
}

/// The start of the value, on one line.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start: String = self.0.chars().take(40).collect();
        let more = if start.len() < self.0.len() { "…" } else { "" };
        write!(f, "{}{more}", printable(&start.split_whitespace().collect::<Vec<_>>().join(" ")))
    }
}

/// Takes each field of an object with its name, or each item of an array with an empty name.
type Visit<'v, 'a> = dyn FnMut(&str, Node<'a>) -> Parsed<()> + 'v;

struct Walker<'w, 'v, 'a> {
    visit: &'w mut Visit<'v, 'a>,
    problem: &'w mut Option<Problem>,
}

impl<'a> Walker<'_, '_, 'a> {
    fn take<E: Error>(&mut self, key: &str, value: &'a RawValue) -> Result<(), E> {
        (self.visit)(key, Node(value.get())).map_err(|problem| {
            *self.problem = Some(problem);
            E::custom("stopped")
        })
    }
}

impl<'a> Visitor<'a> for Walker<'_, '_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut items: S) -> Result<(), S::Error> {
        while let Some(item) = items.next_element()? {
            self.take("", item)?;
        }
        Ok(())
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut fields: M) -> Result<(), M::Error> {
        while let Some((key, value)) = fields.next_entry::<String, _>()? {
            self.take(&key, value)?;
        }
        Ok(())
    }
}

//! Cases and answers as text: JSON, and for a solver that searches MiniZinc and FlatZinc.

mod calls;
pub(crate) mod compiled;
pub(crate) mod flatzinc;
mod json;
pub(crate) mod minizinc;
mod read;
pub(crate) mod solutions;
mod text;
mod write;

pub use write::AnswerWriter;

use crate::{Answer, Case, Constraint};
use json::Node;
use std::fmt;
use std::io::BufRead;
use std::str::FromStr;
use text::{Objects, Utf8};

pub(crate) use read::partial_answer;
pub(crate) use write::{Listed, Question, Quoted};

/// Input that is no case or no answer, with the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: String,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for ReadError {}

/// Reads cases as they arrive: JSON Lines, pretty-printed objects or an array, in UTF-8 or UTF-16.
///
/// Each case comes with the line on which it starts. The first error is the last item.
///
/// ```
/// use equipoise_oracle::Reader;
///
/// let text = "{\"constraint\": \"range\", \"x\": [1, [0, 4.0]]}\n{\"constraint\": \"range\"}";
/// let mut cases = Reader::new(text.as_bytes());
/// assert_eq!(cases.next().unwrap()?.1.domains.x[1].hi(), 4);
/// assert_eq!(cases.next().unwrap().unwrap_err().line, 2);
/// # Ok::<(), equipoise_oracle::ReadError>(())
/// ```
pub struct Reader<R> {
    objects: Objects<Utf8<R>>,
    predicates: Vec<Constraint>,
    broken: bool,
}

impl<R: BufRead> Reader<R> {
    /// A reader of this input.
    pub fn new(input: R) -> Self {
        Reader { objects: Objects::new(Utf8::new(input)), predicates: Vec::new(), broken: false }
    }

    /// The same, also accepting cases that name this [predicate](Constraint::predicate) or
    /// [definition](Constraint::defined).
    #[must_use]
    pub fn with_predicate(mut self, predicate: Constraint) -> Self {
        self.predicates.push(predicate);
        self
    }

    fn read(&mut self) -> Result<Option<(usize, Case)>, ReadError> {
        let Some((line, text)) = self.objects.next()? else { return Ok(None) };
        let case = Node::parse(&text).and_then(|node| read::case(node, &self.predicates));
        case.map(|case| Some((line, case))).map_err(|problem| problem.locate(&text, line))
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<(usize, Case), ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = if self.broken { None } else { self.read().transpose() };
        self.broken = !matches!(item, Some(Ok(_)));
        item
    }
}

/// Reads exactly one case.
impl FromStr for Case {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let mut reader = Reader::new(text.as_bytes());
        match (reader.read()?, reader.read()?) {
            (Some((_, case)), None) => Ok(case),
            (None, _) => Err(ReadError { line: 1, cause: "there is no case".into() }),
            (_, Some((line, _))) => Err(ReadError { line, cause: "a second case".into() }),
        }
    }
}

impl Answer {
    /// Reads an answer to `case`. Unknown fields are ignored, and a sum or cost that is left out
    /// is unchanged.
    ///
    /// ```
    /// use equipoise_oracle::{Answer, Case};
    ///
    /// let case: Case = r#"{"constraint": "range", "x": [1, [0, 4]]}"#.parse()?;
    /// let answer = Answer::parse(r#"{"status": "ok", "x": [1, [1, 2]]}"#, &case)?;
    /// assert_eq!(
    ///     answer.to_json(&case).to_string(),
    ///     r#"{"status": "ok", "x": [[1, 1], [1, 2]], "sum": [null, null], "cost": [null, null]}"#
    /// );
    /// # Ok::<(), equipoise_oracle::ReadError>(())
    /// ```
    pub fn parse(text: &str, case: &Case) -> Result<Answer, ReadError> {
        let answer = Node::parse(text).and_then(|node| read::answer(node, case));
        answer.map_err(|problem| problem.locate(text, 1))
    }
}

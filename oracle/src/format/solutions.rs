//! What a MiniZinc or FlatZinc solver prints.

use super::flatzinc::Source;
use crate::{Answer, Case, ReadError, Status};
use std::collections::HashMap;

pub(super) fn value(text: &str) -> Option<i64> {
    match text.trim() {
        "true" => Some(1),
        "false" => Some(0),
        number => number.parse().ok(),
    }
}

/// The answer to `case` in a solver's output, which has each variable where `sources` says.
pub(crate) fn read(output: &str, case: &Case, sources: &[Source]) -> Result<Answer, ReadError> {
    let (mut solutions, mut values, mut verdict) = (Vec::new(), HashMap::new(), None);
    for (index, line) in output.trim_start_matches('\u{FEFF}').lines().enumerate() {
        let error = |cause: String| ReadError { line: index + 1, cause };
        match line.split('%').next().unwrap_or_default().trim() {
            "----------" => {
                let x = sources.iter().map(|source| match source {
                    Source::Constant(value) => Ok(*value),
                    Source::Name(name) => match values.get(name.as_str()) {
                        Some(&text) => value(text).ok_or_else(|| {
                            error(format!("{name} = {text:.40} is no integer or Boolean"))
                        }),
                        None => Err(error(format!("a solution has no value for {name}"))),
                    },
                });
                solutions.push(x.collect::<Result<Vec<_>, _>>()?);
                values.clear();
            }
            "=====UNSATISFIABLE=====" if !solutions.is_empty() => {
                return Err(error("UNSATISFIABLE follows a solution".into()));
            }
            "==========" if solutions.is_empty() => {
                return Err(error("the search is complete without a solution".into()));
            }
            "=====UNBOUNDED=====" | "=====UNSATorUNBOUNDED=====" => {
                return Err(error(
                    "it calls a model with finitely many solutions unbounded".into(),
                ));
            }
            line @ ("==========" | "=====UNSATISFIABLE=====" | "=====UNKNOWN=====") => {
                verdict = Some(line)
            }
            line => {
                let assignments = line.split(';').filter_map(|item| item.split_once('='));
                values.extend(assignments.map(|(name, text)| (name.trim(), text.trim())));
            }
        }
    }
    match verdict {
        Some("=====UNSATISFIABLE=====") => Ok(Answer::fail()),
        None if solutions.is_empty() => {
            let line = output.lines().count().max(1);
            Err(ReadError { line, cause: "there is neither a solution nor a verdict".into() })
        }
        _ => {
            let listed = Answer::of(Status::Ok(case.domains.clone())).with_solutions(solutions);
            Ok(Answer { incomplete: verdict != Some("=========="), ..listed })
        }
    }
}

impl Answer {
    /// Reads what a MiniZinc or FlatZinc solver prints for [`Case::to_minizinc`]. Comments and other
    /// lines are skipped.
    ///
    /// ```
    /// use equipoise_oracle::{Answer, Case};
    ///
    /// let case: Case = r#"{"constraint": "int_abs", "x": [[0, 3], 2]}"#.parse()?;
    /// let answer = Answer::parse_solutions("x0 = 2;\nx1 = 2;\n----------\n==========\n", &case)?;
    /// assert_eq!(answer.solutions, Some(vec![vec![2, 2]]));
    /// # Ok::<(), equipoise_oracle::ReadError>(())
    /// ```
    pub fn parse_solutions(output: &str, case: &Case) -> Result<Answer, ReadError> {
        read(output, case, &Source::own(case.domains.x.len()))
    }
}

//! What a solver writes besides its answers, and finding the actual error in it.

use super::lock;
use std::io::Read;
use std::sync::{Arc, Mutex};

/// So many of the last bytes are searched for the error: enough for a long stack trace after it.
const KEPT: usize = 64 << 10;
/// A log of up to this many bytes is shown whole.
const SHOWN: usize = 400;

/// The last bytes of some output.
#[derive(Clone, Default)]
pub(super) struct Tail(Arc<Mutex<Vec<u8>>>);

impl Tail {
    pub fn push(&self, bytes: &[u8]) {
        let mut tail = lock(&self.0);
        tail.extend(&bytes[bytes.len().saturating_sub(KEPT)..]);
        if tail.len() > 2 * KEPT {
            let excess = tail.len() - KEPT;
            tail.drain(..excess);
        }
    }

    /// Reads until the end.
    pub fn follow(&self, mut output: impl Read) {
        let mut buffer = [0; 8192];
        while let Ok(length @ 1..) = output.read(&mut buffer) {
            self.push(&buffer[..length]);
        }
    }

    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *lock(&self.0))).trim().to_owned()
    }
}

fn start(text: &str, most: usize) -> &str {
    &text[..text.floor_char_boundary(most)]
}

/// The line that states the error, with the next if it ends in a colon. That is a panic; or the last
/// line that starts with the name of an exception or with `error`, if possible one that goes on to a
/// cause; or the first that mentions an error.
fn error_line(log: &str) -> Option<String> {
    let lines: Vec<_> = log.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    let mentions = |text: &str| {
        let text = text.to_lowercase();
        ["error", "exception", "assert", "fatal", "abort", "check failed", "what()"]
            .iter()
            .any(|word| text.contains(word))
    };
    let is_notice = |line: &str| {
        line.starts_with("=====") || line.starts_with("Warning") || line.starts_with("note:")
    };
    let starts_so = |line: &&str| {
        !is_notice(line)
            && line.split_once(':').is_some_and(|(head, _)| {
                head.len() < 80 && !head.starts_with([' ', '\t']) && mentions(head)
            })
    };
    let stated = (0..lines.len()).filter(|&i| starts_so(&lines[i]));
    let found = (lines.iter().position(|line| line.contains("panicked at")))
        .or_else(|| stated.max_by_key(|&i| lines[i].matches(": ").count().min(2)))
        .or_else(|| lines.iter().position(|line| !is_notice(line) && mentions(line)))?;
    let next = lines.get(found + 1).filter(|_| lines[found].ends_with(':'));
    Some(
        format!("{} {}", lines[found].trim(), next.map_or("", |line| line.trim()))
            .trim_end()
            .to_owned(),
    )
}

/// A short log as it is. Of a long one, the actual error, or failing that its end.
pub(crate) fn excerpt(log: &str) -> String {
    if log.len() <= SHOWN {
        return log.into();
    }
    match error_line(log) {
        Some(error) => start(&error, 2 * SHOWN).into(),
        None => format!("…{}", &log[log.ceil_char_boundary(log.len() - SHOWN)..]),
    }
}

/// What the messages of one fault have in common: the place of a panic, or the error without its
/// numbers, lists, quotations and paths, or how the process ended.
pub(crate) fn gist(message: &str) -> String {
    if let Some((_, place)) = message.split_once("panicked at ") {
        return place.split_whitespace().next().unwrap_or_default().trim_end_matches(':').into();
    }
    let (end, log) = message.split_once(", after: ").unwrap_or((message, message));
    let error = error_line(log)
        .or_else(|| log.lines().last().map(String::from))
        .unwrap_or_else(|| end.into());
    let words = error.split(['[', '{', '`']).next().unwrap_or_default().split_whitespace();
    let is_source = |word: &&str| {
        [".rs:", ".cc:", ".cpp:", ".hpp:", ".h:"].iter().any(|end| word.contains(end))
    };
    let place = words.clone().find(is_source).unwrap_or_default();
    // Other paths are mostly those of temporary files.
    let letters =
        words.filter(|word| !word.contains('/')).flat_map(str::chars).filter(|c| c.is_alphabetic());
    letters.take(100).chain(place.chars()).collect()
}

/// The line in which a solver says that it does not have something.
pub(crate) fn refusal(log: &str) -> Option<&str> {
    const PHRASES: [&str; 14] = [
        "not found",
        "unknown",
        "unsupported",
        "not supported",
        "does not support",
        "not implemented",
        "unimplemented",
        "undefined constraint",
        "unrecogni",
        "no such",
        "only supported",
        "no reified version",
        "no function or predicate",
        "cannot open",
    ];
    let refuses = |line: &&str| PHRASES.iter().any(|phrase| line.to_lowercase().contains(phrase));
    log.lines()
        .filter(|line| !line.starts_with("=====") && !line.starts_with("Warning"))
        .find(refuses)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_found_before_or_after_a_long_trace() {
        let frames = |frame: &str| frame.repeat(60);
        for (log, error) in [
            (
                format!(
                    "thread 'main' panicked at a.rs:3:9:\nboom\n{}note: more",
                    frames("  1: core::error\n")
                ),
                "thread 'main' panicked at a.rs:3:9: boom",
            ),
            (
                format!(
                    "Exception in thread \"main\" java.lang.ArithmeticException: / by zero\n{}",
                    frames("\tat org.Solver.error(S.java:1)\n")
                ),
                "Exception in thread \"main\" java.lang.ArithmeticException: / by zero",
            ),
            (
                format!(
                    "Traceback (most recent call last):\n{}KeyError: 'x'",
                    frames("    raise error: here\n")
                ),
                "KeyError: 'x'",
            ),
            (
                format!(
                    "Unhandled exception: Overflow: too wide\n{}Fatal error: Unhandled exception",
                    frames("  a register\n")
                ),
                "Unhandled exception: Overflow: too wide",
            ),
            (format!("Error: no licence\n{}", frames("cleaning up\n")), "Error: no licence"),
        ] {
            assert_eq!(excerpt(&log), error);
        }
        assert!(excerpt(&(frames("working hard\n") + "last words")).ends_with("hard\nlast words"));
    }

    #[test]
    fn messages_differ_by_their_words_and_not_their_numbers() {
        let ended = |log: &str| gist(&format!("ended with exit status: 1, after: {log}"));
        assert_eq!(ended("Error: index 3 of [1, 2]"), ended("Error: index -17 of []"));
        assert_eq!(
            ended("/tmp/ab.fzn: cannot read `int`"),
            ended("/tmp/cd.fzn: cannot read `bool`")
        );
        assert_ne!(ended("overflow (src/a.rs:3:9)"), ended("overflow (src/a.rs:4:9)"));
        assert_ne!(ended("Error: index 3"), ended("Error: overflow"));
        assert_ne!(gist("panicked at a.rs:3:9: boom"), gist("panicked at a.rs:4:9: boom"));
    }
}

//! Text for people.

use std::fmt::Display;

/// Someone else's text, cut short and on one line, with nothing that a terminal or XML acts on.
pub(crate) fn printable(text: &str) -> String {
    const LONGEST: usize = 1000;
    let mut plain = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            '"' | '\'' | '\\' => plain.push(character),
            _ => plain.extend(character.escape_debug()),
        }
    }
    plain + if text.chars().nth(LONGEST).is_some() { "…" } else { "" }
}

/// The items, with this between them.
pub(crate) fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// As in `x = (2, 2, 4)`.
pub(crate) fn assignment(x: &[i64]) -> String {
    format!("x = ({})", joined(x, ", "))
}

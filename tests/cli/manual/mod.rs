//! The manual's examples are these files, and what it shows of their output is true.

mod first;
mod state;

use crate::run;

const VALIDATING: &str = include_str!("../../../docs/validating.md");
const COMMAND: &str = include_str!("../../../docs/command.md");
const FORMAT: &str = include_str!("../../../docs/format.md");

#[test]
fn the_guide_shows_the_examples_as_they_are() {
    let adapter = include_str!("../../../docs/adapter.py");
    for example in [include_str!("first.rs"), include_str!("state.rs"), adapter] {
        assert!(VALIDATING.contains(example), "{example}");
    }
    let finding = first::check().findings[0].to_string();
    assert!(VALIDATING.contains(&finding), "{finding}");
    state::check().assert_clean();
}

#[test]
fn each_case_of_the_format_page_is_followed_by_its_answer() {
    let lines: Vec<_> = FORMAT.lines().collect();
    let examples: Vec<_> =
        lines.windows(2).filter(|pair| pair[1].starts_with(r#"{"status""#)).collect();
    assert!(examples.len() >= 2);
    for pair in examples {
        let arguments =
            if pair[1].contains("because") { "propagate --explain" } else { "propagate" };
        assert_eq!(run(arguments, &[], pair[0]).output.trim_end(), pair[1]);
    }
}

#[test]
fn every_flag_is_documented() {
    for subcommand in ["propagate", "oracle", "check"] {
        let help = run(subcommand, &["--help"], "").output;
        let words = help.split(|c: char| c != '-' && !c.is_ascii_lowercase());
        for flag in words.filter(|word| word.starts_with("--") && *word != "--help") {
            assert!(COMMAND.contains(flag), "{flag}");
        }
    }
}

//! Commands as a shell takes them.

use std::process::Command;

/// A line of shell.
pub(super) fn command(line: &str) -> Command {
    let (shell, flag) = if cfg!(unix) { ("/bin/sh", "-c") } else { ("cmd", "/C") };
    let mut command = Command::new(shell);
    command.args([flag, line]);
    command
}

/// The same, without the shell if it has nothing to do: starting one adds a tenth to a small model.
pub(super) fn direct(line: &str) -> Command {
    let mut words = line.split(' ').filter(|word| !word.is_empty());
    let is_program = |first: &&str| {
        let path = std::env::var_os("PATH").unwrap_or_default();
        !first.contains('/')
            && std::env::split_paths(&path).any(|folder| folder.join(first).is_file())
    };
    match words.next().filter(is_program) {
        Some(program) if line.chars().all(|c| c == ' ' || is_plain(c)) => {
            let mut command = Command::new(program);
            command.args(words);
            command
        }
        _ => command(line),
    }
}

fn is_plain(c: char) -> bool {
    c.is_ascii_alphanumeric() || "-_./,".contains(c) || !cfg!(unix) && ":\\".contains(c)
}

/// A word as a shell must be given it. A control character is spelled out for `printf`, so the
/// result is safe to print.
pub fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    if !cfg!(unix) {
        return format!("\"{}\"", word.replace('"', "\"\"").replace(char::is_control, " "));
    }
    if !word.contains(char::is_control) {
        return format!("'{}'", word.replace('\'', r"'\''"));
    }
    let spelled = word.char_indices().map(|(position, c)| {
        if c.is_control() || "%\\'".contains(c) || (position, c) == (0, '-') {
            c.to_string().bytes().map(|byte| format!("\\{byte:03o}")).collect()
        } else {
            c.to_string()
        }
    });
    format!("\"$(printf '{}')\"", spelled.collect::<String>())
}

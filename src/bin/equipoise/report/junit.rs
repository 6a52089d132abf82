//! The report for a CI system: a test case for each row.

use super::{Outcome, Row, text};
use equipoise_oracle::Verdict;
use same_file::Handle;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Where the report goes. That is tried before the run, so that a wrong path costs no run, but an
/// old report stays until there is a new one.
pub struct JUnit(PathBuf);

/// Text as XML content or as the value of an attribute.
fn escaped(text: impl ToString) -> String {
    let mut xml = String::new();
    for character in text.to_string().chars() {
        match character {
            '<' | '>' | '&' | '"' => xml += &format!("&#{};", u32::from(character)),
            '\0'..='\t' | '\u{B}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => {
                xml.extend(character.escape_default())
            }
            _ => xml.push(character),
        }
    }
    xml
}

fn is_skipped(row: &Row) -> bool {
    matches!(row.report.verdict(), Verdict::Inconclusive(_))
}

fn test_case(row: &Row) -> String {
    let kinds: Vec<_> = row.report.findings.iter().map(|finding| finding.kind.name()).collect();
    let verdict = match row.report.verdict() {
        Verdict::Failed => {
            let (all, findings) = (kinds.join(", "), escaped(text::findings(row)));
            format!(r#"<failure type="{}" message="{all}">{findings}</failure>"#, kinds[0])
        }
        Verdict::Passed => format!("<system-out>{}</system-out>", escaped(&row.report)),
        doubt => format!(r#"<skipped message="{}"/>"#, escaped(doubt)),
    };
    format!(
        "    <testcase classname=\"{}\" name=\"{}\">{verdict}</testcase>\n",
        row.subject,
        escaped(row.label())
    )
}

/// Whether the report would replace this input, by any name or link. `-` is standard input.
fn is_input(report: &Path, input: &Path) -> bool {
    let input = if input == Path::new("-") { Handle::stdin() } else { Handle::from_path(input) };
    report.is_file() && Handle::from_path(report).ok().zip(input.ok()).is_some_and(|(a, b)| a == b)
}

fn cannot_write(path: &Path) -> impl Fn(std::io::Error) -> String {
    move |error| format!("cannot write {}: {error}", path.display())
}

impl JUnit {
    pub fn new(path: &Path, inputs: &[PathBuf]) -> Result<Self, String> {
        if inputs.iter().any(|input| is_input(path, input)) {
            return Err(format!("--junit {} would overwrite an input", path.display()));
        }
        match File::create_new(path) {
            Ok(_) => fs::remove_file(path),
            Err(_) if path.exists() && !path.is_file() && !path.is_dir() => Ok(()),
            Err(_) => File::options().append(true).create(true).open(path).map(drop),
        }
        .map_err(cannot_write(path))?;
        Ok(JUnit(path.into()))
    }

    pub fn write(self, Outcome { rows, total }: &Outcome) -> Result<(), String> {
        let failures = rows.iter().filter(|row| !row.report.findings.is_empty()).count();
        let skipped = rows.iter().filter(|row| is_skipped(row)).count();
        let errors = usize::from(total.error.is_some());
        let broken = total.error.iter().map(|error| {
            let error = escaped(error);
            format!("    <testcase classname=\"check\" name=\"run\"><error message=\"{error}\"/></testcase>\n")
        });
        let cases: String = rows.iter().map(test_case).chain(broken).collect();
        let tests = rows.len() + errors;
        let counts = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#);
        let xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  \
             <testsuite name=\"equipoise check\" {counts} skipped=\"{skipped}\">\n{cases}  \
             </testsuite>\n</testsuites>\n"
        );
        fs::write(&self.0, xml).map_err(cannot_write(&self.0))
    }
}

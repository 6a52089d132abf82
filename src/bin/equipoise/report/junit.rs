//! The report for a CI system: a test case for each row.

use super::{Row, text};
use equipoise_oracle::Report;
use std::fs::File;
use std::io::Write;
use std::path::Path;

/// The file of the report. It is made before the run, so that a wrong path costs no run.
pub struct JUnit {
    file: File,
    name: String,
}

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
    row.report.findings.is_empty() && row.report.checked() == 0
}

fn test_case(row: &Row) -> String {
    let kinds: Vec<_> = row.report.findings.iter().map(|finding| finding.kind.name()).collect();
    let verdict = match kinds.first() {
        Some(first) => {
            let (all, findings) = (kinds.join(", "), escaped(text::findings(row)));
            format!(r#"<failure type="{first}" message="{all}">{findings}</failure>"#)
        }
        None if is_skipped(row) => r#"<skipped message="nothing was checked"/>"#.into(),
        None => format!("<system-out>{}</system-out>", escaped(&row.report)),
    };
    let Row { subject, measure, relation, .. } = row;
    format!(
        "    <testcase classname=\"{subject}\" name=\"{measure} {relation}\">{verdict}</testcase>\n"
    )
}

impl JUnit {
    pub fn create(path: &Path) -> Result<Self, String> {
        let name = path.display().to_string();
        let file = File::create(path).map_err(|error| format!("cannot write {name}: {error}"))?;
        Ok(JUnit { file, name })
    }

    pub fn write(mut self, rows: &[Row], total: &Report) -> Result<(), String> {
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
        self.file
            .write_all(xml.as_bytes())
            .map_err(|error| format!("cannot write {}: {error}", self.name))
    }
}

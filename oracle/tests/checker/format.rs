//! The reader: what reads the same, and what is refused with its line and cause.

use crate::case;
use equipoise_oracle::{Answer, Case, ReadError, Reader};

const PLAIN: &str = r#"{"name": "é𝄞 \"}", "constraint": "spread", "relation": "equal", "x": [0, [0, 4], {"set": [1, 3]}], "cost": [0, 400]}"#;

fn read(bytes: &[u8]) -> Result<Vec<Case>, ReadError> {
    Reader::new(bytes).map(|read| read.map(|(_, case)| case)).collect()
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let pretty = PLAIN.replace(", ", ",\n\t").replace("[0", "[\n0").replace(": ", ":\n");
    let shouting =
        PLAIN.replace("constraint", "Constraint").replace("spread", "SPREAD").replace("set", "Set");
    for text in [
        format!("{PLAIN}\n{PLAIN}"),
        format!("\r\n{PLAIN}\r\n\r\n  \r\n{PLAIN}\r\n"),
        format!("{PLAIN}\r{PLAIN}\r"),
        format!("\u{FEFF}{PLAIN}\n\u{FEFF}{PLAIN}\n"),
        format!("{pretty}\n{pretty}\n"),
        format!("[\n{pretty},\n{PLAIN}\n]\n"),
        format!("{shouting}{}", PLAIN.replace("equal", "Equal")),
        format!(
            "{}{}",
            PLAIN.replace("400", "400.0"),
            PLAIN.replace("400", "0.04E+4").replace("[0", "[-0.0")
        ),
    ] {
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(read(&bytes), Ok(vec![case(PLAIN); 2]), "{text}");
        }
    }
}

#[test]
fn a_large_number_with_a_point_is_exact() {
    let case = case(
        r#"{"constraint": "range", "x": [], "cost": [-9223372036854775808.0, 9007199254740993.0]}"#,
    );
    assert_eq!((case.domains.cost.lo(), case.domains.cost.hi()), (i64::MIN, 9_007_199_254_740_993));
}

#[test]
fn bad_input_is_refused_with_its_line_and_cause() {
    let spread = |fields: &str| format!(r#"{{"constraint": "spread", {fields}}}"#);
    for (text, cause) in [
        (spread(r#""x": [], "mean": 3"#), "unknown field `mean`"),
        (spread(r#""x": [], "X": []"#), "`x` is given twice"),
        (spread(r#""sum": 3"#), "`x` is missing"),
        (spread(r#""x": [1, 2.5]"#), "x1: 2.5 is a fraction"),
        (spread(r#""x": [1.00000000000000000001]"#), "fraction"),
        (spread(r#""x": [1e-999999999999]"#), "fraction"),
        (spread(r#""x": [[3, 2]]"#), "x0: the interval [3, 2] is reversed"),
        (spread(r#""x": [[1, 2, 3]]"#), "expected an interval"),
        (spread(r#""x": [[0, null]]"#), "only sum and cost may be unbounded"),
        (spread(r#""x": ["1"]"#), "expected an integer"),
        (spread(r#""x": [{"set": []}]"#), "the set is empty"),
        (spread(r#""x": [-1000000000001]"#), "limit of ±10^12"),
        (spread(r#""x": [1e30]"#), "limit of ±10^12"),
        (spread(r#""x": [], "cost": 9223372036854775808"#), "limit of 64-bit"),
        (spread(r#""x": [], "scale": 0"#), "scale: 0 is outside the limits"),
        (spread(r#""x": [], "relation": "less""#), "unknown relation"),
        (spread(r#""x": [], "over": [1]"#), "spread has no `over`"),
        (spread(r#""x": [[0, 3]], "root": {"x": [[1, 3]]}"#), "x0 must be at least as wide"),
        (spread(r#""x": [1, 2], "same": [[0, 1]]"#), "different domains"),
        (spread(r#""x": [1], "dive": ["pop"]"#), "no push"),
        (spread(r#""x": [1], "dive": ["x1 = 1"]"#), "no variable x1"),
        (spread(r#""x": [1], "expect": {"state": "ok"}"#), "unknown field `state`"),
        (spread(&format!(r#""x": {}"#, "[".repeat(100_000))), "nesting"),
        (spread(&format!(r#""x": [{}0]"#, "0,".repeat(1_000_000))), "limit of 1000000 variables"),
        (spread(r#""x": [1,]"#), "invalid JSON"),
        (r#"{"constraint": "balance", "x": [], "sum": 0}"#.into(), "balance has no `sum`"),
        (r#"{"constraint": "balance_star", "x": []}"#.into(), "`over` is missing"),
        (
            r#"{"constraint": "balance_star", "x": [1], "over": [1], "weights": []}"#.into(),
            "one for each of 1",
        ),
        (r#"{"constraint": "variance", "x": []}"#.into(), "unknown constraint \"variance\""),
        (r#"{"constraint": "spread", "x": [1]"#.into(), "never closed"),
        (r#"{"constraint": "spread, "x": [1]}"#.into(), "never closed"),
        ("spread 1 2 3".into(), "expected a case"),
        ("[[".into(), "nested"),
    ] {
        let input = format!("{PLAIN}\r\n\r\n{text}\r\n{PLAIN}");
        let items: Vec<_> = Reader::new(input.as_bytes()).collect();
        let [Ok(_), Err(error)] = &items[..] else {
            panic!("{text:.99} was not refused in its turn")
        };
        assert!(error.line == 3 && error.cause.contains(cause), "{text:.99}: {error}");
    }
}

#[test]
fn an_error_in_a_pretty_case_names_the_line_of_the_value() {
    let error = read(b"\n{\n\"constraint\": \"range\",\n\"x\": [\n1,\n0.5\n]}").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 6: x1: 0.5 is a fraction, not an integer (in the case that starts on line 2)"
    );
    assert_eq!(read(b"{\n\"name\": \"caf\xE9\"}").unwrap_err().line, 2);
    assert!(read(b"\xFF\xFE{\0\0\xD8}\0").unwrap_err().cause.contains("UTF-16"));
}

#[test]
fn an_end_prints_as_null_only_where_the_case_had_none() {
    for (given, printed) in [
        (r#""cost": [0, null]"#, r#""sum": [null, null], "cost": [0, null]"#),
        (
            r#""sum": 0, "cost": [0, 9223372036854775807]"#,
            r#""sum": [0, 0], "cost": [0, 9223372036854775807]"#,
        ),
        (
            r#""cost": {"ranges": [[0, 0], [2, null]]}"#,
            r#""sum": [null, null], "cost": {"ranges": [[0, 0], [2, null]]}"#,
        ),
    ] {
        let case = case(&format!(r#"{{"constraint": "range", "x": [], {given}}}"#));
        let answer = Answer::narrowed(case.domains.clone());
        assert_eq!(
            answer.to_json(&case).to_string(),
            format!(r#"{{"status": "ok", "x": [], {printed}}}"#)
        );
    }
}

#[test]
fn an_answer_may_have_unknown_fields_but_no_wrong_ones() {
    let case = case(r#"{"constraint": "range", "x": [[0, 1]]}"#);
    assert_eq!(
        Answer::parse(r#"{"Status": "FAIL", "x": null, "seconds": 0.1}"#, &case),
        Ok(Answer::fail())
    );
    for wrong in [
        "[]",
        r#"{"x": [0]}"#,
        r#"{"status": "fine"}"#,
        r#"{"status": "ok"}"#,
        r#"{"status": "ok", "x": [0, 0]}"#,
        r#"{"status": "ok", "x": [[1, 0]]}"#,
        r#"{"status": "fail", "explanations": [{"because": ["x0 < 1"], "then": null}]}"#,
    ] {
        assert!(Answer::parse(wrong, &case).is_err(), "{wrong}");
    }
}

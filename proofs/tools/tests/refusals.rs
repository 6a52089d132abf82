//! What the translator does not know, it must refuse, and say where.

use translator::Program;

fn translate(text: &str) -> syn::Result<String> {
    let mut program = Program::default();
    program.translate("known", "pub struct P { a: i64 } pub fn one() -> i64 { 1 }")?;
    program.translate("new", text)
}

fn with_body(body: &str) -> String {
    format!("use super::known::{{P, one}};\nfn f(a: i64, b: i128, p: P) -> i64 {{\n{body}\n}}")
}

#[test]
fn the_subset_is_translated() {
    for body in
        ["a + one()", "let (c, d) = (a, b); if d != 0 { c } else { -1 }", "(b as i64).min(p.a)"]
    {
        let gallina = translate(&with_body(body)).unwrap();
        assert!(gallina.contains("Definition new'f'safe"), "{body}");
    }
}

#[test]
fn other_expressions_are_refused_at_their_line() {
    for body in [
        "a << 1",
        "a | 1",
        "!a",
        "a.abs()",
        "a.wrapping_add(1)",
        "b.saturating_add(1) as i64",
        "a as u32 as i64",
        "(a as f64) as i64",
        "a + 1i32",
        "a + (2147483647 + 1)",
        "let c = 5; a",
        "let c: i32 = 5; a",
        "let mut c = a; c",
        "let P { a } = p; a",
        "let one = || 2; one()",
        "return a",
        "if a > 0 { return a; } 0",
        "match a { _ => 0 }",
        "loop {}",
        "unsafe { a }",
        "debug_assert!(a > 0); a",
        "fn one() -> i64 { 2 } one()",
        "f(a, b, p)",
        "other(a)",
        "crate::one()",
        "p.method()",
        "i64::from(p == p)",
        "[a, a][0]",
        "#[cfg(test)] let a = a + 1; a",
    ] {
        let error = translate(&with_body(body)).expect_err(body);
        assert_eq!(error.span().start().line, 3, "{body}: {error}");
    }
}

#[test]
fn other_items_are_refused() {
    for text in [
        "use crate::known::one;",
        "use super::known::*;",
        "use super::known::one as two;",
        "use super::unknown::one;",
        "mod inner {}",
        "static A: i64 = 1;",
        "const A: i64 = 1 + 1;",
        "const A: usize = 1;",
        "type Word = i64;",
        "enum E {}",
        "struct P { a: i64 }",
        "struct i64 { a: i128 }",
        "struct T(i64);",
        "struct Q { a: i64 } impl Q { fn a(self) -> i64 { 0 } }",
        "struct Q { a: i64 } impl Default for Q { fn default() -> Q { Q { a: 0 } } }",
        "struct Q { a: i64 } impl Q { fn f(&mut self) -> i64 { 0 } }",
        "fn f(p: P) -> i64 { 0 }",
        "fn f(a: u64) -> i64 { 0 }",
        "fn f(a: &mut i64) -> i64 { 0 }",
        "fn f<const A: i64>() -> i64 { A }",
        "fn f(a: i64) {}",
        "#[cfg(debug_assertions)] fn f() -> i64 { 0 }",
        "#![allow(overflowing_literals)]",
        "macro_rules! m { () => {} }",
    ] {
        assert!(translate(text).is_err(), "{text}");
    }
}

//! Writes the two sides of the translator's test: each kernel as a function from a list of integers
//! to a list of integers, in Rust and in Gallina.

use crate::Result;
use crate::source::{self, Source};
use std::fs;
use std::path::Path;
use translator::{Program, Type, coq_module};

/// One piece of code in both languages.
struct Both {
    rust: String,
    coq: String,
}

fn joined(parts: &[Both], rust: &str, coq: &str) -> Both {
    let rust = parts.iter().map(|part| &*part.rust).collect::<Vec<_>>().join(rust);
    Both { rust, coq: parts.iter().map(|part| &*part.coq).collect::<Vec<_>>().join(coq) }
}

/// A value made of the next operands, whose widths are added to `widths`.
fn operand(program: &Program, ty: &Type, widths: &mut Vec<u32>) -> Both {
    let index = widths.len();
    match ty {
        Type::Struct(name) => {
            let fields = program.fields[name].iter().map(|(field, ty)| {
                let Both { rust, coq } = operand(program, ty, widths);
                Both { rust: format!("{field}: {rust}"), coq }
            });
            let Both { rust, coq } = joined(&fields.collect::<Vec<_>>(), ", ", " ");
            Both { rust: format!("{name} {{ {rust} }}"), coq: format!("({name}''make {coq})") }
        }
        Type::Bits(bits) => {
            widths.push(*bits);
            Both { rust: format!("x[{index}] as i{bits}"), coq: format!("(nth {index} x 0)") }
        }
        _ => {
            widths.push(1);
            Both { rust: format!("x[{index}] != 0"), coq: format!("(negb (nth {index} x 0 =? 0))") }
        }
    }
}

/// The integers in `value`.
fn leaves(program: &Program, ty: &Type, value: &Both) -> Vec<Both> {
    let Both { rust, coq } = value;
    let Type::Struct(name) = ty else {
        let coq = if *ty == Type::Bool { format!("Z.b2z {coq}") } else { coq.clone() };
        return vec![Both { rust: format!("i128::from({rust})"), coq }];
    };
    let field = |(field, ty): &(String, Type)| {
        let value =
            Both { rust: format!("{rust}.{field}"), coq: format!("({name}'{field} {coq})") };
        leaves(program, ty, &value)
    };
    program.fields[name].iter().flat_map(field).collect()
}

fn kernel(program: &Program, name: &str) -> Both {
    let mut widths = Vec::new();
    let arguments = program.arguments[name].iter().map(|(ty, is_reference)| {
        let Both { rust, coq } = operand(program, ty, &mut widths);
        Both { rust: if *is_reference { format!("&({rust})") } else { rust }, coq }
    });
    let Both { rust, coq } = joined(&arguments.collect::<Vec<_>>(), ", ", " ");
    let result = Both { rust: "r".into(), coq: "r".into() };
    let result = joined(&leaves(program, &program.results[name], &result), ", ", "; ");
    let path = match name.split_once('\'') {
        Some((owner, function)) if !program.fields.contains_key(owner) => function.into(),
        _ => name.replace('\'', "::"),
    };
    Both {
        rust: format!(
            "({name:?}, &{widths:?}, |x| {{ let r = {path}({rust}); vec![{}] }})",
            result.rust
        ),
        coq: format!(
            "(fun x => if {name}'safe {coq} then let r := {name} {coq} in Some [{}] else None)",
            result.coq
        ),
    }
}

/// The Rust side has the kernels' own text, as one module so that it can call the private ones.
pub fn write(sources: &[Source], directory: &Path) -> Result<()> {
    let program = source::write(sources, directory)?;
    let kernels: Vec<_> = program.arguments.keys().map(|name| kernel(&program, name)).collect();
    let Both { rust, coq } = joined(&kernels, ",\n", ";\n");
    let lines = sources.iter().flat_map(|source| source.text.lines());
    let text: Vec<_> =
        lines.filter(|it| !it.starts_with("//!") && !it.starts_with("use ")).collect();
    let rust = format!("{}\npub const KERNELS: &[crate::Kernel] = &[\n{rust}];\n", text.join("\n"));
    let modules: Vec<_> = sources.iter().map(|source| coq_module(&source.module)).collect();
    let coq = format!(
        "From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.\n\
         From Equipoise Require Import {}.\n\
         Definition kernels : list (list Z -> option (list Z)) := [\n{coq}].\n\
         Extraction \"kernels.ml\" kernels.\n",
        modules.join(" ")
    );
    fs::write(directory.join("kernels.rs"), rust)?;
    Ok(fs::write(directory.join("Compared.v"), coq)?)
}

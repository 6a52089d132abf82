//! FlatZinc as JSON.

use super::{Expr, Reader, Type, unsupported};
use crate::flat::Domain;
use serde_json::Value;

pub fn read(text: &str, reader: &mut Reader) -> Result<(), String> {
    let root: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let variables = members(&root, "variables")?;
    for &(name, variable) in &variables {
        let (kind, domain) = declared(name, variable)?.ok_or_else(|| unsupported(name))?;
        let variable = reader.variable(name, kind, domain);
        reader.define(name, variable)?;
    }
    for (name, variable) in variables.iter().filter(|(_, variable)| !variable["rhs"].is_null()) {
        let value =
            expr(reader, &variable["rhs"], false).map_err(at(format!("the variable {name}")))?;
        reader.assign(name, &reader.look_up(name, false)?, &value)?;
    }
    for (name, array) in members(&root, "arrays")? {
        let entries = exprs(reader, &array["a"], false).map_err(at(format!("the array {name}")))?;
        if !array["type"].is_null()
            && let Some((kind, domain)) = declared(name, array)?
        {
            reader.restrict(name, &entries, kind, domain.as_ref())?;
        }
        reader.define(name, Expr::Array(entries.into()))?;
    }
    for (index, call) in
        list(&root["constraints"]).map_err(at("constraints".into()))?.iter().enumerate()
    {
        constraint(reader, call).map_err(|cause| format!("constraint {}: {cause}", index + 1))?;
    }
    for name in list(&root["output"]).map_err(at("output".into()))? {
        let name = name.as_str().ok_or("output: an entry is not a name")?;
        let annotations = exprs(reader, &root["arrays"][name]["ann"], true)?;
        reader.output(name, &annotations).map_err(at("output".into()))?;
    }
    solve(reader, &root["solve"]).map_err(at("solve".into()))
}

fn at(place: String) -> impl Fn(String) -> String {
    move |cause| format!("{place}: {cause}")
}

/// In the order in which MiniZinc numbers the names that it makes.
fn members<'a>(root: &'a Value, key: &str) -> Result<Vec<(&'a str, &'a Value)>, String> {
    let mut members: Vec<_> = match &root[key] {
        Value::Object(members) => members.iter().map(|(name, value)| (&name[..], value)).collect(),
        Value::Null => Vec::new(),
        _ => return Err(format!("{key}: this is not an object")),
    };
    members.sort_by_key(|&(name, _)| (name.len(), name));
    Ok(members)
}

/// A list that is left out is empty.
fn list(value: &Value) -> Result<&[Value], String> {
    match value {
        Value::Array(entries) => Ok(entries),
        Value::Null => Ok(&[]),
        _ => Err("a list is expected".into()),
    }
}

/// `None` for floats and sets.
fn declared(name: &str, item: &Value) -> Result<Option<(Type, Option<Domain>)>, String> {
    match (item["type"].as_str(), &item["domain"]) {
        (Some("bool"), _) => Ok(Some((Type::Bool, None))),
        (Some("int"), Value::Null) => Ok(Some((Type::Int, None))),
        (Some("int"), domain) => match set(domain) {
            Some(domain) => Ok(Some((Type::Int, Some(domain)))),
            None => {
                Err(format!("the domain of `{name}` is not a list of ranges of 64-bit integers"))
            }
        },
        (Some("float" | "set of int"), _) => Ok(None),
        _ => Err(format!("`{name}` has no known type")),
    }
}

fn set(ranges: &Value) -> Option<Domain> {
    let range = |range: &Value| match range.as_array().map(Vec::as_slice) {
        Some([lo, hi]) => lo.as_i64().zip(hi.as_i64()),
        _ => range.as_i64().map(|value| (value, value)),
    };
    let ranges: Option<Vec<_>> = ranges.as_array()?.iter().map(range).collect();
    ranges.map(Domain::from_ranges)
}

fn exprs(reader: &Reader, values: &Value, in_annotation: bool) -> Result<Vec<Expr>, String> {
    list(values)?.iter().map(|value| expr(reader, value, in_annotation)).collect()
}

fn expr(reader: &Reader, value: &Value, in_annotation: bool) -> Result<Expr, String> {
    Ok(match value {
        &Value::Bool(value) => Expr::boolean(value),
        Value::Number(number) if number.is_f64() => Expr::Float,
        Value::Number(number) => {
            Expr::integer(number.as_i64().ok_or_else(|| format!("{number} is past 64 bits"))?)?
        }
        Value::String(name) => reader.look_up(name, in_annotation)?,
        Value::Array(_) => Expr::Array(exprs(reader, value, in_annotation)?.into()),
        _ if !value["set"].is_null() => {
            set(&value["set"]).map_or(Expr::Float, |set| Expr::Set(set.into()))
        }
        _ if value["string"].is_string() => Expr::Text,
        _ => match value["id"].as_str().filter(|_| in_annotation) {
            Some(name) => Expr::Call(name.into(), exprs(reader, &value["args"], true)?.into()),
            None => return Err("a value is expected".into()),
        },
    })
}

fn constraint(reader: &mut Reader, call: &Value) -> Result<(), String> {
    let name = call["id"].as_str().ok_or("it has no id")?;
    let (arguments, annotations) =
        (exprs(reader, &call["args"], false)?, exprs(reader, &call["ann"], true)?);
    reader.constraint(name, &arguments, &annotations)
}

fn solve(reader: &mut Reader, item: &Value) -> Result<(), String> {
    let goal = match item["method"].as_str() {
        Some("satisfy") => None,
        Some(method @ ("minimize" | "maximize")) => {
            Some((expr(reader, &item["objective"], false)?, method == "maximize"))
        }
        _ => return Err("the method is not satisfy, minimize or maximize".into()),
    };
    reader.solve(goal, &exprs(reader, &item["ann"], true)?)
}

//! Expressions: each has a type, a value, and a condition under which Rust computes that value.

use super::{Program, Type, refuse, require};
use std::collections::BTreeMap;
use syn::{BinOp, Expr, Lit, Member, Pat, Result, Stmt, UnOp};

pub(super) struct Term {
    pub ty: Type,
    pub value: String,
    pub safe: String,
}

pub(super) struct Scope<'a> {
    pub program: &'a mut Program,
    pub module: &'a str,
    /// The file's own and imported names, and what they are in Gallina.
    pub globals: BTreeMap<String, String>,
    /// The struct that `Self` is.
    pub owner: Option<String>,
    pub locals: BTreeMap<String, Type>,
}

/// A term that is safe if all its `operands` are, and its own `conditions` hold.
fn term(ty: Type, value: String, operands: &[&Term], conditions: &[String]) -> Result<Term> {
    let all = operands.iter().map(|operand| &operand.safe).chain(conditions);
    let parts: Vec<_> = all.filter(|part| *part != "true").cloned().collect();
    let safe = if parts.is_empty() { "true".into() } else { format!("({})", parts.join(" && ")) };
    Ok(Term { ty, value: format!("({value})"), safe })
}

/// The name that a pattern binds, by value and for good.
pub(super) fn name(pattern: &Pat) -> Result<String> {
    match pattern {
        Pat::Ident(it) if it.by_ref.is_none() && it.mutability.is_none() && it.subpat.is_none() => {
            Ok(it.ident.to_string())
        }
        _ => refuse(pattern),
    }
}

/// The one type of two operands or branches.
fn common(a: &Term, b: &Term) -> Type {
    if a.ty == Type::Literal { b.ty.clone() } else { a.ty.clone() }
}

/// An operator or a method on two integers, of which one at least has a known width.
fn operation(operator: &str, left: &Term, right: &Term, place: &Expr) -> Result<Term> {
    let ty @ Type::Bits(bits) = common(left, right) else { return refuse(place) };
    let (a, b) = (&left.value, &right.value);
    let fits = |value: String| (value.clone(), ty.clone(), vec![format!("fits{bits} ({value})")]);
    let total = |value: String| (value, ty.clone(), vec![]);
    let divides = |value: String| (value, ty.clone(), vec![format!("divides{bits} {a} {b}")]);
    let test = |value: String| (value, Type::Bool, vec![]);
    let (value, ty, conditions) = match operator {
        "+" | "-" | "*" => fits(format!("{a} {operator} {b}")),
        "/" => divides(format!("Z.quot {a} {b}")),
        "%" => divides(format!("Z.rem {a} {b}")),
        "div_euclid" => divides(format!("div_euclid {a} {b}")),
        "&" => total(format!("Z.land {a} {b}")),
        "min" | "max" => total(format!("Z.{operator} {a} {b}")),
        "saturating_add" if bits == 64 => total(format!("saturate64 ({a} + {b})")),
        "saturating_mul" if bits == 64 => total(format!("saturate64 ({a} * {b})")),
        "<" | "<=" => test(format!("{a} {operator}? {b}")),
        ">" => test(format!("{b} <? {a}")),
        ">=" => test(format!("{b} <=? {a}")),
        "==" => test(format!("{a} =? {b}")),
        "!=" => test(format!("negb ({a} =? {b})")),
        _ => return refuse(place),
    };
    term(ty, value, &[left, right], &conditions)
}

/// Only the branch that is taken has to be safe.
fn choice(test: &Term, yes: &str, no: &str) -> String {
    if (yes, no) == ("true", "true") {
        "true".into()
    } else {
        format!("(if {} then {yes} else {no})", test.value)
    }
}

impl<'a> Scope<'a> {
    pub fn new(program: &'a mut Program, module: &'a str) -> Self {
        Scope { program, module, globals: BTreeMap::new(), owner: None, locals: BTreeMap::new() }
    }

    pub fn block(&mut self, block: &syn::Block) -> Result<Term> {
        let outer = self.locals.clone();
        let term = self.statements(&block.stmts, block);
        self.locals = outer;
        term
    }

    /// Any number of `let`, each of a name or of a tuple of names, and then an expression.
    fn statements(&mut self, statements: &[Stmt], block: &syn::Block) -> Result<Term> {
        let (local, rest) = match statements {
            [Stmt::Expr(last, None)] => return self.term(last),
            [Stmt::Local(local), rest @ ..] => (local, rest),
            [other, ..] => return refuse(other),
            [] => return refuse(block),
        };
        let Some(syn::LocalInit { expr, diverge: None, .. }) = &local.init else {
            return refuse(local);
        };
        let bound = self.term(expr)?;
        let (patterns, types) = match (&local.pat, &bound.ty) {
            (Pat::Tuple(tuple), Type::Tuple(types)) => {
                (tuple.elems.iter().collect(), types.clone())
            }
            (pattern, ty) => (vec![pattern], vec![ty.clone()]),
        };
        let names = patterns.into_iter().map(name).collect::<Result<Vec<_>>>()?;
        require(!types.iter().any(|ty| matches!(ty, Type::Literal | Type::Tuple(_))), local)?;
        let binding = format!("let '({}') := {} in\n  ", names.join("', "), bound.value);
        self.locals.extend(names.into_iter().zip(types));
        let Term { ty, value, safe } = self.statements(rest, block)?;
        term(ty, format!("{binding}{value}"), &[&bound], &[format!("({binding}{safe})")])
    }

    pub fn term(&mut self, expr: &Expr) -> Result<Term> {
        match expr {
            Expr::Lit(syn::ExprLit { lit: Lit::Int(it), .. }) if it.suffix().is_empty() => {
                term(Type::Literal, it.base10_digits().into(), &[], &[])
            }
            Expr::Paren(it) => self.term(&it.expr),
            Expr::Reference(it) if it.mutability.is_none() => self.term(&it.expr),
            Expr::Block(it) if it.label.is_none() => self.block(&it.block),
            Expr::Path(_) => match &self.path(expr)?[..] {
                [name] if let Some(ty) = self.locals.get(name) => {
                    term(ty.clone(), format!("{name}'"), &[], &[])
                }
                [name] if let Some(name) = self.globals.get(name) => {
                    require(!self.program.arguments.contains_key(name), expr)?;
                    term(self.program.results[name].clone(), name.clone(), &[], &[])
                }
                [ty, end] if ty == "i64" && (end == "MIN" || end == "MAX") => {
                    term(Type::Bits(64), format!("{end}64"), &[], &[])
                }
                _ => refuse(expr),
            },
            Expr::Field(syn::ExprField { base, member: Member::Named(field), .. }) => {
                let base = self.term(base)?;
                let Type::Struct(owner) = &base.ty else { return refuse(expr) };
                let name = format!("{owner}'{field}");
                let Some(ty) = self.program.results.get(&name) else { return refuse(expr) };
                term(ty.clone(), format!("{name} {}", base.value), &[&base], &[])
            }
            Expr::Unary(it) => {
                let inner = self.term(&it.expr)?;
                let negated = format!("- {}", inner.value);
                match (it.op, &inner.ty) {
                    (UnOp::Deref(_), Type::Struct(_)) => Ok(inner),
                    (UnOp::Neg(_), Type::Literal) if matches!(*it.expr, Expr::Lit(_)) => {
                        term(Type::Literal, negated, &[], &[])
                    }
                    (UnOp::Neg(_), Type::Bits(bits)) => {
                        let fits = format!("fits{bits} ({negated})");
                        term(inner.ty.clone(), negated, &[&inner], &[fits])
                    }
                    _ => refuse(expr),
                }
            }
            Expr::Binary(it) => {
                let (a, b) = (self.term(&it.left)?, self.term(&it.right)?);
                let (operator, second) = match it.op {
                    BinOp::And(_) => ("&&", choice(&a, &b.safe, "true")),
                    BinOp::Or(_) => ("||", choice(&a, "true", &b.safe)),
                    other => {
                        let operator = syn::spanned::Spanned::span(&other).source_text();
                        return operation(&operator.unwrap_or_default(), &a, &b, expr);
                    }
                };
                term(Type::Bool, format!("{} {operator} {}", a.value, b.value), &[&a], &[second])
            }
            Expr::Cast(it) => {
                let inner = self.term(&it.expr)?;
                require(
                    inner.ty == Type::Bits(128) && self.type_of(&it.ty)? == Type::Bits(64),
                    expr,
                )?;
                term(Type::Bits(64), format!("wrap64 {}", inner.value), &[&inner], &[])
            }
            Expr::If(syn::ExprIf { cond, then_branch, else_branch: Some((_, other)), .. }) => {
                let (test, yes, no) =
                    (self.term(cond)?, self.block(then_branch)?, self.term(other)?);
                let value = format!("if {} then {} else {}", test.value, yes.value, no.value);
                term(common(&yes, &no), value, &[&test], &[choice(&test, &yes.safe, &no.safe)])
            }
            Expr::Tuple(it) if it.elems.len() > 1 => {
                let parts = self.terms(&it.elems)?;
                let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
                term(ty, values(&parts, ", "), &Vec::from_iter(&parts), &[])
            }
            Expr::Struct(it) if it.qself.is_none() => self.construct(it),
            Expr::Call(it) => match (&self.path(&it.func)?[..], self.terms(&it.args)?) {
                ([to, from], arguments) if from == "from" && (to == "i64" || to == "i128") => {
                    let ty = Type::Bits(if to == "i64" { 64 } else { 128 });
                    let [inner] = &arguments[..] else { return refuse(expr) };
                    match inner.ty {
                        Type::Bool => term(ty, format!("Z.b2z {}", inner.value), &[inner], &[]),
                        Type::Bits(_) => term(ty, inner.value.clone(), &[inner], &[]),
                        _ => refuse(expr),
                    }
                }
                ([name], arguments) if let Some(name) = self.globals.get(name) => {
                    self.call(name, &arguments, expr)
                }
                ([owner, name], arguments) if self.globals.contains_key(owner) => {
                    self.call(&format!("{owner}'{name}"), &arguments, expr)
                }
                _ => refuse(expr),
            },
            Expr::MethodCall(it) if it.turbofish.is_none() => {
                match &self.terms([&*it.receiver].into_iter().chain(&it.args))?[..] {
                    all @ [Term { ty: Type::Struct(owner), .. }, ..] => {
                        self.call(&format!("{owner}'{}", it.method), all, expr)
                    }
                    [a, b] => operation(&it.method.to_string(), a, b, expr),
                    _ => refuse(expr),
                }
            }
            _ => refuse(expr),
        }
    }

    fn terms<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Term>> {
        all.into_iter().map(|expr| self.term(expr)).collect()
    }

    fn path(&self, expr: &Expr) -> Result<Vec<String>> {
        let Expr::Path(syn::ExprPath { qself: None, path, .. }) = expr else { return refuse(expr) };
        let is_plain = path.segments.iter().all(|segment| segment.arguments.is_none());
        require(is_plain && path.leading_colon.is_none(), expr)?;
        Ok(path.segments.iter().map(|segment| segment.ident.to_string()).collect())
    }

    fn call(&self, name: &str, arguments: &[Term], place: &Expr) -> Result<Term> {
        require(self.program.arguments.contains_key(name), place)?;
        let (ty, all) = (self.program.results[name].clone(), values(arguments, " "));
        term(
            ty,
            format!("{name} {all}"),
            &Vec::from_iter(arguments),
            &[format!("{name}'safe {all}")],
        )
    }

    /// A struct from its fields, of which those not named come from a base.
    fn construct(&mut self, it: &syn::ExprStruct) -> Result<Term> {
        let Type::Struct(owner) = self.named_type(it.path.require_ident()?)? else {
            return refuse(it);
        };
        let (base, mut parts) = (self.terms(it.rest.as_deref())?, Vec::new());
        for (name, ty) in self.program.fields[&owner].clone() {
            let named =
                it.fields.iter().find(|it| matches!(&it.member, Member::Named(it) if *it == name));
            parts.push(match named {
                Some(field) => self.term(&field.expr)?,
                None => term(ty, format!("{owner}'{name} {}", values(&base, "")), &[], &[])?,
            });
        }
        let value = format!("{owner}''make {}", values(&parts, " "));
        term(Type::Struct(owner), value, &Vec::from_iter(parts.iter().chain(&base)), &[])
    }
}

fn values(terms: &[Term], separator: &str) -> String {
    terms.iter().map(|term| term.value.as_str()).collect::<Vec<_>>().join(separator)
}

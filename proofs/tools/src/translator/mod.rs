//! Turns a small subset of Rust into Gallina over `proofs/Machine.v`, and refuses the rest.
//!
//! This module is trusted. It relies on rustc to have accepted the same files.
//!
//! A function `f` of the file `m.rs` becomes `m'f`, its value over all integers, and `m'f'safe`,
//! which is true if no operation on the way overflows or divides by zero. A field or a method of `S`
//! is `S'name`, and a local name gets a prime, so no name can capture another.

mod expression;

use expression::Scope;
use std::collections::BTreeMap;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Fields, FnArg, ImplItem, Item, Result, ReturnType, UseTree};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// An integer that takes the type of its neighbour.
    Literal,
    Bits(u32),
    Bool,
    Struct(String),
    Tuple(Vec<Type>),
}

/// All that has been translated, by its name in Gallina. A name must be defined before it is used.
#[derive(Default)]
pub struct Program {
    pub fields: BTreeMap<String, Vec<(String, Type)>>,
    /// Of a function, a constant or a field; for a struct, its own type.
    pub results: BTreeMap<String, Type>,
    /// Each function's arguments, and whether each is a reference.
    pub arguments: BTreeMap<String, Vec<(Type, bool)>>,
}

fn refuse<T>(what: &impl Spanned) -> Result<T> {
    let text = what.span().source_text().unwrap_or_default();
    let first = text.lines().next().unwrap_or_default();
    Err(Error::new(what.span(), format!("not in the subset, or not defined above: `{first}`")))
}

fn require(holds: bool, what: &impl Spanned) -> Result<()> {
    if holds { Ok(()) } else { refuse(what) }
}

/// Refuses any attribute, anywhere, that could change what is compiled.
struct Attributes(Result<()>);

impl syn::visit::Visit<'_> for Attributes {
    fn visit_attribute(&mut self, attribute: &Attribute) {
        if !["doc", "inline", "derive"].iter().any(|name| attribute.path().is_ident(name)) {
            self.0 = refuse(attribute);
        }
    }
}

/// The name of the Coq module for the Rust's.
pub fn coq_module(module: &str) -> String {
    format!("Rust_{module}")
}

impl Program {
    /// The Gallina for the file of this module.
    pub fn translate(&mut self, module: &str, text: &str) -> Result<String> {
        let (file, mut attributes) = (syn::parse_file(text)?, Attributes(Ok(())));
        syn::visit::visit_file(&mut attributes, &file);
        attributes.0?;
        let mut scope = Scope::new(self, module);
        let mut output = String::from("From Equipoise Require Export Machine.\n");
        for item in &file.items {
            output += &scope.item(item)?;
        }
        Ok(output)
    }
}

impl Scope<'_> {
    fn item(&mut self, item: &Item) -> Result<String> {
        match item {
            Item::Use(it) => self.import(&it.tree),
            Item::Const(it) => {
                let (ty, term) = (self.type_of(&it.ty)?, self.term(&it.expr)?);
                require(term.ty == Type::Literal, it)?;
                Ok(format!("Definition {} := {}.\n", self.global(&it.ident, ty)?, term.value))
            }
            Item::Struct(it) if it.generics.params.is_empty() => {
                let (name, Fields::Named(named)) = (it.ident.to_string(), &it.fields) else {
                    return refuse(it);
                };
                let (mut fields, mut lines) = (Vec::new(), Vec::new());
                for (ident, field) in
                    named.named.iter().flat_map(|it| it.ident.as_ref().zip(Some(it)))
                {
                    let ty = self.type_of(&field.ty)?;
                    lines.push(format!("{} : {}", self.define(&name, ident, &ty)?, coq(&ty)));
                    fields.push((ident.to_string(), ty));
                }
                self.global(&it.ident, Type::Struct(name.clone()))?;
                require(self.program.fields.insert(name.clone(), fields).is_none(), it)?;
                Ok(format!("Record {name}''type := {name}''make {{ {} }}.\n", lines.join("; ")))
            }
            Item::Fn(it) => self.function(&it.sig, &it.block),
            Item::Impl(it) if it.trait_.is_none() && it.generics.params.is_empty() => {
                let Type::Struct(owner) = self.type_of(&it.self_ty)? else { return refuse(it) };
                self.owner = Some(owner);
                let methods = it.items.iter().map(|item| match item {
                    ImplItem::Fn(it) => self.function(&it.sig, &it.block),
                    _ => refuse(item),
                });
                let output = methods.collect();
                self.owner = None;
                output
            }
            _ => refuse(item),
        }
    }

    /// `super::module::name`, or a group of such names.
    fn import(&mut self, tree: &UseTree) -> Result<String> {
        let UseTree::Path(outer) = tree else { return refuse(tree) };
        let UseTree::Path(inner) = &*outer.tree else { return refuse(tree) };
        require(outer.ident == "super", tree)?;
        let names = match &*inner.tree {
            UseTree::Group(group) => group.items.iter().collect(),
            name => vec![name],
        };
        for name in names {
            let UseTree::Name(name) = name else { return refuse(name) };
            let defined = format!("{}'{}", inner.ident, name.ident);
            require(self.program.results.contains_key(&defined), name)?;
            self.globals.insert(name.ident.to_string(), defined);
        }
        Ok(format!("From Equipoise Require Export {}.\n", coq_module(&inner.ident.to_string())))
    }

    fn function(&mut self, signature: &syn::Signature, body: &syn::Block) -> Result<String> {
        let ReturnType::Type(_, result) = &signature.output else { return refuse(signature) };
        require(signature.generics.params.is_empty() && signature.asyncness.is_none(), signature)?;
        self.locals.clear();
        let (mut arguments, mut binders) = (Vec::new(), String::new());
        for input in &signature.inputs {
            let (name, written) = match input {
                FnArg::Receiver(it) if it.mutability.is_none() => ("self".into(), &it.ty),
                FnArg::Typed(it) => (expression::name(&it.pat)?, &it.ty),
                FnArg::Receiver(_) => return refuse(input),
            };
            let ty = self.type_of(written)?;
            binders += &format!(" ({name}' : {})", coq(&ty));
            arguments.push((ty.clone(), matches!(**written, syn::Type::Reference(_))));
            self.locals.insert(name, ty);
        }
        let (ty, body) = (self.type_of(result)?, self.block(body)?);
        let name = match self.owner.clone() {
            Some(owner) => self.define(&owner, &signature.ident, &ty)?,
            None => self.global(&signature.ident, ty.clone())?,
        };
        self.program.arguments.insert(name.clone(), arguments);
        let (ty, value, safe) = (coq(&ty), body.value, body.safe);
        Ok(format!(
            "Definition {name}{binders} : {ty} :=\n  {value}.\n\
             Definition {name}'safe{binders} : bool :=\n  {safe}.\n"
        ))
    }

    fn define(&mut self, owner: &str, ident: &syn::Ident, ty: &Type) -> Result<String> {
        let name = format!("{owner}'{ident}");
        require(self.program.results.insert(name.clone(), ty.clone()).is_none(), ident)?;
        Ok(name)
    }

    fn global(&mut self, ident: &syn::Ident, ty: Type) -> Result<String> {
        // A struct named `i64` would hide that type.
        require(!["i64", "i128", "bool"].contains(&&*ident.to_string()), ident)?;
        let name = self.define(self.module, ident, &ty)?;
        self.globals.insert(ident.to_string(), name.clone());
        Ok(name)
    }

    /// A shared reference is its value, since nothing in the subset mutates.
    fn type_of(&self, ty: &syn::Type) -> Result<Type> {
        match ty {
            syn::Type::Reference(it) if it.mutability.is_none() => self.type_of(&it.elem),
            syn::Type::Path(it) if it.qself.is_none() => self.named_type(it.path.require_ident()?),
            _ => refuse(ty),
        }
    }

    fn named_type(&self, ident: &syn::Ident) -> Result<Type> {
        let global = self.globals.get(&ident.to_string()).map(|name| &self.program.results[name]);
        match (ident.to_string().as_str(), &self.owner) {
            ("i64", _) => Ok(Type::Bits(64)),
            ("i128", _) => Ok(Type::Bits(128)),
            ("bool", _) => Ok(Type::Bool),
            ("Self", Some(owner)) => Ok(Type::Struct(owner.clone())),
            (name, _) if global == Some(&Type::Struct(name.into())) => {
                Ok(Type::Struct(name.into()))
            }
            _ => refuse(ident),
        }
    }
}

fn coq(ty: &Type) -> String {
    match ty {
        Type::Bool => "bool".into(),
        Type::Struct(name) => format!("{name}''type"),
        _ => "Z".into(),
    }
}

//! Changes one operator of the kernels at a time, and sees whether the proofs object.

use crate::Result;
use crate::source::{self, Source};
use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, UnOp};

const SURVIVORS: &str = "proofs/survivors.txt";
/// `proofs/check` gives up on a proof too, only later.
const PATIENCE: &str = "300";

struct Mutant {
    /// Its place among the sources.
    file: usize,
    function: String,
    /// The function and the changed expression, as `proofs/survivors.txt` has them.
    name: String,
    text: String,
}

fn replacements(operator: &str) -> &'static [&'static str] {
    match operator {
        "+" => &["-"],
        "-" | "*" | "&" => &["+"],
        "/" => &["*"],
        "%" => &["/"],
        "<" => &["<=", ">"],
        "<=" => &["<", ">="],
        ">" => &[">=", "<"],
        ">=" => &[">", "<="],
        "==" => &["!="],
        "!=" => &["=="],
        "&&" => &["||"],
        "||" => &["&&"],
        "min" => &["max"],
        "max" => &["min"],
        "saturating_add" => &["saturating_mul"],
        "saturating_mul" => &["saturating_add"],
        _ => &[],
    }
}

struct Mutator<'a> {
    file: usize,
    text: &'a str,
    owner: String,
    function: String,
    mutants: Vec<Mutant>,
}

impl Mutator<'_> {
    fn replace(&mut self, expr: &Expr, part: Range<usize>, new: &str) {
        let (whole, text) = (expr.span().byte_range(), self.text);
        let (before, after) = (&text[whole.start..part.start], &text[part.end..whole.end]);
        let shown = format!("{before}[{} => {new}]{after}", &text[part.clone()]);
        let shown = shown.split_whitespace().collect::<Vec<_>>().join(" ");
        self.mutants.push(Mutant {
            file: self.file,
            function: self.function.clone(),
            name: format!("{}: {shown}", self.function),
            text: format!("{}{new}{}", &text[..part.start], &text[part.end..]),
        });
    }

    fn swap(&mut self, expr: &Expr, operator: Range<usize>) {
        for new in replacements(&self.text[operator.clone()]) {
            self.replace(expr, operator.clone(), new);
        }
    }
}

impl<'ast> Visit<'ast> for Mutator<'_> {
    fn visit_item_impl(&mut self, item: &'ast syn::ItemImpl) {
        self.owner = format!("{}::", &self.text[item.self_ty.span().byte_range()]);
        visit::visit_item_impl(self, item);
        self.owner.clear();
    }

    fn visit_signature(&mut self, signature: &'ast syn::Signature) {
        self.function = format!("{}{}", self.owner, signature.ident);
    }

    fn visit_expr(&mut self, expr: &'ast Expr) {
        let text = |part: &Expr| &self.text[part.span().byte_range()];
        match expr {
            Expr::Binary(it) => self.swap(expr, it.op.span().byte_range()),
            Expr::MethodCall(it) if it.method == "div_euclid" => {
                let truncating = format!("({} / ({}))", text(&it.receiver), text(&it.args[0]));
                self.replace(expr, expr.span().byte_range(), &truncating);
            }
            Expr::MethodCall(it) => self.swap(expr, it.method.span().byte_range()),
            Expr::Unary(it) if matches!(it.op, UnOp::Neg(_)) => {
                self.replace(expr, it.op.span().byte_range(), "");
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }
}

fn mutants(sources: &[Source]) -> Result<Vec<Mutant>> {
    let mut mutants = Vec::new();
    for (file, Source { text, .. }) in sources.iter().enumerate() {
        let (owner, function) = Default::default();
        let mut mutator = Mutator { file, text, owner, function, mutants };
        mutator.visit_file(&syn::parse_file(text).map_err(|error| error.to_string())?);
        mutants = mutator.mutants;
    }
    Ok(mutants)
}

/// Whether `make` builds these targets in time. With none, it builds all.
fn builds(directory: &Path, targets: &[&str]) -> Result<bool> {
    let mut make = Command::new("timeout");
    make.args([PATIENCE, "make", "--silent"]).args(targets).current_dir(directory);
    Ok(make.stdout(Stdio::null()).stderr(Stdio::null()).status()?.success())
}

/// Tries the mutant in a new copy of `build`, its own file's proofs first.
fn survives(sources: &[Source], mutant: &Mutant, build: &Path, copy: &Path) -> Result<bool> {
    _ = std::fs::remove_dir_all(copy);
    if !Command::new("cp").arg("-a").args([build, copy]).status()?.success() {
        return Err(format!("could not copy {}", build.display()).into());
    }
    let mut sources = sources.to_vec();
    sources[mutant.file].text.clone_from(&mutant.text);
    // A refusal would say nothing about the theorems, so it is an error here.
    source::write(&sources, copy)?;
    let module = &sources[mutant.file].module;
    let own = format!("{}{}Kernel.v", module[..1].to_uppercase(), &module[1..]);
    Ok((!copy.join(&own).exists() || builds(copy, &[&(own + "o")])?) && builds(copy, &[])?)
}

/// The survivors that are accounted for. A line that starts with `#` gives their reason.
fn accounted() -> Result<BTreeSet<String>> {
    let text = source::read(SURVIVORS)?;
    Ok(text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .map(String::from)
        .collect())
}

/// Fails unless the survivors among the chosen mutants are just those that are accounted for.
pub fn run(sources: &[Source], build: &Path, every: NonZeroUsize, names: &[&str]) -> Result<()> {
    let (all, accounted) = (mutants(sources)?, accounted()?);
    if let Some(stale) = accounted.iter().find(|name| all.iter().all(|it| it.name != **name)) {
        return Err(format!("{SURVIVORS}: there is no mutant `{stale}`").into());
    }
    let is_named = |it: &&Mutant| {
        names.is_empty()
            || names
                .iter()
                .any(|name| [&sources[it.file].module, &it.function].contains(&&name.to_string()))
    };
    let chosen: Vec<_> = all.iter().filter(is_named).step_by(every.get()).collect();
    source::write(sources, build)?;
    if chosen.is_empty() {
        return Err(format!(
            "{names:?} has no mutant: give a name such as `level` or `Level::way`"
        )
        .into());
    } else if !builds(build, &[])? {
        return Err("the proofs fail without any mutant".into());
    }
    let queue = Mutex::new(chosen.iter());
    let work = |worker: usize| -> Result<Vec<(bool, bool)>> {
        let copy = build.with_extension(format!("mutant{worker}"));
        let mut outcomes = Vec::new();
        while let Some(mutant) = { queue.lock().map_err(|error| error.to_string())?.next() } {
            let (survived, is_listed) =
                (survives(sources, mutant, build, &copy)?, accounted.contains(&mutant.name));
            let verdict = match (survived, is_listed) {
                (false, false) => "caught",
                (true, true) => "survives, as listed",
                (true, false) => "SURVIVES, NOT LISTED",
                (false, true) => "CAUGHT, THOUGH LISTED",
            };
            println!("{verdict:22}{}", mutant.name);
            outcomes.push((survived, survived == is_listed));
        }
        _ = std::fs::remove_dir_all(copy);
        Ok(outcomes)
    };
    let workers = std::thread::available_parallelism()?.get();
    let outcomes = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..workers).map(|worker| scope.spawn(move || work(worker))).collect();
        let joined =
            threads.into_iter().map(|thread| thread.join().map_err(|_| "a worker panicked")?);
        joined.collect::<Result<Vec<_>>>()
    })?;
    let outcomes = outcomes.concat();
    let survivors = outcomes.iter().filter(|(survived, _)| *survived).count();
    println!("{} of {} mutants tried: {survivors} survive", chosen.len(), all.len());
    match outcomes.iter().filter(|(_, is_expected)| !is_expected).count() {
        0 => Ok(()),
        wrong => Err(format!("{SURVIVORS} is wrong about {wrong} of them").into()),
    }
}

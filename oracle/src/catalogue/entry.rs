//! A definition of the catalogue, how solvers spell it, and its reified forms.

use crate::model::definition::repair;
use crate::model::text::joined;
use crate::{Definition, Dice, Parameter, Values};
use std::sync::Arc;

type Holds = dyn Fn(&Values) -> bool + Send + Sync;
type Draw = dyn Fn(&mut Values, &mut Dice<'_>) + Send + Sync;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    Builtin,
    /// A reified builtin that the specification does not have.
    Unspecified,
    Global,
    Measure,
}

/// Which forms the FlatZinc specification has of a builtin.
#[derive(Clone, Copy, PartialEq)]
enum Specified {
    Plain,
    Reified,
    /// Its plain name is the reified form, as in `bool_and(a, b, r)`.
    AsFunction,
}

#[derive(Clone)]
pub(crate) struct Entry {
    name: String,
    signature: Vec<Parameter>,
    holds: Arc<Holds>,
    draw: Option<Arc<Draw>>,
    pub(super) group: Group,
    specified: Specified,
    /// A MiniZinc expression, with `{0}` for the first argument and `{0*1}` for a scalar product.
    pub minizinc: String,
    /// The files that it needs.
    pub(super) includes: Vec<String>,
    /// Its names in FlatZinc, the most usual first.
    pub flatzinc: Vec<String>,
    /// How often it is drawn for a model. Those with much to get wrong, and those that most models
    /// have, weigh more.
    pub weight: usize,
}

impl Entry {
    pub(super) fn builtin(
        name: &str,
        minizinc: &str,
        signature: impl Into<Vec<Parameter>>,
        holds: impl Fn(&Values) -> bool + Send + Sync + 'static,
    ) -> Self {
        Entry {
            name: name.into(),
            signature: signature.into(),
            holds: Arc::new(holds),
            draw: None,
            group: Group::Builtin,
            specified: Specified::Plain,
            minizinc: minizinc.into(),
            includes: Vec::new(),
            flatzinc: vec![name.into()],
            weight: 8,
        }
    }

    /// A builtin that holds when its [result](Parameter::result) has the function's value.
    pub(super) fn function(
        name: &str,
        minizinc: &str,
        signature: impl Into<Vec<Parameter>>,
    ) -> Self {
        let signature = signature.into();
        Entry::builtin(name, minizinc, signature.clone(), has_its_result(signature))
    }

    /// MiniZinc's predicate of this name, which solvers get as `fzn_FLATZINC`.
    pub(super) fn global(
        name: &str,
        flatzinc: &str,
        signature: impl Into<Vec<Parameter>>,
        holds: impl Fn(&Values) -> bool + Send + Sync + 'static,
    ) -> Self {
        let entry = Entry::builtin(name, "", signature, holds).called(name).including(&[name]);
        let mut flatzinc = vec![format!("fzn_{flatzinc}"), flatzinc.into(), name.into()];
        flatzinc.dedup();
        Entry { group: Group::Global, flatzinc, weight: 32, ..entry }
    }

    /// A global that holds when its [result](Parameter::result) has the function's value.
    pub(super) fn global_function(
        name: &str,
        flatzinc: &str,
        signature: impl Into<Vec<Parameter>>,
    ) -> Self {
        let signature = signature.into();
        Entry::global(name, flatzinc, signature.clone(), has_its_result(signature))
    }

    /// MiniZinc has it under this name.
    pub(super) fn called(self, name: &str) -> Self {
        let places = (0..self.signature.len()).map(|position| format!("{{{position}}}"));
        Entry { minizinc: format!("{name}({})", joined(places, ", ")), ..self }
    }

    pub(super) fn including(self, files: &[&str]) -> Self {
        Entry { includes: files.iter().map(|file| format!("{file}.mzn")).collect(), ..self }
    }

    pub(super) fn drawn(
        self,
        draw: impl Fn(&mut Values, &mut Dice<'_>) + Send + Sync + 'static,
    ) -> Self {
        Entry { draw: Some(Arc::new(draw)), ..self }
    }

    pub(super) fn weighing(self, weight: usize) -> Self {
        Entry { weight, ..self }
    }

    pub(super) fn of_group(self, group: Group) -> Self {
        Entry { group, ..self }
    }

    /// The specification has its `_reif` form.
    pub(super) fn with_reif(self) -> Self {
        Entry { specified: Specified::Reified, ..self }
    }

    /// The specification has only its reified form, under the plain name.
    pub(super) fn only_reified(self) -> Self {
        Entry { specified: Specified::AsFunction, ..self }
    }

    pub(super) fn is(&self, name: &str, arguments: usize) -> bool {
        self.name == name && self.signature.len() == arguments
    }

    /// Itself, `r <-> itself` and `r -> itself`.
    pub(super) fn forms(self) -> [Arc<Entry>; 3] {
        let base = Arc::new(self);
        let (reif, imp) = (base.reified("_reif", false), base.reified("_imp", true));
        let specified = |form: Entry| Entry { group: base.group, weight: base.weight / 2, ..form };
        let forms = match base.specified {
            Specified::Plain => [Entry::clone(&base), reif, imp],
            Specified::Reified => [Entry::clone(&base), specified(reif), specified(imp)],
            Specified::AsFunction => [specified(base.reified("", false)), reif, specified(imp)],
        };
        forms.map(Arc::new)
    }

    fn reified(self: &Arc<Self>, suffix: &str, half: bool) -> Entry {
        let r = self.signature.len();
        let plain = |parameter: &Parameter| parameter.clone().without_function();
        let signature = self.signature.iter().map(plain).chain([Parameter::var("r").boolean()]);
        let (tested, drawn) = (Arc::clone(self), Arc::clone(self));
        let draw = move |a: &mut Values, dice: &mut Dice<'_>| {
            // As it comes, a call is mostly false.
            if dice.percent(70) {
                drawn.draw(a, dice);
            }
            let truth = drawn.holds(a) && !(half && dice.percent(20));
            a.set_int(r, truth.into());
        };
        Entry {
            name: format!("{}{suffix}", self.name),
            signature: signature.collect(),
            holds: Arc::new(
                move |a| if a.is_true(r) { tested.holds(a) } else { half || !tested.holds(a) },
            ),
            draw: Some(Arc::new(draw)),
            group: if self.group == Group::Builtin { Group::Unspecified } else { self.group },
            specified: Specified::Plain,
            minizinc: format!("{{{r}}} {} ({})", if half { "->" } else { "<->" }, self.minizinc),
            includes: self.includes.clone(),
            flatzinc: self.flatzinc.iter().map(|name| format!("{name}{suffix}")).collect(),
            weight: self.weight.div_ceil(12),
        }
    }
}

fn has_its_result(signature: Vec<Parameter>) -> impl Fn(&Values) -> bool {
    move |a| {
        let mut functions =
            signature.iter().enumerate().filter_map(|(i, p)| Some((i, p.function.as_ref()?)));
        functions.all(|(position, function)| function(a) == Some(a.int(position)))
    }
}

impl Definition for Entry {
    fn name(&self) -> &str {
        &self.name
    }

    fn signature(&self) -> &[Parameter] {
        &self.signature
    }

    fn holds(&self, args: &Values) -> bool {
        (self.holds)(args)
    }

    fn draw(&self, args: &mut Values, dice: &mut Dice<'_>) {
        match &self.draw {
            Some(draw) => draw(args, dice),
            None => repair(self, args, dice),
        }
    }
}

//! A case as a MiniZinc model, written as a modeller would write it.

use crate::model::call::linear;
use crate::model::text::joined;
use crate::oracles::backtrack::unbounded;
use crate::{Arg, Call, Case, Domain, Parameter, Search, Term, catalogue};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// The calls of a case and the types of its variables, which MiniZinc and FlatZinc share.
pub(crate) struct Typed<'a> {
    pub case: &'a Case,
    pub calls: Cow<'a, [Call]>,
    /// For each variable, whether some call takes it as a Boolean.
    pub booleans: Vec<bool>,
    unbounded: Vec<usize>,
}

impl<'a> Typed<'a> {
    /// `None` for a case that is not made of calls on distinct positions.
    pub fn new(case: &'a Case) -> Option<Self> {
        let x = &case.domains.x;
        let calls = case.constraint.calls_on(x.len()).filter(|_| case.same.is_empty())?;
        let mut booleans = vec![false; x.len()];
        for (_, term) in
            calls.iter().flat_map(Call::terms).filter(|(parameter, _)| parameter.is_boolean)
        {
            term.var().into_iter().for_each(|var| booleans[var] = true);
        }
        Some(Typed { case, unbounded: unbounded(&calls, x), calls, booleans })
    }

    /// The type of a variable, and ` = true` or ` = false` if it is a fixed Boolean.
    pub fn declared(&self, var: usize) -> (String, &'static str) {
        let domain = &self.case.domains.x[var];
        match (self.booleans[var], domain.is_fixed()) {
            (true, true) => ("bool".into(), if domain.lo() == 1 { " = true" } else { " = false" }),
            (true, false) => ("bool".into(), ""),
            _ if self.unbounded.contains(&var) => ("int".into(), ""),
            _ => (set(domain), ""),
        }
    }

    /// The names of the integer variables, and those of the Booleans.
    pub fn names(&self) -> [Vec<String>; 2] {
        let of_type =
            |boolean| (0..self.booleans.len()).filter(move |&var| self.booleans[var] == boolean);
        [false, true].map(|boolean| of_type(boolean).map(|var| format!("x{var}")).collect())
    }
}

/// A set literal that FlatZinc takes too.
pub(crate) fn set(domain: &Domain) -> String {
    match domain.has_holes() || domain.is_empty() {
        true => format!("{{{}}}", joined(domain.values(), ", ")),
        false => format!("{}..{}", domain.lo(), domain.hi()),
    }
}

/// The same with the long runs kept together, which only MiniZinc takes.
fn short_set(domain: &Domain) -> String {
    match domain.size() > 20 {
        true => joined(domain.ranges().map(|(lo, hi)| format!("{lo}..{hi}")), " union "),
        false => set(domain),
    }
}

/// The annotation of a solve item, with a space before it, or nothing.
pub(crate) fn search(search: Search, [ints, booleans]: &[Vec<String>; 2]) -> String {
    let Some((variables, values)) = search.choices else { return String::new() };
    let of_booleans = if values == "indomain_max" { values } else { "indomain_min" };
    let parts = [("int", ints, variables, values), ("bool", booleans, "input_order", of_booleans)];
    let parts =
        parts.iter().filter(|part| !part.1.is_empty()).map(|(kind, names, variables, values)| {
            format!("{kind}_search([{}], {variables}, {values}, complete)", names.join(", "))
        });
    match &parts.collect::<Vec<_>>()[..] {
        [] => String::new(),
        [one] => format!(" :: {one}"),
        both => format!(" :: seq_search([{}])", both.join(", ")),
    }
}

impl Typed<'_> {
    /// A term as an operand. A Boolean in the place of an integer is converted explicitly, or
    /// another overload would be called.
    fn operand(&self, term: Term, parameter: &Parameter) -> String {
        let text = match term.parts() {
            None => parameter.constant_text(term.value(&[])),
            Some((-1, var, _)) if parameter.is_boolean => format!("(not x{var})"),
            Some((_, var, _)) if self.booleans[var] && !parameter.is_boolean => {
                term.to_string().replace(&format!("x{var}"), &format!("bool2int(x{var})"))
            }
            Some(_) => term.to_string(),
        };
        let is_view = matches!(term, Term::View { .. }) && !parameter.is_boolean;
        if is_view { format!("({text})") } else { text }
    }

    fn argument(&self, parameter: &Parameter, arg: &Arg) -> String {
        match arg {
            Arg::One(term) => self.operand(*term, parameter),
            Arg::List(terms) => {
                format!("[{}]", joined(terms.iter().map(|&t| self.operand(t, parameter)), ", "))
            }
            Arg::Rows(rows) => {
                format!("[| {} |]", joined(rows.iter().map(|row| joined(row, ", ")), " | "))
            }
            Arg::Set(values) => short_set(values),
        }
    }

    /// The first two arguments' scalar product.
    fn product(&self, call: &Call) -> String {
        let [factors, terms] =
            [0, 1].map(|position| call.args[position].items().unwrap_or_default());
        let parameter = &call.definition.signature()[1];
        let products = factors.iter().zip(terms).map(|(factor, &term)| {
            let operand = self.operand(term, parameter);
            let operand =
                if parameter.is_boolean { format!("bool2int({operand})") } else { operand };
            match factor.value(&[]) {
                1 => operand,
                factor => format!("{factor} * {operand}"),
            }
        });
        if terms.is_empty() {
            "0".into()
        } else {
            joined(products, " + ").replace("+ -", "- ").replace("- 1 * ", "- ")
        }
    }

    /// Whether a call may raise −1 or 0 to a negative power, which the `pow` of compilers before 2.7
    /// can get wrong.
    fn may_be_miscompiled(&self, call: &Call) -> bool {
        let mut bounds = call.terms().map(|(_, term)| term.bounds(&self.case.domains.x));
        call.name().starts_with("int_pow")
            && bounds.next().is_some_and(|(lo, hi)| lo <= 0 && hi >= -1)
            && bounds.next().is_some_and(|(lo, _)| lo < 0)
    }

    /// A call as a MiniZinc expression.
    pub fn expression(&self, call: &Call) -> String {
        let mut args = call.parameters().map(|(parameter, arg)| self.argument(parameter, arg));
        // The builtin itself goes to the solver as it is, but it has no reified form.
        let is_risky = self.may_be_miscompiled(call);
        let is_named = is_risky && call.args.len() == 3;
        let entry = catalogue::entry(&call.definition).filter(|_| !is_named);
        let Some(entry) = entry else {
            return format!("{}({})", call.name(), joined(&mut args, ", "));
        };
        let mut text = entry.minizinc.clone();
        if is_risky {
            let by_cases = "(if {1} >= 0 then pow({0}, max(0, {1})) \
                elseif {1} mod 2 = 0 then abs(1 div {0}) else 1 div {0} endif)";
            text = text.replace("pow({0}, {1})", by_cases);
        }
        if text.contains("{0*1}") {
            text = text.replace("{0*1}", &self.product(call));
        }
        // An argument such as the set `{1}` looks like a place, so all places are filled in one pass.
        let args: Vec<_> = args.collect();
        let mut pieces = text.split('{');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |done, piece| {
            let (position, rest) = piece.split_once('}').unwrap_or_default();
            done + position.parse().ok().and_then(|i: usize| args.get(i)).map_or("", String::as_str)
                + rest
        })
    }

    /// The model up to its solve item.
    pub fn constraints(&self) -> String {
        let files: BTreeSet<_> =
            self.calls.iter().flat_map(|call| catalogue::includes(&call.definition)).collect();
        let includes = files.iter().map(|file| format!("include \"{file}\";\n"));
        let declarations =
            self.case.domains.x.iter().enumerate().map(|(var, domain)| match self.declared(var) {
                (_, _) if domain.has_holes() => format!("var {}: x{var};\n", short_set(domain)),
                (kind, "") => format!("var {kind}: x{var};\n"),
                // A variable with a right side would not be printed.
                (kind, value) => format!("var {kind}: x{var}; constraint x{var}{value};\n"),
            });
        let constraints = self.calls.iter().map(|call| match call.annotation {
            Some(annotation) => {
                format!("constraint ({}) :: {};\n", self.expression(call), annotation.name())
            }
            None => format!("constraint {};\n", self.expression(call)),
        });
        includes.chain(declarations).chain(constraints).collect()
    }

    pub fn minizinc(&self) -> String {
        let goal = self
            .case
            .goal
            .as_ref()
            .map(|goal| format!("{} {}", goal.direction(), linear(&goal.terms, 0)));
        let search = search(self.case.search, &self.names());
        format!("{}solve{search} {};\n", self.constraints(), goal.as_deref().unwrap_or("satisfy"))
    }
}

impl Case {
    /// The case as a MiniZinc model, whose variables are `x0`, `x1`, …. `None` for a measure with
    /// a `sum` and a `cost`; the [catalogue] has the measures as calls.
    ///
    /// ```
    /// use equipoise_oracle::Case;
    ///
    /// let case: Case = r#"{"constraint": "int_abs", "x": [[-3, 3], 2], "minimize": "x0"}"#.parse()?;
    /// assert_eq!(
    ///     case.to_minizinc().unwrap(),
    ///     "var -3..3: x0;\nvar 2..2: x1;\nconstraint abs(x0) = x1;\nsolve minimize x0;\n"
    /// );
    /// # Ok::<(), equipoise_oracle::ReadError>(())
    /// ```
    pub fn to_minizinc(&self) -> Option<String> {
        Typed::new(self).map(|typed| typed.minizinc())
    }
}

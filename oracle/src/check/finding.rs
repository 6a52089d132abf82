//! A fault, with the case that shows it.

use crate::format::{Listed, Quoted};
use crate::model::text::{assignment, joined, printable};
use crate::{Answer, Case, Constraint, Domains, Relation};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

/// What kind of fault a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// It pruned or failed although a solution exists.
    LostSolution,
    /// It accepted a fixed `x` that is no solution.
    FalseSolution,
    /// It pruned less than it claims, or than the propagator that it is compared with.
    Weak,
    /// A premise is false, or a solution meets the premises and breaks the conclusion.
    BadExplanation,
    /// It claims to explain every change, and left one out.
    MissingExplanation,
    /// It claims idempotence, and pruned its own answer.
    NotIdempotent,
    /// It claims monotonicity, and narrower domains gave a wider answer.
    NotMonotonic,
    /// A permuted, shifted or negated case did not get the matching answer.
    NotSymmetric,
    /// The answer is not what the case's `expect` says.
    UnexpectedAnswer,
    /// It died.
    Crash,
    /// It hung.
    Timeout,
    /// It answered nonsense, such as a domain that grew.
    Malformed,
    /// Two oracles contradict each other: a fault of the checker, not of the propagator.
    OraclesDisagree,
    /// It called a solution optimal although a better one exists.
    WrongOptimum,
    /// An outside [`Judge`](crate::Judge) rejects the answer.
    Rejected,
}

impl Kind {
    /// The name in JSON reports.
    pub const fn name(self) -> &'static str {
        match self {
            Kind::LostSolution => "lost_solution",
            Kind::FalseSolution => "false_solution",
            Kind::Weak => "weak",
            Kind::BadExplanation => "bad_explanation",
            Kind::MissingExplanation => "missing_explanation",
            Kind::NotIdempotent => "not_idempotent",
            Kind::NotMonotonic => "not_monotonic",
            Kind::NotSymmetric => "not_symmetric",
            Kind::UnexpectedAnswer => "unexpected_answer",
            Kind::Crash => "crash",
            Kind::Timeout => "timeout",
            Kind::Malformed => "malformed",
            Kind::OraclesDisagree => "oracles_disagree",
            Kind::WrongOptimum => "wrong_optimum",
            Kind::Rejected => "rejected",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name().replace('_', " "))
    }
}

/// The assignment that contradicts a propagator, checked against the definition: a solution, except
/// under [`Kind::FalseSolution`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The values of `x`.
    pub x: Vec<i64>,
    /// The value of the sum, if the constraint has one.
    pub sum: Option<i64>,
    /// The value of the cost, if the constraint has one: of those that show the fault, the nearest
    /// to the measure.
    pub cost: Option<i64>,
}

impl Witness {
    pub(crate) fn new(constraint: &Constraint, domains: &Domains, x: Vec<i64>) -> Self {
        let costs = constraint.costs_of(&x).intersect(&domains.cost);
        let cost = if constraint.relation == Relation::AtLeast { costs.hi() } else { costs.lo() };
        let sum = constraint.measure.has_sum().then(|| x.iter().sum());
        Witness { x, sum, cost: constraint.measure.has_cost().then_some(cost) }
    }

    /// As in `x = (2, 2, 2, 4) has cost 150`.
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        let x = assignment(&self.x);
        match (self.cost, constraint.measure_of(&self.x)) {
            (Some(cost), Some(measure)) if measure != cost.into() => {
                format!("{x} measures {measure}, which allows cost {cost}")
            }
            (Some(cost), _) => format!("{x} has cost {cost}"),
            (None, _) => format!("{x} is a solution"),
        }
    }
}

/// A fault of a propagator. It prints as a few lines for a person to read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The kind of fault.
    pub kind: Kind,
    /// The smallest case found that shows it.
    pub case: Case,
    /// The propagator's answer, if it gave one. In a dive, the answer at the faulty step.
    pub answer: Option<Answer>,
    /// The solution that contradicts it, where there is one.
    pub witness: Option<Witness>,
    /// How many cases of the run showed this kind of fault.
    pub count: u64,
    /// Where in a dive, or on which derived case, the fault showed.
    pub(crate) place: Option<String>,
    /// What the propagator said.
    pub(crate) said: String,
    /// Why that is wrong.
    pub(crate) but: Option<String>,
    /// False if a fresh propagator got the case right.
    pub(crate) repeats: bool,
    /// What the messages of this crash have in common.
    pub(crate) gist: String,
}

impl Finding {
    pub(crate) fn new(kind: Kind, case: &Case, said: impl fmt::Display) -> Self {
        let (case, said) = (case.clone(), said.to_string());
        let (answer, witness, place, but) = (None, None, None, None);
        Finding {
            kind,
            case,
            answer,
            witness,
            count: 1,
            place,
            said,
            but,
            repeats: true,
            gist: String::new(),
        }
    }

    /// Whether both are of one kind, and if they are crashes, have one message.
    pub(crate) fn is_like(&self, other: &Finding) -> bool {
        (self.kind, &self.gist) == (other.kind, &other.gist)
    }

    pub(crate) fn but(self, reason: impl fmt::Display) -> Self {
        Finding { but: Some(reason.to_string()), ..self }
    }

    pub(crate) fn refuted_by(self, witness: Witness) -> Self {
        let but = Some(witness.describe(&self.case.constraint));
        Finding { but, witness: Some(witness), ..self }
    }

    /// Writes the case to the first free file `NAME-1.json`, `NAME-2.json`, … of `directory`, and
    /// gives its path. A file that already holds this case is reused, and none is overwritten.
    pub fn save(&self, directory: impl AsRef<Path>) -> io::Result<PathBuf> {
        self.write(directory.as_ref(), "json", |_| format!("{}\n", self.case))
    }

    /// Writes the text for its path to the first free file, or finds the file that has it already.
    pub(super) fn write(
        &self,
        directory: &Path,
        extension: &str,
        text: impl Fn(&Path) -> String,
    ) -> io::Result<PathBuf> {
        fs::create_dir_all(directory)?;
        let name = self.case.constraint.name().replace(|c: char| !c.is_alphanumeric(), "_");
        let mut number = 0;
        loop {
            number += 1;
            let path = directory.join(format!("{name}-{number}.{extension}"));
            let text = text(&path);
            match fs::File::create_new(&path) {
                Ok(mut file) => return file.write_all(text.as_bytes()).map(|()| path),
                Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
                Err(_) if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) => {
                    return Ok(path);
                }
                Err(_) => {}
            }
        }
    }

    /// A JSON object with `kind`, `case`, `answer`, `count`, `message` and perhaps `witness`.
    pub fn to_json(&self) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, r#"{{"kind": "{}", "case": {}, "answer": "#, self.kind.name(), self.case)?;
            match &self.answer {
                Some(answer) => write!(f, "{}", answer.to_json(&self.case))?,
                None => f.write_str("null")?,
            }
            if let Some(witness) = &self.witness {
                write!(f, r#", "witness": {{"x": {}"#, Listed(|| &witness.x))?;
                witness.sum.iter().try_for_each(|sum| write!(f, r#", "sum": {sum}"#))?;
                witness.cost.iter().try_for_each(|cost| write!(f, r#", "cost": {cost}"#))?;
                f.write_str("}")?;
            }
            write!(f, r#", "count": {}, "message": {}}}"#, self.count, Quoted(self))
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let case = &self.case;
        let list = |items: Vec<String>| (!items.is_empty()).then(|| items.join(", "));
        let speaker = if self.kind == Kind::OraclesDisagree { "oracle" } else { "solver" };
        let alone =
            "it did not happen again on a fresh solver: earlier cases or timing play a part";
        let lines = [
            ("name", case.name.clone()),
            ("calls", Some(joined(case.constraint.calls(), ", ")).filter(|text| !text.is_empty())),
            ("case", Some(case.domains.to_string())),
            ("root", case.root.as_ref().map(Domains::to_string)),
            ("same", list(case.same.iter().map(|(i, j)| format!("x{i} is x{j}")).collect())),
            ("dive", list(case.dive.iter().map(ToString::to_string).collect())),
            ("goal", case.goal.as_ref().map(ToString::to_string)),
            ("search", Some(case.search.to_string()).filter(|text| !text.is_empty())),
            ("then", self.place.clone()),
            (speaker, Some(self.said.clone())),
            ("but", self.but.clone()),
            ("note", (!self.repeats).then(|| alone.into())),
        ];
        write!(f, "{}: {}", self.kind, printable(&case.constraint.to_string()))?;
        for (label, text) in lines {
            text.iter().try_for_each(|text| write!(f, "\n  {label:<10} {}", printable(text)))?;
        }
        Ok(())
    }
}

//! The definitions of the constraints that Huub propagates, to check its solutions by.

use crate::native::{self, Term};
use flatzinc_serde::{Argument, Constraint};
use huub::model::deserialize::flatzinc::FznIdent;
use std::ops::Range;

/// A call, with each argument as a list. A Boolean is 0 or 1, and a set the ends of its ranges.
pub struct Builtin<V> {
    pub name: String,
    arguments: Vec<Vec<Operand<V>>>,
}

enum Operand<V> {
    Constant(i64),
    Variable(V),
}

impl<V> Builtin<V> {
    pub fn new(
        call: &Constraint<FznIdent>,
        mut variable: impl FnMut(&Term) -> Option<V>,
    ) -> Option<Self> {
        let mut operand = |term: &Term| match *term {
            Term::Int(value) => Some(Operand::Constant(value)),
            Term::Bool(value) => Some(Operand::Constant(value.into())),
            _ => variable(term).map(Operand::Variable),
        };
        let arguments = call.args.iter().map(|argument| match argument {
            Argument::Literal(Term::IntSet(set)) => {
                let ends = set.into_iter().flat_map(|range| [**range.start(), **range.end()]);
                Some(ends.map(Operand::Constant).collect())
            }
            Argument::Literal(term) => Some(vec![operand(term)?]),
            array => native::array(array)?.iter().map(&mut operand).collect(),
        });
        Some(Builtin { name: call.id.to_string(), arguments: arguments.collect::<Option<_>>()? })
    }

    /// Whether every variable has a value, and the values break the constraint.
    pub fn is_broken(&self, value: impl Fn(&V) -> Option<i64>) -> bool {
        let value = |operand: &Operand<V>| match operand {
            &Operand::Constant(constant) => Some(i128::from(constant)),
            Operand::Variable(variable) => value(variable).map(i128::from),
        };
        let values: Option<Vec<Vec<i128>>> =
            self.arguments.iter().map(|argument| argument.iter().map(value).collect()).collect();
        let Some(values) = values else { return false };
        holds(&self.name, &values.iter().map(Vec::as_slice).collect::<Vec<_>>()) == Some(false)
    }
}

/// `None` for a call that has no definition here.
fn holds(name: &str, arguments: &[&[i128]]) -> Option<bool> {
    let name = name.trim_start_matches("huub_");
    if let Some((&&[truth], rest)) = arguments.split_last() {
        if let Some(name) = name.strip_suffix("_reif") {
            return Some(holds(name, rest)? == (truth == 1));
        }
        if let Some(name) = name.strip_suffix("_imp") {
            return Some(holds(name, rest)? || truth == 0);
        }
    }
    let dot = |a: &[i128], x: &[i128]| a.iter().zip(x).map(|(a, x)| a * x).sum::<i128>();
    let at = |list: &[i128], index: i128| list.get(usize::try_from(index - 1).ok()?).copied();
    let within = |set: &[i128], x| set.chunks(2).any(|ends| ends[0] <= x && x <= ends[1]);
    Some(match (name, arguments) {
        ("int_eq" | "bool_eq" | "bool2int", [a, b]) => a == b,
        ("int_ne" | "bool_not" | "bool_xor", [a, b]) => a != b,
        ("int_le", [a, b]) => a <= b,
        ("int_lin_eq" | "bool_lin_eq", &[a, x, &[c]]) => dot(a, x) == c,
        ("int_lin_ne", &[a, x, &[c]]) => dot(a, x) != c,
        ("int_lin_le", &[a, x, &[c]]) => dot(a, x) <= c,
        ("int_abs", &[&[a], &[b]]) => a.abs() == b,
        ("int_times", &[&[a], &[b], &[c]]) => a * b == c,
        ("int_div", &[&[a], &[b], &[c]]) => a.checked_div(b) == Some(c),
        ("int_pow", &[&[a], &[b], &[c]]) => a.checked_pow(b.try_into().ok()?) == Some(c),
        ("int_min", &[&[a], &[b], &[c]]) => a.min(b) == c,
        ("int_max", &[&[a], &[b], &[c]]) => a.max(b) == c,
        ("array_int_minimum", &[m, x]) => x.iter().min() == m.first(),
        ("array_int_maximum", &[m, x]) => x.iter().max() == m.first(),
        ("set_in", &[&[x], set]) => within(set, x),
        ("bool_xor", &[&[a], &[b], &[c]]) => a ^ b == c,
        ("bool_clause", &[yes, no]) => yes.contains(&1) || no.contains(&0),
        ("array_bool_and", &[x, &[truth]]) => x.contains(&0) == (truth == 0),
        ("array_bool_xor", &[x]) => x.iter().sum::<i128>() % 2 == 1,
        (_, &[&[index], list, &[x]]) if name.ends_with("_element") => at(list, index) == Some(x),
        ("all_different_int", &[x]) => pairs(x.len()).all(|(i, j)| x[i] != x[j]),
        ("table_int", &[x, table]) => table.chunks(x.len().max(1)).any(|row| row == x),
        ("regular", &[x, _, &[symbols], next, &[first], last]) => {
            let step = |state: i128, &symbol: &i128| {
                at(next, (state - 1) * symbols + symbol).filter(|_| (1..=symbols).contains(&symbol))
            };
            x.iter().try_fold(first, step).is_some_and(|state| within(last, state))
        }
        ("seq_precede_chain_int", &[x]) => {
            x.iter().try_fold(0, |most, &v| (v <= most + 1).then_some(v.max(most))).is_some()
        }
        ("value_precede_chain_int", &[values, x]) => {
            values.iter().map(|v| x.iter().position(|x| x == v).unwrap_or(x.len())).is_sorted()
        }
        ("disjunctive_strict", &[start, length]) => apart(&[spans(start, length)]),
        ("diffn_int", &[x, y, width, height]) => apart(&[spans(x, width), spans(y, height)]),
        ("diffn_k_int", &[corners, sizes, &[k]]) => {
            let (sides, k) = (spans(corners, sizes), usize::try_from(k).ok()?);
            let along = |axis| sides.iter().skip(axis).step_by(k).cloned().collect();
            apart(&(0..k).map(along).collect::<Vec<_>>())
        }
        ("cumulative", &[start, length, usage, &[capacity]]) => {
            let tasks = spans(start, length);
            let used = |time| tasks.iter().zip(usage).filter(move |(task, _)| task.contains(time));
            start.iter().all(|time| used(time).map(|(_, usage)| usage).sum::<i128>() <= capacity)
        }
        _ => return None,
    })
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|j| (0..j).map(move |i| (i, j)))
}

fn spans(starts: &[i128], lengths: &[i128]) -> Vec<Range<i128>> {
    starts.iter().zip(lengths).map(|(&start, length)| start..start + length).collect()
}

/// Whether each two boxes lie one after the other along some axis.
fn apart(axes: &[Vec<Range<i128>>]) -> bool {
    pairs(axes.iter().map(Vec::len).min().unwrap_or(0)).all(|(i, j)| {
        axes.iter().any(|axis| axis[i].end <= axis[j].start || axis[j].end <= axis[i].start)
    })
}

#[cfg(test)]
mod tests {
    use super::holds;

    #[test]
    fn each_definition_accepts_and_objects() {
        for (name, good, bad) in [
            ("int_le_reif", "1;2;1", "1;2;0"),
            ("int_ne_imp", "1;1;0", "1;1;1"),
            ("bool2int", "1;1", "0;1"),
            ("int_lin_eq", "2 -1;3 4;2", "2 -1;3 4;3"),
            ("int_lin_ne", "2 -1;3 4;3", "2 -1;3 4;2"),
            ("int_lin_le", "2 -1;3 4;2", "2 -1;3 4;1"),
            ("int_abs", "-2;2", "-2;-2"),
            ("int_times", "-2;3;-6", "-2;3;6"),
            ("int_div", "-7;2;-3", "7;0;0"),
            ("int_pow", "-2;3;-8", "2;3;6"),
            ("int_min", "1;2;1", "1;2;2"),
            ("int_max", "1;2;2", "1;2;1"),
            ("huub_array_int_minimum", "1;2 1", "0;2 1"),
            ("huub_array_int_maximum", "2;2 1", "3;2 1"),
            ("set_in", "5;1 2 4 6", "3;1 2 4 6"),
            ("bool_xor", "1;1;0", "1;1;1"),
            ("huub_bool_clause_reif", "0;1 0;1", "0;1 1;1"),
            ("array_bool_and", "1 0;0", "1 1;0"),
            ("array_bool_xor", "1 1 1", "1 1 0"),
            ("array_var_int_element", "2;7 8;8", "0;7 8;7"),
            ("huub_all_different_int", "1 2 3", "1 2 1"),
            ("huub_table_int", "2 3;0 1 2 3", "1 2;0 1 2 3"),
            ("huub_regular", "2 1;2;2;1 2 1 0;1;1 1", "2 2 1;2;2;1 2 1 0;1;1 1"),
            ("huub_seq_precede_chain_int", "0 1 2 1 3", "1 3 2"),
            ("huub_value_precede_chain_int", "3 1 2;3 0 1", "3 1 2;3 2"),
            ("huub_disjunctive_strict", "0 2;2 1", "0 1;2 1"),
            ("huub_diffn_int", "0 1;0 2;2 2;2 2", "0 1;0 1;2 2;2 2"),
            ("huub_diffn_k_int", "0 0 1 2;2 2 2 2;2", "0 0 1 1;2 2 2 2;2"),
            ("huub_cumulative", "0 2;2 1;2 1;2", "0 1;2 1;2 1;2"),
        ] {
            for (text, expected) in [(good, true), (bad, false)] {
                let list = |list: &str| list.split(' ').map(|v| v.parse().unwrap()).collect();
                let lists: Vec<Vec<i128>> = text.split(';').map(list).collect();
                let arguments: Vec<&[i128]> = lists.iter().map(Vec::as_slice).collect();
                assert_eq!(holds(name, &arguments), Some(expected), "{name}({text})");
            }
        }
    }
}

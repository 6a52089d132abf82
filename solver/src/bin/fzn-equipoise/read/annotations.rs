//! Search annotations. What cannot be followed gets a warning that says what is done instead.

use super::{Expr, Reader};
use crate::flat::{Phase, Term, Value, ValueChoice, VariableChoice};

impl Reader {
    pub(super) fn search(&mut self, annotation: &Expr) {
        let Expr::Call(name, arguments) = annotation else {
            return self.warn("a search annotation that is only a value is ignored".into());
        };
        let phase = match (&**name, &arguments[..]) {
            ("seq_search" | "warm_start_array", [Expr::Array(parts)]) => {
                return parts.iter().for_each(|part| self.search(part));
            }
            (
                "int_search" | "bool_search",
                [x, Expr::Call(variables, _), Expr::Call(values, _), rest @ ..],
            ) => {
                if rest.iter().any(|strategy| strategy.arguments_of("complete").is_none()) {
                    self.warn(format!("the exploration of {name} is taken as complete"));
                }
                terms(x).map(|x| {
                    Phase::Label(x, self.variable_choice(variables), self.value_choice(values))
                })
            }
            ("warm_start" | "warm_start_int" | "warm_start_bool", [x, values]) => {
                let hints =
                    terms(x).zip(terms(values)).map(|(x, values)| x.into_iter().zip(values));
                let hints =
                    hints.map(|hints| hints.filter_map(|(x, value)| Some((x, value.fixed()?))));
                hints.map(|hints| Phase::WarmStart(hints.collect()))
            }
            ("restart_none", []) => return,
            _ if name.starts_with("mzn_") => return,
            _ => None,
        };
        match phase {
            Some(phase) => self.source.model.search.push(phase),
            None if name.starts_with("restart_") => {
                self.warn(format!("{name} is ignored: -f restarts by the solver's own rule"));
            }
            None => self.warn(format!(
                "the annotation {name} is ignored: the solver searches in its own way"
            )),
        }
    }

    fn variable_choice(&mut self, name: &str) -> VariableChoice {
        match name {
            "input_order" => VariableChoice::InputOrder,
            "first_fail" => VariableChoice::FirstFail,
            "anti_first_fail" => VariableChoice::AntiFirstFail,
            "smallest" => VariableChoice::Smallest,
            "largest" => VariableChoice::Largest,
            "occurrence" => VariableChoice::Occurrence,
            "most_constrained" => VariableChoice::MostConstrained,
            "max_regret" => VariableChoice::MaxRegret,
            _ => {
                self.warn(format!("the variable choice {name} is taken as first_fail"));
                VariableChoice::FirstFail
            }
        }
    }

    fn value_choice(&mut self, name: &str) -> ValueChoice {
        match name {
            "indomain" | "indomain_min" => ValueChoice::Assign(Value::Min),
            "indomain_max" => ValueChoice::Assign(Value::Max),
            "indomain_median" => ValueChoice::Assign(Value::Median),
            "indomain_middle" => ValueChoice::Assign(Value::Middle),
            "indomain_random" => ValueChoice::Assign(Value::Random),
            "outdomain_min" => ValueChoice::Exclude(Value::Min),
            "outdomain_max" => ValueChoice::Exclude(Value::Max),
            "outdomain_median" => ValueChoice::Exclude(Value::Median),
            "outdomain_random" => ValueChoice::Exclude(Value::Random),
            "indomain_split" => ValueChoice::LowerHalf,
            "indomain_reverse_split" => ValueChoice::UpperHalf,
            "indomain_split_random" => ValueChoice::RandomHalf,
            _ => {
                self.warn(format!("the value choice {name} is taken as indomain_split"));
                ValueChoice::LowerHalf
            }
        }
    }
}

fn terms(array: &Expr) -> Option<Vec<Term>> {
    array.entries(|entry| if let &Expr::Scalar(term, _) = entry { Some(term) } else { None })
}

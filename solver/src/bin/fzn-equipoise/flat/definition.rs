//! What each constraint means. Every solution is held to this, in 128 bits, before it is printed.

use super::{Automaton, Boxes, Comparison, Constraint, INFINITY, Kind, Tasks, Term, Var, When};

impl Constraint {
    pub fn holds(&self, values: &[i64]) -> bool {
        match self.when {
            When::Always => self.kind.holds(values),
            When::If(condition) => condition.value(values) == 0 || self.kind.holds(values),
            When::Iff(condition) => (condition.value(values) == 1) == self.kind.holds(values),
        }
    }

    /// Gives `var` the value that the others imply. It is the Boolean of a reified constraint, has a
    /// coefficient of 1 or -1 in an equation, or is the result of a maximum or of a measure.
    pub fn compute(&self, var: Var, values: &mut [i64]) {
        let value = match (&self.kind, self.when) {
            (kind, When::Iff(truth)) => truth.inverse(kind.holds(values).into()),
            (Kind::Linear(linear), _) => {
                let sum: i128 = linear.sum().map(|(factor, x)| factor * x.value(values)).sum();
                Some(i128::from(values[var.index()]) + linear.factor(var) * (linear.constant - sum))
            }
            (Kind::Max { of, result }, _) => {
                of.iter().map(|x| x.value(values)).max().and_then(|most| result.inverse(most))
            }
            (Kind::Measured(measured), _) => {
                let x: Vec<i64> = measured.x.iter().map(|x| x.value(values) as i64).collect();
                let measure = measured.measure_of(&x).ok().flatten();
                measure.and_then(|measure| measured.cost.inverse(measure.into()))
            }
            _ => None,
        };
        if let Some(value) = value.and_then(|value| value.try_into().ok()) {
            values[var.index()] = value;
        }
    }
}

impl Kind {
    pub fn holds(&self, values: &[i64]) -> bool {
        let one = |term: &Term| term.value(values);
        let all = |terms: &[Term]| terms.iter().map(one).collect::<Vec<_>>();
        match self {
            Kind::Linear(linear) => {
                let sum: i128 = linear.sum().map(|(factor, x)| factor * one(&x)).sum();
                match linear.comparison {
                    Comparison::AtMost => sum <= linear.constant,
                    Comparison::Equal => sum == linear.constant,
                    Comparison::Unequal => sum != linear.constant,
                }
            }
            Kind::Member(x, set) => set.contains(one(x)),
            Kind::Any(x) => x.iter().any(|x| one(x) == 1),
            Kind::Odd(x) => x.iter().map(one).sum::<i128>() % 2 == 1,
            Kind::Abs { of, result } => one(of).abs() == one(result),
            Kind::Times { factors: [a, b], result } => one(a) * one(b) == one(result),
            Kind::Division(division) => {
                let (a, b) = (one(&division.dividend), one(&division.divisor));
                b != 0 && a / b == one(&division.quotient) && a % b == one(&division.remainder)
            }
            Kind::Power { base, exponent, result } => {
                power(one(base), one(exponent)) == Some(one(result))
            }
            Kind::Max { of, result } => of.iter().map(one).max() == Some(one(result)),
            Kind::Element { index, array, result } => {
                let chosen = usize::try_from(one(index) - 1).ok().and_then(|i| array.get(i));
                chosen.map(one) == Some(one(result))
            }
            Kind::AllDifferent { x, .. } => {
                let mut x = all(x);
                x.sort_unstable();
                x.windows(2).all(|pair| pair[0] != pair[1])
            }
            Kind::Table { x, rows } => {
                let x = all(x);
                rows.chunks(x.len()).any(|row| row.iter().zip(&x).all(|(&a, &b)| b == a.into()))
            }
            Kind::Regular(x, automaton) => accepts(automaton, &all(x)),
            Kind::Cumulative(Tasks { starts, durations, usages, capacity }) => {
                fits(&all(starts), &all(durations), &all(usages), one(capacity))
            }
            Kind::NoOverlap(boxes) => apart(boxes, &all(&boxes.corners), &all(&boxes.sizes)),
            Kind::SeqPrecede(x) => {
                let next = |most: i128, value: i128| (value <= most + 1).then_some(value.max(most));
                x.iter().map(one).try_fold(0, next).is_some()
            }
            Kind::ValuePrecede { values: chain, x } => {
                let first = |value: i64| x.iter().position(|x| one(x) == value.into());
                chain.windows(2).all(|pair| {
                    first(pair[1]).is_none_or(|later| first(pair[0]).is_some_and(|at| at < later))
                })
            }
            Kind::Measured(measured) => measured.holds(values),
        }
    }
}

/// ±[`INFINITY`] if the power is past that, and `None` for a division by 0.
pub fn power(base: i128, exponent: i128) -> Option<i128> {
    let sign = if base < 0 && exponent % 2 != 0 { -1 } else { 1 };
    let magnitude = match (base.abs(), exponent) {
        (0, ..0) => return None,
        (1, _) | (_, 0) => 1,
        (0, _) | (_, ..0) => 0,
        (base, _) => base.saturating_pow(exponent.min(128) as u32).min(INFINITY),
    };
    Some(sign * magnitude)
}

fn accepts(automaton: &Automaton, word: &[i128]) -> bool {
    let step = |state: i64, &symbol: &i128| {
        let row = automaton.next.chunks(automaton.symbols).nth(usize::try_from(state - 1).ok()?)?;
        row.get(usize::try_from(symbol - 1).ok()?).copied()
    };
    let last = word.iter().try_fold(automaton.start, step);
    last.is_some_and(|state| state != 0 && automaton.accepting.contains(state.into()))
}

fn fits(starts: &[i128], durations: &[i128], usages: &[i128], capacity: i128) -> bool {
    let mut changes = Vec::new();
    for ((&start, &duration), &usage) in starts.iter().zip(durations).zip(usages) {
        changes.extend([(start, usage), (start + duration, -usage)]);
    }
    // At one time, what ends comes before what starts.
    changes.sort_unstable();
    let mut used = 0;
    durations.iter().chain(usages).all(|&amount| amount >= 0)
        && changes.iter().all(|(_, change)| {
            used += change;
            used <= capacity
        })
}

fn apart(boxes: &Boxes, corners: &[i128], sizes: &[i128]) -> bool {
    let k = boxes.dimensions;
    let counts = |&i: &usize| boxes.strict || !sizes[i..i + k].contains(&0);
    let firsts: Vec<usize> = (0..corners.len()).step_by(k).filter(counts).collect();
    let before =
        |i: usize, j: usize| (0..k).any(|d| corners[i + d] + sizes[i + d] <= corners[j + d]);
    firsts.iter().all(|&i| firsts.iter().all(|&j| i <= j || before(i, j) || before(j, i)))
}

#[cfg(test)]
mod tests {
    use crate::read::read;

    #[test]
    fn each_definition_accepts_and_objects() {
        for (name, good, bad) in [
            ("int_le_reif", "1,2,true", "1,2,false"),
            ("int_ne_imp", "1,1,false", "1,1,true"),
            ("bool2int", "true,1", "false,1"),
            ("int_lin_eq", "[2,-1],[3,4],2", "[2,-1],[3,4],3"),
            ("int_lin_ne", "[2,-1],[3,4],3", "[2,-1],[3,4],2"),
            ("int_lin_le", "[2,-1],[3,4],2", "[2,-1],[3,4],1"),
            ("int_abs", "-2,2", "-2,-2"),
            ("int_times", "-2,3,-6", "4294967296,4294967296,0"),
            ("int_div", "-7,2,-3", "-7,2,-4"),
            ("int_mod", "-7,2,-1", "-1,0,-1"),
            ("int_pow", "-2,3,-8", "2,64,0"),
            ("int_pow", "-1,-3,-1", "0,-1,0"),
            ("int_min", "1,2,1", "1,2,2"),
            ("array_int_maximum", "2,[2,1]", "3,[2,1]"),
            ("set_in", "5,{1,2,5}", "3,{1,2,5}"),
            ("bool_xor", "true,true,false", "true,true,true"),
            ("bool_clause", "[false],[true,false]", "[false],[true,true]"),
            ("array_bool_and", "[true,false],false", "[true,true],false"),
            ("array_bool_xor", "[true,true,true]", "[true,true,false]"),
            ("array_var_int_element", "2,[7,8],8", "0,[7,8],7"),
            ("huub_all_different_int", "[1,2,3]", "[1,2,1]"),
            ("huub_table_int", "[2,3],[0,1,2,3]", "[1,2],[0,1,2,3]"),
            ("huub_regular", "[2,1],2,2,[1,2,1,0],1,{1}", "[2,2,1],2,2,[1,2,1,0],1,{1}"),
            ("huub_seq_precede_chain_int", "[0,1,2,1,3]", "[1,3,2]"),
            ("huub_value_precede_chain_int", "[3,1,2],[3,0,1]", "[3,1,2],[3,2]"),
            ("huub_disjunctive_strict", "[0,2],[2,0]", "[0,1],[2,0]"),
            ("huub_diffn_int", "[0,1],[0,2],[2,2],[2,2]", "[0,1],[0,1],[2,2],[2,2]"),
            ("huub_diffn_k_nonstrict_int", "[0,0,1,1],[2,2,0,2],2", "[0,0,1,1],[2,2,1,2],2"),
            ("huub_cumulative", "[0,2],[2,1],[2,1],2", "[0,1],[2,1],[2,1],2"),
            ("fzn_equipoise_range", "[1,4],5,0,3", "[1,4],5,-1,2"),
        ] {
            for (arguments, is_good) in [(good, true), (bad, false)] {
                let source =
                    read(&format!("constraint {name}({arguments}); solve satisfy;")).unwrap();
                // The only variable is the other result of a division.
                let holds = (-9..9).any(|other| source.model.objection(&[other]).is_none());
                assert_eq!(holds, is_good, "{name}({arguments})");
            }
        }
    }
}

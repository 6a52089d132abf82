//! Constraints of Pumpkin that the catalogue lacks.

use equipoise_oracle::{Constraint, Definition, Dice, Length, Parameter as P, Values};

const N: Length = Length::new('n');
const M: Length = Length::new('m');

struct Own {
    name: &'static str,
    signature: Vec<P>,
    holds: fn(&Values) -> bool,
    draw: fn(&mut Values, &mut Dice<'_>),
}

impl Definition for Own {
    fn name(&self) -> &str {
        self.name
    }

    fn signature(&self) -> &[P] {
        &self.signature
    }

    fn holds(&self, args: &Values) -> bool {
        (self.holds)(args)
    }

    fn draw(&self, args: &mut Values, dice: &mut Dice<'_>) {
        (self.draw)(args, dice);
    }
}

/// A conjunction of predicates `x[index] op value`, where `op` counts through ≥, ≤, = and ≠.
fn cube() -> Vec<P> {
    let list = |name| P::constant(name).list(M);
    vec![P::var("x").list(N), list("index").index(N), list("op").within(0..=3), list("value")]
}

fn in_cube(a: &Values) -> bool {
    a.list(1).iter().zip(a.list(2)).zip(a.list(3)).all(|((&index, &op), &value)| {
        let x = a.list(0)[index as usize - 1];
        [x >= value, x <= value, x == value, x != value][op as usize]
    })
}

/// Puts each predicate's value next to its variable's.
fn draw_cube(a: &mut Values, dice: &mut Dice<'_>) {
    for i in 0..a.list(1).len() {
        a.list_mut(3)[i] = a.list(0)[a.list(1)[i] as usize - 1] + dice.between(-1, 1);
    }
}

fn product(a: &Values) -> i128 {
    a.list(0).iter().zip(a.list(4)).map(|(&x, &weight)| i128::from(x) * i128::from(weight)).sum()
}

/// Whether the first `n` tasks fit. Their usage is highest at the start of one of them.
fn tasks_fit(a: &Values, n: usize) -> bool {
    let (start, duration, usage) = (a.list(0), a.list(1), a.list(2));
    start[..n].iter().all(|&time| {
        let running = (0..n).filter(|&i| (start[i]..start[i] + duration[i]).contains(&time));
        running.map(|i| usage[i]).sum::<i64>() <= a.int(3)
    })
}

/// Starts each task as early as those before it allow.
fn pack(a: &mut Values, dice: &mut Dice<'_>) {
    let first = a.list(0)[0];
    a.set_int(3, a.list(2).iter().max().unwrap_or(&0) + dice.between(0, 2));
    for i in 0..a.list(0).len() {
        a.list_mut(0)[i] = first;
        while !tasks_fit(a, i + 1) {
            a.list_mut(0)[i] += 1;
        }
    }
}

fn own() -> [Own; 4] {
    let size = |name, most| P::constant(name).within(1..=most).list(N);
    let capacity = P::constant("capacity").at_least(0);
    let inequality = vec![P::constant("weight").usually(-3..=3).list(N), P::constant("bound")];
    [
        // `cumulative`, drawn so that the resource is full most of the time.
        Own {
            name: "packed_cumulative",
            signature: vec![
                P::var("start").list(N),
                size("duration", 5),
                size("usage", 3),
                capacity,
            ],
            holds: |a| tasks_fit(a, a.list(0).len()),
            draw: pack,
        },
        Own {
            name: "negative_table",
            signature: vec![P::var("x").list(N), P::constant("rows").rows(M, N)],
            holds: |a| a.rows(1).iter().all(|row| row != a.list(0)),
            draw: |a, dice| {
                let x = a.list(0).to_vec();
                for row in a.rows_mut(1) {
                    row.copy_from_slice(&x);
                    row[dice.below(x.len())] += dice.pick(&[-1, 1]);
                }
            },
        },
        // A clause on integer variables.
        Own { name: "nogood", signature: cube(), holds: |a| !in_cube(a), draw: draw_cube },
        // The cube implies a linear inequality on the same variables.
        Own {
            name: "hypercube_linear",
            signature: [cube(), inequality].concat(),
            holds: |a| !in_cube(a) || product(a) <= a.int(5).into(),
            draw: |a, dice| {
                draw_cube(a, dice);
                a.set_int(5, i64::try_from(product(a)).unwrap_or(0) + dice.between(-1, 2));
            },
        },
    ]
}

/// One of these, or else the catalogue's.
pub(crate) fn named(name: &str) -> Constraint {
    if let Some(definition) = own().into_iter().find(|definition| definition.name == name) {
        return Constraint::defined(definition);
    }
    Constraint::named(name).expect("each row names a constraint")
}

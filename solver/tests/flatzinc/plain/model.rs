//! Random plain models, as MiniZinc flattens them, each with its meaning in plain Rust.
//!
//! The decisions are `x0`, `x1`, …. Every other value is an [`Expr`]: a name in the FlatZinc, and its
//! value under each assignment of the decisions.

use fastrand::Rng;
use std::collections::BTreeMap;
use std::fmt::Write;

#[derive(Clone)]
struct Expr {
    name: String,
    values: Vec<i64>,
}

/// A weighted sum, and a constant.
type Sum = (Vec<(i64, Expr)>, i64);

pub struct Plain {
    pub text: String,
    /// The objective of each solution. Without an objective it is 0.
    pub solutions: BTreeMap<Vec<i64>, i64>,
    pub is_optimised: bool,
}

struct Builder<'a> {
    rng: &'a mut Rng,
    points: Vec<Vec<i64>>,
    is_solution: Vec<bool>,
    variables: String,
    constraints: String,
    names: usize,
    people: i64,
    x: Vec<Expr>,
    tests: BTreeMap<(usize, i64), Expr>,
}

fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

fn measure(name: &str, scale: i64, x: &[i64]) -> i64 {
    let (n, sum) = (x.len() as i64, x.iter().sum::<i64>());
    let off = || x.iter().map(|v| (n * v - sum).abs());
    let gaps = || x.iter().flat_map(|a| x.iter().map(move |b| (a - b).max(0)));
    match name {
        "deviation" => off().sum(),
        "spread" => scale * gaps().map(|gap| gap * gap).sum::<i64>() / (n * n),
        "gini" => scale * gaps().sum::<i64>() / (n * sum).max(1),
        "max_deviation" => off().max().unwrap(),
        "off_mean" => off().filter(|&off| off > 0).count() as i64,
        _ => gaps().max().unwrap(),
    }
}

impl Plain {
    pub fn draw(rng: &mut Rng) -> Plain {
        let (people, items) = [(2, 9), (3, 7), (3, 5), (4, 6), (4, 4), (5, 5)][rng.usize(..6)];
        let (mut points, mut variables) = (vec![Vec::new()], String::new());
        let (absent, least) = (rng.u8(..3), if rng.u8(..4) == 0 { 0 } else { 1 });
        for item in 0..items {
            let sure = rng.i64(1..=people);
            let able: Vec<i64> =
                (least..=people).filter(|&p| p == sure || rng.u8(..8) >= absent).collect();
            writeln!(variables, "var {{{}}}: x{item} :: output_var;", list(&able)).unwrap();
            let longer = |point: &Vec<i64>| {
                able.iter().map(|&p| [&point[..], &[p]].concat()).collect::<Vec<_>>()
            };
            points = points.iter().flat_map(longer).collect();
        }
        let column =
            |i| Expr { name: format!("x{i}"), values: points.iter().map(|p| p[i]).collect() };
        let x = (0..items).map(column).collect();
        let (is_solution, constraints, tests) =
            (vec![true; points.len()], String::new(), BTreeMap::new());
        Builder { rng, points, is_solution, variables, constraints, names: 0, people, x, tests }
            .model()
    }
}

impl Builder<'_> {
    fn model(mut self) -> Plain {
        let mut objective: Sum = (Vec::new(), self.rng.i64(-3..=3) * self.rng.i64(0..=1));
        for _ in 0..[1, 1, 1, 2][self.rng.usize(..4)] {
            let cost =
                if self.rng.u8(..6) == 0 { self.balance() } else { self.numeric(&mut objective) };
            match self.rng.u8(..10) {
                0 | 1 => self.limit(&(vec![(1, cost)], 0), 1),
                2 => {
                    let sign = [1, -1][self.rng.usize(..2)];
                    self.limit(&(vec![(1, cost.clone())], 0), sign);
                    objective.0.push((1, cost));
                }
                3 if objective.0.len() == 1 => {
                    objective.0[0].1 = self.max(&objective.0[0].1.clone(), &cost)
                }
                _ => objective.0.push(([1, 1, 1, 1, 3, -1][self.rng.usize(..6)], cost)),
            }
        }
        for _ in 0..self.rng.usize(..3) {
            self.side_constraint();
        }
        if self.rng.u8(..4) == 0 {
            for item in 0..self.x.len() {
                let prices: Vec<i64> = (0..=self.people).map(|_| self.rng.i64(0..9)).collect();
                objective.0.push((1, self.look_up(item, &prices)));
            }
        }
        let is_optimised = !objective.0.is_empty();
        let objective = self.total(&objective);
        let goal =
            if is_optimised { format!("minimize {}", objective.name) } else { "satisfy".into() };
        let text = format!("{}{}solve {goal};\n", self.variables, self.constraints);
        let all = self.points.into_iter().zip(objective.values).zip(self.is_solution);
        let kept =
            all.filter(|all| all.1).map(|((x, cost), _)| (x, cost * i64::from(is_optimised)));
        Plain { text, solutions: kept.collect(), is_optimised }
    }

    fn variable(&mut self, kind: &str, value: impl Fn(usize) -> i64) -> Expr {
        self.names += 1;
        let (name, values) = (format!("v{}", self.names), (0..self.points.len()).map(value));
        writeln!(self.variables, "var {kind}: {name};").unwrap();
        Expr { name, values: values.collect() }
    }

    fn post(&mut self, call: String, holds: impl Fn(usize) -> bool) {
        writeln!(self.constraints, "constraint {call};").unwrap();
        self.is_solution.iter_mut().enumerate().for_each(|(point, is)| *is &= holds(point));
    }

    /// 1 if `item` has `value`. With "imp" it may also be 0 then, so it must only be counted up.
    fn test(&mut self, item: usize, value: i64, form: &str) -> Expr {
        if let Some(known) = self.tests.get(&(item, value)).filter(|_| form == "reif") {
            return known.clone();
        }
        let x = self.x[item].clone();
        let [b, i] =
            ["bool", "0..1"].map(|kind| self.variable(kind, |p| (x.values[p] == value).into()));
        self.post(format!("int_eq_{form}({},{value},{})", x.name, b.name), |_| true);
        self.post(format!("bool2int({},{})", b.name, i.name), |_| true);
        self.tests.extend((form == "reif").then(|| ((item, value), i.clone())));
        i
    }

    fn look_up(&mut self, item: usize, table: &[i64]) -> Expr {
        let index = self.total(&(vec![(1, self.x[item].clone())], 1));
        let entry = self.variable("int", |p| table[index.values[p] as usize - 1]);
        self.post(
            format!("array_int_element({},[{}],{})", index.name, list(table), entry.name),
            |_| true,
        );
        entry
    }

    fn max(&mut self, a: &Expr, b: &Expr) -> Expr {
        let most = self.variable("int", |p| a.values[p].max(b.values[p]));
        self.post(format!("int_max({},{},{})", a.name, b.name, most.name), |_| true);
        most
    }

    fn values(&self, (terms, constant): &Sum) -> Vec<i64> {
        let at = |p: usize| terms.iter().map(|(a, x)| a * x.values[p]).sum::<i64>() + constant;
        (0..self.points.len()).map(at).collect()
    }

    fn row(&mut self, relation: &str, terms: &[(i64, Expr)], right: i64) {
        let values = self.values(&(terms.to_vec(), 0));
        let (factors, names) =
            (list(terms.iter().map(|t| t.0)), list(terms.iter().map(|t| &t.1.name)));
        self.post(
            format!("int_lin_{relation}([{factors}],[{names}],{right})"),
            |p| match relation {
                "eq" => values[p] == right,
                "ne" => values[p] != right,
                _ => values[p] <= right,
            },
        );
    }

    fn total(&mut self, sum: &Sum) -> Expr {
        let values = self.values(sum);
        let total = self.variable("int", |p| values[p]);
        self.row("eq", &[&sum.0[..], &[(-1, total.clone())]].concat(), -sum.1);
        total
    }

    /// Keeps a sum at most, or with `sign` -1 at least, at one of its lower values. With 0, exactly.
    fn limit(&mut self, sum: &Sum, sign: i64) {
        let terms: Vec<_> =
            sum.0.iter().map(|(a, x)| (if sign < 0 { -a } else { *a }, x.clone())).collect();
        let values = self.values(&(terms.clone(), 0));
        let tries = if sign == 0 { 1 } else { 1 << self.rng.u32(..5) };
        let right = (0..tries).map(|_| values[self.rng.usize(..values.len())]).min().unwrap();
        self.row(if sign == 0 { "eq" } else { "le" }, &terms, right);
    }

    fn numeric(&mut self, objective: &mut Sum) -> Expr {
        let names = ["deviation", "spread", "spread", "gini", "max_deviation", "off_mean", "range"];
        let name = names[self.rng.usize(..names.len())];
        let (largest, unit) = ([3, 12, 90][self.rng.usize(..3)], [1, 1, 1, 6][self.rng.usize(..4)]);
        let least = if name != "gini" && self.rng.u8(..8) == 0 { -largest } else { 1 };
        let (are_alike, by_table, has_past) =
            (self.rng.u8(..3) > 0, self.rng.u8(..5) == 0, self.rng.bool());
        let mut sizes: Vec<i64> = Vec::new();
        let mut sums: Vec<Sum> = Vec::new();
        for person in 1..=self.people {
            if sizes.is_empty() || !are_alike {
                sizes = self.x.iter().map(|_| unit * self.rng.i64(least..=largest)).collect();
            }
            let factor = if self.rng.u8(..15) == 0 { 2 } else { 1 };
            let term = |(item, &size): (usize, &i64)| match by_table {
                true => {
                    let table: Vec<i64> =
                        (0..=self.people).map(|p| size * i64::from(p == person)).collect();
                    (factor, self.look_up(item, &table))
                }
                false => (factor * size, self.test(item, person, "reif")),
            };
            let terms = sizes.iter().enumerate().map(term).collect();
            sums.push((terms, if has_past { self.rng.i64(0..=largest) } else { 0 }));
        }
        let mut loads: Vec<Expr> = sums.iter().map(|sum| self.total(sum)).collect();
        // MiniZinc writes the sum of the loads with or without their names.
        let mut all: Sum = (loads.iter().map(|load| (1, load.clone())).collect(), 0);
        if self.rng.bool() {
            all = (
                sums.iter().flat_map(|sum| sum.0.clone()).collect(),
                sums.iter().map(|sum| sum.1).sum(),
            );
        }
        match self.rng.u8(..10) {
            0..4 => {
                let sign = [-1, -1, 1, 0][self.rng.usize(..4)];
                self.limit(&all, sign);
            }
            4 => self.limit(&sums[0], 1),
            5 => objective.0.push(([-1, 2][self.rng.usize(..2)], self.total(&all))),
            _ => {}
        }
        let mut total = self.total(&all);
        if name != "gini" && self.rng.u8(..6) == 0 {
            let shares: Vec<i64> = loads.iter().map(|_| self.rng.i64(1..5)).collect();
            let distance = |(load, share): (&Expr, &i64)| {
                self.total(&(vec![(shares.iter().sum(), load.clone()), (-share, total.clone())], 0))
            };
            loads = loads.iter().zip(&shares).map(distance).collect();
            total = self.total(&(loads.iter().map(|load| (1, load.clone())).collect(), 0));
        }
        let scale = [1, 100, self.people * self.people][self.rng.usize(..3)];
        let of =
            |p: usize| measure(name, scale, &Vec::from_iter(loads.iter().map(|x| x.values[p])));
        let cost = self.variable("int", of);
        let scale =
            if matches!(name, "spread" | "gini") { format!("{scale},") } else { String::new() };
        let x = list(loads.iter().map(|load| &load.name));
        self.post(
            format!("fzn_equipoise_{name}([{x}],{scale}{},0,{})", total.name, cost.name),
            |_| true,
        );
        cost
    }

    fn balance(&mut self) -> Expr {
        let is_star = self.rng.bool();
        let weights: Vec<i64> =
            self.x.iter().map(|_| if is_star { self.rng.i64(1..9) } else { 1 }).collect();
        let (points, people) = (self.points.clone(), self.people);
        let cost = self.variable("int", |p| {
            let count = |v| points[p].iter().zip(&weights).filter(|x| *x.0 == v).map(|x| x.1).sum();
            let counts = (0..=people).map(count).filter(|&count: &i64| is_star || count > 0);
            measure("range", 1, &counts.collect::<Vec<_>>())
        });
        let x = list(self.x.iter().map(|x| &x.name));
        let middle = if is_star {
            format!("_star([{x}],0..{people},[{}]", list(weights))
        } else {
            format!("([{x}]")
        };
        self.post(format!("fzn_equipoise_balance{middle},0,{})", cost.name), |_| true);
        cost
    }

    fn side_constraint(&mut self) {
        let (items, person) = (self.x.len(), self.rng.i64(1..=self.people));
        let (a, b) = (self.rng.usize(..items / 2), self.rng.usize(items / 2..items));
        let (xa, xb) = (self.x[a].clone(), self.x[b].clone());
        match self.rng.u8(..7) {
            0 => self.row("ne", &[(1, xa), (-1, xb)], 0),
            1 => {
                let count = (0..items).map(|item| (1, self.test(item, person, "imp"))).collect();
                self.limit(&(count, 0), -1);
            }
            2 => {
                for person in 1..=self.people {
                    let count: Vec<_> =
                        (0..items).map(|i| (1, self.test(i, person, "reif"))).collect();
                    let count = self.total(&(count, 0));
                    self.row("le", &[(1, count.clone())], items as i64 / self.people + 1);
                    self.row("le", &[(-1, count)], -1);
                }
            }
            3 => {
                let x: Vec<Expr> = self.x[..items.min(self.people as usize)].to_vec();
                let differ = |p: usize| {
                    (0..x.len()).all(|i| (0..i).all(|j| x[i].values[p] != x[j].values[p]))
                };
                self.post(
                    format!("huub_all_different_int([{}])", list(x.iter().map(|x| &x.name))),
                    differ,
                );
            }
            // Each person works in one zone, and two items are in different zones.
            4 => {
                let zones = list((0..=self.people).map(|_| self.variable("1..2", |_| 0).name));
                for (zone, x) in [(1, &xa), (2, &xb)] {
                    let index = self.total(&(vec![(1, x.clone())], 1)).name;
                    let call = format!("array_var_int_element({index},[{zones}],{zone})");
                    self.post(call, |p| xa.values[p] != xb.values[p]);
                }
            }
            // One person's items need a machine within a horizon. The others are parked after it.
            _ => {
                let lengths: Vec<i64> = (0..items).map(|_| self.rng.i64(1..6)).collect();
                let (horizon, mut starts, mut work) = (self.rng.i64(5..12), Vec::new(), Vec::new());
                for (item, &length) in lengths.iter().enumerate() {
                    let (runs, parked) = (self.test(item, person, "reif"), 20 + 10 * item as i64);
                    let start = self.variable(&format!("0..{parked}"), |_| 0).name;
                    let (step, name) = (parked - horizon + length, &runs.name);
                    self.post(format!("int_lin_le([1,{step}],[{start},{name}],{parked})"), |_| {
                        true
                    });
                    self.post(
                        format!("int_lin_le([-1,-{parked}],[{start},{name}],-{parked})"),
                        |_| true,
                    );
                    starts.push(start);
                    work.push((length, runs));
                }
                let work = self.values(&(work, 0));
                let call =
                    format!("huub_disjunctive_strict([{}],[{}])", list(starts), list(lengths));
                self.post(call, |p| work[p] <= horizon);
            }
        }
    }
}

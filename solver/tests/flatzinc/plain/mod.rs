//! Models with no total and no annotation: the answers, and what the solver works out by itself.

mod model;

use crate::{Run, UNSATISFIABLE, run, solve};
use fastrand::Rng;
use model::Plain;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

impl Run {
    fn points(&self) -> Vec<Vec<i64>> {
        let value = |line: &str| line.split_once(" = ")?.1.strip_suffix(';')?.parse().ok();
        let solutions = self.output.split("----------\n").take(self.solutions());
        solutions.map(|text| text.lines().filter_map(value).collect()).collect()
    }

    fn statistic(&self, name: &str) -> Option<i64> {
        self.output.split_once(&format!("stat: {name}="))?.1.lines().next()?.parse().ok()
    }

    /// The bound before any search.
    fn first_bound(&self) -> i64 {
        self.errors
            .split_once("objectiveBound ")
            .unwrap()
            .1
            .lines()
            .next()
            .unwrap()
            .parse()
            .unwrap()
    }
}

/// `EQUIPOISE_SEED` and `EQUIPOISE_MODELS` give a longer run.
#[test]
fn answers_agree_with_enumeration() {
    let (seed, count) = (setting("EQUIPOISE_SEED", 1), setting("EQUIPOISE_MODELS", 300));
    let (mut optimised, mut repaired) = (0, 0);
    for number in 0..count {
        let mut rng = Rng::with_seed(seed << 32 | number);
        let Plain { text, solutions, is_optimised } = Plain::draw(&mut rng);
        let lists = is_optimised || (solutions.len() < 200 && rng.bool());
        let rival = if text.contains("_spread(") { "--algorithm chop" } else { "" };
        let more = ["", rival, "-p 2", "--check-explanations"][rng.usize(..4)];
        let flags = format!("-s -v -r {number} {more} {}", if lists { "-a" } else { "" });
        let run = run(&flags, &text);
        let context = format!("{flags}\n{text}{}{}", run.output, run.errors);
        assert!(run.code == 0 && !run.errors.contains("warning"), "{context}");
        assert_eq!(run.output.contains(UNSATISFIABLE), solutions.is_empty(), "{context}");
        assert!(run.is_proof() || !lists, "{context}");

        let costs: Option<Vec<i64>> =
            run.points().iter().map(|x| solutions.get(x).copied()).collect();
        let (costs, least) = (costs.expect(&context), solutions.values().min().copied());
        assert_eq!(costs.last().copied(), least, "{context}");
        if is_optimised && least.is_some() {
            assert!(costs.is_sorted_by(|a, b| a > b), "{context}");
            assert_eq!(
                [run.statistic("objective"), run.statistic("objectiveBound")],
                [least; 2],
                "{context}"
            );
            optimised += 1;
        } else if lists {
            let mut points = run.points();
            points.sort();
            assert!(points.iter().eq(solutions.keys()), "{context}");
        }
        repaired += u64::from(run.errors.contains("violation"));
    }
    assert!(2 * optimised > count && 20 * repaired > count, "{optimised} {repaired}");
}

/// Tasks for people, where `owned(task, person)` declares a 0..1 variable `t_p`.
fn tasks(
    sizes: &[i64],
    people: usize,
    owned: impl Fn(usize, usize) -> String,
    more: &str,
) -> String {
    let (mut text, tasks) = (String::new(), 0..sizes.len());
    tasks.clone().for_each(|t| text += &format!("var 1..{people}: o{t} :: output_var;\n"));
    for p in 1..=people {
        tasks.clone().for_each(|t| text += &owned(t, p));
        let names: String = tasks.clone().map(|t| format!(",t{t}_{p}")).collect();
        let factors: String = sizes.iter().map(|size| format!(",{size}")).collect();
        text += &format!("var int: l{p}; constraint int_lin_eq([-1{factors}],[l{p}{names}],0);\n");
    }
    let loads = Vec::from_iter((1..=people).map(|p| format!("l{p}"))).join(",");
    let call = format!("fzn_equipoise_spread([{loads}],{},total,0,cost)", people * people);
    format!("{text}{more}var int: total; var int: cost; constraint {call};\nsolve minimize cost;")
}

fn by_owner(t: usize, p: usize) -> String {
    format!(
        "var bool: b{t}_{p}; var 0..1: t{t}_{p};
        constraint int_eq_reif(o{t},{p},b{t}_{p}); constraint bool2int(b{t}_{p},t{t}_{p});\n"
    )
}

#[test]
fn the_total_follows_from_an_assignment_or_from_coverage() {
    // 3 does not divide 31, so the loads are at best 10, 10 and 11.
    let sizes = [9, 7, 6, 5, 3, 1];
    let by_table = |t, p| {
        let entries = Vec::from_iter((1..=3).map(|q| u8::from(q == p)));
        format!("var int: t{t}_{p}; constraint array_int_element(o{t},{entries:?},t{t}_{p});\n")
    };
    let cover = |t| format!("constraint int_lin_eq([1,1,1],[t{t}_1,t{t}_2,t{t}_3],1);\n");
    for model in [
        tasks(&sizes, 3, by_owner, ""),
        tasks(&sizes, 3, by_table, ""),
        tasks(
            &sizes,
            3,
            |t, p| format!("var 0..1: t{t}_{p};\n"),
            &String::from_iter((0..6).map(cover)),
        ),
    ] {
        assert_eq!(run("-v", &model).first_bound(), 2, "{model}");
    }
}

fn large(seed: u64) -> (Vec<i64>, String) {
    let mut rng = Rng::with_seed(seed);
    let sizes: Vec<i64> = (0..70).map(|_| rng.i64(5..500)).collect();
    let model = tasks(&sizes, 9, by_owner, "");
    (sizes, model)
}

#[test]
fn an_even_share_of_many_tasks_is_proved_on_any_number_of_threads() {
    for (seed, threads) in [(1, 1), (2, 1), (3, 3)] {
        let (sizes, model) = large(seed);
        let (rest, run) = (sizes.iter().sum::<i64>() % 9, run(&format!("-s -p {threads}"), &model));
        assert!(run.is_proof() && run.statistic("objective") == Some(rest * (9 - rest)), "{run:?}");
    }
}

#[test]
fn one_thread_with_one_seed_does_the_same_again() {
    let model = large(4).1;
    let outputs = [5, 5, 6].map(|seed| solve(&format!("-a -r {seed}"), &model));
    assert!(outputs[0] == outputs[1] && outputs[0] != outputs[2]);
}

#[test]
fn an_annotation_is_followed_unless_the_search_is_free() {
    let search = "solve :: int_search([o0,o1,o2,o3],input_order,indomain_max,complete)";
    let model = tasks(&[4, 3, 2, 1], 2, by_owner, "").replace("solve", search);
    assert_eq!(run("-a -p 2", &model).points()[..2], [[2, 2, 2, 2], [2, 2, 2, 1]]);
    assert_eq!(run("-s -f", &model).statistic("objective"), Some(0));
}

#[test]
fn a_cost_that_only_has_a_lower_bound_needs_no_upper_one() {
    let model = large(1).1;
    let [equal, at_most] =
        [model.clone(), model.replace("total,0,cost", "total,-1,cost")].map(|m| run("-s", &m));
    assert!(at_most.is_proof() && at_most.statistic("objective") == equal.statistic("objective"));
}

#[test]
fn the_bound_of_a_maximum_is_an_upper_one() {
    let model = "var 0..9: x; var 0..9: y :: output_var; var 0..99: z;
        constraint int_times(x,y,z); constraint int_lin_le([1,1],[x,y],9); solve maximize z;";
    let run = run("-s -v", model);
    assert!(run.first_bound() > 20 && run.statistic("objectiveBound") == Some(20), "{run:?}");
}

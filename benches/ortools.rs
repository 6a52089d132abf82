//! OR-Tools' `Deviation` beside ours, on the same inputs. Needs `python3` with `ortools`.

mod common;

use common::peer::{Peer, case_line};
use common::{Sum, inputs, race, rotating};
use equipoise::{Algorithm, Constraint, Measure};
use std::process::Command;
use std::time::Duration;

fn main() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/time_ortools.py");
    let mut peer = Peer::start(Command::new("python3").arg(script));
    let constraint = Constraint::new(Measure::Deviation);
    for n in [10, 100, 1000] {
        let inputs = inputs(n, 1000, Sum::Fixed, Some(constraint));
        let mut totals = [0.0; 2];
        for input in &inputs {
            let answer = peer.ask(&case_line(constraint, input));
            for (total, time) in totals.iter_mut().zip(answer.split_whitespace()) {
                *total += time.parse::<f64>().unwrap() / inputs.len() as f64;
            }
        }
        let mut call = [rotating(constraint, Algorithm::Strongest, inputs)];
        let ours = race(&mut call, Duration::from_millis(500))[0];
        for (name, theirs) in ["idle", "pruning"].into_iter().zip(totals) {
            println!(
                "ratio ortools_{name}_{n} {:.1} ({theirs:.0} ns, {ours:.0} ns)",
                theirs / ours
            );
        }
    }
}

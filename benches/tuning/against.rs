//! The general case, timed against the first release in one run. Arguments keep only the rows whose
//! names contain them all.

#[path = "../common/mod.rs"]
mod common;

use common::general::{Kind, Row, SHAPES, SIZES};
use common::{MEASURES, Sum, race};
use equipoise::Measure;
use std::time::Duration;

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    for n in SIZES {
        let mut main_rows = Vec::new();
        for row in Row::all() {
            let name = format!("{}_{n}", row.name());
            if !wanted.iter().all(|part| name.contains(part)) {
                continue;
            }
            print!("{name:44}");
            for shape in SHAPES {
                let mut calls = [
                    general_call!(released, row, n, shape),
                    general_call!(equipoise, row, n, shape),
                ];
                let times = race(&mut calls, Duration::from_millis(60));
                print!(" {} {:7.2} µs {:6.2}x", shape.0, times[1] / 1000.0, times[0] / times[1]);
                // Deviation with a fixed sum had no search to lose.
                let searched = (row.measure, row.sum, row.kind)
                    != (Measure::Deviation, Sum::Fixed, Kind::AtMost);
                if searched
                    && shape.0 != "central"
                    && MEASURES.contains(&row.measure)
                    && !matches!(row.kind, Kind::AtLeast | Kind::Explain | Kind::Cost)
                {
                    main_rows.push((row.kind, (times[0] / times[1]).ln()));
                }
            }
            println!();
        }
        for (name, kinds) in [
            ("at_most", &[Kind::AtMost][..]),
            ("all", &[Kind::AtMost, Kind::Equal, Kind::EqualFixed]),
        ] {
            let logs: Vec<_> =
                main_rows.iter().filter(|row| kinds.contains(&row.0)).map(|row| row.1).collect();
            if !logs.is_empty() {
                println!(
                    "ratio against_{name}_{n} {:.2}",
                    (logs.iter().sum::<f64>() / logs.len() as f64).exp()
                );
            }
        }
    }
}

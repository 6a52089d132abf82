//! Answers cases as `equipoise propagate` does, on the instruction set that its argument names, and
//! follows each answer with a line of the paths that it took. With no argument it prints a line of
//! the instruction sets and a line of all paths.

use equipoise::checker::Ours;
use equipoise::checker::oracle::Reader;
use equipoise::{Algorithm, paths};
use std::io::{self, BufWriter, Write};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (sets, mut output) = (paths::instruction_sets(), BufWriter::new(io::stdout().lock()));
    if let Some(wanted) = std::env::args().nth(1) {
        let place = sets.iter().position(|set| *set == wanted);
        paths::use_instruction_set(place.ok_or(format!("this CPU has {sets:?}, not {wanted}"))?);
        let mut ours = Ours::new(Algorithm::Strongest, false);
        for read in Reader::new(io::stdin().lock()) {
            ours.write(&read?.1, &mut output)?;
            writeln!(output, "{:?}", paths::taken())?;
        }
    } else {
        writeln!(output, "{sets:?}\n{:?}", paths::NAMES)?;
    }
    Ok(output.flush()?)
}

//! Refuting a cycle such as x < y < z < x, round which bounds would creep one value at a time.
//!
//! This is Bellman and Ford's search for a negative cycle, for a limited number of passes.

use crate::flat::{Comparison, Kind, LIMIT, Model, Refuted, When};

const MAX_PASSES: usize = 32;

pub fn check(model: &Model) -> Result<(), Refuted> {
    // `(x, y, gap)` says that x <= y + gap.
    let mut edges = Vec::new();
    for constraint in model.constraints.iter().filter(|c| c.when == When::Always) {
        let Kind::Linear(linear) = &constraint.kind else { continue };
        let ([(1, x), (-1, y)] | [(-1, y), (1, x)]) = linear.terms[..] else { continue };
        if linear.comparison != Comparison::Unequal && linear.constant.abs() <= LIMIT {
            edges.push((x.index(), y.index(), linear.constant));
            if linear.comparison == Comparison::Equal {
                edges.push((y.index(), x.index(), -linear.constant));
            }
        }
    }

    let count = model.variables().len();
    let (mut height, mut cause) = (vec![0_i128; count], vec![None; count]);
    for _ in 0..MAX_PASSES {
        for &(x, y, gap) in edges.iter().chain(edges.iter().rev()) {
            if height[x] > height[y] + gap {
                (height[x], cause[x]) = (height[y] + gap, Some(y));
            }
        }
    }

    // The causes form a cycle only along a negative one.
    let mut reached_from = vec![None; count];
    for start in 0..count {
        let mut next = Some(start);
        while let Some(var) = next.filter(|&var| reached_from[var].is_none()) {
            (reached_from[var], next) = (Some(start), cause[var]);
        }
        if next.is_some_and(|var| reached_from[var] == Some(start)) {
            return Err(Refuted);
        }
    }
    Ok(())
}

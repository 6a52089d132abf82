//! The default algorithm prunes whatever any other does.

use crate::row::{Row, outcome, seed};
use equipoise::{Algorithm, Measure};
use equipoise_oracle::Domains;

fn is_within(inner: Option<&Domains>, outer: Option<&Domains>) -> bool {
    inner.is_none_or(|inner| {
        outer.is_some_and(|outer| inner.iter().all(|(var, domain)| domain.is_subset(&outer[var])))
    })
}

fn prunes_whatever_the_others_do(measure: Measure) {
    let mut strictly = 0;
    for row in Row::all(measure).filter(|row| !row.is_strongest()) {
        let mut strongest = Row { algorithm: Algorithm::Strongest, ..row }.silent();
        let (mut other, generator) = (row.silent(), row.generator().large(5.0).without_holes());
        let with_holes = row.generator().large(5.0);
        let generator = if measure.is_numeric() { generator } else { with_holes };
        for index in 0..row.cases(400) {
            let case = generator.case(&row.constraint(), seed(), index);
            let (ours, theirs) = (outcome(&mut strongest, &case), outcome(&mut other, &case));
            assert!(
                is_within(ours.as_ref(), theirs.as_ref()),
                "{row} leaves {theirs:?}, the strongest {ours:?}\n{case}"
            );
            strictly += usize::from(ours != theirs);
        }
    }
    assert!(strictly > 0, "no case tells the algorithms apart");
}

for_each_measure!(prunes_whatever_the_others_do);

//! What cannot be seen from outside: that every path gives the same answer. The oracles judge that
//! answer in `tests/`.

use super::*;
use crate::kernels::limits::CUT_WIDTH;
use crate::{MAX_VALUE, Measure};
use equipoise_oracle::{self as oracle, Generator};

fn narrow<S: Shape>(filter: &mut Dispersion<S>, before: &Store) -> Option<Store> {
    let mut store = before.clone();
    let survey = filter.isa.survey(&store.lo, &store.hi, Some(&store.sum));
    filter.narrow(&mut store, &survey).then_some(store)
}

/// The answer by the sweep alone.
fn swept<S: swept::Swept>(constraint: Constraint, before: &Store) -> Option<Store> {
    let mut filter = Dispersion::<S>::new(constraint, Scope::Cost);
    let mut store = narrow(&mut filter, before)?;
    filter.profile.update(filter.isa, &store.lo, &store.hi, S::MOMENT);
    let view = filter.profile.view();
    let best = shape::Minimum::of::<S>(&view, store.sum, &mut [view.place(0); 2]);
    sweep::prune(filter.shape(&store), &mut filter.profile, &mut store, &best);
    Some(store)
}

/// The answer without vector code.
fn portable<S: Shape>(constraint: Constraint, before: &Store) -> Option<Store> {
    let isa = Isa::available().next().unwrap();
    narrow(&mut Dispersion::<S> { isa, ..Dispersion::new(constraint, Scope::All) }, before)
}

fn fast_paths_agree<S: Shape>(measure: Measure, plainly: fn(Constraint, &Store) -> Option<Store>) {
    let constraint = Constraint::new(measure);
    let theirs = oracle::Constraint::new(oracle::Measure::from_name(measure.name()).unwrap());
    let cut = CUT_WIDTH;
    for (n, width) in
        [(3, 5), (6, 9), (17, 4), (40, 30), (70, 300), (5, MAX_VALUE), (20, cut - 1), (20, cut)]
    {
        let generator =
            Generator::default().variables(n..=n).values(0..=width).broad(50.0).without_holes();
        for index in 0..6000 / n as u64 {
            let oracle::Domains { x, sum, .. } = generator.case(&theirs, 2, index).domains;
            let (lo, hi) = x.iter().map(|domain| (domain.lo(), domain.hi())).unzip();
            let mut before =
                Store { lo, hi, sum: Interval::new(sum.lo(), sum.hi()), ..Store::default() };
            let least = narrow(&mut Dispersion::<S>::new(constraint, Scope::Cost), &before);
            let least = least.map_or(0, |store| store.cost.lo);
            before.cost.hi =
                least.saturating_add((least >> (index % 20)) + (index % 7 * n as u64) as i64);
            let expected = plainly(constraint, &before);
            for isa in Isa::available() {
                let found = narrow(
                    &mut Dispersion::<S> { isa, ..Dispersion::new(constraint, Scope::All) },
                    &before,
                );
                assert_eq!(
                    found.as_ref().map(Store::view),
                    expected.as_ref().map(Store::view),
                    "{isa:?} {before:?}"
                );
            }
        }
    }
}

#[test]
fn the_fast_paths_agree_with_the_plain_one_on_every_instruction_set() {
    fast_paths_agree::<Deviation>(Measure::Deviation, portable::<Deviation>);
    fast_paths_agree::<Spread>(Measure::Spread, swept::<Spread>);
    fast_paths_agree::<Gini>(Measure::Gini, swept::<Gini>);
}

#[cfg(target_arch = "x86_64")]
pub(crate) fn agrees_with_portable<S: Shape>(measure: Measure, isa: Isa, before: &Store) {
    let constraint = Constraint::new(measure);
    let mut filter = Dispersion::<S> { isa, ..Dispersion::new(constraint, Scope::All) };
    assert_eq!(
        narrow(&mut filter, before).as_ref().map(Store::view),
        portable::<S>(constraint, before).as_ref().map(Store::view),
        "{isa:?} {before:?}"
    );
}

#[test]
fn the_cuts_run_up_to_their_width_and_no_further() {
    let constraint = Constraint::new(Measure::Spread);
    for (isa, width) in Isa::available().flat_map(|isa| [(isa, CUT_WIDTH - 1), (isa, CUT_WIDTH)]) {
        let mut before = Store { lo: vec![0; 40], hi: vec![width; 40], ..Store::default() };
        (before.lo[0], before.hi[1], before.sum) =
            (width - 200, 200, Interval::fixed(20 * width + 7));
        before.cost.hi = swept::<Spread>(constraint, &before).unwrap().cost.lo + 100_000;
        let mut filter = Dispersion::<Spread> { isa, ..Dispersion::new(constraint, Scope::All) };
        assert_eq!(
            narrow(&mut filter, &before).unwrap().view(),
            swept::<Spread>(constraint, &before).unwrap().view()
        );
        assert_eq!(filter.profile.uppers.entries.is_empty(), width < CUT_WIDTH);
    }
}

#[test]
fn the_kept_order_follows_small_changes() {
    let new = || Dispersion::<Gini>::new(Constraint::new(Measure::Gini), Scope::Cost);
    let (mut random, mut kept) = (fastrand::Rng::with_seed(3), new());
    let mut store = Store { lo: vec![0; 200], hi: vec![50; 200], ..Store::default() };
    for round in 0..400 {
        for _ in 0..round % 30 {
            let (i, lo) = (random.usize(..200), random.i64(0..=30));
            (store.lo[i], store.hi[i]) = (lo, random.i64(lo..=50));
        }
        let mut fresh = new();
        let costs = [&mut kept, &mut fresh].map(|filter| narrow(filter, &store).map(|s| s.cost));
        assert_eq!(costs[0], costs[1]);
        assert_eq!(kept.profile.lowers.entries, fresh.profile.lowers.entries);
        assert_eq!(kept.profile.uppers.entries, fresh.profile.uppers.entries);
    }
}

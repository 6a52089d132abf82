//! The paths that a call under `at_most` can take, so that `proofs/check` can show that the judge has
//! seen answers from each. Without the private feature `_paths`, none of this leaves any code.

macro_rules! paths {
    ($($path:ident $name:literal,)*) => {
        #[derive(Clone, Copy)]
        #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only x86-64 has lanes"))]
        pub(crate) enum Path { $($path,)* }

        /// The name of every path.
        #[cfg(feature = "_paths")]
        pub const NAMES: &[&str] = &[$($name,)*];
    };
}

paths! {
    Entailed "cost entailed",
    Lanes "lanes: a minimum in one pass",
    NoSearch "deviation: no search",
    Caps "deviation: closed forms",
    Newton "deviation: Newton's steps",
    RemainderSearched "deviation: sum bisected",
    SpareSearched "deviation: bound bisected",
    NarrowSquares "spread: squares in i64",
    WideSquares "spread: squares in i128",
    OneCut "spread: one cut",
    SeveralCuts "spread: several cuts",
    CutsGivenUp "spread: cuts, then the sweep",
    FixedSweep "sweep: fixed sum",
    VariableSweep "sweep: variable sum",
    SearchShared "sweep: a search shared",
    EndedByRise "sweep: ended by the least rise",
    SweepBisected "sweep: bisected",
    CountNear "sweep: a count near its guess",
    Inserted "sort: by insertion",
    NarrowRanks "sort: by rank in i32",
    WideRanks "sort: by rank in i64",
    Radix "sort: by radix",
    Compared "sort: by comparison",
    Repaired "sort: the last order repaired",
    AllSupported "balance: slack of two",
    Bits "balance: graph in bits",
    Components "balance: graph in runs",
    FlowRepaired "balance: some rows kept",
}

#[cfg(feature = "_paths")]
thread_local! {
    static TAKEN: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
    /// Which of the instruction sets a new propagator uses.
    pub(super) static ISA: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) };
}

impl Path {
    #[inline(always)]
    pub(crate) fn take(self) {
        self.take_if(true);
    }

    #[inline(always)]
    pub(crate) fn take_if(self, _taken: bool) {
        #[cfg(feature = "_paths")]
        TAKEN.set(TAKEN.get() | u64::from(_taken) << self as u32);
    }
}

/// The paths that this thread has taken since it last asked.
#[cfg(feature = "_paths")]
pub fn taken() -> Vec<&'static str> {
    let taken = TAKEN.take();
    (0..NAMES.len()).filter(|i| taken >> i & 1 == 1).map(|i| NAMES[i]).collect()
}

/// The instruction sets of this CPU.
#[cfg(feature = "_paths")]
pub fn instruction_sets() -> Vec<String> {
    super::simd::Isa::available().map(|isa| format!("{isa:?}")).collect()
}

/// Makes this thread's new propagators use the instruction set at this place in that list.
#[cfg(feature = "_paths")]
pub fn use_instruction_set(place: usize) {
    ISA.set(Some(place));
}

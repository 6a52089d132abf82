//! One call: read the domains, run the algorithms that the constraint needs, write the answer.
//!
//! Every algorithm narrows the rows and the set of *measures* that the cost allows, so only this
//! module knows how the relation ties the two.
//!
//! Take `balance_star` over {10, 20, 30}, `at_most`, with x = [10, 10..25, 5..35] and a cost of 0..1.
//! The *cells* are the three values, and the *rows* are {0}, {0, 1} and {0, 1, 2}. The cost allows the
//! measures 0..1. The filter leaves the rows {0}, {1} and {2}, which are written back as 10, 20 and
//! 30. The measures are still 0..1, so the cost stays.

use super::Decomposition;
use super::at_least::AtLeast;
use super::at_most::AtMost;
use super::cardinality::Cardinality;
use super::cells::Cells;
use super::counters::{Counters, Goal};
use super::equal::{Equal, Extremes};
use super::flow::Flow;
use super::rows::{Problem, Rows, Surviving, Tally, refill};
use super::weights::{self, Weights};
use crate::Domains;
use crate::filters::paths::Path;
use crate::model::sets;
use crate::{Interval, Relation};
use std::ops::Range;

/// With weights, the most least loads that `equal` tries. Past that it leaves the holes in.
const MAX_DEPTH: i64 = 1 << 13;

/// What is the same in every call.
#[derive(Clone, Debug)]
pub struct Setting {
    pub star: bool,
    pub relation: Relation,
    /// The values that `x` may take: all integers for `balance`.
    pub over: Vec<Interval>,
    pub weights: Option<Weights>,
}

impl Setting {
    /// The cost of one unit of the measure.
    pub fn unit(&self) -> i64 {
        self.weights.as_ref().map_or(1, |weights| weights.unit)
    }

    /// The sum of the weights of so many variables, as they were given. No measure is above it.
    pub fn total(&self, variables: usize) -> i64 {
        self.weights.as_ref().map_or(variables as i64, |weights| weights.total * weights.unit)
    }
}

/// How much of a domain lies in `over`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Overlap {
    Whole,
    Part,
    Nothing,
}

/// The variables of the last call. Those of the next are compared with them, never assumed equal.
#[derive(Clone, Debug, Default)]
pub struct Input {
    seen: Domains,
    cells: Cells,
    rows: Rows,
    overlap: Vec<Overlap>,
    spare: Rows,
}

#[derive(Clone, Debug, Default)]
pub struct Engine {
    pub input: Input,
    /// The support of `balance_star`, kept from call to call.
    pub flow: Flow,
    /// In units of the weights, as all that the algorithms see.
    pub measures: Vec<Interval>,
    pub kept: Surviving,
    pub counters: Counters,
    at_most: AtMost,
    at_least: AtLeast,
    equal: Equal,
    cardinality: Cardinality,
    tally: Tally,
    answer: Domains,
}

impl Input {
    pub fn problem<'a>(&'a self, setting: &'a Setting) -> Problem<'a> {
        let weights = setting.weights.as_ref();
        Problem {
            rows: &self.rows,
            cells: &self.cells,
            weights: weights.map(|weights| &weights.each[..]),
            total: weights.map_or(self.rows.len() as i64, |weights| weights.total),
            star: setting.star,
        }
    }

    /// The variables of `domains` that may differ from the last call's.
    pub fn changed(&self, domains: &Domains) -> Range<usize> {
        if self.seen.len() == domains.len() {
            self.seen.x.changed(&domains.x)
        } else {
            0..domains.len()
        }
    }

    /// The first variable that has no value in `over`.
    pub fn stranded(&self) -> Option<usize> {
        self.overlap.iter().position(|&overlap| overlap == Overlap::Nothing)
    }

    fn worst_overlap(&self) -> Overlap {
        self.overlap.iter().fold(Overlap::Whole, |worst, &overlap| worst.max(overlap))
    }

    fn read(&mut self, setting: &Setting, domains: &Domains, mut changed: Range<usize>) {
        if !setting.star {
            self.cells.divide(&domains.x, setting.relation != Relation::AtMost);
            changed = 0..domains.len();
        }
        let all = changed.len() == domains.len();
        if all {
            self.seen.x.clone_from(&domains.x);
            refill(&mut self.overlap, domains.len(), Overlap::Whole);
        } else {
            self.seen.x.overwrite(changed.start, &domains.x, changed.clone());
        }
        let rows = if all { &mut self.rows } else { &mut self.spare };
        rows.clear();
        for var in changed.clone() {
            let from = rows.items.len();
            self.overlap[var] = match self.cells.encode(domains.x(var), &mut rows.items) {
                _ if rows.items.len() == from => Overlap::Nothing,
                true => Overlap::Whole,
                false => Overlap::Part,
            };
            rows.close();
        }
        if !all {
            self.rows.overwrite(changed.start, &self.spare, 0..changed.len());
        }
    }
}

impl Engine {
    pub fn new(setting: &Setting) -> Self {
        let cells = if setting.star { Cells::of_values(&setting.over) } else { Cells::default() };
        Engine { input: Input { cells, ..Input::default() }, ..Engine::default() }
    }

    /// Makes the next call start from scratch.
    pub fn forget(&mut self) {
        self.input.seen.clear();
    }

    /// Reads `domains`, which are as in the last call outside `changed`.
    pub fn read(&mut self, setting: &Setting, domains: &Domains, changed: Range<usize>) {
        let resized = self.input.seen.len() != domains.len();
        self.input.read(setting, domains, changed.clone());
        let problem = self.input.problem(setting);
        if setting.star && setting.relation != Relation::AtLeast {
            self.at_most.read(problem, changed.clone());
            if resized {
                self.flow.assignment.restart(problem);
            } else {
                Path::FlowRepaired.take_if(changed.len() < domains.len());
                self.flow.assignment.repair(problem, changed);
            }
        }
        domains.cost.clone_into(&mut self.input.seen.cost);
        let cost = sets::hull(&domains.cost);
        match setting.relation {
            Relation::AtMost => sets::assign(&mut self.measures, [Interval::new(0, cost.hi)]),
            Relation::Equal => domains.cost.clone_into(&mut self.measures),
            Relation::AtLeast => {
                sets::assign(&mut self.measures, [Interval::new(cost.lo, i64::MAX)]);
            }
        }
        sets::clip(&mut self.measures, 0, setting.total(domains.len()));
        if setting.unit() > 1 {
            weights::to_units(&mut self.measures, setting.unit());
        }
        self.kept.reset();
    }

    /// Whether the strongest algorithm fails on `domains`.
    pub fn refutes(&mut self, setting: &Setting, domains: &Domains) -> bool {
        self.read(setting, domains, self.input.changed(domains));
        !self.narrow(setting, None, true)
    }

    /// Narrows what was read, and tells whether anything is left. With `any`, nothing else is asked.
    pub fn narrow(&mut self, setting: &Setting, weaker: Option<Decomposition>, any: bool) -> bool {
        if self.measures.is_empty() || self.input.worst_overlap() == Overlap::Nothing {
            false
        } else if self.input.rows.len() == 0 {
            true
        } else if let Some(weaker) = weaker {
            let Engine { input, cardinality, measures, kept, .. } = self;
            (weaker.narrow)(input.problem(setting), cardinality, measures, kept).is_some()
        } else if setting.star {
            self.narrow_star(setting, any)
        } else {
            self.narrow_used(setting, any)
        }
    }

    fn narrow_star(&mut self, setting: &Setting, any: bool) -> bool {
        let Engine { input, flow, measures, kept, at_most, at_least, equal, tally, .. } = self;
        let (problem, relation) = (input.problem(setting), setting.relation);
        let weighted = problem.weights.is_some();
        let loads = (relation != Relation::AtLeast).then(|| at_most.even_out(problem, flow));
        let greatest = (relation != Relation::AtMost).then(|| at_least.greatest(problem));
        let extremes =
            Interval::new(loads.map_or(0, |l| l.hi - l.lo), greatest.unwrap_or(i64::MAX));
        if !sets::clip(measures, extremes.lo, extremes.hi) {
            return false;
        }
        let known = |loads| Extremes { problem, tally: &at_least.tally, loads, measures: extremes };
        let exact = loads.filter(|&loads| {
            relation == Relation::Equal && (!weighted || known(loads).depth(measures) <= MAX_DEPTH)
        });
        // Where the flow splits weights, filtering can still fail.
        let decided = any && !(weighted && loads.is_some());
        if exact.is_some_and(|loads| !equal.narrow_measures(known(loads), measures, decided)) {
            return false;
        }
        if decided {
            return true;
        }
        let limits = sets::hull(measures);
        if let Some(loads) = loads {
            at_most.filter(problem, flow, loads, limits.hi, kept);
            if weighted {
                at_most.filter_whole_weights(problem, loads, limits.hi, kept);
            }
        }
        if greatest.is_some() && limits.lo > extremes.lo {
            at_least.filter(problem, limits.lo, kept);
        }
        if let Some(loads) = exact {
            let known = Extremes { problem, tally: &at_least.tally, loads, measures: extremes };
            equal.filter(known, measures, kept);
        }
        let Some(rows) = kept.narrowed().filter(|_| weighted) else { return true };
        // Values that each passed may fail together, which must not go unseen if no choice is left.
        tally.count(Problem { rows, ..problem });
        kept.emptied().is_none()
            && (tally.fixed != tally.possible || {
                let (least, most) = (tally.fixed.iter().min(), tally.fixed.iter().max());
                let measure = most.zip(least).map_or(0, |(most, least)| most - least);
                sets::clip(measures, measure, measure)
            })
    }

    fn narrow_used(&mut self, setting: &Setting, any: bool) -> bool {
        let Engine { input, measures, kept, at_least, counters, cardinality, .. } = self;
        let (problem, relation) = (input.problem(setting), setting.relation);
        if relation != Relation::AtMost && !sets::clip(measures, 0, at_least.greatest(problem)) {
            return false;
        }
        if relation != Relation::AtLeast && counters.prepare(problem) {
            let goal = match relation {
                _ if any => Goal::AnySolution,
                Relation::AtMost => Goal::LeastAbove(input.seen.cost[0].lo),
                _ => Goal::AllMeasures,
            };
            return counters.narrow(problem, goal, measures, kept);
        }
        if relation == Relation::Equal || relation == Relation::AtLeast && !any {
            at_least.filter(problem, measures[0].lo, kept);
        }
        relation == Relation::AtLeast
            || cardinality.narrow(problem, measures, kept, |_| Some(())).is_some()
    }

    /// The domains that [`narrow`](Self::narrow) left.
    pub fn answer(&mut self, setting: &Setting) -> &Domains {
        let Engine { input, measures, kept, answer, .. } = self;
        let unchanged = kept.narrowed().is_none() && input.worst_overlap() == Overlap::Whole;
        let (cost, limits) = (&mut input.seen.cost, sets::hull(measures));
        let unit = setting.unit();
        match setting.relation {
            Relation::AtMost => _ = sets::clip(cost, limits.lo * unit, i64::MAX),
            Relation::Equal if unit == 1 => cost.clone_from(measures),
            Relation::Equal => {
                let widest = MAX_DEPTH.saturating_mul(input.cells.len() as i64);
                weights::to_costs(measures, unit, widest, cost, &mut answer.cost);
                cost.clone_from(&answer.cost);
            }
            Relation::AtLeast => _ = sets::clip(cost, i64::MIN, limits.hi * unit),
        }
        if unchanged {
            return &input.seen;
        }
        answer.cost.clone_from(cost);
        answer.x.clear();
        for row in kept.narrowed().unwrap_or(&input.rows).iter() {
            row.iter().for_each(|&span| input.cells.decode(span, &mut answer.x.items));
            answer.x.close();
        }
        answer
    }
}

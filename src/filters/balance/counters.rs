//! `balance` with few values: the automaton of Theorem 1 of Bessiere et al. (2014).
//!
//! Domain-consistent. A state counts how many of the variables so far took each value. Values that
//! the same variables have, and that none is fixed to, form a *group* with one counter: how its
//! variables are spread over its values is settled in the final states.

use super::rows::{Problem, REST, Surviving, Tally, refill};
use crate::Interval;
use crate::model::sets;

/// The most states, variables that are not fixed, and groups that the algorithm takes on.
const MAX_STATES: usize = 1 << 18;
const MAX_UNFIXED: usize = 512;
const MAX_GROUPS: usize = 62;

/// A set of variables that are not fixed, by their position among those.
type Holders = [u64; MAX_UNFIXED / 64];

#[derive(Clone, Copy, Debug)]
struct Group {
    holders: Holders,
    /// How many values it has.
    width: i64,
    /// How many variables are fixed to it.
    fixed: i64,
    /// How many others took it on the way to the current state.
    taken: usize,
}

/// What the search has to find out about the measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// Only whether there is a solution. Nothing is narrowed.
    #[default]
    AnySolution,
    /// The least measure, unless it is at most this.
    LeastAbove(i64),
    /// Every measure.
    AllMeasures,
}

#[derive(Clone, Debug, Default)]
pub struct Counters {
    tally: Tally,
    unfixed: Vec<usize>,
    /// The cells at which an unfixed variable's row starts or stops, with its position.
    edges: Vec<(usize, usize)>,
    groups: Vec<Group>,
    group_of: Vec<u8>,
    /// The least and the greatest count among the values that only fixed variables have.
    settled: Option<Interval>,
    /// At `group * unfixed.len() + taken`: the binomial coefficient C(taken + group, group).
    steps: Vec<usize>,
    /// For each state that was visited, by rank, whether it leads to a solution.
    states: Vec<Option<bool>>,
    /// For each unfixed variable, as bits, its groups, and those that have no support so far.
    choices: Vec<u64>,
    open: Vec<u64>,
    /// No variable from this position on has an open group.
    open_end: usize,
    goal: Goal,
    wanted: Vec<Interval>,
    /// The measures that have no support so far, and that the goal asks about.
    missing: Vec<Interval>,
    least_found: i64,
    /// How many states were ever visited.
    pub work: u64,
}

impl Counters {
    /// Groups the values, and tells whether there are few enough states.
    pub fn prepare(&mut self, problem: Problem<'_>) -> bool {
        self.unfixed.clear();
        let unfixed = (0..problem.rows.len()).filter(|&var| problem.fixed(var).is_none());
        self.unfixed.extend(unfixed.take(MAX_UNFIXED + 1));
        self.unfixed.len() <= MAX_UNFIXED && self.group(problem) && {
            // A final state costs more when a group has several values, so that counts twice.
            let counters = self.groups.iter().map(|group| group.width.min(2) as usize).sum();
            count_states(self.unfixed.len(), counters) <= MAX_STATES
        }
    }

    fn group(&mut self, problem: Problem<'_>) -> bool {
        self.tally.count(problem);
        self.edges.clear();
        for (at, &var) in self.unfixed.iter().enumerate() {
            self.edges.extend(problem.rows[var].iter().flat_map(|s| [(s.start, at), (s.end, at)]));
        }
        self.edges.sort_unstable();
        self.groups.clear();
        self.settled = None;
        refill(&mut self.group_of, problem.cells.len(), 0);
        let (mut holders, mut edges) = (Holders::default(), self.edges.iter().peekable());
        for (cell, &fixed) in self.tally.fixed.iter().enumerate() {
            while let Some((_, at)) = edges.next_if(|edge| edge.0 == cell) {
                holders[at / 64] ^= 1 << (at % 64);
            }
            if self.tally.possible[cell] == fixed {
                self.settled = include(self.settled, fixed);
                continue;
            }
            let alike = |group: &Group| fixed == 0 && group.fixed == 0 && group.holders == holders;
            let group = self.groups.iter().position(alike).unwrap_or(self.groups.len());
            if group == MAX_GROUPS {
                return false;
            } else if group == self.groups.len() {
                self.groups.push(Group { holders, width: 0, fixed, taken: 0 });
            }
            self.groups[group].width += problem.cells.width(cell);
            self.group_of[cell] = group as u8;
        }
        true
    }

    /// Narrows `measures` and `kept`, after [`prepare`](Self::prepare) has agreed to.
    pub fn narrow(
        &mut self,
        problem: Problem<'_>,
        goal: Goal,
        measures: &mut Vec<Interval>,
        kept: &mut Surviving,
    ) -> bool {
        self.start(goal, measures);
        if !self.visit(0, 0) {
            return false;
        }
        match goal {
            Goal::AnySolution => return true,
            Goal::LeastAbove(_) => _ = sets::clip(measures, self.least_found, i64::MAX),
            Goal::AllMeasures => {
                sets::assign(measures, sets::difference(&self.wanted, &self.missing));
            }
        }
        kept.retain(problem.rows, |var, cell| match self.unfixed.binary_search(&var) {
            Ok(at) if self.open[at] != 0 => {
                (self.open[at] >> self.group_of[cell] & 1 == 0, cell + 1)
            }
            _ => (true, REST),
        });
        true
    }

    fn start(&mut self, goal: Goal, measures: &[Interval]) {
        let (unfixed, groups) = (self.unfixed.len(), self.groups.len());
        refill(&mut self.states, count_states(unfixed, groups), None);
        refill(&mut self.steps, groups * unfixed, 1);
        for at in (unfixed..self.steps.len()).filter(|at| at % unfixed != 0) {
            self.steps[at] = self.steps[at - 1] + self.steps[at - unfixed];
        }
        refill(&mut self.choices, unfixed, 0);
        for (at, choices) in self.choices.iter_mut().enumerate() {
            for (bit, group) in self.groups.iter().enumerate() {
                *choices |= (group.holders[at / 64] >> (at % 64) & 1) << bit;
            }
        }
        self.open.clone_from(&self.choices);
        (self.open_end, self.goal, self.least_found) = (unfixed, goal, i64::MAX);
        measures.clone_into(&mut self.wanted);
        measures.clone_into(&mut self.missing);
    }

    /// Whether the state that the first `depth` variables have reached leads to a solution.
    /// The recursion is no deeper than `MAX_UNFIXED`.
    fn visit(&mut self, depth: usize, rank: usize) -> bool {
        if let Some(known) = self.states[rank] {
            return known;
        }
        self.work += 1;
        let unfixed = self.unfixed.len();
        let alive = if depth == unfixed { self.accept() } else { self.branch(depth, rank) };
        self.states[rank] = Some(alive);
        alive
    }

    fn branch(&mut self, depth: usize, rank: usize) -> bool {
        // States are ranked in the combinatorial number system, by the counters' prefix sums.
        let (mut next, mut prefix, mut alive) = (rank, depth, false);
        for group in (0..self.groups.len()).rev() {
            next += self.steps[group * self.unfixed.len() + prefix];
            prefix -= self.groups[group].taken;
            if self.choices[depth] >> group & 1 == 0 {
                continue;
            }
            let nothing_to_learn = self.missing.is_empty()
                && self.open_end <= depth + 1
                && self.open[depth] >> group & 1 == 0;
            if alive && (nothing_to_learn || self.goal == Goal::AnySolution) {
                continue;
            }
            self.groups[group].taken += 1;
            if self.visit(depth + 1, next) {
                alive = true;
                self.open[depth] &= !(1 << group);
                while self.open_end > 0 && self.open[self.open_end - 1] == 0 {
                    self.open_end -= 1;
                }
            }
            self.groups[group].taken -= 1;
        }
        alive
    }

    /// Whether the counters allow a wanted measure. Those that they allow are no longer missing.
    fn accept(&mut self) -> bool {
        let (mut whole, mut divisible) = (self.settled, None);
        for group in &self.groups {
            let bounds = if group.is_divisible() { &mut divisible } else { &mut whole };
            *bounds = include(*bounds, group.fixed + group.taken as i64);
        }
        let Some(divisible) = divisible else {
            return self.record(whole.map_or(0, |counts| counts.hi - counts.lo));
        };
        let whole = whole.unwrap_or(Interval::new(i64::MAX, 0));
        let mut accepted = false;
        for least in 1..=divisible.lo.min(whole.lo) {
            for most in whole.hi.max(least)..=divisible.hi.max(whole.hi) {
                let matters = if accepted { &self.missing } else { &self.wanted };
                if sets::contains(matters, most - least) && self.divides(whole, least, most) {
                    accepted |= self.record(most - least);
                }
            }
        }
        accepted
    }

    /// Whether the groups can be divided so that the counts run from exactly `least` to exactly
    /// `most`, when those that cannot be divided span `whole`.
    fn divides(&self, whole: Interval, least: i64, most: i64) -> bool {
        let fits =
            |count: i64, values: i64| count >= 0 && values.min(count / least) * most >= count;
        // As bits, what can supply a count of `least`, and one of `most`.
        let mut low = u64::from(whole.lo == least) << MAX_GROUPS;
        let mut high = u64::from(whole.hi == most) << (MAX_GROUPS + 1);
        let mut both = least == most;
        for (bit, group) in self.groups.iter().enumerate().filter(|(_, g)| g.is_divisible()) {
            let count = group.taken as i64;
            if !fits(count, group.width) {
                return false;
            }
            low |= u64::from(fits(count - least, group.width - 1)) << bit;
            high |= u64::from(fits(count - most, group.width - 1)) << bit;
            both |= fits(count - least - most, group.width - 2);
        }
        both || low != 0 && high != 0 && (low | high).count_ones() > 1
    }

    fn record(&mut self, measure: i64) -> bool {
        if !sets::contains(&self.wanted, measure) {
            return false;
        }
        self.least_found = self.least_found.min(measure);
        match self.goal {
            Goal::LeastAbove(enough) if measure > enough => {
                sets::clip(&mut self.missing, 0, measure - 1);
            }
            Goal::AllMeasures => _ = sets::remove(&mut self.missing, measure, measure),
            _ => self.missing.clear(),
        }
        true
    }
}

impl Group {
    fn is_divisible(&self) -> bool {
        self.width > 1 && self.taken > 1
    }
}

/// Widens the bounds of some counts to one more, unless it is 0.
fn include(bounds: Option<Interval>, count: i64) -> Option<Interval> {
    match bounds {
        _ if count == 0 => bounds,
        Some(Interval { lo, hi }) => Some(Interval::new(lo.min(count), hi.max(count))),
        None => Some(Interval::fixed(count)),
    }
}

/// C(variables + counters, counters), or some number above `MAX_STATES` if that is.
fn count_states(variables: usize, counters: usize) -> usize {
    (1..=counters).fold(1, |states, k| (states * (variables + k) / k).min(MAX_STATES + 1))
}

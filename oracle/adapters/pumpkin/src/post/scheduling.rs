//! `cumulative` and `disjunctive_strict`, with the detours round their faults.

use super::Form;
use crate::Detour;
use crate::model::{Model, View, constant, constants};
use equipoise_oracle::Arg;
use pumpkin_constraints as pumpkin;
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::variables::TransformableVariable;
use pumpkin_propagators::disjunctive::ArgDisjunctiveTask;

impl Model {
    pub(super) fn cumulative(
        &mut self,
        form: Form,
        args: &[Arg],
        tag: ConstraintTag,
    ) -> Option<()> {
        let (starts, durations) = (self.views(&args[0])?, constants(&args[1])?);
        let mut tasks: Vec<_> =
            starts.into_iter().zip(durations).zip(constants(&args[2])?).collect();
        tasks.retain(|&((_, duration), _)| duration > 0 || !self.takes(Detour::ZeroDuration));
        if tasks.iter().all(|&(_, usage)| usage == 0) && self.takes(Detour::NoUsage) {
            return Some(());
        }
        if self.setup.shares_explanations() && self.takes(Detour::SharedProfile) {
            let split = |(task, usage)| (0..usage).map(move |_| (task, 1));
            tasks = tasks.into_iter().flat_map(split).collect();
        }
        if matches!(form, Form::Implied(_)) && self.takes(Detour::EmptyTimeTable) {
            let ends =
                tasks.iter().map(|((start, length), _)| self.solver.upper_bound(start) + length);
            let last = ends.max()?;
            tasks.push(((self.solver.new_bounded_integer(last, last).into(), 1), 1));
        }
        let ((mut starts, durations), usages): ((Vec<_>, Vec<_>), Vec<_>) =
            tasks.into_iter().unzip();
        if self.setup.minds_negative_times() && self.takes(Detour::NegativeTime) {
            let first = starts.iter().map(|start| self.solver.lower_bound(start)).fold(0, i32::min);
            starts.iter_mut().for_each(|start| *start = start.offset(-first));
        }
        let (capacity, options) = (constant(&args[3])?, self.setup.cumulative);
        let constraint =
            pumpkin::cumulative_with_options(starts, durations, usages, capacity, options, tag);
        self.one_way(form, constraint)
    }

    pub(super) fn disjunctive(
        &mut self,
        form: Form,
        args: &[Arg],
        tag: ConstraintTag,
    ) -> Option<()> {
        let mut tasks: Vec<ArgDisjunctiveTask<View>> = Vec::new();
        for (start, processing_time) in self.views(&args[0])?.into_iter().zip(constants(&args[1])?)
        {
            let is_shared = tasks.iter().any(|task| task.start_time.inner() == start.inner());
            let is_copied = is_shared && self.takes(Detour::SharedStart);
            let start_time = if is_copied { self.copy(start).into() } else { start };
            tasks.push(ArgDisjunctiveTask { start_time, processing_time });
        }
        self.one_way(form, pumpkin::disjunctive_strict(tasks, tag))
    }
}

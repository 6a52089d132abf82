% A job shop shared by agents (Ek, Schutt, Stuckey and Tack 2022, section 5.2). Not all jobs fit
% within the horizon, and an agent's utility is the machine time of the jobs of theirs that run.
%
% By default the measure of the utilities is minimised, while their sum is at least 80% of
% best_utilisation. With max_efficiency = true their sum is maximised, while the standard deviation
% is at most 20% of an even share of best_utilisation, or the Gini coefficient at most 0.2.
% As in the paper, spread has scale 1.

include "disjunctive.mzn";
include "equipoise.mzn";

string: measure;
int: n_jobs;
int: n_machs;
array[1..n_jobs, 1..n_machs] of int: mac;  % the machine of each step of a job
array[1..n_jobs, 1..n_machs] of int: dur;
int: n_agents;
array[1..n_jobs] of 1..n_agents: alloc;  % whose job it is

opt bool: max_efficiency;
opt int: makespan;  % of all jobs, twice the horizon; by default the longest job or machine's work
opt int: best_utilisation;  % the most machine time that fits; by default a third of all work

set of int: Job = 1..n_jobs;
set of int: Step = 1..n_machs;
set of int: Machine = array2set(array1d(mac));

array[Job] of int: work = [sum(dur[j, ..]) | j in Job];
int: longest = max(work ++ [sum(j in Job, s in Step where mac[j, s] = m)(dur[j, s]) | m in Machine]);
int: horizon = if occurs(makespan) then deopt(makespan) else longest endif div 2;
int: best = if occurs(best_utilisation) then deopt(best_utilisation) else sum(work) div 3 endif;
bool: efficient = if occurs(max_efficiency) then deopt(max_efficiency) else false endif;

array[Job] of var bool: runs;
% A job that does not run is parked past the horizon, where it is in nobody's way.
array[Job, Step] of var int: start = array2d(Job, Step, [
  let {
    int: earliest = sum(t in 1..s - 1)(dur[j, t]);
    int: parked = horizon + 1 + sum(i in 1..j - 1)(work[i]) + earliest;
    var earliest..parked: time;
    constraint runs[j] <-> time <= earliest + horizon - work[j];
    constraint runs[j] <-> time < parked;
  } in time
  | j in Job, s in Step
]);

constraint forall(j in Job, s in 2..n_machs)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(m in Machine)(
  let {
    array[int] of int: job = [j | j in Job, s in Step where mac[j, s] = m];
    array[int] of int: time = [dur[j, s] | j in Job, s in Step where mac[j, s] = m];
  } in
  disjunctive([start[j, s] | j in Job, s in Step where mac[j, s] = m], time) /\
  sum(i in index_set(job))(time[i] * runs[job[i]]) <= horizon
);

array[1..n_agents] of var int: utility =
  [sum(j in Job where alloc[j] = a)(work[j] * runs[j]) | a in 1..n_agents];
var int: total = sum(j in Job)(work[j] * runs[j]);

int: scale = if measure = "spread" then 1 else default_scale(measure, n_agents) endif;
var int: cost = imbalance(measure, utility, scale);

constraint
  if not efficient then 5 * total >= 4 * best
  elseif measure = "gini" then cost <= 2000
  else
    assert(measure = "spread", "max_efficiency needs the measure spread or gini",
      cost <= best * best div (25 * n_agents * n_agents))
  endif;

solve minimize if efficient then -total else cost endif;

output [
  "runs = \(runs);\nstart = \(start);\nutility = \(utility);\ntotal = \(total);\ncost = \(cost);\n"
];

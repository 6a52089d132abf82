% Shift scheduling (Bessiere et al. 2014, section 6.2): every day each task goes to another worker,
% and the worst balance of a worker's tasks is to be least.
%
% balance and balance_star are taken of a worker's tasks. A numeric measure is taken of how often
% the worker does each.

include "all_different.mzn";
include "equipoise.mzn";

string: measure;
int: workers;
int: days;
array[1..workers, 1..days] of set of 1..workers: available;  % the tasks that a worker can do

set of int: Worker = 1..workers;
set of int: Task = 1..workers;
set of int: Day = 1..days;

array[Worker, Day] of var Task: task;

constraint forall(w in Worker, d in Day)(task[w, d] in available[w, d]);
constraint forall(d in Day)(all_different(task[.., d]) :: domain);

function array[int] of var int: times(int: w) = [sum(d in Day)(task[w, d] = t) | t in Task];

bool: on_times = measure != "balance" /\ measure != "balance_star";
int: scale = default_scale(measure, workers);
var if on_times then imbalance_range(measure, [0, days] ++ times(1), scale) else 0..days endif: cost;

constraint forall(w in Worker)(
  if on_times then imbalance_at_most(measure, times(w), scale, days, cost)
  elseif measure = "balance_star" then balance_star_at_most(task[w, ..], Task, cost)
  else balance_at_most(task[w, ..], cost) endif
);

solve :: int_search(array1d(task), first_fail, indomain_min) minimize cost;

output ["task = \(task);\ncost = \(cost);\n"];

% Each task goes to somebody who is qualified for it, so that the workloads are balanced.

include "equipoise.mzn";

string: measure;
int: workers;
array[int] of int: size;
array[int] of set of 1..workers: qualified;

set of int: Task = index_set(size);

array[Task] of var 1..workers: worker;
constraint forall(t in Task)(worker[t] in qualified[t]);

array[1..workers] of var int: workload =
  [sum(t in Task where worker[t] = w)(size[t]) | w in 1..workers];
var int: cost = imbalance(measure, workload, default_scale(measure, workers));

solve minimize cost;

output ["worker = \(worker);\ncost = \(cost);\n"];

% The problem of nurses.mzn, on the same data, with nothing to help the solver.
% That model proves optima of a few zones. This one finds good solutions of any number.

include "equipoise.mzn";

string: measure;
int: nurses;
int: min_patients;
int: max_patients;
int: max_workload;
array[int] of int: acuity;
array[int] of int: zone;

set of int: Patient = index_set(acuity);
set of int: Nurse = 1..nurses;

array[Patient] of var Nurse: nurse;
array[Nurse] of var 1..max(zone): posted;
array[Nurse] of var min_patients..max_patients: patients = [count(nurse, n) | n in Nurse];
array[Nurse] of var 0..max_workload: workload =
  [sum(p in Patient where nurse[p] = n)(acuity[p]) | n in Nurse];
constraint forall(p in Patient)(posted[nurse[p]] = zone[p]);

var int: cost = imbalance(measure, workload, default_scale(measure, nurses));

solve minimize cost;

output ["nurse = \(nurse);\nworkload = \(workload);\ncost = \(cost);\n"];

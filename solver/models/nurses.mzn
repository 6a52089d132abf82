% Nurses and patients (CSPLib problem 69): give each patient a nurse, who works in one zone, so
% that the nurses' workloads are balanced. A workload is a sum of acuities.

include "equipoise.mzn";
include "seq_precede_chain.mzn";

string: measure;
int: nurses;
int: min_patients;
int: max_patients;
int: max_workload;
array[int] of int: acuity;
array[int] of int: zone;

constraint assert(min_patients >= 1, "every nurse needs a patient, to belong to a zone");

set of int: Patient = index_set(acuity);
set of int: Nurse = 1..nurses;
set of int: Zone = 1..max(zone);

% A zone's patients, the most demanding first.
function array[int] of int: patients(int: z) =
  let { array[int] of int: there = [p | p in Patient where zone[p] = z] }
  in sort_by(there, [-acuity[p] | p in there]);

array[Zone] of int: work = [sum(p in patients(z))(acuity[p]) | z in Zone];
array[Zone] of int: fewest = [
  max(ceil(length(patients(z)) / max_patients), ceil(work[z] / max_workload)) | z in Zone
];
array[Zone] of int: most = [
  min(length(patients(z)) div min_patients, nurses - sum(fewest) + fewest[z]) | z in Zone
];
set of int: Place = 1..max(most);

% Nurses are alike, so each zone gets a run of them, and a patient a place in that run.
array[Zone] of var int: staff = [let { var fewest[z]..most[z]: s } in s | z in Zone];
array[Patient] of var Place: place;
array[Zone, Place] of var 0..max_workload: load;

constraint sum(staff) = nurses;
constraint forall(p in Patient)(place[p] <= staff[zone[p]]);
constraint forall(z in Zone)(
  seq_precede_chain([place[p] | p in patients(z)]) /\
  sum(load[z, ..]) = work[z] /\
  forall(k in Place)(
    let { var int: seen = sum(p in patients(z))(place[p] = k) } in
    load[z, k] = sum(p in patients(z))(acuity[p] * (place[p] = k)) /\
    seen <= max_patients /\ seen >= min_patients * (k <= staff[z])
  )
);

array[Zone] of var 0..nurses: before = [sum(y in 1..z - 1)(staff[y]) | z in Zone];
array[Nurse] of var Zone: zone_of = [sum(z in Zone)(before[z] < j) | j in Nurse];
array[Nurse] of var Place: place_of = [j - before[zone_of[j]] | j in Nurse];
array[Nurse] of var 0..max_workload: workload = [load[zone_of[j], place_of[j]] | j in Nurse];

int: scale = default_scale(measure, nurses);
var imbalance_range(measure, workload, scale): cost;

constraint imbalance_at_most(measure, workload, scale, sum(acuity), cost);

% Sharing a zone's work evenly raises no measure but off_mean. That bounds the cost as soon as the
% zones are staffed.
array[Zone, Place] of var int: share = array2d(Zone, Place, [
  [if k <= s then (work[z] + s - k) div s else 0 endif | s in Place][max(1, staff[z])]
  | z in Zone, k in Place
]);
array[Nurse] of var 0..max_workload: even = [share[zone_of[j], place_of[j]] | j in Nurse];
var int: least = imbalance(measure, even, scale, sum(acuity));

% What each zone's real workloads add to that, so that what is learnt about one zone holds whatever
% the others do. With the total fixed, these add up under spread and deviation, and spread moves in
% steps of 2n.
bool: additive = measure = "spread" \/ measure = "deviation";
int: step = if measure = "spread" then 2 * nurses else 1 endif;
array[Zone] of var 0..ub(cost) div step: excess;

constraint if measure = "off_mean" then sum(excess) = 0 else
  forall(z in Zone)(
    let {
      array[Nurse] of var 0..max_workload: mixed =
        [[even[j], workload[j]][1 + (zone_of[j] = z)] | j in Nurse];
    } in imbalance_at_most(measure, mixed, scale, sum(acuity), least + step * excess[z])
  ) /\
  cost >= least + step * if additive then sum(excess) else max(excess) endif
endif;

solve :: seq_search([
  int_search([least] ++ staff, input_order, indomain_min),
  seq_search([
    seq_search([
      bool_search([excess[z] < pow(2, k) | k in 0..20], input_order, indomain_max),
      int_search([place[p] | p in patients(z)], first_fail, indomain_max),
      int_search([excess[z]], input_order, indomain_min),
    ])
    | z in Zone
  ]),
  int_search([cost], input_order, indomain_min),
]) minimize cost;

output [
  "nurse = \([fix(before[zone[p]]) + fix(place[p]) | p in Patient]);\n",
  "workload = \(workload);\ncost = \(cost);\n",
];

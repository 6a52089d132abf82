% The balanced academic curriculum problem (CSPLib problem 30): give each course a period, after
% its prerequisites, so that the periods' loads are balanced.
%
% A numeric measure is taken of the loads. balance and balance_star are taken of the courses'
% periods, each counted once for every credit.

include "equipoise.mzn";

string: measure;
int: periods;
int: min_load;
int: max_load;
int: min_courses;
int: max_courses;
array[int] of int: credit;
array[int, 1..2] of int: prerequisite;  % a course, then one that must come before it

set of int: Course = index_set(credit);
set of int: Period = 1..periods;

array[Course] of var Period: period;
array[Period] of var min_load..max_load: load =
  [sum(c in Course)(credit[c] * (period[c] = p)) | p in Period];
array[Period] of var min_courses..max_courses: courses =
  [sum(c in Course)(period[c] = p) | p in Period];

constraint forall(i in index_set_1of2(prerequisite))(
  period[prerequisite[i, 2]] < period[prerequisite[i, 1]]
);
constraint sum(load) = sum(credit);

bool: on_loads = measure != "balance" /\ measure != "balance_star";
int: scale = default_scale(measure, periods);
var if on_loads then imbalance_range(measure, load, scale) else 0..max_load endif: cost;

constraint
  if on_loads then imbalance_at_most(measure, load, scale, sum(credit), cost)
  elseif measure = "balance_star" then balance_star_at_most(period, Period, credit, cost)
  else balance_at_most([period[c] | c in Course, k in 1..credit[c]], cost) endif;

% Try the least cost first, and leave the light courses, which fill gaps, for last.
array[int] of int: heaviest_first = sort_by([c | c in Course], [-credit[c] | c in Course]);
solve :: seq_search([
  int_search([cost], input_order, indomain_min),
  int_search([period[c] | c in heaviest_first], first_fail, indomain_min),
]) minimize cost;

output ["period = \(period);\nload = \(load);\ncost = \(cost);\n"];

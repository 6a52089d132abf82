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

var int: cost =
  if measure = "balance_star" then balance_star(period, Period, credit)
  elseif measure = "balance" then balance([period[c] | c in Course, k in 1..credit[c]])
  else imbalance(measure, load, default_scale(measure, periods)) endif;

solve minimize cost;

output ["period = \(period);\nload = \(load);\ncost = \(cost);\n"];

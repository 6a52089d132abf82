% The problem of examples/curriculum.cpp from its definition, for a second opinion on the optimum.
include "bin_packing_load.mzn";
array[int] of int: credits = [6, 5, 4, 6, 3, 5, 4, 2, 6, 3, 5, 4, 3, 6, 2, 4, 5, 9];
array[int, 1..2] of int: before = array2d(1..17, 1..2, [0, 3, 3, 8, 8, 13, 13, 17, 1, 5, 5, 10,
    10, 16, 2, 6, 6, 11, 11, 15, 4, 9, 9, 12, 0, 5, 6, 13, 16, 17, 15, 17, 7, 14]);
array[index_set(credits)] of var 1..5: term;
array[1..5] of var 0..30: load;
array[1..5] of var int: courses = [count(term, t) | t in 1..5];
constraint bin_packing_load(load, term, credits);
constraint forall(i in 1..17)(term[before[i, 1] + 1] < term[before[i, 2] + 1]);
constraint max(courses) - min(courses) <= 2;
var int: spread = 5 * sum(l in load)(l * l) - sum(credits) * sum(credits);
solve :: int_search(term, first_fail, indomain_min) minimize spread;
output ["spread \(spread)\n"];

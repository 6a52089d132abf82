% expect: solutions 1
include "disjunctive_strict.mzn";
var 1..2: x0;
var bool: x1;
var 0..1: x2;
constraint x1 <-> (disjunctive_strict([0, -1], [1, x0]));
constraint x2 div -1 = bool2int(x1);
solve satisfy;

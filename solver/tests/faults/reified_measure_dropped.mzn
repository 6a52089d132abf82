% expect: solutions 1
include "equipoise.mzn";
var bool: x0;
var 0..1: x1;
var 0..1: x2;
constraint x0 <-> (balance_at_least([x1], x2));
constraint x1 div -1 = bool2int(x0);
solve satisfy;

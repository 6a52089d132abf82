% expect: optimum 0
include "cumulative.mzn";
var 0..6000: start; var 0..1: duration; var bool: fits;
constraint fits <-> cumulative([start, 0, 0], [duration, 7000, 7000], [2, 1, 1], 3);
constraint fits xor duration = 1;
solve minimize duration;

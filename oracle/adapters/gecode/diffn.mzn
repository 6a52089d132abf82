% Two flat boxes, which may lie on each other.
% right:  x = 0; | x = 1; |
% Gecode: error
include "diffn.mzn";
var 0..1: x;
constraint diffn([x, x], [x, x], [2, 2], [0, 0]);

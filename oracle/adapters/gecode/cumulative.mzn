% A task of duration 0 uses nothing.
% right:  s = 0; | s = 1; |
% Gecode: =====UNSATISFIABLE=====
include "cumulative.mzn";
var 0..1: s;
constraint cumulative([s], [0], [1], 0);

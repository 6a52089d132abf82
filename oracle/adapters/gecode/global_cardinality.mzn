% The value 1 occurs once if x = 0. Without the annotation, Gecode agrees.
% right:  x = 0; |
% Gecode: =====UNSATISFIABLE=====
include "global_cardinality_low_up.mzn";
var 0..1: x;
constraint global_cardinality_low_up([x, 1], [1], [1], [1]) :: domain;

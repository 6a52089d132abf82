% MiniZinc's compiler stops at an assertion of its own, before Gecode starts.
% right:  x = 0; b = false; |
% Gecode: error
include "lex_lesseq.mzn";
var 0..0: x;
var bool: b;
constraint b <-> lex_lesseq([0, 0], [x]);

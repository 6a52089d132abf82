% An exponent that may be negative loses the others.
% right:  y = -1; z = 0; | y = 0; z = 1; | y = 1; z = 2; |
% Gecode: y = -1; z = 0; |
var -1..1: y;
var 0..9: z;
constraint pow(2, y) = z;

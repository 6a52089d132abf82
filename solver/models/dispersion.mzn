% Dispersion only (Ek, Schutt, Stuckey and Tack 2022, section 5.1): choose each value within its
% bounds so that the measure is least.
%
% As there, spread has scale 100, and for Gini all bounds are first raised above 0.

include "equipoise.mzn";

string: measure;
int: n;
array[1..n, 1..2] of int: lu;  % the lower and the upper bound of each value

int: shift = if measure = "gini" then 1 - min([0] ++ array1d(lu)) else 0 endif;
int: scale = if measure = "spread" then 100 else default_scale(measure, n) endif;

array[1..n] of var int: x = [let { var lu[i, 1] + shift..lu[i, 2] + shift: v } in v | i in 1..n];
var int: cost = imbalance(measure, x, scale);

solve minimize cost;

output ["x = \(x);\ncost = \(cost);\n"];

% Balancing constraints for MiniZinc.
%
% Equipoise's solver propagates them, and every other solver gets the decompositions at the end of
% this file. The file stands alone: copy it beside a model, or name its folder with -I.
%
% Below, n is the length of x and S its sum. The measure of an empty x is 0.
% Each measure is a function, and three predicates that tie it to a cost:
%
%   M(x) <= cost   M_at_most(x, cost)
%   M(x)  = cost   M_equal(x, cost)
%   M(x) >= cost   M_at_least(x, cost)
%
% An argument `total` also requires S = total. Where a requirement is not met, the measure is
% undefined, and so the enclosing condition is false.
%
% Each also has a version for fixed arguments, which `output` needs.
%
% The first six measures leave out absent values: n and S are those of the values that are present.

% -D equipoise_decompose=true gives Equipoise's solver the decompositions too.
opt bool: equipoise_decompose;

% deviation: the sum of |n * x[i] - S|.
function int: deviation(array[$X] of opt $$E: x) =
  equipoise_numeric("deviation", array1d(x), <>, <>);
function var int: deviation(array[$X] of var opt $$E: x) =
  equipoise_numeric("deviation", array1d(x), <>, <>);
function int: deviation(array[$X] of opt $$E: x, int: total) =
  equipoise_numeric("deviation", array1d(x), <>, total);
function var int: deviation(array[$X] of var opt $$E: x, var int: total) =
  equipoise_numeric("deviation", array1d(x), <>, total);
test deviation_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, -1, cost);
predicate deviation_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, -1, cost);
test deviation_at_most(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, -1, cost);
predicate deviation_at_most(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, -1, cost);
test deviation_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, 0, cost);
predicate deviation_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, 0, cost);
test deviation_equal(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, 0, cost);
predicate deviation_equal(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, 0, cost);
test deviation_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, 1, cost);
predicate deviation_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, <>, 1, cost);
test deviation_at_least(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, 1, cost);
predicate deviation_at_least(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("deviation", array1d(x), <>, total, 1, cost);

% spread: the variance times scale, rounded down. The default scale, n * n, loses nothing.
function int: spread(array[$X] of opt $$E: x) = equipoise_numeric("spread", array1d(x), <>, <>);
function var int: spread(array[$X] of var opt $$E: x) =
  equipoise_numeric("spread", array1d(x), <>, <>);
function int: spread(array[$X] of opt $$E: x, int: scale) =
  equipoise_numeric("spread", array1d(x), scale, <>);
function var int: spread(array[$X] of var opt $$E: x, int: scale) =
  equipoise_numeric("spread", array1d(x), scale, <>);
function int: spread(array[$X] of opt $$E: x, int: scale, int: total) =
  equipoise_numeric("spread", array1d(x), scale, total);
function var int: spread(array[$X] of var opt $$E: x, int: scale, var int: total) =
  equipoise_numeric("spread", array1d(x), scale, total);
test spread_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, -1, cost);
predicate spread_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, -1, cost);
test spread_at_most(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, -1, cost);
predicate spread_at_most(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, -1, cost);
test spread_at_most(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, -1, cost);
predicate spread_at_most(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, -1, cost);
test spread_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, 0, cost);
predicate spread_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, 0, cost);
test spread_equal(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, 0, cost);
predicate spread_equal(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, 0, cost);
test spread_equal(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, 0, cost);
predicate spread_equal(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, 0, cost);
test spread_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, 1, cost);
predicate spread_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("spread", array1d(x), <>, <>, 1, cost);
test spread_at_least(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, 1, cost);
predicate spread_at_least(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, <>, 1, cost);
test spread_at_least(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, 1, cost);
predicate spread_at_least(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("spread", array1d(x), scale, total, 1, cost);

% gini: the Gini coefficient times scale, rounded down, and 0 if S is. Requires x[i] >= 0.
% The default scale is 10000.
function int: gini(array[$X] of opt $$E: x) = equipoise_numeric("gini", array1d(x), <>, <>);
function var int: gini(array[$X] of var opt $$E: x) = equipoise_numeric("gini", array1d(x), <>, <>);
function int: gini(array[$X] of opt $$E: x, int: scale) =
  equipoise_numeric("gini", array1d(x), scale, <>);
function var int: gini(array[$X] of var opt $$E: x, int: scale) =
  equipoise_numeric("gini", array1d(x), scale, <>);
function int: gini(array[$X] of opt $$E: x, int: scale, int: total) =
  equipoise_numeric("gini", array1d(x), scale, total);
function var int: gini(array[$X] of var opt $$E: x, int: scale, var int: total) =
  equipoise_numeric("gini", array1d(x), scale, total);
test gini_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, -1, cost);
predicate gini_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, -1, cost);
test gini_at_most(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, -1, cost);
predicate gini_at_most(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, -1, cost);
test gini_at_most(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, -1, cost);
predicate gini_at_most(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, -1, cost);
test gini_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, 0, cost);
predicate gini_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, 0, cost);
test gini_equal(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, 0, cost);
predicate gini_equal(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, 0, cost);
test gini_equal(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, 0, cost);
predicate gini_equal(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, 0, cost);
test gini_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, 1, cost);
predicate gini_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("gini", array1d(x), <>, <>, 1, cost);
test gini_at_least(array[$X] of opt $$E: x, int: scale, int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, 1, cost);
predicate gini_at_least(array[$X] of var opt $$E: x, int: scale, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, <>, 1, cost);
test gini_at_least(array[$X] of opt $$E: x, int: scale, int: total, int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, 1, cost);
predicate gini_at_least(array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost) =
  equipoise_tie("gini", array1d(x), scale, total, 1, cost);

% max_deviation: the greatest |n * x[i] - S|.
function int: max_deviation(array[$X] of opt $$E: x) =
  equipoise_numeric("max_deviation", array1d(x), <>, <>);
function var int: max_deviation(array[$X] of var opt $$E: x) =
  equipoise_numeric("max_deviation", array1d(x), <>, <>);
function int: max_deviation(array[$X] of opt $$E: x, int: total) =
  equipoise_numeric("max_deviation", array1d(x), <>, total);
function var int: max_deviation(array[$X] of var opt $$E: x, var int: total) =
  equipoise_numeric("max_deviation", array1d(x), <>, total);
test max_deviation_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, -1, cost);
predicate max_deviation_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, -1, cost);
test max_deviation_at_most(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, -1, cost);
predicate max_deviation_at_most(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, -1, cost);
test max_deviation_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, 0, cost);
predicate max_deviation_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, 0, cost);
test max_deviation_equal(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, 0, cost);
predicate max_deviation_equal(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, 0, cost);
test max_deviation_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, 1, cost);
predicate max_deviation_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, <>, 1, cost);
test max_deviation_at_least(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, 1, cost);
predicate max_deviation_at_least(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("max_deviation", array1d(x), <>, total, 1, cost);

% off_mean: how many x[i] differ from the mean.
function int: off_mean(array[$X] of opt $$E: x) = equipoise_numeric("off_mean", array1d(x), <>, <>);
function var int: off_mean(array[$X] of var opt $$E: x) =
  equipoise_numeric("off_mean", array1d(x), <>, <>);
function int: off_mean(array[$X] of opt $$E: x, int: total) =
  equipoise_numeric("off_mean", array1d(x), <>, total);
function var int: off_mean(array[$X] of var opt $$E: x, var int: total) =
  equipoise_numeric("off_mean", array1d(x), <>, total);
test off_mean_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, -1, cost);
predicate off_mean_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, -1, cost);
test off_mean_at_most(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, -1, cost);
predicate off_mean_at_most(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, -1, cost);
test off_mean_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, 0, cost);
predicate off_mean_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, 0, cost);
test off_mean_equal(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, 0, cost);
predicate off_mean_equal(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, 0, cost);
test off_mean_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, 1, cost);
predicate off_mean_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, <>, 1, cost);
test off_mean_at_least(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, 1, cost);
predicate off_mean_at_least(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("off_mean", array1d(x), <>, total, 1, cost);

% range: max(x) - min(x).
function int: range(array[$X] of opt $$E: x) = equipoise_numeric("range", array1d(x), <>, <>);
function var int: range(array[$X] of var opt $$E: x) =
  equipoise_numeric("range", array1d(x), <>, <>);
function int: range(array[$X] of opt $$E: x, int: total) =
  equipoise_numeric("range", array1d(x), <>, total);
function var int: range(array[$X] of var opt $$E: x, var int: total) =
  equipoise_numeric("range", array1d(x), <>, total);
test range_at_most(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, -1, cost);
predicate range_at_most(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, -1, cost);
test range_at_most(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("range", array1d(x), <>, total, -1, cost);
predicate range_at_most(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("range", array1d(x), <>, total, -1, cost);
test range_equal(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, 0, cost);
predicate range_equal(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, 0, cost);
test range_equal(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("range", array1d(x), <>, total, 0, cost);
predicate range_equal(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("range", array1d(x), <>, total, 0, cost);
test range_at_least(array[$X] of opt $$E: x, int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, 1, cost);
predicate range_at_least(array[$X] of var opt $$E: x, var int: cost) =
  equipoise_tie("range", array1d(x), <>, <>, 1, cost);
test range_at_least(array[$X] of opt $$E: x, int: total, int: cost) =
  equipoise_tie("range", array1d(x), <>, total, 1, cost);
predicate range_at_least(array[$X] of var opt $$E: x, var int: total, var int: cost) =
  equipoise_tie("range", array1d(x), <>, total, 1, cost);

% balance: the most minus the fewest occurrences of a value in x, over the values used.
function int: balance(array[$X] of $$E: x) = equipoise_balance_of(array1d(x));
function var int: balance(array[$X] of var $$E: x) = equipoise_balance_of(array1d(x));
test balance_at_most(array[$X] of $$E: x, int: cost) = balance(x) <= cost;
predicate balance_at_most(array[$X] of var $$E: x, var int: cost) =
  equipoise_balance(array1d(x), -1, cost);
test balance_equal(array[$X] of $$E: x, int: cost) = balance(x) = cost;
predicate balance_equal(array[$X] of var $$E: x, var int: cost) =
  equipoise_balance(array1d(x), 0, cost);
test balance_at_least(array[$X] of $$E: x, int: cost) = balance(x) >= cost;
predicate balance_at_least(array[$X] of var $$E: x, var int: cost) =
  equipoise_balance(array1d(x), 1, cost);

% balance_star: the same over the values in `over`, used or not. Requires x[i] in over.
% With weights, x[i] counts weight[i] >= 0 times.
function int: balance_star(array[$X] of $$E: x, set of $$F: over) =
  equipoise_star_of(array1d(x), over, [1 | v in x]);
function var int: balance_star(array[$X] of var $$E: x, set of $$F: over) =
  equipoise_star_of(array1d(x), over, [1 | v in x]);
function int: balance_star(array[$X] of $$E: x, set of $$F: over, array[$Y] of int: weight) =
  equipoise_star_of(array1d(x), over, array1d(weight));
function var int: balance_star(
  array[$X] of var $$E: x, set of $$F: over, array[$Y] of int: weight
) = equipoise_star_of(array1d(x), over, array1d(weight));
test balance_star_at_most(array[$X] of $$E: x, set of $$F: over, int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], -1, cost);
predicate balance_star_at_most(array[$X] of var $$E: x, set of $$F: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], -1, cost);
test balance_star_at_most(
  array[$X] of $$E: x, set of $$F: over, array[$Y] of int: weight, int: cost
) = equipoise_star(array1d(x), over, array1d(weight), -1, cost);
predicate balance_star_at_most(
  array[$X] of var $$E: x, set of $$F: over, array[$Y] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), -1, cost);
test balance_star_equal(array[$X] of $$E: x, set of $$F: over, int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 0, cost);
predicate balance_star_equal(array[$X] of var $$E: x, set of $$F: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 0, cost);
test balance_star_equal(
  array[$X] of $$E: x, set of $$F: over, array[$Y] of int: weight, int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 0, cost);
predicate balance_star_equal(
  array[$X] of var $$E: x, set of $$F: over, array[$Y] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 0, cost);
test balance_star_at_least(array[$X] of $$E: x, set of $$F: over, int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 1, cost);
predicate balance_star_at_least(array[$X] of var $$E: x, set of $$F: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 1, cost);
test balance_star_at_least(
  array[$X] of $$E: x, set of $$F: over, array[$Y] of int: weight, int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 1, cost);
predicate balance_star_at_least(
  array[$X] of var $$E: x, set of $$F: over, array[$Y] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 1, cost);

% share_distance: how far each x[i] is above its share of S, if S is divided in the proportions
% share[i] >= 0. With W = sum(share) it is W * x[i] - S * share[i], which is W times the distance,
% so nothing is rounded. The result has the indices of x, and adds up to 0.
function array[$X] of int: share_distance(array[$X] of int: x, array[$Y] of int: share) =
  share_distance(x, share, sum(x));
function array[$X] of var int: share_distance(array[$X] of var int: x, array[$Y] of int: share) =
  arrayXd(x, equipoise_distances(array1d(x), array1d(share), equipoise_sum(array1d(x))));
function array[$X] of int: share_distance(
  array[$X] of int: x, array[$Y] of int: share, int: total
) =
  let { constraint sum(x) = total }
  in arrayXd(x, equipoise_distances(array1d(x), array1d(share), total));
function array[$X] of var int: share_distance(
  array[$X] of var int: x, array[$Y] of int: share, var int: total
) =
  let { constraint sum(x) = total }
  in arrayXd(x, equipoise_distances(array1d(x), array1d(share), total));

% The first six by name, for a model that takes its measure as a parameter.
% Only spread and gini look at the scale.
function int: default_scale(string: measure, int: n) =
  if measure = "spread" then max(1, n * n) elseif measure = "gini" then 10000 else 1 endif;

function int: imbalance(string: measure, array[$X] of opt $$E: x, int: scale) =
  equipoise_numeric(measure, array1d(x), scale, <>);
function var int: imbalance(string: measure, array[$X] of var opt $$E: x, int: scale) =
  equipoise_numeric(measure, array1d(x), scale, <>);
function int: imbalance(string: measure, array[$X] of opt $$E: x, int: scale, int: total) =
  equipoise_numeric(measure, array1d(x), scale, total);
function var int: imbalance(
  string: measure, array[$X] of var opt $$E: x, int: scale, var int: total
) = equipoise_numeric(measure, array1d(x), scale, total);
test imbalance_at_most(
  string: measure, array[$X] of opt $$E: x, int: scale, int: total, int: cost
) = equipoise_tie(measure, array1d(x), scale, total, -1, cost);
predicate imbalance_at_most(
  string: measure, array[$X] of var opt $$E: x, int: scale, var int: total, var int: cost
) = equipoise_tie(measure, array1d(x), scale, total, -1, cost);

% A domain for a cost that holds every value of the measure.
function set of int: imbalance_range(string: measure, array[$X] of var opt $$E: x, int: scale) =
  equipoise_costs(measure, equipoise_zeroed(array1d(x)), scale);

%---------------------------------------------------------------------------------------------------
% What follows is not for models. A relation is -1 for at most, 0 for equal and 1 for at least.
% An absent scale is the default one, and an absent total requires nothing.
%
% So that every call is right in every context, only a total function introduces a variable. What a
% measure requires is a constraint beside that call, which MiniZinc reifies if it must.
%
% Under -O2 MiniZinc compiles twice, and gives a variable the domain of the one made at the same step
% of the first pass. So a loop that makes variables runs over indices that mean the same in both
% passes, and never over the variables of an array, which MiniZinc 2.6.4 can confuse.
%
% An enum becomes an integer where a function above calls one below. MiniZinc does not warn of that,
% and has no enum2int before 2.9.

% The solver's library has a closer overload of equipoise_solver, which is true.
test equipoise_solver(var int: unused) = false;
test equipoise_native() =
  equipoise_solver(0) /\ (absent(equipoise_decompose) \/ equipoise_decompose = false);

predicate fzn_equipoise_deviation(array[int] of var int: x, var int: S, int: r, var int: c);
predicate fzn_equipoise_spread(array[int] of var int: x, int: scale, var int: S, int: r, var int: c);
predicate fzn_equipoise_gini(array[int] of var int: x, int: scale, var int: S, int: r, var int: c);
predicate fzn_equipoise_max_deviation(array[int] of var int: x, var int: S, int: r, var int: c);
predicate fzn_equipoise_off_mean(array[int] of var int: x, var int: S, int: r, var int: c);
predicate fzn_equipoise_range(array[int] of var int: x, var int: S, int: r, var int: c);
predicate fzn_equipoise_balance(array[int] of var int: x, int: r, var int: c);
predicate fzn_equipoise_balance_star(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c
);

test equipoise_relate(int: measure, int: relation, int: cost) =
  if relation < 0 then measure <= cost elseif relation = 0 then measure = cost
  else measure >= cost endif;
predicate equipoise_relate(var int: measure, int: relation, var int: cost) =
  if relation < 0 then measure <= cost elseif relation = 0 then measure = cost
  else measure >= cost endif;

function int: equipoise_gcd(int: a, int: b) = if b = 0 then a else equipoise_gcd(b, a mod b) endif;

% The greatest common divisor of x[i..j]. Halving keeps the recursion shallow.
function int: equipoise_gcd(array[int] of int: x, int: i, int: j) =
  let { int: middle = (i + j) div 2 } in
  if i = j then x[i]
  else equipoise_gcd(equipoise_gcd(x, i, middle), equipoise_gcd(x, middle + 1, j)) endif;

function int: equipoise_gap(array[int] of int: x) =
  if length(x) = 0 then 0 else max(x) - min(x) endif;

% The sum as a variable of its own. Unlike sum(x), it is fixed once it must equal a fixed total.
function var int: equipoise_sum(array[int] of var int: x) :: promise_total =
  let {
    var if equipoise_bounded(x) then sum(v in x)(lb(v))..sum(v in x)(ub(v))
    else -infinity..infinity endif: S;
    constraint S = sum(x);
  } in S;

test equipoise_bounded(array[int] of var int: x) = forall(v in x)(has_bounds(v));

% The numeric measures.

test equipoise_known(string: measure, opt int: scale) =
  assert(
    exists(m in ["deviation", "spread", "gini", "max_deviation", "off_mean", "range"])(m = measure),
    "the measure \(measure) is not one of deviation, spread, gini, max_deviation, off_mean, range"
  ) /\ assert(
    equipoise_scale(measure, 1, scale) in 1..1000000000000,
    "the scale \(scale) is outside 1..1000000000000"
  );

function int: equipoise_scale(string: measure, int: n, opt int: scale) =
  if occurs(scale) then deopt(scale) else default_scale(measure, n) endif;

% Whether it is known, before solving, which values are present.
test equipoise_settled(array[int] of var opt int: x) = forall(v in x)(is_fixed(occurs(v)));

function array[int] of var int: equipoise_present(array[int] of var opt int: x) =
  [deopt(x[i]) | i in index_set(x) where fix(occurs(x[i]))];

function array[int] of var int: equipoise_zeroed(array[int] of var opt int: x) =
  [x[i] default 0 | i in index_set(x)];

function set of int: equipoise_costs(string: measure, array[int] of var int: x, int: scale) =
  let { int: n = length(x) } in
  if n = 0 then 0..0
  elseif measure = "gini" then 0..scale
  elseif measure = "off_mean" then 0..n
  elseif not equipoise_bounded(x) then 0..infinity
  else
    let { int: w = ub_array(x) - lb_array(x) } in
    if measure = "deviation" then equipoise_up_to([n, n, w], 2)
    elseif measure = "spread" then equipoise_up_to([scale, w, w], 4)
    elseif measure = "max_deviation" then equipoise_up_to([n - 1, w], 1)
    else 0..w endif
  endif;

% From 0 to a quotient, or without an end if the product could overflow.
function set of int: equipoise_up_to(array[int] of int: factors, int: divisor) =
  if product([int2float(f) | f in factors]) < 4.0e18 then 0..product(factors) div divisor
  else 0..infinity endif;

test equipoise_defined(string: measure, array[int] of opt int: x, opt int: scale, opt int: total) =
  let { array[int] of int: y = [deopt(v) | v in x where occurs(v)] } in
  equipoise_known(measure, scale) /\ (measure = "gini" -> forall(v in y)(v >= 0)) /\
  if occurs(total) then sum(y) = deopt(total) else true endif;

function int: equipoise_numeric(
  string: measure, array[int] of opt int: x, opt int: scale, opt int: total
) =
  let {
    array[int] of int: y = [deopt(v) | v in x where occurs(v)];
    int: n = length(y);
    int: S = sum(y);
    constraint equipoise_defined(measure, x, scale, total);
    int: times = equipoise_scale(measure, n, scale);
  } in
  if n = 0 then 0
  elseif measure = "deviation" then sum(v in y)(abs(n * v - S))
  elseif measure = "spread" then times * sum(u, v in y where u < v)((v - u) * (v - u)) div (n * n)
  elseif measure = "gini" then times * sum(u, v in y where u < v)(v - u) div (n * max(1, S))
  elseif measure = "max_deviation" then max(v in y)(abs(n * v - S))
  elseif measure = "off_mean" then sum(v in y)(n * v != S)
  else max(y) - min(y) endif;

function var int: equipoise_numeric(
  string: measure, array[int] of var opt int: x, opt int: scale, var opt int: total
) =
  let {
    constraint equipoise_known(measure, scale);
    % Asked once, because what follows may settle it.
    bool: settled = equipoise_settled(x);
    array[int] of var int: y =
      if settled then equipoise_allowed(measure, equipoise_present(x))
      else equipoise_allowed(measure, equipoise_zeroed(x)) endif;
    var int: S = if fix(occurs(total)) then equipoise_sum(y) else sum(y) endif;
    constraint if fix(occurs(total)) then S = deopt(total) else true endif;
  } in
  if not settled then
    equipoise_optional_of(measure, [occurs(x[i]) | i in index_set(x)], y, scale, S)
  else equipoise_numeric_of(measure, y, equipoise_scale(measure, length(y), scale), S) endif;

function array[int] of var int: equipoise_allowed(string: measure, array[int] of var int: x) =
  if measure = "gini" then equipoise_natural(x) else x endif;

% Requires that no value is negative. Where that is reified, 0 stands in for one that is.
function array[int] of var int: equipoise_natural(array[int] of var int: x) =
  let {
    constraint forall(i in index_set(x))(
      if has_bounds(x[i]) then x[i] in 0..ub(x[i]) else x[i] >= 0 endif
    );
  } in [if lb(x[i]) < 0 then max(x[i], 0) else x[i] endif | i in index_set(x)];

% S must be the sum of x, which under gini must have no negative value.
function var int: equipoise_numeric_of(
  string: measure, array[int] of var int: x, int: scale, var int: S
) :: promise_total =
  let {
    var equipoise_costs(measure, x, scale): cost;
    constraint equipoise_post(measure, x, scale, S, 0, cost);
  } in cost;

test equipoise_tie(
  string: measure, array[int] of opt int: x, opt int: scale, opt int: total, int: r, int: c
) =
  if equipoise_defined(measure, x, scale, total)
  then equipoise_relate(equipoise_numeric(measure, x, scale, total), r, c) else false endif;

predicate equipoise_tie(
  string: measure, array[int] of var opt int: x, opt int: scale, var opt int: total, int: r,
  var int: c
) =
  if equipoise_settled(x) then
    let {
      constraint equipoise_known(measure, scale);
      array[int] of var int: y = equipoise_present(x);
      var int: S = if fix(occurs(total)) then deopt(total) else sum(y) endif;
    } in equipoise_post(measure, y, equipoise_scale(measure, length(y), scale), S, r, c)
  else equipoise_relate(equipoise_numeric(measure, x, scale, total), r, c) endif;

% `a <-> b`. In a reified predicate MiniZinc (2.6.4 to 2.10.0) would make them one variable, and its
% optimiser can then drop the constraint when it fixes that.
predicate equipoise_same(var bool: a, var bool: b) = bool_clause([a], [b]) /\ bool_clause([b], [a]);

% The requirements are spelled out, here and for balance_star. MiniZinc 2.6.4 and 2.10.0 can get
% those of a function wrong if its value is fixed and it is an argument of a predicate.
predicate equipoise_tie_reif(
  string: measure, array[int] of var opt int: x, opt int: scale, var opt int: total, int: r,
  var int: c, var bool: b
) =
  let { array[int] of var int: y = equipoise_zeroed(x) } in
  equipoise_same(b, (measure = "gini" -> forall(i in index_set(y))(y[i] >= 0))
    /\ if fix(occurs(total)) then sum(y) = deopt(total) else true endif
    /\ equipoise_relate(equipoise_numeric(measure, x, scale, <>) default 0, r, c));

predicate equipoise_post(
  string: measure, array[int] of var int: x, int: scale, var int: S, int: r, var int: c
) =
  if length(x) = 0 then S = 0 /\ equipoise_relate(0, r, c)
  elseif not equipoise_native() then equipoise_numeric_decomposed(measure, x, scale, S, r, c)
  elseif measure = "deviation" then fzn_equipoise_deviation(x, S, r, c)
  elseif measure = "spread" then fzn_equipoise_spread(x, scale, S, r, c)
  elseif measure = "gini" then fzn_equipoise_gini(x, scale, S, r, c)
  elseif measure = "max_deviation" then fzn_equipoise_max_deviation(x, S, r, c)
  elseif measure = "off_mean" then fzn_equipoise_off_mean(x, S, r, c)
  else fzn_equipoise_range(x, S, r, c) endif;

% The balance family.

function int: equipoise_balance_of(array[int] of int: x) =
  equipoise_gap([sum(v in x)(v = u) | u in x]);

function var int: equipoise_balance_of(array[int] of var int: x) :: promise_total =
  let { var 0..length(x): cost; constraint equipoise_balance(x, 0, cost) } in cost;

predicate equipoise_balance(array[int] of var int: x, int: r, var int: c) =
  if length(x) = 0 then equipoise_relate(0, r, c)
  elseif equipoise_native() then fzn_equipoise_balance(x, r, c)
  else equipoise_balance_decomposed(x, r, c) endif;

predicate equipoise_balance_reif(array[int] of var int: x, int: r, var int: c, var bool: b) =
  equipoise_same(b, equipoise_relate(equipoise_balance_of(x), r, c));

test equipoise_weighs(array[int] of int: weight, int: n) =
  assert(length(weight) = n, "balance_star: x and its weights differ in length") /\
  assert(forall(w in weight)(w >= 0), "balance_star: a weight is negative");

predicate equipoise_within(array[int] of var int: x, set of int: over) =
  forall(i in index_set(x))(x[i] in over);

function int: equipoise_star_of(array[int] of int: x, set of int: over, array[int] of int: weight) =
  let { constraint equipoise_weighs(weight, length(x)) /\ forall(v in x)(v in over) }
  in equipoise_gap([sum(i in index_set(x) where x[i] = u)(weight[i]) | u in over]);

function var int: equipoise_star_of(
  array[int] of var int: x, set of int: over, array[int] of int: weight
) =
  let { constraint equipoise_weighs(weight, length(x)) /\ equipoise_within(x, over) }
  in if card(over) = 0 then 0 else equipoise_star_within(x, over, weight) endif;

% The least value of `over` stands in for one outside it.
function var int: equipoise_star_within(
  array[int] of var int: x, set of int: over, array[int] of int: weight
) :: promise_total =
  let {
    array[int] of var int: y = [
      if dom(x[i]) subset over then x[i] else if x[i] in over then x[i] else min(over) endif endif
      | i in index_set(x)
    ];
    var 0..sum(weight): cost;
    constraint equipoise_star(y, over, weight, 0, cost);
  } in cost;

test equipoise_star(
  array[int] of int: x, set of int: over, array[int] of int: weight, int: r, int: c
) =
  if equipoise_weighs(weight, length(x)) /\ forall(v in x)(v in over)
  then equipoise_relate(equipoise_star_of(x, over, weight), r, c) else false endif;

predicate equipoise_star(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c
) =
  equipoise_weighs(weight, length(x)) /\ equipoise_within(x, over) /\
  let { array[int] of int: counted = [i | i in index_set(x) where weight[i] > 0] } in
  if length(counted) = 0 \/ card(over) = 0 then equipoise_relate(0, r, c)
  elseif equipoise_native() then
    fzn_equipoise_balance_star([x[i] | i in counted], over, [weight[i] | i in counted], r, c)
  else equipoise_star_decomposed(x, over, weight, r, c) endif;

predicate equipoise_star_reif(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c,
  var bool: b
) =
  equipoise_same(b, equipoise_within(x, over)
    /\ equipoise_relate(equipoise_star_of(x, over, weight) default 0, r, c));

% Shares.

function int: equipoise_whole(array[int] of int: share, int: n) =
  assert(length(share) = n, "share_distance: x and its shares differ in length",
  assert(forall(s in share)(s >= 0), "share_distance: a share is negative",
  assert(n = 0 \/ sum(share) > 0, "share_distance: all shares are 0", sum(share))));

function array[int] of int: equipoise_distances(
  array[int] of int: x, array[int] of int: share, int: S
) =
  let { int: W = equipoise_whole(share, length(x)) }
  in [W * x[i] - share[i] * S | i in index_set(x)];

function array[int] of var int: equipoise_distances(
  array[int] of var int: x, array[int] of int: share, var int: S
) =
  let { int: W = equipoise_whole(share, length(x)) }
  in [W * x[i] - share[i] * S | i in index_set(x)];

% The decompositions.

predicate equipoise_numeric_decomposed(
  string: measure, array[int] of var int: x, int: scale, var int: S, int: r, var int: c
) =
  let { int: n = length(x) } in
  sum(x) = S /\
  if measure = "deviation" then equipoise_relate(sum(i in 1..n)(abs(n * x[i] - S)), r, c)
  elseif measure = "spread" then
    let {
      var int: squares = sum(i in 1..n)(let { var int: d = abs(n * x[i] - S) } in d * d);
      int: common = equipoise_gcd(scale, n * n * n);
      int: up = scale div common;
      int: down = n * n * n div common;
    } in (r <= 0 -> up * squares < down * (c + 1)) /\ (r >= 0 -> up * squares >= down * c)
  elseif measure = "gini" then
    let {
      var int: gaps = sum(i, j in index_set(x) where i < j)(abs(x[i] - x[j]));
      var int: positive = max(1, S);
      var int: limit = c * positive;
    } in
    forall(i in 1..n)(x[i] >= 0) /\
    (r <= 0 -> scale * gaps < n * (limit + positive)) /\ (r >= 0 -> scale * gaps >= n * limit)
  elseif measure = "max_deviation" then equipoise_relate(max(i in 1..n)(abs(n * x[i] - S)), r, c)
  % Not n * x[i] != S: Gecode 6.2 can take that for false when n does not divide a fixed S.
  elseif measure = "off_mean" then equipoise_relate(sum(i in 1..n)(min(1, abs(n * x[i] - S))), r, c)
  else equipoise_relate(max(x) - min(x), r, c) endif;

% A numeric measure where the solver decides which values are present, and so decides n.
% x is 0 where it is absent, and S is its sum.
%
% Let S = n * level + rest, with 0 <= rest < n. The evenest values are `rest` at level + 1 and the
% others at the level. Each measure is written as its value on those, plus what it costs to be below
% or above both, so that bounds reasoning finds the least cost once n and S are known. An absent
% value stands at the level, where it costs nothing. For 3, 5, <>, 8 the level is 5 and the rest 1.
% They are 2 below and 2 above, and the deviation is 2 * (1 * 2 + 2 * 2 + 1 * 2) = 16.
function var int: equipoise_optional_of(
  string: measure, array[int] of var bool: present, array[int] of var int: x, opt int: scale,
  var int: S
) :: promise_total =
  let {
    set of int: I = index_set(x);
    var int: n = max(1, sum(present));
    var if equipoise_bounded(x) then min(0, lb_array(x))..max(0, ub_array(x))
    else -infinity..infinity endif: level;
    var 0..length(x) - 1: rest;
    var 1..length(x): others;
    array[I] of var int: off = [x[i] - present[i] * level | i in I];
    constraint S = n * level + rest /\ rest + others = n /\ sum(off) = rest;

    int: times = equipoise_scale(measure, length(x), scale);
    var equipoise_costs(measure, x, times): cost;
    constraint
      if measure = "deviation" then cost = 2 * equipoise_surplus(off, rest, others)
      elseif measure = "spread" then
        let {
          array[I] of var int: beyond = [max([0, -off[i], off[i] - 1]) | i in I];
          var int: exact = rest * others + n * sum(i in I)(beyond[i] * beyond[i] + beyond[i]);
        } in if occurs(scale) then equipoise_quotient(times * exact, n * n, cost)
        else cost = exact endif
      elseif measure = "gini" then
        let {
          var int: gaps = sum(i, j in I where i < j)((present[i] /\ present[j]) * abs(x[i] - x[j]));
          constraint gaps >= equipoise_surplus(off, rest, others);
        } in equipoise_quotient(times * gaps, max(1, n * S), cost)
      elseif measure = "max_deviation" then
        cost = max(n * max(off ++ [min(1, rest)]) - rest, rest + n * max(0, -min(off)))
      elseif measure = "off_mean" then
        cost = max(n * min(1, rest), sum(i in I)(min(1, abs(off[i]))))
      else cost = max(off ++ [min(1, rest)]) - min(off ++ [0]) endif;
  } in cost;

% q = a div b, for a >= 0 and b > 0. MiniZinc's own div needs bounds on a.
predicate equipoise_quotient(var int: a, var int: b, var int: q) = b * q <= a /\ a < b * q + b;

% n times what the values have above their mean, which is half their deviation.
function var int: equipoise_surplus(array[int] of var int: off, var int: rest, var int: others) =
  rest * others + others * sum(i in index_set(off))(max(0, -off[i]))
  + rest * sum(i in index_set(off))(max(0, off[i] - 1));

predicate equipoise_balance_decomposed(array[int] of var int: x, int: r, var int: c) =
  let { int: n = length(x) } in
  if equipoise_bounded(x) then
    let {
      array[int] of var int: count = [sum(i in 1..n)(x[i] = u) | u in dom_array(x)];
      var int: fewest =
        min(u in dom_array(x))(let { var int: k = sum(i in 1..n)(x[i] = u) } in k + n * (k = 0));
    } in sum(count) = n /\ equipoise_relate(max(count) - fewest, r, c)
  else
    let { array[int] of var int: count = [sum(i in 1..n)(x[i] = x[j]) | j in 1..n] }
    in equipoise_relate(max(count) - min(count), r, c)
  endif;

% The loads are counted in units of the weights' common factor.
predicate equipoise_star_decomposed(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c
) =
  let {
    int: unit = equipoise_gcd(weight, 1, length(weight));
    array[int] of var int: count =
      [sum(i in index_set(x))(weight[i] div unit * (x[i] = u)) | u in over];
  } in
  sum(count) = sum(weight) div unit /\ equipoise_relate(unit * (max(count) - min(count)), r, c);

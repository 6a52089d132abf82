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
% An argument `total` also requires S = total. Give it when the model knows or bounds the sum.

% -D equipoise_decompose=true gives Equipoise's solver the decompositions too.
opt bool: equipoise_decompose;

% deviation: the sum of |n * x[i] - S|.
function int: deviation(array[$X] of int: x) = imbalance("deviation", array1d(x), 1);
function var int: deviation(array[$X] of var int: x) = imbalance("deviation", array1d(x), 1);
function var int: deviation(array[$X] of var int: x, var int: total) =
  imbalance("deviation", array1d(x), 1, total);
predicate deviation_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, sum(x), -1, cost);
predicate deviation_at_most(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, total, -1, cost);
predicate deviation_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, sum(x), 0, cost);
predicate deviation_equal(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, total, 0, cost);
predicate deviation_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, sum(x), 1, cost);
predicate deviation_at_least(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("deviation", array1d(x), 1, total, 1, cost);

% spread: the variance times scale, rounded down. The default scale, n * n, loses nothing.
function int: spread(array[$X] of int: x) =
  imbalance("spread", array1d(x), default_scale("spread", length(x)));
function var int: spread(array[$X] of var int: x) =
  imbalance("spread", array1d(x), default_scale("spread", length(x)));
function int: spread(array[$X] of int: x, int: scale) = imbalance("spread", array1d(x), scale);
function var int: spread(array[$X] of var int: x, int: scale) =
  imbalance("spread", array1d(x), scale);
function var int: spread(array[$X] of var int: x, int: scale, var int: total) =
  imbalance("spread", array1d(x), scale, total);
predicate spread_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("spread", array1d(x), default_scale("spread", length(x)), sum(x), -1, cost);
predicate spread_at_most(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, sum(x), -1, cost);
predicate spread_at_most(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, total, -1, cost);
predicate spread_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("spread", array1d(x), default_scale("spread", length(x)), sum(x), 0, cost);
predicate spread_equal(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, sum(x), 0, cost);
predicate spread_equal(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, total, 0, cost);
predicate spread_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("spread", array1d(x), default_scale("spread", length(x)), sum(x), 1, cost);
predicate spread_at_least(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, sum(x), 1, cost);
predicate spread_at_least(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("spread", array1d(x), scale, total, 1, cost);

% gini: the Gini coefficient times scale, rounded down, and 0 if S is. Requires x[i] >= 0.
% The default scale is 10000.
function int: gini(array[$X] of int: x) =
  imbalance("gini", array1d(x), default_scale("gini", length(x)));
function var int: gini(array[$X] of var int: x) =
  imbalance("gini", array1d(x), default_scale("gini", length(x)));
function int: gini(array[$X] of int: x, int: scale) = imbalance("gini", array1d(x), scale);
function var int: gini(array[$X] of var int: x, int: scale) = imbalance("gini", array1d(x), scale);
function var int: gini(array[$X] of var int: x, int: scale, var int: total) =
  imbalance("gini", array1d(x), scale, total);
predicate gini_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("gini", array1d(x), default_scale("gini", length(x)), sum(x), -1, cost);
predicate gini_at_most(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, sum(x), -1, cost);
predicate gini_at_most(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, total, -1, cost);
predicate gini_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("gini", array1d(x), default_scale("gini", length(x)), sum(x), 0, cost);
predicate gini_equal(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, sum(x), 0, cost);
predicate gini_equal(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, total, 0, cost);
predicate gini_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("gini", array1d(x), default_scale("gini", length(x)), sum(x), 1, cost);
predicate gini_at_least(array[$X] of var int: x, int: scale, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, sum(x), 1, cost);
predicate gini_at_least(array[$X] of var int: x, int: scale, var int: total, var int: cost) =
  equipoise_numeric("gini", array1d(x), scale, total, 1, cost);

% max_deviation: the greatest |n * x[i] - S|.
function int: max_deviation(array[$X] of int: x) = imbalance("max_deviation", array1d(x), 1);
function var int: max_deviation(array[$X] of var int: x) =
  imbalance("max_deviation", array1d(x), 1);
function var int: max_deviation(array[$X] of var int: x, var int: total) =
  imbalance("max_deviation", array1d(x), 1, total);
predicate max_deviation_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, sum(x), -1, cost);
predicate max_deviation_at_most(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, total, -1, cost);
predicate max_deviation_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, sum(x), 0, cost);
predicate max_deviation_equal(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, total, 0, cost);
predicate max_deviation_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, sum(x), 1, cost);
predicate max_deviation_at_least(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("max_deviation", array1d(x), 1, total, 1, cost);

% off_mean: how many x[i] differ from the mean.
function int: off_mean(array[$X] of int: x) = imbalance("off_mean", array1d(x), 1);
function var int: off_mean(array[$X] of var int: x) = imbalance("off_mean", array1d(x), 1);
function var int: off_mean(array[$X] of var int: x, var int: total) =
  imbalance("off_mean", array1d(x), 1, total);
predicate off_mean_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, sum(x), -1, cost);
predicate off_mean_at_most(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, total, -1, cost);
predicate off_mean_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, sum(x), 0, cost);
predicate off_mean_equal(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, total, 0, cost);
predicate off_mean_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, sum(x), 1, cost);
predicate off_mean_at_least(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("off_mean", array1d(x), 1, total, 1, cost);

% range: max(x) - min(x).
function int: range(array[$X] of int: x) = imbalance("range", array1d(x), 1);
function var int: range(array[$X] of var int: x) = imbalance("range", array1d(x), 1);
function var int: range(array[$X] of var int: x, var int: total) =
  imbalance("range", array1d(x), 1, total);
predicate range_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, sum(x), -1, cost);
predicate range_at_most(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, total, -1, cost);
predicate range_equal(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, sum(x), 0, cost);
predicate range_equal(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, total, 0, cost);
predicate range_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, sum(x), 1, cost);
predicate range_at_least(array[$X] of var int: x, var int: total, var int: cost) =
  equipoise_numeric("range", array1d(x), 1, total, 1, cost);

% balance: the most minus the fewest occurrences of a value in x, over the values used.
function int: balance(array[$X] of int: x) =
  equipoise_gap([sum(v in x)(v = u) | u in x]);
function var int: balance(array[$X] of var int: x) :: promise_total =
  let { var 0..length(x): cost; constraint balance_equal(x, cost) } in cost;
predicate balance_at_most(array[$X] of var int: x, var int: cost) =
  equipoise_balance(array1d(x), -1, cost);
predicate balance_equal(array[$X] of var int: x, var int: cost) =
  equipoise_balance(array1d(x), 0, cost);
predicate balance_at_least(array[$X] of var int: x, var int: cost) =
  equipoise_balance(array1d(x), 1, cost);

% balance_star: the same over the values in `over`, used or not. Requires x[i] in over.
% With weights, x[i] counts weight[i] >= 0 times.
function int: balance_star(array[$X] of int: x, set of int: over) =
  balance_star(array1d(x), over, [1 | v in x]);
function var int: balance_star(array[$X] of var int: x, set of int: over) =
  balance_star(array1d(x), over, [1 | v in x]);
function int: balance_star(array[$X] of int: x, set of int: over, array[$X] of int: weight) =
  let { constraint forall(v in x)(v in over) }
  in equipoise_gap([sum(i in 1..length(x) where array1d(x)[i] = u)(array1d(weight)[i]) | u in over]);
function var int: balance_star(array[$X] of var int: x, set of int: over, array[$X] of int: weight) =
  let { constraint forall(v in x)(v in over) }
  in if card(over) = 0 then 0 else equipoise_star_of(array1d(x), over, array1d(weight)) endif;
predicate balance_star_at_most(array[$X] of var int: x, set of int: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], -1, cost);
predicate balance_star_at_most(
  array[$X] of var int: x, set of int: over, array[$X] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), -1, cost);
predicate balance_star_equal(array[$X] of var int: x, set of int: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 0, cost);
predicate balance_star_equal(
  array[$X] of var int: x, set of int: over, array[$X] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 0, cost);
predicate balance_star_at_least(array[$X] of var int: x, set of int: over, var int: cost) =
  equipoise_star(array1d(x), over, [1 | v in x], 1, cost);
predicate balance_star_at_least(
  array[$X] of var int: x, set of int: over, array[$X] of int: weight, var int: cost
) = equipoise_star(array1d(x), over, array1d(weight), 1, cost);

% The first six by name, for a model that takes its measure as a parameter.
% Only spread and gini look at the scale.
function int: default_scale(string: measure, int: n) =
  if measure = "spread" then max(1, n * n) elseif measure = "gini" then 10000 else 1 endif;

function int: imbalance(string: measure, array[int] of int: x, int: scale) =
  let {
    int: n = length(x);
    int: S = sum(x);
    constraint equipoise_known(measure, scale) /\ (measure = "gini" -> forall(v in x)(v >= 0));
  } in
  if n = 0 then 0
  elseif measure = "deviation" then sum(v in x)(abs(n * v - S))
  elseif measure = "spread" then scale * sum(u, v in x where u < v)((v - u) * (v - u)) div (n * n)
  elseif measure = "gini" then scale * sum(u, v in x where u < v)(v - u) div (n * max(1, S))
  elseif measure = "max_deviation" then max(v in x)(abs(n * v - S))
  elseif measure = "off_mean" then sum(v in x)(n * v != S)
  else max(x) - min(x) endif;

function var int: imbalance(string: measure, array[int] of var int: x, int: scale) =
  let { constraint measure = "gini" -> forall(v in x)(v >= 0) }
  in equipoise_numeric_of(measure, x, scale);

function var int: imbalance(string: measure, array[int] of var int: x, int: scale, var int: total) =
  let {
    var imbalance_range(measure, x, scale): cost;
    constraint equipoise_numeric(measure, x, scale, total, 0, cost);
  } in cost;

predicate imbalance_at_most(
  string: measure, array[int] of var int: x, int: scale, var int: total, var int: cost
) = equipoise_numeric(measure, x, scale, total, -1, cost);

% A domain for a cost that holds every value of the measure.
function set of int: imbalance_range(string: measure, array[int] of var int: x, int: scale) =
  let { int: n = length(x) } in
  if n = 0 then 0..0
  elseif measure = "gini" then 0..scale
  elseif measure = "off_mean" then 0..n
  elseif not forall(v in x)(has_bounds(v)) then 0..infinity
  else
    let { int: w = ub_array(x) - lb_array(x) } in
    if measure = "deviation" then equipoise_up_to([n, n, w], 2)
    elseif measure = "spread" then equipoise_up_to([scale, w, w], 4)
    elseif measure = "max_deviation" then equipoise_up_to([n - 1, w], 1)
    else 0..w endif
  endif;

%---------------------------------------------------------------------------------------------------
% What follows is not for models. A relation is -1 for at most, 0 for equal and 1 for at least.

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

test equipoise_known(string: measure, int: scale) =
  assert(
    exists(m in ["deviation", "spread", "gini", "max_deviation", "off_mean", "range"])(m = measure),
    "the measure \(measure) is not one of deviation, spread, gini, max_deviation, off_mean, range"
  ) /\ assert(scale in 1..1000000000000, "the scale \(scale) is outside 1..1000000000000");

% From 0 to a quotient, or without an end if the product could overflow.
function set of int: equipoise_up_to(array[int] of int: factors, int: divisor) =
  if product([int2float(f) | f in factors]) < 4.0e18 then 0..product(factors) div divisor
  else 0..infinity endif;

function int: equipoise_gcd(int: a, int: b) = if b = 0 then a else equipoise_gcd(b, a mod b) endif;

function int: equipoise_gap(array[int] of int: x) = if length(x) = 0 then 0 else max(x) - min(x) endif;

predicate equipoise_relate(var int: measure, int: relation, var int: cost) =
  if relation < 0 then measure <= cost elseif relation = 0 then measure = cost
  else measure >= cost endif;

% The measures as total functions: where one is not defined, it is taken of values for which it is.
function var int: equipoise_numeric_of(
  string: measure, array[int] of var int: x, int: scale
) :: promise_total =
  let {
    array[int] of var int: y = [if measure = "gini" /\ lb(v) < 0 then max(v, 0) else v endif | v in x];
  } in imbalance(measure, y, scale, sum(y));

function var int: equipoise_star_of(
  array[int] of var int: x, set of int: over, array[int] of int: weight
) :: promise_total =
  let {
    array[int] of var int: y =
      [if dom(v) subset over then v else if v in over then v else min(over) endif endif | v in x];
    var 0..sum(weight): cost;
    constraint equipoise_star(y, over, weight, 0, cost);
  } in cost;

predicate equipoise_numeric(
  string: measure, array[int] of var int: x, int: scale, var int: S, int: r, var int: c
) =
  equipoise_known(measure, scale) /\
  if length(x) = 0 then S = 0 /\ equipoise_relate(0, r, c)
  elseif not equipoise_native() then equipoise_numeric_decomposed(measure, x, scale, S, r, c)
  elseif measure = "deviation" then fzn_equipoise_deviation(x, S, r, c)
  elseif measure = "spread" then fzn_equipoise_spread(x, scale, S, r, c)
  elseif measure = "gini" then fzn_equipoise_gini(x, scale, S, r, c)
  elseif measure = "max_deviation" then fzn_equipoise_max_deviation(x, S, r, c)
  elseif measure = "off_mean" then fzn_equipoise_off_mean(x, S, r, c)
  else fzn_equipoise_range(x, S, r, c) endif;

predicate equipoise_numeric_reif(
  string: measure, array[int] of var int: x, int: scale, var int: S, int: r, var int: c, var bool: b
) = b <-> sum(x) = S /\ equipoise_relate(imbalance(measure, x, scale), r, c);

predicate equipoise_balance(array[int] of var int: x, int: r, var int: c) =
  if length(x) = 0 then equipoise_relate(0, r, c)
  elseif equipoise_native() then fzn_equipoise_balance(x, r, c)
  else equipoise_balance_decomposed(x, r, c) endif;

predicate equipoise_balance_reif(array[int] of var int: x, int: r, var int: c, var bool: b) =
  b <-> equipoise_relate(balance(x), r, c);

predicate equipoise_star(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c
) =
  assert(length(weight) = length(x), "balance_star: x and its weights differ in length") /\
  assert(forall(w in weight)(w >= 0), "balance_star: a weight is negative") /\
  forall(v in x)(v in over) /\
  let { array[int] of int: counted = [i | i in index_set(x) where weight[i] > 0] } in
  if length(counted) = 0 \/ card(over) = 0 then equipoise_relate(0, r, c)
  elseif equipoise_native() then
    fzn_equipoise_balance_star([x[i] | i in counted], over, [weight[i] | i in counted], r, c)
  else equipoise_star_decomposed(x, over, weight, r, c) endif;

predicate equipoise_star_reif(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c,
  var bool: b
) = b <-> equipoise_relate(balance_star(x, over, weight), r, c);

% The decompositions.

predicate equipoise_numeric_decomposed(
  string: measure, array[int] of var int: x, int: scale, var int: S, int: r, var int: c
) =
  let { int: n = length(x) } in
  sum(x) = S /\
  if measure = "deviation" then equipoise_relate(sum(v in x)(abs(n * v - S)), r, c)
  elseif measure = "spread" then
    let {
      var int: squares = sum(v in x)(let { var int: d = abs(n * v - S) } in d * d);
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
    forall(v in x)(v >= 0) /\
    (r <= 0 -> scale * gaps < n * (limit + positive)) /\ (r >= 0 -> scale * gaps >= n * limit)
  elseif measure = "max_deviation" then equipoise_relate(max(v in x)(abs(n * v - S)), r, c)
  % Not n * v != S: Gecode 6.2 can take that for false when n does not divide a fixed S.
  elseif measure = "off_mean" then equipoise_relate(sum(v in x)(min(1, abs(n * v - S))), r, c)
  else equipoise_relate(max(x) - min(x), r, c) endif;

predicate equipoise_balance_decomposed(array[int] of var int: x, int: r, var int: c) =
  let {
    int: n = length(x);
    array[int] of var int: count = [sum(v in x)(v = u) | u in dom_array(x)];
  } in
  sum(count) = n /\ equipoise_relate(max(count) - min(k in count)(k + n * (k = 0)), r, c);

predicate equipoise_star_decomposed(
  array[int] of var int: x, set of int: over, array[int] of int: weight, int: r, var int: c
) =
  let { array[int] of var int: count = [sum(i in index_set(x))(weight[i] * (x[i] = u)) | u in over] }
  in sum(count) = sum(weight) /\ equipoise_relate(max(count) - min(count), r, c);

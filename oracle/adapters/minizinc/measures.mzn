% The eight measures, modelled with the globals that solvers have natively.
% The adapter gives `measure`, `relation`, `scale` and `over`, and calls `subject`.

include "count.mzn";
include "global_cardinality_closed.mzn";
include "sort.mzn";

function var int: deviation_of(array[int] of var int: x, var int: total) =
  sum(v in x)(abs(length(x) * v - total));

function var int: spread_of(array[int] of var int: x, var int: total) =
  let { int: n = length(x) } in
  (scale * (n * sum(v in x)(v * v) - total * total)) div (n * n);

function var int: gini_of(array[int] of var int: x, var int: total) =
  let {
    int: n = length(x);
    array[1..n] of var lb_array(x)..ub_array(x): ranked;
    constraint sort(x, ranked);
    constraint forall(v in x)(v >= 0);
  } in (scale * sum(i in 1..n)((2 * i - n - 1) * ranked[i])) div max(1, n * total);

function var int: balance_of(array[int] of var int: x) =
  let {
    array[index_set(x)] of var 1..length(x): occurrences;
    constraint forall(i in index_set(x))(count(x, x[i], occurrences[i]));
  } in max(occurrences) - min(occurrences);

function var int: balance_star_of(array[int] of var int: x) =
  let {
    array[1..card(over)] of var 0..length(x): occurrences;
    constraint global_cardinality_closed(x, [v | v in over], occurrences);
  } in max(occurrences) - min(occurrences);

function var int: measure_of(array[int] of var int: x, var int: total) =
  let { int: n = length(x) } in
  if n = 0 then 0
  elseif measure = "deviation" then deviation_of(x, total)
  elseif measure = "spread" then spread_of(x, total)
  elseif measure = "gini" then gini_of(x, total)
  elseif measure = "max_deviation" then max(v in x)(abs(n * v - total))
  elseif measure = "off_mean" then sum(v in x)(n * v != total)
  elseif measure = "range" then max(x) - min(x)
  elseif measure = "balance" then balance_of(x)
  else balance_star_of(x)
  endif;

predicate subject(array[int] of var int: x, var int: total, var int: cost) =
  if measure = "balance_star" /\ card(over) = 0 /\ length(x) > 0 then false
  else
    let { var int: value = measure_of(x, total) } in
    total = sum(x) /\
    if relation = "at_most" then value <= cost
    elseif relation = "equal" then value = cost
    else value >= cost
    endif
  endif;

% The solver has every standard builtin on integers and Booleans. Sets become Booleans.

include "nosets.mzn";

% Tells equipoise.mzn that the balancing constraints are native.
test equipoise_solver(int: unused) = true;

% The half-reified forms: the constraint holds if r does.
predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);

% `holds <-> truth`, for the reified globals of this folder. MiniZinc's own (2.6.4 to 2.10.0) make the
% two one variable, and its optimiser can then drop the constraint when it fixes `holds`.
predicate equipoise_iff(var bool: holds, var bool: truth) =
  bool_clause([holds], [truth]) /\ bool_clause([truth], [holds]);

% Whether x comes before y, which is `if_equal` where one starts with the other.
function var bool: equipoise_lex(
  array[int] of var int: x, array[int] of var int: y, bool: if_equal
) :: promise_total =
  let {
    int: n = min(length(x), length(y));
    array[1..n + 1] of var bool: from;
    constraint equipoise_iff(from[n + 1], if_equal);
    constraint forall(i in 1..n)(
      equipoise_iff(from[i], x[i] < y[i] \/ (x[i] = y[i] /\ from[i + 1]))
    );
  } in from[1];

% The FlatZinc builtins that Huub lacks, in terms of those that it has.

include "nosets.mzn";

% Tells equipoise.mzn that the balancing constraints are native.
test equipoise_solver(int: unused) = true;

predicate int_lt(var int: a, var int: b) = int_lin_le([1, -1], [a, b], -1);
predicate int_lt_reif(var int: a, var int: b, var bool: r) = int_lin_le_reif([1, -1], [a, b], -1, r);
predicate int_plus(var int: a, var int: b, var int: c) = int_lin_eq([1, 1, -1], [a, b, c], 0);
predicate int_mod(var int: a, var int: b, var int: c) =
  let {
    var if has_bounds(a) then let { int: m = max(-lb(a), ub(a)) } in -m..m else -infinity..infinity endif: q;
  } in int_div(a, b, q) /\ a = b * q + c;

predicate array_bool_or(array[int] of var bool: as, var bool: r) =
  if is_fixed(r) /\ fix(r) then bool_clause(as, []) else bool_clause_reif(as, [], r) endif;
predicate bool_and(var bool: a, var bool: b, var bool: r) = array_bool_and([a, b], r);
predicate bool_or(var bool: a, var bool: b, var bool: r) = bool_clause_reif([a, b], [], r);
predicate bool_le(var bool: a, var bool: b) = bool_clause([b], [a]);
predicate bool_le_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([b], [a], r);
predicate bool_lt(var bool: a, var bool: b) = bool_clause([], [a]) /\ bool_clause([b], []);
predicate bool_lt_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([a], [b], not r);
predicate bool_lin_le(array[int] of int: as, array[int] of var bool: bs, int: c) =
  int_lin_le(as, [bool2int(b) | b in bs], c);

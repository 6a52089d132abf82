predicate huub_regular(
  array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F
);

% Huub's needs two variables or more.
predicate fzn_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  if length(x) = 0 then q0 in F
  elseif length(x) = 1 then array1d(x)[1] in {s | s in 1..S where d[q0, s] in F}
  else huub_regular(x, Q, S, array1d(d), q0, F) endif;

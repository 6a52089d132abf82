% A choice between constants as a function of its conditions, so that a sum of such is seen as a load.
predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) =
  let { array[int] of var bool: holds = array1d(c); array[int] of int: value = array1d(x) } in
  if length(c) = 2 /\ forall(v in value)(-1000000000 < v /\ v < 1000000000)
    /\ if is_fixed(holds[length(c)]) then fix(holds[length(c)]) else false endif
  then
    y = value[2] + (value[1] - value[2]) * bool2int(holds[1])
  else
    forall(i in index_set(holds))(
      bool_clause([holds[j] | j in 1..i - 1] ++ [y = value[i]], [holds[i]])
    )
  endif;

predicate fzn_increasing_int_reif(array[int] of var int: x, var bool: holds) =
  equipoise_iff(holds, forall(i in index_set(x) where i + 1 in index_set(x))(x[i] <= x[i + 1]));

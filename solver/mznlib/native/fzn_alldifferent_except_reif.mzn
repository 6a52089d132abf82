predicate fzn_alldifferent_except_reif(
  array[int] of var int: x, set of int: free, var bool: holds
) =
  equipoise_iff(holds, forall(i, j in index_set(x) where i < j)(
    x[i] != x[j] \/ x[i] in free
  ));

predicate fzn_all_equal_int_reif(array[int] of var int: x, var bool: holds) =
  equipoise_iff(holds, forall(v in x)(v = x[min(index_set(x))]));

predicate fzn_count_eq_reif(array[int] of var int: x, var int: y, var int: n, var bool: holds) =
  equipoise_iff(holds, n = sum(i in index_set(x))(bool2int(x[i] = y)));

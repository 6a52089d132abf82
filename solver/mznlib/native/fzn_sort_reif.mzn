predicate fzn_sort_reif(array[int] of var int: x, array[int] of var int: y, var bool: holds) =
  equipoise_iff(holds,
    forall(i in index_set(y) where i + 1 in index_set(y))(y[i] <= y[i + 1]) /\
    forall(v in x)(sum(w in x)(bool2int(w = v)) = sum(w in y)(bool2int(w = v)))
  );

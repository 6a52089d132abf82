predicate fzn_inverse_reif(array[int] of var int: f, array[int] of var int: g, var bool: holds) =
  equipoise_iff(holds,
    forall(i in index_set(f))(g[f[i]] = i) /\ forall(j in index_set(g))(f[g[j]] = j)
  );

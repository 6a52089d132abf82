predicate fzn_disjunctive_strict_reif(
  array[int] of var int: s, array[int] of var int: d, var bool: holds
) =
  equipoise_iff(holds, forall(v in d)(v >= 0) /\ forall(i, j in index_set(s) where i < j)(
    s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i]
  ));

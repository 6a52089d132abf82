% On a long horizon, the decomposition of MiniZinc 2.6.4 charges a task whose duration is 0.
predicate fzn_cumulative_reif(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b,
  var bool: holds
) =
  equipoise_iff(holds, b >= 0 /\ forall(j in index_set(s))(
    sum(i in index_set(s))(r[i] * (s[i] <= s[j] /\ s[j] < s[i] + d[i])) <= b
  ));

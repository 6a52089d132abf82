predicate fzn_diffn_nonstrict_reif(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy, var bool: holds
) =
  equipoise_iff(holds, forall(i, j in index_set(x) where i < j)(
    exists(size in [dx[i], dy[i], dx[j], dy[j]])(size = 0) \/
    x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
  ));

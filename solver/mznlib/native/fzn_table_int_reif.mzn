predicate fzn_table_int_reif(
  array[int] of var int: x, array[int, int] of int: rows, var bool: holds
) =
  equipoise_iff(holds, exists(r in index_set_1of2(rows))(
    forall(i in index_set(x))(x[i] = rows[r, i])
  ));

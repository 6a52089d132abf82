predicate fzn_member_int_reif(array[int] of var int: x, var int: y, var bool: holds) =
  equipoise_iff(holds, exists(v in x)(v = y));

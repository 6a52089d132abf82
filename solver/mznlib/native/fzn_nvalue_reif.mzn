predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: holds) =
  equipoise_iff(holds, n = sum(value in dom_array(x))(bool2int(exists(v in x)(v = value))));

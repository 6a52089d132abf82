predicate fzn_lex_less_int_reif(
  array[int] of var int: x, array[int] of var int: y, var bool: holds
) =
  equipoise_iff(holds, equipoise_lex(array1d(x), array1d(y), length(x) < length(y)));

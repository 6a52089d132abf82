predicate huub_value_precede_chain_int(array[int] of int: values, array[int] of var int: x);

predicate fzn_value_precede_chain_int(array[int] of int: values, array[int] of var int: x) =
  if length(values) > 1 /\ length(x) > 0 then huub_value_precede_chain_int(values, x) endif;

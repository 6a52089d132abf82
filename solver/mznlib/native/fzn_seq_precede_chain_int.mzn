predicate huub_seq_precede_chain_int(array[int] of var int: x);

predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
  if length(x) > 0 then huub_seq_precede_chain_int(x) endif;

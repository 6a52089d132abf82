predicate fzn_bin_packing_load_reif(
  array[int] of var int: load, array[int] of var int: bin,
  array[int] of int: weight, var bool: holds
) =
  equipoise_iff(holds, forall(v in bin)(v in index_set(load)) /\ forall(k in index_set(load))(
    load[k] = sum(i in index_set(bin))(weight[i] * bool2int(bin[i] = k))
  ));

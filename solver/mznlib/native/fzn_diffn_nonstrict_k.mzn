include "fzn_diffn_k.mzn";

predicate huub_diffn_k_nonstrict_int(array[int] of var int: place, array[int] of var int: size, int: k);

% Where no size can be 0, this is the strict one.
predicate fzn_diffn_nonstrict_k(array[int, int] of var int: at, array[int, int] of var int: size) =
  if forall(s in size)(lb(s) > 0) then fzn_diffn_k(at, size)
  else huub_diffn_k_nonstrict_int(array1d(at), array1d(size), card(index_set_2of2(at))) endif;

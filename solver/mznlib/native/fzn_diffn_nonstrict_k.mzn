include "fzn_diffn_k.mzn";

% Huub's non-strict version loses solutions in which a size is 0. Without those it is the strict one.
predicate fzn_diffn_nonstrict_k(array[int, int] of var int: at, array[int, int] of var int: size) =
  if forall(s in size)(lb(s) > 0) then fzn_diffn_k(at, size)
  else
    forall(i, j in index_set_1of2(at) where i < j)(
      exists(k in index_set_2of2(at))(
        size[i, k] = 0 \/ size[j, k] = 0 \/
        at[i, k] + size[i, k] <= at[j, k] \/ at[j, k] + size[j, k] <= at[i, k]
      )
    )
  endif;

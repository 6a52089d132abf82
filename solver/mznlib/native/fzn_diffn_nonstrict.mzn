include "fzn_diffn.mzn";

% Huub's non-strict version loses solutions in which a size is 0. Without those it is the strict one.
predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  if forall(size in dx ++ dy)(lb(size) > 0) then fzn_diffn(x, y, dx, dy)
  else
    forall(i, j in index_set(x) where i < j)(
      exists(size in [dx[i], dy[i], dx[j], dy[j]])(size = 0) \/
      x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
    )
  endif;

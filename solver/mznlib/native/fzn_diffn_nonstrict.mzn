include "fzn_diffn.mzn";

predicate huub_diffn_nonstrict_int(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
);

% Where no size can be 0, this is the strict one.
predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  if forall(size in dx ++ dy)(lb(size) > 0) then fzn_diffn(x, y, dx, dy)
  else huub_diffn_nonstrict_int(x, y, dx, dy) endif;

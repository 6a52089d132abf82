predicate huub_diffn_k_int(array[int] of var int: place, array[int] of var int: size, int: k);

predicate fzn_diffn_k(array[int, int] of var int: place, array[int, int] of var int: size) =
  if card(index_set_1of2(place)) > 1 then
    huub_diffn_k_int(array1d(place), array1d(size), card(index_set_2of2(place)))
  endif;

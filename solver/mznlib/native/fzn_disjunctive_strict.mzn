predicate huub_disjunctive_strict(array[int] of var int: s, array[int] of int: d);

% Huub's needs fixed durations.
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  if length(s) > 1 /\ is_fixed(d) /\ lb_array(d) > 0 then huub_disjunctive_strict(s, fix(d))
  else
    forall(i in index_set(s))(d[i] >= 0) /\
    forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;

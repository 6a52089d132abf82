predicate huub_array_int_maximum(var int: m, array[int] of var int: x);
predicate huub_array_int_minimum(var int: m, array[int] of var int: x);

predicate bool_clause_reif(array[int] of var bool: as, array[int] of var bool: bs, var bool: r);
predicate array_int_maximum(var int: m, array[int] of var int: x) = huub_array_int_maximum(m, x);
predicate array_int_minimum(var int: m, array[int] of var int: x) = huub_array_int_minimum(m, x);

% These reach the solver, which says that it has no floats.
predicate array_float_maximum(var float: m, array[int] of var float: x);
predicate array_float_minimum(var float: m, array[int] of var float: x);

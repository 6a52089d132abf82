% A faulty `range`, to show that solution sets are compared: on two variables in 0..1 it loses
% (0, 1), which changes no domain and no optimum.

predicate subject(array[int] of var int: x, var int: total, var int: cost) =
  total = sum(x) /\ (
    if length(x) = 2 then abs(x[1] - x[2]) <= cost /\ (x[1] != 0 \/ x[2] != 1) else true endif
  );

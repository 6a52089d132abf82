include "equipoise.mzn";

enum Nurse = {Ann, Bo, Cy, Di};
array[int] of int: hours = [12, 8, 8, 10, 6, 12, 8, 4, 10, 9];
array[index_set(hours)] of var Nurse: on_duty;
array[Nurse] of var int: load = [sum(s in index_set(hours) where on_duty[s] = n)(hours[s]) | n in Nurse];

constraint forall(s in 2..length(hours))(on_duty[s] != on_duty[s - 1]);
solve minimize spread(load);
output ["\(on_duty)\nhours \(load)\n"];

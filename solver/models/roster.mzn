% Staff three shifts a day, of which the third is the night, so that the burden is balanced.
% Each shift has its burden, and each person brings some from before.

include "equipoise.mzn";

string: measure;
array[int] of int: before;
array[int] of set of int: leave;  % each person's days off
array[1..3] of int: demand;
array[int, 1..3] of int: burden;  % by day and shift

set of int: Person = index_set(before);
set of int: Day = index_set_1of2(burden);
set of int: Shift = 1..3;

array[Person, Day] of var 0..3: shift;  % 0 is rest
constraint forall(p in Person, d in leave[p])(shift[p, d] = 0);
constraint forall(d in Day, s in Shift)(count(shift[.., d], s) = demand[s]);
% A night is followed by a night or by rest, and any six days have a rest.
constraint forall(p in Person, d in Day where d > 1)(shift[p, d - 1] = 3 -> shift[p, d] in {0, 3});
constraint forall(p in Person, d in Day where d > 5)(exists(e in d - 5..d)(shift[p, e] = 0));

array[Person] of var int: carried =
  [before[p] + sum(d in Day, s in Shift)(burden[d, s] * (shift[p, d] = s)) | p in Person];
var int: cost = imbalance(measure, carried, default_scale(measure, card(Person)));

solve minimize cost;

output ["shift = \(shift);\ncost = \(cost);\n"];

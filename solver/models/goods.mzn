% Share out goods on which people put different values, so that what each gets is balanced.
% Together they must get at least `percent` of the most that any sharing gives.

include "equipoise.mzn";

string: measure;
int: percent;
array[int, int] of int: value;  % by good and person

set of int: Good = index_set_1of2(value);
set of int: Person = index_set_2of2(value);

array[Good] of var Person: holder;
array[Person] of var int: gain = [sum(g in Good where holder[g] = p)(value[g, p]) | p in Person];
constraint 100 * sum(gain) >= percent * sum(g in Good)(max(value[g, ..]));

var int: cost = imbalance(measure, gain, default_scale(measure, card(Person)));

solve minimize cost;

output ["holder = \(holder);\ncost = \(cost);\n"];

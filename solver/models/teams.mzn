% Split players into equally large teams of balanced skill. Rivals play in different teams.

include "equipoise.mzn";

string: measure;
int: teams;
array[int] of int: skill;
array[int, 1..2] of int: rivals;

set of int: Player = index_set(skill);

array[Player] of var 1..teams: side;
constraint forall(t in 1..teams)(teams * count(side, t) = card(Player));
constraint forall(r in index_set_1of2(rivals))(side[rivals[r, 1]] != side[rivals[r, 2]]);

array[1..teams] of var int: total = [sum(p in Player)(skill[p] * (side[p] = t)) | t in 1..teams];
var int: cost = imbalance(measure, total, default_scale(measure, teams));

solve minimize cost;

output ["side = \(side);\ncost = \(cost);\n"];

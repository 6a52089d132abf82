(** The specification: measures, solutions, boxes, literals, right answers. Integers are unbounded,
    and [/] rounds down. *)
From Coq Require Export ZArith List Lia Bool.
Export ListNotations.
Global Open Scope Z_scope.

Definition len {A} (x : list A) : Z := Z.of_nat (length x).
Fixpoint sum_of {A} (f : A -> Z) (x : list A) : Z :=
  match x with [] => 0 | v :: rest => f v + sum_of f rest end.
Definition sum : list Z -> Z := sum_of (fun v => v).
Definition count {A} (p : A -> bool) : list A -> Z := sum_of (fun v => if p v then 1 else 0).
Definition greatest (x : list Z) : Z := fold_right Z.max (hd 0 x) x.
Definition least (x : list Z) : Z := fold_right Z.min (hd 0 x) x.

(** * Measures *)

(** Σ |n·xᵢ − S| *)
Definition deviation (x : list Z) : Z :=
  let n := len x in let s := sum x in sum_of (fun v => Z.abs (n * v - s)) x.
(** n·Σxᵢ² − S² *)
Definition squares (x : list Z) : Z := len x * sum_of (fun v => v * v) x - sum x * sum x.
(** Σ_{i<j} |xᵢ − xⱼ| *)
Fixpoint differences (x : list Z) : Z :=
  match x with [] => 0 | v :: rest => sum_of (fun w => Z.abs (v - w)) rest + differences rest end.
Definition range (x : list Z) : Z := greatest x - least x.
Definition occurrences (x : list Z) (v : Z) : Z := count (Z.eqb v) x.

Inductive measure :=
  | Deviation | Spread (scale : Z) | Gini (scale : Z)
  | MaxDeviation | OffMean | Range | Balance | BalanceStar (over : list Z).

(** In Coq a / 0 = 0, so an empty [x] has spread 0, and all zeros have Gini 0. *)
Definition value (m : measure) (x : list Z) : Z :=
  match m with
  | Deviation => deviation x
  | Spread scale => scale * squares x / (len x * len x)
  | Gini scale => scale * differences x / (len x * sum x)
  | MaxDeviation => greatest (map (fun v => Z.abs (len x * v - sum x)) x)
  | OffMean => count (fun v => negb (len x * v =? sum x)) x
  | Range => range x
  | Balance => range (map (occurrences x) x)
  | BalanceStar over => range (map (occurrences x) over)
  end.

(** What a measure requires of [x]. *)
Definition admissible (m : measure) (x : list Z) : Prop :=
  match m with
  | Gini _ => Forall (fun v => 0 <= v) x
  | BalanceStar over => Forall (fun v => In v over) x
  | _ => True
  end.

(** Deviation, spread and Gini, at any positive scale: what most theorems are about. *)
Definition dispersion (m : measure) : Prop :=
  match m with Deviation => True | Spread scale | Gini scale => 1 <= scale | _ => False end.

(** The measures that prefer the more even of two lists with one sum. *)
Definition evening (m : measure) : Prop := dispersion m \/ m = Range \/ m = MaxDeviation.

(** * Solutions *)

Inductive relation := AtMost | Equal | AtLeast.

Definition solution (m : measure) (r : relation) (x : list Z) (cost : Z) : Prop :=
  admissible m x /\
  match r with
  | AtMost => value m x <= cost | Equal => value m x = cost | AtLeast => value m x >= cost
  end.

(** * Boxes *)

(** A lower and an upper bound for each variable. *)
Definition box := list (Z * Z).
Definition in_box (B : box) (x : list Z) : Prop := Forall2 (fun b v => fst b <= v <= snd b) B x.

(** [x] is admissible, within the box, and has a sum from [a] to [b]. *)
Definition feasible (m : measure) (B : box) (a b : Z) (x : list Z) : Prop :=
  admissible m x /\ in_box B x /\ a <= sum x <= b.

Definition minimiser (m : measure) (B : box) (a b : Z) (x : list Z) : Prop :=
  feasible m B a b x /\ forall y, feasible m B a b y -> value m x <= value m y.

(** * Literals and explanations *)

Inductive variable := X (i : nat) | Sum | Cost.
Inductive operator := Le | Ge | Eq | Ne.
Inductive literal := Lit (var : variable) (op : operator) (k : Z).

Definition read (x : list Z) (cost : Z) (var : variable) : Z :=
  match var with X i => nth i x 0 | Sum => sum x | Cost => cost end.

Definition holds (x : list Z) (cost : Z) (l : literal) : Prop :=
  let (var, op, k) := l in
  let v := read x cost var in
  match op with Le => v <= k | Ge => v >= k | Eq => v = k | Ne => v <> k end.

(** Every solution on [n] variables that meets the premises meets the conclusion.
    No conclusion is a failure. *)
Definition valid (m : measure) (r : relation) (n : nat)
    (premises : list literal) (conclusion : option literal) : Prop :=
  forall x cost, length x = n -> solution m r x cost -> Forall (holds x cost) premises ->
  match conclusion with Some l => holds x cost l | None => False end.

(** * Right answers, under [AtMost] *)

(** A set of solutions, as a property of [x] and the cost. *)
Definition solutions := list Z -> Z -> Prop.
Definition no_solution (S : solutions) : Prop := forall x cost, ~ S x cost.
Definition has_support (S : solutions) (var : variable) (v : Z) : Prop :=
  exists x cost, S x cost /\ read x cost var = v.

(** As [valid], for the solutions in [S] alone. *)
Definition valid_within (S : solutions) (premises : list literal) (conclusion : option literal) : Prop :=
  forall x cost, S x cost -> Forall (holds x cost) premises ->
  match conclusion with Some l => holds x cost l | None => False end.

(** Premises and a conclusion. *)
Definition explanation : Type := list literal * option literal.

(** Each is valid: within the root if there is one, and else over all integers. *)
Definition all_valid (m : measure) (n : nat) (root : option solutions) (es : list explanation) : Prop :=
  forall e, In e es ->
  match root with Some R => valid_within R (fst e) (snd e) | None => valid m AtMost n (fst e) (snd e) end.

(** A case or an answer of a numeric measure. *)
Record bounds := Bounds { x_bounds : box; sum_bounds : Z * Z; cost_bounds : Z * Z }.

Definition in_bounds (m : measure) (D : bounds) : solutions := fun x cost =>
  solution m AtMost x cost /\ in_box (x_bounds D) x /\
  fst (sum_bounds D) <= sum x <= snd (sum_bounds D) /\ fst (cost_bounds D) <= cost <= snd (cost_bounds D).

(** The bounds of [r] are the least and the greatest value of [var] in a solution. *)
Definition tight (S : solutions) (var : variable) (r : Z * Z) : Prop :=
  has_support S var (fst r) /\ has_support S var (snd r) /\
  forall v, has_support S var v -> fst r <= v <= snd r.

(** The answer is the bounds(Z) closure of the case. [None] is a failure. *)
Definition bounds_closure (m : measure) (case : bounds) (answer : option bounds) : Prop :=
  let S := in_bounds m case in
  match answer with
  | None => no_solution S
  | Some A => length (x_bounds A) = length (x_bounds case) /\
      (forall i, (i < length (x_bounds case))%nat -> tight S (X i) (nth i (x_bounds A) (0, 0))) /\
      tight S Sum (sum_bounds A) /\ tight S Cost (cost_bounds A)
  end.

(** A union of intervals. *)
Definition domain := list (Z * Z).
Definition contains (d : domain) (v : Z) : Prop := Exists (fun r => fst r <= v <= snd r) d.

(** A case or an answer of [BalanceStar]. *)
Record domains := Domains { x_domains : list domain; cost_domain : domain }.

Definition in_domains (m : measure) (D : domains) : solutions := fun x cost =>
  solution m AtMost x cost /\ Forall2 contains (x_domains D) x /\ contains (cost_domain D) cost.

(** [d] has just the values of [var] in the solutions. *)
Definition just_supported (S : solutions) (var : variable) (d : domain) : Prop :=
  forall v, contains d v <-> has_support S var v.

(** The answer is the domain closure of the case. [None] is a failure. *)
Definition domain_closure (m : measure) (case : domains) (answer : option domains) : Prop :=
  let S := in_domains m case in
  match answer with
  | None => no_solution S
  | Some A => length (x_domains A) = length (x_domains case) /\
      (forall i, (i < length (x_domains case))%nat -> just_supported S (X i) (nth i (x_domains A) [])) /\
      just_supported S Cost (cost_domain A)
  end.

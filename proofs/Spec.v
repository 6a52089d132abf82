(** The specification: measures, solutions, boxes, literals. Integers are unbounded,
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

Definition holds (x : list Z) (cost : Z) (l : literal) : Prop :=
  let (var, op, k) := l in
  let v := match var with X i => nth i x 0 | Sum => sum x | Cost => cost end in
  match op with Le => v <= k | Ge => v >= k | Eq => v = k | Ne => v <> k end.

(** Every solution on [n] variables that meets the premises meets the conclusion.
    No conclusion is a failure. *)
Definition valid (m : measure) (r : relation) (n : nat)
    (premises : list literal) (conclusion : option literal) : Prop :=
  forall x cost, length x = n -> solution m r x cost -> Forall (holds x cost) premises ->
  match conclusion with Some l => holds x cost l | None => False end.

(** Integer formulas, what it means for one never to overflow, and a proved test for that. *)
From Equipoise Require Export Lists.

Inductive operation := Plus | Minus | Times | Over | Rest | Lesser | Greater | Either.

Inductive term :=
  | Size                             (** the number of variables *)
  | Any (lo hi : Z)                  (** an operand, of which only the range is known *)
  | Apply (op : operation) (a b : term)
  | Square (a : term)
  | Total (a : term)                 (** a sum of up to n terms, so any partial sum of a loop *)
  | I64 (a : term).                  (** a part that is computed in [i64] *)

(** Divisors are positive. Quotients may be rounded either way. *)
Definition result (op : operation) (u w v : Z) : Prop :=
  match op with
  | Plus => v = u + w | Minus => v = u - w | Times => v = u * w
  | Over => 0 < w /\ - w < u - v * w < w | Rest => - w < v < w
  | Lesser => v = Z.min u w | Greater => v = Z.max u w | Either => v = u \/ v = w
  end.

(** The values of a formula on [n] variables. Each occurrence of an operand ranges on its own. *)
Fixpoint takes (n : Z) (e : term) (v : Z) : Prop :=
  match e with
  | Size => v = n
  | Any lo hi => lo <= v <= hi
  | Apply op a b => exists u w, takes n a u /\ takes n b w /\ result op u w v
  | Square a => exists u, takes n a u /\ v = u * u
  | Total a => exists terms, len terms <= n /\ Forall (takes n a) terms /\ v = sum terms
  | I64 a => takes n a v
  end.

Definition within (r : Z * Z) (v : Z) : Prop := fst r <= v <= snd r.
Definition i64 : Z * Z := Eval compute in (- 2 ^ 63, 2 ^ 63 - 1).
(** Without its least value, so that a negation is safe too. *)
Definition i128 : Z * Z := Eval compute in (1 - 2 ^ 127, 2 ^ 127 - 1).

(** Every value of the formula, and of every part of it, is within its type. *)
Fixpoint fits (n : Z) (type : Z * Z) (e : term) : Prop :=
  (forall v, takes n e v -> within type v) /\
  match e with
  | Apply _ a b => fits n type a /\ fits n type b
  | Square a | Total a => fits n type a
  | I64 a => fits n i64 a
  | _ => True
  end.

(** * The test *)

Definition product (a b : Z * Z) : Z * Z :=
  let (p, q) := a in let (r, s) := b in
  let '(pr, ps, qr, qs) := (p * r, p * s, q * r, q * s) in
  (Z.min (Z.min pr ps) (Z.min qr qs), Z.max (Z.max pr ps) (Z.max qr qs)).

Definition apply (op : operation) (a b : Z * Z) : Z * Z :=
  let (p, q) := a in let (r, s) := b in
  match op with
  | Plus => (p + r, q + s) | Minus => (p - s, q - r) | Times => product a b
  | Over => (- (Z.max 0 (- p) / Z.max 1 r) - 1, Z.max 0 q / Z.max 1 r + 1) | Rest => (- s, s)
  | Lesser => (Z.min p r, Z.min q s) | Greater => (Z.max p r, Z.max q s)
  | Either => (Z.min p r, Z.max q s)
  end.

Definition checked (type : Z * Z) (range : option (Z * Z)) : option (Z * Z) :=
  match range with
  | Some r => if (fst type <=? fst r) && (snd r <=? snd type) then Some r else None
  | None => None
  end.

(** A range for the values of [e], for any n in [ns]; [None] if some part may overflow. *)
Fixpoint enclose (ns type : Z * Z) (e : term) : option (Z * Z) :=
  checked type
    match e with
    | Size => Some ns
    | Any lo hi => Some (lo, hi)
    | Apply op a b =>
        match enclose ns type a, enclose ns type b with Some a, Some b => Some (apply op a b) | _, _ => None end
    | Square a => option_map (fun r => (0, snd (product r r))) (enclose ns type a)
    | Total a => option_map (fun r => (snd ns * Z.min 0 (fst r), snd ns * Z.max 0 (snd r))) (enclose ns type a)
    | I64 a => enclose ns i64 a
    end.

Lemma product_within a b u w : within a u -> within b w -> within (product a b) (u * w).
Proof.
  destruct a as [p q], b as [r s]; unfold within; cbn [product fst snd]; intros Hu Hw.
  assert (L : forall k lo hi v, lo <= v <= hi -> Z.min (k * lo) (k * hi) <= k * v <= Z.max (k * lo) (k * hi)).
  { clear; intros k lo hi v H; destruct (Z_le_gt_dec 0 k).
    - pose proof (Z.mul_le_mono_nonneg_l lo v k); pose proof (Z.mul_le_mono_nonneg_l v hi k); lia.
    - pose proof (Z.mul_le_mono_nonpos_l lo v k); pose proof (Z.mul_le_mono_nonpos_l v hi k); lia. }
  pose proof (L w p q u Hu); pose proof (L p r s w Hw); pose proof (L q r s w Hw); lia.
Qed.

Lemma quotient_below u w v q r : u <= q -> r <= w -> 0 < w -> v * w < u + w -> v <= Z.max 0 q / Z.max 1 r + 1.
Proof.
  intros; destruct (Z_le_gt_dec v 1); [pose proof (Z.div_pos (Z.max 0 q) (Z.max 1 r)); lia|].
  apply Z.le_sub_le_add_r, Z.div_le_lower_bound; [lia|].
  transitivity (w * (v - 1)); [apply Z.mul_le_mono_nonneg_r|]; lia.
Qed.

Lemma apply_within op a b u w v : within a u -> within b w -> result op u w v -> within (apply op a b) v.
Proof.
  intros Hu Hw; pose proof (product_within a b u w Hu Hw) as P; destruct a as [p q], b as [r s].
  destruct op; cbn [result apply]; try (now intros ->); clear P; unfold within in *; cbn [fst snd] in *; try lia.
  intros [? ?]; enough (v <= Z.max 0 q / Z.max 1 r + 1 /\ - v <= Z.max 0 (- p) / Z.max 1 r + 1) by lia.
  split; [apply (quotient_below u w)|apply (quotient_below (- u) w)]; lia.
Qed.

Theorem enclose_sound ns n e : within ns n -> forall type r, enclose ns type e = Some r ->
  fits n type e /\ forall v, takes n e v -> within r v.
Proof.
  intros Hn.
  assert (Finish : forall type (o : option (Z * Z)) r (T : Z -> Prop) (Parts : Prop),
    (forall r, o = Some r -> Parts /\ forall v, T v -> within r v) ->
    checked type o = Some r ->
    ((forall v, T v -> within type v) /\ Parts) /\ forall v, T v -> within r v).
  { intros type [o|] r T Parts H; [cbn|easy]; destruct (_ && _) eqn:E; [intros [= <-]|easy].
    destruct (H o eq_refl) as [? W]; split; [split|]; auto; intros v Hv%W; unfold within in *; lia. }
  induction e as [|lo hi|op a IHa b IHb|a IH|a IH|a IH]; intros type r;
    cbn [enclose fits]; apply Finish; clear r Finish; intros r.
  - intros [= <-]; split; [easy|now intros v ->].
  - now intros [= <-].
  - destruct (enclose ns type a) eqn:Ea, (enclose ns type b) eqn:Eb; try easy; intros [= <-].
    apply IHa in Ea as []; apply IHb in Eb as []; split; [easy|]; intros v (u & w & ? & ? & ?); eauto using apply_within.
  - destruct (enclose ns type a) as [ra|] eqn:E; [intros [= <-]|easy]; apply IH in E as [? W].
    split; [easy|]; intros v (u & Hu%W & ->); split; [apply Z.square_nonneg|now apply product_within].
  - destruct (enclose ns type a) as [ra|] eqn:E; [intros [= <-]|easy]; apply IH in E as [? W].
    split; [easy|]; intros v (terms & L & F & ->); rewrite Forall_forall in F; unfold within in *; cbn [fst snd]; split.
    + transitivity (len terms * Z.min 0 (fst ra)); [apply Z.mul_le_mono_nonpos_r; lia|].
      apply sum_of_at_least; intros v Hv%F%W; lia.
    + transitivity (len terms * Z.max 0 (snd ra)); [|apply Z.mul_le_mono_nonneg_r; lia].
      apply sum_of_at_most; intros v Hv%F%W; lia.
  - apply IH.
Qed.

Definition passes (ns : Z * Z) (e : term) : bool := if enclose ns i128 e then true else false.

(** A quotient by a power of n needs n itself known closely, so a range that fails is cut in two. *)
Fixpoint passes_up_to (cuts : nat) (most : Z) (e : term) : bool :=
  if passes (1, most) e then true else
  match cuts with O => false | S cuts => passes (most / 2 + 1, most) e && passes_up_to cuts (most / 2) e end.

Theorem passing_formulas_fit cuts most es : forallb (passes_up_to cuts most) es = true ->
  forall n, 1 <= n <= most -> Forall (fits n i128) es.
Proof.
  rewrite forallb_forall; intros H n Hn; apply Forall_forall; intros e P%H; clear H.
  assert (One : forall lo hi, lo <= n <= hi -> passes (lo, hi) e = true -> fits n i128 e).
  { unfold passes; intros lo hi W; destruct (enclose _ _ _) eqn:E; [|easy]; now apply (enclose_sound _ n) in E. }
  revert most Hn P; induction cuts as [|cuts IH]; intros most Hn; cbn [passes_up_to];
    (destruct (passes (1, most) e) eqn:E; [now apply One in E|]); [easy|].
  intros [Upper Lower]%andb_prop; destruct (Z_le_gt_dec n (most / 2)); [apply (IH (most / 2))|apply One in Upper]; auto; lia.
Qed.

(** * Notation *)

Definition constant (k : Z) : term := Any k k.
Declare Scope term_scope.
Delimit Scope term_scope with term.
Bind Scope term_scope with term.
Infix "+" := (Apply Plus) : term_scope.
Infix "-" := (Apply Minus) : term_scope.
Infix "*" := (Apply Times) : term_scope.
Infix "/" := (Apply Over) : term_scope.
Infix "mod" := (Apply Rest) : term_scope.
Infix "<|>" := (Apply Either) (at level 60, right associativity) : term_scope.
Notation "0" := (constant 0%Z) : term_scope.
Notation "1" := (constant 1%Z) : term_scope.
Notation "2" := (constant 2%Z) : term_scope.
Notation "- a" := (Apply Minus (constant 0%Z) a) : term_scope.
Notation lesser := (Apply Lesser).
Notation greater := (Apply Greater).

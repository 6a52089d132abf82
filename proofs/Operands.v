(** The limits, what they mean for a level, and tactics for the translated kernels. *)
From Equipoise Require Export Formulas Rust_limits.

(** * The limits, as the Rust has them *)

Notation number c := ltac:(let v := eval compute in c in exact v) (only parsing).
Notation max_variables := (number limits'MOST_VARIABLES) (only parsing).
Notation max_value := (number limits'MAX_VALUE) (only parsing).
Notation max_scale := (number limits'MAX_SCALE) (only parsing).
(** A cut or a step goes a few levels past the span. *)
Notation far := (number (limits'FARTHEST + limits'CUTS + 1)) (only parsing).
Notation max_total := (number (limits'MOST_VARIABLES * (limits'FARTHEST + limits'CUTS + 1))) (only parsing).

(** A box that a propagator accepts, with at least one variable. *)
Definition limited (B : box) : Prop := 1 <= len B <= max_variables /\
  Forall (fun b => - max_value <= fst b /\ fst b <= snd b /\ snd b <= max_value) B.

(** The same, but that an explanation may have dropped some bounds, which then stand far out. *)
Definition stretched (B : box) : Prop := 1 <= len B <= max_variables /\
  Forall (fun b => - far <= fst b <= max_value /\ fst b <= snd b /\ - max_value <= snd b <= far) B.

Lemma limited_stretched B : limited B -> stretched B.
Proof. intros [N H]; split; [easy|]; revert H; apply Forall_impl; lia. Qed.
Lemma stretched_nonempty B : stretched B -> nonempty B.
Proof. intros [_ H]; revert H; apply Forall_impl; lia. Qed.
Lemma limited_nonempty B : limited B -> nonempty B.
Proof. auto using stretched_nonempty, limited_stretched. Qed.
Global Hint Resolve limited_stretched stretched_nonempty limited_nonempty : core.

Lemma product_within a b p q : - p <= a <= p -> - q <= b <= q -> - (p * q) <= a * b <= p * q.
Proof. nia. Qed.

Lemma level_sum_within B t : stretched B -> - max_total <= level_sum B t <= max_total \/ ~ - far <= t <= far.
Proof.
  intros [N H]; rewrite Forall_forall in H; assert (- far <= t <= far \/ ~ - far <= t <= far) as [T|] by lia; [left|now right].
  enough (len B * - far <= level_sum B t <= len B * far) by lia.
  split; [apply sum_of_at_least|apply sum_of_at_most]; intros b Hb%H; unfold clamp; lia.
Qed.

Lemma distances_within B t d : nonempty B -> Forall (fun b => fst b - d <= t <= snd b + d) B ->
  0 <= down B t <= below B t * d /\ above B t <= up B t <= above B t * d.
Proof.
  unfold down, up, below, above, count; induction 2 as [|b B Hb _ IH]; step; [lia|].
  inversion_clear H as [|? ? ? N]; specialize (IH N); sides b t; lia.
Qed.

(** All that the proofs of safety need to know about a level. *)
Lemma level_within B t : stretched B -> - far <= t < far ->
  1 <= len B <= max_variables /\ 0 <= below B t /\ 0 <= above B t /\ below B t + above B t <= len B /\
  0 <= down B t <= below B t * (far + max_value) /\ above B t <= up B t <= above B t * (far + max_value) /\
  - max_total <= len B * t <= max_total /\
  level_sum B t = len B * t + (up B t - down B t) /\ level_sum B (t + 1) = level_sum B t + (len B - below B t - above B t) /\
  - max_total <= level_sum B t /\ level_sum B (t + 1) <= max_total.
Proof.
  intros S T; assert (N : nonempty B) by auto.
  pose proof (counts_within B t N); pose proof (level_sum_formula B t N); pose proof (free_formula B t N).
  pose proof (level_sum_within B t S); pose proof (level_sum_within B (t + 1) S); destruct S as [L S].
  pose proof (product_within (len B) t max_variables far).
  destruct (distances_within B t (far + max_value) N); [revert S; apply Forall_impl|unfold free in *]; lia.
Qed.

(** The box of −x. *)
Definition mirror (B : box) : box := map (fun b => (- snd b, - fst b)) B.

(** * Tactics *)

(** So that [cbn] only opens records and [let]s. *)
Global Arguments Z.add : simpl never.
Global Arguments Z.sub : simpl never.
Global Arguments Z.mul : simpl never.
Global Arguments Z.opp : simpl never.
Global Arguments Z.min : simpl never.
Global Arguments Z.max : simpl never.
Global Arguments Z.div : simpl never.
Global Arguments Z.quot : simpl never.
Global Arguments Z.rem : simpl never.
Global Arguments Z.ltb : simpl never.
Global Arguments Z.leb : simpl never.
Global Arguments Z.eqb : simpl never.

Notation is64 v := (-9223372036854775808 <= v <= 9223372036854775807) (only parsing).
Notation is128 v :=
  (-170141183460469231731687303715884105728 <= v <= 170141183460469231731687303715884105727) (only parsing).

Lemma fits64_true v : is64 v -> fits64 v = true.
Proof. unfold fits64, MIN64, MAX64; lia. Qed.
Lemma fits128_true v : is128 v -> fits128 v = true.
Proof. unfold fits128, MIN128, MAX128; lia. Qed.
Lemma divides64_true a b : 0 < b -> divides64 a b = true.
Proof. unfold divides64; lia. Qed.
Lemma divides128_true a b : 0 < b -> divides128 a b = true.
Proof. unfold divides128; lia. Qed.

Lemma div_euclid_div a b : 0 < b -> div_euclid a b = a / b.
Proof. intros H; unfold div_euclid; rewrite Z.sgn_pos, Z.abs_eq; lia. Qed.
Lemma wrap64_same v : is64 v -> wrap64 v = v.
Proof. intros H; unfold wrap64, MIN64, MAX64; rewrite Z.mod_small; lia. Qed.

(** A quotient is between zero and its dividend. *)
Lemma quotient_within a b : 0 < b -> Z.min 0 a <= a / b <= Z.max 0 a.
Proof. intros H; pose proof (Z.mul_div_le a b H); pose proof (Z.mul_succ_div_gt a b H); nia. Qed.

(** Splits the claim that a kernel is safe into one for each operation and each call. *)
Ltac obligations :=
  cbv beta iota zeta;
  repeat lazymatch goal with
  | |- true = true => reflexivity
  | |- _ && _ = true => apply andb_true_intro; split
  | |- (if ?test then _ else _) = true => destruct test eqn:?
  | |- fits64 _ = true => apply fits64_true
  | |- fits128 _ = true => apply fits128_true
  | |- divides64 _ _ = true => apply divides64_true
  | |- divides128 _ _ = true => apply divides128_true
  end.

(** Splits on each test in the goal. *)
Ltac tests := repeat match goal with |- context [if ?test then _ else _] => destruct test eqn:? end.

(** Bounds the product of [a] and [b], whose magnitudes are at most [p] and [q]. *)
Tactic Notation "product" constr(a) constr(b) constr(p) constr(q) :=
  pose proof (product_within a b p q ltac:(lia) ltac:(lia)).

(** [src/kernels/lifts.rs] gives the levels of a box with one variable lifted, and steers their search. *)
From Equipoise Require Export ArithKernel LevelKernel LiftedSearch Pairing Rust_lifts.

(** * The lifted level *)

Section Level.
  Variables (B : box) (i : nat) (from to t : Z).
  Hypotheses (L : liftable B i from to) (T : t < to).

  Theorem lifted_exact : Level'lifted (level_at B t) from to = level_at (fixed B i to) t.
  Proof. unfold level_at; destruct (lifted_counts B i from to t L T) as (-> & -> & -> & ->); now rewrite fixed_len. Qed.

  Theorem spread_gain_exact :
    squares_about_level B t + Spread'gain (level_at B t) from to = squares_about_level (fixed B i to) t.
  Proof. rewrite (lifted_squares B i from) by easy; unfold Spread'gain; cbn; rewrite wide_exact; ring. Qed.

  (** The two distances are those of [was_ahead_exact] and [up_exact]. *)
  Theorem gini_gain_exact :
    differences (level B t) + Gini'gain (level_at B t) from to (up B (Z.max from t)) (up B to)
    = differences (level (fixed B i to) t).
  Proof. rewrite (lifted_differences B i from) by easy; unfold Gini'gain; cbn; ring. Qed.
End Level.

(** Past its own upper bound, a variable is lifted in the box that [traded] gives. *)
Theorem lifted_traded B C i from to t : same_bounds B C -> liftable C i from to -> t < to ->
  let plain := level_at B t in let D := fixed C i to in
  Level'lifted plain from to = level_at D t /\
  squares_about_level B t + Spread'gain plain from to = squares_about_level D t /\
  differences (level B t) + Gini'gain plain from to (up B (Z.max from t)) (up B to) = differences (level D t).
Proof.
  intros H L T; assert (Up : forall u, up B u = up C u) by (intros; now apply same_counts).
  assert (level_at B t = level_at C t) as ->
    by (unfold level_at; now destruct (same_counts B C t H) as (-> & -> & -> & -> & ->)).
  rewrite !Up, (same_squares B C), (same_differences B C) by easy.
  cbv zeta; auto using lifted_exact, spread_gain_exact, gini_gain_exact.
Qed.

Theorem slope_exact x i : (i < length x)%nat -> let v := nth i x 0 in
  differences (set x i (v + 1)) = differences x + Gini'slope (len x) (count (fun w => v <? w) x).
Proof. apply differences_of_unit. Qed.

(** * One unit more, at the same sum *)

(** [z] is a fill on the step of [t], with the variable at [to]. *)
Section Rise.
  Variables (B : box) (i : nat) (from to t : Z) (z : list Z).
  Let C := fixed B i to.
  Let one_higher y := in_box (fixed B i (to + 1)) y /\ sum y = sum z.
  Hypotheses (L : liftable B i from to) (T : t < to) (Hz : between C t z).
  Let N : nonempty C := fixed_nonempty B i to (proj1 L).

  Theorem spread_least_rise_holds y : one_higher y ->
    squares z + Spread'least_rise (level_at C t) to (sum z) <= squares y.
  Proof.
    intros [Y E]; destruct (some_fall B i to t y) as (u & F & U); rewrite ?E in *; auto using between_sums; try apply L.
    destruct (squares_rise B i from to t u z L) as [_ Least]; [easy || lia..|].
    rewrite <- (Least y Y E).
    unfold Spread'least_rise; rewrite sum_exact by easy; cbn; unfold C at 1; rewrite fixed_len.
    apply Z.add_le_mono_l, Z.mul_le_mono_nonneg_l; [pose proof (len_nonneg B); lia|].
    unfold falls_to in F; fold C in F, U; destruct U as [->|], (Z.eqb_spec (sum z) (level_sum C t)); cbn; lia.
  Qed.

  (** It is attained if a variable is raised, or one can fall from the level. *)
  Theorem spread_least_rise_attained : level_sum C t < sum z \/ 0 < free C (t - 1) ->
    exists y, one_higher y /\ squares y = squares z + Spread'least_rise (level_at C t) to (sum z).
  Proof.
    intros H; destruct (near_fall C t z N Hz H) as (u & F & U).
    destruct (squares_rise B i from to t u z L) as [(y & ? & ? & E) _]; [easy || lia..|]; exists y; split; [easy|].
    unfold Spread'least_rise; rewrite E, sum_exact by easy; cbn; unfold C at 1; rewrite fixed_len; do 2 f_equal.
    destruct (Z.eqb_spec (sum z) (level_sum C t)); cbn; lia.
  Qed.

  Variable g : Gini''type.
  Let scale := Gini'scale g.
  Let rise := Gini'least_rise g (level_at C t) (above B to) (sum z).

  Theorem gini_least_rise_holds y : 0 <= scale -> one_higher y -> scale * differences z + rise <= scale * differences y.
  Proof.
    intros S [Y E]; destruct (some_fall B i to t y) as (u & F & U); rewrite ?E in *; auto using between_sums; try apply L.
    unfold rise, Gini'least_rise, Gini'slope; rewrite sum_exact, free_exact by easy; cbn.
    rewrite <- Z.mul_add_distr_l; apply Z.mul_le_mono_nonneg_l; [easy|].
    destruct (differences_rise B i from to t u z L) as [_ Least]; [easy || lia..|].
    rewrite <- (Least y Y E), <- (fixed_len B i to).
    unfold falls_to in F; fold C in F, U |- *; pose proof (free_formula C t N).
    pose proof (below_le C u t); pose proof (level_sum_le C (u + 1) t); destruct U as [->|]; tests; lia.
  Qed.

  (** It is attained if a variable is raised, or one can fall from the level and no upper bound is at it. *)
  Theorem gini_least_rise_attained : level_sum C t < sum z \/ (0 < free C (t - 1) /\ below C (t - 1) = below C t) ->
    exists y, one_higher y /\ scale * differences y = scale * differences z + rise.
  Proof.
    intros H; destruct (near_fall C t z N Hz) as (u & F & U); [tauto|].
    destruct (differences_rise B i from to t u z L) as [(y & ? & ? & E) _]; [easy || lia..|]; exists y; split; [easy|].
    unfold rise, Gini'least_rise, Gini'slope; rewrite E, sum_exact, free_exact by easy; cbn.
    rewrite <- Z.mul_add_distr_l, <- (fixed_len B i to); do 2 f_equal; fold C; pose proof (free_formula C t N).
    clear E; destruct U as [[-> ?]|[-> ?]]; rewrite ?Z.sub_add; tests; lia.
  Qed.
End Rise.

(** * Gini's charge *)

Definition charge_of (g : Gini''type) : list Z -> Z := charge (Gini'scale g) (Gini'credit g).

(** The charge of [x], or of −x, is negative exactly when [x] does not cost too much. *)
Theorem credit_exact scale too_much sign x : sign = 1 \/ sign = -1 -> 0 < sum x ->
  charge_of (Gini''make (len x) scale too_much sign) (map (Z.mul sign) x) < 0 <-> value (Gini scale) x < too_much.
Proof.
  intros Sign S; rewrite gini_by_charge by easy; unfold charge_of, Gini'credit; cbn.
  now rewrite <- Z.mul_assoc, charge_mirrored.
Qed.

Theorem excess_is_charge g x : 0 < Gini'sign g * sum x ->
  Gini'excess g (Fill''make (sum x) (differences x)) = charge_of g x + 1.
Proof. intros; unfold Gini'excess, charge_of, charge, Gini'credit, arith'wide; cbn; rewrite Z.max_l by lia; ring. Qed.

Theorem turning_rate_exact g r : 0 < Gini'scale g -> Gini'turning_rate g <= r <-> Gini'credit g <= Gini'scale g * r.
Proof. rewrite (Z.mul_comm _ r); apply div_ceil_exact. Qed.

Corollary turning_rate_turns g B t : 0 < Gini'scale g -> nonempty B -> 0 < free B t ->
  Gini'turning_rate g <= rate B t <-> charge_of g (level B t) <= charge_of g (level B (t + 1)).
Proof.
  intros S N F; unfold charge_of; rewrite turning_rate_exact, charge_of_step by easy.
  pose proof (Z.mul_nonneg_cancel_l _ (Gini'scale g * rate B t - Gini'credit g) F); lia.
Qed.

(** * The search with a variable lifted *)

Section Search.
  Variables (g : Gini''type) (B : box) (i : nat) (from to lo hi first second a b : Z).
  Hypotheses (S : 0 < Gini'scale g) (L : liftable B i from to) (span : encloses lo hi B).
  Hypothesis First : first_with_rate B lo hi (Gini'turning_rate g) first.
  Hypothesis Second : first_with_rate B lo hi (Gini'turning_rate g + 1) second.
  Let C := fixed B i to.
  Let lifted t := Level'lifted (level_at B t) from to.
  Let pull t := Gini'pull_lifted (lifted t) from first second.

  (** Positive if the charge falls over this step, and negative if it does not over the one before. *)
  Theorem pull_lifted_exact t : lo <= t < to ->
    (0 < pull t <-> Gini'scale g * rate C t < Gini'credit g) /\
    (pull t < 0 <-> lo < t /\ Gini'credit g <= Gini'scale g * rate C (t - 1)).
  Proof.
    intros T; pose proof (fun u => lifted_rate B i from to lo hi L span _ _ _ u First Second) as R.
    pose proof (R t T) as Here; specialize (R (t - 1)); rewrite turning_rate_exact in R, Here by easy.
    pose proof (proj1 First); pose proof (proj1 Second).
    unfold pull, Gini'pull_lifted, C; cbn; destruct (first <? from); lia.
  Qed.

  (** The way of each level, as [Sweep::minimum] finds it. *)
  Definition lifted_way (t : Z) : Z := Level'way (lifted t) (if a =? b then 0 else pull t) (interval a b).

  Theorem lifted_way_steers : steers B i to lo (Gini'scale g) (Gini'credit g) a b lifted_way.
  Proof.
    intros t T; pose proof (pull_lifted_exact t T) as [Up Down]; pose proof (fixed_nonempty B i to (proj1 L)) as N.
    generalize (way_signs (lifted t) (if a =? b then 0 else pull t) a b); cbv zeta; fold (lifted_way t).
    unfold lifted; rewrite (lifted_exact B i), sum_exact, free_exact, <- free_formula by easy; fold C.
    destruct (Z.eqb_spec a b); lia.
  Qed.

  (** If the box has a solution [x] on a step below [to], the search tells whether the lift has one. *)
  Theorem lifted_search_decides t x : comes_to_rest to lo lifted_way t ->
    in_box B x -> a <= sum x <= level_sum B to -> charge_of g x < 0 -> a <= b -> sum_of fst C <= b ->
    charge_found (Gini'scale g) (Gini'credit g) C a b t < 0 <->
    exists y, in_box C y /\ a <= sum y <= b /\ charge_of g y < 0.
  Proof. intros; eapply search_decides; eauto using lifted_way_steers. Qed.
End Search.

(** * Safety *)

Notation is_value v := (- max_value <= v <= max_value) (only parsing).

Theorem fixed_limited B i to : limited B -> is_value to -> limited (fixed B i to).
Proof. intros [N H] ?; split; [now rewrite fixed_len|apply fixed_Forall; cbn; easy || lia]. Qed.

(** These ask nothing of the variable, since a first guess may lift it past its upper bound. *)
Section Gains.
  Variables (B : box) (from to t : Z).
  Hypotheses (Lim : limited B) (From : is_value from) (To : is_value to) (T : is_value t).

  Lemma up_within v : is_value v -> 0 <= up B v <= max_variables * (2 * max_value).
  Proof.
    intros V; destruct Lim as [? H]; pose proof (counts_within B v ltac:(auto)).
    destruct (distances_within B v (2 * max_value)); [auto|revert H; apply Forall_impl|unfold free in *]; lia.
  Qed.

  Theorem lifted_safe : Level'lifted'safe (level_at B t) from to = true.
  Proof.
    pose proof (up_within t T); pose proof (counts_within B t ltac:(auto)); pose proof (proj1 Lim).
    unfold Level'lifted'safe, free in *; cbn; obligations; try destruct (_ <=? _); cbn; lia.
  Qed.

  Theorem spread_gain_safe : Spread'gain'safe (level_at B t) from to = true.
  Proof. unfold Spread'gain'safe; cbn; obligations; try apply wide_safe; lia. Qed.

  Theorem gini_gain_safe : Gini'gain'safe (level_at B t) from to (up B (Z.max from t)) (up B to) = true.
  Proof.
    pose proof (up_within to To); pose proof (up_within (Z.max from t) ltac:(lia)); pose proof (proj1 Lim).
    product (len B - 1) (to - Z.max from t) max_variables (2 * max_value).
    unfold Gini'gain'safe; cbn; obligations; lia.
  Qed.

  (** Here [B] is the box with the lift. *)
  Theorem spread_least_rise_safe s : Spread'least_rise'safe (level_at B t) to s = true.
  Proof.
    pose proof (proj1 Lim); unfold Spread'least_rise'safe; rewrite sum_safe by (auto || lia); cbn.
    set (one := Z.b2z _); assert (0 <= one <= 1) by (subst one; now destruct (_ =? _)).
    product (2 * len B) (to - t + one) (2 * max_variables) (2 * max_value + 1); obligations; lia.
  Qed.
End Gains.

Theorem slope_safe n higher : 0 <= higher <= n -> n <= max_variables -> Gini'slope'safe n higher = true.
Proof. intros; unfold Gini'slope'safe; obligations; lia. Qed.

Theorem gini_least_rise_safe g C t higher s : limited C -> is_value t -> 0 <= Gini'scale g <= max_scale ->
  0 <= higher <= len C -> level_sum C t <= s <= level_sum C (t + 1) ->
  Gini'least_rise'safe g (level_at C t) higher s = true.
Proof.
  intros Lim T ? ? ?; destruct (level_within C t) as (? & ? & ? & ? & _ & _ & _ & _ & ? & _); [auto|lia|].
  unfold Gini'least_rise'safe; rewrite sum_safe, free_safe, sum_exact, free_exact by (auto || lia); cbn.
  set (lower := below C t + _); assert (0 <= lower <= len C) by (unfold lower, free; tests; lia).
  rewrite !slope_safe by easy; unfold Gini'slope, free.
  product (Gini'scale g) (len C - 1 - 2 * higher + (len C - 1 - 2 * lower)) max_scale (2 * max_variables + 2).
  obligations; lia.
Qed.

(** The rate is also small enough for the caller to add to. *)
Theorem turning_rate_safe n scale too_much sign :
  0 <= n <= max_variables -> 1 <= scale <= max_scale -> 0 <= too_much <= scale -> sign = 1 \/ sign = -1 ->
  let g := Gini''make n scale too_much sign in
  Gini'credit'safe g = true /\ Gini'turning_rate'safe g = true /\ - n <= Gini'turning_rate g <= n.
Proof.
  intros ? ? ? Sign g; assert (- scale <= sign * too_much <= scale) by (destruct Sign as [->| ->]; lia).
  product (sign * too_much) n max_scale max_variables; product (sign * too_much) n scale n.
  assert (E : Gini'credit'safe g = true) by (unfold Gini'credit'safe; cbn; obligations; lia).
  pose proof (turning_rate_exact g n); pose proof (turning_rate_exact g (- n - 1)).
  unfold Gini'turning_rate'safe; rewrite E, div_ceil_safe; unfold Gini'credit in *;
    cbn [g Gini'n Gini'scale Gini'too_much Gini'sign] in *; lia.
Qed.

(** The pull is also small enough for [way_safe]. *)
Theorem pull_lifted_safe l from first second : is_value (Level'value l) -> is_value first -> is_value second ->
  Gini'pull_lifted'safe l from first second = true /\
  - (2 * max_total) <= Gini'pull_lifted l from first second <= 2 * max_total.
Proof. intros; unfold Gini'pull_lifted'safe, Gini'pull_lifted; split; obligations; tests; lia. Qed.

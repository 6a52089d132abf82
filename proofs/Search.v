(** The search over levels finds the minimum, and reads only the bounds
    near the step where it ends. *)
From Equipoise Require Export Formulas.

(** * The search *)

(** [Level::pull_to_mean], and the sign of [Gini::pull]. *)
Definition pull (m : measure) (B : box) (t : Z) : Z :=
  match m with
  | Gini _ => if (below B t - above B t) * level_sum B t <? differences (level B t) then 1 else -1
  | _ => (up B t - down B t) / Z.max (below B t + above B t) 1
  end.

(** The sign of [Level::way], for a sum from [a] to [b]. *)
Definition way (pull start free a b : Z) : Z :=
  if (b <? start) || ((pull <? 0) && (a <? start)) then -1
  else if (start + free <? a) || ((0 <? pull) && (start + free <? b)) then 1 else 0.

(** [search] on the span [lo..hi] can return level [t]. Each guess is any level in what is left of
    the span, so this covers every hint, and every mix of Newton steps and bisection. *)
Inductive ends_on (way : Z -> Z) : Z -> Z -> Z -> Prop :=
  | holds_minimum lo hi t : lo <= t <= hi -> way t = 0 -> ends_on way lo hi t
  | nothing_higher lo hi : lo <= hi -> way hi = 1 -> ends_on way lo hi hi
  | nothing_lower lo hi : lo <= hi -> way lo = -1 -> ends_on way lo hi lo
  | go_higher lo hi guess t : lo <= guess < hi -> way guess = 1 -> ends_on way (guess + 1) hi t -> ends_on way lo hi t
  | go_lower lo hi guess t : lo < guess <= hi -> way guess = -1 -> ends_on way lo (guess - 1) t -> ends_on way lo hi t.

Definition way_at (m : measure) (B : box) (a b t : Z) : Z := way (pull m B t) (level_sum B t) (free B t) a b.

(** The fills of [Level::ends]. *)
Definition first_end (B : box) (a t : Z) : list Z := fill_at B t (Z.max (level_sum B t) a).
Definition last_end (B : box) (b t : Z) : list Z := fill_at B t (Z.min (level_sum B t + free B t) b).
Definition found (m : measure) (B : box) (a b t : Z) : Z :=
  Z.min (value m (first_end B a t)) (value m (last_end B b t)).

Definition encloses (lo hi : Z) (B : box) : Prop := Forall (fun b => lo <= fst b /\ snd b <= hi) B.

(** [Minimum::of] skips the pull when the sum is fixed. *)
Theorem fixed_sum_needs_no_pull p start free s : way p start free s s = way 0 start free s s.
Proof. unfold way; destruct (s <? start), (start + free <? s), (p <? 0), (0 <? p); reflexivity. Qed.

Lemma way_cases p start free a b : let w := way p start free a b in
  let lower := b < start \/ (p < 0 /\ a < start) in
  let higher := start + free < a \/ (0 < p /\ start + free < b) in
  (w = -1 /\ lower) \/ (w = 1 /\ ~ lower /\ higher) \/ (w = 0 /\ ~ lower /\ ~ higher).
Proof. unfold way; destruct (_ || _) eqn:?; [|destruct (_ || (_ && (_ <? b))) eqn:?]; lia. Qed.

(** Some run ends. Probes.v shows that every run does, and how soon. *)
Theorem search_ends m B a b lo hi : lo <= hi -> exists t, ends_on (way_at m B a b) lo hi t.
Proof.
  induction lo as [lo IH] using (descent (fun lo => hi - lo)); intros H.
  destruct (way_cases (pull m B lo) (level_sum B lo) (free B lo) a b) as [[W _]|[[W _]|[W _]]].
  - exists lo; now apply nothing_lower.
  - destruct (Z.eq_dec lo hi) as [->|]; [exists hi; now apply nothing_higher|].
    destruct (IH (lo + 1)) as [t ?]; try lia; exists t; apply (go_higher _ _ _ lo); auto; lia.
  - exists lo; apply holds_minimum; auto; lia.
Qed.

Lemma ends_on_spec w lo hi t : ends_on w lo hi t ->
  w t = 0 \/ (w t = 1 /\ (t = hi \/ w (t + 1) = -1)) \/ (w t = -1 /\ (t = lo \/ w (t - 1) = 1)).
Proof.
  induction 1 as [| | |lo hi g t|lo hi g t]; try tauto.
  - assert (t = g + 1 -> w (t - 1) = 1) by (intros ->; now rewrite Z.add_simpl_r); tauto.
  - assert (t = g - 1 -> w (t + 1) = -1) by (intros ->; now rewrite Z.sub_add); tauto.
Qed.

(** * What a pull shows *)

(** [y] meets the lower bounds from [p] upwards, and the upper bounds from [q] downwards. *)
Definition meets_far (B : box) (p q : Z) (y : list Z) : Prop :=
  Forall2 (fun b v => (p <= fst b -> fst b <= v) /\ (snd b <= q -> v <= snd b)) B y.

Lemma meets_far_weaken B p q p' q' y : meets_far B p q y -> p <= p' -> q' <= q -> meets_far B p' q' y.
Proof. induction 1; intros; constructor; [lia|now apply IHForall2]. Qed.
Lemma in_box_meets_far B p q y : in_box B y -> meets_far B p q y.
Proof. induction 1; constructor; auto; lia. Qed.
Lemma meets_far_outside B t y : nonempty B -> meets_far B (t + 1) (t - 1) y -> outside t (level B t) y.
Proof. intros N H; induction H; inversion_clear N; constructor; [unfold clamp; lia|now apply IHForall2]. Qed.

(** If [y] is on this side of level [t], it is no better. *)
Definition no_better_below m B t y := sum y <= level_sum B t -> value m (level B t) <= value m y.
Definition no_better_above m B t y := level_sum B t <= sum y -> value m (level B t) <= value m y.

Theorem pull_is_right m B t y : dispersion m -> suits m B -> admissible m y -> meets_far B (t + 1) t y ->
  (0 <= pull m B t -> no_better_below m B t y) /\ (0 < pull m B t -> no_better_below m B (t + 1) y) /\
  (pull m B t < 0 -> no_better_above m B t y) /\ (pull m B t <= 0 -> no_better_above m B (t + 1) y).
Proof.
  intros Hm S Ay H; pose proof (proj1 S) as N; unfold no_better_below, no_better_above.
  destruct (dispersion_cases m Hm) as [Mean|[scale ->]].
  - assert (Away : forall u, t <= u <= t + 1 ->
      (level_sum B u <= len B * u /\ level_sum B u <= sum y) \/ (len B * u <= level_sum B u /\ sum y <= level_sum B u) ->
      value m (level B u) <= value m y).
    { intros u Hu; rewrite <- sum_level, <- (level_len B u); apply away_from_mean, meets_far_outside; auto.
      apply (meets_far_weaken _ _ _ _ _ _ H); lia. }
    replace (pull m B t) with ((up B t - down B t) / Z.max (below B t + above B t) 1)
      by now destruct Mean as [->|(? & _ & ->)].
    set (d := Z.max _ 1); set (e := up B t - down B t).
    pose proof (quotient_at_most e d 0 ltac:(lia)); pose proof (quotient_at_most e d (-1) ltac:(lia)).
    pose proof (level_sum_formula B t N); pose proof (free_formula B t N); unfold free in *.
    assert (0 <= below B t /\ 0 <= above B t) by (split; apply count_within).
    repeat split; intros ? ?; apply Away; clear Away; lia.
  - set (rate := below B t - above B t).
    assert (Up : forall u, t <= u <= t + 1 ->
      (differences (level B u) <= rate * level_sum B u /\ level_sum B u <= sum y) \/
      (rate * level_sum B u < differences (level B u) /\ sum y <= level_sum B u) ->
      value (Gini scale) (level B u) <= value (Gini scale) y).
    { intros u Hu; rewrite <- sum_level; apply gini_uphill; eauto using suits_admissible, level_in_box.
      { rewrite level_len; apply (Forall2_len _ _ _ H). }
      unfold rate, below, above, count; rewrite <- sum_of_sub; apply (differences_line_by _ _ u).
      clear - H N Hu; induction H as [|b v]; inversion_clear N; constructor; auto; unfold clamp; sides b t; lia. }
    pose proof (gini_pull_constant B t N) as C; cbv zeta in C; cbn [pull]; fold rate in C |- *.
    destruct (Z.ltb_spec (rate * level_sum B t) (differences (level B t)));
      repeat split; intros ? ?; apply Up; clear Up; lia.
Qed.

(** A fill is no worse than anything with its sum that meets the bounds off its step. *)
Lemma fill_minimises_far m B t z y : evening m -> suits m B -> admissible m y -> meets_far B (t + 1) t y ->
  between B t z -> sum y = sum z -> value m z <= value m y.
Proof.
  intros Hm S Ay H Hz E.
  enough (exists C, in_box C y /\ between C t z /\ suits m C) as (C & ? & ? & ?) by eauto using between_minimises.
  exists (map (fun p => (Z.min (fst (fst p)) (snd p), Z.max (snd (fst p)) (snd p))) (combine B y)).
  set (C := map _ _); assert (In : in_box C y) by (clear - H; induction H; constructor; auto; cbn; lia).
  destruct S as [N S]; repeat split; eauto using in_box_nonempty.
  - clear - H Hz N; subst C; revert z Hz; induction H as [|b v B y Hv _ IH]; inversion 1; subst; constructor;
      inversion_clear N; [unfold clamp in *; cbn [fst snd]; lia|now apply IH].
  - destruct m; try easy; clear - H S Ay; subst C.
    induction H; constructor; inversion_clear S; inversion_clear Ay; auto; cbn; lia.
Qed.

(** * Where it ends *)

Lemma level_sum_bottom lo hi B : encloses lo hi B -> level_sum B lo = sum_of fst B.
Proof. intros E; apply sum_of_ext, Forall_forall; revert E; apply Forall_impl; unfold clamp; lia. Qed.
Lemma level_sum_top lo hi B t : nonempty B -> encloses lo hi B -> hi <= t -> level_sum B t = sum_of snd B.
Proof.
  intros N E H; apply sum_of_ext, Forall_forall; generalize (Forall_and N E); apply Forall_impl; unfold clamp; lia.
Qed.

Section Ending.
  Variables (m : measure) (B : box) (a b lo hi t : Z).
  Hypotheses (Hm : dispersion m) (S : suits m B) (span : encloses lo hi B).
  Hypotheses (Hab : a <= b) (reach_a : a <= sum_of snd B) (reach_b : sum_of fst B <= b).
  Hypothesis ending : ends_on (way_at m B a b) lo hi t.

  Lemma settled : level_sum B t <= b /\ a <= level_sum B (t + 1) /\
    (a < level_sum B t -> t = lo \/ 0 <= pull m B t \/ 0 < pull m B (t - 1)) /\
    (level_sum B (t + 1) < b -> t = hi \/ pull m B t <= 0 \/ pull m B (t + 1) < 0).
  Proof.
    pose proof (proj1 S) as N; pose proof (level_sum_le B t (t + 1) ltac:(lia)).
    assert (t = lo -> level_sum B t = sum_of fst B) by (intros ->; now apply (level_sum_bottom lo hi)).
    assert (t = hi -> level_sum B (t + 1) = sum_of snd B) by (intros; apply (level_sum_top lo hi); auto; lia).
    pose proof (fun u => way_cases (pull m B u) (level_sum B u) (free B u) a b) as W; cbv zeta in W.
    pose proof (W t) as Here; rewrite <- free_formula in Here by easy.
    destruct (ends_on_spec _ _ _ _ ending) as [E|[[E F]|[E F]]]; unfold way_at in *.
    - clear W; lia.
    - specialize (W (t + 1)); lia.
    - specialize (W (t - 1)); rewrite <- free_formula, Z.sub_add in W by easy; lia.
  Qed.

  Lemma ends_sums : sum (first_end B a t) = Z.max (level_sum B t) a /\
                    sum (last_end B b t) = Z.min (level_sum B (t + 1)) b.
  Proof.
    destruct settled as (? & ? & _); pose proof (level_sum_le B t (t + 1)).
    unfold first_end, last_end; rewrite <- free_formula, !fill_at_sum by (apply S || lia); easy.
  Qed.

  (** The lower bounds from [t] and the upper bounds to [t + 1] are all that the result needs. *)
  Theorem found_is_least y : admissible m y -> meets_far B t (t + 1) y -> a <= sum y <= b ->
    found m B a b t <= value m y.
  Proof.
    intros Ay Hy Hs; pose proof (proj1 S) as N; assert (Ev : evening m) by now left.
    destruct settled as (? & ? & Left & Right), ends_sums as [E1 E2].
    assert (B1 : between B t (first_end B a t)) by apply raise_between.
    assert (B2 : between B t (last_end B b t)) by apply raise_between.
    assert (P := fun u (Hu : t - 1 <= u <= t + 1) =>
      pull_is_right m B u y Hm S Ay (meets_far_weaken _ _ _ (u + 1) u _ Hy ltac:(lia) ltac:(lia))).
    assert (AsLevel : forall z u, between B t z -> sum z = level_sum B u -> value m z <= value m (level B u)).
    { intros z u Hz E; apply (between_minimises m B t); auto using level_in_box; now rewrite sum_level. }
    unfold found; destruct (Z_lt_le_dec (sum y) (level_sum B t)); [|destruct (Z_lt_le_dec (level_sum B (t + 1)) (sum y))].
    - apply Z.min_le_iff; left; rewrite (AsLevel _ t B1) by (clear Left Right; lia).
      destruct Left as [E|[?|?]]; [lia| |destruct (P t) as (Q & _); [|apply Q]; lia|].
      + enough (level_sum B t <= sum y) by lia; rewrite E in Hy |- *; rewrite (level_sum_bottom lo hi) by easy.
        clear - Hy span; induction Hy; inversion_clear span; step; intuition lia.
      + destruct (P (t - 1)) as (_ & Q & _); [lia|]; rewrite Z.sub_add in Q; apply Q; lia.
    - apply Z.min_le_iff; right; rewrite (AsLevel _ (t + 1) B2) by (clear Left Right; lia).
      destruct Right as [E|[?|?]];
        [lia| |destruct (P t) as (_ & _ & _ & Q); [|apply Q]; lia|destruct (P (t + 1)) as (_ & _ & Q & _); [|apply Q]; lia].
      enough (sum y <= level_sum B (t + 1)) by lia; rewrite E in Hy |- *; rewrite (level_sum_top lo hi) by (auto; lia).
      clear - Hy span; induction Hy; inversion_clear span; step; intuition lia.
    - clear Left Right; set (z := fill_at B t (sum y)).
      assert (Ez : sum z = sum y) by now apply fill_at_sum.
      assert (Bz : between B t z) by apply raise_between.
      transitivity (value m z).
      + apply Z.min_le_iff, (between_quasiconcave m B t); auto; lia.
      + apply (fill_minimises_far m B t); auto; apply (meets_far_weaken _ _ _ _ _ _ Hy); lia.
  Qed.

  Theorem search_finds_minimum : exists x, minimiser m B a b x /\ value m x = found m B a b t.
  Proof.
    destruct settled as (? & ? & _), ends_sums as [E1 E2].
    assert (exists x, between B t x /\ a <= sum x <= b /\ value m x = found m B a b t) as (x & Hx & ? & E).
    { unfold found; apply Z.min_case; [exists (first_end B a t)|exists (last_end B b t)];
        (split; [apply raise_between|lia]). }
    apply between_in_box in Hx; [|apply S]; exists x; split; [split|easy].
    - split; eauto using suits_admissible.
    - intros y (? & ? & ?); rewrite E; auto using found_is_least, in_box_meets_far.
  Qed.
End Ending.

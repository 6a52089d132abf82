(** The search over levels finds the minimum, and reads only the bounds
    near the step where it ends. *)
From Equipoise Require Export Formulas.

(** * Which way a step points *)

(** The measure's best level is higher than [t], or is no higher. *)
Definition pulls_up (m : measure) (B : box) (t : Z) : Prop :=
  match m with
  | Gini _ => (below B t - above B t) * level_sum B t < differences (level B t)
  | _ => len B * (t + 1) <= level_sum B (t + 1) /\ free B t < len B
  end.
Definition pulls_down (m : measure) (B : box) (t : Z) : Prop :=
  match m with Gini _ => ~ pulls_up m B t | _ => level_sum B t < len B * t end.

Lemma pulls_one_way m B t : nonempty B -> pulls_up m B t -> ~ pulls_down m B t.
Proof. intros N; pose proof (free_formula B t N); destruct m; cbn [pulls_up pulls_down]; lia. Qed.

(** The same for the sums from [a] to [b]. *)
Definition points_down m B (a b t : Z) : Prop := b < level_sum B t \/ (pulls_down m B t /\ a < level_sum B t).
Definition points_up m B (a b t : Z) : Prop :=
  ~ points_down m B a b t /\ (level_sum B (t + 1) < a \/ (pulls_up m B t /\ level_sum B (t + 1) < b)).

(** The step of [t] points neither way, or out of the span, or at a neighbour that points back. *)
Definition settles m B (a b lo hi t : Z) : Prop := lo <= t <= hi /\
  (points_up m B a b t -> t = hi \/ points_down m B a b (t + 1)) /\
  (points_down m B a b t -> t = lo \/ points_up m B a b (t - 1)).

(** The fills at the two ends of a step, and the better of them. *)
Definition first_end (B : box) (a t : Z) : list Z := fill_at B t (Z.max (level_sum B t) a).
Definition last_end (B : box) (b t : Z) : list Z := fill_at B t (Z.min (level_sum B t + free B t) b).
Definition found (m : measure) (B : box) (a b t : Z) : Z :=
  Z.min (value m (first_end B a t)) (value m (last_end B b t)).

Definition encloses (lo hi : Z) (B : box) : Prop := Forall (fun b => lo <= fst b /\ snd b <= hi) B.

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
  (~ pulls_down m B t -> no_better_below m B t y) /\ (pulls_up m B t -> no_better_below m B (t + 1) y) /\
  (pulls_down m B t -> no_better_above m B t y) /\ (~ pulls_up m B t -> no_better_above m B (t + 1) y).
Proof.
  intros Hm S Ay H; pose proof (proj1 S) as N; unfold no_better_below, no_better_above.
  destruct (dispersion_cases m Hm) as [Mean|[scale ->]].
  - assert (Away : forall u, t <= u <= t + 1 ->
      (level_sum B u <= len B * u /\ level_sum B u <= sum y) \/ (len B * u <= level_sum B u /\ sum y <= level_sum B u) ->
      value m (level B u) <= value m y).
    { intros u Hu; rewrite <- sum_level, <- (level_len B u); apply away_from_mean, meets_far_outside; auto.
      apply (meets_far_weaken _ _ _ _ _ _ H); lia. }
    pose proof (free_formula B t N); pose proof (all_free B t N); pose proof (counts_within B t N).
    destruct Mean as [->|(? & _ & ->)]; cbn [pulls_up pulls_down]; repeat split; intros ? ?; apply Away; clear Away; lia.
  - set (rate := below B t - above B t).
    assert (Up : forall u, t <= u <= t + 1 ->
      (differences (level B u) <= rate * level_sum B u /\ level_sum B u <= sum y) \/
      (rate * level_sum B u < differences (level B u) /\ sum y <= level_sum B u) ->
      value (Gini scale) (level B u) <= value (Gini scale) y).
    { intros u Hu; rewrite <- sum_level; apply gini_uphill; eauto using suits_admissible, level_in_box.
      { rewrite level_len; apply (Forall2_len _ _ _ H). }
      unfold rate, below, above, count; rewrite <- sum_of_sub; apply (differences_line_by _ _ u).
      clear - H N Hu; induction H as [|b v]; inversion_clear N; constructor; auto; unfold clamp; sides b t; lia. }
    pose proof (gini_pull_constant B t N) as C; cbv zeta in C; cbn [pulls_up pulls_down]; fold rate in C |- *.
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
  Hypothesis ending : settles m B a b lo hi t.

  Lemma settled : level_sum B t <= b /\ a <= level_sum B (t + 1) /\
    (a < level_sum B t -> t = lo \/ ~ pulls_down m B t \/ pulls_up m B (t - 1)) /\
    (level_sum B (t + 1) < b -> t = hi \/ ~ pulls_up m B t \/ pulls_down m B (t + 1)).
  Proof.
    pose proof (proj1 S) as N; pose proof (level_sum_le B t (t + 1) ltac:(lia)).
    assert (t = lo -> level_sum B t = sum_of fst B) by (intros ->; now apply (level_sum_bottom lo hi)).
    assert (t = hi -> level_sum B (t + 1) = sum_of snd B) by (intros; apply (level_sum_top lo hi); auto; lia).
    assert (Decide : (pulls_up m B t \/ ~ pulls_up m B t) /\ (pulls_down m B t \/ ~ pulls_down m B t))
      by (clear; destruct m; cbn [pulls_up pulls_down]; lia).
    destruct ending as (_ & Up & Down); unfold points_up, points_down in Up, Down; rewrite Z.sub_add in Down.
    assert (Far : ~ b < level_sum B t).
    { intros Over; destruct Down as [?|[Not [?|[_ ?]]]]; auto; lia. }
    assert (Low : a < level_sum B t -> pulls_down m B t -> t = lo \/ pulls_up m B (t - 1)).
    { intros; destruct Down as [?|[_ [?|[? _]]]]; auto; lia. }
    assert (Near : ~ level_sum B (t + 1) < a).
    { intros Under; destruct Up as [?|[?|[_ ?]]]; [split; [intros [?|[_ ?]]; lia|auto]|lia..]. }
    split; [lia|split; [lia|split; [tauto|intros High]]].
    destruct Decide as [[U|U] _]; [|tauto].
    pose proof (pulls_one_way m B t N U).
    destruct Up as [?|[?|[? _]]]; [tauto|auto|lia|auto].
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
      destruct Left as [E|[?|?]]; [lia| |destruct (P t) as (Q & _); [|apply Q]; easy || lia|].
      + enough (level_sum B t <= sum y) by lia; rewrite E in Hy |- *; rewrite (level_sum_bottom lo hi) by easy.
        clear - Hy span; induction Hy; inversion_clear span; step; intuition lia.
      + destruct (P (t - 1)) as (_ & Q & _); [lia|]; rewrite Z.sub_add in Q; apply Q; easy || lia.
    - apply Z.min_le_iff; right; rewrite (AsLevel _ (t + 1) B2) by (clear Left Right; lia).
      destruct Right as [E|[?|?]];
        [lia| |destruct (P t) as (_ & _ & _ & Q)|destruct (P (t + 1)) as (_ & _ & Q & _)]; try apply Q; try (assumption || lia).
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

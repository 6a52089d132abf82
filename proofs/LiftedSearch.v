(** With a variable lifted, it is enough to search the levels below it. *)
From Equipoise Require Export Charge.

Section Lift.
  Variables (B : box) (i : nat) (from to lo hi : Z).
  Hypotheses (L : liftable B i from to) (span : encloses lo hi B).
  Let C := fixed B i to.

  Lemma lift_in_span : lo <= from <= to /\ to <= hi.
  Proof.
    pose proof L as (_ & I & <- & ?).
    pose proof (proj1 (Forall_forall _ _) span _ (nth_In B (0, 0) I)); cbv beta in *; lia.
  Qed.

  Lemma fixed_in_span : encloses lo hi C.
  Proof. pose proof lift_in_span; apply fixed_Forall; cbn; easy || lia. Qed.

  Lemma level_at_lift : level C to = level B to.
  Proof.
    assert (E : nth i (level B to) 0 = to) by (pose proof lift_in_span; rewrite (lifted_was B i from to); easy || lia).
    unfold C; rewrite level_fixed; revert E; generalize (level B to) i; clear.
    induction l; intros [|i] E; cbn in *; f_equal; auto.
  Qed.

  (** * Deviation and spread *)

  (** The search finds the minimum, or else a value no higher than that of [x], which has no lift and
      is on a lower step. So if [x] is a solution, the result tells whether the lift has one. *)
  Theorem lifted_search_about_mean m a b t x y : about_mean m -> settles m C a b lo (to - 1) t ->
    in_box B x -> a <= sum x <= level_sum B to -> in_box C y -> a <= sum y <= b ->
    found m C a b t <= Z.max (value m x) (value m y).
  Proof.
    intros Hm (T & Up & Down) X Sx Y Sy; pose proof lift_in_span; pose proof (in_box_sum _ _ Y).
    pose proof (in_box_nonempty _ _ Y) as N.
    assert (dispersion m /\ suits m C /\ admissible m y) as (D & S & A) by now destruct Hm as [->|(? & ? & ->)].
    assert (Cases : (t = to - 1 -> ~ points_up m C a b t) \/ (t + 1 = to /\ points_up m C a b t)).
    { clear Up Down; unfold points_up, points_down; destruct Hm as [->|(? & _ & ->)]; cbn [pulls_up pulls_down]; lia. }
    apply Z.max_le_iff; destruct Cases as [Inner|(E & _ & P)]; [right|left].
    - apply (found_is_least m C a b lo hi t); auto using in_box_meets_far, fixed_in_span; try lia.
      split; [lia|split; [tauto|easy]].
    - assert (Top : level_sum C (t + 1) = level_sum B to) by now rewrite E, <- !sum_level, level_at_lift.
      destruct P as [|[P ?]]; [lia|]; pose proof (level_sum_le C t (t + 1)).
      assert (len C * (t + 1) <= level_sum C (t + 1)) as Mean by (destruct Hm as [->|(? & _ & ->)]; apply P).
      rewrite Top, E in Mean; unfold C in Mean; rewrite fixed_len in Mean.
      apply Z.min_le_iff; right; transitivity (value m (level C to)).
      + apply (between_minimises m C t); [now left|easy|apply raise_between|now apply level_in_box|].
        unfold last_end; rewrite <- free_formula, fill_at_sum, level_at_lift, sum_level by (easy || lia); lia.
      + rewrite level_at_lift; apply (away_from_mean m to); auto using in_box_outside; rewrite level_len, sum_level; lia.
  Qed.

  (** * Gini *)

  Variables (scale credit : Z).
  Hypothesis positive : 0 < scale.
  Notation charge := (charge scale credit).
  Notation charge_found := (charge_found scale credit).

  (** What [View::first_with_rate] returns: the lowest level that has this rate, or else an end of the span. *)
  Definition first_with_rate (r k : Z) : Prop := lo <= k <= hi /\ forall t, lo <= t < hi -> (k <= t <-> r <= rate B t).

  (** The lift takes one off the rate from the variable's lower bound on. *)
  Theorem lifted_rate r first second t : first_with_rate r first -> first_with_rate (r + 1) second -> lo <= t < to ->
    (if first <? from then first else second) <= t <-> r <= rate C t.
  Proof.
    intros [? F] [_ S] T; pose proof lift_in_span; pose proof (F first); specialize (F t); specialize (S t).
    destruct (lifted_counts B i from to t L) as (E1 & _ & E2 & _); [lia|]; unfold C, rate at 1; rewrite E1, E2.
    pose proof L as (_ & I & E & _); pose proof (rate_passes B _ first t (nth_In B (0, 0) I)) as P; rewrite E in P.
    unfold rate in *; clear E1 E2; destruct (Z.ltb_spec first from), (Z.leb_spec from t); cbn [Z.b2z]; lia.
  Qed.

  (** The levels below [to] are steered by the rate alone, and [way] adds the sum's bounds. *)
  Variables (a b : Z) (way : Z -> Z).
  Definition steers : Prop := forall t, lo <= t < to -> let start := level_sum C t in let stop := level_sum C (t + 1) in
    (way t < 0 <-> b < start \/ (lo < t /\ credit <= scale * rate C (t - 1) /\ a < start)) /\
    (0 < way t <-> ~ way t < 0 /\ (stop < a \/ (scale * rate C t < credit /\ stop < b))).

  (** Where a search of those levels ends. *)
  Definition comes_to_rest (t : Z) : Prop := lo <= t < to /\
    (0 < way t -> t = to - 1 \/ way (t + 1) < 0) /\ (way t < 0 -> t = lo \/ 0 < way (t - 1)).

  (** As [lifted_search_about_mean], for the charge. *)
  Theorem lifted_search t x y : steers -> comes_to_rest t ->
    in_box B x -> a <= sum x <= level_sum B to -> in_box C y -> a <= sum y <= b ->
    level_sum C t <= b /\ a <= level_sum C (t + 1) /\ charge_found C a b t <= Z.max (charge x) (charge y).
  Proof.
    intros W (T & Up & Down) X Sx Y Sy; pose proof (in_box_nonempty _ _ Y) as N; pose proof lift_in_span as Span.
    assert (Bottom : t = lo -> level_sum C t <= sum y).
    { intros ->; rewrite (level_sum_bottom lo hi); [now apply in_box_sum|apply fixed_in_span]. }
    pose proof level_at_lift as Top.
    assert (Last : t = to - 1 -> level_sum C (t + 1) = level_sum B to)
      by (intros ->; now rewrite Z.sub_add, <- !sum_level, Top).
    assert (Rates : forall u, scale * rate C u <= scale * rate C (u + 1))
      by (intros; apply Z.mul_le_mono_pos_l, rate_le; lia).
    pose proof (Rates (t - 1)) as R1; pose proof (Rates t) as R2; pose proof (level_sum_le C t (t + 1)).
    pose proof (W t T) as Here; pose proof (W (t - 1)) as Before; pose proof (W (t + 1)) as After; cbv zeta in *.
    rewrite Z.sub_add in *; rewrite Z.add_simpl_r in After.
    assert (level_sum C t <= b /\ (sum y < level_sum C t -> scale * rate C (t - 1) <= credit)) as [? Left]
      by (clear After Up Last; lia).
    assert (a <= level_sum C (t + 1) /\ (level_sum C (t + 1) < sum y -> t = to - 1 \/ credit <= scale * rate C (t + 1)))
      as [? Right] by (clear Before Down Left Bottom; lia).
    clear Here Before After Up Down Bottom; repeat split; try easy; apply Z.max_le_iff.
    assert ((level_sum C (t + 1) < sum y -> credit <= scale * rate C (t + 1)) \/
      (t + 1 = to /\ level_sum C (t + 1) < sum y /\ scale * rate C (t + 1) < credit)) as [|(E & ? & R)] by lia.
    { right; now apply charge_found_least. }
    left; rewrite (found_at_level _ credit positive C a b t (t + 1)), E, Top by (easy || lia).
    apply (charge_uphill _ _ positive B to); [easy|lia|left].
    enough (scale * rate B to <= scale * rate C to) by (rewrite E in R; lia); apply Z.mul_le_mono_pos_l; [easy|].
    pose proof L as (_ & I & _); unfold C; rewrite !rate_terms, sum_of_fixed by easy; cbn [fst snd].
    rewrite Z.leb_refl, Z.ltb_irrefl; sides (nth i B (0, 0)) to; lia.
  Qed.

  Corollary search_decides t x : steers -> comes_to_rest t ->
    in_box B x -> a <= sum x <= level_sum B to -> charge x < 0 -> a <= b -> sum_of fst C <= b ->
    charge_found C a b t < 0 <-> exists y, in_box C y /\ a <= sum y <= b /\ charge y < 0.
  Proof.
    intros W R X Sx ? ? ?; assert (N : nonempty C) by apply fixed_nonempty, L.
    split; [|intros (y & Y & Sy & ?); destruct (lifted_search t x y W R X Sx Y Sy) as (_ & _ & ?); lia].
    pose proof (in_box_sum _ _ (level_in_box C to N)) as Reach; rewrite level_at_lift, sum_level in Reach.
    destruct (lifted_search t x (fill C (Z.max a (sum_of fst C)))) as (? & ? & _); auto using fill_in_box.
    { rewrite fill_sum; easy || lia. }
    pose proof (level_sum_le C t (t + 1)); unfold charge_found, first_end, last_end; rewrite <- free_formula by easy.
    apply Z.min_case; intros Fits; eexists; (split; [|split; [|exact Fits]]);
      (eapply between_in_box, raise_between; easy) || (rewrite fill_at_sum; lia).
  Qed.
End Lift.

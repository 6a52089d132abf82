(** For a given cost, Gini's constraint is linear: the *charge* must be negative. Where it is least. *)
From Equipoise Require Export Lifted Search.

Definition charge (scale credit : Z) (x : list Z) : Z := scale * differences x - credit * sum x.

Theorem gini_by_charge scale too_much x : 0 < sum x ->
  value (Gini scale) x < too_much <-> charge scale (too_much * len x) x < 0.
Proof.
  intros S; assert (0 < len x) by (destruct x; step; [|pose proof (len_nonneg x)]; lia).
  pose proof (quotient_at_most (scale * differences x) (len x * sum x) (too_much - 1)); unfold charge; cbn [value]; lia.
Qed.

Lemma charge_mirrored scale credit sign x : sign = 1 \/ sign = -1 ->
  charge scale (sign * credit) (map (Z.mul sign) x) = charge scale credit x.
Proof.
  intros Sign; unfold charge, sum; rewrite sum_of_map, sum_of_scale; f_equal; [f_equal|destruct Sign as [->| ->]; ring].
  induction x as [|v x IH]; step; [easy|]; rewrite IH, sum_of_map; f_equal.
  apply sum_of_ext; destruct Sign as [->| ->]; lia.
Qed.

(** What the differences gain for each unit of a whole step. *)
Definition rate (B : box) (t : Z) : Z := below B t - above B t.

Lemma rate_terms B t : rate B t = sum_of (fun b => (if snd b <=? t then 1 else 0) - (if t <? fst b then 1 else 0)) B.
Proof. now rewrite sum_of_sub. Qed.

Lemma rate_le B s t : s <= t -> rate B s <= rate B t.
Proof. intros; rewrite !rate_terms; apply sum_of_le; intros b _; sides b s; sides b t; lia. Qed.

Lemma rate_passes B b s t : In b B -> s < fst b <= t -> rate B s < rate B t.
Proof.
  intros I H; rewrite !rate_terms; eapply Z.lt_le_trans, (sum_of_slack _ _ B b I); cycle 1.
  - instantiate (1 := fun b => (if snd b <=? s then 1 else 0) - (if s <? fst b then 1 else 0)).
    intros c _; cbv beta; sides c s; sides c t; lia.
  - cbv beta; sides b s; sides b t; lia.
Qed.

Theorem charge_of_step scale credit B t : nonempty B ->
  charge scale credit (level B (t + 1)) = charge scale credit (level B t) + free B t * (scale * rate B t - credit).
Proof.
  intros N; pose proof (gini_pull_constant B t N) as E; cbv zeta in E; fold (rate B t) in E.
  unfold charge; rewrite !sum_level; rewrite free_formula in * by easy.
  replace (differences (level B (t + 1))) with (differences (level B t) + rate B t * free B t); lia.
Qed.

Section Least.
  Variables (scale credit : Z).
  Hypothesis positive : 0 < scale.
  Notation charge := (charge scale credit).

  (** Nothing on the uphill side of either end of a step has a lower charge. *)
  Lemma charge_uphill B t u y : in_box B y -> t <= u <= t + 1 ->
    (scale * rate B t <= credit /\ sum y <= level_sum B u) \/ (credit <= scale * rate B t /\ level_sum B u <= sum y) ->
    charge (level B u) <= charge y.
  Proof.
    intros Y U Side; assert (Line : differences (level B u) + rate B t * (sum y - sum (level B u)) <= differences y).
    { rewrite rate_terms; apply (differences_line_by _ _ u); clear Side.
      induction Y as [|b v]; constructor; auto; unfold clamp; sides b t; lia. }
    assert (0 <= (scale * rate B t - credit) * (sum y - level_sum B u))
      by (destruct Side; [apply Z.mul_nonpos_nonpos|apply Z.mul_nonneg_nonneg]; lia).
    apply (Z.mul_le_mono_pos_l _ _ _ positive) in Line; unfold Charge.charge; rewrite sum_level in *; lia.
  Qed.

  (** The lesser charge of the two ends of a step, for the sums from [a] to [b]. *)
  Definition charge_found (B : box) (a b t : Z) : Z := Z.min (charge (first_end B a t)) (charge (last_end B b t)).

  Lemma found_on_step B a b t y : in_box B y -> a <= sum y <= b -> level_sum B t <= sum y <= level_sum B (t + 1) ->
    charge_found B a b t <= charge y.
  Proof.
    intros Y ? S; pose proof (in_box_nonempty _ _ Y) as N.
    pose proof (proj2 (fill_least differences B t _ transfer_differences N S) y Y eq_refl) as Min.
    apply (Z.mul_le_mono_pos_l _ _ _ positive) in Min.
    unfold charge_found, first_end, last_end, Charge.charge; rewrite <- free_formula by easy.
    set (s1 := Z.max _ a); set (s2 := Z.min _ b).
    rewrite (differences_of_fill B t (fill_at _ _ _)) in Min by apply raise_between.
    rewrite !(differences_of_fill B t (fill_at _ _ _)) by apply raise_between; rewrite !fill_at_sum in * by lia.
    apply Z.min_le_iff.
    destruct (parabola (scale * (lead t (level B t) + 2 * level_sum B t) - credit) scale s1 (sum y) s2); [lia..|left|right];
      clearbody s1 s2; lia.
  Qed.

  Lemma found_at_level B a b t u : nonempty B -> t <= u <= t + 1 -> a <= level_sum B u <= b ->
    charge_found B a b t <= charge (level B u).
  Proof.
    intros N U ?; apply found_on_step; rewrite ?sum_level; auto using level_in_box; split; apply level_sum_le; lia.
  Qed.

  (** A step holds the least charge if the charge falls before it and rises after it. *)
  Theorem charge_found_least B a b t y : in_box B y -> a <= sum y <= b -> level_sum B t <= b -> a <= level_sum B (t + 1) ->
    (sum y < level_sum B t -> scale * rate B (t - 1) <= credit) ->
    (level_sum B (t + 1) < sum y -> credit <= scale * rate B (t + 1)) -> charge_found B a b t <= charge y.
  Proof.
    intros Y ? ? ? ? ?; pose proof (in_box_nonempty _ _ Y) as N.
    destruct (Z_lt_le_dec (sum y) (level_sum B t)); [|destruct (Z_lt_le_dec (level_sum B (t + 1)) (sum y))].
    - rewrite (found_at_level B a b t t); [apply (charge_uphill B (t - 1))|..]; easy || lia.
    - rewrite (found_at_level B a b t (t + 1)); [apply (charge_uphill B (t + 1))|..]; easy || lia.
    - now apply found_on_step.
  Qed.

  (** * With a variable lifted *)

  Variables (B : box) (i : nat) (from to lo hi : Z).
  Hypotheses (L : liftable B i from to) (span : encloses lo hi B).
  Let C := fixed B i to.

  (** What [View::first_with_rate] returns: the lowest level that has this rate, or else an end of the span. *)
  Definition first_with_rate (r k : Z) : Prop := lo <= k <= hi /\ forall t, lo <= t < hi -> (k <= t <-> r <= rate B t).

  Lemma lift_in_span : lo <= from <= to /\ to <= hi.
  Proof.
    pose proof L as (_ & I & <- & ?); pose proof (proj1 (Forall_forall _ _) span _ (nth_In B (0, 0) I)); cbv beta in *; lia.
  Qed.

  Lemma level_at_lift : level C to = level B to.
  Proof.
    assert (E : nth i (level B to) 0 = to) by (pose proof lift_in_span; rewrite (lifted_was B i from to); easy || lia).
    unfold C; rewrite level_fixed; revert E; generalize (level B to) i; clear.
    induction l; intros [|i] E; cbn in *; f_equal; auto.
  Qed.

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

  (** The search finds the least charge, or else one no higher than that of [x], which has no lift and
      is on a lower step. So if [x] is a solution, the ends of the step tell whether the lift has one. *)
  Theorem lifted_search t x y : steers -> comes_to_rest t ->
    in_box B x -> a <= sum x <= level_sum B to -> in_box C y -> a <= sum y <= b ->
    level_sum C t <= b /\ a <= level_sum C (t + 1) /\ charge_found C a b t <= Z.max (charge x) (charge y).
  Proof.
    intros W (T & Up & Down) X Sx Y Sy; pose proof (in_box_nonempty _ _ Y) as N; pose proof lift_in_span as Span.
    assert (Bottom : t = lo -> level_sum C t <= sum y).
    { intros ->; rewrite (level_sum_bottom lo hi); [now apply in_box_sum|apply fixed_Forall; cbn; easy || lia]. }
    pose proof level_at_lift as Top.
    assert (Last : t = to - 1 -> level_sum C (t + 1) = level_sum B to) by (intros ->; now rewrite Z.sub_add, <- !sum_level, Top).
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
    left; rewrite (found_at_level C a b t (t + 1)), E, Top by (easy || lia); apply (charge_uphill B to); [easy|lia|left].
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
End Least.

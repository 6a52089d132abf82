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
    destruct (parabola (scale * (lead t (level B t) + 2 * level_sum B t) - credit) scale s1 (sum y) s2);
      [lia..|left|right]; clearbody s1 s2; lia.
  Qed.

  Lemma found_at_level B a b t u : nonempty B -> t <= u <= t + 1 -> a <= level_sum B u <= b ->
    charge_found B a b t <= charge (level B u).
  Proof.
    intros N U ?; apply found_on_step; rewrite ?sum_level; auto using level_in_box; split; apply level_sum_le; lia.
  Qed.

  (** A step holds the least charge if the charge falls before it and rises after it. *)
  Theorem charge_found_least B a b t y : in_box B y -> a <= sum y <= b ->
    level_sum B t <= b -> a <= level_sum B (t + 1) ->
    (sum y < level_sum B t -> scale * rate B (t - 1) <= credit) ->
    (level_sum B (t + 1) < sum y -> credit <= scale * rate B (t + 1)) -> charge_found B a b t <= charge y.
  Proof.
    intros Y ? ? ? ? ?; pose proof (in_box_nonempty _ _ Y) as N.
    destruct (Z_lt_le_dec (sum y) (level_sum B t)); [|destruct (Z_lt_le_dec (level_sum B (t + 1)) (sum y))].
    - rewrite (found_at_level B a b t t); [apply (charge_uphill B (t - 1))|..]; easy || lia.
    - rewrite (found_at_level B a b t (t + 1)); [apply (charge_uphill B (t + 1))|..]; easy || lia.
    - now apply found_on_step.
  Qed.
End Least.

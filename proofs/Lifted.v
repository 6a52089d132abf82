(** A box with one variable lifted above the level: what the level gains, and what one unit more costs. *)
From Equipoise Require Export Formulas.

(** The box in which variable [i] is fixed to [to]. *)
Definition fixed (B : box) (i : nat) (to : Z) : box := set B i (to, to).

(** Variable [i] has the lower bound [from], and can take the value [to]. *)
Definition liftable (B : box) (i : nat) (from to : Z) : Prop :=
  nonempty B /\ (i < length B)%nat /\ fst (nth i B (0, 0)) = from /\ from <= to <= snd (nth i B (0, 0)).

Lemma fixed_len B i to : len (fixed B i to) = len B.
Proof. apply set_len. Qed.
Lemma fixed_Forall P B i to : Forall P B -> P (to, to) -> Forall P (fixed B i to).
Proof. rewrite !Forall_forall; intros H ? b [->|]%set_in; auto. Qed.
Lemma fixed_nonempty B i to : nonempty B -> nonempty (fixed B i to).
Proof. intros; now apply fixed_Forall. Qed.

Lemma sum_of_fixed f B i to : (i < length B)%nat ->
  sum_of f (fixed B i to) = sum_of f B - f (nth i B (0, 0)) + f (to, to).
Proof. unfold fixed; revert i; induction B; intros [|i] H; cbn in *; rewrite ?IHB; lia. Qed.

Lemma level_fixed B i to t : level (fixed B i to) t = set (level B t) i to.
Proof.
  unfold fixed, level; revert i; induction B; intros [|i]; cbn; f_equal; auto; unfold clamp; cbn; lia.
Qed.

Lemma level_sum_fixed B i to t : (i < length B)%nat -> level_sum (fixed B i (to + 1)) t = level_sum (fixed B i to) t + 1.
Proof. intros; unfold level_sum; rewrite !sum_of_fixed by easy; unfold clamp; cbn; lia. Qed.

(** * What the level gains *)

Theorem lifted_counts B i from to t : liftable B i from to -> t < to -> let C := fixed B i to in
  below C t = below B t /\ down C t = down B t /\
  above C t = above B t + Z.b2z (from <=? t) /\ up C t = up B t + (to - Z.max from t).
Proof.
  intros (_ & I & <- & H) T; unfold below, down, above, up, count; rewrite !sum_of_fixed by easy; cbn [fst snd].
  set (b := nth i B _) in *; sides b t.
  all: destruct (Z.leb_spec to t), (Z.ltb_spec t to), (Z.leb_spec (fst b) t); cbn [Z.b2z]; lia.
Qed.

Lemma lifted_was B i from to t : liftable B i from to -> t <= to -> nth i (level B t) 0 = Z.max from t.
Proof. intros (_ & I & <- & H) T; rewrite level_nth by easy; unfold clamp; lia. Qed.

Theorem lifted_squares B i from to t : liftable B i from to -> t < to ->
  squares_about_level (fixed B i to) t
  = squares_about_level B t + (to - t) * (to - t) - (Z.max from t - t) * (Z.max from t - t).
Proof.
  intros L T; unfold squares_about_level.
  rewrite level_fixed, sum_of_set, (lifted_was B i from to) by (rewrite ?level_length; apply L || lia); ring.
Qed.

Lemma distances_from_above B t v : t <= v ->
  sum_of (fun w => Z.abs (v - w)) (level B t) = len B * v - level_sum B t + 2 * up B v.
Proof.
  intros H; unfold level, level_sum, up; induction B as [|b B IH]; step; [lia|rewrite IH; unfold clamp; lia].
Qed.

Theorem lifted_differences B i from to t : liftable B i from to -> t < to ->
  differences (level (fixed B i to) t)
  = differences (level B t) + (len B - 1) * (to - Z.max from t) + 2 * (up B to - up B (Z.max from t)).
Proof.
  intros L T; rewrite level_fixed, differences_set, (lifted_was B i from to) by (rewrite ?level_length; apply L || lia).
  destruct L as (_ & _ & _ & ? & _); rewrite !distances_from_above; lia.
Qed.

Theorem differences_of_unit x i : (i < length x)%nat -> let v := nth i x 0 in
  differences (set x i (v + 1)) = differences x + (len x - 1 - 2 * count (fun w => v <? w) x).
Proof.
  intros I v; rewrite differences_set, distance_sum_step by easy; fold v.
  enough (lead v x = len x - 2 * count (fun w => v <? w) x) by lia.
  clearbody v; clear; unfold lead, count; induction x as [|w]; step; [|destruct (Z.leb_spec w v), (Z.ltb_spec v w)]; lia.
Qed.

(** * Fills have the least squares and differences, for values of any sign *)

Definition evened (f : list Z -> Z) : Prop := forall x i j,
  (i < length x)%nat -> (j < length x)%nat -> nth j x 0 < nth i x 0 -> f (transfer x i j) <= f x.

(** [v] is the least [f] in the box at the sum [s]. *)
Definition least_at (f : list Z -> Z) (B : box) (s v : Z) : Prop :=
  (exists y, in_box B y /\ sum y = s /\ f y = v) /\ forall y, in_box B y -> sum y = s -> v <= f y.

Lemma fill_least f B t s : evened f -> nonempty B -> level_sum B t <= s <= level_sum B (t + 1) ->
  least_at f B s (f (fill_at B t s)).
Proof.
  intros F N E%fill_at_sum; assert (H : between B t (fill_at B t s)) by apply raise_between.
  split; [eauto using between_in_box|intros; apply (between_least f B t); auto; lia].
Qed.

Lemma fills_agree f B t u z : evened f -> nonempty B -> between B t z ->
  level_sum B u <= sum z <= level_sum B (u + 1) -> f z = f (fill_at B u (sum z)).
Proof.
  intros F N H E%fill_at_sum; assert (between B u (fill_at B u (sum z))) by apply raise_between.
  apply Z.le_antisymm; eapply between_least; eauto using between_in_box.
Qed.

(** * One unit more, at the same sum *)

(** The last unit of the fill of [s] is on the step of [u], so a variable can fall from [u] + 1. *)
Definition falls_to (B : box) (s u : Z) : Prop := level_sum B u < s <= level_sum B (u + 1).

Lemma some_fall B i to t y : nonempty B -> (i < length B)%nat -> in_box (fixed B i (to + 1)) y ->
  let C := fixed B i to in level_sum C t <= sum y <= level_sum C (t + 1) ->
  exists u, falls_to C (sum y) u /\ (u = t \/ u < t /\ sum y = level_sum C t).
Proof.
  intros N I Y C S; unfold falls_to; destruct (Z.eq_dec (sum y) (level_sum C t)) as [E|]; [|exists t; lia].
  destruct (level_for_spec _ _ (fixed_nonempty B i (to + 1) N) (in_box_sum _ _ Y)) as [Lo _].
  rewrite level_sum_fixed in Lo by easy; fold C in Lo; set (lo := level_for _ _) in Lo.
  pose proof (level_sum_le C t lo).
  destruct (bisect_spec (fun u => level_sum C u <? sum y) lo t) as (? & L & R); [lia|].
  set (u := bisect _ _ _) in *; exists u; split; [split; [destruct L as [->|]|destruct R as [->|]]|]; lia.
Qed.

Lemma near_fall B t z : nonempty B -> between B t z -> level_sum B t < sum z \/ 0 < free B (t - 1) ->
  exists u, falls_to B (sum z) u /\ (u = t /\ level_sum B t < sum z \/ u = t - 1 /\ sum z = level_sum B t).
Proof.
  intros N S%between_sums H; pose proof (free_formula B (t - 1) N); unfold falls_to.
  destruct (Z.eq_dec (sum z) (level_sum B t)); [exists (t - 1)|exists t]; rewrite Z.sub_add in *; lia.
Qed.

Section Rise.
  Variables (B : box) (i : nat) (from to t u : Z) (z : list Z).
  Let C := fixed B i to.
  Let D := fixed B i (to + 1).
  Hypotheses (L : liftable B i from to) (T : u <= t < to) (Hz : between C t z) (F : falls_to C (sum z) u).
  Let N : nonempty B := proj1 L.
  Let I : (i < length B)%nat := proj1 (proj2 L).

  (** Both fills are on the step of [u], and the second has one variable less raised. *)
  Lemma rise_by_fills f rise : evened f ->
    (forall x y, between C u x -> between D u y -> sum x = sum z -> sum y = sum z -> f y = f x + rise) ->
    least_at f D (sum z) (f z + rise).
  Proof.
    intros Hf H; unfold falls_to in F.
    assert (level_sum D u <= sum z <= level_sum D (u + 1)) by (unfold D; rewrite !level_sum_fixed by easy; fold C; lia).
    rewrite (fills_agree f C t u), <- (H _ (fill_at D u (sum z))); try apply raise_between;
      try apply fill_at_sum; try apply fill_least; try apply fixed_nonempty; easy || lia.
  Qed.

  Theorem squares_rise : least_at squares D (sum z) (squares z + 2 * len B * (to - u)).
  Proof.
    apply rise_by_fills; [exact transfer_squares|]; intros x y X Y Ex Ey.
    rewrite (squares_of_fill _ _ _ X), (squares_of_fill _ _ _ Y), Ex, Ey; unfold C, D.
    rewrite level_sum_fixed, !fixed_len, !level_fixed, !sum_of_set by (rewrite ?level_length; easy); ring.
  Qed.

  Theorem differences_rise : let lower := below C u + (level_sum C (u + 1) - sum z) in
    least_at differences D (sum z) (differences z + (2 * (len B - 1) - 2 * above B to - 2 * lower)).
  Proof.
    apply rise_by_fills; [exact transfer_differences|]; intros x y X Y Ex Ey.
    rewrite (gini_fill_formula _ _ _ X), (gini_fill_formula _ _ _ Y), Ex, Ey, free_formula by now apply fixed_nonempty.
    unfold free, C, D; rewrite level_sum_fixed, !fixed_len by easy.
    assert (above (fixed B i (to + 1)) u = above (fixed B i to) u) as ->.
    { unfold above, count; rewrite !sum_of_fixed by easy; cbn [fst].
      destruct (Z.ltb_spec u to), (Z.ltb_spec u (to + 1)); lia. }
    assert (up B (to + 1) = up B to - above B to).
    { unfold up, above, count; rewrite <- sum_of_sub; apply sum_of_ext; intros b _.
      destruct (Z.ltb_spec to (fst b)); lia. }
    rewrite !level_fixed, !differences_set, (lifted_was B i from to), !distances_from_above
      by (rewrite ?level_length; easy || lia).
    pose proof L as (_ & _ & _ & ? & _); rewrite !Z.abs_eq; lia.
  Qed.
End Rise.

Lemma below_le B s t : s <= t -> below B s <= below B t.
Proof. intros; apply sum_of_le; intros b _; destruct (Z.leb_spec (snd b) s), (Z.leb_spec (snd b) t); lia. Qed.

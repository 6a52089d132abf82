(** With a variable sum, the minimum is at a level or at the fill of a bound of the sum:
    between two levels a measure is quasi-concave in the sum. *)
From Equipoise Require Export Fill.

(** * The measures of a fill, from those of its level *)

Lemma between_cases t b v : clamp t b <= v <= clamp (t + 1) b ->
  v = clamp t b \/ (clamp t b = t /\ v = t + 1).
Proof. unfold clamp; lia. Qed.

Lemma between_sum_of f B t x : between B t x ->
  sum_of f x = sum_of f (level B t) + (sum x - level_sum B t) * (f (t + 1) - f t).
Proof.
  unfold level, level_sum; induction 1 as [|b v B x [->|[E ->]]%between_cases]; step; rewrite ?E; lia.
Qed.

(** How many values are at most [t], less how many are above. *)
Definition lead (t : Z) : list Z -> Z := sum_of (fun v => if v <=? t then 1 else -1).

Lemma distance_sum_step t z :
  sum_of (fun v => Z.abs (t + 1 - v)) z = sum_of (fun v => Z.abs (t - v)) z + lead t z.
Proof. unfold lead; rewrite <- sum_of_add; apply sum_of_ext; intros v _; destruct (Z.leb_spec v t); lia. Qed.

Theorem differences_of_fill B t x : between B t x -> let r := sum x - level_sum B t in
  differences x = differences (level B t) + r * (lead t (level B t) - r).
Proof.
  cbv zeta; induction 1 as [|b v B x Hv%between_cases H IH]; [reflexivity|].
  cbn [differences]; rewrite IH, (between_sum_of _ B t x H).
  change (level (b :: B) t) with (clamp t b :: level B t); unfold level_sum, lead; step.
  destruct Hv as [->|[-> ->]].
  - destruct (Z.leb_spec (clamp t b) t).
    + replace (Z.abs (clamp t b - (t + 1)) - Z.abs (clamp t b - t)) with 1; lia.
    + replace (Z.abs (clamp t b - (t + 1)) - Z.abs (clamp t b - t)) with (-1); lia.
  - rewrite distance_sum_step, Z.leb_refl; unfold lead.
    replace (Z.abs (t + 1 - (t + 1)) - Z.abs (t + 1 - t)) with (-1); lia.
Qed.

Theorem squares_of_fill B t x : between B t x ->
  squares x = len B * (sum_of (fun v => v * v) (level B t) + (sum x - level_sum B t) * (2 * t + 1))
              - sum x * sum x.
Proof. intros H; unfold squares; rewrite (between_sum_of _ B t x H), (Forall2_len _ _ _ H); ring. Qed.

(** The deviation of the fill of [s] above level [t]. *)
Definition deviation_at (B : box) (t s : Z) : Z :=
  sum_of (fun v => Z.abs (len B * v - s)) (level B t)
  + (s - level_sum B t) * (Z.abs (len B * (t + 1) - s) - Z.abs (len B * t - s)).

Theorem deviation_of_fill B t x : between B t x -> deviation x = deviation_at B t (sum x).
Proof. intros H; unfold deviation; now rewrite (between_sum_of _ B t x H), <- (Forall2_len _ _ _ H). Qed.

(** * Quasi-concavity *)

Lemma parabola k c s1 s s2 : 0 <= c -> s1 <= s <= s2 ->
  k * s1 - c * s1 * s1 <= k * s - c * s * s \/ k * s2 - c * s2 * s2 <= k * s - c * s * s.
Proof.
  intros Hc Hs; assert (0 <= c * (s2 - s1)) by (apply Z.mul_nonneg_nonneg; lia).
  destruct (Z_le_gt_dec (c * (s1 + s)) k); [left|right].
  - assert (0 <= (s - s1) * (k - c * (s1 + s))) by (apply Z.mul_nonneg_nonneg; lia); lia.
  - assert (0 <= (s2 - s) * (c * (s2 + s) - k)) by (apply Z.mul_nonneg_nonneg; lia); lia.
Qed.

(** It rises while the mean is below the level, is a parabola while the mean is between
    the two levels, and then falls. *)
Lemma deviation_quasiconcave B t s1 s s2 : s1 <= s <= s2 ->
  deviation_at B t s1 <= deviation_at B t s \/ deviation_at B t s2 <= deviation_at B t s.
Proof.
  pose proof (len_nonneg B) as N; set (n := len B) in *; set (z := level B t).
  set (A := fun s => sum_of (fun v => Z.abs (n * v - s)) z).
  assert (Lipschitz : forall a b, A a <= A b + n * Z.abs (a - b)).
  { intros a b; unfold A, n; rewrite <- (level_len B t), <- sum_of_const, <- sum_of_add.
    apply sum_of_le; lia. }
  assert (D : forall s, deviation_at B t s
    = A s + (s - level_sum B t) * (Z.abs (n * (t + 1) - s) - Z.abs (n * t - s))) by reflexivity.
  assert (Rises : forall a b, a <= b <= n * t -> deviation_at B t a <= deviation_at B t b).
  { intros a b H; specialize (Lipschitz a b); rewrite Z.abs_neq in Lipschitz by lia.
    rewrite !D, !Z.abs_eq; lia. }
  assert (Falls : forall a b, n * (t + 1) <= a <= b -> deviation_at B t b <= deviation_at B t a).
  { intros a b H; specialize (Lipschitz b a); rewrite Z.abs_eq in Lipschitz by lia.
    rewrite !D, !Z.abs_neq; lia. }
  assert (Middle : forall a, n * t <= a <= n * (t + 1) -> deviation_at B t a
    = A (n * t) + (a - n * t) * lead t z + (a - level_sum B t) * (n * (2 * t + 1) - 2 * a)).
  { intros a H; rewrite D; f_equal; [|f_equal; lia].
    unfold A, lead; rewrite <- sum_of_scale, <- sum_of_add; apply sum_of_ext; intros v _.
    destruct (Z.leb_spec v t).
    - assert (n * v <= n * t) by (apply Z.mul_le_mono_nonneg_l; lia); lia.
    - assert (n * (t + 1) <= n * v) by (apply Z.mul_le_mono_nonneg_l; lia); lia. }
  intros H; clear D Lipschitz.
  destruct (Z_le_gt_dec s (n * t)); [left; apply Rises; lia|].
  destruct (Z_le_gt_dec (n * (t + 1)) s); [right; apply Falls; lia|].
  set (a := Z.max s1 (n * t)); set (b := Z.min s2 (n * (t + 1))).
  destruct (parabola (lead t z + n * (2 * t + 1) + 2 * level_sum B t) 2 a s b); try lia; [left|right].
  - transitivity (deviation_at B t a); [|rewrite !Middle; lia].
    destruct (Z.max_spec s1 (n * t)) as [[? E]|[? E]]; unfold a; rewrite E; [apply Rises|]; lia.
  - transitivity (deviation_at B t b); [|rewrite !Middle; lia].
    destruct (Z.min_spec s2 (n * (t + 1))) as [[? E]|[? E]]; unfold b; rewrite E; [|apply Falls]; lia.
Qed.

Lemma quotient_le a d c : 0 <= d -> 0 <= a -> a < (c + 1) * d -> a / d <= c.
Proof.
  intros; destruct (Z.eq_dec d 0) as [->|]; [lia|].
  apply Z.lt_succ_r, Z.div_lt_upper_bound; lia.
Qed.

Theorem between_quasiconcave m B t x1 x x2 : dispersion m -> suits m B ->
  between B t x1 -> between B t x -> between B t x2 -> sum x1 <= sum x <= sum x2 ->
  value m x1 <= value m x \/ value m x2 <= value m x.
Proof.
  intros Hm S H1 H H2 Hs; pose proof (len_nonneg B) as N.
  assert (Box : forall y, between B t y -> in_box B y) by (intros y; apply between_in_box, S).
  destruct (Z.eq_dec (sum x) (sum x1)).
  { left; eapply between_minimises; eauto; now left. }
  destruct m as [|scale|scale| | | | |]; try easy; cbn [value dispersion] in *;
    rewrite <- ?(Forall2_len _ _ _ H1), <- ?(Forall2_len _ _ _ H), <- ?(Forall2_len _ _ _ H2).
  - rewrite !(deviation_of_fill B t) by easy; now apply deviation_quasiconcave.
  - destruct (parabola (len B * (2 * t + 1)) 1 _ _ _ Z.le_0_1 Hs); [left|right];
      apply scaled_le; auto using Z.mul_nonneg_nonneg; rewrite !(squares_of_fill B t) by easy; lia.
  - pose proof (sum_nonneg _ (suits_admissible _ _ _ S (Box _ H1))).
    assert (0 < len B) by (destruct H, x1; try easy; step; pose proof (len_nonneg l); lia).
    set (c := scale * differences x / _).
    assert (Hc : scale * differences x < len B * sum x * Z.succ c)
      by (apply Z.mul_succ_div_gt, Z.mul_pos_pos; lia).
    pose proof (differences_nonneg x1); pose proof (differences_nonneg x2); clearbody c.
    destruct (parabola (scale * (lead t (level B t) + 2 * level_sum B t) - (c + 1) * len B) scale
                (sum x1) (sum x) (sum x2)); try lia; [left|right];
      (apply quotient_le; [apply Z.mul_nonneg_nonneg; lia..|]);
      rewrite (differences_of_fill B t) in Hc |- * by easy; lia.
Qed.

(** * Where the minimum is *)

Definition candidate (B : box) (a b : Z) (y : list Z) : Prop :=
  (exists t, y = level B t) \/ (y = fill B a /\ sum y = a) \/ (y = fill B b /\ sum y = b).

(** Every feasible assignment is matched or beaten by a feasible level, or by the fill of [a] or [b]. *)
Theorem minimum_at_level_or_fill m B a b x : dispersion m -> suits m B -> feasible m B a b x ->
  exists y, candidate B a b y /\ feasible m B a b y /\ value m y <= value m x.
Proof.
  intros Hm S (_ & Hx & Hs); pose proof (proj1 S) as N; assert (Ev : evening m) by now left.
  pose proof (level_for_spec B _ N (in_box_sum _ _ Hx)) as L; set (t := level_for B (sum x)) in *.
  assert (End : forall s, level_sum B t <= s <= level_sum B (t + 1) -> a <= s <= b ->
    (exists u, s = level_sum B u) \/ s = a \/ s = b ->
    exists y, candidate B a b y /\ feasible m B a b y /\ value m y <= value m (fill_at B t s)).
  { intros s Ls Hab Cases; pose proof (fill_at_sum B t s Ls) as E.
    assert (Box : in_box B (fill_at B t s)) by (eapply between_in_box, raise_between; easy).
    destruct Cases as [[u ->]|Cases].
    - exists (level B u); split; [left; eauto|]; unfold feasible; rewrite sum_level.
      pose proof (level_in_box B u N); split; eauto using suits_admissible, level_minimises.
    - pose proof (fill_minimises m B _ Ev S Box) as Min; pose proof (in_box_sum _ _ Box) as R.
      rewrite E in Min, R; exists (fill B s); unfold candidate, feasible; rewrite fill_sum by easy.
      pose proof (fill_in_box B s N).
      split; [destruct Cases; subst; auto|split; eauto using suits_admissible]. }
  pose proof (fill_minimises m B x Ev S Hx) as Min; unfold fill in Min; fold t in Min.
  set (s1 := Z.max a (level_sum B t)); set (s2 := Z.min b (level_sum B (t + 1))).
  destruct (between_quasiconcave m B t (fill_at B t s1) (fill_at B t (sum x)) (fill_at B t s2));
    try apply raise_between; auto; [rewrite !fill_at_sum; lia|..].
  - destruct (End s1) as (y & ? & ? & ?); try lia; [|exists y; split; [|split]; auto; lia].
    destruct (Z.eq_dec s1 a); [auto|left; exists t; lia].
  - destruct (End s2) as (y & ? & ? & ?); try lia; [|exists y; split; [|split]; auto; lia].
    destruct (Z.eq_dec s2 b); [auto|left; exists (t + 1); lia].
Qed.

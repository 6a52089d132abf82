(** Which fills to try for range and for max deviation with a variable sum: those that the [levels]
    oracle tries. *)
From Equipoise Require Export Extremes.

(** For range, as for the measures of [minimum_at_level_or_fill]. *)
Theorem range_minimum_at_level_or_fill B a b x : feasible Range B a b x ->
  exists y, candidate B a b y /\ feasible Range B a b y /\ value Range y <= value Range x.
Proof.
  intros (_ & Hx & Hs); pose proof (in_box_nonempty _ _ Hx) as N; destruct (extremes_hold B x Hx) as [Sums Reach].
  assert (Hm : by_extremes Range) by now left.
  assert (B = [] \/ B <> []) as [->|Some] by (destruct B; auto; now right).
  { exists x; split; [left; exists 0; now inversion Hx|easy]. }
  pose proof (range_nonneg x) as W; unfold range in W; set (s := Z.max a (level_sum B (least x))).
  destruct (extent_reached Range B (least x) (greatest x) s) as (z & Hz & E & Better); auto; try lia.
  change (value Range z <= value Range x) in Better; destruct (Z.eq_dec s a) as [Ea|].
  - pose proof (fill_minimises Range B z (or_intror Hm) (conj N I) Hz) as Min.
    pose proof (fill_sum B _ N (in_box_sum _ _ Hz)) as Sum; rewrite E, Ea in Min, Sum.
    exists (fill B a); unfold candidate; repeat split; auto using fill_in_box; lia.
  - pose proof (level_minimises Range B (least x) z (or_intror Hm) (conj N I) Hz ltac:(lia)).
    exists (level B (least x)); split; [left; eauto|]; repeat split; rewrite ?sum_level; auto using level_in_box; lia.
Qed.

(** With [p] the lowest upper bound and [q] the highest lower bound: the sum [middle], whose mean is
    midway between them, brought between their levels and then within [a..b]. *)
Definition midrange_sum (B : box) (p q middle a b : Z) : Z :=
  clamp (clamp middle (level_sum B (Z.min p q), level_sum B (Z.max p q))) (a, b).

Lemma clamp_nearer u v r : Z.abs (clamp u r - clamp v r) <= Z.abs (u - v).
Proof. unfold clamp; lia. Qed.

Lemma midrange_within B p q middle a b :
  Z.min b (level_sum B (Z.min p q)) <= midrange_sum B p q middle a b <= Z.max a (level_sum B (Z.max p q)).
Proof.
  unfold midrange_sum, clamp; cbn [fst snd]; generalize (level_sum_le B (Z.min p q) (Z.max p q) ltac:(lia)).
  generalize (level_sum B (Z.min p q)), (level_sum B (Z.max p q)); lia.
Qed.

Lemma near_midrange B a b middle x : B <> [] -> feasible MaxDeviation B a b x ->
  let p := least (map snd B) in let q := greatest (map fst B) in Z.abs (2 * middle - len B * (p + q)) <= 1 ->
  exists y, in_box B y /\ a <= sum y <= b /\ Z.abs (sum y - midrange_sum B p q middle a b) <= len B /\
            value MaxDeviation y <= value MaxDeviation x.
Proof.
  intros Some (_ & Hx & Hs) p q Middle; assert (Hm : by_extremes MaxDeviation) by now right.
  pose proof (in_box_nonempty _ _ Hx) as N; pose proof (in_box_sum _ _ Hx) as Reachable.
  assert (Size : 0 < len B) by (destruct B as [|c B]; [easy|]; step; pose proof (len_nonneg B); lia).
  destruct (ceiling_spec 0 B a N Some) as (Above & Enough & Lowest); [lia|].
  destruct (floor_spec 0 B b N Some) as (Below & Little & Highest); [lia|].
  revert Above Enough Lowest Below Little Highest; generalize (ceiling 0 B a), (floor 0 B b); intros hi lo; intros.
  assert (Q : forall c, In c B -> fst c <= q) by (intros; now apply greatest_ge, in_map).
  assert (P : forall c, In c B -> p <= snd c) by (intros; now apply least_le, in_map).
  assert (Hi : hi = q \/ q < hi /\ level_sum B hi < a + len B).
  { destruct (proj1 (in_map_iff _ _ _) (greatest_in (map fst B) ltac:(now destruct B))) as (c & ? & ?%Above).
    pose proof (level_sum_rate B (hi - 1) hi); destruct (Z.eq_dec hi q); [auto|].
    specialize (Lowest (hi - 1) ltac:(intros d ?%Q; lia)); lia. }
  assert (Lo : lo = p \/ lo < p /\ b - len B < level_sum B lo).
  { destruct (proj1 (in_map_iff _ _ _) (least_in (map snd B) ltac:(now destruct B))) as (c & ? & ?%Below).
    pose proof (level_sum_rate B lo (lo + 1)); destruct (Z.eq_dec lo p); [auto|].
    specialize (Highest (lo + 1) ltac:(intros d ?%P; lia)); lia. }
  assert (Best : a <= midrange_sum B p q middle a b <= b) by (unfold midrange_sum, clamp; cbn [fst snd]; lia).
  clearbody p q; clear P Q Reachable; destruct (Z_le_gt_dec lo hi) as [W|W].
  - destruct (extremes_hold B x Hx) as [Sums Reach].
    assert (hi <= greatest x) by (apply Lowest; [apply Reach|clear - Sums Hs; lia]).
    assert (least x <= lo) by (apply Highest; [apply Reach|clear - Sums Hs; lia]).
    pose proof (middle_is_best _ B a b lo hi x Hm Hx Hs ltac:(easy) ltac:(easy) Little Enough) as Better.
    pose proof (level_sum_le B lo hi W); set (s := Z.max (Z.max a _) _) in Better.
    assert (S : a <= s <= b /\ level_sum B lo <= s <= level_sum B hi) by (clear Hi Lo Middle; lia).
    destruct (extent_reached _ B lo hi s Hm) as (y & ? & E & V); auto; [easy|].
    exists y; rewrite E, V; repeat split; try easy; clear Better V Sums.
    destruct Hi as [->|Hi], Lo as [->|Lo]; [|clearbody s..|clearbody s; clear - Hi Lo S Best; lia].
    + assert (M : 2 * (len B * (p + q) / 2) <= len B * (p + q) <= 2 * (len B * (p + q) / 2) + 1)
        by (clear; Z.div_mod_to_equations; lia).
      replace s with (midrange_sum B p q (len B * (p + q) / 2) a b); unfold midrange_sum.
      * rewrite !clamp_nearer; clear - M Middle Size; lia.
      * rewrite (Z.min_l p q), (Z.max_r p q) by easy; pose proof (level_sum_le B p q W) as L.
        subst s; unfold clamp; cbn [fst snd]; clear - L Hs Little Enough; lia.
    + pose proof (level_sum_le B lo (Z.min p q) ltac:(clear - Lo W; lia)) as L.
      pose proof (midrange_within B p q middle a b) as R; clear - L R Lo S Best; lia.
    + pose proof (level_sum_le B (Z.max p q) hi ltac:(clear - Hi W; lia)) as L.
      pose proof (midrange_within B p q middle a b) as R; clear - L R Hi S Best; lia.
  - assert (Flat : forall t, hi <= t <= lo -> forall c, In c B -> t <= snd c /\ fst c <= t)
      by (intros t Ht c Hc; specialize (Above c Hc); specialize (Below c Hc); lia).
    assert (Near : level_sum B hi - len B <= midrange_sum B p q middle a b <= level_sum B lo + len B).
    { pose proof (level_sum_le B hi lo ltac:(lia)); pose proof (midrange_within B p q middle a b) as R.
      rewrite (Z.min_r p q), (Z.max_l p q) in R by (clear - Hi Lo W; lia); clear Middle.
      destruct Hi as [->|Hi], Lo as [->|Lo]; lia. }
    rewrite !level_sum_flat in Near by (apply Flat; lia); clear Best Hi Lo Middle.
    revert Near; generalize (midrange_sum B p q middle a b); intros best Near.
    assert (exists t, hi <= t <= lo /\ Z.abs (len B * t - best) <= len B) as (t & Ht & Close).
    { destruct (Z_le_gt_dec best (len B * hi)); [exists hi; lia|].
      destruct (Z_le_gt_dec (len B * lo) best); [exists lo; lia|]; exists (best / len B).
      pose proof (Z.mul_div_le best _ Size); pose proof (Z.mul_succ_div_gt best _ Size).
      split; [split; [apply Z.div_le_lower_bound|apply Z.div_le_upper_bound]|]; lia. }
    pose proof (level_sum_le B hi t); pose proof (level_sum_le B t lo); rewrite <- (level_sum_flat B t) in Close by auto.
    exists (level B t); rewrite sum_level; repeat split; auto using level_in_box, flat_level_is_best; lia.
Qed.

(** Every feasible assignment is matched or beaten by the fill of a sum within n of the midrange sum,
    whichever way the middle is rounded. *)
Theorem max_deviation_minimum_near_midrange B a b middle x : feasible MaxDeviation B a b x ->
  let p := least (map snd B) in let q := greatest (map fst B) in Z.abs (2 * middle - len B * (p + q)) <= 1 ->
  exists s, Z.abs (s - midrange_sum B p q middle a b) <= len B /\ sum (fill B s) = s /\
            feasible MaxDeviation B a b (fill B s) /\ value MaxDeviation (fill B s) <= value MaxDeviation x.
Proof.
  intros F p q Middle; assert (B = [] \/ B <> []) as [->|Some] by (destruct B; auto; now right).
  - destruct F as (_ & Hx & Hs); inversion Hx; subst x; exists 0; change (fill [] 0) with (@nil Z).
    repeat split; try easy; unfold midrange_sum, level_sum, clamp; step; lia.
  - destruct (near_midrange B a b middle x Some F Middle) as (y & Hy & Hs & Near & Better).
    pose proof (in_box_nonempty _ _ Hy) as N; pose proof (fill_sum B _ N (in_box_sum _ _ Hy)).
    pose proof (fill_minimises MaxDeviation B y (or_intror (or_intror eq_refl)) (conj N I) Hy).
    exists (sum y); repeat split; auto using fill_in_box; lia.
Qed.

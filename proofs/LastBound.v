(** From the highest bound that is not above the best level, one way leads to that level. *)
From Equipoise Require Export LevelKernel.

(** No bound of [B] is above [t] and at most [w] above it. *)
Definition no_bound (B : box) (t w : Z) : Prop := Forall (fun b => ~ t < fst b <= t + w /\ ~ t < snd b <= t + w) B.

Lemma same_counts B t w : 0 <= w -> no_bound B t w ->
  below B (t + w) = below B t /\ above B (t + w) = above B t /\
  down B (t + w) = down B t + w * below B t /\ up B (t + w) = up B t - w * above B t.
Proof.
  intros W; unfold below, above, down, up, count; induction 1 as [|b B Hb _ IH]; step; [lia|].
  destruct IH as (-> & -> & -> & ->); sides b t; sides b (t + w); lia.
Qed.

Theorem moved_exact B t w : 0 <= w -> no_bound B t w -> Level'moved (level_at B t) w = level_at B (t + w).
Proof. intros W H; unfold level_at at 2; now destruct (same_counts B t w W H) as (-> & -> & -> & ->). Qed.

Theorem added_squares_exact B t w : nonempty B -> 0 <= w -> no_bound B t w ->
  squares_about_level B t + Level'added_squares (level_at B t) w = squares_about_level B (t + w).
Proof.
  intros N W; unfold Level'added_squares, arith'wide; cbn.
  unfold squares_about_level, level, below, above, down, up, count; rewrite !sum_of_map.
  induction 1 as [|b B Hb _ IH]; step; [lia|]; inversion_clear N as [|? ? ? NB]; rewrite <- (IH NB); clear IH.
  replace (clamp t b) with (t + Z.max 0 (fst b - t) - Z.max 0 (t - snd b)) by (unfold clamp; lia).
  replace (clamp (t + w) b) with (t + w + Z.max 0 (fst b - t - w) - Z.max 0 (t + w - snd b)) by (unfold clamp; lia).
  sides b t; repeat first [rewrite Z.max_l by lia|rewrite Z.max_r by lia]; lia.
Qed.

Theorem moved_safe B t w : stretched B -> - far <= t -> 0 <= w -> t + w < far -> no_bound B t w ->
  Level'moved'safe (level_at B t) w = true /\ Level'added_squares'safe (level_at B t) w = true.
Proof.
  intros S ? W ? H; pose proof (level_within B t S); pose proof (level_within B (t + w) S).
  pose proof (same_counts B t w W H); assert (0 <= w * below B t /\ 0 <= w * above B t) by (split; apply Z.mul_nonneg_nonneg; lia).
  product w (2 * (down B t - up B t) + w * (below B t + above B t)) (2 * far) 9223372036854775807.
  unfold Level'moved'safe, Level'added_squares'safe, arith'wide'safe; cbn; split; obligations; lia.
Qed.

(** * The last bound *)

(** Level [t] is not above the best one for the sums from [a] to [b]. *)
Definition not_above (B : box) (a b t : Z) : Prop :=
  level_sum B t <= a \/ (level_sum B t <= b /\ len B * t <= level_sum B t).
(** No bound above [t] is such a level. *)
Definition none_higher (B : box) (a b t : Z) : Prop :=
  Forall (fun d => (t < fst d -> ~ not_above B a b (fst d)) /\ (t < snd d -> ~ not_above B a b (snd d))) B.

(** The same of level [t + w], if the variables that are free at [t] stayed so. *)
Definition not_above_if_free (B : box) (a b t w : Z) : Prop := let s := level_sum B t + w * free B t in
  s <= a \/ (s <= b /\ len B * (t + w) <= s).

Lemma sum_moved B t w : nonempty B -> 0 <= w -> no_bound B t w -> level_sum B (t + w) = level_sum B t + w * free B t.
Proof. intros N W H; pose proof (same_counts B t w W H); rewrite !level_sum_formula by easy; unfold free; lia. Qed.

Lemma stays_free B a b t w : nonempty B -> none_higher B a b t -> 0 <= w -> not_above_if_free B a b t w -> no_bound B t w.
Proof.
  intros N Last W; pose proof (counts_within B t N); pattern w; revert w W; apply natlike_ind.
  { intros _; apply Forall_forall; lia. }
  unfold not_above_if_free, Z.succ; intros w W IH Next; assert (H' : no_bound B t w) by (apply IH; lia).
  assert (Passes : not_above B a b (t + w + 1)).
  { pose proof (same_counts B t w W H'); unfold not_above; rewrite free_formula, sum_moved by easy; unfold free in *; lia. }
  unfold no_bound, none_higher in *; rewrite Forall_forall in *; intros d D; specialize (H' d D); destruct (Last d D) as [Lo Hi].
  assert (fst d <> t + w + 1) by (intros E; rewrite E in Lo; apply Lo; [lia|easy]).
  assert (snd d <> t + w + 1) by (intros E; rewrite E in Hi; apply Hi; [lia|easy]); lia.
Qed.

(** Below the least sum, some variable is free at the last bound. *)
Lemma some_free B a b t : nonempty B -> none_higher B a b t -> a <= sum_of snd B -> level_sum B t < a -> 0 < free B t.
Proof.
  intros N Last Reach Low; pose proof (counts_within B t N); apply Z.nle_gt; intros ?; assert (F : free B t = 0) by lia.
  enough (sum_of snd B = level_sum B t) by lia; apply sum_of_ext; intros d D.
  pose proof (proj1 (Forall_forall _ _) N d D) as Hd; cbv beta in Hd.
  assert (Clear : no_bound B t (Z.max 0 (snd d - t))).
  { apply (stays_free B a b); auto; [lia|]; unfold not_above_if_free; rewrite F; lia. }
  apply (proj1 (Forall_forall _ _) Clear) in D; unfold clamp; lia.
Qed.

(** Of [n] variables [f] are free at level [t], whose sum is [s] and whose pull is [p]. *)
Lemma way_in_numbers n f t s p a b : 0 <= f <= n -> a <= b -> (f = n -> s = n * t /\ p = 0) ->
  (f < n -> p * (n - f) <= s - n * t < (p + 1) * (n - f)) -> (s < a -> 0 < f) -> s <= a \/ (s <= b /\ n * t <= s) ->
  let allowed := Z.min (Z.max (s + p * f) a) b in
  let estimate := if allowed =? s + p * f then p else (allowed - s) / Z.max f 1 in
  let w := if (s + f <? a) || (0 <? p) && (s + f <? b) then Z.max estimate 1 else 0 in
  (a < s -> 0 <= p) /\ 0 <= w /\ (s + w * f <= a \/ (s + w * f <= b /\ n * (t + w) <= s + w * f)) /\
  a <= s + (w + 1) * f /\ (b <= s + (w + 1) * f \/ s + (w + 1) * f < n * (t + w + 1) \/ f = n).
Proof.
  intros F ? All Pull Free Passes allowed estimate w.
  assert (Scale : forall u v, u <= v -> u * f <= v * f /\ u * (n - f) <= v * (n - f))
    by (split; apply Z.mul_le_mono_nonneg_r; lia).
  split; [pose proof (Scale (p + 1) 0); lia|].
  subst w; destruct (_ || _) eqn:Higher; [|pose proof (Scale p 0); lia].
  pose proof (Scale 1 p); pose proof (Scale p 1); subst estimate; destruct (Z.eqb_spec allowed (s + p * f)).
  { rewrite Z.max_l; lia. }
  assert (P : 0 < f) by (assert (f = 0 -> p * f = 0) by (intros ->; ring); lia); rewrite (Z.max_l f) by lia.
  pose proof (Z.mul_div_le (allowed - s) f P); pose proof (Z.mul_succ_div_gt (allowed - s) f P).
  set (q := (allowed - s) / f) in *; clearbody q; assert (1 <= q) by (pose proof (Scale q 0); lia); rewrite Z.max_l by lia.
  destruct (Z.lt_ge_cases allowed (s + p * f)).
  - assert (Less : q <= p) by (pose proof (Scale p q); lia); apply Scale in Less as L; lia.
  - assert (More : p <= q) by (pose proof (Scale (q + 1) p); lia); apply Scale in More as M; lia.
Qed.

Lemma way_from_last_bound B a b t : stretched B -> - far <= t < far -> a <= b -> not_above B a b t ->
  (level_sum B t < a -> 0 < free B t) ->
  let w := Level'way (level_at B t) (Level'pull_to_mean (level_at B t)) (interval a b) in
  let stop := level_sum B t + (w + 1) * free B t in
  0 <= w /\ not_above_if_free B a b t w /\ a <= stop /\ (b <= stop \/ stop < len B * (t + w + 1) \/ free B t = len B).
Proof.
  intros S T Sums Passes Free; assert (N : nonempty B) by auto.
  unfold not_above_if_free, Level'way, Level'estimate; rewrite pull_to_mean_quotient, sum_exact, free_exact by auto; cbn.
  set (held := Z.max (below B t + _) 1); set (off := up B t - down B t); set (p := off / held).
  assert (Same : forall v, is64 v -> saturate64 v = v) by (unfold saturate64, MIN64, MAX64; lia).
  assert (is64 (p * free B t) /\ is64 (level_sum B t + p * free B t)) as [].
  { pose proof (level_within B t S T); pose proof (counts_within B t N).
    assert (- (far + max_value) <= p <= far + max_value) by (split; [apply Z.div_le_lower_bound|apply Z.div_le_upper_bound]; lia).
    product p (free B t) (far + max_value) max_variables; lia. }
  rewrite (Same (p * _)), Same, div_euclid_div by lia; clear Same.
  pose proof (counts_within B t N); pose proof (level_sum_formula B t N); pose proof (all_free B t N).
  destruct (way_in_numbers (len B) (free B t) t (level_sum B t) p a b) as [Up Way]; try easy.
  - split; [auto|]; unfold p; now replace off with 0 by lia.
  - intros ?; replace (len B - free B t) with held by (unfold free in *; lia).
    pose proof (Z.mul_div_le off held); pose proof (Z.mul_succ_div_gt off held); lia.
  - replace ((b <? level_sum B t) || _) with false by (clear Way; unfold not_above in Passes; lia); exact Way.
Qed.

Theorem one_step_from_last_bound m B a b t : about_mean m -> stretched B -> - far <= t < far ->
  a <= b -> a <= sum_of snd B -> not_above B a b t -> none_higher B a b t ->
  let w := Level'way (level_at B t) (Level'pull_to_mean (level_at B t)) (interval a b) in
  0 <= w /\ no_bound B t w /\ ~ points_down m B a b (t + w) /\ ~ points_up m B a b (t + w).
Proof.
  intros Hm S T ? ? Passes Last w; assert (N : nonempty B) by auto.
  destruct (way_from_last_bound B a b t) as (W & Within & Stop); eauto using some_free; fold w in W, Within, Stop.
  pose proof (stays_free B a b t w N Last W Within) as Clear; do 2 (split; [easy|]).
  pose proof (same_counts B t w W Clear); pose proof (sum_moved B t w N W Clear); pose proof (free_formula B (t + w) N).
  assert (free B (t + w) = free B t) by (unfold free; lia); unfold not_above_if_free in Within.
  destruct Hm as [->|(? & _ & ->)]; unfold points_up, points_down, pulls_up, pulls_down; lia.
Qed.

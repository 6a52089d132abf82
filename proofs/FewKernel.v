(** [src/kernels/few.rs] leads from the last bound to the best level in one step. *)
From Equipoise Require Export LevelKernel Rust_few.

(** No bound of [B] is above [t] and at most [w] above it. *)
Definition no_bound (B : box) (t w : Z) : Prop := Forall (fun b => ~ t < fst b <= t + w /\ ~ t < snd b <= t + w) B.

Lemma same_counts B t w : 0 <= w -> no_bound B t w ->
  below B (t + w) = below B t /\ above B (t + w) = above B t /\
  down B (t + w) = down B t + w * below B t /\ up B (t + w) = up B t - w * above B t.
Proof.
  intros W; unfold below, above, down, up, count; induction 1 as [|b B Hb _ IH]; step; [lia|].
  destruct IH as (-> & -> & -> & ->); sides b t; sides b (t + w); lia.
Qed.

Theorem moved_exact B t w : 0 <= w -> no_bound B t w -> few'moved (level_at B t) w = level_at B (t + w).
Proof. intros W H; unfold level_at at 2; now destruct (same_counts B t w W H) as (-> & -> & -> & ->). Qed.

Theorem added_squares_exact B t w : nonempty B -> 0 <= w -> no_bound B t w ->
  squares_about_level B t + few'added_squares (level_at B t) w = squares_about_level B (t + w).
Proof.
  intros N W; unfold few'added_squares, arith'wide; cbn.
  unfold squares_about_level, level, below, above, down, up, count; rewrite !sum_of_map.
  induction 1 as [|b B Hb _ IH]; step; [lia|]; inversion_clear N as [|? ? ? NB]; rewrite <- (IH NB); clear IH.
  replace (clamp t b) with (t + Z.max 0 (fst b - t) - Z.max 0 (t - snd b)) by (unfold clamp; lia).
  replace (clamp (t + w) b) with (t + w + Z.max 0 (fst b - t - w) - Z.max 0 (t + w - snd b)) by (unfold clamp; lia).
  sides b t; repeat first [rewrite Z.max_l by lia|rewrite Z.max_r by lia]; lia.
Qed.

Theorem moved_safe B t w : stretched B -> - far <= t -> 0 <= w -> t + w < far -> no_bound B t w ->
  few'moved'safe (level_at B t) w = true /\ few'added_squares'safe (level_at B t) w = true.
Proof.
  intros S ? W ? H; pose proof (level_within B t S); pose proof (level_within B (t + w) S).
  pose proof (same_counts B t w W H); assert (0 <= w * below B t /\ 0 <= w * above B t) by (split; apply Z.mul_nonneg_nonneg; lia).
  product w (2 * (down B t - up B t) + w * (below B t + above B t)) (2 * far) 9223372036854775807.
  unfold few'moved'safe, few'added_squares'safe, arith'wide'safe; cbn; split; obligations; lia.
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

Lemma way_from_last_bound B a b t : nonempty B -> 1 <= len B -> a <= b -> not_above B a b t ->
  (level_sum B t < a -> 0 < free B t) ->
  let w := few'way_to_best (level_at B t) (interval a b) in let stop := level_sum B t + (w + 1) * free B t in
  0 <= w /\ not_above_if_free B a b t w /\ a <= stop /\ (b <= stop \/ stop < len B * (t + w + 1) \/ free B t = len B).
Proof.
  intros N ? ? Passes Free; pose proof (counts_within B t N) as (_ & _ & Range); pose proof (all_free B t N) as All.
  unfold not_above, not_above_if_free, few'way_to_best in *; rewrite sum_exact, free_exact by easy; cbn.
  replace (up B t - down B t) with (level_sum B t - len B * t) by (rewrite level_sum_formula by easy; lia).
  replace (below B t + above B t) with (len B - free B t) by (unfold free; lia).
  set (n := len B) in *; set (f := free B t) in *; set (s := level_sum B t) in *; clearbody n f s; clear N.
  set (h := Z.max (n - f) 1); set (g := Z.max f 1); assert (H' : 0 < h) by lia; assert (G : 0 < g) by lia.
  pose proof (fun u v => Z.mul_le_mono_pos_r u v h H') as ByHeld; pose proof (fun u v => Z.mul_le_mono_pos_r u v g G) as ByFree.
  pose proof (ByHeld (a - s) (b - s)); pose proof (ByHeld 0 (a - s)); pose proof (ByHeld 0 (b - s)); pose proof (ByFree 0 (s - n * t)).
  set (top := Z.min _ _); assert (0 <= top) by (subst top; tests; lia); assert (D : 0 < h * g) by now apply Z.mul_pos_pos.
  rewrite Z.quot_div_nonneg by easy; pose proof (Z.mul_div_le top _ D); pose proof (Z.mul_succ_div_gt top _ D).
  assert (0 <= top / (h * g)) by now apply Z.div_pos.
  set (w := top / (h * g)) in *; clearbody w.
  assert (Low : (w * h <= s - n * t \/ w * g <= a - s) /\ (0 < f -> w * g <= b - s)).
  { rewrite (ByFree (w * h)), !(ByHeld (w * g)); subst top; destruct (Z.ltb_spec 0 f); lia. }
  assert (High : ~ (w + 1) * g <= a - s /\ (~ (w + 1) * h <= s - n * t \/ 0 < f /\ ~ (w + 1) * g <= b - s)).
  { rewrite (ByFree ((w + 1) * h)), !(ByHeld ((w + 1) * g)); subst top; destruct (Z.ltb_spec 0 f); lia. }
  assert (W : 0 <= w) by easy; assert (Given : 1 <= n /\ a <= b) by easy; clear - Given Low High W Passes Free Range All; subst h g.
  destruct (Z.max_spec f 1) as [[? E]|[? E]], (Z.max_spec (n - f) 1) as [[? F]|[? F]]; rewrite E, F in *; nia.
Qed.

Theorem way_to_best_safe B t a b : limited B -> len B <= few'FEW -> - max_value <= t <= max_value ->
  - (few'FEW * max_value) <= a <= b -> b <= few'FEW * max_value -> few'way_to_best'safe (level_at B t) (interval a b) = true.
Proof.
  unfold few'FEW; intros L Few T ? ?; assert (S : stretched B) by auto; pose proof (level_within B t S ltac:(lia)).
  unfold few'way_to_best'safe; rewrite sum_safe, free_safe, sum_exact, free_exact by (auto; lia); cbn.
  set (h := Z.max (below B t + _) 1); set (g := Z.max (free B t) 1); unfold free in *.
  product (len B) t 16 max_value; product h g 16 16; assert (0 < h * g) by (apply Z.mul_pos_pos; lia).
  product (up B t - down B t) g (100 * max_value) 16.
  product (a - level_sum B t) h (100 * max_value) 16; product (b - level_sum B t) h (100 * max_value) 16.
  obligations; lia.
Qed.

Theorem one_step_from_last_bound m B a b t : about_mean m -> nonempty B -> 1 <= len B ->
  a <= b -> a <= sum_of snd B -> not_above B a b t -> none_higher B a b t ->
  let w := few'way_to_best (level_at B t) (interval a b) in
  0 <= w /\ no_bound B t w /\ ~ points_down m B a b (t + w) /\ ~ points_up m B a b (t + w).
Proof.
  intros Hm N ? ? ? Passes Last w.
  destruct (way_from_last_bound B a b t) as (W & Within & Stop); eauto using some_free; fold w in W, Within, Stop.
  pose proof (stays_free B a b t w N Last W Within) as Clear; do 2 (split; [easy|]).
  pose proof (same_counts B t w W Clear); pose proof (sum_moved B t w N W Clear); pose proof (free_formula B (t + w) N).
  assert (free B (t + w) = free B t) by (unfold free; lia); unfold not_above_if_free in Within.
  destruct Hm as [->|(? & _ & ->)]; unfold points_up, points_down, pulls_up, pulls_down; lia.
Qed.

(** [src/kernels/sides.rs] gives a level's distances, squares and differences from its sorted keys. *)
From Equipoise Require Export ArithKernel Keys Rust_sides.

(** The prefix sums of [keys], and the two weights that [Side::cover] has for them. *)
Definition weight : Type := Z -> Prefix''type -> Z.
Definition summed (w : weight) (keys : list Z) : Prefix''type :=
  fold_left (fun p k => Prefix'with p k (w k p)) keys (Prefix''make 0 0 0).
Definition own : weight := fun k _ => k.
Definition ranks (n : Z) : weight := fun _ p => Prefix'rank_weight p n.

Lemma summed_next w keys k : summed w (keys ++ [k]) = Prefix'with (summed w keys) k (w k (summed w keys)).
Proof. apply fold_left_app. Qed.

(** * Any keys *)

Lemma summed_adds (f : Prefix''type -> Z) g w keys : (forall p k, f (Prefix'with p k (w k p)) = f p + g k) ->
  f (summed w keys) = f (Prefix''make 0 0 0) + sum_of g keys.
Proof.
  intros H; unfold summed; generalize (Prefix''make 0 0 0).
  induction keys; intros p; cbn; rewrite ?IHkeys, ?H; lia.
Qed.

Theorem prefix_count w keys : Prefix'count (summed w keys) = len keys.
Proof. rewrite (summed_adds _ (fun _ => 1)), sum_of_const by easy; cbn; lia. Qed.

Theorem prefix_distance w keys key : Prefix'distance (summed w keys) key = sum_of (fun k => key - k) keys.
Proof.
  rewrite (summed_adds (fun p => Prefix'distance p key) (fun k => key - k)); intros;
    unfold Prefix'distance; cbn; ring.
Qed.

Theorem prefix_squares keys key : Prefix'squares (summed own keys) key = sum_of (fun k => (key - k) * (key - k)) keys.
Proof.
  rewrite (summed_adds (fun p => Prefix'squares p key) (fun k => (key - k) * (key - k))); intros;
    unfold Prefix'squares, Prefix'with, own, arith'wide; cbn; ring.
Qed.

Theorem prefix_pairs n keys key : Prefix'pairs (summed (ranks n) keys) key n = by_rank key (n - 1) keys.
Proof.
  enough (H : forall p, Prefix'pairs (fold_left (fun p k => Prefix'with p k (ranks n k p)) keys p) key n
    = Prefix'pairs p key n + by_rank key (n - 1 - 2 * Prefix'count p) keys).
  { unfold summed; rewrite H; unfold Prefix'pairs, arith'wide; cbn; rewrite (Z.mul_0_r 2), (Z.sub_0_r (n - 1)); ring. }
  induction keys as [|k keys IH]; intros p; cbn [fold_left by_rank]; [ring|]; rewrite IH.
  unfold Prefix'pairs, Prefix'with, ranks, Prefix'rank_weight, arith'wide; cbn.
  replace (n - 1 - 2 * (Prefix'count p + 1)) with (n - 1 - 2 * Prefix'count p - 2); ring.
Qed.

(** * The keys that are held off a level *)

Theorem down_exact w B uppers t : upper_keys B uppers ->
  Prefix'distance (summed w (take (below B t) uppers)) t = down B t.
Proof. intros; rewrite prefix_distance; now apply (sum_below (fun d => d)). Qed.

Theorem up_exact w B lowers t : lower_keys B lowers ->
  Prefix'distance (summed w (take (above B t) lowers)) (- t) = up B t.
Proof. intros; rewrite prefix_distance; now apply (sum_above (fun d => d)). Qed.

(** What the sweep reads for a variable whose lower bound [from] has this rank. *)
Theorem was_ahead_exact w B lowers t rank from : lower_keys B lowers -> nth_error lowers rank = Some (- from) ->
  Prefix'distance (summed w (take (Z.min (Z.of_nat rank) (above B t)) lowers)) (- Z.max from t) = up B (Z.max from t).
Proof. intros; rewrite prefix_distance; now apply up_by_rank. Qed.

Theorem view_squares_exact B uppers lowers t : nonempty B -> upper_keys B uppers -> lower_keys B lowers ->
  Prefix'squares (summed own (take (below B t) uppers)) t + Prefix'squares (summed own (take (above B t) lowers)) (- t)
  = squares_about_level B t.
Proof. intros; rewrite !prefix_squares; symmetry; now apply squares_by_keys. Qed.

Theorem view_pairs_exact B uppers lowers t : nonempty B -> upper_keys B uppers -> lower_keys B lowers ->
  let n := len B in
  Prefix'pairs (summed (ranks n) (take (below B t) uppers)) t n
  + Prefix'pairs (summed (ranks n) (take (above B t) lowers)) (- t) n = differences (level B t).
Proof. cbv zeta; intros; rewrite !prefix_pairs; symmetry; now apply differences_by_keys. Qed.

(** * Safety *)

(** Some of the keys of a side of [n] variables, and a weight that a side has. *)
Definition some_keys (n : Z) (keys : list Z) : Prop :=
  len keys <= n <= max_variables /\ Forall (fun k => - far <= k <= far) keys.
Definition is_weight (n : Z) (w : weight) : Prop := w = (fun _ _ => 0) \/ w = own \/ w = ranks n.

Theorem box_keys B keys c : stretched B -> upper_keys B keys \/ lower_keys B keys -> some_keys (len B) (take c keys).
Proof.
  intros [N S] K; enough (len keys = len B /\ Forall (fun k => - far <= k <= far) keys) as [L H].
  { rewrite <- (firstn_skipn (Z.to_nat c)), Forall_app in H; split; [|apply H].
    unfold take, len in *; rewrite firstn_length; lia. }
  unfold len; destruct K as [[P _]|[P _]]; rewrite (Permutation.Permutation_length P), map_length;
    (split; [easy|]); rewrite P, Forall_map; revert S; apply Forall_impl; lia.
Qed.

Lemma some_keys_next n keys k : some_keys n (keys ++ [k]) -> some_keys n keys /\ len keys < n /\ - far <= k <= far.
Proof.
  unfold some_keys, len; rewrite app_length, Forall_app, Forall_cons_iff; cbn; intros (? & ? & ? & _).
  repeat split; easy || lia.
Qed.

Lemma weight_within n w keys k : is_weight n w -> some_keys n (keys ++ [k]) -> - far <= w k (summed w keys) <= far.
Proof.
  intros W ([? _] & ? & ?)%some_keys_next; pose proof (len_nonneg keys).
  destruct W as [->|[->| ->]]; [lia|easy|]; unfold ranks at 1 3, Prefix'rank_weight; rewrite prefix_count; lia.
Qed.

Lemma summed_within n w keys : is_weight n w -> some_keys n keys -> let p := summed w keys in
  - far * len keys <= Prefix'sum p <= far * len keys /\ - far * far * len keys <= Prefix'moment p <= far * far * len keys.
Proof.
  intros W; induction keys as [|k keys IH] using rev_ind; [easy|]; intros K.
  pose proof (weight_within n w keys k W K); apply some_keys_next in K as (K%IH & _ & ?); clear IH.
  product k (w k (summed w keys)) far far; rewrite summed_next; unfold len in *; rewrite app_length.
  cbn in *; unfold arith'wide; lia.
Qed.

(** Each key is added safely. *)
Theorem prefix_with_safe n w keys k : is_weight n w -> some_keys n (keys ++ [k]) -> let p := summed w keys in
  Prefix'rank_weight'safe p n = true /\ Prefix'with'safe p k (w k p) = true.
Proof.
  intros W K; pose proof (weight_within n w keys k W K); apply some_keys_next in K as (K & ? & ?).
  pose proof (summed_within n w keys W K); destruct K as [? _]; pose proof (len_nonneg keys).
  product k (w k (summed w keys)) far far; unfold Prefix'rank_weight'safe, Prefix'with'safe; cbv zeta in *.
  unfold arith'wide; rewrite prefix_count, wide_safe by lia; split; obligations; lia.
Qed.

(** Each answer is safe, and so small that those of two sides can be added. *)
Theorem prefix_answers_safe n w keys key : is_weight n w -> some_keys n keys -> - far <= key <= far ->
  let p := summed w keys in
  Prefix'distance'safe p key = true /\ Prefix'squares'safe p key = true /\ Prefix'pairs'safe p key n = true /\
  is128 (2 * Prefix'squares p key) /\ is128 (2 * Prefix'pairs p key n).
Proof.
  intros W K ?; pose proof (summed_within n w keys W K); destruct K as [? _]; pose proof (len_nonneg keys).
  unfold Prefix'distance'safe, Prefix'squares'safe, Prefix'pairs'safe, Prefix'squares, Prefix'pairs; cbv zeta in *.
  unfold arith'wide; rewrite prefix_count; set (c := len keys) in *; set (p := summed w keys) in *.
  product c key max_variables far; product c (n - c) max_variables max_variables.
  product key (c * key - 2 * Prefix'sum p) far (3 * max_total); product key (c * (n - c)) far max_total.
  rewrite !wide_safe by lia; repeat apply conj; obligations; lia.
Qed.

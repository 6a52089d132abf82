(** A level from its sorted keys: the upper bounds, and the negated lower bounds. *)
From Coq Require Import Permutation Sorting.Sorted.
From Equipoise Require Export Formulas Sorted.

Definition sorts (keys x : list Z) : Prop := Permutation keys x /\ StronglySorted Z.le keys.
Definition upper_keys (B : box) (keys : list Z) : Prop := sorts keys (map snd B).
Definition lower_keys (B : box) (keys : list Z) : Prop := sorts keys (map (fun b => - fst b) B).

Definition take (c : Z) (keys : list Z) : list Z := firstn (Z.to_nat c) keys.

(** * The keys that hold a variable off a level come first *)

Lemma sum_of_filter {A} f p (x : list A) : sum_of f (filter p x) = sum_of (fun v => if p v then f v else 0) x.
Proof. induction x as [|v x IH]; cbn; [|destruct (p v); cbn]; lia. Qed.

Lemma count_filter {A} p (x : list A) : count p x = len (filter p x).
Proof. unfold count; rewrite <- sum_of_filter, sum_of_const; lia. Qed.

Lemma none_at_most bound k x : bound < k -> Forall (Z.le k) x -> filter (fun k => k <=? bound) x = [].
Proof. induction 2 as [|v]; cbn; [|destruct (Z.leb_spec v bound)]; easy || lia. Qed.

Lemma take_at_most keys x bound : sorts keys x ->
  take (count (fun k => k <=? bound) x) keys = filter (fun k => k <=? bound) keys.
Proof.
  intros [P S]; unfold count; rewrite <- (sum_of_permutation _ _ _ P); clear P.
  fold (count (fun k => k <=? bound)); unfold take; rewrite count_filter; unfold len; rewrite Nat2Z.id.
  induction S as [|k keys _ IH H]; cbn; [easy|].
  destruct (Z.leb_spec k bound); [cbn; now rewrite IH|now rewrite (none_at_most bound k)].
Qed.

Lemma take_below B keys t : upper_keys B keys -> take (below B t) keys = filter (fun k => k <=? t) keys.
Proof. intros H; rewrite <- (take_at_most _ _ _ H); unfold count; now rewrite sum_of_map. Qed.

Lemma take_above B keys t : lower_keys B keys -> take (above B t) keys = filter (fun k => k <=? - t - 1) keys.
Proof.
  intros H; rewrite <- (take_at_most _ _ _ H); unfold above, count; rewrite sum_of_map; f_equal.
  apply sum_of_ext; intros b _; destruct (Z.ltb_spec t (fst b)), (Z.leb_spec (- fst b) (- t - 1)); lia.
Qed.

(** * Distances and squares *)

Lemma sum_below f B keys t : upper_keys B keys -> f 0 = 0 ->
  sum_of (fun k => f (t - k)) (take (below B t) keys) = sum_of (fun b => f (Z.max 0 (t - snd b))) B.
Proof.
  intros H F; rewrite take_below, sum_of_filter, (sum_of_permutation _ _ _ (proj1 H)), sum_of_map by easy.
  apply sum_of_ext; intros b _; destruct (Z.leb_spec (snd b) t); [|rewrite <- F at 1]; f_equal; lia.
Qed.

Lemma sum_above f B keys t : lower_keys B keys -> f 0 = 0 ->
  sum_of (fun k => f (- t - k)) (take (above B t) keys) = sum_of (fun b => f (Z.max 0 (fst b - t))) B.
Proof.
  intros H F; rewrite take_above, sum_of_filter, (sum_of_permutation _ _ _ (proj1 H)), sum_of_map by easy.
  apply sum_of_ext; intros b _; destruct (Z.leb_spec (- fst b) (- t - 1)); [|rewrite <- F at 1]; f_equal; lia.
Qed.

Theorem squares_by_keys B uppers lowers t : nonempty B -> upper_keys B uppers -> lower_keys B lowers ->
  squares_about_level B t = sum_of (fun k => (t - k) * (t - k)) (take (below B t) uppers)
                          + sum_of (fun k => (- t - k) * (- t - k)) (take (above B t) lowers).
Proof.
  intros N U L; rewrite (sum_below (fun d => d * d)), (sum_above (fun d => d * d)), <- sum_of_add by easy.
  unfold squares_about_level, level; rewrite sum_of_map; apply sum_of_ext, Forall_forall; revert N.
  apply Forall_impl; intros b Hb; replace (clamp t b - t) with (Z.max 0 (fst b - t) - Z.max 0 (t - snd b))
    by (unfold clamp; lia).
  assert (Z.max 0 (fst b - t) = 0 \/ Z.max 0 (t - snd b) = 0) as [-> | ->] by lia; ring.
Qed.

(** The lower bounds that are ahead of the one of this rank, and of the level. *)
Theorem up_by_rank B keys t rank from : lower_keys B keys -> nth_error keys rank = Some (- from) ->
  sum_of (fun k => - Z.max from t - k) (take (Z.min (Z.of_nat rank) (above B t)) keys) = up B (Z.max from t).
Proof.
  intros H R; transitivity (sum_of (fun k => Z.max 0 (- Z.max from t - k)) keys).
  2: rewrite (sum_of_permutation _ _ _ (proj1 H)), sum_of_map; apply sum_of_ext; lia.
  unfold take; rewrite Z2Nat.inj_min, Nat2Z.id, <- firstn_firstn; fold (take (above B t) keys).
  rewrite take_above by easy; destruct H as [_ S]; revert rank R.
  induction S as [|k keys _ IH H]; intros rank R; [now destruct rank|].
  assert (Rest : - Z.max from t <= k -> sum_of (fun k => Z.max 0 (- Z.max from t - k)) keys = 0)
    by (clear - H; intros; induction H; step; lia).
  destruct rank as [|rank]; cbn in R; [injection R; cbn; lia|].
  cbn [filter]; destruct (Z.leb_spec k (- t - 1)); [|rewrite (none_at_most _ k) by easy; cbn; lia].
  cbn [firstn sum_of]; rewrite IH by easy; rewrite Forall_forall in H; apply nth_error_In, H in R; lia.
Qed.

(** * Differences *)

(** The distances up to [key], with the weights [w], [w] − 2, and so on. *)
Fixpoint by_rank (key w : Z) (keys : list Z) : Z :=
  match keys with [] => 0 | k :: keys => w * (key - k) + by_rank key (w - 2) keys end.

Lemma capped_differences key bound keys x : sorts keys x -> key - 1 <= bound <= key ->
  differences (map (fun v => Z.min key v) x) = by_rank key (len x - 1) (filter (fun k => k <=? bound) keys).
Proof.
  intros [P S] Hb; rewrite <- (differences_permutation _ _ (Permutation_map _ P)).
  replace (len x) with (len keys) by (unfold len; now rewrite (Permutation_length P)); clear P.
  enough (E : forall w, by_rank key w (filter (fun k => k <=? bound) keys)
    = differences (map (fun v => Z.min key v) keys)
    + (w + 1 - len keys) * (len keys * key - sum_of (fun v => Z.min key v) keys)) by (rewrite E; ring).
  induction S as [|k keys _ IH H]; intros w; cbn [filter]; step; [cbn; lia|].
  assert (D : sum_of (fun v => Z.abs (Z.min key k - v)) (map (fun v => Z.min key v) keys)
    = sum_of (fun v => Z.min key v) keys - len keys * Z.min key k) by (clear - H; induction H; step; lia).
  rewrite D; destruct (Z.leb_spec k bound); cbn [by_rank]; rewrite IH; [rewrite Z.min_r by lia; ring|].
  rewrite Forall_forall in H; rewrite Z.min_l, (sum_of_ext _ (fun _ => key)), sum_of_const; [ring| |lia].
  intros v Hv%H; lia.
Qed.

Lemma differences_opp x : differences (map Z.opp x) = differences x.
Proof. induction x as [|v x IH]; step; [easy|]; rewrite IH, sum_of_map; f_equal; apply sum_of_ext; lia. Qed.

Theorem differences_by_keys B uppers lowers t : nonempty B -> upper_keys B uppers -> lower_keys B lowers ->
  differences (level B t) = by_rank t (len B - 1) (take (below B t) uppers)
                          + by_rank (- t) (len B - 1) (take (above B t) lowers).
Proof.
  intros N U L; rewrite differences_of_level, !differences_by_rank, take_below, take_above by (easy || lia).
  rewrite Z.add_comm, <- (differences_opp (map (Z.max t) _)); f_equal.
  - rewrite <- (len_map snd B); apply capped_differences; easy || lia.
  - rewrite <- (len_map (fun b => - fst b) B), <- (capped_differences (- t) _ _ _ L), !map_map by lia.
    f_equal; apply map_ext; lia.
Qed.

(** The supported values of a variable form an interval, whether the sum is fixed or not.

    Take supports on both sides of a value v. Transfers bring each towards v, unless it gets
    stuck; if both do, one is below level v and the other above, and level v is a support. *)
From Equipoise Require Export Slope.

(** Variable [i] has the value [v] in a feasible assignment of measure at most [c]. *)
Definition supported (m : measure) (B : box) (a b c : Z) (i : nat) (v : Z) : Prop :=
  exists x, feasible m B a b x /\ value m x <= c /\ nth i x 0 = v.

Section Supports.
  Variables (m : measure) (B : box) (a b c : Z) (i : nat) (v : Z).
  Hypotheses (Hm : evening m) (S : suits m B) (Hi : (i < length B)%nat).
  Hypothesis within : fst (nth i B (0, 0)) <= v <= snd (nth i B (0, 0)).

  Lemma transfer_keeps x j k : feasible m B a b x -> value m x <= c ->
    (j < length B)%nat -> (k < length B)%nat -> nth k x 0 < nth j x 0 ->
    fst (nth j B (0, 0)) < nth j x 0 -> nth k x 0 < snd (nth k B (0, 0)) ->
    feasible m B a b (transfer x j k) /\ value m (transfer x j k) <= c.
  Proof.
    intros (A & Hx & Hs) Hc Hj Hk ? ? ?; pose proof (Forall2_length _ _ _ Hx).
    assert (in_box B (transfer x j k)) by now apply transfer_in_box.
    unfold feasible; rewrite transfer_never_raises, transfer_sum by (auto; lia).
    eauto using suits_admissible.
  Qed.

  Lemma from_above x : feasible m B a b x -> value m x <= c -> v <= nth i x 0 ->
    supported m B a b c i v \/ exists y, feasible m B a b y /\ value m y <= c /\ level_sum B v <= sum y.
  Proof.
    induction x as [x IH] using (descent (fun x => nth i x 0 - v)); intros F Hc Hv.
    destruct (Z.eq_dec (nth i x 0) v); [left; exists x; auto|].
    pose proof F as (_ & Hx & _); pose proof (Forall2_length _ _ _ Hx) as L.
    destruct (below_or_above (level B v) x) as [[H _]%below_sum|(j & Hj & H)].
    { now rewrite level_length. } { rewrite sum_level in H; eauto. }
    rewrite level_length in Hj; rewrite level_nth in H by easy.
    pose proof (Forall2_nth _ _ _ j (0, 0) 0 Hx Hj); unfold clamp in H; cbv beta in *.
    assert (j <> i) by (intros ->; lia).
    assert (nth i (transfer x i j) 0 = nth i x 0 - 1) by (unfold transfer; rewrite set_other, set_same; lia).
    destruct (transfer_keeps x i j); auto; try lia. apply (IH (transfer x i j)); auto; lia.
  Qed.

  Lemma from_below x : feasible m B a b x -> value m x <= c -> nth i x 0 <= v ->
    supported m B a b c i v \/ exists y, feasible m B a b y /\ value m y <= c /\ sum y <= level_sum B v.
  Proof.
    induction x as [x IH] using (descent (fun x => v - nth i x 0)); intros F Hc Hv.
    destruct (Z.eq_dec (nth i x 0) v); [left; exists x; auto|].
    pose proof F as (_ & Hx & _); pose proof (Forall2_length _ _ _ Hx) as L.
    destruct (below_or_above x (level B v)) as [[H _]%below_sum|(j & Hj & H)].
    { now rewrite level_length. } { rewrite sum_level in H; eauto. }
    rewrite <- L in Hj; rewrite level_nth in H by easy.
    pose proof (Forall2_nth _ _ _ j (0, 0) 0 Hx Hj); unfold clamp in H; cbv beta in *.
    assert (nth i (transfer x j i) 0 = nth i x 0 + 1) by (apply set_same; rewrite set_length; lia).
    destruct (transfer_keeps x j i); auto; try lia. apply (IH (transfer x j i)); auto; lia.
  Qed.
End Supports.

Lemma supports_or_level m B a b c i u v w : evening m -> suits m B -> (i < length B)%nat ->
  supported m B a b c i u -> supported m B a b c i w -> u <= v <= w ->
  (forall x y, feasible m B a b x -> feasible m B a b y -> sum x <= level_sum B v <= sum y ->
               value m (level B v) <= Z.max (value m x) (value m y)) ->
  supported m B a b c i v.
Proof.
  intros Hm S Hi (x & Fx & Cx & <-) (y & Fy & Cy & <-) H Level.
  assert (W : fst (nth i B (0, 0)) <= v <= snd (nth i B (0, 0))).
  { pose proof (Forall2_nth _ _ _ i (0, 0) 0 (proj1 (proj2 Fx)) Hi).
    pose proof (Forall2_nth _ _ _ i (0, 0) 0 (proj1 (proj2 Fy)) Hi); cbv beta in *; lia. }
  destruct (from_below m B a b c i v Hm S Hi W x) as [|(x' & Fx' & ? & ?)]; try easy.
  destruct (from_above m B a b c i v Hm S Hi W y) as [|(y' & Fy' & ? & ?)]; try easy.
  specialize (Level x' y' Fx' Fy'); pose proof (level_in_box B v (proj1 S)).
  destruct Fx' as (_ & _ & ?), Fy' as (_ & _ & ?).
  exists (level B v); unfold feasible; rewrite sum_level, level_nth by easy; unfold clamp.
  repeat split; eauto using suits_admissible; lia.
Qed.

(** For deviation, spread, Gini, range and max deviation. *)
Theorem supports_interval_fixed_sum m B s c i u v w : evening m -> suits m B -> (i < length B)%nat ->
  supported m B s s c i u -> supported m B s s c i w -> u <= v <= w -> supported m B s s c i v.
Proof.
  intros Hm S Hi Hu Hw H; apply (supports_or_level m B s s c i u v w); auto.
  intros x y (_ & Hx & ?) (_ & _ & ?) ?; pose proof (level_minimises m B v x Hm S Hx); lia.
Qed.

(** For deviation, spread and Gini, with any bounds on the sum. *)
Theorem supports_interval m B a b c i u v w : dispersion m -> suits m B -> (i < length B)%nat ->
  supported m B a b c i u -> supported m B a b c i w -> u <= v <= w -> supported m B a b c i v.
Proof.
  intros Hm S Hi Hu Hw H; apply (supports_or_level m B a b c i u v w); auto; [now left|].
  intros x y (_ & Hx & _) (_ & Hy & _); now apply level_below_neighbours.
Qed.

(** * Symmetry *)

Definition swap (x : list Z) (i j : nat) : list Z := set (set x i (nth j x 0)) j (nth i x 0).

Lemma swap_keeps m x i j : dispersion m -> (i < length x)%nat -> (j < length x)%nat -> i <> j ->
  sum (swap x i j) = sum x /\ value m (swap x i j) = value m x.
Proof.
  intros Hm Hi Hj D; assert (L : len (swap x i j) = len x) by (unfold swap; now rewrite !set_len).
  assert (F : forall f, sum_of f (swap x i j) = sum_of f x)
    by (intros; unfold swap; rewrite !sum_of_set, set_other; rewrite ?set_length; lia).
  split; [apply F|]; destruct m; try easy; cbn [value]; unfold deviation, squares, sum; rewrite L, !F; auto.
  do 2 f_equal; unfold swap; rewrite !differences_set, set_other, !sum_of_set; rewrite ?set_length; lia.
Qed.

(** If one variable reaches [v], so does any other whose domain allows it and whose near bound
    is no farther from [v]. *)
Theorem support_carries_over m B a b c i j v : dispersion m -> suits m B ->
  (i < length B)%nat -> (j < length B)%nat -> supported m B a b c i v ->
  let bi := nth i B (0, 0) in let bj := nth j B (0, 0) in
  (fst bi <= fst bj -> v <= snd bj -> exists w, v <= w /\ supported m B a b c j w) /\
  (snd bj <= snd bi -> fst bj <= v -> exists w, w <= v /\ supported m B a b c j w).
Proof.
  intros Hm S Hi Hj (x & F & C & <-) bi bj; pose proof F as (_ & Hx & Hs).
  pose proof (Forall2_nth _ _ _ i (0, 0) 0 Hx Hi) as Bi; pose proof (Forall2_nth _ _ _ j (0, 0) 0 Hx Hj) as Bj.
  pose proof (Forall2_length _ _ _ Hx); cbv beta in *; fold bi in Bi; fold bj in Bj.
  assert (Stay : supported m B a b c j (nth j x 0)) by (exists x; auto).
  assert (Swap : nth i x 0 <> nth j x 0 -> fst bi <= nth j x 0 <= snd bi -> fst bj <= nth i x 0 <= snd bj ->
                 supported m B a b c j (nth i x 0)).
  { intros D ? ?; destruct (swap_keeps m x i j Hm) as [E V]; try lia; [congruence|].
    assert (in_box B (swap x i j)) by (repeat apply Forall2_set with (d := (0, 0)); easy).
    exists (swap x i j); unfold feasible; rewrite E, V; repeat split; eauto using suits_admissible; try lia.
    apply set_same; rewrite set_length; lia. }
  split; intros ? ?; [destruct (Z_le_gt_dec (nth i x 0) (nth j x 0))|destruct (Z_le_gt_dec (nth j x 0) (nth i x 0))];
    eauto; exists (nth i x 0); (split; [|apply Swap]); lia.
Qed.

(** The supported sums are no interval: two variables of deviation 0 have an even sum. *)
Theorem supported_sums_have_holes : let B := [(0, 1); (0, 1)] in
  let reached s := exists x, feasible Deviation B s s x /\ deviation x <= 0 in
  reached 0 /\ ~ reached 1 /\ reached 2.
Proof.
  repeat split; [exists [0; 0]| |exists [1; 1]]; try (repeat constructor; easy).
  intros (x & (_ & H%Forall2_length & Hs) & D); destruct x as [|u [|w []]]; try easy.
  unfold deviation in D; step; lia.
Qed.

(** Levels, and the fill: the best assignment with a given sum. *)
From Equipoise Require Export Transfer.

Definition clamp (t : Z) (b : Z * Z) : Z := Z.max (fst b) (Z.min t (snd b)).

(** Each variable takes the value nearest [t] within its bounds. *)
Definition level (B : box) (t : Z) : list Z := map (clamp t) B.
Definition level_sum (B : box) (t : Z) : Z := sum_of (clamp t) B.

(** Level [t], with the first [r] variables that can rise raised by one. *)
Fixpoint raise (B : box) (t r : Z) : list Z :=
  match B with
  | [] => []
  | b :: B => if (0 <? r) && (clamp t b <? clamp (t + 1) b)
              then t + 1 :: raise B t (r - 1) else clamp t b :: raise B t r
  end.

(** The highest level whose sum is at most [s], up to the greatest bound. *)
Definition level_for (B : box) (s : Z) : Z :=
  let bottom := least (map fst B) in
  bisect (fun t => level_sum B t <=? s) bottom (Z.max bottom (greatest (map snd B)) + 1).

Definition fill_at (B : box) (t s : Z) : list Z := raise B t (s - level_sum B t).
Definition fill (B : box) (s : Z) : list Z := fill_at B (level_for B s) s.

(** Level [t] with any choice of variables raised by one. *)
Definition between (B : box) (t : Z) (x : list Z) : Prop :=
  Forall2 (fun b v => clamp t b <= v <= clamp (t + 1) b) B x.

Definition nonempty (B : box) : Prop := Forall (fun b => fst b <= snd b) B.

(** No interval is empty, and under Gini no lower bound is negative. *)
Definition suits (m : measure) (B : box) : Prop :=
  nonempty B /\ match m with Gini _ => Forall (fun b => 0 <= fst b) B | BalanceStar _ => False | _ => True end.

Lemma suits_admissible m B x : suits m B -> in_box B x -> admissible m x.
Proof.
  intros [_ S] H; destruct m; try easy; cbn.
  induction H; inversion_clear S; constructor; auto; lia.
Qed.

Lemma in_box_nonempty B x : in_box B x -> nonempty B.
Proof. induction 1; constructor; auto; lia. Qed.
Lemma in_box_sum B x : in_box B x -> sum_of fst B <= sum x <= sum_of snd B.
Proof. induction 1; step; lia. Qed.

Lemma sum_level B t : sum (level B t) = level_sum B t.
Proof. exact (sum_of_map _ _ _). Qed.
Lemma level_len B t : len (level B t) = len B.
Proof. apply len_map. Qed.
Lemma level_length B t : length (level B t) = length B.
Proof. apply map_length. Qed.
Lemma level_nth B t i : (i < length B)%nat -> nth i (level B t) 0 = clamp t (nth i B (0, 0)).
Proof. revert i; induction B; intros [|i]; cbn; auto with arith; lia. Qed.
Lemma level_sum_le B s t : s <= t -> level_sum B s <= level_sum B t.
Proof. intros; apply sum_of_le; unfold clamp; lia. Qed.
Lemma level_between B t : between B t (level B t).
Proof. induction B; constructor; auto; unfold clamp; lia. Qed.
Lemma between_in_box B t x : nonempty B -> between B t x -> in_box B x.
Proof. intros N H; induction H; inversion_clear N; constructor; [unfold clamp in *; lia|now apply IHForall2]. Qed.
Lemma between_sums B t x : between B t x -> level_sum B t <= sum x <= level_sum B (t + 1).
Proof. unfold level_sum; induction 1; step; lia. Qed.
Lemma level_in_box B t : nonempty B -> in_box B (level B t).
Proof. eauto using between_in_box, level_between. Qed.

Lemma raise_between B t r : between B t (raise B t r).
Proof.
  revert r; induction B as [|b B IH]; intros r; cbn [raise]; [constructor|].
  destruct (_ && _) eqn:E; constructor; try apply IH; unfold clamp in *; lia.
Qed.

Lemma fill_at_sum B t s : level_sum B t <= s <= level_sum B (t + 1) -> sum (fill_at B t s) = s.
Proof.
  enough (H : forall r, 0 <= r <= level_sum B (t + 1) - level_sum B t ->
                        sum (raise B t r) = level_sum B t + r) by (intros; unfold fill_at; rewrite H; lia).
  induction B as [|b B IH]; intros r Hr; [cbn in *; lia|].
  pose proof (level_sum_le B t (t + 1)); unfold level_sum in *; cbn [raise]; step.
  destruct (_ && _) eqn:E; step; rewrite IH; unfold clamp in *; lia.
Qed.

Lemma level_for_spec B s : nonempty B -> sum_of fst B <= s <= sum_of snd B ->
  level_sum B (level_for B s) <= s <= level_sum B (level_for B s + 1).
Proof.
  intros N Hs; unfold level_for; set (bottom := least _); set (top := _ + 1).
  destruct (bisect_spec (fun t => level_sum B t <=? s) bottom top) as (_ & Lo & Hi); [lia|].
  assert (level_sum B bottom <= sum_of fst B).
  { apply sum_of_le; intros b Hb%(in_map fst)%least_le; unfold clamp; lia. }
  assert (sum_of snd B <= level_sum B top).
  { apply sum_of_le; intros b Hb%(in_map snd)%greatest_ge; unfold clamp; lia. }
  split; [destruct Lo as [->|]|destruct Hi as [->|]]; lia.
Qed.

Lemma fill_between B s : between B (level_for B s) (fill B s).
Proof. apply raise_between. Qed.

Theorem fill_in_box B s : nonempty B -> in_box B (fill B s).
Proof. eauto using between_in_box, fill_between. Qed.

Theorem fill_sum B s : nonempty B -> sum_of fst B <= s <= sum_of snd B -> sum (fill B s) = s.
Proof. intros; now apply fill_at_sum, level_for_spec. Qed.

Lemma transfer_in_box B x i j : in_box B x -> (i < length B)%nat -> (j < length B)%nat ->
  fst (nth i B (0, 0)) < nth i x 0 -> nth j x 0 < snd (nth j B (0, 0)) -> in_box B (transfer x i j).
Proof.
  intros H Hi Hj ? ?.
  pose proof (Forall2_nth _ _ _ i (0, 0) 0 H Hi); pose proof (Forall2_nth _ _ _ j (0, 0) 0 H Hj).
  cbv beta in *; repeat apply Forall2_set with (d := (0, 0)); auto; lia.
Qed.

(** It does not matter which variables are raised. Any other assignment reaches this one by
    transfers, each from a variable that is too high to one that is too low. *)
Theorem between_least (f : list Z -> Z) B t z x :
  (forall y i j, in_box B y -> (i < length y)%nat -> (j < length y)%nat -> nth j y 0 < nth i y 0 -> f (transfer y i j) <= f y) ->
  between B t z -> in_box B x -> sum x = sum z -> f z <= f x.
Proof.
  intros F Hz; induction x as [x IH] using (descent (fun x => distance x z)); intros Hx E.
  pose proof (Forall2_length _ _ _ Hz) as Lz; pose proof (Forall2_length _ _ _ Hx) as Lx.
  destruct (below_or_above x z) as [[_ ->]%below_sum|(i & Hi & Above)]; try lia.
  destruct (below_or_above z x) as [[_ ->]%below_sum|(j & Hj & Below)]; try lia.
  assert (Bi : (i < length B)%nat) by lia; assert (Bj : (j < length B)%nat) by lia.
  pose proof (Forall2_nth _ _ _ i (0, 0) 0 Hx Bi); pose proof (Forall2_nth _ _ _ j (0, 0) 0 Hx Bj).
  pose proof (Forall2_nth _ _ _ i (0, 0) 0 Hz Bi); pose proof (Forall2_nth _ _ _ j (0, 0) 0 Hz Bj).
  unfold clamp in *; cbv beta in *.
  assert (nth j x 0 < nth i x 0) by lia; assert (i <> j) by (intros ->; lia).
  transitivity (f (transfer x i j)).
  - apply IH; [split; [apply distance_nonneg|]|apply transfer_in_box; auto; lia|rewrite transfer_sum; lia].
    unfold transfer; rewrite !distance_set, set_other; rewrite ?set_length; lia.
  - apply F; auto; lia.
Qed.

Theorem between_minimises m B t z x : evening m -> suits m B ->
  between B t z -> in_box B x -> sum x = sum z -> value m z <= value m x.
Proof. intros Hm S; apply between_least; intros; apply transfer_never_raises; eauto using suits_admissible. Qed.

Theorem fill_minimises m B x : evening m -> suits m B -> in_box B x ->
  value m (fill B (sum x)) <= value m x.
Proof.
  intros Hm S H; eapply between_minimises; eauto using fill_between.
  rewrite fill_sum; eauto using in_box_nonempty, in_box_sum.
Qed.

Lemma level_minimises m B t x : evening m -> suits m B -> in_box B x -> sum x = level_sum B t ->
  value m (level B t) <= value m x.
Proof. rewrite <- sum_level; eauto using between_minimises, level_between. Qed.

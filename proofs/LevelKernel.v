(** [src/kernels/level.rs] gives a box's levels, and the way in which each points. *)
From Equipoise Require Export Operands Search Rust_level.

Notation interval := Interval''make.

(** Level [t] of a box, as the Rust holds it. *)
Definition level_at (B : box) (t : Z) : Level''type :=
  {| Level'n := len B; Level'value := t; Level'below := below B t; Level'down := down B t;
     Level'above := above B t; Level'up := up B t |}.

(** * One pass *)

Definition counted (n : Z) (B : box) (t : Z) : Level''type :=
  fold_right (fun b l => Level'with l (fst b) (snd b)) (Level'new n t) B.

Lemma counted_so_far n B t : counted n B t = Level''make n t (below B t) (down B t) (above B t) (up B t).
Proof.
  unfold counted, below, above, down, up, count; induction B as [|b B IH]; [easy|].
  cbn [fold_right]; rewrite IH; unfold Level'with; cbn; unfold Z.b2z; f_equal; lia.
Qed.

Theorem pass_exact B t : counted (len B) B t = level_at B t.
Proof. apply counted_so_far. Qed.

(** Each variable is counted safely, after any others. *)
Theorem pass_safe n b B t : stretched (b :: B) -> - far <= t < far ->
  Level'new'safe n t = true /\ Level'with'safe (counted n B t) (fst b) (snd b) = true.
Proof.
  intros S T; destruct (level_within _ t S T) as (? & ? & ? & ? & ? & ? & _).
  assert (N : nonempty B) by (apply stretched_nonempty in S; now inversion S).
  destruct S as [_ [? S]%Forall_cons_iff]; pose proof (counts_within B t N).
  destruct (distances_within B t (far + max_value) N); [revert S; apply Forall_impl; lia|].
  split; [easy|]; rewrite counted_so_far; unfold Level'with'safe, free in *; cbn; rewrite len_cons in *.
  obligations; unfold Z.b2z; tests; lia.
Qed.

Theorem distance_exact b t : fst b <= snd b -> level'distance (fst b) (snd b) t = Z.abs (clamp t b - t).
Proof. unfold level'distance, clamp; lia. Qed.
Theorem distance_safe lo hi t : - far <= lo <= far -> - far <= hi <= far -> - far <= t <= far ->
  level'distance'safe lo hi t = true.
Proof. intros; unfold level'distance'safe; obligations; lia. Qed.

(** * A level's arithmetic *)

Theorem free_exact B t : Level'free (level_at B t) = free B t.
Proof. reflexivity. Qed.
Theorem sum_exact B t : nonempty B -> Level'sum (level_at B t) = level_sum B t.
Proof. intros; now rewrite level_sum_formula. Qed.

Theorem ends_exact B t a b : nonempty B ->
  Level'ends (level_at B t) (interval a b) = interval (Z.max (level_sum B t) a) (Z.min (level_sum B t + free B t) b).
Proof. intros; unfold Level'ends; now rewrite sum_exact. Qed.

Theorem negated_exact B t : Level'negated (level_at B t) = level_at (mirror B) (- t - 1).
Proof.
  unfold Level'negated, level_at, mirror; cbn; unfold below, above, down, up, count.
  rewrite len_map, !sum_of_map, <- sum_of_sub, <- sum_of_add.
  f_equal; apply sum_of_ext; intros b _; cbn; tests; lia.
Qed.

Theorem interval_negated_exact a b : Interval'negated (interval a b) = interval (- b) (- a).
Proof. reflexivity. Qed.
Theorem interval_negated_safe a b : is64 (- a) -> is64 (- b) -> Interval'negated'safe (interval a b) = true.
Proof. intros; unfold Interval'negated'safe, Interval'new'safe; now obligations. Qed.

Section Safety.
  Variables (B : box) (t : Z).
  Hypotheses (S : stretched B) (T : - far <= t < far).
  Let facts := level_within B t S T.

  Theorem free_safe : Level'free'safe (level_at B t) = true.
  Proof. pose proof facts; unfold Level'free'safe; cbn; obligations; lia. Qed.
  Theorem sum_safe : Level'sum'safe (level_at B t) = true.
  Proof. pose proof facts; unfold Level'sum'safe; cbn; obligations; lia. Qed.
  Theorem negated_safe : Level'negated'safe (level_at B t) = true.
  Proof. pose proof facts; unfold Level'negated'safe; cbn; obligations; lia. Qed.
  Theorem ends_safe sum : Level'ends'safe (level_at B t) sum = true.
  Proof.
    pose proof facts; unfold Level'ends'safe, Interval'new'safe.
    rewrite sum_safe, free_safe, sum_exact, free_exact by auto; unfold free; obligations; lia.
  Qed.
End Safety.

(** * Pulls and ways *)

(** [p] has the sign of the measure's pull at [t], and a size that the search can take. *)
Definition is_pull (m : measure) (B : box) (t p : Z) : Prop :=
  (0 < p <-> pulls_up m B t) /\ (p < 0 <-> pulls_down m B t) /\ - (2 * max_total) <= p <= 2 * max_total.

Lemma pull_to_mean_quotient B t :
  Level'pull_to_mean (level_at B t) = (up B t - down B t) / Z.max (below B t + above B t) 1.
Proof.
  unfold Level'pull_to_mean; cbn; tests; [symmetry; apply Z.div_small|apply div_euclid_div]; lia.
Qed.

Theorem pull_to_mean_exact m B t : about_mean m -> stretched B -> - far <= t < far ->
  is_pull m B t (Level'pull_to_mean (level_at B t)).
Proof.
  intros Hm S T; pose proof (level_within B t S T); rewrite pull_to_mean_quotient.
  set (d := Z.max _ 1); set (e := up B t - down B t) in *; assert (D : 0 < d) by lia.
  pose proof (quotient_at_most e d 0 D); pose proof (quotient_at_most e d (-1) D); pose proof (quotient_within e d D).
  destruct Hm as [->|(? & _ & ->)]; unfold is_pull, pulls_down, pulls_up, free; lia.
Qed.
Theorem pull_to_mean_safe B t : stretched B -> - far <= t < far -> Level'pull_to_mean'safe (level_at B t) = true.
Proof. intros S T; pose proof (level_within B t S T); unfold Level'pull_to_mean'safe; cbn; obligations; lia. Qed.

Lemma way_signs l p a b : let w := Level'way l p (interval a b) in let start := Level'sum l in let stop := start + Level'free l in
  (w < 0 <-> b < start \/ (p < 0 /\ a < start)) /\
  (0 < w <-> ~ w < 0 /\ (stop < a \/ (0 < p /\ stop < b))).
Proof.
  unfold Level'way; cbn; generalize (Level'estimate l p (interval a b)); intros e.
  tests; lia.
Qed.

(** With a fixed sum the pull is not needed. *)
Theorem way_exact m B t p a b : nonempty B -> is_pull m B t p \/ a = b ->
  let w := Level'way (level_at B t) p (interval a b) in
  (w < 0 <-> points_down m B a b t) /\ (0 < w <-> points_up m B a b t).
Proof.
  intros N P; generalize (way_signs (level_at B t) p a b); cbv zeta.
  rewrite sum_exact, free_exact, <- free_formula by easy; unfold points_up, points_down.
  destruct P as [(<- & <- & _)| ->]; tauto.
Qed.

(** The sum's bounds are at most one past what the box can reach. *)
Theorem way_safe B t p a b : stretched B -> - far <= t < far -> - (2 * max_total) <= p <= 2 * max_total ->
  - max_total - 1 <= a <= max_total + 1 -> - max_total - 1 <= b <= max_total + 1 ->
  Level'way'safe (level_at B t) p (interval a b) = true /\
  - (3 * max_total) <= Level'way (level_at B t) p (interval a b) <= 3 * max_total.
Proof.
  intros S T P ? ?; pose proof (level_within B t S T).
  assert (Level'estimate'safe (level_at B t) p (interval a b) = true /\
          - (3 * max_total) <= Level'estimate (level_at B t) p (interval a b) <= 3 * max_total) as [E ?].
  { unfold Level'estimate'safe, Level'estimate; rewrite sum_safe, free_safe, sum_exact by auto; cbn.
    generalize (saturate64 (level_sum B t + saturate64 (p * Level'free (level_at B t)))); intros wanted.
    split; [obligations; lia|]; tests; [lia|]; rewrite div_euclid_div by lia.
    match goal with |- _ <= ?a / ?b <= _ => pose proof (quotient_within a b) end; lia. }
  unfold Level'way'safe, Level'way; rewrite E, sum_safe, free_safe, sum_exact, free_exact by auto; unfold free; cbv beta iota zeta.
  split; [obligations; lia|tests; lia].
Qed.

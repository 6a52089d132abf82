(** [BalanceStar] under [AtMost]: Hall sets, unstable sets, and why two windows suffice. *)
From Equipoise Require Export Balance.

(** Each variable takes a value of its domain, which may have holes. *)
Definition assigns (D : list (list Z)) (x : list Z) : Prop := Forall2 (fun d v => In v d) D x.

(** Every value of [over] occurs from [lo] to [hi] times. *)
Definition window (over : list Z) (lo hi : Z) (x : list Z) : Prop :=
  forall v, In v over -> lo <= occurrences x v <= hi.

Definition inside (H d : list Z) : bool := forallb (member H) d.
Definition touches (U d : list Z) : bool := existsb (member U) d.

Definition subset (H over : list Z) : Prop := H <> [] /\ NoDup H /\ incl H over.

(** The variables that must take a value of [H] fill it up to [hi]. *)
Definition hall_set D over hi H : Prop := subset H over /\ hi * len H <= count (inside H) D.
(** The variables that can take a value of [U] only just fill it up to [lo]. *)
Definition unstable_set D over lo U : Prop := subset U over /\ count (touches U) D <= lo * len U.

Theorem balanced_iff_window over x b : over <> [] ->
  value (BalanceStar over) x <= b <-> exists q, window over q (q + b) x.
Proof.
  intros N; split.
  - rewrite balance_star_value; exists (fewest over x); intros v Hv%(occurrences_within over x); lia.
  - intros [q W]; replace b with (q + b - q) by lia; apply range_within; [now destruct over|].
    intros k (v & <- & Hv)%in_map_iff; auto.
Qed.

Lemma count_pairs {A B} (R : A -> B -> Prop) (p : A -> bool) (q : B -> bool) c d x y : Forall2 R x y ->
  (forall a b, R a b -> p a = true -> q b = true) ->
  count p x <= count q y /\
  forall i, (i < length x)%nat -> p (nth i x c) = false -> q (nth i y d) = true -> count p x < count q y.
Proof.
  intros H Imp; unfold count; induction H as [|a b x y Hab _ [L IH]]; step; [easy|].
  specialize (Imp a b Hab).
  assert ((if p a then 1 else 0) <= (if q b then 1 else 0)) by (destruct (p a); [rewrite Imp|destruct (q b)]; easy).
  split; [lia|]; intros [|i] Hi P Q; cbn [nth length] in *; [rewrite P, Q; lia|].
  specialize (IH i ltac:(lia) P Q); lia.
Qed.

Lemma Forall2_flip {A B} (R : A -> B -> Prop) x y : Forall2 R x y -> Forall2 (fun b a => R a b) y x.
Proof. induction 1; auto. Qed.

Section Sets.
  Variables (D : list (list Z)) (over x : list Z) (lo hi : Z).
  Hypotheses (Hx : assigns D x) (W : window over lo hi x).

  Lemma used_within H : subset H over -> lo * len H <= count (member H) x <= hi * len H.
  Proof.
    intros (_ & N & I); rewrite <- sum_occurrences, !(Z.mul_comm _ (len H)) by easy.
    split; [apply sum_of_at_least|apply sum_of_at_most]; intros v Hv; now apply W, I.
  Qed.

  Lemma inside_used H : count (inside H) D <= count (member H) x /\
    forall i, (i < length D)%nat -> inside H (nth i D []) = false -> member H (nth i x 0) = true ->
              count (inside H) D < count (member H) x.
  Proof. apply (count_pairs _ _ _ _ _ _ _ Hx); unfold inside; intros d v; rewrite forallb_forall; auto. Qed.

  Lemma used_touches U : count (member U) x <= count (touches U) D /\
    forall i, (i < length x)%nat -> member U (nth i x 0) = false -> touches U (nth i D []) = true ->
              count (member U) x < count (touches U) D.
  Proof. apply (count_pairs _ _ _ _ _ _ _ (Forall2_flip _ _ _ Hx)); intros v d ? ?; apply existsb_exists; eauto. Qed.

  Lemma subset_positive H : subset H over -> 0 < len H.
  Proof. intros [N _]; destruct H as [|v H]; [easy|]; step; pose proof (len_nonneg H); lia. Qed.

  (** Lemma 2 of Bessiere et al. 2014: a Hall set rules out every lower window. *)
  Theorem hall_set_bounds_window top H : hall_set D over top H -> top <= hi.
  Proof.
    intros [S Full]; pose proof (used_within H S); destruct (inside_used H) as [? _].
    apply (Z.mul_le_mono_pos_r _ _ _ (subset_positive H S)); lia.
  Qed.

  (** Lemma 3, whose proof the paper omits: an unstable set rules out every higher window. *)
  Theorem unstable_set_bounds_window bottom U : unstable_set D over bottom U -> lo <= bottom.
  Proof.
    intros [S Scarce]; pose proof (used_within U S); destruct (used_touches U) as [? _].
    apply (Z.mul_le_mono_pos_r _ _ _ (subset_positive U S)); lia.
  Qed.

  (** No other variable takes a value of a Hall set. *)
  Theorem hall_set_prunes H i : hall_set D over hi H -> (i < length D)%nat ->
    inside H (nth i D []) = false -> ~ In (nth i x 0) H.
  Proof.
    intros [S Full] Hi Out M%member_spec; pose proof (used_within H S).
    pose proof (proj2 (inside_used H) i Hi Out M); lia.
  Qed.

  (** Every variable that can take a value of an unstable set does. *)
  Theorem unstable_set_prunes U i : unstable_set D over lo U -> (i < length D)%nat ->
    touches U (nth i D []) = true -> In (nth i x 0) U.
  Proof.
    intros [S Scarce] Hi T; apply member_spec, not_false_is_true; intros M; pose proof (used_within U S).
    rewrite (Forall2_length _ _ _ Hx) in Hi; pose proof (proj2 (used_touches U) i Hi M T); lia.
  Qed.
End Sets.

(** A crowded set and a scarce set bound the measure from below: this explains the cost's bound. *)
Theorem sets_bound_balance D over x H U top bottom : assigns D x -> subset H over -> subset U over ->
  (top - 1) * len H < count (inside H) D -> count (touches U) D < (bottom + 1) * len U ->
  top - bottom <= value (BalanceStar over) x.
Proof.
  intros Hx SH SU Crowded Scarce; rewrite balance_star_value.
  pose proof (used_within over x _ _ (occurrences_within over x)) as Used.
  pose proof (Used H SH); pose proof (Used U SU).
  destruct (inside_used D x Hx H) as [? _], (used_touches D x Hx U) as [? _].
  assert (top - 1 < most over x) by (apply (Z.mul_lt_mono_pos_r _ _ _ (subset_positive _ H SH)); lia).
  assert (fewest over x < bottom + 1) by (apply (Z.mul_lt_mono_pos_r _ _ _ (subset_positive _ U SU)); lia).
  lia.
Qed.

(** * Two windows *)

Lemma occurrences_set x i w v : (i < length x)%nat ->
  occurrences (set x i w) v = occurrences x v - (if v =? nth i x 0 then 1 else 0) + (if v =? w then 1 else 0).
Proof. apply sum_of_set. Qed.

Lemma surplus_position x y v : length x = length y -> occurrences y v < occurrences x v ->
  exists i, (i < length x)%nat /\ nth i x 0 = v /\ nth i y 0 <> v.
Proof.
  unfold occurrences, count; revert y; induction x as [|a x IH]; intros [|b y] L; try easy; step.
  destruct (Z.eqb_spec v a), (Z.eqb_spec v b); intros H; try (exists 0%nat; cbn; lia);
    (destruct (IH y) as [i Hi]; [cbn in L; lia|lia|exists (S i); cbn; lia]).
Qed.

(** One assignment that keeps the floor and one that keeps the ceiling give one that keeps both:
    while a value of the first is used too often, one of its variables copies the second. *)
Lemma floor_and_ceiling D over lo hi i x y : lo <= hi -> assigns D x -> assigns D y ->
  (forall v, In v over -> lo <= occurrences x v) -> (forall v, In v over -> occurrences y v <= hi) ->
  nth i x 0 = nth i y 0 -> exists z, assigns D z /\ window over lo hi z /\ nth i z 0 = nth i y 0.
Proof.
  intros Hw Hx Hy Floor Ceiling; revert Hx Floor.
  induction x as [x IH] using (descent (fun x => distance x y)); intros Hx Floor Same.
  destruct (Forall_Exists_dec (fun v => occurrences x v <= hi) (fun v => Z_le_dec _ _) over) as [F|E].
  { rewrite Forall_forall in F; exists x; unfold window; auto. }
  apply Exists_exists in E as (v & Hv & Crowded).
  pose proof (Forall2_length _ _ _ Hx); pose proof (Forall2_length _ _ _ Hy); specialize (Ceiling v Hv).
  destruct (surplus_position x y v) as (j & Hj & Ex & Ey); try lia.
  apply (IH (set x j (nth j y 0))).
  - split; [apply distance_nonneg|rewrite distance_set; lia].
  - apply Forall2_set with (d := []); [easy|apply (Forall2_nth _ _ _ _ _ _ Hy); lia].
  - intros w Hw'%Floor; rewrite occurrences_set, Ex by easy.
    destruct (Z.eqb_spec w v) as [->|], (_ =? nth j y 0); lia.
  - rewrite set_other; [easy|congruence].
Qed.

Definition feasible_window D over b q : Prop := exists x, assigns D x /\ window over q (q + b) x.
Definition window_supports D over b q i v : Prop :=
  exists x, assigns D x /\ window over q (q + b) x /\ nth i x 0 = v.

(** What any other window supports, the one next to a feasible window on that side does too. *)
Theorem next_window_supports D over b p q i v : 0 <= b -> (i < length D)%nat ->
  feasible_window D over b q -> window_supports D over b p i v ->
  window_supports D over b (q + Z.sgn (p - q)) i v.
Proof.
  intros Hb Hi (x & Hx & Wx) (y & Hy & Wy & <-); pose proof (Forall2_length _ _ _ Hx).
  set (x' := set x i (nth i y 0)); assert (Same : nth i x' 0 = nth i y 0) by (apply set_same; lia).
  assert (assigns D x') by (apply Forall2_set with (d := []); [easy|now apply (Forall2_nth _ _ _ _ _ _ Hy)]).
  assert (Wx' : window over (q - 1) (q + b + 1) x').
  { intros v Hv%Wx; unfold x'; rewrite occurrences_set by lia; destruct (v =? _), (v =? _); lia. }
  destruct (Z.sgn_spec (p - q)) as [[? ->]|[[? ->]|[? ->]]].
  - rewrite <- Same; apply (floor_and_ceiling _ _ _ _ _ y x'); auto; [lia|intros v Hv%Wy|intros v Hv%Wx']; lia.
  - exists y; now replace (q + 0) with p by lia.
  - apply (floor_and_ceiling _ _ _ _ _ x' y); auto; [lia|intros v Hv%Wx'|intros v Hv%Wy]; lia.
Qed.

Section TwoWindows.
  Variables (D : list (list Z)) (over y : list Z) (b q : Z) (i : nat).
  Hypotheses (some_value : over <> []) (Hi : (i < length D)%nat) (F : feasible_window D over b q).
  Hypotheses (Hy : assigns D y) (balanced : value (BalanceStar over) y <= b).
  Let supports p := window_supports D over b p i (nth i y 0).

  Lemma width_nonneg : 0 <= b.
  Proof. destruct F as (x & _ & W), over as [|v rest]; [easy|]; specialize (W v (in_eq _ _)); lia. Qed.

  Theorem three_windows : supports (q - 1) \/ supports q \/ supports (q + 1).
  Proof.
    destruct (proj1 (balanced_iff_window over y b some_value) balanced) as [p W].
    assert (S : supports (q + Z.sgn (p - q)))
      by (apply next_window_supports; auto using width_nonneg; exists y; auto).
    destruct (p - q); cbn [Z.sgn] in S; rewrite ?Z.add_0_r in S; auto.
  Qed.

  (** Any two neighbouring feasible windows hold a support for every value that has one. *)
  Theorem two_feasible_windows : feasible_window D over b (q + 1) -> supports q \/ supports (q + 1).
  Proof.
    intros G; destruct three_windows as [S|S]; [left|easy].
    apply (next_window_supports _ _ _ _ (q + 1)) in S; auto using width_nonneg.
    now replace (q + 1 + _) with q in S by lia.
  Qed.

  Theorem two_windows_hall H : hall_set D over (q + b) H -> supports q \/ supports (q + 1).
  Proof.
    intros Hall; destruct three_windows as [(x & Hx & W & _)|]; [|easy].
    pose proof (hall_set_bounds_window D over x _ _ Hx W _ H Hall); lia.
  Qed.

  Theorem two_windows_unstable U : unstable_set D over q U -> supports (q - 1) \/ supports q.
  Proof.
    intros Unstable; destruct three_windows as [|[|(x & Hx & W & _)]]; auto.
    pose proof (unstable_set_bounds_window D over x _ _ Hx W _ U Unstable); lia.
  Qed.
End TwoWindows.

(** [AtMost::filter] starts from an assignment whose fewest occurrences no other can raise, and whose
    most no other can lower. It needs the window that starts at the fewest, and the one below only
    if the limit is above the balance. *)
Theorem two_windows_from_evenest D over b x y i : over <> [] -> (i < length D)%nat ->
  assigns D x -> (forall z, assigns D z -> fewest over z <= fewest over x /\ most over x <= most over z) ->
  assigns D y -> value (BalanceStar over) y <= b ->
  let supports q := window_supports D over b q i (nth i y 0) in
  supports (fewest over x) \/ (value (BalanceStar over) x < b /\ supports (fewest over x - 1)).
Proof.
  intros N Hi Hx Evenest Hy Balanced supports.
  assert (F : feasible_window D over b (fewest over x)).
  { exists x; split; [easy|]; intros v Hv%(occurrences_within over x).
    specialize (Evenest y Hy); rewrite balance_star_value in Balanced; lia. }
  destruct (three_windows D over y b _ i N Hi F Hy Balanced) as [S|[S|S]]; [right; split|left|exfalso]; auto;
    destruct S as (z & Hz%Evenest & W & _).
  - destruct (most_attained over z N) as (v & ? & Hv%W); rewrite balance_star_value; lia.
  - destruct (fewest_attained over z N) as (v & ? & Hv%W); lia.
Qed.

(** With two to spare under the limit, every value has a support. *)
Theorem slack_of_two_supports_all over x i v : over <> [] -> (i < length x)%nat ->
  value (BalanceStar over) (set x i v) <= value (BalanceStar over) x + 2.
Proof.
  intros N Hi; apply balanced_iff_window; [easy|]; exists (fewest over x - 1).
  intros w Hw%(occurrences_within over x); rewrite occurrences_set, balance_star_value by easy.
  destruct (w =? _), (w =? _); lia.
Qed.

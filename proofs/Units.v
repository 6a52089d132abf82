(** When deviation has a solution, and how high a variable can go, from the units on one side of the mean.

    With the sum n·t + r, the least cost of a side is the greatest of three simple ones. *)
From Equipoise Require Export Formulas Supports.

(** * The three costs *)

(** Half of the deviation. *)
Definition one_side (x : list Z) : Z := sum_of (fun v => Z.max 0 (len x * v - sum x)) x.

Lemma deviation_nonneg x : 0 <= deviation x.
Proof. apply sum_of_nonneg; lia. Qed.

Lemma sum_opp x : sum (map Z.opp x) = - sum x.
Proof. induction x; step; lia. Qed.
Lemma one_side_opp x : one_side (map Z.opp x) = one_side x.
Proof.
  enough (E : deviation (map Z.opp x) = deviation x) by (rewrite !deviation_twice_excess in E; unfold one_side; lia).
  unfold deviation; rewrite sum_opp, len_map, sum_of_map; apply sum_of_ext; lia.
Qed.

(** The later units of the variables that are held above the level. *)
Definition forced (B : box) (t : Z) : Z := up B t - above B t.

(** Of the variables that are held below the level. *)
Definition low_cost (B : box) (t r : Z) : Z := len B * down B t + r * below B t.
(** Of [p] variables past the level, with [u] later units beyond the forced ones. *)
Definition own_cost (B : box) (t r p u : Z) : Z := (len B - r) * p + len B * (forced B t + u).
(** Of all the units that the sum needs, if those are the only later ones. *)
Definition need_cost (B : box) (t r u : Z) : Z := (len B - r) * (down B t + r) + r * (forced B t + u).

Lemma need_concave B t u r1 r r2 : r1 <= r <= r2 ->
  need_cost B t r1 u <= need_cost B t r u \/ need_cost B t r2 u <= need_cost B t r u.
Proof. intros H; pose proof (parabola (len B - down B t + forced B t + u) 1 r1 r r2); unfold need_cost; lia. Qed.

Lemma down_convex B t u : down B t + below B t * (u - t) <= down B u.
Proof. unfold down, below, count; induction B as [|b B IH]; step; [|destruct (Z.leb_spec (snd b) t)]; lia. Qed.

Lemma down_step B t : down B (t + 1) = down B t + below B t.
Proof. unfold down, below, count; induction B as [|b B IH]; step; [|destruct (Z.leb_spec (snd b) t)]; lia. Qed.

Lemma units_in_box B t x : in_box B x ->
  above B t <= firsts t x <= len B - below B t /\ forced B t <= laters t x /\
  down B t + (sum x - len B * t) <= firsts t x + laters t x.
Proof.
  unfold forced, firsts, laters, above, below, up, down, count; induction 1 as [|b v B x Hv _ IH]; step; [lia|].
  sides b t; destruct (Z.ltb_spec t v); lia.
Qed.

Lemma side_by_units B t r x : in_box B x -> 0 <= r <= len B -> sum x = len B * t + r ->
  one_side x = (len B - r) * firsts t x + len B * laters t x.
Proof.
  intros ->%Forall2_len R E; pose proof (deviation_by_units t x) as D.
  rewrite deviation_twice_excess in D; fold (one_side x) in D; rewrite E in D; lia.
Qed.

Lemma costs_on_step B t r x : in_box B x -> 0 <= r <= len B -> sum x = len B * t + r ->
  low_cost B t r <= one_side x /\ need_cost B t r 0 <= one_side x.
Proof.
  intros H R E; rewrite (side_by_units B t r) by easy; destruct (units_in_box B t x H) as ([_ F] & L & N).
  unfold low_cost, need_cost; rewrite E in N; clear E; split.
  - apply (Z.mul_le_mono_nonneg_l _ _ r) in F; [apply (Z.mul_le_mono_nonneg_l _ _ (len B)) in N|]; lia.
  - apply (Z.mul_le_mono_nonneg_l _ _ r) in L; [apply (Z.mul_le_mono_nonneg_l _ _ (len B - r)) in N|]; lia.
Qed.

(** A lower mean only adds to the cost of the variables above the level. *)
Lemma own_cost_below B t r x : in_box B x -> 0 <= r <= len B -> sum x <= len B * t + r ->
  own_cost B t r (above B t) 0 <= one_side x.
Proof.
  intros H R; unfold own_cost, one_side; rewrite <- (Forall2_len _ _ _ H).
  generalize (len B) (sum x) R; clear R; intros n s R S; unfold forced, up, above, count.
  induction H as [|b v B x Hv _ IH]; step; [lia|]; destruct (Z.ltb_spec t (fst b)).
  - assert (n * fst b <= n * v) by (apply Z.mul_le_mono_nonneg_l; lia); rewrite (Z.max_r 0 (fst b - t)); lia.
  - rewrite (Z.max_l 0 (fst b - t)); lia.
Qed.

(** The fill costs one of the three. With the least sum, it costs the second. *)
Theorem side_of_fill B t r : nonempty B -> 0 <= r <= len B -> let s := len B * t + r in
  sum_of fst B <= s <= sum_of snd B ->
  one_side (fill B s) = own_cost B t r (above B t) 0 \/
  sum_of fst B < s /\ (one_side (fill B s) = low_cost B t r \/ one_side (fill B s) = need_cost B t r 0).
Proof.
  intros N R s S; pose proof (fill_sum B s N S) as E; pose proof (fill_in_box B s N) as H.
  rewrite (side_by_units B t r) by easy; unfold own_cost, low_cost, need_cost.
  destruct (Z.eq_dec (sum_of fst B) s) as [Least|].
  - assert (fill B s = map fst B) as ->.
    { symmetry; apply below_sum; [clear - H; induction H; constructor; easy|].
      rewrite E; unfold sum; rewrite sum_of_map; now apply Z.eq_le_incl. }
    left; enough (firsts t (map fst B) = above B t /\ laters t (map fst B) = forced B t) as [-> ->] by lia.
    clear; unfold forced, firsts, laters, above, up, count.
    induction B as [|b B IH]; step; [|destruct (Z.ltb_spec t (fst b))]; lia.
  - pose proof (units_of_fill B _ t _ N (fill_between B s)) as U; pose proof (counts_within B t N) as C.
    cbv zeta in U; rewrite E in U; fold (forced B t) in U; unfold free in C.
    set (F := firsts _ _) in *; set (L := laters _ _) in *; clearbody F L.
    assert (F = above B t /\ L = forced B t \/ F = len B - below B t /\ L = down B t + r - F \/
            F = down B t + r - forced B t /\ L = forced B t) as [[-> ->]|[[-> ->]|[-> ->]]] by lia; clear U; lia.
Qed.

(** * Solutions, with a budget [K] for each side *)

Definition solves (B : box) (a b K : Z) (x : list Z) : Prop := in_box B x /\ a <= sum x <= b /\ one_side x <= K.

Lemma solves_half B a b c x : solves B a b (c / 2) x <-> feasible Deviation B a b x /\ deviation x <= c.
Proof.
  rewrite deviation_twice_excess; fold (one_side x); unfold solves, feasible; cbn [admissible].
  assert (one_side x <= c / 2 <-> 2 * one_side x <= c) by (Z.div_mod_to_equations; lia); tauto.
Qed.

Lemma budget_nonneg B a b K x : solves B a b K x -> 0 <= K.
Proof. intros (_ & _ & <-); apply sum_of_nonneg; lia. Qed.

(** No solution has a mean of [t] or more if the variables below [t] cost too much. *)
Theorem mean_below B a b K t x : 1 <= len B -> solves B a b K x -> K < len B * down B t -> sum x < len B * t.
Proof.
  intros N (H & _ & C) High; apply Z.nle_gt; intros T%Z.div_le_lower_bound; [|lia].
  pose proof (Z.mod_pos_bound (sum x) (len B)) as R; set (u := sum x / len B) in *.
  destruct (costs_on_step B u (sum x mod len B) x H) as [L _]; [lia|apply Z.div_mod; lia|].
  assert (D : down B t <= down B u) by (apply sum_of_le; lia); apply (Z.mul_le_mono_nonneg_l _ _ (len B)) in D; [|lia].
  assert (0 <= sum x mod len B * below B u) by (apply Z.mul_nonneg_nonneg; [lia|apply count_within]).
  unfold low_cost in L; lia.
Qed.

(** No solution has a sum past n·t + last, where the variables below the level still fit. *)
Definition tops (B : box) (a b K t last : Z) : Prop :=
  0 <= last < len B /\ len B * t + last <= b /\ low_cost B t last <= K /\
  forall x, solves B a b K x -> sum x <= len B * t + last.

(** The variables below the level, or the sum's bound, rule out every higher level. *)
Definition none_higher (B : box) (b K t : Z) : Prop := b < len B * (t + 1) \/ K < len B * down B (t + 1).

Lemma none_higher_sum B a b K t x : 1 <= len B -> none_higher B b K t -> solves B a b K x -> sum x < len B * (t + 1).
Proof. intros N [H|H] X; [destruct X; lia|now apply (mean_below B a b K)]. Qed.

Theorem tops_by_low B a b K t last : 1 <= len B -> none_higher B b K t -> 0 <= last ->
  (forall r, r <= last <-> len B * t + r <= b /\ low_cost B t r <= K) -> tops B a b K t last.
Proof.
  intros N H ? Last; pose proof (Last last); repeat split; try lia.
  - specialize (Last (len B)); unfold none_higher, low_cost in *; rewrite down_step in H; lia.
  - intros x X; pose proof (none_higher_sum B a b K t x N H X); destruct X as (Hx & ? & ?).
    specialize (Last (sum x - len B * t)); pose proof (costs_on_step B t (sum x - len B * t) x Hx); lia.
Qed.

Lemma low_cost_le B t r s : r <= s -> low_cost B t r <= low_cost B t s.
Proof. intros; apply Z.add_le_mono_l, Z.mul_le_mono_nonneg_r; [apply count_within|easy]. Qed.

(** Between two remainders that need too much, all do. *)
Theorem tops_by_need B a b K t last r : tops B a b K t last -> 0 <= r <= last ->
  K < need_cost B t (r + 1) 0 -> K < need_cost B t last 0 -> tops B a b K t r.
Proof.
  intros (? & ? & ? & T) ? ? ?; pose proof (low_cost_le B t r last); repeat split; try lia.
  intros x X; specialize (T x X); destruct X as (Hx & _ & ?); pose proof (costs_on_step B t (sum x - len B * t) x Hx).
  pose proof (need_concave B t 0 (r + 1) (sum x - len B * t) last); lia.
Qed.

(** Some remainder from [first] to [last] has room for [p] variables past the level and [u] spare units. *)
Definition room (B : box) (K t first last p u : Z) : Prop :=
  exists r, first <= r <= last /\ own_cost B t r p u <= K /\ need_cost B t r u <= K.

Lemma room_for_fewer B K t first last p u w : 0 <= first -> last <= len B -> w <= u ->
  room B K t first last p u -> room B K t first last p w.
Proof.
  intros ? ? L (r & ? & ? & ?); exists r; unfold own_cost, need_cost in *.
  pose proof (Z.mul_le_mono_nonneg_l w u r); pose proof (Z.mul_le_mono_nonneg_l w u (len B)); lia.
Qed.

Lemma own_cost_le B t r s p u : 0 <= p -> r <= s -> own_cost B t s p u <= own_cost B t r p u.
Proof. intros; apply Z.add_le_mono_r, Z.mul_le_mono_nonneg_r; lia. Qed.

Theorem solvable_iff B a b K t last : nonempty B -> b <= sum_of snd B -> tops B a b K t last ->
  (exists x, solves B a b K x) <->
  sum_of fst B <= len B * t + last /\ room B K t (Z.max (a - len B * t) 0) last (above B t) 0.
Proof.
  intros N Hb (R & ? & Low & Top); split.
  - intros (x & X); specialize (Top x X); destruct X as (Hx & ? & ?); pose proof (in_box_sum B x Hx).
    split; [lia|]; exists (Z.max (sum x - len B * t) 0); split; [lia|split].
    + rewrite (own_cost_below B t _ x); auto; lia.
    + destruct (Z.max_spec (sum x - len B * t) 0) as [[? ->]|[? ->]].
      * pose proof (low_cost_le B t 0 last); unfold need_cost, low_cost in *; lia.
      * destruct (costs_on_step B t (sum x - len B * t) x); auto; lia.
  - intros (? & r & ? & ? & ?); set (s := Z.max r (sum_of fst B - len B * t)); exists (fill B (len B * t + s)).
    split; [now apply fill_in_box|]; rewrite fill_sum by (auto; lia); split; [lia|].
    destruct (side_of_fill B t s) as [->|[? [->| ->]]]; auto; try lia.
    + rewrite (own_cost_le B t r s); [easy|apply count_within|lia].
    + rewrite (low_cost_le B t s last); lia.
    + now replace s with r by lia.
Qed.

(** * Raising one lower bound *)

Definition at_least (B : box) (i : nat) (v : Z) : box := set B i (v, snd (nth i B (0, 0))).

Lemma sum_of_raised f B i v : (i < length B)%nat ->
  sum_of f (at_least B i v) = sum_of f B - f (nth i B (0, 0)) + f (v, snd (nth i B (0, 0))).
Proof. unfold at_least; revert i; induction B as [|b B IH]; intros [|i] H; cbn in *; rewrite ?IH; lia. Qed.

Lemma in_raised B i v x : (i < length B)%nat -> fst (nth i B (0, 0)) <= v ->
  in_box (at_least B i v) x <-> in_box B x /\ v <= nth i x 0.
Proof.
  unfold at_least, in_box; revert i x.
  induction B as [|b B IH]; intros [|i] [|w x] H L; cbn in *; try lia; try (now split; [|intros []]); split.
  - inversion_clear 1; cbn in *; repeat constructor; auto; lia.
  - intros [X ?]; inversion_clear X; constructor; cbn; auto; lia.
  - inversion_clear 1 as [|? ? ? ? ? X]; apply IH in X; try lia; now repeat constructor.
  - intros [X ?]; inversion_clear X; constructor; [|apply IH]; auto; lia.
Qed.

(** * The greatest sum *)

Section Greatest.
  Variables (B : box) (a b K t last : Z).
  Hypotheses (Hb : b <= sum_of snd B) (Top : tops B a b K t last) (Need : need_cost B t last 0 <= K).
  Hypothesis Solvable : exists x, solves B a b K x.

  Lemma last_within : a <= len B * t + last /\ sum_of fst B <= len B * t + last /\ own_cost B t last (above B t) 0 <= K.
  Proof.
    destruct Solvable as (x & X), Top as (? & _ & _ & T); specialize (T x X); destruct X as (Hx & ? & ?).
    pose proof (in_box_sum B x Hx); pose proof (own_cost_below B t last x Hx); lia.
  Qed.

  Theorem last_solves : exists x, solves B a b K x /\ sum x = len B * t + last.
  Proof.
    pose proof last_within; destruct Solvable as (x & N%in_box_nonempty & _), Top as (? & ? & ? & _).
    exists (fill B (len B * t + last)); unfold solves; rewrite fill_sum by (auto; lia).
    pose proof (side_of_fill B t last N) as S; cbv zeta in S; repeat split; auto using fill_in_box; lia.
  Qed.

  (** * The greatest value of a variable *)

  Notation fitting := (room B K t (Z.max (a - len B * t) 0) last).

  (** [k] is the most units, up to [most], for which there is room. *)
  Definition is_spare (p most k : Z) : Prop := forall u, u <= k <-> u <= most /\ fitting p u.

  Variables (i : nat) (most outside inside : Z).
  Notation lo := (fst (nth i B (0, 0))).
  Notation hi := (snd (nth i B (0, 0))).
  Hypotheses (Hi : (i < length B)%nat) (Most : hi - lo <= most).
  Hypotheses (Outside : is_spare (above B t) most outside) (Inside : is_spare (above B t + 1) most inside).

  Lemma reaches_iff_room v : lo <= v <= hi -> (exists x, solves B a b K x /\ v <= nth i x 0) <->
    sum_of fst B + (v - lo) <= len B * t + last /\
    if t <? lo then fitting (above B t) (v - lo) else
    if t <? v then fitting (above B t + 1) (v - t - 1) else fitting (above B t) 0.
  Proof.
    intros V; assert (Same : forall x, solves (at_least B i v) a b K x <-> solves B a b K x /\ v <= nth i x 0)
      by (intros; unfold solves; rewrite in_raised by lia; tauto).
    assert (Ln : len (at_least B i v) = len B) by apply set_len.
    assert (down (at_least B i v) t = down B t /\ below (at_least B i v) t = below B t /\
            sum_of snd (at_least B i v) = sum_of snd B)
      as (Dn & Bl & Up) by (unfold down, below, count; rewrite !sum_of_raised by easy; cbn [snd]; lia).
    transitivity (exists x, solves (at_least B i v) a b K x); [split; intros (x & X); exists x; now apply Same|].
    rewrite (solvable_iff _ a b K t last), Ln, sum_of_raised; cbn [fst]; try lia.
    - assert (Room : forall p u, above (at_least B i v) t = p -> forced (at_least B i v) t = forced B t + u ->
        room (at_least B i v) K t (Z.max (a - len B * t) 0) last (above (at_least B i v) t) 0 <-> fitting p u).
      { intros p u -> F; unfold room, own_cost, need_cost; now rewrite Ln, Dn, F, Z.add_0_r. }
      unfold forced, above, up, count in Room; rewrite !sum_of_raised in Room by easy; cbn [fst] in Room.
      unfold above, count; rewrite sum_of_raised by easy; cbn [fst].
      destruct (Z.ltb_spec t lo), (Z.ltb_spec t v); try lia;
        (split; intros [? R]; (split; [lia|]); revert R; apply Room; lia).
    - destruct Solvable as (x & X & _); apply (in_box_nonempty _ (set x i v)), in_raised; try lia.
      split; [now apply Forall2_set with (d := (0, 0))|rewrite set_same; [lia|now rewrite <- (Forall2_length _ _ _ X)]].
    - destruct Top as (? & ? & ? & T); unfold tops, low_cost; rewrite Ln, Dn, Bl; repeat split; try easy.
      intros x X%Same; now apply T.
  Qed.

  (** Every variable above the level may rise equally far, and every other one to the same value. *)
  Theorem reaches_iff v : lo <= v <= hi -> (exists x, solves B a b K x /\ v <= nth i x 0) <->
    sum_of fst B + (v - lo) <= len B * t + last /\ if t <? lo then v - lo <= outside else v - t - 1 <= inside.
  Proof.
    intros V; rewrite reaches_iff_room by easy; apply and_iff_compat_l; pose proof last_within; destruct Top as (? & _).
    destruct (Z.ltb_spec t lo); [rewrite (Outside _); intuition lia|].
    destruct (Z.ltb_spec t v); [rewrite (Inside _); intuition lia|].
    split; intros _; [|exists last; lia]; transitivity (-1); [lia|]; apply Inside; split; [lia|].
    exists last; unfold own_cost, need_cost in *; lia.
  Qed.
End Greatest.

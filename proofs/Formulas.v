(** The measures of a fill, from the counts and distances of its level. *)
From Equipoise Require Export Slope.

(** * Counts and distances *)

Definition below (B : box) (t : Z) : Z := count (fun b => snd b <=? t) B.
Definition above (B : box) (t : Z) : Z := count (fun b => t <? fst b) B.
Definition down (B : box) (t : Z) : Z := sum_of (fun b => Z.max 0 (t - snd b)) B.
Definition up (B : box) (t : Z) : Z := sum_of (fun b => Z.max 0 (fst b - t)) B.
Definition free (B : box) (t : Z) : Z := len B - below B t - above B t.

(** Splits on which side of [t] holds the bounds [b]. *)
Ltac sides b t := destruct (Z.leb_spec (snd b) t), (Z.ltb_spec t (fst b)).

Lemma count_within {A} p (x : list A) : 0 <= count p x <= len x.
Proof. unfold count; induction x as [|v x IH]; step; [|destruct (p v)]; lia. Qed.

Lemma counts_within B t : nonempty B -> 0 <= below B t /\ 0 <= above B t /\ 0 <= free B t <= len B.
Proof. unfold free, below, above, count; induction 1 as [|b B Hb _ IH]; step; [|sides b t]; lia. Qed.

Lemma all_free B t : nonempty B -> free B t = len B -> level_sum B t = len B * t.
Proof.
  induction 1 as [|b B Hb N IH]; [easy|]; pose proof (counts_within B t N).
  unfold free, level_sum, below, above, count in *; step; unfold clamp at 1; sides b t; lia.
Qed.

Theorem level_sum_formula B t : nonempty B -> level_sum B t = len B * t + (up B t - down B t).
Proof.
  unfold level_sum, up, down; induction 1 as [|b B Hb _ IH]; step; [lia|rewrite IH; unfold clamp; lia].
Qed.

Theorem free_formula B t : nonempty B -> level_sum B (t + 1) = level_sum B t + free B t.
Proof.
  unfold level_sum, free, below, above, count; induction 1 as [|b B Hb _ IH]; step; [lia|].
  rewrite IH; unfold clamp; sides b t; lia.
Qed.

Lemma lead_formula B t : lead t (level B t) = below B t - above B t + free B t.
Proof.
  unfold lead, level, free, above, count; generalize (below B t); intros k.
  induction B as [|b B IH]; step; [lia|].
  rewrite IH; destruct (Z.leb_spec (clamp t b) t), (Z.ltb_spec t (fst b)); unfold clamp in *; lia.
Qed.

(** * The fills *)

Theorem gini_fill_formula B t x : between B t x -> let raised := sum x - level_sum B t in
  differences x = differences (level B t) + raised * (below B t - above B t + free B t - raised).
Proof. rewrite <- lead_formula; apply differences_of_fill. Qed.

Definition squares_about_level (B : box) (t : Z) : Z := sum_of (fun v => (v - t) * (v - t)) (level B t).

Theorem spread_fill_formula B t x : between B t x ->
  let raised := sum x - level_sum B t in let offset := sum x - len B * t in
  squares x = len B * (squares_about_level B t + raised) - offset * offset.
Proof.
  intros H; cbv zeta; unfold squares_about_level; rewrite (squares_of_fill B t x H).
  rewrite (sum_of_ext (fun v => (v - t) * (v - t)) (fun v => v * v - (2 * t * v - t * t))) by (intros; ring).
  rewrite sum_of_sub, sum_of_linear, sum_level, level_len; ring.
Qed.

Lemma deviation_twice_excess x : deviation x = 2 * sum_of (fun v => Z.max 0 (len x * v - sum x)) x.
Proof.
  unfold deviation.
  rewrite (sum_of_ext _ (fun v => 2 * Z.max 0 (len x * v - sum x) - (len x * v - sum x))) by lia.
  rewrite sum_of_sub, sum_of_scale, sum_of_linear; lia.
Qed.

(** The units by which [x] is past level [t]: the first of each variable, and the later ones. *)
Definition firsts (t : Z) : list Z -> Z := count (fun v => t <? v).
Definition laters (t : Z) : list Z -> Z := sum_of (fun v => Z.max 0 (v - t - 1)).

Theorem deviation_by_units t x : len x * t <= sum x <= len x * (t + 1) ->
  deviation x = 2 * ((len x - (sum x - len x * t)) * firsts t x + len x * laters t x).
Proof.
  intros Mean; rewrite deviation_twice_excess; f_equal.
  unfold firsts, laters, count; rewrite <- !sum_of_scale, <- sum_of_add; apply sum_of_ext; intros v _.
  pose proof (len_nonneg x); destruct (Z.ltb_spec t v).
  - assert (len x * (t + 1) <= len x * v) by (apply Z.mul_le_mono_nonneg_l; lia).
    rewrite !Z.max_r; lia.
  - assert (len x * v <= len x * t) by (apply Z.mul_le_mono_nonneg_l; lia).
    rewrite !Z.max_l; lia.
Qed.

(** A fill has as many units as its sum needs, and of those as many first ones as it can. *)
Theorem units_of_fill B u t x : nonempty B -> between B u x ->
  let forced := up B t - above B t in let needed := down B t + (sum x - len B * t) in
  firsts t x = Z.min (Z.max (needed - forced) (above B t)) (len B - below B t) /\
  laters t x = Z.max forced (needed - firsts t x).
Proof.
  intros N H; cbv zeta; set (past := firsts t x); set (later := laters t x).
  assert (Facts : above B t <= past <= len B - below B t /\ up B t - above B t <= later /\
    down B t + (sum x - len B * t) <= past + later /\
    (u < t -> past = above B t) /\ (u <= t -> later = up B t - above B t) /\
    (t <= u -> down B t + (sum x - len B * t) = past + later) /\ (t < u -> past = len B - below B t)).
  { subst past later; unfold firsts, laters, above, below, up, down, count.
    induction H as [|b v B x Hv _ IH]; step; [lia|]; inversion_clear N as [|? ? Hb NB]; specialize (IH NB).
    assert (Hv' : fst b <= v <= snd b /\ (v <= fst b \/ v <= u + 1) /\ (snd b <= v \/ u <= v))
      by (clear IH; unfold clamp in Hv; lia); clear Hv.
    destruct IH as (I1 & I2 & I3 & I4 & I5 & I6 & I7).
    split; [clear - Hv' I1|split; [clear - Hv' I2|split; [clear - Hv' I3|split; [clear - Hv' I4|
      split; [clear - Hv' I5|split; [clear - Hv' I6|clear - Hv' I7]]]]]];
      sides b t; destruct (Z.ltb_spec t v); lia. }
  clearbody past later; lia.
Qed.

(** * Quotients and slopes *)

Lemma quotient_at_most a d c : 0 < d -> a / d <= c <-> a < (c + 1) * d.
Proof.
  intros H; split; intros L; [|apply Z.lt_succ_r, Z.div_lt_upper_bound; lia].
  pose proof (Z.mul_succ_div_gt a d H); apply (Z.mul_le_mono_pos_l _ _ _ H) in L; lia.
Qed.

(** Over a whole step, Gini's pull does not change. *)
Lemma gini_pull_constant B t : nonempty B -> let rate := below B t - above B t in
  rate * level_sum B (t + 1) - differences (level B (t + 1)) = rate * level_sum B t - differences (level B t).
Proof.
  intros N; assert (H : between B t (level B (t + 1))) by (clear; induction B; constructor; auto; unfold clamp; lia).
  cbv zeta; rewrite (gini_fill_formula B t _ H), sum_level, free_formula by easy; ring.
Qed.

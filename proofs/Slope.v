(** At each level a measure has a supporting line: no assignment lies below it.
    So over levels a measure falls and then rises, and the line's slope tells on which side
    a level is, on a plateau too. *)
From Equipoise Require Export Levels.

(** [y] is at least [z] where [z] is above [t], and at most [z] where [z] is below [t]. *)
Definition outside (t : Z) (z y : list Z) : Prop :=
  Forall2 (fun a b => (t < a -> a <= b) /\ (a < t -> b <= a)) z y.

Lemma in_box_outside B t y : in_box B y -> outside t (level B t) y.
Proof. induction 1; constructor; auto; unfold clamp; lia. Qed.

Definition deviation_slope (t : Z) (z : list Z) : Z :=
  let n := len z in let s := sum z in n * Z.sgn (n * t - s) - sum_of (fun v => Z.sgn (n * v - s)) z.
Definition squares_slope (t : Z) (z : list Z) : Z := 2 * (len z * t - sum z).
Definition differences_slope (t : Z) (z : list Z) : Z := sum_of (fun v => Z.sgn (t - v)) z.

(** The line of Σ f(n·xᵢ − S), for any convex [f] with subgradient [g]. *)
Lemma convex_line (f g : Z -> Z) t z y :
  (forall u w, f w + g w * (u - w) <= f u) -> (forall u w, u <= w -> g u <= g w) -> outside t z y ->
  sum_of (fun v => f (len z * v - sum z)) z
    + (len z * g (len z * t - sum z) - sum_of (fun v => g (len z * v - sum z)) z) * (sum y - sum z)
  <= sum_of (fun v => f (len z * v - sum y)) y.
Proof.
  intros Convex Monotone H; pose proof (len_nonneg z) as N; set (n := len z) in *.
  pose proof (Forall2_sum _ (fun v => f (n * v - sum z) - (sum y - sum z) * g (n * v - sum z))
    (fun v => f (n * v - sum y)) (n * g (n * t - sum z)) _ _ H) as L.
  rewrite sum_of_sub, sum_of_scale in L; lapply L; [lia|clear L; intros a b Hab].
  specialize (Convex (n * b - sum y) (n * a - sum z)).
  enough (0 <= n * ((g (n * a - sum z) - g (n * t - sum z)) * (b - a))) by lia.
  apply Z.mul_nonneg_nonneg; [easy|].
  assert (M : forall u w, u <= w -> g (n * u - sum z) <= g (n * w - sum z))
    by auto using Z.mul_le_mono_nonneg_l, (fun a b c => proj1 (Z.sub_le_mono_r a b c)).
  destruct (Z.lt_total a t) as [?|[->|?]]; [|lia|].
  - specialize (M a t); apply Z.mul_nonpos_nonpos; lia.
  - specialize (M t a); apply Z.mul_nonneg_nonneg; lia.
Qed.

Theorem deviation_line t z y : outside t z y ->
  deviation z + deviation_slope t z * (sum y - sum z) <= deviation y.
Proof.
  intros H; unfold deviation; rewrite <- (Forall2_len _ _ _ H).
  apply (convex_line Z.abs Z.sgn); auto; [|lia]. intros u [|w|w]; cbn [Z.sgn]; lia.
Qed.

Lemma squares_about x c :
  sum_of (fun v => (len x * v - c) * (len x * v - c)) x
  = len x * (squares x + (sum x - c) * (sum x - c)).
Proof.
  assert (H : forall n, sum_of (fun v => (n * v - c) * (n * v - c)) x
    = n * n * sum_of (fun v => v * v) x - 2 * n * c * sum x + len x * c * c).
  { intros n; induction x as [|v x IH]; step; rewrite ?IH; ring. }
  rewrite H; unfold squares; ring.
Qed.

Theorem squares_line t z y : outside t z y ->
  squares z + squares_slope t z * (sum y - sum z) <= squares y.
Proof.
  intros H; assert (z = [] /\ y = [] \/ 0 < len z) as [[-> ->]|N]; [|easy|].
  { destruct H; auto; step; pose proof (len_nonneg l); lia. }
  pose proof (convex_line (fun u => u * u) (fun u => 2 * u) t z y) as L; cbv beta in L.
  rewrite sum_of_scale, sum_of_linear, squares_about in L.
  pose proof (squares_about y (sum y)) as E; rewrite <- (Forall2_len _ _ _ H) in E; rewrite E in L.
  apply (Z.mul_le_mono_pos_l _ _ _ N); unfold squares_slope.
  eapply Z.le_trans, Z.le_trans; [|apply L|]; auto; try lia.
  intros u w; pose proof (Z.square_nonneg (u - w)); lia.
Qed.

(** [side] tells whether a variable is held at or below [t] (1), at or above it (−1), or is free (0). *)
Lemma differences_line_by {A} (z side : A -> Z) t B y :
  Forall2 (fun b v => (side b = 1 /\ v <= z b <= t) \/ (side b = 0 /\ z b = t) \/ (side b = -1 /\ t <= z b <= v)) B y ->
  differences (map z B) + sum_of side B * (sum y - sum (map z B)) <= differences y.
Proof.
  induction 1 as [|a v B y Ha H IH]; step; [lia|].
  assert (sum_of (fun w => Z.abs (z a - w)) (map z B) + (v - z a) * sum_of side B
          + side a * (sum y - sum (map z B)) <= sum_of (fun w => Z.abs (v - w)) y).
  { clear IH; induction H as [|b w B y Hb _ IH]; step; [lia|].
    enough (Z.abs (z a - z b) + (v - z a) * side b + side a * (w - z b) <= Z.abs (v - w)) by (clear Ha Hb; lia).
    clear IH; destruct Ha as [[-> ?]|[[-> ?]|[-> ?]]], Hb as [[-> ?]|[[-> ?]|[-> ?]]]; lia. }
  enough (side a * (v - z a) <= 0) by (clear Ha; lia); destruct Ha as [[-> ?]|[[-> ?]|[-> ?]]]; lia.
Qed.

Theorem differences_line t z y : outside t z y ->
  differences z + differences_slope t z * (sum y - sum z) <= differences y.
Proof.
  intros H; pose proof (differences_line_by (fun v => v) (fun v => Z.sgn (t - v)) t z y) as L.
  rewrite map_id in L; apply L; clear L; induction H; constructor; auto; lia.
Qed.

(** So Gini is below 1. *)
Theorem differences_below x : Forall (fun v => 0 <= v) x -> differences x <= (len x - 1) * sum x.
Proof.
  induction 1 as [|v x Hv H IH]; step; [lia|]; rewrite Forall_forall in H.
  assert (L : sum_of (fun w => Z.abs (v - w)) x <= sum_of (fun w => 1 * w - - v) x)
    by (apply sum_of_le; intros w Hw%H; lia).
  rewrite sum_of_linear in L; lia.
Qed.

Lemma differences_at_most x : Forall (fun v => 0 <= v) x -> differences x <= len x * sum x.
Proof.
  intros H; pose proof (differences_below x H); enough (0 <= sum x) by lia.
  clear - H; induction H; step; lia.
Qed.

(** Negative where the measure falls as the sum grows. Gini is a ratio, hence the quotient rule. *)
Definition trend (m : measure) (t : Z) (z : list Z) : Z :=
  match m with
  | Spread _ => squares_slope t z
  | Gini _ => differences_slope t z * sum z - differences z
  | _ => deviation_slope t z
  end.

Lemma gini_le scale z y : 1 <= scale -> len z = len y -> 0 <= sum z -> 0 <= sum y ->
  sum z = 0 \/ (0 < sum y /\ differences z * sum y <= differences y * sum z) ->
  value (Gini scale) z <= value (Gini scale) y.
Proof.
  intros Hs L Z0 Y0 H; cbn [value]; rewrite L; pose proof (len_nonneg y) as N.
  pose proof (differences_nonneg y) as D; set (n := len y) in *.
  destruct (Z.eq_dec (n * sum z) 0) as [->|NZ].
  { rewrite Zdiv_0_r; apply Z_div_nonneg_nonneg; apply Z.mul_nonneg_nonneg; lia. }
  assert (n <> 0 /\ sum z <> 0) as [] by now apply Z.neq_mul_0.
  destruct H as [|[P H]]; [easy|].
  rewrite <- (Z.div_mul_cancel_r _ (n * sum z) (sum y)), <- (Z.div_mul_cancel_r _ (n * sum y) (sum z))
    by lia.
  replace (n * sum y * sum z) with (n * sum z * sum y) by ring; rewrite <- !(Z.mul_assoc scale).
  apply scaled_le; auto using Z.mul_nonneg_nonneg.
Qed.

Lemma gini_uphill scale slope z y : 1 <= scale -> len z = len y ->
  admissible (Gini scale) z -> admissible (Gini scale) y ->
  differences z + slope * (sum y - sum z) <= differences y ->
  (differences z <= slope * sum z /\ sum z <= sum y) \/ (slope * sum z < differences z /\ sum y <= sum z) ->
  value (Gini scale) z <= value (Gini scale) y.
Proof.
  intros Hs L Az Ay Line Side; pose proof (differences_at_most _ Ay) as Small.
  assert (P : 0 <= (slope * sum z - differences z) * (sum y - sum z)).
  { destruct Side; [apply Z.mul_nonneg_nonneg|apply Z.mul_nonpos_nonpos]; lia. }
  apply sum_nonneg in Az, Ay; apply gini_le; auto.
  destruct (Z.eq_dec (sum z) 0); [auto|right; split].
  - destruct (Z.eq_dec (sum y) 0) as [E|]; [rewrite E in *|]; lia.
  - apply (Z.mul_le_mono_nonneg_r _ _ _ Az) in Line; lia.
Qed.

(** Nothing on the uphill side of a level is better than that level. *)
Theorem uphill m t z y : dispersion m -> admissible m z -> admissible m y -> outside t z y ->
  (0 <= trend m t z /\ sum z <= sum y) \/ (trend m t z < 0 /\ sum y <= sum z) ->
  value m z <= value m y.
Proof.
  intros Hm Az Ay H Side; pose proof (Forall2_len _ _ _ H) as L.
  assert (P : 0 <= trend m t z * (sum y - sum z)).
  { destruct Side; [apply Z.mul_nonneg_nonneg|apply Z.mul_nonpos_nonpos]; lia. }
  destruct m as [|scale|scale| | | | |]; try easy; cbn [trend] in *.
  - pose proof (deviation_line _ _ _ H); cbn [value]; lia.
  - pose proof (squares_line _ _ _ H); cbn [value]; rewrite L.
    apply scaled_le; auto using Z.square_nonneg; lia.
  - apply (gini_uphill scale (differences_slope t z)); auto using differences_line; lia.
Qed.

Corollary level_uphill m B t y : dispersion m -> suits m B -> in_box B y ->
  (0 <= trend m t (level B t) /\ level_sum B t <= sum y) \/
  (trend m t (level B t) < 0 /\ sum y <= level_sum B t) ->
  value m (level B t) <= value m y.
Proof.
  intros Hm S H; rewrite <- sum_level.
  apply uphill; eauto using in_box_outside, suits_admissible, level_in_box, in_box_nonempty.
Qed.

(** A level whose sum is between those of two assignments is no worse than one of them. *)
Theorem level_below_neighbours m B t x y : dispersion m -> suits m B -> in_box B x -> in_box B y ->
  sum x <= level_sum B t <= sum y -> value m (level B t) <= Z.max (value m x) (value m y).
Proof.
  intros Hm S Hx Hy H.
  pose proof (level_uphill m B t x Hm S Hx); pose proof (level_uphill m B t y Hm S Hy); lia.
Qed.

(** Over levels a measure never rises and then falls. *)
Theorem levels_fall_then_rise m B s t u : dispersion m -> suits m B -> s <= t <= u ->
  value m (level B t) <= Z.max (value m (level B s)) (value m (level B u)).
Proof.
  intros Hm S H; apply level_below_neighbours; auto; try apply level_in_box, S.
  rewrite !sum_level; split; apply level_sum_le; lia.
Qed.

(** * The trend past all bounds *)

Lemma deviation_slope_terms t z : deviation_slope t z =
  sum_of (fun v => Z.sgn (len z * t - sum z) - Z.sgn (len z * v - sum z)) z.
Proof. now rewrite sum_of_sub, sum_of_const. Qed.

Lemma trend_at_top m t z : admissible m z -> (forall v, In v z -> v <= t) -> 0 <= trend m t z.
Proof.
  intros A H; assert (D : 0 <= deviation_slope t z).
  { rewrite deviation_slope_terms; apply sum_of_nonneg; intros v Hv%H.
    apply (Z.mul_le_mono_nonneg_l _ _ _ (len_nonneg z)) in Hv; lia. }
  destruct m; try exact D; clear D; cbn [trend].
  - apply sum_of_at_most in H; unfold squares_slope, sum; lia.
  - unfold differences_slope; induction A as [|a z Ha A IH]; step; [lia|]; rewrite Forall_forall in A.
    assert (Hz : forall v, In v z -> v <= t) by auto with datatypes.
    specialize (IH Hz); specialize (H a (in_eq _ _)).
    assert (L : sum_of (fun v => Z.abs (a - v)) z
             <= sum_of (fun v => a * Z.sgn (t - v) + (Z.sgn (t - a) * v - 0)) z).
    { apply sum_of_le; intros v Hv; specialize (A v Hv); specialize (Hz v Hv); clear IH.
      destruct (Z.sgn_spec (t - a)) as [[? ->]|[[? ->]|[? ->]]],
               (Z.sgn_spec (t - v)) as [[? ->]|[[? ->]|[? ->]]]; lia. }
    rewrite sum_of_add, sum_of_scale, sum_of_linear in L.
    assert (0 <= Z.sgn (t - a) * a) by (apply Z.mul_nonneg_nonneg; lia); lia.
Qed.

(** * The side of the mean *)

Definition about_mean (m : measure) : Prop := m = Deviation \/ exists scale, 1 <= scale /\ m = Spread scale.

Lemma dispersion_cases m : dispersion m -> about_mean m \/ exists scale, m = Gini scale.
Proof. unfold about_mean; destruct m; cbn; eauto; easy. Qed.

(** Deviation and spread only rise as the sum leaves a level in the direction away from its mean. *)
Theorem away_from_mean m t z y : about_mean m -> outside t z y ->
  (sum z <= len z * t /\ sum z <= sum y) \/ (len z * t <= sum z /\ sum y <= sum z) -> value m z <= value m y.
Proof.
  intros [->|(scale & Hs & ->)] H Side; cbn [value]; unfold deviation; rewrite <- (Forall2_len _ _ _ H).
  - assert (Line : forall k, 0 <= k <= 1 -> let g w := if k <=? w then 1 else -1 in
      0 <= (len z * g (len z * t - sum z) - sum_of (fun v => g (len z * v - sum z)) z) * (sum y - sum z) ->
      sum_of (fun v => Z.abs (len z * v - sum z)) z <= sum_of (fun v => Z.abs (len z * v - sum y)) y).
    { intros k Hk g P; eapply Z.le_trans, (convex_line Z.abs g t z y); auto; [lia|clear - Hk; subst g; intros u w; cbv beta..].
      - destruct (Z.leb_spec k w); lia.
      - destruct (Z.leb_spec k u), (Z.leb_spec k w); lia. }
    destruct Side; [apply (Line 0), Z.mul_nonneg_nonneg|apply (Line 1), Z.mul_nonpos_nonpos]; clear Line; try lia.
    + apply Zle_minus_le_0, sum_of_at_most; intros v _.
      destruct (0 <=? len z * v - sum z), (Z.leb_spec 0 (len z * t - sum z)); lia.
    + apply Z.le_sub_0, sum_of_at_least; intros v _.
      destruct (1 <=? len z * v - sum z), (Z.leb_spec 1 (len z * t - sum z)); lia.
  - pose proof (squares_line _ _ _ H); apply scaled_le; auto using Z.square_nonneg.
    enough (0 <= squares_slope t z * (sum y - sum z)) by lia; unfold squares_slope.
    destruct Side; [apply Z.mul_nonneg_nonneg|apply Z.mul_nonpos_nonpos]; lia.
Qed.

Lemma uphill_at_bottom m t z y : about_mean m -> outside t z y -> (forall v, In v z -> t <= v) ->
  sum y <= sum z -> value m z <= value m y.
Proof. intros Hm H Low%sum_of_at_least Hs; apply (away_from_mean m t); auto. Qed.

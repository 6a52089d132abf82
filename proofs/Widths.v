(** The greatest measures of values that lie within a span. *)
From Equipoise Require Export Formulas.

Definition spans (lo w : Z) (x : list Z) : Prop := forall v, In v x -> lo <= v <= lo + w.

Lemma spans_sum lo w x : spans lo w x -> len x * lo <= sum x <= len x * (lo + w).
Proof. intros H; split; [apply sum_of_at_least|apply sum_of_at_most]; intros v Hv%H; lia. Qed.

(** Each term is under its chord. *)
Theorem deviation_within_width lo w x : 0 <= w -> spans lo w x -> 2 * deviation x <= len x * len x * w.
Proof.
  intros W H; pose proof (spans_sum _ _ _ H); pose proof (len_nonneg x); rewrite deviation_twice_excess.
  set (n := len x) in *; set (s := sum x) in *; set (top := n * (lo + w) - s).
  destruct (Z.eq_dec w 0) as [->|].
  - rewrite (sum_of_ext _ (fun _ => 0)), sum_of_const; [lia|intros v Hv%H; replace v with lo; lia].
  - assert (L : sum_of (fun v => w * Z.max 0 (n * v - s)) x <= sum_of (fun v => top * v - top * lo) x).
    { apply sum_of_le; intros v Hv%H; assert (0 <= top * (v - lo)) by (apply Z.mul_nonneg_nonneg; lia).
      assert (0 <= (s - n * lo) * (lo + w - v)) by (apply Z.mul_nonneg_nonneg; lia); apply Z.max_case; subst top; lia. }
    rewrite sum_of_scale, sum_of_linear in L; fold n s in L; pose proof (Z.square_nonneg (n * w - 2 * top)).
    apply (Z.mul_le_mono_pos_l _ _ w); subst top; lia.
Qed.

Theorem squares_within_width lo w x : spans lo w x -> 4 * squares x <= len x * len x * (w * w).
Proof.
  intros H; unfold squares; pose proof (Z.square_nonneg (2 * sum x - len x * (2 * lo + w))).
  assert (L : sum_of (fun v => v * v) x <= sum_of (fun v => (2 * lo + w) * v - lo * (lo + w)) x).
  { apply sum_of_le; intros v Hv%H; assert (0 <= (v - lo) * (lo + w - v)) by (apply Z.mul_nonneg_nonneg; lia); lia. }
  rewrite sum_of_linear in L; apply (Z.mul_le_mono_nonneg_l _ _ _ (len_nonneg x)) in L; lia.
Qed.

Lemma squares_nonneg x : 0 <= squares x.
Proof.
  destruct x as [|u x]; [easy|]; pose proof (squares_about (u :: x) (sum (u :: x))) as E.
  apply (Z.mul_le_mono_pos_l _ _ (len (u :: x))); [rewrite len_cons; pose proof (len_nonneg x); lia|].
  rewrite Z.sub_diag, Z.add_0_r in E; rewrite <- E, Z.mul_0_r; apply sum_of_nonneg; intros; apply Z.square_nonneg.
Qed.

Theorem differences_within_width lo w x : 0 <= w -> spans lo w x -> differences x <= len x * len x * w.
Proof.
  intros W; induction x as [|v x IH]; intros H; step; [lia|].
  assert (sum_of (fun u => Z.abs (v - u)) x <= len x * w).
  { apply sum_of_at_most; intros u Hu; pose proof (H u (or_intror Hu)); pose proof (H v (in_eq _ _)); lia. }
  assert (0 <= len x * w) by (apply Z.mul_nonneg_nonneg; [apply len_nonneg|easy]).
  lapply IH; [lia|intros u Hu; apply H; now right].
Qed.

(** Half of the values at each end reach both bounds. *)
Theorem halves_reach_width k w : 0 <= k -> 0 <= w -> exists x, len x = 2 * k /\ spans 0 w x /\
  deviation x = 2 * k * k * w /\ squares x = k * k * (w * w).
Proof.
  intros K W; assert (exists x, spans 0 w x /\ forall f, sum_of f x = k * (f 0 + f w)) as (x & H & F).
  { pattern k; apply natlike_ind; [now exists []|clear k K; intros k _ (x & H & F)|easy].
    exists (0 :: w :: x); split; [intros v [<-|[<-|?%H]]|intros f; step; rewrite F]; lia. }
  assert (L : len x = 2 * k) by (generalize (F (fun _ => 1)); rewrite sum_of_const; lia).
  assert (0 <= k * w) by now apply Z.mul_nonneg_nonneg.
  exists x; unfold deviation, squares, sum; rewrite !F, L, Z.abs_neq, Z.abs_eq by lia; repeat split; try apply H; easy || lia.
Qed.

(** With a fixed sum, spread is a sum of terms y·(y − 1), where y is a variable's height over a level. *)
From Equipoise Require Export Formulas.

Definition term (t v : Z) : Z := (v - t) * (v - t - 1).
(** What the terms of [x] have beyond those of the level. *)
Definition surplus (B : box) (t : Z) (x : list Z) : Z := sum_of (term t) x - sum_of (term t) (level B t).

Lemma squares_by_surplus B t x : len x = len B -> let offset := sum x - len B * t in
  squares x = len B * (squares_about_level B t + (sum x - level_sum B t) + surplus B t x) - offset * offset.
Proof.
  intros L; assert (E : forall y, sum_of (term t) y = sum_of (fun v => v * v) y - (2 * t + 1) * sum y + len y * t * (t + 1) /\
    sum_of (fun v => (v - t) * (v - t)) y = sum_of (fun v => v * v) y - 2 * t * sum y + len y * t * t).
  { unfold term; induction y as [|v y IH]; step; lia. }
  unfold squares, surplus, squares_about_level; rewrite (proj1 (E x)), (proj1 (E _)), (proj2 (E _)), sum_level, level_len, L.
  cbv zeta; ring.
Qed.

Lemma term_least b t v : fst b <= v <= snd b -> term t (clamp t b) <= term t v.
Proof.
  intros H; unfold term; assert (C : clamp t b = v \/ t <= clamp t b < v \/ v < clamp t b <= t) by (unfold clamp; lia).
  revert C; generalize (clamp t b); nia.
Qed.

(** Each term is least at the level, so the surplus bounds each one. *)
Theorem term_within_surplus B t x i : in_box B x -> (i < length B)%nat ->
  0 <= term t (nth i x 0) - term t (clamp t (nth i B (0, 0))) <= surplus B t x.
Proof.
  unfold surplus, level; intros H; revert i; induction H as [|b v B x Hv%(term_least b t) H IH]; [cbn; lia|].
  assert (sum_of (term t) (map (clamp t) B) <= sum_of (term t) x)
    by (clear - H; induction H as [|b v B x ?%(term_least b t)]; step; lia).
  intros [|i] L; cbn [nth length] in *; step; [|specialize (IH i)]; lia.
Qed.

(** If the others stay on the level's step, one term has all of the surplus. *)
Theorem one_term_has_surplus B t i v s : nonempty B -> (i < length B)%nat -> let b := nth i B (0, 0) in
  fst b <= v <= snd b -> level_sum (set B i (v, v)) t <= s <= level_sum (set B i (v, v)) (t + 1) ->
  exists x, in_box B x /\ sum x = s /\ nth i x 0 = v /\ surplus B t x = term t v - term t (clamp t b).
Proof.
  intros N I b V Step; set (C := set B i (v, v)) in *; exists (fill_at C t s).
  assert (H : between C t (fill_at C t s)) by apply raise_between; rewrite fill_at_sum by easy.
  unfold surplus; rewrite (between_sum_of _ _ _ _ H); replace (term t (t + 1) - term t t) with 0 by (unfold term; lia).
  rewrite Z.mul_0_r, Z.add_0_r; revert H; generalize (fill_at C t s); subst C b; clear Step; revert i I V.
  unfold level; induction N as [|b B Hb N IH]; intros [|i] I V x H; cbn [length set nth] in *; try lia;
    inversion_clear H as [|? u ? y Hu Hy]; cbn [nth]; step.
  - assert (u = v /\ clamp t (v, v) = v) as [-> ->] by (unfold clamp in *; cbn in *; lia).
    repeat split; [constructor; [|apply (between_in_box B t)]; easy|lia].
  - destruct (IH i ltac:(lia) V y Hy) as (? & _ & ? & ?).
    repeat split; [constructor; [unfold clamp in Hu; lia|easy]|easy|lia].
Qed.

(** The minimum of range and of max deviation, with any bounds on the sum.

    Every assignment reaches up to the highest lower bound, and to the first level whose sum is high
    enough: the greater of the two is the ceiling. The floor is its mirror image. Both measures are
    least between the floor and the ceiling, max deviation at the sum nearest to their middle.
    For x = [0..1, 0..9, 4..9] and a sum from 12, the floor is 1 and the ceiling is 6. *)
From Equipoise Require Export Levels.

(** * The program *)

Definition ceiling (hint : Z) (B : box) (a : Z) : Z :=
  let lo := greatest (map fst B) in
  bisect_from (Z.max hint (lo - 1)) (fun t => level_sum B t <? a) (lo - 1) (Z.max lo (greatest (map snd B))) + 1.

Definition floor (hint : Z) (B : box) (b : Z) : Z :=
  let hi := least (map snd B) in
  bisect_from (Z.min hint hi) (fun t => level_sum B t <=? b) (Z.min hi (least (map fst B))) (hi + 1).

Definition least_extent (guess : Z * Z) (m : measure) (B : box) (a b : Z) : Z :=
  let hi := ceiling (fst guess) B a in
  let lo := Z.min hi (floor (snd guess) B b) in
  let n := len B in
  let s := Z.max (Z.max a (level_sum B lo)) (Z.min (n * (lo + hi) / 2) (Z.min b (level_sum B hi))) in
  extent m n lo hi s.

(** * An assignment and the levels of its extremes *)

Lemma level_sum_rate B s t : s <= t -> level_sum B t <= level_sum B s + len B * (t - s).
Proof. intros; rewrite <- sum_of_const; unfold level_sum; rewrite <- sum_of_add; apply sum_of_le; unfold clamp; lia. Qed.

Lemma extremes_hold B x : in_box B x -> level_sum B (least x) <= sum x <= level_sum B (greatest x) /\
  forall c, In c B -> least x <= snd c /\ fst c <= greatest x.
Proof.
  assert (W : Forall (fun v => least x <= v <= greatest x) x) by (apply Forall_forall; auto using least_le, greatest_ge).
  revert W; generalize (least x), (greatest x); intros lo hi W H; rewrite <- Forall_forall; unfold level_sum.
  induction H as [|c v B x Hv _ IH]; [now split|]; inversion_clear W as [|? ? ? Wx]; destruct (IH Wx).
  split; [step; unfold clamp at 1 3|constructor; auto]; lia.
Qed.

(** Between two levels that every variable can keep to, every sum is reached. *)
Lemma extent_reached m B lo hi s : by_extremes m -> nonempty B -> B <> [] -> lo <= hi ->
  (forall c, In c B -> lo <= snd c /\ fst c <= hi) -> level_sum B lo <= s <= level_sum B hi ->
  exists x, in_box B x /\ sum x = s /\ value m x <= extent m (len B) lo hi s.
Proof.
  intros Hm N Some Hw Meets Hs; set (C := map (fun c => (clamp lo c, clamp hi c)) B).
  assert (NC : nonempty C) by (apply Forall_map, Forall_forall; intros c _; unfold clamp; cbn [fst snd]; lia).
  assert (E : sum (fill C s) = s) by (apply fill_sum; [easy|]; unfold C; now rewrite !sum_of_map).
  pose proof (fill_in_box C s NC) as H; exists (fill C s); revert H E; generalize (fill C s); intros x H E.
  assert (in_box B x /\ Forall (fun v => lo <= v <= hi) x) as [Hx W].
  { apply Forall_forall in Meets; clear - H N Meets Hw; subst C; revert x H.
    induction N as [|c B Hc _ IH]; inversion 1 as [|? v ? y Hv Hy]; subst; [repeat constructor|].
    inversion_clear Meets; apply IH in Hy as []; [|easy]; unfold clamp in Hv; cbn [fst snd] in Hv.
    split; constructor; auto; lia. }
  repeat split; auto; rewrite (Forall2_len _ _ _ Hx), <- E.
  apply value_within; [easy|now destruct Hx|now apply Forall_forall].
Qed.

(** * The minimum *)

Lemma ceiling_spec hint B a : nonempty B -> B <> [] -> a <= sum_of snd B -> let hi := ceiling hint B a in
  (forall c, In c B -> fst c <= hi) /\ a <= level_sum B hi /\
  forall t, (forall c, In c B -> fst c <= t) -> a <= level_sum B t -> hi <= t.
Proof.
  intros N Some Ha; unfold ceiling; set (lo := greatest (map fst B)); set (top := Z.max lo _).
  destruct (bisect_from_spec (Z.max hint (lo - 1)) (fun t => level_sum B t <? a) (lo - 1) top) as (T & Lo & Hi); [lia|].
  set (u := bisect_from _ _ _ _) in *; repeat split.
  - intros c Hc%(in_map fst)%greatest_ge; lia.
  - assert (sum_of snd B <= level_sum B top)
      by (apply sum_of_le; intros c Hc%(in_map snd)%greatest_ge; unfold clamp; lia).
    destruct Hi as [->|]; lia.
  - intros t Above ?; pose proof (level_sum_le B t u).
    destruct (proj1 (in_map_iff _ _ _) (greatest_in (map fst B) ltac:(now destruct B))) as (c & ? & ?%Above); lia.
Qed.

Lemma floor_spec hint B b : nonempty B -> B <> [] -> sum_of fst B <= b -> let lo := floor hint B b in
  (forall c, In c B -> lo <= snd c) /\ level_sum B lo <= b /\
  forall t, (forall c, In c B -> t <= snd c) -> level_sum B t <= b -> t <= lo.
Proof.
  intros N Some Hb; unfold floor; set (hi := least (map snd B)); set (bottom := Z.min hi (least _)).
  destruct (bisect_from_spec (Z.min hint hi) (fun t => level_sum B t <=? b) bottom (hi + 1)) as (T & Lo & Hi); [lia|].
  set (u := bisect_from _ _ _ _) in *; repeat split.
  - intros c Hc%(in_map snd)%least_le; lia.
  - assert (level_sum B bottom <= sum_of fst B)
      by (apply sum_of_le; intros c Hc%(in_map fst)%least_le; unfold clamp; lia).
    destruct Lo as [->|]; lia.
  - intros t Below ?; pose proof (level_sum_le B (u + 1) t).
    destruct (proj1 (in_map_iff _ _ _) (least_in (map snd B) ltac:(now destruct B))) as (c & ? & ?%Below); lia.
Qed.

(** The sum nearest the middle of a window beats any assignment that reaches at least as far. *)
Lemma middle_is_best m B a b lo hi x : by_extremes m -> in_box B x -> a <= sum x <= b ->
  least x <= lo <= hi -> hi <= greatest x -> level_sum B lo <= b -> a <= level_sum B hi ->
  extent m (len B) lo hi
    (Z.max (Z.max a (level_sum B lo)) (Z.min (len B * (lo + hi) / 2) (Z.min b (level_sum B hi)))) <= value m x.
Proof.
  intros Hm Hx Hs [Lo W] Hi Hb Ha; rewrite value_extent, <- (Forall2_len _ _ _ Hx) by easy.
  destruct Hm as [->| ->]; cbn [extent]; [lia|]; destruct (extremes_hold B x Hx) as [Sums _].
  pose proof (level_sum_rate B _ _ Lo); pose proof (level_sum_rate B _ _ Hi); pose proof (level_sum_le B _ _ W).
  apply (Z.mul_le_mono_nonneg_l _ _ _ (len_nonneg B)) in Lo, Hi.
  assert (M : 2 * (len B * (lo + hi) / 2) <= len B * (lo + hi) <= 2 * (len B * (lo + hi) / 2) + 1)
    by (clear; Z.div_mod_to_equations; lia).
  revert M; generalize (len B * (lo + hi) / 2); lia.
Qed.

Lemma extremes_admissible m x : by_extremes m -> admissible m x.
Proof. now intros [->| ->]. Qed.

(** A level that every variable can take has measure 0. *)
Lemma level_sum_flat B t : (forall c, In c B -> t <= snd c /\ fst c <= t) -> level_sum B t = len B * t.
Proof. intros H; rewrite <- sum_of_const; apply sum_of_ext; intros c Hc%H; unfold clamp; lia. Qed.

Theorem least_extent_exact guess m B a b : by_extremes m -> nonempty B ->
  sum_of fst B <= a -> a <= b -> b <= sum_of snd B ->
  exists x, minimiser m B a b x /\ value m x = least_extent guess m B a b.
Proof.
  intros Hm N Ha Hab Hb; pose proof (fun x => extremes_admissible m x Hm) as A.
  enough ((exists x, feasible m B a b x /\ value m x <= least_extent guess m B a b) /\
          forall y, feasible m B a b y -> least_extent guess m B a b <= value m y) as [(x & F & ?) Min].
  { exists x; pose proof (Min x F); split; [split; [easy|intros y Hy%Min]|]; lia. }
  assert (B = [] \/ B <> []) as [->|Some] by (destruct B; auto; now right).
  { assert (E : least_extent guess m [] a b = 0).
    { cbn in Ha, Hb; replace a with 0 by lia; replace b with 0 by lia; unfold least_extent.
      assert (ceiling (fst guess) [] 0 = 0) as ->.
      { unfold ceiling; cbn [map greatest fold_right hd].
        destruct (bisect_from_spec (Z.max (fst guess) (0 - 1)) (fun t => level_sum [] t <? 0) (0 - 1) (Z.max 0 0)); lia. }
      assert (floor (snd guess) [] 0 = 0) as ->; [|now destruct Hm as [->| ->]].
      unfold floor; cbn [map least fold_right hd].
      destruct (bisect_from_spec (Z.min (snd guess) 0) (fun t => level_sum [] t <=? 0) (Z.min 0 0) (0 + 1)); lia. }
    rewrite E; split; [|intros; now apply extent_nonneg].
    exists []; split; [split; [apply A|split; [exact (Forall2_nil _)|step; lia]]|now destruct Hm as [->| ->]]. }
  destruct (ceiling_spec (fst guess) B a N Some) as (Above & Enough & Lowest); [lia|].
  destruct (floor_spec (snd guess) B b N Some) as (Below & Little & Highest); [lia|].
  unfold least_extent; set (hi := ceiling _ _ _) in *; set (f := floor _ _ _) in *; set (lo := Z.min hi f).
  pose proof (level_sum_le B lo f ltac:(lia)); pose proof (level_sum_le B lo hi ltac:(lia)).
  assert (Meets : forall c, In c B -> lo <= snd c /\ fst c <= hi) by (intros c Hc; split; [apply Below in Hc; lia|auto]).
  split.
  - set (s := Z.max _ _); destruct (extent_reached m B lo hi s) as (x & ? & ? & ?); auto; try lia.
    exists x; repeat split; auto; lia.
  - intros y (_ & Hy & Hs); destruct (extremes_hold B y Hy) as [Sums Reach].
    assert (hi <= greatest y) by (apply Lowest; [apply Reach|lia]).
    assert (least y <= f) by (apply Highest; [apply Reach|lia]).
    destruct (Z_le_gt_dec f hi); [apply middle_is_best; auto; lia|].
    replace lo with hi in * by lia; rewrite <- (extent_nonneg m y Hm), (level_sum_flat B hi Meets) in *.
    generalize (len B * (hi + hi) / 2); destruct Hm as [->| ->]; cbn [extent]; lia.
Qed.

(** * Past all bounds *)

Lemma level_within m B t lo hi : by_extremes m -> B <> [] -> (forall c, In c B -> lo <= clamp t c <= hi) ->
  value m (level B t) <= extent m (len B) lo hi (level_sum B t).
Proof.
  intros Hm Some H; rewrite <- (level_len B t), <- sum_level; apply value_within; [easy|now destruct B|].
  intros v (c & <- & Hc)%in_map_iff; auto.
Qed.

Lemma flat_level_is_best m B t x : by_extremes m -> B <> [] -> (forall c, In c B -> t <= snd c /\ fst c <= t) ->
  value m (level B t) <= value m x.
Proof.
  intros Hm Some H; rewrite <- (extent_nonneg m x Hm), (level_within m B t t t), level_sum_flat; auto.
  - destruct Hm as [->| ->]; cbn [extent]; lia.
  - intros c Hc%H; unfold clamp; lia.
Qed.

(** Above all lower bounds, nothing with a greater sum beats a level. *)
Lemma extent_at_top m B t x : by_extremes m -> in_box B x -> (forall c, In c B -> fst c <= t) ->
  level_sum B t < sum x -> value m (level B t) <= value m x.
Proof.
  intros Hm Hx Above Hs; destruct (extremes_hold B x Hx) as [Sums Reach]; assert (B <> []) by now destruct Hx.
  assert (T : t <= greatest x) by (pose proof (level_sum_le B (greatest x) t); lia).
  destruct (Z_le_gt_dec t (least x)); [apply flat_level_is_best; auto; intros c Hc; split; [apply Reach in Hc; lia|auto]|].
  rewrite (level_within m B t (least x) t), value_extent, <- (Forall2_len _ _ _ Hx); auto.
  - pose proof (level_sum_rate B _ _ T); destruct Hm as [->| ->]; cbn [extent]; lia.
  - intros c Hc; specialize (Above c Hc); apply Reach in Hc; unfold clamp; lia.
Qed.

Lemma extent_at_bottom m B t x : by_extremes m -> in_box B x -> (forall c, In c B -> t <= snd c) ->
  sum x < level_sum B t -> value m (level B t) <= value m x.
Proof.
  intros Hm Hx Below Hs; destruct (extremes_hold B x Hx) as [Sums Reach]; assert (B <> []) by now destruct Hx.
  assert (T : least x <= t) by (pose proof (level_sum_le B t (least x)); lia).
  destruct (Z_le_gt_dec (greatest x) t); [apply flat_level_is_best; auto; intros c Hc; split; [auto|apply Reach in Hc; lia]|].
  rewrite (level_within m B t t (greatest x)), value_extent, <- (Forall2_len _ _ _ Hx); auto.
  - pose proof (level_sum_rate B _ _ T); destruct Hm as [->| ->]; cbn [extent]; lia.
  - intros c Hc; specialize (Below c Hc); apply Reach in Hc; unfold clamp; lia.
Qed.

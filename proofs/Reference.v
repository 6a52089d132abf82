(** The executable reference for the exact minimum of deviation, spread and Gini. *)
From Equipoise Require Export Slope Sorted.

(** * The program *)

Definition evaluate (m : measure) (x : list Z) : Z :=
  match m with
  | Gini scale => scale * ranked 0 0 (sort x) / (len x * sum x)
  | _ => value m x
  end.

(** [lows] and [highs] are the box's bounds, sorted. *)
Definition falls (m : measure) (B : box) (lows highs : list Z) (t : Z) : bool :=
  let z := level B t in
  match m with
  | Gini _ => differences_slope t z * sum z
              <? ranked 0 0 (map (Z.max t) lows) + ranked 0 0 (map (Z.min t) highs)
  | _ => trend m t z <? 0
  end.

(** The fills of both bounds of the sum, and the two levels where the trend turns. *)
Definition candidates (m : measure) (B : box) (a b : Z) : list (list Z) :=
  if a =? b then [fill B a] else
  let p := level_for B a in
  let q := level_for B b in
  let t := bisect (falls m B (sort (map fst B)) (sort (map snd B))) p (q + 1) in
  fill_at B p a :: fill_at B q b
    :: filter (fun y => (a <=? sum y) && (sum y <=? b)) [level B t; level B (t + 1)].

Definition restrict (m : measure) (B : box) : box :=
  match m with Gini _ => map (fun b => (Z.max 0 (fst b), snd b)) B | _ => B end.

(** The least measure on any box, with a sum from [a] to [b]; [None] if nothing is feasible. *)
Definition minimum (m : measure) (B : box) (a b : Z) : option Z :=
  let B := restrict m B in
  let a := Z.max a (sum_of fst B) in
  let b := Z.min b (sum_of snd B) in
  if forallb (fun b => fst b <=? snd b) B && (a <=? b)
  then Some (least (map (evaluate m) (candidates m B a b))) else None.

(** The least cost from [c] to [d] of a solution under [AtMost]. *)
Definition least_cost (m : measure) (B : box) (a b c d : Z) : option Z :=
  match minimum m B a b with
  | Some k => if Z.max c k <=? d then Some (Z.max c k) else None
  | None => None
  end.

(** * Its proof *)

Lemma evaluate_value m x : evaluate m x = value m x.
Proof.
  destruct m; try reflexivity; cbn [evaluate value].
  pose proof (differences_by_rank (fun v => v) x) as H; rewrite !map_id in H; now rewrite H.
Qed.

Lemma falls_trend m B t : nonempty B ->
  falls m B (sort (map fst B)) (sort (map snd B)) t = (trend m t (level B t) <? 0).
Proof. intros N; destruct m; try reflexivity; cbn [falls trend]; rewrite <- differences_of_level; auto; lia. Qed.

Section Candidates.
  Variables (m : measure) (B : box) (a b : Z).
  Hypotheses (Hm : dispersion m) (S : suits m B).
  Hypotheses (Ha : sum_of fst B <= a) (Hab : a <= b) (Hb : b <= sum_of snd B).

  Lemma candidates_feasible y : In y (candidates m B a b) -> in_box B y /\ a <= sum y <= b.
  Proof.
    pose proof (proj1 S) as N; unfold candidates; fold (fill B a) (fill B b).
    assert (F : forall s, a <= s <= b -> in_box B (fill B s) /\ a <= sum (fill B s) <= b)
      by (intros; rewrite fill_sum by (auto; lia); auto using fill_in_box).
    destruct (a =? b); [intros [<-|[]]; apply F; lia|].
    intros [<-|[<-|[H ?]%filter_In]]; try (apply F; lia).
    split; [|lia]; destruct H as [<-|[<-|[]]]; now apply level_in_box.
  Qed.

  Lemma candidates_complete x : feasible m B a b x ->
    exists y, In y (candidates m B a b) /\ value m y <= value m x.
  Proof.
    intros F; pose proof (proj1 S) as N; assert (Ev : evening m) by now left.
    destruct (minimum_at_level_or_fill m B a b x Hm S F) as (z & C & (_ & Hz & Hs) & Better).
    enough (exists y, In y (candidates m B a b) /\ value m y <= value m z) as (y & ? & ?)
      by (exists y; split; auto; lia).
    clear x F Better; pose proof (fill_minimises m B z Ev S Hz) as Fill.
    unfold candidates; fold (fill B a) (fill B b).
    destruct (Z.eq_dec (sum z) a) as [E|]; [exists (fill B a); rewrite E in Fill; destruct (a =? b); cbn [In]; auto|].
    destruct (Z.eqb_spec a b); [lia|].
    destruct (Z.eq_dec (sum z) b) as [E|]; [exists (fill B b); rewrite E in Fill; cbn [In]; auto|].
    destruct C as [[u ->]|[[]|[]]]; try easy; rewrite sum_level in *.
    assert (P := level_for_spec B a N ltac:(lia)); assert (Q := level_for_spec B b N ltac:(lia)).
    set (p := level_for B a) in *; set (q := level_for B b) in *.
    assert (p < u <= q) by (pose proof (level_sum_le B u p); pose proof (level_sum_le B (q + 1) u); lia).
    destruct (bisect_spec (falls m B (sort (map fst B)) (sort (map snd B))) p (q + 1)) as (T & Lo & Hi); [lia|].
    set (t := bisect _ _ _) in *; rewrite falls_trend in Lo, Hi by easy.
    assert (exists s, (s = t \/ s = t + 1) /\ p < s <= q /\ value m (level B s) <= value m (level B u))
      as (s & Near & ? & ?).
    { destruct (Z_le_gt_dec u t); [exists t|exists (t + 1)]; repeat split; try lia;
        apply level_uphill; auto; rewrite sum_level; [right|left]; split; try apply level_sum_le; lia. }
    exists (level B s); split; [|easy]; do 2 right; apply filter_In; split.
    - destruct Near as [->| ->]; cbn [In]; auto.
    - rewrite sum_level; pose proof (level_sum_le B (p + 1) s); pose proof (level_sum_le B s q); lia.
  Qed.
End Candidates.

Lemma restrict_spec m B x : dispersion m -> (in_box (restrict m B) x <-> admissible m x /\ in_box B x).
Proof.
  intros Hm; destruct m; try easy; cbn [restrict admissible]; try tauto; unfold in_box.
  revert x; induction B as [|b B IH]; intros x; cbn [map]; split.
  - inversion 1; auto.
  - intros [_ H]; inversion H; auto.
  - inversion 1 as [|? v ? y Hv Hy]; subst; apply IH in Hy as []; cbn in Hv; split; constructor; auto; lia.
  - intros [A H]; inversion H; subst; inversion_clear A; constructor; [cbn; lia|now apply IH].
Qed.

Lemma restrict_suits m B : dispersion m -> nonempty (restrict m B) -> suits m (restrict m B).
Proof.
  intros Hm N; split; [easy|]; destruct m; try easy.
  apply Forall_map, Forall_forall; cbn; lia.
Qed.

Theorem minimum_exact m B a b : dispersion m ->
  match minimum m B a b with
  | Some k => exists x, minimiser m B a b x /\ value m x = k
  | None => forall x, ~ feasible m B a b x
  end.
Proof.
  intros Hm; unfold minimum; set (C := restrict m B).
  set (a' := Z.max _ _); set (b' := Z.min _ _).
  assert (F : forall x, feasible m B a b x <-> in_box C x /\ a' <= sum x <= b').
  { intros x; pose proof (restrict_spec m B x Hm) as R; pose proof (in_box_sum C x); fold C in R.
    unfold feasible; intuition lia. }
  assert (N : forallb (fun b => fst b <=? snd b) C = true <-> nonempty C).
  { unfold nonempty; rewrite forallb_forall, Forall_forall; now setoid_rewrite Z.leb_le. }
  destruct (_ && _) eqn:E.
  - apply andb_prop in E as [S%N Hab]; apply (restrict_suits m B Hm) in S; fold C in S.
    destruct (proj1 (in_map_iff _ _ _) (least_in (map (evaluate m) (candidates m C a' b'))
      ltac:(unfold candidates; now destruct (a' =? b')))) as (y & Ey & Hy).
    rewrite evaluate_value in Ey; exists y; split; [split|easy].
    + apply F, (candidates_feasible m); auto; lia.
    + intros x [Hx Hs]%F.
      destruct (candidates_complete m C a' b' Hm S) with (x := x) as (z & Hz & ?); try lia.
      { split; eauto using suits_admissible. }
      apply (in_map (evaluate m)), least_le in Hz; rewrite evaluate_value in Hz; lia.
  - intros x [Hx%in_box_nonempty%N Hs]%F; rewrite Hx in E; lia.
Qed.

Theorem least_cost_exact m B a b c d : dispersion m ->
  let attained k := exists x, solution m AtMost x k /\ in_box B x /\ a <= sum x <= b /\ c <= k <= d in
  match least_cost m B a b c d with
  | Some k => attained k /\ forall j, attained j -> k <= j
  | None => forall j, ~ attained j
  end.
Proof.
  intros Hm attained; unfold least_cost; pose proof (minimum_exact m B a b Hm) as H.
  destruct (minimum m B a b) as [k|]; [|intros j (x & [] & ? & ? & _); now apply (H x)].
  destruct H as (y & ((? & ? & ?) & Min) & <-).
  assert (L : forall j, attained j -> Z.max c (value m y) <= j <= d).
  { intros j (x & [] & ? & ? & ?); assert (value m y <= value m x) by (now apply Min); lia. }
  destruct (Z.leb_spec (Z.max c (value m y)) d); [split|]; try (intros j Hj%L; lia).
  exists y; repeat split; auto; lia.
Qed.

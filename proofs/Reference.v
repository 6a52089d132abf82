(** The executable reference for the exact minimum of deviation, spread, Gini, range and max deviation. *)
From Equipoise Require Export Slope Sorted Extremes.

(** * The program *)

(** For a box and the bounds of its sum, guesses at three levels: where the least sum is reached,
    where the greatest is passed, and where the trend turns. A wrong guess only costs a search. *)
Definition hints := box -> Z -> Z -> Z * Z * Z.
Definition no_hints : hints := fun _ _ _ => (0, 0, 0).

Definition level_from (hint : Z) (B : box) (s : Z) : Z :=
  if (level_sum B hint <=? s) && (s <=? level_sum B (hint + 1)) then hint else level_for B s.

(** Only Gini needs its bounds sorted. *)
Definition ranks (m : measure) (side : Z * Z -> Z) (B : box) : list Z :=
  match m with Gini _ => sort (map side B) | _ => [] end.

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
Definition candidates (guess : Z * Z * Z) (m : measure) (B : box) (a b : Z) : list (list Z) :=
  let p := level_from (fst (fst guess)) B a in
  if a =? b then [fill_at B p a] else
  let q := level_from (snd (fst guess)) B b in
  let t := bisect_from (snd guess) (falls m B (ranks m fst B) (ranks m snd B)) p (q + 1) in
  fill_at B p a :: fill_at B q b
    :: filter (fun y => (a <=? sum y) && (sum y <=? b)) [level B t; level B (t + 1)].

Definition restrict (m : measure) (B : box) : box :=
  match m with Gini _ => map (fun b => (Z.max 0 (fst b), snd b)) B | _ => B end.

(** The least measure on a box that suits it, with sums that are all within reach. *)
Definition least_value (guess : Z * Z * Z) (m : measure) (B : box) (a b : Z) : Z :=
  match m with
  | Range | MaxDeviation => least_extent (fst guess) m B a b
  | _ => least (map (evaluate m) (candidates guess m B a b))
  end.

(** The least measure on any box, with a sum from [a] to [b]; [None] if nothing is feasible. *)
Definition minimum (h : hints) (m : measure) (B : box) (a b : Z) : option Z :=
  let B := restrict m B in
  if forallb (fun b => fst b <=? snd b) B then
    let a := Z.max a (sum_of fst B) in
    let b := Z.min b (sum_of snd B) in
    if a <=? b then Some (least_value (h B a b) m B a b) else None
  else None.

(** The least cost from [c] to [d] of a solution under [AtMost]. *)
Definition least_cost (h : hints) (m : measure) (B : box) (a b c d : Z) : option Z :=
  match minimum h m B a b with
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
  falls m B (ranks m fst B) (ranks m snd B) t = (trend m t (level B t) <? 0).
Proof. intros N; destruct m; try reflexivity; cbn [falls trend ranks]; rewrite <- differences_of_level; auto; lia. Qed.

Lemma level_from_spec hint B s : nonempty B -> sum_of fst B <= s <= sum_of snd B ->
  level_sum B (level_from hint B s) <= s <= level_sum B (level_from hint B s + 1).
Proof. intros; unfold level_from; destruct (_ && _) eqn:E; [lia|now apply level_for_spec]. Qed.

Section Candidates.
  Variables (guess : Z * Z * Z) (m : measure) (B : box) (a b : Z).
  Hypotheses (Hm : dispersion m) (S : suits m B).
  Hypotheses (Ha : sum_of fst B <= a) (Hab : a <= b) (Hb : b <= sum_of snd B).

  Lemma candidates_feasible y : In y (candidates guess m B a b) -> in_box B y /\ a <= sum y <= b.
  Proof.
    pose proof (proj1 S) as N; unfold candidates.
    assert (F : forall g s, a <= s <= b -> let y := fill_at B (level_from g B s) s in in_box B y /\ a <= sum y <= b).
    { intros g s Hs; split; [eapply between_in_box, raise_between; easy|].
      rewrite fill_at_sum; [easy|apply level_from_spec; auto; lia]. }
    destruct (a =? b); [intros [<-|[]]; apply F; lia|].
    intros [<-|[<-|[H ?]%filter_In]]; try (apply F; lia).
    split; [|lia]; destruct H as [<-|[<-|[]]]; now apply level_in_box.
  Qed.

  Lemma candidates_complete x : feasible m B a b x ->
    exists y, In y (candidates guess m B a b) /\ value m y <= value m x.
  Proof.
    intros F; pose proof (proj1 S) as N; assert (Ev : evening m) by now left.
    destruct (minimum_at_level_or_fill m B a b x Hm S F) as (z & C & (_ & Hz & Hs) & Better).
    enough (exists y, In y (candidates guess m B a b) /\ value m y <= value m z) as (y & ? & ?)
      by (exists y; split; auto; lia).
    clear x F Better; unfold candidates.
    assert (P := level_from_spec (fst (fst guess)) B a N ltac:(lia)).
    assert (Q := level_from_spec (snd (fst guess)) B b N ltac:(lia)).
    set (p := level_from _ B a) in *; set (q := level_from _ B b) in *.
    assert (Fill : forall t s, sum z = s -> level_sum B t <= s <= level_sum B (t + 1) ->
                               value m (fill_at B t s) <= value m z).
    { intros t s E L; apply (between_minimises m B t); auto; [apply raise_between|now rewrite fill_at_sum]. }
    destruct (Z.eq_dec (sum z) a) as [E|]; [exists (fill_at B p a); destruct (a =? b); cbn [In]; auto|].
    destruct (Z.eqb_spec a b); [lia|].
    destruct (Z.eq_dec (sum z) b) as [E|]; [exists (fill_at B q b); cbn [In]; auto|].
    clear Fill; destruct C as [[u ->]|[[]|[]]]; try easy; rewrite sum_level in *.
    assert (p < u <= q) by (pose proof (level_sum_le B u p); pose proof (level_sum_le B (q + 1) u); lia).
    destruct (bisect_from_spec (snd guess) (falls m B (ranks m fst B) (ranks m snd B)) p (q + 1))
      as (T & Lo & Hi); [lia|].
    set (t := bisect_from _ _ _ _) in *; rewrite falls_trend in Lo, Hi by easy.
    assert (exists s, (s = t \/ s = t + 1) /\ p < s <= q /\ value m (level B s) <= value m (level B u))
      as (s & Near & ? & ?).
    { destruct (Z_le_gt_dec u t); [exists t|exists (t + 1)]; repeat split; try lia;
        apply level_uphill; auto; rewrite sum_level; [right|left]; split; try apply level_sum_le; lia. }
    exists (level B s); split; [|easy]; do 2 right; apply filter_In; split.
    - destruct Near as [->| ->]; cbn [In]; auto.
    - rewrite sum_level; pose proof (level_sum_le B (p + 1) s); pose proof (level_sum_le B s q); lia.
  Qed.

  Lemma least_candidate :
    exists x, minimiser m B a b x /\ value m x = least (map (evaluate m) (candidates guess m B a b)).
  Proof.
    destruct (proj1 (in_map_iff _ _ _) (least_in (map (evaluate m) (candidates guess m B a b))
      ltac:(unfold candidates; now destruct (a =? b)))) as (y & Ey & [Hy ?]%candidates_feasible).
    rewrite evaluate_value in Ey; exists y; split; [split|easy]; [split; eauto using suits_admissible|].
    intros x (z & Hz & ?)%candidates_complete.
    apply (in_map (evaluate m)), least_le in Hz; rewrite evaluate_value in Hz; lia.
  Qed.
End Candidates.

Lemma least_value_exact guess m B a b : evening m -> suits m B -> sum_of fst B <= a -> a <= b -> b <= sum_of snd B ->
  exists x, minimiser m B a b x /\ value m x = least_value guess m B a b.
Proof.
  intros [Hm|Hm] S ? ? ?.
  - pose proof (least_candidate guess m B a b) as C; destruct m; try easy; now apply C.
  - pose proof (least_extent_exact (fst guess) m B a b Hm (proj1 S)) as C; destruct Hm as [->| ->]; now apply C.
Qed.

Lemma restrict_spec m B x : evening m -> (in_box (restrict m B) x <-> admissible m x /\ in_box B x).
Proof.
  intros [Hm|[->| ->]]; [|cbn; tauto..]; destruct m; try easy; cbn [restrict admissible]; try tauto; unfold in_box.
  revert x; induction B as [|b B IH]; intros x; cbn [map]; split.
  - inversion 1; auto.
  - intros [_ H]; inversion H; auto.
  - inversion 1 as [|? v ? y Hv Hy]; subst; apply IH in Hy as []; cbn in Hv; split; constructor; auto; lia.
  - intros [A H]; inversion H; subst; inversion_clear A; constructor; [cbn; lia|now apply IH].
Qed.

Lemma restrict_suits m B : evening m -> nonempty (restrict m B) -> suits m (restrict m B).
Proof.
  intros [Hm|[->| ->]] N; [|easy..]; split; [easy|]; destruct m; try easy.
  apply Forall_map, Forall_forall; cbn; lia.
Qed.

Theorem minimum_exact h m B a b : evening m ->
  match minimum h m B a b with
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
  destruct (forallb _ C); [|intros x [Hx%in_box_nonempty%N _]%F; easy].
  destruct (Z.leb_spec a' b'); [|intros x [_ ?]%F; lia].
  assert (S : suits m C) by now apply restrict_suits, N.
  destruct (least_value_exact (h C a' b') m C a' b' Hm S) as (y & [[_ Fy] Min] & E); try lia.
  exists y; split; [split; [now apply F|]|easy].
  intros x [Hx Hs]%F; apply Min; split; eauto using suits_admissible.
Qed.

Theorem least_cost_exact h m B a b c d : evening m ->
  let attained k := exists x, solution m AtMost x k /\ in_box B x /\ a <= sum x <= b /\ c <= k <= d in
  match least_cost h m B a b c d with
  | Some k => attained k /\ forall j, attained j -> k <= j
  | None => forall j, ~ attained j
  end.
Proof.
  intros Hm attained; unfold least_cost; pose proof (minimum_exact h m B a b Hm) as H.
  destruct (minimum h m B a b) as [k|]; [|intros j (x & [] & ? & ? & _); now apply (H x)].
  destruct H as (y & ((? & ? & ?) & Min) & <-).
  assert (L : forall j, attained j -> Z.max c (value m y) <= j <= d).
  { intros j (x & [] & ? & ? & ?); assert (value m y <= value m x) by (now apply Min); lia. }
  destruct (Z.leb_spec (Z.max c (value m y)) d); [split|]; try (intros j Hj%L; lia).
  exists y; repeat split; auto; lia.
Qed.

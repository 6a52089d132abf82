(** The explanations of deviation, spread and Gini are valid, those of failures too. *)
From Equipoise Require Export Search.

(** As literals, the lower bounds from [p] upwards and the upper bounds from [q] downwards.
    The first bounds are those of variable [i]. *)
Fixpoint far_bounds (B : box) (p q : Z) (i : nat) : list literal :=
  match B with
  | [] => []
  | b :: B => (if p <=? fst b then [Lit (X i) Ge (fst b)] else []) ++
              (if snd b <=? q then [Lit (X i) Le (snd b)] else []) ++ far_bounds B p q (S i)
  end.

Definition premises (B : box) (p q a b : Z) : list literal := Lit Sum Ge a :: Lit Sum Le b :: far_bounds B p q 0.

Lemma far_bounds_hold B p q cost before y : length y = length B ->
  Forall (holds (before ++ y) cost) (far_bounds B p q (length before)) -> meets_far B p q y.
Proof.
  revert before y; induction B as [|b B IH]; intros before [|v y] L; try easy; [constructor|].
  cbn [far_bounds]; rewrite !Forall_app; intros (Lo & Hi & Rest); constructor.
  - destruct (Z.leb_spec p (fst b)), (Z.leb_spec (snd b) q); rewrite ?Forall_cons_iff in *;
      cbn [holds read] in *; rewrite ?nth_middle in *; intuition lia.
  - apply (IH (before ++ [v])); [cbn in L; lia|]; now rewrite <- app_assoc, app_length, Nat.add_1_r.
Qed.

Lemma premises_valid m r B p q a b k : r <> AtLeast ->
  (forall y, admissible m y -> meets_far B p q y -> a <= sum y <= b -> k <= value m y) ->
  valid m r (length B) (premises B p q a b) (Some (Lit Cost Ge k)).
Proof.
  intros Hr Least y cost L [A C]; unfold premises; rewrite !Forall_cons_iff; cbn [holds read]; intros (? & ? & Far).
  specialize (Least y A (far_bounds_hold B p q cost [] y L Far)); destruct r; try easy; lia.
Qed.

(** The rule: when the search ends on level [t], the lower bounds from [t], the upper bounds to
    [t + 1] and the sum's bounds imply the cost's bound. *)
Theorem explanation_rule_valid m r B a b lo hi t : dispersion m -> r <> AtLeast -> suits m B ->
  encloses lo hi B -> a <= b -> a <= sum_of snd B -> sum_of fst B <= b ->
  settles m B a b lo hi t ->
  valid m r (length B) (premises B t (t + 1) a b) (Some (Lit Cost Ge (found m B a b t))).
Proof. intros; apply premises_valid; auto; now apply (found_is_least m B a b lo hi). Qed.

(** [Refutation::judge] stands the ends of a span in for the bounds that it has dropped, and widens
    the span until the sum is within reach. Nothing beyond the span is better. *)
Theorem beyond_span_no_better m B lo hi a b y : dispersion m -> suits m B -> encloses lo hi B -> lo <= hi ->
  (forall scale, m = Gini scale -> lo = 0) -> a <= sum_of snd B -> sum_of fst B <= b ->
  admissible m y -> meets_far B (lo + 1) (hi - 1) y -> a <= sum y <= b ->
  exists x, feasible m B a b x /\ value m x <= value m y.
Proof.
  intros Hm S E Span Floor Ha Hb Ay Hy Hs; pose proof (proj1 S) as N.
  pose proof (level_sum_bottom lo hi B E) as Bottom; pose proof (level_sum_top lo hi B hi N E ltac:(lia)) as Top.
  assert (Within : forall t v, In v (level B t) -> lo <= v <= hi).
  { intros t v (c & <- & Hc)%in_map_iff; generalize (proj1 (Forall_forall _ _) (Forall_and N E) c Hc); unfold clamp; lia. }
  assert (Out : forall t, lo <= t <= hi -> outside t (level B t) y)
    by (intros; apply meets_far_outside, (meets_far_weaken _ _ _ _ _ _ Hy); auto; lia).
  assert (F : forall t x, between B t x -> a <= sum x <= b -> feasible m B a b x)
    by (intros t x Hx%between_in_box ?; [split|]; eauto using suits_admissible).
  destruct (Z_le_gt_dec (level_sum B hi) (sum y)); [|destruct (Z_lt_le_dec (sum y) (level_sum B lo))].
  - assert (admissible m (level B hi)) by eauto using suits_admissible, level_in_box.
    exists (level B hi); split; [apply (F hi); [apply level_between|rewrite sum_level; lia]|].
    apply (uphill m hi); auto; [apply Out; lia|left; rewrite sum_level; split; [|easy]].
    apply trend_at_top; [easy|apply Within].
  - exists (level B lo); split; [apply (F lo); [apply level_between|rewrite sum_level; lia]|].
    destruct (dispersion_cases m Hm) as [|[scale Em]].
    + apply (uphill_at_bottom m lo); [easy|apply Out; lia|apply Within|rewrite sum_level; lia].
    + enough (sum_of fst B <= sum y) by lia; rewrite (Floor scale Em), Em in *.
      clear - Hy Ay; induction Hy; inversion_clear Ay; step; intuition lia.
  - destruct (bisect_spec (fun t => level_sum B t <=? sum y) lo hi) as (T & Lo & Hi).
    { pose proof (level_sum_le B hi lo); lia. }
    set (t := bisect _ _ _) in *.
    assert (Sum : sum (fill_at B t (sum y)) = sum y)
      by (apply fill_at_sum; split; [destruct Lo as [->|]|destruct Hi as [->|]]; lia).
    assert (between B t (fill_at B t (sum y))) by apply raise_between.
    exists (fill_at B t (sum y)); split; [apply (F t); auto; lia|].
    apply (fill_minimises_far m B t); auto; [now left|apply (meets_far_weaken _ _ _ _ _ _ Hy); lia].
Qed.

(** So whichever premises are dropped, the last search proves its bound from the rest alone:
    the bounds that stand at the ends of the span are not among the premises. *)
Theorem shortened_explanation_valid m r B a b lo hi t : dispersion m -> r <> AtLeast -> suits m B ->
  encloses lo hi B -> (forall scale, m = Gini scale -> lo = 0) ->
  a <= b -> a <= sum_of snd B -> sum_of fst B <= b -> settles m B a b lo hi t ->
  valid m r (length B) (premises B (lo + 1) (hi - 1) a b) (Some (Lit Cost Ge (found m B a b t))).
Proof.
  intros Hm Hr S E Floor Hab Ha Hb Ending; apply premises_valid; auto; intros y Ay Hy Hs.
  destruct (beyond_span_no_better m B lo hi a b y) as (x & (? & ? & ?) & <-); auto; [destruct Ending; lia|].
  apply (found_is_least m B a b lo hi); auto using in_box_meets_far.
Qed.

(** A bound of the sum that is out of reach steers no search, so [judge] may cut it to one past reach. *)
Theorem unreachable_sum_bounds_agree m B a b t least most : least <= level_sum B t -> level_sum B (t + 1) <= most ->
  let a' := Z.max a (least - 1) in let b' := Z.min b (most + 1) in
  (points_down m B a' b' t <-> points_down m B a b t) /\ (points_up m B a' b' t <-> points_up m B a b t) /\
  Z.max (level_sum B t) a' = Z.max (level_sum B t) a /\ Z.min (level_sum B (t + 1)) b' = Z.min (level_sum B (t + 1)) b.
Proof. intros; pose proof (level_sum_le B t (t + 1)); unfold points_up, points_down; intuition lia. Qed.

(** Any other bound is explained by assuming its negation: if the cost's bound then passes the
    greatest cost, the conclusion follows. *)
Theorem explanation_by_refutation m r n ps negation conclusion k greatest_cost :
  (forall x cost, holds x cost conclusion \/ holds x cost negation) -> greatest_cost < k ->
  valid m r n (negation :: ps) (Some (Lit Cost Ge k)) ->
  valid m r n (Lit Cost Le greatest_cost :: ps) (Some conclusion).
Proof.
  intros Either Over V x cost L Sol [C P]%Forall_cons_iff; destruct (Either x cost) as [|H]; [easy|].
  specialize (V x cost L Sol (Forall_cons _ H P)); cbn in V, C; lia.
Qed.

(** * Failures *)

Lemma failure_by_cost m r n ps k greatest_cost : greatest_cost < k ->
  valid m r n ps (Some (Lit Cost Ge k)) -> valid m r n (Lit Cost Le greatest_cost :: ps) None.
Proof. intros Over V x cost L Sol [C P]%Forall_cons_iff; specialize (V x cost L Sol P); cbn in V, C; lia. Qed.

(** [Verdict::TooCostly]: the greatest cost fails with the premises of the rule, and with what is
    left after any have been dropped. *)
Theorem failure_explanation_valid m r B a b lo hi t greatest_cost : dispersion m -> r <> AtLeast -> suits m B ->
  encloses lo hi B -> a <= b -> a <= sum_of snd B -> sum_of fst B <= b ->
  settles m B a b lo hi t -> greatest_cost < found m B a b t ->
  valid m r (length B) (Lit Cost Le greatest_cost :: premises B t (t + 1) a b) None /\
  ((forall scale, m = Gini scale -> lo = 0) ->
   valid m r (length B) (Lit Cost Le greatest_cost :: premises B (lo + 1) (hi - 1) a b) None).
Proof.
  intros; split; [|intros]; apply (failure_by_cost _ _ _ _ (found m B a b t)); auto.
  - now apply (explanation_rule_valid m r B a b lo hi).
  - now apply shortened_explanation_valid.
Qed.

(** [Verdict::NoSum], for any measure and relation: the lower bounds from [p] add up to more than
    the greatest sum. Only under Gini may a variable go without one, and it then counts as 0.
    A low [q] leaves out all upper bounds. *)
Theorem sum_too_low_valid m r B p q b : b < sum_of fst B ->
  Forall (fun c => p <= fst c \/ (fst c <= 0 /\ exists scale, m = Gini scale)) B ->
  valid m r (length B) (Lit Sum Le b :: far_bounds B p q 0) None.
Proof.
  intros Low Kept y cost L [A _] [Hs Far%(far_bounds_hold B p q cost [] y L)]%Forall_cons_iff; cbn [holds read] in Hs.
  enough (sum_of fst B <= sum y) by lia.
  assert (F : Forall (fun v => (exists scale, m = Gini scale) -> 0 <= v) y).
  { apply Forall_forall; intros v Hv [scale ->]; revert v Hv; now apply Forall_forall. }
  clear - Far Kept F; induction Far; inversion_clear Kept; inversion_clear F; step; intuition lia.
Qed.

(** The same for the upper bounds and the least sum. A high [p] leaves out all lower bounds. *)
Theorem sum_too_high_valid m r B p q a : sum_of snd B < a -> Forall (fun c => snd c <= q) B ->
  valid m r (length B) (Lit Sum Ge a :: far_bounds B p q 0) None.
Proof.
  intros High Kept y cost L _ [Hs Far%(far_bounds_hold B p q cost [] y L)]%Forall_cons_iff; cbn [holds read] in Hs.
  enough (sum y <= sum_of snd B) by lia.
  clear - Far Kept; induction Far; inversion_clear Kept; step; intuition lia.
Qed.

(** A failure of either kind explains the negation of any of its premises. *)
Theorem explanation_by_failure m r n ps negation conclusion :
  (forall x cost, holds x cost conclusion \/ holds x cost negation) ->
  valid m r n (negation :: ps) None -> valid m r n ps (Some conclusion).
Proof. intros Either V x cost L Sol P; destruct (Either x cost); [easy|]; destruct (V x cost L Sol); auto. Qed.

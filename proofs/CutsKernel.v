(** A cut of [src/kernels/cuts.rs] loses no solution, and is exact where a move leaves the others on its step. *)
From Equipoise Require Export ArithKernel LevelKernel Cuts Rust_cuts.

Notation most_slack := (number cuts'MOST_SLACK) (only parsing).
(** No bound is farther from the level of a cut, or from the next. *)
Notation most_height := (number (limits'CUT_WIDTH + limits'CUTS)) (only parsing).

Lemma square_exact v : 0 <= v < 2 ^ 31 -> cuts'square v = v * v /\ cuts'square'safe v = true /\ 0 <= v * v <= 2 ^ 62.
Proof.
  intros H; unfold cuts'square, cuts'square'safe; change 4294967295 with (Z.ones 32); rewrite Z.land_ones, Z.mod_small by lia.
  assert (0 <= v * v <= 2 ^ 62) by nia; repeat split; obligations; lia.
Qed.

(** The greatest y with y·(y − 1) ≤ z is within one of the [proposal]. *)
Definition proposes (z proposal : Z) : Prop :=
  exists y, 1 <= y /\ y * (y - 1) <= z < y * (y + 1) /\ y - 1 <= proposal <= y + 1.

Lemma greatest_height_exact z p : proposes z p -> z <= 2 * most_slack ->
  cuts'greatest_height'safe z p = true /\ forall y, 0 <= y -> y <= cuts'greatest_height z p <-> y * (y - 1) <= z.
Proof.
  intros (e & ? & ? & P) ?; assert (e < 2 ^ 27) by nia; destruct (square_exact p) as (E & S & ?); [lia|].
  unfold cuts'greatest_height, cuts'greatest_height'safe, Z.b2z; rewrite S, E; split; [obligations; tests; lia|].
  cbv zeta; match goal with |- forall y, _ -> y <= ?found <-> _ => replace found with e end; [nia|].
  assert (p = e - 1 \/ p = e \/ p = e + 1) as [->|[->| ->]] by lia; tests; lia.
Qed.

(** How far from [level] a cut lets a variable go, whose near bound is [near]. *)
Theorem cut_exact near level slack p : 0 <= slack <= most_slack -> - most_height <= near - level <= most_height ->
  let start := cuts'height near level in let z := cuts'greatest_term start slack in proposes z p ->
  cuts'height'safe near level && cuts'greatest_term'safe start slack && cuts'greatest_height'safe z p = true /\
  forall v, level <= v -> v - level <= cuts'greatest_height z p <-> term level v - term level (Z.max near level) <= slack.
Proof.
  intros ? ? start z P; assert (Start : start = Z.max near level - level) by (unfold start, cuts'height; lia).
  destruct (square_exact start) as (E & S & _); [lia|]; product start start most_height most_height.
  assert (Z : z = slack + start * start - start) by (unfold z, cuts'greatest_term; now rewrite E).
  destruct (greatest_height_exact z p P) as [-> G]; [lia|]; split.
  - unfold cuts'height'safe, cuts'greatest_term'safe; rewrite S, E; obligations; lia.
  - intros v ?; unfold term; rewrite G, <- Start; lia.
Qed.

(** The lower bounds are cut as the upper bounds of −x, at the level −t − 1, where the terms are the same. *)
Theorem mirrored_term t v : term (- t - 1) (- v) = term t v.
Proof. unfold term; ring. Qed.

Section Slack.
  Variables (spread : Spread''type) (B : box) (t s : Z).
  Let fits x := in_box B x /\ sum x = s /\ squares x <= Spread'max spread.
  Hypotheses (L : limited B) (solvable : exists x, fits x).
  Let slack := Spread'slack spread (level_at B t) (squares_about_level B t) s.

  Lemma slack_is_surplus : exists most, 0 <= most /\ slack = Z.min most most_slack /\
    forall x, in_box B x -> sum x = s -> squares x <= Spread'max spread <-> surplus B t x <= most.
  Proof.
    assert (N : 0 < len B) by (destruct L; lia); unfold slack, Spread'slack, arith'wide, cuts'MOST_SLACK.
    rewrite sum_exact by auto; cbn -[arith'floor_div]; rewrite floor_div_exact by easy.
    set (most := _ / _ - _ - _); exists most.
    assert (Iff : forall x, in_box B x -> sum x = s -> squares x <= Spread'max spread <-> surplus B t x <= most).
    { intros x H%Forall2_len E; rewrite (squares_by_surplus B t x), E by easy; subst most.
      match goal with |- len B * ?k - _ <= _ <-> _ <= ?a / _ - _ - _ => pose proof (quotient_at_most a (len B) (k - 1) N) end; lia. }
    destruct solvable as (x & H & E & Fits); apply Iff in Fits; auto.
    pose proof (term_within_surplus B t x 0 H ltac:(unfold len in N; lia)).
    rewrite wrap64_same by lia; repeat split; try apply Iff; auto; lia.
  Qed.

  Theorem slack_within : 0 <= slack <= most_slack.
  Proof. destruct slack_is_surplus as (? & ? & -> & _); lia. Qed.

  (** A value has a solution only if its term is within the slack, and it has one then if it leaves
      the others on this step. *)
  Theorem slack_exact i v : (i < length B)%nat -> let b := nth i B (0, 0) in
    fst b <= v <= snd b -> - most_height <= v - t <= most_height ->
    let supported := exists x, fits x /\ nth i x 0 = v in let within := term t v - term t (clamp t b) <= slack in
    (supported -> within) /\
    (level_sum (set B i (v, v)) t <= s <= level_sum (set B i (v, v)) (t + 1) -> within -> supported).
  Proof.
    intros I b V ?; cbv zeta; destruct slack_is_surplus as (most & ? & -> & Iff); split.
    - intros (x & (Hx & E & Fits) & Here); apply Iff in Fits; auto.
      pose proof (term_within_surplus B t x i Hx I) as T; rewrite Here in T; fold b in T.
      assert (0 <= term t (clamp t b)) by (unfold term; generalize (clamp t b - t); clear; nia).
      product (v - t) (v - t - 1) most_height (most_height + 1); unfold term in *; lia.
    - intros Step ?; destruct (one_term_has_surplus B t i v s) as (x & ? & ? & ? & E); auto.
      exists x; repeat split; auto; apply Iff; auto; fold b in E; lia.
  Qed.
End Slack.

Theorem slack_safe spread B t s squares : stretched B -> - far <= t < far -> - max_total <= s <= max_total ->
  - 2 ^ 110 <= Spread'max spread <= 2 ^ 110 -> 0 <= squares <= 2 ^ 110 ->
  Spread'slack'safe spread (level_at B t) squares s = true.
Proof.
  intros S T ? ? ?; pose proof (level_within B t S T); unfold Spread'slack'safe, arith'wide.
  rewrite sum_safe, sum_exact by auto; cbn -[arith'floor_div arith'floor_div'safe]; rewrite floor_div_exact by lia.
  product (s - len B * t) (s - len B * t) (2 * max_total) (2 * max_total).
  pose proof (quotient_within (Spread'max spread + (s - len B * t) * (s - len B * t)) (len B)).
  obligations; try apply wide_safe; try apply floor_div_safe; lia.
Qed.

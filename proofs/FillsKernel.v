(** [src/kernels/fills.rs] gives the measure of a fill and its cost, and tells when that is too much. *)
From Equipoise Require Export ArithKernel LevelKernel Widths Rust_fills.

Notation measured := Fill''make.

(** The greatest raw measure of a fill. *)
Notation most_raw := (max_variables * max_variables * (2 * far * (2 * far))) (only parsing).

Lemma between_spans B t x : stretched B -> - far <= t < far -> between B t x -> spans (- far) (2 * far) x.
Proof.
  intros [_ S] T H; induction H as [|b v B x Hv _ IH]; [easy|]; inversion_clear S.
  intros u [<-|]; [unfold clamp in Hv; lia|now apply IH].
Qed.

Lemma size_squared n : 1 <= n <= max_variables -> 1 <= n * n <= max_variables * max_variables.
Proof. nia. Qed.

(** * Deviation *)

Theorem is_near_exact B t s : Deviation'is_near (level_at B t) s = true <-> len B * t <= s <= len B * (t + 1).
Proof. unfold Deviation'is_near; cbn; lia. Qed.

Theorem deviation_fill_exact B u t x : nonempty B -> between B u x -> Deviation'is_near (level_at B t) (sum x) = true ->
  Deviation'fill (level_at B t) (sum x) = measured (sum x) (deviation x).
Proof.
  intros N H Near%is_near_exact; destruct (units_of_fill B u t x N H) as [F L].
  rewrite (deviation_by_units t x), L, F, <- (Forall2_len _ _ _ H); [reflexivity|now rewrite <- (Forall2_len _ _ _ H)].
Qed.

Theorem deviation_fill_safe B t s : stretched B -> - far <= t < far -> - max_total <= s <= max_total ->
  Deviation'is_near'safe (level_at B t) s = true /\
  (Deviation'is_near (level_at B t) s = true -> Deviation'fill'safe (level_at B t) s = true).
Proof.
  intros S T ?; pose proof (level_within B t S T); split; [unfold Deviation'is_near'safe; cbn; obligations; lia|].
  intros Near%is_near_exact; unfold Deviation'fill'safe, arith'wide; cbn.
  set (firsts := Z.min _ _); assert (0 <= firsts <= len B) by lia; clearbody firsts.
  set (later := Z.max _ _); assert (0 <= later <= 2 * max_total) by lia; clearbody later.
  product (len B - (s - len B * t)) firsts max_variables max_variables; product (len B) later max_variables (2 * max_total).
  obligations; try apply wide_safe; lia.
Qed.

Theorem deviation_excess_exact n c s x : 0 < Deviation'excess (Deviation''make n c) (measured s (deviation x)) <-> c < deviation x.
Proof. unfold Deviation'excess; cbn; lia. Qed.
Theorem deviation_excess_safe n c s raw : is64 c -> 0 <= raw <= most_raw ->
  Deviation'excess'safe (Deviation''make n c) (measured s raw) = true.
Proof. intros; unfold Deviation'excess'safe; cbn; obligations; lia. Qed.

(** It is never wrong, and with an even number of variables it misses no case. *)
Theorem deviation_entailed_exact n c w : 0 <= n -> 0 <= w ->
  let always := forall lo x, len x = n -> spans lo w x -> deviation x <= c in
  let found := Deviation'entailed (Deviation''make n c) w = true in
  (found -> always) /\ (Z.Even n -> always -> found).
Proof.
  intros N W; unfold Deviation'entailed, arith'wide; cbn; split.
  - intros E lo x <- H%deviation_within_width; [Z.quot_rem_to_equations; lia|easy].
  - intros [k ->] H; destruct (halves_reach_width k w) as (x & L & Hx & D & _); try lia.
    specialize (H 0 x L Hx); Z.quot_rem_to_equations; lia.
Qed.
Theorem deviation_entailed_safe n c w : 1 <= n <= max_variables -> is64 w -> Deviation'entailed'safe (Deviation''make n c) w = true.
Proof. intros N%size_squared ?; unfold Deviation'entailed'safe; cbn; obligations; try apply wide_safe; lia. Qed.

(** * Spread *)

Theorem spread_max_exact scale c x : 1 <= scale -> 1 <= len x ->
  squares x <= Spread'max (Spread'new (len x) scale c) <-> value (Spread scale) x <= c.
Proof.
  intros ? ?; assert (N : 0 < len x * len x) by nia; unfold Spread'new; cbn; rewrite floor_div_exact by lia; tests.
  - replace scale with (len x * len x) by lia; now rewrite Z.mul_comm, Z.div_mul by lia.
  - rewrite quotient_at_most by easy.
    pose proof (quotient_at_most ((c + 1) * (len x * len x) - 1) scale (squares x - 1)); lia.
Qed.

Theorem spread_new_safe n scale c : 1 <= n <= max_variables -> 1 <= scale -> is64 c ->
  Spread'new'safe n scale c = true /\ - 2 ^ 110 <= Spread'max (Spread'new n scale c) <= 2 ^ 110.
Proof.
  intros N%size_squared ? ?; product (c + 1) (n * n) (2 ^ 63) (max_variables * max_variables).
  pose proof (quotient_within ((c + 1) * (n * n) - 1) scale).
  unfold Spread'new'safe, Spread'new; cbn; rewrite floor_div_exact by lia.
  split; [obligations; try apply floor_div_safe|tests]; lia.
Qed.

Theorem spread_fill_exact B t x : nonempty B -> between B t x ->
  Spread'fill (level_at B t) (squares_about_level B t) (sum x) = measured (sum x) (squares x).
Proof. intros N H; unfold Spread'fill; now rewrite sum_exact, (spread_fill_formula B t x). Qed.

Lemma squares_about_level_within B t : stretched B -> - far <= t < far ->
  0 <= squares_about_level B t <= max_variables * (2 * far * (2 * far)).
Proof.
  intros S T; pose proof (between_spans B t _ S T (level_between B t)) as H; destruct S as [N _].
  split; [apply sum_of_nonneg; intros; apply Z.square_nonneg|].
  transitivity (len (level B t) * (2 * far * (2 * far))); [|rewrite level_len; lia].
  apply sum_of_at_most; intros v Hv%H; apply product_within; lia.
Qed.

Theorem spread_fill_safe B t s : stretched B -> - far <= t < far -> level_sum B t <= s <= level_sum B (t + 1) ->
  Spread'fill'safe (level_at B t) (squares_about_level B t) s = true.
Proof.
  intros S T ?; pose proof (level_within B t S T); pose proof (squares_about_level_within B t S T).
  unfold Spread'fill'safe, arith'wide; rewrite sum_safe, sum_exact by auto; cbn.
  product (s - len B * t) (s - len B * t) (2 * max_total) (2 * max_total).
  product (len B) (squares_about_level B t + (s - level_sum B t)) max_variables (max_variables * (2 * far * (2 * far) + 1)).
  obligations; try apply wide_safe; lia.
Qed.

Theorem spread_cost_exact scale c s x : 1 <= scale -> 1 <= len x ->
  Spread'cost (Spread'new (len x) scale c) (measured s (squares x)) = value (Spread scale) x.
Proof.
  intros; assert (0 < len x * len x) by nia; pose proof (squares_nonneg x); unfold Spread'cost, Spread'new; cbn; tests.
  - replace scale with (len x * len x) by lia; now rewrite Z.mul_comm, Z.div_mul by lia.
  - apply scaled_exact; lia.
Qed.

Theorem spread_excess_exact scale c s x : 1 <= scale -> 1 <= len x ->
  0 < Spread'excess (Spread'new (len x) scale c) (measured s (squares x)) <-> c < value (Spread scale) x.
Proof. intros S N; pose proof (spread_max_exact scale c x S N); unfold Spread'excess; cbn [Fill'raw]; lia. Qed.

Theorem spread_cost_safe scale c s x : 1 <= len x <= max_variables -> 1 <= scale <= max_scale -> is64 c ->
  spans (- far) (2 * far) x -> let spread := Spread'new (len x) scale c in
  Spread'cost'safe spread (measured s (squares x)) = true /\ Spread'excess'safe spread (measured s (squares x)) = true.
Proof.
  intros N ? C Most%squares_within_width; destruct (spread_new_safe _ scale c N ltac:(lia) C) as [_ ?].
  apply size_squared in N; pose proof (squares_nonneg x); split.
  - unfold Spread'cost'safe, Spread'new; cbn -[arith'scaled'safe]; set (d := len x * len x) in *; clearbody d.
    product scale d max_scale (max_variables * max_variables).
    assert (0 <= scale * squares x / d <= max_scale * (far * far)) by (split; [apply Z.div_pos|apply Z.div_le_upper_bound]; nia).
    obligations; apply scaled_safe; lia.
  - unfold Spread'excess'safe; cbn [Fill'raw]; obligations; lia.
Qed.

Theorem spread_entailed_exact n scale c w : 1 <= n -> 1 <= scale -> 0 <= w ->
  let always := forall lo x, len x = n -> spans lo w x -> value (Spread scale) x <= c in
  let found := Spread'entailed (Spread'new n scale c) w = true in
  (found -> always) /\ (Z.Even n -> always -> found).
Proof.
  intros N S W; unfold Spread'entailed, arith'wide; change (Spread'n_squared _) with (n * n); split.
  - intros E lo x <- H%squares_within_width; apply spread_max_exact; auto; Z.quot_rem_to_equations; lia.
  - intros [k E] H; destruct (halves_reach_width k w) as (x & L & Hx & _ & D); try lia; rewrite <- E in L.
    specialize (H 0 x L Hx); apply spread_max_exact in H; try lia; rewrite L in H; subst n; Z.quot_rem_to_equations; lia.
Qed.
Theorem spread_entailed_safe n scale c w : 1 <= n <= max_variables -> 0 <= w <= 2 * max_value ->
  Spread'entailed'safe (Spread'new n scale c) w = true.
Proof.
  intros N%size_squared ?; unfold Spread'entailed'safe, arith'wide; change (Spread'n_squared _) with (n * n).
  product w w (2 * max_value) (2 * max_value).
  product (n * n) (w * w) (max_variables * max_variables) (2 * max_value * (2 * max_value)).
  obligations; try apply wide_safe; lia.
Qed.

(** * Gini *)

Theorem gini_fill_exact B t x : nonempty B -> between B t x ->
  Gini'fill (level_at B t) (differences (level B t)) (sum x) = measured (sum x) (differences x).
Proof. intros N H; unfold Gini'fill; now rewrite sum_exact, (gini_fill_formula B t x). Qed.

Lemma differences_within B t x : stretched B -> - far <= t < far -> between B t x ->
  0 <= differences x <= max_variables * max_variables * (2 * far).
Proof.
  intros S T H; pose proof (differences_within_width _ (2 * far) x ltac:(lia) (between_spans B t x S T H)).
  pose proof (differences_nonneg x); pose proof (size_squared _ (proj1 S)); rewrite (Forall2_len _ _ _ H) in *; lia.
Qed.

Theorem gini_fill_safe B t s : stretched B -> - far <= t < far -> level_sum B t <= s <= level_sum B (t + 1) ->
  Gini'fill'safe (level_at B t) (differences (level B t)) s = true.
Proof.
  intros S T ?; pose proof (level_within B t S T); pose proof (differences_within B t _ S T (level_between B t)).
  unfold Gini'fill'safe; rewrite sum_safe, free_safe, sum_exact, free_exact by auto; unfold free; cbn.
  product (s - level_sum B t) (below B t - above B t + (len B - below B t - above B t) - (s - level_sum B t))
    max_variables (2 * max_variables).
  obligations; lia.
Qed.

(** All zeros too are a ratio, and it is below 1. *)
Lemma gini_ratio scale x : 1 <= scale -> 1 <= len x -> admissible (Gini scale) x -> let d := len x * Z.max (sum x) 1 in
  0 < d /\ value (Gini scale) x = scale * differences x / d /\ 0 <= value (Gini scale) x < scale.
Proof.
  intros ? ? A d; pose proof (differences_below x A); pose proof (differences_nonneg x); apply sum_nonneg in A.
  assert (D : differences x < d) by (subst d; apply Z.max_case_strong; nia).
  assert (E : value (Gini scale) x = scale * differences x / d).
  { cbn; subst d; destruct (Z.eq_dec (sum x) 0) as [E|]; [|now rewrite Z.max_l by lia].
    rewrite E in *; replace (differences x) with 0 by lia; now rewrite !Z.mul_0_r. }
  rewrite E; repeat split; [lia|apply Z.div_pos|apply Z.div_lt_upper_bound]; nia.
Qed.

Theorem gini_cost_exact scale c x : 1 <= scale -> 1 <= len x -> admissible (Gini scale) x ->
  let gini := Gini'new (len x) scale c in let fill := measured (sum x) (differences x) in
  Gini'cost gini fill = value (Gini scale) x /\
  (0 < Gini'excess gini fill <-> c < value (Gini scale) x) /\
  Gini'excess (Gini'negated gini) (measured (- sum x) (differences x)) = Gini'excess gini fill /\
  (Gini'entailed gini = true -> value (Gini scale) x <= c).
Proof.
  intros S N A; destruct (gini_ratio scale x S N A) as (D & E & Range); set (v := value _ x) in *; clearbody v.
  unfold Gini'cost, Gini'excess, Gini'negated, Gini'entailed, Gini'new, arith'wide; cbn.
  split; [now rewrite floor_div_exact|split; [|split; [do 4 f_equal|]; lia]].
  pose proof (quotient_at_most (scale * differences x) _ (Z.max (Z.min c (scale - 1)) (-1)) D) as Q.
  rewrite Z.mul_1_l, <- Z.mul_assoc; rewrite <- E in Q; clear E.
  set (allowed := (_ + 1) * _) in *; set (weighed := scale * _) in *; clearbody allowed weighed; lia.
Qed.

Theorem gini_cost_safe n scale c s raw : 1 <= n <= max_variables -> 1 <= scale <= max_scale ->
  - max_total <= s <= max_total -> 0 <= raw <= max_variables * max_variables * (2 * far) ->
  let gini := Gini'new n scale c in let fill := measured s raw in
  Gini'new'safe n scale c = true /\ Gini'negated'safe gini = true /\ Gini'entailed'safe gini = true /\
  Gini'cost'safe gini fill = true /\ Gini'excess'safe gini fill = true /\ Gini'excess'safe (Gini'negated gini) fill = true.
Proof.
  intros ? ? ? ?; product scale raw max_scale (max_variables * max_variables * (2 * far)).
  unfold Gini'new'safe, Gini'negated'safe, Gini'cost'safe, Gini'excess'safe, Gini'negated, Gini'new, arith'wide; cbn.
  set (too_much := _ + 1); assert (0 <= too_much <= max_scale) by lia; clearbody too_much.
  product too_much n max_scale max_variables.
  assert (Allowed : forall u, 1 <= u <= max_total -> - 2 ^ 126 <= too_much * n * u <= 2 ^ 126).
  { intros u ?; product (too_much * n) u (max_scale * max_variables) max_total; lia. }
  repeat split; obligations; try apply wide_safe; try apply floor_div_safe, Z.mul_pos_pos;
    try match goal with |- context [too_much * n * ?u] => pose proof (Allowed u ltac:(lia)) end; lia.
Qed.

Theorem gini_pull_exact scale B t estimate : nonempty B -> - (2 * max_total) <= estimate <= 2 * max_total ->
  is_pull (Gini scale) B t (Gini'pull (Gini'gap (level_at B t) (differences (level B t))) estimate).
Proof.
  intros N ?; unfold is_pull, Gini'pull, Gini'gap, arith'wide; rewrite sum_exact by easy; cbn; tests; lia.
Qed.
Theorem gini_pull_safe B t gap estimate : stretched B -> - far <= t < far ->
  Gini'gap'safe (level_at B t) (differences (level B t)) = true /\ Gini'pull'safe gap estimate = true.
Proof.
  intros S T; pose proof (level_within B t S T); pose proof (differences_within B t _ S T (level_between B t)).
  split; [|easy]; unfold Gini'gap'safe, arith'wide; rewrite sum_safe, sum_exact by auto; cbn.
  product (below B t - above B t) (level_sum B t) max_variables max_total; obligations; try apply wide_safe; lia.
Qed.

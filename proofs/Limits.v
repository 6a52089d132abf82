(** Within the limits, the formulas of [src/] do not overflow.

    Each formula is copied from the Rust by hand, operation for operation, and an operand stands
    for anything in its range. [a <|> b] is a choice between two branches. *)
From Equipoise Require Export Intervals Formulas.

Definition max_variables : Z := 1000000.
Definition max_value : Z := 1000000000000.
(** [FARTHEST] in [explain.rs]; a cut or a step goes at most 9 levels past the span. *)
Definition farthest : Z := Eval compute in 3 * max_value + 9.

Local Open Scope term_scope.

(** * Operands *)

Definition bound : term := Any (- max_value) max_value.
Definition any : term := Any (fst i64) (snd i64).
Definition scale : term := Any 1 max_value.
Definition how_many : term := Total (Any 0 1).
Definition any_level : term := Any (- farthest) farthest.
Definition fill_total : term := Total any_level.
Definition width : term := I64 (bound - bound).

(** [arith::scaled], given a formula for its quotient. *)
Definition scaled_by (quotient a b : term) : term := a <|> scale * any / b <|> scale * quotient + scale * (a mod b) / b.
Definition scaled (a b : term) : term := scaled_by (greater 0 a / b) a b.
(** The quotient of Gini is at most 1: see [gini_quotient]. *)
Definition scaled_gini : term -> term -> term := scaled_by (Any 0 1).

(** * [numeric/measure.rs] *)

Definition of_fixed_values : list term :=
  let sum := I64 (Total bound) in
  [ Total (Size * bound - sum <|> - (Size * bound - sum));
    scaled (Size * Total (Square bound) - Square sum) (Size * Size);
    scaled_gini (Total ((2 * how_many + 1 - Size) * bound)) (Size * sum) ].

(** * [numeric/dispersion/] and [numeric/simd.rs] *)

Definition distances : term := I64 (Total (greater 0 (any_level - bound))).
Definition passed_squares : term := Total (Square (I64 (any_level - bound))).

Definition of_levels : list term :=
  let pull := (distances - distances) / greater (how_many + how_many) 1 in
  [ I64 (Size * any_level + (distances - distances));
    I64 (any_level + (pull <|> fill_total + how_many - fill_total));
    I64 (how_many * any_level - Total bound) ].

Definition of_deviation : list term :=
  let forced := I64 (distances - how_many <|> distances) in
  let needed := I64 (distances + how_many <|> distances - how_many + Size - how_many) in
  let past := I64 (lesser (greater (needed - forced) how_many) how_many) in
  let budget := any / 2 in
  [ 2 * (how_many * past + Size * I64 (greater forced (needed - past))) - any;
    lesser ((budget - how_many * I64 (how_many + 1)) / Size) ((budget - how_many * needed) / (Size - how_many)) - forced;
    I64 (Size * Size) * width / 2 ].

Definition of_spread : list term :=
  let side := any_level * I64 (how_many * any_level - 2 * Total bound) + Total (bound * bound) in
  let pinned := Square (I64 (bound - any_level)) in
  let squares := passed_squares <|> side + side + (pinned - pinned) in
  let offset := I64 (fill_total - Size * any_level) in
  let max := ((any + 1) * I64 (Size * Size) - 1) / scale in
  let raw squares := Size * (squares + how_many) - Square offset in
  [ raw squares - max;
    (* Both ways to the squares give the same number, so one of them bounds the quotient. *)
    scaled (raw passed_squares) (I64 (Size * Size));
    (max + Square offset) / Size - squares - how_many;
    I64 (Size * Size) * Square width;
    Square (I64 (any_level - any_level)) * Size ].

Definition of_gini : list term :=
  let side := any_level * I64 (how_many * (Size - how_many)) - Total (bound * I64 (Size - 1 - 2 * how_many)) in
  let raw := side + side + any + I64 (how_many * (how_many - how_many + how_many - how_many)) in
  let denominator := Size * greater fill_total 1 in
  [ I64 (how_many - how_many) * fill_total;
    scale * raw / denominator;
    scale * raw - (scale <|> 0) * denominator + 1 ].

(** * [numeric/linear.rs] and [numeric/norms/], whose bounds may be any [i64] *)

Definition of_norms : list term :=
  let at_floor floor := how_many * floor + Total any in
  let highest_within budget := (budget - Total any) / (how_many + 1) in
  let highest := highest_within any <|> any in
  let window := any <|> 2 * any / Size in
  let lowest := - highest - window <|> (any - any) / Size <|> (Total any - any) / (Size - how_many) in
  let floor := lowest <|> highest in
  let room := Total (any - any) - (any - any) in
  [ any + (any - Total any);
    any + at_floor any - Size * any;
    Size * (- highest - highest) / 2;
    (any <|> at_floor highest) - Size * highest;
    - Size * highest - any;
    highest_within (any - window + any) + 1;
    floor + window;
    (any <|> Size * floor + any) - at_floor floor + (any <|> floor);
    any + room; any - room;
    - (Total any - Total any) / (Size - how_many) + 1 ].

(** * [numeric/upper/] *)

Definition of_upper : list term :=
  let sum := Total bound in
  let above := I64 (greater (Size * bound - sum) 0) in
  let slope := I64 (bound + bound) in
  let total_but_one term := Total term - term + term in
  [ Size * any - (any <|> Total any + any - any);
    (any + Total any - any) / (Size - 1);
    any + ((Size - 1) * any - any - (Total any - any));
    2 * (Total above + I64 (above - above) * I64 (sum - sum) / width);
    Total (Size * bound - sum);
    scaled (Size * (Total (Square bound) + Total (slope * width) + slope * (sum - sum)) - Square sum) (Size * Size);
    scaled (Size * total_but_one (Square bound) - Square sum) (Size * Size);
    any - total_but_one any;
    scaled_gini (total_but_one ((Size - 1 - 2 * how_many) * any)) (Size * any);
    2 * ((Size - how_many) * (sum - sum) - how_many * (sum - (sum - sum))) ].

(** * [published/], but for [Segment::unscaled] and [times_root] *)

Definition of_published_deviation : list term :=
  let term := Size * any - any in
  let slack := (any / 2 <|> Total term - term) - Total term + term in
  let room := term + any - Total term in
  [ 2 * Total term; (any + slack) / Size; (any - slack) / Size; (any + room) / Size;
    Total (term - term) - (term - term) - (term - term);
    I64 (2 * how_many * (Size - how_many)) ].

Definition of_chops : list term :=
  let part := any mod Size in
  let whole := Size * Total (Square width) - 2 * part * I64 (Total width) in
  let tail := how_many * part * part in
  let cube := Size * Size * Size in
  let quotient := whole / (Size * Size) in
  let gaps := Total any + any * I64 (how_many - how_many) in
  [ how_many * any; I64 (2 * Size) * any;
    scaled_by (quotient + tail / cube) (Any 0 (snd i128 / 2) + tail) cube;
    whole - quotient * Size * Size;
    scale * quotient + scaled (whole mod (Size * Size) * Size + tail) cube;
    scaled_gini gaps (Size * any) ].

Definition of_published_spread : list term :=
  let sum := Total bound in
  let least := 2 * Size * Size * bound in
  let part := least mod Size in
  [ ((any + 1) * Size * Size - 1) / scale;
    scaled (Total (bound * (Size * bound - 2 * sum)) + Square sum) (Size * Size);
    scaled (Square (least / Size) + (2 * (least / Size) * Size + part) * part / (Size * Size)) (Size * Size) ].

(** * [balance/] *)

Definition of_balance : list term := [ (any + (any - 1) * any) / any; ((any - 1) * any - any) / any ].

Definition formulas : list term :=
  of_fixed_values ++ of_levels ++ of_deviation ++ of_spread ++ of_gini ++ of_norms ++ of_upper ++
  of_published_deviation ++ of_chops ++ of_published_spread ++ of_balance.

Local Close Scope term_scope.

Theorem formulas_fit n : 1 <= n <= max_variables -> Forall (fits n i128) formulas.
Proof. apply (passing_formulas_fit 20); vm_compute; reflexivity. Qed.

(** The test can object: spread does overflow if it scales before it divides. *)
Theorem scaling_first_overflows :
  let x := [- max_value; max_value] in
  passes_up_to 20 max_variables (scale * (Size * Total (Square bound))) = false /\
  ~ within i128 (max_value * (max_variables / 2) ^ 2 * squares x).
Proof. split; [vm_compute; reflexivity|]; intros [_ H]; now apply H. Qed.

(** * The operands have the ranges given above *)

Lemma takes_total {A} e (f : A -> Z) x : (forall v, In v x -> takes (len x) e (f v)) -> takes (len x) (Total e) (sum_of f x).
Proof.
  intros H; exists (map f x); unfold sum; rewrite len_map, sum_of_map; repeat split; [lia|].
  now apply Forall_map, Forall_forall.
Qed.

(** A dropped bound stands at the end of the span, where it adds to no distance. *)
Theorem operands_in_range B t x : nonempty B -> between B t x -> - farthest <= t < farthest ->
  Forall (fun b => - farthest <= fst b <= max_value /\ - max_value <= snd b <= farthest) B ->
  let n := len B in
  takes n how_many (below B t) /\ takes n how_many (above B t) /\ takes n how_many (sum x - level_sum B t) /\
  0 <= down B t <= n * (farthest + max_value) /\ 0 <= up B t <= n * (farthest + max_value) /\
  0 <= squares_about_level B t <= n * ((farthest + max_value) * (farthest + max_value)) /\
  takes n fill_total (sum x).
Proof.
  intros NB Hx Ht Limits n; rewrite Forall_forall in Limits.
  assert (Far : farthest = 3 * max_value + 9 /\ 0 < max_value) by easy.
  assert (Count : forall p, takes n how_many (count p B)) by (intros p; apply takes_total; intros b _; cbn; destruct (p b); lia).
  split; [apply Count|split; [apply Count|split; [|repeat split]]].
  - exists (map (fun p => snd p - clamp t (fst p)) (combine B x)); clear - Hx; subst n; unfold level_sum.
    induction Hx as [|b v B x Hv _ (? & ? & ?)]; cbn [combine]; step; repeat split; auto; try lia.
    constructor; auto; cbn; unfold clamp in *; lia.
  - apply sum_of_nonneg; lia.
  - apply sum_of_at_most; intros b Hb%Limits; lia.
  - apply sum_of_nonneg; lia.
  - apply sum_of_at_most; intros b Hb%Limits; lia.
  - apply sum_of_nonneg; intros; apply Z.square_nonneg.
  - unfold n; rewrite <- (level_len B t); apply sum_of_at_most; intros v (b & <- & Hb%Limits)%in_map_iff.
    rewrite <- Z.abs_square; apply Z.square_le_mono_nonneg; unfold clamp; lia.
  - exists x; split; [unfold n; rewrite (Forall2_len _ _ _ Hx); lia|split; [|easy]].
    clear - Hx Ht Limits Far; induction Hx as [|b]; constructor; auto with datatypes.
    specialize (Limits b (in_eq _ _)); cbn [takes any_level]; unfold clamp in *; lia.
Qed.

Theorem gini_quotient x : admissible (Gini 1) x -> 0 <= differences x / (len x * sum x) <= 1.
Proof.
  intros A; pose proof (differences_at_most x A); pose proof (differences_nonneg x).
  split; [apply Z_div_nonneg_nonneg; lia|].
  destruct (Z.eq_dec (len x * sum x) 0) as [->|]; [now rewrite Zdiv_0_r|apply quotient_le; lia].
Qed.

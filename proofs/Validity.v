(** The executable reference for whether an explanation of bounds is valid under [AtMost].
    The premises may leave any variable unbounded on either side. *)
From Equipoise Require Export Literals Reference.

(** * The program *)

Definition narrow (var : variable) (l : literal) (b : Z * Z) : Z * Z :=
  let (v, op, k) := l in
  if same_variable var v then
    match op with
    | Le => (fst b, Z.min (snd b) k)
    | Ge => (Z.max (fst b) k, snd b)
    | Eq => (Z.max (fst b) k, Z.min (snd b) k)
    | Ne => b
    end
  else b.

Definition narrowed (var : variable) (start : Z * Z) (ls : list literal) : Z * Z :=
  fold_right (narrow var) start ls.

(** If there is a solution, there is one within ±(n + 1)·magnitude. *)
Definition satisfiable (h : hints) (m : measure) (n : nat) (ls : list literal) : bool :=
  let R := (Z.of_nat n + 1) * magnitude false ls in
  let s := narrowed Sum (- (Z.of_nat n * R), Z.of_nat n * R) ls in
  match minimum h m (map (fun i => narrowed (X i) (- R, R) ls) (seq 0 n)) (fst s) (snd s) with
  | Some k => let c := narrowed Cost (k, Z.max k (magnitude true ls)) ls in fst c <=? snd c
  | None => false
  end.

(** A bound on one of the constraint's variables. *)
Definition is_bound (n : nat) (l : literal) : bool :=
  match l with Lit _ Ne _ => false | Lit (X i) _ _ => Nat.ltb i n | _ => true end.

(** [None] if a premise is no bound, or a literal names no variable. *)
Definition check_explanation (h : hints) (m : measure) (n : nat) (premises : list literal)
    (conclusion : option literal) : option bool :=
  let tries := map (fun d => d ++ premises) (denials conclusion) in
  if forallb (forallb (is_bound n)) tries then Some (negb (existsb (satisfiable h m n) tries)) else None.

(** * Far values can be brought in *)

Lemma bring_in m x M : evening m -> admissible m x -> 0 < M -> let R := (len x + 1) * M in
  exists y, admissible m y /\ value m y <= value m x /\ Forall2 (alike M) x y /\
            alike M (sum x) (sum y) /\ Forall (fun v => - R <= v <= R) y.
Proof.
  intros Hm A HM R; set (B := map (fun v => (Z.min v M, Z.max v (- M))) x).
  assert (MR : M <= R) by (pose proof (Z.mul_nonneg_nonneg _ M (len_nonneg x)); lia).
  assert (ER : R = (len x + 1) * M) by easy; clearbody R.
  assert (Hx : in_box B x) by (clear; induction x; constructor; auto; cbn; lia).
  assert (S : suits m B).
  { split; [eauto using in_box_nonempty|]; destruct Hm as [Hm|[->| ->]]; [destruct m|..]; try easy.
    apply Forall_map; revert A; apply Forall_impl; cbn; lia. }
  assert (Ends : forall b, In b B -> fst b <= M /\ - M <= snd b)
    by (intros b (v & <- & _)%in_map_iff; cbn; lia).
  enough (exists y, Forall2 (fun b v => clamp (- R) b <= v <= clamp R b) B y /\
                    value m y <= value m x /\ alike M (sum x) (sum y)) as (y & Hy & ? & ?).
  { assert (in_box B y /\ Forall2 (alike M) x y /\ Forall (fun v => - R <= v <= R) y) as (? & ? & ?);
      [|exists y; eauto 6 using suits_admissible].
    clear - Hy MR HM; subst B; revert y Hy; induction x as [|u x IH];
      inversion 1 as [|? v ? z Hv Hz]; subst; [repeat constructor|]; apply IH in Hz as (? & ? & ?).
    unfold clamp in *; repeat split; constructor; auto; unfold alike; cbn [fst snd] in *; lia. }
  assert (Within : forall t y, between B t y -> - R <= t < R ->
    Forall2 (fun b v => clamp (- R) b <= v <= clamp R b) B y)
    by (clear; clearbody B; induction 1; constructor; auto; unfold clamp in *; lia).
  assert (Level : forall t, - R <= t <= R -> Forall2 (fun b v => clamp (- R) b <= v <= clamp R b) B (level B t))
    by (clear; clearbody B; intros t H; induction B; constructor; auto; unfold clamp; lia).
  assert (Sums : (- (len x * M) <= level_sum B R /\ (sum x <= level_sum B R \/ R - len x * M <= level_sum B R)) /\
    level_sum B (- R) <= len x * M /\ (level_sum B (- R) <= sum x \/ level_sum B (- R) <= len x * M - R)).
  { clear - MR HM; subst B; unfold level_sum; induction x as [|v x IH]; step; [lia|].
    set (up := sum_of (clamp R) _) in *; set (down := sum_of (clamp (- R)) _) in *.
    unfold clamp; cbn [fst snd]; lia. }
  pose proof (fun t => suits_admissible m B _ S (level_in_box B t (proj1 S))) as AL; unfold alike.
  destruct (Z_lt_le_dec (level_sum B R) (sum x)); [|destruct (Z_lt_le_dec (sum x) (level_sum B (- R)))].
  - exists (level B R); rewrite sum_level; repeat split; [apply Level; lia| |lia].
    destruct Hm as [Hm|Hm]; [|apply extent_at_top; auto; intros b Hb%Ends; lia].
    apply level_uphill; auto; left; split; [|lia]; apply trend_at_top; auto.
    intros v (b & <- & Hb%Ends)%in_map_iff; unfold clamp; lia.
  - exists (level B (- R)); rewrite sum_level; repeat split; [apply Level; lia| |lia].
    destruct Hm as [Hm|Hm]; [|apply extent_at_bottom; auto; intros b Hb%Ends; lia].
    destruct (dispersion_cases m Hm) as [|[scale ->]].
    + apply (uphill_at_bottom m (- R)); auto using in_box_outside; [|rewrite sum_level; lia].
      intros v (b & <- & Hb%Ends)%in_map_iff; unfold clamp; lia.
    + pose proof (sum_nonneg _ (AL (- R))) as P; rewrite sum_level in P; lia.
  - destruct (bisect_spec (fun t => level_sum B t <=? sum x) (- R) R) as (T & Lo & Hi); [lia|].
    set (t := bisect _ _ _) in *.
    assert (E : sum (fill_at B t (sum x)) = sum x)
      by (apply fill_at_sum; split; [destruct Lo as [->|]|destruct Hi as [->|]]; lia).
    pose proof (raise_between B t (sum x - level_sum B t)).
    exists (fill_at B t (sum x)); repeat split; eauto; eapply between_minimises; eauto.
Qed.

(** * The program's proof *)

Lemma narrowed_spec n var lo hi ls v : forallb (is_bound n) ls = true ->
  fst (narrowed var (lo, hi) ls) <= v <= snd (narrowed var (lo, hi) ls) <-> lo <= v <= hi /\ Forall (meets var v) ls.
Proof.
  induction ls as [|[u op k] ls IH]; [cbn; intuition|intros [Hl H%IH]%andb_prop; clear IH].
  rewrite Forall_cons_iff; cbn [narrowed fold_right narrow meets]; fold (narrowed var (lo, hi) ls).
  destruct (same_variable_spec var u); [|tauto].
  transitivity ((fst (narrowed var (lo, hi) ls) <= v <= snd (narrowed var (lo, hi) ls)) /\
    match op with Le => v <= k | Ge => v >= k | Eq => v = k | Ne => v <> k end); [clear H|tauto].
  destruct op; cbn [fst snd]; try lia; now destruct u.
Qed.

Lemma nth_map_seq {A} (f : nat -> A) n i d : (i < n)%nat -> nth i (map f (seq 0 n)) d = f i.
Proof. intros H; rewrite (nth_indep _ d (f 0%nat)), map_nth, seq_nth; now rewrite ?map_length, ?seq_length. Qed.

Theorem satisfiable_exact h m n ls : evening m -> forallb (is_bound n) ls = true ->
  satisfiable h m n ls = true <->
  exists x cost, length x = n /\ solution m AtMost x cost /\ Forall (holds x cost) ls.
Proof.
  intros Hm Simple; unfold satisfiable; pose proof (magnitude_positive false ls) as HM.
  pose proof (fun var lo hi v => narrowed_spec n var lo hi ls v Simple) as Spec.
  set (R := (Z.of_nat n + 1) * magnitude false ls); set (s := narrowed Sum _ ls); set (B := map _ (seq 0 n)).
  assert (LB : length B = n) by (unfold B; now rewrite map_length, seq_length).
  pose proof (minimum_exact h m B (fst s) (snd s) Hm) as Min; split.
  - destruct (minimum _ _ _ _) as [k|]; [|easy]; destruct Min as (x & ((A & Hx & Hs%Spec) & _) & <-).
    set (c := narrowed Cost _ ls); intros H; assert (Hc : fst c <= fst c <= snd c) by lia; apply Spec in Hc.
    exists x, (fst c); split; [apply Forall2_length in Hx; lia|split; [split; [easy|lia]|]].
    apply Forall_forall; intros [var op k] Hl.
    enough (F : Forall (meets var (read x (fst c) var)) ls) by (rewrite Forall_forall in F; now apply (F _ Hl)).
    destruct var as [i| |]; try easy.
    assert (i < n)%nat by (rewrite forallb_forall in Simple; apply Simple in Hl; destruct op; now apply Nat.ltb_lt || idtac).
    pose proof (Forall2_nth _ _ _ i (0, 0) 0 Hx ltac:(lia)) as Hi; cbv beta in Hi.
    unfold B in Hi; rewrite nth_map_seq in Hi by easy; now apply Spec in Hi.
  - intros (x & cost & L & [A Hc] & H).
    destruct (bring_in m x _ Hm A HM) as (y & Ay & Better & Alike & Sum & Near).
    unfold len in Near; rewrite L in Near; fold R in Near; rewrite Forall_forall in Near.
    pose proof (Forall2_length _ _ _ Alike) as Ly.
    assert (F : feasible m B (fst s) (snd s) y).
    { split; [easy|split].
      - apply (nth_Forall2 _ (0, 0) 0); [lia|]; intros i Hi; unfold B; rewrite nth_map_seq by lia.
        apply Spec; split; [apply Near, nth_In; lia|].
        apply (meets_alike x cost), Forall2_nth; auto; lia.
      - apply Spec; split; [|now apply (meets_alike x cost)].
        pose proof (sum_of_at_least (- R) (fun v => v) y (fun v Hv => proj1 (Near v Hv))).
        pose proof (sum_of_at_most R (fun v => v) y (fun v Hv => proj2 (Near v Hv))).
        unfold sum; replace (len y) with (Z.of_nat n) in * by (unfold len; lia); lia. }
    destruct (minimum _ _ _ _) as [k|]; [|now destruct (Min y)].
    destruct Min as (z & (_ & Min) & <-); specialize (Min y F); set (top := Z.max _ _).
    enough (fst (narrowed Cost (value m z, top) ls) <= Z.min cost top <= snd (narrowed Cost (value m z, top) ls)) by lia.
    apply Spec; split; [lia|]; apply (meets_alike x cost); [easy|]; unfold alike; cbn [read is_cost]; lia.
Qed.

Theorem check_explanation_exact h m n premises conclusion verdict : evening m ->
  check_explanation h m n premises conclusion = Some verdict ->
  verdict = true <-> valid m AtMost n premises conclusion.
Proof.
  intros Hm; unfold check_explanation; destruct (forallb _ _) eqn:Simple; [intros [= <-]|easy].
  rewrite forallb_forall in Simple; rewrite valid_as_within, valid_by_denials.
  rewrite negb_true_iff, <- not_true_iff_false, existsb_exists; split.
  - intros No d Hd%(in_map (fun d => d ++ premises)) (x & cost & [L Sol] & H).
    apply No; exists (d ++ premises); split; [easy|]; apply satisfiable_exact; eauto.
  - intros V (ls & Hl & Sat); apply satisfiable_exact in Sat as (x & cost & L & Sol & H); auto.
    apply in_map_iff in Hl as (d & <- & Hd); apply (V d Hd); now exists x, cost.
Qed.

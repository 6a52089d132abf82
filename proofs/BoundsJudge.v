(** The judge of whole answers for deviation, spread, Gini, range and max deviation.

    Every question is whether the case has a solution once some literals are assumed, which the
    exact minimum answers. Each bound of the answer must have one, and nothing beyond it may. *)
From Equipoise Require Export Verdict Validity.

(** * The program *)

Definition assume_bound (l : literal) (D : bounds) : bounds :=
  let (B, s, c) := D in
  match l with
  | Lit (X i) _ _ => Bounds (set B i (narrow (X i) l (nth i B (0, 0)))) s c
  | Lit Sum _ _ => Bounds B (narrow Sum l s) c
  | Lit Cost _ _ => Bounds B s (narrow Cost l c)
  end.

Definition solvable (h : hints) (m : measure) (D : bounds) : bool :=
  let (B, s, c) := D in if least_cost h m B (fst s) (snd s) (fst c) (snd c) then true else false.

Definition ask_bounds (h : hints) (m : measure) (D : bounds) (ls : list literal) : option bool :=
  if forallb (is_bound (length (x_bounds D))) ls then Some (solvable h m (fold_right assume_bound D ls)) else None.

Definition ask_integers (h : hints) (m : measure) (n : nat) (ls : list literal) : option bool :=
  if forallb (is_bound n) ls then Some (satisfiable h m n ls) else None.

Definition judge_tight (ask : list literal -> option bool) (var : variable) (r : Z * Z) : verdict :=
  let kept v := must (ask [Lit var Eq v]) (Keeps var v) in
  let removed l := must_not (ask [l]) (Loses l) in
  both (both (removed (Lit var Le (fst r - 1))) (removed (Lit var Ge (snd r + 1))))
       (if fst r =? snd r then kept (fst r) else both (kept (fst r)) (kept (snd r))).

Definition judge_bounds_closure (h : hints) (m : measure) (case : bounds) (answer : option bounds) : verdict :=
  let ask := ask_bounds h m case in
  let n := length (x_bounds case) in
  match answer with
  | None => must_not (ask []) Fails
  | Some A =>
      both (must (Some (Nat.eqb (length (x_bounds A)) n)) Miscounts)
     (both (each (fun i => judge_tight ask (X i) (nth i (x_bounds A) (0, 0))) (seq 0 n))
     (both (judge_tight ask Sum (sum_bounds A)) (judge_tight ask Cost (cost_bounds A))))
  end.

Definition judge_bounds_explanations (h : hints) (m : measure) (n : nat) (root : option bounds) :=
  judge_explanations (match root with Some R => ask_bounds h m R | None => ask_integers h m n end).

Definition judge_bounds (h : hints) (m : measure) (case : bounds) (root answer : option bounds)
    (es : list explanation) : verdict :=
  both (judge_bounds_closure h m case answer) (judge_bounds_explanations h m (length (x_bounds case)) root es).

(** * Its proof *)

Lemma narrow_spec n var op k r v : is_bound n (Lit var op k) = true ->
  fst (narrow var (Lit var op k) r) <= v <= snd (narrow var (Lit var op k) r) <->
  fst r <= v <= snd r /\ match op with Le => v <= k | Ge => v >= k | Eq => v = k | Ne => v <> k end.
Proof.
  cbn [narrow]; destruct (same_variable_spec var var); [|easy].
  destruct op; cbn [fst snd]; try lia; now destruct var.
Qed.

Lemma assume_bound_spec m l D x cost : is_bound (length (x_bounds D)) l = true ->
  in_bounds m (assume_bound l D) x cost <-> in_bounds m D x cost /\ holds x cost l.
Proof.
  destruct D as [B s c], l as [var op k]; intros H; pose proof (fun r v => narrow_spec _ var op k r v H) as N.
  destruct var as [i| |]; unfold in_bounds; cbn [assume_bound x_bounds sum_bounds cost_bounds holds read] in *;
    [|rewrite N; tauto..].
  assert (Hi : (i < length B)%nat) by (destruct op; now apply Nat.ltb_lt || idtac).
  unfold in_box; rewrite (Forall2_narrow (fun b v => fst b <= v <= snd b) _ (0, 0) _ B i x Hi (N _)); tauto.
Qed.

Lemma solvable_exact h m D : evening m -> solvable h m D = true <-> exists x cost, in_bounds m D x cost.
Proof.
  intros Hm; destruct D as [B s c]; pose proof (least_cost_exact h m B (fst s) (snd s) (fst c) (snd c) Hm) as H.
  cbn [solvable]; cbv zeta in H; destruct (least_cost _ _ _ _ _ _ _) as [k|]; split; try easy.
  - destruct H as [[x H] _]; now exists x, k.
  - intros (x & cost & Sol); destruct (H cost); now exists x.
Qed.

Lemma ask_bounds_tells (excuse : Prop) h m D ls : evening m ->
  (forallb (is_bound (length (x_bounds D))) ls = false -> excuse) ->
  tells excuse (ask_bounds h m D ls) (possible (in_bounds m D) ls).
Proof.
  intros Hm Excuse; unfold ask_bounds; destruct (forallb _ _) eqn:E; [apply tells_some|now apply Excuse].
  rewrite solvable_exact by easy; apply (assume_all (in_bounds m) (fun D => length (x_bounds D)) is_bound); auto.
  - intros [[] ? ?] [B s c]; cbn [assume_bound x_bounds]; auto using set_length.
  - intros; now apply assume_bound_spec.
Qed.

Lemma judge_tight_says excuse ask S var r :
  (forall op k, op <> Ne -> tells excuse (ask [Lit var op k]) (possible S [Lit var op k])) ->
  says excuse (judge_tight ask var r) (tight S var r).
Proof.
  intros Ask; assert (Kept : forall v, says excuse (must (ask [Lit var Eq v]) (Keeps var v)) (has_support S var v))
    by (intros v; eapply must_says, tells_iff, possible_support; now apply Ask).
  eapply says_iff; [apply both_says with (Q := has_support S var (fst r) /\ has_support S var (snd r))|].
  - apply both_says; now apply must_not_says, Ask.
  - destruct (Z.eqb_spec (fst r) (snd r)) as [<-|]; [eapply says_iff; [apply Kept|tauto]|now apply both_says].
  - rewrite !possible_one; cbn [holds]; split.
    + intros [[Lo Hi] [? ?]]; split; [|split]; auto; intros v (x & cost & Sol & <-).
      split; apply Z.nlt_ge; intros ?; [apply Lo|apply Hi]; exists x, cost; split; auto; lia.
    + intros (? & ? & All); repeat split; auto; intros (x & cost & Sol & ?);
        specialize (All (read x cost var) ltac:(now exists x, cost)); lia.
Qed.

Lemma judge_bounds_closure_says excuse h m case answer : evening m ->
  says excuse (judge_bounds_closure h m case answer) (bounds_closure m case answer).
Proof.
  intros Hm; destruct answer as [A|]; cbn [judge_bounds_closure bounds_closure].
  - apply both_says; [apply must_says, tells_some, Nat.eqb_eq|].
    apply both_says; [apply each_position_says; intros i Hi%Nat.ltb_lt|apply both_says];
      apply judge_tight_says; intros op k ?; apply ask_bounds_tells; auto;
      destruct op; cbn [forallb is_bound]; now rewrite ?Hi.
  - eapply says_iff, impossible_at_all; now apply must_not_says, ask_bounds_tells.
Qed.

(** The explanations name only the variables that there are, and no premise is a [Ne]. *)
Definition only_bounds (n : nat) (es : list explanation) : Prop :=
  forall e d, In e es -> In d (denials (snd e)) -> forallb (is_bound n) (d ++ fst e) = true.

Definition root_size (n : nat) (root : option bounds) : nat :=
  match root with Some R => length (x_bounds R) | None => n end.

Theorem judge_bounds_explanations_right h m n root es : evening m ->
  says (~ only_bounds (root_size n root) es) (judge_bounds_explanations h m n root es)
       (all_valid m n (option_map (in_bounds m) root) es).
Proof.
  intros Hm; eapply says_iff, all_valid_within; apply judge_explanations_says; intros e d He Hd.
  assert (Excuse : forallb (is_bound (root_size n root)) (d ++ fst e) = false -> ~ only_bounds (root_size n root) es)
    by (intros E Only; now rewrite (Only e d He Hd) in E).
  destruct root as [R|]; [now apply ask_bounds_tells|]; unfold ask_integers; cbn [root_size option_map] in *.
  destruct (forallb _ _) eqn:E; [apply tells_some|now apply Excuse].
  rewrite satisfiable_exact by easy; split; intros (x & cost & H); exists x, cost; unfold all_solutions in *; tauto.
Qed.

Section Judge.
  Variables (h : hints) (m : measure) (case : bounds) (root answer : option bounds) (es : list explanation).
  Hypothesis Hm : evening m.
  Let n := length (x_bounds case).
  Let right := bounds_closure m case answer /\ all_valid m n (option_map (in_bounds m) root) es.

  Lemma judge_bounds_says : says (~ only_bounds (root_size n root) es) (judge_bounds h m case root answer es) right.
  Proof. apply both_says; [now apply judge_bounds_closure_says|now apply judge_bounds_explanations_right]. Qed.

  (** Whatever the hints, an accepted answer is the closure, and its explanations are valid. *)
  Theorem judge_bounds_sound : judge_bounds h m case root answer es = Accepted -> right.
  Proof. intros E; generalize judge_bounds_says; now rewrite E. Qed.

  (** Whatever the hints, a right answer whose premises are bounds is accepted. *)
  Theorem judge_bounds_complete : only_bounds (root_size n root) es -> right ->
    judge_bounds h m case root answer es = Accepted.
  Proof. generalize judge_bounds_says; destruct (judge_bounds _ _ _ _ _ _); cbn [says]; tauto. Qed.
End Judge.

(** Literals: denying a conclusion, and values too far out for any constant to tell apart. *)
From Equipoise Require Export Lists.

Definition same_variable (u v : variable) : bool :=
  match u, v with X i, X j => Nat.eqb i j | Sum, Sum | Cost, Cost => true | _, _ => false end.

Lemma same_variable_spec u v : reflect (u = v) (same_variable u v).
Proof.
  destruct u as [i| |], v as [j| |]; try (constructor; easy).
  cbn; destruct (Nat.eqb_spec i j); constructor; congruence.
Qed.

(** * Denials *)

(** The ways in which a conclusion can be false. *)
Definition denials (conclusion : option literal) : list (list literal) :=
  match conclusion with
  | None => [[]]
  | Some (Lit v Le k) => [[Lit v Ge (k + 1)]]
  | Some (Lit v Ge k) => [[Lit v Le (k - 1)]]
  | Some (Lit v Eq k) => [[Lit v Le (k - 1)]; [Lit v Ge (k + 1)]]
  | Some (Lit v Ne k) => [[Lit v Eq k]]
  end.

Lemma denials_spec x cost conclusion :
  match conclusion with Some l => holds x cost l | None => False end <->
  Forall (fun d => ~ Forall (holds x cost) d) (denials conclusion).
Proof.
  destruct conclusion as [[v [] k]|]; cbn [denials];
    repeat rewrite ?Forall_cons_iff, ?Forall_nil_iff; cbn [holds]; lia.
Qed.

(** Some solution in [S] meets all these literals. *)
Definition possible (S : solutions) (ls : list literal) : Prop := exists x cost, S x cost /\ Forall (holds x cost) ls.

Definition all_solutions (m : measure) (n : nat) : solutions := fun x cost => length x = n /\ solution m AtMost x cost.

Lemma valid_as_within m n ps c : valid m AtMost n ps c <-> valid_within (all_solutions m n) ps c.
Proof. split; [intros V x cost []|intros V x cost ? ?]; now apply V. Qed.

Lemma valid_by_denials S ps c : valid_within S ps c <-> forall d, In d (denials c) -> ~ possible S (d ++ ps).
Proof.
  split.
  - intros V d Hd (x & cost & Sol & [D P]%Forall_app).
    specialize (V x cost Sol P); rewrite denials_spec, Forall_forall in V; now apply (V d).
  - intros No x cost Sol P; apply denials_spec, Forall_forall; intros d Hd D.
    apply (No d Hd); exists x, cost; now rewrite Forall_app.
Qed.

Lemma possible_one S l : possible S [l] <-> exists x cost, S x cost /\ holds x cost l.
Proof. split; intros (x & cost & ? & H); exists x, cost; [inversion H|]; auto. Qed.

Lemma possible_support S var v : possible S [Lit var Eq v] <-> has_support S var v.
Proof. apply possible_one. Qed.

Lemma impossible_at_all S : ~ possible S [] <-> no_solution S.
Proof. split; [intros No x cost H; apply No; now exists x, cost|intros No (x & cost & H & _); now apply (No x cost)]. Qed.

(** * Far values *)

Definition is_cost (var : variable) : bool := match var with Cost => true | _ => false end.

(** Greater than the magnitude of every constant about the cost, or of every other one. *)
Definition magnitude (of_cost : bool) (ls : list literal) : Z :=
  fold_right (fun '(Lit var _ k) M => if eqb (is_cost var) of_cost then Z.max (Z.abs k + 1) M else M) 1 ls.

(** No constant of magnitude below [M] tells [u] from [v]. *)
Definition alike (M u v : Z) : Prop := u = v \/ (M <= u /\ M <= v) \/ (u <= - M /\ v <= - M).

(** If the literal is about [var], then the value [v] makes it true. *)
Definition meets (var : variable) (v : Z) (l : literal) : Prop :=
  let (u, op, k) := l in var = u -> match op with Le => v <= k | Ge => v >= k | Eq => v = k | Ne => v <> k end.

Lemma magnitude_positive of_cost ls : 0 < magnitude of_cost ls.
Proof. induction ls as [|[]]; cbn; [|fold (magnitude of_cost ls); destruct (eqb _ _)]; lia. Qed.

Lemma meets_alike x cost ls var v : Forall (holds x cost) ls ->
  alike (magnitude (is_cost var) ls) (read x cost var) v -> Forall (meets var v) ls.
Proof.
  unfold alike; induction 1 as [|[u op k] ls H _ IH]; cbn [magnitude fold_right]; [easy|].
  fold (magnitude (is_cost var) ls); intros A; constructor; [intros <-|apply IH; destruct (eqb _ _); lia].
  clear IH; rewrite eqb_reflx in A; cbn [holds] in H; destruct op; lia.
Qed.

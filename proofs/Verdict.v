(** Verdicts, and how those on the parts of an answer add up to one on the whole. *)
From Equipoise Require Export Literals.

Inductive fault :=
  | Miscounts                          (** the answer has another number of variables *)
  | Fails                              (** the answer is a failure, and there is a solution *)
  | Loses (l : literal)                (** the answer removes a solution that meets [l] *)
  | Keeps (var : variable) (v : Z)     (** the answer keeps [v], which has no support *)
  | Invalid (e : explanation).

Inductive verdict := Accepted | Rejected (f : fault) | Undecided.

(** The verdict is right about [P], and is left open only with this excuse. *)
Definition says (excuse : Prop) (v : verdict) (P : Prop) : Prop :=
  match v with Accepted => P | Rejected _ => ~ P | Undecided => excuse end.

(** The same for the reply to a question. *)
Definition tells (excuse : Prop) (reply : option bool) (P : Prop) : Prop :=
  match reply with Some true => P | Some false => ~ P | None => excuse end.

Definition must (reply : option bool) (f : fault) : verdict :=
  match reply with Some true => Accepted | Some false => Rejected f | None => Undecided end.
Definition must_not (reply : option bool) (f : fault) : verdict := must (option_map negb reply) f.
Definition both (v w : verdict) : verdict := match v with Accepted => w | _ => v end.
Fixpoint each {A} (judge : A -> verdict) (l : list A) : verdict :=
  match l with [] => Accepted | a :: l => match judge a with Accepted => each judge l | v => v end end.

(** [ask] tells whether some solution meets a list of literals. *)
Definition judge_explanations (ask : list literal -> option bool) : list explanation -> verdict :=
  each (fun e => each (fun d => must_not (ask (d ++ fst e)) (Invalid e)) (denials (snd e))).

Lemma tells_excuse (old new : Prop) reply P : tells old reply P -> (reply = None -> new) -> tells new reply P.
Proof. destruct reply as [[]|]; cbn; auto. Qed.

Section Rules.
  Context {excuse : Prop}.

  Lemma says_iff v P Q : says excuse v P -> (P <-> Q) -> says excuse v Q.
  Proof. destruct v; cbn; tauto. Qed.
  Lemma tells_iff r P Q : tells excuse r P -> (P <-> Q) -> tells excuse r Q.
  Proof. destruct r as [[]|]; cbn; tauto. Qed.
  Lemma tells_some b P : (b = true <-> P) -> tells excuse (Some b) P.
  Proof. destruct b; cbn; intuition easy. Qed.
  Lemma must_says r f P : tells excuse r P -> says excuse (must r f) P.
  Proof. now destruct r as [[]|]. Qed.
  Lemma must_not_says r f P : tells excuse r P -> says excuse (must_not r f) (~ P).
  Proof. destruct r as [[]|]; cbn; tauto. Qed.
  Lemma both_says v w P Q : says excuse v P -> says excuse w Q -> says excuse (both v w) (P /\ Q).
  Proof. destruct v, w; cbn; tauto. Qed.

  Lemma each_says {A} judge (P : A -> Prop) l : (forall a, In a l -> says excuse (judge a) (P a)) ->
    says excuse (each judge l) (forall a, In a l -> P a).
  Proof.
    intros H; apply says_iff with (Forall P l); [|apply Forall_forall].
    induction l as [|a l IH]; [constructor|].
    apply says_iff with (P a /\ Forall P l); [|now rewrite Forall_cons_iff].
    pose proof (both_says (judge a) (each judge l) (P a) (Forall P l)) as B; cbn [each].
    specialize (B (H a (in_eq _ _)) (IH (fun b Hb => H b (in_cons _ _ _ Hb)))); now destruct (judge a).
  Qed.

  Lemma each_position_says judge (P : nat -> Prop) n : (forall i, (i < n)%nat -> says excuse (judge i) (P i)) ->
    says excuse (each judge (seq 0 n)) (forall i, (i < n)%nat -> P i).
  Proof.
    intros H; eapply says_iff; [apply (each_says judge P); intros i Hi%in_seq; apply H; lia|].
    split; intros All i Hi; apply All; rewrite in_seq in *; lia.
  Qed.

  Lemma judge_explanations_says ask S es :
    (forall e d, In e es -> In d (denials (snd e)) -> tells excuse (ask (d ++ fst e)) (possible S (d ++ fst e))) ->
    says excuse (judge_explanations ask es) (forall e, In e es -> valid_within S (fst e) (snd e)).
  Proof.
    intros H; apply each_says; intros e He; eapply says_iff; [|symmetry; apply valid_by_denials].
    apply each_says; intros d Hd; now apply must_not_says, H.
  Qed.
End Rules.

Lemma all_valid_within m n root es :
  (forall e, In e es -> valid_within (match root with Some R => R | None => all_solutions m n end) (fst e) (snd e))
  <-> all_valid m n root es.
Proof. unfold all_valid; destruct root; [easy|]; now setoid_rewrite valid_as_within. Qed.

(** If assuming a literal keeps just the solutions that meet it, the same is true of a list. *)
Lemma assume_all {State} (S : State -> solutions) (size : State -> nat) (usable : nat -> literal -> bool) assume :
  (forall l s, size (assume l s) = size s) ->
  (forall l s x cost, usable (size s) l = true -> S (assume l s) x cost <-> S s x cost /\ holds x cost l) ->
  forall s ls, forallb (usable (size s)) ls = true ->
  (exists x cost, S (fold_right assume s ls) x cost) <-> possible (S s) ls.
Proof.
  intros Size One s ls H.
  enough (E : size (fold_right assume s ls) = size s /\
    forall x cost, S (fold_right assume s ls) x cost <-> S s x cost /\ Forall (holds x cost) ls)
    by (split; intros (x & cost & ?); exists x, cost; now apply E).
  induction ls as [|l ls IH]; cbn [fold_right]; [intuition|].
  apply andb_prop in H as [U [L E]%IH]; rewrite Size; split; [easy|]; intros x cost.
  rewrite One, E, Forall_cons_iff by (now rewrite L); tauto.
Qed.

(** Narrowing one entry of a list of domains. *)
Lemma Forall2_narrow {A} (R : A -> Z -> Prop) (P : Z -> Prop) d new D : forall i x, (i < length D)%nat ->
  (forall v, R new v <-> R (nth i D d) v /\ P v) ->
  Forall2 R (set D i new) x <-> Forall2 R D x /\ P (nth i x 0).
Proof.
  assert (Cons : forall a D v x, Forall2 R (a :: D) (v :: x) <-> R a v /\ Forall2 R D x)
    by (split; [now inversion 1|intros []; auto]).
  induction D as [|a D IH]; intros [|i] [|v x] Hi H; cbn [set nth length] in *; try lia;
    try (split; [|intros [F _]; revert F]; now inversion 1); rewrite !Cons.
  - rewrite H; tauto.
  - rewrite IH by (auto; lia); tauto.
Qed.

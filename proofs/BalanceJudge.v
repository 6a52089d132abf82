(** The judge of whole answers for [BalanceStar].

    Every question is whether the case has a solution once some literals are assumed, and is
    answered by a certificate. Each kept value must have a solution, and no removed one may. *)
From Equipoise Require Export Certificates Domains.

(** * The program *)

(** The values of [over] that each variable has, and the cost's domain. *)
Definition choices : Type := list (list Z) * domain.

Definition choices_of (over : list Z) (D : domains) : choices :=
  (map (fun d => filter (has d) over) (x_domains D), cost_domain D).

(** There is no sum. *)
Definition is_about (n : nat) (l : literal) : bool :=
  match l with Lit (X i) _ _ => Nat.ltb i n | Lit Sum _ _ => false | Lit Cost _ _ => true end.

Definition assume_choice (l : literal) (C : choices) : choices :=
  match l with
  | Lit (X i) op k => (set (fst C) i (filter (compares op k) (nth i (fst C) [])), snd C)
  | Lit Sum _ _ => C
  | Lit Cost op k => (fst C, meeting op k (snd C))
  end.

Definition ask_choices (find : finder) (over : list Z) (C : choices) (ls : list literal) : option bool :=
  if forallb (is_about (length (fst C))) ls then
    let C := fold_right assume_choice C ls in
    match highest (snd C) with Some limit => within_limit find over (fst C) limit | None => Some false end
  else None.

(** No measure is above n, and no literal tells two costs apart that are past its constant. *)
Definition ask_anywhere (find : finder) (over : list Z) (n : nat) (ls : list literal) : option bool :=
  ask_choices find over (repeat over n, [(0, Z.max (Z.of_nat n) (magnitude true ls))]) ls.

Definition judge_inside (var : variable) (d e : domain) : verdict :=
  match highest (without d e) with Some v => Rejected (Keeps var v) | None => Accepted end.

Section Asking.
  Variable ask : list literal -> option bool.

  Definition judge_kept (var : variable) (v : Z) : verdict := must (ask [Lit var Eq v]) (Keeps var v).
  Definition judge_removed (var : variable) (v : Z) : verdict := must_not (ask [Lit var Eq v]) (Loses (Lit var Eq v)).

  Definition judge_values (var : variable) (values : list Z) (d : domain) : verdict :=
    both (judge_inside var d (points values))
         (each (fun v => if has d v then judge_kept var v else judge_removed var v) values).

  (** Any cost above a supported one is supported. So the start of each kept interval, and the
      greatest removed cost, settle all others. *)
  Definition judge_costs (costs d : domain) : verdict :=
    both (judge_inside Cost d costs)
   (both (each (fun r => judge_kept Cost (fst r)) (filter (fun r => fst r <=? snd r) d))
         (match highest (without costs d) with Some c => judge_removed Cost c | None => Accepted end)).
End Asking.

Definition judge_domain_closure (find : finder) (over : list Z) (case : domains) (answer : option domains) : verdict :=
  let C := choices_of over case in
  let ask := ask_choices find over C in
  let n := length (x_domains case) in
  match answer with
  | None => must_not (ask []) Fails
  | Some A =>
      both (must (Some (Nat.eqb (length (x_domains A)) n)) Miscounts)
     (both (each (fun i => judge_values ask (X i) (nth i (fst C) []) (nth i (x_domains A) [])) (seq 0 n))
           (judge_costs ask (snd C) (cost_domain A)))
  end.

Definition judge_balance_explanations (find : finder) (over : list Z) (n : nat) (root : option domains) :=
  judge_explanations
    (match root with Some R => ask_choices find over (choices_of over R) | None => ask_anywhere find over n end).

Definition judge_balance (find : finder) (over : list Z) (case : domains) (root answer : option domains)
    (es : list explanation) : verdict :=
  both (judge_domain_closure find over case answer)
       (judge_balance_explanations find over (length (x_domains case)) root es).

(** * Its proof *)

Definition in_choices (over : list Z) (C : choices) : solutions := fun x cost =>
  assigns (fst C) x /\ value (BalanceStar over) x <= cost /\ contains (snd C) cost.

Lemma assume_choice_spec over l C x cost : is_about (length (fst C)) l = true ->
  in_choices over (assume_choice l C) x cost <-> in_choices over C x cost /\ holds x cost l.
Proof.
  destruct l as [var op k]; rewrite <- compares_spec; unfold in_choices, assigns.
  destruct var as [i| |]; cbn [assume_choice is_about read fst snd]; [intros Hi%Nat.ltb_lt|easy|rewrite meeting_spec; tauto].
  rewrite (Forall2_narrow (fun d v => In v d) (fun v => compares op k v = true) []); [tauto|easy|intros; apply filter_In].
Qed.

Lemma ask_choices_tells find over C ls : tells True (ask_choices find over C ls) (possible (in_choices over C) ls).
Proof.
  unfold ask_choices; destruct (forallb _ _) eqn:E; [|easy].
  eapply tells_iff, (assume_all (in_choices over) (fun C => length (fst C)) is_about assume_choice);
    [|intros [[] ? ?] ?; cbn [assume_choice fst]; auto using set_length|intros; now apply assume_choice_spec|easy].
  generalize (fold_right assume_choice C ls); intros [D costs]; unfold in_choices; cbn [fst snd].
  pose proof (highest_spec costs) as H; destruct (highest costs) as [limit|]; [|now intros (x & cost & _ & _ & []%H)].
  destruct H as [? Top]; eapply tells_iff; [apply within_limit_right|split].
  - intros (x & ? & ?); now exists x, limit.
  - intros (x & cost & ? & ? & ?%Top); exists x; split; [easy|lia].
Qed.

Definition drawn_from (over : list Z) (D : list (list Z)) : Prop := forall d, In d D -> incl d over.

Lemma ask_choices_decides find over C ls : never_misses find over -> drawn_from over (fst C) ->
  forallb (is_about (length (fst C))) ls = true -> ask_choices find over C ls <> None.
Proof.
  intros Finds Among E; unfold ask_choices; rewrite E; destruct (highest _); [apply Finds|easy].
  clear E; induction ls as [|[[i| |] op k] ls IH]; auto; cbn [fold_right assume_choice fst].
  intros d [->|]%set_in; [|auto]; intros v [Hv _]%filter_In; revert Hv.
  destruct (nth_in_or_default i (fst (fold_right assume_choice C ls)) []) as [H| ->]; [now apply IH|easy].
Qed.

Lemma choices_of_spec over D x cost : in_choices over (choices_of over D) x cost <-> in_domains (BalanceStar over) D x cost.
Proof.
  unfold in_choices, in_domains, solution, choices_of, assigns; cbn [fst snd admissible]; generalize (x_domains D); intros ds.
  enough (Forall2 (fun d v => In v d) (map (fun d => filter (has d) over) ds) x <->
          Forall (fun v => In v over) x /\ Forall2 contains ds x) by tauto.
  split.
  - revert x; induction ds as [|d ds IH]; inversion 1 as [|? v ? y Hv Hy]; subst; auto.
    apply filter_In in Hv as [? ?%has_spec]; apply IH in Hy as []; auto.
  - intros [A H]; induction H; inversion_clear A; constructor; auto; now rewrite filter_In, has_spec.
Qed.

Lemma ask_domains_tells (excuse : Prop) find over D ls :
  (~ (never_misses find over /\ forallb (is_about (length (x_domains D))) ls = true) -> excuse) ->
  tells excuse (ask_choices find over (choices_of over D) ls) (possible (in_domains (BalanceStar over) D) ls).
Proof.
  intros Excuse; apply (tells_excuse True).
  - eapply tells_iff; [apply ask_choices_tells|]; unfold possible; now setoid_rewrite choices_of_spec.
  - intros E; apply Excuse; intros []; revert E; apply ask_choices_decides; cbn [choices_of fst]; rewrite ?map_length; auto.
    intros d (? & <- & _)%in_map_iff; apply incl_filter.
Qed.

Lemma balance_star_within over x : 0 <= value (BalanceStar over) x <= len x.
Proof.
  split; [apply range_nonneg|]; destruct over as [|w over]; [apply len_nonneg|].
  rewrite <- (Z.sub_0_r (len x)); apply range_within; [easy|]; intros k (v & <- & _)%in_map_iff.
  unfold occurrences, count; clear; induction x as [|u x IH]; step; [|destruct (v =? u)]; lia.
Qed.

Lemma assigns_repeat over n x : assigns (repeat over n) x <-> length x = n /\ Forall (fun v => In v over) x.
Proof.
  split; [|intros [<- H]; induction H; now constructor].
  revert x; induction n as [|n IH]; inversion 1 as [|? v ? y ? Hy]; subst; auto.
  apply IH in Hy as []; cbn [length]; auto.
Qed.

Lemma ask_anywhere_tells (excuse : Prop) find over n ls :
  (~ (never_misses find over /\ forallb (is_about n) ls = true) -> excuse) ->
  tells excuse (ask_anywhere find over n ls) (possible (all_solutions (BalanceStar over) n) ls).
Proof.
  intros Excuse; apply (tells_excuse True); cycle 1.
  { intros E; apply Excuse; intros []; revert E; apply ask_choices_decides; cbn [fst]; rewrite ?repeat_length; auto.
    intros d ->%repeat_spec; apply incl_refl. }
  eapply tells_iff; [apply ask_choices_tells|]; set (top := Z.max _ _); split.
  - intros (x & cost & ([]%assigns_repeat & ? & _) & ?); now exists x, cost.
  - intros (x & cost & (L & A & V) & H); exists x, (Z.min cost top).
    pose proof (balance_star_within over x) as W; unfold len in W; split.
    + split; [now apply assigns_repeat|split; [|left; cbn [fst snd]]; lia].
    + assert (M : Forall (meets Cost (Z.min cost top)) ls)
        by (apply (meets_alike x cost); [easy|]; unfold alike; cbn [read is_cost]; lia).
      generalize (Forall_and H M); apply Forall_impl; intros [[] op k] [? Met]; auto; now apply Met.
Qed.

Lemma judge_inside_says excuse var d e : says excuse (judge_inside var d e) (forall v, contains d v -> contains e v).
Proof.
  unfold judge_inside; pose proof (highest_spec (without d e)) as H; destruct (highest _) as [top|]; cbn [says].
  - destruct H as [[]%without_spec _]; auto.
  - intros v Hv; specialize (H v); rewrite without_spec, <- (has_spec e) in *; destruct (has e v); intuition easy.
Qed.

Section Parts.
  Variables (excuse : Prop) (ask : list literal -> option bool) (S : solutions) (var : variable).
  Hypothesis Ask : forall v, tells excuse (ask [Lit var Eq v]) (possible S [Lit var Eq v]).

  Lemma judge_kept_says v : says excuse (judge_kept ask var v) (has_support S var v).
  Proof. eapply must_says, tells_iff, possible_support; apply Ask. Qed.
  Lemma judge_removed_says v : says excuse (judge_removed ask var v) (~ has_support S var v).
  Proof. eapply must_not_says, tells_iff, possible_support; apply Ask. Qed.

  Lemma judge_values_says values d : (forall v, has_support S var v -> In v values) ->
    says excuse (judge_values ask var values d) (just_supported S var d).
  Proof.
    intros Among; eapply says_iff; [apply both_says; [apply judge_inside_says|]|].
    - apply (each_says _ (fun v => contains d v <-> has_support S var v)); intros v _; pose proof (has_spec d v).
      destruct (has d v); (eapply says_iff; [apply judge_kept_says || apply judge_removed_says|intuition easy]).
    - unfold just_supported; split.
      + intros [Inside Each] v; split; intros H; apply Each; auto; now apply points_spec, Inside.
      + intros Just; split; [intros v Hv%Just%Among; now apply points_spec|auto].
  Qed.

  Lemma judge_costs_says costs d : var = Cost -> (forall c, has_support S Cost c -> contains costs c) ->
    (forall c e, has_support S Cost c -> c <= e -> contains costs e -> has_support S Cost e) ->
    says excuse (judge_costs ask costs d) (just_supported S Cost d).
  Proof.
    pose proof judge_kept_says as Kept; pose proof judge_removed_says as Gone; intros E; rewrite E in Kept, Gone.
    intros Among Upwards; eapply says_iff; [apply both_says; [apply judge_inside_says|]|].
    - apply both_says with (Q := forall c, contains (without costs d) c -> ~ has_support S Cost c);
        [apply each_says; intros r _; apply Kept|].
      pose proof (highest_spec (without costs d)) as H; destruct (highest _) as [top|]; [|now intros c []%H].
      destruct H as [Removed Top]; eapply says_iff; [apply Gone|split; [|auto]].
      intros No c Hc%Top Sup; apply without_spec in Removed as []; eauto.
    - cbv beta; split.
      + intros (Inside & Starts & Removed) c; split.
        * intros Hc; pose proof Hc as (r & Hr & ?)%Exists_exists.
          apply (Upwards (fst r)); [apply Starts, filter_In; split; [easy|lia]|lia|auto].
        * intros Sup; specialize (Removed c); specialize (Among c Sup); rewrite without_spec, <- (has_spec d) in *.
          destruct (has d c); intuition easy.
      + intros Just; repeat split.
        * now intros c Hc%Just%Among.
        * intros r [Hr ?]%filter_In; apply Just, Exists_exists; exists r; split; [easy|lia].
        * now intros c []%without_spec ?%Just.
  Qed.
End Parts.

Lemma judge_domain_closure_says (excuse : Prop) find over case answer : (~ never_misses find over -> excuse) ->
  says excuse (judge_domain_closure find over case answer) (domain_closure (BalanceStar over) case answer).
Proof.
  intros Excuse; assert (Ask : forall ls, forallb (is_about (length (x_domains case))) ls = true ->
    tells excuse (ask_choices find over (choices_of over case) ls) (possible (in_domains (BalanceStar over) case) ls))
    by (intros; apply ask_domains_tells; tauto).
  destruct answer as [A|]; cbn [judge_domain_closure domain_closure].
  - apply both_says; [apply must_says, tells_some, Nat.eqb_eq|apply both_says].
    + apply each_position_says; intros i Hi; apply judge_values_says.
      { intros v; apply Ask; cbn [forallb is_about]; now rewrite (proj2 (Nat.ltb_lt _ _) Hi). }
      intros v (x & cost & [Hx _]%choices_of_spec & <-); apply (Forall2_nth _ _ _ i [] 0 Hx).
      cbn [choices_of fst]; now rewrite map_length.
    + apply judge_costs_says with (var := Cost); [auto|easy|now intros c (x & cost & (_ & _ & ?) & <-)|].
      intros c e (x & cost & ([? ?] & ? & _) & <-) L ?; exists x, e; cbn [read] in L; repeat split; auto; lia.
  - eapply says_iff, impossible_at_all; now apply must_not_says, Ask.
Qed.

(** The explanations name only the cost and the variables that there are. *)
Definition only_about (n : nat) (es : list explanation) : Prop :=
  forall e d, In e es -> In d (denials (snd e)) -> forallb (is_about n) (d ++ fst e) = true.

Definition root_length (n : nat) (root : option domains) : nat :=
  match root with Some R => length (x_domains R) | None => n end.

Theorem judge_balance_explanations_right find over n root es : let m := BalanceStar over in
  says (~ (never_misses find over /\ only_about (root_length n root) es))
       (judge_balance_explanations find over n root es) (all_valid m n (option_map (in_domains m) root) es).
Proof.
  eapply says_iff, all_valid_within; apply judge_explanations_says; intros e d He Hd.
  destruct root; [apply ask_domains_tells|apply ask_anywhere_tells]; intros No [? Only]; apply No; split; auto.
Qed.

Section Judge.
  Variables (find : finder) (over : list Z) (case : domains) (root answer : option domains) (es : list explanation).
  Let m := BalanceStar over.
  Let n := length (x_domains case).
  Let right := domain_closure m case answer /\ all_valid m n (option_map (in_domains m) root) es.

  Lemma judge_balance_says : says (~ (never_misses find over /\ only_about (root_length n root) es))
    (judge_balance find over case root answer es) right.
  Proof. apply both_says; [apply judge_domain_closure_says; tauto|apply judge_balance_explanations_right]. Qed.

  (** Whatever the finder, an accepted answer is the closure, and its explanations are valid. *)
  Theorem judge_balance_sound : judge_balance find over case root answer es = Accepted -> right.
  Proof. intros E; generalize judge_balance_says; now rewrite E. Qed.

  (** Whatever the finder, a rejected answer is wrong. *)
  Theorem judge_balance_rejects f : judge_balance find over case root answer es = Rejected f -> ~ right.
  Proof. intros E; generalize judge_balance_says; now rewrite E. Qed.

  (** A right answer is accepted unless the finder misses a certificate. There is always one to
      find: see [certificate_exists]. *)
  Theorem judge_balance_complete : never_misses find over -> only_about (root_length n root) es -> right ->
    judge_balance find over case root answer es = Accepted.
  Proof. generalize judge_balance_says; destruct (judge_balance _ _ _ _ _ _); cbn [says]; tauto. Qed.
End Judge.

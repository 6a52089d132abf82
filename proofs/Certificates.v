(** Whether [BalanceStar] can be kept within a limit, decided by checking a certificate. *)
From Equipoise Require Export Windows Verdict.

(** An assignment within the limit; or a Hall set, some value of which occurs at least [top] times,
    and an unstable set, some value of which occurs at most [bottom] times. *)
Inductive certificate := Support (x : list Z) | Sets (hall : list Z) (top : Z) (unstable : list Z) (bottom : Z).

(** Given each variable's values and the limit. Nothing is assumed of it. *)
Definition finder := list (list Z) -> Z -> certificate.

Definition is_empty {A} (l : list A) : bool := match l with [] => true | _ => false end.

Fixpoint is_assignment (D : list (list Z)) (x : list Z) : bool :=
  match D, x with
  | [], [] => true
  | d :: D, v :: x => member d v && is_assignment D x
  | _, _ => false
  end.

Fixpoint no_repeats (H : list Z) : bool :=
  match H with [] => true | v :: H => negb (member H v) && no_repeats H end.

Definition is_subset (H over : list Z) : bool := negb (is_empty H) && no_repeats H && inside over H.

(** [None] if the certificate proves nothing. *)
Definition within_limit (find : finder) (over : list Z) (D : list (list Z)) (limit : Z) : option bool :=
  if (limit <? 0) || existsb is_empty D then Some false else
  match find D limit with
  | Support x => if is_assignment D x && (value (BalanceStar over) x <=? limit) then Some true else None
  | Sets H top U bottom =>
      if is_subset H over && is_subset U over && (limit <? top - bottom) &&
         ((top - 1) * len H <? count (inside H) D) && (count (touches U) D <? (bottom + 1) * len U)
      then Some false else None
  end.

(** Every certificate that it gives is one that proves something. *)
Definition never_misses (find : finder) (over : list Z) : Prop :=
  forall D limit, (forall d, In d D -> incl d over) -> within_limit find over D limit <> None.

Lemma is_assignment_sound D : forall x, is_assignment D x = true -> assigns D x.
Proof.
  induction D as [|d D IH]; intros [|v x]; try easy; [constructor|].
  intros [?%member_spec ?%IH]%andb_prop; now constructor.
Qed.

Lemma is_subset_sound H over : is_subset H over = true -> subset H over.
Proof.
  intros [[N R]%andb_prop I]%andb_prop; split; [now destruct H|split].
  - clear - R; induction H as [|v H IH]; constructor; apply andb_prop in R as [New R]; auto.
    intros M%member_spec; now rewrite M in New.
  - intros v Hv; apply member_spec; revert v Hv; now apply forallb_forall.
Qed.

Theorem within_limit_right find over D limit :
  tells True (within_limit find over D limit) (exists x, assigns D x /\ value (BalanceStar over) x <= limit).
Proof.
  unfold within_limit; destruct (_ || _) eqn:Plain.
  { intros (x & Hx & V); pose proof (range_nonneg (map (occurrences x) over)); cbn [value] in V.
    enough (E : existsb is_empty D = false) by (rewrite E in Plain; lia).
    clear - Hx; induction Hx as [|[] ? ? ? ? _ IH]; easy. }
  destruct (find D limit) as [x|H top U bottom]; (destruct (_ && _) eqn:E; [|easy]); rewrite !andb_true_iff in E.
  - exists x; split; [now apply is_assignment_sound|lia].
  - destruct E as ((((SH%is_subset_sound & SU%is_subset_sound) & ?) & ?) & ?); intros (x & Hx & ?).
    pose proof (sets_bound_balance D over x H U top bottom Hx SH SU); lia.
Qed.

(** Unions of intervals, which are never expanded, and need be in no order. *)
From Equipoise Require Export Lists.

Definition has (d : domain) (v : Z) : bool := existsb (fun r => (fst r <=? v) && (v <=? snd r)) d.
Definition points (values : list Z) : domain := map (fun v => (v, v)) values.

Definition compares (op : operator) (k v : Z) : bool :=
  match op with Le => v <=? k | Ge => k <=? v | Eq => v =? k | Ne => negb (v =? k) end.

(** Replaces each interval by its pieces, and leaves out the empty ones. *)
Definition pieces (cut : Z * Z -> domain) (d : domain) : domain := filter (fun r => fst r <=? snd r) (flat_map cut d).

Definition around (gap r : Z * Z) : domain :=
  [(fst r, Z.min (snd r) (fst gap - 1)); (Z.max (fst r) (Z.max (fst gap) (snd gap + 1)), snd r)].

Definition without (d e : domain) : domain := fold_right (fun gap => pieces (around gap)) d e.

Definition meeting (op : operator) (k : Z) : domain -> domain :=
  pieces (fun r => match op with
                   | Le => [(fst r, Z.min (snd r) k)]
                   | Ge => [(Z.max (fst r) k, snd r)]
                   | Eq => [(Z.max (fst r) k, Z.min (snd r) k)]
                   | Ne => around (k, k) r
                   end).

(** The greatest value, or [None] if there is none. *)
Fixpoint highest (d : domain) : option Z :=
  match d with
  | [] => None
  | r :: d => if snd r <? fst r then highest d else
              Some (match highest d with Some v => Z.max v (snd r) | None => snd r end)
  end.

Lemma has_spec d v : has d v = true <-> contains d v.
Proof.
  unfold has, contains; rewrite existsb_exists, Exists_exists; split; intros (r & ? & ?); exists r; split; auto; lia.
Qed.

Lemma points_spec values v : contains (points values) v <-> In v values.
Proof.
  unfold contains; induction values as [|w values IH]; cbn [points map In]; [apply Exists_nil|].
  rewrite Exists_cons, <- IH; cbn [fst snd]; intuition lia.
Qed.

Lemma compares_spec x cost var op k : compares op k (read x cost var) = true <-> holds x cost (Lit var op k).
Proof. destruct op; cbn [compares holds]; lia. Qed.

Lemma pieces_spec cut d v (P : Prop) : (forall r, contains (cut r) v <-> fst r <= v <= snd r /\ P) ->
  contains (pieces cut d) v <-> contains d v /\ P.
Proof.
  unfold contains, pieces; setoid_rewrite Exists_exists; intros H; split.
  - intros (s & [(r & Hr & Hs)%in_flat_map _]%filter_In & Hv); destruct (proj1 (H r)); eauto.
  - intros [(r & Hr & Hv) HP]; destruct (proj2 (H r)) as (s & ? & ?); [easy|].
    exists s; rewrite filter_In, in_flat_map; repeat split; eauto; lia.
Qed.

Lemma without_spec d e v : contains (without d e) v <-> contains d v /\ ~ contains e v.
Proof.
  induction e as [|gap e IH]; cbn [without fold_right]; [unfold contains; rewrite Exists_nil; tauto|].
  rewrite (pieces_spec _ _ v (~ fst gap <= v <= snd gap)).
  - fold (without d e); rewrite IH; unfold contains; rewrite Exists_cons; tauto.
  - intros r; unfold contains, around; rewrite !Exists_cons, Exists_nil; cbn [fst snd]; lia.
Qed.

Lemma meeting_spec op k d v : contains (meeting op k d) v <-> contains d v /\ compares op k v = true.
Proof.
  apply pieces_spec; intros r; unfold contains, around.
  destruct op; rewrite !Exists_cons, Exists_nil; cbn [fst snd compares]; lia.
Qed.

Lemma highest_spec d : match highest d with
  | Some top => contains d top /\ forall v, contains d v -> v <= top
  | None => forall v, ~ contains d v
  end.
Proof.
  unfold contains; induction d as [|r d IH]; cbn [highest]; [now inversion 1|].
  destruct (Z.ltb_spec (snd r) (fst r)), (highest d) as [top|]; setoid_rewrite Exists_cons.
  - destruct IH as [? Top]; split; [auto|intros v [|?%Top]; lia].
  - intros v [|[]%IH]; lia.
  - destruct IH as [? Top]; split; [|intros v [|?%Top]; lia].
    destruct (Z.max_spec top (snd r)) as [[_ ->]|[_ ->]]; [left; lia|auto].
  - split; [left; lia|intros v [|[]%IH]; lia].
Qed.

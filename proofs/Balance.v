(** [BalanceStar]: the implied constraints of Bessiere et al. 2014, section 4.1. *)
From Equipoise Require Export Lists.

Definition member (H : list Z) (v : Z) : bool := existsb (Z.eqb v) H.

Lemma member_spec H v : member H v = true <-> In v H.
Proof.
  unfold member; rewrite existsb_exists; split; [intros (w & ? & ->%Z.eqb_eq); easy|].
  exists v; split; [easy|lia].
Qed.

Lemma sum_occurrences H x : NoDup H -> sum_of (occurrences x) H = count (member H) x.
Proof.
  unfold count; induction 1 as [|v H New _ IH]; step; [cbn; rewrite sum_of_const; lia|].
  rewrite IH; unfold occurrences, count; rewrite <- sum_of_add; apply sum_of_ext; intros w _.
  rewrite <- member_spec in New; cbn [member existsb]; fold (member H w); rewrite (Z.eqb_sym w v).
  destruct (Z.eqb_spec v w) as [<-|]; [now destruct (member H v)|easy].
Qed.

Definition most (over x : list Z) : Z := greatest (map (occurrences x) over).
Definition fewest (over x : list Z) : Z := least (map (occurrences x) over).

Lemma balance_star_value over x : value (BalanceStar over) x = most over x - fewest over x.
Proof. reflexivity. Qed.

Lemma occurrences_within over x v : In v over -> fewest over x <= occurrences x v <= most over x.
Proof. intros H%(in_map (occurrences x)); split; [now apply least_le|now apply greatest_ge]. Qed.
Lemma most_attained over x : over <> [] -> exists v, occurrences x v = most over x /\ In v over.
Proof. intros H; apply in_map_iff, greatest_in; now destruct over. Qed.
Lemma fewest_attained over x : over <> [] -> exists v, occurrences x v = fewest over x /\ In v over.
Proof. intros H; apply in_map_iff, least_in; now destruct over. Qed.

(** So nothing is lost by taking [over] to have no repeats. *)
Theorem repeats_count_once over x : value (BalanceStar (nodup Z.eq_dec over)) x = value (BalanceStar over) x.
Proof.
  assert (L : forall a b, a <> [] -> incl a b -> value (BalanceStar a) x <= value (BalanceStar b) x).
  { intros a b Ha I; apply range_within; [now destruct a|].
    intros k (v & <- & Hv%I)%in_map_iff; now apply occurrences_within. }
  destruct over as [|v over]; [easy|]; apply Z.le_antisymm; apply L; try easy;
    try (intros w; apply nodup_In).
  intros E; pose proof (proj2 (nodup_In Z.eq_dec (v :: over) v) (in_eq _ _)) as H; now rewrite E in H.
Qed.

Section Implied.
  Variables (over x : list Z).
  Hypotheses (distinct : NoDup over) (some_value : over <> []) (A : admissible (BalanceStar over) x).
  Let n := len x.
  Let m := len over.
  Let P := most over x.
  Let Q := fewest over x.
  Let O := occurrences x.

  Lemma occurrences_total : sum_of O over = n.
  Proof.
    unfold O; rewrite sum_occurrences by easy; unfold count; rewrite (sum_of_ext _ (fun _ => 1)), sum_of_const; [lia|].
    cbn in A; rewrite Forall_forall in A; now intros v ->%A%member_spec.
  Qed.

  Lemma one_at_most : P + (m - 1) * Q <= n.
  Proof.
    destruct (most_attained over x some_value) as (v & E & Hv).
    pose proof (sum_of_slack (fun _ => Q) O over v Hv (fun w Hw => proj1 (occurrences_within over x w Hw))) as H.
    rewrite sum_of_const, occurrences_total in H; unfold O in H; fold m in H; lia.
  Qed.

  Lemma one_at_fewest : n <= Q + (m - 1) * P.
  Proof.
    destruct (fewest_attained over x some_value) as (v & E & Hv).
    pose proof (sum_of_slack O (fun _ => P) over v Hv (fun w Hw => proj2 (occurrences_within over x w Hw))) as H.
    rewrite sum_of_const, occurrences_total in H; unfold O in H; fold m in H; lia.
  Qed.

  Lemma values_positive : 1 <= m.
  Proof. unfold m; destruct over as [|v rest]; [easy|]; step; pose proof (len_nonneg rest); lia. Qed.

  (** 4.1 to 4.4 hold of any cost that is at least the measure. *)
  Theorem implied_4_1 cost : value (BalanceStar over) x <= cost -> m * P - (m - 1) * cost <= n.
  Proof.
    pose proof one_at_most; pose proof values_positive; rewrite balance_star_value; fold P Q.
    intros C%(Z.mul_le_mono_nonneg_l _ _ (m - 1)); lia.
  Qed.

  Theorem implied_4_2 cost : value (BalanceStar over) x <= cost -> n <= m * Q + (m - 1) * cost.
  Proof.
    pose proof one_at_fewest; pose proof values_positive; rewrite balance_star_value; fold P Q.
    intros C%(Z.mul_le_mono_nonneg_l _ _ (m - 1)); lia.
  Qed.

  Theorem implied_4_3 cost : value (BalanceStar over) x <= cost ->
    sum_of (fun v => Z.max (P - cost) (O v)) over <= n <= sum_of (fun v => Z.min P (O v)) over.
  Proof.
    rewrite balance_star_value, <- occurrences_total; intros C.
    split; apply sum_of_le; intros v H%(occurrences_within over x); unfold O; lia.
  Qed.

  Theorem implied_4_4 cost : value (BalanceStar over) x <= cost ->
    sum_of (fun v => Z.max Q (O v)) over <= n <= sum_of (fun v => Z.min (Q + cost) (O v)) over.
  Proof.
    rewrite balance_star_value, <- occurrences_total; intros C.
    split; apply sum_of_le; intros v H%(occurrences_within over x); unfold O; lia.
  Qed.

  (** 4.5 is about the measure itself. The ceiling of n / m is −(−n / m). *)
  Theorem implied_4_5 : value (BalanceStar over) x <> 1 + n / m - - (- n / m).
  Proof.
    pose proof one_at_most; pose proof one_at_fewest; pose proof values_positive.
    rewrite balance_star_value; fold P Q; clearbody P Q n m.
    destruct (Z.eq_dec (n mod m) 0) as [E|E].
    - rewrite Z.div_opp_l_z by lia; intros C; replace P with (Q + 1) in * by lia.
      rewrite <- (Z.mod_unique_pos n m Q (n - m * Q)) in E; lia.
    - rewrite Z.div_opp_l_nz by lia; intros C; replace P with Q in * by lia.
      rewrite <- (Z.mod_unique_pos n m Q 0) in E; lia.
  Qed.
End Implied.

(** Under [AtMost] the cost may take the value that 4.5 denies to the measure. *)
Theorem implied_4_5_is_not_about_the_cost :
  solution (BalanceStar [1; 2]) AtMost [1; 2] (1 + 2 / 2 - - (- 2 / 2)).
Proof. split; [cbn; auto with datatypes; repeat constructor; cbn; tauto|easy]. Qed.

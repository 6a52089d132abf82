(** Every question about [BalanceStar] has a certificate.

    Take an assignment that is not within the limit. If a path moves a unit of load from a fullest
    value to one with two less, or to an emptiest value from one with two more, the sum of squared
    loads falls. Once there is no such path, what the paths reach gives the two sets. *)
From Equipoise Require Export Certificates.

Definition unit_at (v w : Z) : Z := if w =? v then 1 else 0.

(** [y] has the loads of [x], but for one unit that went from [s] to [v]. *)
Definition moved (x y : list Z) (s v : Z) : Prop :=
  forall w, occurrences y w = occurrences x w - unit_at s w + unit_at v w.

Definition unevenness (over x : list Z) : Z := sum_of (fun w => occurrences x w * occurrences x w) over.

Lemma sum_of_unit f over v : NoDup over -> In v over -> sum_of (fun w => f w * unit_at v w) over = f v.
Proof.
  unfold unit_at; induction 1 as [|u over New _ IH]; [easy|]; intros Hv; step; destruct (Z.eqb_spec u v) as [->|].
  - rewrite (sum_of_ext _ (fun _ => 0)), sum_of_const; [lia|]; intros w Hw; destruct (Z.eqb_spec w v) as [->|]; [easy|lia].
  - destruct Hv; [easy|]; rewrite IH; auto; lia.
Qed.

Lemma moved_evens over x y s v : NoDup over -> In s over -> In v over -> moved x y s v ->
  occurrences x v + 2 <= occurrences x s -> 0 <= unevenness over y < unevenness over x.
Proof.
  intros N Hs Hv M Gap; split; [apply sum_of_nonneg; intros; apply Z.square_nonneg|]; unfold unevenness.
  rewrite (sum_of_ext _ (fun w => occurrences x w * occurrences x w
    + ((1 - 2 * occurrences x w) * unit_at s w + (1 + 2 * occurrences x w) * unit_at v w))).
  - rewrite !sum_of_add, !sum_of_unit by easy; lia.
  - intros w _; rewrite M; unfold unit_at; destruct (Z.eqb_spec w s), (Z.eqb_spec w v); subst; lia.
Qed.

Lemma member_false R v : member R v = false <-> ~ In v R.
Proof. rewrite <- member_spec; now destruct (member R v). Qed.

(** No variable at a value of [R] can leave [R]. *)
Definition closed (D : list (list Z)) (x R : list Z) : Prop := Forall2 (fun d v => In v R -> incl d R) D x.

Lemma closed_or_leaves R D x : assigns D x ->
  closed D x R \/ exists i w, (i < length D)%nat /\ In (nth i x 0) R /\ In w (nth i D []) /\ ~ In w R.
Proof.
  induction 1 as [|d v D x _ _ [IH|(i & w & ? & IH)]]; [left; constructor| |right; exists (S i), w; split; [cbn; lia|easy]].
  destruct (in_dec Z.eq_dec v R); [|left; now constructor].
  destruct (Forall_Exists_dec (fun w => In w R) (fun w => in_dec Z.eq_dec w R) d) as [F|(w & ? & ?)%Exists_exists].
  - left; constructor; [intros _; exact (proj1 (Forall_forall _ _) F)|easy].
  - right; exists 0%nat, w; split; [cbn; lia|easy].
Qed.

Section Paths.
  Variables (over : list Z) (D : list (list Z)).
  Hypotheses (distinct : NoDup over) (among : forall d, In d D -> incl d over).

  (** A path from a source ends at [v], and has moved no variable off [v] or off a value outside [R]. *)
  Definition path_to (x sources R : list Z) (v : Z) : Prop :=
    exists y s, assigns D y /\ In s sources /\ moved x y s v /\
                forall j, nth j x 0 = v \/ ~ In (nth j x 0) R -> nth j y 0 = nth j x 0.

  Lemma grow x sources : assigns D x -> forall R, (forall v, In v R -> path_to x sources R v) ->
    exists R', incl R R' /\ closed D x R' /\ forall v, In v R' -> path_to x sources R' v.
  Proof.
    intros Hx R; induction R as [R IH] using (descent (fun R => count (fun v => negb (member R v)) over)); intros Paths.
    destruct (closed_or_leaves R D x Hx) as [C|(i & w & Hi & From & To & New)]; [exists R; auto using incl_refl|].
    destruct (IH (w :: R)) as (R' & ? & ?); [| |exists R'; split; [intros v Hv; auto with datatypes|easy]].
    - split; [apply sum_of_nonneg; intros v _; now destruct (negb _)|]; unfold count.
      eapply Z.lt_le_trans, (sum_of_slack (fun v => if negb (member (w :: R) v) then 1 else 0) _ over w).
      + cbn [member existsb]; rewrite Z.eqb_refl, (proj2 (member_false R w) New); cbn [orb negb]; lia.
      + apply (among (nth i D [])); auto using nth_In.
      + intros v _; cbn [member existsb]; fold (member R v); now destruct (v =? w), (member R v).
    - intros v [<-|(y & s & ? & ? & ? & Same)%Paths]; [|exists y, s; repeat split; auto; intros j Hj; apply Same; cbn [In] in Hj; tauto].
      destruct (Paths _ From) as (y & s & Hy & Hs & M & Same); exists (set y i w), s; repeat split; auto.
      + now apply Forall2_set with (d := []).
      + intros u; rewrite occurrences_set, M, Same by (auto; now rewrite <- (Forall2_length _ _ _ Hy)); unfold unit_at; lia.
      + intros j Hj; assert (~ In (nth j x 0) R) by (destruct Hj as [->|Hj]; auto with datatypes).
        rewrite set_other by (now intros ->); auto.
  Qed.

  (** Either a path evens the loads, or a closed set has all values with at least [full] and none
      with at most [empty]. *)
  Lemma closed_or_evener x full empty : assigns D x -> empty + 2 <= full ->
    (exists y, assigns D y /\ 0 <= unevenness over y < unevenness over x) \/
    exists R, closed D x R /\ forall v, In v over ->
      (full <= occurrences x v -> In v R) /\ (In v R -> empty < occurrences x v).
  Proof.
    intros Hx Gap; set (sources := filter (fun v => full <=? occurrences x v) over).
    destruct (grow x sources Hx sources) as (R & Sources & C & Paths).
    { intros v Hv; exists x, v; repeat split; auto; intros w; lia. }
    destruct (existsb (fun v => member R v && (occurrences x v <=? empty)) over) eqn:E.
    - apply existsb_exists in E as (v & Hv & [(y & s & Hy & Hs & M & _)%member_spec%Paths ?]%andb_prop).
      apply filter_In in Hs as []; left; exists y; split; [easy|apply (moved_evens over x y s v); auto; lia].
    - right; exists R; split; [easy|]; intros v Hv; split.
      + intros ?; apply Sources, filter_In; split; [easy|lia].
      + intros M%member_spec; apply Z.nle_gt; intros ?; apply not_true_iff_false in E; apply E, existsb_exists.
        exists v; rewrite M; split; [easy|lia].
  Qed.

  Lemma closed_hall x R : closed D x R -> let H := filter (member R) over in count (member H) x <= count (inside H) D.
  Proof.
    intros C H; unfold count; revert among; induction C as [|d v D' x Stay _ IH]; intros Among; step; [easy|].
    apply Z.add_le_mono; [|auto with datatypes]; destruct (member H v) eqn:M; [|now destruct (inside H d)].
    apply member_spec, filter_In in M as [_ M%member_spec]; replace (inside H d) with true; [easy|].
    symmetry; apply forallb_forall; intros w Hw; apply member_spec, filter_In.
    split; [apply (Among d); auto with datatypes|now apply member_spec, Stay].
  Qed.

  Lemma closed_unstable x R : assigns D x -> closed D x R -> let U := filter (fun v => negb (member R v)) over in
    count (touches U) D <= count (member U) x.
  Proof.
    intros Hx C U; unfold count; revert among Hx; induction C as [|d v D' x Stay _ IH]; intros Among Hx; step; [easy|].
    inversion_clear Hx; apply Z.add_le_mono; [|auto with datatypes]; destruct (touches U d) eqn:T; [|now destruct (member U v)].
    apply existsb_exists in T as (w & Hw & [_ Out%negb_true_iff%member_false]%member_spec%filter_In).
    replace (member U v) with true; [easy|]; symmetry; apply member_spec, filter_In.
    split; [apply (Among d); auto with datatypes|apply negb_true_iff, member_false; intros M; now apply Out, Stay].
  Qed.

  Lemma filter_subset p v : In v over -> p v = true -> subset (filter p over) over.
  Proof.
    intros Hv P; split; [|split; auto using NoDup_filter, incl_filter].
    intros E; apply (in_nil (a := v)); rewrite <- E; now apply filter_In.
  Qed.

  Lemma support_or_sets limit : 0 <= limit -> forall x, assigns D x ->
    (exists y, assigns D y /\ value (BalanceStar over) y <= limit) \/
    exists H top U bottom, subset H over /\ subset U over /\ limit < top - bottom /\
      (top - 1) * len H < count (inside H) D /\ count (touches U) D < (bottom + 1) * len U.
  Proof.
    intros Limit x; induction x as [x IH] using (descent (unevenness over)); intros Hx.
    destruct (Z_le_gt_dec (value (BalanceStar over) x) limit) as [|Over]; [eauto|].
    assert (Some : over <> []) by (intros E; rewrite E in Over; cbn in Over; lia).
    rewrite balance_star_value in Over; set (top := most over x) in *; set (bottom := fewest over x) in *.
    destruct (closed_or_evener x top (top - 2) Hx) as [(y & ? & ?)|(R & CR & HR)]; [lia|eauto|].
    destruct (closed_or_evener x (bottom + 2) bottom Hx) as [(y & ? & ?)|(F & CF & HF)]; [lia|eauto|]; clear IH.
    destruct (most_attained over x Some) as (v & Ev & Hv), (fewest_attained over x Some) as (w & Ew & Hw).
    assert (Rv : member R v = true) by (apply member_spec, HR; auto; lia).
    assert (Fw : negb (member F w) = true) by (apply negb_true_iff, member_false; intros ?%HF; auto; lia).
    right; exists (filter (member R) over), top, (filter (fun v => negb (member F v)) over), bottom.
    split; [now apply (filter_subset _ v)|split; [now apply (filter_subset _ w)|split; [lia|split]]].
    - eapply Z.lt_le_trans, closed_hall, CR; rewrite <- sum_occurrences by now apply NoDup_filter.
      eapply Z.lt_le_trans, (sum_of_slack (fun _ => top - 1) _ _ v); [rewrite sum_of_const; lia|now apply filter_In|].
      intros u [Hu M%member_spec]%filter_In; apply HR in M; auto; lia.
    - eapply Z.le_lt_trans; [apply (closed_unstable x F Hx CF)|]; rewrite <- sum_occurrences by now apply NoDup_filter.
      rewrite Z.mul_comm, <- sum_of_const.
      eapply Z.lt_le_trans, (sum_of_slack (occurrences x) _ _ w); [apply Z.lt_add_pos_r; subst bottom; lia|now apply filter_In|].
      intros u [Hu M%negb_true_iff%member_false]%filter_In; apply Z.nlt_ge; intros ?; apply M, HF; auto; lia.
  Qed.
End Paths.

Lemma is_assignment_complete D x : assigns D x -> is_assignment D x = true.
Proof. induction 1 as [|d v D x M%member_spec _ IH]; cbn [is_assignment]; now rewrite ?M. Qed.

Lemma is_subset_complete H over : subset H (nodup Z.eq_dec over) -> is_subset H over = true.
Proof.
  intros (Some & N & I); unfold is_subset; rewrite !andb_true_iff; repeat split; [now destruct H| |].
  - clear - N; induction N as [|v H New%member_false _ IH]; cbn [no_repeats]; now rewrite ?New.
  - apply forallb_forall; intros v Hv%I%nodup_In; now apply member_spec.
Qed.

(** So the judge is undecided only if the finder has missed a certificate. *)
Theorem certificate_exists over D limit : (forall d, In d D -> incl d over) ->
  exists c, within_limit (fun _ _ => c) over D limit <> None.
Proof.
  intros Among; unfold within_limit; destruct (_ || _) eqn:Plain; [now exists (Support [])|].
  apply orb_false_elim in Plain as [Limit Inhabited].
  assert (exists x, assigns D x) as [x Hx].
  { clear - Inhabited; induction D as [|[|v d] D IH]; [exists []; constructor|easy|].
    destruct (IH Inhabited) as [x Hx]; exists (v :: x); constructor; auto with datatypes. }
  destruct (support_or_sets (nodup Z.eq_dec over) D (NoDup_nodup _ _)) with (limit := limit) (x := x)
    as [(y & Hy & V)|(H & top & U & bottom & SH & SU & ?)]; auto; [intros d Hd v Hv; now apply nodup_In, (Among d)|lia|..].
  - exists (Support y); rewrite repeats_count_once in V; apply Z.leb_le in V; now rewrite is_assignment_complete, V.
  - exists (Sets H top U bottom); rewrite !is_subset_complete by easy; destruct (_ && _) eqn:E; [easy|lia].
Qed.

(** [src/kernels/half.rs] gives exactly the bounds of deviation's sum and variables, and is safe.

    The loops of [src/filters/dispersion/deviation.rs] are not translated. They are the relations
    [last_where], [tried], [highest], [spare] and [capped], which hold of any run. *)
From Equipoise Require Export ArithKernel LevelKernel Units Rust_half.

(** * The loops *)

(** What a bisection may return, whether or not [p] is monotone. *)
Definition last_where (lo hi : Z) (p : Z -> bool) (r : Z) : Prop :=
  lo <= r <= hi /\ (r = lo \/ p r = true) /\ (r = hi \/ p (r + 1) = false).

(** The levels that Newton's method visits. *)
Inductive tried (B : box) (b K : Z) : Z -> Prop :=
  | tried_first : tried B b K (div_euclid b (len B))
  | tried_next t : tried B b K t -> Half'is_too_high (level_at B t) K = true ->
      tried B b K (Half'lower (level_at B t) K).

Definition first_of (h : Half''type) : Z := Interval'lo (Half'remainders h).
Definition last_of (h : Half''type) : Z := Interval'hi (Half'remainders h).

Definition highest (B : box) (a b K : Z) (h : Half''type) : Prop :=
  exists t r, tried B b K t /\ Half'is_too_high (level_at B t) K = false /\
  let new := Half'new (level_at B t) (interval a b) K in
  (if Half'affords new (last_of new) 0 then r = last_of new
   else last_where 0 (last_of new) (fun r => Half'affords new r 0) r) /\
  h = Half''make (Half'level new) (interval (first_of new) r) (Half'budget new).

Definition spare (h : Half''type) (past most units : Z) : Prop :=
  let range := Half'spare h past most in last_where (Interval'lo range) (Interval'hi range) (Half'fits h past) units.

Definition capped (h : Half''type) (least_sum most : Z) (cap : Cap''type) : Prop :=
  let past := Level'above (Half'level h) in
  exists outside inside, spare h past most outside /\ spare h (past + 1) most inside /\
  cap = Half'cap h least_sum outside inside.

Lemma last_where_exists lo hi p : lo <= hi -> exists r, last_where lo hi p r.
Proof.
  intros H; exists (bisect p lo (hi + 1)); destruct (bisect_spec p lo (hi + 1)) as (? & ? & Stop); [lia|].
  split; [lia|split; [easy|]]; destruct Stop; [left; lia|now right].
Qed.

(** * The budget, and Newton's step *)

Notation max_budget := (number (MAX64 / 2)) (only parsing).

Theorem budget_exact B a b c x : 0 <= c ->
  solves B a b (Deviation'budget (Deviation''make (len B) c)) x <-> feasible Deviation B a b x /\ deviation x <= c.
Proof. intros; unfold Deviation'budget; cbn; rewrite Z.quot_div_nonneg by lia; apply solves_half. Qed.
Theorem budget_safe d : Deviation'budget'safe d = true.
Proof. now apply divides64_true. Qed.

Lemma at_most_quotient a d k : 0 < d -> k <= a / d <-> k * d <= a.
Proof. intros H; pose proof (quotient_at_most a d (k - 1) H); lia. Qed.

Theorem is_too_high_exact B t K : Half'is_too_high (level_at B t) K = true <-> K < len B * down B t.
Proof. apply Z.ltb_lt. Qed.

Lemma some_below B t : 0 < down B t -> 0 < below B t.
Proof.
  unfold down, below, count; induction B as [|b B IH]; step; [lia|].
  pose proof (count_within (fun b => snd b <=? t) B); unfold count in *; destruct (Z.leb_spec (snd b) t); lia.
Qed.

(** The step goes down, to the last level at which the tangent fits. All that it passes are too high. *)
Theorem lower_exact B t K : 1 <= len B -> 0 <= K -> Half'is_too_high (level_at B t) K = true ->
  let next := Half'lower (level_at B t) K in
  (forall u, u <= next <-> len B * (down B t + below B t * (u - t)) <= K) /\ next < t /\
  forall u, next < u -> Half'is_too_high (level_at B u) K = true.
Proof.
  intros N ? High%is_too_high_exact next; assert (Below : 0 < below B t) by (apply some_below; nia).
  assert (Tangent : forall u, u <= next <-> len B * (down B t + below B t * (u - t)) <= K).
  { intros u; unfold next, Half'lower; cbn; rewrite div_euclid_div, Z.quot_div_nonneg by lia.
    pose proof (at_most_quotient (K / len B - down B t) _ (u - t) Below).
    pose proof (at_most_quotient K (len B) (down B t + below B t * (u - t))); lia. }
  split; [easy|split]; [specialize (Tangent t); lia|]; intros u U; apply is_too_high_exact; specialize (Tangent u).
  pose proof (Z.mul_le_mono_nonneg_l _ _ _ (len_nonneg B) (down_convex B t u)); lia.
Qed.

(** * One side *)

(** The side at level [t], with the remainders up to [last]. *)
Definition half_at (B : box) (a K t last : Z) : Half''type :=
  Half''make (level_at B t) (interval (Z.max (a - len B * t) 0) last) K.

Theorem affords_exact B a K t last r u : Half'affords (half_at B a K t last) r u = (need_cost B t r u <=? K).
Proof. reflexivity. Qed.

(** What [prune] is given: bounds on the sum that the box can reach, and a budget that some assignment meets. *)
Definition prunable (B : box) (a b K : Z) : Prop :=
  limited B /\ sum_of fst B <= a /\ b <= sum_of snd B /\ K <= max_budget /\ exists x, solves B a b K x.

Lemma prunable_given B a b c : limited B -> sum_of fst B <= a -> b <= sum_of snd B -> c <= MAX64 ->
  (exists x, feasible Deviation B a b x /\ deviation x <= c) ->
  prunable B a b (Deviation'budget (Deviation''make (len B) c)).
Proof.
  intros ? ? ? C (x & X); assert (0 <= c) by (pose proof (deviation_nonneg x); lia).
  repeat (split; [easy|]); split; [|exists x; now apply budget_exact].
  unfold Deviation'budget, MAX64 in *; cbn; Z.quot_rem_to_equations; lia.
Qed.

(** [v] is the greatest value of [f] on [S]. *)
Definition is_greatest (S : list Z -> Prop) (f : list Z -> Z) (v : Z) : Prop :=
  (exists x, S x /\ f x = v) /\ forall x, S x -> f x <= v.

(** [most] is at least the width of each variable, as that of the span is. *)
Definition covers (B : box) (most : Z) : Prop :=
  0 <= most <= 2 * max_value /\ Forall (fun b => snd b - fst b <= most) B.

Section Side.
  Variables (B : box) (a b K : Z).
  Hypothesis P : prunable B a b K.

  Lemma given : 1 <= len B <= max_variables /\ 0 <= K <= max_budget /\
    len B * - max_value <= sum_of fst B <= a /\ a <= b <= len B * max_value.
  Proof.
    destruct P as ([? L] & ? & ? & ? & x & X); pose proof (budget_nonneg _ _ _ _ _ X); destruct X as (_ & ? & _).
    rewrite Forall_forall in L; enough (len B * - max_value <= sum_of fst B /\ sum_of snd B <= len B * max_value) by lia.
    split; [apply sum_of_at_least|apply sum_of_at_most]; intros c C%L; lia.
  Qed.

  Lemma operands t : - max_value <= t <= max_value -> 0 <= below B t <= max_variables /\ 0 <= above B t <= len B /\
    0 <= down B t <= 2 ^ 62 /\ 0 <= forced B t <= 2 ^ 62 /\ - 2 ^ 60 <= len B * t <= 2 ^ 60.
  Proof.
    intros T; pose proof given; product (len B) t max_variables max_value.
    destruct (level_within B t) as (_ & ? & ? & ? & ? & ? & _); [apply limited_stretched, P|unfold forced; lia..].
  Qed.

  (** ** Newton's method *)

  Lemma tried_invariant t : tried B b K t -> len B * t <= b /\ none_higher B b K t.
  Proof.
    destruct given as (N & ? & _); induction 1 as [|t _ [IH _] High].
    - rewrite div_euclid_div by lia; split; [apply Z.mul_div_le|left; apply Z.mul_succ_div_gt]; lia.
    - destruct (lower_exact B t K) as (_ & Down & Past); try easy; split; [clear Past; nia|].
      right; apply is_too_high_exact, Past; lia.
  Qed.

  (** It never passes the level of a solution's mean. Each step goes down, so it ends. *)
  Theorem tried_sound t : tried B b K t ->
    - max_value <= t <= max_value /\ forall x, solves B a b K x -> sum x < len B * (t + 1).
  Proof.
    intros [T H]%tried_invariant; destruct given as (N & _ & G), P as (_ & _ & _ & _ & x & X).
    pose proof (fun x => none_higher_sum B a b K t x (proj1 N) H) as S; split; [|easy].
    specialize (S x X); destruct X as (_ & ? & _); clear H; nia.
  Qed.

  Theorem newton_safe t : tried B b K t -> Half'is_too_high'safe (level_at B t) K = true /\
    (Half'is_too_high (level_at B t) K = true -> Half'lower'safe (level_at B t) K = true).
  Proof.
    intros T; pose proof given; pose proof (operands t (proj1 (tried_sound t T))).
    split; [apply wide_safe; cbn; lia|intros High].
    destruct (tried_sound _ (tried_next B b K t T High)) as [Next _]; apply is_too_high_exact in High.
    assert (0 < below B t) by (apply some_below; clear Next; nia); pose proof (quotient_within K (len B)).
    revert Next; unfold Half'lower'safe, Half'lower; cbn; rewrite Z.quot_div_nonneg by lia; intros; obligations; lia.
  Qed.

  (** ** The greatest sum *)

  Lemma new_tops t : tried B b K t -> Half'is_too_high (level_at B t) K = false ->
    Half'new'safe (level_at B t) (interval a b) K = true /\
    exists last, Half'new (level_at B t) (interval a b) K = half_at B a K t last /\ tops B a b K t last.
  Proof.
    intros T Fits%Z.ltb_ge; pose proof given as G; pose proof (operands t (proj1 (tried_sound t T))) as O.
    destruct (tried_invariant t T) as [? Higher]; unfold arith'wide in Fits; cbn in Fits.
    assert (Below : K - len B * down B t < below B t * (b - len B * t) -> 0 < below B t)
      by (destruct (Z.eq_dec (below B t) 0) as [->|]; lia).
    split.
    - assert (0 <= len B * down B t) by (apply Z.mul_nonneg_nonneg; lia).
      unfold Half'new'safe, Interval'new'safe, arith'wide; cbn; rewrite wide_safe by lia; obligations; lia.
    - eexists; split; [reflexivity|]; cbn; unfold arith'wide.
      destruct (Z.ltb_spec (K - len B * down B t) (below B t * (b - len B * t))) as [L|L].
      + specialize (Below L); rewrite Z.quot_div_nonneg by lia; apply tops_by_low; try easy; [apply Z.div_pos; lia|].
        intros r; rewrite at_most_quotient by easy; unfold low_cost; clear - L Below; nia.
      + apply tops_by_low; try easy; [lia|]; intros r; unfold low_cost; destruct O as [[O _] _]; clear - L O; nia.
  Qed.

  Lemma affords_safe t last r u : - max_value <= t <= max_value -> 0 <= r <= len B -> -1 <= u <= 2 * max_value ->
    Half'affords'safe (half_at B a K t last) r u = true.
  Proof.
    intros O%operands ? ?; destruct given as [? _].
    product (len B - r) (down B t + r) max_variables (2 ^ 63); product r (forced B t + u) max_variables (2 ^ 63).
    unfold Half'affords'safe, Half'forced'safe, Half'forced, arith'wide; cbn; fold (forced B t).
    rewrite !wide_safe by lia; obligations; lia.
  Qed.

  (** [new], and every test of a remainder after it. *)
  Theorem new_safe t : tried B b K t -> Half'is_too_high (level_at B t) K = false ->
    let new := Half'new (level_at B t) (interval a b) K in
    Half'new'safe (level_at B t) (interval a b) K = true /\ 0 <= last_of new < len B /\
    forall r, 0 <= r <= last_of new -> Half'affords'safe new r 0 = true.
  Proof.
    intros T Fits; destruct (new_tops t T Fits) as (-> & last & -> & ? & _); repeat split; try easy.
    intros r R; cbn in R; apply affords_safe; [now apply tried_sound|lia..].
  Qed.

  Lemma highest_tops h : highest B a b K h -> exists t last,
    h = half_at B a K t last /\ - max_value <= t <= max_value /\ tops B a b K t last /\ need_cost B t last 0 <= K.
  Proof.
    intros (t & r & T & Fits & H); destruct (new_tops t T Fits) as (_ & last & E & Top); rewrite E in H; clear E.
    destruct H as [H ->]; exists t, r; split; [easy|]; split; [now apply tried_sound|].
    unfold last_where in H; rewrite !affords_exact in H; cbn in H.
    destruct (Z.leb_spec (need_cost B t last 0) K); [now subst|].
    assert (need_cost B t 0 0 <= K) by (apply Z.ltb_ge in Fits; unfold need_cost, arith'wide in *; cbn in Fits; lia).
    assert (need_cost B t r 0 <= K) by (destruct H as (_ & [->|] & _); lia); split; [|easy].
    apply (tops_by_need B a b K t last); try easy; destruct H as (_ & _ & [->|]); lia.
  Qed.

  Theorem greatest_sum_exact h : highest B a b K h -> is_greatest (solves B a b K) sum (Half'greatest_sum h).
  Proof.
    intros (t & last & -> & _ & Top & Need)%highest_tops; split; [apply last_solves; try easy; apply P|apply Top].
  Qed.

  Theorem greatest_sum_safe h : highest B a b K h -> Half'greatest_sum'safe h = true.
  Proof.
    intros (t & last & -> & O%operands & [? _] & _)%highest_tops; destruct given as [? _].
    unfold Half'greatest_sum'safe; cbn; obligations; lia.
  Qed.

  (** ** The spare units *)

  Section Spare.
    Variables (t last p most : Z).
    Hypotheses (T : - max_value <= t <= max_value) (Top : tops B a b K t last) (Need : need_cost B t last 0 <= K).
    Hypotheses (Past : above B t <= p <= above B t + 1) (Most : 0 <= most <= 2 * max_value).
    Notation h := (half_at B a K t last).
    Notation first := (Z.max (a - len B * t) 0).
    Notation fitting := (room B K t first last p).

    Lemma remainders : 0 <= first <= last /\ last < len B <= max_variables /\ 0 <= p <= len B + 1 /\
      0 <= K <= max_budget /\ 0 <= down B t <= 2 ^ 62 /\ 0 <= forced B t <= 2 ^ 62 /\ own_cost B t last p (-1) <= K.
    Proof.
      destruct (last_within B a b K t last) as (? & _ & Own); try easy; try apply P.
      destruct given as (? & ? & _), Top as [? _], (operands t T) as (_ & ? & ? & ? & _); repeat split; try lia.
      unfold own_cost in *; assert (p = above B t \/ p = above B t + 1) as [-> | ->]; lia.
    Qed.

    (** Where the last remainder has room for the variables' own units but not for the need, [fits] decides. *)
    Lemma fits_exact u : own_cost B t last p u <= K < need_cost B t last u ->
      (Half'fits h p u = true <-> fitting u) /\ (0 <= u <= most -> Half'fits'safe h p u = true).
    Proof.
      intros [Own Short]; destruct remainders as (R & N & Hp & HK & _ & F & _).
      unfold Half'fits, Half'fits'safe, Half'forced'safe, Half'forced; cbn; fold (forced B t).
      set (over := len B * _ - K); set (least := Z.max (arith'div_ceil _ _) _).
      assert (Least : forall r, least <= r <-> first <= r /\ own_cost B t r p u <= K).
      { intros r; unfold least; rewrite Z.max_lub_iff, div_ceil_exact by lia; unfold own_cost, over in *.
        clear - Own R Hp; destruct (Z.eq_dec p 0) as [->|]; [|rewrite Z.max_l]; lia. }
      assert (first <= least <= last /\ own_cost B t least p u <= K) as [? Own']
        by (pose proof (Least least); pose proof (Least last); clearbody least; lia).
      clearbody least; split.
      - rewrite affords_exact, Z.leb_le; split; [exists least; lia|]; intros (r & ? & ? & ?).
        specialize (Least r); pose proof (need_concave B t u least r last); lia.
      - intros U; product last p max_variables (max_variables + 1); unfold own_cost in Own.
        assert (0 <= len B * (p + forced B t + u)) by (apply Z.mul_nonneg_nonneg; lia).
        rewrite affords_safe, div_ceil_safe by lia; obligations; lia.
    Qed.

    Lemma spare_range : let lo := Interval'lo (Half'spare h p most) in let hi := Interval'hi (Half'spare h p most) in
      Half'spare'safe h p most = true /\ -1 <= lo <= hi /\ hi <= most /\ fitting lo /\
      (forall u, u <= most -> fitting u -> u <= hi) /\
      forall u, lo < u <= hi -> own_cost B t last p u <= K < need_cost B t last u.
    Proof.
      destruct remainders as (R & N & Hp & HK & D & F & Own).
      unfold Half'spare, Half'spare'safe, Half'forced'safe, Half'forced, Interval'new'safe.
      cbn [half_at level_at Half'level Half'remainders Half'budget Interval'lo Interval'hi
           Level'n Level'down Level'up Level'above].
      fold (forced B t); rewrite affords_exact, div_euclid_div by lia; set (by_own := Z.min _ most).
      assert (ByOwn : forall u, u <= by_own <-> u <= most /\ own_cost B t last p u <= K).
      { intros u; pose proof (at_most_quotient (K - (len B - last) * p) (len B) (forced B t + u)) as Q.
        unfold own_cost; clear - Q R N; lia. }
      assert (Bound : forall u, u <= most -> fitting u -> u <= by_own).
      { intros u U (r & ? & ? & _); apply ByOwn; rewrite (own_cost_le B t r last); easy. }
      assert (-1 <= by_own <= most /\ own_cost B t last p by_own <= K) as [Within Own']
        by (pose proof (ByOwn (-1)); pose proof (ByOwn by_own); clearbody by_own; lia).
      product (len B - last) p max_variables (max_variables + 1).
      assert (- 2 ^ 50 <= (K - (len B - last) * p) / len B <= 2 ^ 62 + 2 ^ 50)
        by (pose proof (quotient_within (K - (len B - last) * p) (len B)); clearbody by_own; lia).
      clearbody by_own; rewrite affords_safe by lia.
      destruct (Z.leb_spec (need_cost B t last by_own) K) as [Fit|Short]; cbn.
      { split; [obligations; lia|]; clear - Within R Bound Own' Fit; repeat split; try easy; [exists last|..]; lia. }
      assert (0 < last) by (destruct (Z.eq_dec last 0) as [E|]; [revert Need Short; rewrite E; unfold need_cost|]; lia).
      set (firsts := (len B - last) * (down B t + last)).
      assert (0 <= firsts <= K).
      { split; [apply Z.mul_nonneg_nonneg; lia|]; unfold need_cost in Need; clear - Need F R; nia. }
      rewrite Z.quot_div_nonneg by lia; set (at_last := _ / last - _).
      assert (AtLast : forall u, u <= at_last <-> need_cost B t last u <= K).
      { intros u; pose proof (at_most_quotient (K - firsts) last (forced B t + u) ltac:(easy)) as Q.
        unfold need_cost; clear - Q; lia. }
      assert (0 <= at_last < by_own /\ need_cost B t last at_last <= K) as [Less Fit]
        by (rewrite <- Z.nle_gt, <- (AtLast at_last), (AtLast 0), (AtLast by_own); lia).
      clearbody at_last firsts; split; [obligations; lia|]; clear - R Within ByOwn Bound AtLast Less Fit.
      assert (fitting at_last) by (exists last; specialize (ByOwn at_last); lia).
      destruct (Z.eqb_spec first last); (split; [lia|split; [lia|split; [easy|split]]]); try easy; [|lia|].
      - intros u _ (r & ? & _ & ?); apply AtLast; now replace last with r by lia.
      - intros u; specialize (ByOwn u); specialize (AtLast u); lia.
    Qed.

    Lemma spare_exact k : spare h p most k -> -1 <= k <= most /\ is_spare B a K t last p most k.
    Proof.
      intros (Hk & Good & Bad); destruct spare_range as (_ & ? & ? & Lo & Hi & Between), remainders as (? & ? & _).
      assert (Fewer : forall u w, w <= u -> fitting u -> fitting w) by (intros u w; apply room_for_fewer; lia).
      split; [lia|]; intros u; split.
      - intros U; split; [lia|]; apply (Fewer k); [easy|].
        destruct (Z.eq_dec k (Interval'lo (Half'spare h p most))) as [->|]; [easy|].
        apply fits_exact; [apply Between; lia|tauto].
      - intros [U Fit]; specialize (Hi u U Fit); apply Z.nlt_ge; intros L.
        apply (Fewer u (k + 1)), fits_exact in Fit; [|apply Between|]; try lia.
        destruct Bad; [lia|congruence].
    Qed.
  End Spare.

  (** [spare], and every test of the search after it. *)
  Theorem spare_safe h past most : highest B a b K h -> 0 <= past - Level'above (Half'level h) <= 1 ->
    0 <= most <= 2 * max_value ->
    let lo := Interval'lo (Half'spare h past most) in let hi := Interval'hi (Half'spare h past most) in
    Half'spare'safe h past most = true /\ -1 <= lo <= hi /\ hi <= most /\
    forall u, lo < u <= hi -> Half'fits'safe h past u = true.
  Proof.
    intros (t & last & -> & T & Top & Need)%highest_tops Past Most; cbn in Past.
    destruct (spare_range t last past most) as (? & ? & ? & _ & _ & Between); try easy; [lia|]; repeat split; try easy.
    intros u U; apply (fits_exact t last past most); auto; lia.
  Qed.

  (** ** The upper bounds *)

  (** The new upper bound is the greatest value of the variable in a solution. *)
  Theorem upper_exact h most cap i : highest B a b K h -> covers B most -> capped h (sum_of fst B) most cap ->
    (i < length B)%nat -> let v := Cap'upper cap (fst (nth i B (0, 0))) (snd (nth i B (0, 0))) in
    is_greatest (solves B a b K) (fun x => nth i x 0) v.
  Proof.
    intros (t & last & -> & T & Top & Need)%highest_tops [Most Wide] (outside & inside & Out & In & ->) Hi v.
    apply spare_exact in Out as [_ Out], In as [_ In]; try easy; try (cbn; lia).
    rewrite Forall_forall in Wide; specialize (Wide _ (nth_In B (0, 0) Hi)); destruct P as (_ & _ & Hb & _ & S).
    pose proof (reaches_iff B a b K t last Hb Top Need S i most outside inside Hi Wide Out In) as Reaches.
    assert (Box : forall x, solves B a b K x -> fst (nth i B (0, 0)) <= nth i x 0 <= snd (nth i B (0, 0)))
      by (intros x [X _]; exact (Forall2_nth _ _ _ i (0, 0) 0 X Hi)).
    assert (Cap : forall w, fst (nth i B (0, 0)) <= w <= snd (nth i B (0, 0)) ->
                  (exists x, solves B a b K x /\ w <= nth i x 0) <-> w <= v).
    { intros w W; rewrite (Reaches w W); unfold v, Cap'upper, Half'cap, Half'greatest_sum; cbn; clear - W; tests; lia. }
    assert (Sound : forall x, solves B a b K x -> nth i x 0 <= v) by (intros x X; apply Cap; eauto with zarith).
    split; [|easy]; destruct S as (y & Y), (Cap v) as [_ (x & X & ?)]; [|easy|].
    2: { exists x; specialize (Sound x X); split; [easy|lia]. }
    specialize (Sound y Y); specialize (Box y Y); split; [lia|]; unfold v, Cap'upper; clear; lia.
  Qed.

  (** A cap that [upper] and [lower] can take, negated or not. *)
  Definition modest (cap : Cap''type) : Prop := let small v := - max_total <= v <= max_total in
    small (Cap'level cap) /\ small (Cap'any cap) /\ small (Cap'outside cap) /\ small (Cap'inside cap).

  Theorem cap_safe h most outside inside : highest B a b K h -> 0 <= most <= 2 * max_value ->
    spare h (Level'above (Half'level h)) most outside -> spare h (Level'above (Half'level h) + 1) most inside ->
    Half'cap'safe h (sum_of fst B) outside inside = true /\ modest (Half'cap h (sum_of fst B) outside inside).
  Proof.
    intros H Most Out In; unfold Half'cap'safe; rewrite (greatest_sum_safe h H).
    apply highest_tops in H as (t & last & -> & T & Top & Need).
    apply spare_exact in Out as [Out _], In as [In _]; try easy; try (cbn; lia).
    destruct Top as [? _], (operands t T) as (_ & _ & _ & _ & ?); pose proof given.
    unfold modest, Half'cap, Half'greatest_sum; cbn; split; [obligations|]; lia.
  Qed.

  (** The relations are not empty: the loops end, with some result. *)
  Theorem runs_exist most : 0 <= most <= 2 * max_value ->
    exists h cap, highest B a b K h /\ capped h (sum_of fst B) most cap.
  Proof.
    intros Most; assert (exists h, highest B a b K h) as [h H].
    { generalize (div_euclid b (len B)) (tried_first B b K); intros t.
      induction t as [t IH] using (descent (fun t => t + max_value)); intros T.
      destruct (Half'is_too_high (level_at B t) K) eqn:High.
      - pose proof (tried_next B b K t T High) as Next; apply IH in Next as H; [easy|].
        destruct given as (? & ? & _), (tried_sound _ Next), (lower_exact B t K) as (_ & ? & _); try easy; lia.
      - destruct (new_safe t T High) as (_ & [L _] & _); set (new := Half'new _ _ _) in L.
        destruct (last_where_exists _ _ (fun r => Half'affords new r 0) L) as [r R].
        eexists; exists t, (if Half'affords new (last_of new) 0 then last_of new else r); fold new; cbv zeta.
        repeat split; auto; now tests. }
    assert (S : forall p, 0 <= p - Level'above (Half'level h) <= 1 -> exists k, spare h p most k)
      by (intros p Hp; now apply last_where_exists, spare_safe).
    destruct (S (Level'above (Half'level h))) as [outside ?], (S (Level'above (Half'level h) + 1)) as [inside ?];
      try lia.
    exists h, (Half'cap h (sum_of fst B) outside inside); split; [|exists outside, inside]; easy.
  Qed.
End Side.

(** * Caps *)

Theorem lower_by_upper cap lo hi : Cap'lower (Cap'negated cap) lo hi = - Cap'upper cap (- hi) (- lo).
Proof. unfold Cap'lower, Cap'upper; cbn; tests; lia. Qed.

Theorem cap_negated_safe cap : modest cap -> Cap'negated'safe cap = true /\ modest (Cap'negated cap).
Proof. unfold modest, Cap'negated'safe; cbn; intros; split; [obligations|]; lia. Qed.

Theorem upper_and_lower_safe cap lo hi : modest cap ->
  - max_value <= lo <= max_value -> - max_value <= hi <= max_value ->
  Cap'upper'safe cap lo hi = true /\ Cap'lower'safe cap lo hi = true.
Proof. unfold modest, Cap'upper'safe, Cap'lower'safe; cbv zeta; intros; split; obligations; lia. Qed.

(** When the cost is entailed, [src/filters/dispersion/mod.rs] makes caps that only the sum limits. *)
Theorem by_sum_exact lo hi any width top bottom : bottom <= lo <= hi -> hi <= top ->
  Cap'upper (Cap''make top any width top) lo hi = Z.min hi (lo + any) /\
  Cap'lower (Cap''make bottom any width bottom) lo hi = Z.max lo (hi - any).
Proof. unfold Cap'upper, Cap'lower; cbn; tests; lia. Qed.

(** * Both sides *)

Lemma mirror_twice B : mirror (mirror B) = B.
Proof. induction B as [|[lo hi] B IH]; cbn; [|rewrite !Z.opp_involutive]; now f_equal. Qed.
Lemma mirror_sums B : sum_of fst (mirror B) = - sum_of snd B /\ sum_of snd (mirror B) = - sum_of fst B.
Proof. unfold mirror; induction B; step; lia. Qed.

Lemma solves_mirror B a b K x : solves B a b K x -> solves (mirror B) (- b) (- a) K (map Z.opp x).
Proof.
  intros (H & ? & ?); rewrite <- one_side_opp in * |-; unfold solves; rewrite sum_opp; split; [|lia].
  clear - H; induction H; constructor; cbn; auto; lia.
Qed.

Lemma prunable_mirror B a b K : prunable B a b K -> prunable (mirror B) (- b) (- a) K.
Proof.
  intros ([N L] & ? & ? & ? & x & X%solves_mirror); pose proof (mirror_sums B); split; [|repeat split; eauto; lia].
  split; [unfold mirror; now rewrite len_map|]; apply Forall_map; revert L; apply Forall_impl; cbn; lia.
Qed.
Lemma covers_mirror B most : covers B most -> covers (mirror B) most.
Proof. intros [? H]; split; [easy|]; apply Forall_map; revert H; apply Forall_impl; cbn; lia. Qed.

(** The levels that [prune] gives to the lower side are those of the mirrored box. *)
Lemma mirrored_level B t : Level'negated (level_at B (- t - 1)) = level_at (mirror B) t.
Proof. rewrite negated_exact; f_equal; lia. Qed.

(** What [prune] leaves of the sum and of each variable is exactly their least and greatest values in a solution. *)
Theorem prune_exact B a b least_cost c width upper lower rise fall :
  limited B -> sum_of fst B <= a -> b <= sum_of snd B -> least_cost <= c <= MAX64 ->
  (exists x, feasible Deviation B a b x /\ deviation x <= c) -> covers B width ->
  let K := Deviation'budget (Deviation''make (len B) c) in
  highest B a b K upper -> capped upper (sum_of fst B) width rise ->
  highest (mirror B) (- b) (- a) K lower -> capped lower (- sum_of snd B) width fall ->
  let S := in_bounds Deviation (Bounds B (a, b) (least_cost, c)) in
  tight S Sum (- Half'greatest_sum lower, Half'greatest_sum upper) /\
  forall i, (i < length B)%nat -> let (lo, hi) := nth i B (0, 0) in
  tight S (X i) (Cap'lower (Cap'negated fall) lo hi, Cap'upper rise lo hi).
Proof.
  intros L ? ? C Some Wide K Upper Rise Lower Fall S.
  assert (P : prunable B a b K) by (now apply prunable_given); pose proof (prunable_mirror _ _ _ _ P) as Q.
  assert (Same : forall x, solves B a b K x <-> exists cost, S x cost).
  { intros x; unfold K; rewrite budget_exact by (destruct Some as (y & _ & <-); apply deviation_nonneg).
    unfold S, in_bounds, solution, feasible; cbn; split; [exists c|intros [? ?]]; intuition lia. }
  assert (Tight : forall var lo hi, (forall x cost, read (map Z.opp x) 0 var = - read x cost var) ->
    is_greatest (solves (mirror B) (- b) (- a) K) (fun x => read x 0 var) lo ->
    is_greatest (solves B a b K) (fun x => read x 0 var) hi -> tight S var (- lo, hi)).
  { intros var lo hi Opp [(y & Y%solves_mirror & <-) Lo] [(x & [cost X]%Same & <-) Hi].
    rewrite mirror_twice, !Z.opp_involutive in Y; apply Same in Y as [cost' Y].
    assert (Free : forall x cost, read x cost var = read x 0 var)
      by (intros z k; pose proof (Opp z k); pose proof (Opp z 0); lia).
    split; [|split]; cbn [fst snd]; [exists (map Z.opp y), cost'; rewrite (Free _ cost')|exists x, cost|]; auto.
    intros v (z & k & Z & <-); assert (Hz : solves B a b K z) by (apply Same; eauto).
    specialize (Hi z Hz); specialize (Lo _ (solves_mirror _ _ _ _ _ Hz)); rewrite (Opp z 0) in Lo.
    rewrite (Free z k); lia. }
  split; [apply Tight; [intros; apply sum_opp|now apply greatest_sum_exact..]|].
  intros i Hi; rewrite <- (proj1 (mirror_sums B)) in Fall.
  pose proof (upper_exact _ _ _ _ P _ _ _ i Upper Wide Rise Hi) as Up.
  pose proof (upper_exact _ _ _ _ Q _ _ _ i Lower (covers_mirror _ _ Wide) Fall) as Down.
  replace (nth i (mirror B) (0, 0)) with (- snd (nth i B (0, 0)), - fst (nth i B (0, 0))) in Down
    by (symmetry; exact (map_nth (fun b => (- snd b, - fst b)) B (0, 0) i)).
  destruct (nth i B (0, 0)) as [lo hi]; rewrite lower_by_upper; apply Tight; [intros x ?|apply Down|apply Up].
  - exact (map_nth Z.opp x 0 i).
  - unfold mirror; now rewrite map_length.
Qed.

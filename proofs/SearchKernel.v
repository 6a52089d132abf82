(** Every run of [src/kernels/search.rs] is safe, ends within O(log w) probes, and settles. *)
From Equipoise Require Export ArithKernel LevelKernel Rust_search.

(** The loop of [search] in [dispersion/search.rs]. A level is probed at most once, so its way is a
    function of it. [None] if something overflows, or if it needs more probes than these. *)
Fixpoint run (way : Z -> Z) (probes : nat) (s : Search''type) : option Z :=
  match probes with
  | O => None
  | S probes =>
      let w := way (Search'guess s) in
      if negb (Search'is_over'safe s w) then None
      else if Search'is_over s w then Some (Search'guess s)
      else if Search'next'safe s w then run way probes (Search'next s w) else None
  end.

Definition most_probes (lo hi : Z) : nat := Z.to_nat (2 * Z.log2 (hi - lo + 1) + 6).

(** How many rounds there are until the next that is sure to bisect. *)
Definition wait (round : Z) : Z := Z.max (5 - round) ((round + 1) mod 2).

Section Runs.
  Variables (way : Z -> Z) (lo hi : Z).
  Hypotheses (Lo : - far <= lo) (Hi : hi < far).
  Hypothesis ways : forall t, lo <= t <= hi -> - (3 * max_total) <= way t <= 3 * max_total.

  Lemma next_round p q g r : lo <= p <= g -> g <= q <= hi -> 0 <= r <= 1000 ->
    let s := Search''make (interval p q) g r in Search'is_over s (way g) = false ->
    Search'next'safe s (way g) = true /\ exists p' q' g',
      Search'next s (way g) = Search''make (interval p' q') g' (r + 1) /\ p' <= g' <= q' /\
      ((0 < way g /\ p' = g + 1 /\ q' = q) \/ (way g < 0 /\ p' = p /\ q' = g - 1)) /\
      (wait (r + 1) = 0 -> p' + q' <= 2 * g' <= p' + q' + 1).
  Proof.
    intros ? ? ? s; pose proof (ways g ltac:(lia)).
    unfold Search'is_over, Search'next, Search'next'safe, Interval'new, Interval'new'safe, s; cbn; intros Goes.
    rewrite Z.rem_mod_nonneg by lia.
    assert (Odd : wait (r + 1) = 0 -> 4 < r + 1 /\ (r + 1) mod 2 = 1) by (clear; unfold wait; Z.div_mod_to_equations; lia).
    set (parity := (r + 1) mod 2) in *; clearbody parity.
    match goal with |- context [Search''make (if ?test then _ else _)] => destruct test eqn:? end; cbn;
      (split; [obligations; try apply middle_safe; lia|]); do 3 eexists; (split; [reflexivity|]);
      match goal with |- context [arith'middle ?a ?b] => pose proof (middle_exact a b ltac:(lia)) end; tests; lia.
  Qed.

  Lemma rounds probes : forall p q g r k, lo <= p <= g -> g <= q <= hi -> 0 <= r -> r + Z.of_nat probes <= 1000 ->
    (p = lo \/ 0 < way (p - 1)) -> (q = hi \/ way (q + 1) < 0) -> (wait r = 0 -> p + q <= 2 * g <= p + q + 1) ->
    q - p + 1 < 2 ^ k -> wait r + 2 * k <= Z.of_nat probes + 1 ->
    exists t, run way probes (Search''make (interval p q) g r) = Some t /\ lo <= t <= hi /\
      (0 < way t -> t = hi \/ way (t + 1) < 0) /\ (way t < 0 -> t = lo \/ 0 < way (t - 1)).
  Proof.
    induction probes as [|probes IH]; intros p q g r k P Q R Few Left Right Middle Width Enough;
      assert (K : 0 < k) by (apply (Z.pow_gt_1 2); lia);
      assert (W : 0 <= wait r /\ wait (r + 1) = if wait r =? 0 then 1 else wait r - 1)
        by (clear - R; unfold wait; tests; Z.div_mod_to_equations; lia); [lia|].
    cbn [run Search'guess]; change (negb _) with false; cbv iota; destruct (Search'is_over _ _) eqn:Over.
    - exists g; unfold Search'is_over in Over; cbn in Over; repeat split; try lia; intros.
      + replace g with q by lia; easy.
      + replace g with p by lia; easy.
    - destruct (next_round p q g r P Q ltac:(lia) Over) as (-> & p' & q' & g' & -> & ? & Side & ?).
      assert (Half : 2 ^ k = 2 * 2 ^ (k - 1)) by (rewrite <- Z.pow_succ_r by lia; f_equal; lia).
      assert ((p' = lo \/ 0 < way (p' - 1)) /\ (q' = hi \/ way (q' + 1) < 0)) as [].
      { destruct Side as [(? & -> & ->)|(? & -> & ->)]; rewrite ?Z.add_simpl_r, ?Z.sub_add; auto. }
      destruct (Z.eqb_spec (wait r) 0); [apply (IH _ _ _ _ (k - 1))|apply (IH _ _ _ _ k)]; try assumption;
        clear IH Left Right; lia.
  Qed.
End Runs.

(** From any hint, and whatever the sizes of the pulls, the search ends within 2·⌊log₂ w⌋ + 6 probes
    of a span of w levels, without overflow, on a level where it settles. With a fixed sum any pull will do. *)
Theorem every_search_settles m B a b lo hi hint pull : stretched B -> - far <= lo <= hi -> hi < far ->
  - max_total - 1 <= a <= max_total + 1 -> - max_total - 1 <= b <= max_total + 1 ->
  (forall t, lo <= t <= hi -> is_pull m B t (pull t) \/ (a = b /\ pull t = 0)) ->
  let way t := Level'way (level_at B t) (pull t) (interval a b) in
  (forall t, lo <= t <= hi -> Level'way'safe (level_at B t) (pull t) (interval a b) = true) /\
  Search'new'safe (interval lo hi) hint = true /\
  exists t, run way (most_probes lo hi) (Search'new (interval lo hi) hint) = Some t /\ settles m B a b lo hi t.
Proof.
  intros S Lo Hi A Bs Pull way.
  assert (Safe : forall t, lo <= t <= hi -> Level'way'safe (level_at B t) (pull t) (interval a b) = true /\
                                            - (3 * max_total) <= way t <= 3 * max_total).
  { intros t T; apply way_safe; auto; [lia|]; destruct (Pull t T) as [(_ & _ & ?)|]; lia. }
  assert (Exact : forall t, lo <= t <= hi -> (way t < 0 <-> points_down m B a b t) /\ (0 < way t <-> points_up m B a b t)).
  { intros t T; apply way_exact; [auto|]; destruct (Pull t T); tauto. }
  split; [apply Safe|split; [reflexivity|]]; clearbody way.
  pose proof (Z.log2_nonneg (hi - lo + 1)); pose proof (Z.log2_spec (hi - lo + 1) ltac:(lia)) as [_ Width].
  assert (Z.log2 (hi - lo + 1) < 64) by (apply Z.log2_lt_pow2; lia).
  unfold Search'new, most_probes; cbn [Interval'lo Interval'hi].
  destruct (rounds way lo hi (proj1 Lo) Hi (fun t T => proj2 (Safe t T)) (Z.to_nat (2 * Z.log2 (hi - lo + 1) + 6))
    lo hi (Z.min (Z.max hint lo) hi) 0 (Z.succ (Z.log2 (hi - lo + 1)))) as (t & E & T & Up & Down);
    try (change (wait 0) with 5; lia).
  exists t; split; [exact E|].
  destruct (Exact t T) as [[_ D] [_ U]]; split; [easy|split; [intros P%U|intros P%D]].
  - destruct (Z.eq_dec t hi); [auto|right; apply (Exact (t + 1)); lia].
  - destruct (Z.eq_dec t lo); [auto|right; apply (Exact (t - 1)); lia].
Qed.

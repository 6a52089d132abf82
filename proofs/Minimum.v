(** The kernels together give the least cost: the search, the ends of its step, their fills, and their costs. *)
From Equipoise Require Export SearchKernel FillsKernel.

(** The cost of the fill of [s] on the step of [t], when the greatest cost is [c]. *)
Definition cost_of_fill (m : measure) (c : Z) (B : box) (t s : Z) : Z :=
  match m with
  | Spread scale => Spread'cost (Spread'new (len B) scale c) (Spread'fill (level_at B t) (squares_about_level B t) s)
  | Gini scale => Gini'cost (Gini'new (len B) scale c) (Gini'fill (level_at B t) (differences (level B t)) s)
  | _ => Fill'raw (Deviation'fill (level_at B (if Deviation'is_near (level_at B t) s then t else s / len B)) s)
  end.

Lemma cost_of_fill_exact m c B t x : dispersion m -> suits m B -> 1 <= len B -> between B t x ->
  cost_of_fill m c B t (sum x) = value m x.
Proof.
  intros Hm S L H; pose proof (proj1 S) as N; pose proof (Forall2_len _ _ _ H) as E.
  destruct m; try easy; cbn [cost_of_fill].
  - rewrite (deviation_fill_exact B t); auto; destruct (Deviation'is_near (level_at B t) _) eqn:?; [easy|].
    apply is_near_exact; pose proof (Z.mul_div_le (sum x) (len B)); pose proof (Z.mul_succ_div_gt (sum x) (len B)); lia.
  - rewrite spread_fill_exact, E in * by easy; now apply spread_cost_exact.
  - rewrite gini_fill_exact, E in * by easy; apply gini_cost_exact; eauto using suits_admissible, between_in_box.
Qed.

Theorem kernels_find_minimum m c B a b lo hi hint pull : dispersion m -> suits m B -> stretched B ->
  encloses lo hi B -> - far <= lo <= hi -> hi < far -> a <= b -> a <= sum_of snd B -> sum_of fst B <= b ->
  - max_total - 1 <= a -> b <= max_total + 1 ->
  (forall t, lo <= t <= hi -> is_pull m B t (pull t) \/ (a = b /\ pull t = 0)) ->
  exists t x,
    run (fun t => Level'way (level_at B t) (pull t) (interval a b)) (most_probes lo hi) (Search'new (interval lo hi) hint) = Some t /\
    let ends := Level'ends (level_at B t) (interval a b) in
    minimiser m B a b x /\
    value m x = Z.min (cost_of_fill m c B t (Interval'lo ends)) (cost_of_fill m c B t (Interval'hi ends)).
Proof.
  intros Hm S Limits Span ? ? ? ? ? ? ? Pull; pose proof (proj1 (proj1 Limits)).
  destruct (every_search_settles m B a b lo hi hint pull) as (_ & _ & t & Run & Settles); auto; try lia.
  destruct (search_finds_minimum m B a b lo hi t) as (x & Least & E); auto; exists t, x; split; [easy|split; [easy|]].
  destruct (ends_sums m B a b lo hi t) as [First Last]; auto.
  rewrite ends_exact, <- free_formula by auto; cbn [Interval'lo Interval'hi].
  rewrite <- First, <- Last, !cost_of_fill_exact by (auto; apply raise_between); exact E.
Qed.

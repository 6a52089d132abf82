(** Range and max deviation depend only on the least value, the greatest and the sum. *)
From Equipoise Require Export Lists.

Definition by_extremes (m : measure) : Prop := m = Range \/ m = MaxDeviation.

(** The measure of [n] values from [lo] to [hi], with the sum [s]. *)
Definition extent (m : measure) (n lo hi s : Z) : Z :=
  match m with Range => hi - lo | _ => Z.max (n * hi - s) (s - n * lo) end.

Lemma value_within m x lo hi : by_extremes m -> x <> [] -> (forall v, In v x -> lo <= v <= hi) ->
  value m x <= extent m (len x) lo hi (sum x).
Proof.
  intros [->| ->] Hx H; [now apply range_within|]; cbn [value extent].
  destruct (proj1 (in_map_iff _ _ _) (greatest_in (map (fun v => Z.abs (len x * v - sum x)) x)
    ltac:(now destruct x))) as (v & <- & [Lo Hi]%H).
  apply (Z.mul_le_mono_nonneg_l _ _ _ (len_nonneg x)) in Lo, Hi; lia.
Qed.

Lemma value_extent m x : by_extremes m -> value m x = extent m (len x) (least x) (greatest x) (sum x).
Proof.
  intros Hm; assert (x = [] \/ x <> []) as [->|Hx] by (destruct x; auto; now right); [now destruct Hm as [->| ->]|].
  apply Z.le_antisymm; [apply value_within; auto using least_le, greatest_ge|].
  destruct Hm as [->| ->]; [easy|]; cbn [value extent].
  pose proof (fun v H => greatest_ge _ _ (in_map (fun v => Z.abs (len x * v - sum x)) x v H)) as G; cbv beta in G.
  pose proof (G _ (least_in x Hx)); pose proof (G _ (greatest_in x Hx)); lia.
Qed.

Lemma extent_nonneg m x : by_extremes m -> 0 <= value m x.
Proof.
  intros Hm; rewrite value_extent by easy; pose proof (range_nonneg x) as R; unfold range in R.
  pose proof (Z.mul_nonneg_nonneg _ _ (len_nonneg x) R); destruct Hm as [->| ->]; cbn [extent]; lia.
Qed.

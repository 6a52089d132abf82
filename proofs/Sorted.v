(** The sum of pairwise differences, from ranks. *)
From Coq Require Import Orders Mergesort Permutation Sorting.Sorted.
From Equipoise Require Export Fill.

Module Ascending <: TotalLeBool.
  Definition t := Z.
  Definition leb := Z.leb.
  Lemma leb_total a b : leb a b = true \/ leb b a = true.
  Proof. unfold leb; lia. Qed.
End Ascending.
Module Merge := Sort Ascending.
Definition sort : list Z -> list Z := Merge.sort.

(** [k] values of sum [s] have gone before. *)
Fixpoint ranked (k s : Z) (x : list Z) : Z :=
  match x with [] => 0 | v :: x => k * v - s + ranked (k + 1) (s + v) x end.

Lemma sum_of_permutation {A} (f : A -> Z) x y : Permutation x y -> sum_of f x = sum_of f y.
Proof. induction 1; step; lia. Qed.

Lemma differences_permutation x y : Permutation x y -> differences x = differences y.
Proof. induction 1; step; try rewrite (sum_of_permutation _ l l'); auto; lia. Qed.

Lemma ranked_sorted x : StronglySorted Z.le x ->
  forall k s, ranked k s x = differences x + k * sum x - s * len x.
Proof.
  induction 1 as [|v x _ IH H]; intros k s; cbn [ranked]; step; [lia|]; rewrite Forall_forall in H.
  rewrite IH, (sum_of_ext _ (fun w => 1 * w - v)), sum_of_linear; [lia|intros w Hw%H; lia].
Qed.

Theorem differences_by_rank f x : (forall a b, a <= b -> f a <= f b) ->
  ranked 0 0 (map f (sort x)) = differences (map f x).
Proof.
  intros Monotone; rewrite ranked_sorted.
  - rewrite (differences_permutation _ _ (Permutation_map f (Merge.Permuted_sort x))); unfold sort; lia.
  - assert (T : RelationClasses.Transitive (fun a b => is_true (a <=? b)))
      by (unfold is_true; intros a b c; lia).
    unfold sort; induction (Merge.StronglySorted_sort x T) as [|v y _ IH H]; constructor; auto.
    apply Forall_map; revert H; apply Forall_impl; intros w Hw; now apply Monotone, Z.leb_le.
Qed.

(** The lower and the upper bounds can be sorted apart, once for all levels. *)
Theorem differences_of_level B t : nonempty B ->
  differences (level B t)
  = ranked 0 0 (map (Z.max t) (sort (map fst B))) + ranked 0 0 (map (Z.min t) (sort (map snd B))).
Proof.
  rewrite !differences_by_rank by lia; unfold level.
  induction 1 as [|b B Hb H IH]; step; [lia|]; rewrite Forall_forall in H.
  rewrite IH, !sum_of_map, (sum_of_ext _ (fun c => Z.abs (Z.max t (fst b) - Z.max t (fst c))
    + Z.abs (Z.min t (snd b) - Z.min t (snd c)))), sum_of_add; [lia|].
  intros c Hc%H; unfold clamp; lia.
Qed.

(** A level does not depend on how the lower and the upper bounds pair up. So the sweep may lift a
    variable that is free at some level as far as the upper bound of any other that is. *)
From Coq Require Import Permutation.
From Equipoise Require Export Lifted Sorted.

Definition same_bounds (B C : box) : Prop := nonempty B /\ nonempty C /\
  Permutation (map fst B) (map fst C) /\ Permutation (map snd B) (map snd C).

Lemma same_sums B C f g : same_bounds B C ->
  sum_of (fun b => f (fst b)) B = sum_of (fun b => f (fst b)) C /\
  sum_of (fun b => g (snd b)) B = sum_of (fun b => g (snd b)) C.
Proof.
  intros (_ & _ & ? & ?).
  split; [rewrite <- 2 (sum_of_map f fst)|rewrite <- 2 (sum_of_map g snd)]; now apply sum_of_permutation.
Qed.

Theorem same_counts B C t : same_bounds B C ->
  len B = len C /\ below B t = below C t /\ down B t = down C t /\ above B t = above C t /\ up B t = up C t.
Proof.
  intros H; destruct (same_sums B C (fun _ => 1) (fun _ => 1) H) as [E _]; rewrite !sum_of_const in E.
  destruct (same_sums B C (fun lo => if t <? lo then 1 else 0) (fun hi => if hi <=? t then 1 else 0) H).
  destruct (same_sums B C (fun lo => Z.max 0 (lo - t)) (fun hi => Z.max 0 (t - hi)) H); split; [lia|easy].
Qed.

Theorem same_squares B C t : same_bounds B C -> squares_about_level B t = squares_about_level C t.
Proof.
  intros H; set (f v := (v - t) * (v - t)).
  assert (E : forall D, nonempty D -> squares_about_level D t
    = sum_of (fun b => f (Z.max t (fst b))) D + sum_of (fun b => f (Z.min t (snd b))) D).
  { unfold squares_about_level, level; induction 1 as [|b D Hb _ IH]; step; [easy|]; rewrite IH; unfold clamp, f.
    destruct (Z.le_ge_cases t (snd b));
      [rewrite (Z.min_l t), (Z.max_comm _ t)|rewrite (Z.min_r t), (Z.max_r _ (snd b)), (Z.max_l t)];
      easy || ring || lia. }
  rewrite !E by apply H.
  now destruct (same_sums B C (fun lo => f (Z.max t lo)) (fun hi => f (Z.min t hi)) H) as [-> ->].
Qed.

Theorem same_differences B C t : same_bounds B C -> differences (level B t) = differences (level C t).
Proof.
  intros (? & ? & ? & ?); rewrite !differences_of_level, !differences_by_rank by (easy || lia).
  f_equal; now apply differences_permutation, Permutation_map.
Qed.

Lemma map_set {A} (f : A -> Z) x i w : map f (set x i w) = set (map f x) i (f w).
Proof. revert i; induction x; intros [|i]; cbn; f_equal; auto. Qed.

Lemma set_permutation x i (w : Z) : (i < length x)%nat -> Permutation (nth i x 0 :: set x i w) (w :: x).
Proof.
  revert i; induction x as [|v x IH]; intros [|i] H; cbn in *; try lia; [constructor|].
  rewrite perm_swap, IH by lia; constructor.
Qed.

(** Two variables that are free at level [t] can trade their upper bounds. *)
Theorem traded B i j t to : nonempty B -> (i < length B)%nat -> (j < length B)%nat ->
  let b := nth i B (0, 0) in let c := nth j B (0, 0) in
  fst b <= t < snd b -> fst c <= t < to -> to <= snd c -> exists C, same_bounds B C /\ liftable C i (fst b) to.
Proof.
  intros N I J b c ? ? ?; destruct (Nat.eq_dec j i) as [->|Other].
  { exists B; repeat split; easy || subst b c; lia. }
  set (D := set B j (fst c, snd b)); set (C := set D i (fst b, snd c)); exists C.
  assert (ID : (i < length D)%nat) by (unfold D; now rewrite set_length).
  assert (nonempty C).
  { unfold nonempty in *; rewrite Forall_forall in *; intros d [->|[->|]%set_in]%set_in; cbn; auto; lia. }
  assert (P : forall (f : Z * Z -> Z) x k w, f (0, 0) = 0 -> (k < length x)%nat ->
    Permutation (f (nth k x (0, 0)) :: map f (set x k w)) (f w :: map f x)).
  { intros f x k w E K; rewrite map_set, <- map_nth, E; apply set_permutation; now rewrite map_length. }
  assert (E : nth i D (0, 0) = b) by now apply set_other.
  split; [repeat split; try easy; symmetry|].
  - apply (Permutation_cons_inv (a := fst b)); rewrite <- E at 1; unfold C; rewrite P by easy; constructor.
    apply (Permutation_cons_inv (a := fst c)); now apply (P fst B j (fst c, snd b)).
  - apply (Permutation_cons_inv (a := snd b)); rewrite <- E at 1; unfold C; rewrite P by easy.
    now apply (P snd B j (fst c, snd b)).
  - unfold liftable, C; rewrite set_same, set_length by easy; cbn; repeat split; easy || lia.
Qed.

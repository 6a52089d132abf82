(** Sums over lists, changing one entry, and bisection. *)
From Equipoise Require Export Spec.

Lemma len_cons {A} (v : A) x : len (v :: x) = len x + 1.
Proof. unfold len; cbn [length]; lia. Qed.
Lemma len_nil {A} : len (@nil A) = 0.
Proof. reflexivity. Qed.
Lemma len_nonneg {A} (x : list A) : 0 <= len x.
Proof. unfold len; lia. Qed.
Lemma len_map {A B} (f : A -> B) x : len (map f x) = len x.
Proof. unfold len; now rewrite map_length. Qed.
Lemma sum_cons v x : sum (v :: x) = v + sum x.
Proof. reflexivity. Qed.
Lemma sum_nil : sum [] = 0.
Proof. reflexivity. Qed.

(** Unfolds one step of every sum and length. *)
Ltac step :=
  cbn [map sum_of differences fst snd] in *; rewrite ?@len_cons, ?@len_nil, ?sum_cons, ?sum_nil in *.

Lemma sum_of_le {A} (f g : A -> Z) x : (forall v, In v x -> f v <= g v) -> sum_of f x <= sum_of g x.
Proof.
  induction x as [|v x IH]; intros H; step; [lia|].
  apply Z.add_le_mono; [|apply IH]; auto with datatypes.
Qed.
Lemma sum_of_ext {A} (f g : A -> Z) x : (forall v, In v x -> f v = g v) -> sum_of f x = sum_of g x.
Proof. intros H; apply Z.le_antisymm; apply sum_of_le; intros v Hv; rewrite (H v Hv); lia. Qed.
Lemma sum_of_add {A} (f g : A -> Z) x : sum_of (fun v => f v + g v) x = sum_of f x + sum_of g x.
Proof. induction x; step; lia. Qed.
Lemma sum_of_sub {A} (f g : A -> Z) x : sum_of (fun v => f v - g v) x = sum_of f x - sum_of g x.
Proof. induction x; step; lia. Qed.
Lemma sum_of_scale {A} k (f : A -> Z) x : sum_of (fun v => k * f v) x = k * sum_of f x.
Proof. induction x; step; lia. Qed.
Lemma sum_of_const {A} k (x : list A) : sum_of (fun _ => k) x = len x * k.
Proof. induction x; step; lia. Qed.
Lemma sum_of_map {A B} (f : B -> Z) (g : A -> B) x : sum_of f (map g x) = sum_of (fun v => f (g v)) x.
Proof. induction x; step; lia. Qed.
Lemma sum_of_linear k c x : sum_of (fun v => k * v - c) x = k * sum x - len x * c.
Proof. induction x; step; lia. Qed.
Lemma sum_of_at_least {A} k (f : A -> Z) x : (forall v, In v x -> k <= f v) -> len x * k <= sum_of f x.
Proof. rewrite <- sum_of_const; apply sum_of_le. Qed.
Lemma sum_of_at_most {A} k (f : A -> Z) x : (forall v, In v x -> f v <= k) -> sum_of f x <= len x * k.
Proof. rewrite <- sum_of_const; apply sum_of_le. Qed.
Lemma sum_of_nonneg {A} (f : A -> Z) x : (forall v, In v x -> 0 <= f v) -> 0 <= sum_of f x.
Proof. intros H%sum_of_at_least; lia. Qed.
Lemma sum_nonneg x : Forall (fun v => 0 <= v) x -> 0 <= sum x.
Proof. induction 1; step; lia. Qed.

(** A sum of inequalities keeps the slack of any one of them. *)
Lemma sum_of_slack {A} (f g : A -> Z) x w : In w x -> (forall v, In v x -> f v <= g v) ->
  sum_of f x + (g w - f w) <= sum_of g x.
Proof.
  induction x as [|v x IH]; intros Hw H; step; [easy|].
  assert (Hx : forall v, In v x -> f v <= g v) by auto with datatypes.
  pose proof (H v (in_eq _ _)); pose proof (sum_of_le f g x Hx).
  destruct Hw as [->|Hw]; [|specialize (IH Hw Hx)]; lia.
Qed.

Lemma differences_nonneg x : 0 <= differences x.
Proof.
  induction x as [|v x IH]; step; [lia|].
  apply Z.add_nonneg_nonneg; [apply sum_of_nonneg|]; lia.
Qed.

(** * Least and greatest *)

Lemma greatest_ge x v : In v x -> v <= greatest x.
Proof.
  unfold greatest; generalize (hd 0 x); intros d.
  induction x; cbn; [easy|]; intros [->|H%IHx]; lia.
Qed.
Lemma least_le x v : In v x -> least x <= v.
Proof.
  unfold least; generalize (hd 0 x); intros d.
  induction x; cbn; [easy|]; intros [->|H%IHx]; lia.
Qed.
Lemma fold_choice_in (f : Z -> Z -> Z) x : (forall a b, f a b = a \/ f a b = b) -> x <> [] ->
  In (fold_right f (hd 0 x) x) x.
Proof.
  intros Hf Hx.
  assert (H : forall d y, fold_right f d y = d \/ In (fold_right f d y) y).
  { induction y as [|v y IH]; cbn; auto. destruct (Hf v (fold_right f d y)) as [->| ->]; tauto. }
  destruct (H (hd 0 x) x) as [->|]; auto. destruct x; cbn; tauto.
Qed.
Lemma greatest_in x : x <> [] -> In (greatest x) x.
Proof. apply fold_choice_in; lia. Qed.
Lemma least_in x : x <> [] -> In (least x) x.
Proof. apply fold_choice_in; lia. Qed.
Lemma range_nonneg x : 0 <= range x.
Proof.
  destruct x as [|v x]; [easy|]; unfold range.
  pose proof (least_le _ _ (in_eq v x)); pose proof (greatest_ge _ _ (in_eq v x)); lia.
Qed.
Lemma range_within x a b : x <> [] -> (forall v, In v x -> a <= v <= b) -> range x <= b - a.
Proof.
  intros Hx H; unfold range.
  pose proof (H _ (greatest_in x Hx)); pose proof (H _ (least_in x Hx)); lia.
Qed.

(** * Two lists side by side *)

Lemma Forall2_length {A B} (R : A -> B -> Prop) x y : Forall2 R x y -> length x = length y.
Proof. induction 1; cbn; lia. Qed.
Lemma Forall2_len {A B} (R : A -> B -> Prop) x y : Forall2 R x y -> len x = len y.
Proof. intros H%Forall2_length; unfold len; lia. Qed.
Lemma Forall2_nth {A B} (R : A -> B -> Prop) x y i c d :
  Forall2 R x y -> (i < length x)%nat -> R (nth i x c) (nth i y d).
Proof. intros H; revert i; induction H; intros [|i]; cbn; auto with arith; lia. Qed.
Lemma nth_Forall2 {A B} (R : A -> B -> Prop) c d x y : length x = length y ->
  (forall i, (i < length x)%nat -> R (nth i x c) (nth i y d)) -> Forall2 R x y.
Proof.
  revert y; induction x as [|v x IH]; intros [|w y] L H; try easy; constructor.
  - apply (H 0%nat); cbn; lia.
  - apply IH; [cbn in L; lia|]. intros i Hi; apply (H (S i)); cbn; lia.
Qed.
Lemma Forall2_sum (R : Z -> Z -> Prop) f g k x y : Forall2 R x y ->
  (forall a b, R a b -> f a + k * (b - a) <= g b) -> sum_of f x + k * (sum y - sum x) <= sum_of g y.
Proof. intros H Hf; induction H as [|a b x y Hab%Hf]; step; lia. Qed.

(** Either [x] is nowhere above [y], or there is a position at which it is. *)
Lemma below_or_above x y : length x = length y ->
  Forall2 Z.le x y \/ exists i, (i < length x)%nat /\ nth i y 0 < nth i x 0.
Proof.
  revert y; induction x as [|v x IH]; intros [|w y] L; try easy; auto.
  destruct (Z_le_gt_dec v w); [|right; exists 0%nat; cbn; lia].
  destruct (IH y) as [H|[i H]]; [cbn in L; lia|auto|right; exists (S i); cbn; lia].
Qed.
Lemma below_sum x y : Forall2 Z.le x y -> sum x <= sum y /\ (sum y <= sum x -> x = y).
Proof. induction 1; step; split; try easy; [lia|]. intros; f_equal; [lia|apply IHForall2; lia]. Qed.

Fixpoint distance (x y : list Z) : Z :=
  match x, y with v :: x, w :: y => Z.abs (v - w) + distance x y | _, _ => 0 end.
Lemma distance_nonneg x y : 0 <= distance x y.
Proof. revert y; induction x as [|v x IH]; intros [|w y]; cbn; try specialize (IH y); lia. Qed.

(** * Changing one entry *)

Fixpoint set {A} (x : list A) (i : nat) (w : A) : list A :=
  match x, i with [], _ => [] | _ :: x, O => w :: x | v :: x, S i => v :: set x i w end.

Lemma set_length {A} (x : list A) i w : length (set x i w) = length x.
Proof. revert i; induction x; intros [|i]; cbn; auto. Qed.
Lemma set_len {A} (x : list A) i w : len (set x i w) = len x.
Proof. unfold len; now rewrite set_length. Qed.
Lemma set_same {A} (x : list A) i w d : (i < length x)%nat -> nth i (set x i w) d = w.
Proof. revert i; induction x; intros [|i]; cbn; auto with arith; lia. Qed.
Lemma set_other {A} (x : list A) i j w d : i <> j -> nth j (set x i w) d = nth j x d.
Proof. revert i j; induction x; intros [|i] [|j]; cbn; auto; lia. Qed.
Lemma set_in {A} (x : list A) i w v : In v (set x i w) -> v = w \/ In v x.
Proof. revert i; induction x; intros [|i]; cbn; try specialize (IHx i); intuition. Qed.
Lemma sum_of_set f x i w : (i < length x)%nat ->
  sum_of f (set x i w) = sum_of f x - f (nth i x 0) + f w.
Proof. revert i; induction x; intros [|i] H; cbn in *; rewrite ?IHx; lia. Qed.
Lemma distance_set x y i w : length x = length y -> (i < length x)%nat ->
  distance (set x i w) y = distance x y - Z.abs (nth i x 0 - nth i y 0) + Z.abs (w - nth i y 0).
Proof. revert i y; induction x; intros [|i] [|u y] L H; cbn in *; rewrite ?IHx; lia. Qed.
Lemma Forall2_set {A B} (R : A -> B -> Prop) x y i w d :
  Forall2 R x y -> R (nth i x d) w -> Forall2 R x (set y i w).
Proof. intros H; revert i; induction H; intros [|i]; cbn; auto. Qed.

(** Induction on a quantity that stays non-negative. *)
Lemma descent {A} (size : A -> Z) (P : A -> Prop) :
  (forall x, (forall y, 0 <= size y < size x -> P y) -> P x) -> forall x, P x.
Proof.
  intros H x; remember (size x) as k eqn:E; revert x E.
  induction k as [k IH] using (well_founded_ind (Z.lt_wf 0)); intros x ->; eauto.
Qed.

(** * Bisection *)

Fixpoint halve (p : Z -> bool) (fuel : nat) (lo hi : Z) : Z :=
  match fuel with
  | O => lo
  | S fuel =>
      if hi <=? lo + 1 then lo else
      let mid := (lo + hi) / 2 in if p mid then halve p fuel mid hi else halve p fuel lo mid
  end.

(** A point at which [p] turns false, taking it to be true at [lo] and false at [hi]. *)
Definition bisect (p : Z -> bool) (lo hi : Z) : Z := halve p (Z.to_nat (Z.log2_up (hi - lo))) lo hi.

Lemma bisect_spec p lo hi : lo < hi -> let t := bisect p lo hi in
  lo <= t < hi /\ (t = lo \/ p t = true) /\ (t + 1 = hi \/ p (t + 1) = false).
Proof.
  intros H; unfold bisect.
  assert (F : hi - lo <= 2 ^ Z.of_nat (Z.to_nat (Z.log2_up (hi - lo)))).
  { rewrite Z2Nat.id by apply Z.log2_up_nonneg. apply Z.log2_log2_up_spec; lia. }
  revert F; generalize (Z.to_nat (Z.log2_up (hi - lo))); intros fuel; revert lo hi H.
  induction fuel as [|fuel IH]; intros lo hi H F; cbn [halve]; [cbn in F; lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r in F by lia.
  destruct (Z.leb_spec hi (lo + 1)); [lia|].
  assert (M : 2 * ((lo + hi) / 2) <= lo + hi <= 2 * ((lo + hi) / 2) + 1)
    by (Z.div_mod_to_equations; lia).
  set (mid := (lo + hi) / 2) in *; cbv zeta in *; destruct (p mid) eqn:E.
  - destruct (IH mid hi) as (? & [Q|] & ?); try lia; repeat split; auto; try lia.
    right; now rewrite Q.
  - destruct (IH lo mid) as (? & ? & [Q|]); try lia; repeat split; auto; try lia.
    right; now rewrite Q.
Qed.

(** As [bisect], with no search if [hint] is such a point. *)
Definition bisect_from (hint : Z) (p : Z -> bool) (lo hi : Z) : Z :=
  if (lo <=? hint) && (hint <? hi) && ((hint =? lo) || p hint) && ((hint + 1 =? hi) || negb (p (hint + 1)))
  then hint else bisect p lo hi.

Lemma bisect_from_spec hint p lo hi : lo < hi -> let t := bisect_from hint p lo hi in
  lo <= t < hi /\ (t = lo \/ p t = true) /\ (t + 1 = hi \/ p (t + 1) = false).
Proof.
  intros H; unfold bisect_from; destruct (_ && _) eqn:E; [|now apply bisect_spec].
  cbv zeta; destruct (p hint), (p (hint + 1)); lia.
Qed.

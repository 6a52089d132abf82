(** Moving a unit from a larger value to a smaller one never raises a measure. *)
From Equipoise Require Export Extent.

(** [x] after one unit has moved from position [i] to position [j]. *)
Definition transfer (x : list Z) (i j : nat) : list Z :=
  set (set x i (nth i x 0 - 1)) j (nth j x 0 + 1).

Lemma transfer_length x i j : length (transfer x i j) = length x.
Proof. unfold transfer; now rewrite !set_length. Qed.
Lemma transfer_len x i j : len (transfer x i j) = len x.
Proof. unfold transfer; now rewrite !set_len. Qed.

Lemma differences_set x i w : (i < length x)%nat ->
  differences (set x i w) = differences x - Z.abs (w - nth i x 0)
    + sum_of (fun v => Z.abs (w - v)) x - sum_of (fun v => Z.abs (nth i x 0 - v)) x.
Proof.
  revert i; induction x; intros [|i] H; cbn in *; try lia.
  rewrite IHx, sum_of_set; lia.
Qed.

Section Transfer.
  Variables (x : list Z) (i j : nat).
  Hypotheses (Hi : (i < length x)%nat) (Hj : (j < length x)%nat) (larger : nth j x 0 < nth i x 0).

  Lemma transfer_distinct : i <> j.
  Proof. intros E; rewrite E in larger; lia. Qed.

  Lemma transfer_sum_of f : sum_of f (transfer x i j) =
    sum_of f x - f (nth i x 0) + f (nth i x 0 - 1) - f (nth j x 0) + f (nth j x 0 + 1).
  Proof.
    unfold transfer; rewrite !sum_of_set, set_other; rewrite ?set_length; auto using transfer_distinct.
  Qed.

  Lemma transfer_sum : sum (transfer x i j) = sum x.
  Proof. unfold sum; rewrite transfer_sum_of; lia. Qed.

  Lemma transfer_deviation : deviation (transfer x i j) <= deviation x.
  Proof.
    unfold deviation; rewrite transfer_sum, transfer_len, transfer_sum_of.
    pose proof (len_nonneg x).
    assert (len x * (nth j x 0 + 1) <= len x * nth i x 0) by (apply Z.mul_le_mono_nonneg_l; lia).
    lia.
  Qed.

  Lemma transfer_squares : squares (transfer x i j) <= squares x.
  Proof.
    unfold squares; rewrite transfer_sum, transfer_len, transfer_sum_of.
    apply Z.sub_le_mono_r, Z.mul_le_mono_nonneg_l; [apply len_nonneg|lia].
  Qed.

  Lemma transfer_differences : differences (transfer x i j) <= differences x.
  Proof.
    unfold transfer; rewrite !differences_set, set_other, !sum_of_set;
      rewrite ?set_length; auto using transfer_distinct.
    set (a := nth i x 0) in *; set (b := nth j x 0) in *.
    assert (H : sum_of (fun v => Z.abs (a - 1 - v) + Z.abs (b + 1 - v)) x
             <= sum_of (fun v => Z.abs (a - v) + Z.abs (b - v)) x) by (apply sum_of_le; lia).
    rewrite !sum_of_add in H; lia.
  Qed.

  Lemma transfer_extent m : by_extremes m -> value m (transfer x i j) <= value m x.
  Proof.
    intros Hm; rewrite (value_extent m x), <- transfer_len with (i := i) (j := j), <- transfer_sum by easy.
    apply value_within; [easy|..].
    - intros E; pose proof (transfer_length x i j) as L; rewrite E in L; cbn in L; lia.
    - pose proof (greatest_ge x _ (nth_In x 0 Hi)); pose proof (least_le x _ (nth_In x 0 Hj)).
      intros v [->|[->|Hv]%set_in]%set_in; auto using greatest_ge, least_le; lia.
  Qed.
End Transfer.

Lemma scaled_le scale a b d : 1 <= scale -> 0 <= d -> a <= b -> scale * a / d <= scale * b / d.
Proof.
  intros; destruct (Z.eq_dec d 0) as [->|]; [now rewrite !Zdiv_0_r|].
  apply Z.div_le_mono; [lia|apply Z.mul_le_mono_nonneg_l; lia].
Qed.

Theorem transfer_never_raises m x i j : evening m -> admissible m x ->
  (i < length x)%nat -> (j < length x)%nat -> nth j x 0 < nth i x 0 ->
  value m (transfer x i j) <= value m x.
Proof.
  intros [Hm|Hm] A Hi Hj H; [|now apply transfer_extent].
  pose proof (len_nonneg x).
  destruct m; try easy; cbn [value]; rewrite ?transfer_len, ?transfer_sum by easy.
  - now apply transfer_deviation.
  - apply scaled_le; auto using transfer_squares, Z.mul_nonneg_nonneg.
  - apply scaled_le; auto using transfer_differences, Z.mul_nonneg_nonneg, sum_nonneg.
Qed.

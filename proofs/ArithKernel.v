(** [src/kernels/arith.rs] is exact, and safe for the operands that it documents. *)
From Equipoise Require Export Operands Rust_arith.

Theorem wide_exact a b : arith'wide a b = a * b.
Proof. reflexivity. Qed.
Theorem wide_safe a b : is64 a -> is64 b -> arith'wide'safe a b = true.
Proof. intros; unfold arith'wide'safe; obligations; product a b (2 ^ 63) (2 ^ 63); lia. Qed.

Lemma is_narrow_spec v : reflect (is64 v) (arith'is_narrow v).
Proof.
  apply iff_reflect; unfold arith'is_narrow; rewrite Z.eqb_eq; split; [apply wrap64_same|].
  unfold wrap64, MIN64, MAX64; intros <-; Z.div_mod_to_equations; lia.
Qed.

Theorem floor_div_exact a b : 0 < b -> arith'floor_div a b = a / b.
Proof.
  intros H; unfold arith'floor_div; destruct (is_narrow_spec a), (is_narrow_spec b); cbn;
    rewrite ?wrap64_same by easy; now apply div_euclid_div.
Qed.
Theorem floor_div_safe a b : 0 < b -> arith'floor_div'safe a b = true.
Proof.
  intros H; unfold arith'floor_div'safe, arith'is_narrow'safe; destruct (is_narrow_spec a), (is_narrow_spec b); cbn;
    rewrite ?wrap64_same by easy; now obligations.
Qed.

Lemma ceiling a b k : 0 < b -> - (- a / b) <= k <-> a <= k * b.
Proof. intros H; pose proof (quotient_at_most (- a) b (- k - 1) H); lia. Qed.

(** The least [k] with a ≤ k·b. *)
Theorem ceil_div_exact a b k : 0 < b -> arith'ceil_div a b <= k <-> a <= k * b.
Proof. intros H; unfold arith'ceil_div; rewrite floor_div_exact by easy; now apply ceiling. Qed.
Theorem ceil_div_safe a b : 0 < b -> is128 a -> is128 (- a) -> arith'ceil_div'safe a b = true.
Proof.
  intros H ? ?; pose proof (quotient_within (- a) b H); unfold arith'ceil_div'safe.
  rewrite floor_div_safe, floor_div_exact by easy; obligations; lia.
Qed.

Theorem div_ceil_exact a b k : 0 < b -> arith'div_ceil a b <= k <-> a <= k * b.
Proof. intros H; unfold arith'div_ceil; rewrite div_euclid_div by easy; now apply ceiling. Qed.
Theorem div_ceil_safe a b : 0 < b -> is64 a -> is64 (- a) -> arith'div_ceil'safe a b = true.
Proof.
  intros H ? ?; pose proof (quotient_within (- a) b H); unfold arith'div_ceil'safe.
  rewrite div_euclid_div by easy; obligations; lia.
Qed.

Lemma scaled_in_parts scale a b : 0 < b -> scale * (a / b) + scale * (a mod b) / b = scale * a / b.
Proof. intros H; rewrite <- Z.div_add_l by lia; f_equal; rewrite (Z.div_mod a b) at 3 by lia; ring. Qed.

(** Dividing before scaling loses nothing. *)
Theorem scaled_exact scale a b : 0 <= scale -> 0 <= a -> 0 < b -> arith'scaled scale a b = scale * a / b.
Proof.
  intros ? ? H; pose proof (Z.mod_pos_bound a b H); unfold arith'scaled; destruct (arith'is_narrow a).
  - now apply floor_div_exact.
  - rewrite Z.rem_mod_nonneg, !Z.quot_div_nonneg by nia; now apply scaled_in_parts.
Qed.
Theorem scaled_safe scale a b : 0 <= scale -> is64 scale -> 0 <= a -> 0 < b -> is128 (scale * b) -> is128 (scale * a / b) ->
  arith'scaled'safe scale a b = true.
Proof.
  intros ? ? ? H ?; rewrite <- scaled_in_parts by easy; intros ?; pose proof (Z.mod_pos_bound a b H).
  assert (0 <= scale * (a mod b) <= scale * b) by nia.
  assert (0 <= scale * (a / b)) by (apply Z.mul_nonneg_nonneg, Z.div_pos; lia).
  pose proof (quotient_within (scale * (a mod b)) b H).
  unfold arith'scaled'safe, arith'is_narrow'safe; destruct (is_narrow_spec a).
  - product scale a (2 ^ 63) (2 ^ 63); rewrite floor_div_safe by easy; obligations; lia.
  - cbv zeta; rewrite Z.rem_mod_nonneg, !Z.quot_div_nonneg by lia; obligations; lia.
Qed.

Theorem saturate_exact v : arith'saturate v = saturate64 v.
Proof. unfold arith'saturate, saturate64, MIN64, MAX64; rewrite wrap64_same; lia. Qed.
Theorem saturate_safe v : arith'saturate'safe v = true.
Proof. reflexivity. Qed.

Theorem middle_exact lo hi : lo <= hi -> lo + hi <= 2 * arith'middle lo hi <= lo + hi + 1.
Proof. unfold arith'middle; Z.quot_rem_to_equations; lia. Qed.
Theorem middle_safe lo hi : lo <= hi -> is64 lo -> is64 hi -> is64 (hi - lo) -> arith'middle'safe lo hi = true.
Proof. intros; unfold arith'middle'safe; obligations; Z.quot_rem_to_equations; lia. Qed.

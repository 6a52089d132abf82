(** The step between two deviations, and the published claims that are false. *)
From Equipoise Require Export Windows Formulas Reference.

Theorem deviation_multiple x : (2 * Z.gcd (len x) (sum x) | deviation x).
Proof.
  rewrite deviation_twice_excess; apply Z.mul_divide_mono_l.
  generalize (len x) (sum x); intros n s; induction x as [|v x IH]; step; [apply Z.divide_0_r|].
  apply Z.divide_add_r; [|easy]; apply Z.max_case; [apply Z.divide_0_r|].
  auto using Z.divide_sub_r, Z.divide_mul_l, Z.gcd_divide_l, Z.gcd_divide_r.
Qed.

(** So branch and bound may lower the cost by 2·gcd(n, S) after each solution. *)
Theorem deviation_step x y : length x = length y -> sum x = sum y -> deviation y < deviation x ->
  deviation y <= deviation x - 2 * Z.gcd (len x) (sum x).
Proof.
  intros L E H; enough (2 * Z.gcd (len x) (sum x) <= deviation x - deviation y) by lia.
  apply Z.divide_pos_le, Z.divide_sub_r; [lia|apply deviation_multiple|].
  unfold len; rewrite L, E; apply deviation_multiple.
Qed.

(** Schaus, Deville and Dupont 2007, section 5, step by min(2r, 2(n − r)) with r = S mod n. *)
Theorem published_step_is_false :
  ~ forall x y, length x = length y -> sum x = sum y -> deviation y < deviation x ->
    let r := sum x mod len x in deviation y <= deviation x - Z.min (2 * r) (2 * (len x - r)).
Proof. intros H; now apply (H [1; 1; 1; 0; -1] [2; 0; 0; 0; 0]). Qed.

(** Ek et al. 2022, Lemma 12: the bound of Algorithm 2 is right on this box, and the
    explanation that it collects is broken by (2, 2, 2, 4). *)
Theorem published_gini_explanation_is_invalid :
  minimum no_hints (Gini 1000) [(1, 2); (1, 2); (3, 3); (4, 4)] 9 11 = Some 159 /\
  ~ valid (Gini 1000) AtMost 4
      [Lit (X 0) Le 2; Lit (X 1) Le 2; Lit (X 2) Le 3; Lit (X 3) Eq 4]
      (Some (Lit Cost Ge 159)).
Proof. split; [reflexivity|]; intros H; apply (H [2; 2; 2; 4] 150); repeat constructor; easy. Qed.

(** Ek et al. 2022, Example 6: the mean squared distance from levels 7/4 and 9/4 is 131/64 and
    130/64, where the paper has 2.0123 and 2.015625. Here all values are in quarters. *)
Theorem published_spread_example_is_off :
  let at_level t := sum_of (fun v => (v - t) * (v - t)) (level [(0, 0); (0, 16); (8, 12); (16, 24)] t) in
  at_level 7 = 131 /\ at_level 9 = 130 /\ at_level 7 * 10000 / 64 <> 20123 /\ at_level 9 * 1000000 / 64 <> 2015625.
Proof. easy. Qed.

(** Schaus et al. 2006: four variables in 0..1 with a sum of 2 have no solution of spread 3, yet both
    bounds have a fractional support. Here those are in thirds, and so their spread in ninths. *)
Theorem rational_supports_are_not_enough :
  minimum no_hints (Spread 16) (repeat (0, 1) 4) 2 2 = Some 4 /\
  Forall (fun x => in_box (repeat (0, 3) 4) x /\ sum x = 2 * 3 /\ squares x <= 3 * 9) [[3; 1; 1; 1]; [0; 2; 2; 2]].
Proof. split; [reflexivity|repeat constructor; easy]. Qed.

(** Bessiere et al. 2014, section 4.1, deduce in Example 2 that the third variable is 2. *)
Theorem published_balance_example_loses_a_solution : let x := [1; 1; 3; 3; 4] in
  assigns [[1]; [1]; [1; 2; 3]; [1; 3; 4]; [1; 3; 4]] x /\ solution (BalanceStar [1; 2; 3; 4]) Equal x 2.
Proof. repeat split; repeat (apply Forall2_cons || apply Forall_cons); cbn; auto. Qed.

(** Extraction to OCaml, with Zarith's integers for [Z] and machine integers for positions.
    Trusted, not proved. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.
From Equipoise Require Import BoundsJudge BalanceJudge.

(** By default these count in unary. *)
Extract Inlined Constant Nat.eqb => "Stdlib.Int.equal".
Extract Constant Nat.ltb => "fun (a : int) b -> a < b".
Extract Constant Z.of_nat => "Big_int_Z.big_int_of_int".

Extraction "extracted.ml" no_hints least_cost check_explanation
  judge_bounds judge_bounds_explanations judge_balance judge_balance_explanations.

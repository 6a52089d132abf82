(** Extraction to OCaml, with Zarith's integers for [Z] and machine integers for positions.
    Trusted, not proved. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZBigInt.
From Equipoise Require Import Validity.

Extraction "extracted.ml" least_cost check_explanation.

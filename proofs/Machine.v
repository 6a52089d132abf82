(** What Rust's integer operations mean. The translation of the kernels is in these words, and this
    file is trusted with it. *)
From Coq Require Export BinInt List Bool.
Export ListNotations.
Global Open Scope Z_scope.

Definition MIN64 : Z := -9223372036854775808.
Definition MAX64 : Z := 9223372036854775807.
Definition MIN128 : Z := -170141183460469231731687303715884105728.
Definition MAX128 : Z := 170141183460469231731687303715884105727.

Definition fits64 (v : Z) : bool := (MIN64 <=? v) && (v <=? MAX64).
Definition fits128 (v : Z) : bool := (MIN128 <=? v) && (v <=? MAX128).

(** [/], [%] and [div_euclid] panic on a zero divisor, and on the one quotient that overflows. *)
Definition divides64 (a b : Z) : bool := negb ((b =? 0) || ((a =? MIN64) && (b =? -1))).
Definition divides128 (a b : Z) : bool := negb ((b =? 0) || ((a =? MIN128) && (b =? -1))).

Definition div_euclid (a b : Z) : Z := Z.sgn b * (a / Z.abs b).
Definition saturate64 (v : Z) : Z := Z.max MIN64 (Z.min v MAX64).
(** [as i64] *)
Definition wrap64 (v : Z) : Z := (v - MIN64) mod (MAX64 - MIN64 + 1) + MIN64.

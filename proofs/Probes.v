(** Every run of the search over levels ends, within O(log w) probes. *)
From Equipoise Require Export Search.

(** The level to probe in a round, given what is left of the span. Any one run follows some strategy,
    however its guesses depend on earlier probes. *)
Definition strategy := nat -> Z -> Z -> Z.

(** The loop of [search], from a given round on. [None] if it needs more than [probes] probes. *)
Fixpoint run (way : Z -> Z) (guess : strategy) (probes round : nat) (lo hi : Z) : option Z :=
  match probes with
  | O => None
  | S probes =>
      let t := guess round lo hi in
      if (way t =? 1) && (t <? hi) then run way guess probes (S round) (t + 1) hi
      else if (way t =? -1) && (lo <? t) then run way guess probes (S round) lo (t - 1)
      else Some t
  end.

Definition stays_in_span (guess : strategy) : Prop := forall round lo hi, lo <= hi -> lo <= guess round lo hi <= hi.

(** The midpoint, rounded either way. *)
Definition bisects (guess : strategy) (round : nat) : Prop :=
  forall lo hi, lo <= hi -> lo + hi - 1 <= 2 * guess round lo hi <= lo + hi + 1.

Section Runs.
  Variables (w : Z -> Z) (guess : strategy) (first : nat).
  Hypotheses (signs : forall t, -1 <= w t <= 1) (stays : stays_in_span guess).
  Hypothesis halves : forall round, (first <= round)%nat -> bisects guess round \/ bisects guess (S round).

  Let ends probes round lo hi := exists t, run w guess probes round lo hi = Some t /\ ends_on w lo hi t.

  Lemma one_round probes round lo hi : lo <= hi -> let t := guess round lo hi in
    (forall lo' hi', lo' <= hi' -> (lo' = t + 1 /\ hi' = hi) \/ (lo' = lo /\ hi' = t - 1) -> ends probes (S round) lo' hi') ->
    ends (S probes) round lo hi.
  Proof.
    intros H t Next; unfold ends; cbn [run]; pose proof (stays round lo hi H) as T; fold t in T |- *.
    destruct (_ && (t <? hi)) eqn:Up; [|destruct (_ && (lo <? t)) eqn:Down].
    - destruct (Next (t + 1) hi) as (u & ? & ?); try lia; exists u; split; [easy|apply (go_higher _ _ _ t); auto; lia].
    - destruct (Next lo (t - 1)) as (u & ? & ?); try lia; exists u; split; [easy|apply (go_lower _ _ _ t); auto; lia].
    - exists t; split; [easy|]; pose proof (signs t).
      assert (w t = 0 \/ (w t = 1 /\ t = hi) \/ (w t = -1 /\ t = lo)) as [?|[[W E]|[W E]]] by lia;
        [now apply holds_minimum|rewrite E in W |- *; now constructor..].
  Qed.

  Lemma late_rounds k : forall probes round lo hi, (first <= round)%nat -> (2 * k <= probes)%nat ->
    0 < hi - lo + 1 < 2 ^ Z.of_nat k -> ends probes round lo hi.
  Proof.
    induction k as [|k IH]; intros probes round lo hi Late Enough W; [cbn in W; lia|].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r in W by lia; destruct probes as [|[|probes]]; try lia.
    apply one_round; [lia|]; intros lo1 hi1 H1 E1; destruct (halves round Late) as [Half|Half].
    - specialize (Half lo hi); apply IH; lia.
    - apply one_round; [easy|]; intros lo2 hi2 H2 E2.
      specialize (Half lo1 hi1); pose proof (stays round lo hi); apply IH; lia.
  Qed.

  Lemma all_rounds k early : forall round lo hi, (first <= round + early)%nat ->
    0 < hi - lo + 1 < 2 ^ Z.of_nat k -> ends (early + 2 * k) round lo hi.
  Proof.
    induction early as [|early IH]; intros round lo hi Late W; [apply (late_rounds k); lia|].
    apply one_round; [lia|]; intros lo1 hi1 H1 E1; pose proof (stays round lo hi); apply IH; lia.
  Qed.
End Runs.

(** A strategy that stays in the span, and from round [first] on bisects at least every other round,
    ends within first + 2·(⌊log₂ w⌋ + 1) probes on a span of w levels. [search_finds_minimum] says
    what it has then found. *)
Theorem every_search_ends m B a b guess first lo hi : lo <= hi -> stays_in_span guess ->
  (forall round, (first <= round)%nat -> bisects guess round \/ bisects guess (S round)) ->
  exists t, run (way_at m B a b) guess (first + 2 * Z.to_nat (Z.log2 (hi - lo + 1) + 1)) 0 lo hi = Some t /\
            ends_on (way_at m B a b) lo hi t.
Proof.
  intros H Stays Halves; apply (all_rounds _ guess first); auto.
  - intros t; unfold way_at, way; destruct (_ || _); [|destruct (_ || _)]; lia.
  - pose proof (Z.log2_nonneg (hi - lo + 1)); rewrite Z2Nat.id by lia.
    split; [|apply Z.log2_spec]; lia.
Qed.

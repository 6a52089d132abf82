(* Cases and answers of docs/format.md, as the terms of Spec.v. Trusted, not proved.
   Errors are [Failure]. *)

module E = Extracted
open Json

(* The domains of a case, a root or an answer. Each is sorted, with a gap between its intervals. *)
type domains = { x : E.domain list; sum : E.domain; cost : E.domain }
type case = { measure : E.measure; domains : domains; root : domains option }
type answer = { narrowed : domains option; explanations : E.explanation list }

let in_field key read json = try read (field key json) with Failure cause -> failf "%s: %s" key cause
let or_else default read = function Null -> default | json -> read json
let required read = function Null -> failwith "missing" | json -> read json
let list read json = List.map read (elements json)
let int = function Int k -> k | _ -> failwith "expected an integer"
let name = function Text s -> String.lowercase_ascii s | _ -> failwith "expected a string"

let only keys json =
  fields json
  |> List.iter (fun (key, value) ->
         if value <> Null && not (List.mem key keys) then failf "unexpected field `%s`" key)

(* The sum and the cost are 64-bit: that is where a missing end lies. *)
let least, greatest = (Z.of_int64 Int64.min_int, Z.of_int64 Int64.max_int)
let unbounded = [ (least, greatest) ]

let interval ~open_ends = function
  | Int v -> (v, v)
  | Array [ lo; hi ] ->
      let bound default = if open_ends then or_else default int else int in
      let lo, hi = (bound least lo, bound greatest hi) in
      if Z.gt lo hi then failf "the interval [%s, %s] is reversed, so empty" (Z.to_string lo) (Z.to_string hi);
      (lo, hi)
  | _ -> failwith "expected an integer or a pair"

let rec merge = function
  | (a, b) :: (c, d) :: rest when Z.leq c (Z.succ b) -> merge ((a, Z.max b d) :: rest)
  | r :: rest -> r :: merge rest
  | [] -> []

let domain ~open_ends json =
  let intervals =
    match json with
    | Object [ ("set", values) ] -> list (fun v -> (int v, int v)) values
    | Object [ ("ranges", ranges) ] -> list (interval ~open_ends) ranges
    | Object _ -> failwith "expected `set` or `ranges`"
    | _ -> [ interval ~open_ends json ]
  in
  if intervals = [] then failwith "the domain is empty";
  merge (List.sort (fun (a, _) (b, _) -> Z.compare a b) intervals)

(* What is left out is taken from the arguments. Without [x], it is required. *)
let domains ?x ~sum ~cost json =
  let variables = list (domain ~open_ends:false) in
  { x = in_field "x" (match x with Some x -> or_else x variables | None -> required variables) json;
    sum = in_field "sum" (or_else sum (domain ~open_ends:true)) json;
    cost = in_field "cost" (or_else cost (domain ~open_ends:true)) json }

let root case json =
  only [ "x"; "sum"; "cost" ] json;
  let root = domains ~x:case.x ~sum:unbounded ~cost:unbounded json in
  if List.compare_lengths root.x case.x <> 0 then failwith "has another number of variables";
  let covers wide = List.for_all (fun (a, b) -> List.exists (fun (c, d) -> Z.leq c a && Z.leq b d) wide) in
  if not (List.for_all2 covers (root.sum :: root.cost :: root.x) (case.sum :: case.cost :: case.x)) then
    failwith "must be at least as wide as the case";
  Some root

(* [None] for a case that the theorems do not cover. *)
let case json =
  let read own_fields measure =
    only (own_fields @ [ "constraint"; "relation"; "x"; "cost"; "root"; "name"; "expect"; "same"; "dive"; "after" ]) json;
    let domains = domains ~sum:unbounded ~cost:unbounded json in
    Some { measure = measure (List.length domains.x); domains; root = in_field "root" (or_else None (root domains)) json }
  in
  let scale default =
    let positive json = if Z.sign (int json) > 0 then int json else failwith "must be at least 1" in
    in_field "scale" (or_else (Z.of_int default) positive) json
  in
  if field "constraints" json <> Null then None
  else
    match (in_field "constraint" (required name) json, in_field "relation" (or_else "at_most" name) json) with
    | "deviation", "at_most" -> read [ "sum" ] (fun _ -> E.Deviation)
    | "spread", "at_most" -> read [ "sum"; "scale" ] (fun n -> E.Spread (scale (max 1 (n * n))))
    | "gini", "at_most" -> read [ "sum"; "scale" ] (fun _ -> E.Gini (scale 10000))
    | "range", "at_most" -> read [ "sum" ] (fun _ -> E.Range)
    | "max_deviation", "at_most" -> read [ "sum" ] (fun _ -> E.MaxDeviation)
    | "balance_star", "at_most" when field "weights" json = Null ->
        read [ "over" ] (fun _ -> E.BalanceStar (in_field "over" (required (list int)) json))
    | _, ("at_most" | "equal" | "at_least") -> None
    | _, other -> failf "relation: there is no `%s`" other

let operators = [ ("<=", E.Le); (">=", E.Ge); ("=", E.Eq0); ("!=", E.Ne) ]

let variable = function
  | "sum" -> Some E.Sum
  | "cost" -> Some E.Cost
  | s when String.starts_with ~prefix:"x" s && is_digits (after 1 s) ->
      Option.map (fun i -> E.X i) (int_of_string_opt (after 1 s))
  | _ -> None

let literal json =
  let s = name json in
  let in_operator i = i < String.length s && String.contains "<>=!" s.[i] in
  let rec first p i = if i >= String.length s || p i then i else first p (i + 1) in
  let start = first in_operator 0 in
  let stop = first (fun i -> not (in_operator i)) start in
  match
    ( variable (String.trim (String.sub s 0 start)),
      List.assoc_opt (String.sub s start (stop - start)) operators,
      integer (String.trim (after stop s)) )
  with
  | Some var, Some op, Some k -> E.Lit (var, op, k)
  | _ -> failf "`%s` is not a literal" s

let explanation json =
  (in_field "because" (list literal) json, in_field "then" (or_else None (fun l -> Some (literal l))) json)

(* [None] if the solver gave no answer. An [x] that is left out is unchanged if [x_optional]. *)
let answer ~x_optional case json =
  let { x; sum; cost } = case.domains in
  let with_domains narrowed = Some { narrowed; explanations = in_field "explanations" (list explanation) json } in
  match in_field "status" (required name) json with
  | "ok" -> with_domains (Some (domains ?x:(if x_optional then Some x else None) ~sum ~cost json))
  | "fail" -> with_domains None
  | "unsupported" -> None
  | other -> failf "status: there is no `%s`" other

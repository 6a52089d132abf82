(* The extracted reference behind the line protocol. Trusted, not proved.

   reference                  reads a case a line, and answers with its least cost
   reference --explanations   reads a case and its answer on alternate lines, and judges
                              every explanation over all integers *)

module E = Extracted
open Json

exception Unsupported

let bounds = function
  | Int v -> (v, v)
  | Array [ Int lo; Int hi ] -> (lo, hi)
  | _ -> raise Unsupported

(* The sum and the cost are 64-bit: that is where a missing end lies. *)
let least, greatest = (Z.of_int64 Int64.min_int, Z.of_int64 Int64.max_int)

let open_bounds = function
  | Null -> (least, greatest)
  | Array [ lo; hi ] ->
      bounds (Array [ (if lo = Null then Int least else lo); (if hi = Null then Int greatest else hi) ])
  | domain -> bounds domain

let measure case n =
  let scale default =
    match field "scale" case with
    | Null -> Z.of_int default
    | Int scale when Z.sign scale > 0 -> scale
    | _ -> failwith "the scale is not a positive integer"
  in
  match (field "constraint" case, field "relation" case) with
  | Text "deviation", (Null | Text "at_most") -> E.Deviation
  | Text "spread", (Null | Text "at_most") -> E.Spread (scale (max 1 (n * n)))
  | Text "gini", (Null | Text "at_most") -> E.Gini (scale 10000)
  | _ -> raise Unsupported

let answer case =
  try
    let box = List.map bounds (elements (field "x" case)) in
    let a, b = open_bounds (field "sum" case) and c, d = open_bounds (field "cost" case) in
    match E.least_cost E.no_hints (measure case (List.length box)) box a b c d with
    | Some cost -> Printf.sprintf {|{"status": "ok", "cost": [%s, null]}|} (Z.to_string cost)
    | None -> {|{"status": "fail"}|}
  with Unsupported -> {|{"status": "unsupported"}|}

let is_valid case explanation =
  let n = List.length (elements (field "x" case)) in
  let premises, conclusion = Reader.explanation explanation in
  let follows premises =
    match E.check_explanation E.no_hints (measure case n) n premises conclusion with
    | Some verdict -> verdict
    | None -> failwith "a literal is not a bound on a variable of the case"
  in
  (* That the cost is 64-bit goes without saying. *)
  follows premises || follows (E.Lit (E.Cost, E.Le, greatest) :: premises)

let line_number = ref 0

let rec each_line f =
  match read_line () with
  | line -> incr line_number; f line; each_line f
  | exception End_of_file -> ()

let judge_explanations () =
  let valid = ref 0 and invalid = ref 0 in
  each_line (fun line ->
      let case = parse line in
      incr line_number;
      field "explanations" (parse (read_line ())) |> elements
      |> List.iteri (fun i explanation ->
             if is_valid case explanation then incr valid
             else (incr invalid; Printf.printf "explanation %d is invalid: %s\n" (i + 1) line)));
  Printf.printf "%d valid, %d invalid\n" !valid !invalid;
  exit (if !invalid > 0 then 1 else if !valid = 0 then 2 else 0)

let () =
  let stop cause = Printf.eprintf "reference: line %d: %s\n" !line_number cause; exit 2 in
  try
    match Sys.argv with
    | [| _ |] -> each_line (fun line -> print_endline (answer (parse line)))
    | [| _; "--explanations" |] -> judge_explanations ()
    | _ -> prerr_endline "usage: reference [--explanations]"; exit 2
  with
  | Failure cause -> stop cause
  | End_of_file -> stop "the last case has no answer"
  | Unsupported -> stop "only deviation, spread and gini under at_most are supported"

(* The extracted judge, a line at a time. Trusted, not proved.

   judge                  reads a case and its answer on alternate lines, and judges the answer
   judge --explanations   judges only the answer's explanations *)

module E = Extracted
open Reader

type outcome = Accepted | Rejected of string | Unsupported

let show_variable = function E.X i -> Printf.sprintf "x%d" i | E.Sum -> "sum" | E.Cost -> "cost"

let show_literal (E.Lit (var, op, k)) =
  let symbol, _ = List.find (fun (_, o) -> o = op) operators in
  Printf.sprintf "%s %s %s" (show_variable var) symbol (Z.to_string k)

let reason = function
  | E.Miscounts -> "the answer has another number of variables than the case"
  | E.Fails -> "too strong: the answer is a failure, but the case has a solution"
  | E.Loses l -> "too strong: the answer removes a solution with " ^ show_literal l
  | E.Keeps (var, v) -> "too weak: the answer keeps " ^ show_literal (E.Lit (var, E.Eq0, v)) ^ ", which is in no solution"
  | E.Invalid (premises, conclusion) ->
      Printf.sprintf "invalid explanation: [%s] does not imply %s"
        (String.concat ", " (List.map show_literal premises))
        (Option.fold ~none:"a failure" ~some:show_literal conclusion)

let outcome ~undecided = function
  | E.Accepted -> Accepted
  | E.Rejected fault -> Rejected (reason fault)
  | E.Undecided -> undecided

let has_holes = Option.fold ~none:false ~some:(fun d -> List.exists (fun d -> List.length d > 1) (d.sum :: d.cost :: d.x))

let bounds d =
  let hull d = (fst (List.hd d), snd (List.hd (List.rev d))) in
  { E.x_bounds = List.map hull d.x; sum_bounds = hull d.sum; cost_bounds = hull d.cost }

let judge_numeric ~whole { measure; domains; root } { narrowed; explanations } =
  let hints = Hints.levels measure and hull = Option.map bounds root in
  let judge_explanations = E.judge_bounds_explanations hints measure (List.length domains.x) hull in
  let holds_in_64_bits (premises, conclusion) =
    judge_explanations [ (E.Lit (E.Cost, E.Le, greatest) :: premises, conclusion) ] = E.Accepted
  in
  if whole && (has_holes (Some domains) || has_holes narrowed) then Unsupported
  else
    match
      if whole then E.judge_bounds hints measure (bounds domains) hull (Option.map bounds narrowed) explanations
      else judge_explanations explanations
    with
    (* What is valid within the root's bounds is valid within the root, but not conversely. *)
    | E.Rejected (E.Invalid _) when has_holes root -> Unsupported
    | E.Rejected (E.Invalid e as fault) when holds_in_64_bits e ->
        Rejected (reason fault ^ ", unless the cost is taken to be 64-bit")
    | verdict -> outcome ~undecided:Unsupported verdict

let judge_balance ~whole over { domains; root; _ } { narrowed; explanations } =
  let convert d = { E.x_domains = d.x; cost_domain = d.cost } in
  let find = Flow.certificate over and root = Option.map convert root in
  outcome ~undecided:(Rejected "no certificate was found, for the answer or against it")
    (if whole then E.judge_balance find over (convert domains) root (Option.map convert narrowed) explanations
     else E.judge_balance_explanations find over (List.length domains.x) root explanations)

let judge ~whole case answer =
  let n = List.length case.domains.x in
  let over = match case.measure with E.BalanceStar over -> Some over | _ -> None in
  let is_stray (E.Lit (var, _, _)) = match var with E.X i -> i >= n | E.Sum -> over <> None | E.Cost -> false in
  let stray (premises, conclusion) = List.find_opt is_stray (Option.to_list conclusion @ premises) in
  match (List.find_map stray answer.explanations, over) with
  | Some l, _ -> Rejected ("invalid explanation: " ^ show_literal l ^ " names no variable of the case")
  | None, Some over -> judge_balance ~whole over case answer
  | None, None -> judge_numeric ~whole case answer

(* [print_endline] flushes. No reason has a character that JSON would escape. *)
let print = function
  | Accepted -> print_endline {|{"status": "accepted"}|}
  | Rejected reason -> print_endline (Printf.sprintf {|{"status": "rejected", "reason": "%s"}|} reason)
  | Unsupported -> print_endline {|{"status": "unsupported"}|}

let line_number = ref 0

(* Skips blank lines and a byte-order mark. *)
let rec next_line () =
  match read_line () with
  | exception End_of_file -> None
  | line ->
      incr line_number;
      let line = if String.starts_with ~prefix:"\xEF\xBB\xBF" line then Json.after 3 line else line in
      if String.trim line = "" then next_line () else Some (Json.parse line)

let rec serve ~whole =
  match Option.map case (next_line ()) with
  | None -> ()
  | Some case ->
      let json = match next_line () with Some json -> json | None -> failwith "the case has no answer" in
      (match (case, Option.bind case (fun case -> answer ~x_optional:(not whole) case json)) with
      | Some case, Some answer -> print (judge ~whole case answer)
      | _ -> print Unsupported);
      serve ~whole

let () =
  let stop cause = Printf.eprintf "judge: line %d: %s\n" !line_number cause; exit 2 in
  try
    match Sys.argv with
    | [| _ |] -> serve ~whole:true
    | [| _; "--explanations" |] -> serve ~whole:false
    | _ -> prerr_endline "usage: judge [--explanations] < cases and answers on alternate lines"; exit 2
  with
  | Failure cause | Sys_error cause -> stop cause
  | Stack_overflow -> stop "too large for the stack"

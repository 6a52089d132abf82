(* The other side of the translator's test: reads the lines of operands.rs, and demands the same
   results of the extracted translation, which must be unsafe exactly where the Rust panics. *)

let fail message = prerr_endline message; exit 1

let () =
  let kernels = Array.of_list Kernels.kernels in
  let returned = Array.make (Array.length kernels) 0 and panicked = ref 0 in
  let check line =
    match String.split_on_char ',' line with
    | [index; _; operands; expected] ->
        let index = int_of_string index in
        let found =
          match kernels.(index) (List.map Z.of_string (String.split_on_char ' ' operands)) with
          | None -> incr panicked; "panic"
          | Some values ->
              returned.(index) <- returned.(index) + 1;
              String.concat " " (List.map Z.to_string values) in
        if found <> expected then fail (line ^ "\nbut the translation gives " ^ found)
    | _ -> fail ("cannot read " ^ line) in
  (try while true do check (read_line ()) done with End_of_file -> ());
  if Array.exists (fun count -> count < 1000) returned || !panicked = 0 then
    fail "a kernel hardly ever returned, or none panicked";
  Printf.printf "%d kernels agree on %d results and %d panics\n" (Array.length kernels)
    (Array.fold_left ( + ) 0 returned) !panicked

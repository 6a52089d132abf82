(* Finds the certificates of Certificates.v. Not trusted: the extracted code checks each one.

   Starting from any assignment, it moves variables along paths from fuller values to emptier ones,
   until the loads are within the limit. If no path lowers the greatest load, the values that the
   fullest reach are a Hall set. If none raises the least load, the values that no fuller one
   reaches are an unstable set. *)

module E = Extracted
module Positions = Hashtbl.Make (Z)

(* Values are positions in [over]. [chosen] is each variable's value, and [load] each value's count. *)
type state = { domains : int list array; chosen : int array; load : int array }

let greedy m domains =
  let load = Array.make m 0 in
  let choose domain =
    let v = List.fold_left (fun v w -> if load.(w) < load.(v) then w else v) (List.hd domain) domain in
    load.(v) <- load.(v) + 1;
    v
  in
  { domains; chosen = Array.map choose domains; load }

(* Moves one unit of load from a value that has at least [full] to one that has at most [empty].
   If there is no such path, gives the values that were reached. *)
let shift { domains; chosen; load } ~full ~empty =
  let m = Array.length load in
  let holders = Array.make m [] and mover = Array.make m None and queue = Queue.create () in
  Array.iteri (fun i v -> holders.(v) <- i :: holders.(v)) chosen;
  let reached = Array.map (fun (l : int) -> l >= full) load in
  Array.iteri (fun v source -> if source then Queue.add v queue) reached;
  let rec move_into v =
    match mover.(v) with
    | None -> load.(v) <- load.(v) - 1
    | Some i ->
        let from = chosen.(i) in
        chosen.(i) <- v;
        move_into from
  in
  let visit i w = if not reached.(w) then (reached.(w) <- true; mover.(w) <- Some i; Queue.add w queue) in
  let rec search () =
    match Queue.take_opt queue with
    | None -> Some reached
    | Some v when load.(v) <= empty -> load.(v) <- load.(v) + 1; move_into v; None
    | Some v -> List.iter (fun i -> List.iter (visit i) domains.(i)) holders.(v); search ()
  in
  search ()

let certificate over : E.finder =
  let values = Array.of_list (List.sort_uniq Z.compare over) in
  let positions = Positions.create (Array.length values) in
  Array.iteri (fun position v -> Positions.add positions v position) values;
  let those keep = List.filteri (fun v _ -> keep v) (Array.to_list values) in
  fun domains limit ->
    let state = greedy (Array.length values) (Array.of_list (List.map (List.map (Positions.find positions)) domains)) in
    let rec improve () =
      let top = Array.fold_left Int.max 0 state.load in
      let bottom = Array.fold_left Int.min top state.load in
      if Z.leq (Z.of_int (top - bottom)) limit then E.Support (List.map (Array.get values) (Array.to_list state.chosen))
      else
        match shift state ~full:top ~empty:(top - 2) with
        | None -> improve ()
        | Some hall -> (
            match shift state ~full:(bottom + 2) ~empty:bottom with
            | None -> improve ()
            | Some fed -> E.Sets (those (Array.get hall), Z.of_int top, those (fun v -> not fed.(v)), Z.of_int bottom))
    in
    improve ()

(* Guesses at the levels of Reference.v, in machine integers. Not trusted: the extracted code tests
   each guess, and searches for itself if one is wrong, as it may be after an overflow. *)

module E = Extracted

let min (a : int) b = if a < b then a else b
let max (a : int) b = if a > b then a else b

(* A point of lo..hi at which [holds] turns false, taking it to be true at [lo]. *)
let rec last_where holds lo hi =
  if hi <= lo then lo
  else
    let middle = lo + 1 + ((hi - lo - 1) lsr 1) in
    if holds middle then last_where holds middle hi else last_where holds lo (middle - 1)

(* Everything below depends only on the two lists of bounds, so they may be sorted apart. *)
let value lows highs t i = max lows.(i) (min t highs.(i))

let level_sum lows highs t =
  let sum = ref 0 in
  for i = 0 to Array.length lows - 1 do sum := !sum + value lows highs t i done;
  !sum

(* The sign of [trend] in Slope.v. Gini needs the bounds sorted. *)
let falls measure lows highs t =
  let n = Array.length lows and sum = level_sum lows highs t in
  let total term =
    let total = ref 0 in
    for i = 0 to n - 1 do total := !total + term i (value lows highs t i) done;
    !total
  in
  match measure with
  | E.Gini _ -> total (fun i v -> (Int.compare t v * sum) - (((2 * i) + 1 - n) * v)) < 0
  | _ when n * t <> sum -> n * t < sum
  | E.Deviation -> total (fun _ v -> Int.compare v t) > 0
  | _ -> false

let guess measure lows highs a b =
  let least = Array.fold_left min max_int and greatest = Array.fold_left max min_int in
  let bottom = least lows - 1 and top = greatest highs and sum = level_sum lows highs in
  let first = if sum bottom >= a then bottom else last_where (fun t -> sum t < a) bottom top in
  let last = if sum top <= b then top else last_where (fun t -> sum t <= b) first top in
  (* The trend turns between the lowest upper bound and the highest lower bound. *)
  let turn () =
    let within t = max first (min t last) and highest = greatest lows in
    last_where (falls measure lows highs) (within (min (least highs) highest - 1)) (within highest)
  in
  match measure with
  | E.Gini _ when a < b ->
      List.iter (Array.stable_sort Int.compare) [ lows; highs ];
      (first, last, turn ())
  | (E.Deviation | E.Spread _) when a < b -> (first, last, turn ())
  | _ -> (first, last, 0)

let levels measure : E.hints =
 fun box a b ->
  let box = Array.of_list box in
  let side pick = Array.map (fun bounds -> Z.to_int (pick bounds)) box in
  match guess measure (side fst) (side snd) (Z.to_int a) (Z.to_int b) with
  | first, last, turn -> ((Z.of_int first, Z.of_int last), Z.of_int turn)
  | exception Z.Overflow -> E.no_hints [] a b

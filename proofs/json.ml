(* One line of JSON, with integers of any size. Trusted, not proved. Errors are [Failure]. *)

type t =
  | Null
  | Bool of bool
  | Int of Z.t
  | Fraction
  | Text of string  (* with its escapes left in: no name or literal has any *)
  | Array of t list
  | Object of (string * t) list  (* with the keys in lower case *)

let failf format = Printf.ksprintf failwith format
let is_digit c = '0' <= c && c <= '9'
let is_digits s = s <> "" && String.for_all is_digit s
let after skip s = String.sub s skip (String.length s - skip)

let integer s =
  if is_digits (if String.starts_with ~prefix:"-" s then after 1 s else s) then Some (Z.of_string s) else None

(* 400, 400.0 and 4e2 are the same integer. *)
let number word =
  let halves c s missing =
    match String.index_opt s c with Some i -> (String.sub s 0 i, after (i + 1) s) | None -> (s, missing)
  in
  let mantissa, exponent = halves 'e' (String.lowercase_ascii word) "0" in
  let whole, decimals = halves '.' mantissa "" in
  let exponent = if String.starts_with ~prefix:"+" exponent then after 1 exponent else exponent in
  match (integer (whole ^ decimals), integer exponent) with
  | Some digits, Some exponent when Z.leq (Z.abs exponent) (Z.of_int 1000) ->
      let shift = Z.to_int exponent - String.length decimals in
      let power = Z.pow (Z.of_int 10) (abs shift) in
      if shift >= 0 then Some (Int (Z.mul digits power))
      else if Z.divisible digits power then Some (Int (Z.div digits power))
      else Some Fraction
  | _ -> None

let parse line =
  let at = ref 0 and length = String.length line in
  let expected what = failf "expected %s at column %d" what (!at + 1) in
  let skip keep = while !at < length && keep line.[!at] do incr at done in
  let blanks () = skip (function ' ' | '\t' | '\r' -> true | _ -> false) in
  let eat c = blanks (); !at < length && line.[!at] = c && (incr at; true) in
  let expect c = if not (eat c) then expected (Printf.sprintf "`%c`" c) in
  let text () =
    let start = !at in
    while !at < length && line.[!at] <> '"' do
      at := min length (!at + if line.[!at] = '\\' then 2 else 1)
    done;
    expect '"';
    String.sub line start (!at - 1 - start)
  in
  let word () =
    let start = !at in
    skip (function '-' | '+' | '.' | '0' .. '9' | 'a' .. 'z' | 'E' -> true | _ -> false);
    match String.sub line start (!at - start) with
    | "null" -> Null
    | "true" -> Bool true
    | "false" -> Bool false
    | word -> (
        match integer word with
        | Some k -> Int k
        | None -> ( match number word with Some v -> v | None -> at := start; expected "a value"))
  in
  let items item close =
    let rec more found =
      let found = item () :: found in
      if eat ',' then more found else (expect close; List.rev found)
    in
    if eat close then [] else more []
  in
  let rec value depth () =
    if depth > 16 then failwith "nested more than 16 deep"
    else if eat '{' then Object (items (field depth) '}')
    else if eat '[' then Array (items (value (depth + 1)) ']')
    else if eat '"' then Text (text ())
    else word ()
  and field depth () =
    expect '"';
    let key = String.lowercase_ascii (text ()) in
    expect ':';
    (key, value (depth + 1) ())
  in
  let result = value 0 () in
  blanks ();
  if !at < length then expected "the end of the line" else result

let fields = function Object fields -> fields | _ -> failwith "expected an object"

(* A field that is absent is [Null]. *)
let field key json =
  match List.filter (fun (name, _) -> String.equal name key) (fields json) with
  | [] -> Null
  | [ (_, value) ] -> value
  | _ -> failf "`%s` is given twice" key

let elements = function Array items -> items | Null -> [] | _ -> failwith "expected an array"
